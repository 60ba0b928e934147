"""What the task and link tables share: the keys and gestures of a spreadsheet."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.tables.blocks import Blocks
from tropigui.ui.tables.delegate import CellDelegate
from tropigui.ui.tables.editor import ENTER_KEYS, TAB_KEYS
from tropigui.ui.tables.grid import Grid
from tropigui.ui.tables.mirror import SelectionMirror
from tropigui.ui.tables.model import Index
from tropigui.ui.tables.sheet import Sheet

Modifier = Qt.KeyboardModifier
Command = QItemSelectionModel.SelectionFlag


@dataclass(frozen=True)
class _Place:
    """Where the user was, while the rows are arranged anew."""

    key: int | None
    position: int
    column: int
    selected_columns: list[int]
    typed: str | None
    focus: QWidget | None


class SheetView(Grid):
    context_requested = Signal(QPoint)

    def __init__(self, document: Document, kind: type[Sheet], parent: QWidget | None) -> None:
        super().__init__(document, kind, parent)
        self._mirror = SelectionMirror(self, self._model, document)
        self._blocks = Blocks(self, self._model, self._mirror, document)
        self._delegate = CellDelegate(self, self._model, self._blocks)
        self._run_start: int | None = None
        """The column in which the present run of Tabs began."""
        self._place: _Place | None = None
        self._last_editable = max(k for k, column in enumerate(kind.COLUMNS) if column.editable)
        self.setItemDelegate(self._delegate)
        self._delegate.leaving.connect(self._leave_editor)
        self._model.plan_replaced.connect(self._start_over)
        self._model.modelAboutToBeReset.connect(self._remember_place)
        self._model.modelReset.connect(self._return_to_place)
        self.selectionModel().currentChanged.connect(self._end_run)
        self.verticalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.verticalHeader().customContextMenuRequested.connect(self._request_row_menu)

    def copy_cells(self) -> bool:
        return self._blocks.copy()

    def paste_cells(self) -> bool:
        return not self.finish_editing() or self._blocks.paste()

    def clear_cells(self) -> bool:
        return not self.finish_editing() or self._blocks.clear()

    def fill_down(self) -> bool:
        return not self.finish_editing() or self._blocks.fill_down()

    def finish_editing(self) -> bool:
        """Commit an open editor. On a bad entry it stays open, and the answer is False."""
        editor = self._delegate.editor
        if editor and not editor.submit():
            editor.setFocus()
            return False
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._mirror.catch_up()

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Modifier) -> QModelIndex:
        if self.currentIndex().isValid():
            return super().moveCursor(action, modifiers)
        return self._model.index(0, self._model.sheet.FIRST_TYPED)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers() & ~Modifier.KeypadModifier
        if key in (*TAB_KEYS, *ENTER_KEYS) and not held & ~Modifier.ShiftModifier:
            event.setAccepted(not self.finish_editing() or self._step(event))
        elif key == Qt.Key.Key_Space and held == Modifier.ShiftModifier:
            self._mirror.select(self._mirror.positions(), range(len(self._model.columns)))
        elif self._delegate.editor:
            event.ignore()
        else:
            if key == Qt.Key.Key_Escape:
                self._model.set_draft({})
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.finish_editing():
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._delegate.editor:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._delegate.editor:
            super().mouseReleaseEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point = self.visualRect(self.currentIndex()).center()
        else:
            point = self.viewport().mapFromGlobal(event.globalPos())
        if self.finish_editing():
            index = self.indexAt(point)
            if not self.selectionModel().isSelected(index):
                self.selectionModel().setCurrentIndex(index, Command.ClearAndSelect)
            self.context_requested.emit(self.viewport().mapToGlobal(point))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._delegate.place_note()

    def _request_row_menu(self, point: QPoint) -> None:
        if self.finish_editing():
            if not self.selectionModel().isRowSelected(position := self.rowAt(point.y())):
                self.selectRow(position)
            self.context_requested.emit(self.verticalHeader().viewport().mapToGlobal(point))

    def _leave_editor(self, event: QKeyEvent) -> None:
        if self.finish_editing() and not event.modifiers() & Modifier.ControlModifier:
            self._step(event)

    def _step(self, event: QKeyEvent) -> bool:
        """Move as the key says. Returns False if Tab has run out of cells."""
        current, key = self.currentIndex(), event.key()
        position, column = max(current.row(), 0), max(current.column(), 0)
        backwards = bool(event.modifiers() & Modifier.ShiftModifier)
        backwards |= key in (Qt.Key.Key_Backtab, Qt.Key.Key_Up)
        run_start = column if self._run_start is None else self._run_start
        if key not in TAB_KEYS:
            position = min(max(position + (-1 if backwards else 1), 0), len(self._model.rows))
            self._go_to(position, run_start if key in ENTER_KEYS else column)
            return True
        column = min(column - 1, self._last_editable) if backwards else column + 1
        if column < 0:
            position, column = position - 1, self._last_editable
        elif column > self._last_editable:
            position, column = position + 1, self._model.sheet.FIRST_TYPED
        if not 0 <= position <= len(self._model.rows):
            return False
        self._go_to(position, column)
        self._run_start = run_start if position == current.row() else None
        return True

    def _go_to(self, position: int, column: int) -> None:
        index = self._model.index(position, column)
        self.selectionModel().setCurrentIndex(index, Command.ClearAndSelect)
        self._end_run()

    def _end_run(self) -> None:
        self._run_start = None

    def _start_over(self) -> None:
        self._delegate.close_editor()
        self.selectionModel().clearCurrentIndex()
        self.scrollToTop()

    def _remember_place(self) -> None:
        current, keys = self.currentIndex(), self._model.keys()
        key = int(keys[current.row()]) if 0 <= current.row() < len(keys) else None
        focus = QApplication.focusWidget()
        had_focus = focus is self._delegate.editor
        typed = self._delegate.close_editor()
        columns = self._mirror.columns()
        self._place = _Place(
            key, current.row(), current.column(), columns, typed, None if had_focus else focus
        )

    def _return_to_place(self) -> None:
        place, self._place = self._place, None
        assert place
        self._mirror.restore(place.selected_columns)
        if place.position < 0:
            return
        blank = len(self._model.rows)
        found = [blank] if place.key is None else np.flatnonzero(self._model.keys() == place.key)
        position = int(found[0]) if len(found) else min(place.position, blank)
        index, run_start = self._model.index(position, place.column), self._run_start
        self.setAutoScroll(False)
        self.selectionModel().setCurrentIndex(index, Command.NoUpdate)
        self.setAutoScroll(True)
        self._run_start = run_start
        if place.typed is not None and len(found):
            self._resume_typing(index, place.typed, place.focus)

    def _resume_typing(self, index: Index, typed: str, focus: QWidget | None) -> None:
        self.edit(index)
        if self._delegate.editor:
            self._delegate.editor.setText(typed)
        if focus:
            focus.setFocus()
