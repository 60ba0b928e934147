"""Shortening a long schedule one stretch at a time, where CP-SAT would be lost in the whole.

The work that starts in a window of time is ordered anew. What is before it stays, and what is after
it moves up as one block. Maximum lags hold throughout, which placing by priority seldom manages.
"""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.plan.time.kinds import Ints


class Window:
    """The nodes of `problem` are the work in or across the window, and then the block after it."""

    def __init__(self, whole: OrderProblem, times: Ints, first: int, count: int) -> None:
        self._times = times
        turn, finishes = np.argsort(np.argsort(times, kind="stable")), whole.finishes(times)
        before, self._after = turn < first, turn >= first + count
        begin, self._end = times[~before].min(), int(finishes[~self._after].max())
        own = np.where(before, finishes > begin, ~self._after | (times < self._end))
        self._nodes = nodes = np.flatnonzero(own)
        block, origin = len(nodes), len(nodes) + 1
        anchor = np.r_[np.where(self._after, block, origin), origin]
        offset = np.r_[times - self._end * self._after, 0]
        number, shift = anchor.copy(), offset.copy()
        number[nodes], shift[nodes] = np.arange(block), 0

        arcs = whole.arcs.take(np.maximum(whole.arcs.tail, whole.arcs.head) <= whole.origin)
        pinned = nodes[(before | self._after)[nodes]]
        inside = nodes[~self._after[nodes]]
        free = inside[~before[inside]]
        parts = [
            (
                number[arcs.tail],
                number[arcs.head],
                arcs.weight + shift[arcs.tail] - shift[arcs.head],
            ),
            (anchor[pinned], number[pinned], offset[pinned]),
            (number[pinned], anchor[pinned], -offset[pinned]),
            (number[inside], 0 * inside + block, whole.length[inside]),
            (0 * free + origin, number[free], 0 * free + begin),
        ]
        demands, none = whole.demands.take(own[whole.demands.node]), np.empty(0, np.int64)
        self.problem = OrderProblem(
            origin,
            _tightest(WeightedArcs(*map(np.concatenate, zip(*parts, strict=True))), origin + 1),
            np.r_[whole.length[nodes], 0, 0],
            np.zeros(origin + 1, bool),
            WeightedArcs(none, none, none),
            Demands(number[demands.node], demands.resource, demands.amount),
            whole.capacity,
            (Goal.FINISH,),
        )
        self.times = np.r_[times[nodes], self._end]
        """The present schedule of `problem`."""

    def joined(self, found: Ints) -> Ints:
        """The whole schedule with this one of the window."""
        times: Ints = self._times + self._after * (found[-1] - self._end)
        times[self._nodes] = found[:-1]
        return times


def closed_up(problem: OrderProblem, times: Ints) -> Ints:
    """The schedule in which all is as early as the order of this one allows."""
    givers, takers, _ = np.array(handovers(problem, times), np.int64).reshape(-1, 3).T
    return problem.with_order(givers, takers).earliest


def _tightest(arcs: WeightedArcs, size: int) -> WeightedArcs:
    """One arc for each pair of different nodes."""
    arcs = arcs.take(np.argsort(-arcs.weight))
    arcs = arcs.take(np.unique(arcs.tail * size + arcs.head, return_index=True)[1])
    return arcs.take(arcs.tail != arcs.head)
