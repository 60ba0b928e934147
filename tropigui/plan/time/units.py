"""Lengths of working time: whole ticks inside, the planner's units outside.

A tick is a millisecond. In binary floats 0.1 + 0.2 - 0.3 > 0, which would turn a feasible
cycle into a conflict, so nothing is scheduled in floats.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from tropigui.support import translation
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import N_, tr, tr_n

MINUTE = 60_000
HOUR = 60 * MINUTE
UNITS = ("minute", "hour", "day", "week")

_ELAPSED = 2**57
_SYMBOLS, _ELAPSED_SYMBOLS = N_("m h d w"), N_("em eh ed ew")


def unit_name(unit: str) -> str:
    """Name one of `UNITS` in the user's language."""
    names = {"minute": N_("minute"), "hour": N_("hour"), "day": N_("day"), "week": N_("week")}
    return tr(names[unit])


def unit_symbol(unit: str) -> str:
    return tr(_SYMBOLS).split()[UNITS.index(unit)]


def unit_of_symbol(symbol: str, as_elapsed: bool = False) -> str | None:
    """Return the unit that `Units.local_short` writes so."""
    symbols = tr(_ELAPSED_SYMBOLS if as_elapsed else _SYMBOLS).split()
    return UNITS[symbols.index(symbol)] if symbol in symbols else None


def elapsed(ticks: Any) -> Any:
    """Tag a length, or each in an array, as running round the clock."""
    return ticks + _ELAPSED


