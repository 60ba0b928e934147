"""Matrices as text: a table for spreadsheets, NumPy source and LaTeX.

Values are ticks as floats, and the text holds them in the plan's unit. A blank or a dot reads as
NaN, since what "nothing" means (−∞ or +∞) depends on the matrix that it goes into. For the
same reason a fraction such as 1/7 is not rounded to a tick here.
"""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial

from tropigui.formats.tables.notation.cells import defused
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.columns import Floats
from tropigui.plan.records.values import SIMPLEST_FRACTIONS
from tropigui.plan.time.length_text import number_text, parse_length
from tropigui.plan.time.units import Units, checked_ticks, decimal_text, is_elapsed, loosened
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

VECTORS = "Task"
"""The symbol of a matrix whose columns are vectors in their own right."""

_BLANKS = {"", ".", "·", "⋅", "•", "-", "–", "—", "none", "ε", "𝟘"}
_LATEX_BLANK = re.compile(r"\\(cdot|bullet|(var)?epsilon|math(bb|bbm|ds|bold)\s*\{?0\}?)")
_INFINITY = re.compile(r"([-+]?)\s*(?:(?:np|numpy|math)\.)?(?:inf|infinity|\\infty|∞)")
_FRACTION = re.compile(r"\\[dt]?frac\s*(\{\d+\}|\d)\s*(\{\d+\}|\d)")
_NUMBER = re.compile(r"[-+]?(\d{1,30}/\d{1,30}|(\d{1,30}\.?\d{0,30}|\.\d{1,30})e[-+]?\d{1,3})")
_WHOLE_FLOAT = re.compile(r"[-+]?\d{1,9}\.\d{10,20}")
_ROUNDINGS_IN_A_SUM = 16
LATEX_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


@dataclass(frozen=True)
class Matrix:
    values: Floats
    row_names: Sequence[str] = ()
    column_names: Sequence[str] = ()
    symbol: str = ""
    is_flat: bool = False
    """It was written as a plain list, which does not say whether it is a row or a column."""
    upper_bounds: Collection[int] = ()
    """The columns in which a fraction is rounded up."""


