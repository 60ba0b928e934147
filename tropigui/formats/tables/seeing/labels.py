"""What one label of a time scale may mean. Its row settles which: `Mar 2` may be a Tuesday."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from tropigui.formats.tables.columns.headers import meaning_of, read_title
from tropigui.formats.tables.notation import clock_times, numbered_dates, periods
from tropigui.formats.tables.notation.cells import without_remark
from tropigui.formats.tables.notation.date_words import (
    month_of,
    period_of,
    respelt_month,
    weekdays_of,
)
from tropigui.formats.tables.notation.dates import WrittenDate, loose_date
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.plan.time.length_text import unit_of
from tropigui.support.errors import PlanError

KINDS = ("date", "month", "year", "clock", "count", "weekday")
"""What a label can be, the most telling first."""
YEAR = re.compile(r"(?<![0-9])(?:199|20[0-4])[0-9](?![0-9])")

_NUMBER = re.compile(r"(-?[0-9]{1,4})(?:\.0|[.°ºª]|st|nd|rd|th)?")
_WORDS = r"[^\W\d_]{1,14}(?: [^\W\d_]{1,3})?"
_COUNTED = re.compile(
    rf"({_WORDS})?[. #№°º-]{{0,3}}([0-9]{{1,3}}|(?<= )[IVX]{{1,5}})[°ºª.]? ?([^\W\d_]{{0,9}})"
)
_ROMAN = [
    tens + ones
    for tens in ("", "X", "XX")
    for ones in ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
]
_CHINESE_NUMBER = re.compile("[一二三四五六七八九十]{1,3}(?=[天周週月])")
_MONTH_SIGN = re.compile(r"(?:(20[0-9]{2}) ?[年년] ?)?([0-9]{1,2}) ?[月월]份?")
_DOTTED_DAY = re.compile(r"(?<![0-9.])([0-3]?[0-9])\.([0-3]?[0-9])(?!\.?[0-9])\.?")
_DASHED_DAY = re.compile(r"([0-3][0-9])-([0-3][0-9])")
_MISTYPED_END = re.compile(r"([0-9]{1,2}/[0-9]{1,2} ?- ?[0-9]{1,2})-([0-9]{1,2})")
_MONTH_AND_NUMBER = re.compile(r"([^\W\d_]{3,})\.?[-/ ]'?([0-9]{2})")
_LONG_WORD = re.compile(r"^[^\W\d_]{6,12}\b")
_ASIDE = re.compile(r"[\n(（:]")
_MOST_WORDS_DROPPED = 3
_SHORT_UNITS = {
    **dict.fromkeys(("s", "w", "kw", "cw", "sem", "se", "wk", "v", "주차"), "week"),
    **dict.fromkeys(("d", "j", "일차"), "day"),
    "m": "month",
    "q": "quarter",
    "y": "year",
}
_UNITS = ("hour", "day", "week", "month", "quarter", "year")
_OF_PERIODS = frozenset(["period", "phase", "group"])


class Label(NamedTuple):
    first: int = 0
    last: int = 0
    unit: str = ""
    """What it counts, or the name of its weekday."""
    when: WrittenDate | None = None
    until: WrittenDate | None = None
    is_weak: bool = False
    """Whether a table that is no chart may well have it, as it may `Part 2` or `1.03`."""


@lru_cache(4096)
def readings(text: str) -> dict[str, Label]:
    """A label for each of the `KINDS` that a text can be."""
    if number := _NUMBER.fullmatch(text):
        value = int(number[1])
        return {"year" if YEAR.fullmatch(text) else "count": Label(value, value)}
    if text.startswith("1900-"):  # A day's number, in the format of a date.
        return readings(text[8:10])
    text = _LONG_WORD.sub(lambda word: respelt_month(word[0]), text)
    if clock_times.is_clock(text):
        times = clock_times.two_times(f"{text[:5].rstrip(':')}-23:59")
        return {"clock": Label(times[0] if times else 0)}
    text = _CHINESE_NUMBER.sub(_in_digits, text)
    if sign := _MONTH_SIGN.fullmatch(text):
        when = WrittenDate(text, int(sign[1] or 0), int(sign[2]), 0)
        return {"month": Label(when.month, when=when)}
    if week := periods.week_of_month(text):
        return {"date": Label(unit="week", when=loose_date(week[0]), until=loose_date(week[1]))}
    if text.count(".") > 1 and len(text) < 8 and (month := month_of(text)):  # As Thai has them.
        return {"month": Label(month, when=WrittenDate(text, 0, month, 0))}
    found = {}
    if count := _count(text):
        found["count"] = count
    if dated := _dated(text, has_unit=bool(count and count.unit)):
        found["date" if dated.when and dated.when.day else "month"] = dated
    word = text.rstrip(".")
    if word.isalpha() and (len(word) < 3 or weekdays_of(word)):
        found["weekday"] = Label(unit=word)
    return found


def unit_named(word: str) -> str:
    """The period that a word names in any language, or an empty text."""
    unit = unit_of(word) or period_of(word)
    return unit if unit in _UNITS and (unit != "hour" or len(word) > 2) else ""


def unit_captioned(word: str) -> str:
    """The period that a scale's caption names, also as `Projektuge` or `Weeknr` does."""
    key = key_of(word)
    if unit := unit_named(word) or "week" * (key in cell_words("weeks")):
        return unit
    cuts = range(2, len(key) - 1)
    parts = [key[k:] for k in cuts if meaning_of(key[:k]) in ("project", "calendar")]
    parts += [key[:k] for k in cuts if meaning_of(key[k:]) == "id"]
    return next((unit for x in parts if len(x) > 2 and (unit := unit_named(x))), "")


