"""Parsing lengths such as `3`, `2ed` and `6d 2h`, and writing their numbers.

It takes whatever people type and tables state. A project file is read strictly, so that its
grammar stays small enough to keep for ever.
"""

from __future__ import annotations

import re
import tomllib
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib.resources import files

from tropigui.plan.time.units import ROUND_THE_CLOCK, Units, checked_ticks, elapsed, unit_of_symbol
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_SPELLINGS = {
    "minute": "m min mins minute minutes м мин минута минуты минут",
    "hour": "h hr hrs hour hours ч час часа часов часы",
    "day": "d dy dys day days д дн день дня дней дни",
    "week": "w wk wks week weeks н нед неделя недели недель",
}
FILE_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

_WEEKS_PER_MONTH = 4
_LONGEST = 100

_SPACES = " \u00a0\u202f\u2009'’"
_DIGITS = rf"[0-9]{{1,3}}(?:[{_SPACES}][0-9]{{3}})+(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+"
_TERM = re.compile(rf"\s*({_DIGITS})(e[-+]?[0-9]{{1,2}})?\s*(?:([^\W\d_][^\s\d.,+-]*)\.?)?\s*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?")
_ISO = re.compile(r"p(-?)((?:[0-9.]+[wd])*)(?:t((?:[0-9.]+[hms])+))?")
_HALF = re.compile(r"^(?:half(?: an?\b)?|½|1/2)[- ]?(?=[^\W\d]|$)")
_ELAPSED_FIRST = re.compile(r"([-+]?)e([0-9.,]+)([wdhm])")  # As Smartsheet writes it.
_NOISE = re.compile(
    r"\b(?:working|work|business|man-|person-|раб\.|рабоч(?:их|ий|его)|iş )\s*|\(s\)|[?*~]"
    r"|\s(?:hábiles|laborables|úteis|ouvrés|lavorativi|robocz\w+|kerja)$"
)
_FILE_TERM = rf"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)\s*(?:e?(?:{'|'.join(FILE_WORDS)})\.?\s*)"
_IN_A_FILE = re.compile(rf"[-+−]?\s*(?:{_FILE_TERM})*{_FILE_TERM}?")
_TO_ASCII = str.maketrans("−–—‐‑－．０１２３４５６７８９", "------.0123456789")


class AmbiguousNumber(PlanError):
    """Raised for `1,500` where nothing tells a decimal mark from a digit group."""


def parse_length(text: str, units: Units, decimal_mark: str = ".", strict: bool = False) -> int:
    """One length on its own. Either decimal mark is taken, but `1,500` only if it is the user's."""
    if strict and not (len(text) <= _LONGEST and _IN_A_FILE.fullmatch(text.strip().casefold())):
        raise _no_length(text)
    mark = "," if decimal_mark == "," and "," in text else None
    return LengthReader(units, mark, keeps_elapsed=True).read(text)


def _no_length(text: str) -> PlanError:
    return PlanError(tr("{text} is not a length such as 2, 1.5h, 2d or 1w", text=quoted(text)))


def unit_of(word: str) -> str | None:
    """The unit that a word names, `month` and `second` among them."""
    return _unit(_NOISE.sub("", word.casefold()).strip(" ."))


def is_unit(word: str) -> bool:
    """Tell whether a word names a unit of working or of elapsed time."""
    return bool(unit_of(word) or _elapsed_unit(word.casefold()))


def _unit(word: str) -> str | None:
    return FILE_WORDS.get(word) or _unit_words("working").get(word) or unit_of_symbol(word)


def _elapsed_unit(word: str) -> str | None:
    """The unit of `ed` or `edays`; None for any word that is not an elapsed unit."""
    if not word or _unit(word):
        return None
    prefixed = word[0] in "eа" and _unit(word[1:])
    return prefixed or _unit_words("elapsed").get(word) or unit_of_symbol(word, as_elapsed=True)


