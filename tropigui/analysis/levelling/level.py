"""Levelling a plan: find a good schedule, turn it into links, and let the solver judge those."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.formulation import Formulation, without_levelling
from tropigui.analysis.levelling.infeasibility import blame, is_hopeless
from tropigui.analysis.levelling.judge import Judge, Score, figures_of
from tropigui.analysis.levelling.outcome import LevellingOutcome, Status, Watch
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.resource_chains import crowd, handovers
from tropigui.analysis.levelling.searches.genetic import Breeder, started_first
from tropigui.analysis.levelling.searches.incumbent import Incumbent
from tropigui.analysis.levelling.searches.refinement import Refinement
from tropigui.analysis.levelling.searches.search import Search
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.objectives import OBJECTIVES, keeps_soonest_finish
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_SEARCHED = 0.97
_SECONDS_TO_LINK_AN_ITEM = 2e-5
_SHARE_FOR_THE_WORST_GROUP = 0.6
_SECONDS_TO_BLAME = 2.0


def level(
    plan: PlanData,
    seconds: float,
    allow_late: bool = False,
    progress: Progress = unwatched,
    watch: Watch | None = None,
) -> LevellingOutcome:
    """Search for about `seconds` for the order with the least θ, and state it as links."""
    end, plain = time.monotonic() + seconds, without_levelling(plan)
    before = allowing_late(solve(plain, stretch(progress, 0, 0)), allow_late)
    if isinstance(before, RuleConflict):
        return LevellingOutcome(
            "impossible", plain, conflict=before, may_be_late=bool(before.least_late)
        )
    if plain.tasks.has("uses"):
        goals = (Goal.THETA, Goal.FINISH)[:: -1 if keeps_soonest_finish(plan) else 1]
        formulation = Formulation(plain, (Goal.LATENESS,) * allow_late + goals)
        if len(formulation.excessive.task):
            return LevellingOutcome("impossible", plain, before, excessive=formulation.excessive)
        if len(formulation.problem.demands.node):
            _refuse_custom(before)
            return _Levelling(formulation, before, end, progress, watch or Watch()).outcome(plan)
    return LevellingOutcome("optimal", plain, before, before, before.optimum.theta)


def _refuse_custom(schedule: Schedule) -> None:
    """The searches take θ for a span of time: never negative, and at most the plan's length."""
    if schedule.optimum.is_custom:
        raise PlanError(
            tr(
                "levelling cannot minimise a custom measure. Level under another goal, and then"
                " choose the custom measure again: the order stays"
            )
        )


class _TimeUp(Exception):
    pass


