"""Two small widgets that the sheet lays beside a canvas, and that follow it."""

from __future__ import annotations

from PySide6.QtCore import QRectF
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.frame import legend_height
from tropigui.ui.sheet.chart.paint.legend import paint_legend, signs_of
from tropigui.ui.sheet.chart.paint.names import paint_names


class LegendStrip(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.setAccessibleName(tr("Legend"))
        self.setFixedHeight(legend_height(canvas.chart_style))
        self._listed: tuple[object, ...] = ()
        canvas.legend_changed.connect(self._follow)

    def _follow(self) -> None:
        """Most steps of the slider leave it as it is."""
        canvas, listed = self._canvas, list[object]()
        if chart := canvas.source.chart:
            signs = signs_of(chart, canvas.frame(), canvas.chart_style, canvas.layers)
            listed = [chart.look, canvas.remark(), *(sign.title for sign in signs)]
        if (canvas.chart_style, *listed) != self._listed:
            self._listed = canvas.chart_style, *listed
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, area = self._canvas, QRectF(self.rect())
        with QPainter(self) as painter:
            painter.fillRect(area, canvas.chart_style.colors.canvas)
            if chart := canvas.source.chart:
                paint_legend(
                    painter,
                    chart,
                    canvas.frame(),
                    canvas.chart_style,
                    canvas.remark(),
                    area,
                    canvas.layers,
                )


class ThinNames(QWidget):
    """A column of names that covers the table while the chart's rows are too thin for it."""

    def __init__(self, canvas: Canvas, parent: QWidget) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self.setToolTip(tr("Click to go back to the table"))
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, frame = self._canvas, self._canvas.frame()
        area = QRectF(0, frame.plot.top(), self.width(), frame.plot.height())
        style = canvas.chart_style
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), style.colors.canvas)
            hint = tr("Overview. Click here to go back to the table.")
            style.small.draw(painter, style.colors.quiet, 8, area.top() / 2, hint, area.width() - 8)
            painter.setClipRect(area)
            if chart := canvas.source.chart:
                paint_names(painter, chart, frame, style, area)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        camera = self._canvas.camera
        share = (event.position().y() - camera.plot.top()) / camera.plot.height()
        camera.show_readable_rows(min(max(share, 0), 1))
