"""A working calendar, and conversion between wall time and ticks of working time."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

from tropigui.plan.time.kinds import Ints, Ticks, Walls
from tropigui.plan.time.points import DAY, wall_of
from tropigui.plan.time.units import MINUTE
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr

Period = tuple[int, int]
"""Minutes from midnight: where work begins and where it ends, which for a night is past 24:00."""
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
    return period_of(int(match[1]) * 60 + int(match[2]), int(match[3]) * 60 + int(match[4]), text)


def period_of(begin: int, end: int, text: str) -> Period:
    """The period between two times of day. One that ends before it begins passes midnight."""
    if max(begin + 1, end) > WHOLE_DAY:
        raise PlanError(tr("{text} is not a period such as 08:00-12:00", text=quoted(text)))
    return begin, end + WHOLE_DAY * (end <= begin)


def period_text(period: Period) -> str:
    ends = (minute - WHOLE_DAY * (minute > WHOLE_DAY) for minute in period)
    return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in ends)


def checked_hours(periods: Iterable[Period]) -> Hours:
    """One day's periods in order, or an error that says which of them cannot be."""
    hours = tuple(sorted(periods))
    for begin, end in hours:
        if not (0 <= begin < WHOLE_DAY and begin < end <= begin + WHOLE_DAY):
            cause = tr("{period} must end after it begins, and last no more than a day")
            raise PlanError(cause.format(period=period_text((begin, end))))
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


def common_hours(first: Hours, second: Hours) -> Hours:
    both = ((max(a, c), min(b, d)) for a, b in first for c, d in second)
    return tuple((begin, end) for begin, end in both if begin < end)


def common_week(calendars: Sequence[Calendar]) -> tuple[Hours, ...]:
    """The hours of each weekday in which all the calendars work, which may be none at all."""
    days = zip(*(x.split_at_midnight.week for x in calendars), strict=True)
    return tuple(reduce(common_hours, hours) for hours in days)


def common_time(calendars: Sequence[Calendar]) -> Calendar:
    """The calendar that works when all of these do."""
    if len(calendars) == 1:
        return calendars[0]
    split = [x.split_at_midnight for x in calendars]
    days = {day for x in split for day in x.exceptions}
    exceptions = {day: reduce(common_hours, [x.hours_on(day) for x in split]) for day in days}
    return Calendar(calendars[0].start, common_week(split), exceptions)


def _overnight(hours: Hours) -> int:
    return max(hours[-1][1] - WHOLE_DAY, 0) if hours else 0


def _within_day(before: Hours, hours: Hours) -> Hours:
    """What is worked from midnight to midnight, given the shifts of that day and the one before."""
    night = _overnight(before)
    return ((0, night),) * (night > 0) + common_hours(hours, ((night, WHOLE_DAY),))


@dataclass(frozen=True)
class Calendar:
    """The project's first day, its week from Monday on, and the days that differ from it.

    A shift belongs to the day on which it begins. Tick 0 is the first working moment from the
    project's start on. Conversions take and give arrays, cost a binary search a value, and extend
    backwards from the start too.
    """

    start: date
    week: tuple[Hours, ...] = STANDARD_WEEK
    exceptions: Mapping[date, Hours] = field(default_factory=dict, hash=False)
    start_minute: int = 0
    """The time of day at which the project starts, in minutes from midnight."""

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
        for name, before, hours in zip(WEEKDAYS, week[-1:] + week, week, strict=False):
            if hours and hours[0][0] < _overnight(before):
                cause = tr("{day}: {period} begins before the night shift {night} ends")
                period, night = period_text(hours[0]), period_text(before[-1])
                raise PlanError(cause.format(day=name, period=period, night=night))
        object.__setattr__(self, "week", tuple(week))
        object.__setattr__(self, "exceptions", exceptions)

    @property
    def stated_start(self) -> date:
        """The project's start as people state it: a day, or a moment if it has a time of day."""
        minute = self.start_minute
        return datetime.combine(self.start, time(*divmod(minute, 60))) if minute else self.start

    def starting(self, when: date) -> Calendar:
        """Return this calendar with another start, which may be a moment."""
        if isinstance(when, datetime):
            return replace(self, start=when.date(), start_minute=when.hour * 60 + when.minute)
        return replace(self, start=when, start_minute=0)

    def hours_on(self, day: date) -> Hours:
        """The shifts that begin on a day."""
        return self.exceptions.get(day, self.week[day.weekday()])

    def overnight(self, day: date) -> int:
        """The minutes by which a day's last shift runs into the next day."""
        return _overnight(self.hours_on(day))

    @cached_property
    def has_nights(self) -> bool:
        return any(map(_overnight, (*self.week, *self.exceptions.values())))

    @property
    def split_at_midnight(self) -> Calendar:
        """The same working time with no period past midnight, as other programs need it."""
        return self._split if self.has_nights else self

    @cached_property
    def _split(self) -> Calendar:
        one, exceptions = timedelta(1), {}
        week = tuple(map(_within_day, self.week[-1:] + self.week, self.week))
        for day in {*self.exceptions, *(x + one for x in self.exceptions if x < date.max)}:
            before = self.hours_on(day - one) if day > date.min else ()
            if (hours := _within_day(before, self.hours_on(day))) != week[day.weekday()]:
                exceptions[day] = hours
        return replace(self, week=week, exceptions=exceptions)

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
        if self.has_nights:
            return self._split.periods_between(first, end)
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
        return _Clock(self.split_at_midnight)

    @cached_property
    def _origin(self) -> int:
        return int(self._clock.worked(np.array(wall_of(self.stated_start))))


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
