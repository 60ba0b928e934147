"""A plan as the paper writes it: A, C, g and h, with all that the solver puts into them.

Entry [i, j] bounds the start of task i, or of what remains of it, by that of task j. Values are
ticks, held as floats so that −∞ can be among them; within the limit of 100 years they are exact.
With several clocks no weight is fixed, so they are read off one schedule, in the plan's calendar.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.model.outline import links_between_tasks
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import Units, untagged
from tropigui.plan.timeline import EVERY, Rows, Timeline, timeline_of
from tropigui.schedule.objectives import OBJECTIVES, Objective, measured_groups, sync_groups
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import ORIGIN
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.rules.facts import are_facts
from tropigui.schedule.solver.rules.limits import LIMITS
from tropigui.schedule.solver.rules.links import counted_lags
from tropigui.support.translation import tr


def unit_phrase(units: Units) -> str:
    """The caption of a table of bare numbers."""
    return {
        "minute": tr("In minutes"),
        "hour": tr("In hours"),
        "day": tr("In days"),
        "week": tr("In weeks"),
    }[units.unit]


class _LinkEnds(NamedTuple):
    """Each link's own arc, in link order; then the reverse arcs of the maximum lags."""

    tail: Ints
    head: Ints
    leaves_finish: Flags
    enters_finish: Flags
    link: Ints
    reverses: Flags

    @classmethod
    def of(cls, plan: PlanData) -> _LinkEnds:
        links, row = links_between_tasks(plan)
        if links.has("ignored"):
            links, row = links.take(~links.ignored), row[~links.ignored]
        if not len(capped := links.rows_with("max_lag")):
            ends = (links.source, links.target, links.from_finish, links.to_finish)
            return cls(*ends, row, np.zeros(len(row), bool))
        return cls(
            np.r_[links.source, links.target[capped]],
            np.r_[links.target, links.source[capped]],
            np.r_[links.from_finish, links.to_finish[capped]],
            np.r_[links.to_finish, links.from_finish[capped]],
            np.r_[row, row[capped]],
            np.arange(len(row) + len(capped)) >= len(row),
        )

    def without_facts(self, timeline: Timeline) -> _LinkEnds:
        """What leaves a fact is in g or h, and what enters one binds nothing."""
        if not timeline.has_facts:
            return self
        fixed = are_facts(timeline, self.tail, self.leaves_finish)
        fixed |= are_facts(timeline, self.head, self.enters_finish | ~self.reverses)
        return _LinkEnds._make(column[~fixed] for column in self)

    def weights(self, plan: PlanData, work: Ints) -> Ints:
        weights: Ints = untagged(plan.links.lag[self.link])
        weights[self.reverses] = -untagged(plan.links.max_lag[self.link[self.reverses]])
        weights[self.leaves_finish] += work[self.tail[self.leaves_finish]]
        weights[self.enters_finish] -= work[self.head[self.enters_finish]]
        return weights

    def weights_at(self, schedule: Schedule) -> Ints:
        """From the tail's start in this schedule to the soonest start that it leaves the head."""
        timeline, links, times = schedule.timeline, schedule.plan.links, schedule.times[self.tail]
        assert timeline.clocks
        lag, clock = counted_lags(timeline, links, links.lag, zero_is_own=True)
        most, its_clock = counted_lags(timeline, links, links.max_lag)
        lag = np.where(self.reverses, -most[self.link], lag[self.link])
        clock = np.where(self.reverses, its_clock[self.link], clock[self.link])
        left = timeline.instant_position(timeline.instants(times, self.tail, self.leaves_finish))
        due = timeline.clocks.walls(clock, timeline.clocks.worked(clock, left) + lag, True)
        soonest = timeline.least_times(timeline.instant_at(due), self.head, self.enters_finish)
        return start_ticks(timeline, soonest, self.head) - start_ticks(timeline, times, self.tail)


def start_ticks(timeline: Timeline, times: Ints, rows: Rows = EVERY) -> Ints:
    """Tasks' times in ticks of the plan's calendar, which on one clock they are."""
    return timeline.ticks(timeline.work_spans(times, rows).begin) if timeline.clocks else times


