"""The rows of a table, by columns."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import OWN, Row, Sheet
from tropigui.plan.blanks import trimmed
from tropigui.support.translation import N_

SPLIT_NOTE = N_("A bar with gaps became a task for each of its parts")
GUESSED_NOTE = N_("The chart does not say how long its periods are, so each counts as a day.")
TIMES = frozenset(["duration", "likely", "start", "finish", "period", "marks"])

START_LINKS = "start_links"
"""The cells of Starts such as `after dig`, in rows that have predecessors too."""


@dataclass
class Body:
    sheet: Sheet
    layout: Layout
    numbers: list[int] = field(default_factory=list)
    cells: dict[str, list[str]] = field(default_factory=dict)
    """For each field, its cells as they were written."""
    skipped: list[int] = field(default_factory=list)
    """The numbers of the rows that were left out."""
    lone: dict[int, str] = field(default_factory=dict)
    """By their numbers, the rows that hold just one text, or a phase and no task."""
    unnamed: list[int] = field(default_factory=list)
    """Those of the skipped rows that have times."""
    broken_bars: int = 0
    """How many rows have a bar with gaps."""
    unplaced: list[int] = field(default_factory=list)
    """The rows that only a bar places, on a chart that could not be dated."""
    has_bars: bool = False
    """Whether most rows have a bar that can be seen. Those that formulas colour cannot."""
    bars_show_durations: bool = False
    """Whether the bars beside typed dates have as many cells as the durations have days."""
    headings: list[int] = field(default_factory=list)
    """The numbers of the rows that became the Phase cells of those under them."""
    head: Sequence[Row] = ()
    """The sheet's first rows, whether or not they belong to the table."""
    styled: dict[int, Row] = field(default_factory=dict)
    """The rows that have looks, by their numbers."""

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def keeps_own_dates(self) -> bool:
        """Whether Start and Finish are the plan, and not just one schedule of it."""
        return not self.cells.keys() & {"earliest_start", "sync_group"}

    @property
    def is_linked(self) -> bool:
        return self.is_filled("predecessors") or self.is_filled("successors")

    @property
    def labels(self) -> list[str]:
        return self.cells.get("name") or self.cells.get("id", [])

    def taking(self, indices: Sequence[int]) -> Body:
        cells = {name: [own[k] for k in indices] for name, own in self.cells.items()}
        return replace(self, numbers=[self.numbers[k] for k in indices], cells=cells)

    def leaving_out(self, indices: Set[int]) -> Body:
        if not indices:
            return self
        kept = self.taking([k for k in range(len(self)) if k not in indices])
        gone = {self.numbers[k] for k in indices}
        lone = {k: x for k, x in self.lone.items() if k not in gone}
        return replace(kept, skipped=sorted([*self.skipped, *gone]), lone=lone)

    def with_cells(self, *gone: str, **cells: list[str]) -> Body:
        """The body without the fields that are `gone`, and with these cells for others."""
        return replace(self, cells={k: x for k, x in self.cells.items() if k not in gone} | cells)

    def as_own(self, name: str) -> Body:
        """The body with a field's column as one of the user's own."""
        column = self.column_of(name)
        layout = replace(self.layout, own=sorted([*self.layout.own, column]))
        return replace(self.with_cells(name, **{own_key(column): self.cells[name]}), layout=layout)

    def column_of(self, name: str) -> int:
        """The sheet's column that a field's cells came from, or -1."""
        if name.startswith(OWN):
            return int(name.split()[1])
        columns = self.layout.columns
        source = "start" if name in (START_LINKS, "predecessors") else "period"
        return columns.get(name, columns.get(source, -1))

    def is_filled(self, name: str) -> bool:
        return any(map(trimmed, self.cells.get(name, ())))


def own_key(column: int) -> str:
    """Under which a body has the cells of an own column."""
    return f"{OWN} {column}"


def is_total(text: str) -> bool:
    return len(text) < 24 and re.sub("duration$|days$", "", key_of(text)) in cell_words("total")
