"""Points in time, packed so that a column of them is one int64 array.

A point stays what the user typed: a number of ticks from the project start, a moment or a whole
day. Moments and days are *wall time*, the milliseconds since 1970-01-01T00:00 on a clock with no
zone (NumPy's `datetime64[ms]`), plus a tag in the high bits.
"""

import re
from datetime import date, datetime, timedelta
from typing import Any, cast, overload

import numpy as np

from tropigui.plan.time.kinds import Ints, Points, Walls
from tropigui.plan.time.length_text import parse_length
from tropigui.plan.time.units import Units, is_elapsed
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

ABSENT = -(2**62)
"""No value: an open bound, no maximum lag, no hold."""

OPEN = -ABSENT
"""As an upper bound that is compared with others: none."""

SOONEST = ABSENT + 1
"""As a deadline: the soonest finish that the plan can have."""

DAY = 86_400_000
_TAG = 2**60
_EPOCH = datetime(1970, 1, 1)
_MILLISECOND = timedelta(milliseconds=1)
_ISO = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(?:[T ]([0-9]{2}:[0-9]{2}(?::[0-9.]{2,9})?))?")


def wall_of(when: date) -> int:
    moment = when if isinstance(when, datetime) else datetime(when.year, when.month, when.day)
    return (moment - _EPOCH) // _MILLISECOND


FIRST_WALL = wall_of(datetime.min)
LAST_WALL = wall_of(datetime.max)


def datetime_of(wall: int) -> datetime:
    if not FIRST_WALL <= wall <= LAST_WALL:
        raise PlanError(tr("a date falls outside the limit of the years 1 to 9999"))
    return _EPOCH + int(wall) * _MILLISECOND


def dated(when: date) -> int:
    """The point of a whole day (a `date`) or of a moment (a `datetime`)."""
    if isinstance(when, datetime) and when.tzinfo:
        raise PlanError(
            tr("{when} has a time zone, but a plan's dates have none", when=when.isoformat())
        )
    return wall_of(when) + (_TAG if isinstance(when, datetime) else 2 * _TAG)


def moments(walls: Walls, whole_days: bool = False) -> Points:
    """The points of wall times, which may be absent."""
    return np.where(walls == ABSENT, ABSENT, walls + (2 * _TAG if whole_days else _TAG))


def from_start(ticks: Ints) -> Points:
    """The points that lie so many ticks after the project start."""
    return cast(Points, ticks)


def counted_ticks(points: Points) -> Ints:
    """The ticks of the points that are not dated. Those that are give nothing meaningful."""
    return cast(Ints, points)


def is_dated(points: Points | int) -> Any:
    return cast(Any, points) > _TAG // 2


def is_whole_day(points: Points | int) -> Any:
    return cast(Any, points) > _TAG + _TAG // 2


@overload
def walls(points: int) -> int: ...
@overload
def walls(points: Points) -> Walls: ...
def walls(points: Any) -> Any:
    """The wall time of dated points: for a whole day, its first midnight."""
    return (points + _TAG // 2) % _TAG - _TAG // 2


def day_ends(points: Points) -> Points:
    """Move each whole day on to the midnight that ends it, as a finish reads it."""
    return cast(Points, counted_ticks(points) + DAY * is_whole_day(points))


def date_of(point: int) -> date:
    """Return the day or the moment that a dated point holds."""
    moment = datetime_of(walls(int(point)))
    return moment.date() if is_whole_day(point) else moment


def parse_date(text: str) -> date | None:
    """An ISO day or moment, or None if the text has another shape."""
    if not (match := _ISO.fullmatch(text.strip())):
        return None
    try:
        if match[2] == "24:00":
            return datetime.fromisoformat(match[1]) + timedelta(days=1)
        return datetime.fromisoformat(match[0]) if match[2] else date.fromisoformat(match[1])
    except (ValueError, OverflowError):
        raise PlanError(tr("{text} is an impossible date", text=quoted(text))) from None


def parse_point(text: str, units: Units, decimal_mark: str = ".", strict: bool = False) -> int:
    """An ISO date, or a length from the project start."""
    if when := parse_date(text):
        return dated(when)
    if re.match(r"\s*[0-9]+[-/.][0-9]+[-/.]", text):
        raise PlanError(
            tr("{text} is not a date such as 2026-03-06 or 2026-03-06T14:00", text=quoted(text))
        )
    if is_elapsed(length := parse_length(text, units, decimal_mark, strict)):
        raise PlanError(
            tr("{text} is an elapsed length, but a point counts working time", text=quoted(text))
        )
    return length


def iso_text(when: date, separator: str = "T") -> str:
    if not isinstance(when, datetime):
        return when.isoformat()
    finest = "milliseconds" if when.microsecond else "seconds" if when.second else "minutes"
    return when.isoformat(separator, finest)


def point_text(point: int, units: Units, local: bool = False) -> str:
    """A text that `parse_point` reads back to the same point; empty for an absent one."""
    if point == ABSENT:
        return ""
    if is_dated(point):
        return iso_text(date_of(point), " ")
    return units.local_short(point) if local else units.short(point)
