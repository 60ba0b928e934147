"""Bounds by a fixed time: the windows of tasks and phases, and the deadline. None binds a fact."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.outline import inherited
from tropigui.plan.model.plan_data import FIELDS
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import point_words
from tropigui.schedule.solver.arcs import Arcs, Bound, Case, Rule
from tropigui.schedule.solver.rules import facts
from tropigui.support.translation import N_, tr


def _window(name: str, owner: str, phrase: str) -> Rule:
    def say(case: Case) -> str:
        plan = case.timeline.plan
        typed = getattr(getattr(plan, f"{owner}s"), name)[case.owner] if owner else plan.deadline
        if typed == ABSENT:
            text = tr("{task} starts no sooner than the project")
            return text.format(task=plan.mention(case.task))
        when = point_words(plan, int(typed), FIELDS[name].at_finish)
        phase = plan.phases.mention(case.owner) if owner == "phase" else ""
        return tr(phrase, task=plan.mention(case.task), when=when, phase=phase)

    return Rule(name, owner, say)


def _end_of_all(field: str, phrase: str) -> Rule:
    def say(case: Case) -> str:
        plan = case.timeline.plan
        return tr(phrase, task=plan.mention(case.task), when=point_words(plan, -case.amount, True))

    return Rule(field, "", say)


EARLIEST_START = _window("earliest_start", "task", N_("{task} starts no sooner than {when}"))
EARLIEST_FINISH = _window("earliest_finish", "task", N_("{task} finishes no sooner than {when}"))
LATEST_START = _window("latest_start", "task", N_("{task} starts by {when}"))
LATEST_FINISH = _window("latest_finish", "task", N_("{task} finishes by {when}"))
DEADLINE = _window("deadline", "", N_("{task} finishes by the plan's deadline, {when}"))
PHASE_START = _window(
    "earliest_start",
    "phase",
    N_("{task} is part of {phase}, which starts no sooner than {when}"),
)
PHASE_FINISH = _window(
    "latest_finish", "phase", N_("{task} is part of {phase}, which finishes by {when}")
)
SOONEST_FINISH = _end_of_all(
    "deadline", N_("{task} finishes by {when}, the soonest that the plan can")
)
HORIZON = _end_of_all(
    "",
    N_("Nothing limits how late {task} can be, so it stops at {when}. Set a deadline"),
)


def add(arcs: Arcs) -> None:
    timeline = arcs.timeline
    for rule in (EARLIEST_START, EARLIEST_FINISH, LATEST_START, LATEST_FINISH, DEADLINE):
        instants = timeline.bounds.ticks[rule.field]
        if rule is EARLIEST_START:
            zero = timeline.instant_at(timeline.position(0))
            instants = np.where(instants == ABSENT, zero, instants)
        rows = np.flatnonzero(instants != ABSENT)
        _bind(arcs, rule, rows, instants[rows], rows if rule.owner else np.zeros_like(rows))
    for rule in (PHASE_START, PHASE_FINISH):
        _add_phase_windows(arcs, rule)


def ending_by(arcs: Arcs, rule: Rule, instant: int, rows: Ints | None = None) -> Bound:
    """Make an upper bound on some tasks, or on all, from a finish that the solver has found."""
    rows = np.flatnonzero(~arcs.timeline.finished) if rows is None else rows
    instants = np.full(len(rows), instant)
    times = arcs.timeline.greatest_times(instants, rows, True)
    return Bound(rule, rows, True, instants, times, np.zeros_like(rows))


def _add_phase_windows(arcs: Arcs, rule: Rule) -> None:
    """Each task gets that of the nearest phase that has one, then of the next, and so on."""
    plan, instants = arcs.plan, arcs.timeline.bounds.of_phases[rule.field]
    if not (instants != ABSENT).any():
        return
    # An inner phase comes after those that hold it.
    bounded = np.where(instants != ABSENT, np.arange(len(instants)), -1)
    nearest = inherited(plan.phases, bounded, np.maximum, -1)
    rows, phase = np.arange(len(plan.tasks)), nearest[plan.tasks.parent]
    while len(rows := rows[phase >= 0]):
        phase = phase[phase >= 0]
        _bind(arcs, rule, rows, instants[phase], phase)
        phase = nearest[plan.phases.parent[phase]]


def _bind(arcs: Arcs, rule: Rule, rows: Ints, instants: Ints, owner: Ints) -> None:
    field = FIELDS[rule.field]
    if arcs.timeline.has_facts:
        free = ~facts.are_facts(arcs.timeline, rows, field.at_finish)
        rows, instants, owner = rows[free], instants[free], owner[free]
    if len(rows):
        bound = arcs.not_after if field.loose > 0 else arcs.not_before
        bound(rule, rows, field.at_finish, instants, owner)
