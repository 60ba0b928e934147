"""The weekly hours, and the offer to make a plan's days and weeks as long as the calendar's."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QGroupBox,
    QLineEdit,
    QRadioButton,
    QVBoxLayout,
)

from tropigui.plan.edits.calendar import with_units
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import STANDARD_HOURS, WHOLE_DAY, Hours
from tropigui.plan.time.date_text import weekday_names
from tropigui.plan.time.units import Units, local_decimal
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar import notation
from tropigui.ui.dialogs.calendar.fields import ProblemLabel
from tropigui.ui.dialogs.calendar.notation import minutes_of, parse_shifts, shifts_text
from tropigui.ui.widgets.text import PlainLabel


def _week_of(shifts: Hours, days: int) -> list[Hours]:
    return [shifts] * days + [()] * (7 - days)


class WeekBox(QGroupBox):
    changed = Signal()
    """The week is another one, and nothing is wrong with it."""

    def __init__(self, week: Sequence[Hours]) -> None:
        super().__init__()
        self.setTitle(tr("Working week"))
        self.presets = QComboBox(placeholderText=tr("Custom"))
        self.presets.setAccessibleName(tr("Usual weeks"))
        self.days = [QLineEdit(placeholderText=notation.day_off()) for _ in week]
        self.problem = ProblemLabel()
        self._totals = [PlainLabel(quiet=True) for _ in week]
        self._presets = self._usual_weeks()
        self.presets.addItems(list(self._presets))
        self._lay_out()
        self.set_week(week)
        self.presets.currentTextChanged.connect(self._take_preset)
        for day in self.days:
            day.textChanged.connect(self._review)
            day.editingFinished.connect(self._complain)

    def set_week(self, week: Sequence[Hours]) -> None:
        self._show(week)
        self._review()

    def shifts(self) -> list[Hours]:
        week = []
        for name, day in zip(weekday_names(), self.days, strict=True):
            with at_place(name):
                week.append(parse_shifts(day.text()))
        return week

    def week(self) -> tuple[Hours, ...] | None:
        """Return the week as typed, or None if something is wrong, which the box then says."""
        try:
            return notation.checked_week(self.shifts())
        except PlanError as error:
            self.problem.say(error)
            return None

    def _usual_weeks(self) -> dict[str, list[Hours]]:
        return {
            tr("Office: Mon to Fri, 8 to 17 with lunch"): _week_of(STANDARD_HOURS, 5),
            tr("Nine to five: Mon to Fri"): _week_of(((9 * 60, 17 * 60),), 5),
            tr("Sun to Thu, 8 to 17 with lunch"): [
                *_week_of(STANDARD_HOURS, 4)[:6],
                STANDARD_HOURS,
            ],
            tr("Six days: Mon to Sat"): _week_of(STANDARD_HOURS, 6),
            tr("Every day, 8 to 17 with lunch"): _week_of(STANDARD_HOURS, 7),
            tr("Night shift: Mon to Fri, 22 to 6"): _week_of(((22 * 60, 30 * 60),), 5),
            tr("Round the clock"): _week_of(((0, WHOLE_DAY),), 7),
        }

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setVerticalSpacing(4)
        grid.addWidget(self.presets, 0, 0, 1, 3)
        for k, name in enumerate(weekday_names()):
            self.days[k].setAccessibleName(tr("Working hours on {name}", name=name))
            self.days[k].setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 23))
            for column, widget in enumerate((PlainLabel(name), self.days[k], self._totals[k])):
                grid.addWidget(widget, k + 1, column)
        hint = PlainLabel(tr("Type a night shift as 22:00-06:00."), quiet=True)
        grid.addWidget(hint, 8, 0, 1, 3)
        grid.addWidget(self.problem, 9, 0, 1, 3)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("00.0 h"))
        grid.setRowStretch(10, 1)

    def _show(self, week: Sequence[Hours]) -> None:
        for day, shifts in zip(self.days, week, strict=True):
            day.blockSignals(True)
            day.setText(shifts_text(shifts))
            day.blockSignals(False)

    def _take_preset(self, name: str) -> None:
        if name:
            self._show(self._presets[name])
            self._review()

    def _complain(self) -> None:
        self.week()

    def _review(self) -> None:
        """Half-typed hours are no cause for complaint, so this only ever takes one back."""
        with suppress(PlanError):
            week = self.shifts()
            for total, shifts in zip(self._totals, week, strict=True):
                hours = tr("{number} h", number=local_decimal(minutes_of(shifts) / 60, 2))
                total.setText(hours if shifts else "")
            usual = list(self._presets.values())
            self.presets.blockSignals(True)
            self.presets.setCurrentIndex(usual.index(week) if week in usual else -1)
            self.presets.blockSignals(False)
            notation.checked_week(week)
            self.problem.say()
            self.changed.emit()


class MatchBox(QGroupBox):
    """The offer to match the plan's day and week to a calendar that disagrees with them."""

    def __init__(self, units: Units) -> None:
        super().__init__()
        self.setTitle(tr("Length of a day"))
        self.keep_days, self.keep_hours, self.leave = QRadioButton(), QRadioButton(), QRadioButton()
        self._units = self._matching = units
        self._chosen = False
        self._explanation = PlainLabel(wrap=True)
        layout = QVBoxLayout(self)
        layout.setSpacing(2)
        layout.addWidget(self._explanation)
        for button in (self.keep_days, self.keep_hours, self.leave):
            layout.addWidget(button)
            button.clicked.connect(self._note_choice)

    def offer(self, week: Sequence[Hours], is_edited: bool) -> None:
        """Show the offer, and tick it if the week was just edited."""
        worked, old = [minutes_of(shifts) for shifts in week if shifts], self._units
        new = replace(old, hours_per_day=sum(worked) / len(worked) / 60, days_per_week=len(worked))
        differs = any(new.ticks_per(unit) != old.ticks_per(unit) for unit in ("day", "week"))
        self._matching = new if differs else old
        self.setHidden(not differs)
        self._describe(old, new)
        if not self._chosen:
            matched = self.keep_days if old.unit in ("day", "week") else self.keep_hours
            (matched if is_edited else self.leave).setChecked(True)

    def applied(self, plan: PlanData, is_edited: bool) -> PlanData:
        if self.leave.isChecked():
            return plan
        if is_edited and self.keep_hours.isChecked():  # A new calendar has no dates yet to keep.
            return replace(plan, units=self._matching)
        return with_units(plan, self._matching, self.keep_days.isChecked())

    def _note_choice(self) -> None:
        self._chosen = True

    def _describe(self, old: Units, new: Units) -> None:
        numbers = (old.hours_per_day, old.days_per_week, new.hours_per_day, new.days_per_week)
        old_hours, old_days, hours, days = map(local_decimal, numbers)
        text = tr(
            "The plan counts 1d as {old_hours} h and 1w as {old_days}d, but this week has {days}d"
            " of {hours} h."
        )
        self._explanation.setText(
            text.format(old_hours=old_hours, old_days=old_days, days=days, hours=hours)
        )
        text = tr("Match it; lengths keep their &days (1d stays 1d, and is {hours} h)")
        self.keep_days.setText(text.format(hours=hours))
        text = tr(
            "Match it; lengths keep their ho&urs (1d stays {old_hours} h, and reads {ratio}d)"
        )
        ratio = local_decimal(old.hours_per_day / new.hours_per_day)
        self.keep_hours.setText(text.format(old_hours=old_hours, ratio=ratio))
        self.leave.setText(tr("&Leave the plan's days and weeks as they are"))
