"""The paper for one plan, as it is printed or copied: the problem, θ and every solution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.analysis.maths.entries import LagMatrix, objective_matrix, unit_phrase, window_vectors
from tropigui.analysis.maths.lemma import lemma_of
from tropigui.analysis.maths.stars import Star
from tropigui.analysis.maths.statements import Line, is_lemma_2, working_of
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import Units
from tropigui.schedule.explain.summary import instant_words
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

MAX_PAGE_TASKS = 40


class Heading(NamedTuple):
    title: str
    formula: str = ""


class Display(NamedTuple):
    """A matrix or a column of ticks, after its formula."""

    formula: str
    values: Floats
    is_upper: bool = False


class Section(NamedTuple):
    heading: Heading
    displays: list[Display]
    lines: list[Line]
    note: str = ""


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    units: Units
    names: list[str]
    sections: list[Section]


def headings(plan: PlanData) -> tuple[Heading, Heading, Heading, Heading]:
    """The headings of the problem, of θ, of the paper's own formula, and of the solutions."""
    is_plain = is_lemma_2(plan)
    sums = (
        r"\theta = \bigoplus (\|C^{i_{1}}\| \cdots \|C^{i_{k}}\|)^{1/k} \oplus \bigoplus"
        r" (\|h^{-}C^{i_{0}}\|\,\|C^{i_{1}}\| \cdots \|C^{i_{k}}g\|)^{1/k}"
        if is_plain
        else r"\theta = \bigoplus (\mathrm{tr}\,S_{k})^{1/k} \oplus \bigoplus (h^{-}T_{k}g)^{1/k}"
    )
    return (
        Heading(tr("The problem"), r"\min x^{-}Ax,\quad Cx \le x,\quad g \le x \le h"),
        Heading(tr("The least spread") if is_plain else tr("The least value")),
        Heading(
            tr("The paper's formula (4), term by term")
            if is_plain
            else tr("The sums of Theorem 1, term by term"),
            sums,
        ),
        Heading(
            tr("Every optimal schedule"),
            r"x = Gu,\quad G = (\theta^{-1}A \oplus C)^{*},\quad g \le u \le (h^{-}G)^{-}",
        ),
    )


def subtitle(plan: PlanData, shown: int) -> str:
    """Name the statement that applies, the unit and, under a filter, how many tasks are shown."""
    parts = [tr("Lemma 2") if is_lemma_2(plan) else tr("Theorem 1"), unit_phrase(plan.units)]
    if shown < len(plan.tasks):
        parts.append(tr("Tasks shown: {shown:,} of {count:,}", shown=shown, count=len(plan.tasks)))
    return " · ".join(parts)


def problem_note(plan: PlanData) -> str:
    """Say where the plan holds more than its C, g, h and A show."""
    if plan.has_several_clocks:
        return tr("Several clocks: these weights hold only at the schedule on screen.")
    notes = {
        tr("θ counts from the project start, so A has no entries between tasks."): (
            OBJECTIVES[plan.objective].from_origin
        ),
        tr("Ignored links are left out."): plan.links.has("ignored"),
        tr("Links from actual dates are in g and h, and θ measures those dates too."): (
            plan.tasks.has("actual_start")
        ),
    }
    return " ".join(note for note, applies in notes.items() if applies)


def solution_note(schedule: Schedule) -> str:
    """Say where G, u and x are not quite those of the paper."""
    plan, optimum = schedule.plan, schedule.optimum
    notes = {
        tr("The plan is late: this is its least late version."): optimum.missed,
        tr("G equals C*: θ counts from the project start, so it bounds u."): (
            OBJECTIVES[plan.objective].from_origin
        ),
        tr("G has each sync group's own θ."): np.ptp(optimum.thetas),
        tr("In G, θ includes the tolerance."): plan.tolerance,
        tr("x is when the remaining work starts: Gu, or later if θ asks for it."): (
            schedule.timeline.has_facts
        ),
    }
    if optimum.horizon is not None:
        phrase = tr("Where h leaves u open, a finish by {when} stands in.")
        notes[phrase.format(when=instant_words(schedule, optimum.horizon))] = True
    return " ".join(note for note, applies in notes.items() if applies)


def page_of(result: Result, rows: Ints, u: Ints | None, progress: Progress = unwatched) -> Page:
    """Work out the page for the tasks of `rows`, with the schedule that `u` gives."""
    plan, schedule = result.plan, allowing_late(result)
    if len(rows) > MAX_PAGE_TASKS:
        problem = tr("a page holds up to {limit} tasks: filter the plan, or copy one matrix")
        raise PlanError(problem.format(limit=MAX_PAGE_TASKS))
    problem_heading, theta_heading, sums_heading, solution_heading = headings(plan)
    g, h = window_vectors(plan, result if isinstance(result, Schedule) else None).T
    lemma = lemma_of(result, stretch(progress, 0, 0.5))
    working = working_of(result, lemma)

    def column(formula: str, values: Ints | Floats, is_upper: bool = False) -> Display:
        return Display(formula, values[rows, None].astype(np.float64), is_upper)

    def star(formula: str, of: Star) -> Display:
        return Display(formula, of.block(rows, rows, stretch(progress, 0.5, 1)))

    C = Display("C", LagMatrix(plan).block(rows, rows))
    A = Display("A", objective_matrix(result.timeline).block(rows, rows))
    sections = [
        Section(
            problem_heading, [C, column("g", g), column("h", h, True), A], [], problem_note(plan)
        ),
        Section(
            theta_heading, [star("C^{*}", Star(result))] if lemma.windows else [], working.short
        ),
    ]
    if isinstance(schedule, Schedule):
        optimum, u = schedule.optimum, schedule.times if u is None else u
        solutions = [
            star("G", Star(schedule, with_theta=True)),
            column("(h^{-}G)^{-}", optimum.latest, True),
            column("u", u),
            column("x", optimum.least_from(np.arange(len(u)), u)),
        ]
        sections.append(Section(sums_heading, [], working.long, working.remark))
        sections.append(Section(solution_heading, solutions, [], solution_note(schedule)))
    names = plan.tasks.labels()[rows].tolist()
    return Page(plan.name, subtitle(plan, len(rows)), plan.units, names, sections)