@dataclass(frozen=True)
class GroupMatrix:
    """A matrix whose entry [i, j] is `head[i] + tail[j]` within a group, and else −∞."""

    group: Ints
    head: Floats
    tail: Floats

    @classmethod
    def measuring(
        cls, measure: Objective, group: Ints, timeline: Timeline, work: Ints
    ) -> GroupMatrix:
        """Make the matrix of a measure. An end that has happened has no entries."""
        rows = np.arange(len(group))

        def ends(at_finish: bool, sign: int) -> Floats:
            outside = (group < 0) | are_facts(timeline, rows, at_finish)
            return np.where(outside, -np.inf, sign * work * at_finish)

        return cls(group, ends(measure.from_finish, -1), ends(measure.to_finish, 1))

    def block(self, rows: Ints, columns: Ints) -> Floats:
        together = self.group[rows, None] == self.group[columns]
        return np.where(together, self.head[rows, None] + self.tail[columns], -np.inf)

    def entry(self, row: int, column: int) -> float:
        together = self.group[row] == self.group[column]
        return float(self.head[row] + self.tail[column]) if together else -np.inf


class MeasureMatrix:
    """The A of a custom measure. Of several entries in a cell, the heaviest counts."""

    def __init__(self, plan: PlanData) -> None:
        self._size, self._entries = len(plan.tasks), plan.measure

    def block(self, rows: Ints, columns: Ints) -> Floats:
        entries, values = self._entries, np.full((len(rows), len(columns)), -np.inf)
        inside, places = placed(self._size, entries.target, entries.source, rows, columns)
        np.maximum.at(values, places, untagged(entries.weight[inside]))
        return values

    def entry(self, row: int, column: int) -> float:
        cells, weights = self._by_cell
        first, last = cells.searchsorted(row * self._size + column + np.arange(2))
        return float(weights[first:last].max()) if last > first else -np.inf

    @cached_property
    def _by_cell(self) -> tuple[Ints, Ints]:
        cells = self._entries.target * self._size + self._entries.source
        order = np.argsort(cells, kind="stable")
        return cells[order], untagged(self._entries.weight[order])


def placed(
    size: int, head: Ints, tail: Ints, rows: Ints, columns: Ints
) -> tuple[Ints, tuple[Ints, Ints]]:
    """The arcs among `size` tasks that fall in a block, and where in it."""
    down, across = np.full((2, size), -1)
    down[rows], across[columns] = np.arange(len(rows)), np.arange(len(columns))
    arcs = np.flatnonzero((down[head] >= 0) & (across[tail] >= 0))
    return arcs, (down[head[arcs]], across[tail[arcs]])


def objective_matrix(timeline: Timeline) -> GroupMatrix | MeasureMatrix:
    """Make the paper's A, on one clock. Under `finish` its `tail` is the project start's row."""
    plan = timeline.plan
    objective, (names, group) = OBJECTIVES[plan.objective], measured_groups(plan)
    if objective.is_custom:
        return MeasureMatrix(plan)
    if not names:  # Finishing first, the solver measures one task alone, which makes θ 0.
        group = np.where(objective.keeps_finish & (np.arange(len(group)) > 0), -1, 0)
    matrix = GroupMatrix.measuring(objective, group, timeline, timeline.work)
    return replace(matrix, head=np.full(len(group), -np.inf)) if objective.from_origin else matrix


class LagMatrix:
    """C, held as the arcs of the links, and the groups' limits. In a cell the longest counts."""

    def __init__(self, plan: PlanData, at: Schedule | None = None) -> None:
        """With several clocks it needs the schedule `at` which the weights hold."""
        timeline = at.timeline if at else timeline_of(plan)
        ends, work = _LinkEnds.of(plan).without_facts(timeline), timeline.work
        self.size, self.tail, self.head, self.link = len(work), ends.tail, ends.head, ends.link
        if at and timeline.clocks:
            begin, end = map(timeline.ticks, timeline.work_spans(at.times))
            self.weight, work = ends.weights_at(at), end - begin
        else:
            self.weight = ends.weights(plan, work)
        self.plain: Flags = (
            (plan.links.type == LinkType.SS) & (plan.links.max_lag == ABSENT) & ~plan.links.at_phase
        )[self.link]
        """Whether the arc is all there is to its link: start to start, with no maximum lag."""
        self.limits = _limit_matrices(plan, timeline, work)

    def arcs_in_row(self, row: int) -> dict[int, list[int]]:
        """The arcs of each cell that has any, by column."""
        arcs = np.flatnonzero(self.head == row)
        cells: dict[int, list[int]] = {}
        for arc, column in zip(arcs.tolist(), self.tail[arcs].tolist(), strict=True):
            cells.setdefault(column, []).append(arc)
        return cells

    def placed(self, rows: Ints, columns: Ints) -> tuple[Ints, tuple[Ints, Ints]]:
        """The arcs that fall in a block, and where in it."""
        return placed(self.size, self.head, self.tail, rows, columns)

    def limit_block(self, rows: Ints, columns: Ints) -> Floats:
        values = np.full((len(rows), len(columns)), -np.inf)
        for limit in self.limits:
            np.maximum(values, limit.block(rows, columns), out=values)
        return values

    def block(self, rows: Ints, columns: Ints) -> Floats:
        (arcs, places), values = self.placed(rows, columns), self.limit_block(rows, columns)
        np.maximum.at(values, places, self.weight[arcs])
        return values

    def whole(self) -> Floats:
        return self.block(np.arange(self.size), np.arange(self.size))


