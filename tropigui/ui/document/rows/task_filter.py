"""Which tasks the views show."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.plan.model.fields import PHASE_SEPARATOR
from tropigui.plan.model.outline import by_end, gathered, inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui.document.rows.categories import CATEGORY_FIELDS, having

FILTERED_COLUMNS = frozenset({"key", "id", "name", "notes", *CATEGORY_FIELDS})


@dataclass(frozen=True)
class TaskFilter:
    """The parts of a filter. A task is shown if it passes every part that is set."""

    text: str = ""
    phase: str = ""
    group: str = ""
    critical: bool = False
    neighbours_of: tuple[int, ...] = ()
    """Task keys."""
    field: str = ""
    value: str = ""
    """The text that `field` must have or, for `uses`, the id of a resource among them."""

    def __bool__(self) -> bool:
        return self != TaskFilter()

    def words(self, plan: PlanData) -> str:
        """Word what the filter asks for, such as `Tower crane; “roof”`."""
        value, text = self.value, self.text.strip()
        if self.field == "uses" and len(found := np.flatnonzero(plan.resources.id == value)):
            value = plan.resources.label(found[0])
        parts = (
            self.phase,
            self.group,
            value,
            text and f"“{text}”",
            tr("critical") * self.critical,
            tr("neighbours of a selection") * bool(self.neighbours_of),
        )
        return "; ".join(filter(None, parts))

    def passing(self, plan: PlanData, schedule: Schedule | None) -> Flags:
        tasks, links = plan.tasks, plan.links
        shown = np.ones(len(tasks), bool)
        if needle := self.text.strip().casefold():
            texts = zip(tasks.id, tasks.name, plan.phase_paths, tasks.notes, strict=True)
            shown &= np.array([needle in "\n".join(row).casefold() for row in texts], bool)
        if self.phase:
            prefix = self.phase + PHASE_SEPARATOR
            shown &= np.array(
                [p == self.phase or p.startswith(prefix) for p in plan.phase_paths], bool
            )
        if self.group:
            shown &= tasks.sync_group == self.group
        if self.field:
            shown &= having(plan, self.field, self.value)
        if self.critical and schedule:
            shown &= tasks.carried_from(schedule.plan.tasks, schedule.optimum.critical, False)
        if self.neighbours_of:
            centre = np.isin(tasks.key, self.neighbours_of)
            touched = by_end(centre, gathered(plan, centre, np.logical_or, False))
            near = np.zeros_like(touched)
            near[links.target[touched[links.source]]] = True
            near[links.source[touched[links.target]]] = True
            inside = inherited(plan.phases, near[len(tasks) :][::-1], np.logical_or, False)
            shown &= centre | near[: len(tasks)] | inside[tasks.parent]
        return shown
