"""Lengths of time as tables state them: `3`, `1 200,5`, `3 days?`, `2ed`, `6d 2h`, `PT4H`."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction

from tropigui.plan.errors import PlanError, quoted
from tropigui.plan.units import UNIT_OF_WORD, Units, checked_ticks

_MONTH_WORDS = ("mo", "mon", "mons", "month", "months", "мес", "месяц", "месяца", "месяцев")
_SECOND_WORDS = ("s", "sec", "secs", "second", "seconds", "с", "сек")
_UNIT_OF_WORD = (
    UNIT_OF_WORD
    | dict.fromkeys(_MONTH_WORDS, "month")
    | dict.fromkeys(_SECOND_WORDS, "second")
    | dict.fromkeys(("wd", "workday", "workdays", "сут", "суток", "сутки", "рд"), "day")
)
_WEEKS_PER_MONTH = 4
_LONGEST = 100

_SPACES = " \u00a0\u202f\u2009'’"
_DIGITS = rf"[0-9]{{1,3}}(?:[{_SPACES}][0-9]{{3}})+(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+"
_TERM = re.compile(rf"\s*({_DIGITS})(e[-+]?[0-9]{{1,2}})?\s*(?:([^\W\d_]+)\.?)?\s*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?")
_ISO = re.compile(r"p(-?)((?:[0-9.]+[wd])*)(?:t((?:[0-9.]+[hms])+))?")
_ELAPSED_FIRST = re.compile(r"([-+]?)e([0-9.,]+)([wdhm])")  # As Smartsheet writes it.
_NOISE = re.compile(r"\b(?:working|work|business|раб\.|рабочих|рабочий)\s*|\(s\)|[?*~]")
_TO_ASCII = str.maketrans("−–—‐‑－．０１２３４５６７８９", "------.0123456789")


class AmbiguousNumber(PlanError):
    """`1,500` where nothing tells a decimal mark from a digit group."""


def unit_of(word: str) -> str | None:
    """The unit that a word names, `month` and `second` among them."""
    return _UNIT_OF_WORD.get(_NOISE.sub("", word.casefold()).strip(" ."))


def ticks_per(unit: str, units: Units) -> int:
    if unit == "month":
        return _WEEKS_PER_MONTH * units.ticks_per("week")
    return 1000 if unit == "second" else units.ticks_per(unit)


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that the numbers in a length leave no doubt about."""
    for digits in re.findall(r"[0-9]*(?:[.,][0-9]+)+", text[:_LONGEST].replace("..", " ")):
        marks: list[str] = re.findall("[.,]", digits)
        grouped = _GROUPED.fullmatch(digits)
        if grouped and len(marks) > 1:
            return "," if grouped[1] == "." else "."
        if not grouped and len(marks) == 1:
            return marks[0]
    return None


def number_text(ticks: int, per_unit: int, decimal_mark: str = ".") -> str:
    """The shortest decimal number of units that reads back to `ticks`."""
    places, scale = 0, 1
    while True:
        digits = (2 * ticks * scale + per_unit) // (2 * per_unit)
        if 2 * abs(digits * per_unit - ticks * scale) < scale:
            return f"{Decimal(digits).scaleb(-places):f}".replace(".", decimal_mark)
        places, scale = places + 1, scale * 10


class LengthReader:
    """Reads one table's lengths, and keeps a note of each liberty that it takes."""

    def __init__(self, units: Units, decimal_mark: str | None = ".") -> None:
        """With no `decimal_mark`, `1.500` is one and a half and `1,500` is refused."""
        self.units = units
        self.decimal_mark = decimal_mark
        self.notes: dict[str, str] = {}

    def read(self, text: str, bare_unit: str | None = None) -> int:
        if (ticks := self.read_if_length(text, bare_unit)) is None:
            raise PlanError(f"{quoted(text)} is not a length such as 2, 1.5h, 2d or 1w")
        return ticks

    def read_if_length(self, text: str, bare_unit: str | None = None) -> int | None:
        if len(text) > _LONGEST:
            return None
        body = _NOISE.sub("", text.casefold().translate(_TO_ASCII)).strip()
        if elapsed := _ELAPSED_FIRST.fullmatch(body):
            body = f"{elapsed[1]}{elapsed[2]}e{elapsed[3]}"
        if iso := _ISO.fullmatch(body):
            body = iso[1] + iso[2] + (iso[3] or "")
        sign = -1 if body.startswith("-") else 1
        body = body[1:].lstrip() if body.startswith(("+", "-")) else body
        if clock := _CLOCK.fullmatch(body):
            body = f"{clock[1]}h {clock[2]}m {clock[3] or 0}s"
        total = self._total(body, bare_unit or self.units.unit, text)
        return None if total is None else checked_ticks(sign * total, text)

    def number(self, digits: str) -> Fraction | None:
        digits = re.sub(f"[{_SPACES}]", "", digits)
        if grouped := _GROUPED.fullmatch(digits):
            mark, is_lone = grouped[1], len(digits) - grouped.start(1) == 4
            if is_lone and self.decimal_mark is None and mark == ",":
                raise AmbiguousNumber(
                    f"the comma in {quoted(digits)} may be a decimal mark or group the digits"
                )
            if not is_lone or mark != (self.decimal_mark or "."):
                plain = digits.replace(mark, "")
                if is_lone:
                    self.notes.setdefault("groups", f"{quoted(digits)} was read as {plain}.")
                digits = plain
        return Fraction(digits.replace(",", ".")) if _PLAIN.fullmatch(digits) else None

    def _total(self, body: str, bare_unit: str, text: str) -> Fraction | None:
        terms, position = [], 0
        while position < len(body):
            if not (term := _TERM.match(body, position)):
                return None
            terms.append(term)
            position = term.end()
        if not terms or (len(terms) > 1 and not all(term[3] for term in terms)):
            return None
        total = Fraction(0)
        for digits, exponent, word in (term.groups() for term in terms):
            unit = self._unit(word, text) if word else bare_unit
            if unit is None or (number := self.number(digits)) is None:
                return None
            if unit == "month":
                self.notes.setdefault("month", f"A month, as in {quoted(text)}, counts 4 weeks.")
            total += number * Fraction("1" + (exponent or "")) * ticks_per(unit, self.units)
        return total

    def _unit(self, word: str, text: str) -> str | None:
        if word in _UNIT_OF_WORD:
            return _UNIT_OF_WORD[word]
        if word[0] not in "eа" or word[1:] not in _UNIT_OF_WORD:
            return None
        note = f"Elapsed lengths such as {quoted(text)} were read as working time."
        self.notes.setdefault("elapsed", note)
        return _UNIT_OF_WORD[word[1:]]
