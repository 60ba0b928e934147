"""Days and working hours as people type them. A night shift is typed whole and stored split."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date, datetime

from tropigui.plan.time.calendar import WHOLE_DAY, Hours, Period, checked_hours, period_text
from tropigui.plan.time.date_text import weekday_names
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr
from tropigui.ui.document.fields import date_from_text

Shifts = tuple[Period, ...]
"""The periods that begin on one day. That of a night shift ends past `WHOLE_DAY`."""

_TIME = r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?"
_SHIFT = re.compile(rf"{_TIME}-{_TIME}")
_DASH = re.compile(r"\s*[-–—−]\s*")


def parse_day(text: str) -> date:
    day = date_from_text(text)
    if not text.strip():
        raise PlanError(tr("type a day such as 2026-03-02"))
    if day is None or isinstance(day, datetime):
        problem = tr("{text} is not a day such as 2026-03-02")
        raise PlanError(problem.format(text=quoted(text)))
    return day


def parse_shifts(text: str) -> Shifts:
    """Read a day's hours, such as `08:00-12:00, 13-17` or `22:00-06:00`. `off` is a day off."""
    if text.strip().casefold() in ("off", "-", day_off().casefold()):
        return ()
    pieces = re.split(r"[,;\s]+", _DASH.sub("-", text))
    shifts = tuple(sorted(_parse_shift(piece) for piece in pieces if piece))
    checked_hours(same_day(shifts))
    return shifts


def shifts_text(shifts: Shifts) -> str:
    wrapped = ((begin, end - WHOLE_DAY * (end > WHOLE_DAY)) for begin, end in shifts)
    return ", ".join(map(period_text, wrapped))


def day_off() -> str:
    return tr("Day off")


def minutes_of(shifts: Shifts) -> int:
    return sum(end - begin for begin, end in shifts)


def same_day(shifts: Shifts) -> Hours:
    return tuple((begin, min(end, WHOLE_DAY)) for begin, end in shifts)


def next_morning(shifts: Shifts) -> Hours:
    return tuple((0, end - WHOLE_DAY) for _, end in shifts if end > WHOLE_DAY)


def split_week(week: Sequence[Shifts]) -> tuple[Hours, ...]:
    """The hours of each weekday, with night shifts split at midnight."""
    days = []
    for k, name in enumerate(weekday_names()):
        morning = next_morning(week[k - 1])
        place = tr("{name}, after the night shift", name=name)
        with at_place(place if morning else name):
            days.append(checked_hours(morning + same_day(week[k])))
    if not any(days):
        raise PlanError(tr("the week has no working time"))
    return tuple(days)


def joined_week(week: Sequence[Hours]) -> list[Shifts]:
    """Return each weekday's hours with the night shifts joined across midnight."""
    days = [list(hours) for hours in week]
    for k, hours in enumerate(week):
        following = week[(k + 1) % len(week)]
        if hours and following and (hours[-1][1], following[0][0]) == (WHOLE_DAY, 0):
            begin, end = hours[-1][0], following[0][1]
            if end <= begin:
                days[k][-1] = (begin, WHOLE_DAY + end)
                days[(k + 1) % len(week)].remove(following[0])
    return [tuple(day) for day in days]


def _parse_shift(text: str) -> Period:
    match = _SHIFT.fullmatch(text)
    parts = [int(part or 0) for part in match.groups()] if match else [24, 0, 0, 0]
    begin, end = parts[0] * 60 + parts[1], parts[2] * 60 + parts[3]
    if not match or begin >= WHOLE_DAY or end > WHOLE_DAY:
        problem = tr("{text} is not a period such as 08:00-12:00")
        raise PlanError(problem.format(text=quoted(text)))
    if 0 < end <= begin <= 12 * 60 and len(match[3]) == 1:  # `9-5` is hardly meant as 20 hours.
        problem = tr("{text} is unclear: use the 24-hour clock, as in 09:00-17:00 or 22:00-06:00")
        raise PlanError(problem.format(text=quoted(text)))
    return begin, end if end > begin else end + WHOLE_DAY
