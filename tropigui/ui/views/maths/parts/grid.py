"""The entries of one matrix, and typing into one of them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import product

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QFontMetrics, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QTableView,
)

from tropigui.ui.views.maths.cells.base import Meaning
from tropigui.ui.views.maths.parts.entry_painter import EntryPainter
from tropigui.ui.views.maths.parts.model import MatrixModel
from tropigui.ui.views.maths.parts.scale import Scale
from tropigui.ui.widgets.cell_grid import ENTER_KEYS, CellGrid, Index
from tropigui.ui.widgets.gestures import WheelTurn

Commit = Callable[[int, int, str], None]
"""Takes a cell of the matrix and the text that was typed into it. May raise `PlanError`."""


_SCROLLING_COLUMNS, _SCROLLING_DIGITS = 6, 5


class _Ids(QHeaderView):
    """The tasks' ids along a matrix. Its size is set, so Qt need not measure hundreds of them."""

    def __init__(self, orientation: Qt.Orientation) -> None:
        super().__init__(orientation)
        self.setSectionsClickable(True)

    def sizeHint(self) -> QSize:
        return self.minimumSize()


class MatrixGrid(CellGrid):
    current_changed = Signal()
    """The cursor has moved, or the grid has got the keyboard."""
    pointed = Signal(object)
    """Carries what gives the `Meaning` of the entry under the pointer, or None."""
    links_opened = Signal(object)
    problem_changed = Signal(str)

    def __init__(self, matrix: MatrixModel, commit: Commit) -> None:
        super().__init__()
        self.matrix, self._scale, self._is_measured = matrix, Scale(), False
        self.setHorizontalHeader(_Ids(Qt.Orientation.Horizontal))
        self.setVerticalHeader(_Ids(Qt.Orientation.Vertical))
        self.set_up(matrix)
        self._painter = EntryPainter(
            self, matrix, lambda index, text: commit(*matrix.cell(index), text)
        )
        self.edit_with(self._painter)
        self.delegate.opened.connect(self._dress_editor)
        self.delegate.closed.connect(self._forget_problem)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setShowGrid(False)
        self.setMouseTracking(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.verticalHeader().setSelectionModel(QItemSelectionModel(matrix, self))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
            header.setSectionResizeMode(header.ResizeMode.Fixed)
            header.setMinimumSectionSize(1)
        self.entered.connect(self._point_at)
        for signal in (matrix.modelReset, matrix.dataChanged):
            signal.connect(self._forget_width)

    def fit(self, scale: Scale) -> None:
        """Be just as large as the whole matrix or, if that scrolls, as a part of it."""
        if scale == self._scale and self._is_measured:
            return
        is_new, self._scale, self._is_measured = scale != self._scale, scale, True
        has_ids = scale.scrolls and not self.matrix.cells.columns
        if is_new:
            self._dress(scale, has_ids)
        across, width = self.horizontalHeader(), self._column_width(scale)
        # An entry that is still being computed, or a u that is sliding, must not narrow it.
        across.setDefaultSectionSize(width if is_new else max(width, across.defaultSectionSize()))
        columns = _SCROLLING_COLUMNS if has_ids else self.matrix.columnCount()
        bar = self.verticalScrollBar().sizeHint().width()
        self.setFixedSize(
            columns * across.defaultSectionSize() + bar * scale.scrolls + 3 * scale.em * has_ids,
            scale.rows * scale.row + (scale.top + bar) * has_ids,
        )

    def mark(self, cells: frozenset[tuple[int, int]]) -> None:
        self._painter.marked = cells
        self.viewport().update()

    def current_meaning(self) -> Meaning | None:
        return self._meaning(self.currentIndex())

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

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()
        if event.reason() != Qt.FocusReason.OtherFocusReason or not self.delegate.editor:
            self.current_changed.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._scale.scrolls and not WheelTurn.of(event).zoom:
            super().wheelEvent(event)
        else:
            event.ignore()

    def _point_at(self, index: QModelIndex) -> None:
        self.pointed.emit(partial(self._meaning, QPersistentModelIndex(index)))

    def _meaning(self, index: Index) -> Meaning | None:
        matrix = self.matrix
        is_known = index.isValid() and matrix.cells.value(*matrix.cell(index)) is not None
        return matrix.cells.meaning(*matrix.cell(index)) if is_known else None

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

    def _forget_width(self, *_: object) -> None:
        self._is_measured = False

    def _dress(self, scale: Scale, has_ids: bool) -> None:
        on, off = Qt.ScrollBarPolicy.ScrollBarAlwaysOn, Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        self.setFont(scale.number)
        self.setVerticalScrollBarPolicy(on if scale.scrolls else off)
        self.setHorizontalScrollBarPolicy(on if has_ids else off)
        across, down = self.horizontalHeader(), self.verticalHeader()
        for header in (across, down):
            header.setFont(scale.text)
            header.setVisible(has_ids)
        across.setFixedHeight(scale.row)
        down.setFixedWidth(3 * scale.em)
        down.setDefaultSectionSize(scale.row)

    def _column_width(self, scale: Scale) -> int:
        texts = {"0" * _SCROLLING_DIGITS if scale.scrolls else "−∞"}
        if not scale.scrolls:
            cells = product(range(self.matrix.rowCount()), range(self.matrix.columnCount()))
            texts |= {self.matrix.index(*cell).data() for cell in cells}
        return max(map(QFontMetrics(scale.number).horizontalAdvance, texts)) + scale.em
