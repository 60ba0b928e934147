"""The model of the task table: the document's rows, with their phases or groups."""

from __future__ import annotations

import numpy as np
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractScrollArea

from tropigui.plan import edits
from tropigui.plan.data import PlanData
from tropigui.plan.time.points import Ints
from tropigui.ui import theme
from tropigui.ui.document import pushing
from tropigui.ui.document.document import Document
from tropigui.ui.document.rows import Rows
from tropigui.ui.document.selection import Selection
from tropigui.ui.tables.cells import CONFLICTING
from tropigui.ui.tables.columns import TableColumn
from tropigui.ui.tables.model import TableModel
from tropigui.ui.tables.task_cells import TaskCells

_DEEPEST_INDENT = 10


class TaskModel(TableModel):
    """The task table's model. In `rows` a phase or a heading is negative."""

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
        if column.field == "start":
            return 0 <= row < len(self.sheet.keys)
        return super().can_type(position, column) and self.sheet.takes(row, column.field)

    def enter(self, position: int, column: int, text: str) -> None:
        if self.columns[column].field == "start":
            pushing.type_start(self.document, self.row_at(position), text)
        else:
            super().enter(position, column, text)

    def with_new_row(self, plan: PlanData) -> PlanData:
        """A task that is typed under the last one joins its phase."""
        last = int(self.rows[-1]) if len(self.rows) else -1
        if last < 0 or not self.document.order.is_plan_order or plan.tasks.parent[-1] >= 0:
            return plan
        if plan.links.at_phase[len(self.sheet.plan.links) :].any():  # It may follow that phase.
            return plan
        return edits.set_task_values(plan, -1, parent=plan.tasks.parent[last])

    def indent(self, position: int, column: TableColumn) -> int:
        has_outline = len(self.sheet.plan.phases) or self.lines.headings
        if column.field != "name" or not has_outline or position >= len(self.rows):
            return 0
        return min(int(self.lines.depth_at[position]), _DEEPEST_INDENT) + 1

    def is_folded(self, position: int) -> bool | None:
        return bool(self.lines.is_folded[position]) if self.row_at(position) < 0 else None

    def background(self, position: int, column: TableColumn) -> QColor | None:
        if self.row_at(position) < 0:
            colors = theme.colors()
            return theme.blend(colors.quiet, colors.canvas, theme.SUMMARY_SHARE)
        return None if column.is_date else super().background(position, column)

    def foreground(self, position: int, column: TableColumn) -> QColor | None:
        if column.field == "name" and 0 <= (row := self.row_at(position)) < len(self.sheet.keys):
            return theme.colors().conflict if self.sheet.standing[row] == CONFLICTING else None
        if column.field == "float" and self.display(position, column).startswith("-"):
            return theme.colors().conflict
        if column.is_date and not self.is_outdated:
            return None
        return super().foreground(position, column)
