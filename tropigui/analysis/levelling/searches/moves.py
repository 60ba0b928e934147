"""Small changes to the best order, for the solver to judge.

The solver moves tasks to draw each group together, which placing them as early as possible cannot
foresee. So these moves begin from the solver's own schedule, and keep its groups as they are.
"""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.judge import Judge
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.searches.serial_generation import SerialGenerator
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule

_NODES_AT_ONCE = 2_000
_MOST_AT_ONCE = 24


class Moves:
    def __init__(self, judge: Judge) -> None:
        self._judge, self._problem = judge, judge.problem
        self._random, problem = np.random.default_rng(0), judge.problem
        stop = np.zeros(1, np.int64)
        self._early = SerialGenerator(problem, stop, backwards=False, hubs=False)
        self._together = SerialGenerator(problem, stop, backwards=False, hubs=True)
        out = problem.arcs.take(problem.arcs.tail > problem.origin)
        out = out.take(out.head < problem.origin)
        self._members, self._group = out.head, out.tail - problem.origin - 1
        self._schedule: Schedule | None = None
        self._times = problem.earliest

    def reorder(self) -> None:
        """Give one task or a few another turn, and keep that if it is no worse."""
        times = self._present()
        found, short = self._early.place(self._shaken(times, 1), self._problem.earliest)
        if not short[0]:
            self._judge.consider(found[0], if_as_good=self._random.random() < 0.5)

    def tighten(self) -> None:
        """Look for a schedule in which one group is closer, and none is wider than that one was."""
        problem, random, times = self._problem, self._random, self._present()
        assert self._schedule
        thetas = self._schedule.optimum.thetas
        if not thetas.any():
            return
        wide = np.argsort(-thetas)[: np.count_nonzero(thetas)]
        group = int(wide[int(len(wide) * random.random() ** 2)])
        closer = max(thetas[group] - problem.step, 0)
        tolls = np.where(random.random(len(thetas)) < 0.2, np.maximum(thetas, closer), thetas)
        tolls[group] = int(closer * min(2 * random.random(), 1)) // problem.step * problem.step
        if not self._judge.counts_groups:
            tolls[:] = tolls[group]
        count = int(np.clip(_NODES_AT_ONCE // problem.origin, 1, _MOST_AT_ONCE))
        priorities, floors = self._shaken(times, count), np.tile(problem.earliest, (count, 1))
        if len(own := self._members[self._group == group]):
            drawn = times[random.choice(own, (count, 1))] + random.random((count, len(own)))
            at_once = random.random((count, 1)) < 0.7
            priorities[:, own] = np.where(at_once, drawn, priorities[:, own])
        # Other groups begin where they are, which spares the placing from finding that again.
        others = self._members[self._group != group]
        floors[::2, others] = times[others]
        found, short = self._together.place(priorities, floors, tolls)
        if len(found := found[short == 0]):
            scores = [(problem.score(row), k) for k, row in enumerate(problem.figures(found))]
            score, k = min(((x, k) for x, k in scores if x is not None), default=(None, 0))
            if score is not None and not self._is_plainly_worse(score):
                self._judge.consider(found[k])

    def _is_plainly_worse(self, score: tuple[int, ...]) -> bool:
        """Whether a schedule gives up a goal that is weightier than θ."""
        assert self._judge.score
        weightier = self._problem.goals.index(Goal.THETA)
        return tuple((figure,) for figure in score[:weightier]) > self._judge.score[:weightier]

    def _present(self) -> Ints:
        if (best := self._judge.best) and best is not self._schedule:
            self._schedule, self._times = best, self._judge.formulation.times_in(best)
        return self._times

    def _shaken(self, times: Ints, count: int) -> Floats:
        """Rows of priorities by these times. In each, a few tasks take their rivals' turns."""
        random, demands = self._random, self._problem.demands
        priorities = times + random.random((count, len(times)))
        for row in priorities:
            for k in random.integers(len(demands.node), size=random.geometric(0.5)).tolist():
                rivals = demands.node[demands.resource == demands.resource[k]]
                near = rivals[np.argsort(np.abs(times[rivals] - times[demands.node[k]]))]
                rival = near[min(random.geometric(0.25), len(near) - 1)]
                row[demands.node[k]] = times[rival] + random.choice([-1, 2])
        return priorities
