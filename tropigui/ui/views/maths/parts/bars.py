"""The schedule x = Gu as bars beside x, each within its optimal range."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from tropigui.analysis.maths.routes import Step
from tropigui.analysis.maths.statements import is_lemma_2
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.views.maths.parts.scale import Scale

_LEAST_EMS, _MOST_EMS, _NAME_EMS = 9, 36, 9


@dataclass(frozen=True)
class Bars:
    """The bars of some tasks at the times `x`, with the arcs of a path between their starts."""

    schedule: Schedule
    x: Ints
    rows: Ints
    steps: tuple[Step, ...] = ()

    def paint(self, painter: QPainter, width: float, scale: Scale, colors: theme.Colors) -> None:
        optimum, spans = self.schedule.optimum, self.schedule.timeline.tick_spans
        begin, end = spans(self.x[self.rows], self.rows)
        first = spans(optimum.earliest[self.rows], self.rows).begin
        last = spans(optimum.latest[self.rows], self.rows).end
        left, pad = self._paint_names(painter, width, scale, colors), scale.em / 2
        factor = (width - left - 2 * pad) / max(last.max() - first.min(), 1)
        begin, end, first, last = (
            left + pad + (np.array([begin, end, first, last]) - first.min()) * factor
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if len(self.rows) == len(self.x) and is_lemma_2(self.schedule.plan):
            band = QRectF(begin.min(), 0, np.ptp(begin), len(self.rows) * scale.row)
            painter.fillRect(band, theme.blend(colors.theta, colors.canvas, 0.12))
        for k in range(len(self.rows)):
            top, tall = (k + 0.2) * scale.row, 0.6 * scale.row
            painter.setPen(colors.accent)
            painter.setBrush(theme.faded(colors.accent, 0.13))
            painter.drawRoundedRect(QRectF(first[k], top, last[k] - first[k], tall), 3, 3)
            painter.setBrush(colors.accent)
            least = max(scale.em / 4 - (end[k] - begin[k]), 0)
            painter.drawRoundedRect(
                QRectF(begin[k] - least / 2, top, end[k] - begin[k] + least, tall), 3, 3
            )
        middles = (np.arange(len(self.rows)) + 0.5) * scale.row
        starts = {
            int(row): QPointF(x, y) for row, x, y in zip(self.rows, begin, middles, strict=True)
        }
        for matrix, head, tail in self.steps:
            if head != tail and head in starts and tail in starts:
                _paint_arc(painter, starts[tail], starts[head], matrix == "A", scale, colors)

    def _paint_names(
        self, painter: QPainter, width: float, scale: Scale, colors: theme.Colors
    ) -> int:
        """Paint the tasks' names at the left, and return how wide they are."""
        metrics, most = QFontMetrics(scale.text), int(min(_NAME_EMS * scale.em, width / 3))
        mentions = (" ".join(self.schedule.plan.mention(row).split()) for row in self.rows)
        names = [metrics.elidedText(x, Qt.TextElideMode.ElideRight, most) for x in mentions]
        painter.setFont(scale.text)
        painter.setPen(colors.quiet)
        for k, name in enumerate(names):
            painter.drawText(
                QRectF(0, k * scale.row, width, scale.row), Qt.AlignmentFlag.AlignVCenter, name
            )
        return max(map(metrics.horizontalAdvance, names))


def _paint_arc(
    painter: QPainter,
    tail: QPointF,
    head: QPointF,
    dashed: bool,
    scale: Scale,
    colors: theme.Colors,
) -> None:
    along = (head - tail) * (0.45 * scale.em / QLineF(tail, head).length())
    across = QPointF(-along.y(), along.x()) / 2
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    painter.setPen(QPen(colors.highlight, 2 * scale.zoom, style))
    painter.drawLine(tail, head - along)
    painter.setPen(QPen(colors.canvas, 0.5))
    painter.setBrush(colors.highlight)
    painter.drawPolygon([head, head - along * 1.3 + across, head - along * 1.3 - across])


class BarChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.bars: Bars | None = None
        self._scale = Scale()
        self.setAccessibleName(tr("The schedule x = Gu as bars"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def follow(self, bars: Bars | None, scale: Scale) -> None:
        self.bars, is_resized, self._scale = bars, scale != self._scale, scale
        if is_resized:
            self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        scale = self._scale
        return QSize(_LEAST_EMS * scale.em, scale.top + scale.rows * scale.row)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.bars and len(self.bars.rows):
            with QPainter(self) as painter:
                painter.translate(0, self._scale.top)
                width = min(self.width(), _MOST_EMS * self._scale.em)
                self.bars.paint(painter, width, self._scale, theme.colors())