@dataclass(frozen=True)
class Notation:
    """How numbers are typed: in which unit, and with which decimal mark."""

    units: Units
    decimal_mark: str = "."

    def read(self, text: str) -> float:
        """The ticks of `2`, `90m`, `1/3`, `1.5e1`, `-inf` or `\\frac{1}{2}`; NaN for a blank."""
        typed = trimmed(text).lower()
        if typed in _BLANKS or _LATEX_BLANK.fullmatch(typed):
            return math.nan
        typed = re.sub(r"^[-−–]\s*", "-", typed)
        if match := _INFINITY.fullmatch(typed):
            return -math.inf if match[1] == "-" else math.inf
        typed = _FRACTION.sub(lambda m: f"{m[1].strip('{}')}/{m[2].strip('{}')}", typed)
        if _NUMBER.fullmatch(typed):
            with suppress(ZeroDivisionError):
                rounded = checked_ticks(ticks := Fraction(typed) * self.units.ticks, text)
                return float(ticks) if "/" in typed else rounded
        if _WHOLE_FLOAT.fullmatch(typed):  # As a program prints a fraction.
            fraction = Fraction(typed).limit_denominator(SIMPLEST_FRACTIONS)
            if float(fraction) == float(typed):
                checked_ticks(ticks := fraction * self.units.ticks, text)
                return float(ticks)
        if is_elapsed(length := parse_length(text, self.units, self.decimal_mark)):
            raise PlanError(
                tr("{text} is an elapsed length, but a matrix has one clock", text=quoted(text))
            )
        return length

    def write(self, ticks: float, infinity: str = "inf") -> str:
        """A text that `read` takes back to the same tick."""
        if math.isinf(ticks):
            return "-" * (ticks < 0) + infinity
        return number_text(int(ticks), self.units.ticks, self.decimal_mark)

    def write_exactly(
        self, ticks: float, is_upper: bool = False, infinity: str = "inf", slack: int = 0
    ) -> str:
        """Write like `write`, but as a simple fraction such as `1/7` if within `slack` ticks."""
        decimal, per_unit = self.write(ticks, infinity), self.units.ticks
        if math.isinf(ticks) or int(ticks) * 1000 % per_unit == 0:
            return decimal
        # Among larger denominators, some fraction would be near any number.
        largest = min(math.isqrt(per_unit // (25 * (slack + 1))), SIMPLEST_FRACTIONS)
        fraction = Fraction(int(ticks), per_unit).limit_denominator(max(largest, 1))
        miss = abs(loosened(fraction * per_unit, 1 if is_upper else -1) - ticks)
        return str(fraction) if fraction and miss <= slack else decimal

    def is_value(self, text: str) -> bool:
        with suppress(PlanError):
            self.read(text)
            return True
        return False


def as_table(matrix: Matrix, notation: Notation, progress: Progress = unwatched) -> str:
    """Write a matrix tab-separated, with a true minus in −∞, as a spreadsheet runs `-inf`.

    Numbers are decimals, as it would take 1/7 for a date.
    """
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="\t", lineterminator="\n")
    if matrix.row_names:
        writer.writerow([matrix.symbol, *map(defused, matrix.column_names)])

    def write(ticks: float, is_upper: bool) -> str:
        return notation.write(ticks, "∞").replace("-∞", "−∞")

    for k, cells in enumerate(_written(matrix, write, progress)):
        writer.writerow([*map(defused, matrix.row_names[k : k + 1]), *cells])
    return stream.getvalue()


def as_numpy(matrix: Matrix, notation: Notation, progress: Progress = unwatched) -> str:
    write = partial(Notation(notation.units).write_exactly, infinity="np.inf")
    if matrix.symbol == VECTORS:
        columns = zip(*_written(matrix, write, progress), strict=True)
        vectors = zip(matrix.column_names, columns, strict=True)
        return "".join(f"{name} = np.array([{', '.join(cells)}])\n" for name, cells in vectors)
    lines = [f"{matrix.symbol.replace('*', '_star').replace('^', '_')} = np.array(["]
    for name, cells in zip(matrix.row_names, _written(matrix, write, progress), strict=True):
        lines.append(f"    [{', '.join(cells)}],  # {one_line(name)}")
    return "\n".join([*lines, "])\n"])


def as_latex(matrix: Matrix, notation: Notation, progress: Progress = unwatched) -> str:
    """An `array` for math mode, with the names in its margins. `\\text` needs amsmath."""
    write = partial(latex_number, notation, is_sum=matrix.symbol not in ("C", "A", VECTORS))
    corner = re.sub(r"\^(\d+)", r"^{\1}", matrix.symbol).replace("*", "^*")
    corner = _latex_name(VECTORS) if matrix.symbol == VECTORS else corner
    lines = [
        r"\begin{array}{l|" + "r" * len(matrix.column_names) + "}",
        " & ".join([corner, *map(_latex_name, matrix.column_names)]) + r" \\ \hline",
    ]
    for name, cells in zip(matrix.row_names, _written(matrix, write, progress), strict=True):
        lines.append(" & ".join([_latex_name(name), *cells]) + r" \\")
    return "\n".join([*lines, "\\end{array}\n"])


def latex_number(
    notation: Notation, ticks: float, is_upper: bool = False, is_sum: bool = True
) -> str:
    text = Notation(notation.units).write_exactly(ticks, is_upper, r"\infty", _slack(is_sum))
    return re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text)


def shown_number(notation: Notation, ticks: float, is_upper: bool = False) -> str:
    """Write an entry as a fraction such as 7/3, or else to the few places that matter."""
    text = notation.write_exactly(ticks, is_upper, "∞", _slack(is_sum=True))
    if "/" not in text and math.isfinite(ticks):
        text = decimal_text(ticks / notation.units.ticks).replace(".", notation.decimal_mark)
    return text.replace("-", "−")


def _slack(is_sum: bool) -> int:
    """Each entry that a sum adds up may have been rounded to a tick."""
    return _ROUNDINGS_IN_A_SUM * is_sum


def _written(
    matrix: Matrix, write: Callable[[float, bool], str], progress: Progress
) -> Iterator[list[str]]:
    write, values = cache(write), matrix.values
    are_upper = [column in matrix.upper_bounds for column in range(values.shape[1])]
    for k, row in enumerate(values):
        progress(k / len(values))
        yield list(map(write, row.tolist(), are_upper))


def one_line(name: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in name).split())


def _latex_name(name: str) -> str:
    return r"\text{" + "".join(LATEX_ESCAPES.get(c, c) for c in one_line(name)) + "}"
