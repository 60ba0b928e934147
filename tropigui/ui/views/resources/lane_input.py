"""The mouse and the keys on the resources' lanes, where days away are set."""

from __future__ import annotations

from contextlib import suppress
from datetime import date, timedelta
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QMenu, QToolTip

from tropigui.plan.edits.resources import set_away
from tropigui.plan.time.date_text import Days, days_words
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.resources.load_chart import LoadChart
from tropigui.ui.widgets.text import as_sentence, plain_tooltip

_Key, _Type = Qt.Key, QEvent.Type
_ACROSS: dict[int, int] = {_Key.Key_Left: -1, _Key.Key_Right: 1}
_DOWN: dict[int, int] = {_Key.Key_Up: -1, _Key.Key_Down: 1}
_AWAY = (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Space)
_BACK = (_Key.Key_Delete, _Key.Key_Backspace)
_KEYS = (*_ACROSS, *_DOWN, *_AWAY, *_BACK, _Key.Key_Escape)


class LaneInput(QObject):
    """A drag gives days away or, if it begins on some, takes them back."""

    tasks_wanted = Signal(int)
    """A resource's tasks alone are wanted on screen."""

    def __init__(self, document: Document, chart: LoadChart) -> None:
        super().__init__(chart)
        self._document, self._chart = document, chart
        self._pressed: QPointF | None = None
        self._is_dragging = False
        self._anchor = self._reach = date.min
        chart.setAccessibleDescription(
            tr("Arrows choose a lane and days. Enter makes them days away, and Delete undoes that.")
        )
        chart.installEventFilter(self)
        chart.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent):
            is_plain = not event.modifiers() & ~(
                Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier
            )
            if not (is_plain and event.key() in _KEYS):
                return False
            if kind == _Type.KeyPress:
                self._press_key(event)
            event.accept()  # So that Delete never reaches the selected tasks.
        elif isinstance(watched, LoadChart):
            return False
        elif isinstance(event, QMouseEvent):
            self._use_mouse(event)
        elif isinstance(event, QHelpEvent):
            text = plain_tooltip(self._chart.text_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), text, self._chart)
        elif isinstance(event, QContextMenuEvent):
            self._show_menu(event)
        else:
            return False
        return True

    def _use_mouse(self, event: QMouseEvent) -> None:
        chart, point, kind = self._chart, event.position(), event.type()
        if kind == _Type.MouseMove:
            self._drag(point)
        elif event.button() != Qt.MouseButton.LeftButton:
            return
        elif kind == _Type.MouseButtonRelease:
            self._release(point)
        elif (resource := chart.resource_at(point)) is not None:
            self._go_to(resource, None)
            self._pressed, self._is_dragging = point if chart.is_on_axis(point) else None, False
            if kind == _Type.MouseButtonDblClick and not chart.is_on_axis(point):
                self.tasks_wanted.emit(resource)

    def _drag(self, point: QPointF) -> None:
        chart = self._chart
        if self._pressed is None or (resource := chart.current) is None:
            return
        self._is_dragging |= abs(point.x() - self._pressed.x()) >= QApplication.startDragDistance()
        first, last = chart.day_at(self._pressed), chart.day_at(point)
        if self._is_dragging and first and last:
            self._mark(resource, first, last)

    def _release(self, point: QPointF) -> None:
        self._drag(point)
        chart, document, pressed, self._pressed = self._chart, self._document, self._pressed, None
        if pressed is None or (resource := chart.current) is None:
            return
        day = chart.day_at(pressed)
        absence = chart.absence_at(resource, day)
        if self._is_dragging:
            self._set_away(resource, chart.marked_days, not absence)
        elif absence:
            self._mark(resource, *absence)
        elif (found := chart.booked_at(resource, point)) and len(found[1]):
            usage, rows = found
            tasks = np.unique(usage.demand.task[usage.bookings.use[rows]])
            document.select(Selection.of(usage.schedule.plan, tasks).within(document.plan))
        elif day:
            self._mark(resource, day, day)

    def _press_key(self, event: QKeyEvent) -> None:
        chart, key, lanes = self._chart, event.key(), self._chart.lanes
        resource, days = chart.current, chart.marked_days
        if not len(lanes):
            return
        if resource is None:
            self._go_to(int(lanes[0]), None)
        elif key in _DOWN:
            lane = np.clip(lanes.searchsorted(resource) + _DOWN[key], 0, len(lanes) - 1)
            self._go_to(int(lanes[lane]), days)
        elif key in _ACROSS:
            extends = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._step(resource, _ACROSS[key], extends)
        elif key == _Key.Key_Escape:
            self._pressed = None
            chart.go_to(resource)
        elif days:
            self._set_away(resource, days, key in _AWAY)

    def _step(self, resource: int, step: int, extends: bool) -> None:
        """Move the mark by a day, within the days in view."""
        first, last = (self._chart.day_at(QPointF(x, 0)) for x in (0, self._chart.width()))
        if not (first and last):
            return
        day, is_marked = first, self._chart.marked_days is not None
        with suppress(OverflowError):
            day = min(max(self._reach + timedelta(step), first), last) if is_marked else first
        self._mark(resource, self._anchor if extends and is_marked else day, day)

    def _go_to(self, resource: int, days: Days | None) -> None:
        self._chart.resource_chosen.emit(resource)
        self._chart.go_to(resource, days)

    def _mark(self, resource: int, anchor: date, reach: date) -> None:
        self._anchor, self._reach = anchor, reach
        self._chart.go_to(resource, (min(anchor, reach), max(anchor, reach)))

    def _set_away(self, resource: int, days: Days | None, is_away: bool) -> None:
        document = self._document
        if not days:
            document.noticed.emit(tr("Days away need dates: give the plan a calendar first."))
            return
        try:
            changed = set_away(document.plan, resource, days, is_away)
        except PlanError as error:
            document.noticed.emit(as_sentence(error))
            return
        document.edit(tr("Add days away") if is_away else tr("Remove days away"), changed)
        phrase = tr("{name} is away {days}.") if is_away else tr("{name} is not away {days}.")
        name = changed.resources.label(resource)
        document.noticed.emit(phrase.format(name=name, days=days_words(days)))

    def _show_menu(self, event: QContextMenuEvent) -> None:
        chart, point = self._chart, QPointF(event.pos())
        if (resource := chart.resource_at(point)) is None:
            return
        menu = QMenu(chart)
        if chart.is_on_axis(point) and (day := chart.day_at(point)):
            absence = chart.absence_at(resource, day)
            phrase = tr("Remove Days Away, {days}") if absence else tr("Away on {days}")
            days = absence or (day, day)
            change = partial(self._set_away, resource, days, not absence)
            menu.addAction(phrase.format(days=days_words(days)), change)
        menu.addAction(tr("Show Its Tasks"), partial(self.tasks_wanted.emit, resource))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())
