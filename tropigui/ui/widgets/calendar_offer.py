"""The button that gives a plan a calendar, beside a field in which a date was refused."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from tropigui.plan.edits.calendar import with_calendar
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import date_words
from tropigui.support.errors import NeedsCalendar, PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.text import as_sentence


class CalendarOffer(QPushButton):
    """It floats over the window until the field is typed in again, or goes."""

    def __init__(self, field: QLineEdit, document: Document, typed: date) -> None:
        window = field.window()
        super().__init__(window)
        self._field, self._document = field, document
        self._start = min(date.today(), date(typed.year, typed.month, typed.day))
        self.setObjectName("calendarOffer")
        self.setText(tr("&Give the plan a calendar from {day}", day=date_words(self._start)))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The field keeps its text and its cursor.
        theme.set_look(self, "primary")
        self.adjustSize()
        corner = field.mapTo(window, QPoint(0, -self.height() - theme.TIGHT))
        self.move(max(min(corner.x(), window.width() - self.width()), 0), max(corner.y(), 0))
        field.textChanged.connect(self.withdraw)
        field.installEventFilter(self)
        self.clicked.connect(self._give_calendar)
        self.show()

    @classmethod
    def after(cls, error: PlanError, field: QLineEdit) -> CalendarOffer | None:
        """Make the offer, if the lack of a calendar is what caused this error."""
        cause = error if isinstance(error, NeedsCalendar) else error.__context__
        if not isinstance(cause, NeedsCalendar) or not (document := _document_of(field)):
            return None
        for earlier in field.window().findChildren(cls):
            earlier.withdraw()
        return cls(field, document, cause.when)

    def withdraw(self) -> None:
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide:
            self.withdraw()
        return False

    def _give_calendar(self) -> None:
        self._field.setFocus()
        self.withdraw()
        try:
            dated = with_calendar(self._document.plan, Calendar(self._start))
            self._document.edit(tr("Set calendar"), dated)
        except PlanError as error:
            self._document.noticed.emit(as_sentence(error))


def _document_of(widget: QWidget | None) -> Document | None:
    while widget and not isinstance(getattr(widget, "document", None), Document):
        widget = widget.parentWidget()
    return getattr(widget, "document", None)
