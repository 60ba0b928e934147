"""The loop that carries a block of runs through a plan's graph, whatever its clocks.

Each node has a row of times, one for each run, so that the innermost loop is a vector maximum.
Times are whole ticks in 64-bit floats, which hold them exactly and have a vector maximum.
"""

from typing import Any

import numpy as np

from tropigui.plan.time.clock_table import WEEK, moment, worked
from tropigui.support.jit import kernel, subroutine
from tropigui.support.lanes import highest, is_compiled, lanes, lowest, pick, some

TAIL, HEAD, LEAVES, ENTERS, LAG, COUNTING, IS_MAXIMUM = range(7)
"""The columns of an arc. `COUNTING` is negative where the lag is simply added."""
NEVER = 1e18
_LAPS_A_WEEK = 400
_ROWS, _TABLE, _I8 = "float64[:, ::1]", "int64[:, ::1]", "int64[::1]"


@subroutine
def _crossed(table: Any, clocks: Any, lag: int, step: int, x: Any, left: Any, entered: Any) -> Any:
    """Carry an end's time over a lag. `left` and `entered` are a step where an end is a finish."""
    own, counting, theirs = clocks
    if own != counting:
        x = worked(table, counting, moment(table, own, x - left) + left)
    x = x + lag
    if theirs != counting:
        x = worked(table, theirs, moment(table, counting, x - step) + step - entered) + entered
    return x


@subroutine
def _offer(
    offers: Any, begin: int, end: int, arc: Any, work: Any, time: Any, conflict: Any,
    clock: Any, table: Any, step: int, grid: Any,
) -> None:  # fmt: skip
    """Put into `offers` the least time of an arc's head that it allows, for some lanes."""
    tail, head, lag = arc[TAIL], arc[HEAD], arc[LAG]
    start, before, after = time[tail], work[tail], work[head]
    leaves, enters = float(arc[LEAVES]), float(arc[ENTERS])
    if arc[COUNTING] < 0:
        for lane in lanes(begin, end):
            offers[lane] = start[lane] + leaves * before[lane] + (lag - enters * after[lane])
    else:
        clocks, per_step = (clock[tail], arc[COUNTING], clock[head]), 1 / step
        low, high, is_mixed = NEVER, -NEVER, False
        left, entered = leaves * before[begin] > 0, enters * after[begin] > 0
        for lane in lanes(begin, end):
            done = leaves * before[lane]
            offers[lane] = x = start[lane] + done
            low, high = np.minimum(low, lowest(x)), np.maximum(high, highest(x))
            is_mixed |= some(((done > 0) != left) | ((enters * after[lane] > 0) != entered))
            is_mixed |= some(np.rint(x * per_step) * step != x)
        if not is_mixed and high - low < step * (end - begin - 1):
            # All times lie on the step, so each of the few that there are need cross only once.
            count = int((high - low) / step) + 1
            for lane in lanes(0, count):
                x = int(low) + step * grid[0][lane]
                grid[1][lane] = _crossed(table, clocks, lag, step, x, step * left, step * entered)
            for lane in lanes(begin, end):
                place = np.uint32(np.int32((offers[lane] - low) * per_step + 0.5))
                offers[lane] = grid[1][place] - enters * after[lane]
        else:
            for lane in lanes(begin, end):
                ends = step * (leaves * before[lane] > 0), step * (enters * after[lane] > 0)
                x = _crossed(table, clocks, lag, step, np.int64(offers[lane]), *ends)
                offers[lane] = x - enters * after[lane]
    if arc[IS_MAXIMUM]:
        for lane in lanes(begin, end):
            offers[lane] = pick(conflict[lane] > 0, -NEVER, offers[lane])


