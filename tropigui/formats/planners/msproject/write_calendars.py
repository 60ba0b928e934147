"""Writing a calendar as MS Project XML."""

from __future__ import annotations

from datetime import date

from tropigui.formats.planners.msproject.markup import clock, elements, line
from tropigui.formats.planners.workdays import weekday_of_code
from tropigui.plan.time.calendar import Calendar, Hours


def calendar_element(uid: int, name: str, calendar: Calendar) -> str:
    """Write one calendar. Each exception stands twice, since MS Project 2003 needs that."""
    days = []
    for code in range(1, 8):
        hours = calendar.week[weekday_of_code(code)]
        works = int(bool(hours))
        days.append(line("WeekDay", DayType=code, DayWorking=works, WorkingTimes=_times(hours)))
    exceptions = []
    for day, hours in calendar.exceptions.items():
        span, works, times = _whole_day(day), int(bool(hours)), _times(hours)
        days.append(
            line("WeekDay", DayType=0, DayWorking=works, TimePeriod=span, WorkingTimes=times)
        )
        exceptions.append(
            line(
                "Exception",
                EnteredByOccurrences=0,
                TimePeriod=span,
                Occurrences=1,
                Name="Working day" if works else "Day off",
                Type=1,
                DayWorking=works,
                WorkingTimes=times,
            )
        )
    return line(
        "Calendar",
        UID=uid,
        Name=name,
        IsBaseCalendar=1,
        BaseCalendarUID=-1,
        WeekDays="".join(days),
        Exceptions="".join(exceptions),
    )


def _times(hours: Hours) -> str:
    return "".join(line("WorkingTime", FromTime=clock(a), ToTime=clock(b)) for a, b in hours)


def _whole_day(day: date) -> str:
    return elements(FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00")
