"""Where the parts of a chart lie, and the map from positions and lines to pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF

from tropigui.analysis.look_ahead import Stretch
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY, OPEN
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Style

_OVERHANG = 40  # What lies far outside is pulled this close, as Qt mishandles huge coordinates.
LEAST_DETAILED_ROW = 7
HOURS_FROM_DAY_PIXELS = 200
"""A narrower day shows no hours: its working time fills it."""
_FIT_MARGIN = 0.035


@dataclass(frozen=True)
class ChartFrame:
    whole: QRectF
    plot: QRectF
    """Where the bars are: the names lie to its left, the axis above and the legend below."""
    begin: float
    end: float
    top_line: float
    row_height: float
    workday: tuple[int, int] | None = None
    """The chart's `room.workday`."""

    @property
    def scale(self) -> float:
        """How many pixels one position of the time axis takes."""
        return self.plot.width() / (self.end - self.begin)

    @property
    def shows_hours(self) -> bool:
        return self.scale * DAY >= HOURS_FROM_DAY_PIXELS

    @property
    def detailed(self) -> bool:
        """Whether the lines are tall enough for more than plain strokes."""
        return self.row_height >= LEAST_DETAILED_ROW

    @property
    def bar_height(self) -> float:
        return 2 * min(round(self.row_height * 0.33), 9) if self.detailed else self.row_height * 0.8

    @property
    def diamond_radius(self) -> float:
        return self.bar_height / 2 + 1

    def x(self, positions: ArrayLike) -> Floats:
        if self.workday and not self.shows_hours:
            day, time = np.divmod(np.asarray(positions, float), DAY)
            positions = DAY * (day + np.interp(time, self.workday, (0, 1)))
        x: Floats = np.subtract(positions, self.begin) * self.scale + self.plot.left()
        return x.clip(self.plot.left() - _OVERHANG, self.plot.right() + _OVERHANG).round()

    def y(self, lines: ArrayLike) -> Floats:
        """The middle of each line."""
        y: Floats = np.subtract(lines, self.top_line - 0.5) * self.row_height + self.plot.top()
        y = y.clip(self.plot.top() - _OVERHANG, self.plot.bottom() + _OVERHANG)
        return np.floor(y + 0.5) if self.detailed else y

    def position_at(self, x: float) -> float:
        position = self.begin + (x - self.plot.left()) / self.scale
        if not self.workday or self.shows_hours:
            return position
        (first, last), (day, time) = self.workday, divmod(position, DAY)
        return day * DAY + first + time / DAY * (last - first)

    def line_at(self, y: float) -> int:
        return math.floor(self.top_line + (y - self.plot.top()) / self.row_height)

    def lines_in_view(self, count: int) -> Ints:
        end = math.ceil(self.top_line + self.plot.height() / self.row_height - 1e-6)
        return np.arange(int(self.top_line), min(end, count))


def plot_area(whole: QRectF, style: Style, names_width: float = 0, legend: bool = False) -> QRectF:
    names = round(min(names_width, whole.width() * 0.28))
    plot = whole.adjusted(names, style.head, 0, -legend_height(style) * legend)
    return QRectF(plot.left(), plot.top(), max(plot.width(), 1), max(plot.height(), 1))


def legend_height(style: Style) -> int:
    return style.tier + 4


def fitted_span(chart: Chart, tasks: Flags | None = None) -> tuple[float, float]:
    """The positions between which the whole plan lies, or these tasks, with a margin."""
    first, last = chart.extent
    if tasks is not None and tasks.any():
        first, last = (
            int(chart.room.range.begin[tasks].min()),
            int(chart.room.range.end[tasks].max()),
        )
        if chart.whiskers is not None:
            last = max(last, int(chart.whiskers[tasks].max()))
    if chart.timeline.is_dated and last - first > DAY:  # Working time may fill its days.
        first, last = first // DAY * DAY, -(-last // DAY) * DAY
    span = last - first or (DAY if chart.timeline.is_dated else chart.plan.units.ticks)
    return first - span * _FIT_MARGIN, first + span * (1 + _FIT_MARGIN)


def span_around(chart: Chart, stretch: Stretch) -> tuple[float, float]:
    """The positions between which a stretch lies, with a margin. The plan closes an open end."""
    whole = fitted_span(chart)
    first, last = (own if abs(x) == OPEN else x for x, own in zip(stretch, whole, strict=True))
    margin = (last - first) * _FIT_MARGIN
    return (first - margin, last + margin) if first < last else whole