class _Levelling:
    """One run, on a plan in which tasks contest some resource."""

    def __init__(
        self, formulation: Formulation, before: Schedule, end: float, progress: Progress,
        watch: Watch,
    ) -> None:  # fmt: skip
        self._formulation, self._problem = formulation, formulation.problem
        self._before, self._clocked = before, bool(before.timeline.clocks)
        self._began, self._end = time.monotonic(), end
        self._progress, self._watch = progress, watch
        self._allow_late = Goal.LATENESS in self._problem.goals
        self._floors = figures_of(before) | {Goal.THETA: self._least_theta()}
        self._judge = Judge(formulation, self._pulse)
        self._incumbent = Incumbent(self._problem, self._floors)
        self._refinement = Refinement(self._judge, self._incumbent)
        self._may_stop = False

    def outcome(self, present: PlanData) -> LevellingOutcome:
        judge, plain = self._judge, self._formulation.plan
        if present is not plain:
            self._begin_from(present)
        if not self._take_if_free_of_overloads(self._before) or not self._is_settled():
            self._search()
        if not judge.best:
            return self._failure()
        self._let_started_work_go_first(judge.best)
        least, due = self._least_score(), self._problem.goals.index(Goal.THETA) + 1
        is_least = judge.scored(judge.best)[:due] <= least[:due]
        status: Status = "optimal" if is_least and not self._formulation.is_cautious else "feasible"
        bound = judge.best.optimum.theta
        if status != "optimal":
            bound = min(self._bound(), bound)
        return LevellingOutcome(status, plain, self._before, judge.best, bound)

    def _left(self) -> float:
        return self._end - time.monotonic()

    def _pulse(self, _: float = 0) -> None:
        watch, best = self._watch, self._judge.best
        thetas = [best.optimum.theta if best else None, self._incumbent.figures.get(Goal.THETA)]
        watch.theta = min((theta for theta in thetas if theta is not None), default=None)
        watch.bound = self._bound()
        self._progress(_SEARCHED * (1 - max(self._left(), 0) / max(self._end - self._began, 1e-9)))
        if self._may_stop and (self._left() <= 0 or watch.enough):
            raise _TimeUp

    def _least_theta(self) -> int:
        """More links never lower θ, unless they move the upper bounds that it is sought within."""
        plan = self._before.plan
        bounds_stay = not self._allow_late and not keeps_soonest_finish(plan)
        if bounds_stay or OBJECTIVES[plan.objective].from_origin:
            return self._before.optimum.theta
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

    def _bound(self) -> int:
        """No order has a smaller θ, unless it is worse in a weightier goal."""
        bounds = self._floors if self._formulation.is_cautious else self._incumbent.bounds
        best = self._judge.best
        if best and not best.optimum.missed and not keeps_soonest_finish(best.plan):
            return max(bounds[Goal.THETA], self._before.optimum.theta)
        return bounds[Goal.THETA]

    def _is_ordinary(self, schedule: Schedule) -> bool:
        """Whether more links cannot do better. In a late plan they can ease its bounds further."""
        return not schedule.optimum.missed or OBJECTIVES[schedule.plan.objective].from_origin

    def _least_score(self) -> Score:
        """No order that the searches can find has a lower score."""
        judge = self._judge
        scores = [judge.score_at(self._incumbent.bounds)]
        if self._is_ordinary(self._before):
            scores.append(judge.scored(self._before))
        if judge.best and self._refinement.branching.is_proof and self._is_ordinary(judge.best):
            scores.append(judge.scored(judge.best))
        return max(scores)

    def _is_settled(self) -> bool:
        if self._judge.score is None:
            return self._incumbent.impossible or self._refinement.branching.exhausted
        return self._judge.score <= self._least_score()

    def _take_if_free_of_overloads(self, schedule: Schedule) -> bool:
        times = self._formulation.times_in(schedule)
        if crowd(self._problem, times) is not None:
            return False
        self._incumbent.offer(times)
        self._judge.consider(times)
        return True

    def _placed(self, priorities: Floats) -> Ints | None:
        return Breeder(self._problem, np.zeros(1, np.int64)).in_order(priorities).best()

    def _begin_from(self, present: PlanData) -> None:
        """Take the present order, mended, as a first answer. So a valid one is never made worse."""
        judge, schedule = self._judge, allowing_late(solve(present, self._pulse))
        if not isinstance(schedule, Schedule):
            return
        if not self._take_if_free_of_overloads(schedule):
            mended = self._placed(self._formulation.times_in(schedule).astype(float))
            self._incumbent.offer(mended)
            judge.consider(mended)
        elif judge.score and judge.scored(schedule) < judge.score:
            # Fewer links can bring the horizon nearer. So keep them all, and add what they lack.
            whole = Formulation(present, self._problem.goals)
            links = handovers(whole.problem, whole.times_in(schedule)) or []
            if isinstance(kept := judge.solved(whole.levelled(links)), Schedule):
                judge.keep(kept)

    def _search(self) -> None:
        problem, watch = self._problem, self._watch
        items = len(problem.arcs.tail) + len(problem.demands.node)
        self._end -= items * _SECONDS_TO_LINK_AN_ITEM
        seconds = max(self._left(), 0)
        if self._clocked:
            Search(self._incumbent, seconds).run(
                self._pulse, lambda: watch.enough or self._is_settled(), self._refine
            )
        elif not self._incumbent.settled:
            share = _SHARE_FOR_THE_WORST_GROUP if self._judge.counts_groups else 1
            Search(self._incumbent, seconds * share).run(self._pulse, lambda: watch.enough)
            if not self._incumbent.figures and not self._incumbent.impossible and share < 1:
                Search(self._incumbent, max(self._left(), 0)).run(self._pulse, lambda: watch.enough)
        self._refinement.judge_record()
        while (self._clocked or self._judge.counts_groups) and self._refine():
            self._pulse()

    def _refine(self) -> bool:
        """Take a step of the searches that ask the solver, and return whether there was need."""
        if self._left() <= 0 or self._watch.enough or self._is_settled():
            return False
        self._may_stop = True
        with suppress(_TimeUp):
            self._refinement.step()
        self._may_stop = False
        return True

    def _let_started_work_go_first(self, best: Schedule) -> None:
        """A started task waits its turn only if something is gained by that."""
        links = best.plan.links
        waiting = links.target[links.rows_with("resource")]
        if best.timeline.started[waiting].any():
            times = self._formulation.times_in(best)
            self._judge.consider(self._placed(started_first(self._problem, times)), if_as_good=True)

    def _failure(self) -> LevellingOutcome:
        formulation, incumbent, problem = self._formulation, self._incumbent, self._problem
        branching = self._refinement.branching
        may_be_late = not self._allow_late and bool(problem.upper_bounds.any())
        if incumbent.impossible:
            lenient = replace(problem, goals=(Goal.LATENESS, *problem.goals))
            if incumbent.culprits is not None:
                problem = lenient.with_demands(np.isin(problem.demands.node, incumbent.culprits))
                may_be_late = False
            elif may_be_late and is_hopeless(lenient):
                problem, may_be_late = lenient, False
            uses = blame(problem, min(self._left(), _SECONDS_TO_BLAME), self._pulse)
        else:
            may_be_late &= branching.met_lateness or not branching.exhausted
            times = formulation.times_in(self._before)
            uses = branching.in_the_way() or crowd(problem, times) or problem.demands
        is_proved = (incumbent.impossible or branching.is_proof) and not formulation.is_cautious
        return LevellingOutcome(
            "impossible" if is_proved else "unknown",
            formulation.plan,
            self._before,
            bound=None if is_proved else self._bound(),
            blamed=formulation.in_plan(uses),
            may_be_late=may_be_late,
        )
