"""Staying close to the baseline: the optimal schedule whose greatest move from it is least.

Whether every task can stay within ε of its target is one max-plus pass with each window tightened
to the target ± ε. That is monotone in ε, on several clocks too, so ε is found by bisection.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tropigui.plan import edits
from tropigui.plan.edits import baselines
from tropigui.plan.edits.calendar import with_holds
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule, along_slider
from tropigui.support.cancellation import Progress, unwatched


@dataclass(frozen=True)
class Closest:
    plan: PlanData
    """With holds that choose the schedule, in place of its own."""
    greatest_move: int
    """In ticks of the plan's calendar."""


def closest_to_baseline(schedule: Schedule, progress: Progress = unwatched) -> Closest:
    """Hold the bars at the optimal schedule whose greatest move from the baseline is least."""
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    agreed = baselines.task_bars(timeline)
    rows = np.flatnonzero((agreed.begin != ABSENT) & ~timeline.finished)
    released = edits.set_task_values(plan, slice(None), held=ABSENT)
    if not len(rows):
        return Closest(released, 0)
    at_finish = timeline.started[rows]
    targets = _Targets(optimum, rows, np.where(at_finish, agreed.end[rows], agreed.begin[rows]))
    times = targets.nearest_within(targets.least_move(progress))
    moves = optimum.room[rows] > 0
    if not (timeline.clocks and 0 < plan.at < 1):  # There the slider's place depends on the holds.
        moves &= times[rows] != along_slider(optimum, plan.at)[rows]
    held = with_holds(released, rows[moves], times[rows[moves]])
    return Closest(held, int(np.abs(targets.ticks_in(times) - targets.ticks).max()))


class _Targets:
    def __init__(self, optimum: OptimalSet, rows: Ints, positions: Ints) -> None:
        self._optimum, self._timeline, self._rows = optimum, optimum.timeline, rows
        timeline = optimum.timeline
        self._at_finish: Flags = timeline.started[rows]
        self.ticks = timeline.ticks(positions)
        times = timeline.times_at(positions, rows) - timeline.work[rows] * self._at_finish
        self._step = optimum.step
        if not timeline.clocks:
            self._step = math.gcd(self._step, int(np.gcd.reduce(times)))
        self._times = times // self._step * self._step

    def ticks_in(self, times: Ints) -> Ints:
        begin, end = self._timeline.tick_spans(times[self._rows], self._rows)
        return np.where(self._at_finish, end, begin)

    def least_move(self, progress: Progress) -> int:
        """In whole steps, so that a plan of whole days keeps whole days."""
        fits = np.abs(self.ticks_in(self._optimum.earliest) - self.ticks).max() // self._step + 1
        fails, most = -1, int(fits)
        while fits - fails > 1:
            progress(1 - math.log(fits - fails) / math.log(most + 1))
            trial = (fits + fails) // 2
            lower, upper = self._windows(int(trial) * self._step)
            if (lower <= upper).all() and (self._least(lower)[self._rows] <= upper).all():
                fits = trial
            else:
                fails = trial
        return int(fits) * self._step

    def nearest_within(self, move: int) -> Ints:
        """Of the schedules within `move`, one that leaves each task at its target if it can.

        Targets that pull against each other are met half way.
        """
        rows, (lower, upper) = self._rows, self._windows(move)
        wanted = self._times.clip(self._least(lower)[rows], self._greatest(upper)[rows])
        both = self._least(wanted)[rows] + self._greatest(wanted)[rows]
        return self._least(both // (2 * self._step) * self._step)

    def _windows(self, move: int) -> tuple[Ints, Ints]:
        """The least and the greatest times that are optimal, and within `move` of the targets."""
        timeline, optimum, rows = self._timeline, self._optimum, self._rows
        lower, upper = self._times - move, self._times + move
        if timeline.clocks:
            step = self._step
            first = timeline.position(-((move - self.ticks) // step) * step, True)
            last = timeline.position((self.ticks + move) // step * step)
            lower = timeline.least_times(timeline.instant_at(first), rows, self._at_finish)
            upper = timeline.greatest_times(timeline.instant_at(last), rows, self._at_finish)
        return np.maximum(lower, optimum.earliest[rows]), np.minimum(upper, optimum.latest[rows])

    def _least(self, times: Ints) -> Ints:
        return self._optimum.least_from(self._rows, times)

    def _greatest(self, times: Ints) -> Ints:
        """The greatest optimal schedule that is no later than these times."""
        optimum, network = self._optimum, self._optimum.network
        nodes = network.node_of_row[self._rows]
        order = np.argsort(-nodes)
        paths = network.backward.longest_paths(
            nodes[order], -times[order], optimum.tolls, optimum.late.length
        )
        return -network.by_row(paths.length)
