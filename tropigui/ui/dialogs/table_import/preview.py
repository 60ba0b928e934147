"""The first rows of a table, under a row of boxes that say how each column is read."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from tropigui.formats.tables.columns.roles.casting import SURE
from tropigui.formats.tables.reading import Reading
from tropigui.formats.tables.report import Problem
from tropigui.formats.tables.sheets import column_letters
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import FIELDS
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.widgets.text import as_sentence, plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

FIELD_ROW = 0
_PLAN_FIELDS = (
    *(*WINDOW_FIELDS, "sync_group", "notes", "uses", "calendar"),
    *("actual_start", "actual_finish", "remaining"),
)
_ROOT = QModelIndex()
_LONGEST_TEXT = 200
_MOST_COLUMNS = 1024
_MOST_BOXES = 40
_MEASURED_ROWS = 30
_WIDEST_COLUMN = 260


class PreviewModel(QAbstractTableModel):
    """The preview's cells. Row 0 holds each column's field, and alone can be edited."""

    field_chosen = Signal(int, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._reading = Reading()
        self._fields: dict[int, str] = {}
        self._doubted: set[int] = set()
        self._causes: dict[tuple[int, int], str] = {}
        self._width = 0
        self.field_titles = {
            "": tr("Leave out"),
            "id": tr("Task id"),
            "name": tr("Name"),
            "duration": tr("Duration"),
            "predecessors": tr("Predecessors"),
            "start": tr("Start"),
            "finish": tr("Finish"),
            "period": tr("Start to finish"),
            "successors": tr("Successors"),
            **{name: FIELDS[name].title for name in _PLAN_FIELDS},
            "percent_complete": tr("% complete"),
            "milestone": tr("Milestone"),
            "optimistic": tr("Optimistic"),
            "likely": tr("Most likely"),
            "pessimistic": tr("Pessimistic"),
            "phase": tr("Phase"),
            "parent": tr("Parent"),
            "outline_level": tr("Outline level"),
            "wbs": tr("WBS"),
            "from": tr("Link: from"),
            "to": tr("Link: to"),
            "type": tr("Link: type"),
            "lag": tr("Link: lag"),
            "max_lag": tr("Link: max lag"),
            "link_details": tr("Link: details"),
            "plan_details": tr("Plan details"),
            "marks": tr("Chart marks"),
        }

    def show_reading(self, reading: Reading, chosen: Mapping[int | str, str]) -> None:
        # Without a reset the box that the user has just changed keeps the focus.
        is_new = reading.head != self._reading.head
        if is_new:
            self.beginResetModel()
        self._reading = reading
        self._width = min(max((len(row.cells) for row in reading.head), default=0), _MOST_COLUMNS)
        columns = reading.layout.columns
        self._fields = {columns[f]: f for f in reversed(self.field_titles) if f in columns}
        roles = reading.layout.roles
        self._fields |= {k: name for name, more in roles.further.items() for k in more}
        self._fields |= {k: name for k, name in chosen.items() if isinstance(k, int)}
        self._doubted = {k for name, k in columns.items() if roles.confidence[name] < SURE}
        self._causes = _causes_in_head(reading)
        if is_new:
            self.endResetModel()
        elif self._width:
            self.dataChanged.emit(self.index(0, 0), self.index(len(reading.head), self._width - 1))

    def index_of(self, problem: Problem) -> QModelIndex:
        """The cell of a problem, which is invalid if it is not among the rows shown."""
        numbers = [row.number for row in self._reading.head]
        if problem.sheet != self._reading.sheet or problem.row not in numbers:
            return QModelIndex()
        return self.index(numbers.index(problem.row) + 1, max(problem.column, 0))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or not self._width else len(self._reading.head) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._width

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.row() == FIELD_ROW else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole or section < 0:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return column_letters(section)
        if section == FIELD_ROW:
            return tr("Read as")
        return str(self._reading.head[section - 1].number)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if index.row() != FIELD_ROW:
            return self._cell_data(index.row() - 1, index.column(), role)
        field = self._fields.get(index.column(), "")
        shown: dict[int, str] = {Role.DisplayRole: self.field_titles[field], Role.EditRole: field}
        return shown.get(role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if index.row() != FIELD_ROW or role != Role.EditRole or value not in self.field_titles:
            return False
        if value != self._fields.get(index.column(), ""):
            self._fields[index.column()] = value
            self.dataChanged.emit(index, index)
            self.field_chosen.emit(index.column(), value)
        return True

    def _cell_data(self, row: int, column: int, role: int) -> Any:
        number, cells = self._reading.head[row]
        text = cells[column][:_LONGEST_TEXT] if column < len(cells) else ""
        cause = self._causes.get((number, column)) or self._causes.get((number, -1))
        header_row = self._reading.layout.header_row
        if role == Role.DisplayRole:
            return " ".join(text.split())
        if role == Role.ToolTipRole:
            return plain_tooltip(as_sentence(cause) if cause else trimmed(text))
        if role == Role.BackgroundRole and cause:
            return theme.faded(theme.colors().conflict, 0.25)
        if role == Role.BackgroundRole and number == header_row and column in self._doubted:
            return theme.faded(theme.colors().critical, 0.25)
        if role == Role.ForegroundRole and (number < header_row or not self._fields.get(column)):
            return theme.colors().quiet
        if role == Role.FontRole and number == header_row:
            font = QFont()
            font.setBold(True)
            return font
        return None


def _causes_in_head(reading: Reading) -> dict[tuple[int, int], str]:
    last = reading.head[-1].number if reading.head else 0
    shown = (p for p in reading.report.problems if p.row <= last and p.sheet == reading.sheet)
    return {(problem.row, problem.column): problem.cause for problem in shown}


class _FieldBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the preview must not change a column.


class _FieldDelegate(QStyledItemDelegate):
    def __init__(self, titles: Mapping[str, str], parent: QObject) -> None:
        super().__init__(parent)
        self._titles = titles

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = _FieldBox(parent, maxVisibleItems=len(self._titles))
        box.setAccessibleName(tr("Read column {column} as", column=column_letters(index.column())))
        for field, title in self._titles.items():
            box.addItem(title, field)
        box.activated.connect(self._commit)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentIndex(editor.findData(index.data(Role.EditRole)))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentData())

    def _commit(self) -> None:
        self.commitData.emit(self.sender())


class PreviewView(QTableView):
    def __init__(self, model: PreviewModel, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("Preview"))
        self.setModel(model)
        self.setItemDelegateForRow(FIELD_ROW, _FieldDelegate(model.field_titles, self))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        model.modelReset.connect(self._open_boxes)

    def _open_boxes(self) -> None:
        """Columns past the first ones get their box when they are edited."""
        for column in range(min(self.model().columnCount(), _MOST_BOXES)):
            self.openPersistentEditor(self.model().index(FIELD_ROW, column))
            self.setColumnWidth(column, min(self.sizeHintForColumn(column) + 8, _WIDEST_COLUMN))
        self.resizeRowToContents(FIELD_ROW)
