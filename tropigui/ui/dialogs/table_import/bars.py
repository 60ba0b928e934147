"""The schedule that the table would open with: each task's dates, and its bar."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QRectF,
    Qt,
)
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from tropigui.formats.tables.writing.workbook_chart import depths_of, with_phases_above
from tropigui.plan.model.outline import by_end
from tropigui.schedule.result import Result
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui import theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

NAME_COLUMN, START_COLUMN, FINISH_COLUMN, BAR_COLUMN = range(4)
_ROOT = QModelIndex()
_MOST_ROWS = 200
_MARGIN = 8


class _PreviewBar(NamedTuple):
    texts: tuple[str, ...]
    shares: tuple[float, float]
    is_phase: bool


class _BarsModel(QAbstractTableModel):
    """A bar is its two ends, as shares of the whole schedule, under `Role.UserRole`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rows: list[_PreviewBar] = []

    def show_schedule(self, schedule: Schedule | None) -> None:
        self.beginResetModel()
        self._rows = self._rows_of(schedule) if schedule and len(schedule.plan.tasks) else []
        self.endResetModel()

    def _rows_of(self, schedule: Schedule) -> list[_PreviewBar]:
        plan, words = schedule.plan, schedule.timeline.words
        begin, end = map(by_end, schedule.bars, schedule.phase_bars)
        first, span, depths = begin.min(), max(end.max() - begin.min(), 1), depths_of(plan)
        rows = []
        for at in with_phases_above(plan, np.arange(min(len(plan.tasks), _MOST_ROWS))).tolist():
            table, row = plan.table_at(at)
            name = "    " * depths[at] + " ".join(table.label(row)[:200].split())
            shares = float((begin[at] - first) / span), float((end[at] - first) / span)
            rows.append(_PreviewBar((name, words(begin[at]), words(end[at]), ""), shares, at < 0))
        return rows

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else BAR_COLUMN + 1

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        titles = tr("Task"), tr("Start"), tr("Finish"), tr("As it will open")
        is_title = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return titles[section] if is_title and 0 <= section < len(titles) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        texts, shares, is_phase = self._rows[index.row()]
        if role == Role.FontRole and is_phase:
            font = QFont()
            font.setBold(True)
            return font
        roles: dict[int, Any] = {
            Role.DisplayRole: texts[index.column()],
            Role.UserRole: (*shares, is_phase),
        }
        return roles.get(role)


class _PreviewBarDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        begin, end, is_phase = index.data(Role.UserRole)
        room = QRectF(option.rect).adjusted(_MARGIN, 0, -_MARGIN, 0)
        height = room.height() * (0.25 if is_phase else 0.55)
        left, width = room.left() + begin * room.width(), max((end - begin) * room.width(), 2)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colors().text if is_phase or begin == end else theme.colors().accent)
        painter.translate(left, room.center().y())
        if begin == end:
            painter.rotate(45)
            painter.drawRect(QRectF(-4, -4, 8, 8))
        else:
            painter.drawRoundedRect(QRectF(0, -height / 2, width, height), 2, 2)
        painter.restore()


class BarsView(QTableView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False, showGrid=False)
        self.setAlternatingRowColors(True)
        self._model, self._why_empty = _BarsModel(self), ""
        self.setAccessibleName(tr("Resulting schedule"))
        self.setTabKeyNavigation(False)
        self.setModel(self._model)
        self.setItemDelegateForColumn(BAR_COLUMN, _PreviewBarDelegate(self))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setStretchLastSection(True)
        self.setColumnWidth(NAME_COLUMN, 240)

    def show_result(self, result: Result | None) -> None:
        schedule = result if isinstance(result, Schedule) else None
        self._why_empty = ""
        if result and not schedule:
            self._why_empty = tr("The links conflict. Import the table to see why.")
        self._model.show_schedule(schedule)
        for column in (START_COLUMN, FINISH_COLUMN):
            self.resizeColumnToContents(column)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.setPen(theme.colors().quiet)
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self._why_empty)
