"""What has happened, and the status date.

A started task's node is its remaining work. A fact is a fixed offset from the origin: other rules
reach it through a node that has no other arc, so nothing can move it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import Timeline, point_words
from tropigui.schedule.solver.arcs import ADDITIVE, ORIGIN, Arcs, Case, Ends, Rule
from tropigui.support.translation import N_, tr


def _sentence(phrase: str, at_finish: bool) -> Callable[[Case], str]:
    def say(case: Case) -> str:
        when = case.timeline.words(int(case.timeline.facts[at_finish][case.owner]))
        return tr(phrase, task=case.timeline.plan.mention(case.owner), when=when)

    return say


def _say_status_date(case: Case) -> str:
    plan = case.timeline.plan
    phrase = (
        tr("{task} resumes no sooner than the status date, {when}")
        if case.timeline.started[case.task]
        else tr("{task} starts no sooner than the status date, {when}")
    )
    return phrase.format(task=plan.mention(case.task), when=point_words(plan, plan.status_date))


ACTUAL_START = Rule("actual_start", "task", _sentence(N_("{task} started on {when}"), False))
ACTUAL_FINISH = Rule("actual_finish", "task", _sentence(N_("{task} finished on {when}"), True))
RESUMES = Rule(
    "actual_start",
    "task",
    _sentence(N_("The rest of {task} follows what was done since {when}"), False),
)
STATUS_DATE = Rule("status_date", "", _say_status_date)


def add(arcs: Arcs) -> None:
    timeline, now = arcs.timeline, arcs.timeline.bounds.status_date
    if now != ABSENT:
        arcs.not_before(STATUS_DATE, np.flatnonzero(~timeline.finished), False, now, 0)
    if not timeline.has_facts:
        return
    rows = np.flatnonzero(timeline.started & ~timeline.finished)
    resumes = timeline.times_at(timeline.facts.begin[rows], rows)
    resumes = resumes + timeline.done[rows] * (now == ABSENT)
    arcs.not_before(RESUMES, rows, False, timeline.instants(resumes, rows, False), rows)
    rows = np.flatnonzero(timeline.finished)
    arcs.not_before(ACTUAL_FINISH, rows, True, instants(timeline, rows, True), rows)
    arcs.ceilings.append(arcs.floors[-1])


def are_facts(timeline: Timeline, rows: Ints, at_finish: Any) -> Flags:
    """Whether each of these ends has happened. A phase's never has."""
    if not timeline.has_facts:
        return np.zeros(len(rows), bool)
    tasks = np.maximum(rows, 0)
    return np.where(at_finish, timeline.finished[tasks], timeline.started[tasks]) & (rows >= 0)


def instants(timeline: Timeline, rows: Ints, at_finish: Any) -> Ints:
    begin, end = timeline.facts
    return timeline.instant_at(np.where(at_finish, end[rows], begin[rows]))


def leaving(arcs: Arcs, rows: Ints, at_finish: Any) -> Ends:
    """Return the nodes by which arcs leave these ends of tasks. A fact gets a fixed node."""
    return _ends(arcs, rows, at_finish, is_tail=True)


def reaching(arcs: Arcs, rows: Ints, at_finish: Any) -> Ends:
    """Return the nodes by which arcs enter these ends of tasks, even if they are facts."""
    return _ends(arcs, rows, at_finish, is_tail=False)


def _ends(arcs: Arcs, rows: Ints, at_finish: Any, is_tail: bool) -> Ends:
    if not arcs.timeline.has_facts:
        return Ends(rows, at_finish)
    is_fact, nodes = are_facts(arcs.timeline, rows, at_finish), rows.copy()
    for rule, finish in ((ACTUAL_START, False), (ACTUAL_FINISH, True)):
        these = np.flatnonzero(is_fact & (at_finish == finish))
        nodes[these] = own = arcs.new_nodes(rows[these])
        when = instants(arcs.timeline, rows[these], finish)
        tail, head, lag = (ORIGIN, own, when) if is_tail else (own, ORIGIN, -when)
        arcs.add(rule, Ends(tail), Ends(head), lag, rows[these], ADDITIVE)
    return Ends(nodes, at_finish & ~is_fact)
