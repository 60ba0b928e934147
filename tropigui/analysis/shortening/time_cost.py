"""Time against cost: what the whole plan costs at each finish that rushing can buy."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tropigui.analysis.costs import costs_of, overhead_until
from tropigui.analysis.shortening.shorten import Corner, Shortening, cost_curve, shorten
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.timeline import Timeline
from tropigui.schedule.explain.figures import Figures
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched

_MOST_BETWEEN = 200


class Finish(NamedTuple):
    position: int
    tick: int
    """Of the plan's calendar."""
    rush_cost: int
    cost: int
    """The tasks, rushing them, and the overhead."""


class Purchase(NamedTuple):
    """What it takes to finish by some date."""

    shortening: Shortening
    deadline: int
    """The plan's own, unless its goal would not use the time gained without a sooner one."""

    def applied_to(self, plan: PlanData) -> PlanData:
        """Edit a plan that has the tasks of the one that was shortened."""
        cut = self.shortening.plan()
        return set_settings(plan, tasks=cut.tasks, deadline=self.deadline) if cut else plan


def finishes(timeline: Timeline, progress: Progress = unwatched) -> list[Corner]:
    """List finishes to choose from, the soonest first: corners, whole units and the deadline."""
    corners = cost_curve(timeline.plan, stretch(progress, 0, 0.9))[::-1]
    if len(corners) > 1:
        between = _at_the_deadline if timeline.clocks else _between
        corners = sorted({*corners, *between(timeline, corners, stretch(progress, 0.9, 1))})
    return corners


def priced(timeline: Timeline, corners: list[Corner]) -> list[Finish]:
    """Add the tasks' costs and the overhead, neither of which has a say in the cuts."""
    tasks = int(costs_of(timeline).cost.sum())
    ticks = timeline.ticks(np.array([x.finish for x in corners], np.int64)).tolist()
    return [
        Finish(position, tick, rush, tasks + rush + overhead_until(timeline.plan, tick))
        for (position, rush), tick in zip(corners, ticks, strict=True)
    ]


def cheapest(options: list[Finish]) -> Finish:
    """Return the finish of least cost. Of equals it is the latest, which cuts least."""
    return min(reversed(options), key=lambda x: x.cost)


def purchase(timeline: Timeline, finish: Finish, progress: Progress = unwatched) -> Purchase:
    """Find the cheapest cuts with which the plan shows this finish."""
    plan, point = timeline.plan, int(timeline.points(finish.position))
    found = shorten(replace(plan, deadline=point), stretch(progress, 0, 0.8))
    kept = Purchase(found, plan.deadline)
    after = allowing_late(solve(kept.applied_to(plan), stretch(progress, 0.8, 1)))
    dawdles = isinstance(after, Schedule) and Figures.at_best(after).finish > finish.tick
    return Purchase(found, point) if dawdles else kept


def deadline_position(timeline: Timeline) -> int | None:
    if timeline.plan.deadline in (ABSENT, SOONEST) or not len(timeline.plan.tasks):
        return None
    return int(timeline.instant_position(timeline.bounds.ticks["deadline"][0], True))


def _between(timeline: Timeline, corners: list[Corner], _: Progress) -> list[Corner]:
    """On one clock the cost is linear between corners."""
    positions, costs = zip(*corners, strict=True)
    known, unit = timeline.ticks(np.array(positions)), timeline.plan.units.ticks
    step = unit * -(-int(known[-1] - known[0]) // (unit * _MOST_BETWEEN))
    ticks = np.arange(known[-1], known[0], -max(step, 1))
    if (due := deadline_position(timeline)) is not None and positions[0] < due < positions[-1]:
        ticks = np.append(ticks, timeline.ticks(due))
    ticks = np.setdiff1d(ticks, known)
    rush = np.interp(ticks, known, np.array(costs, float))
    return list(map(Corner, timeline.position(ticks, True).tolist(), map(round, rush.tolist())))


def _at_the_deadline(timeline: Timeline, corners: list[Corner], progress: Progress) -> list[Corner]:
    due = deadline_position(timeline)
    if due is None or not corners[0].finish < due < corners[-1].finish:
        return []
    found = shorten(timeline.plan, progress)
    is_known = any(
        x.finish == due or (x.finish < due and x.extra_cost <= found.extra_cost) for x in corners
    )
    return [] if found.status == "impossible" or is_known else [Corner(due, found.extra_cost)]
