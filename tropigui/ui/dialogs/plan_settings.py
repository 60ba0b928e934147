"""The plan's name and units. They change how times read, never what they are."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from tropigui.analysis.unit_change import UnitChange, in_other_units
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.units import UNITS, Units
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar.fields import ProblemLabel
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import PlainLabel

Button = QDialogButtonBox.StandardButton

_LEAST = 0.01
_SOLVES, _DEARER_ON_CLOCKS = 2, 10


class PlanSettingsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Plan Settings"))
        self._document, self._before = document, document.plan.units
        self.name = QLineEdit(maxLength=2**20, text=document.plan.name)
        self.unit = QComboBox()
        self.unit.addItems([tr("Minutes"), tr("Hours"), tr("Days"), tr("Weeks")])
        self.unit.setCurrentIndex(UNITS.index(self._before.unit))
        self.hours_per_day = QLineEdit(self._number_text(self._before.hours_per_day))
        self.days_per_week = QLineEdit(self._number_text(self._before.days_per_week))
        self.example, self.problem = PlainLabel(quiet=True, wrap=True), ProblemLabel()
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.worker = document.waiting.tied(Worker(self))
        self._lay_out()
        self._show_example()
        self.unit.currentIndexChanged.connect(self._show_example)
        self.hours_per_day.textChanged.connect(self._show_example)
        self.days_per_week.textChanged.connect(self._show_example)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        try:
            units = self._units()
        except PlanError as error:
            self.problem.say(error)
            return
        plan = self._document.plan
        work = partial(in_other_units, replace(plan, name=self.name.text()), units)
        items = 0 if units == plan.units else _SOLVES * (len(plan.tasks) + len(plan.links))
        items *= _DEARER_ON_CLOCKS if plan.has_several_clocks else 1
        self.worker.run(work, partial(self._apply, plan), self.problem.say, items=items)

    def reject(self) -> None:
        self.worker.cancel()
        super().reject()

    def _apply(self, before: PlanData, change: UnitChange) -> None:
        self._document.edit_from(before, tr("Change plan settings"), change.plan)
        if change.held:
            text = tr("Bars held to keep their dates: {held}. Release All Bars frees them.")
            self._document.noticed.emit(text.format(held=change.held))
        super().accept()

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.addRow(tr("&Name:"), self.name)
        form.addRow(tr("&Unit:"), self.unit)
        form.addRow(tr("&Hours per day:"), self.hours_per_day)
        form.addRow(tr("&Days per week:"), self.days_per_week)
        for widget in (self.example, self.problem, JobProgress(self.worker), self.buttons):
            form.addRow(widget)
        self.name.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 36))

    def _units(self) -> Units:
        return Units(
            UNITS[self.unit.currentIndex()],
            self._number(self.hours_per_day, tr("hours per day"), 24),
            self._number(self.days_per_week, tr("days per week"), 7),
        )

    def _number_text(self, number: float) -> str:
        return repr(number).removesuffix(".0").replace(".", self.locale().decimalPoint())

    def _number(self, field: QLineEdit, name: str, most: int) -> float:
        try:
            number = float(
                field.text().replace(self.locale().decimalPoint(), ".").replace(",", ".")
            )
            if _LEAST <= number <= most:
                return number
        except ValueError:
            pass
        problem = tr("{name}: {text} is not a number from {number_text} to {most}")
        raise PlanError(
            problem.format(
                name=name,
                text=quoted(field.text()),
                number_text=self._number_text(_LEAST),
                most=most,
            )
        )

    def _show_example(self) -> None:
        try:
            units = self._units()
        except PlanError:
            return
        text = tr(
            "Times stay what they are, and only read differently: {length} reads as {other_length}."
        )
        length = self._before.ticks
        self.example.setText(
            tr("A number typed without a unit counts in this unit.")
            if units.words(length) == self._before.words(length)
            else text.format(length=self._before.words(length), other_length=units.words(length))
        )
        self.problem.say()
