"""Edits of sync groups."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from tropigui.plan.edits.tasks import set_settings, settled
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT


def with_new_groups_measured(before: PlanData, plan: PlanData) -> PlanData:
    """Return an edited plan with the settings under which its new sync groups count.

    Finish soonest ignores groups, so it becomes `finish-then-spread`, which costs no finish.
    A plan's second group also asks for each to be tight.
    """
    if plan.tasks.sync_group is before.tasks.sync_group:
        return plan
    then, now = (_group_sizes(each) for each in (before, plan))
    is_joined = sorted(now.values()) != sorted(then.values()) and bool(now - then)
    if plan.objective == before.objective == "finish" and is_joined:
        plan = replace(plan, objective="finish-then-spread")
    if plan.tighten == "worst" and len(now) > 1 >= len(then):
        plan = replace(plan, tighten="each")
    return plan


def with_group_renamed(plan: PlanData, old: str, new: str) -> PlanData:
    """Rename a sync group, with its limits. An empty name dissolves the group."""
    tasks = plan.tasks.with_values(np.flatnonzero(plan.tasks.sync_group == old), sync_group=new)
    limits = {new if name == old else name: own for name, own in plan.group_limits.items()}
    return settled(replace(plan, tasks=tasks, group_limits=limits), plan)


def with_limit(plan: PlanData, group: str, measure: str, length: int) -> PlanData:
    """Set one limit of a sync group. `ABSENT` removes it."""
    own = {**plan.group_limits.get(group, {}), measure: length}
    limits = {**plan.group_limits, group: {k: x for k, x in own.items() if x != ABSENT}}
    return set_settings(plan, group_limits={k: x for k, x in limits.items() if x})


def _group_sizes(plan: PlanData) -> Counter[str]:
    names = plan.tasks.sync_group.tolist() if plan.tasks.has("sync_group") else ()
    return Counter(filter(None, names))
