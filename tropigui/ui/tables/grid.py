"""How a table looks: its headers, its column widths and the prompt in its blank row."""

from __future__ import annotations

from PySide6.QtCore import QItemSelectionModel, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from tropigui.plan.data import PlanData
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.tables.model import Index, SheetModel
from tropigui.ui.tables.sheet import Sheet

_PADDING = 10
_IDS_MEASURED = 200
_HANDLE_WIDTH = 3  # Characters, like the next three.
_NAMED_HANDLE_WIDTH = 16
_DATE_WIDTH = 23
_WIDEST_ID = 20


class Grid(QTableView):
    def __init__(self, document: Document, kind: type[Sheet], parent: QWidget | None) -> None:
        super().__init__(parent)
        self._model = SheetModel(document, kind, self)
        self.setModel(self._model)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self._set_up_column_header()
        self._set_up_row_header()
        for k, column in enumerate(self._model.columns):
            self.setColumnWidth(k, self._width_of(column.width))
        self._fit_dates()
        self._model.plan_replaced.connect(self._forget_sorting)
        self._fit_ids(document.plan)
        document.changed.connect(self._follow_plan)
        self.horizontalScrollBar().valueChanged.connect(self._name_rows_if_needed)

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        named = self._model.names_rows
        super().scrollTo(index, hint)
        if self._model.names_rows != named:  # The row header took some of the room.
            super().scrollTo(index, hint)

    def dataChanged(self, first: Index, last: Index, roles: object = ()) -> None:
        """A step of the slider repaints the result columns alone, if they are in view at all."""
        if not self._model.columns[first.column()].is_result:
            super().dataChanged(first, last, [])
            self.verticalHeader().viewport().update()
        elif self.isVisible():
            left, right = map(self.columnViewportPosition, (first.column(), last.column()))
            width = right + self.columnWidth(last.column()) - left
            self.viewport().update(QRect(left, 0, width, self.viewport().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            self._paint_lines(painter)
            self._paint_prompt(painter)

    def _paint_lines(self, painter: QPainter) -> None:
        """The style's own lines cannot be seen in the dark theme."""
        step, room = self.verticalHeader().defaultSectionSize(), self.viewport().rect()
        bottom = min(self.rowViewportPosition(len(self._model.rows)) + step - 1, room.bottom())
        painter.setPen(theme.colors().grid)
        for y in range(
            self.rowViewportPosition(max(self.rowAt(0), 0)) + step - 1, bottom + 1, step
        ):
            painter.drawLine(0, y, room.right(), y)
        for k in range(len(self._model.columns)):
            x = self.columnViewportPosition(k) + self.columnWidth(k) - 1
            painter.drawLine(x, 0, x, bottom)

    def _paint_prompt(self, painter: QPainter) -> None:
        blank = self._model.index(len(self._model.rows), self._model.sheet.FIRST_TYPED)
        if not blank.data():
            chosen = self.selectionModel().isSelected(blank)
            painter.setPen(theme.colors().canvas if chosen else theme.colors().quiet)
            cell = self.visualRect(blank).adjusted(3, 0, 0, 0)
            painter.drawText(cell, Qt.AlignmentFlag.AlignVCenter, self._model.sheet.prompt())

    def _set_up_column_header(self) -> None:
        header = self.horizontalHeader()
        # To paint a section, Qt would ask the model about each of its selected cells.
        header.setSelectionModel(QItemSelectionModel(self._model, header))
        header.setDefaultAlignment(
            Qt.AlignmentFlag.AlignCenter | Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value)
        )
        header.setFixedHeight(2 * self.fontMetrics().height() + _PADDING // 2)
        header.setStretchLastSection(True)
        header.setResizeContentsPrecision(0)
        header.setSortIndicatorClearable(True)
        self._forget_sorting()
        self.setSortingEnabled(True)

    def _set_up_row_header(self) -> None:
        header = self.verticalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setDefaultSectionSize(self.fontMetrics().height() + _PADDING)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.setHighlightSections(False)
        header.setFixedWidth(self._width_of(_HANDLE_WIDTH) - _PADDING)

    def _width_of(self, characters: int) -> int:
        return self.fontMetrics().horizontalAdvance("n" * characters) * 9 // 10 + _PADDING

    def _forget_sorting(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _follow_plan(self, change: Change) -> None:
        if change.is_new_plan or not len(change.before.tasks):
            self._fit_ids(change.after)
        if bool(change.before.calendar) != bool(change.after.calendar):
            self._fit_dates()

    def _fit_ids(self, plan: PlanData) -> None:
        """Imported ids are often long, and differ only at the end."""
        sample = plan.tasks.id[:: len(plan.tasks) // _IDS_MEASURED + 1]
        needed = max(map(self.fontMetrics().horizontalAdvance, sample), default=0) + _PADDING
        for k, column in enumerate(self._model.columns):
            if column.field == "id":
                least, most = map(self._width_of, (column.width, _WIDEST_ID))
                self.setColumnWidth(k, min(max(needed, least), most))

    def _fit_dates(self) -> None:
        for k, column in enumerate(self._model.columns):
            if column.is_date:
                width = _DATE_WIDTH if self._model.sheet.plan.calendar else column.width
                self.setColumnWidth(k, self._width_of(width))

    def _name_rows_if_needed(self, offset: int) -> None:
        """Once the names have scrolled out of view, the row header shows them."""
        column = self._model.sheet.FIRST_TYPED
        named = offset > self.horizontalHeader().sectionPosition(column) + self._width_of(4)
        if named != self._model.names_rows:
            self._model.names_rows = named
            width = self._width_of(_NAMED_HANDLE_WIDTH if named else _HANDLE_WIDTH) - _PADDING
            self.verticalHeader().setFixedWidth(width)
            self.updateGeometries()
