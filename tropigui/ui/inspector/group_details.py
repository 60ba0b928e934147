"""The selected sync group: its name, its limits, and why its θ is no less."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from tropigui.plan.edits import sync_groups
from tropigui.plan.model.fields import MEASURES
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.explain.steps import explain_group
from tropigui.schedule.explain.topics import theta_section
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Block, ChainLines, Line, Opened
from tropigui.ui.widgets.text import Callout
from tropigui.ui.widgets.value_edit import ValueEdit


class GroupDetails(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._group: str | None = None
        self._listed: tuple[object, ...] = ()
        self.name_edit = ValueEdit(self._rename)
        self.name_edit.setAccessibleName(tr("Name of the selected group"))
        self.name_edit.setPlaceholderText(tr("Select a group"))
        self.dissolve_button = QPushButton(tr("Dissolve"))
        self.dissolve_button.setToolTip(tr("Remove the group and keep its tasks"))
        self.limits = {measure: ValueEdit(partial(self._limit, measure)) for measure in MEASURES}
        self.problem, self.reasons = Callout(alarm=True), LineList()
        self.reasons.setAccessibleName(tr("Why the group is no tighter"))
        self._lay_out()
        self.dissolve_button.clicked.connect(self.dissolve)
        for edit in (self.name_edit, *self.limits.values()):
            edit.problem_changed.connect(self.problem.say)

    def show_group(self, group: str | None) -> None:
        is_other, self._group = group != self._group, group
        self.setEnabled(group is not None)
        self.name_edit.show_value(group or "", force=is_other)
        self.follow(is_other)

    def follow(self, force: bool = False) -> None:
        """Take in an edit or a result. This runs at every step of the slider."""
        plan, schedule = self._document.plan, self._document.solver.feasible
        for measure, edit in self.limits.items():
            length = plan.group_limits.get(self._group or "", {}).get(measure)
            edit.show_value("" if length is None else fields.time_text(plan, length), force)
        sources = (schedule.optimum, schedule.plan.tasks.name) if schedule else ()
        if force or list(map(id, sources)) != list(map(id, self._listed)):
            self._listed = sources
            self.reasons.show_content(partial(self._why, schedule), keep_place=not force)

    def dissolve(self) -> None:
        self._relabel(tr("Dissolve sync group"), "")

    def _lay_out(self) -> None:
        layout, naming, limits = QVBoxLayout(self), QHBoxLayout(), QGridLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        naming.addWidget(self.name_edit)
        naming.addWidget(self.dissolve_button)
        limits.setVerticalSpacing(1)
        titles = (tr("Start within"), tr("Finish within"), tr("All within"))
        for column, (title, edit) in enumerate(zip(titles, self.limits.values(), strict=True)):
            label = QLabel(title)
            label.setBuddy(edit)
            label.setToolTip(tr("A limit is a rule, and holds under every objective."))
            edit.setAccessibleName(title)
            edit.setPlaceholderText(tr("no limit"))
            limits.addWidget(label, 0, column)
            limits.addWidget(edit, 1, column)
        layout.addLayout(naming)
        layout.addLayout(limits)
        layout.addWidget(self.problem)
        layout.addWidget(self.reasons, 1)

    def _why(self, schedule: Schedule | None, opened: Opened) -> list[Block]:
        if not schedule or self._group not in schedule.optimum.groups[0]:
            return []
        number = schedule.optimum.groups[0].index(self._group)
        steps = explain_group(schedule, number)
        if number not in steps.chain.hubs:
            text = tr("Nothing presses this group together: it only keeps within the worst θ.")
            return [[Line(text)]]
        return [ChainLines(*theta_section(steps), opened)]

    def _rename(self, text: str) -> None:
        if not (name := text.strip()):
            raise PlanError(tr("a group needs a name; “Dissolve” removes it"))
        if name != self._group and name in self._document.plan.tasks.sync_group:
            raise PlanError(tr("another group is called {name}", name=quoted(name)))
        self._relabel(tr("Rename sync group"), name)

    def _relabel(self, step: str, name: str) -> None:
        if self._group:
            plan = sync_groups.with_group_renamed(self._document.plan, self._group, name)
            self._document.edit(step, plan)

    def _limit(self, measure: str, text: str) -> None:
        plan = self._document.plan
        length = fields.from_text(plan, "duration", text) if text.strip() else ABSENT
        if self._group:
            limited = sync_groups.with_limit(plan, self._group, measure, length)
            self._document.edit(tr("Set the group's limit"), limited)
