"""Levelling a plan: find a good schedule, turn it into links, and let the solver judge those."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.formulation import Formulation, without_levelling
from tropigui.analysis.levelling.genetic import Breeder
from tropigui.analysis.levelling.incumbent import Incumbent
from tropigui.analysis.levelling.infeasibility import blame, is_hopeless
from tropigui.analysis.levelling.outcome import LevellingOutcome, Watch
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.analysis.levelling.search import Search
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.objectives import OBJECTIVES, keeps_soonest_finish
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched

_SEARCHED = 0.97
_SECONDS_TO_LINK_AN_ITEM = 2e-5
_SHARE_ON_APPROXIMATION = 0.7
_SECONDS_TO_BLAME = 2.0
_VARIANTS = 60


def level(
    plan: PlanData,
    seconds: float,
    allow_late: bool = False,
    progress: Progress = unwatched,
    watch: Watch | None = None,
) -> LevellingOutcome:
    """Search for about `seconds` for the order with the least θ, and state it as links."""
    run = _Levelling(plan, allow_late, time.monotonic() + seconds, progress, watch or Watch())
    return run.outcome()


class _Levelling:
    def __init__(
        self, plan: PlanData, allow_late: bool, end: float, progress: Progress, watch: Watch
    ) -> None:
        self._plan, self._plain = plan, without_levelling(plan)
        self._allow_late, self._end = allow_late, end
        self._progress, self._watch = progress, watch
        order = (
            (Goal.FINISH, Goal.THETA) if keeps_soonest_finish(plan) else (Goal.THETA, Goal.FINISH)
        )
        # On several clocks only the exact solver can say whether an order is late.
        self._goals = (Goal.LATENESS,) * (allow_late or plan.has_several_clocks) + order

    def outcome(self) -> LevellingOutcome:
        plain = self._plain
        before = allowing_late(solve(plain, stretch(self._progress, 0, 0)), self._allow_late)
        if isinstance(before, RuleConflict):
            return LevellingOutcome(
                "impossible", plain, conflict=before, may_be_late=bool(before.least_late)
            )
        if not plain.tasks.has("uses"):
            return LevellingOutcome("optimal", plain, before, before, before.optimum.theta)
        formulation = Formulation(plain, self._goals)
        if len(formulation.excessive.task):
            return LevellingOutcome("impossible", plain, before, excessive=formulation.excessive)
        if not len(formulation.problem.demands.node):
            return LevellingOutcome("optimal", plain, before, before, before.optimum.theta)
        floors = _figures(before) | {Goal.THETA: self._least_theta(before)}
        incumbent = self._searched(formulation, before, floors)
        bounds = incumbent.bounds if formulation.is_exact else floors
        after = self._judged(formulation, incumbent, floors)
        if not after:
            return self._failure(formulation, incumbent, before, bounds[Goal.THETA])
        if not after.optimum.missed and not keeps_soonest_finish(plain):
            bounds = bounds | {Goal.THETA: max(bounds[Goal.THETA], before.optimum.theta)}
        figures, due = _figures(after), self._goals[: self._goals.index(Goal.THETA) + 1]
        proved = all(figures[goal] <= bounds[goal] for goal in due)
        bound = min(bounds[Goal.THETA], after.optimum.theta)
        return LevellingOutcome("optimal" if proved else "feasible", plain, before, after, bound)

    def _left(self) -> float:
        return self._end - time.monotonic()

    def _solved(self, plan: PlanData) -> Schedule | None:
        result = allowing_late(solve(plan, self._pulse), self._allow_late)
        return result if isinstance(result, Schedule) else None

    def _pulse(self, _: float) -> None:
        self._progress(_SEARCHED)

    def _least_theta(self, before: Schedule) -> int:
        """More links never lower θ, unless they move the upper bounds that it is sought within."""
        plan = before.plan
        bounds_stay = not self._allow_late and not keeps_soonest_finish(plan)
        if bounds_stay or OBJECTIVES[plan.objective].from_origin:
            return before.optimum.theta
        if OBJECTIVES[plan.objective].keeps_finish:
            return 0
        plan = replace(plan, deadline=ABSENT)
        if self._allow_late:
            tasks = plan.tasks.with_values(slice(None), latest_start=ABSENT, latest_finish=ABSENT)
            phases = plan.phases.with_values(slice(None), latest_finish=ABSENT)
            plan = replace(plan, tasks=tasks, phases=phases)
        free = solve(plan, stretch(self._progress, 0, 0))
        is_free = isinstance(free, Schedule) and not (
            self._allow_late and free.optimum.network.ceilings
        )
        return free.optimum.theta if isinstance(free, Schedule) and is_free else 0

    def _searched(
        self, formulation: Formulation, before: Schedule, floors: dict[Goal, int]
    ) -> Incumbent:
        problem, watch = formulation.problem, self._watch
        incumbent = Incumbent(problem, {} if before.timeline.clocks else floors)
        # So levelling again never makes a plan worse.
        for known in (before, self._plan is not self._plain and self._solved(self._plan)):
            if known and handovers(problem, times := formulation.times_of(known)) is not None:
                incumbent.offer(times)

        def report(fraction: float) -> None:
            watch.theta = incumbent.figures.get(Goal.THETA)
            watch.bound = (incumbent.bounds if formulation.is_exact else floors)[Goal.THETA]
            self._progress(fraction * _SEARCHED)

        items = len(problem.arcs.tail) + len(problem.demands.node)
        seconds = self._left() - items * _SECONDS_TO_LINK_AN_ITEM
        if not incumbent.settled:
            share = _SHARE_ON_APPROXIMATION if before.timeline.clocks else 1
            Search(incumbent, max(seconds * share, 0)).run(report, lambda: watch.enough)
        return incumbent

    def _judged(
        self, formulation: Formulation, incumbent: Incumbent, floors: dict[Goal, int]
    ) -> Schedule | None:
        """The best levelled plan. Where the searches were exact, that is their last record."""
        approximate = self._plain.has_several_clocks
        candidates = self._with_variants(incumbent) if approximate else incumbent.schedules
        best: Schedule | None = None
        least: tuple[int, ...] | None = None
        tried = set()
        for times in candidates:
            links = handovers(formulation.problem, times, self._pulse)
            if links is not None and (known := frozenset(links)) not in tried:
                tried.add(known)
                after = self._solved(formulation.levelled(links))
                if after and (least is None or self._score(_figures(after)) < least):
                    best, least = after, self._score(_figures(after))
            is_over = self._left() <= 0 or self._watch.enough
            if least and (not approximate or is_over or least <= self._score(floors)):
                break
        return best

    def _with_variants(self, incumbent: Incumbent) -> Iterator[Ints]:
        yield from incumbent.schedules
        breeder = Breeder(incumbent.problem, np.zeros(1, np.int64))
        near = incumbent.schedules[0] if incumbent.schedules else incumbent.problem.earliest
        for _ in range(_VARIANTS):
            if self._left() <= 0 or self._watch.enough:
                return
            if (times := breeder.variant(near).best()) is not None:
                yield times

    def _score(self, figures: dict[Goal, int]) -> tuple[int, ...]:
        return tuple(figures[goal] for goal in self._goals)

    def _failure(
        self, formulation: Formulation, incumbent: Incumbent, before: Schedule, bound: int
    ) -> LevellingOutcome:
        problem = formulation.problem
        may_be_late = not self._allow_late and bool(problem.upper_bounds.any())
        if not (incumbent.impossible and formulation.is_exact):
            return LevellingOutcome(
                "unknown", self._plain, before, bound=bound, may_be_late=may_be_late
            )
        lenient = replace(problem, goals=(Goal.LATENESS, *problem.goals))
        if incumbent.culprits is not None:
            problem = lenient.with_demands(np.isin(problem.demands.node, incumbent.culprits))
            may_be_late = False
        elif may_be_late and is_hopeless(lenient):
            problem, may_be_late = lenient, False
        blamed = formulation.in_plan(
            blame(problem, min(self._left(), _SECONDS_TO_BLAME), self._pulse)
        )
        return LevellingOutcome(
            "impossible", self._plain, before, blamed=blamed, may_be_late=may_be_late
        )


def _figures(schedule: Schedule) -> dict[Goal, int]:
    optimum = schedule.optimum
    return {
        Goal.LATENESS: max((missed.by for missed in optimum.missed), default=0),
        Goal.THETA: optimum.theta,
        Goal.FINISH: int(schedule.timeline.instant_ticks(optimum.soonest)),
    }
