"""θ, and the sync groups' own figures, against the finish date."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.maths.entries import unit_phrase
from tropigui.analysis.trade_off import TradeOff
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.date_text import month_names
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import point_words
from tropigui.support.translation import tr
from tropigui.ui import theme

_HEIGHT = 180
_DATES_NAMED = 3
_MOVES = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)


class Curve(NamedTuple):
    name: str
    figures: Ints
    color: QColor


class TradeOffPlot(pg.PlotWidget):  # type: ignore[misc]
    pointed = Signal(int)
    chosen = Signal(int)
    """Both carry the number of an entry."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, enableMenu=False)
        self.curves: list[Curve] = []
        self.current = 0
        self._x, self._unit, self._marked = np.zeros(1), 1, -1.0
        self._pointer = pg.InfiniteLine()
        self._deadline = pg.InfiniteLine()
        self.setFixedHeight(_HEIGHT)
        self.setAcceptDrops(False)
        self.setAccessibleName(tr("θ against the finish date. Arrows move, and Enter chooses"))
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.plotItem.hideButtons()
        self.plotItem.setContentsMargins(2, 6, 18, 2)
        self.hide()

    def draw(self, found: TradeOff, plan: PlanData) -> None:
        colors, item, self._unit = theme.colors(), self.plotItem, plan.units.ticks
        self._x, self._marked = found.ticks / self._unit, -1.0
        inks = (colors.accent, colors.highlight, colors.text, colors.outline)
        groups = found.telling_groups(len(inks))
        self.curves = [Curve("θ", np.array([x.theta for x in found.figures]), colors.theta)]
        self.curves += [Curve(*group, ink) for group, ink in zip(groups, inks, strict=False)]
        self.setBackground(colors.canvas)
        item.clear()
        for k, (_, figures, ink) in enumerate(self.curves):
            # θ is the greatest of the others, so it is a broad stroke under them.
            broad = not k and bool(groups)
            pen = pg.mkPen(theme.faded(ink, 0.35 if broad else 1), width=9 if broad else 2)
            pen.setStyle(_DASHES[max(k - 1, 0) % len(_DASHES)])
            dots = {"symbol": None if broad else "o", "symbolSize": 5, "symbolPen": None}
            item.plot(
                self._x, figures / self._unit, pen=pen, symbolBrush=ink, antialias=True, **dots
            )
        self._pointer.setPen(pg.mkPen(colors.outline))
        self._deadline.setPen(pg.mkPen(colors.text, style=Qt.PenStyle.DashLine))
        item.addItem(self._pointer, ignoreBounds=True)
        item.addItem(self._deadline, ignoreBounds=True)
        self._draw_axes(found, plan)
        self._point_at(found.best)

    def mark(self, deadline: int | None) -> None:
        """Show where the plan's own deadline lies, in ticks."""
        self._deadline.setVisible(deadline is not None)
        if deadline is not None and deadline / self._unit != self._marked:
            self._marked = deadline / self._unit
            self._deadline.setValue(self._marked)
            self._point_at(int(np.abs(self._x - self._marked).argmin()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._entry_at(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._point_at(self._entry_at(event.position()))
            self.chosen.emit(self.current)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The press never reached the scene."""

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        if self._deadline.isVisible():
            self._point_at(int(np.abs(self._x - self._marked).argmin()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if move := _MOVES.get(Qt.Key(event.key())):
            self._point_at(min(max(self.current + move, 0), len(self._x) - 1))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(self.current)
        else:
            event.ignore()

    def _draw_axes(self, found: TradeOff, plan: PlanData) -> None:
        colors, item = theme.colors(), self.plotItem
        every = -(-len(self._x) // _DATES_NAMED)
        named = zip(self._x[::every], found.deadlines[::every], strict=True)
        item.getAxis("bottom").setTicks([[(x, _short(plan, point)) for x, point in named]])
        item.getAxis("bottom").setStyle(hideOverlappingLabels=False)
        item.getAxis("left").enableAutoSIPrefix(False)
        item.getAxis("left").setStyle(maxTickLevel=1)
        for side in ("left", "bottom"):
            item.getAxis(side).setPen(colors.outline)
            item.getAxis(side).setTextPen(colors.quiet)
        item.setLabel("left", unit_phrase(plan.units), color=colors.quiet.name())
        top = max(self.curves[0].figures.max() / self._unit, 1)
        item.setRange(xRange=(self._x[0], self._x[-1]), yRange=(0, top), padding=0.09)

    def _entry_at(self, point: QPointF) -> int:
        x = self.plotItem.vb.mapSceneToView(self.mapToScene(point.toPoint())).x()
        return int(np.abs(self._x - x).argmin())

    def _point_at(self, index: int) -> None:
        self.current = index
        self._pointer.setValue(self._x[index])
        self.pointed.emit(index)


def _short(plan: PlanData, point: int) -> str:
    if not points.is_dated(point):
        return point_words(plan, point, finish=True)
    when = points.date_of(point)
    day = f"{when.day} {month_names()[when.month - 1]}"
    return day if points.is_whole_day(point) else f"{day} {when:%H:%M}"
