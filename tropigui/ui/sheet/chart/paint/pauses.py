"""The gaps in the bars of tasks that pause."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.pauses import pauses_of
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.sentences import pausing
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter


def gaps_of(bars: BarPainter) -> tuple[Ints, Floats, Floats]:
    """Return each gap's place in `bars.rows`, and its left and right edges."""
    schedule, frame = bars.chart.schedule, bars.frame
    owner, begin, end = pauses_of(schedule.timeline, schedule.times[bars.rows], bars.rows)
    # A bar keeps its ends, so that it is still seen to begin and to finish.
    first, last = (frame.x(x[bars.rows[owner]]) for x in bars.chart.bars)
    left, right = np.maximum(frame.x(begin), first + 2), np.minimum(frame.x(end), last - 2)
    is_seen = left < right
    return owner[is_seen], left[is_seen], right[is_seen]


class PauseLayer(BarLayer):
    """Cuts each pause out of its bar, and leaves a thin line that joins the pieces."""

    def paint_over(self, bars: BarPainter) -> None:
        if not bars.frame.detailed:
            return
        owner, left, right = gaps_of(bars)
        y, width = bars.y[owner], right - left
        height, colors = bars.frame.bar_height, bars.style.colors
        shapes.fill_rects(bars.painter, colors.canvas, left, y - height / 2, width, height)
        shapes.fill_rects(bars.painter, colors.quiet, left, y - 1, width, 2)

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        schedule = chart.schedule
        if words := pausing(schedule.timeline, row, int(schedule.times[row])):
            yield tr("It {doing}", doing=words)
