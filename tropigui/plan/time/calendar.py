"""A working calendar, and conversion between wall time and ticks of working time."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise

import numpy as np

from tropigui.plan.time.kinds import Ints, Ticks, Walls
from tropigui.plan.time.points import DAY, wall_of
from tropigui.plan.time.units import MINUTE
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr

Period = tuple[int, int]
"""Minutes from midnight: where work begins and where it ends."""
Hours = tuple[Period, ...]

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
STANDARD_HOURS: Hours = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
STANDARD_WEEK: tuple[Hours, ...] = (STANDARD_HOURS,) * 5 + ((), ())
WHOLE_DAY = 24 * 60

_WEEK = 7 * DAY
_A_MONDAY = wall_of(date(1970, 1, 5))
_PERIOD = re.compile(r"\s*([0-9]{1,2}):([0-5][0-9])\s*[-–]\s*([0-9]{1,2}):([0-5][0-9])\s*")


def parse_period(text: str) -> Period:
    if not (match := _PERIOD.fullmatch(text)):
        raise PlanError(tr("{text} is not a period such as 08:00-12:00", text=quoted(text)))
    return int(match[1]) * 60 + int(match[2]), int(match[3]) * 60 + int(match[4])


def period_text(period: Period) -> str:
    return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in period)


def checked_hours(periods: Iterable[Period]) -> Hours:
    """One day's periods in order, or an error that says which of them cannot be."""
    hours = tuple(sorted(periods))
    for begin, end in hours:
        if not 0 <= begin < end <= WHOLE_DAY:
            raise PlanError(
                tr(
                    "{period} must end after it begins and by 24:00; split a night shift at"
                    " midnight",
                    period=period_text((begin, end)),
                )
            )
    for first, second in pairwise(hours):
        if second[0] < first[1]:
            raise PlanError(
                tr(
                    "{period} and {other_period} overlap",
                    period=period_text(first),
                    other_period=period_text(second),
                )
            )
    return hours


def united(periods: Iterable[Period]) -> Hours:
    """The time that any of the periods covers."""
    hours: list[Period] = []
    for begin, end in sorted(periods):
        if hours and begin < hours[-1][1]:
            hours[-1] = (hours[-1][0], max(end, hours[-1][1]))
        else:
            hours.append((begin, end))
    return tuple(hours)


@dataclass(frozen=True)
class Calendar:
    """The project's first day, its week from Monday on, and the days that differ from it.

    Tick 0 is the first working moment of `start` or after it. Conversions take and give arrays,
    cost a binary search a value, and extend backwards from the start too.
    """

    start: date
    week: tuple[Hours, ...] = STANDARD_WEEK
    exceptions: Mapping[date, Hours] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        week, exceptions = [], {}
        for name, hours in zip(WEEKDAYS, self.week, strict=True):
            with at_place(name):
                week.append(checked_hours(hours))
        for day in sorted(self.exceptions):
            with at_place(day.isoformat()):
                exceptions[day] = checked_hours(self.exceptions[day])
        if not any(week):
            raise PlanError(tr("the week has no working time"))
        object.__setattr__(self, "week", tuple(week))
        object.__setattr__(self, "exceptions", exceptions)

    def hours_on(self, day: date) -> Hours:
        return self.exceptions.get(day, self.week[day.weekday()])

    def ticks_at(self, walls: Walls | int | list[int]) -> Ticks:
        """The working time from the project start to each wall time."""
        return self._clock.worked(np.asarray(walls, np.int64)) - self._origin

    def start_walls(self, ticks: Ticks | int) -> Walls:
        """When work that starts at each tick begins: at a break, after it."""
        return self._clock.moment(np.asarray(ticks, np.int64) + self._origin)

    def finish_walls(self, ticks: Ticks | int) -> Walls:
        """When work that finishes at each tick ends: at a break, before it."""
        found: Ints = self.start_walls(np.asarray(ticks, np.int64) - 1) + 1
        return found

    def periods_between(self, first: int, end: int) -> tuple[Ints, Ints]:
        """When each working period begins, and its length, from one midnight to a later one."""
        days = np.arange(first, end, DAY)
        odd = {wall_of(day): hours for day, hours in self.exceptions.items()}
        usual = days[~np.isin(days, list(odd))]
        found = [(np.array([k]), hours) for k, hours in odd.items() if first <= k < end]
        found += [(usual[(usual - _A_MONDAY) // DAY % 7 == k], x) for k, x in enumerate(self.week)]
        parts = [
            np.array([at + a * MINUTE, np.full(len(at), (b - a) * MINUTE)])
            for at, hours in found
            for a, b in hours
        ]
        table = np.concatenate(parts, axis=1)
        begins, lengths = table[:, np.argsort(table[0])]
        return begins, lengths

    @cached_property
    def _clock(self) -> _Clock:
        return _Clock(self)

    @cached_property
    def _origin(self) -> int:
        return int(self._clock.worked(np.array(wall_of(self.start))))


class _Periods:
    """Working periods laid along one line of wall time."""

    def __init__(self, days: Iterable[tuple[int, Hours]]) -> None:
        spans = [(day + a * MINUTE, (b - a) * MINUTE) for day, hours in days for a, b in hours]
        # An empty period far in the past gives every search something to find.
        self._begin, self._length = np.array([(-(2**61), 0), *spans], np.int64).T.copy()
        self._before = np.cumsum(self._length) - self._length
        self.total = int(self._length.sum())

    def worked(self, walls: Ints) -> Ints:
        k = self._begin.searchsorted(walls, "right") - 1
        worked: Ints = self._before[k] + np.minimum(walls - self._begin[k], self._length[k])
        return worked

    def moment(self, work: Ints) -> Ints:
        k = self._before.searchsorted(work, "right") - 1
        walls: Ints = self._begin[k] + work - self._before[k]
        return walls


class _Clock:
    """Working time since a fixed Monday: the weekly pattern, corrected by the exceptions."""

    def __init__(self, calendar: Calendar) -> None:
        days = {wall_of(day): day for day in calendar.exceptions}
        self._week = _Periods((k * DAY, hours) for k, hours in enumerate(calendar.week))
        self._lost = _Periods((wall, calendar.week[day.weekday()]) for wall, day in days.items())
        self._gained = _Periods((wall, calendar.exceptions[day]) for wall, day in days.items())
        midnights = np.array(list(days), np.int64)
        self._day_ends = self.worked(midnights + DAY)
        self._day_begins = np.append(self.worked(midnights), 2**62)
        self._gained_before = np.append(self._gained.worked(midnights), 0)
        self._surplus = np.append(0, self._day_ends - self._weekly(midnights + DAY))

    def worked(self, walls: Ints) -> Ints:
        return self._weekly(walls) - self._lost.worked(walls) + self._gained.worked(walls)

    def moment(self, work: Ints) -> Ints:
        passed = self._day_ends.searchsorted(work, "right")
        weeks, rest = np.divmod(work - self._surplus[passed], self._week.total)
        weeks = np.clip(weeks, -(2**30), 2**30)  # Far outside the limit of years, but no overflow.
        ordinary = _A_MONDAY + weeks * _WEEK + self._week.moment(rest)
        into_day = work - self._day_begins[passed]
        exceptional = self._gained.moment(self._gained_before[passed] + np.maximum(into_day, 0))
        return np.where(into_day >= 0, exceptional, ordinary)

    def _weekly(self, walls: Ints) -> Ints:
        weeks, rest = np.divmod(walls - _A_MONDAY, _WEEK)
        worked: Ints = weeks * self._week.total + self._week.worked(rest)
        return worked
