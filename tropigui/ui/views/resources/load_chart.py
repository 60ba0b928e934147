"""The resources' lanes under the Gantt chart, on its time axis. A material has none."""

from __future__ import annotations

from datetime import date

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from tropigui.analysis.levelling import sentences
from tropigui.plan.model.resources import amount_number
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import Days, date_words, days_words
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, FIRST_WALL, LAST_WALL, datetime_of, wall_of
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import one_line
from tropigui.ui.views.resources.lane_paint import LanePainter
from tropigui.ui.views.resources.usage import Usage, UsageMeter
from tropigui.ui.views.time_drawer import frame_in

_LANE_LINES = (2, 5)
"""The least and the greatest height of a lane, in lines of text."""
_LEAST_NAME_LETTERS = 24  # With less room the names lie over the loads.


class LoadChart(QAbstractScrollArea):
    """Shows the lanes, and says what lies at a point. `LaneInput` acts on them.

    A *resource* here is a row of the document's plan, which may be newer than the loads.
    """

    resource_chosen = Signal(int)
    """The user has gone to a lane."""

    def __init__(self, document: Document, meter: UsageMeter, axis: Canvas) -> None:
        super().__init__()
        self._document, self._meter, self.axis = document, meter, axis
        self.lane_scroll = self.verticalScrollBar()
        self.marked_days: Days | None = None
        """The days of the current lane that are being dragged out, or that keys act on."""
        self._current_key = -1
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tr("Resource lanes"))
        self.lane_scroll.setAccessibleName(tr("Scroll the resources"))
        self.setMinimumHeight(_LANE_LINES[0] * self.fontMetrics().height())
        for signal in (meter.changed, document.changed, axis.moved):
            signal.connect(self.refresh)

    @property
    def lanes(self) -> Ints:
        """The resource of each lane."""
        return np.flatnonzero(self._document.plan.resources.material == "")

    @property
    def current(self) -> int | None:
        row = self._document.plan.resources.row_of(self._current_key)
        return row if row is not None and row in self.lanes else None

    def go_to(self, resource: int, days: Days | None = None) -> None:
        """Make a resource's lane the current one, and bring it into view."""
        self._current_key, self.marked_days = int(self._document.plan.resources.key[resource]), days
        self.refresh()
        if resource in self.lanes:
            lane, bar = int(self.lanes.searchsorted(resource)), self.lane_scroll
            bar.setValue(min(max(bar.value(), lane + 1 - self._lanes_in_view), lane))

    def refresh(self) -> None:
        if self.isVisible():
            self.lane_scroll.setRange(0, max(len(self.lanes) - self._lanes_in_view, 0))
            self.lane_scroll.setPageStep(self._lanes_in_view)
            self.viewport().update()

    def resource_at(self, point: QPointF) -> int | None:
        lane = int(point.y() // self._lane_height) + self.lane_scroll.value()
        return int(self.lanes[lane]) if 0 <= lane < len(self.lanes) else None

    def is_on_axis(self, point: QPointF) -> bool:
        left = self._frame.plot.left()
        return self.axis.source.chart is not None and point.x() >= left

    def day_at(self, point: QPointF) -> date | None:
        """The day at a point, or the nearest in view. None in a plan without dates."""
        if not (self._document.plan.calendar and self.axis.source.chart):
            return None
        return datetime_of(min(max(self._position_at(point), FIRST_WALL), LAST_WALL)).date()

    def absence_at(self, resource: int, day: date | None) -> Days | None:
        away = self._document.plan.resources.away[resource]
        return next((days for days in away if day and days[0] <= day <= days[1]), None)

    def booked_at(self, resource: int, point: QPointF) -> tuple[Usage, Ints] | None:
        """The loads on screen, and those of their bookings that hold a resource at a point."""
        if not (usage := self._meter.usage) or (row := self._measured_row(resource)) is None:
            return None
        instant = usage.schedule.timeline.instant_at(np.array([self._position_at(point)]))[0]
        held, rows = usage.bookings, usage.bookings_of(row)
        return usage, rows[(held.begin[rows] <= instant) & (instant < held.end[rows])]

    def text_at(self, point: QPointF) -> str:
        if (resource := self.resource_at(point)) is None:
            return ""
        plan, name = self._document.plan, self._document.plan.resources.label(resource)
        if not self.is_on_axis(point):
            return tr("Double-click to show only the tasks of {name}, or all again", name=name)
        lines, day = [], self.day_at(point)
        if (found := self.booked_at(resource, point)) and len(found[1]):
            usage, rows = found
            uses, amount = usage.bookings.use[rows], int(usage.bookings.take(rows).amount.sum())
            row, tasks = int(usage.demand.resource[uses[0]]), np.unique(usage.demand.task[uses])
            lines.append(sentences.load(usage.schedule.plan, row, amount, tasks))
        if days := self.absence_at(resource, day):
            phrase = tr("{name} is away {days}. Click and press Delete to remove that.")
            lines.append(phrase.format(name=name, days=days_words(days)))
        elif day and plan.calendar and not lines:
            lines.append(tr("{day}: drag to give {name} days away", day=date_words(day), name=name))
        return "\n".join(lines)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.marked_days = None
        QTimer.singleShot(0, self, self.refresh)  # The window may be on its way out.

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, height, top = theme.colors(), self._lane_height, self.lane_scroll.value()
        frame = self._frame
        whole, left = frame.whole, frame.plot.left()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(whole, colors.canvas)
            for place, resource in enumerate(self.lanes[top : top + self._lanes_in_view].tolist()):
                if self.axis.source.chart:
                    area = QRectF(frame.plot.left(), place * height, frame.plot.width(), height)
                    painter.save()
                    painter.setClipRect(area)
                    self._paint_lane(
                        LanePainter(painter, frame, self.axis.chart_style, area), resource
                    )
                    painter.restore()
                self._paint_name(painter, QRectF(0, place * height, left, height), resource)
                painter.fillRect(QRectF(0, (place + 1) * height, whole.width(), 1), colors.border)
            painter.fillRect(QRectF(left - 1, 0, 1, whole.height()), colors.border)

    def _paint_lane(self, lane: LanePainter, resource: int) -> None:
        calendar, usage = self._calendar_of(resource), self._meter.usage
        if usage and (row := self._measured_row(resource)) is not None:
            lane.load(usage, row)
        if calendar:
            lane.time_off(calendar)
            lane.days_away(self._document.plan.resources.away[resource], calendar)
        if calendar and (days := self.marked_days) and resource == self.current:
            box, accent = lane.box(wall_of(days[0]), wall_of(days[1]) + DAY), theme.colors().accent
            lane.painter.fillRect(box, theme.faded(accent, theme.SELECTED_SHARE))
            lane.outline(box, accent, 2)
            words = days_words(days)
            beside = box.translated(box.width(), 0)
            beside.setWidth(lane.style.small.width(words) + theme.GAP)
            lane.caption(beside, words)

    def _paint_name(self, painter: QPainter, area: QRectF, resource: int) -> None:
        resources, metrics, colors = (
            self._document.plan.resources,
            self.fontMetrics(),
            theme.colors(),
        )
        if resource == self.current:
            painter.fillRect(area, theme.faded(colors.accent, theme.SELECTED_SHARE))
        least = _LEAST_NAME_LETTERS * metrics.averageCharWidth()
        area.setRight(max(area.right() - theme.GAP, least))
        area.setLeft(theme.MARGIN)
        usage, row = self._meter.usage, self._measured_row(resource)
        peak = usage.peaks[row] if usage and row is not None else 0
        capacity, middle = resources.capacity[resource], Qt.AlignmentFlag.AlignVCenter
        figures = tr(
            "peak {peak} of {capacity}", peak=amount_number(peak), capacity=amount_number(capacity)
        )
        room = round(area.width()) - metrics.horizontalAdvance(figures) - theme.GAP
        name = one_line(resources.label(resource))
        painter.setFont(self.font())
        painter.setPen(colors.text)
        painter.drawText(area, middle, metrics.elidedText(name, Qt.TextElideMode.ElideRight, room))
        painter.setPen(colors.conflict if peak > capacity else colors.quiet)
        painter.drawText(area, middle | Qt.AlignmentFlag.AlignRight, figures)

    def _calendar_of(self, resource: int) -> Calendar | None:
        plan, chart = self._document.plan, self.axis.source.chart
        if not (chart and chart.timeline.is_dated):
            return None
        return plan.calendars.get(plan.resources.calendar[resource], plan.calendar)

    def _measured_row(self, resource: int) -> int | None:
        usage, key = self._meter.usage, self._document.plan.resources.key[resource]
        return usage.schedule.plan.resources.row_of(key) if usage else None

    def _position_at(self, point: QPointF) -> int:
        frame = self._frame
        x = min(max(point.x(), frame.plot.left()), frame.plot.right())
        return int(frame.position_at(x))

    @property
    def _frame(self) -> ChartFrame:
        return frame_in(self.viewport(), self.axis)

    @property
    def _lanes_in_view(self) -> int:
        least = _LANE_LINES[0] * self.fontMetrics().height()
        return max(min(self.viewport().height() // least, len(self.lanes)), 1)

    @property
    def _lane_height(self) -> int:
        most = _LANE_LINES[1] * self.fontMetrics().height()
        return max(min(self.viewport().height() // self._lanes_in_view, most), 1)
