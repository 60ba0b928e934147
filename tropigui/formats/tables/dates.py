"""Dates as people write them, and whether the day or the month comes first."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from tropigui.plan.errors import PlanError, quoted

_MONTH_NAMES = (
    "january января январь",
    "february февраля февраль",
    "march марта",
    "april апреля апрель",
    "may мая май",
    "june июня июнь",
    "july июля июль",
    "august августа",
    "september сентября сентябрь",
    "october октября октябрь",
    "november ноября ноябрь",
    "december декабря декабрь",
)
_WEEKDAY_NAMES = (
    "monday понедельник пн",
    "tuesday вторник вт",
    "wednesday среда ср",
    "thursday четверг чт",
    "friday пятница пт",
    "saturday суббота сб",
    "sunday воскресенье вс",
)


def _by_prefix(names: tuple[str, ...], shortest: int) -> dict[str, int]:
    return {
        word[:length]: number
        for number, words in enumerate(names)
        for word in words.split()
        for length in range(shortest, len(word) + 1)
    }


_MONTHS = _by_prefix(_MONTH_NAMES, 3)
_WEEKDAYS = _by_prefix(_WEEKDAY_NAMES, 2)

_WORD = r"[^\W\d_]+"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_GAP = r"[-/., ]+"
_SHAPES = [
    re.compile(shape, re.ASCII if _WORD not in shape else 0)
    for shape in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?{_YEAR}\.?",
        rf"{_DAY}(?: of |[-/. ]*)(?P<name>{_WORD})[-/., ]*{_YEAR}",
        rf"(?P<name>{_WORD}){_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}(?P<name>{_WORD}){_GAP}{_DAY}",
    )
]
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>\d\d?)(?=:| ?[ap])"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,9})?))?)? ?(?:(?P<half>[ap])\.?m\.?)?"
    r"(?P<zone> ?(?:z|utc|gmt)? ?(?:[-+]\d\d(?::?\d\d)?)?)$",
    re.ASCII,
)
_WEEKDAY_AT_AN_END = re.compile(rf"^({_WORD})[., ]+|,? \(?({_WORD})\)?$")
# Primavera marks an actual date with A and a constrained one with a star.
_TRAILING_MARKS = re.compile(r"(?: ?\*| a)+$|(?<=\d) ?г(?:ода|\.)?(?=$|[ ,])")
_LONGEST = 70
_FIRST_YEAR_OF_1900S = 70


class AmbiguousDate(PlanError):
    """Nothing says whether the day or the month comes first."""


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """The parts of a date. If it `may_swap`, `day` is merely the first number of the two."""

    text: str
    year: int
    month: int
    day: int
    may_swap: bool = False
    has_dots: bool = False
    weekday: int | None = None
    time: timedelta | None = None
    has_zone: bool = False

    def read(self, day_first: bool | None) -> date:
        """A `datetime` if it has a time."""
        readings = [self._day(order) for order in (True, False) if day_first in (order, None)]
        days = {day for day in readings if day}
        if not days:
            order = "day" if day_first else "month"
            hint = f" where the {order} comes first" if self._day(not day_first) else ""
            raise PlanError(f"{quoted(self.text)} is an impossible date{hint}")
        if not (days := set(filter(self._fits_weekday, days))):
            raise PlanError(f"the weekday in {quoted(self.text)} does not match its date")
        if len(days) > 1:
            raise AmbiguousDate(f"{quoted(self.text)} may have the day or the month first")
        return self._with_time(days.pop())

    def order_shown(self) -> bool | None:
        """Whether the day comes first, if a number over 12 or the weekday tells."""
        if not self.may_swap:
            return None
        if (self.day > 12) != (self.month > 12):
            return self.day > 12
        fits = [
            bool((day := self._day(order)) and self._fits_weekday(day)) for order in (True, False)
        ]
        return fits[0] if fits[0] != fits[1] else None

    def _day(self, day_first: bool) -> date | None:
        swap = self.may_swap and not day_first
        try:
            return date(self.year, *((self.day, self.month) if swap else (self.month, self.day)))
        except ValueError:
            return None

    def _fits_weekday(self, day: date) -> bool:
        return self.weekday in (None, day.weekday())

    def _with_time(self, day: date) -> date:
        try:
            return day if self.time is None else datetime(day.year, day.month, day.day) + self.time
        except OverflowError:
            raise PlanError(f"{quoted(self.text)} is past the limit of the year 9999") from None


def typed_date(text: str, day_first: bool | None) -> date | None:
    """One date, a `datetime` if it has a time, or None if the text does not look like one.

    `day_first` counts only if the text itself does not tell. An impossible date is a `PlanError`.
    """
    if not (written := written_date(text)):
        return None
    return written.read(table_order([written], True if written.has_dots else day_first))


def table_order(dates: Iterable[WrittenDate], day_first: bool | None) -> bool | None:
    """Whether the day comes first: as most dates prove, else as the user says, else by dots."""
    shown, has_dots = [], False
    for written in dates:
        has_dots |= written.has_dots
        if (order := written.order_shown()) is not None:
            shown.append(order)
    if shown:
        return max((shown[0], not shown[0]), key=shown.count)
    return True if day_first is None and has_dots else day_first


def written_date(text: str) -> WrittenDate | None:
    if not 5 <= len(text) <= _LONGEST:
        return None
    body = _TRAILING_MARKS.sub("", " ".join(text.casefold().split()))
    body = body.replace("–", "-").replace("−", "-").replace("‑", "-")
    clock = _TIME.search(body)
    body, weekday = _without_weekday(body[: clock.start()] if clock else body)
    match = next(filter(None, (shape.fullmatch(body) for shape in _SHAPES)), None)
    parts = match.groupdict() if match else {}
    if not parts or parts.get("name", "may") not in _MONTHS:
        return None
    month = _MONTHS[parts["name"]] + 1 if "name" in parts else parts.get("month") or parts["second"]
    return WrittenDate(
        text,
        year=_full_year(parts["year"]),
        month=int(month),
        day=int(parts.get("day") or parts["first"]),
        may_swap="first" in parts,
        has_dots=parts.get("mark") == ".",
        weekday=weekday,
        time=_time(clock, text) if clock else None,
        has_zone=bool(clock and clock["zone"].strip()),
    )


def _without_weekday(body: str) -> tuple[str, int | None]:
    for match in _WEEKDAY_AT_AN_END.finditer(body):
        if (word := match[1] or match[2]) in _WEEKDAYS:
            return body[: match.start()] + body[match.end() :], _WEEKDAYS[word]
    return body, None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= _FIRST_YEAR_OF_1900S else 2000)


def _time(clock: re.Match[str], text: str) -> timedelta:
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    time = timedelta(hours=hour, minutes=minute, milliseconds=round(second * 1000))
    if minute > 59 or second >= 60 or time > timedelta(days=1):
        raise PlanError(f"{quoted(text)} has an impossible time")
    return time
