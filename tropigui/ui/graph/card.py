"""A task's card: where its parts lie. Its left edge is the task's start, its right the finish."""

from PySide6.QtCore import QPointF, QRectF

WIDTH, HEIGHT = 208.0, 64.0
HANDLE = QPointF(WIDTH, HEIGHT / 2)
HANDLE_RADIUS = 6.0

FRAME = QRectF(0, 0, WIDTH, HEIGHT)
FIELDS = {
    "name": QRectF(8, 3, WIDTH - 16, 24),
    "duration": QRectF(8, 28, 50, 33),
    "earliest_start": QRectF(60, 28, 72, 33),
    "latest_start": QRectF(135, 28, 67, 33),
}


def field_at(point: QPointF) -> str:
    """The field nearest to a point of the card."""
    under = (name for name, rect in FIELDS.items() if rect.adjusted(-8, 0, 2, 3).contains(point))
    return next(under, "name")
