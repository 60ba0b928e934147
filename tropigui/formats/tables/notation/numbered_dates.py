"""Numbers that stand for dates: serial numbers, Unix times, years and ISO weeks."""

from __future__ import annotations

import re
from calendar import monthrange
from datetime import date, datetime, time, timedelta

from tropigui.plan.time import points
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_SERIAL = re.compile(r"[3-7][0-9]{4}(?:\.[0-9]+)?")
_COMPACT = re.compile(r"(20[0-9]{2})([01][0-9])([0-3][0-9])")
_UNIX = re.compile(r"(1[0-9]{9})(?:[0-9]{3})?")
_YEAR = re.compile(r"(?:19[89]|20[0-6])[0-9](?:\.(?:0?[1-9]|1[0-2]))?")
_ISO_WEEK = re.compile(r"(20[0-9]{2})-?W([0-9]{1,2})")
_SERIAL_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)


def serial(text: str) -> date | None:
    """A spreadsheet's serial number that has lost its format, `20260306`, or a Unix time."""
    if compact := _COMPACT.fullmatch(text):
        return points.parse_date("-".join(compact.groups()))
    if unix := _UNIX.fullmatch(text):
        moment = _UNIX_EPOCH + timedelta(seconds=int(unix[1]))
    elif _SERIAL.fullmatch(text):
        moment = _SERIAL_EPOCH + timedelta(seconds=round(float(text) * 86_400))
    else:
        return None
    return moment.date() if moment.time() == time() else moment


def is_year(text: str) -> bool:
    """Tell whether a text is a year, or a month of one such as `2026.03`."""
    return bool(_YEAR.fullmatch(text))


def in_year(text: str, is_end: bool) -> date:
    """Return the first or the last day of a year, or of a month such as `2026.03`."""
    year, _, month = text.partition(".")
    number = int(month or (12 if is_end else 1))
    return date(int(year), number, monthrange(int(year), number)[1] if is_end else 1)


def iso_week(text: str, is_end: bool) -> date | None:
    """The Monday of `2026-W10`, or its Friday."""
    if not (week := _ISO_WEEK.fullmatch(text)):
        return None
    try:
        return date.fromisocalendar(int(week[1]), int(week[2]), 5 if is_end else 1)
    except ValueError:
        raise PlanError(tr("{text} is an impossible week", text=quoted(text))) from None
