"""Painting one resource's lane: its time off, bookings, overloads and days away."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import DayRanges
from tropigui.plan.task_clocks import time_away
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.clocks import expanded
from tropigui.plan.time.date_text import days_words
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.sheet.chart.model.axis import time_off
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.views.resources.usage import Usage
from tropigui.ui.widgets import batches

_MOST_BOOKINGS = 120
"""With more in view they could not be told apart, so a lane shows only their sum."""
_MOST_BLOCKS = 600  # Time off parts a booking into several.
_TALLEST = 4  # In capacities. A greater overload is cut off, so that the capacity stays readable.
_LONGEST_BREAK = 4 * DAY
_PAD = 3
_LEAST_LABEL_EMS = 2


class _Blocks(NamedTuple):
    task: Ints
    left: Floats
    right: Floats
    beneath: Ints
    amount: Ints


def stacked(left: Floats, right: Floats, amount: Ints) -> tuple[Ints, Floats, Floats, Ints]:
    """Pile spans up, the first lowest. Each piece has its span, left, right and what is beneath."""
    edges = np.unique([left, right])
    span, column = expanded(edges.searchsorted(left), edges.searchsorted(right))
    heights = np.zeros((len(left), len(edges)), np.int64)
    heights[span, column] = amount[span]
    beneath = (heights.cumsum(axis=0) - heights)[span, column]
    firsts = np.flatnonzero(np.diff(span, prepend=-1) | np.diff(beneath, prepend=-1))
    lasts = np.append(firsts[1:], len(span))[: len(firsts)] - 1
    return span[firsts], edges[column[firsts]], edges[column[lasts] + 1], beneath[firsts]


@dataclass(frozen=True)
class LanePainter:
    painter: QPainter
    frame: ChartFrame
    style: Style
    area: QRectF

    def time_off(self, calendar: Calendar) -> None:
        frame = self.frame
        left, right = map(frame.x, time_off(calendar, frame.begin, frame.end, frame.plot.width()))
        self._fill(
            theme.faded(self.style.colors.quiet, 0.1),
            left,
            right,
            self.area.top(),
            self.area.bottom(),
        )

    def days_away(self, away: DayRanges, calendar: Calendar) -> None:
        colors, ranges = self.style.colors, frozenset(away)
        for days, walls in zip(ranges, time_away(ranges, calendar), strict=True):
            box = self.box(*walls)
            if box.intersects(self.area):
                self.painter.fillRect(box, theme.faded(colors.canvas, 0.7))
                self.painter.fillRect(box, QBrush(colors.outline, Qt.BrushStyle.BDiagPattern))
                self.outline(box, colors.outline, 1)
                words = days_words(days)
                self.caption(box, tr("Away {days}", days=words), words, tr("Away"))

    def load(self, usage: Usage, resource: int) -> None:
        """Paint what is held, with the capacity as a dashed line. What rises above it is red."""
        colors, area = self.style.colors, self.area
        capacity = int(usage.schedule.plan.resources.capacity[resource])
        most = max(capacity, min(usage.peaks[resource], _TALLEST * capacity or 1), 1)

        def y(amount: Ints | int) -> Floats:
            share = np.minimum(np.divide(amount, most), 1)
            found: Floats = (area.bottom() - _PAD - share * (area.height() - 2 * _PAD - 2)).round()
            return found

        left, right, load, is_over = self._steps(usage, resource)
        blocks, line = self._bookings(usage, resource), y(capacity)
        # Under blocks the sum is pale, as they have outlines and names.
        blue, red = (
            theme.blend(color, colors.canvas, 0.3) if blocks else color
            for color in (colors.accent, colors.conflict)
        )
        self._fill(blue, left, right, y(load), y(0))
        if blocks:
            top, bottom = y(blocks.beneath + blocks.amount), y(blocks.beneath)
            self._fill(blue, blocks.left, blocks.right, top, bottom)
        if is_over.any():
            left, right = left[is_over], right[is_over]
            self._fill(red, left, right, y(np.maximum(load[is_over], capacity)), line)
            self._fill(colors.conflict, left, right, area.top() + 1, area.top() + 4)
        self.painter.setPen(shapes.pen(colors.quiet, 1, Qt.PenStyle.DashLine))
        self.painter.drawLine(QLineF(area.left(), float(line), area.right(), float(line)))
        if blocks:
            boxes = np.array([blocks.left, top, blocks.right - blocks.left, bottom - top]).T
            over = blocks.beneath + blocks.amount > capacity
            self.painter.setBrush(Qt.BrushStyle.NoBrush)
            for color, own in ((colors.accent, ~over), (colors.conflict, over)):
                self.painter.setPen(shapes.pen(color))
                batches.draw_rects(self.painter, boxes[own])
            self._names(usage, blocks, top, bottom)

    def box(self, begin: int, end: int) -> QRectF:
        """The lane's whole height between two positions."""
        left, right = self.frame.x([begin, end]).tolist()
        return QRectF(left, self.area.top() + 2, max(right - left, 1), self.area.height() - 4)

    def outline(self, box: QRectF, color: QColor, width: int) -> None:
        self.painter.setPen(shapes.pen(color, width))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRect(box)

    def caption(self, box: QRectF, *texts: str) -> None:
        """Write the first text that fits in the middle of a box."""
        face, colors, box = self.style.small, self.style.colors, box.intersected(self.area)
        if text := next((x for x in texts if face.width(x) + 2 * _PAD < box.width()), ""):
            ground = QRectF(0, 0, face.width(text) + _PAD, self.style.em + 2)
            ground.moveCenter(box.center())
            self.painter.fillRect(ground, colors.canvas)
            face.draw(self.painter, colors.text, ground.left() + 1, box.center().y(), text)

    def _fill(
        self, color: QColor, left: Floats, right: Floats, top: ArrayLike, bottom: ArrayLike
    ) -> None:
        shapes.fill_rects(self.painter, color, left, top, right - left, np.subtract(bottom, top))

    def _pixels(self, usage: Usage, begin: Ints, end: Ints) -> tuple[Floats, Floats]:
        position = usage.schedule.timeline.instant_position
        return self.frame.x(position(begin)), self.frame.x(position(end, True))

    def _in_view(self, usage: Usage) -> Ints:
        ends = np.array([int(self.frame.begin) - DAY, int(self.frame.end) + DAY])
        return usage.schedule.timeline.instant_at(ends)

    def _steps(self, usage: Usage, resource: int) -> tuple[Floats, Floats, Ints, Flags]:
        """The load's left, right and height, and whether it is too much. At most two a pixel."""
        loads = usage.loads
        first, last = loads.resource.searchsorted([resource, resource + 1])
        steps = first + np.flatnonzero(loads.load[first:last] | loads.is_over[first:last])
        left, right = self._pixels(usage, loads.instant[steps], loads.instant[steps + 1])
        load, is_over = loads.load[steps], loads.is_over[steps]
        # Of the narrow steps that begin in one pixel, the highest stands for all.
        changes = [np.diff(x, prepend=np.nan) != 0 for x in (left, 1.0 * (right > left + 1))]
        if len(firsts := np.flatnonzero(changes[0] | changes[1])):
            left, is_over = left[firsts], np.logical_or.reduceat(is_over, firsts)
            right, load = np.maximum.reduceat(right, firsts), np.maximum.reduceat(load, firsts)
        return left, np.maximum(right, left + 1), load, is_over

    def _bookings(self, usage: Usage, resource: int) -> _Blocks | None:
        """The blocks to draw, or None if there are none or too many."""
        held, (since, until) = usage.bookings, self._in_view(usage)
        rows = usage.bookings_of(resource)
        rows = rows[(held.end[rows] > since) & (held.begin[rows] < until)]
        if not len(rows) or np.count_nonzero(~held.resumes[rows]) > _MOST_BOOKINGS:
            return None
        left, right = self._pixels(usage, held.begin[rows], held.end[rows])
        # Like a bar, a booking spans a break or a weekend, unless another task works then.
        loads = usage.loads
        first, last = loads.resource.searchsorted([resource, resource + 1])
        before = first + loads.instant[first:last].searchsorted(held.begin[rows]) - 1
        stopped = np.roll(held.end[rows], 1)
        is_idle = (loads.load[before] == 0) & (loads.instant[before] == stopped)
        goes_on = held.resumes[rows] & is_idle & (held.begin[rows] - stopped < _LONGEST_BREAK)
        goes_on |= held.resumes[rows] & (held.begin[rows] == stopped)  # At midnight.
        goes_on[:1] = False
        rows, left, right = rows[~goes_on], left[~goes_on], right[~np.roll(goes_on, -1)]
        use, amount = held.use[rows], held.take(rows).amount
        began = held.begin[held.use.searchsorted(use)]
        if len(order := np.lexsort((use, began))) > _MOST_BLOCKS:
            return None
        span, left, right, beneath = stacked(left[order], right[order], amount[order])
        return _Blocks(
            usage.demand.task[use[order[span]]], left, right, beneath, amount[order[span]]
        )

    def _names(self, usage: Usage, blocks: _Blocks, top: Floats, bottom: Floats) -> None:
        """Name each task once, in its widest block."""
        left, right = np.clip([blocks.left, blocks.right], self.area.left(), self.area.right())
        face, em, room = self.style.small, self.style.em, right - left - 2 * _PAD
        fits = np.flatnonzero((room >= _LEAST_LABEL_EMS * em) & (bottom - top >= em - 2))
        widest = {int(blocks.task[k]): k for k in fits[np.argsort(room[fits] - left[fits] / 1e4)]}
        for row, k in widest.items():
            text, middle = usage.schedule.plan.tasks.label(row), (top[k] + bottom[k]) / 2
            face.draw(self.painter, self.style.colors.text, left[k] + _PAD, middle, text, room[k])
