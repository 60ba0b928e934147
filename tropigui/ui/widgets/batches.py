"""Many lines or rectangles from one NumPy array, in few calls to the painter.

pyqtgraph's `PrimitiveArray` is private, so only this module names it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

_BATCH = 2048  # Painting holds the GIL, so a worker must let go of it now and then.


def draw_lines(painter: QPainter, lines: NDArray[Any]) -> None:
    """Draw many lines at once. Each row is x1, y1, x2, y2."""
    _draw(painter.drawLines, QLineF, lines)


def draw_rects(painter: QPainter, rects: NDArray[Any]) -> None:
    """Draw many rectangles at once. Each row is x, y, width, height."""
    _draw(painter.drawRects, QRectF, rects)


def _draw(draw: Callable[..., None], kind: type, rows: NDArray[Any]) -> None:
    for first in range(0, len(rows), _BATCH):
        batch, part = PrimitiveArray(kind, 4), rows[first : first + _BATCH]
        batch.resize(len(part))
        batch.ndarray()[:] = part
        draw(*batch.drawargs())
