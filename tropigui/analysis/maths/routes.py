"""What lies behind a number of the paper: the entries of C and A that add up to it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.analysis.maths.entries import LagMatrix
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.schedule.solver.rule_chain import Chain

Step = tuple[str, int, int]
"""An entry: its matrix, `C` or `A`; its row, which is the arc's head; and its column."""

_NONE: Ints = np.empty(0, np.int64)


class Route(NamedTuple):
    """The rows of the tasks and links on a path, and its steps in the order of travel."""

    tasks: Ints = _NONE
    links: Ints = _NONE
    steps: tuple[Step, ...] = ()

    @classmethod
    def of_chain(cls, chain: Chain, *ends: int) -> Route:
        """`ends` are tasks that belong to it even if it has no arcs."""
        is_measured = chain.follows(OUT_OF_HUB)
        tail = np.where(is_measured, np.roll(chain.tail, 1), chain.tail)
        kept = (tail >= 0) & (chain.head >= 0)
        columns = np.where(is_measured, "A", "C"), chain.head, tail
        steps = tuple(zip(*(column[kept].tolist() for column in columns), strict=True))
        return cls(np.union1d(chain.task_rows, np.array(ends, np.int64)), chain.link_rows, steps)

    @classmethod
    def of_walk(cls, lags: LagMatrix, walk: list[int], matrices: str) -> Route:
        """The route through these tasks in turn, each step by the next letter of `matrices`."""
        steps = tuple(zip(matrices, walk[1:], walk[:-1], strict=True))
        links = []
        for _, row, column in {step for step in steps if step[0] == "C"}:
            if len(arcs := np.flatnonzero((lags.head == row) & (lags.tail == column))):
                links.append(lags.link[arcs[lags.weight[arcs].argmax()]])
        return cls(np.unique(walk), np.unique(np.array(links, np.int64)), steps)

    def plus(self, other: Route) -> Route:
        tasks, links = np.union1d(self.tasks, other.tasks), np.union1d(self.links, other.links)
        return Route(tasks, links, self.steps + other.steps)


class Term(NamedTuple):
    """A value in ticks, and the route that gives it."""

    value: float
    route: Route = Route()

    def times(self, other: Term) -> Term:
        return Term(self.value + other.value, self.route.plus(other.route))
