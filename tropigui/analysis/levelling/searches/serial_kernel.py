"""The loop that turns an order of priority into a schedule that overloads nothing."""

from heapq import heappop, heappush
from typing import Any

from tropigui.plan.time.clock_table import ALWAYS, moment, worked
from tropigui.support.jit import kernel, subroutine

FOREVER = 2**61
_NEW, _PLACED, _BUMPED = 0, 1, 2
_LIST, _TABLE = "int64[::1]", "int64[:, ::1]"


@subroutine
def _moved(table: Any, sign: int, clock: int, time: int, ticks: int, at_finish: bool) -> Any:
    """The instant at which a clock has worked `ticks` more: after a break, or before it."""
    back = 1 if at_finish == (sign > 0) else 0
    tick = worked(table, clock, sign * time) + sign * ticks
    return sign * (moment(table, clock, tick - back) + back)


@kernel(
    f"void({_TABLE}, {_TABLE}, {_LIST}, int64, {', '.join([_LIST] * 5 + [_TABLE] * 5)},"
    f" {_LIST}, {_LIST}, int64, int64)"
)
def place(
    orders: Any, times: Any, placed: Any, patience: int, stop: Any,
    length: Any, leaders: Any, first_arc: Any, first_demand: Any,
    arcs: Any, demands: Any, lanes: Any, profile: Any, scratch: Any,
    clock: Any, table: Any, step: int, sign: int,
) -> None:  # fmt: skip
    """For each row of `orders`, raise that row of `times` until no arc or capacity is broken.

    Nodes take turns, each at the first time at which its demands fit. One waits for its `leaders`,
    the tails of the arcs marked as leading. A maximum lag can push a node that has had its turn:
    that one is *bumped*, gives its resources back and goes again. After `patience` bumps the row
    is given up. `placed` counts the nodes that each row got to, and has one more if all is well.

    An arc is a head, a weight and whether it leads. A demand is a lane and an amount. A lane has
    its first slot in `profile`, what is free at first, and the bits that a shortfall clears. A
    slot is a time and what is free from then on.

    With a `clock` for each node, times are instants and lengths are work. An arc's weight is then
    its lag, and it also has the other columns of a `Term`. With `sign` -1 the clocks' `table` is
    read backwards.
    """
    size, clocked = len(length), len(clock) > 0
    for row in range(len(placed)):
        for turn in range(size):
            v = orders[row, turn]
            scratch[v, 0], scratch[v, 1], scratch[v, 2] = turn, leaders[v], _NEW
        for lane in range(len(lanes)):
            slot = lanes[lane, 0]
            profile[slot, 0], profile[slot, 1] = -FOREVER, lanes[lane, 1]
            profile[slot + 1, 0], profile[slot + 1, 1] = FOREVER, 0
            lanes[lane, 3] = slot + 1
        passed = [size]  # A heap of the turns to go back to.
        leaving = [size]  # Pairs of a bumped node and the time that it had.
        next_turn, bumps, count = 0, 0, 0
        while bumps <= patience and not stop[0]:
            if len(leaving) > 1:
                begin, v, seeking = leaving.pop(), leaving.pop(), False
            else:
                if len(passed) > 1:
                    v = orders[row, heappop(passed)]
                elif next_turn < size:
                    v = orders[row, next_turn]
                    next_turn += 1
                    if scratch[v, 1]:
                        continue
                else:
                    count += 1
                    break
                begin, seeking = times[row, v], True

            # Go round the demands until all fit at one time, or just find their slots.
            first, end = first_demand[v], first_demand[v + 1]
            for k in range(first, end):
                low, high = lanes[demands[k, 0], 0], lanes[demands[k, 0], 3]
                while high - low > 1:
                    middle = (low + high) >> 1
                    if profile[middle, 0] <= begin:
                        low = middle
                    else:
                        high = middle
                demands[k, 2] = low
            k, fitting, finish, is_rough = first, 0, begin + length[v], clocked
            while begin < FOREVER:
                if is_rough:
                    is_rough, fitting = False, 0
                    if clock[v] != ALWAYS and begin > -FOREVER // 8:
                        begin = finish = _moved(table, sign, clock[v], begin, 0, False)
                        if length[v]:
                            finish = _moved(table, sign, clock[v], begin, length[v], True)
                if not seeking or fitting == end - first:
                    break
                amount, guard, slot = demands[k, 1], lanes[demands[k, 0], 2], demands[k, 2]
                while profile[slot + 1, 0] <= begin:
                    slot += 1
                demands[k, 2] = slot
                while profile[slot, 0] < min(finish, FOREVER):
                    slot += 1
                    if (profile[slot - 1, 1] - amount) & guard != guard:
                        begin, demands[k, 2], fitting = profile[slot, 0], slot, 0
                        finish, is_rough = begin + length[v], clocked
                fitting += 1
                k = k + 1 if k + 1 < end else first
            if begin == FOREVER:
                break

            for k in range(first, end):
                lane, slot = demands[k, 0], demands[k, 2]
                change = -demands[k, 1] if seeking else demands[k, 1]
                for cut in (begin, finish):
                    due = change if cut == begin else 0
                    while profile[slot, 0] < cut:
                        profile[slot, 1] += change - due
                        slot += 1
                    if profile[slot, 0] > cut:
                        for later in range(lanes[lane, 3], slot - 1, -1):
                            profile[later + 1, 0] = profile[later, 0]
                            profile[later + 1, 1] = profile[later, 1]
                        lanes[lane, 3] += 1
                        profile[slot, 0] = cut
                        profile[slot, 1] = profile[slot - 1, 1] - change + due
                    elif cut < FOREVER and profile[slot, 1] + due == profile[slot - 1, 1]:
                        # Equal neighbours merge, so two slots for each demand are enough.
                        for later in range(slot, lanes[lane, 3]):
                            profile[later, 0] = profile[later + 1, 0]
                            profile[later, 1] = profile[later + 1, 1]
                        lanes[lane, 3] -= 1
            if not seeking:
                continue

            times[row, v] = begin
            fresh = scratch[v, 2] == _NEW
            scratch[v, 2] = _PLACED
            count += fresh
            for k in range(first_arc[v], first_arc[v + 1]):
                w, least = arcs[k, 0], begin + arcs[k, 1]
                if clocked:
                    least = finish if arcs[k, 4] else begin
                    if arcs[k, 3] == ALWAYS:
                        least += arcs[k, 1]
                    elif arcs[k, 1] or arcs[k, 5] or arcs[k, 3] != clock[w]:
                        least = _moved(table, sign, arcs[k, 3], least, arcs[k, 1], True)
                    if arcs[k, 5]:
                        least = _moved(table, sign, clock[w], least - step, step - length[w], False)
                if least > times[row, w]:
                    if scratch[w, 2] == _PLACED:
                        scratch[w, 2] = _BUMPED
                        leaving.append(w)
                        leaving.append(times[row, w])
                        heappush(passed, scratch[w, 0])
                        bumps += 1
                    times[row, w] = least
                if fresh and arcs[k, 2]:
                    scratch[w, 1] -= 1
                    if scratch[w, 1] == 0 and scratch[w, 0] < next_turn:
                        heappush(passed, scratch[w, 0])
        placed[row] = count
