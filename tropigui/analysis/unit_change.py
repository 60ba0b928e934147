"""Changing a plan's units so that every task keeps its dates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.edits.calendar import with_holds, with_units
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import Units
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched


class UnitChange(NamedTuple):
    plan: PlanData
    held: int = 0
    """How many bars are held where they were, since the new step would round them elsewhere."""


def in_other_units(plan: PlanData, units: Units, progress: Progress = unwatched) -> UnitChange:
    changed = with_units(plan, units)
    if units == plan.units or not (before := _schedule(plan, stretch(progress, 0, 0.5))):
        return UnitChange(changed)
    free = _moved(before, _schedule(changed, stretch(progress, 0.5, 1)))
    if not len(free):
        return UnitChange(changed)
    return UnitChange(with_holds(changed, free, before.times[free]), len(free))


def _schedule(plan: PlanData, progress: Progress) -> Schedule | None:
    result = solve(plan, progress)
    return result.least_late if isinstance(result, RuleConflict) else result


def _moved(before: Schedule, after: Schedule | None) -> Ints:
    if after is None:
        return np.arange(len(before.times))
    return np.flatnonzero((before.times != after.times) & ~before.timeline.finished)
