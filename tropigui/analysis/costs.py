"""Work and cost: of each use of a resource, of each task, and of the plan.

Work is held in ticks, so an hour of it is `HOUR`, and money in whole `MONEY` units.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tropigui.plan.model.fields import WHOLE
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_table import UseTable
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, untagged
from tropigui.plan.timeline import Timeline
from tropigui.schedule.schedule import Schedule
from tropigui.support.memo import last_result

_SAFE_SUM = 2**62


@dataclass(frozen=True, eq=False)
class Costs:
    """A plan's work and costs. They follow from its tasks and resources, and not from the dates."""

    uses: UseTable
    work_of_use: Ints
    cost_of_use: Ints
    work: Ints
    """Of each task, as are the three below."""
    planned: Ints
    cost: Ints
    """The planned cost or, with an actual cost so far, that plus the undone share of it."""
    spent: Ints

    def by_resource(self, of_uses: Ints, count: int) -> Ints:
        """Sum `work_of_use` or `cost_of_use` for each of the plan's `count` resources."""
        return _summed(self.uses.resource, of_uses, count)


def costs_of(timeline: Timeline) -> Costs:
    """Work out a plan's costs. Asking again, as each step of the slider does, is free."""
    plan = timeline.plan
    return _costs(plan.tasks, plan.resources, timeline.work, timeline=timeline)


def overhead_until(plan: PlanData, finish: int) -> int:
    """Return the overhead of a plan that finishes at this tick of its calendar."""
    return (2 * plan.overhead * max(int(finish), 0) + plan.units.ticks) // (2 * plan.units.ticks)


def plan_cost(schedule: Schedule) -> int:
    """Return the tasks' costs plus the overhead up to the finish that the schedule shows."""
    overhead = overhead_until(schedule.plan, schedule.finish.max(initial=0))
    return int(costs_of(schedule.timeline).cost.sum()) + overhead


def has_costs(plan: PlanData) -> bool:
    """Tell whether a plan states any rate, cost or overhead."""
    tasks = plan.tasks
    stated = tasks.has("fixed_cost") or tasks.has("actual_cost") or plan.resources.has("rate")
    return stated or plan.overhead > 0


def cost_inputs(plan: PlanData) -> tuple[object, ...]:
    """Return the parts of a plan that prices depend on, and that may change with no new solve."""
    tasks = plan.tasks
    columns = (tasks.uses, tasks.fixed_cost, tasks.actual_cost, tasks.shortest, tasks.rush_cost)
    return (*columns, plan.resources, plan.overhead, plan.currency)


def whole(amounts: Any) -> Ints:
    """Round to whole units, which are Python's own integers if their sum could overflow."""
    rounded = np.rint(amounts)
    if np.abs(rounded).sum() < _SAFE_SUM:
        return np.asarray(rounded, np.int64)
    return np.array([int(x) for x in rounded.tolist()], object)


@last_result
def _costs(*_: object, timeline: Timeline) -> Costs:
    plan, tasks = timeline.plan, timeline.plan.tasks
    uses, count = UseTable.of(plan), len(tasks)
    lasts = np.maximum(untagged(tasks.duration), timeline.work).astype(float)
    is_material = (plan.resources.material != "")[uses.resource]
    amount = uses.amount / WHOLE
    work = np.where(is_material, 0, amount * lasts[uses.task] + uses.stated_work)
    cost = np.where(is_material, amount, work / HOUR) * plan.resources.rate[uses.resource]
    # The fixed costs are rounded along, so that one kind of integer holds every sum.
    of_uses = whole(np.append(cost, tasks.fixed_cost.sum(dtype=float)))[:-1]
    planned = tasks.fixed_cost + _summed(uses.task, of_uses, count)
    is_stated = tasks.actual_cost != ABSENT
    done = whole(planned.astype(float) * timeline.share_done)
    spent = np.where(is_stated, tasks.actual_cost, done)
    if spent.sum(dtype=float) >= _SAFE_SUM:
        spent = spent.astype(object)
    work = whole(work)
    return Costs(
        uses, work, of_uses, _summed(uses.task, work, count), planned, spent + planned - done, spent
    )


def _summed(places: Ints, values: Ints, count: int) -> Ints:
    sums = np.zeros(count, values.dtype)
    np.add.at(sums, places, values)
    return sums
