"""Dates as people write them, and whether the day or the month comes first."""

from __future__ import annotations

import re
from calendar import monthrange
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from tropigui.formats.tables.notation.date_words import half_of_day, month_of, weekdays_of
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import N_, tr

_WORD = r"[^\W\d_]+"
_DAY = r"(?P<day>[0-9][0-9]?)(?:st|nd|rd|th|er|º)?"
_YEAR = r"'?(?P<year>[0-9]{4}|[0-9]{2})"
_GAP = r"[-/., ]+"
_OF = r"(?: of | del? |[-/., ]*)"
_PART = r"(?:(?:early|mid|late|end|end of)[- ]+)?"
_TWO = r"(?P<first>[0-9][0-9]?)(?P<mark>[-/.]) ?(?P<second>[0-9][0-9]?)"
_SHAPES = [
    re.compile(shape)
    for shape in (
        r"(?P<year>[0-9]{4})([-/.]) ?(?P<month>[0-9][0-9]?)\2 ?(?P<day>[0-9][0-9]?)\.?",
        rf"{_TWO}(?P=mark) ?{_YEAR}\.?",
        rf"{_DAY}{_OF}(?P<name>{_WORD}){_OF}{_YEAR}",
        rf"(?P<name>{_WORD}){_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>[0-9]{{4}}){_GAP}(?P<name>{_WORD}){_GAP}{_DAY}\.?",
        rf"{_YEAR}[年년] ?(?P<month>[0-9][0-9]?)[月월] ?{_DAY}[日일号]?",
    )
]
_PARTIAL_SHAPES = [
    re.compile(shape)
    for shape in (
        rf"{_DAY}{_OF}(?P<name>{_WORD})\.?",
        rf"(?P<name>{_WORD})[. ]+{_DAY}",
        rf"(?P<month>[0-9][0-9]?)[月월] ?{_DAY}[日일号]?",
        r"(?P<first>[0-9][0-9]?)(?:/|(?P<mark>\.)(?=.*\.))(?P<second>[0-9][0-9]?)\.?",
        r"(?P<first>[0-9][0-9]?)/(?P<second>[0-9][0-9]?) (?P<year>[0-9]{4})",
        rf"{_PART}(?P<name>{_WORD}){_OF}(?P<year>[0-9]{{4}})",
        rf"(?P<name>{_WORD})-(?P<year>[0-9]{{2}})",
        r"(?P<year>(?:19|20)[0-9]{2})(?:[-/]|[年년] ?)(?P<month>[0-9][0-9]?)[月월]?",
        r"(?P<month>[0-9][0-9]?)月(?:初|底|末|[上中下]旬)",
        r"(?P<month>[0-9][0-9]?)[-/.](?P<year>(?:19|20)[0-9]{2})",
        rf"{_PART}(?P<name>[^\W\d_]{{3,}})\.?",
        rf"q(?P<quarter>[1-4])(?:[-/ ]+|(?=')){_YEAR}",
        r"(?P<year>(?:19|20)[0-9]{2})[-/ ]?q(?P<quarter>[1-4])",
    )
]
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>\d\d?)(?=:| ?[ap])"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,9})?))?)? ?"
    r"(?:(?P<half>[ap])\.? ?m\.?)?"
    r"(?P<zone> ?(?:z|utc|gmt)? ?(?:[-+]\d\d(?::?\d\d)?)?)$",
    re.ASCII,
)
_CLOCK = r"\d\d?:\d\d(?::\d\d)?"
_LOCAL_HALF = re.compile(
    rf" (?:(?P<time>{_CLOCK}) ?(?P<after>[^\d:]{{1,12}})"
    rf"|(?P<before>[^\d: ]{{1,6}}) ?(?P<later>{_CLOCK}))$"
)
_WEEKDAY_AT_AN_END = re.compile(rf"^({_WORD})(?:-feira)?[., ]+|(?:,? \(?| ?[(（])({_WORD})[)）.]?$")
# Primavera marks an actual date with A and a constrained one with a star.
_TRAILING_MARKS = re.compile(
    r"(?: ?\*| a)+$|(?<=[-+]\d{4}) \(.*\)$|(?<=\d) ?г(?:ода|\.)?(?=$|[ ,])"
)
_ISO = re.compile(r"(?:19|20)[0-9]{2}-[01][0-9]-(?!00)[0-3][0-9]")
_LONGEST = 70
_FIRST_YEAR_OF_1900S = 70
_BUDDHIST_ERA = 543
_SOLAR_HIJRI_YEARS, _SOLAR_HIJRI_EPOCH = range(1370, 1440), 226_529


