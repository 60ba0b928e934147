"""A table's cell editor, with the note that says what is being typed."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractScrollArea, QStyleOptionViewItem, QTableView, QWidget

from tropigui.support.errors import PlanError
from tropigui.support.translation import tr_n
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.painting import INDENT
from tropigui.ui.sheet.table.range_edits import RangeEdits
from tropigui.ui.widgets.cell_grid import CellDelegate, Index
from tropigui.ui.widgets.text import PlainLabel

_WIDEST_NOTE = 560
_GAP = 3


class CellNote(PlainLabel):
    def __init__(self, table: QAbstractScrollArea) -> None:
        super().__init__(parent=table, wrap=True)
        self._table, self._is_problem = table, False
        self.setContentsMargins(9, 5, 9, 5)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def say(self, text: str, is_problem: bool = False) -> None:
        self._is_problem = is_problem
        self.setText("⚠ " + text if is_problem else text)
        self.setVisible(bool(text))
        self.raise_()
        self.update()

    def place_beside(self, editor: QWidget) -> None:
        """Put the note below a cell's editor or, where there is no room, above it."""
        # It may cover the headers, but the scroll bars would cover it.
        room = QRect(QPoint(), self._table.viewport().geometry().bottomRight())
        margins = self.contentsMargins()
        widths = map(self.fontMetrics().horizontalAdvance, self.text().split("\n"))
        wanted = max(widths) + margins.left() + margins.right() + 2 * _GAP
        width = min(wanted, _WIDEST_NOTE, room.width())
        height = self.heightForWidth(width)
        cell = QRect(editor.mapTo(self._table, QPoint()), editor.size())
        below, above = cell.bottom() + _GAP, cell.top() - _GAP - height
        top = below if below + height <= room.height() or above < 0 else above
        self.setGeometry(max(min(cell.left(), room.width() - width), 0), top, width, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        ink = colors.conflict if self._is_problem else colors.accent
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink)
            painter.setBrush(theme.blend(ink, colors.card, 0.1))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        super().paintEvent(event)


_NARROWEST_EDITOR = 9  # Characters.
_EDITOR_WIDTHS = {"predecessors": 36, "notes": 36, "uses": 28, "start": 18}


class NotingDelegate(CellDelegate):
    def __init__(self, table: QTableView, model: TableModel, ranges: RangeEdits) -> None:
        super().__init__(table, self._enter)
        self.note = CellNote(table)
        self._table, self._model, self._ranges = table, model, ranges
        self.opened.connect(self._dress_editor)
        self.closed.connect(self._put_away)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        super().setEditorData(editor, index)
        self._explain()

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        column, rect = self._model.columns[index.column()], self._table.visualRect(index)
        rect.setLeft(rect.left() + INDENT * self._model.indent(index.row(), column))
        room, letter = self._table.viewport().width(), editor.fontMetrics().horizontalAdvance("0")
        wanted = min(letter * _EDITOR_WIDTHS.get(column.field, _NARROWEST_EDITOR), room)
        rect.moveLeft(max(min(rect.left(), room - wanted), 0))
        rect.setWidth(max(rect.width(), wanted))
        editor.setGeometry(rect)
        self.place_note()

    def place_note(self) -> None:
        if self.editor:
            self.note.place_beside(self.editor)

    def _dress_editor(self, index: Index) -> None:
        assert self.editor
        column = self._model.columns[index.column()]
        self.editor.setAccessibleName(column.title)
        self.editor.offer_dates(self._model.cells.plan.calendar if column.is_date else None)
        self.editor.offer_choices(*fields.choices(self._model.cells.plan, column.field))
        self.editor.textChanged.connect(self._explain)
        self.editor.problem_changed.connect(self._explain)
        self._model.keep_steady(True)

    def _enter(self, index: Index, text: str) -> None:
        if index == self._table.currentIndex():
            self._ranges.enter(text)
        else:
            self._model.enter(index.row(), index.column(), text)

    def _put_away(self) -> None:
        self.note.hide()
        self._model.keep_steady(False)

    def _explain(self) -> None:
        if not self.editor:
            return
        if self.editor.problem:
            self.note.say(self.editor.problem, is_problem=True)
        else:
            count = len(self._ranges.entered_rows())
            many = (
                tr_n("Sets the {count} selected row.", "Sets all {count} selected rows.", count)
                if count > 1
                else ""
            )
            self.note.say("\n".join(filter(None, (self._meaning(self.editor.text()), many))))
        self.place_note()

    def _meaning(self, text: str) -> str:
        index, cells = self._table.currentIndex(), self._model.cells
        field = self._model.columns[index.column()].field
        try:
            words = cells.meaning(self._model.row_at(index.row()), field, text)
        except PlanError:  # It may be half typed.
            return cells.explanation(field)
        return words if text.strip() else cells.explanation(field)