@cache
def _unit_words(kind: str) -> dict[str, str]:
    listed = tomllib.loads(files(__package__).joinpath("unit_words.toml").read_text("utf-8"))[kind]
    return {word: unit for unit, words in listed.items() for word in words.split()}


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

    def __init__(
        self, units: Units, decimal_mark: str | None = ".", keeps_elapsed: bool = False
    ) -> None:
        """With no `decimal_mark`, `1.500` is one and a half and `1,500` is refused.

        Unless it `keeps_elapsed`, it reads `48eh` as `2d`, or as `48h` in a plan of hours.
        """
        self.units, self.keeps_elapsed = units, keeps_elapsed
        self.decimal_mark = decimal_mark
        self.notes: dict[str, str] = {}

    def read(self, text: str, bare_unit: str | None = None) -> int:
        if (ticks := self.read_if_length(text, bare_unit)) is None:
            raise _no_length(text)
        return ticks

    def read_if_length(self, text: str, bare_unit: str | None = None) -> int | None:
        if len(text) > _LONGEST:
            return None
        body = _NOISE.sub("", text.casefold().translate(_TO_ASCII)).strip()
        body = _HALF.sub("0.5 ", body)
        if elapsed := _ELAPSED_FIRST.fullmatch(body):
            body = f"{elapsed[1]}{elapsed[2]}e{elapsed[3]}"
        if iso := _ISO.fullmatch(body):
            body = iso[1] + iso[2] + (iso[3] or "")
        sign = -1 if body.startswith("-") else 1
        body = body[1:].lstrip() if body.startswith(("+", "-")) else body
        if clock := _CLOCK.fullmatch(body):
            body = f"{clock[1]}h {clock[2]}m {clock[3] or 0}s"
        return self._total(body, sign, bare_unit or self.units.unit, text)

    def number(self, digits: str) -> Fraction | None:
        digits = re.sub(f"[{_SPACES}]", "", digits)
        if grouped := _GROUPED.fullmatch(digits):
            mark, is_lone = grouped[1], len(digits) - grouped.start(1) == 4
            if is_lone and self.decimal_mark is None and mark == ",":
                raise AmbiguousNumber(
                    tr(
                        "the comma in {digits} is ambiguous: it may be a decimal mark or group"
                        " the digits",
                        digits=quoted(digits),
                    )
                )
            if not is_lone or mark != (self.decimal_mark or "."):
                plain = digits.replace(mark, "")
                if is_lone:
                    self.notes.setdefault(
                        "groups",
                        tr("{digits} was read as {plain}.", digits=quoted(digits), plain=plain),
                    )
                digits = plain
        return Fraction(digits.replace(",", ".")) if _PLAIN.fullmatch(digits) else None

    def _total(self, body: str, sign: int, bare_unit: str, text: str) -> int | None:
        terms, position = [], 0
        while position < len(body):
            if not (term := _TERM.match(body, position)):
                return None
            terms.append(term)
            position = term.end()
        if not terms or (len(terms) > 1 and not all(term[3] for term in terms)):
            return None
        words = [term[3] or "" for term in terms]
        tagged = list(map(_elapsed_unit, words))
        is_elapsed = self.keeps_elapsed and any(tagged)
        if is_elapsed and not all(tagged):
            return None
        total = Fraction(0)
        for term, word, elapsed_unit in zip(terms, words, tagged, strict=True):
            unit = (elapsed_unit or _unit(word)) if word else bare_unit
            if unit is None or (number := self.number(term[1])) is None:
                return None
            if unit == "month":
                self.notes.setdefault(
                    "month", tr("A month, as in {text}, counts 4 weeks.", text=quoted(text))
                )
            size = Fraction(ticks_per(unit, ROUND_THE_CLOCK if elapsed_unit else self.units))
            if elapsed_unit and not is_elapsed and self.units.unit in ("day", "week"):
                size *= Fraction(self.units.ticks_per("day"), ROUND_THE_CLOCK.ticks)
            total += number * Fraction("1" + (term[2] or "")) * size
        if any(tagged) and not is_elapsed:
            note = tr(
                "Elapsed lengths such as {text} were read as working time.", text=quoted(text)
            )
            self.notes.setdefault("elapsed", note)
        ticks = checked_ticks(sign * total, text)
        return int(elapsed(ticks)) if is_elapsed else ticks
