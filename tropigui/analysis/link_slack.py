"""How much room each link leaves: what it asks of its successor, its slack, and if it drives."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from tropigui.plan.model.outline import Members, by_end, gathered, inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints, Lengths
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.timeline import EVERY, Timeline
from tropigui.schedule.critical_path import CriticalPath
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rules.links import counted_lags

_CRITICAL_LINKS: WeakKeyDictionary[CriticalPath, Ints] = WeakKeyDictionary()
"""A solve finds them once on its own thread, for every view and each step of the slider."""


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
        return timeline.first_after(self._left, lag, clock)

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
        last = self._entered[rows] if to_instants is None else to_instants
        return timeline.counted(self._left[rows], last, counted_lags(timeline, links, links.lag)[1])


def times_from(timeline: Timeline, instants: Ints, at_finish: bool) -> Ints:
    """Return each task's least time to start, or finish, from its instant on. `ABSENT` stays."""
    present = instants != ABSENT
    return np.where(present, timeline.least_times(instants * present, EVERY, at_finish), ABSENT)


class Slack(NamedTuple):
    """The room that links have, on the clock that counts each lag. Below 0, one was broken."""

    of_lag: Ints
    of_max_lag: Ints
    """`OPEN` where there is none."""


def link_slack(schedule: Schedule, rows: Ints, heads: Ints | None = None) -> Slack:
    """Measure the slack of some links. `heads` may stand in for the ends that they enter."""
    timeline, links = schedule.timeline, schedule.plan.links.take(rows)
    tails = _positions(schedule, links.source, links.from_finish)
    if heads is None:
        heads = _positions(schedule, links.target, links.to_finish)

    def spare(lags: Lengths, zero_is_own: bool) -> Ints:
        ticks, clock = counted_lags(timeline, links, lags, zero_is_own)
        return (
            timeline.counted(timeline.instant_at(tails), timeline.instant_at(heads), clock) - ticks
        )

    capped = links.max_lag != ABSENT
    below_cap = -spare(np.where(capped, links.max_lag, 0), False)
    return Slack(spare(links.lag, True), np.where(capped, below_cap, OPEN))


def first_and_last(schedule: Schedule) -> tuple[Ints, Ints]:
    """Find the task that starts first and the one that finishes last in each end of a link."""
    plan, found = schedule.plan, []
    for order in (np.argsort(schedule.bars.begin), np.argsort(-schedule.bars.end)):
        ranks = gathered(plan, np.argsort(order), np.minimum, len(order))
        found.append(by_end(np.arange(len(order)), order[ranks]))
    return found[0], found[1]


def _positions(schedule: Schedule, ends: Ints, at_finish: Flags) -> Ints:
    found = np.empty(len(ends), np.int64)
    for (begin, end), these, rows in (
        (schedule.bars, ends >= 0, ends),
        (schedule.phase_bars, ends < 0, ~ends),
    ):
        found[these] = np.where(at_finish[these], end[rows[these]], begin[rows[these]])
    return found


def links_round(plan: PlanData, end: int) -> tuple[Ints, Ints]:
    """The rows of the links that enter and that leave it, and then those of its phases."""
    ends = [end]
    parent = int(plan.tasks.parent[end] if end >= 0 else plan.phases.parent[~end])
    while parent >= 0:
        ends.append(~parent)
        parent = int(plan.phases.parent[parent])
    entering, leaving = (
        np.concatenate([np.flatnonzero(side == each) for each in ends])
        for side in (plan.links.target, plan.links.source)
    )
    return entering, leaving


def are_driving(schedule: Schedule, links: Ints, successors: Ints) -> list[bool]:
    """Whether each link leaves no room before its successor, or before any task of that phase."""
    plan, times = schedule.plan, schedule.times
    chosen = plan.links.take(links)
    timeline = schedule.timeline.following(replace(plan, links=chosen))
    instants = LinkDemands(timeline, times).instants
    members = Members(plan) if (successors < 0).any() else None
    found = []
    for k, end in enumerate(successors.tolist()):
        rows = members[end] if members and end < 0 else np.array([end])
        rows = rows[~timeline.finished[rows]]
        least = timeline.least_times(np.full(len(rows), instants[k]), rows, chosen.to_finish[k])
        found.append(bool((least >= times[rows]).any() and not chosen.ignored[k]))
    return found


def critical_links(schedule: Schedule) -> Ints:
    """Find the rows of the links along the critical path: those that drive a task on it."""
    path = schedule.optimum.critical_path
    if path not in _CRITICAL_LINKS:
        _CRITICAL_LINKS[path] = _driving_the_path(schedule)
    return _CRITICAL_LINKS[path]


def _driving_the_path(schedule: Schedule) -> Ints:
    plan, path = schedule.plan, schedule.optimum.critical_path
    on_path = by_end(path.on_path, gathered(plan, path.on_path, np.logical_or, False))
    links = plan.links
    rows = np.flatnonzero(on_path[links.source] & on_path[links.target] & ~links.ignored)
    if not len(rows):
        return rows
    chosen = links.take(rows)
    timeline = schedule.timeline.following(replace(plan, links=chosen))
    demands = LinkDemands(timeline, path.early)
    drives = demands.asked >= path.early[chosen.target.clip(0)]
    if (enters_phase := chosen.target < 0).any():
        # Of the links into a phase, the one that asks most drives any task that waits for it.
        asked = np.full(len(plan.phases), ABSENT)
        np.maximum.at(asked, ~chosen.target[enters_phase], demands.instants[enters_phase])
        waits = path.on_path & (demands.least_times(enters_phase) >= path.early)
        phases = ~chosen.target[enters_phase]
        is_waited_for = gathered(plan, waits, np.logical_or, False)[phases]
        drives[enters_phase] = is_waited_for & (demands.instants[enters_phase] == asked[phases])
    return np.asarray(rows[drives])
