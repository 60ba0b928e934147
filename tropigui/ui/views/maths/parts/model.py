"""One matrix or vector as a table model, over the tasks that pass the filter."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    Qt,
    QTimer,
)

from tropigui.formats.matrix.write import Notation, shown_number
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.views.maths.cells.base import MatrixCells
from tropigui.ui.views.maths.parts.scale import WHOLE_TASKS
from tropigui.ui.widgets.cell_grid import Index
from tropigui.ui.widgets.text import plain_tooltip

_Role = Qt.ItemDataRole
_SLIDING_REPAINT_MS = 80  # Repainting the grid at every step would slow the slider.


cached_number = lru_cache(4096)(shown_number)


class MatrixModel(QAbstractTableModel):
    """One matrix as a table model. Typed text bypasses `setData`, which cannot explain errors."""

    def __init__(self, cells: MatrixCells, vector: int | None = None) -> None:
        """`vector` is the one of the cells' `columns` to show, if they have any."""
        super().__init__(cells.parent())
        self.cells, self._vector = cells, vector
        self.rows: Ints = np.empty(0, np.int64)
        """The plan's row for each of the model's."""
        self.columns: Ints = self.rows
        self._document = cells.document
        self._plan = PlanData()
        self._shown = self._document.shown
        self._outdated = False
        self._pause = QTimer(self, singleShot=True, interval=_SLIDING_REPAINT_MS)
        self._pause.timeout.connect(self.announce_values)

    @property
    def notation(self) -> Notation:
        return Notation(self._plan.units, decimal_mark())

    @property
    def outdated(self) -> bool:
        return self._outdated

    def follow(self) -> bool:
        """Catch up with the document. Returns whether anything has changed."""
        before, plan, shown = self._plan, self._document.plan, self._document.shown
        outdated = self._document.solver.catching_up
        if plan.tasks.key is not before.tasks.key or self._refiltered():
            self.beginResetModel()
            self._plan, self._shown, self._outdated = plan, shown, outdated
            self.rows = np.arange(len(plan.tasks)) if shown is None else np.flatnonzero(shown)
            self.columns = self.rows if self._vector is None else np.array([self._vector])
            self.cells.refresh()
            self.endResetModel()
            return True
        renamed = bool(plan.tasks.changed_since(before.tasks) & {"id", "name"})
        restyled = plan.units != before.units or outdated != self._outdated
        self._plan, self._outdated = plan, outdated
        changed = self.cells.refresh() or renamed or restyled
        if changed and (plan.at == before.at or len(self.rows) <= WHOLE_TASKS):
            self.announce_values()
        elif changed and not self._pause.isActive():
            self._pause.start()
        if renamed and len(self.rows):
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.rows) - 1)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        return changed

    def announce_values(self) -> None:
        if len(self.rows):
            last = self.index(len(self.rows) - 1, len(self.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def cell(self, index: Index) -> tuple[int, int]:
        return int(self.rows[index.row()]), int(self.columns[index.column()])

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        editable = index.isValid() and self.cells.is_editable(self.cell(index)[1])
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < len(self.columns if across else self.rows):
            return None
        if across and self.cells.columns:
            return None
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        tasks, row = self._plan.tasks, self.rows[section]
        both = f"{tasks.id[row]}  {tasks.name[row]}" if tasks.name[row] else tasks.id[row]
        if role == _Role.ToolTipRole:
            return plain_tooltip(both)
        return str(tasks.id[row]).replace("\n", " ")

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = self.cell(index)
        if role in (_Role.DisplayRole, _Role.EditRole, _Role.AccessibleTextRole):
            return self._text(self.cells.value(row, column), column, role)
        return None

    def _refiltered(self) -> bool:
        shown = self._document.shown
        if shown is None or self._shown is None:
            return shown is not self._shown
        return shown is not self._shown and not np.array_equal(shown, self._shown)

    def _text(self, value: float | None, column: int, role: int) -> str:
        if value is None:
            return "–" if self.cells.columns and not self._document.solver.solving else "…"
        is_upper = bool(self.cells.columns) and self.cells.columns[column].is_upper
        if role == _Role.EditRole:
            return "" if math.isinf(value) else self.notation.write_exactly(value, is_upper)
        return cached_number(self.notation, value, is_upper)
