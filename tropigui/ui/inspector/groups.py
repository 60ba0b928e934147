"""How closely together the selected tasks could start, and the plan's sync groups."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex, QSignalBlocker
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from tropigui.analysis.group_spread import least_spread
from tropigui.analysis.matrices.entries import unit_phrase
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_setting, start_together
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.group_details import GroupDetails
from tropigui.ui.inspector.group_model import NAME, GroupModel
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.progress import JobProgress
from tropigui.ui.widgets.text import Callout, Paragraph

_ROWS_SHOWN = 6


def _spreads_alone(schedule: Schedule, rows: Ints, progress: Progress) -> dict[str, str]:
    """The least spread of starts, in words, and that of the plan's objective if it has another."""
    plan = schedule.plan
    names = dict.fromkeys(("start-spread", plan.objective))
    names.pop("finish", None)
    return {name: plan.units.words(least_spread(schedule, rows, name, progress)) for name in names}


class GroupsPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._spreads = DerivedResult[dict[str, str]](self)
        self._spreads.changed.connect(self._say_closeness)
        self._group: str | None = None
        """The group whose tasks are the selection."""
        self.groups = GroupModel(self)
        self.closeness, self.note = Callout(), Paragraph(quiet=True)
        self.together_button = QPushButton(tr("Start together"))
        theme.set_icon(self.together_button, "together")
        self.table = self._make_table()
        self.each_box = QCheckBox(tr("Make every group as tight as it can be"))
        self.go_on_button = QPushButton(tr("Tighten the other groups"))
        self.details = GroupDetails(document)
        self._lay_out()

        self.together_button.clicked.connect(self._start_together)
        self.each_box.clicked.connect(self._choose_tightness)
        self.go_on_button.clicked.connect(document.solver.tighten)
        self.table.selectionModel().selectionChanged.connect(self._select_group)
        self.table.activated.connect(self._begin_renaming)
        document.solved.connect(self._refresh)
        document.selection_changed.connect(self._follow_selection)

    def copy_cells(self) -> bool:
        return False

    def paste_cells(self) -> bool:
        return False

    def clear_cells(self) -> bool:
        """Delete, on a group, removes the group and not its tasks."""
        if self._group is None:
            return False
        self.details.dissolve()
        return True

    def fill_down(self) -> bool:
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._follow_selection()

    def hideEvent(self, event: QHideEvent) -> None:
        self.groups.pause()

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setTabKeyNavigation(False)
        table.setAccessibleName(tr("Sync groups"))
        table.setModel(self.groups)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = table.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0000.00"))
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        return table

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        # Room for the longer sentences, so that picking a group does not move the table.
        self.closeness.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 14)
        layout.addWidget(self.closeness)
        layout.addWidget(self.together_button)
        layout.addSpacing(8)
        layout.addWidget(Paragraph(tr("Sync groups"), bold=True))
        layout.addWidget(self.note)
        for widget in (self.each_box, self.go_on_button, self.table):
            layout.addWidget(widget)
        layout.addWidget(JobProgress(self.groups.worker))
        layout.addWidget(self.details, 1)
        layout.addStretch()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        solver, names = self._document.solver, self.groups.names
        schedule = solver.feasible
        self.groups.follow(self._document.plan, schedule)
        self._show_controls()
        self.note.say(self._note())
        if self.groups.names is not names:
            self._mark_group()
        self.details.follow()
        self._measure_selection()

    def _show_controls(self) -> None:
        plan, solver, count = self._document.plan, self._document.solver, len(self.groups.names)
        for widget in (self.table, self.details):
            widget.setVisible(count > 0)
        rows = min(count, _ROWS_SHOWN) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(rows + self.table.horizontalHeader().sizeHint().height() + 4)
        self.each_box.setVisible(count > 1 and not OBJECTIVES[plan.objective].from_origin)
        self.each_box.setChecked(plan.tighten == "each")
        self.go_on_button.setVisible(solver.untightened and not solver.tightener.busy)

    def _follow_selection(self) -> None:
        if self.isVisible():
            self._refresh()
            self._mark_group()

    def _note(self) -> str:
        plan = self._document.plan
        objective = OBJECTIVES[plan.objective]
        if not self.groups.names:
            return tr(
                "None yet, so θ measures all tasks. If only some belong together, select them and"
                " press “Start together”: θ then measures each group, and other tasks are free."
            )
        if objective.from_origin:
            phrase = tr("“{goal}” ignores groups; these are spreads of starts. {unit}:")
        elif plan.tighten == "each" or len(self.groups.names) == 1:
            phrase = tr("Spreads for “{goal}”. {unit}:")
        else:
            phrase = tr("Only the worst group is made tight for “{goal}”. {unit}:")
        return phrase.format(goal=objective.wording().title, unit=unit_phrase(plan.units))

    def _measure_selection(self) -> None:
        selection, solver = self._document.selection, self._document.solver
        schedule, several = solver.current, len(selection.tasks) > 1
        self.together_button.setEnabled(several and self._group is None)
        if several and schedule:
            work = partial(_spreads_alone, schedule, selection.task_rows(schedule.plan))
            self._spreads.request((schedule.optimum, selection), work)
            return
        self._spreads.forget()
        if not several:
            text = tr("Select two or more tasks to see how closely together they could start.")
            self.closeness.say(text)
        elif not solver.solving:
            self.closeness.say(tr("Spreads are unknown until a schedule fits the plan."))

    def _say_closeness(self) -> None:
        count, spreads = len(self._document.selection.tasks), self._spreads.value or {}
        phrases = {
            "start-spread": tr(
                "These {count} tasks alone could start within {value} of each other."
            ),
            "finish-spread": tr("They could finish within {value} of each other."),
            "makespan": tr("Their work could fit into {value}."),
        }
        self.closeness.say(
            " ".join(phrases[k].format(value=v, count=count) for k, v in spreads.items())
        )

    def _mark_group(self) -> None:
        """Mark the group, if any, whose tasks are exactly the selection."""
        group = self.groups.group
        selected = group[self._document.selection.task_rows(self._document.plan)]
        row = int(selected[0]) if len(selected) else -1
        if not np.array_equal(selected, group[group == row]):
            row = -1
        with QSignalBlocker(self.table.selectionModel()):
            self.table.clearSelection() if row < 0 else self.table.selectRow(row)
        if row >= 0:
            self.table.scrollTo(self.groups.index(row, NAME))
        self.table.viewport().update()
        self._group = self.groups.names[row] if row >= 0 else None
        self.details.show_group(self._group)
        self.together_button.setEnabled(len(selected) > 1 and row < 0)

    def _select_group(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            rows = np.flatnonzero(self.groups.group == index.row())
            self._document.select(Selection.of(self._document.plan, rows), self)

    def _begin_renaming(self, _: QModelIndex) -> None:
        self.details.name_edit.setFocus()
        self.details.name_edit.selectAll()

    def _start_together(self) -> None:
        start_together(self._document)

    def _choose_tightness(self, each: bool) -> None:
        set_setting(self._document, "tighten", "each" if each else "worst")
