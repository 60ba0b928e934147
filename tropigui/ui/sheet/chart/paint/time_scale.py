"""Painting what runs down the whole chart: the axis and its grid, θ, the deadline and today."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from tropigui.plan.edits.actuals import status_position
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.clocks import OWN
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model import axis
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BAND_OPACITY
from tropigui.ui.theme import faded


class ScalePainter:
    def __init__(
        self, painter: QPainter, chart: Chart, frame: ChartFrame, style: Style, now: int | None
    ) -> None:
        self._painter, self._chart, self._frame, self._style = painter, chart, frame, style
        self._colors, self._plot, self._now = style.colors, frame.plot, now
        self._upper = self._plot.top() - 1.5 * style.tier - 2
        """The middle of the axis's upper line, which also names θ, the deadline and today."""
        ems = self._plot.width() / style.em
        if chart.timeline.is_dated:
            self._coarse, self._fine = axis.date_tiers(
                frame.begin, frame.end, ems, frame.shows_hours
            )
        else:
            self._fine = axis.number_tier(chart.plan.units, frame.begin, frame.end, ems)
        self._taken: list[tuple[float, float]] = []

    def paint_ground(self) -> None:
        chart, frame, colors = self._chart, self._frame, self._colors
        if calendar := chart.plan.calendar:
            self._uprights(self._style.time_off, *self._time_off(calendar))
        if chart.timeline.clocks and frame.detailed:
            self._paint_own_time_off()
        self._uprights(self._style.upright, frame.x(self._fine.edges), 1)
        if chart.room.has_spread and chart.room.group is None:
            left, right = frame.x(chart.bands.begin), frame.x(chart.bands.end)
            self._uprights(faded(colors.theta, BAND_OPACITY), left, right - left)
            self._uprights(colors.theta, np.append(left, right), 1)

    def paint_axis(self) -> None:
        chart, colors = self._chart, self._colors
        moments = []
        if chart.room.deadline != ABSENT:
            moments.append((chart.room.deadline, tr("Deadline"), colors.text, True))
        if (status := status_position(chart.timeline)) is not None:
            moments.append((status, tr("Status date"), colors.accent, True))
        if self._now is not None and chart.timeline.is_dated:
            moments.append((self._now, tr("Today"), colors.accent, False))
        if chart.room.has_spread:
            self._paint_theta(self._frame.x([moment[0] for moment in moments]).tolist())
        for position, title, color, dashed in moments:
            self._paint_moment(position, title, color, dashed)
        if chart.timeline.is_dated:
            self._paint_coarse()
        else:
            self._paint_unit()
        self._paint_fine(self._upper + self._style.tier)

    def _uprights(self, color: QColor, x: np.ndarray, width: np.ndarray | float) -> None:
        shapes.fill_rects(self._painter, color, x, self._plot.top(), width, self._plot.height())

    def _time_off(self, calendar: Calendar) -> tuple[np.ndarray, np.ndarray]:
        """The left edge and the width of each stretch."""
        frame = self._frame
        left, right = map(
            frame.x, axis.time_off(calendar, frame.begin, frame.end, self._plot.width())
        )
        return left, right - left

    def _paint_own_time_off(self) -> None:
        """On the lines of the tasks that do not keep the plan's calendar."""
        chart, frame, painter = self._chart, self._frame, self._painter
        lines = frame.lines_in_view(len(chart.rows))
        rows = chart.rows.row_at[lines]
        is_work = (rows >= 0) & ~chart.is_milestone(rows)
        rows, tops = rows[is_work], frame.y(lines[is_work]) - frame.row_height / 2
        clocks, plot, height = chart.timeline.clock[rows], self._plot, frame.row_height
        for clock in set(clocks.tolist()) - {OWN}:
            own, calendar = (
                tops[clocks == clock],
                chart.timeline.calendar_of(rows[clocks == clock][0]),
            )
            assert calendar
            top, bottom = own.clip(plot.top()), own + height
            shapes.fill_rects(
                painter, self._colors.canvas, plot.left(), top, plot.width(), bottom - top
            )
            left, width = self._time_off(calendar)
            for y, tall in zip(top, bottom - top, strict=True):
                shapes.fill_rects(painter, self._style.time_off, left, y, width, tall)

    def _paint_unit(self) -> None:
        unit = {
            "minute": tr("Minutes"),
            "hour": tr("Hours"),
            "day": tr("Days"),
            "week": tr("Weeks"),
        }[self._chart.plan.units.unit]
        left = self._plot.left()  # Anywhere else, it would read as part of θ.
        self._write_where_free(unit, left, left + self._style.small_bold.width(unit) + 8)

    def _paint_coarse(self) -> None:
        """Each label keeps to the left of what is in view of its cell."""
        for cell in self._coarse_cells():
            self._write_where_free(*cell)

    def _coarse_cells(self) -> list[tuple[str, float, float]]:
        if not self._chart.timeline.is_dated:
            return []
        x = self._frame.x(self._coarse.edges)
        x = np.append(x, np.inf).clip(self._plot.left(), self._plot.right())
        return list(zip(self._coarse.labels, x, x[1:], strict=False))

    def _crowds_a_month(self, begin: float, end: float) -> bool:
        gap, width = self._style.em, self._style.small_bold.width
        return any(
            begin - gap < left + width(label) + 7 and left < end + gap
            for label, left, right in self._coarse_cells()
            if left < right
        )

    def _write_where_free(self, label: str, left: float, right: float) -> None:
        face = self._style.small_bold
        width = face.width(label) + 7
        gap = self._style.em * self._chart.timeline.is_dated  # Or it reads as "Deadline Mar".
        for begin, end in sorted(self._taken):
            if begin - gap < left + width and left < end + gap:
                left = end + gap
        if left + width <= right:
            face.draw(self._painter, self._colors.text, left + 4, self._upper, label)

    def _paint_fine(self, middle: float) -> None:
        face, tier, frame = self._style.small, self._fine, self._frame
        x = frame.x(tier.edges)
        shapes.fill_rects(self._painter, self._colors.border, x, self._plot.top() - 4, 1, 3)
        seen = x.clip(self._plot.left(), self._plot.right())
        centres = (seen[:-1] + seen[1:]) / 2 if tier.names_cells else x
        for label, centre in zip(tier.labels, centres.tolist(), strict=False):
            half = face.width(label) / 2
            if self._plot.left() <= centre - half and centre + half <= self._plot.right():
                face.draw(self._painter, self._colors.quiet, centre - half, middle, label)

    def _paint_theta(self, lines: list[float]) -> None:
        """A measure as long as θ, whose text leaves room for the names of the upright `lines`."""
        chart, color, face = self._chart, self._colors.theta, self._style.small_bold
        index, middle = chart.binding_band, round(self._upper)
        left, right = self._frame.x([chart.bands.begin[index], chart.bands.end[index]]).tolist()
        if right < self._plot.left() or left > self._plot.right():
            return
        length = chart.plan.units.words(chart.schedule.optimum.theta)
        text = tr("Spread: {length}", length=length) if self._style.on_paper else f"θ = {length}"
        width = face.width(text) + 8
        seen = max(left, self._plot.left()), min(right, self._plot.right())
        x = (seen[0] + seen[1] - width) / 2
        if width + 8 > seen[1] - seen[0]:
            is_needed = any(right < line <= right + width + 4 for line in lines)
            gives_way = is_needed and left - width >= self._plot.left()
            x = left - width if gives_way or right + width >= self._plot.right() else right + 1
            self._painter.fillRect(QRectF(left, middle, right - left, 1), color)
        elif not chart.timeline.is_dated:  # Arms would strike through the months.
            arms = [x - left, right - x - width]
            shapes.fill_rects(self._painter, color, [left, x + width], middle, arms, 1)
        shapes.fill_rects(self._painter, color, [left, right], middle - 4, 1, 9)
        face.draw(self._painter, color, x + 4, middle, text)
        self._taken += [
            (x, x + width) if chart.timeline.is_dated else (min(x, left), max(x + width, right)),
            (left - 2, left + 2),
            (right - 2, right + 2),
        ]

    def _paint_moment(self, position: int, title: str, color: QColor, dashed: bool) -> None:
        if not self._frame.begin <= position <= self._frame.end:
            return
        x, face = float(self._frame.x([position])[0]), self._style.small
        stroke = shapes.pen(color, 1, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
        shapes.draw_lines(self._painter, stroke, x, self._plot.top(), x, self._plot.bottom())
        width = face.width(title) + 8
        places = (x - width / 2, x - 4, x - width + 4)
        for left in sorted(places, key=lambda left: self._crowds_a_month(left, left + width)):
            is_free = all(left + width <= begin or end <= left for begin, end in self._taken)
            if is_free and self._plot.left() <= left <= self._plot.right() - width:
                face.draw(self._painter, color, left + 4, self._upper, title)
                self._taken.append((left, left + width))
                return
