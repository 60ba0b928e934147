"""Writing a calendar as MS Project XML."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from tropigui.formats.planners.msproject.markup import clock, elements, line
from tropigui.formats.planners.workdays import weekday_of_code
from tropigui.plan.model.fields import DayRanges
from tropigui.plan.time.calendar import Calendar, Hours

LONGEST_NAME = 51


def calendar_element(uid: str, name: str, calendar: Calendar) -> str:
    """Write one calendar. Each exception stands twice, since MS Project 2003 needs that."""
    days = []
    for code in range(1, 8):
        hours = calendar.week[weekday_of_code(code)]
        works = int(bool(hours))
        days.append(line("WeekDay", DayType=code, DayWorking=works, WorkingTimes=_times(hours)))
    older, exceptions = _exceptions((day, day, hours) for day, hours in calendar.exceptions.items())
    return line(
        "Calendar",
        UID=uid,
        Name=name,
        IsBaseCalendar=1,
        BaseCalendarUID=-1,
        WeekDays="".join(days) + older,
        Exceptions=exceptions,
    )


def personal_calendar(uid: str, name: str, base: str, away: DayRanges) -> str:
    """Write a resource's calendar: its base calendar, less its days away."""
    ranges: list[tuple[date, date, Hours]] = []
    for first, last in sorted(away):  # MS Project refuses exceptions that overlap.
        if ranges and first <= ranges[-1][1]:
            first, before, _ = ranges.pop()
            last = max(last, before)
        ranges.append((first, last, ()))
    older, exceptions = _exceptions(ranges)
    fields = {"IsBaseCalendar": 0, "BaseCalendarUID": base, "WeekDays": older}
    return line("Calendar", UID=uid, Name=name, **fields, Exceptions=exceptions)


def _exceptions(ranges: Iterable[tuple[date, date, Hours]]) -> tuple[str, str]:
    """Sorted ranges of days in the older form, as weekdays of type 0, and in today's."""
    days, exceptions = [], []
    for first, last, hours in ranges:
        span = elements(FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")
        works, times = int(bool(hours)), _times(hours)
        days.append(
            line("WeekDay", DayType=0, DayWorking=works, TimePeriod=span, WorkingTimes=times)
        )
        exceptions.append(
            line(
                "Exception",
                EnteredByOccurrences=0,
                TimePeriod=span,
                Occurrences=(last - first).days + 1,
                Name="Working day" if works else "Day off",
                Type=1,
                DayWorking=works,
                WorkingTimes=times,
            )
        )
    return "".join(days), "".join(exceptions)


def _times(hours: Hours) -> str:
    return "".join(line("WorkingTime", FromTime=clock(a), ToTime=clock(b)) for a, b in hours)
