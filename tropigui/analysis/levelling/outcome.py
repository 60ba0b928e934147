"""What levelling gives, and what can be seen of it while it works."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

Status = Literal["optimal", "feasible", "impossible", "unknown"]

USUAL_SECONDS = 10
_MOST_SECONDS = 10**7


def checked_seconds(value: object) -> float:
    with suppress(ValueError):
        if 0 <= (seconds := float(str(value))) <= _MOST_SECONDS:
            return seconds
    raise PlanError(
        tr(
            "{value} is not a number of seconds from 0 to {limit:,}",
            value=quoted(value),
            limit=_MOST_SECONDS,
        )
    )


@dataclass
class Watch:
    """A running search's best θ and bound, in ticks, and the flag that stops it."""

    theta: int | None = None
    bound: int = 0
    enough: bool = False
    """Set it to stop the search, and get the best order so far."""


@dataclass(frozen=True)
class LevellingOutcome:
    status: Status
    plain: PlanData
    """The plan without any levelling links."""
    before: Schedule | None = None
    """The schedule of that."""
    after: Schedule | None = None
    """That of the levelled plan, which it carries."""
    bound: int | None = None
    """No order has a smaller θ."""
    conflict: RuleConflict | None = None
    """If the plan has no schedule even before levelling."""
    excessive: Assignments | None = None
    """The uses that are alone more than there is."""
    blamed: Assignments | None = None
    """Uses that alone leave no order or, if that is not proved, that were most in the way."""
    may_be_late: bool = False
    """Whether there might be an order if upper bounds could be missed."""

    @property
    def link_count(self) -> int:
        return len(self.after.plan.links) - len(self.plain.links) if self.after else 0

    def answer(self) -> dict[str, Any]:
        """Return the outcome as `tropigui level --json` prints it, in the plan's unit."""
        number = self.plain.units.number
        return {
            "status": self.status,
            "theta": number(self.after.optimum.theta) if self.after else None,
            "bound": None if self.bound is None else number(self.bound),
            "links": self.link_count,
        }
