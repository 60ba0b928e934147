"""Each use of a resource as an assignment, with its dates, work and cost."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tropigui.analysis.costs import costs_of
from tropigui.formats.planners.exporting.restate import Export
from tropigui.plan.model.fields import MONEY, WHOLE, FixedWork, Part
from tropigui.plan.time.units import HOUR, untagged
from tropigui.plan.timeline import EVERY


@dataclass(frozen=True, slots=True)
class Stretch:
    start: int
    finish: int
    units: float
    work: int


@dataclass(frozen=True, slots=True)
class Booking:
    task: int
    resource: int
    units: float
    work: int
    """In ticks. A material's quantity counts as so many hours, as in both formats."""
    done: int
    planned: float
    spent: float
    to_spend: float
    stretches: tuple[Stretch, ...]
    """Of a use in parts that has not started: when it works, and its pauses. Otherwise empty."""


class Bookings:
    """A plan's assignments, and each task's money in the currency's units."""

    def __init__(self, export: Export) -> None:
        self._export, timeline = export, export.timeline
        self._costs = costs = costs_of(timeline)
        self.planned, self.spent, self.cost = (
            x.astype(float) / MONEY for x in (costs.planned, costs.spent, costs.cost)
        )
        self.work = costs.work.astype(float)
        self.share_done = timeline.share_done
        self._begin = timeline.times_at(export.bars.begin, EVERY)

    def split(self, task: int, planned: float) -> tuple[float, float]:
        """Return what was spent on a part of a task's planned cost, and what is still to spend."""
        share = planned / self.planned[task] if self.planned[task] else 0
        return float(self.spent[task] * share), float(planned * (1 - self.share_done[task]))

    def __len__(self) -> int:
        return len(self._costs.uses.task)

    def __iter__(self) -> Iterator[Booking]:
        timeline, costs = self._export.timeline, self._costs
        tasks, resources = timeline.plan.tasks, timeline.plan.resources
        lasts = np.maximum(untagged(tasks.duration), timeline.work)
        columns = (*costs.uses[:3], costs.work_of_use, costs.cost_of_use)
        for task, resource, amount, work, cost in zip(*(x.tolist() for x in columns), strict=True):
            use, units = dict(tasks.uses[task])[resources.id[resource]], amount / WHOLE
            stretches: tuple[Stretch, ...] = ()
            if resources.material[resource]:
                work = round(units * HOUR)
            elif isinstance(use, tuple) and not timeline.started[task] and lasts[task]:
                stretches = self._stretches(task, use)
                units = max((each.units for each in stretches), default=0)
            elif isinstance(use, tuple | FixedWork):
                units = round(work / int(lasts[task]), 6) if lasts[task] else 1
            done, planned = round(work * self.share_done[task] / 1000) * 1000, cost / MONEY
            money = planned, *self.split(task, planned)
            yield Booking(task, resource, units, work, min(done, work), *money, stretches)

    def _stretches(self, task: int, parts: tuple[Part, ...]) -> tuple[Stretch, ...]:
        timeline = self._export.timeline
        edges = sorted({x for part in parts for x in (part.after, part.after + part.length)})
        ticks, rows = self._begin[task] + np.array(edges), np.full(len(edges), task)
        starts, finishes = (timeline.own_position(ticks, rows, x).tolist() for x in (False, True))
        found = []
        for k, (first, last) in enumerate(pairwise(edges)):
            amount = sum(x.amount for x in parts if x.after <= first < x.after + x.length)
            work = amount * (last - first) // WHOLE
            found.append(Stretch(starts[k], finishes[k + 1], amount / WHOLE, work))
        return tuple(found)
