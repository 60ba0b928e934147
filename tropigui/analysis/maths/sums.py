"""θ as the paper states it, term by term: Theorem 1's two sums, and for A = 11ᵀ its formula (4).

They have about 2ⁿ⁺¹ terms, so they are only shown, and the solver never uses them.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from tropigui.analysis.maths.entries import LagMatrix, objective_matrix, window_vectors
from tropigui.analysis.maths.routes import Route, Term
from tropigui.maxplus import algebra
from tropigui.plan.model.columns import Floats
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr

MAX_SUM_TASKS = 6


class Summand(NamedTuple):
    """tr(ACⁱ…ACʲ) or, `through_windows`, h⁻CⁱACʲ…ACˡg, to the power 1/k for its k factors A."""

    exponents: tuple[int, ...]
    through_windows: bool
    term: Term

    @property
    def k(self) -> int:
        return len(self.exponents) - self.through_windows


def why_no_sums(schedule: Schedule) -> str:
    """Say why the paper's sums are not written out for this plan, or nothing if they are."""
    if OBJECTIVES[schedule.plan.objective].from_origin:
        return tr("The paper's sums measure between tasks, and this goal from the project start.")
    if schedule.timeline.has_facts:
        return tr("The paper's sums know nothing of actual dates, which θ measures too.")
    if len(schedule.plan.tasks) > MAX_SUM_TASKS:
        phrase = tr("The terms double with each task, so they are written out for up to {limit}.")
        return phrase.format(limit=MAX_SUM_TASKS)
    return ""


def summands(schedule: Schedule) -> list[Summand]:
    """Every term of both sums, in the paper's order. Their greatest is θ."""
    every, lags = np.arange(len(schedule.plan.tasks)), LagMatrix(schedule.plan)
    matrices = {"A": objective_matrix(schedule.timeline).block(every, every), "C": lags.whole()}
    (g, h), size, found = window_vectors(schedule.plan, schedule).T, len(every), []
    for through_windows, k in product((False, True), range(1, size + 1)):
        for exponents in _exponents(k + through_windows, size - k - through_windows):
            word = "".join("A" + "C" * i for i in exponents)[through_windows:][::-1]
            ends = [(g, -h)] if through_windows else [(x, x) for x in algebra.identity(size)]
            total, walk = max(_longest([matrices[x] for x in word], *each) for each in ends)
            route = Route.of_walk(lags, walk, word) if total > -np.inf else Route()
            found.append(Summand(exponents, through_windows, Term(total / k, route)))
    return found


def _exponents(count: int, most: int) -> Iterator[tuple[int, ...]]:
    return (x for x in product(range(most + 1), repeat=count) if sum(x) <= most)


def _longest(factors: list[Floats], first: Floats, last: Floats) -> tuple[float, list[int]]:
    """`last`ᵀ ⊗ the factors from the last to the first ⊗ `first`, and the walk that gives it."""
    reached = [first]
    for factor in factors:
        reached.append((factor + reached[-1]).max(axis=1))
    totals = reached[-1] + last
    walk = [int(totals.argmax())]
    for factor, before in zip(factors[::-1], reached[-2::-1], strict=True):
        walk.append(int((factor[walk[-1]] + before).argmax()))
    return float(totals.max()), walk[::-1]
