"""A plan's arcs as one graph for longest paths.

The nodes are the tasks and helpers, in topological order so that a pass reads memory in order;
then the origin; then the hubs. Nothing outside `schedule` knows of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import Graph, Paths
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.schedule.solver.arcs import (
    ADDITIVE,
    ORIGIN,
    OUT_OF_HUB,
    Arcs,
    ArcSet,
    Bound,
    Ends,
    Rule,
)
from tropigui.schedule.solver.clocked_graph import ClockedGraph, Crossings

FLOOR, CEILING = Rule(), Rule()
"""Stand for whichever of a task's bounds is the tightest."""


class Network:
    def __init__(self, arcs: Arcs, ceilings: Sequence[Bound] | None = None) -> None:
        """`ceilings` replace those of `arcs`."""
        self.arcs, self.timeline = arcs, arcs.timeline
        self.ceilings = list(arcs.ceilings if ceilings is None else ceilings)
        count, self.origin = len(arcs.plan.tasks), arcs.node_count
        self.hub_count = arcs.hub_count
        self._work = np.append(
            self.timeline.work, np.zeros(self.origin - count + 1 + arcs.hub_count, np.int64)
        )
        self.lower, self.upper = (
            _tightest(arcs.floors, count, True),
            _tightest(self.ceilings, count, False),
        )
        self._weights = {id(each): self._weight(each) for each in arcs.sets}
        order = self._forward_order()
        self._number = np.empty(len(self._work), np.int32)
        self._number[order] = np.arange(self.origin)
        self._number[self.origin :] = np.arange(self.origin, len(self._work))[::-1]
        self.node_of_row = self._number[:count]
        self._order = order
        rows = order[order < count] if self.origin > count else order
        bounded = rows[self.upper[rows] != OPEN]
        self.sets = [
            *(self._in_node_order(each) for each in arcs.sets),
            ArcSet(FLOOR, count, Ends(ORIGIN), Ends(rows), self.lower[rows], -1, ADDITIVE),
            ArcSet(
                CEILING,
                len(bounded),
                Ends(bounded),
                Ends(ORIGIN),
                -self.upper[bounded],
                -1,
                ADDITIVE,
            ),
        ]
        self.set_ends = np.cumsum([each.size for each in self.sets])
        self.forward = self._graph()

    @cached_property
    def backward(self) -> Graph:
        return self.forward.reversed()

    @cached_property
    def typed_upper(self) -> Ints:
        """Each task's tightest upper bound as the plan states it: never eased, and no horizon."""
        return _tightest(self.arcs.ceilings, len(self.lower), False)

    def by_row(self, per_node: Ints) -> Ints:
        return per_node[self.node_of_row]

    def hub(self, number: int) -> int:
        return self.origin + 1 + number

    def from_origin(self, tolls: ArrayLike, floor: Ints | None = None, **options: Any) -> Paths:
        """The least schedule at these tolls, or `PositiveCycle`."""
        return self.spreading(self.origin, 0, tolls, floor, **options)

    def spreading(
        self, node: int, value: int, tolls: ArrayLike, floor: Ints | None = None, **options: Any
    ) -> Paths:
        """The longest paths from the origin or a hub."""
        goes_on = floor is not None and node == self.origin
        reaches_all = node == self.origin or self.hub_count == 1
        if reaches_all and not goes_on and self.origin == len(self.node_of_row):
            return self.forward.longest_paths(node, value, tolls, floor, **options)
        # Every node is a seed even while unreached, so that all take their turns in order.
        seeds, values = np.arange(-1, self.origin), np.full(self.origin + 1, UNREACHED)
        seeds[0], values[0] = node, value
        return self.forward.longest_paths(seeds, values, tolls, floor, **options)

    def to_origin(self, tolls: ArrayLike, rows: Ints, latest: Ints) -> Paths:
        """Minus the greatest schedule in which the tasks of `rows` keep to `latest` too."""
        seeds, values = np.arange(self.origin, -1, -1), np.full(self.origin + 1, UNREACHED)
        values[self.origin], values[self.node_of_row[rows]] = 0, -latest
        return self.backward.longest_paths(seeds, values[seeds], tolls)

    def hub_arcs(self, rule: Rule, number: int) -> Ints:
        """The arcs into one hub, or out of it."""
        k = next(k for k, each in enumerate(self.sets) if each.rule is rule)
        owners = np.broadcast_to(self.sets[k].owner, self.sets[k].size)
        arcs: Ints = self.set_ends[k] - self.sets[k].size + np.flatnonzero(owners == number)
        return arcs

    def _weight(self, each: ArcSet) -> Any:
        weight = each.lag
        for sign, (node, at_finish) in ((1, each.tail), (-1, each.head)):
            if np.any(at_finish):
                weight = weight + sign * self._work[node] * at_finish
        return weight

    def _forward_order(self) -> Ints:
        columns: list[list[Any]] = [[np.empty(0, np.int64)] for _ in range(3)]
        for each in self.arcs.onward:
            for column, part in zip(
                columns, (each.tail.node, each.head.node, self._weights[id(each)]), strict=True
            ):
                column.append(np.broadcast_to(part, each.size))
        tail, head = (np.concatenate(column, dtype=np.int32) for column in columns[:2])
        order: Ints = (
            Graph(self.origin, tail, head, np.concatenate(columns[2]))
            .forward_order()[0]
            .astype(np.int64)
        )
        return order

    def _in_node_order(self, each: ArcSet) -> ArcSet:
        """A hub's arcs fill the queue, so they had best follow the order of the nodes."""
        if each.rule is not OUT_OF_HUB or each.size < 2:
            return each
        place = np.full(self.origin, -1)
        place[each.head.node] = np.arange(each.size)
        order = place[self._order]
        order = order[order >= 0]

        def picked(column: Any) -> Any:
            return column[order] if np.ndim(column) else column

        return each._replace(
            tail=Ends(picked(each.tail.node)),
            head=Ends(*map(picked, each.head)),
            owner=picked(each.owner),
        )

    def _graph(self) -> Graph:
        size = self.set_ends[-1]
        (tail, head), weight = np.empty((2, size), np.int32), np.empty(size, np.int64)
        for end, each in zip(self.set_ends, self.sets, strict=True):
            part = slice(end - each.size, end)
            tail[part], head[part] = self._number[each.tail.node], self._number[each.head.node]
            weight[part] = (
                self._weights[id(each)] if id(each) in self._weights else self._weight(each)
            )
        del self._weights
        if not (clocks := self.timeline.clocks):
            return Graph(len(self._work), tail, head, weight, self.origin + 1)
        table = np.zeros((3, size), np.int64)
        for end, each in zip(self.set_ends, self.sets, strict=True):
            for k, (node, at_finish) in enumerate((each.tail, each.head)):
                if np.any(at_finish):
                    table[k, end - each.size : end] = self._work[node] * at_finish
            table[2, end - each.size : end] = each.clock
        ceiling = np.full(len(self._work), OPEN)
        ceiling[self.node_of_row], ceiling[self.origin] = self.upper, 0
        crossings = Crossings(clocks, self.clock_of_node, table[0], table[1], table[2])
        return ClockedGraph(tail, head, weight, self.origin + 1, crossings, ceiling)

    def _per_node(self, values: Ints) -> Ints:
        found = np.empty_like(values)
        found[self._number] = values
        return found

    @cached_property
    def work_of_node(self) -> Ints:
        return self._per_node(self._work)

    @cached_property
    def task_of_node(self) -> Ints:
        """The task that each node is, or whose fact it is, or -1."""
        helpers = [tasks for tasks, _ in self.arcs.helpers]
        others = np.full(self.hub_count + 1, -1)
        return self._per_node(np.concatenate([np.arange(len(self.lower)), *helpers, others]))

    @cached_property
    def clock_of_node(self) -> Ints:
        helpers = [np.full(len(tasks), clock) for tasks, clock in self.arcs.helpers]
        hubs = np.full(self.hub_count, self.arcs.hub_clock)
        return self._per_node(np.concatenate([self.timeline.clock, *helpers, hubs, [ALWAYS]]))


def _tightest(bounds: Sequence[Bound], count: int, is_floor: bool) -> Ints:
    times = np.full(count, ABSENT if is_floor else OPEN)
    for bound in bounds:
        (np.maximum if is_floor else np.minimum).at(times, bound.rows, bound.times)
    return times
