"""The bounds that a late plan misses: a flag at each, and a strip to where its task is."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from tropigui.plan.time.points import ABSENT
from tropigui.schedule.explain.summary import missed_words
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter, Sign

_STRIP = 3


class LateLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        schedule, frame, ink = bars.chart.schedule, bars.frame, bars.style.colors.conflict
        if not schedule.optimum.missed:
            return
        spans = schedule.overruns
        late = spans.begin[bars.rows] != ABSENT
        rows, y = bars.rows[late], bars.y[late]
        below = (frame.bar_height + _STRIP) / 2 * frame.detailed
        bars.fill(ink, spans.begin[rows], spans.end[rows], y + below, _STRIP)
        if frame.detailed:
            x, reach = frame.x(spans.begin[rows]), below + _STRIP / 2
            shapes.fill_rects(bars.painter, ink, x - 1, y - reach, 2, 2 * reach)

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        if chart.schedule.optimum.missed:
            title = tr("Missed date")
            yield Sign(title, partial(_paint_sign, style.colors.conflict))

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        return (missed_words(chart.plan, x) for x in chart.schedule.optimum.missed if x.task == row)


def _paint_sign(ink: QColor, painter: QPainter, box: QRectF) -> None:
    painter.fillRect(QRectF(box.left(), box.top(), 2, box.height()), ink)
    painter.fillRect(QRectF(box.left(), box.bottom() - _STRIP, box.width(), _STRIP), ink)
