"""Making a baseline of a schedule: the plan's own, or that of another file."""

from __future__ import annotations

from tropigui.plan.edits import baselines
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import from_start
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


def with_baseline_of(plan: PlanData, schedule: Schedule, name: str) -> PlanData:
    """Keep a schedule as a baseline of `plan`, matching tasks by id."""
    if plan.calendar and schedule.plan.calendar:
        start, finish = map(schedule.timeline.points, schedule.bars)
    else:
        start, finish = from_start(schedule.start), from_start(schedule.finish)
    return baselines.with_baseline(plan, name, schedule.plan.tasks.id.tolist(), start, finish)


def with_other_plan(
    plan: PlanData, other: PlanData, name: str, progress: Progress = unwatched
) -> PlanData:
    """Keep the schedule that `other` shows as a baseline. The name is numbered if it is taken."""
    schedule = allowing_late(solve(other, progress))
    if not isinstance(schedule, Schedule):
        raise PlanError(tr("no schedule fits it, so it has no dates to compare"))
    if set(plan.tasks.id.tolist()).isdisjoint(other.tasks.id.tolist()):
        raise PlanError(tr("none of its tasks has the id of one in this plan"))
    name = name.encode(errors="replace").decode().strip()  # A file's name need not be text.
    return with_baseline_of(plan, schedule, baselines.fresh_name(plan, name))
