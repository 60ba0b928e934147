"""The terms of the paper's Lemma 2, with a plan's numbers. The plan is on one clock.

Unless it is custom, A is p qᵀ within a group, so θ = qᵀC*p ⊕ (h⁻C*p)(qᵀC*g). For `start-spread`
p and q are 0, which is the lemma as printed: θ = ‖C*‖ ⊕ ‖h⁻C*‖‖C*g‖.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.analysis.maths.entries import GroupMatrix, LagMatrix, objective_matrix, window_vectors
from tropigui.analysis.maths.routes import Route, Term
from tropigui.analysis.maths.stars import Star
from tropigui.maxplus import algebra
from tropigui.maxplus.product import apply
from tropigui.plan.model.columns import Floats
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError

MAX_POWER_TASKS = 500
"""Powers of C are dense products, so they stop at this size."""
_MOST_NORMS = 12


class ThetaTerms(NamedTuple):
    group: str
    """The sync group that they measure, which is one with the plan's θ."""
    longest: Term
    """qᵀC*p"""
    into_h: Term
    """h⁻C*p"""
    from_g: Term
    """qᵀC*g"""


@dataclass(frozen=True)
class Lemma:
    trace: Term | None
    """Tr(C). None in a plan too large for powers."""
    windows: Term | None
    """h⁻C*g, with h as it is stated. None if C* does not exist."""
    terms: ThetaTerms | None
    """None without a schedule, and for a custom measure, which has no p and q."""
    norms: list[Term]
    """‖C‖, ‖C²‖ and so on, as far as Cⁿ⁻¹ or the first that is −∞, but no more than a few."""


def lemma_of(result: Result, progress: Progress = unwatched) -> Lemma:
    plan, star, trace, norms = result.plan, Star(result), None, []
    if len(plan.tasks) <= MAX_POWER_TASKS:
        powers = Powers(LagMatrix(plan))
        trace, norms = powers.trace(progress), powers.norms(progress)
    g, h = window_vectors(plan, result if isinstance(result, Schedule) else None).T
    try:
        windows = star.between(g, -h)
    except PlanError:
        return Lemma(trace, None, None, norms)
    schedule = allowing_late(result)
    terms = _theta_terms(schedule, star) if isinstance(schedule, Schedule) else None
    return Lemma(trace, windows, terms, norms)


def _theta_terms(schedule: Schedule, star: Star) -> ThetaTerms | None:
    A, (g, h) = objective_matrix(schedule.timeline), window_vectors(schedule.plan, schedule).T
    if not isinstance(A, GroupMatrix):
        return None
    names, hubs = schedule.optimum.groups[0], schedule.optimum.chain.hubs
    number = int(hubs[0]) if len(hubs) else 0
    p, q = (np.where(A.group == number, ends, -np.inf) for ends in (A.head, A.tail))
    from_g = star.between(g, q)
    if OBJECTIVES[schedule.plan.objective].from_origin:
        return ThetaTerms("", Term(-np.inf), Term(0), from_g)
    longest, into_h = star.between(p, q), star.between(p, -h)
    return ThetaTerms(names[number] if names else "", longest, into_h, from_g)


class Powers:
    """The powers of C: Cᵏ holds the longest walks of k arcs. Call its methods on a worker."""

    def __init__(self, lags: LagMatrix) -> None:
        self._lags, self._matrix = lags, lags.whole()

    def power(self, k: int) -> Floats:
        return algebra.power(self._matrix, k)

    def entry(self, row: int, column: int, k: int) -> Term:
        return self._walk_to(row, self._reached(self._unit(column), k))

    def norms(self, progress: Progress = unwatched) -> list[Term]:
        size, found = self._lags.size, []
        reached = self._reached(np.zeros(size), int(np.clip(size - 1, 1, _MOST_NORMS)))
        for k in range(1, len(reached)):
            progress(0.5 + 0.5 * k / len(reached))
            found.append(self._walk_to(int(reached[k].argmax()), reached[: k + 1]))
            if found[-1].value == -np.inf:
                break
        return found

    def trace(self, progress: Progress = unwatched) -> Term:
        """tr C ⊕ … ⊕ tr Cⁿ, which is tr C(I ⊕ C)ⁿ⁻¹."""
        size = self._lags.size
        walks = algebra.power(np.maximum(self._matrix, algebra.identity(size)), size - 1)
        progress(0.4)
        task = int((self._matrix + walks.T).max(axis=1).argmax())
        reached = self._reached(self._unit(task), size)
        k = 1 + int(np.argmax([lengths[task] for lengths in reached[1:]]))
        return self._walk_to(task, reached[: k + 1])

    def _unit(self, task: int) -> Floats:
        return np.where(np.arange(self._lags.size) == task, 0, -np.inf)

    def _reached(self, start: Floats, arcs: int) -> list[Floats]:
        """`start`, C `start`, C² `start` and so on."""
        found = [start]
        for _ in range(arcs):
            found.append(apply(self._matrix, found[-1]))
        return found

    def _walk_to(self, task: int, reached: list[Floats]) -> Term:
        if (value := float(reached[-1][task])) == -np.inf:
            return Term(value)
        walk = [task]
        for lengths in reversed(reached[:-1]):
            walk.append(int((self._matrix[walk[-1]] + lengths).argmax()))
        return Term(value, Route.of_walk(self._lags, walk[::-1], "C" * (len(walk) - 1)))
