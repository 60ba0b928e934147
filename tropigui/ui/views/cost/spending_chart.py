"""The Cost view's drawer: spending over time, under the Gantt chart's bars."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from tropigui.analysis.costs import cost_inputs, has_costs
from tropigui.analysis.spending import Spending
from tropigui.plan.edits.actuals import status_position
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import MONEY
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import FIRST_WALL, LAST_WALL
from tropigui.plan.time.units import MINUTE
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.views.cost.scale import money_text, round_sums
from tropigui.ui.views.time_drawer import TimeDrawer

_PIXELS_A_SAMPLE, _SIGN_WIDTH, _PAD = 3, 18, theme.GAP


class _Line(NamedTuple):
    title: str
    sums: Floats
    """Up to the status date, if it tells of the past."""
    stroke: QPen


class _Ground:
    """All of the chart that the slider leaves alone, worked out for one stretch of the axis."""

    def __init__(self, schedule: Schedule, frame: ChartFrame, style: Style) -> None:
        timeline, plot, self._style = schedule.timeline, frame.plot, style
        pixels = np.arange(plot.left(), plot.right() + _PIXELS_A_SAMPLE, _PIXELS_A_SAMPLE)
        positions = np.array([frame.position_at(x) for x in pixels.tolist()], np.int64)
        now, last = status_position(timeline), schedule.timeline.spans(schedule.optimum.latest).end
        if timeline.is_dated:
            positions = positions.clip(FIRST_WALL, LAST_WALL)
        # The totals are among the samples, so that the scale stands still as the chart is panned.
        marks = [last.max(), *([] if now is None else [now])]
        if has_budget := _has_budget(schedule):
            ends = timeline.point_ticks(schedule.plan.baselines[-1].dates.finish, True)
            marks.append(timeline.position(ends.max(), True))
        self.positions: Ints = np.union1d(positions, np.array(marks, np.int64))
        self.x, self._plot, self._now = frame.x(self.positions), plot, now
        self.spending = Spending(timeline, self.positions)
        self.least, self.most = self.spending.band(
            schedule.optimum.earliest, schedule.optimum.latest
        )
        self.lines = self._lines() if has_budget else []
        self.top = max([self.most.max(), *(x.sums.max() for x in self.lines), MONEY])
        self.marks = round_sums(0, self.top, int(plot.height() // (2.2 * style.tier)))
        self._picture: QPixmap | None = None

    def y(self, sums: Floats | float) -> Floats:
        return np.asarray(
            self._plot.bottom() - _PAD - (self._plot.height() - 3 * _PAD) * sums / self.top
        )

    def picture(self, ratio: float) -> QPixmap:
        if not self._picture or self._picture.devicePixelRatio() != ratio:
            self._picture = QPixmap((self._plot.size() * ratio).toSize())
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(self._style.colors.canvas)
            with QPainter(self._picture) as painter:
                painter.translate(-self._plot.left(), 0)
                self._paint(painter)
        return self._picture

    def _lines(self) -> list[_Line]:
        colors, spending, dash = self._style.colors, self.spending, Qt.PenStyle
        lines = [
            _Line(tr("Planned"), spending.planned, shapes.pen(colors.quiet, 1.5, dash.DashLine))
        ]
        if self._now is not None:
            past = self.positions <= self._now
            lines += [
                _Line(tr("Earned"), spending.earned[past], shapes.pen(colors.text, 2)),
                _Line(
                    tr("Actual"), spending.actual[past], shapes.pen(colors.text, 2, dash.DotLine)
                ),
            ]
        return lines

    def _paint(self, painter: QPainter) -> None:
        style, plot = self._style, self._plot
        heights = self.y(np.array(self.marks, float)).round()
        shapes.fill_rects(painter, style.upright, plot.left(), heights, plot.width(), 1)
        if self._now is not None:
            x = self.x[self.positions.searchsorted(self._now)]
            stroke = shapes.pen(style.colors.accent, 1, Qt.PenStyle.DashLine)
            shapes.draw_lines(painter, stroke, x, 0, x, plot.height())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        round_trip = np.append(self.x, self.x[::-1]), np.append(self.most, self.least[::-1])
        band = pg.arrayToQPath(round_trip[0], self.y(round_trip[1]))
        painter.fillPath(band, style.range)
        painter.strokePath(band, shapes.pen(style.range_edge, 0.6))
        for _, sums, stroke in self.lines:
            painter.strokePath(pg.arrayToQPath(self.x[: len(sums)], self.y(sums)), stroke)


class SpendingChart(TimeDrawer):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, tr("Spending over time"))
        self._memo = Memo()
        self._view: object = None
        canvas.source.changed.connect(self.update)

    def paint_plot(self, painter: QPainter, frame: ChartFrame, style: Style) -> None:
        if not (schedule := self._schedule):
            text = tr("Type a rate or a fixed cost, and the spending appears here.")
            painter.setPen(style.colors.quiet)
            painter.drawText(
                frame.plot, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text
            )
            return
        ground = self._ground(schedule, frame)
        painter.drawPixmap(frame.plot.topLeft(), ground.picture(self.devicePixelRatioF()))
        x, y = ground.x, ground.y(ground.spending.of(schedule))
        # Single hairlines paint far faster than one wide path.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for shift in (-0.5, 0.5):
            a, b = x + shift, y + shift
            shapes.draw_lines(
                painter, shapes.pen(style.colors.accent), a[:-1], b[:-1], a[1:], b[1:]
            )

    def paint_gutter(self, painter: QPainter, gutter: QRectF, style: Style) -> None:
        if not (schedule := self._schedule):
            return
        ground, face = self._ground(schedule, self.frame()), style.small
        right = gutter.right() - _PAD
        labels = self._memo.get("labels", lambda: list(map(money_text, ground.marks)), ground)
        for mark, label in zip(ground.marks, labels, strict=True):
            y = min(float(ground.y(mark)), gutter.bottom() - style.tier / 2)
            face.draw(painter, style.colors.quiet, right - face.width(label), y, label)
        left = theme.MARGIN + _SIGN_WIDTH + _PAD
        room = right - max(map(face.width, labels), default=0) - _PAD - left
        for place, (title, sign) in enumerate(self._legend(schedule, ground, style) * (room > 0)):
            y = round(_PAD + (place + 0.5) * (style.tier + 2))
            if isinstance(sign, QPen):
                shapes.draw_lines(painter, sign, theme.MARGIN, y, theme.MARGIN + _SIGN_WIDTH, y)
            else:
                painter.setPen(style.range_edge)
                painter.setBrush(sign)
                painter.drawRect(QRectF(theme.MARGIN, y - 4, _SIGN_WIDTH, 8))
            face.draw(painter, style.colors.text, left, y, title, room)

    def text_at(self, position: int) -> str:
        if not (schedule := self._schedule):
            return ""
        timeline, currency = schedule.timeline, schedule.plan.currency
        grain = max(timeline.bounds.step, MINUTE)
        position = round(position / grain) * grain
        if timeline.is_dated:
            position = min(max(position, FIRST_WALL), LAST_WALL)
        spending, now = Spending(timeline, np.array([position])), status_position(timeline)

        def money(sums: Floats) -> str:
            return money_text(round(sums[0] / MONEY) * MONEY, currency)

        when, spent = timeline.words(position), money(spending.of(schedule))
        lines = [tr("By {when}: {money}", when=when, money=spent)]
        least, most = map(money, spending.band(schedule.optimum.earliest, schedule.optimum.latest))
        if least != most:
            lines.append(tr("From {least} to {most}, by the slider", least=least, most=most))
        if _has_budget(schedule):
            lines.append(tr("Planned: {money}", money=money(spending.planned)))
            if now is not None and position <= now:
                lines.append(tr("Earned: {money}", money=money(spending.earned)))
                lines.append(tr("Actual: {money}", money=money(spending.actual)))
        return "\n".join(lines)

    @property
    def _schedule(self) -> Schedule | None:
        """That of the bars above, one of which may be being dragged."""
        chart = self.canvas.source.chart
        return chart.schedule if chart and has_costs(chart.plan) else None

    def _ground(self, schedule: Schedule, frame: ChartFrame) -> _Ground:
        plan, style = schedule.plan, self.canvas.chart_style
        if (view := (frame.plot, frame.begin, frame.end, plan.overhead)) != self._view:
            self._view = view
        sources = (schedule.optimum, *cost_inputs(plan), plan.baselines, style, self._view)
        return self._memo.get("ground", lambda: _Ground(schedule, frame, style), *sources)

    def _legend(
        self, schedule: Schedule, ground: _Ground, style: Style
    ) -> list[tuple[str, QPen | QColor]]:
        title = tr("Spending, with overhead") if schedule.plan.overhead else tr("Spending")
        signs: list[tuple[str, QPen | QColor]] = [(title, shapes.pen(style.colors.accent, 2))]
        if not np.allclose(ground.least, ground.most):
            signs.append((tr("From the earliest to the latest schedule"), style.range))
        return signs + [(x.title, x.stroke) for x in ground.lines]


def _has_budget(schedule: Schedule) -> bool:
    return bool(schedule.plan.baselines) and schedule.plan.baselines[-1].dates.has("cost")
