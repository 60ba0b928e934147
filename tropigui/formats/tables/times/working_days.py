"""The calendar under which a table's dates and durations hold."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from tropigui.formats.importing.notes import listed
from tropigui.plan.time import points
from tropigui.plan.time.calendar import STANDARD_HOURS, WHOLE_DAY, Calendar, Hours, period_text
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import MINUTE, Units
from tropigui.support.errors import quoted
from tropigui.support.translation import N_, tr

WEEKS = {
    (0, 1, 2, 3, 4): N_("Monday to Friday"),
    (0, 1, 2, 3, 4, 5, 6): N_("all seven days"),
    (0, 1, 2, 3, 4, 5): N_("Monday to Saturday"),
    (0, 1, 2, 3, 6): N_("Sunday to Thursday"),
    (0, 1, 2, 3, 5, 6): N_("Saturday to Thursday"),
    (0, 1, 2, 3): N_("Monday to Thursday"),
    (1, 2, 3, 4, 5): N_("Tuesday to Saturday"),
    (1, 2, 3, 4): N_("Tuesday to Friday"),
}
"""The working weeks that are tried, the likeliest first."""

_OTHER_HOURS: tuple[Hours, ...] = (((540, 780), (840, 1080)), ((540, 720), (780, 1080)))
_FIXED_HOLIDAYS = ((12, 25), (1, 1), (12, 26), (5, 1), (7, 4))
_JUDGED_ROWS = 2000
_MOST_HOLIDAYS, _MOST_DAYS = 100, 40_000
# What a reading costs, for each row. A duration that does not fit costs 1.
_DAY_OFF_COST, _UNUSUAL_COST, _RARE_COST = 0.45, 0.06, 0.12


def spans(calendar: Calendar | None, start: Points, finish: Points) -> Ints:
    """The working time from each start to its finish, both days counted, or `ABSENT`."""
    known = (start != ABSENT) & (finish != ABSENT)
    if calendar:
        after = points.walls(finish) + DAY * points.is_whole_day(finish)
        finish = np.where(points.is_dated(finish), calendar.ticks_at(after), finish)
        start = np.where(points.is_dated(start), calendar.ticks_at(points.walls(start)), start)
    return np.where(known, points.counted_ticks(finish) - points.counted_ticks(start), ABSENT)


def is_reversed(calendar: Calendar | None, start: Points, finish: Points) -> Flags:
    """Whether each finish lies before its start, be it only by time off."""
    last = points.walls(finish) + (DAY - 1) * points.is_whole_day(finish)
    both_dated = points.is_dated(start) & points.is_dated(finish)
    span = spans(calendar, start, finish)
    found: Flags = np.asarray(
        np.where(both_dated, last < points.walls(start), (span < 0) & (span != ABSENT)), bool
    )
    return found


def working_week(calendar: Calendar) -> tuple[int, ...]:
    return tuple(day for day, hours in enumerate(calendar.week) if hours)


def day_length(calendar: Calendar) -> int:
    return sum(end - begin for begin, end in max(calendar.week, key=len)) * MINUTE


@dataclass(frozen=True)
class DatedRows:
    """Rows that have a dated start. Their other values may be `ABSENT`."""

    start: Points
    finish: Points
    duration: Ints
    due: Points
    in_weeks: Flags
    """Whether each duration is written in weeks or months."""

    def take(self, rows: Flags | slice) -> DatedRows:
        return DatedRows(*(column[rows] for column in vars(self).values()))

    def with_weeks_times(self, factor: float) -> DatedRows:
        longer = np.rint(self.duration * factor).astype(np.int64)
        return replace(self, duration=np.where(self.in_weeks, longer, self.duration))

    def ending_the_day_before(self) -> DatedRows:
        """Return the rows as if each finish named the day after the work."""
        is_later = points.is_whole_day(self.finish) & (
            points.walls(self.finish) > points.walls(self.start)
        )
        return replace(self, finish=self.finish - DAY * is_later)

    @property
    def is_stated(self) -> Flags:
        flags: Flags = (self.duration > 0) & (self.finish != ABSENT)
        return flags

    def spare(self, calendar: Calendar) -> Ints:
        """By how much the dates exceed each duration, or 0 where either is missing."""
        found = spans(calendar, self.start, self.finish) - self.duration
        return np.where(self.is_stated, found, 0)

    def misfits(self, calendar: Calendar) -> Flags:
        day, spare = day_length(calendar), self.spare(calendar)
        bare = points.is_whole_day(self.start) | points.is_whole_day(self.finish)
        # Bare dates do not tell when in the day a fraction of one begins, or what follows it.
        is_part = (self.duration > 0) & (self.duration % day > 0)
        allowed = bare * np.where(is_part, 2 * day - 1, day * is_part.any())
        misfits: Flags = (spare < 0) | (spare > allowed)
        return misfits

    def doubts(self, calendar: Calendar) -> float:
        """Score how badly the rows fit a calendar. Starting late in the day counts half."""
        day, misfits = day_length(calendar), self.misfits(calendar)
        is_late = ~misfits & (self.spare(calendar) >= day)
        # Work starts within a day only after a fraction that began with one.
        has_cause = (self.is_stated & (self.duration % day > 0) & ~is_late & ~misfits).any()
        return float(misfits.sum() + (not has_cause) * is_late.sum() / 2)

    def off(self, calendar: Calendar) -> tuple[Flags, Flags]:
        """Whether each start, and each finish, lies in time off."""
        is_instant = (self.duration == 0) | (self.start == self.finish)
        begins, ends = (_is_worked(calendar, self.start, side) for side in (1, -1))
        finish_off = (self.finish != ABSENT) & ~is_instant & ~_is_worked(calendar, self.finish, -1)
        return ~(begins | (is_instant & ends)), finish_off


@dataclass(frozen=True)
class Fit:
    calendar: Calendar
    ends_the_day_before: bool
    """Whether the table's finishes name the day after the work."""
    week_factor: float
    """By how much the table's weeks of work are longer than the units say."""


