"""The selected sync group: its name, its limits, and why its θ is no less."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtWidgets import QWidget

from tropigui.plan.edits import sync_groups
from tropigui.plan.model.fields import MEASURES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.explain import topics
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.fields.editors import FieldRow
from tropigui.ui.inspector.reasons import Reasons
from tropigui.ui.inspector.section import link_button, stack
from tropigui.ui.widgets.text import Callout
from tropigui.ui.widgets.value_edit import ValueEdit


class GroupDetails(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._group: str | None = None
        self.name_edit = ValueEdit(self._rename)
        self.limits = {measure: ValueEdit(partial(self._limit, measure)) for measure in MEASURES}
        self.problem, self.reasons = Callout(alarm=True), Reasons(document)
        self.dissolve_button = link_button(tr("Dissolve the group"))
        self.dissolve_button.setToolTip(tr("Remove the group and keep its tasks"))
        rows = [FieldRow(tr("Group"), self.name_edit)]
        titles = (tr("Start within"), tr("Finish within"), tr("All within"))
        for title, edit in zip(titles, self.limits.values(), strict=True):
            edit.setPlaceholderText(tr("no limit"))
            rows.append(FieldRow(title, edit))
            rows[-1].setToolTip(tr("A limit is a rule, and holds under every goal."))
        stack(self, self.reasons, *rows, self.problem, self.dissolve_button, spacing=theme.TIGHT)
        self.dissolve_button.clicked.connect(self.dissolve)
        for edit in (self.name_edit, *self.limits.values()):
            edit.problem_changed.connect(self.problem.say)
        self.hide()

    def show_group(self, group: str | None) -> None:
        """Show a group, or nothing. This runs at every step of the slider."""
        is_other, self._group = group != self._group, group
        self.setVisible(group is not None)
        if group is None:
            return
        plan, schedule = self._document.plan, self._document.solver.feasible
        self.name_edit.show_value(group, is_other)
        for measure, edit in self.limits.items():
            length = plan.group_limits.get(group, {}).get(measure)
            edit.show_value("" if length is None else fields.time_text(plan, length), is_other)
        if schedule and group in (names := schedule.optimum.groups[0]):
            topic_of = partial(topics.of_theta, schedule, names.index(group))
            self.reasons.explain(schedule, group, topic_of)
        else:
            self.reasons.say_only("")

    def dissolve(self) -> bool:
        """Remove the group, and tell whether there was one."""
        had_group = self._group is not None
        self._relabel(tr("Dissolve sync group"), "")
        return had_group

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


def group_of(plan: PlanData, rows: Ints) -> str | None:
    """Return the sync group, if any, whose tasks are exactly these."""
    groups = plan.tasks.sync_group
    name = str(groups[rows[0]]) if len(rows) else ""
    return name if name and np.array_equal(np.flatnonzero(groups == name), rows) else None
