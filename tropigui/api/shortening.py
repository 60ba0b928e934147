"""The cheapest way back, for scripts."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.analysis.shortening import shorten as shortening
from tropigui.api.plans import Plan
from tropigui.api.records import Point
from tropigui.plan.model.money import money_number
from tropigui.plan.timeline import timeline_of
from tropigui.support.errors import at_place


@dataclass(frozen=True)
class Shortening:
    """The result of shortening: a status and, if there is a way, the plan and its price."""

    status: str
    """`optimal`, `feasible` or `impossible`."""
    plan: Plan | None
    extra_cost: float | None


def shorten(plan: Plan, by: Point | None = None) -> Shortening:
    """Cut durations so that every upper bound is met at the least extra cost.

    `by` becomes the deadline.
    """
    if by is not None:
        with at_place("by"):
            plan = plan.replace(deadline=by)
    found = shortening.shorten(plan._data)
    data = found.plan()
    if data is None:
        return Shortening(found.status, None, None)
    return Shortening(found.status, Plan._of(data, ()), money_number(found.extra_cost))


def cost_curve(plan: Plan) -> list[tuple[float, float]]:
    """List the corners of the least extra cost against the finish, as (finish, extra_cost)."""
    data = plan._data
    ticks = timeline_of(data).ticks
    return [
        (data.units.number(int(ticks(finish))), money_number(cost))
        for finish, cost in shortening.cost_curve(data)
    ]
