"""The table of numbers, and typing into one of its cells."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QTableView,
)

from tropigui.ui.views.maths.model import MatrixModel
from tropigui.ui.widgets.cell_grid import ENTER_KEYS, CellDelegate, CellGrid, Index

Commit = Callable[[int, int, str], None]
"""Takes a cell of the matrix and the text that was typed into it. May raise `PlanError`."""


class MatrixGrid(CellGrid):
    current_changed = Signal()
    rows_in_view_changed = Signal()
    links_opened = Signal(object)
    problem_changed = Signal(str)

    def __init__(self, matrix: MatrixModel, commit: Commit) -> None:
        super().__init__()
        self.matrix = matrix
        self.set_up(matrix)
        self.edit_with(CellDelegate(self, lambda index, text: commit(*matrix.cell(index), text)))
        self.delegate.opened.connect(self._dress_editor)
        self.delegate.closed.connect(self._forget_problem)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        metrics = self.fontMetrics()
        self.verticalHeader().setSelectionModel(QItemSelectionModel(matrix, self))
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 8)
        self.verticalHeader().setResizeContentsPrecision(50)
        self.verticalHeader().setMaximumWidth(28 * metrics.averageCharWidth())
        self.verticalScrollBar().valueChanged.connect(self.rows_in_view_changed)
        matrix.modelReset.connect(self._size_columns)
        self._size_columns()

    def rows_in_view(self) -> slice:
        first = max(self.rowAt(0), 0)
        count = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        return slice(first, first + count)

    def selected_block(self) -> tuple[slice, slice] | None:
        """The model's rows and columns. Listing the selected cells could take for ever."""
        parts = self.selectionModel().selection()
        ranges = [parts.at(k) for k in range(parts.count())]
        if not ranges and self.currentIndex().isValid():
            ranges = [QItemSelectionRange(self.currentIndex())]
        if not ranges:
            return None
        return (
            slice(min(r.top() for r in ranges), max(r.bottom() for r in ranges) + 1),
            slice(min(r.left() for r in ranges), max(r.right() for r in ranges) + 1),
        )

    def step(self, event: QKeyEvent) -> bool:
        move = {
            Qt.Key.Key_Up: self.CursorAction.MoveUp,
            Qt.Key.Key_Tab: self.CursorAction.MoveNext,
            Qt.Key.Key_Backtab: self.CursorAction.MovePrevious,
        }.get(Qt.Key(event.key()), self.CursorAction.MoveDown)
        index = self.moveCursor(move, Qt.KeyboardModifier.NoModifier)
        if index.isValid():
            self.go_to(index.row(), index.column())
        return index.isValid()

    def moveCursor(
        self, move: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Past either end Tab leaves the grid, where Qt would go round for ever."""
        current, found = self.currentIndex(), super().moveCursor(move, modifiers)
        forwards = {self.CursorAction.MoveNext: True, self.CursorAction.MovePrevious: False}
        wrapped = current.isValid() and move in forwards and forwards[move] == (found < current)
        return current if wrapped else found

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.begin_editing()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Typing over a result does nothing, where Qt would search every row for the key."""

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.current_changed.emit()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        """Qt's own would list every selected cell for a screen reader."""
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.rows_in_view_changed.emit()

    def _dress_editor(self, index: Index) -> None:
        """A cell that is no plain number shows its links instead."""
        editor = self.delegate.editor
        assert editor
        editor.setAlignment(Qt.AlignmentFlag.AlignCenter)
        editor.problem_changed.connect(self.problem_changed)
        if links := self.matrix.cells.links_to_open(*self.matrix.cell(index)):
            editor.setReadOnly(True)
            QTimer.singleShot(0, self, self.delegate.close_editor)
            self.links_opened.emit(links)

    def _forget_problem(self) -> None:
        self.problem_changed.emit("")

    def _size_columns(self) -> None:
        digits = 12 if self.matrix.cells.columns else 7
        width = self.fontMetrics().horizontalAdvance("0" * digits) + 6
        self.horizontalHeader().setDefaultSectionSize(width)
