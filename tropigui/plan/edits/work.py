"""Work as a way to type a duration. A task stores its duration and its people, and never work."""

from __future__ import annotations

import numpy as np

from tropigui.plan.edits.tasks import set_task_values
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import WHOLE
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_table import UseTable
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import MINUTE, checked_ticks, elapsed, is_elapsed, untagged
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


def with_work(plan: PlanData, rows: Ints, work: Ints) -> PlanData:
    """Give tasks the durations, to the minute, in which their people do so many ticks of work."""
    people, stated = (values[rows] for values in _crews(plan))
    for row in rows[people == 0][:1].tolist():
        cause = tr("{task} has no people whose work follows its duration: give it resources first")
        raise PlanError(cause.format(task=plan.mention(row)))
    for row in rows[work < stated][:1].tolist():
        cause = tr("the uses of {task} already state more work than that")
        raise PlanError(cause.format(task=plan.mention(row)))
    exact = (work - stated) / people
    ticks = np.maximum(np.rint(exact / MINUTE), exact > 0) * MINUTE
    checked_ticks(ticks.max(initial=0), tr("the duration"))
    lengths = ticks.astype(np.int64)
    runs_on = is_elapsed(plan.tasks.duration[rows]) & (lengths > 0)
    return set_task_values(plan, rows, duration=np.where(runs_on, elapsed(lengths), lengths))


def keeping_work(before: PlanData, after: PlanData) -> PlanData | None:
    """After a change of people, return `after` with the durations that keep each task's work.

    It is None if no task that has yet to start has other people for the same duration.
    """
    if after.tasks.uses is before.tasks.uses:
        return None
    (people, stated), (now, stated_now) = _crews(before), _crews(after)
    duration = untagged(before.tasks.duration)
    work, people, duration = (
        after.tasks.carried_from(before.tasks, values, 0)
        for values in (people * duration + stated, people, duration)
    )
    is_changed = (people > 0) & (now > 0) & (people != now) & (work > stated_now)
    is_changed &= (duration > 0) & (duration == untagged(after.tasks.duration))
    is_changed[after.tasks.rows_with("actual_start")] = False
    rows = np.flatnonzero(is_changed)
    return with_work(after, rows, np.rint(work[rows]).astype(np.int64)) if len(rows) else None


def _crews(plan: PlanData) -> tuple[Floats, Floats]:
    """For each task, how many work throughout it, and the work that is stated outright."""
    uses = UseTable.of(plan)
    works = (plan.resources.material == "")[uses.resource]
    people, stated = (
        np.bincount(uses.task, values * works, len(plan.tasks)).astype(float)
        for values in (uses.amount / WHOLE, uses.stated_work)
    )
    return people, stated
