"""A sync group's limit: a node that every member's last end leads to, and that leads back."""

from __future__ import annotations

import numpy as np

from tropigui.plan.time.clocks import OWN
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.objectives import OBJECTIVES, sync_groups
from tropigui.schedule.solver.arcs import PASSAGE, Arcs, Case, Ends, Rule
from tropigui.schedule.solver.rules import facts
from tropigui.support.translation import N_, tr


def _limit(measure: str, phrase: str) -> Rule:
    def say(case: Case) -> str:
        plan = case.timeline.plan
        group = plan.tasks.sync_group[case.tail]
        limit = plan.units.words(plan.group_limits[group][measure])
        return tr(
            phrase,
            last=plan.mention(case.tail),
            first=plan.mention(case.head),
            limit=limit,
            group=group,
        )

    return Rule(measure, "group", say, reverses=True)


LIMITS = (
    _limit(
        "start-spread",
        N_("{last} starts within {limit} of {first}: the limit of {group}"),
    ),
    _limit(
        "finish-spread",
        N_("{last} finishes within {limit} of {first}: the limit of {group}"),
    ),
    _limit(
        "makespan",
        N_("{last} finishes within {limit} of the start of {first}: the limit of {group}"),
    ),
)


def add(arcs: Arcs) -> None:
    if not (stated := arcs.plan.group_limits):
        return
    timeline, (names, group) = arcs.timeline, sync_groups(arcs.plan)
    for rule in LIMITS:
        limit = np.array(
            [*(stated.get(name, {}).get(rule.field, ABSENT) for name in names), ABSENT]
        )
        measure, rows = OBJECTIVES[rule.field], np.flatnonzero(limit[group] != ABSENT)
        node = np.full(len(limit), -1)
        node[limit != ABSENT] = arcs.new_nodes(np.full(np.count_nonzero(limit != ABSENT), -1), OWN)
        arcs.add(
            PASSAGE,
            facts.leaving(arcs, rows, measure.to_finish),
            Ends(node[group[rows]]),
            clock=OWN,
        )
        is_fact = facts.are_facts(timeline, rows, measure.from_finish)
        free, own = rows[~is_fact], group[rows[~is_fact]]
        arcs.add(rule, Ends(node[own]), Ends(free, measure.from_finish), -limit[own], own, OWN)
        if is_fact.any():  # The first fact of each group bounds what has yet to happen in it.
            since = facts.instants(timeline, rows[is_fact], measure.from_finish)
            first = np.full(len(limit), -1)
            latest_first = rows[is_fact][np.argsort(-since)]
            first[group[latest_first]] = latest_first
            rows = rows[
                (first[group[rows]] >= 0) & ~facts.are_facts(timeline, rows, measure.to_finish)
            ]
            since = facts.instants(timeline, first[group[rows]], measure.from_finish)
            until = timeline.last_within(since, limit[group[rows]], OWN)
            arcs.not_after(rule, rows, measure.to_finish, until, group[rows], first[group[rows]])
