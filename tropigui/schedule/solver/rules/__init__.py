"""The kinds of rule, and `arcs_of`, which gathers their arcs."""

from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.solver.arcs import Arcs
from tropigui.schedule.solver.rules import facts, limits, links, measure, theta, windows

_KINDS = (links, windows, facts, limits)


def arcs_of(plan: PlanData, measured: PlanData | None = None) -> Arcs:
    """Gather the arcs of every rule of a plan. θ measures the groups of `measured`, if given."""
    arcs = Arcs(plan)
    for kind in _KINDS:
        kind.add(arcs)
    measured = measured or plan
    (measure if OBJECTIVES[measured.objective].is_custom else theta).add(arcs, measured)
    return arcs
