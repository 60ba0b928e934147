"""The slider over the optimal schedules, and the tolerance and "Finish by" that give it room."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QStyle,
    QStyleOptionSlider,
    QVBoxLayout,
    QWidget,
)

from tropigui.analysis.trade_off import more_tolerance_helps
from tropigui.plan.model.plan_data import FIELDS
from tropigui.schedule.bound_points import day_of
from tropigui.schedule.explain.summary import horizon_notice, why_slider_is_stuck
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_deadline, set_setting, slide
from tropigui.ui.document.document import Change, Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.text import PlainLabel, plain_tooltip
from tropigui.ui.widgets.value_edit import ValueEdit

STEPS = 1000
_LEAST_KEY_STEP = 10
_PAGE_STEP = 100
_KEY_ACTIONS = {
    QSlider.SliderAction.SliderSingleStepAdd.value: 1,
    QSlider.SliderAction.SliderSingleStepSub.value: -1,
    QSlider.SliderAction.SliderPageStepAdd.value: 1,
    QSlider.SliderAction.SliderPageStepSub.value: -1,
}


class _Slider(QSlider):
    """Knows which of its moves belong together: a click and its drag, or a key that is held."""

    gesture: object = None

    def initStyleOption(self, option: QStyleOptionSlider) -> None:
        """In the window's own colour, the handle and the groove vanish in the dark theme."""
        super().initStyleOption(option)
        if self.isEnabled() and theme.colors() is theme.DARK:
            palette = QPalette(option.palette)
            palette.setColor(QPalette.ColorRole.Button, theme.DARK.quiet)
            option.palette = palette

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.gesture = object()
        if event.button() == Qt.MouseButton.LeftButton:
            self._bring_handle_to(event.position().toPoint())
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.gesture = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self.gesture = object()
        super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self.gesture = None
        super().keyReleaseEvent(event)

    def _bring_handle_to(self, point: QPoint) -> None:
        """A click on the groove goes there, where most styles would only page towards it."""
        option, style = QStyleOptionSlider(), self.style()
        self.initStyleOption(option)
        handle = style.subControlRect(
            QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle, self
        )
        if not handle.left() <= point.x() <= handle.right():
            along, span = point.x() - handle.width() // 2, self.width() - handle.width()
            self.setValue(style.sliderValueFromPosition(0, STEPS, along, span, option.upsideDown))


