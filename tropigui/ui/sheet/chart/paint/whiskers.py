"""The whisker from a bar's end to the task's 80% finish."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tropigui.analysis.risk.sentences import chance_words
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter, Sign
from tropigui.ui.theme import faded

_THICKNESS, _CAP = 2, 8
_STALE_OPACITY = 0.35


class WhiskerLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        chart, frame, ink = bars.chart, bars.frame, bars.style.colors.text
        if chart.whiskers is None or not chart.outlook:
            return
        if chart.outlook.schedule is not chart.schedule:
            ink = faded(ink, _STALE_OPACITY)
        end, sure = chart.bars.end[bars.rows], chart.whiskers[bars.rows]
        moves = end != sure
        end, sure, y = end[moves], sure[moves], bars.y[moves]
        thickness = _THICKNESS if frame.detailed else 1
        bars.fill(ink, np.minimum(end, sure), np.maximum(end, sure), y, thickness)
        if frame.detailed:
            cap = min(_CAP, frame.bar_height)
            shapes.fill_rects(bars.painter, ink, frame.x(sure) - 1, y - cap / 2, _THICKNESS, cap)

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        def paint(painter: QPainter, box: QRectF) -> None:
            inset = (box.height() - _THICKNESS) / 2
            painter.fillRect(box.adjusted(0, inset, 0, -inset), style.colors.text)
            painter.fillRect(box.adjusted(box.width() - _THICKNESS, 1, 0, -1), style.colors.text)

        if chart.whiskers is not None:
            yield Sign(tr("80% sure to have finished"), paint)

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        if (outlook := chart.outlook) and outlook.schedule is chart.schedule:
            yield tr("80% sure to finish by {when}", when=chart.timeline.words(outlook.p80[row]))
            share = chance_words(outlook.criticality[row])
            yield tr("It drives the plan's finish in {share} of the runs", share=share)
