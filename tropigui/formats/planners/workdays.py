"""A calendar as other planners state it, with ranges and repeats, written out day by day."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.plan.time.calendar import STANDARD_WEEK, WHOLE_DAY, Calendar, Hours, Period, united
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY, FIRST_WALL, LAST_WALL, datetime_of
from tropigui.plan.time.units import Units
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import tr

FIRST_DAY, LAST_DAY = FIRST_WALL // DAY, LAST_WALL // DAY
"""Days are counted from 1970-01-01."""

Pattern = Callable[[Ints], Flags]
"""Picks days out of a range."""

_YEAR = 366
_AHEAD = 5 * _YEAR
_MOST_RULES = 100_000
_MOST_DAYS_TRIED = 20_000_000
_MOST_PERIODS = 300_000


@dataclass(frozen=True, slots=True)
class Recurrence:
    """The hours of the days from `first` to `last`, or of those that `pattern` picks."""

    first: int
    last: int
    hours: Hours
    pattern: Pattern | None = None

    @property
    def is_long(self) -> bool:
        return self.last - self.first > _YEAR


@dataclass
class Workdays:
    week: tuple[Hours, ...] = STANDARD_WEEK
    rules: list[Recurrence] = field(default_factory=list)
    """A later rule overrides an earlier one."""
    name: str = ""
    units: Units | None = None
    """Where each calendar says how long a day is."""

    def add(self, rule: Recurrence) -> None:
        self.rules.append(rule)
        _check(len(self.rules), _MOST_RULES, "exceptions")

    def calendar(self, start: int, finish: int, notes: Notes, progress: Progress) -> Calendar:
        """The calendar of a project that runs between these days."""
        week = self.week
        if not any(week):
            notes.say(tr("A calendar's week has no working time, so the standard week was taken."))
            week = STANDARD_WEEK
        horizon = min(min(finish, start + MAX_TICKS // DAY) + _AHEAD, LAST_DAY)
        if any(rule.is_long and rule.last > horizon for rule in self.rules):
            notes.say(
                tr("A calendar's repeating days are written out up to {date}.", date=_date(horizon))
            )
        days = self._written_out(start, horizon, progress)
        return Calendar(_date(start), week, {_date(day): hours for day, hours in days.items()})

    def _written_out(self, start: int, horizon: int, progress: Progress) -> dict[int, Hours]:
        found: dict[int, Hours] = {}
        tried = 0
        for k, rule in enumerate(self.rules):
            progress(k / len(self.rules))
            first, last = rule.first, rule.last
            if rule.is_long:
                first, last = max(first, start), min(last, horizon)
            days = np.arange(max(first, FIRST_DAY), min(last, LAST_DAY) + 1)
            tried += len(days)
            _check(tried, _MOST_DAYS_TRIED, tr("days in the ranges of its exceptions"))
            days = days[rule.pattern(days)] if rule.pattern else days
            found.update(dict.fromkeys(days.tolist(), rule.hours))
            _check(len(found), _MOST_RULES, "exceptions")
        _check(sum(map(len, found.values())), _MOST_PERIODS, tr("working periods"))
        return found


def tidy_hours(periods: Iterable[Period]) -> Hours:
    """One day's periods in order, joined where they overlap, and split at midnight."""
    parts: set[Period] = set()
    for begin, end in periods:
        end = end or WHOLE_DAY
        parts.update([(begin, end)] if begin <= end else [(0, end), (begin, WHOLE_DAY)])
    return united((begin, end) for begin, end in parts if begin < end)


def weekday_of_code(code: int) -> int:
    """The index in a week from Monday of a day that is counted from 1, Sunday."""
    return (code + 5) % 7


def every_nth_day(first: int, period: int) -> Pattern:
    return lambda days: (days - first) % period == 0


def on_weekdays(weekdays: Collection[int], first: int = 0, period: int = 1) -> Pattern:
    """Make the pattern of these weekdays in every `period`th week, which begins on Sunday."""
    return lambda days: (
        np.isin(_weekdays(days), list(weekdays))
        & (((days + 4) // 7 - (first + 4) // 7) % period == 0)
    )


def on_day_of_month(number: int, or_last: bool = False) -> Pattern:
    def pattern(days: Ints) -> Flags:
        first, end = _month_around(days)
        wanted = first + number - 1
        found: Flags = days == (np.minimum(wanted, end - 1) if or_last else wanted)
        return found

    return pattern


def at_place_in_month(weekdays: Collection[int], place: int) -> Pattern:
    """Make the pattern of a month's first (`place` 0), second… or last (-1) such weekday."""
    mask = [k in weekdays for k in range(7)]

    def pattern(days: Ints) -> Flags:
        first, end = _month_around(days)
        others = (days + 1, end) if place < 0 else (first, days)
        count = np.busday_count(others[0].astype("M8[D]"), others[1].astype("M8[D]"), mask)
        found: Flags = np.isin(_weekdays(days), list(weekdays)) & (count == max(place, 0))
        return found

    return pattern


def yearly(within_month: Pattern, month: int) -> Pattern:
    """Make the pattern of some days of one month in every year. `month` is 0 for January."""
    return lambda days: within_month(days) & (_months(days) % 12 == month)


def monthly(within_month: Pattern, first: int, period: int) -> Pattern:
    """Make the pattern of some days in every `period`th month, from the day `first` on."""

    def pattern(days: Ints) -> Flags:
        opening = np.arange(first, first + 62)
        anchor = _months(opening)[within_month(opening).argmax()]
        found: Flags = within_month(days) & ((_months(days) - anchor) % period == 0)
        return found

    return pattern


def _weekdays(days: Ints) -> Ints:
    return (days + 3) % 7


def _months(days: Ints) -> Ints:
    return days.astype("M8[D]").astype("M8[M]").astype(np.int64)


def _month_around(days: Ints) -> tuple[Ints, Ints]:
    """The first day of each day's month, and that of the next month."""
    months = _months(days)
    first, end = np.array([months, months + 1]).astype("M8[M]").astype("M8[D]").astype(np.int64)
    return first, end


def _date(day: int) -> date:
    return datetime_of(day * DAY).date()


def _check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise PlanError(
            tr("the calendar has more than the limit of {limit:,} {what}", limit=limit, what=what)
        )
