"""Rows of text, as every kind of table file hands them to the one reader."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tropigui.plan.blanks import trimmed
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_ROW_LENGTH = 2**24
"""In characters: enough for one task that follows all the others."""
HEAD_ROWS = 200
"""How many rows that are not empty are searched for the header, and judge the columns."""
OWN = "own"
"""In place of a field: a column that is kept as one of the user's own."""
CHART_SHEET = "Chart"
"""The sheet of an exported workbook that only pictures the schedule."""


class NumberCell(str):
    """A workbook's number: its decimal mark is a point, whatever the texts beside it use."""

    __slots__ = ()


class BrokenCell(str):
    """A workbook's cell that shows an error, or a formula whose value was never saved."""

    __slots__ = ()


class MoneyCell(NumberCell):
    """A workbook's number whose format shows a currency."""

    sign = ""


class Look(NamedTuple):
    """What sets a workbook's cell off from others."""

    fill: int = 0
    """As 0xFFRRGGBB. White is no fill, and 0."""
    bold: bool = False
    italic: bool = False
    size: float = 0


PLAIN_LOOK = Look()
STYLED_ROWS, STYLED_COLUMNS = 5_000, 1_024
"""How far looks are kept: further than anyone paints a sheet by hand."""


def fill_of(red: int, green: int, blue: int) -> int:
    return 0 if red == green == blue == 255 else 255 << 24 | red << 16 | green << 8 | blue


class Merge(NamedTuple):
    """A merged range. Columns count from 0, and rows as a spreadsheet shows them."""

    left: int
    top: int
    bottom: int
    right: int


class Shape(NamedTuple):
    """A box or an arrow that is drawn along a row, over these columns."""

    row: int
    columns: range
    text: str


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: list[str]
    looks: Sequence[Look] = ()
    is_hidden: bool = False

    @property
    def has_text(self) -> bool:
        return any(map(trimmed, self.cells))

    @property
    def is_shown(self) -> bool:
        """Whether it has a text or a colour."""
        return self.has_text or any(look.fill for look in self.looks)

    def text(self, column: int) -> str:
        return trimmed(self.cells[column]) if column < len(self.cells) else ""

    def look(self, column: int) -> Look:
        return self.looks[column] if column < len(self.looks) else PLAIN_LOOK

    def with_cells(self, cells: Mapping[int, str], looks: Mapping[int, Look] = {}) -> Row:
        """The row with other texts in some columns, and other looks if it has any."""
        old = {**dict(enumerate(self.cells)), **cells}
        width = max([len(self.looks), *(k + 1 for k in looks)]) if self.looks else 0
        return self._replace(
            cells=[old.get(k, "") for k in range(max(old, default=-1) + 1)],
            looks=[looks.get(k) or self.look(k) for k in range(width)] if looks else self.looks,
        )


@dataclass(frozen=True)
class Sheet:
    rows: Iterator[Row]
    """Those that have a text or a colour. They are read as they are asked for."""
    name: str = ""
    delimiter: str = ""
    """Empty for a workbook."""
    merges: list[Merge] = field(default_factory=list)
    """The merged cells, once all rows have been read."""
    groups: dict[int, int] = field(default_factory=dict)
    """Likewise the level of each row that a workbook groups under another, by its number."""
    encoding: str = ""
    """Empty for a workbook."""
    hidden_columns: set[int] = field(default_factory=set)
    shapes: list[Shape] = field(default_factory=list)
    """Known once all rows have been read."""


@dataclass(frozen=True)
class Choices:
    """The user's answers where a table leaves a doubt, and corrections of how it was understood."""

    day_first: bool | None = None
    columns: Mapping[int | str, str] = field(default_factory=dict)
    """Fields by a column's position from 0, or its title. An empty text leaves the column out."""
    header_row: int | None = None
    """0 if there is none."""
    decimal_mark: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    week: tuple[int, ...] | None = None
    """The working days, from 0 for Monday."""
    counts_gaps: bool | None = None
    """Whether predecessors that are row numbers count the empty rows too."""
    rows: Mapping[int, str] = field(default_factory=dict)
    """`task`, `phase`, or an empty text to leave it out, by a row's number."""
    is_confirmed: bool = False
    """Whether the user wants the plan though it looks implausible."""
    into: PlanData = field(default_factory=PlanData)
    """The plan that the rows are pasted into, whose units, calendars and resources they mean."""


def column_letters(column: int) -> str:
    """`A` for column 0, `AA` for column 26."""
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def check_extent(row: int, columns: int = 0, length: int = 0) -> None:
    if row > MAX_ROWS:
        raise PlanError(tr("more than the limit of {limit:,} rows", limit=MAX_ROWS))
    if columns > MAX_COLUMNS:
        raise PlanError(
            tr("row {row}: more than the limit of {limit:,} columns", row=row, limit=MAX_COLUMNS)
        )
    if length > MAX_ROW_LENGTH:
        raise PlanError(
            tr(
                "row {row}: longer than the limit of {limit:,} characters",
                row=row,
                limit=MAX_ROW_LENGTH,
            )
        )
