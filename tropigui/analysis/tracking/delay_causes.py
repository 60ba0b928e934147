"""The few slips that account for a later finish.

The delay is carried back from the task that finishes last. At each start or finish, whatever lies
before it takes over as much of the delay as it both has itself and passes on. What nothing takes
over arose there. So the slips are positive, and add up to the delay exactly.

A wait for a resource is no change in itself, so it passes its share on to what changed before it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from tropigui.analysis.link_slack import first_and_last, link_slack
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.trace_path import chain_of
from tropigui.support.cancellation import Progress


class Drivers:
    def __init__(self, optimum: OptimalSet) -> None:
        self._optimum, self._network = optimum, optimum.network
        via = optimum.early.via
        self._parent = np.where(via >= 0, optimum.early.graph.tail[via], -1)
        self._first, self._stop = _subtrees(self._parent.tolist())

    def pushes(self, row: int, other: int) -> bool:
        """Whether the one task decides where the other is, through any number of rules."""
        above, below = self._network.node_of_row[[row, other]].tolist()
        return bool(self._first[above] < self._first[below] < self._stop[above])

    def nearest(self, row: int) -> tuple[int, bool] | None:
        """The task that pushes this one, and whether by its finish. None if a bound does."""
        network, early = self._network, self._optimum.early
        node, arcs = int(network.node_of_row[row]), list[int]()
        while self._parent[node] >= 0:
            arcs.insert(0, int(early.via[node]))
            if network.task_of_node[node := int(self._parent[node])] >= 0:
                chain = chain_of(network, np.array(arcs), early.length, self._optimum.allowed)
                return int(chain.tail[0]), bool(chain.leaves_finish[0])
        return None


def _subtrees(parents: list[int]) -> tuple[list[int], list[int]]:
    """Numbers in preorder: those from a node's first up to its stop are its subtree."""
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for node, parent in enumerate(parents):
        children[parent].append(node)
    first, stop, count = [0] * len(parents), [0] * len(parents), 0
    waiting = children[-1]
    while waiting:
        if (node := waiting.pop()) < 0:
            stop[~node] = count
        else:
            first[node], count = count, count + 1
            waiting += [~node, *children[node]]
    return first, stop


class Cause(Enum):
    ADDED = auto()
    LONGER = auto()
    LINK = auto()
    """A link is new or longer, or time off falls otherwise."""
    STARTED_LATE = auto()
    STATUS_DATE = auto()
    WINDOW = auto()
    TOGETHER = auto()
    """θ or a group's limit keeps it near others."""
    CHOSEN = auto()
    """The slider or a hold."""


@dataclass(frozen=True)
class Slip:
    row: int
    cause: Cause
    amount: int
    """The ticks of the delay that it accounts for."""
    link: int = -1
    maximum: bool = False
    wait: int = -1
    """The levelling link at which the delay showed, if this change caused that wait."""


class _Driver(NamedTuple):
    row: int
    at_finish: bool
    slack: int
    link: int = -1
    maximum: bool = False


def slips_behind(schedule: Schedule, delay: int, growth: Ints, progress: Progress) -> list[Slip]:
    """List the slips that add up to the plan finishing `delay` later.

    `growth` is how much longer each task has become on its own clock.
    """
    drivers = _Drivers(schedule)
    variances = drivers.variances
    row, at_finish = int(schedule.bars.end.argmax()), True
    slips, seen = list[Slip](), set[tuple[int, bool]]()

    def taken_over(driver: _Driver) -> int:
        own = int(variances[driver.at_finish][driver.row])
        return min(delay - max(driver.slack, 0), delay if own == ABSENT else own)

    while delay > 0:
        progress(len(seen) / (2 * len(schedule.times)))
        seen.add((row, at_finish))
        is_added = variances.begin[row] == ABSENT
        before = [x for x in drivers.of(row, at_finish) if (x.row, x.at_finish) not in seen]
        if at_finish and (row, False) not in seen:
            span = int(schedule.finish[row] - schedule.start[row])
            before.insert(0, _Driver(row, False, span if is_added else 0))
        best = max(before, key=lambda x: (taken_over(x), -max(x.slack, 0)), default=None)
        passed = max(taken_over(best), 0) if best else 0
        if passed < delay:
            tight = next((x for x in before if x.link >= 0 and x.slack == 0), None)
            cause = _cause(schedule, row, at_finish, is_added, tight is not None)
            link = (tight.link, tight.maximum) if tight and cause is Cause.LINK else (-1, False)
            slips.append(Slip(row, cause, delay - passed, *link))
        delay = passed
        if best:
            row, at_finish = best.row, best.at_finish
    waits = [x for x in slips if x.link >= 0 and schedule.plan.links.resource[x.link]]
    found = {(x.row, x.cause): x for x in slips[::-1] if x not in waits}
    for wait in waits:
        left = wait.amount
        for change in _changes_before(schedule, drivers, wait.row, growth, progress):
            known = found.get(key := (change.row, change.cause), replace(change, amount=0))
            if (share := min(left, change.amount - known.amount)) > 0:
                found[key] = replace(known, amount=known.amount + share, wait=wait.link)
                left -= share
            if not left:
                break
        if left:  # Only the order of work has changed.
            found[wait.row, wait.cause] = replace(wait, amount=left)
    return list(found.values())


