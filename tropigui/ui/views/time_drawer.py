"""A chart in a view's drawer, which shares the Gantt chart's time axis."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from tropigui.ui import theme
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style

_KEY_PIXELS = 8
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_CHOOSING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
_LEAST_LINES = 4


def frame_in(widget: QWidget, canvas: Canvas) -> ChartFrame:
    """Return the Gantt chart's frame, moved into the pixels of a widget below it."""
    above = canvas.frame()
    left = widget.mapFromGlobal(canvas.viewport().mapToGlobal(above.plot.topLeft())).x()
    plot = QRectF(left, 0, above.plot.width(), widget.height())
    return replace(above, whole=QRectF(widget.rect()), plot=plot)


class TimeDrawer(QWidget):
    """Subclasses paint; the mouse and the arrow keys move a cursor along the axis."""

    pointed = Signal()
    """`pointer` has changed."""
    chosen = Signal()
    """The user clicked, or pressed Enter, at `pointer`."""

    def __init__(self, canvas: Canvas, name: str) -> None:
        super().__init__()
        self.canvas = canvas
        self.pointer: int | None = None
        """The position on the time axis that the cursor is at."""
        self._painted_axis: object = None
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumHeight(_LEAST_LINES * self.fontMetrics().height())
        canvas.moved.connect(self._follow_axis)

    def paint_plot(self, painter: QPainter, frame: ChartFrame, style: Style) -> None:
        """Paint within `frame.plot`. `frame.x` turns positions into this widget's pixels."""
        raise NotImplementedError

    def paint_gutter(self, painter: QPainter, gutter: QRectF, style: Style) -> None:
        """Paint the space under the task table, which may be narrow."""

    def text_at(self, position: int) -> str:
        """Return what the cursor says at a position. A screen reader hears it too."""
        return ""

    def frame(self) -> ChartFrame:
        """Return the Gantt chart's frame, moved into this widget's pixels."""
        return frame_in(self, self.canvas)

    def point_at(self, position: int | None) -> None:
        if position != self.pointer:
            self.pointer = position
            self.setAccessibleDescription("" if position is None else self.text_at(position))
            self.update()
            self.pointed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, style = self.frame(), self.canvas.chart_style
        self._painted_axis = _axis_of(frame)
        with QPainter(self) as painter:
            painter.fillRect(frame.whole, style.colors.canvas)
            painter.save()
            painter.setClipRect(frame.plot)
            self.paint_plot(painter, frame, style)
            painter.restore()
            painter.save()
            painter.setClipRect(
                gutter := QRectF(0, 0, max(frame.plot.left() - 1, 0), self.height())
            )
            self.paint_gutter(painter, gutter, style)
            painter.restore()
            edge = style.colors.accent if self.hasFocus() else style.colors.border
            painter.fillRect(QRectF(frame.plot.left() - 1, 0, 1, self.height()), edge)
            painter.fillRect(QRectF(0, 0, self.width(), 1), edge)
            if self.pointer is not None:
                self._paint_cursor(painter, frame, style, self.pointer)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        frame, at = self.frame(), event.position()
        self.point_at(int(frame.position_at(at.x())) if frame.plot.contains(at) else None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and self.pointer is not None:
            self.chosen.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def focusOutEvent(self, event: QEvent) -> None:
        self.point_at(None)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        frame, key = self.frame(), Qt.Key(event.key())
        left, right = frame.plot.left(), frame.plot.right() - 1
        if key in _STEPS:
            x = left if self.pointer is None else float(frame.x([self.pointer])[0])
            step = _STEPS[key] * _KEY_PIXELS
            self.point_at(int(frame.position_at(min(max(x + step, left), right))))
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.point_at(int(frame.position_at(left if key == Qt.Key.Key_Home else right)))
        elif key in _CHOOSING and self.pointer is not None:
            self.chosen.emit()
        else:
            super().keyPressEvent(event)

    def _follow_axis(self) -> None:
        if self.isVisible() and _axis_of(self.frame()) != self._painted_axis:
            self.update()

    def _paint_cursor(self, painter: QPainter, frame: ChartFrame, style: Style, at: int) -> None:
        x, plot = float(frame.x([at])[0]), frame.plot
        if not plot.left() <= x <= plot.right():
            return
        painter.fillRect(QRectF(x, 0, 1, plot.height()), style.colors.highlight)
        if not (lines := self.text_at(at).splitlines()):
            return
        face, pad = style.small, theme.TIGHT
        width = min(max(map(face.width, lines)) + 2 * pad, self.width())
        box = QRectF(0, pad, width, len(lines) * style.tier + pad)
        fits = x + pad + width <= self.width()
        box.moveLeft(x + pad if fits else max(x - pad - width, 0))
        painter.setPen(style.colors.border)
        painter.setBrush(style.colors.card)
        painter.drawRect(box)
        for place, line in enumerate(lines):
            at_line = box.topLeft() + QPointF(pad, pad / 2 + (place + 0.5) * style.tier)
            face.draw(painter, style.colors.text, at_line.x(), at_line.y(), line, width - pad)


def _axis_of(frame: ChartFrame) -> object:
    return frame.plot, frame.begin, frame.end, frame.workday
