"""Many lines or rectangles from one NumPy array, in one call to the painter.

pyqtgraph's `PrimitiveArray` is private, so only this module names it.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter


def draw_lines(painter: QPainter, lines: NDArray[Any]) -> None:
    """Each row is x1, y1, x2, y2."""
    if len(lines):
        batch = _batch(QLineF, lines)
        painter.drawLines(*batch.drawargs())


def draw_rects(painter: QPainter, rects: NDArray[Any]) -> None:
    """Each row is x, y, width, height."""
    if len(rects):
        batch = _batch(QRectF, rects)
        painter.drawRects(*batch.drawargs())


def _batch(kind: type, rows: NDArray[np.float64]) -> Any:
    """The painter gets a bare pointer, so the caller must keep the batch until it has drawn."""
    batch = PrimitiveArray(kind, 4)
    batch.resize(len(rows))
    batch.ndarray()[:] = rows
    return batch
