"""What θ measures. Each objective is a choice of the matrix A in the paper's Theorem 1."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import SOONEST
from tropigui.support.translation import tr


@dataclass(frozen=True)
class Wording:
    title: str
    for_all: str = ""
    """The answer, where θ is the spread of all tasks."""
    for_groups: str = ""
    at_once: str = ""
    groups_at_once: str = ""
    """In place of `for_all` and `for_groups` where θ is 0."""


@dataclass(frozen=True)
class Objective:
    """What θ measures: from the first start, finish or the origin, to the last start or finish."""

    wording: Callable[[], Wording]
    from_finish: bool = False
    from_origin: bool = False
    to_finish: bool = False
    keeps_finish: bool = False
    """Whether θ is sought among the schedules with the soonest finish, and for groups alone."""
    is_custom: bool = False
    """Whether A is the plan's `measure`."""

    @property
    def ignores_groups(self) -> bool:
        return self.from_origin or self.is_custom


OBJECTIVES = {
    "start-spread": Objective(
        lambda: Wording(
            tr("Start together"),
            tr("All tasks can start within {theta} of each other"),
            tr("{group} starts within {theta}"),
            tr("All tasks can start at the same moment"),
            tr("{group} starts all at once"),
        )
    ),
    "finish-spread": Objective(
        lambda: Wording(
            tr("Finish together"),
            tr("All tasks can finish within {theta} of each other"),
            tr("{group} finishes within {theta}"),
            tr("All tasks can finish at the same moment"),
            tr("{group} finishes all at once"),
        ),
        from_finish=True,
        to_finish=True,
    ),
    "makespan": Objective(
        lambda: Wording(
            tr("Shortest overall"),
            tr("All the work can fit into {theta}"),
            tr("{group} fits into {theta}"),
        ),
        to_finish=True,
    ),
    "finish": Objective(
        lambda: Wording(tr("Finish soonest")),
        from_origin=True,
        to_finish=True,
    ),
    "finish-then-spread": Objective(
        lambda: Wording(
            tr("Finish soonest, then start together"),
            for_groups=tr("{group} starts within {theta}"),
            groups_at_once=tr("{group} starts all at once"),
        ),
        keeps_finish=True,
    ),
    "custom": Objective(
        lambda: Wording(tr("Custom measure"), tr("The custom measure can be as low as {theta}")),
        is_custom=True,
    ),
}


def sync_groups(plan: PlanData) -> tuple[list[str], Ints]:
    """The groups' names in order of appearance, and each task's group or -1."""
    if not plan.tasks.has("sync_group"):
        return [], np.full(len(plan.tasks), -1)
    labels = plan.tasks.sync_group.tolist()
    names = [name for name in dict.fromkeys(labels) if name]
    index = {"": -1} | {name: k for k, name in enumerate(names)}
    return names, np.array([index[label] for label in labels], np.int64)


def measured_groups(plan: PlanData) -> tuple[list[str], Ints]:
    """The sync groups, unless the objective ignores them."""
    if OBJECTIVES[plan.objective].ignores_groups:
        return [], np.full(len(plan.tasks), -1)
    return sync_groups(plan)


def keeps_soonest_finish(plan: PlanData) -> bool:
    """Tell whether every optimal schedule must finish as soon as any schedule can."""
    return plan.deadline == SOONEST or OBJECTIVES[plan.objective].keeps_finish


def finishing_first(plan: PlanData) -> str:
    """Name the goal that finishes this plan soonest, and still keeps its groups together."""
    return "finish-then-spread" if plan.tasks.has("sync_group") else "finish"


def has_spread(plan: PlanData) -> bool:
    """Tell whether θ measures tasks against each other, rather than the finish or nothing."""
    objective = OBJECTIVES[plan.objective]
    return not objective.from_origin and (
        not objective.keeps_finish or plan.tasks.has("sync_group")
    )
