"""The small signs of a chart, which the legend shows too."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from tropigui.ui.gantt import shapes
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
        painter.drawRoundedRect(box, 2.5, 2.5)


def critical_stripe(painter: QPainter, box: QRectF, colors: Colors) -> None:
    """What tells a bar of the critical chain from the others where colour does not."""
    inset = min(4, box.width() / 3)
    stripe = QRectF(box.left() + inset, box.center().y() - 1, box.width() - 2 * inset, 2)
    painter.fillRect(stripe, colors.canvas)


def ring(painter: QPainter, box: QRectF, stroke: QPen) -> None:
    painter.setPen(stroke)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    with smooth(painter):
        painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 4, 4)


def pin(painter: QPainter, at: QPointF, radius: float, colors: Colors, suspended: bool) -> None:
    """The head of a pin, struck through if the hold is suspended."""
    ink = colors.conflict if suspended else colors.text
    painter.setPen(shapes.pen(ink, 1.4))
    painter.setBrush(colors.canvas)
    with smooth(painter):
        painter.drawEllipse(at, radius, radius)
        if suspended:
            painter.drawLine(QLineF(-radius, radius, radius, -radius).translated(at))
        else:
            painter.setBrush(ink)
            painter.drawEllipse(at, radius * 0.3, radius * 0.3)
