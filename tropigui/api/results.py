"""Solving, and its two kinds of answer."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Any

from tropigui.api.plans import Plan
from tropigui.plan.columns import Floats
from tropigui.plan.data import slider_position
from tropigui.plan.errors import at_place
from tropigui.schedule import report, summary
from tropigui.schedule.choice import Timetable
from tropigui.schedule.optimum import Clash, Schedules, optimize


class Solution:
    """Every optimal schedule of a plan. Times are in the plan's unit, and tasks in its order."""

    def __init__(self, schedules: Schedules) -> None:
        self._schedules = schedules
        units = schedules.plan.units
        self.theta: float = units.number(schedules.theta)
        self.earliest: Floats = schedules.earliest / units.ticks
        self.latest: Floats = schedules.latest / units.ticks

    def __repr__(self) -> str:
        return f"<Solution: {summary.headline(self._schedules)}>"

    def to_dict(self, at: float | Decimal | str | None = None) -> dict[str, Any]:
        """What `tropigui solve --json` prints. `at`, from 0 to 1, is the slider's position."""
        schedules = self._schedules
        if at is not None:
            with at_place("at"):
                schedules = replace(schedules, plan=replace(schedules.plan, at=slider_position(at)))
        return report.result_dict(Timetable.of(schedules))


class Conflict:
    """Links and windows that cannot all hold, by `excess` in the plan's unit."""

    def __init__(self, clash: Clash) -> None:
        self._clash = clash
        self.excess: float = clash.plan.units.number(clash.excess)

    def __repr__(self) -> str:
        return f"<Conflict: {summary.headline(self._clash)}>"

    def to_dict(self, at: float | Decimal | str | None = None) -> dict[str, Any]:
        """What `tropigui solve --json` prints. With no schedule to choose, `at` has no effect."""
        return report.result_dict(self._clash)


def solve(plan: Plan) -> Solution | Conflict:
    """Find θ and all optimal schedules. An infeasible plan is an answer too, not an error."""
    result = optimize(plan._data)
    return Conflict(result) if isinstance(result, Clash) else Solution(result)
