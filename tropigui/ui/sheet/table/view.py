"""The widget behind the task and link tables."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from operator import is_not

import numpy as np
from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QRect,
    QSignalBlocker,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.references import following_layout
from tropigui.ui.document.document import Change, Document
from tropigui.ui.sheet.table.delegate import NotingDelegate
from tropigui.ui.sheet.table.header import ColumnHeader, RowHandles, Titles
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.painting import CellPainter
from tropigui.ui.sheet.table.range_edits import RangeEdits
from tropigui.ui.sheet.table.selection_sync import SelectionSync
from tropigui.ui.widgets.cell_grid import ENTER_KEYS, TAB_KEYS, CellGrid, Index
from tropigui.ui.widgets.commands.view_commands import CellEditor

_TRAILING_MS = 60
_FEW_ROWS = 20
"""While a plan is begun, columns grow with what is typed."""
_SIDEWAYS = {QTableView.CursorAction.MoveLeft: -1, QTableView.CursorAction.MoveRight: 1}
Modifier = Qt.KeyboardModifier
Command = QItemSelectionModel.SelectionFlag


@dataclass(frozen=True)
class _Place:
    """Where the user was, while the rows are arranged anew."""

    key: int | None
    position: int
    field: str
    selected_fields: list[str] | None
    """None for whole rows."""
    typed: str | None
    focus: QWidget | None


class TableView(CellGrid, CellEditor):
    context_requested = Signal(QPoint)

    def __init__(
        self,
        document: Document,
        kind: Callable[[Document, QTableView], TableModel],
        parent: QWidget | None,
    ) -> None:
        super().__init__(parent)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalHeader(Titles(self))
        self.setVerticalHeader(RowHandles(self))
        self.setCornerButtonEnabled(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.document = document
        self._model = kind(document, self)
        self.set_up(self._model)
        self.setShowGrid(False)
        self.header = ColumnHeader(self, self._model)
        self._sorted_by = ("", False)
        self._seen: tuple[object, ...] = ()
        self._must_fit = False
        self._trailing = QTimer(self, singleShot=True, interval=_TRAILING_MS)
        self._trailing.timeout.connect(self._update_results)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.show_sorting("")
        self.horizontalHeader().sortIndicatorChanged.connect(self._note_sorting)
        self.setSortingEnabled(True)
        document.changed.connect(self._follow_plan)
        self._model.results_changed.connect(self._follow_results)
        self._sync = SelectionSync(self, self._model, document)
        self._ranges = RangeEdits(self, self._model, self._sync, document)
        self._delegate = NotingDelegate(self, self._model, self._ranges)
        self._run_start: int | None = None
        """The column in which the present run of Tabs began."""
        self._is_typing_on = False
        """Tab goes on to the next cell while a row is being typed, and else leaves the table."""
        self._is_adding = False
        """Whether the row that is being typed began as the blank one."""
        self._place: _Place | None = None
        self.edit_with(self._delegate)
        self._delegate.entry_lost.connect(document.noticed)
        self._delegate.opened.connect(self._note_adding)
        self._model.plan_replaced.connect(self._start_over)
        self._model.modelAboutToBeReset.connect(self._remember_place)
        self._model.modelReset.connect(self._return_to_place)
        self.selectionModel().currentChanged.connect(self._end_run)
        self.verticalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.verticalHeader().customContextMenuRequested.connect(self._request_row_menu)

    def copy_cells(self) -> bool:
        return self._ranges.copy()

    def paste_cells(self) -> bool:
        return not self.finish_editing() or self._ranges.paste()

    def clear_cells(self) -> bool:
        return not self.finish_editing() or self._ranges.clear()

    def fill_down(self) -> bool:
        return not self.finish_editing() or self._ranges.fill_down()

    def sort_by(self, field: str, descending: bool = False) -> None:
        """Sort by a field, whether it is shown or not. None gives the plan's order."""
        self._model.sort_by(field, descending)
        self.show_sorting(field, descending)

    def show_sorting(self, field: str, descending: bool = False) -> None:
        self._sorted_by, header = (field, descending), self.horizontalHeader()
        order = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        with QSignalBlocker(header):
            header.setSortIndicator(self._model.column_of(field), order)

    @property
    def sorted_by(self) -> str:
        return self._sorted_by[0]

    @property
    def is_descending(self) -> bool:
        return self._sorted_by[1]

    def column_ends(self) -> list[int]:
        """How wide the table must be to show each column."""
        widths = map(self.header.width, self._model.columns)
        return list(accumulate(widths, initial=self.verticalHeader().width()))[1:]

    def width_up_to(self, field: str) -> int:
        """How wide the table must be to show this column; 0 if it is hidden."""
        index = self._model.column_of(field)
        return self.column_ends()[index] if index >= 0 else 0

    def field_at(self, x: int) -> str:
        column = self.columnAt(x)
        return self._model.columns[column].field if column >= 0 else ""

    def shown_fields(self) -> list[str]:
        """Return the fields of the columns that are wholly in view."""
        room, columns = self.viewport().width(), enumerate(self._model.columns)
        return [
            column.field
            for k, column in columns
            if 0 < self.columnWidth(k) <= room - self.columnViewportPosition(k)
        ]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.header.follow_size()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()) or event.modifiers() & Modifier.ShiftModifier:
            QApplication.sendEvent(self.header.scroll, event)
        else:
            super().wheelEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._sync.catch_up()

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Modifier) -> QModelIndex:
        """Qt would pass over the columns that have scrolled away."""
        current, last = self.currentIndex(), len(self._model.columns) - 1
        if not current.isValid():
            return self._model.index(0, self._model.first_typed)
        if action in _SIDEWAYS:
            return current.siblingAtColumn(min(max(current.column() + _SIDEWAYS[action], 0), last))
        self.header.reveal(current.column())
        return super().moveCursor(action, modifiers)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers() & ~Modifier.KeypadModifier
        if key in TAB_KEYS and not (self._delegate.editor or self._is_typing_on):
            event.ignore()
        elif key in (*TAB_KEYS, *ENTER_KEYS) and not held & ~Modifier.ShiftModifier:
            event.setAccepted(not self.finish_editing() or self.step(event))
        elif key == Qt.Key.Key_Space and held == Modifier.ShiftModifier:
            self._sync.select(self._sync.positions(), range(len(self._model.columns)))
        elif self._delegate.editor:
            event.ignore()
        else:
            if key == Qt.Key.Key_Escape:
                self._model.set_draft({})
                self._end_run()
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

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        if index.isValid():
            self.header.reveal(index.column())
            super().scrollTo(index, hint)

    def dataChanged(self, first: Index, last: Index, roles: object = ()) -> None:
        """Results come with roles, and are repainted by `_follow_results`."""
        if not roles:
            super().dataChanged(first, last, [])

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            CellPainter(painter, self, self._model).paint(event.rect())

    def _request_row_menu(self, point: QPoint) -> None:
        if self.finish_editing():
            if not self.selectionModel().isRowSelected(position := self.rowAt(point.y())):
                self.selectRow(position)
            self.context_requested.emit(self.verticalHeader().viewport().mapToGlobal(point))

    def step(self, event: QKeyEvent) -> bool:
        current, key = self.currentIndex(), event.key()
        position, column = max(current.row(), 0), max(current.column(), 0)
        backwards = bool(event.modifiers() & Modifier.ShiftModifier)
        backwards |= key in (Qt.Key.Key_Backtab, Qt.Key.Key_Up)
        run_start = column if self._run_start is None else self._run_start
        if key not in TAB_KEYS:
            position = min(max(position + (-1 if backwards else 1), 0), len(self._model.rows))
            self.go_to(position, run_start if key in ENTER_KEYS else column)
            return True
        # A row that is being added has no dates yet to correct.
        is_adding = self._is_adding or position == len(self._model.rows)
        stops = [
            k
            for k, x in enumerate(self._model.columns)
            if (x.editable and not x.is_result)
            or (x.is_date and not is_adding and self._model.can_type(position, x))
        ]
        further = (
            [k for k in stops if k < column][-1:] if backwards else [k for k in stops if k > column]
        )
        if further:
            column = further[0]
        elif backwards:
            position, column = position - 1, stops[-1]
        else:
            position, column = position + 1, self._model.first_typed
        if not 0 <= position <= len(self._model.rows):
            return False
        self.go_to(position, column)
        self._run_start = run_start if position == current.row() else None
        self._is_typing_on = position == current.row()
        self._is_adding = is_adding and self._is_typing_on
        return True

    def go_to(self, row: int, column: int) -> None:
        super().go_to(row, column)
        self._end_run()

    def _note_adding(self, index: QModelIndex) -> None:
        self._is_adding |= index.row() == len(self._model.rows)

    def _end_run(self) -> None:
        self._run_start, self._is_typing_on, self._is_adding = None, False, False

    def _start_over(self) -> None:
        self._delegate.close_editor()
        self.selectionModel().clearCurrentIndex()
        self.scrollToTop()
        self.header.scroll.setValue(0)
        self.show_sorting("")

    def _remember_place(self) -> None:
        current, keys = self.currentIndex(), self._model.keys()
        key = int(keys[current.row()]) if 0 <= current.row() < len(keys) else None
        focus = QApplication.focusWidget()
        had_focus = focus is self._delegate.editor
        typed = self._delegate.close_editor()
        fields = [column.field for column in self._model.columns]
        selected = [fields[k] for k in self._sync.columns()] if self._sync.has_cells() else None
        field = fields[current.column()]
        self._place = _Place(
            key, current.row(), field, selected, typed, None if had_focus else focus
        )

    def _return_to_place(self) -> None:
        place, self._place = self._place, None
        assert place
        self.show_sorting(*self._sorted_by)
        self.updateGeometries()
        columns = map(self._model.column_of, place.selected_fields or ())
        self._sync.restore(sorted(k for k in columns if k >= 0))
        if place.position < 0:
            return
        blank = len(self._model.rows)
        found = [blank] if place.key is None else np.flatnonzero(self._model.keys() == place.key)
        nearest = sorted(map(int, found), key=lambda k: abs(k - place.position))
        position = nearest[0] if nearest else min(place.position, blank)
        column, run_start = self._model.column_of(place.field), self._run_start
        index = self._model.index(position, column if column >= 0 else self._model.first_typed)
        is_typing_on, is_adding = self._is_typing_on, self._is_adding
        self.setAutoScroll(False)
        self.selectionModel().setCurrentIndex(index, Command.NoUpdate)
        self.setAutoScroll(True)
        self._run_start, self._is_typing_on, self._is_adding = run_start, is_typing_on, is_adding
        if place.typed is not None and len(found) and column >= 0:
            self._resume_typing(place.typed, place.focus)

    def _resume_typing(self, typed: str, focus: QWidget | None) -> None:
        self.begin_editing()
        if self._delegate.editor:
            self._delegate.editor.setText(typed)
        if focus:
            focus.setFocus()

    def _note_sorting(self, column: int, order: Qt.SortOrder) -> None:
        field = self._model.columns[column].field if column >= 0 else ""
        self._sorted_by = (field, order == Qt.SortOrder.DescendingOrder)

    def _update_results(self) -> None:
        self.header.widen_for_sums()
        columns, height = self._model.columns, self.viewport().height()
        spans_phases = len(self._model.cells.plan.phases) > 0
        for k, column in enumerate(columns):
            if column.is_result or (spans_phases and column.field == "duration"):
                left = self.columnViewportPosition(k)
                self.viewport().update(QRect(left, 0, self.columnWidth(k), height))

    def _follow_plan(self, change: Change) -> None:
        if "columns" in change.settings:
            sorting = following_layout(Layout(sort_by=self.sorted_by), change.after, change.before)
            self.show_sorting(sorting.sort_by, self.is_descending)
        is_other = change.is_new_plan or bool(change.before.calendar) != bool(change.after.calendar)
        if is_other or not len(change.before.tasks):
            self.header.fit()
            self._must_fit = True

    def _follow_results(self) -> None:
        """While the slider moves, the figures trail it, so that the bars keep up with the hand."""
        cells = self._model.cells
        seen = (cells.schedule and cells.schedule.optimum, cells.conflict and cells.conflict.chain)
        if len(self._seen) != len(seen) or any(map(is_not, seen, self._seen)):
            if not self._seen or seen[1] is not self._seen[1]:  # A conflict colours names.
                self.viewport().update()
            self._seen = seen
            self._trailing.stop()
            self._update_results()
            if cells.schedule and (self._must_fit or len(cells.keys) < _FEW_ROWS):
                self._must_fit = False
                self.header.fit(grow_only=True)
        elif not self._trailing.isActive():
            self._trailing.start()
