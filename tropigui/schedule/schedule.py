"""One schedule out of the optimal set: the slider's position, limited by the bars that are held."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tropigui.plan.model.link_type import enters_finish, leaves_finish
from tropigui.plan.model.outline import by_end, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import EVERY, Rows, Spans, Timeline
from tropigui.schedule.free_float import free_floats
from tropigui.schedule.holds import Holds, apply_holds
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.solver.lateness import overruns
from tropigui.support.frozen import frozen_property


@dataclass(frozen=True, eq=False)
class Schedule:
    """The schedule that a plan's `at` and holds choose."""

    plan: PlanData
    optimum: OptimalSet
    holds: Holds

    @classmethod
    def of(cls, plan: PlanData, optimum: OptimalSet) -> Schedule:
        return cls(plan, optimum, apply_holds(optimum, optimum.timeline.times_of(plan.tasks.held)))

    def following(self, plan: PlanData) -> Schedule:
        """Reuse this optimum for `plan`, an edit that leaves the solver's problem the same."""
        same_holds = plan.tasks.held is self.plan.tasks.held
        return (
            Schedule(plan, self.optimum, self.holds) if same_holds else self.of(plan, self.optimum)
        )

    @frozen_property
    def timeline(self) -> Timeline:
        return self.optimum.timeline.following(self.plan)

    @frozen_property
    def times(self) -> Ints:
        """When each task's work, or the rest of it, starts, on its own clock."""
        free = along_slider(self.optimum, self.plan.at)
        times: Ints = np.minimum(np.maximum(free, self.holds.lower), self.holds.upper)
        if self.timeline.clocks and 0 < self.plan.at < 1:
            return self.optimum.least_from(np.arange(len(times)), times)
        return times

    @frozen_property
    def bars(self) -> Spans:
        """Where each task lies on the time axis."""
        return self.timeline.spans(self.times)

    @frozen_property
    def phase_bars(self) -> Spans:
        return _of_phases(self.plan, self.bars)

    @property
    def start(self) -> Ints:
        """Each task's start, in ticks of the plan's calendar."""
        return self._ticks.begin

    @property
    def finish(self) -> Ints:
        return self._ticks.end

    @frozen_property
    def phase_ticks(self) -> Spans:
        return _of_phases(self.plan, self._ticks)

    @frozen_property
    def free_floats(self) -> Ints:
        """How far each task can slip, on its own clock, with no other moving."""
        return free_floats(self.optimum, self.times)

    @frozen_property
    def overruns(self) -> Spans:
        """In a late plan, the stretch by which each task overruns a bound, or `ABSENT`."""
        return overruns(self.optimum.network.arcs, self.times)

    def gaps(self, rows: int | Rows = EVERY) -> Ints:
        """For these links, the time from the end that each leaves to the end that it enters."""
        links, (start, finish) = self.plan.links, map(by_end, self._ticks, self.phase_ticks)
        source, target, kind = links.source[rows], links.target[rows], links.type[rows]
        later = np.where(enters_finish(kind), finish[target], start[target])
        gaps: Ints = later - np.where(leaves_finish(kind), finish[source], start[source])
        return gaps

    def variances(self, baseline: int = -1) -> Spans:
        """How much working time after a baseline each task starts and finishes, or `ABSENT`."""
        dates, tasks = self.plan.baselines[baseline].dates, self.plan.tasks
        found = []
        for now, typed, at_finish in (
            (self.start, dates.start, False),
            (self.finish, dates.finish, True),
        ):
            then = tasks.carried_from(dates, self.timeline.point_ticks(typed, at_finish), ABSENT)
            found.append(np.where(then == ABSENT, ABSENT, now - then))
        return Spans(*found)

    def range_for_dragging(self, row: int) -> tuple[int, int]:
        """The times that the task can have without θ growing or another held bar moving."""
        held = np.full(len(self.times), ABSENT)
        held[self.holds.active] = self.times[self.holds.active]
        held[row] = ABSENT
        others = apply_holds(self.optimum, held)
        return int(others.lower[row]), int(others.upper[row])

    @frozen_property
    def _ticks(self) -> Spans:
        return self.timeline.tick_spans(self.times)


def along_slider(optimum: OptimalSet, at: Decimal) -> Ints:
    """`earliest + at * (latest - earliest)`, rounded down to the step, which keeps it optimal."""
    numerator, denominator = at.as_integer_ratio()
    timeline, step = optimum.timeline, np.asarray(optimum.step)
    if timeline.clocks and at < 1:  # Tasks of whole days keep whole days where they can.
        day = math.lcm(timeline.plan.units.ticks_per("day"), optimum.step)
        step = np.where((timeline.work % day == 0) & (timeline.clock != ALWAYS), day, step)
    steps = optimum.room // step
    fits = max(int(steps.max(initial=0)), 1) * denominator < 2**63
    moved = (steps if fits else steps.astype(object)) * numerator // denominator
    times: Ints = optimum.earliest + moved.astype(np.int64) * step
    return times


def _of_phases(plan: PlanData, spans: Spans) -> Spans:
    if not len(plan.phases):
        return Spans(spans.begin[:0], spans.end[:0])
    return Spans(
        gathered(plan, spans.begin, np.minimum, -ABSENT),
        gathered(plan, spans.end, np.maximum, ABSENT),
    )
