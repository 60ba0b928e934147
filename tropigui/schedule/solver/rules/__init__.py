"""One file for each kind of rule. Each has an `add`, which puts its arcs into the graph."""

from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.solver.arcs import Arcs
from tropigui.schedule.solver.rules import facts, limits, links, theta, windows

_KINDS = (links, windows, facts, limits)


def arcs_of(plan: PlanData, measured: PlanData | None = None) -> Arcs:
    """Gather the arcs of every rule of a plan. θ measures the groups of `measured`, if given."""
    arcs = Arcs(plan)
    for kind in _KINDS:
        kind.add(arcs)
    theta.add(arcs, measured or plan)
    return arcs
