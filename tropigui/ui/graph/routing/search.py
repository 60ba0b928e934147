"""A* along the streets: a short way with few bends, few crossings and no crowded street."""

from __future__ import annotations

from heapq import heappop, heappush
from typing import Any

from tropigui.support.jit import kernel

BEND = 45
_CROSSING = 260
_QUEUE = 20  # For each line that already uses a door.
_STATE_BITS = 26
_I4, _I8 = "int32[::1]", "int64[::1]"


@kernel(
    f"int64({_I8}, {_I8}, {_I4}, {_I4}, {_I4}, {_I4}, {_I4}, {_I8}, {_I8}, int64, int64,"
    f" {_I8}, {_I4}, {_I4}, int64, {_I4}, {_I4}, {_I8}, {_I4}, {_I8})"
)
def grow_tree(
    xs: Any,
    ys: Any,
    street_cost: Any,
    street: Any,
    spare: Any,
    use: Any,
    knocks: Any,
    doors: Any,
    fees: Any,
    greed: int,
    most_crossings: int,
    cost: Any,
    via: Any,
    seen: Any,
    stamp: int,
    tree: Any,
    parent: Any,
    length: Any,
    piece: Any,
    tips: Any,
) -> int:
    """Join one bundle's shared end to each of its other ends, and book the streets that it takes.

    `doors` has three nodes for each end, the shared one first, and `fees` their prices. The first
    door of an end is met across, the others down. Each later way may branch off an earlier one.

    `greed`, in tenths, overrates the distance left, which finds a fair way sooner than the best.
    `cost`, `via` and `seen` are scratch, valid where `seen` is the search's own stamp.

    Fills `tree` with states, each with its `parent` in the tree and the `piece` between the two,
    and `tips` with the entry at which each end is reached. Returns the number of entries.
    """
    columns, rows, size = len(xs), len(ys), 0
    for end in range(1, len(doors) // 3):
        stamp += 2
        goal = 3 * end
        side_x, side_y = xs[doors[goal] // rows], ys[doors[goal] % rows]
        inner_x = xs[doors[goal + 1] // rows]
        top_y, bottom_y = ys[doors[goal + 1] % rows], ys[doors[goal + 2] % rows]
        heap = [0]
        heap.pop()
        best, reached = 1 << 62, -1
        # The seeds: the doors of the shared end, or else the tree so far.
        seeds, state, node, x, y = size or 3, 0, 0, 0, 0
        while True:
            if not seeds:
                if not heap:
                    break
                key = heappop(heap)
                state = key & ((1 << _STATE_BITS) - 1)
                if key >> _STATE_BITS >= best:
                    break
                if seen[state] != stamp:
                    continue
                seen[state] = stamp + 1
                node = state >> 1
                for door in range(3):
                    if node == doors[goal + door]:
                        total = cost[state] + fees[goal + door] + _QUEUE * knocks[node]
                        if (state & 1) != min(door, 1):
                            total += BEND
                        if total < best:
                            best, reached = total, state
                column, row = node // rows, node % rows
                x, y, stubs = xs[column], ys[row], knocks[node]
                across = min(use[2 * node], use[2 * (node - rows)]) if column else 0
                down = min(use[2 * node + 1], use[2 * node - 1]) if row else 0
            for move in range(seeds or 4):
                if seeds and size:
                    onto, price, origin = tree[move], length[move] // 4, -2 - move
                elif seeds:
                    onto, price, origin = 2 * doors[move] + min(move, 1), fees[move], -1
                    price += _QUEUE * knocks[doors[move]]
                else:
                    axis, sign = move & 1, 1 - (move & 2)
                    if not 0 <= (row if axis else column) + sign < (rows if axis else columns):
                        continue
                    onto, origin = 2 * (node + sign * (1 if axis else rows)) + axis, state
                    if seen[onto] == stamp + 1:
                        continue
                    way = min(onto, 2 * node + axis)
                    step = abs(ys[row + sign] - y) if axis else abs(xs[column + sign] - x)
                    price = cost[state] + step + street_cost[way]
                    if spare[street[way]] <= 0:
                        price += step * min(4 - spare[street[way]], 24) // 4
                    price += step * min(use[way] * use[way], 16) // 3
                    if via[state] < -1:  # A fork crosses nothing.
                        price += BEND * (axis != state & 1)
                    elif axis == state & 1:
                        met = (across if axis else down) + stubs
                        price += _CROSSING * min(met, most_crossings)
                    else:  # Joining or leaving a street in use mostly crosses its lanes.
                        met = max(across + down + stubs, use[way])
                        price += BEND + _CROSSING * min(met, most_crossings) * 2 // 3
                if seen[onto] >= stamp and cost[onto] <= price:
                    continue
                seen[onto], cost[onto], via[onto] = stamp, price, origin
                at_x, at_y = xs[(onto >> 1) // rows], ys[(onto >> 1) % rows]
                by_side = abs(at_x - side_x) + abs(at_y - side_y) + fees[goal]
                if at_y != side_y or onto & 1:
                    by_side += BEND
                by_edge = abs(at_x - inner_x) + min(abs(at_y - top_y), abs(at_y - bottom_y))
                left = min(by_side, by_edge + fees[goal + 1]) * greed // 10
                heappush(heap, (price + left) << _STATE_BITS | onto)
            seeds = 0

        count, state = 0, reached
        while via[state] >= 0:
            count, state = count + 1, via[state]
        fork = -2 - via[state]
        if fork < 0:
            tree[0], parent[0], length[0], piece[0] = state, -1, 0, -1
            fork, size = 0, 1
            knocks[state >> 1] += 1
        state = reached
        for entry in range(size + count - 1, size - 1, -1):
            tree[entry], parent[entry] = state, entry - 1 if entry > size else fork
            state = via[state]
        for entry in range(size, size + count):
            node, before = tree[entry] >> 1, tree[parent[entry]] >> 1
            way = 2 * min(node, before) + (tree[entry] & 1)
            step = abs(xs[node // rows] - xs[before // rows])
            step += abs(ys[node % rows] - ys[before % rows])
            length[entry], piece[entry] = length[parent[entry]] + step, way
            use[way] += 1
            spare[street[way]] -= 1
        size += count
        knocks[reached >> 1] += 1
        tips[end - 1] = size - 1 if count else fork
    return size
