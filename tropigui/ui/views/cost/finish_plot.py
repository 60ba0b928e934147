"""The plan's whole cost against its finish, as a plot to point at."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.shortening.time_cost import Finish, cheapest, deadline_position
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import MONEY
from tropigui.plan.time.date_text import short_date_words
from tropigui.plan.time.points import datetime_of
from tropigui.plan.timeline import Timeline
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.views.cost.scale import money_text, round_sums
from tropigui.ui.widgets.cell_grid import ENTER_KEYS

_LINES, _MOST_DOTS, _MARKS = 8, 30, 4
_MOVES = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Home: -(2**30),
    Qt.Key.Key_End: 2**30,
}


class FinishPlot(QWidget):
    pointed = Signal()
    """`current` has changed."""
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.options: list[Finish] = []
        self.current: Finish | None = None
        self._timeline: Timeline | None = None
        self.setAccessibleName(tr("Cost against the finish. Arrows move, and Enter chooses"))
        self.setFixedHeight(_LINES * self.fontMetrics().height())
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def draw(self, options: list[Finish], timeline: Timeline | None) -> None:
        self.options, self._timeline = options, timeline
        self.point_at(None)
        self.update()

    def point_at(self, finish: Finish | None) -> None:
        if finish != self.current:
            self.current = finish
            self.update()
            self.pointed.emit()

    def place_of(self, finish: Finish) -> QPointF:
        return QPointF(float(self._x(finish.position)), float(self._y(finish.cost)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.options:
            away = self._x([x.position for x in self.options]) - event.position().x()
            self.point_at(self.options[int(np.abs(away).argmin())])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and self.current:
            self.chosen.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has bought a finish, and the plot under the second is another."""

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def focusOutEvent(self, event: QEvent) -> None:
        self.point_at(None)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.options and (move := _MOVES.get(Qt.Key(event.key()))):
            place = self.options.index(self.current or self.options[-1]) + move
            self.point_at(self.options[min(max(place, 0), len(self.options) - 1)])
        elif self.current and event.key() in (*ENTER_KEYS, Qt.Key.Key_Space):
            self.chosen.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.options and self._timeline):
            return
        with QPainter(self) as painter:
            style = Style(theme.colors(), self.font())
            self._paint_axes(painter, style, self._timeline)
            self._paint_curve(painter, style)

    @property
    def _sums(self) -> tuple[float, float]:
        costs = [x.cost for x in self.options]
        margin = max((max(costs) - min(costs)) * 0.1, MONEY)
        return max(min(costs) - 2.5 * margin, 0), max(costs) + margin

    @property
    def _marks(self) -> range:
        return round_sums(*self._sums, _MARKS)

    @property
    def _plot(self) -> QRectF:
        metrics = self.fontMetrics()
        left = metrics.horizontalAdvance(money_text(max(self._marks, default=0))) + theme.TIGHT
        return QRectF(self.rect()).adjusted(left, theme.TIGHT, -1, -metrics.height() - 2)

    def _x(self, positions: list[int] | int) -> Floats:
        """On one clock it counts working time, so that a weekend makes no bend."""
        assert self._timeline
        scaled, plot = self._timeline.instant_at, self._plot
        ends = scaled(np.array([self.options[0].position, self.options[-1].position]))
        room = plot.left() + theme.GAP, plot.right() - theme.GAP
        return np.asarray(np.interp(scaled(np.array(positions)), ends, room))

    def _y(self, sums: list[int] | int) -> Floats:
        plot = self._plot
        return np.asarray(np.interp(np.array(sums, float), self._sums, (plot.bottom(), plot.top())))

    def _paint_axes(self, painter: QPainter, style: Style, timeline: Timeline) -> None:
        colors, face, plot = style.colors, style.small, self._plot
        for mark in self._marks:
            y, label = round(float(self._y(mark))), money_text(mark)
            painter.fillRect(QRectF(plot.left(), y, plot.width(), 1), colors.grid)
            face.draw(painter, colors.quiet, plot.left() - face.width(label) - 4, y, label)
        edge = colors.accent if self.hasFocus() else colors.outline
        painter.fillRect(QRectF(plot.left(), plot.bottom(), plot.width(), 1), edge)
        first, last = (_short_words(timeline, self.options[k].position) for k in (0, -1))
        for x, label in ((plot.left(), first), (plot.right() - face.width(last), last)):
            face.draw(painter, colors.quiet, x, plot.bottom() + style.tier / 2 + 2, label)
        due = deadline_position(timeline)
        if due is not None and self.options[0].position <= due <= self.options[-1].position:
            x, label = round(float(self._x(due))), tr("Deadline")
            stroke = shapes.pen(colors.text, 1, Qt.PenStyle.DashLine)
            shapes.draw_lines(painter, stroke, x, plot.top(), x, plot.bottom())
            left = x + 4 if x < plot.center().x() else x - 4 - face.width(label)
            face.draw(painter, colors.text, left, plot.top() + style.tier / 2, label)

    def _paint_curve(self, painter: QPainter, style: Style) -> None:
        colors, plot, face = style.colors, self._plot, style.small_bold
        x, y = self._x([x.position for x in self.options]), self._y([x.cost for x in self.options])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(pg.arrayToQPath(x, y), shapes.pen(colors.accent, 2))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colors.accent)
        for at in map(QPointF, x.tolist(), y.tolist()) if len(x) <= _MOST_DOTS else ():
            painter.drawEllipse(at, 2.5, 2.5)
        best, label = self.place_of(cheapest(self.options)), tr("Cheapest")
        painter.setPen(shapes.pen(colors.text, 1.5))
        painter.drawEllipse(best, 4.5, 4.5)
        width = face.width(label)
        left = min(max(best.x() - width / 2, plot.left()), plot.right() - width)
        face.draw(painter, colors.text, left, best.y() + 0.7 * style.tier, label)
        if self.current:
            at = self.place_of(self.current)
            painter.fillRect(QRectF(at.x() - 0.5, plot.top(), 1, plot.height()), colors.highlight)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colors.highlight)
            painter.drawEllipse(at, 4, 4)


def _short_words(timeline: Timeline, position: int) -> str:
    if timeline.is_dated:
        return short_date_words(datetime_of(position))
    return timeline.words(position)
