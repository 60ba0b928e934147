"""The two figures of the strip that the user sets: the goal and the deadline."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QFontMetrics, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QStyle, QStyleOptionComboBox

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.timeline import point_words
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_deadline, set_objective
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.value_edit import ValueEdit

_ARROW, _PICKER = 22, 30


class GoalBox(QComboBox):
    """As wide as the chosen goal, and not as the longest."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("objectiveBox")
        self.setAccessibleName(tr("Goal"))
        self.setToolTip(tr("What makes one schedule better than another"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        theme.set_look(self, "figure")
        for name, objective in OBJECTIVES.items():
            self.addItem(objective.wording().title, name)
        self.activated.connect(lambda: set_objective(document, self.currentData()))

    def sizeHint(self) -> QSize:
        return self._size_for(self.currentText())

    def minimumSizeHint(self) -> QSize:
        return self._size_for(self._brief())

    @property
    def text_width(self) -> int:
        return self.width() - _ARROW

    def shown_text(self) -> str:
        """The goal's name, or a briefer one in a full strip."""
        fits = self.fontMetrics().horizontalAdvance(self.currentText()) <= self.text_width
        return self.currentText() if fits else self._brief()

    def _brief(self) -> str:
        is_long = self.currentData() == "finish-then-spread"
        return tr("Soonest, together") if is_long else self.currentText()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 2 * _ARROW)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel that strays from the chart must not change every date."""
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        option, room = QStyleOptionComboBox(), self.text_width
        self.initStyleOption(option)
        elide = self.fontMetrics().elidedText
        option.currentText = elide(self.shown_text(), Qt.TextElideMode.ElideRight, room)
        with QPainter(self) as painter:
            self.style().drawComplexControl(
                QStyle.ComplexControl.CC_ComboBox, option, painter, self
            )
            self.style().drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)

    def _size_for(self, text: str) -> QSize:
        metrics = QFontMetrics(theme.font(theme.Type.TITLE))
        return QSize(metrics.horizontalAdvance(text) + _ARROW + theme.TIGHT, metrics.height())


class DeadlineEdit(ValueEdit):
    def __init__(self, document: Document) -> None:
        super().__init__(partial(set_deadline, document))
        self.setObjectName("deadlineEdit")
        self.setAccessibleName(tr("Deadline"))
        self.setPlaceholderText(tr("none"))
        theme.set_look(self, "figure")
        self._wording, self._is_dated = "", False
        self.accepted.connect(lambda: self.follow(document.plan, force=True))

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The first click selects the whole deadline, so that typing replaces it."""
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.selectAll)

    def follow(self, plan: PlanData, force: bool) -> None:
        if plan.deadline in (ABSENT, SOONEST):
            self._wording = fields.to_text(plan, "deadline", plan.deadline)
        else:
            self._wording = point_words(plan, plan.deadline, finish=True)
        self._is_dated = plan.calendar is not None
        self.offer_dates(plan.calendar)
        self.show_value(self._wording, force)

    def sizeHint(self) -> QSize:
        return self._size_for(self._wording or "0" * (11 if self._is_dated else 7))

    def minimumSizeHint(self) -> QSize:
        return self._size_for(self._wording or "0" * 6)

    def _size_for(self, text: str) -> QSize:
        metrics = QFontMetrics(theme.font(theme.Type.TITLE))
        picker = _PICKER if self._is_dated else 0
        return QSize(metrics.horizontalAdvance(text) + picker + theme.TIGHT, metrics.height())