def _in_digits(number: re.Match[str]) -> str:
    tens, ten, ones = number[0].rpartition("十")
    digit = "一二三四五六七八九".find
    return str(10 * bool(ten) * (digit(tens) + 1) + (digit(ones) + 1 if ones else 0))


def _count(text: str) -> Label | None:
    """`Week 3`, `3rd week`, `Weeks 3-4`, `III`, or a number beside a word such as `Sprint`."""
    short = without_remark(text.partition("\n")[0]).strip()
    if short and short in _ROMAN:
        return Label(_ROMAN.index(short), _ROMAN.index(short), is_weak=True)
    for part in (short, " ".join(short.split()[:2])):
        word, value = _word_and_number(part)
        unit = _SHORT_UNITS.get(word) or unit_named(word) or unit_named(word.split(" ")[0])
        if unit:
            return Label(value, value, unit)
        found = periods.numbered(part, needs_unit=part is not short)
        if found and (found.first + found.last).isdigit() and not YEAR.fullmatch(found.first):
            return Label(int(found.first), int(found.last), found.unit or "")
    word, value = _word_and_number(short)
    title = read_title(word)
    is_free = word and not title.unit and (not title.claims or title.meanings <= _OF_PERIODS)
    return Label(value, value, is_weak=True) if is_free else None


def _word_and_number(text: str) -> tuple[str, int]:
    found = _COUNTED.fullmatch(text)
    if not found or not (found[2].isdigit() or found[2] in _ROMAN):
        return "", 0
    value = int(found[2]) if found[2].isdigit() else _ROMAN.index(found[2])
    return (found[1] or found[3]).lower(), value


def _dated(text: str, has_unit: bool) -> Label | None:
    """The date, or the two, that a label is or holds."""
    if day := numbered_dates.serial(text) or _iso_week(text):
        return Label(day.month, when=loose_date(f"{day:%Y-%m-%d}"), is_weak=True)
    for part in _parts(text, has_unit):
        plain = _DOTTED_DAY.sub(r"\1/\2", part.strip("~- )）")).replace("~", "-")
        if (short := _DASHED_DAY.fullmatch(plain)) or (short := _MISTYPED_END.fullmatch(plain)):
            plain = f"{short[1]}/{short[2]}"
        elif short := _MONTH_AND_NUMBER.fullmatch(plain):
            plain = f"{short[1]} {short[2]}"
        ends = periods.two_dates(plain) or periods.two_dates(plain.replace("\n", " - "))
        when = loose_date(ends[0] if ends else plain)
        if when and (when.day or part is text):
            is_weak = bool(re.fullmatch("[0-9]+[-.][0-9]+", text))
            return Label(when.month, 0, "", when, loose_date(ends[1]) if ends else None, is_weak)
    return None


def _iso_week(text: str) -> date | None:
    with suppress(PlanError):
        return numbered_dates.iso_week(text, is_end=False)
    return None


def _parts(text: str, has_unit: bool) -> Iterator[str]:
    """Where a date may stand: `Week 2 (8/3 - 14/3)`, `Week of 8 March`, `8/3: review`."""
    words = text.split()
    if not (has_unit and len(words) == 2 and len(words[0]) > 2):  # `Tháng 8` is no 8 January.
        yield text
    if any(map(str.isdigit, text)):
        yield from map(str.strip, _ASIDE.split(text, maxsplit=1)[::-1] * bool(_ASIDE.search(text)))
        if words[0][0].isalpha():
            yield from (" ".join(words[k:]) for k in range(1, _MOST_WORDS_DROPPED + 1))
