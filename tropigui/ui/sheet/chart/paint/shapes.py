"""Painting many shapes from arrays, at a cost that pixels decide and not the number of shapes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from tropigui.plan.model.columns import Floats
from tropigui.ui.widgets import batches


def pen(color: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(color, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


def polygon(*corners: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in corners])


def fill_rects(
    painter: QPainter,
    color: QColor,
    x: ArrayLike,
    y: ArrayLike,
    width: ArrayLike,
    height: ArrayLike,
) -> None:
    if len(rects := _table(x, y, width, height)):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        batches.draw_rects(painter, rects)


def draw_lines(
    painter: QPainter, stroke: QPen, x1: ArrayLike, y1: ArrayLike, x2: ArrayLike, y2: ArrayLike
) -> None:
    if len(lines := _table(x1, y1, x2, y2)):
        painter.setPen(stroke)
        batches.draw_lines(painter, lines)


def stamp(painter: QPainter, shape: QPolygonF, color: QColor, x: ArrayLike, y: ArrayLike) -> None:
    """Fill a copy of `shape` at each point."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for at in zip(np.ravel(x).tolist(), np.ravel(y).tolist(), strict=True):
        painter.drawPolygon(shape.translated(*at))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def merged_runs(left: Floats, right: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """The union of spans on each line of pixels, as x, y and width. Every span gets a pixel.

    With the lines laid end to end and both kinds of end sorted apart, the union has a gap
    exactly where a span begins after the one before it has ended.
    """
    if not len(y):
        return left, y, right
    first = left.astype(np.int32)
    last = np.maximum(right.astype(np.int32), first + 1)
    least = first.min()
    stride = last.max() - least + 1
    offset = y.astype(np.int32) * stride - least
    begins, ends = np.sort(first + offset), np.sort(last + offset)
    gaps = np.flatnonzero(begins[1:] > ends[:-1])
    begins, ends = begins[np.append(0, gaps + 1)], ends[np.append(gaps, -1)]
    line, column = np.divmod(begins, stride)
    return (column + least).astype(float), line.astype(float), (ends - begins).astype(float)


def _table(*columns: ArrayLike) -> Floats:
    table = np.empty((np.broadcast(*columns).size, len(columns)))
    for index, column in enumerate(columns):
        table[:, index] = column
    return table
