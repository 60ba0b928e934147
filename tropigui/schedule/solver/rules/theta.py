"""θ itself: a hub for each set of tasks that it measures.

A task's arc into its hub and the hub's arc out to another task say that the two lie within θ of
each other; θ is the toll for leaving the hub. That is the paper's θ⁻¹A without its n² entries.
"""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import ALWAYS
from tropigui.schedule.objectives import OBJECTIVES, measured_groups
from tropigui.schedule.solver.arcs import INTO_HUB, OF_THE_HUB, ORIGIN, OUT_OF_HUB, Arcs, Ends
from tropigui.schedule.solver.rules import facts


def add(arcs: Arcs, plan: PlanData) -> None:
    objective, (names, group) = OBJECTIVES[plan.objective], measured_groups(plan)
    rows = np.flatnonzero(group >= 0) if names else np.arange(len(group))
    if objective.keeps_finish and not names:
        rows = rows[:1]  # One task alone has a spread of 0, and so nothing is drawn together.
    own = group[rows] if names else 0
    hubs, arcs.hub_count = Ends(ORIGIN - 1 - own), max(len(names), 1)
    arcs.add(INTO_HUB, facts.leaving(arcs, rows, objective.to_finish), hubs, 0, own, OF_THE_HUB)
    if objective.from_origin:
        arcs.hub_clock = ALWAYS
    first = (
        Ends(ORIGIN) if objective.from_origin else facts.reaching(arcs, rows, objective.from_finish)
    )
    arcs.add(OUT_OF_HUB, hubs, first, 0, own, OF_THE_HUB)
