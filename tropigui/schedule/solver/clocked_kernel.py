"""The loop behind `ClockedGraph`. Wall times here count from the plan's first midnight."""

from typing import Any

from tropigui.maxplus.path_kernels import TOO_LOW
from tropigui.plan.time.clock_table import (
    ALWAYS,
    FRAME,
    WEEK,
    WEEKLY,
    moment_in_period,
    worked_in_period,
)
from tropigui.schedule.solver.arcs import ADDITIVE, OF_THE_HUB
from tropigui.support.jit import kernel, subroutine

SETTLED, PAUSED, TOO_LATE, ENDLESS, GAVE_UP = range(5)
_PLAIN_LAPS = 8

_I4, _I8, _U1 = "int32[::1]", "int64[::1]", "uint8[::1]"
_GRAPH = f"{_I4}, {_I4}, {_U1}, {_I4}, {_I4}, {_I8}, int64, {_I8}, {_I8}"
_CLOCKS = f"{_I8}, {_I8}, {_I8}, {_I8}, {_I8}, {_I8}, int64, int64"


@subroutine
def _recounted(
    table: Any, source: int, target: int, ticks: int, later: int, step: int, sign: int
) -> Any:
    """Count on another clock the moment at which a tick begins, and so much `later`.

    Also return how far time could move on with both in the working periods that they are in.
    """
    wall, room = ticks, WEEK
    if source != ALWAYS:
        wall, into, size = moment_in_period(table, source, ticks if sign > 0 else -ticks - step)
        wall, room = (wall, size - into - step) if sign > 0 else (-wall - step, into)
    if target == ALWAYS:
        return wall + later, room
    ticks, into, size = worked_in_period(table, target, sign * (wall + later))
    return sign * ticks, min(room, 0 if into > size else (size - into - step if sign > 0 else into))


