"""The slider over the optimal schedules, under a title that says why it is stuck if it is."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSlider,
    QStyle,
    QStyleOptionSlider,
    QVBoxLayout,
    QWidget,
)

from tropigui.analysis.trade_off import more_tolerance_helps
from tropigui.schedule.explain.summary import why_slider_is_stuck
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_setting, slide
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.text import ShortLabel, plain_tooltip

STEPS = 1000
_LEAST_KEY_STEP = 10
_PAGE_STEP = 100
_LEAST_GROOVE = 50
_KEY_ACTIONS = {
    QSlider.SliderAction.SliderSingleStepAdd.value: 1,
    QSlider.SliderAction.SliderSingleStepSub.value: -1,
    QSlider.SliderAction.SliderPageStepAdd.value: 1,
    QSlider.SliderAction.SliderPageStepSub.value: -1,
}


class _Slider(QSlider):
    """Knows which of its moves belong together: a click and its drag, or a key that is held."""

    gesture: object = None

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


class SliderBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setObjectName("scheduleSlider")
        self.slider.setMaximum(STEPS)
        self.slider.setSingleStep(_LEAST_KEY_STEP)
        self.slider.setPageStep(_PAGE_STEP)
        self.slider.setAccessibleName(tr("Schedule, from earliest to latest"))
        self.title = ShortLabel(kind=theme.Type.CAPTION)
        self._titles = ("", "")
        """The long one, and the one for a narrow window."""
        self.allow_button = button("", self._allow_more, "link")
        self._ends = ShortLabel(tr("Earliest"), ink="quiet"), ShortLabel(tr("Latest"), ink="quiet")
        self._trial = Worker(self)
        self._tried: object = None
        """The optimum for which `allow_button` was last considered."""
        self._lay_out()
        self.slider.actionTriggered.connect(self._go_on_until_a_bar_moves)
        self.slider.valueChanged.connect(self._slide)
        document.changed.connect(self._show_position)
        document.solved.connect(self._show_room)
        self._show_position()
        self._show_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for end in self._ends:
            end.setVisible(self.width() > 3 * self._ends[0].sizeHint().width() + _LEAST_GROOVE)
        self._show_title()

    def _lay_out(self) -> None:
        head, row, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.allow_button.setFont(self.title.font())
        self.allow_button.setFixedHeight(self.title.sizeHint().height() + 2)
        self.title.setFixedHeight(self.allow_button.maximumHeight())
        head.addWidget(self.title, 1)
        head.addWidget(self.allow_button)
        self.allow_button.hide()
        row.setSpacing(theme.GAP)
        for widget in (self._ends[0], self.slider, self._ends[1]):
            row.addWidget(widget, widget is self.slider)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(head)
        layout.addLayout(row)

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

    def _show_position(self) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self._document.plan.at * STEPS))

    def _show_room(self) -> None:
        solver = self._document.solver
        if solver.solving and solver.schedule:
            return  # The last answer stands, so that nothing flickers at each edit.
        schedule = solver.current
        reason = why_slider_is_stuck(schedule) if schedule else ""
        self._enable_slider(bool(schedule and len(schedule.plan.tasks) and not reason))
        self.slider.setAccessibleDescription(reason)
        self.setToolTip(plain_tooltip(reason or tr("Every position is one of the best schedules.")))
        self._titles = _titles(schedule if reason else None)
        self._show_title()
        if schedule is None or schedule.optimum is not self._tried:
            self._tried = schedule and schedule.optimum
            self._offer_tolerance(schedule)

    def _show_title(self) -> None:
        offer = 0 if self.allow_button.isHidden() else self.allow_button.sizeHint().width()
        measure, room = self.title.fontMetrics().horizontalAdvance, self.width() - offer - theme.GAP
        fitting = (title for title in self._titles if measure(title) <= room)
        self.title.say(next(fitting, "" if offer else self._titles[-1]), "quiet")

    def _offer_tolerance(self, schedule: Schedule | None) -> None:
        self._trial.cancel()
        if not (schedule and len(schedule.times) and schedule.optimum.unique):
            self._show_offer(False)
            return
        plan, show = schedule.plan, self._show_offer
        offer = tr("Accept a wider spread") if has_spread(plan) else tr("Accept a later finish")
        self.allow_button.setText(offer)
        length = plan.units.words(plan.tolerance + plan.units.ticks)
        self.allow_button.setToolTip(tr("Take in schedules up to {length} worse", length=length))
        items = len(plan.tasks) + len(plan.links)
        self._trial.run(
            partial(more_tolerance_helps, plan), show, lambda _: show(False), items=items
        )

    def _show_offer(self, shown: bool) -> None:
        self.allow_button.setVisible(shown)
        self._show_title()

    def _enable_slider(self, enabled: bool) -> None:
        """The bar keeps the focus for it: Qt would pass that on, and keys would edit a deadline."""
        if not enabled and self.window().focusWidget() is self.slider:
            self.setFocus()
        self.slider.setEnabled(enabled)
        if enabled and self.window().focusWidget() is self:
            self.slider.setFocus()


def _titles(stuck: Schedule | None) -> tuple[str, str]:
    if stuck is None:
        return tr("Choose among the best schedules"), tr("Choose a schedule")
    if not stuck.optimum.unique:
        return tr("The held bars fix every task"), tr("All bars are held")
    if stuck.optimum.horizon is not None or stuck.optimum.deadline_blocks:
        return tr("A later deadline gives room to slide"), tr("No room to slide")
    return tr("Only one schedule is best"), tr("No room to slide")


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
