"""A task's card: where its parts lie. Its left edge is the task's start, its right the finish."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

WIDTH, HEIGHT = 208.0, 72.0
SIZE = np.array([WIDTH, HEIGHT])
CLEARANCE = 28.0
"""Cards keep this far apart, so that a link can always pass between two."""
HANDLE = QPointF(WIDTH, HEIGHT / 2)
HANDLE_RADIUS = 5.0

FRAME = QRectF(0, 0, WIDTH, HEIGHT)
FOLD_MARK = QRectF(0, 0, 24, 26)
"""Of a folded phase's card, and of an open one's box."""
DATES = QRectF(8, 26, WIDTH - 16, 15)
FIELDS = {
    "name": QRectF(8, 3, WIDTH - 16, 23),
    "duration": QRectF(8, 42, 50, 29),
    "earliest_start": QRectF(60, 42, 72, 29),
    "latest_start": QRectF(135, 42, 67, 29),
}


def field_at(point: QPointF) -> str:
    """The field nearest to a point of the card."""
    under = (name for name, rect in FIELDS.items() if rect.adjusted(-8, 0, 2, 3).contains(point))
    return next(under, "name")
