"""What solving gives: a schedule, or the conflict that rules every schedule out."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.timeline import Timeline
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rule_chain import Chain


@dataclass(frozen=True, eq=False)
class RuleConflict:
    """Rules that cannot all hold. Easing any one by `excess` ticks removes this conflict."""

    plan: PlanData
    network: Network
    chain: Chain
    """Shared by all plans that pose the same problem."""
    excess: int
    least_late: Schedule | None = None
    """If only upper bounds are in the way, the schedule that misses them by least."""
    in_no_week: bool = False
    """With several clocks: the rules would fit at no time, however late."""

    @cached_property
    def timeline(self) -> Timeline:
        return self.network.timeline.following(self.plan)

    def following(self, plan: PlanData) -> RuleConflict:
        """The conflict of a plan that poses the same problem."""
        return replace(
            self, plan=plan, least_late=self.least_late and self.least_late.following(plan)
        )


Result = Schedule | RuleConflict


def chain_of_result(result: Result) -> Chain:
    """The conflict, or the rules that force θ. While it is the same object, so is the problem."""
    return result.chain if isinstance(result, RuleConflict) else result.optimum.chain


def allowing_late(result: Result, allowed: bool = True) -> Result:
    """The least late schedule in place of a conflict that has one."""
    return (result.least_late or result) if allowed and isinstance(result, RuleConflict) else result
