"""What each link asks of its successor, in a schedule that need not obey the links."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from tropigui.plan.outline import by_end, gathered, inherited
from tropigui.plan.time.points import ABSENT, OPEN, Flags, Ints
from tropigui.plan.timeline import EVERY, Timeline
from tropigui.schedule.rules.links import counted_lags


class LinkDemands:
    """What each link asks of its successor at these `times`, where both its ends are known."""

    def __init__(self, timeline: Timeline, times: Ints, known: Flags | None = None) -> None:
        self._timeline, self._times, self._plan = timeline, times, timeline.plan
        plan, links = self._plan, self._plan.links
        known = np.ones(len(times), bool) if known is None else known
        begin, end = map(timeline.instant_at, timeline.spans(times))
        begin = by_end(begin, gathered(plan, begin, np.minimum, OPEN))
        end = by_end(end, gathered(plan, end, np.maximum, ABSENT))
        self._left = np.where(links.from_finish, end[links.source], begin[links.source])

        movable = known & ~timeline.finished
        resumes = np.where(movable, timeline.instant_at(timeline.work_spans(times).begin), OPEN)
        resumes = by_end(resumes, gathered(plan, resumes, np.minimum, OPEN))
        self._entered = np.where(links.to_finish, end[links.target], resumes[links.target])
        known = by_end(known, gathered(plan, known, np.logical_and, True))
        self.judged: Flags = known[links.source] & (resumes[links.target] != OPEN)

    @cached_property
    def instants(self) -> Ints:
        """The first instant that each link leaves to the end that it enters."""
        timeline, links = self._timeline, self._plan.links
        lag, clock = counted_lags(timeline, links, links.lag, zero_is_own=True)
        if not (clocks := timeline.clocks):
            return self._left + lag
        worked = clocks.worked(clock, timeline.instant_position(self._left))
        return timeline.instant_at(clocks.walls(clock, worked + lag, True))

    @cached_property
    def asked(self) -> Ints:
        """The least time that each link leaves to its successor; `ABSENT` for a phase."""
        links, asked = self._plan.links, np.full(len(self.judged), ABSENT)
        rows = np.flatnonzero(self.judged & (links.target >= 0))
        asked[rows] = self._timeline.least_times(
            self.instants[rows], links.target[rows], links.to_finish[rows]
        )
        return asked

    @cached_property
    def misses(self) -> Ints:
        """By how much each link's successor is too early, on its own clock, or 0."""
        target, misses = self._plan.links.target, np.zeros(len(self.judged), np.int64)
        rows = np.flatnonzero(self.judged & (target >= 0))
        misses[rows] = self.asked[rows] - self._times[target[rows]]
        rows = np.flatnonzero(self.judged & (target < 0))
        misses[rows] = self.instants[rows] - self._entered[rows]
        return np.maximum(misses, 0)

    def least_times(self, counting: Flags) -> Ints:
        """For each task, the least time that these links leave to it, or `ABSENT`."""
        plan, target = self._plan, self._plan.links.target
        least, of_phases = np.full(len(plan.tasks), ABSENT), np.full(len(plan.phases), ABSENT)
        rows = np.flatnonzero(counting & self.judged & (target >= 0))
        np.maximum.at(least, target[rows], self.asked[rows])
        rows = np.flatnonzero(counting & self.judged & (target < 0))
        np.maximum.at(of_phases, ~target[rows], self.instants[rows])
        instants = inherited(plan.phases, of_phases, np.maximum, ABSENT)[plan.tasks.parent]
        found: Ints = np.maximum(least, times_from(self._timeline, instants, False))
        return found

    def gaps(self, rows: Ints, to_instants: Ints | None = None) -> Ints:
        """The time between these links' ends, or up to `to_instants`, as their lags count it."""
        timeline, links = self._timeline, self._plan.links.take(rows)
        first: Ints = self._left[rows]
        last: Ints = self._entered[rows] if to_instants is None else to_instants
        if clocks := timeline.clocks:
            clock = counted_lags(timeline, links, links.lag)[1]
            first, last = (
                clocks.worked(clock, timeline.instant_position(x)) for x in (first, last)
            )
        gaps: Ints = last - first
        return gaps


def times_from(timeline: Timeline, instants: Ints, at_finish: bool) -> Ints:
    """Each task's least time that starts, or finishes, no sooner than an instant, if it has one."""
    present = instants != ABSENT
    return np.where(present, timeline.least_times(instants * present, EVERY, at_finish), ABSENT)
