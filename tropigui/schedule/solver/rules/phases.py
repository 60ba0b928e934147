"""A phase is a start node that leads to all in it, and a finish node to which all in it lead.

So a link between two phases is one arc, however many tasks they hold.
"""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.outline import inherited
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.solver.arcs import PASSAGE, Arcs, Ends
from tropigui.schedule.solver.rules import facts


def with_phase_nodes(arcs: Arcs, ends: Ints, at_finish: bool) -> Ints:
    """The ends of some links, with a node for each that is a phase: its finish, or its start."""
    plan = arcs.plan
    if not len(plan.phases) or not (is_phase := ends < 0).any():
        return ends
    linked = np.zeros(len(plan.phases), bool)
    linked[~ends[is_phase]] = True
    needed = inherited(plan.phases, linked, np.logical_or, False)
    node = np.full(len(needed), -1)
    node[needed] = arcs.new_nodes(np.full(np.count_nonzero(needed), -1))
    inner = np.flatnonzero(needed[plan.phases.parent])
    rows = np.flatnonzero(needed[plan.tasks.parent] & (at_finish | ~arcs.timeline.finished))
    for parent, child in (
        (node[plan.phases.parent[inner]], Ends(node[inner])),
        (
            node[plan.tasks.parent[rows]],
            facts.leaving(arcs, rows, True) if at_finish else Ends(rows),
        ),
    ):
        tail, head = (child, Ends(parent)) if at_finish else (Ends(parent), child)
        arcs.add(PASSAGE, tail, head, onward=True)
    return np.where(is_phase, node[np.where(is_phase, ~ends, -1)], ends)
