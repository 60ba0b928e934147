"""The runs' finishes on the chart's time axis, for the drawer and for paper."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from tropigui.analysis.risk.outlook import Outlook
from tropigui.analysis.risk.sentences import chance_words, finish_words
from tropigui.analysis.risk.tally import SURE
from tropigui.plan.time import points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.timeline import point_words
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.widgets.text import wrapped

_LEAST_COLUMN = 3
_SHARES = (0.1, 0.5, SURE, 0.9)


class Distribution:
    """It counts in whole days or, in a plan of hours or without dates, in the plan's unit."""

    def __init__(self, outlook: Outlook) -> None:
        self.outlook, self._timeline = outlook, outlook.schedule.timeline
        units = self._timeline.plan.units
        self._positions = np.sort(self._timeline.instant_position(outlook.finish, True))
        self._is_in_days = self._timeline.is_dated and units.unit in ("day", "week")
        self._grain = DAY if self._is_in_days else units.ticks

    def deadline_at(self, position: int) -> int:
        """Return the point that a deadline holds to allow all of the day or unit at a position."""
        end = self._end_of(position)
        if self._is_in_days:
            return int(points.moments(np.array(end - DAY), whole_days=True))
        return int(self._timeline.points(end))

    def chance_at(self, position: int) -> float:
        ended = self._positions.searchsorted(self._end_of(position), "right")
        return int(ended) / len(self._positions)

    def words_at(self, position: int) -> str:
        when = point_words(self._timeline.plan, self.deadline_at(position))
        chance = chance_words(self.chance_at(position))
        return tr("{chance} chance of finishing by {when}", chance=chance, when=when)

    def paint_plot(self, painter: QPainter, frame: ChartFrame, style: Style, deadline: int) -> None:
        """Paint columns of runs, red past the `deadline`, which is a position or `ABSENT`."""
        plot, colors = frame.plot, style.colors
        floor, room = plot.bottom() - theme.TIGHT, plot.height() - 2 * style.tier - theme.GAP
        step = self._grain * math.ceil(_LEAST_COLUMN / (self._grain * frame.scale))
        edge = 0 if deadline == ABSENT else self._end_of(deadline - 1) % step
        columns, counts = np.unique((self._positions - 1 - edge) // step, return_counts=True)
        late = self._positions[self._positions > deadline] if deadline != ABSENT else columns[:0]
        missing = np.bincount(
            columns.searchsorted((late - 1 - edge) // step), minlength=len(columns)
        )
        left, right = frame.x(columns * step + edge), frame.x((columns + 1) * step + edge)
        whole, red = (np.ceil(runs / counts.max() * room) for runs in (counts, missing))
        for color, tops, height in (
            (colors.accent, whole, whole - red),
            (colors.conflict, red, red),
        ):
            some = height > 0
            widths = np.maximum(right - left - 1, 1)
            shapes.fill_rects(
                painter, color, left[some], floor - tops[some], widths[some], height[some]
            )
        painter.fillRect(QRectF(plot.left(), floor, plot.width(), 1), colors.outline)
        sure = self.outlook.percentile(SURE)
        text = tr("80% sure by {when}", when=finish_words(self._timeline, sure))
        marks = [(int(self._timeline.instant_position(sure, True)), text, Qt.PenStyle.SolidLine)]
        if deadline != ABSENT:
            marks.insert(0, (deadline, tr("Deadline"), Qt.PenStyle.DashLine))
        for line, (position, title, dashes) in enumerate(marks):
            x, top = float(frame.x([position])[0]), plot.top() + 2 + line * style.tier
            if not plot.left() <= x <= plot.right():
                continue
            shapes.draw_lines(painter, shapes.pen(colors.text, 1, dashes), x, top, x, floor)
            width = style.small.width(title)
            before = x - theme.TIGHT - width
            at = before if before >= plot.left() else x + theme.TIGHT
            painter.fillRect(QRectF(at, top, width, style.tier), colors.canvas)
            style.small.draw(painter, colors.text, at, top + style.tier / 2, title)

    def paint_caption(self, painter: QPainter, area: QRectF, style: Style) -> None:
        """Say what the columns are, and a few of their dates, as far as there is room."""
        area, colors = area.adjusted(theme.GAP, theme.TIGHT, -theme.GAP, 0), style.colors
        title = tr("When the plan finishes, in {runs:,} simulated runs", runs=self.outlook.runs)
        lines = [(style.small_bold, x) for x in wrapped(style.small_bold.font, title, area.width())]
        for share in _SHARES:
            when = finish_words(self._timeline, self.outlook.percentile(share))
            text = tr("{chance} by {when}", chance=chance_words(share), when=when)
            lines.append((style.small, text))
        for place, (face, text) in enumerate(lines[: int(area.height() // style.tier)]):
            y = area.top() + (place + 0.5) * style.tier
            face.draw(painter, colors.text, area.left(), y, text, max(area.width(), 0))

    def _end_of(self, position: int) -> int:
        return (position // self._grain + 1) * self._grain
