"""Painting a table's cells in one pass. Qt would ask the model eight questions about each."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPolygonF
from PySide6.QtWidgets import QTableView

from tropigui.ui import theme
from tropigui.ui.sheet.table.model import TableModel

INDENT = 13
MARGIN = 5
_ROW_SHARE = 0.4  # The rest of a selected cell's row is tinted too, to lead the eye to its bar.
_OPEN = QPolygonF([QPointF(-4, -2), QPointF(4, -2), QPointF(0, 3)])
_FOLDED = QPolygonF([QPointF(-2, -4), QPointF(3, 0), QPointF(-2, 4)])


def fold_sign_area(cell: QRect, indent: int) -> QRect:
    return QRect(cell.left() + INDENT * (indent - 1), cell.top(), INDENT + MARGIN, cell.height())


class CellPainter:
    def __init__(self, painter: QPainter, table: QTableView, model: TableModel) -> None:
        self._painter, self._table, self._model = painter, table, model
        self._colors, self._font, self._metrics = theme.colors(), table.font(), table.fontMetrics()
        self._height = table.verticalHeader().defaultSectionSize()
        self._baseline = (self._height - self._metrics.height()) // 2 + self._metrics.ascent()
        selection = table.selectionModel().selection()
        blocks = (selection.at(k) for k in range(selection.count()))
        self._selected = [(x.top(), x.bottom(), x.left(), x.right()) for x in blocks]

    def paint(self, area: QRect) -> None:
        columns = list(self._columns_in(area))
        offset = self._table.verticalOffset()
        rule = theme.blend(self._colors.grid, self._colors.canvas, 0.55)
        first = (area.top() + offset) // self._height
        stop = min((area.bottom() + offset) // self._height + 1, self._model.rowCount())
        for position in range(max(first, 0), stop):
            top = position * self._height - offset
            chosen = [x[2:] for x in self._selected if x[0] <= position <= x[1]]
            for index, left, width in columns:
                is_selected = any(begin <= index <= end for begin, end in chosen)
                tint = theme.SELECTED_SHARE * (1 if is_selected else _ROW_SHARE * bool(chosen))
                self._paint_cell(position, index, QRect(left, top, width, self._height), tint)
            self._painter.fillRect(area.left(), top + self._height - 1, area.width(), 1, rule)
        self._paint_prompt()
        self._paint_cursor()

    def _columns_in(self, area: QRect) -> Iterator[tuple[int, int, int]]:
        for index in range(len(self._model.columns)):
            left, width = self._table.columnViewportPosition(index), self._table.columnWidth(index)
            if width and left <= area.right() and left + width > area.left():
                yield index, left, width

    def _paint_cell(self, position: int, index: int, cell: QRect, tint: float) -> None:
        painter, model, colors = self._painter, self._model, self._colors
        column = model.columns[index]
        ground = model.background(position, column)
        if tint:
            ground = theme.blend(colors.accent, ground or colors.canvas, tint)
        if ground:
            painter.fillRect(cell, ground)
        indent, text = model.indent(position, column), model.display(position, column)
        if indent and (folded := model.is_folded(position)) is not None:
            self._paint_fold_sign(fold_sign_area(cell, indent), folded)
        if not text:
            return
        font, metrics = self._font, self._metrics
        if own := model.font(position, column):
            metrics = QFontMetrics(font := own.resolve(font))
        left, room = (
            cell.left() + MARGIN + INDENT * indent,
            cell.width() - 2 * MARGIN - INDENT * indent,
        )
        if (width := metrics.horizontalAdvance(text)) > room:
            # Imported ids are often long, and differ only at the end.
            modes = Qt.TextElideMode
            text = metrics.elidedText(
                text, modes.ElideLeft if column.field == "id" else modes.ElideRight, room
            )
        elif column.is_number:
            left += max(room - width - MARGIN, 0)  # Apart from a text in the next column.
        painter.setFont(font)
        painter.setPen(model.foreground(position, column) or colors.text)
        painter.drawText(left, cell.top() + self._baseline, text)

    def _paint_fold_sign(self, area: QRect, folded: bool) -> None:
        painter = self._painter
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._colors.quiet)
        painter.drawPolygon((_FOLDED if folded else _OPEN).translated(area.toRectF().center()))
        painter.restore()

    def _paint_prompt(self) -> None:
        blank = self._model.index(len(self._model.rows), self._model.first_typed)
        if not blank.data():
            cell = self._table.visualRect(blank)
            self._painter.setFont(self._font)
            self._painter.setPen(self._colors.quiet)
            self._painter.drawText(
                cell.left() + MARGIN, cell.top() + self._baseline, self._model.cells.prompt()
            )

    def _paint_cursor(self) -> None:
        cell = self._table.visualRect(self._table.currentIndex())
        if self._table.hasFocus() and not cell.isEmpty():
            self._painter.setPen(self._colors.accent)
            self._painter.drawRect(cell.adjusted(0, 0, -2, -2))