class ChoiceBar(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setObjectName("scheduleSlider")
        self.slider.setMaximum(STEPS)
        self.slider.setSingleStep(_LEAST_KEY_STEP)
        self.slider.setPageStep(_PAGE_STEP)
        self.slider.setAccessibleName(tr("Schedule, from earliest to latest"))
        self.slider.setToolTip(tr("Every position of the slider is an optimal schedule."))
        self.deadline_edit = ValueEdit(partial(set_deadline, document))
        self.deadline_edit.setObjectName("deadlineEdit")
        self.deadline_edit.setAccessibleName(tr("Finish by"))
        self.deadline_edit.setPlaceholderText(tr("no deadline"))
        self.tolerance_edit = ValueEdit(self._set_tolerance)
        self.tolerance_edit.setObjectName("toleranceEdit")
        self.tolerance_edit.setAccessibleName(tr("Tolerance"))
        self.tolerance_edit.setPlaceholderText(tr("no"))
        self.stuck_label = PlainLabel(wrap=True, quiet=True)
        self.allow_button = QPushButton()
        self.allow_button.hide()
        self._trial = Worker(self)
        self._tried: object = None
        """The optimum for which `allow_button` was last considered."""
        self._lay_out()
        self.slider.actionTriggered.connect(self._go_on_until_a_bar_moves)
        self.slider.valueChanged.connect(self._slide)
        self.deadline_edit.accepted.connect(partial(self._show, self.deadline_edit, "deadline"))
        self.tolerance_edit.accepted.connect(partial(self._show, self.tolerance_edit, "tolerance"))
        self.allow_button.clicked.connect(self._allow_more)
        document.changed.connect(self._on_changed)
        document.solved.connect(self._show_room)
        self._on_changed(Change(document.plan, document.plan, is_new_plan=True))
        self._show_room()

    def _lay_out(self) -> None:
        allow = QLabel(tr("Allow"))
        allow.setBuddy(self.tolerance_edit)
        allow.setToolTip(tr("The tolerance: take in every schedule within this much of θ."))
        self.tolerance_edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 6) + 12)
        self._deadline_title = title = QLabel(tr("Finish by"))
        title.setBuddy(self.deadline_edit)
        self.deadline_edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 18) + 32)
        row = QHBoxLayout()
        row.addWidget(PlainLabel(tr("Earliest")))
        row.addWidget(self.slider, 1)
        row.addWidget(PlainLabel(tr("Latest")))
        row.addSpacing(18)
        for widget in (allow, self.tolerance_edit, PlainLabel(tr("more"))):
            row.addWidget(widget)
        row.addSpacing(18)
        row.addWidget(title)
        row.addWidget(self.deadline_edit)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(2)
        row.setSpacing(8)
        layout.addLayout(row)
        stuck = QHBoxLayout()
        stuck.addWidget(self.stuck_label, 1)
        stuck.addWidget(self.allow_button)
        layout.addLayout(stuck)
        self.setTabOrder(self.slider, self.tolerance_edit)
        self.setTabOrder(self.tolerance_edit, self.deadline_edit)

    def _set_tolerance(self, text: str) -> None:
        length = fields.from_text(self._document.plan, "tolerance", text)
        set_setting(self._document, "tolerance", length)

    def _allow_more(self) -> None:
        plan = self._document.plan
        self.setFocus()  # The slider takes it from here once it has room.
        set_setting(self._document, "tolerance", plan.tolerance + plan.units.ticks)

    def _slide(self, value: int) -> None:
        slide(self._document, Decimal(value) / STEPS, self.slider.gesture)

    def _go_on_until_a_bar_moves(self, action: int) -> None:
        """Starts are whole steps, so a small move of the slider often moves nothing."""
        schedule, direction = self._document.solver.current, _KEY_ACTIONS.get(action)
        if schedule and direction:
            wanted = self.slider.sliderPosition()
            self.slider.setSliderPosition(_first_change(schedule, wanted, direction))

    def _on_changed(self, change: Change) -> None:
        plan = change.after
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(plan.at * STEPS))
        self.deadline_edit.offer_dates(plan.calendar)
        self._show(self.deadline_edit, "deadline", change.is_new_plan)
        self._show(self.tolerance_edit, "tolerance", change.is_new_plan)

    def _show(self, edit: ValueEdit, field: str, force: bool = True) -> None:
        plan = self._document.plan
        value = getattr(plan, field)
        is_blank = value == FIELDS[field].default
        edit.show_value("" if is_blank else fields.to_text(plan, field, value), force)

    def _show_room(self) -> None:
        solver = self._document.solver
        if solver.solving and solver.schedule:
            return  # The last answer stands, so that nothing flickers at each edit.
        schedule = solver.current
        reason = why_slider_is_stuck(schedule) if schedule else ""
        self._enable_slider(bool(schedule and len(schedule.start) and not reason))
        self.slider.setAccessibleDescription(reason)
        self.stuck_label.setText(reason)
        self.stuck_label.setVisible(bool(reason))
        if schedule is None or schedule.optimum is not self._tried:
            self._tried = schedule and schedule.optimum
            self._offer_tolerance(schedule)
            self._explain_deadline(schedule)

    def _offer_tolerance(self, schedule: Schedule | None) -> None:
        self._trial.cancel()
        if not (schedule and len(schedule.times) and schedule.optimum.unique):
            self.allow_button.hide()
            return
        plan = schedule.plan
        words = plan.units.words(plan.tolerance + plan.units.ticks)
        self.allow_button.setText(tr("Allow {words} more", words=words))
        show, items = self.allow_button.setVisible, len(plan.tasks) + len(plan.links)
        self._trial.run(
            partial(more_tolerance_helps, plan), show, lambda _: show(False), items=items
        )

    def _explain_deadline(self, schedule: Schedule | None) -> None:
        """On several clocks the horizon bounds the search for θ, so the field itself says it."""
        hint = tr("A date or a time, or “soonest” for as soon as possible.")
        placeholder = tr("no deadline")
        if schedule and (notice := horizon_notice(schedule)):
            hint = f"{hint}\n{notice}"
            if schedule.timeline.clocks and schedule.optimum.beyond is None:
                horizon = schedule.timeline.instant_position(schedule.optimum.horizon, True)
                day = fields.to_text(schedule.plan, "deadline", day_of(int(horizon), True))
                placeholder = tr("θ sought to {day}", day=day)
        self._deadline_title.setToolTip(plain_tooltip(hint))
        self.deadline_edit.setPlaceholderText(placeholder)

    def _enable_slider(self, enabled: bool) -> None:
        """The bar keeps the focus for it: Qt would pass that on, and keys would edit a deadline."""
        if not enabled and self.window().focusWidget() is self.slider:
            self.setFocus()
        self.slider.setEnabled(enabled)
        if enabled and self.window().focusWidget() is self:
            self.slider.setFocus()


def _first_change(schedule: Schedule, wanted: int, direction: int) -> int:
    """The first slider value from `wanted` on at which the schedule is another, or else the end.

    Starts only grow along the slider, so bisection finds it.
    """
    near, far = wanted, STEPS if direction > 0 else 0
    if _differs(schedule, near):
        return near
    while abs(far - near) > 1:
        middle = (near + far) // 2
        near, far = (near, middle) if _differs(schedule, middle) else (middle, far)
    return far


def _differs(schedule: Schedule, value: int) -> bool:
    moved = schedule.following(replace(schedule.plan, at=Decimal(value) / STEPS))
    return not np.array_equal(moved.start, schedule.start)
