"""The resources as a table, whose last row adds one."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent

from tropigui.plan.edits.resources import add_resource, rename_resource
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.document import Change, Document
from tropigui.ui.views.resources.usage import UsageMeter
from tropigui.ui.widgets.cell_grid import ENTER_KEYS, CellDelegate, CellGrid, Index
from tropigui.ui.widgets.text import plain_tooltip

NAME, CAPACITY, PEAK = range(3)
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class ResourceModel(QAbstractTableModel):
    def __init__(self, document: Document, meter: UsageMeter, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._meter = document, meter
        self._resources = document.plan.resources
        self._peaks = self._measured_peaks()
        document.changed.connect(self._follow_plan)
        meter.changed.connect(self._follow_usage)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._resources) + 1

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else PEAK + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return _Flag.NoItemFlags
        row, resources = index.row(), self._resources
        last = CAPACITY if row < len(resources) and not resources.material[row] else NAME
        shown = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        return shown | _Flag.ItemIsEditable if index.column() <= last else shown

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or not NAME <= section <= PEAK:
            return None
        title, meaning = (
            (fields.title("name"), tr("A crew, a machine or a room")),
            (fields.title("capacity"), tr("How many there are, or a share such as 50%")),
            (tr("Peak"), tr("The most that the schedule on screen uses at once")),
        )[section]
        return {_Role.DisplayRole: title, _Role.ToolTipRole: meaning}.get(_Role(role))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column, resources = index.row(), index.column(), self._resources
        if not index.isValid():
            return None
        if row == len(resources):
            hint = tr("New resource") if column == NAME else ""
            blank = {_Role.DisplayRole: hint, _Role.EditRole: ""}
            return (blank | {_Role.ForegroundRole: theme.colors().quiet}).get(_Role(role))
        if role in (_Role.DisplayRole, _Role.EditRole):
            if resources.material[row] and column != NAME:
                return tr("material") if column == CAPACITY else ""
            amount = (resources.capacity if column == CAPACITY else self._peaks)[row]
            number = fields.to_text(self._document.plan, "capacity", amount)
            return resources.label(row) if column == NAME else number
        if role == _Role.ToolTipRole and column == NAME:
            return plain_tooltip(resources.label(row))
        if role == _Role.TextAlignmentRole and column != NAME:
            return Qt.AlignmentFlag.AlignCenter
        is_over = column == PEAK and self._peaks[row] > resources.capacity[row]
        return theme.colors().conflict if role == _Role.ForegroundRole and is_over else None

    def store(self, index: Index, text: str) -> None:
        document, row = self._document, index.row()
        if index.column() == CAPACITY:
            set_field(document, "resources", row, "capacity", text)
        elif row < len(self._resources):
            renamed = rename_resource(document.plan, row, text)
            document.edit(tr("Rename resource"), renamed)
        elif text.strip():
            document.edit(tr("Add resource"), add_resource(document.plan, text))

    def _follow_plan(self, change: Change) -> None:
        old, new = self._resources, change.after.resources
        if new is old:
            return
        count, grown = len(old), np.array_equal(old.key, new.key[: len(old)])
        if not grown:
            self.beginResetModel()
        elif len(new) > count:  # The blank row becomes a resource, and keeps its editor.
            self.beginInsertRows(QModelIndex(), count + 1, len(new))
        self._resources = new
        self._peaks = self._measured_peaks()
        if not grown:
            self.endResetModel()
        elif len(new) > count:
            self.endInsertRows()
        self.dataChanged.emit(self.index(0, NAME), self.index(len(new), PEAK))

    def _follow_usage(self) -> None:
        if not np.array_equal(peaks := self._measured_peaks(), self._peaks):
            self._peaks = peaks
            self.dataChanged.emit(self.index(0, PEAK), self.index(len(peaks), PEAK))

    def _measured_peaks(self) -> Ints:
        if usage := self._meter.usage:
            return self._resources.carried_from(usage.schedule.plan.resources, usage.peaks, 0)
        return np.zeros(len(self._resources), np.int64)


class ResourceTable(CellGrid):
    def __init__(self, document: Document, meter: UsageMeter) -> None:
        super().__init__()
        model = ResourceModel(document, meter, self)
        self.set_up(model)
        self.edit_with(CellDelegate(self, model.store))
        self.setAccessibleName(tr("Resources"))
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 9))
        header.setSectionResizeMode(NAME, header.ResizeMode.Stretch)
        self.go_to(0, NAME)

    def chosen_rows(self) -> Ints:
        ranges = self.selectionModel().selection()
        rows = {
            row for each in ranges.indexes() if (row := each.row()) < self.model().rowCount() - 1
        }
        return np.array(sorted(rows), np.int64)

    def step(self, event: QKeyEvent) -> bool:
        row, column, last = (
            self.currentIndex().row(),
            self.currentIndex().column(),
            self.model().rowCount() - 1,
        )
        if event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            forwards = event.key() == Qt.Key.Key_Tab
            row, column = divmod(max(row * PEAK + column + (1 if forwards else -1), 0), PEAK)
        else:
            row = max(row + (1 if event.key() in (*ENTER_KEYS, Qt.Key.Key_Down) else -1), 0)
        self.go_to(min(row, last), column if row < last else NAME)
        return True
