"""What a point of the chart is on."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QPointF

from tropigui.plan.time.points import ABSENT
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.paint.bars import bar_boxes
from tropigui.ui.sheet.chart.paint.links import link_at, link_layers
from tropigui.ui.theme import LIGHT

_GRIP = 3


@dataclass(frozen=True)
class Hit:
    """What a point of the chart is on. At most one of `row`, `link` and `summary` is set."""

    row: int | None = None
    on_bar: bool = False
    link: int | None = None
    summary: int | None = None
    on_finish: bool = False
    """On the end of the bar, by which its duration is dragged."""
    line: int = field(default=0, compare=False)

    def end_in(self, chart: Chart) -> int | None:
        """The task's row, or `~row` for a phase."""
        is_phase = self.summary is not None and self.summary < len(chart.plan.phases)
        return ~self.summary if self.summary is not None and is_phase else self.row


def hit_at(chart: Chart, frame: ChartFrame, point: QPointF) -> Hit:
    line, plot = frame.line_at(point.y()), frame.plot
    if not (plot.top() <= point.y() < plot.bottom() and line < len(chart.rows)):
        return Hit()
    if (row := int(chart.rows.row_at[line])) == ABSENT:
        return Hit()
    hit = Hit(row, line=line) if row >= 0 else Hit(summary=~row, line=line)
    box = next(bar_boxes(chart, frame, np.array([row]), frame.y([line])))
    if box.adjusted(-_GRIP, -1, _GRIP, 1).contains(point):
        can_stretch = row >= 0 and chart.timeline.work[row] and not chart.timeline.started[row]
        grip = box.right() - min(_GRIP + 1, box.width() / 4)
        on_finish = bool(can_stretch) and frame.detailed and point.x() >= grip
        return replace(hit, on_bar=True, on_finish=on_finish)
    if frame.detailed:
        link = link_at(chart, frame, link_layers(chart, frame, LIGHT)[0], point)
        if link is not None:
            return Hit(link=link)
    return hit
