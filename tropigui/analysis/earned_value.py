"""Earned value: the money planned, earned and spent by the status date, as P6 counts them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.analysis.costs import costs_of, whole
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.clocks import OWN
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, day_ends
from tropigui.plan.timeline import Spans, Timeline


@dataclass(frozen=True)
class EarnedValue:
    """How a plan stands against the costs of its last baseline. Sums are in `MONEY` units."""

    budget: int
    planned: int
    earned: int
    actual: int

    @property
    def spi(self) -> float | None:
        return self.earned / self.planned if self.planned else None

    @property
    def cpi(self) -> float | None:
        return self.earned / self.actual if self.actual else None

    @property
    def at_completion(self) -> int | None:
        """What the plan costs in the end, if the rest goes as the work so far has."""
        return round(self.actual + (self.budget - self.earned) / self.cpi) if self.cpi else None


def earned_value(timeline: Timeline) -> EarnedValue | None:
    """Return a plan's earned value, or None without a status date or costs in the last baseline."""
    plan = timeline.plan
    if plan.status_date == ABSENT or not plan.baselines or not plan.baselines[-1].dates.has("cost"):
        return None
    entries = plan.baselines[-1].dates
    now = timeline.instant_position(timeline.bounds.status_date)
    return EarnedValue(
        sum(np.maximum(entries.cost, 0).tolist()),
        planned_value(timeline, int(now)),
        int(whole(earned_by_task(timeline)).sum()),
        int(costs_of(timeline).spent.sum()),
    )


def planned_value(timeline: Timeline, position: int) -> int:
    """Return what the last baseline planned to have earned by this position."""
    clock, (start, finish) = baseline_ticks(timeline)
    if timeline.clocks:
        tick = timeline.clocks.worked(clock, np.full(len(clock), position))
    else:
        tick = timeline.ticks(position)
    span = finish - start
    share = np.where(span > 0, ((tick - start) / np.maximum(span, 1)).clip(0, 1), start <= tick)
    return int(whole(_budgets(timeline) * share).sum())


def baseline_ticks(timeline: Timeline) -> tuple[Ints, Spans]:
    """Return the clock of each entry of the last baseline, and its start and finish on that clock.

    The clock is the task's own, on which it earns too. An entry whose task is gone, or does no
    work between those dates, counts on the plan's calendar.
    """
    entries = timeline.plan.baselines[-1].dates
    clock = np.full(len(entries), OWN)
    start = timeline.point_ticks(entries.start, False)
    finish = np.maximum(timeline.point_ticks(entries.finish, True), start)
    if timeline.clocks and len(timeline.plan.tasks):
        rows = timeline.plan.tasks.rows_for(entries.key)
        first, last = (
            timeline.times_of(x, rows) for x in (entries.start, day_ends(entries.finish))
        )
        works = (rows >= 0) & (first < last)
        clock = np.where(works, timeline.clock[rows], clock)
        start, finish = np.where(works, first, start), np.where(works, last, finish)
    return clock, Spans(start, finish)


def earned_by_task(timeline: Timeline) -> Floats:
    """Return each task's done share of its cost in the last baseline."""
    tasks, entries = timeline.plan.tasks, timeline.plan.baselines[-1].dates
    return np.asarray(tasks.carried_from(entries, _budgets(timeline), 0.0) * timeline.share_done)


def _budgets(timeline: Timeline) -> Floats:
    return np.maximum(timeline.plan.baselines[-1].dates.cost, 0).astype(float)