class AmbiguousDate(PlanError):
    """Nothing says whether the day or the month comes first."""


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """The parts of a date. If it `may_swap`, `day` is merely the first number of the two.

    The year or the day is 0 if the text leaves it out.
    """

    text: str
    year: int
    month: int
    day: int
    may_swap: bool = False
    has_dots: bool = False
    weekdays: tuple[int, ...] = ()
    time: timedelta | None = None
    has_zone: bool = False
    is_quarter: bool = False

    def read(self, day_first: bool | None) -> date:
        """Return the date, which is a `datetime` if it has a time."""
        readings = [self._day(order) for order in (True, False) if day_first in (order, None)]
        days = {day for day in readings if day}
        if not days:
            cause = N_("{text} is an impossible date")
            if self._day(not day_first):
                cause = (
                    N_("{text} is an impossible date where the day comes first")
                    if day_first
                    else N_("{text} is an impossible date where the month comes first")
                )
            raise PlanError(tr(cause, text=quoted(self.text)))
        if not (days := set(filter(self._fits_weekday, days))):
            raise PlanError(
                tr("the weekday in {text} does not match its date", text=quoted(self.text))
            )
        if len(days) > 1:
            raise AmbiguousDate(
                tr("{text} may have the day or the month first", text=quoted(self.text))
            )
        return self._with_time(days.pop())

    def completed(self, year: int, is_end: bool) -> WrittenDate:
        """With this year if it has none. A whole month gives its first day, or its last."""
        year = self.year or year
        month = self.month + 2 * (self.is_quarter and is_end)
        last = monthrange(year, month)[1] if is_end and 1 <= month <= 12 else 1
        return replace(self, year=year, month=month, day=self.day or last, is_quarter=False)

    def parts(self, day_first: bool) -> tuple[int, int, int]:
        """The year, month and day, which sort as the dates do."""
        swap = self.may_swap and not day_first
        return (self.year, self.day, self.month) if swap else (self.year, self.month, self.day)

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
        try:
            return date(*self.parts(day_first))
        except ValueError:
            return None

    def _fits_weekday(self, day: date) -> bool:
        return not self.weekdays or day.weekday() in self.weekdays

    def _with_time(self, day: date) -> date:
        try:
            return day if self.time is None else datetime(day.year, day.month, day.day) + self.time
        except OverflowError:
            raise PlanError(
                tr("{text} is past the limit of the year 9999", text=quoted(self.text))
            ) from None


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


def written_date(text: str, partly: bool = False) -> WrittenDate | None:
    """The parts of a date. With `partly`, also of `6 March`, `3/6` or `March 2026`."""
    if not (3 if partly else 5) <= len(text) <= _LONGEST:
        return None
    if _ISO.fullmatch(text):  # As a workbook's dates all are.
        return WrittenDate(text, int(text[:4]), int(text[5:7]), int(text[8:]))
    body = _TRAILING_MARKS.sub("", " ".join(text.replace("İ", "i").casefold().split()))
    body = body.replace("–", "-").replace("−", "-").replace("‑", "-")
    clock = _TIME.search(body := _with_english_half(body))
    shapes = _SHAPES + _PARTIAL_SHAPES if partly else _SHAPES
    # `mar` is a month in `mar 6, 2026` and a Tuesday in `mar 16/03/27`.
    for rest, word in _with_and_without_weekday(body[: clock.start()] if clock else body):
        match = next(filter(None, (shape.fullmatch(rest) for shape in shapes)), None)
        if not match or (word and not weekdays_of(word)):
            continue
        parts = match.groupdict()
        if (month := _month(parts)) is None:
            continue
        day = int(parts.get("day") or parts.get("first") or 0)
        year = _full_year(parts["year"]) if "year" in parts else 0
        if ("year" in parts and not year) or (not day and parts.keys() & {"day", "first"}):
            raise PlanError(tr("{text} is an impossible date", text=quoted(text)))
        if year in _SOLAR_HIJRI_YEARS and 1 <= month <= 12 and "day" in parts:
            year, month, day = _from_solar_hijri(year, month, day).timetuple()[:3]
        return WrittenDate(
            text,
            year,
            month,
            day,
            may_swap="first" in parts,
            has_dots=parts.get("mark") == ".",
            weekdays=weekdays_of(word) if word else (),
            time=_time(clock, text) if clock else None,
            has_zone=bool(clock and clock["zone"].strip()),
            is_quarter="quarter" in parts,
        )
    return None


def loose_date(text: str) -> WrittenDate | None:
    """Read a whole or partial date, or return None if it is none, or is impossible."""
    try:
        return written_date(text, partly=True)
    except PlanError:
        return None


def _with_english_half(body: str) -> str:
    """`5:00 pm` for `5:00 ch` or `下午 5:00`."""
    found = (
        _LOCAL_HALF.search(body)
        if (":" in body and not body[-1].isdigit()) or not body.isascii()
        else None
    )
    word = found and (found["after"] or found["before"])
    if not (found and word) or word in ("am", "pm", "z", "utc") or not (half := half_of_day(word)):
        return body
    return f"{body[: found.start()]} {found['time'] or found['later']} {half}"


def _month(parts: dict[str, str]) -> int | None:
    if "quarter" in parts:
        return 3 * int(parts["quarter"]) - 2
    return (
        month_of(parts["name"]) if "name" in parts else int(parts.get("month") or parts["second"])
    )


def _with_and_without_weekday(body: str) -> Iterator[tuple[str, str]]:
    yield body, ""
    for match in _WEEKDAY_AT_AN_END.finditer(body):
        yield body[: match.start()] + body[match.end() :], match[1] or match[2]


def _full_year(digits: str) -> int:
    year = int(digits)
    if year - _BUDDHIST_ERA in range(1990, 2060):
        return year - _BUDDHIST_ERA
    return year if len(digits) == 4 else year + (1900 if year >= _FIRST_YEAR_OF_1900S else 2000)


def _from_solar_hijri(year: int, month: int, day: int) -> date:
    """By the Iranian calendar's cycle of 33 years. Its first six months have 31 days."""
    days = 365 * year + (8 * year + 21) // 33 + 30 * (month - 1) + min(month - 1, 6) + day
    return date.fromordinal(days + _SOLAR_HIJRI_EPOCH)


def _time(clock: re.Match[str], text: str) -> timedelta:
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if clock["half"] and hour <= 12:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    time = timedelta(hours=hour, minutes=minute, milliseconds=round(second * 1000))
    if minute > 59 or second >= 60 or time > timedelta(days=1):
        raise PlanError(tr("{text} has an impossible time", text=quoted(text)))
    return time
