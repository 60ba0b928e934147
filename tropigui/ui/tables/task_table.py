"""The plan's tasks as a table, with their outline."""

from __future__ import annotations

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from tropigui.ui.document import folding
from tropigui.ui.document.computed import TRACKING_COLUMNS
from tropigui.ui.document.document import Document
from tropigui.ui.tables.painting import fold_sign_area
from tropigui.ui.tables.task_model import TaskModel
from tropigui.ui.tables.view import TableView


class TaskTable(TableView):
    selects_own_cells = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, TaskModel, parent)
        self.setObjectName("taskTable")
        self.setAccessibleName(self.tr("Tasks"))
        self._document = document
        self._is_folding = False
        document.order.changed.connect(self._follow_order)

    def printed_fields(self) -> tuple[str, ...]:
        """Return the fields in view, and the dates even if a narrow window hides them."""
        wanted = {*self.shown_fields(), "id", "name", "start", "finish", *TRACKING_COLUMNS}
        return tuple(column.field for column in self._model.columns if column.field in wanted)

    def name_current(self) -> None:
        """Begin to type the name of the row that has the cursor."""
        self.setFocus()
        self.go_to(max(self.currentIndex().row(), 0), self._model.first_typed)
        self.begin_editing()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._folds(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._folds(event):
            super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._is_folding:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._is_folding:
            super().mouseReleaseEvent(event)
        self._is_folding = False

    def _folds(self, event: QMouseEvent) -> bool:
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._is_folding = is_left and self._is_on_sign(event.position().toPoint())
        if self._is_folding and self.finish_editing():
            folding.toggle(
                self._document, self._model.row_at(self.rowAt(int(event.position().y())))
            )
        return self._is_folding

    def _is_on_sign(self, point: QPoint) -> bool:
        index = self.indexAt(point)
        if not index.isValid() or self._model.is_folded(index.row()) is None:
            return False
        indent = self._model.indent(index.row(), self._model.columns[index.column()])
        return bool(indent) and fold_sign_area(self.visualRect(index), indent).contains(point)

    def _follow_order(self) -> None:
        if self._document.order.choice.sorted_keys is None and not self._model.is_sorting:
            self.show_sorting("")
