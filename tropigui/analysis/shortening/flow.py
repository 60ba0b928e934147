"""The cheapest cuts as the dual of a minimum-cost flow (Fulkerson's time-cost problem).

Each task has an arc from its start to its finish for its full length, which carries no more than
its price, and one without limit for its shortest. Flow along the longest path to the last finish
is what the next tick sooner costs. Filling such paths in turn walks down the cost curve.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.analysis.shortening.flow_kernel import PAUSED, UNLIMITED, push
from tropigui.maxplus.paths import Graph, PositiveCycle
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress

_SMALL = 8_000  # Up to this many arcs, plain Python is done before the compiler would be.
_SCANS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class CutProblem:
    """Events, rules `head >= tail + lag` between them, and tasks that may be cut at a price.

    The last two events are the origin and the plan's finish.
    """

    size: int
    tail: Ints
    head: Ints
    lag: Ints
    start: Ints
    """Each task's two events."""
    finish: Ints
    longest: Ints
    shortest: Ints
    price: Floats
    """For a tick, in any measure that makes prices whole numbers, or nearly."""


class Flow:
    """The cheapest cuts for an ever sooner finish. Making it may raise `PositiveCycle`."""

    def __init__(self, problem: CutProblem, progress: Progress) -> None:
        self._problem, self._progress = problem, progress
        cuttable = np.flatnonzero(problem.shortest < problem.longest)
        start, finish = problem.start, problem.finish
        tail = np.r_[problem.tail, start, finish, start[cuttable]]
        head = np.r_[problem.head, finish, start, finish[cuttable]]
        lag = np.r_[problem.lag, problem.shortest, -problem.longest, problem.longest[cuttable]]
        rules = len(tail) - len(cuttable)
        try:
            self._time = _fitting(problem.size, tail, head, lag)
        except PositiveCycle:
            self._time = _fitting(problem.size, tail[:rules], head[:rules], lag[:rules])
        # Each price is made whole and gets a trifle added, so that not even a free cut is needless.
        prices, self._places = problem.price[cuttable], 2 * len(cuttable) + 2
        self._scale = min((UNLIMITED >> 2) / self._places / max(prices.sum(), 1), 1)
        limits = np.rint(prices * self._scale).astype(np.int64) * self._places + 1
        capacity = np.r_[np.full(rules, UNLIMITED), limits]
        filled = np.where(self._time[head] < self._time[tail] + lag, capacity, 0)
        self._excess = np.zeros(problem.size, np.int64)
        np.add.at(self._excess, np.r_[head, tail], np.r_[filled, -filled])
        tails, self._head, self._lag, self._room = (
            np.column_stack(pair).ravel()
            for pair in ((tail, head), (head, tail), (lag, -lag), (capacity - filled, filled))
        )
        self._arc = np.argsort(tails, kind="stable")
        self._first = tails[self._arc].searchsorted(np.arange(problem.size + 1))
        self._scratch = np.zeros(4 * problem.size + 2 * len(tails) + 2, np.int64)
        self._pushed(UNLIMITED)
        self._excess[-2:] = UNLIMITED, -UNLIMITED

    @property
    def finish(self) -> int:
        return int(self._time[-1] - self._time[-2])

    @property
    def cuts(self) -> Ints:
        problem = self._problem
        return problem.longest - (self._time[problem.finish] - self._time[problem.start])

    def finish_by(self, tick: int) -> bool:
        """Bring the finish to this tick, or as near as it can come. Tell whether it got there."""
        if self.finish > tick:
            self._pushed(self.finish - tick)
        return self.finish <= tick

    def corners(self) -> list[tuple[int, float]]:
        """List each finish at which a tick's price changes, with its cost. Ask a new flow."""
        finish, cost = self.finish, float(self.cuts @ self._problem.price)
        found, flow, price = [], 0, 0
        for fall, amount in self._pushed(UNLIMITED):
            if fall and (now := round(flow / self._places)) != price:
                found.append((finish, cost))
                price = now
            finish, flow, cost = finish - fall, flow + amount, cost + fall * price / self._scale
        return [*found, (finish, cost)]

    def _pushed(self, most: int) -> list[tuple[int, int]]:
        falls, amounts = np.zeros((2, max(_SCANS_AT_ONCE // len(self._head), 1)), np.int64)
        state, rounds, outcome = np.array([most, 0]), list[tuple[int, int]](), PAUSED
        while outcome == PAUSED:
            self._progress(len(rounds) / (len(rounds) + len(self._time)))
            graph = (self._first, self._arc, self._head, self._lag, self._room)
            work = (self._time, self._excess, falls, amounts, state, self._scratch)
            outcome = push.run(*graph, *work, small=len(self._head) <= _SMALL)
            rounds += zip(falls[: state[1]].tolist(), amounts[: state[1]].tolist(), strict=True)
        return rounds


def _fitting(size: int, tail: Ints, head: Ints, lag: Ints) -> Ints:
    """Times at which all these arcs hold."""
    graph = Graph(size, tail.astype(np.int32), head.astype(np.int32), lag)
    return graph.longest_paths(np.roll(np.arange(size), 2), 0).length.copy()