def is_elapsed(lengths: Any) -> Any:
    return (lengths > _ELAPSED // 2) & (lengths < 2 * _ELAPSED)


def untagged(lengths: Any) -> Any:
    """The ticks of lengths, elapsed or not."""
    if isinstance(lengths, np.ndarray) and not is_elapsed(lengths.max(initial=0)):
        return lengths  # The usual case, which then costs no copy.
    return lengths - _ELAPSED * is_elapsed(lengths)


def checked_ticks(ticks: Fraction | float, shown: object) -> int:
    """Round to a whole tick, or refuse a value past the limit."""
    if not -MAX_TICKS <= ticks <= MAX_TICKS:
        raise PlanError(
            tr("{shown} is beyond the limit of 100 years for one time value", shown=quoted(shown))
        )
    return round(ticks)


def loosened(ticks: Fraction, loose: int) -> int:
    """Round a lower bound (`loose` -1) down and an upper one (1) up."""
    return math.ceil(ticks) if loose > 0 else math.floor(ticks)


@dataclass(frozen=True)
class Units:
    """What a bare number means, and how long a working day and week are."""

    unit: str = "day"
    hours_per_day: float = 8
    days_per_week: float = 5

    def __post_init__(self) -> None:
        if self.unit not in UNITS:
            raise PlanError(
                tr(
                    "unit: {unit} is none of {names}",
                    unit=quoted(self.unit),
                    names=", ".join(UNITS),
                )
            )
        for name, least, most in (("hours_per_day", 0.01, 24), ("days_per_week", 0.01, 7)):
            value = getattr(self, name)
            if not least <= value <= most:
                raise PlanError(
                    tr(
                        "{name}: {value} is not between {least} and {most}",
                        name=name,
                        value=quoted(value),
                        least=least,
                        most=most,
                    )
                )

    def ticks_per(self, unit: str) -> int:
        day = round(self.hours_per_day * HOUR)
        return (MINUTE, HOUR, day, round(day * self.days_per_week))[UNITS.index(unit)]

    @property
    def ticks(self) -> int:
        """The length of the plan's own unit."""
        return self.ticks_per(self.unit)

    def recounted(self, lengths: Any, as_elapsed: Any) -> Any:
        """Recount lengths as ticks of elapsed or of working time, a day for a day."""
        ratio, ticks = 24 * HOUR / self.ticks_per("day"), untagged(lengths)
        differs = is_elapsed(lengths) != as_elapsed
        converted = np.rint(ticks * np.where(as_elapsed, ratio, 1 / ratio)).astype(np.int64)
        return np.where(differs, converted, ticks)

    def ticks_of_one(self, as_elapsed: Any) -> Any:
        """Return the length of the plan's unit in working time, or round the clock."""
        return np.where(as_elapsed, ROUND_THE_CLOCK.ticks_per(self.unit), self.ticks)

    def is_longer(self, lengths: Any, others: Any) -> Any:
        """Compare durations, elapsed or not, a day for a day. `ABSENT` is none at all."""
        return self.recounted(np.maximum(lengths, 0), is_elapsed(others)) > untagged(others)

    def number(self, ticks: int) -> int | float:
        """Return ticks as a number of the plan's unit, which is an `int` if it is whole."""
        whole, rest = divmod(int(ticks), self.ticks)
        return int(ticks) / self.ticks if rest else whole

    def short(self, ticks: int) -> str:
        """Write a length as `2d` or `20m`, which `parse_length` reads back exactly."""
        if is_elapsed(ticks):
            return _elapsed_units(ticks)._short(untagged(ticks), _ELAPSED_SYMBOLS)
        return self._short(ticks, _SYMBOLS)

    def local_short(self, ticks: int) -> str:
        """Write a length as `short` does, with the symbols of the user's language."""
        if is_elapsed(ticks):
            return _elapsed_units(ticks)._short(untagged(ticks), tr(_ELAPSED_SYMBOLS))
        return self._short(ticks, tr(_SYMBOLS))

    def _short(self, ticks: int, symbols: str) -> str:
        unit = self.exact_unit(ticks)
        places = 3 if unit else len(str(self.ticks)) + 1
        unit = unit or self.unit
        return (
            decimal_text(ticks / self.ticks_per(unit), places) + symbols.split()[UNITS.index(unit)]
        )

    def words(self, ticks: int, working: bool = False) -> str:
        """Write a length as `7 days`, or `7 working days`. It is rounded, but never to 0."""
        if is_elapsed(ticks):
            length = _elapsed_units(ticks).words(untagged(ticks))
            return tr("{length} round the clock", length=length)
        unit = self.exact_unit(ticks) or self.unit
        if 0 < abs(ticks) * 100 < self.ticks_per(unit):
            unit = "minute"
        elif abs(ticks) >= 1000 * self.ticks_per(unit):  # Nobody can picture 11720 minutes.
            unit = self.unit
        amount = decimal_text(ticks / self.ticks_per(unit))
        words = _counted(unit, amount, working)
        return str(words) if "." in amount else words  # A fraction reads the same in every case.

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


ROUND_THE_CLOCK = Units("day", 24, 7)
"""The units of elapsed lengths."""


def _elapsed_units(length: int) -> Units:
    """Whole days, or else hours: `36eh`, not `1.5ed`."""
    return replace(ROUND_THE_CLOCK, unit="hour" if untagged(length) % (24 * HOUR) else "day")


def decimal_text(value: float, places: int = 3) -> str:
    """Write a number rounded to `places`, or to as many more as keep it from reading 0."""
    if value and abs(value) < 10.0**-places:
        places = -math.floor(math.log10(abs(value)))
    text = f"{value:.{places}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def local_decimal(value: float, places: int = 3) -> str:
    """Write a number as `decimal_text` does, with the user's decimal mark."""
    return translation.local_number(decimal_text(value, places))


def _counted(unit: str, amount: str, working: bool) -> str:
    # A fraction takes the form of 2, in English and in Russian alike.
    count, slots = (
        abs(int(amount)) if "." not in amount else 2,
        {"amount": translation.local_number(amount).replace("-", "−")},
    )
    if working and unit == "hour":
        return tr_n("{amount} working hour", "{amount} working hours", count, **slots)
    if working and unit == "day":
        return tr_n("{amount} working day", "{amount} working days", count, **slots)
    if unit == "minute":
        return tr_n("{amount} minute", "{amount} minutes", count, **slots)
    if unit == "hour":
        return tr_n("{amount} hour", "{amount} hours", count, **slots)
    if unit == "day":
        return tr_n("{amount} day", "{amount} days", count, **slots)
    return tr_n("{amount} week", "{amount} weeks", count, **slots)
