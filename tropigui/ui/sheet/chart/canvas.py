"""The pyqtgraph scene in which the chart is painted."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QGraphicsView, QWidget

from tropigui.plan.time.points import wall_of
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.sheet.chart.camera import ChartCamera
from tropigui.ui.sheet.chart.model.frame import ChartFrame, plot_area
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import glyphs, shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer
from tropigui.ui.sheet.chart.paint.layers import LAYERS
from tropigui.ui.sheet.chart.paint.painter import left_out_remark, paint_chart
from tropigui.ui.sheet.chart.source import ChartSource

_OUTDATED_VEIL = 0.45


@dataclass(frozen=True)
class Sketch:
    """What a drag is about to make, in pixels."""

    box: QRectF | None = None
    line: QLineF | None = None


class _ChartItem(pg.GraphicsWidget):  # type: ignore[misc]
    """One item for the whole chart: an item a bar would cost a hundred times as much."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint

    def paint(self, painter: QPainter, *_: object) -> None:
        self._paint(painter)


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    moved = Signal()
    """The camera, or what it looks at, has changed."""
    legend_changed = Signal()
    restyled = Signal()

    def __init__(self, source: ChartSource, parent: QWidget) -> None:
        self._is_built = False
        super().__init__(parent, background=None)
        self.source = source
        self.hint = ""
        self.chart_style = Style(theme.colors(), self.font())
        self.camera = ChartCamera(self.chart_style)
        self.layers = LAYERS
        self._sketch, self._links_left_out = Sketch(), 0
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setAcceptDrops(False)  # A dropped file is the window's.
        self.setCentralItem(_ChartItem(self._paint))
        self.addItem(self.camera)
        self.camera.sigRangeChanged.connect(self._on_moved)
        source.changed.connect(self._follow)
        source.restarted.connect(self.camera.restart)
        self._is_built = True

    def frame(self) -> ChartFrame:
        return self.camera.frame(QRectF(self.viewport().rect()))

    def add_layer(self, layer: BarLayer) -> None:
        """Add a layer to this canvas alone. Pictures have just `LAYERS`."""
        self.layers = (layer, *self.layers)

    def remove_layer(self, layer: BarLayer) -> None:
        self.layers = tuple(each for each in self.layers if each is not layer)
        self._on_moved()

    def show_hint(self, text: str) -> None:
        if text != self.hint:
            self.hint = text
            self.legend_changed.emit()

    def show_sketch(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self.viewport().update()

    def remark(self) -> str:
        return self.hint or left_out_remark(self._links_left_out)

    def message(self) -> str:
        """What stands in place of the bars, if anything does."""
        chart, document = self.source.chart, self.source.document
        if chart:
            return "" if len(chart.rows) else tr("No task passes the filter.")
        if not len(document.plan.tasks):
            return tr("The schedule appears here as soon as the plan has a task.")
        if document.solver.conflict:
            return tr("No schedule fits yet. It appears here once the conflict is eased.")
        if document.solver.error:
            return tr("This plan has no schedule to show.")
        return tr("Finding the schedule…") if document.solver.outdated else ""

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._is_built:
            self._follow()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self._is_built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self.chart_style = self.camera.chart_style = Style(theme.colors(), self.font())
            self._follow()
            self.restyled.emit()

    def _follow(self) -> None:
        plot = plot_area(QRectF(self.viewport().rect()), self.chart_style)
        lines = len(self.source.document.order.rows) + 1  # The table ends in a blank row.
        self.camera.follow(self.source.chart, lines, plot)
        self._on_moved()

    def _on_moved(self) -> None:
        self.viewport().update()
        self.moved.emit()
        self.legend_changed.emit()

    def _paint(self, painter: QPainter) -> None:
        chart, frame, style = self.source.chart, self.frame(), self.chart_style
        painter.fillRect(frame.whole, style.colors.canvas)
        if message := self.message():
            painter.setFont(style.plain.font)
            painter.setPen(style.colors.quiet)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(frame.whole.adjusted(16, 0, -16, 0), flags, message)
        elif chart:
            now, before = wall_of(datetime.now()), self._links_left_out
            self._links_left_out = paint_chart(painter, chart, frame, style, now, self.layers)
            if self._links_left_out != before:
                self.legend_changed.emit()
            self._paint_sketch(painter)
            if self.source.document.solver.outdated:
                self._mark_outdated(painter, frame)

    def _paint_sketch(self, painter: QPainter) -> None:
        stroke = shapes.pen(self.chart_style.colors.text, 1.5, Qt.PenStyle.DashLine)
        if self._sketch.box:
            glyphs.ring(painter, self._sketch.box, stroke)
        if self._sketch.line:
            painter.setPen(stroke)
            with glyphs.smooth(painter):
                painter.drawLine(self._sketch.line)

    def _mark_outdated(self, painter: QPainter, frame: ChartFrame) -> None:
        style, text = self.chart_style, tr("Out of date")
        painter.fillRect(frame.plot, theme.faded(style.colors.canvas, _OUTDATED_VEIL))
        badge = QRectF(0, 0, style.small_bold.width(text) + 16, style.tier + 4)
        badge.moveTopRight(frame.plot.topRight() + QPointF(-6, 4))
        glyphs.bar(painter, badge, style.colors.text)
        style.small_bold.draw(
            painter, style.colors.canvas, badge.left() + 8, badge.center().y(), text
        )
