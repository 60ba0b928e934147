"""The stars C* and G = (θ⁻¹A ⊕ C)* of a plan on one clock, in ticks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tropigui.analysis.maths.routes import Route, Term
from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import CLOSED, Graph, PositiveCycle
from tropigui.maxplus.star import star_with_progress
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rule_chain import Chain
from tropigui.schedule.solver.trace_path import chain_of
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_EXACT_IN_FLOAT32 = 2**24


@dataclass(frozen=True)
class WholeStar:
    steps: np.ndarray
    """In single precision where that is exact, which halves the largest stars."""
    step: int

    def block(self, rows: Ints, columns: Ints) -> Floats:
        return np.asarray(self.steps[np.ix_(rows, columns)].astype(np.float64) * self.step)


class Star:
    """The star C* or, `with_theta`, G. Making one is free; call its methods on a worker.

    Both are longest paths in the solver's network without its origin, since the paper keeps the
    windows out of its matrices. The objective `finish` has A in the origin's row alone, so there
    G equals C* among the tasks, and θ shows in the upper bound on u.
    """

    def __init__(self, result: Result, with_theta: bool = False) -> None:
        self._feasible = isinstance(result, Schedule)
        self._network = result.optimum.network if isinstance(result, Schedule) else result.network
        self._toll = result.optimum.tolls if with_theta and isinstance(result, Schedule) else CLOSED

    def whole(self, progress: Progress = unwatched) -> WholeStar:
        """Compute the whole star, with hubs and helpers as extra indices to keep it sparse."""
        network, graph = self._network, self._forward
        count, is_kept = len(network.node_of_row), np.bincount(graph.head, minlength=graph.size) > 0
        # The hub of a group of one task closes a loop of at most 0, which adds nothing.
        if not OBJECTIVES[network.arcs.plan.objective].is_custom:
            entering = np.bincount(graph.head, minlength=graph.size)
            is_kept[graph.first_hub :] = entering[graph.first_hub :] > 1
        is_kept[graph.first_hub :] &= graph.tolls(self._toll) != CLOSED
        is_kept[network.node_of_row] = False
        extra, index = np.flatnonzero(is_kept), np.full(graph.size, -1)
        index[network.node_of_row], index[extra] = np.arange(count), count + np.arange(len(extra))
        kept = np.flatnonzero((index[graph.tail] >= 0) & (index[graph.head] >= 0))
        tail, head, weight = (
            graph.tail[kept],
            graph.head[kept],
            graph.across(kept, np.zeros_like(kept), self._toll),
        )
        step = math.gcd(*np.unique(weight).tolist()) or 1
        matrix = np.full((count + len(extra),) * 2, -np.inf)
        np.maximum.at(matrix, (index[head], index[tail]), weight // step)
        star = star_with_progress(matrix, progress)[:count, :count]
        largest = max(star.max(initial=0), -star.min(initial=0, where=star > -np.inf))
        return WholeStar(star.astype(np.float32) if largest <= _EXACT_IN_FLOAT32 else star, step)

    def block(self, rows: Ints, columns: Ints, progress: Progress = unwatched) -> Floats:
        """Compute a block of the star, by a pass for each row or column, whichever are fewer."""
        nodes, by_rows = self._network.node_of_row, len(rows) <= len(columns)
        graph = self._backward if by_rows else self._forward
        seeds, ends = (nodes[rows], nodes[columns]) if by_rows else (nodes[columns], nodes[rows])
        values = np.empty((len(seeds), len(ends)))
        for k, seed in enumerate(seeds):
            progress(k / len(seeds))
            length = graph.longest_paths(seed, 0, self._toll).length[ends]
            values[k] = np.where(length == UNREACHED, -np.inf, length)
        return values if by_rows else values.T

    def path(self, row: int, column: int) -> Chain:
        """A longest path from the column's task to the row's; empty if there is none."""
        nodes = self._network.node_of_row
        paths = self._forward.longest_paths(nodes[column], 0, self._toll)
        return chain_of(self._network, self._arcs[paths.arcs_to(nodes[row])])

    def between(self, first: Floats, last: Floats) -> Term:
        """`last`ᵀ ⊗ star ⊗ `first`, with its path."""
        nodes, rows = self._network.node_of_row, np.flatnonzero(first > -np.inf)
        rows = rows[np.argsort(nodes[rows])]
        paths = self._forward.longest_paths(nodes[rows], first[rows].astype(np.int64), self._toll)
        totals = np.where(paths.length[nodes] == UNREACHED, -np.inf, paths.length[nodes] + last)
        if totals[end := int(totals.argmax())] == -np.inf:
            return Term(-math.inf)
        chain = chain_of(self._network, self._arcs[paths.arcs_to(nodes[end])])
        return Term(float(totals[end]), Route.of_chain(chain, end))

    @cached_property
    def _arcs(self) -> Ints:
        graph, origin = self._network.forward, self._network.origin
        return np.flatnonzero((graph.tail != origin) & (graph.head != origin))

    @cached_property
    def _forward(self) -> Graph:
        full, arcs = self._network.forward, self._arcs
        graph = Graph(
            full.size, full.tail[arcs], full.head[arcs], full.weight[arcs], full.first_hub
        )
        try:
            if not self._feasible:
                graph.longest_paths(np.arange(self._network.origin), 0, CLOSED)
        except PositiveCycle:
            problem = tr("C* does not exist: the links form a positive cycle")
            raise PlanError(problem) from None
        return graph

    @cached_property
    def _backward(self) -> Graph:
        return self._forward.reversed()
