"""Work on blocks of cells. Each edit is one undo step, and happens whole or not at all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.commands.edits import setting_name
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.table import pasting
from tropigui.ui.sheet.table.cells.base import TableCells
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.pasting import Paste, pasted
from tropigui.ui.sheet.table.selection_sync import SelectionSync
from tropigui.ui.widgets.job_progress import worker_over
from tropigui.ui.widgets.messages import tell
from tropigui.ui.widgets.text import as_sentence

_PIECE = 256
_ONE_ROW_ONLY = ("id", "name", "start", "finish")
"""Typing over a selection sets every row of it, except in these."""


@dataclass(frozen=True)
class _Fill:
    field: str
    rows: Ints
    text: str


class RangeEdits(QObject):
    def __init__(
        self, table: QTableView, model: TableModel, sync: SelectionSync, document: Document
    ) -> None:
        super().__init__(table)
        self._table, self._model, self._sync, self._document = table, model, sync, document
        self._copying = worker_over(table, tr("Copying…"))
        self._writing = worker_over(table, tr("Changing cells…"))

    def entered_rows(self) -> Ints:
        """The plan's rows that a text typed in the current cell goes to."""
        current = self._table.currentIndex()
        positions = self._filled(self._sync.positions(current.column()))
        alone = self._model.columns[current.column()].field in _ONE_ROW_ONLY
        if alone or current.row() not in positions:
            return np.array([self._model.row_at(current.row())])
        return self._model.rows[positions]

    def enter(self, text: str) -> None:
        """Type a text into the selected cells of a column, or raise `PlanError`."""
        current, rows = self._table.currentIndex(), self.entered_rows()
        if len(rows) == 1:
            self._model.enter(current.row(), current.column(), text)
            self._sync.publish()
            return
        field = self._model.columns[current.column()].field
        self._model.cells.written(rows[:1], {field: [text]})  # The editor must hear of it now.
        self._fill(setting_name(field, self._model.document.plan), [_Fill(field, rows, text)])

    def copy(self) -> bool:
        if not self._sync.has_cells():
            return False
        rows = self._model.rows[self._filled(self._sync.positions())]
        names = [self._model.columns[k].field for k in self._sync.columns()]
        work = partial(_copied, self._model.cells, rows, names)
        if len(rows):
            self._copying.run(
                work, QGuiApplication.clipboard().setText, items=len(rows) * len(names)
            )
        return True

    def clear(self) -> bool:
        if not self._sync.has_cells():
            return False
        fills = []
        for k in self._sync.columns():
            column, positions = self._model.columns[k], self._sync.positions(k)
            blank = len(self._model.rows)
            if positions[-1] == blank and self._model.can_type(blank, column):
                self._model.enter(blank, k, "")
            if column.editable and not (column.required or column.is_result):
                fills.append(_Fill(column.field, self._model.rows[self._filled(positions)], ""))
        if not fills:
            hint = tr("These cells cannot be cleared. To delete a row, select all of it.")
            self._document.noticed.emit(hint)
        self._fill(tr("Clear cells"), fills)
        return True

    def fill_down(self) -> bool:
        """Copy each column's top cell into the rest or, with one row, take the cell above."""
        fills, current = [], self._table.currentIndex()
        # Making whole rows alike is never what is meant.
        for k in self._sync.columns() if self._sync.has_cells() else [current.column()]:
            column, positions = self._model.columns[k], self._filled(self._sync.positions(k))
            if len(positions) == 1 and positions[0]:
                positions = np.append(positions - 1, positions)
            if len(positions) > 1 and column.editable and column.field != "id":
                rows = self._model.rows[positions]
                text = self._model.cells.text(rows[0], column.field)
                fills.append(_Fill(column.field, rows[1:], text))
        self._fill(tr("Fill down"), fills)
        return bool(fills)

    def paste(self) -> bool:
        content = QGuiApplication.clipboard().mimeData()
        if not content or content.hasFormat(pasting.PLAN_MIME_TYPE):
            return False
        if not (text := content.text()) or pasting.has_header(text):
            return False
        positions, columns = self._paste_target()
        cells = self._model.fresh_cells()
        work = partial(
            pasted, cells, self._model.columns, self._model.rows, positions, columns, text
        )
        count = max(text.count("\n") + text.count("\t"), len(positions) * len(columns))
        done = partial(self._finish_paste, cells.plan)
        self._writing.run(work, done, partial(self._refuse, tr("Nothing was pasted.")), items=count)
        return True

    def _paste_target(self) -> tuple[Ints, list[int]]:
        if self._sync.has_cells():
            return self._sync.positions(), self._sync.columns()
        current, positions = self._table.currentIndex(), self._sync.positions()
        if current.isValid():
            return positions if len(positions) else np.array([current.row()]), [current.column()]
        return np.array([len(self._model.rows)]), [self._model.first_typed]

    def _finish_paste(self, before: PlanData, paste: Paste) -> None:
        self._document.edit_from(before, tr("Paste cells"), paste.plan)
        keys = self._model.cells.part_of(paste.plan).key[paste.rows[paste.rows >= 0]]
        fields = [k for k, column in enumerate(self._model.columns) if column in paste.columns]
        positions = np.flatnonzero(np.isin(self._model.keys(), keys))
        self._sync.select(positions, range(fields[0], fields[-1] + 1))
        if paste.skipped_results:
            self._document.noticed.emit(tr("Read-only columns were left as they are."))

    def _filled(self, positions: Ints) -> Ints:
        return positions[positions < len(self._model.rows)]

    def _fill(self, name: str, fills: list[_Fill]) -> None:
        cells, count = self._model.cells, sum(len(fill.rows) for fill in fills)
        self._writing.run(
            partial(_filled_plan, cells, fills),
            partial(self._document.edit_from, cells.plan, name),
            partial(self._refuse, tr("Nothing was changed.")),
            items=count,
        )

    def _refuse(self, outcome: str, error: PlanError) -> None:
        tell(self._table, f"{outcome}\n\n{as_sentence(error)}")


def _filled_plan(cells: TableCells, fills: list[_Fill], progress: Progress) -> PlanData:
    for fill in fills:
        plan = cells.written(fill.rows, {fill.field: [fill.text]}, progress)
        cells = type(cells)(plan, None, None, cells.new_link_type, cells.lines, cells.update)
    return cells.plan


def _copied(cells: TableCells, rows: Ints, names: list[str], progress: Progress) -> str:
    def lines() -> Iterator[list[str]]:
        for index, row in enumerate(rows.tolist()):
            if not index % _PIECE:
                progress(index / len(rows))
            yield [cells.text(row, name) for name in names]

    return pasting.block_text(lines())
