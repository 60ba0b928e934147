"""What a column's cells look like, whatever its title says."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import pairwise

from tropigui.formats.tables.columns.headers import Title
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.dates import WrittenDate, loose_date, written_date
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError

_NUMBER = re.compile(r"[-+−]?(?:[0-9][0-9 .,\u00a0]*|[.,][0-9]+)(?:[eE][-+][0-9]+)?")
_PERCENT = re.compile(r"[0-9.,]+ ?%|% ?[0-9.,]+")
_LONGEST = 200
_LARGEST_LENGTH = 2000


class CellKind(Enum):
    EMPTY = auto()
    NUMBER = auto()
    LENGTH = auto()
    """With its unit."""
    PERCENT = auto()
    CLOCK = auto()
    DATE = auto()
    PERIOD = auto()
    """`Week 3`, two dates or two times of day."""
    CODE = auto()
    """Such as `B`, `A1010` or `1.2.3`."""
    TEXT = auto()


MEASURES = frozenset(CellKind) - {CellKind.EMPTY, CellKind.CODE, CellKind.TEXT}


def kind_of(cell: str) -> CellKind:
    return _kind(trimmed(cell[:_LONGEST]))


@lru_cache(2**14)
def _kind(text: str) -> CellKind:
    if not DIGIT.search(text):
        if is_no_value(text):
            return CellKind.EMPTY
        is_code = len(text) <= 3 and text.isalpha() and (text.isupper() or text == text[0].upper())
        return CellKind.CODE if text.isascii() and (is_code or len(text) == 1) else CellKind.TEXT
    try:
        if written_date(text):
            return CellKind.DATE
    except PlanError:
        return CellKind.DATE
    for shape, kind in ((_NUMBER, "NUMBER"), (_PERCENT, "PERCENT")):
        if shape.fullmatch(text):
            return CellKind[kind]
    if clock_times.is_clock(text):
        return CellKind.CLOCK
    is_span = periods.two_dates(text) or clock_times.two_times(text) or periods.last_date(text)
    if is_span or periods.numbered(text, needs_unit=True):
        return CellKind.PERIOD
    try:
        if LengthReader(Units()).read_if_length(periods.upper_end(text)) is not None:
            return CellKind.LENGTH
    except PlanError:
        pass
    is_unspaced_text = sum(x.isalpha() and not x.isascii() for x in text) > 2
    return CellKind.TEXT if " " in text or len(text) > 40 or is_unspaced_text else CellKind.CODE


class Contents:
    """One column of the rows under a header."""

    def __init__(self, rows: Sequence[Row], column: int) -> None:
        self.cells = [
            trimmed(row.cells[column][:2000]) if column < len(row.cells) else "" for row in rows
        ]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell and kind_of(cell) is not CellKind.EMPTY]

    @cached_property
    def _kinds(self) -> Counter[CellKind]:
        return Counter(map(kind_of, self.filled))

    def share(self, *kinds: CellKind) -> float:
        """Return the share of the filled cells that pass a test."""
        return sum(self._kinds[kind] for kind in kinds) / max(len(self.filled), 1)

    @property
    def fullness(self) -> float:
        return len(self.filled) / max(len(self.cells), 1)

    @cached_property
    def variety(self) -> float:
        """The share of the filled cells that are distinct."""
        return len(set(self.filled)) / max(len(self.filled), 1)

    @property
    def mean_length(self) -> float:
        return sum(map(len, self.filled)) / max(len(self.filled), 1)

    @cached_property
    def numbers(self) -> list[float | None]:
        return list(map(plain_number, self.cells))

    @cached_property
    def dates(self) -> list[WrittenDate | None]:
        """The cells read as dates, those without a year or a day too."""
        return list(map(loose_date, self.cells))

    @property
    def date_share(self) -> float:
        return sum(map(bool, self.dates)) / max(len(self.filled), 1)

    def share_of(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(cell)) for cell in self.filled) / max(len(self.filled), 1)

    @property
    def is_serial(self) -> bool:
        """Whether the column counts the rows: 1, 2, 3 and so on."""
        numbers = [x for x in self.numbers if x is not None]
        steps = [b - a == 1 for a, b in pairwise(numbers)]
        return len(numbers) > 1 and numbers[0] in (0, 1) and sum(steps) >= 0.9 * len(steps)

    @cached_property
    def is_timeline(self) -> bool:
        """Whether ranges such as `0–3 months` follow one another, and so are no lengths."""
        found = [(int(x.first), int(x.last)) for x in map(periods.offsets, self.filled) if x]
        steps = list(dict.fromkeys(found))
        is_ranged = 2 * sum(first < last for first, last in steps) >= len(steps) > 1
        if not is_ranged or len(found) < 0.7 * len(self.filled):
            return False
        ends = {last + gap for _, last in steps for gap in (0, 1)}
        follows = sum(first in ends or first == 0 for first, _ in steps[1:])
        is_rising = steps[0][0] == 0 < steps[0][1] or (len(steps) > 2 and found == sorted(found))
        return is_rising and steps[0][0] <= 1 and 2 * follows >= len(steps)

    def has_dotted_days(self, title: Title) -> bool:
        """Whether ranges such as `4.8-4.14` are dates. As lengths they would rise, or be round."""
        if title.unit:
            return False
        found = [
            [x.split("/") for x in ends] for ends in map(periods.dotted_days, self.filled) if ends
        ]
        if not found or len(found) < 0.7 * len(self.filled):
            return False
        if any(float(".".join(a)) > float(".".join(b)) for a, b in found):
            return True
        days = [(int(a), int(b)) for ends in found for a, b in ends]
        is_round = {b for _, b in days} <= {5, 25, 75}
        orders = (days, [x[::-1] for x in days])
        may_be_dates = len(found) > 1 and not (is_round or title.meanings & {"duration", "effort"})
        return may_be_dates and any(x == sorted(x) for x in orders)

    @property
    def may_be_lengths(self) -> bool:
        is_small = all(x is None or 0 <= x <= _LARGEST_LENGTH for x in self.numbers)
        leads_with_number = self.share_of(lambda cell: cell[0].isdigit()) > 0.8
        numbers = [x for x in self.numbers if x is not None]
        counts = len(numbers) > 4 and numbers == sorted(numbers) and numbers[-1] == len(numbers)
        is_other = counts or (self.is_serial and len(self.filled) > 2)
        return leads_with_number and is_small and not is_other and not self.share(CellKind.DATE)


def plain_number(text: str) -> float | None:
    try:
        return float(text.replace(",", ".")) if _NUMBER.fullmatch(text[:40]) else None
    except ValueError:
        return None