def _changes_before(
    schedule: Schedule, drivers: _Drivers, row: int, growth: Ints, progress: Progress
) -> Iterator[Slip]:
    """What was added, grew or started late on the paths that drive a task, the nearest first."""
    moves, started = drivers.variances.begin, schedule.timeline.started
    waiting, seen = deque([row]), {row}
    while waiting:
        progress(0.5 + len(seen) / (2 * len(moves)))
        for driver in drivers.of(waiting.popleft(), False):
            if driver.slack > 0 or driver.row in seen:
                continue
            seen.add(row := driver.row)
            if driver.at_finish and moves[row] == ABSENT:
                yield Slip(row, Cause.ADDED, int(schedule.finish[row] - schedule.start[row]))
            elif driver.at_finish:
                yield Slip(row, Cause.LONGER, int(growth[row]))
            if not started[row]:
                waiting.append(row)
            elif moves[row] != ABSENT:
                yield Slip(row, Cause.STARTED_LATE, int(moves[row]))


def _cause(schedule: Schedule, row: int, at_finish: bool, is_added: bool, is_tight: bool) -> Cause:
    timeline, optimum = schedule.timeline, schedule.optimum
    if at_finish:
        return Cause.ADDED if is_added else Cause.LONGER
    if is_tight:
        return Cause.LINK
    if timeline.started[row]:
        return Cause.STARTED_LATE
    time, rows, now = schedule.times[row], np.array([row]), timeline.bounds.status_date
    if time > optimum.earliest[row]:
        return Cause.CHOSEN
    if time > optimum.lower[row]:
        return Cause.TOGETHER
    if now != ABSENT and time == timeline.least_times(np.array([now]), rows, False)[0]:
        return Cause.STATUS_DATE
    return Cause.WINDOW


class _Drivers:
    """What can hold back each start and each finish."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, links = schedule, schedule.plan.links
        self.variances = schedule.variances()
        self._last = first_and_last(schedule)[1]
        self._drivers = Drivers(schedule.optimum)
        self._from_finish, self._to_finish = links.from_finish, links.to_finish
        binding = np.flatnonzero(~links.ignored)
        self._into = _Index(binding, links.target[binding])
        capped = binding[links.max_lag[binding] != ABSENT]
        self._capped_out_of = _Index(capped, links.source[capped])
        self._slack = link_slack(schedule, np.arange(len(links)))
        self._resumes = schedule.timeline.work_spans(schedule.times).begin

    def of(self, row: int, at_finish: bool) -> Iterator[_Driver]:
        """Not what the task pushes itself: a loop of tight rules would lead nowhere."""
        schedule, timeline = self._schedule, self._schedule.timeline
        has_happened = (timeline.started, timeline.finished)
        is_linked = False
        for driver in self._by_links(row, at_finish):
            is_fact = has_happened[at_finish][row] or has_happened[driver.at_finish][driver.row]
            if is_fact or not self._drivers.pushes(row, driver.row):
                is_linked |= driver.slack == 0
                yield driver
        if not (is_linked or at_finish or timeline.started[row]):
            chosen = int(schedule.times[row] - schedule.optimum.earliest[row])
            if nearest := self._drivers.nearest(row):  # By θ, or by a group's limit.
                yield _Driver(*nearest, chosen)

    def _by_links(self, row: int, at_finish: bool) -> Iterator[_Driver]:
        schedule, plan = self._schedule, self._schedule.plan
        timeline, links = schedule.timeline, plan.links
        own = self._into[row]
        direct = own[self._to_finish[own] == at_finish]
        yield from self._by_lags(direct, self._slack.of_lag[direct])
        # Links into a started task's start bind the rest of its work, and so its finish.
        pauses = at_finish and timeline.started[row] and not timeline.finished[row]
        if pauses or not at_finish:
            others, phase = [own[~self._to_finish[own]]] if pauses else [], plan.tasks.parent[row]
            while phase >= 0:
                others.append(self._into[~phase])
                phase = plan.phases.parent[phase]
            if len(numbers := np.concatenate([own[:0], *others])):
                head = self._resumes[row] if pauses else schedule.bars.begin[row]
                heads = np.full(len(numbers), head)
                yield from self._by_lags(numbers, link_slack(schedule, numbers, heads).of_lag)
        if not at_finish and not timeline.started[row]:  # Whichever end is pulled, it moves whole.
            pulling = own[self._to_finish[own]]
            yield from self._by_lags(pulling, self._slack.of_lag[pulling])
            for link in self._capped_out_of[row].tolist():
                target, to_finish = int(links.target[link]), bool(self._to_finish[link])
                yield _Driver(target, to_finish, int(self._slack.of_max_lag[link]), link, True)

    def _by_lags(self, numbers: Ints, slacks: Ints) -> Iterator[_Driver]:
        sources = self._last[self._schedule.plan.links.source[numbers]]
        columns = (sources, self._from_finish[numbers], slacks, numbers)
        return (_Driver(*each) for each in zip(*(x.tolist() for x in columns), strict=True))


class _Index:
    """The links that have each end."""

    def __init__(self, links: Ints, ends: Ints) -> None:
        order = np.argsort(ends, kind="stable")
        self._links, self._ends = links[order], ends[order]

    def __getitem__(self, end: int) -> Ints:
        first, stop = self._ends.searchsorted([end, end + 1])
        return self._links[first:stop]
