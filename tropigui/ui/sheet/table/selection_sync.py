"""Keeps a table's selected cells and the document's selected tasks or links the same."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView

from tropigui.plan.time.kinds import Flags, Ints
from tropigui.ui.document.commands.fold import reveal_selection
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.table.model import TableModel

Command = QItemSelectionModel.SelectionFlag

_MOST_RUNS = 200
"""Qt's selection is slow in its number of ranges, so it is told only of those around the view."""


class SelectionSync(QObject):
    def __init__(self, table: QTableView, model: TableModel, document: Document) -> None:
        super().__init__(table)
        self._table, self._model, self._document = table, model, document
        self._cells = table.selectionModel()
        self._quiet, self._behind = False, True
        self._untold: Ints | None = None
        """The selected positions that Qt does not know of."""
        self._span = self._all_columns
        self._cells.selectionChanged.connect(self._on_cells_changed)
        document.selection_changed.connect(self._follow)
        table.verticalScrollBar().valueChanged.connect(self._on_scrolled)

    @property
    def _all_columns(self) -> range:
        return range(len(self._model.columns))

    def positions(self, column: int | None = None) -> Ints:
        """The rows on screen, the blank one too, with a selected cell: any, or in one column."""
        chosen = np.zeros(self._model.rowCount(), bool)
        for block in self._blocks():
            if column is None or block.left() <= column <= block.right():
                chosen[block.top() : block.bottom() + 1] = True
        if self._untold is not None and (column is None or column in self._span):
            chosen[self._untold] = True
        return np.flatnonzero(chosen)

    def columns(self) -> list[int]:
        blocks = self._blocks()
        return sorted({k for block in blocks for k in range(block.left(), block.right() + 1)})

    def has_cells(self) -> bool:
        """Whether something is selected that is less than whole rows."""
        return any(block.width() < len(self._all_columns) for block in self._blocks())

    def select(self, positions: Ints, columns: range) -> None:
        self._show(positions, columns)
        self.publish()

    def publish(self) -> None:
        """Select in the document what is selected here, keeping the order of picking."""
        positions = self.positions()
        keys = self._model.keys()[positions[positions < len(self._model.rows)]]
        keys = keys[np.sort(np.unique(keys, return_index=True)[1])]  # A task may have several rows.
        before = self._model.selected_keys()
        keys = np.concatenate([before[np.isin(before, keys)], keys[~np.isin(keys, before)]])
        self._document.select(self._model.selection_of(keys), self._table)

    def catch_up(self) -> None:
        """Take up the selection, which a hidden table leaves alone until it is shown."""
        if self._behind:
            self._follow(None)

    def restore(self, columns: list[int]) -> None:
        """Select the same things after the rows have been arranged anew."""
        self._untold = None
        if self._table.isVisible():
            span = range(columns[0], columns[-1] + 1) if columns else self._all_columns
            self._show(np.flatnonzero(self._wanted()), span)
        else:
            self._behind = True

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def _blocks(self) -> list[Any]:
        selection = self._cells.selection()
        return [selection.at(k) for k in range(selection.count())]

    def _wanted(self) -> Flags:
        return np.isin(self._model.keys(), self._model.selected_keys())

    def _on_cells_changed(self) -> None:
        if not self._quiet:
            if not QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
                self._untold = None
            self.publish()

    def _follow(self, origin: object) -> None:
        self._behind = origin is not self._table and not self._table.isVisible()
        if origin is self._table or self._behind:
            return
        if self._model.cells.PART == "tasks":
            reveal_selection(self._document)
        wanted = np.flatnonzero(self._wanted())
        has_cursor = not len(wanted) or self._table.currentIndex().row() in wanted
        if has_cursor and np.array_equal(wanted, self.positions()):
            return
        if len(wanted):
            self._reveal(wanted)
        self._show(wanted, self._all_columns)

    def _reveal(self, wanted: Ints) -> None:
        """Scroll to the selection and put the cursor in it, unless a cell is being edited."""
        current = self._table.currentIndex()
        if self._table.state() == QTableView.State.EditingState:
            return
        position = current.row() if current.row() in wanted else int(wanted[0])
        stays = current.isValid() and not self._table.visualRect(current).isEmpty()
        index = self._model.index(position, current.column() if stays else self._model.first_typed)
        self._untold = None
        self._cells.setCurrentIndex(index, Command.NoUpdate)
        self._table.scrollTo(index)

    def _on_scrolled(self) -> None:
        if self._untold is not None:
            self._show(self.positions(), self._span)

    def _show(self, positions: Ints, columns: range) -> None:
        firsts = positions[np.diff(positions, prepend=-2) > 1]
        lasts = positions[np.diff(positions, append=2**62) > 1]
        self._untold, self._span = None, columns
        if len(firsts) > _MOST_RUNS:
            top = int(lasts.searchsorted(self._table.rowAt(0)))
            begin = min(max(top - _MOST_RUNS // 4, 0), len(firsts) - _MOST_RUNS)
            firsts, lasts = firsts[begin : begin + _MOST_RUNS], lasts[begin : begin + _MOST_RUNS]
            self._untold = positions[(positions < firsts[0]) | (positions > lasts[-1])]
        selection, index = QItemSelection(), self._model.index
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
            selection.select(index(first, columns[0]), index(last, columns[-1]))
        with self._quietly():
            self._cells.clearSelection()
            self._cells.select(selection, Command.Select)
