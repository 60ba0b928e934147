"""Explanations and fixes as the rows of a list. A row is worded when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, Qt

from tropigui.analysis.fixes.ranking import Fix
from tropigui.schedule.explain.steps import Step
from tropigui.schedule.explain.summary import signed_words
from tropigui.schedule.explain.topics import Sum
from tropigui.support.translation import tr
from tropigui.ui.document.selection import Selection
from tropigui.ui.widgets.cell_grid import Index

_LINES_KEPT = 2_000

Opened = set[Hashable]
"""The folds that are open."""


@dataclass(frozen=True)
class Line:
    text: str
    amount: str = ""
    is_bold: bool = False
    is_total: bool = False
    detail: str = ""
    """Stands under `text`, more quietly."""
    step: Step | None = None
    subject: Selection = field(default_factory=Selection)
    fix: Fix | None = None
    """Its button stands above `text`."""
    fold: Hashable = None
    """What a click on the line opens or closes."""
    is_inside: bool = False
    """Whether an open fold holds it."""
    destination: Selection = field(default_factory=Selection)
    """Where Enter or a double click leads or, if there is no `subject`, a single click."""


class ChainLines:
    """A fold that holds a heading, the steps with their long runs folded, and the total."""

    def __init__(self, chain: Sum, number: int, opened: Opened) -> None:
        self._sum, self._steps, self._number = chain, chain.steps, f"sum {number}"
        steps, self._is_open = chain.steps, self._number in opened
        self._first = 1 + bool(chain.heading)
        # A step's number, or ~k for the line of run k.
        pieces, self._inside, done = [], np.zeros(len(steps), bool), 0
        for k, run in enumerate(steps.runs if self._is_open else ()):
            is_open = self._inside[run.start : run.stop] = self._fold(k) in opened
            pieces += [np.arange(done, run.start), np.array([~k])]
            done = run.start if is_open else run.stop
        self._entries = np.concatenate([*pieces, np.arange(done, len(steps))])

    def __len__(self) -> int:
        return self._first + len(self._entries) + 1 if self._is_open else 1

    def __getitem__(self, row: int) -> Line:
        steps, plan = self._steps, self._steps.result.plan
        if row == 0:
            return Line(self._sum.title, fold=self._number)
        if row < self._first:
            return Line(self._sum.heading)
        if row - self._first == len(self._entries):
            total = "= " + plan.units.words(steps.total)
            return Line(self._sum.total, total, is_bold=True, is_total=True)
        if (entry := int(self._entries[row - self._first])) < 0:
            run = steps.runs[~entry]
            step, is_open = steps.of_run(run), self._inside[run.start]
            amount = "" if is_open else signed_words(plan.units, step.amount)
            return Line(step.text, amount, fold=self._fold(~entry))
        step = steps[entry]
        task = Selection.of(plan, () if step.task is None else step.task)
        subject = task if step.link is None else Selection.of(plan, link_rows=step.link)
        amount, is_inside = signed_words(plan.units, step.amount), bool(self._inside[entry])
        return Line(
            step.text, amount, step=step, subject=subject, is_inside=is_inside, destination=task
        )

    def row_of_link(self, key: int) -> int | None:
        """Return the row of a link's line, or of the fold that hides it."""
        steps = self._steps
        link = int(steps.result.plan.links.rows_for(np.array([key]))[0])
        if link < 0 or (line := steps.line_of_link(link)) is None:
            return None
        if not self._is_open:
            return 0
        folds = [~k for k, run in enumerate(steps.runs) if line in run]
        return self._first + int(np.flatnonzero(np.isin(self._entries, [line, *folds]))[-1])

    def _fold(self, run: int) -> Hashable:
        return self._number, run


class Block(Protocol):
    def __len__(self) -> int: ...

    def __getitem__(self, row: int, /) -> Line: ...


Content = Callable[[Opened], Sequence[Block]]


class LineModel(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.opened: Opened = set()
        self._blocks: Sequence[Block] = ()
        self._lines: dict[int, Line] = {}
        self._count = 0

    def fill(self, content: Content) -> None:
        blocks = content(self.opened)
        self.beginResetModel()
        self._blocks, self._lines, self._count = blocks, {}, sum(map(len, blocks))
        self.endResetModel()

    def line(self, row: int) -> Line:
        if row not in self._lines:
            if len(self._lines) > _LINES_KEPT:
                self._lines.clear()
            self._lines[row] = self._word(row)
        return self._lines[row]

    def row_of_link(self, key: int) -> int | None:
        first = 0
        for block in self._blocks:
            if isinstance(block, ChainLines) and (row := block.row_of_link(key)) is not None:
                return first + row
            first += len(block)
        return None

    def texts(self) -> Iterator[str]:
        """Yield the lines as plain text, up to a number that is quick to word."""
        for line in map(self.line, range(min(self._count, _LINES_KEPT))):
            parts = (line.fix.text if line.fix else "", line.text, line.detail, line.amount)
            yield "\t".join(filter(None, parts))
        if self._count > _LINES_KEPT:
            yield tr("and {count:,} more", count=self._count - _LINES_KEPT)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else self._count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if index.isValid() and role == Qt.ItemDataRole.DisplayRole:
            return self.line(index.row()).text
        if index.isValid() and role == Qt.ItemDataRole.AccessibleTextRole:
            line, action = self.line(index.row()), ""
            if line.fix:
                action = tr("Press Enter to: {text}", text=line.fix.text)
            elif line.fold:
                action = tr("Open") if line.fold in self.opened else tr("Closed")
            return ". ".join(filter(None, (action, line.text, line.amount, line.detail)))
        return None

    def _word(self, row: int) -> Line:
        for block in self._blocks:
            if row < len(block):
                return block[row]
            row -= len(block)
        raise IndexError(row)
