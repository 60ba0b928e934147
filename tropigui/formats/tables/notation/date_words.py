"""The names of months and weekdays, in the languages that tables come in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache

from tropigui.formats.tables.notation.words import key_of

# Where two languages share a word for different months, the first has it.
_LOCALES = """en ru es pt fr de it nl pl tr id uk cs hu sv da nb ro el he ar zh ja ko vi ca fi hr sk
    bg fa th"""
_FEWEST_INITIALS = 6
_ALIKE = 0.85
ENGLISH_MONTHS = (
    "january february march april may june july august september october november december"
)
_ENGLISH_DAYS = "monday tuesday wednesday thursday friday saturday sunday"


def month_of(word: str) -> int | None:
    """Return the month that a word names, from 1 for January."""
    key = key_of(word)
    found = _english(ENGLISH_MONTHS, 3).get(key) or _foreign("months").get(key)
    return found[0] + 1 if found else None


def respelt_month(word: str) -> str:
    """Return `September` for `Sepetember`, and any word that is no such slip as it is."""
    key = key_of(word)
    if month_of(word) or not month_of(key[:3]):
        return word
    names = [x for x in _foreign("months") if x[:3] == key[:3] and len(x) > 5]
    return next(iter(get_close_matches(key, names, 1, _ALIKE)), word)


def weekdays_of(word: str) -> tuple[int, ...]:
    """Return the weekdays that a word may name, from 0 for Monday. Spanish and Dutch differ."""
    key = key_of(word)
    return (len(key) > 2 and _english(_ENGLISH_DAYS, 2).get(key)) or _foreign("days").get(key, ())


def period_of(word: str) -> str | None:
    """Return `day`, `week`, `month`, `quarter` or `year` for a word that names one."""
    key = key_of(word)
    stems = [key] * (len(key) > 2) + [key[:-k] for k in (1, 2, 3) if len(key) - k > 4]
    return next(filter(None, map(_periods().get, stems)), None) if stems else None


def month_of_initials(letters: list[str]) -> int | None:
    """Return the first month of a run such as `J A S O N D`, from 1 for January."""
    if len(letters) < _FEWEST_INITIALS or max(map(len, letters)) > 1:
        return None
    run = "".join(letters).upper()
    places = ((year * (len(run) // 12 + 2)).find(run) for year in _initials())
    return next((k + 1 for k in places if k >= 0), None)


@cache
def _periods() -> dict[str, str]:
    from babel.units import format_unit

    return {
        key_of(format_unit("", f"duration-{unit}", locale=code)): unit
        for code in reversed(_LOCALES.split())
        for unit in ("day", "week", "month", "quarter", "year")
    }


@cache
def _initials() -> set[str]:
    from babel import Locale

    years = (Locale(code).months["stand-alone"]["narrow"].values() for code in _LOCALES.split())
    return {year for names in years if len(year := "".join(names).upper()) == 12}


def half_of_day(word: str) -> str | None:
    """Return `am` or `pm` for a word that stands for one in some language."""
    return _halves().get(key_of(word))


@cache
def _halves() -> dict[str, str]:
    from babel import Locale

    names = [Locale(code).day_periods["format"] for code in reversed(_LOCALES.split())]
    return {
        key_of(x[width][half]): half
        for x in names
        for width in ("wide", "abbreviated")
        for half in ("am", "pm")
        if half in x[width]
    }


@cache
def _english(names: str, shortest: int) -> dict[str, tuple[int, ...]]:
    """Known without Babel, which takes a moment to load its languages."""
    return _by_prefix(enumerate(names.split()), shortest)


@cache
def _foreign(kind: str) -> dict[str, tuple[int, ...]]:
    from babel import Locale

    first = 1 if kind == "months" else 0
    names: list[tuple[int, str]] = []
    short: dict[str, tuple[int, ...]] = {}
    for code in _LOCALES.split():
        contexts: Mapping[str, Mapping[str, Mapping[int, str]]] = getattr(Locale(code), kind)
        for context in ("format", "stand-alone"):
            names += [(k - first, x) for k, x in contexts[context]["wide"].items()]
            widths = ["abbreviated", *["short"] * (kind == "days"), *["narrow"] * (code == "zh")]
            for width in widths:
                for number, name in contexts[context][width].items():
                    _add(short, key_of(name), number - first)
    found = _by_prefix(names, 3 if kind == "months" else 2)
    for key, numbers in found.items():
        for number in numbers:
            _add(short, key, number)
    return short


def _by_prefix(names: Iterable[tuple[int, str]], shortest: int) -> dict[str, tuple[int, ...]]:
    found: dict[str, tuple[int, ...]] = {}
    for number, name in names:
        key = key_of(name)
        for length in range(min(shortest, len(key)), len(key) + 1):
            _add(found, key[:length], number)
    return found


def _add(found: dict[str, tuple[int, ...]], key: str, number: int) -> None:
    if number not in found.get(key, ()):
        found[key] = (*found.get(key, ()), number)
