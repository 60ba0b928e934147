"""A task's card: where its parts lie."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

WIDTH, HEIGHT = 208.0, 80.0
SIZE = np.array([WIDTH, HEIGHT])
CLEARANCE = 28.0
"""Cards keep this far apart, so that a link can always pass between two."""
HANDLE = QPointF(WIDTH, HEIGHT / 2)
HANDLE_RADIUS = 5.0

FRAME = QRectF(0, 0, WIDTH, HEIGHT)
FOLD_MARK = QRectF(0, 0, 24, 26)
"""Of a folded phase's card, and of an open one's box."""
DATES = QRectF(11, 23, WIDTH - 22, 14)
FIELDS = {
    "name": QRectF(11, 3, WIDTH - 58, 22),
    "duration": QRectF(WIDTH - 47, 3, 36, 22),
    "earliest_start": QRectF(11, 53, 89, 20),
    "latest_start": QRectF(108, 53, 89, 20),
}
WELLS = ("earliest_start", "latest_start")
"""The fields that look like text boxes, under their headings."""
HEADING = 15


def field_at(point: QPointF) -> str:
    """The field nearest to a point of the card."""
    under = (
        name for name, rect in FIELDS.items() if rect.adjusted(-4, -HEADING, 4, 6).contains(point)
    )
    return next(under, "name")
