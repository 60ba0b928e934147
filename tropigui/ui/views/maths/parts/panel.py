"""A matrix or a vector as the paper prints it: its symbol, and its entries between brackets."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QLayout, QSizePolicy, QWidget

from tropigui.ui import theme
from tropigui.ui.views.maths.parts.formulas import RichLabel
from tropigui.ui.views.maths.parts.grid import MatrixGrid
from tropigui.ui.views.maths.parts.markup import formula_html
from tropigui.ui.views.maths.parts.scale import Scale


class MatrixPanel(QWidget):
    def __init__(self, formula: str, grid: MatrixGrid) -> None:
        super().__init__()
        self.grid, self._symbol, self._scale = grid, RichLabel(), Scale()
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._row = QHBoxLayout(self)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._row.addWidget(self._symbol)
        self._row.addWidget(grid)
        self.name(formula)

    def name(self, formula: str) -> None:
        self._symbol.setText(formula_html(f"{formula} ="))

    def fit(self, scale: Scale) -> None:
        if scale != self._scale:
            self._scale, is_vector = scale, bool(self.grid.matrix.cells.columns)
            self._symbol.setFont(scale.formula)
            self._row.setSpacing(round(0.7 * scale.em))
            self._row.setContentsMargins(0, scale.top * is_vector, round(0.4 * scale.em), 0)
        self.grid.fit(scale)

    def paintEvent(self, event: QPaintEvent) -> None:
        reach, box = 0.3 * self._scale.em, QRectF(self.grid.geometry()).adjusted(0, 1, 0, -1)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(
                QPen(theme.colors().text, max(self._scale.zoom, 1), c=Qt.PenCapStyle.FlatCap)
            )
            for x, out in ((box.left(), -reach), (box.right(), reach)):
                bracket = QPainterPath()
                bracket.moveTo(x, box.top())
                bracket.quadTo(x + out, box.top(), x + out, box.top() + 2 * reach)
                bracket.lineTo(x + out, box.bottom() - 2 * reach)
                bracket.quadTo(x + out, box.bottom(), x, box.bottom())
                painter.drawPath(bracket)
