"""The model of the task table: the document's rows, with their phases or groups."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from tropigui.columns.computed import RISK_COLUMNS, TRACKING_COLUMNS
from tropigui.plan import edits
from tropigui.plan.model.layouts import PLAIN_LIST
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.commands import move_task
from tropigui.ui.document.commands.fold import toggle
from tropigui.ui.document.document import Document
from tropigui.ui.document.rows.arrangement import Rows
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.table.cells.base import CONFLICTING
from tropigui.ui.sheet.table.cells.tasks import TaskCells
from tropigui.ui.sheet.table.columns import ColumnChoice, TableColumn, UsualFields
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.own_columns import OwnColumnMenu
from tropigui.ui.sheet.table.painting import fold_sign_area
from tropigui.ui.sheet.table.view import TableView

PLAN_COLUMNS = "plan"
"""The name of the Plan view's column set, with which a task table begins."""
_DEEPEST_INDENT = 10


class TaskModel(TableModel):
    """The task table's model. In `rows` a phase or a heading is negative."""

    FIRST_COLUMN_SET = PLAN_COLUMNS

    def __init__(self, document: Document, table: QAbstractScrollArea) -> None:
        self.lines: Rows = document.order.rows
        self._is_arranged = False
        super().__init__(document, TaskCells, table)
        document.filter_changed.connect(self.rearrange)
        document.order.changed.connect(self.rearrange)

    def selection_of(self, keys: Ints) -> Selection:
        is_phase = np.isin(keys, self.document.plan.phases.key)
        return Selection(keys[~is_phase & (keys >= 0)], phases=keys[is_phase])

    def selected_keys(self) -> Ints:
        return np.append(self.document.selection.phases, self.document.selection.tasks)

    def keep_steady(self, steady: bool) -> None:
        self.document.order.keep_steady(steady)

    def take_order(self, keys: Ints | None) -> None:
        if keys is not self.document.order.choice.sorted_keys:
            self.document.order.choose(sorted_keys=keys)

    def arranged(self) -> tuple[Ints, Ints] | None:
        if self._is_arranged and self.document.order.rows is self.lines:
            return None
        self._is_arranged, self.lines = True, self.document.order.rows
        return self.lines.row_at, self.lines.key_at

    def can_type(self, position: int, column: TableColumn) -> bool:
        row = self.row_at(position)
        if column.field in ("start", "finish"):
            return 0 <= row < len(self.cells.keys)
        return super().can_type(position, column) and self.cells.takes(row, column.field)

    def enter(self, position: int, column: int, text: str) -> None:
        if self.columns[column].field == "start":
            move_task.type_start(self.document, self.row_at(position), text)
        elif self.columns[column].field == "finish":
            move_task.type_finish(self.document, self.row_at(position), text)
        else:
            super().enter(position, column, text)

    def with_new_row(self, plan: PlanData) -> PlanData:
        """A task that is typed under the last one joins its phase."""
        last = int(self.rows[-1]) if len(self.rows) else -1
        if last < 0 or not self.document.order.is_plan_order or plan.tasks.parent[-1] >= 0:
            return plan
        if plan.links.at_phase[len(self.cells.plan.links) :].any():  # It may follow that phase.
            return plan
        return edits.set_task_values(plan, -1, parent=plan.tasks.parent[last])

    def indent(self, position: int, column: TableColumn) -> int:
        is_list = self.document.order.choice.group_by == PLAIN_LIST
        has_outline = (len(self.cells.plan.phases) or self.lines.headings) and not is_list
        if column.field != "name" or not has_outline or position >= len(self.rows):
            return 0
        return min(int(self.lines.depth_at[position]), _DEEPEST_INDENT) + 1

    def is_folded(self, position: int) -> bool | None:
        return bool(self.lines.is_folded[position]) if self.row_at(position) < 0 else None

    def foreground(self, position: int, column: TableColumn) -> QColor | None:
        if column.field == "name" and 0 <= (row := self.row_at(position)) < len(self.cells.keys):
            return theme.colors().conflict if self.cells.mark_level[row] == CONFLICTING else None
        if column.field == "total_float" and self.display(position, column).startswith("-"):
            return theme.colors().conflict
        if column.field == "id":
            return theme.colors().quiet
        if column.is_date and not self.is_outdated:
            return None
        return super().foreground(position, column)


class TaskTable(TableView):
    selects_own_cells = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, TaskModel, parent)
        self.setObjectName("taskTable")
        self.setAccessibleName(tr("Tasks"))
        self._document = document
        self._is_folding = False
        document.order.changed.connect(self._follow_order)
        self.header.menu_begun.connect(OwnColumnMenu(document, self, self.header.show_column).fill)

    def use_column_set(self, name: str, default_fields: Sequence[str] | UsualFields = ()) -> None:
        """Show a view's columns: its default fields, as the user last changed them in that view.

        The fields may be a function of the plan. Without any, they are the Plan view's.
        """
        if callable(default_fields):
            usual = default_fields
        else:
            usual = (lambda _: default_fields) if default_fields else TaskCells.usual_fields
        self.finish_editing()
        self._model.choice = ColumnChoice(TaskCells.columns, name, usual)
        self._model.follow_columns()
        self.header.scroll.setValue(0)
        self.header.fit()
        self.header.arrange()

    @property
    def column_set(self) -> str:
        return self._model.choice.name

    @property
    def fields(self) -> tuple[str, ...]:
        """The columns that are chosen, whether in view or not."""
        return tuple(column.field for column in self._model.columns)

    def printed_fields(self) -> tuple[str, ...]:
        """Return the fields in view, and the dates even if a narrow window hides them."""
        wanted = {*self.shown_fields(), "id", "name", "start", "finish", *RISK_COLUMNS}
        shown = (column.field for column in self._model.columns if column.field in wanted)
        return tuple(dict.fromkeys([*shown, *TRACKING_COLUMNS]))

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
            toggle(self._document, self._model.row_at(self.rowAt(int(event.position().y()))))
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
