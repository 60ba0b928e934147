"""The loops behind `paths`. Callers allocate every array, which keeps compiling short."""

from typing import Any

from tropigui.support.jit import kernel

UNREACHED = -(2**62)
TOO_LOW = -(2**61)
QUEUES = 16
_FREE_BITS = 6  # A node moves one queue back at 2**6 scans, and again at each fourfold.

_I4, _I8, _U1 = "int32[::1]", "int64[::1]", "uint8[::1]"


@kernel(f"void({_I4}, {_I4}, {_I8}, {_I4}, {_I4}, {_I8}, {_I4}, {_I4})")
def group_by_tail(
    tail: Any, head: Any, weight: Any, first: Any, to: Any, gain: Any, arc: Any, cursor: Any
) -> None:
    """A stable counting sort. Node v's arcs end up in the slots `first[v]` to `first[v + 1]`."""
    for k in range(len(tail)):
        first[tail[k] + 1] += 1
    for v in range(len(cursor)):
        first[v + 1] += first[v]
        cursor[v] = first[v]
    for k in range(len(tail)):
        slot = cursor[tail[k]]
        cursor[tail[k]] = slot + 1
        arc[slot] = k
    for slot in range(len(tail)):  # Scattered reads overlap better than scattered writes.
        to[slot], gain[slot] = head[arc[slot]], weight[arc[slot]]


@kernel(f"void({_I4}, {_I4}, {_I8}, {_I4}, {_I4}, {_I4})")
def order_forward(first: Any, to: Any, gain: Any, order: Any, level: Any, waiting: Any) -> None:
    """Breadth-first topological order of the arcs that gain 0 or more, and each node's level.

    A cycle is broken at its lowest-numbered node.
    """
    for slot in range(len(to)):
        if gain[slot] >= 0:
            waiting[to[slot]] += 1
    placed = 0
    for v in range(len(order)):
        if waiting[v] == 0:
            order[placed] = v
            placed += 1
    unplaced = 0
    for scanned in range(len(order)):
        if scanned == placed:
            while waiting[unplaced] <= 0:
                unplaced += 1
            waiting[unplaced] = 0
            order[placed] = unplaced
            placed += 1
        v = order[scanned]
        for slot in range(first[v], first[v + 1]):
            w = to[slot]
            if gain[slot] >= 0 and waiting[w] > 0:
                level[w] = max(level[w], level[v] + 1)
                waiting[w] -= 1
                if waiting[w] == 0:
                    order[placed] = w
                    placed += 1


@kernel(f"int64({_I4}, {_I4}, {_I8}, {_I4}, {_U1}, int64, {_I8}, {_I4}, {_I8}, {_I4}, {_I4})")
def relax(
    first: Any,
    to: Any,
    gain: Any,
    arc: Any,
    crowded: Any,
    first_hub: int,
    tolls: Any,
    seeds: Any,
    length: Any,
    via: Any,
    scratch: Any,
) -> Any:
    """Raise `length` along the arcs, from `seeds`, until nothing rises.

    Returns -1, or a node on a positive cycle, which `via` then traces. This is Bellman-Ford with
    Tarjan's subtree disassembly: when a node rises, its descendants in the tree of paths are
    stale, so they leave the tree and are not scanned. Meeting the scanned node among them is a
    positive cycle.

    A node waits until those that were scanned far less often have settled, and a crowded one for
    all others. Else each step of a long path could set off a scan of all that hangs from it.

    `scratch` holds zeros, or what a call that found no cycle left in it.
    """
    n = len(length)
    size = n + 1
    # The tree is a ring in preorder under the root n. A depth of 0 means "not in the tree".
    after, before = scratch[:size], scratch[size : 2 * size]
    depth, scans = scratch[2 * size : 3 * size], scratch[3 * size : 4 * size]
    # Each queue is a list that runs from its `front` by way of `behind` to n.
    queued, behind = scratch[4 * size : 5 * size], scratch[5 * size : 6 * size]
    front, back = scratch[6 * size :], scratch[6 * size + QUEUES :]
    u = after[n]
    while depth[u] != 0:
        depth[u] = scans[u] = 0
        u = after[u]
    last = n
    for v in seeds:
        after[last], behind[last], before[v], depth[v], queued[v] = v, v, last, 1, 1
        last = v
    after[last], behind[last], before[n] = n, n, last
    for queue in range(QUEUES):
        front[queue] = n
    front[0], back[0] = behind[n], last

    turn = 0
    while turn < QUEUES:
        v = front[turn]
        if v == n:
            turn += 1
            continue
        front[turn], queued[v] = behind[v], 0
        base = length[v] - tolls[v - first_hub] if v >= first_hub else length[v]
        if depth[v] == 0 or base < TOO_LOW:
            continue
        scans[v] += 1
        for slot in range(first[v], first[v + 1]):
            w = to[slot]
            if base + gain[slot] > length[w]:
                length[w], via[w] = base + gain[slot], arc[slot]
                if w == v:
                    return w
                if depth[w] != 0:
                    u = after[w]
                    while depth[u] > depth[w]:
                        if u == v:
                            return w
                        depth[u] = 0
                        u = after[u]
                    after[before[w]], before[u] = u, before[w]
                u = after[v]
                after[v], before[w], after[w], before[u] = w, v, u, w
                depth[w] = depth[v] + 1
            elif depth[w] != 0 or not crowded[v]:
                continue
            # Else w may rise soon, and takes its place in line now, in the order of v's arcs.
            if queued[w] == 0:
                queue = QUEUES - 1 if crowded[w] else 0
                while scans[w] >> (2 * queue + _FREE_BITS) > 0:
                    queue += 1
                if front[queue] == n:
                    front[queue] = w
                else:
                    behind[back[queue]] = w
                back[queue], behind[w], queued[w] = w, n, 1
                turn = min(turn, queue)
    return -1


@kernel(f"int64({_I4}, {_I4}, int64, {_I4})")
def trace_back(via: Any, tail: Any, node: int, arcs: Any) -> int:
    """Follow `via` from `node` to a seed, or round to `node`. Returns the number of arcs."""
    count, v = 0, node
    while via[v] >= 0:
        arcs[count] = via[v]
        count += 1
        v = tail[via[v]]
        if v == node:
            break
    return count


KERNELS = (group_by_tail, order_forward, relax, trace_back)
