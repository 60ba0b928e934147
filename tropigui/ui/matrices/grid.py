"""The table of numbers, and typing into one of its cells."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import cast

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QObject,
    Qt,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from tropigui.ui.matrices.model import Index, MatrixModel
from tropigui.ui.widgets.value_edit import ValueEdit

_Hint = QAbstractItemDelegate.EndEditHint
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MOVES = {
    Qt.Key.Key_Return: QTableView.CursorAction.MoveDown,
    Qt.Key.Key_Enter: QTableView.CursorAction.MoveDown,
    Qt.Key.Key_Down: QTableView.CursorAction.MoveDown,
    Qt.Key.Key_Up: QTableView.CursorAction.MoveUp,
    Qt.Key.Key_Tab: QTableView.CursorAction.MoveNext,
    Qt.Key.Key_Backtab: QTableView.CursorAction.MovePrevious,
}

Commit = Callable[[int, int, str], None]
"""Takes a cell of the sheet and the text that was typed into it. May raise `PlanError`."""


class _CellDelegate(QStyledItemDelegate):
    """Its editor commits for itself, and stays open with its text while that is refused."""

    def __init__(self, grid: Grid, commit: Commit) -> None:
        super().__init__(grid)
        self._grid, self._commit = grid, commit

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell = self._grid.matrix.cell(index)
        if links := self._grid.matrix.sheet.links_to_open(*cell):
            self._grid.links_opened.emit(links)
            return cast(QWidget, None)
        editor = ValueEdit(partial(self._commit, *cell), parent)
        editor.setAlignment(Qt.AlignmentFlag.AlignCenter)
        editor.show_value(index.data(Qt.ItemDataRole.EditRole))
        editor.problem_changed.connect(self._grid.problem_changed)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """A result that arrives in mid-word must not overwrite it."""

    def setModelData(self, editor: QWidget, model: QObject, index: Index) -> None:
        if isinstance(editor, ValueEdit) and not editor.submit():
            self._grid.entry_lost.emit(editor.problem)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not isinstance(editor, ValueEdit):
            return False
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                editor.show_value("", force=True)
            elif move := _MOVES.get(cast(Qt.Key, event.key())):
                if editor.submit():
                    self.closeEditor.emit(editor, _Hint.NoHint)
                    self._grid.step(move)
                return True
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if isinstance(event, QFocusEvent) and event.reason() in passing:
            return False
        return super().eventFilter(editor, event)


class Grid(QTableView):
    current_changed = Signal()
    rows_in_view_changed = Signal()
    links_opened = Signal(object)
    problem_changed = Signal(str)
    entry_lost = Signal(str)
    """A cell was left while its entry was refused, for this reason."""

    def __init__(self, matrix: MatrixModel, commit: Commit) -> None:
        super().__init__()
        self.matrix = matrix
        self.setModel(matrix)
        self.setItemDelegate(_CellDelegate(self, commit))
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setWordWrap(False)
        metrics = self.fontMetrics()
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # To paint itself, a header would ask every cell of a selected column for its flags.
            header.setSelectionModel(QItemSelectionModel(matrix, self))
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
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

    def go_to(self, row: int, column: int) -> None:
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self.matrix.index(row, column), flag)

    def step(self, move: QTableView.CursorAction) -> None:
        index = self.moveCursor(move, Qt.KeyboardModifier.NoModifier)
        if index.isValid():
            self.go_to(index.row(), index.column())

    def moveCursor(
        self, move: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Past either end Tab leaves the grid, where Qt would go round for ever."""
        current, found = self.currentIndex(), super().moveCursor(move, modifiers)
        forwards = {self.CursorAction.MoveNext: True, self.CursorAction.MovePrevious: False}
        wrapped = current.isValid() and move in forwards and forwards[move] == (found < current)
        return current if wrapped else found

    def event(self, event: QEvent) -> bool:
        """Here Select All means the cells, not the window's tasks."""
        asked = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.SelectAll)
        if asked and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())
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

    def _size_columns(self) -> None:
        digits = 12 if self.matrix.sheet.columns else 7
        width = self.fontMetrics().horizontalAdvance("0" * digits) + 6
        self.horizontalHeader().setDefaultSectionSize(width)
