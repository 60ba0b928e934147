"""Remedies ranked by what they really do, which solving the edited plan shows."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tropigui.analysis.fixes.remedies import SENSIBLE, Offer, Remedies, Remedy
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.explain import summary
from tropigui.schedule.explain.figures import (
    Figures,
    as_opening,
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
from tropigui.schedule.solve import solve
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_LEADING = 4
_FEWEST_TRIALS, _MOST_TRIALS = 8, 60
_ITEMS_TRIED = 3_000_000
"""Tasks and links, over all trials."""


@dataclass(frozen=True)
class Fix:
    text: str
    effect: str
    apply: Callable[[PlanData], PlanData]
    """An edit of any plan that poses the same problem."""
    leads: bool
    """Whether it is one of the few to show first."""


class _Trial(NamedTuple):
    rank: tuple[float, ...]
    remedy: Remedy
    """The least of it that does as much."""
    effect: str


def ranked_fixes(result: Result, finish: bool = False, progress: Progress = unwatched) -> list[Fix]:
    """What would end a conflict or recover a delay; or else lower θ, or bring the `finish` on."""
    if not len(result.plan.tasks):
        return []
    aim = _aim_of(result, finish)
    offers, trials = _first_to_try(aim, result.plan), list[_Trial]()
    for k, (offer, remedy) in enumerate(offers):
        with suppress(PlanError):  # The edit would pass a limit.
            watched = stretch(progress, k / len(offers), (k + 1) / len(offers))
            trials += filter(None, [_tried(aim, offer, remedy, watched)])
    trials.sort(key=lambda trial: trial.rank)
    leading = _leading([trial.remedy for trial in trials], aim.must_end)
    fixes = [Fix(x.text, effect, x.apply, x in leading) for _, x, effect in trials]
    return sorted(fixes, key=lambda fix: not fix.leads)


def _leading(ranked: list[Remedy], any_strain: bool) -> list[Remedy]:
    """The best few sensible ones, and among them the best that only moves a bound."""
    sensible = [x for x in ranked if any_strain or x.strain <= SENSIBLE] or ranked
    bound = [x for x in sensible if x.moves_bound][:1]
    return [*bound, *(x for x in sensible if x not in bound)][:_LEADING]


def _aim_of(result: Result, finish: bool) -> _Aim:
    if isinstance(result, RuleConflict):
        return _BeingOnTime(result.least_late) if result.least_late else _EndingConflict(result)
    is_of_theta = has_spread(result.plan) and not finish
    return _LoweringTheta(result) if is_of_theta else _FinishingSooner(result)


def _first_to_try(aim: _Aim, plan: PlanData) -> list[tuple[Offer, Remedy]]:
    found: dict[str, tuple[Offer, Remedy]] = {}
    for offer in aim.offers() if aim.need > 0 else ():
        with suppress(PlanError):
            if remedy := offer(aim.need):
                found.setdefault(remedy.text, (offer, remedy))
    count = np.clip(
        _ITEMS_TRIED // (len(plan.tasks) + len(plan.links)), _FEWEST_TRIALS, _MOST_TRIALS
    )
    return sorted(found.values(), key=lambda x: (not x[1].moves_bound, x[1].strain))[:count]


def _tried(aim: _Aim, offer: Offer, remedy: Remedy, progress: Progress) -> _Trial | None:
    after = solve(remedy.apply(aim.result.plan), stretch(progress, 0, 0.5))
    if (gain := aim.gain(after)) <= 0:
        return None
    decider = aim.decider(after) if gain < aim.need else ""
    if gain < remedy.amount and not aim.must_end and (less := offer(gain)):
        milder = solve(less.apply(aim.result.plan), stretch(progress, 0.5, 1))
        if aim.gain(milder) >= gain:
            remedy, after = less, milder
    effect = "; ".join(filter(None, [*aim.effects(after), decider]))
    rank = (remedy.strain > SENSIBLE and not aim.must_end, *aim.rank(after), remedy.strain)
    return _Trial(rank, remedy, as_opening(effect))


class _Aim:
    """What a list of fixes is for."""

    must_end = False
    """Whether a remedy is of use only if it eases by all of `need`."""
    need: int

    def __init__(self, result: Result) -> None:
        self.result, self.units = result, result.plan.units

    def steps_of(self, result: Result) -> Explanation:
        return explain_chain(result)

    def gain(self, after: Result) -> int:
        raise NotImplementedError

    def effects(self, after: Result) -> list[str]:
        raise NotImplementedError

    def offers(self) -> Iterable[Offer]:
        return Remedies(self.result, self.must_end).along(self.steps)

    def rank(self, after: Result) -> tuple[int, ...]:
        return (-self.gain(after),)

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


class _EndingConflict(_Aim):
    must_end = True

    def __init__(self, conflict: RuleConflict) -> None:
        super().__init__(conflict)
        self.need = conflict.excess

    def gain(self, after: Result) -> int:
        """Another conflict may follow. On several clocks the same one may stay."""
        if isinstance(after, RuleConflict) and not after.least_late:
            new, old = (np.sort(x.link_rows) for x in (after.chain, self.steps.chain))
            return 0 if np.array_equal(new, old) else self.need
        return self.need

    def rank(self, after: Result) -> tuple[int, ...]:
        return isinstance(allowing_late(after), RuleConflict), isinstance(after, RuleConflict)

    def effects(self, after: Result) -> list[str]:
        if isinstance(after := allowing_late(after), RuleConflict):
            phrase = tr("ends this conflict; another, of {length}, remains")
            return [phrase.format(length=self.units.words(after.excess))]
        theta = tr("θ is then {length}", length=self.units.words(after.optimum.theta))
        return [tr("ends the conflict"), theta * has_spread(after.plan), *_still_missed(after)]


class _Improving(_Aim):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.before = Figures.at_best(schedule)

    def effects(self, after: Result) -> list[str]:
        assert isinstance(after, Schedule)
        return [self.before.change_words(Figures.at_best(after), self.units)]


class _LoweringTheta(_Improving):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.need = self.before.theta and self.steps.total
        if schedule.optimum.is_custom:  # It has no floor at 0, so any rule may give what it has.
            self.need = max(int(np.abs(self.steps.chain.amount).sum()), self.units.ticks)

    def gain(self, after: Result) -> int:
        return self.before.theta - after.optimum.theta if isinstance(after, Schedule) else 0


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

    def gain(self, after: Result) -> int:
        if not isinstance(after := allowing_late(after), Schedule):
            return 0
        return 0 if _size(worst_missed(after)) > self.need else self.need - _size(self._left(after))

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
            self.before.theta_words(Figures.at_best(after), self.units),
        )
        if not self._left(after):
            phrase = (
                tr("recovers {length}")
                if after.optimum.missed
                else tr("on time: recovers {length}")
            )
            return [phrase.format(length=self.units.words(whole)), theta, *_still_missed(after)]
        gain = self.gain(after)
        gained, lost = paired_words(self.units, gain, whole)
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
