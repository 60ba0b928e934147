"""Each resource's load over time, in a lane of its own under the Gantt chart."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsView, QScrollBar, QToolTip, QWidget

from tropigui.analysis.levelling import sentences
from tropigui.analysis.loads import held_between
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.resources import amount_number
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.resources.usage import Usage, UsageMeter
from tropigui.ui.widgets.text import plain_tooltip

_USUAL_LANES = 4
_CAPACITY_HEIGHT = 0.55  # As a share of the lane. An overload has the room above it.
_FULL_HEIGHT = 0.92
_MARGIN = 8
_NAME_WIDTHS = (18, 32)  # In letters. With less room the names lie over the loads.


class TimeScale(Protocol):
    @property
    def plot(self) -> QRectF: ...

    def x(self, positions: ArrayLike) -> Floats: ...

    def position_at(self, x: float) -> float: ...


class TimeAxis(Protocol):
    """What a chart below the Gantt chart needs of its time axis, which is not linear."""

    def frame(self) -> TimeScale: ...

    def viewport(self) -> QWidget: ...


class LoadChart(pg.GraphicsView):  # type: ignore[misc]
    """The resources' loads in lanes. Its x is a pixel of the Gantt chart, and y counts lanes."""

    resource_chosen = Signal(int)
    """A lane's name was clicked."""

    def __init__(self, document: Document, meter: UsageMeter, axis: TimeAxis) -> None:
        self._is_built = False
        super().__init__(background=None)
        self._document, self._meter, self._axis = document, meter, axis
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, invertY=True, defaultPadding=0)
        self.box.disableAutoRange()
        self._within, self._beyond = (pg.BarGraphItem(x0=[], x1=[], y0=[], y1=[]) for _ in "ab")
        self._capacity = pg.PlotCurveItem(connect="pairs")
        for item in (self._within, self._beyond, self._capacity):
            self.box.addItem(item, ignoreBounds=True)
        self.addItem(self.box)
        self.lane_scroll = QScrollBar(Qt.Orientation.Vertical, self)
        self.lane_scroll.setAccessibleName(tr("Scroll the resources"))
        self.setAccessibleName(tr("Load chart"))
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
        self._least_lane = 2 * self.fontMetrics().height() - 2
        self.setMinimumHeight(self._least_lane)
        self._is_built = True
        self._take_colors()
        self._laid_out: object = None
        self._shown: object = None
        self.lane_scroll.valueChanged.connect(self.follow_axis)
        meter.changed.connect(self.follow_axis)

    def height_for(self, resources: int) -> int:
        return int(min(resources, _USUAL_LANES) * self._least_lane)

    def reveal(self, resource: int) -> None:
        top = min(max(self.lane_scroll.value(), resource + 1 - self._lanes_in_view), resource)
        self.lane_scroll.setValue(top)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow_axis()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._is_built:
            self.follow_axis()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self._is_built and event.type() == QEvent.Type.PaletteChange:
            self._take_colors()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self.lane_scroll, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        usage, lane = self._meter.usage, self._lane_at(event.position())
        if not usage or lane is None or event.button() != Qt.MouseButton.LeftButton:
            return
        if event.position().x() < self.box.x():
            self.resource_chosen.emit(lane)
        else:
            tasks = usage.demand.task[self._uses_at(usage, lane, event.position())]
            chosen = Selection.of(usage.schedule.plan, tasks)
            self._document.select(chosen.within(self._document.plan))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph's would expect to have seen the press."""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            text = plain_tooltip(self.text_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return bool(super().viewportEvent(event))

    def text_at(self, point: QPointF) -> str:
        usage, lane = self._meter.usage, self._lane_at(point)
        if not usage or lane is None:
            return ""
        if point.x() < self.box.x():
            label = usage.schedule.plan.resources.label(lane)
            return str(tr("Click to show only the tasks of {label}, or all again")).format(
                label=label
            )
        uses = self._uses_at(usage, lane, point)
        amount, tasks = int(usage.demand.amount[uses].sum()), usage.demand.task[uses]
        return sentences.load(usage.schedule.plan, lane, amount, tasks)

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        painter.fillRect(rect, theme.colors().canvas)

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        colors, whole = theme.colors(), QRectF(self.viewport().rect())
        if not (usage := self._meter.usage):
            return
        resources, metrics = usage.schedule.plan.resources, self.fontMetrics()
        height, middle = whole.height() / self._lanes_in_view, Qt.AlignmentFlag.AlignVCenter
        painter.fillRect(QRectF(self.box.x() - 1, 0, 1, whole.height()), colors.outline)
        painter.setFont(self.font())
        least, most = (letters * metrics.averageCharWidth() for letters in _NAME_WIDTHS)
        right = max(self.box.x() - _MARGIN, least)
        left = max(right - most, _MARGIN)
        for place, lane in enumerate(self._lanes()):
            area = QRectF(left, round(place * height), right - left, height)
            rule = colors.grid if place else colors.outline
            painter.fillRect(QRectF(0, area.top(), whole.width(), 1), rule)
            peak, capacity = usage.peaks[lane], resources.capacity[lane]
            figures = tr(
                "{amount_number} of {other_amount_number}",
                amount_number=amount_number(peak),
                other_amount_number=amount_number(capacity),
            )
            room = round(area.width()) - metrics.horizontalAdvance(figures) - _MARGIN
            name = metrics.elidedText(resources.label(lane), Qt.TextElideMode.ElideRight, room)
            painter.setPen(colors.text)
            painter.drawText(area, middle | Qt.TextFlag.TextSingleLine, name)
            painter.setPen(colors.conflict if peak > capacity else colors.quiet)
            painter.drawText(area, middle | Qt.AlignmentFlag.AlignRight, figures)

    @property
    def _lane_count(self) -> int:
        return len(self._meter.usage.schedule.plan.resources) if self._meter.usage else 0

    @property
    def _lanes_in_view(self) -> int:
        return max(min(self.viewport().height() // self._least_lane, self._lane_count), 1)

    def _lanes(self) -> range:
        top = self.lane_scroll.value()
        return range(top, min(top + self._lanes_in_view, self._lane_count))

    def _lane_at(self, point: QPointF) -> int | None:
        lane = math.floor(self.box.mapSceneToView(point).y())
        return lane if lane in self._lanes() else None

    def _uses_at(self, usage: Usage, lane: int, point: QPointF) -> Ints:
        position = np.array(
            [int(self._axis.frame().position_at(self.box.mapSceneToView(point).x()))]
        )
        instant = usage.schedule.timeline.instant_at(position)[0]
        begin, end = held_between(usage.schedule, usage.demand)
        return np.flatnonzero(
            (usage.demand.resource == lane) & (begin <= instant) & (instant < end)
        )

    def _take_colors(self) -> None:
        colors = theme.colors()
        self._within.setOpts(
            brush=theme.blend(colors.accent, colors.canvas, 0.5), pen=pg.mkPen(None)
        )
        self._beyond.setOpts(brush=colors.conflict, pen=pg.mkPen(None))
        self._capacity.setPen(pg.mkPen(colors.quiet, style=Qt.PenStyle.DashLine))

    def follow_axis(self) -> None:
        if not self.isVisible():
            return
        scale, bar = self._axis.frame(), self.lane_scroll
        bar.setRange(0, max(self._lane_count - self._lanes_in_view, 0))
        corner = self._axis.viewport().mapToGlobal(scale.plot.topLeft())
        area = QRectF(
            self.viewport().mapFromGlobal(corner).x(), 0, scale.plot.width(), self.height()
        )
        span, lanes = (scale.plot.left(), scale.plot.right()), self._lanes()
        if (layout := (area, self.width(), lanes, bar.maximum())) != self._laid_out:
            self._laid_out, width = layout, bar.sizeHint().width()
            bar.setPageStep(self._lanes_in_view)
            bar.setGeometry(self.width() - width, 0, width, self.height())
            bar.setVisible(bar.maximum() > 0)
            self.box.setGeometry(area)
            self.box.setRange(xRange=span, yRange=(lanes.start, lanes.start + self._lanes_in_view))
            heights = np.array(lanes) + 1 - _CAPACITY_HEIGHT
            self._capacity.setData(np.tile(span, len(lanes)), heights.repeat(2))
        shown = (self._meter.usage, layout, scale.position_at(span[0]), scale.position_at(span[1]))
        if shown != self._shown:
            self._shown = shown
            self._draw_loads()

    def _draw_loads(self) -> None:
        usage = self._meter.usage
        bars = _columns(usage, self._lanes(), self._axis.frame()) if usage else np.empty((4, 0))
        begin, end, lane, share = bars
        over, full = share > 1, lane + 1 - _CAPACITY_HEIGHT
        top = lane + 1 - _CAPACITY_HEIGHT * np.minimum(share, 1)
        self._within.setOpts(x0=begin, x1=end, y0=top, y1=lane + 1)
        # However slight an overload is, it shows; and however great, it stays in its lane.
        rise = (_FULL_HEIGHT - _CAPACITY_HEIGHT) * np.clip(share[over] - 1, 0.25, 1)
        self._beyond.setOpts(x0=begin[over], x1=end[over], y0=full[over] - rise, y1=full[over])
        self.viewport().update()


def _columns(usage: Usage, lanes: range, scale: TimeScale) -> Floats:
    """The bars to draw: left, right, lane and share of the capacity. No more than two a pixel."""
    loads, timeline = usage.loads, usage.schedule.timeline
    first, last = loads.resource.searchsorted([lanes.start, lanes.stop])
    steps = first + np.flatnonzero(loads.load[first:last])
    begin, end = (
        scale.x(timeline.instant_position(loads.instant[steps + k], k > 0)) for k in (0, 1)
    )
    lane = loads.resource[steps]
    share = loads.load[steps] / np.maximum(usage.schedule.plan.resources.capacity[lane], 0.5)
    # Of the narrow steps that begin in one pixel, the highest stands for all.
    changes = [
        np.diff(each, prepend=np.nan) != 0 for each in (lane, begin, 1.0 * (end > begin + 1))
    ]
    if len(firsts := np.flatnonzero(np.any(changes, axis=0))):
        begin, lane = begin[firsts], lane[firsts]
        end, share = (np.maximum.reduceat(column, firsts) for column in (end, share))
    return np.array([begin, np.maximum(end, begin + 1), lane, share])
