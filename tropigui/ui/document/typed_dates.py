"""Dates as they are typed into a plan: with parts left out, and perhaps in time off."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date, datetime, timedelta

import numpy as np
from PySide6.QtCore import QLocale

from tropigui.formats.tables.notation.date_words import weekdays_of
from tropigui.formats.tables.notation.dates import (
    WrittenDate,
    table_order,
    typed_date,
    written_date,
)
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.date_text import date_words, weekday_names
from tropigui.plan.time.length_text import is_unit
from tropigui.plan.time.points import DAY
from tropigui.plan.time.units import is_elapsed
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_WORD = r"[^\W\d_]+"
_DAY_OR_TIME = re.compile(
    rf"(?P<day>{_WORD})?[., ]*(?P<time>[0-9][0-9]?(?::[0-9:]{{2,5}}(?: ?[ap]m)?| ?[ap]m))?", re.I
)
_BEFORE_THE_START = timedelta(days=31)
"""A date without a year may lie this far before the project, and is otherwise after its start."""
_MOVING_ON = ("earliest_start", "earliest_finish", "held")
_MOVING_BACK = ("latest_start", "latest_finish", "deadline")


def whole_date(text: str) -> date | None:
    """Read an ISO date, or one in the user's own order; None if the text is not like a date."""
    return points.parse_date(text) or typed_date(text.strip(), _is_day_first())


def date_in(plan: PlanData, near: date | None, text: str) -> date | None:
    """Read a date that may lack parts, such as `11 Jan`, `Fri 14:00` or `14:00`.

    They come from `near`, or else from the status date, the project start or today.
    """
    if when := whole_date(text):
        return when
    calendar = plan.calendar
    first = points.datetime_of(int(calendar.start_walls(0))).date() if calendar else date.today()
    if not near and points.is_dated(plan.status_date):
        near = points.date_of(plan.status_date)
    near, text = _day_of(near or first), text.strip()
    if text and (match := _DAY_OR_TIME.fullmatch(text)):
        return _on_a_weekday(match["day"], match["time"], near)
    words = re.findall(_WORD, text)
    if (words and is_unit(words[-1])) or not (words or plan.calendar):
        return None  # It is a length, such as `5 mins` or `1/2`.
    written = written_date(text, partly=True)
    return _in_the_nearest_year(written, near, first) if written and written.day else None


def day_near(text: str, near: date) -> date | None:
    """Read a date whose year may be left out, such as `6 Jan`, for a calendar begun on `near`."""
    if when := whole_date(text):
        return when
    written, near = written_date(text.strip(), partly=True), _day_of(near)
    return _in_the_nearest_year(written, near, near) if written and written.day else None


def start_day(plan: PlanData, schedule: Schedule | None, row: int) -> date | None:
    """Return the day on which a task starts, near which a date typed for it is taken to lie."""
    if not (schedule and schedule.timeline.is_dated and 0 <= row < len(plan.tasks)):
        return None
    solved = schedule.plan.tasks.row_of(plan.tasks.key[row])
    return None if solved is None else points.datetime_of(int(schedule.bars.begin[solved])).date()


def time_off_words(plan: PlanData, row: int, field: str, point: int) -> str:
    """Say where a task's date or the deadline moves to if it is in time off, else nothing."""
    calendar = plan.calendar
    if not calendar or not points.is_dated(point) or field not in _MOVING_ON + _MOVING_BACK:
        return ""
    if 0 <= row < len(plan.tasks):
        if is_elapsed(length := plan.tasks.duration[row]) or not length:
            return ""
        calendar = plan.calendars.get(plan.tasks.calendar[row], calendar)
    wall, is_day = points.walls(point), points.is_whole_day(point)
    ticks = int(calendar.ticks_at(wall))
    resumes, stopped = int(calendar.start_walls(ticks)), int(calendar.finish_walls(ticks))
    if resumes < wall + DAY if is_day else wall in (resumes, stopped):
        return ""
    moved = points.datetime_of(resumes if field in _MOVING_ON else stopped - is_day)
    phrase = (
        tr("{typed} is time off, so on the plan's own calendar it counts as {moved}.")
        if field == "deadline" and plan.calendars
        else tr("{typed} is time off, so it counts as {moved}.")
    )
    return phrase.format(
        typed=date_words(points.date_of(point)),
        moved=date_words(moved.date() if is_day else moved),
    )


def time_off_remark(before: PlanData, after: PlanData) -> str:
    """Word the deadline, or the first of the windows, that an edit has put into time off."""
    if after.calendar is before.calendar and after.deadline != before.deadline:
        with suppress(PlanError):  # It moves before the first year that there is.
            return time_off_words(after, -1, "deadline", after.deadline)
    if after.calendar and after.calendar is before.calendar and after.tasks.key is before.tasks.key:
        for field in after.tasks.changed_since(before.tasks).intersection(WINDOW_FIELDS):
            new, old = getattr(after.tasks, field), getattr(before.tasks, field)
            for row in np.flatnonzero(new != old)[:1].tolist():
                with suppress(PlanError):  # It moves past the last year that there is.
                    return time_off_words(after, row, field, int(new[row]))
    return ""


def _on_a_weekday(word: str | None, time: str | None, near: date) -> date | None:
    """The first such day from `near` on."""
    if word:
        shown = [k for k, name in enumerate(weekday_names()) if name.casefold() == word.casefold()]
        if not (weekdays := shown or weekdays_of(word)):
            return None
        near += timedelta((weekdays[0] - near.weekday()) % 7)
    return typed_date(f"{near} {time or ''}".strip(), None) if word or time else None


def _in_the_nearest_year(written: WrittenDate, near: date, first: date) -> date:
    """A weekday does not choose the year: one that does not match is more likely a slip."""
    order = table_order([written], True if written.has_dots else _is_day_first())
    year, distance = near.year, timedelta.max
    for other in range(near.year - 1, near.year + 2):
        with suppress(ValueError):
            day = date(*written.completed(other, False).parts(bool(order)))
            if first - day <= _BEFORE_THE_START and abs(day - near) < distance:
                year, distance = other, abs(day - near)
    return written.completed(year, False).read(order)


def _day_of(when: date) -> date:
    return when.date() if isinstance(when, datetime) else when


def _is_day_first() -> bool:
    order = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    return order.find("d") < order.find("M")
