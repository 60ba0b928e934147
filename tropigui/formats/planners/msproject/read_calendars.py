"""The calendars of MS Project XML."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from tropigui.formats.planners import workdays
from tropigui.formats.planners.model import Source
from tropigui.formats.planners.record import Record, parse_clock, with_bases
from tropigui.formats.planners.workdays import (
    Pattern,
    Recurrence,
    Workdays,
    tidy_hours,
    weekday_of_code,
)
from tropigui.plan.time.calendar import STANDARD_HOURS, STANDARD_WEEK, Hours
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

SHAPE = {
    "Calendars": {"Calendar"},
    "Calendar": {"WeekDays", "Exceptions", "WorkWeeks"},
    "WeekDays": {"WeekDay"},
    "WeekDay": {"TimePeriod", "WorkingTimes"},
    "WorkingTimes": {"WorkingTime"},
    "Exceptions": {"Exception"},
    "Exception": {"TimePeriod", "WorkingTimes"},
    "WorkWeeks": {"WorkWeek"},
    "WorkWeek": {"TimePeriod", "WeekDays", "WeekDay"},
}

_YEARLY_BY_DAY, _YEARLY_BY_PLACE, _MONTHLY_BY_DAY, _MONTHLY_BY_PLACE, _WEEKLY = range(2, 7)
_RANKS = {
    _WEEKLY: 0,
    _MONTHLY_BY_DAY: 1,
    _MONTHLY_BY_PLACE: 1,
    _YEARLY_BY_DAY: 2,
    _YEARLY_BY_PLACE: 2,
}
_DAY_TYPES = {str(code): code for code in range(8)}
_MONTHS = {str(month): month for month in range(12)}
_PLACES = {"0": 0, "1": 1, "2": 2, "3": 3, "4": -1}
_MONTH_ITEMS = {"0": range(7), "1": range(5), "2": range(5, 7)} | {
    str(code + 2): range(weekday_of_code(code), weekday_of_code(code) + 1) for code in range(1, 8)
}


def read_calendars(project: Record, source: Source) -> None:
    calendars = {each.word("UID"): each for each in project.all("Calendars", "Calendar")}
    own = project.word("CalendarUID")
    if own not in calendars:
        own = next(
            (uid for uid, each in calendars.items() if each.flag("IsBaseCalendar", True)), ""
        )
        taken = tr("its first base calendar") if own in calendars else tr("the standard week")
        source.notes.say(
            tr("The file holds no calendar for the project, so {taken} was taken.", taken=taken)
        )
    source.calendar = own
    source.calendars = {uid: partial(_workdays, calendars, uid) for uid in calendars if uid}
    # Each resource has a calendar of its own, and few of these differ from their base.
    for resource in source.resources.values():
        calendar = calendars.get(resource.calendar)
        if calendar and (base := calendar.word("BaseCalendarUID")) in calendars:
            if any(part.children for part in calendar.children):
                resource.base_calendar = base
            else:
                resource.calendar = base


def _workdays(calendars: dict[str, Record], uid: str) -> Workdays:
    lineage, week = with_bases(calendars, uid, "BaseCalendarUID"), list(STANDARD_WEEK)
    found = Workdays(name=calendars[uid].word("Name"))
    for calendar in lineage:
        for weekday, hours in _weekdays(calendar):
            week[weekday] = hours
        for rule in _work_weeks(calendar):
            found.add(rule)
    found.week = tuple(week)
    for calendar in lineage:
        for _, rule in sorted(_exceptions(calendar), key=lambda ranked: ranked[0]):
            found.add(rule)
    return found


def _weekdays(holder: Record) -> Iterator[tuple[int, Hours]]:
    for day in (*holder.all("WeekDays", "WeekDay"), *holder.all("WeekDay")):
        code = day.choice("DayType", _DAY_TYPES, 0)
        if code and (day.word("DayWorking") or day.children):
            yield weekday_of_code(code), _hours(day)


def _work_weeks(calendar: Record) -> Iterator[Recurrence]:
    for week in calendar.all("WorkWeeks", "WorkWeek"):
        if days := _range(week):
            for weekday, hours in _weekdays(week):
                yield Recurrence(*days, hours, workdays.on_weekdays([weekday]))


def _exceptions(calendar: Record) -> Iterator[tuple[int, Recurrence]]:
    """Each exception with its rank. On a day that several name, the highest wins."""
    days = calendar.all("WeekDays", "WeekDay")
    older = [day for day in days if not day.choice("DayType", _DAY_TYPES, 0)]
    for exception in list(calendar.all("Exceptions", "Exception")) or older:
        if span := _range(exception):
            pattern = _pattern(exception, *span)
            rank = _RANKS.get(exception.whole("Type", 1), 3) if pattern else 4
            yield rank, Recurrence(*span, _hours(exception), pattern)


def _range(holder: Record) -> tuple[int, int] | None:
    for period in holder.all("TimePeriod"):
        first, last = period.wall("FromDate", "ToDate"), period.wall("ToDate", "FromDate")
        if first != ABSENT:
            return first // DAY, max(first, last) // DAY
    return None


def _hours(day: Record) -> Hours:
    hours = tidy_hours(
        (period.read("FromTime", parse_clock, 0), period.read("ToTime", parse_clock, 0))
        for period in day.all("WorkingTimes", "WorkingTime")
        if period.word("FromTime") and period.word("ToTime")
    )
    return (hours or STANDARD_HOURS) if day.flag("DayWorking", bool(hours)) else ()


def _pattern(exception: Record, first: int, last: int) -> Pattern | None:
    kind, period = exception.whole("Type", 1), max(exception.whole("Period", 1), 1)
    if first == last:
        return None
    if kind == _WEEKLY:
        bits = exception.whole("DaysOfWeek")
        weekdays = [weekday_of_code(bit + 1) for bit in range(7) if bits >> bit & 1]
        return workdays.on_weekdays(weekdays, first, period)
    if kind in (_YEARLY_BY_DAY, _MONTHLY_BY_DAY):
        if not 1 <= (number := exception.whole("MonthDay")) <= 31:
            raise PlanError(
                tr("{place}: MonthDay: a day from 1 to 31 is needed", place=exception.place)
            )
        within = workdays.on_day_of_month(number, or_last=True)
    elif kind in (_YEARLY_BY_PLACE, _MONTHLY_BY_PLACE):
        item = exception.choice("MonthItem", _MONTH_ITEMS, range(7))
        within = workdays.at_place_in_month(item, exception.choice("MonthPosition", _PLACES, 0))
    else:
        return workdays.every_nth_day(first, period) if period > 1 else None
    if kind in (_YEARLY_BY_DAY, _YEARLY_BY_PLACE):
        return workdays.yearly(within, exception.choice("Month", _MONTHS, 0))
    return workdays.monthly(within, first, period)