@kernel(
    f"void({_ROWS}, {_ROWS}, uint8[:, ::1], uint8[::1], {_TABLE}, {_I8}, {_I8}, {_ROWS}, {_I8},"
    f" {_I8}, int64, int64, int32[:, ::1], int32[::1])",
    in_lanes=True,
    error_model="numpy",
    fastmath={"nnan", "nsz"},
)
def carry(
    work: Any, time: Any, drives: Any, conflict: Any,
    arcs: Any, first: Any, parts: Any, lower: Any, clock: Any, table: Any, step: int, weeks: int,
    via: Any, broken: Any,
) -> None:  # fmt: skip
    """Fill `time` with each run's least schedule, and `drives` with what drives its last node.

    The arcs into node v are `arcs[first[v] : first[v + 1]]`. `parts` bounds the runs of nodes that
    are strongly connected, in topological order. A run in which a part cannot settle is marked in
    `conflict`, and is carried again without the maximum lags; `broken` gets one it broke, or -1.
    On several clocks a loop may rise for `weeks` before that is taken for a conflict. The nodes
    before the first of `parts` keep their times.
    """
    nodes, runs = time.shape
    offers, last_raised = np.empty(runs), np.empty(runs, np.int64)
    seen, stamp = np.zeros(nodes, np.int64), np.zeros(1, np.int64)
    given = work, time, conflict, clock, table, step, (np.arange(runs), np.empty(runs))

    def cycle_at(v: int, lane: Any, low: int) -> Any:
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
                for lane in lanes(0, runs):
                    row[lane] = np.maximum(at_start, at_finish - own[lane])
                for k in range(first[v], first[v + 1]):
                    tail = arcs[k, TAIL]
                    if tail >= v:
                        closing += 1
                    elif arcs[k, COUNTING] < 0 and not (arcs[k, ENTERS] or arcs[k, IS_MAXIMUM]):
                        start, before = time[tail], work[tail]  # The usual arc, in one loop.
                        leaves, lag = float(arcs[k, LEAVES]), float(arcs[k, LAG])
                        for lane in lanes(0, runs):
                            row[lane] = np.maximum(
                                row[lane], start[lane] + leaves * before[lane] + lag
                            )
                    else:
                        _offer(offers, 0, runs, arcs[k], *given)
                        for lane in lanes(0, runs):
                            row[lane] = np.maximum(row[lane], offers[lane])
            is_raised = False
            for v in range(low, high if closing else low):
                for k in range(first[v], first[v + 1]):
                    if arcs[k, TAIL] >= v and not is_raised:
                        _offer(offers, 0, runs, arcs[k], *given)
                        for lane in lanes(0, runs):
                            is_raised |= some(offers[lane] > time[v, lane])
            if not is_raised:  # As a rule, a generous maximum lag binds in no run.
                continue
            unlapped = time[low:high].copy()
            via[low:high] = -1
            begin, end, lap = 0, runs, 0
            while begin < runs:
                # All lanes lap together at first. On several clocks the slow ones go on alone.
                last_raised[begin:end] = -1
                for v in range(low, high):
                    row, cause = time[v], via[v]
                    for k in range(first[v], first[v + 1]):
                        if arcs[k, TAIL] < low:
                            continue
                        _offer(offers, begin, end, arcs[k], *given)
                        for lane in lanes(begin, end):
                            rises = offers[lane] > row[lane]
                            row[lane] = np.maximum(row[lane], offers[lane])
                            cause[lane] = pick(rises, k, cause[lane])
                            last_raised[lane] = pick(rises, v, last_raised[lane])
                lap, rising = lap + 1, 0
                for lane in begin + np.flatnonzero(last_raised[begin:end] >= 0):
                    if time[low, lane] >= NEVER:
                        last_raised[lane] = -1
                        continue
                    k = cycle_at(last_raised[lane], lane, low)
                    is_endless = k >= 0
                    if weeks and is_endless:
                        wall = moment(table, clock[arcs[k, HEAD]], int(time[arcs[k, HEAD], lane]))
                        was = moment(
                            table, clock[arcs[k, HEAD]], int(unlapped[arcs[k, HEAD] - low, lane])
                        )
                        is_endless = wall - was > weeks * WEEK
                    if is_endless or lap > closing + 1 + weeks * _LAPS_A_WEEK:
                        broken[lane] = k if broken[lane] < 0 else broken[lane]
                        time[low:high, lane], last_raised[lane] = NEVER * 2, -1
                    else:
                        rising += 1
                is_few = rising * 4 <= runs and weeks > 0 and is_compiled()
                if rising and (end - begin == 1 or not is_few):
                    continue
                if not rising and end - begin > 1:
                    break
                begin = 0 if end - begin > 1 else end
                while begin < runs and last_raised[begin] < 0:
                    begin += 1
                end, lap = begin + 1, 0
            for lane in np.flatnonzero(time[low] >= NEVER):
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
                    theirs, news = drives[tail], False
                    _offer(offers, 0, runs, arcs[k], *given)
                    for lane in lanes(0, runs):
                        new = np.uint8(own[lane] & ~theirs[lane] & (offers[lane] == row[lane]))
                        theirs[lane] |= new
                        news |= some(new != 0)
                    if news:
                        seen[tail], again = 1, again or tail > v