def best_fit(
    rows: DatedRows, first_day: date, units: Units, week: tuple[int, ...] | None = None
) -> Fit:
    """The week and hours that fit most rows, with exceptions for the rest."""
    sample = rows.take(slice(None, None, len(rows.start) // _JUDGED_ROWS + 1))
    count, fits = len(sample.start), []
    for hours_rank, hours in enumerate(dict.fromkeys(_likely_hours(sample, units))):
        for rank, days in enumerate([week] if week else WEEKS):
            calendar = Calendar(first_day, tuple(hours if k in days else () for k in range(7)))
            oddness = _UNUSUAL_COST * (bool(hours_rank) + bool(rank)) + _RARE_COST * (rank > 2)
            # Among many dates, none on a Sunday is a sign that Sundays are off.
            price = count * oddness - 0.01 * (rank == 2 and count > 5)
            factors = [len(days) / units.days_per_week] * bool(rows.in_weeks.any())
            for factor in dict.fromkeys([*factors, 1.0]):
                for cost, is_earlier in _endings(sample.with_weeks_times(factor), calendar):
                    fits.append((price + cost, Fit(calendar, is_earlier, factor)))
    fit = min(fits, key=lambda found: found[0])[1]
    rows = rows.with_weeks_times(fit.week_factor)
    rows = rows.ending_the_day_before() if fit.ends_the_day_before else rows
    calendar = fit.calendar if week else with_days_worked(rows, fit.calendar)
    return replace(fit, calendar=_with_holidays(rows, calendar))


def _endings(rows: DatedRows, calendar: Calendar) -> Iterator[tuple[float, bool]]:
    """The cost if finishes are last days and, where that fits better, if they are days after."""
    yield _cost(rows, calendar), False
    earlier = rows.ending_the_day_before()
    if rows.is_stated.sum() > 1 and earlier.doubts(calendar) < rows.doubts(calendar):
        is_same_day = (rows.start == rows.finish) & (rows.duration >= day_length(calendar))
        oddness = _UNUSUAL_COST * len(rows.start) + 0.2 + is_same_day.sum()
        yield oddness + _cost(earlier, calendar, minds_finish=False), True


def _cost(rows: DatedRows, calendar: Calendar, minds_finish: bool = True) -> float:
    start_off, finish_off = rows.off(calendar)
    # Five days of work are often dated to the Sunday.
    is_weeks = (
        (points.walls(rows.finish) + DAY - points.walls(rows.start)) % (7 * DAY) == 0
    ) & ~rows.in_weeks
    finish_off &= ~(rows.is_stated & is_weeks & ~rows.misfits(calendar))
    days_off = start_off.sum() + minds_finish * finish_off.sum()
    cost = rows.doubts(calendar) + _DAY_OFF_COST * days_off
    # Without a finish, the deadline and the next row's start tell how long a duration runs.
    is_open = (rows.finish == ABSENT) & (rows.duration > 0)
    room = spans(calendar, rows.start, rows.due)
    cost += (is_open & (room != ABSENT) & (room < rows.duration)).sum()
    gaps: Ints = np.diff(calendar.ticks_at(points.walls(rows.start)))
    return float(cost - 0.4 * (is_open[:-1] & (gaps == rows.duration[:-1])).sum())


def _is_worked(calendar: Calendar, when: Points, side: int) -> Flags:
    """Whether there is work on each day, or right after (1) or before (-1) each moment."""
    wall = points.walls(when)
    other = wall + np.where(points.is_whole_day(when), DAY, side)
    found: Flags = calendar.ticks_at(other) != calendar.ticks_at(wall)
    return found


def _likely_hours(rows: DatedRows, units: Units) -> Iterator[Hours]:
    if units.hours_per_day != Units.hours_per_day:
        yield _hours(units.hours_per_day)
    yield STANDARD_HOURS
    begins, ends = (
        points.walls(x[points.is_dated(x) & ~points.is_whole_day(x)]) % DAY
        for x in (rows.start, rows.finish)
    )
    if len(times := np.append(begins, ends)):
        yield from _OTHER_HOURS
        first = int(times.min()) // MINUTE
        last = -(-int(times.max()) // MINUTE) if len(ends) else min(first + 480, WHOLE_DAY)
        if 0 < first < last:
            yield ((first, last),)
        yield ((0, WHOLE_DAY),)


def _hours(hours_per_day: float) -> Hours:
    """The standard day, cut short or drawn out."""
    minutes = max(round(hours_per_day * 60), 1)
    (begin, noon), (afternoon, _) = STANDARD_HOURS
    if noon - begin < minutes <= WHOLE_DAY - afternoon + noon - begin:
        return (begin, noon), (afternoon, afternoon + minutes - (noon - begin))
    begin = min(begin, WHOLE_DAY - minutes)
    return ((begin, begin + minutes),)


def with_days_worked(rows: DatedRows, calendar: Calendar) -> Calendar:
    """Days off on which a task starts or finishes are worked, unless its duration denies it."""
    misfits = rows.misfits(calendar)
    if 3 * misfits.sum() <= rows.is_stated.sum():  # Else a duration fits only by chance.
        rows = rows.take(~rows.is_stated | misfits)
    start_off, finish_off = rows.off(calendar)
    walls = points.walls(np.append(rows.start[start_off], rows.finish[finish_off]))
    days = (points.datetime_of(day * DAY).date() for day in np.unique(walls // DAY).tolist())
    hours = max(calendar.week, key=len)
    return replace(calendar, exceptions={x: hours for x in days if not calendar.hours_on(x)})


def _with_holidays(rows: DatedRows, calendar: Calendar) -> Calendar:
    """Days off that account for the days by which several rows outlast their durations."""
    rows = rows.take(rows.is_stated & points.is_dated(rows.finish))
    misfits, length = rows.misfits(calendar), day_length(calendar)
    if not misfits.any() or misfits.mean() > 0.6:
        return calendar
    first, last = points.walls(rows.start) // DAY, points.walls(rows.finish) // DAY
    origin, count = int(first.min()), int(last.max() - first.min()) + 1
    if not 0 < count < _MOST_DAYS or (last < first).any():
        return calendar
    first, last = first - origin, last - origin
    spare, rest = np.divmod(np.where(misfits, rows.spare(calendar), 0), length)
    is_judged = (rest == 0) & (spare >= 0) & (spare <= 3 + rows.duration // length // 4)

    def covering(chosen: Flags) -> Ints:
        steps = np.bincount(first[chosen], minlength=count + 1)
        return np.cumsum(steps - np.bincount(last[chosen] + 1, minlength=count + 1))[:-1]

    days = [points.datetime_of((origin + k) * DAY).date() for k in range(count)]
    is_free = np.array([bool(calendar.hours_on(day)) for day in days])
    is_free[first], is_free[last] = False, False
    is_feast = np.array([(day.month, day.day) in _FIXED_HOLIDAYS for day in days])
    exceptions = dict(calendar.exceptions)
    for _ in range(_MOST_HOLIDAYS):
        votes = covering(is_judged & (spare > 0))
        votes = (votes + is_feast * (votes > 0)) * (
            is_free & ~covering(is_judged & (spare == 0)).astype(bool)
        )
        if votes[best := int(votes.argmax())] < 2:
            break
        exceptions[days[best]], is_free[best] = (), False
        spare = spare - ((first < best) & (best < last))
    return replace(calendar, exceptions=exceptions)


def described(calendar: Calendar, name: str) -> list[str]:
    """How a calendar that was chosen by the dates differs from the standard one."""
    week, hours = working_week(calendar), max(calendar.week, key=len)
    times = ", ".join(
        [tr(WEEKS[week]), *map(period_text, () if hours == STANDARD_HOURS else hours)]
    )
    worked, off = (
        listed(
            [str(x) for x, own in calendar.exceptions.items() if bool(own) == is_worked]
        ).replace('"', "")
        for is_worked in (True, False)
    )
    is_usual = not name and week == next(iter(WEEKS)) and hours == STANDARD_HOURS
    sentences = (
        (
            "" if is_usual else times,
            N_("The calendar works {days}, to suit the table's dates."),
            N_("The calendar {name} works {days}, to suit the table's dates."),
        ),
        (
            worked,
            N_("The calendar also works on {days}, to suit the table's dates."),
            N_("The calendar {name} also works on {days}, to suit the table's dates."),
        ),
        (
            off,
            N_("The calendar has holidays on {days}, to suit the table's dates."),
            N_("The calendar {name} has holidays on {days}, to suit the table's dates."),
        ),
    )
    return [
        tr(named if name else own, name=quoted(name), days=x) for x, own, named in sentences if x
    ]
