"""What a list of fixes is for, and how much each edit gains towards it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from tropigui.analysis.costs import costs_of, has_costs, plan_cost
from tropigui.analysis.fixes.remedies import Offer, Remedies, Remedy
from tropigui.analysis.fixes.ways_back import ways_back
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.explain import summary
from tropigui.schedule.explain.figures import (
    Figures,
    delay_for_theta,
    paired_words,
    worst_missed,
)
from tropigui.schedule.explain.steps import (
    Explanation,
    explain_chain,
    explain_finish,
    explain_missed,
)
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr

_OWN_CLOCK_MARGIN = 4
"""A cut counts on its task's clock, which may run this much faster than the plan's."""


def aim_of(result: Result, finish: bool) -> Aim:
    """Choose the aim: to end a conflict or be on time, or else a lower θ or a sooner `finish`."""
    if isinstance(result, RuleConflict):
        return _BeingOnTime(result.least_late) if result.least_late else _EndingConflict(result)
    is_of_theta = has_spread(result.plan) and not finish
    return _LoweringTheta(result) if is_of_theta else _FinishingSooner(result)


class Aim:
    """What a list of fixes is for."""

    must_end = False
    """Whether a remedy is of use only if it eases by all of `need`."""
    is_late = False
    need: int
    decimal_mark = "."
    """That with which prices are written."""

    def __init__(self, result: Result) -> None:
        self.result, self.plan = result, result.plan

    def steps_of(self, result: Result) -> Explanation:
        return explain_chain(result)

    def gain(self, after: Result) -> int:
        raise NotImplementedError

    def plainest(self, plan: PlanData) -> PlanData:
        """The plan that is quickest to solve and has the same `gain`."""
        return plan

    def effects(self, after: Result) -> list[str]:
        raise NotImplementedError

    def offers(self) -> Iterable[Offer]:
        return Remedies(self.result, self.must_end).along(self.steps)

    def whole_ways(self, progress: Progress) -> Iterable[list[Remedy]]:
        return ()

    def rank(self, after: Result) -> tuple[int, ...]:
        return (-self.gain(after),)

    @property
    def asked(self) -> int:
        """By how much each remedy is first asked to ease its rule."""
        is_rough = self.is_late and self.result.timeline.clocks
        return self.need * (_OWN_CLOCK_MARGIN if is_rough else 1)

    def price(self, after: Result) -> tuple[int, int] | None:
        """By how much the tasks' costs and the overhead rise, or None if the plan has no costs."""
        old, new = allowing_late(self.result), allowing_late(after)
        if not (isinstance(old, Schedule) and isinstance(new, Schedule) and has_costs(new.plan)):
            return None
        tasks = int(costs_of(new.timeline).cost.sum() - costs_of(old.timeline).cost.sum())
        return tasks, plan_cost(new) - plan_cost(old) - tasks

    @cached_property
    def steps(self) -> Explanation:
        return self.steps_of(self.result)

    def decider(self, after: Result) -> str:
        """The longest task that the chain has only after the edit."""
        if not isinstance(after := allowing_late(after), Schedule):
            return ""
        rows = np.setdiff1d(self.steps_of(after).chain.task_rows, self.steps.chain.task_rows)
        if not len(rows):
            return ""
        name = after.plan.mention(rows[after.timeline.work[rows].argmax()])
        return tr("then {name} decides", name=name)


class _EndingConflict(Aim):
    must_end = True

    def __init__(self, conflict: RuleConflict) -> None:
        super().__init__(conflict)
        self.need = conflict.excess

    def gain(self, after: Result) -> int:
        """Return the conflict's excess if the edit ends it, or 0 if the same links conflict."""
        if isinstance(after, RuleConflict) and not after.least_late:
            new, old = (np.sort(x.link_rows) for x in (after.chain, self.steps.chain))
            return 0 if np.array_equal(new, old) else self.need
        return self.need

    def rank(self, after: Result) -> tuple[int, ...]:
        return isinstance(allowing_late(after), RuleConflict), isinstance(after, RuleConflict)

    def effects(self, after: Result) -> list[str]:
        if isinstance(after := allowing_late(after), RuleConflict):
            phrase = tr("ends this conflict; another, of {length}, remains")
            return [phrase.format(length=working(self.plan, after.excess))]
        theta = tr("θ is then {length}", length=working(self.plan, after.optimum.theta))
        return [tr("ends the conflict"), theta * has_spread(after.plan), *_still_missed(after)]


