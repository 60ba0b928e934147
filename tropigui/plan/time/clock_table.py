"""A plan's clocks as one flat table, and the conversions that every kernel makes through it.

The table begins with a *frame* for each clock, whose entries point to the rest. Wall times count
from the plan's first midnight. The conversions take numbers, or arrays as `support.lanes` does.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from tropigui.plan.time.absences import Absences
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, wall_of
from tropigui.support.jit import kernel, subroutine
from tropigui.support.lanes import lanes, some

OWN, ALWAYS = 0, 1
"""The clocks of the plan's own calendar, and of elapsed time."""
WEEK = 7 * DAY

FRAME = 12
_BY_WALL, _BY_TICK, WEEKLY, _FIRST_AWAY, _AWAY_COUNT = 0, 4, 8, 9, 10
"""In a frame: an index of its periods by each scale, a week's ticks, and its absences."""
_LOW, _HIGH, _SLOTS, _SHIFT = range(4)
"""In an index: what it covers, where its slots begin, and the bits that one of them spans."""
_ROW = 3
_BEGIN, _SIZE, _BEFORE = range(_ROW)
"""In a working period: where it begins, its length, and the ticks before it."""
_SHARED, _OWN, _LOST = range(_ROW)
"""In an absence, as in `Absences`."""
_SLOTS_A_PERIOD = 2
_FAR = 2**58  # Far outside the limit of years, and yet no overflow.


def clock_table(calendars: Sequence[Calendar], shared: Ints, absences: Absences) -> Ints:
    """Lay out the clocks whose calendars are `shared`."""
    midnight, frames = wall_of(calendars[OWN].start), np.zeros((len(calendars), FRAME), np.int64)
    parts, size = [], FRAME * len(shared)
    for frame, calendar in zip(frames, calendars, strict=True):
        days = [midnight, *map(wall_of, calendar.split_at_midnight.exceptions)]
        low, high = min(days) - WEEK, max(days) + DAY + WEEK
        begin, length = (
            np.r_[a, b] for a, b in zip((low, 0), calendar.periods_between(low, high), strict=True)
        )
        before = int(calendar.ticks_at(low)) + np.cumsum(length) - length
        end, first = int(before[-1] + length[-1]), size
        frame[WEEKLY] = end - calendar.ticks_at(high - WEEK)
        parts += [np.column_stack([begin - midnight, length, before]).ravel(), np.full(_ROW, 2**62)]
        size += _ROW * (len(begin) + 1)
        scales = (_BY_WALL, begin - midnight, high - midnight), (_BY_TICK, before, end)
        for index, column, until in scales:
            shift = (
                max((int(until - column[0]) // len(column) // _SLOTS_A_PERIOD).bit_length(), 1) - 1
            )
            frame[index : index + 4] = column[0], until, size, shift
            slots = np.arange(column[0], until, 1 << shift)
            parts.append(first + _ROW * (column.searchsorted(slots, "right") - 1))
            size += len(slots)
    frames = frames[shared]
    first_away, end_away = absences.rows_of(np.arange(len(shared)))
    frames[:, _FIRST_AWAY], frames[:, _AWAY_COUNT] = size + _ROW * first_away, end_away - first_away
    return np.concatenate([frames.ravel(), *parts, np.column_stack(absences[1:]).ravel()])


@subroutine
def _weeks_beyond(table: Any, index: Any, value: Any, week: Any) -> Any:
    """How many weeks to take off a value to bring it into what an index covers."""
    low, high = table[index + _LOW], table[index + _HIGH]
    if not some((value < low) | (value >= high)):
        return 0
    return (value < low) * ((value - low) // week) + (value >= high) * ((value - high) // week + 1)


@subroutine
def _period(table: Any, index: Any, column: int, value: Any) -> Any:
    """Find the last period that begins by a value, and how far the value lies into it."""
    slot = (value - table[index + _LOW]) >> table[index + _SHIFT]
    row, following = table[table[index + _SLOTS] + slot], _ROW + column
    while True:
        row = row + _ROW * (table[row + following] <= value)
        if not some(table[row + following] <= value):
            return row, value - table[row + column]


@subroutine
def _absence(table: Any, frame: Any, column: int, ticks: Any) -> Any:
    row, count = table[frame + _FIRST_AWAY], table[frame + _AWAY_COUNT]
    while some(count > 1):
        half = count >> 1
        row, count = row + _ROW * half * (table[row + _ROW * half + column] <= ticks), count - half
    return row


def absence_at(table: Ints, clock: Ints, shared: Ints) -> Ints:
    """Find the row in `Absences` of each clock's last absence that begins by a shared tick."""
    rows: Ints = (_absence(table, FRAME * clock, _SHARED, shared) - table[_FIRST_AWAY]) // _ROW
    return rows


@subroutine
def worked_in_period(table: Any, clock: Any, wall: Any) -> Any:
    """`worked`, and how far into how long a period the wall lies. Time away has no length."""
    frame = FRAME * clock
    weeks = _weeks_beyond(table, frame + _BY_WALL, wall, WEEK)
    row, into = _period(table, frame + _BY_WALL, _BEGIN, wall - weeks * WEEK)
    size = table[row + _SIZE]
    ticks = table[row + _BEFORE] + into - (into > size) * (into - size)
    ticks = ticks + weeks * table[frame + WEEKLY]
    if some(table[frame + _AWAY_COUNT] > 1):
        row = _absence(table, frame, _SHARED, ticks)
        after = ticks - table[row + _LOST] - table[row + _OWN]
        ticks, size = table[row + _OWN] + after * (after > 0), size - (size + 1) * (after <= 0)
    return ticks, into, size


@subroutine
def moment_in_period(table: Any, clock: Any, ticks: Any) -> Any:
    """`moment`, and how far into how long a period that lies."""
    frame = FRAME * clock
    if some(table[frame + _AWAY_COUNT] > 1):
        ticks = ticks + table[_absence(table, frame, _OWN, ticks) + _LOST]
    weekly = table[frame + WEEKLY]
    weeks = _weeks_beyond(table, frame + _BY_TICK, ticks, weekly)
    row, into = _period(table, frame + _BY_TICK, _BEFORE, ticks - weeks * weekly)
    is_far = (abs(weeks) > _FAR // WEEK) & (clock != ALWAYS)
    if some(is_far):
        weeks = weeks - is_far * (weeks - (2 * (weeks > 0) - 1) * (_FAR // WEEK))
    return table[row + _BEGIN] + into + weeks * WEEK, into, table[row + _SIZE]


@subroutine
def worked(table: Any, clock: Any, wall: Any) -> Any:
    """The ticks that a clock has worked by a wall time."""
    return worked_in_period(table, clock, wall)[0] if some(clock != ALWAYS) else wall


@subroutine
def moment(table: Any, clock: Any, ticks: Any) -> Any:
    """The wall time at which work that starts at a clock's tick begins: at a break, after it."""
    return moment_in_period(table, clock, ticks)[0] if some(clock != ALWAYS) else ticks


@kernel("void(int64[::1], int64[::1], int64[::1], boolean)", in_lanes=True)
def convert(table: Any, clock: Any, values: Any, to_walls: bool) -> None:
    """Turn wall times into ticks of their clocks in place, or else ticks into wall times."""
    for lane in lanes(0, len(values)):
        if to_walls:
            values[lane] = moment(table, clock[lane], values[lane])
        else:
            values[lane] = worked(table, clock[lane], values[lane])
