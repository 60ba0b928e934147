"""Some tasks, links and phases, named by key so that renaming, sorting and undo break nothing."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tropigui.plan.model import outline
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import Result, RuleConflict


def _no_keys() -> Ints:
    return np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Selection:
    """The keys of some tasks, links and phases, in the order in which they were picked."""

    tasks: Ints = field(default_factory=_no_keys)
    links: Ints = field(default_factory=_no_keys)
    phases: Ints = field(default_factory=_no_keys)
    """A phase stands for all that it holds when it is moved, copied or deleted."""

    @classmethod
    def of(cls, plan: PlanData, task_rows: ArrayLike = (), link_rows: ArrayLike = ()) -> Selection:
        return cls(
            plan.tasks.key[np.array(task_rows, np.int64, ndmin=1)],
            plan.links.key[np.array(link_rows, np.int64, ndmin=1)],
        )

    @classmethod
    def of_ends(cls, plan: PlanData, ends: ArrayLike) -> Selection:
        """Select tasks by their rows, and phases given as `~row`."""
        ends = np.array(ends, np.int64, ndmin=1)
        return cls(plan.tasks.key[ends[ends >= 0]], phases=plan.phases.key[~ends[ends < 0]])

    @classmethod
    def marked_in(cls, result: Result) -> Selection:
        """What every view marks: the conflict, or the chain that forces θ."""
        if isinstance(result, RuleConflict):
            return cls.of(result.plan, result.chain.task_rows, result.chain.link_rows)
        return cls.of(result.plan, *result.optimum.forcing)

    def __bool__(self) -> bool:
        return any(map(len, self._parts))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Selection) and all(map(np.array_equal, self._parts, other._parts))

    @property
    def row_count(self) -> int:
        """How many tasks and phases there are."""
        return len(self.tasks) + len(self.phases)

    def ends(self, plan: PlanData) -> Ints:
        """The rows of the tasks, and `~row` for the phases."""
        return np.append(~plan.phases.rows_of(self.phases), self.task_rows(plan))

    def member_rows(self, plan: PlanData) -> Ints:
        """The tasks, with all those in the phases, in plan order."""
        chosen = np.isin(plan.phases.key, self.phases)
        inside = outline.inherited(plan.phases, chosen, np.logical_or, False)[plan.tasks.parent]
        return np.flatnonzero(inside | np.isin(plan.tasks.key, self.tasks))

    def task_rows(self, plan: PlanData) -> Ints:
        """Return the rows of the selected tasks, in plan order."""
        return plan.tasks.rows_of(self.tasks)

    def link_rows(self, plan: PlanData) -> Ints:
        return plan.links.rows_of(self.links)

    def task_rows_as_picked(self, plan: PlanData) -> Ints:
        rows = plan.tasks.rows_for(self.tasks)
        return rows[rows >= 0]

    def within(self, plan: PlanData) -> Selection:
        """Return the selection without what the plan no longer has."""
        pairs = zip(self._parts, (plan.tasks.key, plan.links.key, plan.phases.key), strict=True)
        return Selection(*(own[np.isin(own, known)] for own, known in pairs))

    def without(self, other: Selection) -> Selection:
        pairs = zip(self._parts, other._parts, strict=True)
        return Selection(*(own[~np.isin(own, unwanted)] for own, unwanted in pairs))

    def plus(self, other: Selection) -> Selection:
        return Selection(*map(np.append, self._parts, other.without(self)._parts))

    def toggled(self, other: Selection) -> Selection:
        return self.without(other).plus(other.without(self))

    @property
    def _parts(self) -> tuple[Ints, Ints, Ints]:
        return self.tasks, self.links, self.phases


def chain_leads(plan: PlanData) -> bool:
    """Tell whether a link on both θ's chain and the critical path takes θ's colour.

    It does where θ is the spread of all the tasks, and so is the plan's main answer.
    """
    return has_spread(plan) and not plan.tasks.has("sync_group")
