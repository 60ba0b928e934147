"""The gaps in the bars of tasks that pause."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.plan.pauses import pauses_of
from tropigui.schedule.sentences import pausing
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter


class PauseLayer(BarLayer):
    """Cuts each pause out of its bar, and leaves a thin line that joins the pieces."""

    def paint_over(self, bars: BarPainter) -> None:
        schedule, frame, colors = bars.chart.schedule, bars.frame, bars.style.colors
        if not frame.detailed:
            return
        owner, begin, end = pauses_of(schedule.timeline, schedule.times[bars.rows], bars.rows)
        # A bar keeps its ends, so that it is still seen to begin and to finish.
        first, last = (frame.x(x[bars.rows[owner]]) for x in bars.chart.bars)
        left, right = np.maximum(frame.x(begin), first + 2), np.minimum(frame.x(end), last - 2)
        left, y, width = (x[left < right] for x in (left, bars.y[owner], right - left))
        height = frame.bar_height
        shapes.fill_rects(bars.painter, colors.canvas, left, y - height / 2, width, height)
        shapes.fill_rects(bars.painter, colors.quiet, left, y - 1, width, 2)

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        schedule = chart.schedule
        if words := pausing(schedule.timeline, row, int(schedule.times[row])):
            yield tr("It {doing}", doing=words)