@kernel(f"int64({_GRAPH}, {_CLOCKS}, {_I4}, {_I8}, {_I4}, {_I4}, {_U1}, {_I4}, {_I8})")
def relax_on_clocks(
    first: Any, arc: Any, crowded: Any, tail: Any, head: Any, weight: Any,
    first_hub: int, tolls: Any, ceiling: Any,
    tail_work: Any, head_work: Any, lag_clock: Any,
    clock: Any, table: Any, calm: Any, step: int, sign: int,
    seeds: Any, length: Any, via: Any, looped: Any, on_loop: Any, scratch: Any, state: Any,
) -> Any:  # fmt: skip
    """`maxplus.path_kernels.relax` with a rising function in place of each sum.

    A cycle that closes is lapped alone until it stops rising, and `looped` keeps its closing arc.
    `state` holds how many closings to allow before a pause, receives the node, the arc and the
    value at which the work stopped, and counts down the scans of arcs left before it gives up.
    A call without seeds goes on after a pause. With `sign` -1 time runs backwards.
    A hub whose toll is negative counts round the clock, and costs nothing.
    """

    def clock_of(v: int) -> Any:
        return ALWAYS if v >= first_hub and tolls[v - first_hub] < 0 else clock[v]

    def cross(k: int, time: int) -> Any:
        v, w = tail[k], head[k]
        x = time - max(tolls[v - first_hub], 0) if v >= first_hub else time
        own, theirs, counting = clock_of(v), clock_of(w), lag_clock[k]
        if counting == OF_THE_HUB:
            counting = own if v >= first_hub else theirs
        if counting == ADDITIVE or (own == counting and theirs == counting):
            return x + weight[k]
        left, entered = sign * tail_work[k], sign * head_work[k]
        x += left
        if own != counting:
            before = step if (left != 0) == (sign > 0) else 0
            x, room = _recounted(table, own, counting, x - before, before, step, sign)
            state[5] = min(state[5], room)
        x += weight[k] - left + entered
        if theirs != counting:
            before = step if (entered != 0) == (sign > 0) else 0
            x, room = _recounted(table, counting, theirs, x - step, step - before, step, sign)
            x, state[5] = x + before, min(state[5], room)
        return x - entered

    n = len(length)
    rows = n + 1
    after, earlier = scratch[:rows], scratch[rows : 2 * rows]
    depth, stale = scratch[2 * rows : 3 * rows], scratch[3 * rows : 4 * rows]
    queued, behind = scratch[4 * rows : 5 * rows], scratch[5 * rows : 6 * rows]
    loop, front, back = scratch[6 * rows : 7 * rows], scratch[7 * rows :], scratch[7 * rows + 2 :]
    if len(seeds):
        last = n
        for v in seeds:
            after[last], behind[last], earlier[v], depth[v], queued[v] = v, v, last, 1, 1
            last = v
        after[last], behind[last], earlier[n] = n, n, last
        front[0], front[1], back[0] = behind[n], n, last

    while front[0] != n or front[1] != n:
        if state[0] <= 0:
            return PAUSED
        turn = 0 if front[0] != n else 1
        v = front[turn]
        front[turn], queued[v] = behind[v], 0
        if depth[v] == 0 or length[v] - (tolls[v - first_hub] if v >= first_hub else 0) < TOO_LOW:
            continue
        state[4] -= first[v + 1] - first[v]
        if state[4] < 0:
            return GAVE_UP
        for slot in range(first[v], first[v + 1]):
            k = arc[slot]
            w, value = head[k], cross(k, length[v])
            # A function can be flat, so a stale node may have to rejoin the tree without rising.
            if value <= length[w] and not (stale[w] and via[w] == k):
                continue
            closes, state[1], state[2], state[3] = w == v, w, k, value
            if w == first_hub - 1 and value > ceiling[w]:
                return TOO_LATE
            if depth[w] != 0:
                u = after[w]
                while depth[u] > depth[w]:
                    closes, depth[u], stale[u] = closes or u == v, 0, 1
                    u = after[u]
                after[w], earlier[u] = u, w
                if not closes:
                    after[earlier[w]], earlier[u] = u, earlier[w]
            if closes:
                count, u, loop[0], on_loop[k] = 1, v, k, 1
                while u != w:
                    loop[count], on_loop[via[u]] = via[u], 1
                    count, u = count + 1, tail[via[u]]
                # Past the last exception all clocks repeat, so a week's rise is a rise for ever.
                weekly, calm_since, rising = table[FRAME * clock_of(w) + WEEKLY], -TOO_LOW, True
                laps = 0
                while rising:
                    x, is_calm, laps = value, True, laps + 1
                    state[5] = min(WEEK, ceiling[w] - value)
                    for j in range(count - 1, -1, -1):
                        a = loop[j]
                        is_calm = is_calm and x + sign * tail_work[a] >= calm[clock_of(tail[a])]
                        x = cross(a, x)
                        is_calm = is_calm and x + sign * head_work[a] >= calm[clock_of(head[a])]
                        rising = rising and (j == 0 or x <= ceiling[head[a]])
                    calm_since = min(calm_since, value) if is_calm else calm_since
                    if laps > _PLAIN_LAPS and x > value and state[5] > 0:
                        # Within that room each lap gains the same, perhaps a millisecond.
                        x += state[5] // (x - value) * (x - value)
                    if x >= calm_since + weekly:
                        return ENDLESS
                    if rising:
                        rising, value = value < x <= ceiling[w], max(value, x)
                length[w], looped[w], state[0] = value, k, state[0] - 1
            else:
                if value > length[w]:
                    length[w], via[w], looped[w] = value, k, -1
                u = after[v]
                after[v], earlier[w], after[w], earlier[u] = w, v, u, w
                depth[w], stale[w] = depth[v] + 1, 0
            if length[w] > ceiling[w]:
                return TOO_LATE
            if queued[w] == 0:
                queue = 1 if crowded[w] else 0
                if front[queue] == n:
                    front[queue] = w
                else:
                    behind[back[queue]] = w
                back[queue], behind[w], queued[w] = w, n, 1
            if closes:
                break
    return SETTLED
