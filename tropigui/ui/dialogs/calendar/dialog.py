"""The dialog that gives a plan its calendars, changes them or takes them away."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, datetime
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from tropigui.plan.edits.calendar import with_calendar, with_further_calendars
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar, Hours
from tropigui.plan.time.date_text import date_words, edited_date
from tropigui.plan.time.points import LAST_WALL, datetime_of
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar.days_off import Holidays
from tropigui.ui.dialogs.calendar.exceptions import ExceptionsBox
from tropigui.ui.dialogs.calendar.fields import DayEdit, ProblemLabel
from tropigui.ui.dialogs.calendar.holidays import HolidaysBox
from tropigui.ui.dialogs.calendar.listing import CalendarDraft, CalendarList
from tropigui.ui.dialogs.calendar.notation import minutes_of, parse_start, with_nights_joined
from tropigui.ui.dialogs.calendar.week import MatchBox, WeekBox
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.text import PlainLabel

Button = QDialogButtonBox.StandardButton


def _lacking(draft: CalendarDraft, holidays: Holidays) -> dict[date, Hours]:
    """A day that already has an exception keeps it."""
    taken, full_day = draft.exceptions.keys(), max(draft.week, key=minutes_of)
    worked = [day for day in holidays.days_worked - taken if not draft.week[day.weekday()]]
    return dict.fromkeys(holidays.days_off - taken, ()) | dict.fromkeys(worked, full_day)


class CalendarDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Calendar"))
        self._document = document
        stored = document.plan.calendar or Calendar(date.today())
        self._before = calendar = with_nights_joined(stored)
        self.listing = CalendarList(document.plan, stored)
        self._draft = self._own = self.listing.drafts[0]
        """The one in the boxes. Its week is the last one typed that was in order."""
        self._accept_when_found = False
        self.start = DayEdit(tr("Project start"), calendar.start)
        self.start.setToolTip(tr("A day, or a day with a time such as 2026-03-02 06:00"))
        self.start.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 20))
        self.start_problem, self.problem = ProblemLabel(), ProblemLabel()
        self._start_words = PlainLabel(quiet=True)
        self.week_box = WeekBox(calendar.week)
        self.match_box = MatchBox(document.plan.units)
        self.exceptions_box = ExceptionsBox(calendar.exceptions, calendar.start)
        self.holidays_box = HolidaysBox(calendar.start.year, self._finish_year() + 1)
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.remove_button = self.buttons.addButton(
            tr("Remove &Calendar"), QDialogButtonBox.ButtonRole.ResetRole
        )
        self.more_button = self.buttons.addButton(
            tr("&More Calendars"), QDialogButtonBox.ButtonRole.ResetRole
        )
        self._lay_out()
        self._unfold(bool(document.plan.calendars))
        self._connect()
        self.start.setText(edited_date(calendar.stated_start))
        self._follow_week()

    def accept(self) -> None:
        self._accept_when_found = self.holidays_box.busy
        start = self._read_start()
        if self._keep_typed() and start and not self._accept_when_found:
            had_one = self._document.plan.calendar is not None
            name = tr("Change calendar") if had_one else tr("Add calendar")
            self._apply(name, partial(self._edited, start))

    def reject(self) -> None:
        self._accept_when_found = False
        super().reject()

    def _lay_out(self) -> None:
        label = QLabel(tr("Project &start:"))
        label.setBuddy(self.start)
        start, left, right, columns = QHBoxLayout(), QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        start.addWidget(label)
        start.addWidget(self.start)
        start.addWidget(self._start_words, 1)
        left.addLayout(start)
        left.addWidget(self.start_problem)
        left.addWidget(self.week_box, 1)
        right.addWidget(self.exceptions_box, 1)
        right.addWidget(self.holidays_box)
        columns.addWidget(self.listing)
        columns.addLayout(left)
        columns.addLayout(right, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(columns, 1)
        for widget in (self.match_box, self.problem, self.buttons):
            layout.addWidget(widget)
        self.remove_button.setVisible(self._document.plan.calendar is not None)
        self.remove_button.setAutoDefault(False)
        self.more_button.setAutoDefault(False)
        self.more_button.setToolTip(tr("For tasks that work other hours than the rest"))
        self.remove_button.setToolTip(tr("Dates become numbers; the schedule stays the same"))
        letter = self.fontMetrics().horizontalAdvance("0")
        self._start_words.setMinimumWidth(14 * letter)
        self.resize(112 * letter, 34 * self.fontMetrics().height())

    def _connect(self) -> None:
        self.start.textChanged.connect(self._describe_start)
        self.start.editingFinished.connect(self._read_start)
        self.week_box.changed.connect(self._follow_week)
        self.holidays_box.found.connect(self._add_holidays)
        self.remove_button.clicked.connect(self._remove)
        self.listing.wanted.connect(self._switch_to)
        self.listing.copy_button.clicked.connect(self._copy)
        for button in (self.more_button, self.listing.new_button):
            button.clicked.connect(self._add)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def _unfold(self, has_several: bool) -> None:
        self.listing.setVisible(has_several)
        self.holidays_box.to_all.setVisible(has_several)
        self.more_button.setVisible(not has_several)
        if has_several:
            room = self.screen().availableGeometry().width()
            self.resize(min(self.width() + self.listing.maximumWidth(), room), self.height())
            self.remove_button.setText(tr("Remove All &Calendars"))
            self.remove_button.setToolTip(tr("Dates become numbers, on one clock"))

    def _keep_typed(self) -> bool:
        """False if something typed is wrong, which its box then says."""
        week = self.week_box.week()
        if not (self.exceptions_box.finish() and week):
            return False
        self._draft.exceptions = self.exceptions_box.model.exceptions
        return True

    def _switch_to(self, draft: CalendarDraft) -> None:
        if draft is not self._draft and (
            self._draft not in self.listing.drafts or self._keep_typed()
        ):
            self._draft = draft
            self.week_box.set_week(draft.week)
            self.exceptions_box.set_exceptions(draft.exceptions)
        self.listing.mark(self._draft)

    def _add(self) -> None:
        if self._keep_typed():
            if self.listing.isHidden():
                self._unfold(True)
            # As a rule, other hours do not mean other holidays.
            days_off = {day: () for day, hours in self._own.exceptions.items() if not hours}
            self.listing.add(CalendarDraft("", None, self._own.week, days_off), tr("New calendar"))

    def _copy(self) -> None:
        if self._keep_typed():
            name = self._draft.name or tr("Project calendar")
            self.listing.add(self._draft, tr("{name} copy", name=name))

    def _edited(self, start: date, plan: PlanData) -> PlanData:
        dated = with_calendar(plan, self._own.calendar(start))
        plan = self.match_box.applied(dated, is_edited=dated.calendar != plan.calendar)
        others = self.listing.drafts[1:]
        renamed = {draft.was: draft.name for draft in others if draft.was}
        day = start.date() if isinstance(start, datetime) else start
        return with_further_calendars(plan, {x.name: x.calendar(day) for x in others}, renamed)

    def _finish_year(self) -> int:
        schedule, calendar = self._document.solver.schedule, self._before
        finish = schedule.finish.max(initial=0) if schedule else 0
        return datetime_of(min(int(calendar.start_walls(finish)), LAST_WALL)).year

    def _read_start(self) -> date | None:
        try:
            return parse_start(self.start.text(), self._before.start)
        except PlanError as error:
            self.start_problem.say(error)
            return None

    def _describe_start(self, text: str) -> None:
        try:
            start = parse_start(text, self._before.start)
        except PlanError:
            self._start_words.clear()
        else:
            self._start_words.setText(date_words(start))
            self.exceptions_box.near = start
            self.start_problem.say()

    def _follow_week(self) -> None:
        self._draft.week = week = self.week_box.week() or self._draft.week
        if self._draft is self._own:
            self.match_box.offer(week, is_edited=week != self._before.week)

    def _add_holidays(self, holidays: Holidays) -> None:
        self._draft.exceptions = self.exceptions_box.model.exceptions
        to_all = self.holidays_box.to_all.isChecked()
        added: dict[date, Hours] = {}
        for draft in self.listing.drafts if to_all else self.listing.selected() or [self._draft]:
            added |= (new := _lacking(draft, holidays))
            draft.exceptions = {**draft.exceptions, **new}
            if draft is self._draft:
                self.exceptions_box.add(new)
        worked = [day for day, hours in added.items() if hours]
        outcome = tr("Days off added: {count}.", count=len(added) - len(worked))
        if worked:
            outcome += " " + tr("Weekend days worked in exchange: {count}.", count=len(worked))
        if not holidays.days_off:
            outcome = tr("No public holidays are known for those years.")
        self.holidays_box.outcome.setText(outcome)
        if self._accept_when_found:
            self.accept()

    def _remove(self) -> None:
        self._apply(tr("Remove calendar"), lambda plan: with_calendar(plan, None))

    def _apply(self, name: str, edit: Callable[[PlanData], PlanData]) -> None:
        try:
            self._document.edit(name, edit(self._document.plan))
        except PlanError as error:
            self.problem.say(error)
        else:
            super().accept()
