"""Lemma 2 and Theorem 1 with a plan's numbers. Formulas are LaTeX, for the screen and for paper."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from tropigui.analysis.maths.lemma import Lemma, ThetaTerms
from tropigui.analysis.maths.routes import Route, Term
from tropigui.analysis.maths.sums import Summand, summands, why_no_sums
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr, tr_n


class Statement(NamedTuple):
    """A formula that equals a term, perhaps followed by more of the formula."""

    formula: str
    term: Term | None
    meaning: str = ""
    tone: str = ""
    """`theta` if it is θ or attains it, and `conflict` if it fails."""
    after: str = ""


class Line(NamedTuple):
    """Statements side by side, after a formula that names them all."""

    statements: list[Statement]
    label: str = ""


class Working(NamedTuple):
    """How θ comes about: by the short form that the solver uses, and as the paper states it."""

    short: list[Line]
    long: list[Line]
    remark: str
    """What the long form shows, or why it is not written out."""


def is_lemma_2(plan: PlanData) -> bool:
    """Tell whether A is all zeros, so that Theorem 1 is Lemma 2 as printed."""
    tasks = plan.tasks
    is_plain = not tasks.has("sync_group") and not tasks.has("actual_start")
    return plan.objective == "start-spread" and is_plain


def power_symbol(k: int) -> str:
    return "C" if k == 1 else f"C^{{{k}}}"


def working_of(result: Result, lemma: Lemma) -> Working:
    short, schedule = list(_condition(result, lemma)), allowing_late(result)
    long = [Line([*_norms(lemma)])] if lemma.norms else []
    if not isinstance(schedule, Schedule):
        return Working(short, long, "")
    short += _theta(schedule, lemma.terms) if lemma.terms else _spectral_radius(schedule)
    if reason := why_no_sums(schedule):
        return Working(short, long, reason)
    remark = tr(
        "θ is the greatest of these terms, and the marked ones attain it. Each is the longest cycle"
        " of its shape, divided by the k entries of A on it."
    )
    return Working(short, [*long, *_sums(schedule)], remark)


def _condition(result: Result, lemma: Lemma) -> Iterator[Line]:
    trace, windows = lemma.trace, lemma.windows
    if trace is None:
        cycles = tr("The plan is too large for the value of its longest closed walk")
    elif trace.value == -math.inf:
        cycles = tr("C has no cycle")
    else:
        cycles = tr("The longest closed walk in C")
    if windows is None:
        bounds = tr("C* does not exist: a cycle is positive")
    elif windows.value == -math.inf:
        bounds = tr("No task has a latest start")
    else:
        bounds = tr("The most that a task's soonest start lies after its h")
    parts = Statement(r"\mathrm{Tr}(C)", trace, cycles), Statement("h^{-}C^{*}g", windows, bounds)
    if known := [part for part in parts if part.term]:
        yield Line(known)
    formula = r" \oplus ".join(part.formula for part in parts)
    worst = max(filter(None, (trace, windows)), key=lambda term: term.value, default=None)
    worst = worst if trace or (windows and windows.value >= 0) else None
    if isinstance(result, Schedule):
        yield Line([Statement(formula, worst, tr("So a schedule exists"), after=r"\le 0")])
        return
    verdict = (
        tr("So the plan is late. From here on, h is eased by just enough")
        if result.least_late
        else tr("So no schedule exists")
    )
    if worst and worst.value <= 0:  # Actual dates can conflict outside the matrices.
        yield Line([Statement(formula, worst, tr("Yet actual dates conflict"), "conflict")])
    else:
        yield Line([Statement(formula, worst, verdict, "conflict", "> 0")])


def _norms(lemma: Lemma) -> Iterator[Statement]:
    for k, norm in enumerate(lemma.norms, 1):
        meaning = tr_n("The longest walk of {count} arc", "The longest walk of {count} arcs", k)
        if norm.value == -math.inf:
            meaning = tr("No walk has so many arcs, so higher powers are empty too")
        yield Statement(_norm(power_symbol(k)), norm, meaning)


def _theta(schedule: Schedule, terms: ThetaTerms) -> Iterator[Line]:
    plan, optimum, both = schedule.plan, schedule.optimum, terms.into_h.times(terms.from_g)
    if OBJECTIVES[plan.objective].from_origin:
        meaning = tr("The last finish; d holds the durations")
        theta = Term(optimum.theta, both.route)
        yield Line([Statement(r"\theta = d^{\top}C^{*}g", theta, meaning, "theta")])
        return
    if is_lemma_2(plan):
        names = [_norm(x) for x in ("C^{*}", "h^{-}C^{*}", "C^{*}g")]
        product, longest = rf"{names[1]}\,{names[2]}", tr("The longest path in C")
    else:
        names = [r"q^{\top}C^{*}p", "h^{-}C^{*}p", r"q^{\top}C^{*}g"]
        product = f"({names[1]})({names[2]})"
        longest = (
            tr("The longest path between ends that θ measures in {group}; A = pqᵀ there")
            if terms.group
            else tr("The longest path between ends that θ measures; A = pqᵀ")
        ).format(group=terms.group)
    meanings = (
        longest,
        tr("Minus the time by which the first end that θ measures must come"),
        tr("The time before which the last end that θ measures cannot come"),
    )
    yield Line([*map(Statement, names, (terms.longest, terms.into_h, terms.from_g), meanings)])
    formula = rf"{names[0]} \oplus {product}"
    if terms.longest.value == optimum.theta:
        is_tie = both.value == optimum.theta
        meaning = tr("The two terms are equal") if is_tie else tr("The longest path decides")
        yield Line([Statement(rf"\theta = {formula}", terms.longest, meaning, "theta")])
    elif both.value == optimum.theta:
        yield Line([Statement(rf"\theta = {formula}", both, tr("The windows decide"), "theta")])
    else:
        meaning = (
            tr("A cycle through several sync groups decides")
            if len(optimum.chain.hubs) > 1
            else tr("θ measures actual dates too")
        )
        theta = Term(optimum.theta, Route.of_chain(optimum.chain))
        yield Line([Statement(r"\theta", theta, meaning, "theta", f"> {formula}")])


def _spectral_radius(schedule: Schedule) -> Iterator[Line]:
    chain = schedule.optimum.chain
    meaning = tr_n(
        "The spectral radius: a cycle of {total} through {count} entry of A",
        "The spectral radius: a cycle of {total} through {count} entries of A",
        len(chain.hubs),
        total=schedule.plan.units.words(chain.total),
    )
    theta = Term(schedule.optimum.theta, Route.of_chain(chain))
    yield Line([Statement(r"\theta = \lambda(A(C \oplus gh^{-})^{*})", theta, meaning, "theta")])


def _sums(schedule: Schedule) -> Iterator[Line]:
    write = _as_norms if is_lemma_2(schedule.plan) else _as_product
    for (through_windows, k), own in groupby(
        summands(schedule), lambda x: (x.through_windows, x.k)
    ):
        meaning = (
            tr("A path from g to h, shared among its entries of A")
            if through_windows
            else tr("A cycle, shared among its entries of A")
        )
        statements = []
        for each in own:
            formula = _root(write(each), k)
            attains = each.term.value > schedule.optimum.theta - 1  # θ is rounded up to a tick.
            statements.append(Statement(formula, each.term, meaning, "theta" * attains))
        label = f"h^{{-}}T_{{{k}}}g" if through_windows else rf"\mathrm{{tr}}\,S_{{{k}}}"
        label = _root(label, k)
        yield Line(statements, f"k = {k}" if write is _as_norms else label)


def _as_norms(summand: Summand) -> str:
    powers = [f"C^{{{i}}}" for i in summand.exponents]
    if summand.through_windows:
        powers[0], powers[-1] = "h^{-}" + powers[0], powers[-1] + "g"
    return r"\,".join(map(_norm, powers))


def _as_product(summand: Summand) -> str:
    word = "".join("A" + power_symbol(i) * (i > 0) for i in summand.exponents)
    return f"h^{{-}}{word[1:]}g" if summand.through_windows else rf"\mathrm{{tr}}\,{word}"


def _root(formula: str, k: int) -> str:
    return f"({formula})^{{1/{k}}}" if k > 1 else formula


def _norm(formula: str) -> str:
    return rf"\|{formula}\|"
