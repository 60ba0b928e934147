"""Days and working hours as people type them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from tropigui.plan.time.calendar import (
    WHOLE_DAY,
    Calendar,
    Hours,
    Period,
    checked_hours,
    period_of,
    period_text,
)
from tropigui.plan.time.date_text import weekday_names
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr
from tropigui.ui.document.typed_dates import day_near

_TIME = r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?"
_SHIFT = re.compile(rf"{_TIME}-{_TIME}")
_DASH = re.compile(r"\s*[-–—−]\s*")


def parse_day(text: str, near: date) -> date:
    day = day_near(text, near)
    if not text.strip():
        raise PlanError(tr("type a day such as 2026-03-02"))
    if day is None or isinstance(day, datetime):
        problem = tr("{text} is not a day such as 2026-03-02")
        raise PlanError(problem.format(text=quoted(text)))
    return day


def parse_start(text: str, near: date) -> date:
    """Read the project's start: a day, or a day with a time."""
    when = day_near(text, near)
    return when if isinstance(when, datetime) else parse_day(text, near)


def parse_shifts(text: str) -> Hours:
    """Read a day's hours, such as `08:00-12:00, 13-17` or `22:00-06:00`. `off` is a day off."""
    if text.strip().casefold() in ("off", "-", day_off().casefold()):
        return ()
    pieces = re.split(r"[,;\s]+", _DASH.sub("-", text))
    return checked_hours(_parse_shift(piece) for piece in pieces if piece)


def shifts_text(shifts: Hours) -> str:
    return ", ".join(map(period_text, shifts))


def day_off() -> str:
    return tr("Day off")


def minutes_of(shifts: Hours) -> int:
    return sum(end - begin for begin, end in shifts)


def checked_week(week: Sequence[Hours]) -> tuple[Hours, ...]:
    """Return the week, or say on which day a night shift runs into other work."""
    for k, name in enumerate(weekday_names()):
        morning = [(0, end - WHOLE_DAY) for _, end in week[k - 1] if end > WHOLE_DAY]
        with at_place(tr("{name}, after the night shift", name=name)):
            checked_hours([*morning, *week[k]])
    if not any(week):
        raise PlanError(tr("the week has no working time"))
    return tuple(week)


def with_nights_joined(calendar: Calendar) -> Calendar:
    """The same working time, with each night that is split at midnight as one shift."""
    week, one = calendar.week, timedelta(1)
    joined = tuple(map(_joined, week[-1:] + week, week, week[1:] + week[:1]))
    if calendar.has_nights or joined == week:
        return calendar
    inner = {x for x in calendar.exceptions if date.min + one < x < date.max - one}
    exceptions = dict(calendar.exceptions)
    for day in {x + k * one for x in inner for k in (-1, 0, 1)}:
        shifts = _joined(*(calendar.hours_on(day + k * one) for k in (-1, 0, 1)))
        if day in inner or shifts != joined[day.weekday()]:
            exceptions[day] = shifts
    return replace(calendar, week=joined, exceptions=exceptions)


def _joined(before: Hours, hours: Hours, after: Hours) -> Hours:
    def are_one_night(evening: Hours, morning: Hours) -> bool:
        meet = bool(evening and morning) and (evening[-1][1], morning[0][0]) == (WHOLE_DAY, 0)
        return meet and morning[0][1] <= evening[-1][0]

    if are_one_night(hours, after):
        hours = (*hours[:-1], (hours[-1][0], WHOLE_DAY + after[0][1]))
    return hours[are_one_night(before, hours) :]


def _parse_shift(text: str) -> Period:
    match = _SHIFT.fullmatch(text)
    parts = [int(part or 0) for part in match.groups()] if match else [24, 0, 0, 0]
    begin, end = parts[0] * 60 + parts[1], parts[2] * 60 + parts[3]
    if not match:
        problem = tr("{text} is not a period such as 08:00-12:00")
        raise PlanError(problem.format(text=quoted(text)))
    if 0 < end <= begin <= 12 * 60 and len(match[3]) == 1:  # `9-5` is hardly meant as 20 hours.
        problem = tr("{text} is unclear: use the 24-hour clock, as in 09:00-17:00 or 22:00-06:00")
        raise PlanError(problem.format(text=quoted(text)))
    return period_of(begin, end, text)
