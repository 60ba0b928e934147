"""The mouse and the keyboard on the chart."""

from __future__ import annotations

from functools import partial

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
from PySide6.QtWidgets import QToolTip

from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.document.commands.edits import release
from tropigui.ui.document.commands.fold import toggle
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.input import tooltips
from tropigui.ui.sheet.chart.input.bar_drag import BarDrag
from tropigui.ui.sheet.chart.input.editing import EndDrag, LinkOrMove
from tropigui.ui.sheet.chart.input.hit_test import Hit, hit_at
from tropigui.ui.sheet.chart.input.keys import press_key
from tropigui.ui.sheet.chart.input.selecting import Picker
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.widgets.gestures import Gesture, Pan, WheelTurn
from tropigui.ui.widgets.text import plain_tooltip


class Controls(QObject):
    context_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas, picker: Picker) -> None:
        super().__init__(canvas)
        self._canvas, self._camera, self._picker = canvas, canvas.camera, picker
        self._source, self._document = canvas.source, canvas.source.document
        self._gesture: Gesture | None = None
        self._button = Qt.MouseButton.NoButton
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
        elif kind == QEvent.Type.Leave and not self._gesture:
            self._canvas.show_hint("")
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
            return tooltips.task_details(chart, hit.row, self._canvas.layers)
        if chart and hit.link is not None:
            return tooltips.link_details(chart, hit.link)
        if chart and hit.summary is not None:
            return tooltips.summary_details(chart, hit.summary)
        return ""

    def _on_mouse(self, event: QMouseEvent) -> None:
        kind, point, button = event.type(), event.position(), event.button()
        if kind == QEvent.Type.MouseMove:
            self._on_move(point)
        elif kind == QEvent.Type.MouseButtonRelease:
            self._on_release(event)
        elif self._gesture:
            self._abandon()
        elif button in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            is_double = kind == QEvent.Type.MouseButtonDblClick
            if not (is_double and self._on_double_click(self._hit(point))):
                self._gesture, self._button = self._begin(event), button

    def _begin(self, event: QMouseEvent) -> Gesture:
        chart, point = self._source.chart, event.position()
        if event.button() != Qt.MouseButton.LeftButton:
            return Pan(point, self._shift)
        hit = self._hit(point)
        click = partial(self._picker.click, hit, event.modifiers())
        if not (chart and hit.on_bar and self._is_up_to_date(chart)):
            return Pan(point, self._shift, click)
        along: Gesture = Pan(point, lambda _: None, click)
        if hit.row is not None and chart.schedule is self._document.solver.current:
            kind = EndDrag if hit.on_finish else BarDrag
            along = kind(self._canvas, chart, hit.row, point, click)
        end = hit.end_in(chart)
        return along if end is None else LinkOrMove(self._canvas, chart, end, point, along)

    def _is_up_to_date(self, chart: Chart) -> bool:
        """Whether the chart's rows are those of the open plan."""
        own, plan = chart.plan, self._document.plan
        return own.tasks.key is plan.tasks.key and own.phases.key is plan.phases.key

    def _on_move(self, point: QPointF) -> None:
        if not (gesture := self._gesture):
            self._hover(self._hit(point))
            return
        was_dragged = gesture.dragged
        grabbed = Hit() if was_dragged else self._hit(gesture.pressed)
        gesture.move(point)
        if gesture.dragged and not was_dragged:
            if isinstance(gesture, Pan):
                self._point(Qt.CursorShape.ClosedHandCursor)
            else:
                self._picker.pick_unless_selected(grabbed)

    def _hover(self, hit: Hit) -> None:
        shape, hint = Qt.CursorShape.ArrowCursor, ""
        if hit.on_bar and hit.row is not None and self._document.solver.current:
            shape = Qt.CursorShape.SplitHCursor if hit.on_finish else Qt.CursorShape.SizeHorCursor
            hint = tr("Drag to move it, or to another row to link")
            hint = tr("Drag for the duration") if hit.on_finish else hint
        self._point(shape)
        self._canvas.show_hint(hint)

    def _on_release(self, event: QMouseEvent) -> None:
        if event.button() == self._button and (gesture := self._take_gesture()):
            gesture.end()

    def _abandon(self) -> None:
        if gesture := self._take_gesture():
            gesture.cancel()

    def _take_gesture(self) -> Gesture | None:
        gesture, self._gesture = self._gesture, None
        if gesture:
            self._point(Qt.CursorShape.ArrowCursor)
        return gesture

    def _shift(self, by: QPointF) -> None:
        self._camera.pan(-by.x(), -by.y())

    def _point(self, shape: Qt.CursorShape) -> None:
        self._canvas.viewport().setCursor(shape)

    def _on_double_click(self, hit: Hit) -> bool:
        """Fold or unfold a summary, or release a hold. Returns whether there was one."""
        chart, tasks = self._source.chart, self._document.plan.tasks
        if chart and hit.summary is not None and self._is_up_to_date(chart):
            toggle(self._document, ~hit.summary)
            return True
        if not chart or hit.row is None:
            return False
        rows = np.flatnonzero((tasks.key == chart.plan.tasks.key[hit.row]) & (tasks.held != ABSENT))
        if len(rows):
            release(self._document, rows)
        return bool(len(rows))

    def _on_wheel(self, event: QWheelEvent) -> None:
        if not self._source.chart:
            return
        turn, (across, down) = WheelTurn.of(event), self._shares(event.position())
        if turn.zoom is None:
            self._shift(turn.shift)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._camera.zoom_rows(turn.zoom, down)
        else:
            self._camera.zoom_time(turn.zoom, across)

    def _shares(self, point: QPointF) -> tuple[float, float]:
        plot = self._camera.plot
        across = (point.x() - plot.left()) / plot.width()
        down = (point.y() - plot.top()) / plot.height()
        return min(max(across, 0), 1), min(max(down, 0), 1)

    def _on_key(self, event: QKeyEvent) -> bool:
        if self._gesture and event.key() == Qt.Key.Key_Escape:
            event.accept()  # Which, asked first, also keeps Escape from the window's shortcuts.
            if event.type() == QEvent.Type.KeyPress:
                self._abandon()
            return True
        if event.type() != QEvent.Type.KeyPress or self._gesture:
            return False
        return press_key(event, self._canvas, self._picker)

    def _ask_for_menu(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._picker.pick_unless_selected(self._hit(QPointF(event.pos())))
        self.context_requested.emit(event.globalPos())
