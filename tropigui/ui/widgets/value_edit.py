"""A field for one typed value. A bad entry keeps its text, and the field says what is wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date
from functools import partial

from PySide6.QtCore import QDate, QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QApplication,
    QCalendarWidget,
    QLineEdit,
    QMenu,
    QToolTip,
    QWidget,
    QWidgetAction,
)

from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import edited_date
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.typed_dates import day_near
from tropigui.ui.widgets.calendar_offer import CalendarOffer
from tropigui.ui.widgets.text import as_sentence, menu_text, plain_tooltip


class ValueEdit(QLineEdit):
    """A field for one value. Enter or leaving it calls `commit`, which may raise `PlanError`."""

    accepted = Signal()
    """Enter was pressed, or the field left, and nothing is wrong."""
    abandoned = Signal()
    """Escape restored the value."""
    problem_changed = Signal(str)

    def __init__(self, commit: Callable[[str], None], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setMaxLength(2**20)
        self.problem = ""
        self._commit = commit
        self._value = ""
        self._calendar: Calendar | None = None
        self._picker: QAction | None = None
        self._choices: list[str] = []
        self._takes_several = False
        self.textEdited.connect(lambda: self._set_problem(""))

    def show_value(self, text: str, force: bool = False) -> None:
        """Show the document's value. Unless forced, what is being typed stays while that does."""
        if force or text != self._value:
            self._value = text
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)
            self._set_problem("")

    def offer_dates(self, calendar: Calendar | None) -> None:
        """With a calendar, show a button that opens a date picker."""
        self._calendar = calendar
        self._show_picker(tr("Pick a date") if calendar else "")

    def offer_choices(self, choices: Iterable[str], several: bool = False) -> None:
        """Complete what is typed to one of these, and show a button that lists them.

        With `several`, the text is a list with commas, and each item is completed.
        """
        self._choices, self._takes_several = list(choices), several
        if not self._calendar:
            self._show_picker(tr("Choose from the list") if self._choices else "")

    def submit(self) -> bool:
        """Commit the text if it has changed. Returns whether the field is now in order."""
        if self.isModified():
            self.setModified(False)
            try:
                self._commit(self.text())
            except PlanError as error:
                self.setModified(True)
                self._set_problem(as_sentence(error))
                if offer := CalendarOffer.after(error, self):
                    # A table opens the field anew, as its columns change with the calendar.
                    offer.clicked.connect(partial(finish_typing, self.window()))
                return False
        self.accepted.emit()
        return True

    def event(self, event: QEvent) -> bool:
        """With nothing being typed, Undo and Redo are the plan's."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, history)):
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.submit()
        elif event.key() == Qt.Key.Key_Escape:
            self.show_value(self._value, force=True)
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)
            if event.text() and event.text().isprintable():
                self._complete()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if event.reason() not in passing and not QApplication.activePopupWidget():
            self.submit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.problem:
            with QPainter(self) as painter:
                painter.setPen(QPen(theme.colors().conflict, 2, Qt.PenStyle.DashLine))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def _set_problem(self, problem: str) -> None:
        if problem and self.isVisible():
            QToolTip.showText(self.mapToGlobal(QPoint(0, 8)), plain_tooltip(problem), self)
        if problem != self.problem:
            if not problem:
                QToolTip.hideText()
            self.problem = problem
            self.setToolTip(plain_tooltip(problem))
            self.setAccessibleDescription(problem)
            self.problem_changed.emit(problem)
            self.update()

    def _show_picker(self, title: str) -> None:
        if title and not self._picker:
            self._picker = QAction(self)
            self._picker.triggered.connect(self._pick)
            self.addAction(self._picker, QLineEdit.ActionPosition.TrailingPosition)
        if self._picker:
            theme.set_icon(self._picker, "calendar" if self._calendar else "choose")
            self._picker.setText(title)
            self._picker.setVisible(bool(title))

    def _complete(self) -> None:
        """In place, since a popup would take the arrow keys that leave a cell."""
        text = self.text()
        typed = text.rpartition(",")[2].lstrip() if self._takes_several else text
        matches = (x for x in self._choices if x[: len(typed)].casefold() == typed.casefold())
        rest = min(matches, key=len, default="")[len(typed) :]
        if typed and rest and self.cursorPosition() == len(text):
            self.insert(rest)
            self.setSelection(len(text), len(self.text()))

    def _pick(self) -> None:
        if self._calendar:
            self._pick_date()
            return
        menu = QMenu(self)
        for choice in ("", *self._choices):
            kept = self.text().strip(" ,") if self._takes_several and choice else ""
            text = f"{kept}, {choice}" if kept else choice
            menu.addAction(menu_text(choice) or tr("None"), partial(self._take, text))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _pick_date(self) -> None:
        assert self._calendar
        day = self._calendar.start
        with suppress(PlanError):
            day = day_near(self.text(), day) or day
        menu = QMenu(self)
        picker = QCalendarWidget(menu)
        picker.setSelectedDate(QDate(day.year, day.month, day.day))
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(picker)
        menu.addAction(holder)
        for chosen in (picker.clicked, picker.activated):
            chosen.connect(menu.close)
            chosen.connect(self._take_date)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        picker.setFocus()

    def _take_date(self, day: QDate) -> None:
        self._take(edited_date(date(day.year(), day.month(), day.day())))

    def _take(self, text: str) -> None:
        self.setText(text)
        self.setModified(True)
        self.submit()


def finish_typing(window: QWidget) -> None:
    """Commit the field that is being edited, as leaving it would. The window may be inactive."""
    if isinstance(field := window.focusWidget(), ValueEdit):
        field.submit()
