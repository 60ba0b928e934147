"""The small signs of a chart, which the legend shows too."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from tropigui.plan.model.columns import Floats
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.theme import Colors


@contextmanager
def smooth(painter: QPainter) -> Iterator[None]:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    yield
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def diamond(radius: float) -> QPolygonF:
    return shapes.polygon((-radius, 0), (0, -radius), (radius, 0), (0, radius))


def bar(painter: QPainter, box: QRectF, color: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    with smooth(painter):
        painter.drawRoundedRect(box, 3, 3)


def summary(painter: QPainter, box: QRectF, color: QColor) -> None:
    """A slim bracket over the bars below it."""
    left, right, top = box.left(), box.right(), box.center().y() - 3
    foot, edge, under = min(4, box.width() / 2), top + 8, top + 4
    corners = [(left, top), (right, top), (right, edge), (right - foot, under)]
    outline = shapes.polygon(*corners, (left + foot, under), (left, edge))
    shapes.stamp(painter, outline, color, 0, 0)


def optimal_ranges(
    painter: QPainter,
    style: Style,
    x: Floats | float,
    y: Floats | float,
    width: Floats | float,
    height: float,
) -> None:
    """Pale bars with an edge. Clipped corners look round, and cost far less than round ones."""
    shapes.fill_rects(painter, style.range_edge, x + 1, y, width - 2, height)
    shapes.fill_rects(painter, style.range_edge, x, y + 1, width, height - 2)
    shapes.fill_rects(painter, style.range, x + 1, y + 1, width - 2, height - 2)


def chain_mark(painter: QPainter, box: QRectF, colors: Colors) -> None:
    """The teal line over a bar that forces θ, which leaves the bar its own colour."""
    painter.fillRect(QRectF(box.left(), box.top() - 3, box.width(), 2), colors.theta)


def ring(painter: QPainter, box: QRectF, stroke: QPen) -> None:
    painter.setPen(stroke)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    with smooth(painter):
        painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 4, 4)


def lock(painter: QPainter, at: QPointF, colors: Colors, suspended: bool) -> None:
    """A padlock, which is open if the hold is suspended."""
    ink = colors.conflict if suspended else colors.text
    shackle = QRectF(-2.5 + 3.5 * suspended, -5, 5, 6).translated(at)
    with smooth(painter):
        painter.setPen(shapes.pen(ink, 1.4))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawArc(shackle, -20 * 16, 220 * 16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink)
        painter.drawRoundedRect(QRectF(-4, -1, 8, 6).translated(at), 1, 1)
