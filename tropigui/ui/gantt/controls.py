"""The mouse and the keyboard on the chart."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from tropigui.plan.points import ABSENT
from tropigui.ui.document import commands
from tropigui.ui.gantt import details
from tropigui.ui.gantt.canvas import Canvas
from tropigui.ui.gantt.gestures import BarDrag, Drag, Hit, Pan, hit_at
from tropigui.ui.gantt.keys import press_key
from tropigui.ui.gantt.picking import Picker
from tropigui.ui.widgets.text import plain_tooltip

_NOTCH = 120
_ZOOM_A_NOTCH = 1.25
_CONTROL, _SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@dataclass(frozen=True)
class _Press:
    point: QPointF
    button: Qt.MouseButton


class Controls(QObject):
    context_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas, picker: Picker) -> None:
        super().__init__(canvas)
        self._canvas, self._camera, self._picker = canvas, canvas.camera, picker
        self._source, self._document = canvas.source, canvas.source.document
        self._press: _Press | None = None
        self._drag: Drag | None = None
        self._document.changed.connect(self._abandon)
        canvas.installEventFilter(self)
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QContextMenuEvent):
            self._ask_for_menu(event)
        elif isinstance(event, QKeyEvent):
            return self._on_key(event)
        elif kind == QEvent.Type.FocusOut:
            self._abandon()
            return False
        elif isinstance(event, QMouseEvent):
            self._on_mouse(event)
        elif isinstance(event, QWheelEvent):
            self._on_wheel(event)
        elif isinstance(event, QHelpEvent) and kind == QEvent.Type.ToolTip:
            text = plain_tooltip(self._details_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text, self._canvas)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture and self._source.chart:
                self._camera.zoom_time(1 + event.value(), self._shares(event.position())[0])
        else:
            return False
        event.accept()
        return True

    def _hit(self, point: QPointF) -> Hit:
        chart = self._source.chart
        return hit_at(chart, self._canvas.frame(), point) if chart else Hit()

    def _details_at(self, point: QPointF) -> str:
        chart, hit = self._source.chart, self._hit(point)
        if chart and hit.row is not None:
            return details.task_details(chart, hit.row)
        if chart and hit.link is not None:
            return details.link_details(chart.plan, hit.link)
        return details.phase_details(chart, hit.phase) if chart and hit.phase is not None else ""

    def _on_mouse(self, event: QMouseEvent) -> None:
        kind, point, button = event.type(), event.position(), event.button()
        if kind == QEvent.Type.MouseMove:
            self._on_move(point)
        elif kind == QEvent.Type.MouseButtonRelease:
            self._on_release(event)
        elif self._press:
            self._abandon()
        elif button in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            is_double = kind == QEvent.Type.MouseButtonDblClick
            if not (is_double and self._release_hold(self._hit(point))):
                self._press = _Press(point, button)

    def _on_move(self, point: QPointF) -> None:
        press = self._press
        if not press:
            can_drag = self._hit(point).on_bar and self._document.solver.current
            self._point(Qt.CursorShape.SizeHorCursor if can_drag else Qt.CursorShape.ArrowCursor)
            return
        distance = (point - press.point).manhattanLength()
        if not self._drag and distance >= QApplication.startDragDistance() / 2:
            self._drag = self._begin_drag(press)
        if drag := self._drag:
            drag.move(point, self._canvas.frame())
            self._remark(drag.remark)

    def _begin_drag(self, press: _Press) -> Drag:
        chart, hit = self._source.chart, self._hit(press.point)
        row = hit.row
        grabs = hit.on_bar and press.button == Qt.MouseButton.LeftButton
        if grabs and chart and row is not None and chart.timetable is self._document.solver.current:
            self._picker.pick_unless_selected(hit)
            position = self._canvas.frame().position_at(press.point.x())
            return BarDrag(self._source, chart, row, position)
        self._point(Qt.CursorShape.ClosedHandCursor)
        return Pan(self._camera, press.point)

    def _on_release(self, event: QMouseEvent) -> None:
        press, drag = self._press, self._drag
        if not press or event.button() != press.button:
            return
        self._forget()
        if drag:
            drag.finish()
        elif press.button == Qt.MouseButton.LeftButton:
            self._picker.click(self._hit(press.point), event.modifiers())

    def _abandon(self) -> None:
        drag = self._drag
        if self._press:
            self._forget()
        if drag:
            drag.cancel()

    def _forget(self) -> None:
        self._press = self._drag = None
        self._remark("")
        self._point(Qt.CursorShape.ArrowCursor)

    def _remark(self, text: str) -> None:
        self._canvas.remark = text
        self._canvas.viewport().update()

    def _point(self, shape: Qt.CursorShape) -> None:
        self._canvas.viewport().setCursor(shape)

    def _release_hold(self, hit: Hit) -> bool:
        chart, tasks = self._source.chart, self._document.plan.tasks
        if not chart or hit.row is None:
            return False
        rows = np.flatnonzero((tasks.key == chart.plan.tasks.key[hit.row]) & (tasks.held != ABSENT))
        if len(rows):
            commands.release(self._document, rows)
        return bool(len(rows))

    def _on_wheel(self, event: QWheelEvent) -> None:
        if not self._source.chart:
            return
        turn, modifiers = event.angleDelta(), event.modifiers()
        if modifiers & _CONTROL:
            factor = _ZOOM_A_NOTCH ** ((turn.y() or turn.x()) / _NOTCH)
            across, down = self._shares(event.position())
            if modifiers & _SHIFT:
                self._camera.zoom_rows(factor, down)
            else:
                self._camera.zoom_time(factor, across)
            return
        a_notch = QApplication.wheelScrollLines() * self._canvas.chart_style.tight_row
        shift = QPointF(event.pixelDelta())
        if shift.isNull():
            shift = QPointF(turn) * (a_notch / _NOTCH)
        if modifiers & _SHIFT and not shift.x():
            shift = shift.transposed()
        self._camera.pan(-shift.x(), -shift.y())

    def _shares(self, point: QPointF) -> tuple[float, float]:
        plot = self._camera.plot
        across = (point.x() - plot.left()) / plot.width()
        down = (point.y() - plot.top()) / plot.height()
        return min(max(across, 0), 1), min(max(down, 0), 1)

    def _on_key(self, event: QKeyEvent) -> bool:
        if self._press and event.key() == Qt.Key.Key_Escape:
            event.accept()  # Which, asked first, also keeps Escape from the window's shortcuts.
            if event.type() == QEvent.Type.KeyPress:
                self._abandon()
            return True
        if event.type() != QEvent.Type.KeyPress or self._press:
            return False
        return press_key(event, self._canvas, self._picker)

    def _ask_for_menu(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._picker.pick_unless_selected(self._hit(QPointF(event.pos())))
        self.context_requested.emit(event.globalPos())
