"""The dialog that shows how a table is understood, and lets the user correct that."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListView,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.tables.columns.roles.casting import LISTS, SURE
from tropigui.formats.tables.reading import Reading, choices_of, examine
from tropigui.formats.tables.sheets import HEAD_ROWS, OWN, Choices
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs.table_import.bars import BarsView
from tropigui.ui.dialogs.table_import.messages import MessageModel, Question
from tropigui.ui.dialogs.table_import.preview import PreviewModel, PreviewView
from tropigui.ui.dialogs.table_import.settings import TableSettings
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_MOST_WRAPPED = 200
"""Wrapping measures every message, so a longer list shows each on one line."""


def _examine(data: bytes, choices: Choices, progress: Progress) -> tuple[Reading, Result | None]:
    reading = examine(data, choices, stretch(progress, 0, 0.9))
    with suppress(PlanError):  # The window says what is wrong with the schedule, once it is open.
        if reading.plan is not None:
            return reading, allowing_late(solve(reading.plan, stretch(progress, 0.9, 1)))
    return reading, None


class TableImportDialog(QDialog):
    """The preview of a table's import. Once it is accepted, `imported` holds the plan."""

    def __init__(self, parent: QWidget, data: bytes, options: ReadOptions) -> None:
        super().__init__(parent)
        self.imported: Imported | None = None
        self._work = partial(_examine, data)
        self._choices = choices_of(options)
        self.worker = Worker(self)
        self._preview_model, self._message_model = PreviewModel(self), MessageModel(self)
        self.setWindowTitle(tr("Import a Table"))
        self.resize(1040, 700)
        self._create_widgets()
        self._lay_out()
        self._connect()
        self._is_first_reading = True
        self._read(self._choices)

    def accept(self) -> None:
        if self.imported:
            super().accept()

    def done(self, result: int) -> None:
        self.worker.cancel()
        if result != QDialog.DialogCode.Accepted:
            self.imported = None
        super().done(result)

    def _create_widgets(self) -> None:
        self.date_question = Question({tr("&Day first"): True, tr("&Month first"): False})
        self.mark_question = Question({tr("Decimal &comma"): ",", tr("Decimal &point"): "."})
        self.count_question = Question(
            {tr("Count e&very row"): True, tr("Count only &tasks"): False}
        )
        self.plan_question = Question({tr("Take it &as it is"): True})
        self.guide = PlainLabel(wrap=True)
        self.settings, self.bars = TableSettings(), BarsView()
        self.preview = PreviewView(self._preview_model)
        self.messages = QListView(resizeMode=QListView.ResizeMode.Adjust, spacing=2)
        self.messages.setAccessibleName(tr("Errors and notes"))
        self.messages.setModel(self._message_model)
        self.messages.setLayoutMode(QListView.LayoutMode.Batched)
        self.messages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.status = PlainLabel()
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.addButton(
            tr("&Import"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.import_button.setDefault(True)

    def _lay_out(self) -> None:
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.preview)
        splitter.addWidget(self.bars)
        splitter.addWidget(self.messages)
        splitter.setSizes([320, 170, 100])
        progress = JobProgress(self.worker)
        progress.cancel_button.hide()  # The dialog's own Cancel stops the reading.
        bottom = QHBoxLayout()
        bottom.addWidget(self.status, 1)
        bottom.addWidget(progress)
        bottom.addWidget(self._buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.date_question)
        layout.addWidget(self.mark_question)
        layout.addWidget(self.count_question)
        layout.addWidget(self.plan_question)
        layout.addWidget(self.settings)
        layout.addWidget(self.guide)
        layout.addWidget(splitter, 1)
        layout.addLayout(bottom)

    def _connect(self) -> None:
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.date_question.answered.connect(self._choose_date_order)
        self.mark_question.answered.connect(self._choose_decimal_mark)
        self.count_question.answered.connect(self._choose_counting)
        self.plan_question.answered.connect(self._confirm)
        self._preview_model.rows_chosen.connect(self._choose_rows)
        self.settings.chosen.connect(self._choose)
        self._preview_model.field_chosen.connect(self._choose_field)
        self.messages.selectionModel().currentChanged.connect(self._go_to_problem)

    def _choose_date_order(self, day_first: bool) -> None:
        self._read(replace(self._choices, day_first=day_first))

    def _choose_decimal_mark(self, mark: str) -> None:
        self._read(replace(self._choices, decimal_mark=mark))

    def _choose_counting(self, counts_gaps: bool) -> None:
        self._choose("counts_gaps", counts_gaps)

    def _confirm(self, is_confirmed: bool) -> None:
        self._choose("is_confirmed", is_confirmed)

    def _choose_rows(self, kinds: dict[int, str]) -> None:
        self._choose("rows", {**self._choices.rows, **kinds})

    def _choose(self, name: str, value: Any) -> None:
        """What was said of one sheet's rows and columns does not hold for another's."""
        choices = self._choices
        if name == "sheet":
            choices = replace(choices, columns={}, rows={}, header_row=None)
        self._read(replace(choices, **{name: value}))

    def _choose_field(self, column: int, field: str) -> None:
        """Unless it is a list, a field has one column, so the one that had it is now left out."""
        taken = "" if field in (*LISTS, OWN) else field
        others = {k: "" if own == taken else own for k, own in self._choices.columns.items()}
        self._read(replace(self._choices, columns=others | {column: field}))

    def _go_to_problem(self, index: QModelIndex) -> None:
        problem = self._message_model.problem_at(index.row())
        if problem and (cell := self._preview_model.index_of(problem)).isValid():
            self.preview.setCurrentIndex(cell)

    def _read(self, choices: Choices) -> None:
        self._choices, self.imported = choices, None
        self.import_button.setEnabled(False)
        self.status.setText(tr("Reading…"))
        self.worker.start(partial(self._work, choices), self._show, self._fail)

    def _fail(self, error: PlanError) -> None:
        self.status.setText(as_sentence(error))

    def _show(self, outcome: tuple[Reading, Result | None]) -> None:
        reading, result = outcome
        self.bars.show_result(result)
        report, self.imported = reading.report, reading.imported
        self._preview_model.show_reading(reading, self._choices.columns)
        is_long = len(report.problems) > _MOST_WRAPPED
        self.messages.setWordWrap(not is_long)
        self.messages.setUniformItemSizes(is_long)
        self._message_model.show_report(report)
        self.messages.setVisible(self._message_model.rowCount() > 0)
        self.date_question.ask(report.open_date)
        self.mark_question.ask(report.open_number)
        self.count_question.ask(report.open_count)
        self.plan_question.ask(report.open_plan)
        self.plan_question.setVisible(bool(report.open_plan))
        self.settings.show_reading(reading, self._choices)
        self.guide.setText(self._guidance(reading))
        self.status.setText(self._outcome(reading))
        self.import_button.setEnabled(self.imported is not None)
        if self._is_first_reading and self.imported:
            self.import_button.setFocus()  # Enter then imports, and no stray key changes a choice.
        self._is_first_reading = False

    def _guidance(self, reading: Reading) -> str:
        if not reading.head:
            return ""
        if not reading.layout.is_usable:
            return tr(
                "Which column holds the tasks? Choose the header row, or say above each column"
                " what it holds."
            )
        if reading.report.way_out:
            return tr(
                "How long do the tasks take? Choose the field above each of the columns named"
                " below, or choose Leave out. If they hold bars, choose Chart above the first."
            )
        parts = [
            tr(
                "Check how each column is read. Click a row's number to make it a task or a"
                " phase, or to leave it out."
            )
        ]
        if any(confidence < SURE for confidence in reading.layout.roles.confidence.values()):
            parts.append(tr("Those with a tinted title were read by their contents."))
        if len(reading.head) == HEAD_ROWS:
            parts.append(
                tr("The first {head_rows} rows are shown; all are read.", head_rows=HEAD_ROWS)
            )
        return " ".join(parts)

    def _outcome(self, reading: Reading) -> str:
        number = self.locale().toString
        if reading.imported:
            plan = reading.imported.plan
            tasks, links = number(len(plan.tasks)), number(len(plan.links))
            return tr("Tasks: {tasks}. Links: {links}.", tasks=tasks, links=links)
        if reading.report.problems:
            return tr("Errors: {number}.", number=number(len(reading.report.problems)))
        return tr("Answer the question above to import.")
