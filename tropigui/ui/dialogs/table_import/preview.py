"""The sheet as it looks, with what was taken from it and as what."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QColor, QFont, QGuiApplication, QWheelEvent, qGray
from PySide6.QtWidgets import (
    QComboBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from tropigui.formats.tables.columns.headers import FIELD_TITLES
from tropigui.formats.tables.columns.roles.casting import SURE
from tropigui.formats.tables.reading import Reading
from tropigui.formats.tables.report import Problem
from tropigui.formats.tables.sheets import OWN, column_letters
from tropigui.plan.blanks import trimmed
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.widgets.text import as_sentence, plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

FIELD_ROW = 0
_ROOT = QModelIndex()
_LONGEST_TEXT = 200
_MOST_COLUMNS = 1024
_MOST_BOXES = 40
_MOST_MERGES = 2000
_CHART_COLUMN = 26
_DARK = 128
_MEASURED_ROWS = 30
_WIDEST_COLUMN = 260


class PreviewModel(QAbstractTableModel):
    """The preview's cells. Row 0 holds each column's field, and alone can be edited."""

    field_chosen = Signal(int, str)
    rows_chosen = Signal(object)
    """What some rows are to be, by their numbers."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._reading = Reading()
        self._fields: dict[int, str] = {}
        self._doubted: set[int] = set()
        self._causes: dict[tuple[int, int], str] = {}
        self._width = 0
        self.field_titles = {"": tr("Leave out"), OWN: tr("Own column")}
        self.field_titles |= {name: tr(title) for name, title in FIELD_TITLES.items()}
        self.field_titles |= {
            "link_details": tr("Link: details"),
            "plan_details": tr("Plan details"),
        }
        self.kind_titles = {"task": tr("Task"), "phase": tr("Phase"), "": tr("Leave out")}

    def show_reading(self, reading: Reading, chosen: Mapping[int | str, str]) -> None:
        # Without a reset the box that the user has just changed keeps the focus.
        is_new = (reading.head, reading.layout.scale) != (
            self._reading.head,
            self._reading.layout.scale,
        )
        if is_new:
            self.beginResetModel()
        self._reading = reading
        self._width = min(max((len(row.cells) for row in reading.head), default=0), _MOST_COLUMNS)
        if reading.layout.scale:
            self._width = max(self._width, reading.layout.scale.columns.stop)
        columns = reading.layout.columns
        self._fields = {columns[f]: f for f in reversed(self.field_titles) if f in columns}
        roles = reading.layout.roles
        self._fields |= {k: name for name, more in roles.further.items() for k in more}
        self._fields = dict.fromkeys(roles.ladder, "name") | self._fields
        self._fields |= dict.fromkeys(reading.layout.own, OWN)
        if reading.layout.scale and "marks" in columns:
            self._fields |= dict.fromkeys(reading.layout.scale.columns, "marks")
        self._fields |= {k: name for k, name in chosen.items() if isinstance(k, int)}
        self._doubted = {k for name, k in columns.items() if roles.confidence[name] < SURE}
        self._causes = _causes_in_head(reading)
        if is_new:
            self.endResetModel()
        elif self._width:
            self.dataChanged.emit(self.index(0, 0), self.index(len(reading.head), self._width - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(reading.head))

    @property
    def chart_columns(self) -> range:
        return self._reading.layout.scale.columns if self._reading.layout.scale else range(0)

    def spans(self) -> Iterator[tuple[int, int, int, int]]:
        """The row, column, height and width of each merged cell that is shown."""
        numbers = [row.number for row in self._reading.head]
        for left, top, bottom, right in self._reading.merges[:_MOST_MERGES]:
            first, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
            width = min(right + 1, self._width) - left
            if numbers[first : first + 1] == [top] and width > 0 and (end - first) * width > 1:
                yield first + 1, left, end - first, width

    def kind_at(self, section: int) -> str:
        """Return `task` or `phase`, or an empty text for a row that was not taken."""
        return self._reading.taken.get(self._reading.head[section - 1].number, "")

    def block_at(self, section: int) -> list[int]:
        """The rows round one, as far as the header or an empty row."""
        head, first, last = self._reading.head, section, section
        while (
            first > 1
            and head[first - 1].number - 1
            == head[first - 2].number
            > self._reading.layout.header_row
        ):
            first -= 1
        while last < len(head) and head[last].number == head[last - 1].number + 1:
            last += 1
        return list(range(first, last + 1))

    def choose_kind(self, sections: Iterable[int], kind: str) -> None:
        numbers = [self._reading.head[k - 1].number for k in sections if k != FIELD_ROW]
        if chosen := {x: kind for x in numbers if x != self._reading.layout.header_row}:
            self.rows_chosen.emit(chosen)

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
        number, kind = self._reading.head[section - 1].number, self.kind_at(section)
        if number == self._reading.layout.header_row:
            return tr("{row}  Header", row=number)
        return f"{number}  {self.kind_titles[kind]}" if kind else str(number)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if index.row() != FIELD_ROW:
            return self._cell_data(index.row() - 1, index.column(), role)
        if index.column() in self.chart_columns[1:]:
            return None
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
        own = self._reading.head[row]
        number, look = own.number, own.look(column)
        text = own.cells[column][:_LONGEST_TEXT] if column < len(own.cells) else ""
        cause = self._causes.get((number, column)) or self._causes.get((number, -1))
        header_row = self._reading.layout.header_row
        if role == Role.DisplayRole:
            return " " * min(len(text) - len(text.lstrip()), 16) + " ".join(text.split())
        if role == Role.ToolTipRole:
            return plain_tooltip(as_sentence(cause) if cause else trimmed(text))
        if role == Role.BackgroundRole and cause:
            return theme.faded(theme.colors().conflict, 0.25)
        is_doubted = number == header_row and column in self._doubted
        if role == Role.BackgroundRole and is_doubted:
            return theme.faded(theme.colors().critical, 0.25)
        is_read = (number == header_row or number in self._reading.taken) and bool(
            self._fields.get(column)
        )
        fill = QColor.fromRgba(look.fill)
        if role == Role.BackgroundRole and look.fill:
            return fill if is_read else theme.faded(fill, 0.25)
        if role == Role.ForegroundRole and not is_read:
            return theme.colors().quiet
        if role == Role.ForegroundRole and look.fill and not (cause or is_doubted):
            return QColor(
                Qt.GlobalColor.white if qGray(look.fill) < _DARK else Qt.GlobalColor.black
            )
        if role == Role.FontRole:
            font = QFont()
            font.setBold(look.bold or number == header_row)
            font.setItalic(look.italic)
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
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(9)
        box.view().setMinimumWidth(_WIDEST_COLUMN * 2 // 3)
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
    """A click on a row's number steps it through task, phase and left out. Its menu has more."""

    def __init__(self, model: PreviewModel, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False)
        self._model = model
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("Preview"))
        self.setModel(model)
        self.setItemDelegateForRow(FIELD_ROW, _FieldDelegate(model.field_titles, self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        self.horizontalHeader().setMinimumSectionSize(_CHART_COLUMN)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().sectionClicked.connect(self._step_row)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._choices = {
            self.addAction(text): (is_block, kind)
            for text, is_block, kind in (
                (tr("&Task"), False, "task"),
                (tr("&Phase"), False, "phase"),
                (tr("&Leave Out"), False, ""),
                (tr("Take &Block"), True, "task"),
                (tr("Leave &Out Block"), True, ""),
            )
        }
        for action in self._choices:
            action.triggered.connect(self._choose)
        model.modelReset.connect(self._show_sheet)

    def _choose(self) -> None:
        is_block, kind = self._choices[cast(QAction, self.sender())]
        self._model.choose_kind(self._current_block() if is_block else self._selected_rows(), kind)

    def _selected_rows(self) -> Iterable[int]:
        return {index.row() for index in self.selectedIndexes()}

    def _current_block(self) -> Iterable[int]:
        row = self.currentIndex().row()
        return self._model.block_at(row) if row > FIELD_ROW else ()

    def _step_row(self, section: int) -> None:
        if section != FIELD_ROW and not QGuiApplication.keyboardModifiers():
            following = {"task": "phase", "phase": "", "": "task"}
            self._model.choose_kind([section], following[self._model.kind_at(section)])

    def _show_sheet(self) -> None:
        """Columns past the first ones get their box when they are edited. A chart has one."""
        model, chart = self._model, self._model.chart_columns
        self.clearSpans()
        for span in [
            *model.spans(),
            *[(FIELD_ROW, chart.start, 1, min(len(chart), 5))] * bool(chart),
        ]:
            self.setSpan(*span)
        for column in range(model.columnCount()):
            if column < _MOST_BOXES and column not in chart[1:]:
                self.openPersistentEditor(model.index(FIELD_ROW, column))
            if column in chart:
                self.setColumnWidth(column, _CHART_COLUMN)
            elif column < _MOST_BOXES:
                self.setColumnWidth(column, min(self.sizeHintForColumn(column) + 8, _WIDEST_COLUMN))
        self.resizeRowToContents(FIELD_ROW)
