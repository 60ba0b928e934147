"""On one clock a break takes no time, so a milestone there can be dated on either side of it."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from tropigui.plan import windows
from tropigui.plan.model.outline import by_end, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT


class Milestones:
    """Dates each milestone at what drives it: after a start, after the break; else before it.

    `milestone_at` overrules the links, and a window overrules both, so that no date breaks one.
    """

    def __init__(self, plan: PlanData, calendar: Calendar, is_still: Flags, finish: Ints) -> None:
        """`is_still` flags the tasks with no work left, and `finish` has the actual finishes."""
        self._plan, self._calendar, self._finish = plan, calendar, finish
        self._is_milestone = is_still & (plan.tasks.duration == 0)
        self._rows = np.flatnonzero(is_still)
        holds = gathered(plan, self._is_milestone, np.logical_or, False)
        links = plan.links
        self._links = links.take(by_end(self._is_milestone, holds)[links.target] & ~links.ignored)
        from_point = by_end(self._is_milestone, np.ones(len(plan.phases), bool))[self._links.source]
        self._passes_on = from_point & (self._links.lag == 0)
        self._from_start = ~self._links.from_finish & ~self._passes_on

    def after_break(self, ticks: tuple[Ints, Ints]) -> Flags:
        """Flag the tasks without work that lie after the break, given all starts and finishes."""
        plan, rows, links, (begin, end) = self._plan, self._rows, self._links, ticks
        after, before = np.zeros((2, len(begin)), bool)
        after[rows], before[rows] = self._stated(rows, end[rows])
        if not len(links):
            return after
        first, last = (
            gathered(plan, begin, np.minimum, -ABSENT),
            gathered(plan, end, np.maximum, ABSENT),
        )
        left = np.where(
            links.from_finish, by_end(end, last)[links.source], by_end(begin, first)[links.source]
        )
        drives = left + links.lag == by_end(end, first)[links.target]
        count, phases, points = (
            len(begin),
            np.arange(len(plan.phases)),
            np.flatnonzero(self._is_milestone),
        )
        # The side passes along the links that drive, and through each phase's start and finish.
        starts, finishes = count + phases, count + len(phases) + phases
        leaving, entering = (by_end(np.arange(count), x) for x in (finishes, starts))
        inner = np.r_[points, ~plan.phases.rows_with("parent")]
        outer = by_end(plan.tasks.parent, plan.phases.parent)[inner]
        inner, outer = inner[outer >= 0], outer[outer >= 0]
        opens, closes = (
            by_end(begin, first)[inner] == first[outer],
            by_end(end, last)[inner] == last[outer],
        )
        passes = drives & self._passes_on
        tail = np.r_[leaving[links.source[passes]], starts[outer[opens]], leaving[inner[closes]]]
        head = np.r_[
            entering[links.target[passes]], entering[inner[opens]], finishes[outer[closes]]
        ]
        is_free = np.r_[~before, np.ones(2 * len(phases), bool)]
        seeds = np.union1d(np.flatnonzero(after), entering[links.target[drives & self._from_start]])
        reached = _reached(seeds[is_free[seeds]], tail[is_free[head]], head[is_free[head]])
        after[[node for node in reached if node < count]] = True
        return after

    def alone_after_break(self, rows: Ints, at: Ints) -> Flags:
        """Flag those of `rows` that lie after the break if no other task's time is known."""
        after, before = self._stated(rows, at)
        target = self._links.target
        follows = np.isin(rows, target[self._from_start]) & ~np.isin(
            rows, target[~self._from_start]
        )
        return after | (follows & ~before)

    def _stated(self, rows: Ints, at: Ints) -> tuple[Flags, Flags]:
        """Which milestones are after the break whatever drives them, and which before it."""
        plan, calendar, finish = self._plan, self._calendar, self._finish[rows]
        side = np.where(self._is_milestone[rows], plan.tasks.milestone_at[rows], "")
        is_due = windows.bound_before_break(plan, calendar, rows, at)
        after = windows.bound_after_break(plan, calendar, rows, at) | ((side == "start") & ~is_due)
        after = np.where(finish == ABSENT, after, finish > calendar.finish_walls(at))
        return after, ~after & (is_due | (side == "finish") | (finish != ABSENT))


def _reached(seeds: Ints, tail: Ints, head: Ints) -> set[int]:
    onward = defaultdict(list)
    for node, other in zip(tail.tolist(), head.tolist(), strict=True):
        onward[node].append(other)
    reached, waiting = set(seeds.tolist()), seeds.tolist()
    while waiting:
        further = onward.pop(waiting.pop(), [])
        reached.update(further)
        waiting += further
    return reached
