"""Edits of sync groups."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.plan.edits.tasks import set_settings, settled
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT


def with_new_groups_tight(before: PlanData, plan: PlanData) -> PlanData:
    """The edit that makes a plan's second sync group also asks for each to be tight."""
    regrouped = plan.tasks.sync_group is not before.tasks.sync_group
    if regrouped and plan.tighten == "worst" and _has_several(plan) and not _has_several(before):
        return replace(plan, tighten="each")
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


def _has_several(plan: PlanData) -> bool:
    return plan.tasks.has("sync_group") and len(set(plan.tasks.sync_group.tolist()) - {""}) > 1