def _limit_matrices(plan: PlanData, timeline: Timeline, work: Ints) -> list[GroupMatrix]:
    if not plan.group_limits:
        return []
    (names, group), found = sync_groups(plan), []
    for measure in (rule.field for rule in LIMITS):
        stated = [plan.group_limits.get(name, {}).get(measure, ABSENT) for name in names]
        limit = np.array([*stated, ABSENT])[group]
        if (limit != ABSENT).any():
            members = np.where(limit == ABSENT, -1, group)
            own = GroupMatrix.measuring(OBJECTIVES[measure], members, timeline, work)
            found.append(GroupMatrix(members, own.head - limit, own.tail))
    return found


def window_vectors(plan: PlanData, solved: Schedule | None = None) -> Floats:
    """Return the paper's g and h as two columns. Several clocks need the `solved` plan.

    Only with that does h hold what solving finds: the soonest finish, and a late plan's easing.
    """
    if solved and solved.timeline.clocks:
        lower, upper = _lower_on_clocks(solved.optimum.network), solved.optimum.upper
        ticks = start_ticks(solved.timeline, np.where(upper == OPEN, lower, upper))
        g = start_ticks(solved.timeline, lower)
        return np.column_stack([g, np.where(upper == OPEN, np.inf, ticks)])
    arcs, count = solved.optimum.network.arcs if solved else arcs_of(plan), len(plan.tasks)
    work = np.zeros(arcs.node_count + 1, np.int64)
    work[:count] = arcs.timeline.work
    g, h = np.full(len(work), -np.inf), np.full(count, np.inf)
    for bound in arcs.floors:
        np.maximum.at(g, bound.rows, bound.times.astype(np.float64))
    for bound in solved.optimum.network.ceilings if solved else arcs.ceilings:
        np.minimum.at(h, bound.rows, bound.times.astype(np.float64))
    if arcs.timeline.has_facts:  # They reach tasks through helper nodes, which form no cycle.
        parts = (
            np.broadcast_arrays(x.tail.node, x.head.node, x.lag, x.head.at_finish)
            for x in arcs.sets
        )
        tail, head, lag, at_finish = map(np.hstack, zip(*parts, strict=True))
        kept = ((tail == ORIGIN) | (tail >= count)) & (head >= 0)
        tail, head, weight = tail[kept], head[kept], lag[kept] - work[head[kept]] * at_finish[kept]
        g[ORIGIN] = 0
        while (g[tail] + weight > g[head]).any():
            np.maximum.at(g, head, g[tail] + weight)
    return np.column_stack([g[:count], h])


def _lower_on_clocks(network: Network) -> Ints:
    """What the arcs from the origin leave to each task, without passing through another."""
    graph, times = network.forward, np.full(network.forward.size, UNREACHED)
    passes = np.arange(graph.size) <= network.origin
    passes[network.node_of_row], times[network.origin] = False, 0
    arcs = np.flatnonzero(passes[graph.tail] & (graph.head < network.origin))
    while True:
        reached = arcs[times[graph.tail[arcs]] != UNREACHED]
        offers = graph.across(reached, times[graph.tail[reached]], 0)
        if (offers <= times[graph.head[reached]]).all():
            return network.by_row(times)
        np.maximum.at(times, graph.head[reached], offers)
