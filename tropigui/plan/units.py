"""Lengths of working time: whole ticks inside, the planner's units outside.

A tick is a millisecond. In binary floats 0.1 + 0.2 - 0.3 > 0, which would turn a feasible
cycle into a conflict, so nothing is scheduled in floats.
"""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from tropigui.plan.errors import PlanError, quoted
from tropigui.plan.language import translate
from tropigui.plan.limits import MAX_TICKS

MINUTE = 60_000
HOUR = 60 * MINUTE
UNITS = ("minute", "hour", "day", "week")

_SPELLINGS = {
    "minute": "m min mins minute minutes м мин минута минуты минут",
    "hour": "h hr hrs hour hours ч час часа часов часы",
    "day": "d dy dys day days д дн день дня дней дни",
    "week": "w wk wks week weeks н нед неделя недели недель",
}
UNIT_OF_WORD = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

_TERM = re.compile(r"\s*([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)\s*(?:([^\W\d_]+)\.?)?\s*")
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_LONGEST_TEXT = 100


def checked_ticks(ticks: Fraction | float, shown: object) -> int:
    """Round to a whole tick, or refuse a value past the limit."""
    if not -MAX_TICKS <= ticks <= MAX_TICKS:
        raise PlanError(f"{quoted(shown)} is beyond the limit of 100 years for one time value")
    return round(ticks)


@dataclass(frozen=True)
class Units:
    """What a bare number means, and how long a working day and week are."""

    unit: str = "day"
    hours_per_day: float = 8
    days_per_week: float = 5

    def __post_init__(self) -> None:
        if self.unit not in UNITS:
            raise PlanError(f"unit: {quoted(self.unit)} is none of {', '.join(UNITS)}")
        for name, least, most in (("hours_per_day", 0.01, 24), ("days_per_week", 0.01, 7)):
            value = getattr(self, name)
            if not least <= value <= most:
                raise PlanError(f"{name}: {quoted(value)} is not between {least} and {most}")

    def ticks_per(self, unit: str) -> int:
        day = round(self.hours_per_day * HOUR)
        return (MINUTE, HOUR, day, round(day * self.days_per_week))[UNITS.index(unit)]

    @property
    def ticks(self) -> int:
        """The length of the plan's own unit."""
        return self.ticks_per(self.unit)

    def number(self, ticks: int) -> int | float:
        """`ticks` in the plan's unit, as an `int` if it is whole."""
        whole, rest = divmod(int(ticks), self.ticks)
        return int(ticks) / self.ticks if rest else whole

    def parse(self, text: str, decimal_mark: str = ".") -> int:
        """The ticks of `2`, `-1.5h`, `1,5 days` or `6d 2h`.

        Either decimal mark is taken, but `1,500` only if the comma is the user's own.
        """
        body = text.strip().replace("−", "-")
        sign = -1 if body.startswith("-") else 1
        terms = _terms(body[1:] if body.startswith(("+", "-")) else body)
        if not terms:
            raise PlanError(f"{quoted(text)} is not a length such as 2, 1.5h, 2d or 1w")
        if decimal_mark != "," and any(_MAYBE_THOUSANDS.fullmatch(digits) for digits, _ in terms):
            raise PlanError(f"the comma in {quoted(text)} is ambiguous: use a point, or no mark")
        total = sum(
            Fraction(digits.replace(",", ".")) * self.ticks_per(unit or self.unit)
            for digits, unit in terms
        )
        return checked_ticks(sign * total, text)

    def short(self, ticks: int) -> str:
        """`2d` or `20m`: a text that `parse` reads back to the same ticks."""
        unit = self.exact_unit(ticks)
        places = 3 if unit else len(str(self.ticks)) + 1
        unit = unit or self.unit
        return decimal_text(ticks / self.ticks_per(unit), places) + unit[0]

    def words(self, ticks: int) -> str:
        """`7 days` or `20 minutes`, for sentences. Rounded to three places if need be."""
        unit = self.exact_unit(ticks) or self.unit
        amount = decimal_text(ticks / self.ticks_per(unit))
        one, many = _length_phrases()[unit]
        return (one if amount in ("1", "-1") else many).format(amount.replace("-", "−"))

    def fitted_to(self, ticks: int) -> "Units":
        """These units, or smaller ones for a length that reads better so: `3h`, not `0.375d`."""
        if abs(ticks) >= self.ticks or ticks * 10 % self.ticks == 0:
            return self
        whole = [u for u in UNITS if ticks % self.ticks_per(u) == 0]
        return replace(self, unit=whole[-1]) if whole else self

    def exact_unit(self, ticks: int) -> str | None:
        """The plan's unit, or else a smaller one, in which three decimal places are exact."""
        candidates = UNITS[UNITS.index(self.unit) :: -1]
        return next((u for u in candidates if int(ticks) * 1000 % self.ticks_per(u) == 0), None)


def decimal_text(value: float, places: int = 3) -> str:
    text = f"{value:.{places}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def _terms(text: str) -> list[tuple[str, str | None]]:
    """The numbers in `text` with their units, or nothing if any of it is something else."""
    terms: list[tuple[str, str | None]] = []
    position = 0
    while position < len(text) <= _LONGEST_TEXT:
        match = _TERM.match(text, position)
        unit = UNIT_OF_WORD.get(match[2].casefold()) if match and match[2] else None
        if not match or (match[2] and not unit):
            return []
        terms.append((match[1], unit))
        position = match.end()
    return terms if len(terms) == 1 or all(unit for _, unit in terms) else []


def _length_phrases() -> dict[str, tuple[str, str]]:
    return {
        "minute": (translate("Units", "{} minute"), translate("Units", "{} minutes")),
        "hour": (translate("Units", "{} hour"), translate("Units", "{} hours")),
        "day": (translate("Units", "{} day"), translate("Units", "{} days")),
        "week": (translate("Units", "{} week"), translate("Units", "{} weeks")),
    }
