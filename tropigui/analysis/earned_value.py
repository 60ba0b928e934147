"""Earned value: the money planned, earned and spent by the status date, as P6 counts them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.analysis.costs import costs_of, whole
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.points import ABSENT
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
    now = timeline.instant_ticks(timeline.bounds.status_date)
    return EarnedValue(
        sum(np.maximum(entries.cost, 0).tolist()),
        planned_value(timeline, int(now)),
        int(whole(earned_by_task(timeline)).sum()),
        int(costs_of(timeline).spent.sum()),
    )


def planned_value(timeline: Timeline, tick: int) -> int:
    """Return what the last baseline planned to have earned by this tick of the plan's calendar."""
    start, finish = baseline_ticks(timeline)
    span = finish - start
    share = np.where(span > 0, ((tick - start) / np.maximum(span, 1)).clip(0, 1), start <= tick)
    return int(whole(_budgets(timeline) * share).sum())


def baseline_ticks(timeline: Timeline) -> Spans:
    """Return the last baseline's starts and finishes, in ticks of the plan's calendar."""
    entries = timeline.plan.baselines[-1].dates
    start = timeline.point_ticks(entries.start, False)
    return Spans(start, np.maximum(timeline.point_ticks(entries.finish, True), start))


def earned_by_task(timeline: Timeline) -> Floats:
    """Return each task's done share of its cost in the last baseline."""
    tasks, entries = timeline.plan.tasks, timeline.plan.baselines[-1].dates
    return np.asarray(tasks.carried_from(entries, _budgets(timeline), 0.0) * timeline.share_done)


def _budgets(timeline: Timeline) -> Floats:
    return np.maximum(timeline.plan.baselines[-1].dates.cost, 0).astype(float)
