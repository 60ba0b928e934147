"""Making a baseline of a schedule: the plan's own, or that of another file."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.costs import costs_of, has_costs
from tropigui.plan.edits import baselines
from tropigui.plan.model.carried import matched_ids
from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, from_start
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_MONEY
from tropigui.support.translation import tr


def with_baseline_of(
    plan: PlanData, schedule: Schedule, name: str, ids: list[str] | None = None
) -> PlanData:
    """Keep a schedule as a baseline of `plan`, matching tasks by their ids or by `ids`."""
    if plan.calendar and schedule.plan.calendar:
        start, finish = map(schedule.timeline.points, schedule.bars)
    else:
        start, finish = from_start(schedule.start), from_start(schedule.finish)
    ids, cost = ids or schedule.plan.tasks.id.tolist(), costs_of(schedule.timeline).cost
    kept = np.minimum(cost, MAX_MONEY * MONEY) if has_costs(schedule.plan) else ABSENT
    return baselines.with_baseline(plan, name, ids, start, finish, kept)


def with_other_plan(
    plan: PlanData, other: PlanData, name: str, progress: Progress = unwatched
) -> PlanData:
    """Keep the schedule that `other` shows as a baseline. The name is numbered if it is taken."""
    schedule = allowing_late(solve(other, progress))
    if not isinstance(schedule, Schedule):
        raise PlanError(tr("no schedule fits it, so it has no dates to compare"))
    if set(plan.tasks.id.tolist()).isdisjoint(ids := matched_ids(plan, other)):
        raise PlanError(tr("none of its tasks has the id of one in this plan"))
    name = name.encode(errors="replace").decode().strip()  # A file's name need not be text.
    return with_baseline_of(plan, schedule, baselines.fresh_name(plan, name), ids)
