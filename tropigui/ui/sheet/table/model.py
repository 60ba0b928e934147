"""The item model of either table: rows of cells, and a blank last row."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QAbstractScrollArea

from tropigui.columns.computed import RISK_COLUMNS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import setting_name
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.fields import with_local_date
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.table.cells.base import CONFLICTING, TableCells
from tropigui.ui.sheet.table.columns import ColumnChoice, TableColumn, result_title
from tropigui.ui.widgets.cell_grid import Index
from tropigui.ui.widgets.job_progress import worker_over
from tropigui.ui.widgets.text import as_sentence, plain_tooltip

Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RESULT = [Role.DisplayRole]
"""The roles that tell a change of results alone."""
_LONGEST_SHOWN = 300
_CELLS_PER_SORTED_ROW = 0.1  # What sorting a row costs beside writing a cell.


class TableModel(QAbstractTableModel):
    """A table's item model. A *position* is a row on screen, and `rows` has the plan's row.

    It has only the columns that are shown, in their order on screen.
    """

    FIRST_COLUMN_SET = "links"

    plan_replaced = Signal()
    results_changed = Signal()
    """As at every step of the slider."""

    def __init__(
        self, document: Document, kind: type[TableCells], table: QAbstractScrollArea
    ) -> None:
        super().__init__(table)
        self.document, self._kind = document, kind
        self.choice = ColumnChoice(kind.columns, self.FIRST_COLUMN_SET, kind.usual_fields)
        self.columns = self.choice.shown(document.plan)
        self._sorting = worker_over(table, tr("Sorting…"))
        self._draft: dict[str, str] = {}
        self.cells = self.fresh_cells()
        self.rows: Ints
        self._keys: Ints
        self.rows, self._keys = self.arranged() or np.empty((2, 0), np.int64)
        self._row_count = len(self.rows) + 1
        self._status = self._result_status()
        self._roles: dict[int, Callable[[int, TableColumn], Any]] = {
            Role.DisplayRole: self.display,
            Role.EditRole: self._edit_text,
            Role.ToolTipRole: self._tooltip,
            Role.TextAlignmentRole: self._alignment,
            Role.BackgroundRole: self.background,
            Role.ForegroundRole: self.foreground,
            Role.FontRole: self.font,
        }
        document.changed.connect(self._on_changed)
        document.solved.connect(self._on_solved)
        document.outlook_changed.connect(self._on_outlook)

    def arranged(self) -> tuple[Ints, Ints] | None:
        """The row and the key at each position, or None if they are as they were."""
        raise NotImplementedError

    def take_order(self, keys: Ints | None) -> None:
        raise NotImplementedError

    def keep_steady(self, steady: bool) -> None:
        """While a cell is being edited, no edit or result moves a row through the filter."""
        raise NotImplementedError

    def selection_of(self, keys: Ints) -> Selection:
        raise NotImplementedError

    def selected_keys(self) -> Ints:
        raise NotImplementedError

    @property
    def first_typed(self) -> int:
        return self.column_of(self.cells.FIRST_TYPED)

    @property
    def is_outdated(self) -> bool:
        return self._status[1]

    @property
    def is_sorting(self) -> bool:
        return self._sorting.busy

    def column_of(self, field: str) -> int:
        """Return the index of a field's column, or -1 if it is not shown."""
        return next((k for k, column in enumerate(self.columns) if column.field == field), -1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE if self.can_type(index.row(), self.columns[index.column()]) else _READ_ONLY

    def can_type(self, position: int, column: TableColumn) -> bool:
        return column.editable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if (answer := self._roles.get(role)) and index.isValid():
            return answer(index.row(), self.columns[index.column()])
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self._row_header(section, role)
        column = self.columns[section]
        if role == Role.DisplayRole and column.is_result:
            return result_title(column, self.is_outdated)
        if role == Role.DisplayRole:
            return column.title
        if role == Role.TextAlignmentRole:
            return _RIGHT if column.is_number else _LEFT
        if role == Role.ToolTipRole:
            return plain_tooltip(self.cells.explanation(column.field))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not self.flags(index) & Qt.ItemFlag.ItemIsEditable:
            return False
        try:
            self.enter(index.row(), index.column(), "" if value is None else str(value))
        except PlanError as error:
            self.document.noticed.emit(as_sentence(error))
            return False
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sort by a column. Column -1 is the plan's own order."""
        field = self.columns[column].field if column >= 0 else ""
        self.sort_by(field, order == Qt.SortOrder.DescendingOrder)

    def sort_by(self, field: str, descending: bool = False) -> None:
        if not field:
            self._sorting.cancel()
            self.take_order(None)
            return
        work = partial(_sorted_keys, self.cells, field, descending)
        size = len(self.cells.plan.tasks) + len(self.cells.keys)
        self._sorting.run(work, self.take_order, items=size * _CELLS_PER_SORTED_ROW)

    def enter(self, position: int, column: int, text: str) -> None:
        """Type into one cell, or raise `PlanError`."""
        field = self.columns[column].field
        if position < len(self.rows):
            plan = self.cells.written(self.rows[position : position + 1], {field: [text]})
            self.document.edit(setting_name(field, plan), plan)
            return
        draft = {name: x for name, x in (self._draft | {field: text}).items() if x.strip()}
        if draft and self.cells.NEEDED.issubset(draft):
            cells, entries = self.fresh_cells(), {name: [x] for name, x in draft.items()}
            plan = cells.written(np.array([len(cells.keys)]), entries)
            self._draft = {}
            self.document.edit(cells.adding_name(), self.with_new_row(plan))
        else:
            self.cells.meaning(len(self.cells.keys), field, text)  # Refuses a bad entry.
            self.set_draft(draft)

    def with_new_row(self, plan: PlanData) -> PlanData:
        """Finish a plan to which the blank row has just added one."""
        return plan

    def set_draft(self, texts: dict[str, str]) -> None:
        """Keep the blank row's texts until they are enough for a new row."""
        self._draft = texts
        self._announce(len(self.rows), len(self.rows))

    def fresh_cells(self) -> TableCells:
        """Return cells that, unlike the cached ones, know the present type of new links."""
        document, solver = self.document, self.document.solver
        lines = document.order.rows if self._kind.PART == "tasks" else None
        return self._kind(
            document.plan,
            solver.schedule,
            solver.conflict,
            document.new_link_type,
            lines,
            document.update,
            document.outlook_beside(solver.schedule),
        )

    def row_at(self, position: int) -> int:
        """The plan's row, which for the blank row is one past the end."""
        return int(self.rows[position]) if position < len(self.rows) else len(self.cells.keys)

    def keys(self) -> Ints:
        """Return the rows' keys in the order of the screen."""
        return self._keys

    def follow_columns(self, anew: bool = False) -> None:
        if (columns := self.choice.shown(self.document.plan, anew)) != self.columns:
            self.beginResetModel()
            self.columns = columns
            self.endResetModel()

    def rearrange(self) -> None:
        cells, count = self.fresh_cells(), len(self.rows)
        if (arranged := self.arranged()) is None:
            self.cells = cells
            return
        rows, keys = arranged
        if not np.array_equal(keys[:count], self._keys):
            self.beginResetModel()
            self.cells, self.rows, self._keys, self._row_count = cells, rows, keys, len(rows) + 1
            self.endResetModel()
            return
        self.cells, self.rows, self._keys = cells, rows, keys
        self._announce(0, count)
        if len(rows) > count:  # The blank row is filled, so that the cursor stays in it.
            self.beginInsertRows(_ROOT, count + 1, len(rows))
            self._row_count = len(rows) + 1
            self.endInsertRows()

    def _result_status(self) -> tuple[str, bool]:
        solver = self.document.solver
        return (solver.schedule or self.document).plan.objective, solver.outdated

    def _on_changed(self, change: Change) -> None:
        if change.is_new_plan:
            self._sorting.cancel()
            self._draft = {}
            self.plan_replaced.emit()
        self.rearrange()
        unseen = {"x", "y", "held"}
        is_seen = change.task_columns - unseen or change.settings - {"at"} or change.is_new_plan
        if is_seen or (change.link_columns and self.cells.PART == "links"):
            self.follow_columns(change.is_new_plan)
            self._announce(0, len(self.rows))
        elif change.link_columns and (k := self.column_of("predecessors")) >= 0:
            self.dataChanged.emit(self.index(0, k), self.index(len(self.rows), k))

    def _on_solved(self) -> None:
        solver, before = self.document.solver, self.cells
        if solver.schedule is not before.schedule or solver.conflict is not before.conflict:
            self.rearrange()
        if self._status != (status := self._result_status()):
            self._status = status
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        for k, column in enumerate(self.columns):
            if column.is_result:
                self.dataChanged.emit(self.index(0, k), self.index(len(self.rows), k), _RESULT)
        self.results_changed.emit()

    def _on_outlook(self) -> None:
        self.cells = self.fresh_cells()
        if any(column.field in RISK_COLUMNS for column in self.columns):
            self._on_solved()

    def _announce(self, first: int, last: int) -> None:
        self.dataChanged.emit(self.index(first, 0), self.index(last, len(self.columns) - 1))

    def _row_header(self, position: int, role: int) -> str | None:
        if role == Role.AccessibleTextRole and position < len(self.rows):
            return _one_line(self.cells.label(self.rows[position]))
        if role not in (Role.DisplayRole, Role.AccessibleTextRole):
            return None
        return "+" if position == len(self.rows) else ""

    def display(self, position: int, column: TableColumn) -> str:
        if position < len(self.rows):
            return _one_line(self.cells.display(int(self.rows[position]), column.field))
        return self._draft.get(column.field, "")

    def indent(self, position: int, column: TableColumn) -> int:
        """By how many steps the cell's text is set in."""
        return 0

    def is_folded(self, position: int) -> bool | None:
        """Tell whether a row is folded, or return None if it holds no others."""
        return None

    def _edit_text(self, position: int, column: TableColumn) -> str:
        if position < len(self.rows):
            text = self.cells.text(self.rows[position], column.field)
            return with_local_date(text) if column.is_date else text
        return self._draft.get(column.field, "")

    def _tooltip(self, position: int, column: TableColumn) -> str:
        if position < len(self.rows):
            return plain_tooltip(self.cells.tooltip(self.rows[position], column.field))
        return ""

    def _alignment(self, position: int, column: TableColumn) -> Qt.AlignmentFlag | None:
        return _RIGHT if column.is_number else None

    def background(self, position: int, column: TableColumn) -> QColor | None:
        return None

    def foreground(self, position: int, column: TableColumn) -> QColor | None:
        if column.editable or position == len(self.rows):
            return None
        row = self.rows[position]
        mark_level = self.cells.mark_level[row] if column.field == "critical" and row >= 0 else None
        if mark_level == CONFLICTING:
            return theme.colors().conflict
        is_marked = mark_level and not self.is_outdated
        return theme.colors().theta if is_marked else theme.colors().quiet

    def font(self, position: int, column: TableColumn) -> QFont | None:
        is_old, is_summary = column.is_result and self.is_outdated, self.row_at(position) < 0
        if column.field in RISK_COLUMNS and (outlook := self.cells.outlook):
            is_old = outlook.schedule is not self.document.solver.current
        if not (is_old or is_summary):
            return None
        font = QFont()
        font.setItalic(is_old)
        font.setBold(is_summary and column.field == "name")
        return font


def _sorted_keys(cells: TableCells, field: str, descending: bool, progress: Progress) -> Ints:
    keys = cells.sorted_keys(field, descending)
    progress(1)
    return keys


def _one_line(text: str) -> str:
    return " ".join(text[:_LONGEST_SHOWN].splitlines())
