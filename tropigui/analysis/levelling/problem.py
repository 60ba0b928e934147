"""What a search for an order works on: arcs, and the resources that the nodes hold."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from tropigui.maxplus.components import strong_parts
from tropigui.maxplus.paths import CLOSED, Graph
from tropigui.plan.time.kinds import Flags, Ints


class Goal(IntEnum):
    """A figure of a schedule to make least."""

    LATENESS = 0
    THETA = 1
    FINISH = 2


class Term(IntEnum):
    """The columns of an arc on several clocks: `CLOCK` counts `LAG` or more between two ends."""

    LAG = 0
    CLOCK = 1
    FROM_FINISH = 2
    TO_FINISH = 3


@dataclass(frozen=True)
class WeightedArcs:
    """Arcs as arrays. Each says `time[head] >= time[tail] + weight`."""

    tail: Ints
    head: Ints
    weight: Ints
    terms: Ints | None = None
    """On several clocks, a row for each arc that says exactly what it means: see `Term`."""

    def take(self, chosen: Flags | Ints) -> WeightedArcs:
        terms = None if self.terms is None else self.terms[chosen]
        return WeightedArcs(self.tail[chosen], self.head[chosen], self.weight[chosen], terms)

    def graph(self, size: int, first_hub: int | None = None) -> Graph:
        ends = self.tail.astype(np.int32), self.head.astype(np.int32)
        return Graph(size, *ends, self.weight, first_hub)


@dataclass(frozen=True)
class Demands:
    """Uses as arrays. In each, `node` holds `amount` of `resource` while it works."""

    node: Ints
    resource: Ints
    amount: Ints

    def take(self, chosen: Flags | Ints) -> Demands:
        return Demands(self.node[chosen], self.resource[chosen], self.amount[chosen])


@dataclass(frozen=True)
class OrderProblem:
    """What levelling searches over. Its nodes are the work, the origin, and then the hubs.

    The rules alone, without their upper bounds, must be feasible.
    """

    origin: int
    arcs: WeightedArcs
    length: Ints
    """For each node. The origin's is the last finish of the work that is done."""
    started: Flags
    """Which nodes are the rest of started work, which goes first if that costs nothing."""
    firm: WeightedArcs
    """The arcs that put a start after a finish whatever the durations become."""
    demands: Demands
    capacity: Ints
    goals: tuple[Goal, ...] = (Goal.THETA, Goal.FINISH)
    """The weightiest first. Unless lateness is among them, there may be none."""

    @property
    def size(self) -> int:
        return len(self.length)

    @property
    def hubs(self) -> range:
        return range(self.origin + 1, self.size)

    @cached_property
    def upper_bounds(self) -> Flags:
        """Which arcs lateness eases."""
        return np.asarray((self.arcs.head == self.origin) & (self.arcs.tail <= self.origin))

    @cached_property
    def measures_facts(self) -> bool:
        """Whether θ can count from a fixed time before 0."""
        from_hub = self.arcs.take(self.arcs.tail > self.origin)
        return bool((from_hub.weight > 0).any())

    @cached_property
    def inner(self) -> WeightedArcs:
        """The arcs among the work."""
        return self.arcs.take((self.arcs.tail < self.origin) & (self.arcs.head < self.origin))

    @cached_property
    def earliest(self) -> Ints:
        """The least time of each piece of work, under the arcs alone."""
        graph = self.arcs.take(~self.upper_bounds).graph(self.size, self.origin + 1)
        return graph.longest_paths(self.origin, 0, CLOSED).length[: self.origin]

    @cached_property
    def part(self) -> Ints:
        """Each node's strongly connected part. No arc leads to a lower part."""
        return strong_parts(self.origin, self.inner.tail, self.inner.head).astype(np.int64)

    @cached_property
    def cyclic(self) -> bool:
        return bool(self.part.max(initial=-1) + 1 < self.origin)

    @cached_property
    def step(self) -> int:
        return int(np.gcd.reduce(np.r_[self.arcs.weight, self.length])) or 1

    def finishes(self, times: Ints) -> Ints:
        """When the work finishes if it starts at these times, or at each row of them."""
        return times + self.length[: self.origin]

    def starts(self, finishes: Ints) -> Ints:
        """The last times at which the work can start and still finish by these."""
        return finishes - self.length[: self.origin]

    def put_off(self, times: Ints) -> Ints:
        """These times of the tasks, with those of the phases' ends as late as the arcs demand."""
        floor = np.maximum(times, self.earliest)
        return self.inner.graph(self.origin).longest_paths(np.arange(len(floor)), floor).length

    def with_order(self, givers: Ints, takers: Ints) -> OrderProblem:
        """Return the problem in which each taker waits for its giver, on one clock."""
        arcs = self.arcs
        weight = np.r_[arcs.weight, self.length[givers]]
        return replace(
            self, arcs=WeightedArcs(np.r_[arcs.tail, givers], np.r_[arcs.head, takers], weight)
        )

    def with_demands(self, chosen: Flags | Ints) -> OrderProblem:
        return replace(self, demands=self.demands.take(chosen))

    def contested(self) -> OrderProblem:
        """Return the problem without the resources that have enough for everyone at once."""
        demands = self.demands
        holding = self.length[demands.node] > 0
        total = np.bincount(demands.resource, demands.amount * holding, len(self.capacity))
        scarce = total > self.capacity
        return self.with_demands(holding & scarce[demands.resource])

    def figures(self, times: Ints) -> Ints:
        """For each row of times of the work, its figure for every `Goal`."""
        finishes = _with_origin(self.finishes(times), self.length[self.origin])
        times = _with_origin(times, 0)
        bounds, into, into_firsts, out, out_firsts = self._measuring_arcs
        lateness = (times[:, bounds.tail] + bounds.weight).max(axis=1, initial=0)
        theta = np.zeros_like(lateness)
        if len(into_firsts):
            entering, leaving = self._measured_ends(times, finishes, into, out)
            last = np.maximum.reduceat(entering, into_firsts, axis=1)
            first = np.minimum.reduceat(leaving, out_firsts, axis=1)
            theta = (last - first).max(axis=1, initial=0)
        return np.column_stack([lateness, theta, finishes.max(axis=1)])

    def _measured_ends(
        self, times: Ints, finishes: Ints, into: WeightedArcs, out: WeightedArcs
    ) -> tuple[Ints, Ints]:
        """The ticks up to which θ counts by the arcs into hubs, and from which by those out."""
        return times[:, into.tail] + into.weight, times[:, out.head] - out.weight

    def score(self, figures: Ints) -> tuple[int, ...] | None:
        """What one schedule's figures are compared by, or None if they are not allowed."""
        if figures[Goal.LATENESS] and Goal.LATENESS not in self.goals:
            return None
        return tuple(int(figures[goal]) for goal in self.goals)

    @cached_property
    def _measuring_arcs(self) -> tuple[WeightedArcs, WeightedArcs, Ints, WeightedArcs, Ints]:
        """The upper bounds; then the arcs into and out of the hubs, and each hub's first."""
        arcs = self.arcs
        hubs = np.intersect1d(arcs.head[arcs.head > self.origin], arcs.tail)
        into, out = arcs.take(np.isin(arcs.head, hubs)), arcs.take(np.isin(arcs.tail, hubs))
        into, out = into.take(np.argsort(into.head)), out.take(np.argsort(out.tail))
        into_firsts, out_firsts = into.head.searchsorted(hubs), out.tail.searchsorted(hubs)
        return arcs.take(self.upper_bounds), into, into_firsts, out, out_firsts


def _with_origin(rows: Ints, value: int) -> Ints:
    return np.concatenate([rows, np.full((len(rows), 1), value)], axis=1)


def firsts(groups: Ints, count: int) -> Ints:
    """Where each of `count` groups begins once the items are sorted by group, and the end."""
    return np.append(0, np.bincount(groups, minlength=count).cumsum())
