"""The resources' loads on paper, as lanes on the time axis of the Gantt chart."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tropigui.plan.model.resources import amount_number
from tropigui.plan.time.kinds import Flags
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint.painter import clipped
from tropigui.ui.views.resources.lane_paint import LanePainter
from tropigui.ui.views.resources.usage import Usage

_MOST_BENEATH, _ON_A_PAGE = 4, 12
_LANE_EMS, _LONE_LANE_EMS = 4, 8
_PAD = 5


class LoadLanes:
    """The whole load of each resource that some tasks use.

    A few stand beneath the chart on every page. More have pages of their own.
    """

    def __init__(self, usage: Usage, tasks: Flags, crew: int | None, style: Style) -> None:
        self._usage, self._style, demand = usage, style, usage.demand
        used = np.unique(demand.resource[tasks[demand.task]])
        rows: list[int] = (used if crew is None else used[used == crew]).tolist()
        is_few = len(rows) <= _MOST_BENEATH
        self.beneath = rows * is_few
        self.pages = [
            rows[k : k + _ON_A_PAGE] for k in range(0, len(rows) * (not is_few), _ON_A_PAGE)
        ]
        self.height = len(self.beneath) * style.em * (_LANE_EMS if rows[1:] else _LONE_LANE_EMS)
        """Of those `beneath`."""

    def paint_page(self, painter: QPainter, frame: ChartFrame, page: int) -> None:
        """Cover the plot of an empty chart with one page's lanes."""
        rows, plot = self.pages[page], frame.plot
        area = QRectF(0, plot.top(), plot.right(), plot.height() * len(rows) / _ON_A_PAGE)
        self.paint(painter, frame, area, rows)

    def paint(self, painter: QPainter, frame: ChartFrame, area: QRectF, rows: list[int]) -> None:
        plan, style, left = self._usage.schedule.plan, self._style, frame.plot.left()
        resources, colors = plan.resources, style.colors
        for place, row in enumerate(rows):
            height = area.height() / len(rows)
            box = QRectF(left, area.top() + place * height, frame.plot.width(), height)
            painter.fillRect(box, colors.canvas)
            with clipped(painter, box):
                lane = LanePainter(painter, frame, style, box)
                lane.load(self._usage, row)
                if calendar := plan.calendars.get(resources.calendar[row], plan.calendar):
                    lane.time_off(calendar)
                    lane.days_away(resources.away[row], calendar)
            capacity = amount_number(resources.capacity[row])
            text = tr(
                "Load of {name}, with {capacity} available",
                name=resources.label(row),
                capacity=capacity,
            )
            style.small.draw(
                painter, colors.text, _PAD, box.center().y(), text, max(left - 2 * _PAD, 0)
            )
            painter.fillRect(QRectF(0, box.top(), box.right(), 1), colors.outline)
