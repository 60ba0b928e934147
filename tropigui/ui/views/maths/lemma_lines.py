"""Lemma 2 in words, line by line, with a plan's numbers."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication

from tropigui.analysis.matrices.lemma import Lemma, Term, ThetaTerms
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr

translate = QCoreApplication.translate
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class LemmaLine(NamedTuple):
    formula: str
    term: Term | None
    meaning: str
    is_verdict: bool = False


def power_symbol(k: int) -> str:
    return "C" + str(k).translate(_SUPERSCRIPTS) * (k != 1)


def lemma_lines(result: Result, lemma: Lemma) -> list[LemmaLine]:
    lines, schedule = list(_condition(result, lemma)), allowing_late(result)
    if lemma.terms and isinstance(schedule, Schedule):
        lines += _theta(schedule, lemma.terms)
    for k, norm in enumerate(lemma.norms, 1):
        if norm.value == -math.inf:
            meaning = tr("No walk has so many arcs, so higher powers are empty too")
        else:
            meaning = tr("The longest walk whose number of arcs is {value}", value=k)
        lines.append(LemmaLine(f"‖{power_symbol(k)}‖", norm, meaning))
    return lines


def _condition(result: Result, lemma: Lemma) -> Iterator[LemmaLine]:
    trace, windows = lemma.trace, lemma.windows
    if trace is None and windows:
        meaning = tr("No cycle is positive; the plan is too large for its value")
    elif trace and trace.value == -math.inf:
        meaning = tr("C has no cycle")
    else:
        meaning = tr("The longest closed walk in C")
    yield LemmaLine("Tr(C)", trace, meaning)
    if windows is None:
        meaning = tr("C* does not exist: a cycle is positive")
    elif windows.value == -math.inf:
        meaning = tr("No task has a latest start")
    else:
        meaning = tr("The most that a task's soonest start lies after its h")
    yield LemmaLine("h⁻C*g", windows, meaning)
    if isinstance(result, Schedule):
        meaning = tr("Holds: a schedule exists")
    elif result.least_late:
        meaning = tr("Fails: the plan is late. Below, h is eased by just enough")
    else:
        meaning = tr("Fails: no schedule exists")
    worst = max(filter(None, (trace, windows)), key=lambda term: term.value, default=None)
    known = trace or (windows and windows.value >= 0)
    yield LemmaLine("Tr(C) ⊕ h⁻C*g ≤ 0", worst if known else None, meaning, True)


def _theta(schedule: Schedule, terms: ThetaTerms) -> Iterator[LemmaLine]:
    plan, optimum = schedule.plan, schedule.optimum
    both = terms.into_h.times(terms.from_g)
    is_as_printed = plan.objective == "start-spread" and not terms.group
    if OBJECTIVES[plan.objective].from_origin:
        rivals = {"dᵀC*g": both}
        yield LemmaLine("dᵀC*g", both, tr("The last finish; d holds the durations"))
    elif is_as_printed and not schedule.timeline.has_facts:
        rivals = {"‖C*‖": terms.longest, "‖h⁻C*‖‖C*g‖": both}
        yield LemmaLine("‖C*‖", terms.longest, tr("The longest path in C"))
        meaning = tr("Minus the time by which some task must have started")
        yield LemmaLine("‖h⁻C*‖", terms.into_h, meaning)
        meaning = tr("The time before which some task cannot start")
        yield LemmaLine("‖C*g‖", terms.from_g, meaning)
    else:
        rivals = {"qᵀC*p": terms.longest, "(h⁻C*p)(qᵀC*g)": both}
        meaning = (
            tr("The longest path between ends that θ measures in {group}; A = pqᵀ there")
            if terms.group
            else tr("The longest path between ends that θ measures; A = pqᵀ")
        )
        yield LemmaLine("qᵀC*p", terms.longest, meaning.format(group=terms.group))
        meaning = tr("Minus the time by which the first of those ends must come")
        yield LemmaLine("h⁻C*p", terms.into_h, meaning)
        meaning = tr("The time before which the last of them cannot come")
        yield LemmaLine("qᵀC*g", terms.from_g, meaning)
    if len(rivals) > 1:
        yield LemmaLine([*rivals][1], both, tr("The spread that windows force"))
    formula = " ⊕ ".join(rivals)
    if deciding := [name for name, term in rivals.items() if term.value == optimum.theta]:
        meaning = tr("{deciding} decides") if len(deciding) == 1 else tr("The two terms are equal")
        yield LemmaLine(
            f"θ = {formula}", rivals[deciding[0]], meaning.format(deciding=deciding[0]), True
        )
        return
    meaning = (
        tr("More than these terms: a cycle through several sync groups decides")
        if len(optimum.chain.hubs) > 1
        else tr("More than these terms: θ measures actual dates too")
    )
    yield LemmaLine(f"θ > {formula}", Term(optimum.theta, *optimum.forcing), meaning, True)