class _Improving(Aim):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.before = Figures.at_best(schedule)

    def effects(self, after: Result) -> list[str]:
        assert isinstance(after, Schedule)
        return [self.before.change_words(Figures.at_best(after), self.plan)]


class _LoweringTheta(_Improving):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.need = self.before.theta and self.steps.total
        if schedule.optimum.is_custom:  # It has no floor at 0, so any rule may give what it has.
            self.need = max(int(np.abs(self.steps.chain.amount).sum()), self.plan.units.ticks)

    def gain(self, after: Result) -> int:
        return self.before.theta - after.optimum.theta if isinstance(after, Schedule) else 0

    def plainest(self, plan: PlanData) -> PlanData:
        return replace(plan, tighten="worst")


class _FinishingSooner(_Improving):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.need, self._schedule = self.before.finish, schedule

    def steps_of(self, result: Result) -> Explanation:
        assert isinstance(result, Schedule)
        return explain_finish(result, soonest=not delay_for_theta(result))

    def offers(self) -> Iterable[Offer]:
        yield from super().offers()
        if delay_for_theta(self._schedule):
            remedies = Remedies(self._schedule)
            yield remedies.finishing_soonest
            yield from remedies.along(explain_finish(self._schedule, soonest=True))

    def gain(self, after: Result) -> int:
        if not isinstance(after, Schedule):
            return 0
        return self.before.finish - Figures.at_best(after).finish


class _BeingOnTime(_Improving):
    """For the bound that is missed by most."""

    is_late = True

    def __init__(self, least_late: Schedule) -> None:
        super().__init__(least_late)
        worst = worst_missed(least_late)
        assert worst
        self._schedule, self._missed, self.need = least_late, worst, _size(worst)

    def steps_of(self, result: Result) -> Explanation:
        assert isinstance(result, Schedule)
        return explain_missed(result, (self._left(result) or self._missed).task)

    def offers(self) -> Iterable[Offer]:
        return [Remedies(self.result).of_missed(self._schedule, self._missed), *super().offers()]

    def whole_ways(self, progress: Progress) -> Iterable[list[Remedy]]:
        return ways_back(self._schedule, self.steps.chain, progress)

    def gain(self, after: Result) -> int:
        if not isinstance(after := allowing_late(after), Schedule):
            return 0
        return 0 if _size(worst_missed(after)) > self.need else self.need - _size(self._left(after))

    def plainest(self, plan: PlanData) -> PlanData:
        return replace(plan, objective="finish")

    def rank(self, after: Result) -> tuple[int, ...]:
        after = allowing_late(after)
        assert isinstance(after, Schedule)
        left, dearer = after.optimum.missed, max(after.optimum.theta, self.before.theta)
        return _size(worst_missed(after)), -self.gain(after), len(left), dearer

    def effects(self, after: Result) -> list[str]:
        after = allowing_late(after)
        assert isinstance(after, Schedule)
        whole, theta = (
            self._missed.length,
            self.before.theta_words(Figures.at_best(after), self.plan),
        )
        if not self._left(after):
            phrase = (
                tr("recovers {length}")
                if after.optimum.missed
                else tr("on time: recovers {length}")
            )
            return [phrase.format(length=working(self.plan, whole)), theta, *_still_missed(after)]
        gain = self.gain(after)
        gained, lost = paired_words(self.plan, gain, whole)
        return [tr("recovers {gained} of {lost}", gained=gained, lost=lost), theta]

    def _left(self, after: Schedule) -> MissedBound | None:
        """The same bound, if it is still missed."""
        own = self._missed.rule, self._missed.owner
        return next((x for x in after.optimum.missed if (x.rule, x.owner) == own), None)


def _size(missed: MissedBound | None) -> int:
    """One that is missed only in time off counts for a tick."""
    return max(missed.by, 1) if missed else 0


def _still_missed(schedule: Schedule) -> list[str]:
    if not (worst := worst_missed(schedule)):
        return []
    return [tr("but {missed_words}", missed_words=summary.missed_words(schedule.plan, worst))]
