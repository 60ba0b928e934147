"""A custom measure, which is any A of the paper's Theorem 1: a hub for each row of it.

Row i's hub is entered from each task j with the weight a_ij, and left to task i for the toll θ.
"""

from __future__ import annotations

import numpy as np

from tropigui.maxplus.paths import Graph, PositiveCycle
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.solver.arcs import INTO_HUB, OF_THE_HUB, ORIGIN, OUT_OF_HUB, Arcs, Ends
from tropigui.schedule.solver.rules import facts
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


def add(arcs: Arcs, plan: PlanData) -> None:
    entries = plan.measure
    rows, hub = np.unique(entries.target, return_inverse=True)
    columns, column = np.unique(entries.source, return_inverse=True)
    arcs.hub_count, numbers = len(rows), np.arange(len(rows))
    tails = Ends(facts.leaving(arcs, columns, False).node[column])
    arcs.add(INTO_HUB, tails, Ends(ORIGIN - 1 - hub), entries.weight, hub, OF_THE_HUB)
    heads = facts.reaching(arcs, rows, False)
    arcs.add(OUT_OF_HUB, Ends(ORIGIN - 1 - numbers), heads, 0, numbers, OF_THE_HUB)


def check_solvable(plan: PlanData) -> None:
    """Raise `PlanError` unless Theorem 1 holds for the plan's measure."""
    if plan.has_several_clocks:
        raise PlanError(
            tr(
                "a custom measure needs one clock, but this plan has further calendars, days away"
                " or elapsed lengths. Choose another goal, or do without those"
            )
        )
    if not len(plan.measure):
        raise PlanError(
            tr(
                "the custom measure has no entries. Type A in the Maths view, or choose another"
                " goal"
            )
        )
    if not _has_cycle(plan):
        raise PlanError(
            tr(
                "the entries of the custom measure hold no cycle, which Theorem 1 needs. Add one"
                " that leads back, or from a task to itself"
            )
        )


def _has_cycle(plan: PlanData) -> bool:
    tail, head = (end.astype(np.int32) for end in (plan.measure.source, plan.measure.target))
    graph = Graph(len(plan.tasks), tail, head, np.ones(len(tail), np.int64))
    try:
        graph.longest_paths(graph.forward_order()[0], 0)
    except PositiveCycle:
        return True
    return False
