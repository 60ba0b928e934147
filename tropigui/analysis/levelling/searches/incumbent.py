"""The best schedule so far and the bounds, which the searches share across their threads."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Mapping

import numpy as np

from tropigui.analysis.levelling.clocked_problem import ClockedProblem
from tropigui.analysis.levelling.problem import Goal, OrderProblem
from tropigui.plan.time.kinds import Ints

_KEPT = 8


class Incumbent:
    def __init__(self, problem: OrderProblem, bounds: Mapping[Goal, int]) -> None:
        self.problem = problem
        self.schedules: deque[Ints] = deque(maxlen=_KEPT)
        """The last few records, the best first."""
        self.figures: dict[Goal, int] = {}
        """Of the best schedule, in order of weight. Replaced whole, never changed."""
        self.bounds = {goal: bounds.get(goal, 0) for goal in Goal}
        """No schedule that is best in the weightier goals is below these."""
        self.impossible = False
        self.culprits: Ints | None = None
        """Nodes that are known to make it so, whatever the upper bounds."""
        self._lock = threading.Lock()
        if not isinstance(problem, ClockedProblem):
            for goal, bound in _work_bounds(problem).items():
                self.raise_bound(goal, bound)

    def offer(self, times: Ints | None) -> bool:
        """Keep a schedule if it is the best so far, and return whether it is."""
        problem = self.problem
        if times is None or not self._beats(
            score := problem.score(problem.figures(times[None])[0])
        ):
            return False
        with self._lock:
            if score is None or not self._beats(score):
                return False
            self.schedules.appendleft(times)
            self.figures = dict(zip(self.problem.goals, score, strict=True))
            return True

    def _beats(self, score: tuple[int, ...] | None) -> bool:
        return score is not None and (not self.figures or score < tuple(self.figures.values()))

    def best(self) -> tuple[Ints | None, dict[Goal, int]]:
        with self._lock:
            return (self.schedules[0] if self.schedules else None), self.figures

    def raise_bound(self, goal: Goal, bound: int) -> None:
        with self._lock:
            self.bounds[goal] = max(self.bounds[goal], bound)
            if goal == Goal.THETA and self.problem.goals[-1] == Goal.FINISH:
                # What θ measures lies between the first start and the last finish.
                first = min(0, int(self.problem.earliest.min(initial=0)))
                if not self.problem.measures_facts:
                    self.bounds[Goal.FINISH] = max(self.bounds[Goal.FINISH], first + bound)

    def proved(self, goal: Goal) -> bool:
        """Whether the best schedule is least in this goal and in all weightier ones."""
        figures, goals = self.figures, self.problem.goals
        due = goals[: goals.index(goal) + 1]
        return bool(figures) and all(figures[g] <= self.bounds[g] for g in due)

    @property
    def settled(self) -> bool:
        return self.impossible or self.proved(self.problem.goals[-1])


def _work_bounds(problem: OrderProblem) -> dict[Goal, int]:
    """A resource's tasks take at least their work, divided by its capacity, from first to last."""
    demands = problem.demands
    arcs, origin, length = problem.arcs, problem.origin, problem.length
    into, out = np.full((2, problem.size), np.nan)
    if len(problem.hubs) == 1:
        entering, leaving = arcs.take(arcs.head > origin), arcs.take(arcs.tail > origin)
        into[entering.tail], out[leaving.head] = entering.weight, leaving.weight
    bounds = dict.fromkeys((Goal.THETA, Goal.FINISH), 0)
    by_resource = np.argsort(demands.resource)
    for rows in np.split(by_resource, np.flatnonzero(np.diff(demands.resource[by_resource])) + 1):
        if not len(rows) or not (capacity := int(problem.capacity[demands.resource[rows[0]]])):
            continue
        nodes = demands.node[rows]
        pairs = zip(length[nodes].tolist(), demands.amount[rows].tolist(), strict=True)
        work = sum(time * amount for time, amount in pairs)
        span = -(-work // (capacity * problem.step)) * problem.step
        finish = int(problem.earliest[nodes].min()) + span
        # NaN unless θ measures all of these tasks.
        unmeasured = (length[nodes] - into[nodes]).max()
        for theta in (span + out[nodes].min() - unmeasured, finish + out[origin] - unmeasured):
            if theta > bounds[Goal.THETA]:
                bounds[Goal.THETA] = int(theta)
        bounds[Goal.FINISH] = max(bounds[Goal.FINISH], finish)
    return bounds
