"""How an entry of a matrix looks: on a tile if it can be typed, and violet on a path."""

from __future__ import annotations

import math
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem, QTableView

from tropigui.ui import theme
from tropigui.ui.views.maths.parts.model import MatrixModel
from tropigui.ui.widgets.cell_grid import CellDelegate, Index


class EntryPainter(CellDelegate):
    def __init__(
        self, grid: QTableView, matrix: MatrixModel, commit: Callable[[Index, str], None]
    ) -> None:
        super().__init__(grid, commit)
        self._grid, self._matrix = grid, matrix
        self.marked: frozenset[tuple[int, int]] = frozenset()
        """The entries on the path that is pointed at, by the plan's rows."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, cells, colors = self._matrix.cell(index), self._matrix.cells, theme.colors()
        is_active = self._grid.hasFocus()
        is_selected = is_active and bool(option.state & QStyle.StateFlag.State_Selected)
        ground = colors.shade if cells.is_editable(cell[1]) else colors.canvas
        edge = colors.highlight if cell in self.marked else None
        if is_selected or edge:
            ground = theme.blend(edge or colors.accent, colors.canvas, theme.SELECTED_SHARE)
        if is_active and index == self._grid.currentIndex():
            edge = colors.accent
        box, font = QRectF(option.rect).adjusted(1.5, 1.5, -1.5, -1.5), QFont(option.font)
        font.setUnderline(bool(cells.links_to_open(*cell)))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(edge, 1.5) if edge else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(ground)
        painter.drawRoundedRect(box, 3, 3)
        painter.setFont(font)
        painter.setPen(colors.accent if font.underline() else self._ink(*cell))
        text = option.fontMetrics.elidedText(
            index.data(), Qt.TextElideMode.ElideRight, int(box.width())
        )
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()

    def _ink(self, row: int, column: int) -> QColor:
        cells = self._matrix.cells
        value, is_stale = cells.value(row, column), self._matrix.outdated
        is_faint = (
            value is None or math.isinf(value) or (is_stale and not cells.is_editable(column))
        )
        return theme.colors().quiet if is_faint else theme.colors().text
