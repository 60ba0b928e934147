"""The solver as the judge of orders: it has the last word, and keeps the best levelled plan."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.formulation import Formulation, earliest_instants
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.resource_chains import Handover, handovers
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress

Score = tuple[tuple[int, ...], ...]
"""An entry for each goal, the weightiest first. Under `each`, θ's is every group's, worst first."""


def figures_of(schedule: Schedule) -> dict[Goal, int]:
    optimum = schedule.optimum
    return {
        Goal.LATENESS: max((missed.by for missed in optimum.missed), default=0),
        Goal.THETA: optimum.theta,
        Goal.FINISH: optimum.soonest,
    }


class Judge:
    def __init__(self, formulation: Formulation, progress: Progress) -> None:
        self.formulation, self.problem = formulation, formulation.problem
        self.progress = progress
        """Called while the solver works. It may raise, to leave an order unjudged."""
        self.best: Schedule | None = None
        self.score: Score | None = None
        """That of `best`."""
        self.counts_groups = formulation.plan.tighten == "each" and len(self.problem.hubs) > 1
        """Whether every group's θ counts, and not just the worst."""
        self._seen: set[int] = set()

    def scored(self, schedule: Schedule) -> Score:
        finish = int(earliest_instants(schedule, at_finish=True).max())
        figures = figures_of(schedule) | {Goal.FINISH: finish}
        thetas = tuple(np.sort(schedule.optimum.thetas)[::-1].tolist())
        return tuple(
            thetas if goal == Goal.THETA and self.counts_groups else (figures[goal],)
            for goal in self.problem.goals
        )

    def score_at(self, bounds: dict[Goal, int]) -> Score:
        """The least score that has these figures."""
        others = (0,) * (len(self.problem.hubs) - 1) * self.counts_groups
        return tuple((bounds[goal], *others * (goal == Goal.THETA)) for goal in self.problem.goals)

    def solved(self, plan: PlanData) -> Result:
        return allowing_late(solve(plan, self.progress), Goal.LATENESS in self.problem.goals)

    def consider(self, times: Ints | None, if_as_good: bool = False) -> bool:
        """Judge the order of a schedule, unless it overloads. Returns whether it was kept."""
        links = None if times is None else handovers(self.problem, times, self.progress)
        return links is not None and self.consider_links(links, if_as_good)

    def consider_links(self, links: list[Handover], if_as_good: bool = False) -> bool:
        if (known := hash(frozenset(links))) in self._seen and not if_as_good:
            return False
        result = self.solved(self.formulation.levelled(links))
        self._seen.add(known)
        return isinstance(result, Schedule) and self.keep(result, if_as_good)

    def keep(self, schedule: Schedule, if_as_good: bool = False) -> bool:
        """Keep the schedule of a levelled plan if it is the best, and return whether it is."""
        score = self.scored(schedule)
        if self.score is None or score < self.score or (if_as_good and score == self.score):
            self.best, self.score = schedule, score
            return True
        return False
