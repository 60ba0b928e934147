"""The loop that carries a block of runs through a plan's graph, whatever its clocks.

Each node has a row of times, one for each run, so that the innermost loop is a vector maximum.
Times are whole ticks in 64-bit floats, which hold them exactly and have a vector maximum.
"""

from typing import Any

import numpy as np

from tropigui.plan.time.clocks import ALWAYS
from tropigui.schedule.solver.clocked_kernel import WEEK
from tropigui.support.jit import kernel

TAIL, HEAD, LEAVES, ENTERS, LAG, COUNTING, IS_MAXIMUM = range(7)
"""The columns of an arc. `COUNTING` is negative where the lag is simply added."""
LOW, HIGH, FIRST_TICK, LAST_TICK, WEEKLY, BY_WALL, BY_TICK, FIRST_AWAY, END_AWAY = range(9)
"""The columns of a clock's frame: what its periods cover, its two indexes, and its absences."""
NEVER = 1e18
_LAPS_A_WEEK = 400
_ROWS, _TABLE, _I8 = "float64[:, ::1]", "int64[:, ::1]", "int64[::1]"


@kernel(
    f"void({_ROWS}, {_ROWS}, uint8[:, ::1], uint8[::1], {_TABLE}, {_I8}, {_I8}, {_ROWS}, {_I8},"
    f" {_TABLE}, {_TABLE}, {_TABLE}, int32[::1], int64, int64, int64, int32[:, ::1], int32[::1])",
    error_model="numpy",
    fastmath={"nnan", "nsz"},
)
def carry(
    work: Any, time: Any, drives: Any, conflict: Any,
    arcs: Any, first: Any, parts: Any, lower: Any, clock: Any,
    frames: Any, periods: Any, away: Any, index: Any, shift: int, step: int, weeks: int,
    via: Any, broken: Any,
) -> None:  # fmt: skip
    """Fill `time` with each run's least schedule, and `drives` with what drives its last node.

    The arcs into node v are `arcs[first[v] : first[v + 1]]`. `parts` bounds the runs of nodes that
    are strongly connected, in topological order. A run in which a part cannot settle is marked in
    `conflict`, and is carried again without the maximum lags; `broken` gets one it broke, or -1.
    On several clocks a loop may rise for `weeks` before that is taken for a conflict.
    """
    nodes, lanes = time.shape
    offers, last_raised = np.empty(lanes), np.empty(lanes, np.int64)
    seen, stamp = np.zeros(nodes, np.int64), np.zeros(1, np.int64)

    def absence(c: int, column: int, tick: int) -> Any:
        k = frames[c, FIRST_AWAY]
        while k + 1 < frames[c, END_AWAY] and away[k + 1, column] <= tick:
            k += 1
        return np.uint64(k)

    def worked(c: int, wall: int) -> Any:
        if c == ALWAYS:
            return wall
        low, high, beyond = frames[c, LOW], frames[c, HIGH], 0
        if wall < low or wall >= high:
            beyond = (wall - low) // WEEK if wall < low else (wall - high) // WEEK + 1
            wall -= beyond * WEEK
        k = np.uint64(index[np.uint64(frames[c, BY_WALL] + ((wall - low) >> shift))])
        k += np.uint64(periods[k + np.uint64(1), 0] <= wall)
        while periods[k + np.uint64(1), 0] <= wall:
            k += np.uint64(1)
        tick = periods[k, 2] + min(wall - periods[k, 0], periods[k, 1]) + beyond * frames[c, WEEKLY]
        k = absence(c, 0, tick)
        return max(tick - away[k, 2], away[k, 1])

    def moment(c: int, tick: int) -> Any:
        if c == ALWAYS:
            return tick
        tick += away[absence(c, 1, tick), 2]
        low, high, weekly, beyond = (
            frames[c, FIRST_TICK],
            frames[c, LAST_TICK],
            frames[c, WEEKLY],
            0,
        )
        if tick < low or tick >= high:
            beyond = (tick - low) // weekly if tick < low else (tick - high) // weekly + 1
            tick -= beyond * weekly
        k = np.uint64(index[np.uint64(frames[c, BY_TICK] + ((tick - low) >> shift))])
        k += np.uint64(periods[k + np.uint64(1), 2] <= tick)
        while periods[k + np.uint64(1), 2] <= tick:
            k += np.uint64(1)
        return periods[k, 0] + tick - periods[k, 2] + beyond * WEEK

    def offer(k: int, begin: int, end: int) -> None:
        """Put into `offers` the least time of the arc's head that it allows, for some lanes."""
        tail, head, lag, counting = arcs[k, TAIL], arcs[k, HEAD], arcs[k, LAG], arcs[k, COUNTING]
        start, before, after = time[tail], work[tail], work[head]
        leaves, enters = float(arcs[k, LEAVES]), float(arcs[k, ENTERS])
        for lane in range(np.uint64(begin), np.uint64(end)):
            offers[lane] = start[lane] + leaves * before[lane]
        if counting < 0:
            for lane in range(np.uint64(begin), np.uint64(end)):
                offers[lane] += lag - enters * after[lane]
        else:
            own, theirs = clock[tail], clock[head]
            for lane in range(np.uint64(begin), np.uint64(end)):
                x = int(offers[lane])
                if own != counting:
                    back = step * (leaves * before[lane] > 0)
                    x = worked(counting, moment(own, x - back) + back)
                x += lag
                if theirs != counting:
                    back = step * (enters * after[lane] > 0)
                    x = worked(theirs, moment(counting, x - step) + step - back) + back
                offers[lane] = x - enters * after[lane]
        if arcs[k, IS_MAXIMUM]:
            for lane in range(np.uint64(begin), np.uint64(end)):
                offers[lane] = -NEVER if conflict[lane] else offers[lane]

    def cycle_at(v: int, lane: int, low: int) -> Any:
        """An arc, if possible a maximum lag, of the cycle that the causes end in; or -1."""
        stamp[0] += 1
        while v >= low and seen[v] != stamp[0] and via[v, lane] >= 0:
            seen[v], v = stamp[0], arcs[via[v, lane], TAIL]
        if v < low or via[v, lane] < 0:
            return -1
        k = via[v, lane]
        while not arcs[k, IS_MAXIMUM] and arcs[k, TAIL] != v:
            k = via[arcs[k, TAIL], lane]
        return k

    conflict[:], broken[:] = 0, -1
    for attempt in range(2):
        for part in range(len(parts) - 1):
            low, high = parts[part], parts[part + 1]
            closing = 0
            for v in range(low, high):
                row, own, at_start, at_finish = time[v], work[v], lower[0, v], lower[1, v]
                for lane in range(lanes):
                    row[lane] = max(at_start, at_finish - own[lane])
                for k in range(first[v], first[v + 1]):
                    tail = arcs[k, TAIL]
                    if tail >= v:
                        closing += 1
                    elif arcs[k, COUNTING] < 0 and not (arcs[k, ENTERS] or arcs[k, IS_MAXIMUM]):
                        start, before = time[tail], work[tail]  # The usual arc, in one loop.
                        leaves, lag = float(arcs[k, LEAVES]), float(arcs[k, LAG])
                        for lane in range(lanes):
                            row[lane] = max(row[lane], start[lane] + leaves * before[lane] + lag)
                    else:
                        offer(k, 0, lanes)
                        for lane in range(lanes):
                            row[lane] = max(row[lane], offers[lane])
            if not closing:
                continue
            unlapped = time[low:high].copy()
            via[low:high] = -1
            begin, end, lap = 0, lanes, 0
            while begin < lanes:
                # All lanes lap together at first. On several clocks the slow ones go on alone.
                last_raised[begin:end] = -1
                for v in range(low, high):
                    row, cause = time[v], via[v]
                    for k in range(first[v], first[v + 1]):
                        if arcs[k, TAIL] < low:
                            continue
                        offer(k, begin, end)
                        for lane in range(np.uint64(begin), np.uint64(end)):
                            if offers[lane] > row[lane]:
                                row[lane], cause[lane], last_raised[lane] = offers[lane], k, v
                lap, rising = lap + 1, 0
                for lane in range(begin, end):
                    if last_raised[lane] < 0 or time[low, lane] >= NEVER:
                        last_raised[lane] = -1
                        continue
                    k = cycle_at(last_raised[lane], lane, low)
                    is_endless = k >= 0
                    if weeks and is_endless:
                        wall = moment(clock[arcs[k, HEAD]], int(time[arcs[k, HEAD], lane]))
                        was = moment(clock[arcs[k, HEAD]], int(unlapped[arcs[k, HEAD] - low, lane]))
                        is_endless = wall - was > weeks * WEEK
                    if is_endless or lap > closing + 1 + weeks * _LAPS_A_WEEK:
                        broken[lane] = k if broken[lane] < 0 else broken[lane]
                        time[low:high, lane], last_raised[lane] = NEVER * 2, -1
                    else:
                        rising += 1
                if rising and (end - begin == 1 or rising * 4 > lanes or not weeks):
                    continue
                begin = 0 if end - begin > 1 else end
                while begin < lanes and last_raised[begin] < 0:
                    begin += 1
                end, lap = begin + 1, 0
            for lane in range(lanes):
                if time[low, lane] >= NEVER:
                    time[low:high, lane], conflict[lane] = unlapped[:, lane], 1
        if attempt or not conflict.any():
            break

    if not len(drives):
        return
    drives[:] = 0
    drives[nodes - 1], seen[:], seen[nodes - 1] = 1, 0, 1
    for part in range(len(parts) - 2, -1, -1):
        again = True
        while again:
            again = False
            for v in range(parts[part + 1] - 1, parts[part] - 1, -1):
                if not seen[v]:
                    continue
                row, own, seen[v] = time[v], drives[v], 0
                for k in range(first[v], first[v + 1]):
                    tail = arcs[k, TAIL]
                    theirs, news = drives[tail], np.uint8(0)
                    offer(k, 0, lanes)
                    for lane in range(lanes):
                        new = np.uint8(own[lane] & ~theirs[lane] & (offers[lane] == row[lane]))
                        theirs[lane] |= new
                        news = np.uint8(news | new)
                    if news:
                        seen[tail], again = 1, again or tail > v
