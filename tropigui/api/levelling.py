"""Levelling, and its answer."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.analysis.levelling.outcome import USUAL_SECONDS, checked_seconds
from tropigui.api.plans import Plan
from tropigui.support.errors import at_place


@dataclass(frozen=True)
class Levelling:
    """The result of levelling: a status and, if an order was found, the plan and its θ."""

    status: str
    """`optimal`, `feasible`, `impossible` or `unknown`."""
    plan: Plan | None
    theta: float | None
    bound: float | None
    """No order has a smaller θ."""


def level(plan: Plan, seconds: float = USUAL_SECONDS, *, allow_late: bool = False) -> Levelling:
    """Order the work by links so that no schedule overloads a resource, at the least θ.

    With `allow_late`, upper bounds may be missed, and the greatest lateness is made least first.
    """
    from tropigui.analysis.levelling import level as levelling

    with at_place("seconds"):
        seconds = checked_seconds(seconds)
    outcome = levelling.level(plan._data, seconds, allow_late)
    levelled = Plan._of(outcome.after.plan, ()) if outcome.after else None
    answer = outcome.answer()
    return Levelling(outcome.status, levelled, answer["theta"], answer["bound"])
