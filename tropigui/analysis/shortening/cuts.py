"""How far each task may be cut, what a cut costs, and the plan with some cuts made."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.analysis.costs import costs_of, whole
from tropigui.plan.edits.tasks import set_task_values
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import ESTIMATES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import is_elapsed, untagged
from tropigui.plan.timeline import Timeline, timeline_of


def most_cuts(timeline: Timeline) -> Ints:
    """Return the ticks that each task's work may lose. A started task keeps some of its work."""
    plan = timeline.plan
    stated = np.where(plan.tasks.shortest == ABSENT, plan.tasks.duration, plan.tasks.shortest)
    shortest = plan.units.recounted(stated, is_elapsed(timeline.stated_work))
    spare = timeline.work - timeline.started * timeline.bounds.step
    return np.asarray(np.minimum(timeline.duration - shortest, spare).clip(0))


def unit_prices(timeline: Timeline) -> Floats:
    """Return the price of cutting each task by `units.ticks` ticks of its own clock."""
    units = timeline.plan.units
    share = units.ticks / units.ticks_of_one(is_elapsed(timeline.stated_work))
    return np.asarray(timeline.plan.tasks.rush_cost * share)


def cut_costs(timeline: Timeline, cuts: Ints) -> Ints:
    return whole(unit_prices(timeline) * (cuts / timeline.plan.units.ticks))


def with_shorter_work(timeline: Timeline, cuts: Ints) -> PlanData:
    """Return the plan with only its lengths changed, which is enough to solve it."""
    plan, tasks, rows = timeline.plan, timeline.plan.tasks, np.flatnonzero(cuts)
    duration, remaining = tasks.duration[rows], np.array(tasks.remaining[rows], np.int64)
    less = plan.units.recounted(timeline.lengths(cuts)[rows], is_elapsed(duration))
    lengths = {
        "duration": np.where(untagged(duration) > less, duration - less, 0),
        "remaining": np.where(remaining == ABSENT, ABSENT, remaining - cuts[rows]),
    }
    return replace(plan, tasks=tasks.with_values(rows, **lengths))


def with_cuts(timeline: Timeline, cuts: Ints) -> PlanData:
    """Cut tasks, scale their estimates, and raise each one's cost by just its rush cost."""
    plan, rows = timeline.plan, np.flatnonzero(cuts)
    if not len(rows):
        return plan
    after = timeline_of(with_shorter_work(timeline, cuts))
    old, new = plan.tasks, after.plan.tasks
    due = costs_of(timeline).cost + cut_costs(timeline, cuts) - costs_of(after).cost
    # Beside an actual cost, only the undone share of a fixed cost counts.
    counted = np.where(old.actual_cost == ABSENT, 1, 1 - after.share_done)[rows]
    fixed = old.fixed_cost[rows] + whole(due[rows].astype(float) / counted)
    values = {"duration": new.duration[rows], "remaining": new.remaining[rows]}
    share = untagged(new.duration[rows]) / untagged(old.duration[rows])
    for name in ESTIMATES:
        stated = getattr(old, name)[rows]
        ticks = np.where(stated == ABSENT, 0, untagged(stated))
        scaled = np.rint(ticks * share).astype(np.int64)
        values[name] = np.where(scaled > 0, stated - ticks + scaled, np.minimum(stated, 0))
    return set_task_values(plan, rows, fixed_cost=np.maximum(fixed, 0), **values)
