"""One matrix as a table model, over the tasks that pass the filter."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    Qt,
    QTimer,
)
from PySide6.QtGui import QColor, QFont

from tropigui.formats.matrix.write import Notation
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import Units, decimal_text
from tropigui.ui import theme
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.views.maths.matrix_cells import MatrixCells
from tropigui.ui.widgets.cell_grid import Index
from tropigui.ui.widgets.text import plain_tooltip

_Role = Qt.ItemDataRole
_SLIDING_REPAINT_MS = 80  # Repainting the grid at every step would slow the slider.


def shown_number(ticks: float, units: Units) -> str:
    """Write a matrix entry to three places, or to as many as keep it from reading 0."""
    if math.isinf(ticks):
        return "∞" if ticks > 0 else "−∞"
    return decimal_text(ticks / units.ticks).replace("-", "−").replace(".", decimal_mark())


class MatrixModel(QAbstractTableModel):
    """One matrix as a table model. Typed text bypasses `setData`, which cannot explain errors."""

    def __init__(self, cells: MatrixCells) -> None:
        super().__init__(cells.parent())
        self.cells = cells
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

    def follow(self, cells: MatrixCells) -> bool:
        """Catch up with the document, on this matrix. Returns whether anything has changed."""
        before, plan, shown = self._plan, self._document.plan, self._document.shown
        outdated = self._document.solver.catching_up
        if cells is not self.cells or plan.tasks.key is not before.tasks.key or self._refiltered():
            self.beginResetModel()
            self.cells, self._plan, self._shown, self._outdated = cells, plan, shown, outdated
            self.rows = np.arange(len(plan.tasks)) if shown is None else np.flatnonzero(shown)
            self.columns = np.arange(len(cells.columns)) if cells.columns else self.rows
            cells.refresh()
            self.endResetModel()
            return True
        renamed = bool(plan.tasks.changed_since(before.tasks) & {"id", "name"})
        restyled = plan.units != before.units or outdated != self._outdated
        self._plan, self._outdated = plan, outdated
        changed = cells.refresh() or renamed or restyled
        if changed and plan.at == before.at:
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
            return self.cells.columns[section].title if role == _Role.DisplayRole else None
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        tasks, row = self._plan.tasks, self.rows[section]
        both = f"{tasks.id[row]}  {tasks.name[row]}" if tasks.name[row] else tasks.id[row]
        if role == _Role.ToolTipRole:
            return plain_tooltip(both)
        return (tasks.id[row] if across else both).replace("\n", " ")

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = self.cell(index)
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.BackgroundRole:
            return self._background(row, column)
        if role == _Role.FontRole and self.cells.links_to_open(row, column):
            font = QFont()
            font.setUnderline(True)
            return font
        if role == _Role.ForegroundRole:
            return self._foreground(row, column)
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
        if role == _Role.EditRole:
            is_upper = bool(self.cells.columns) and self.cells.columns[column].is_upper
            return "" if math.isinf(value) else self.notation.write_exactly(value, is_upper)
        if value == -math.inf and role == _Role.DisplayRole:
            return "·"
        return shown_number(value, self._plan.units)

    def _foreground(self, row: int, column: int) -> QColor | None:
        value = self.cells.value(row, column)
        stale = self._outdated and not self.cells.is_editable(column)
        if value is None or math.isinf(value) or stale:
            return theme.colors().quiet
        return theme.colors().accent if self.cells.links_to_open(row, column) else None

    def _background(self, row: int, column: int) -> QColor | None:
        if row == column and not self.cells.columns:
            return theme.colors().grid
        return None if self.cells.is_editable(column) else theme.colors().shade
