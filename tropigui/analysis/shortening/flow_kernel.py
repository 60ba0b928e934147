"""The loop behind `Flow`: successive longest paths in a residual graph."""

from typing import Any

from tropigui.support.jit import kernel

UNLIMITED = 2**61
"""The capacity of an arc that has none. All prices together are less than half of it."""
BALANCED, PAUSED, FAR_ENOUGH, STUCK = range(4)
_I8 = "int64[::1]"


@kernel(f"int64({', '.join([_I8] * 11)})")
def push(
    first: Any, arc: Any, head: Any, weight: Any, room: Any,
    time: Any, excess: Any, falls: Any, amounts: Any, state: Any, scratch: Any,
) -> Any:  # fmt: skip
    """Send `excess` to the nodes that lack it, along arcs that hold with no slack at `time`.

    Arcs k and k ^ 1 are each other's reverse. Each round finds the path of least slack (Dijkstra),
    moves times on until it has none, and fills it. That slack and the amount go to `falls` and
    `amounts`. `state` holds the slack that may yet be taken up, and receives the count of rounds.
    """
    n = len(time)
    slack, via, settled = scratch[:n], scratch[n : 2 * n], scratch[2 * n : 3 * n]
    order, keys = scratch[3 * n : 4 * n], scratch[4 * n : 4 * n + len(head) + 1]
    heap = scratch[4 * n + len(head) + 1 :]
    for turn in range(len(falls)):
        state[1], count = turn, 0
        for v in range(n):
            slack[v], settled[v] = UNLIMITED, 0
            if excess[v] > 0:
                slack[v], via[v], settled[v], order[count] = 0, -1, 1, v
                count += 1
        if count == 0:
            return BALANCED
        scanned, size, sink = 0, 0, -1
        while sink < 0:
            while scanned == count and size > 0:
                v, size, place = heap[1], size - 1, 1
                while 2 * place <= size:
                    child = 2 * place + (2 * place < size and keys[2 * place + 1] < keys[2 * place])
                    if keys[child] >= keys[size + 1]:
                        break
                    keys[place], heap[place], place = keys[child], heap[child], child
                keys[place], heap[place] = keys[size + 1], heap[size + 1]
                if not settled[v]:
                    settled[v], order[count] = 1, v
                    count += 1
            if scanned == count:
                return STUCK
            v = order[scanned]
            scanned += 1
            if excess[v] < 0:
                sink = v
                break
            for slot in range(first[v], first[v + 1]):
                k = arc[slot]
                w = head[k]
                if room[k] == 0 or settled[w]:
                    continue
                offer = slack[v] + time[w] - time[v] - weight[k]
                if offer >= slack[w]:
                    continue
                slack[w], via[w] = offer, k
                if offer == slack[v]:  # Most arcs that matter have no slack, and skip the heap.
                    settled[w], order[count] = 1, w
                    count += 1
                    continue
                size += 1
                place = size
                while place > 1 and keys[place >> 1] > offer:
                    keys[place], heap[place], place = keys[place >> 1], heap[place >> 1], place >> 1
                keys[place], heap[place] = offer, w
        fall = min(slack[sink], state[0])
        for place in range(count):
            time[order[place]] += max(fall - slack[order[place]], 0)
        state[0] -= fall
        falls[turn], amounts[turn], state[1] = fall, 0, turn + 1
        if state[0] == 0:
            return FAR_ENOUGH
        amount, v = -excess[sink], sink
        while via[v] >= 0:
            amount, v = min(amount, room[via[v]]), head[via[v] ^ 1]
        amount = min(amount, excess[v])
        if amount > UNLIMITED // 2:
            return STUCK
        excess[v] -= amount
        excess[sink] += amount
        amounts[turn], v = amount, sink
        while via[v] >= 0:
            room[via[v]] -= amount
            room[via[v] ^ 1] += amount
            v = head[via[v] ^ 1]
    return PAUSED
