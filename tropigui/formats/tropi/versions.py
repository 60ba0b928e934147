"""The versions of the file. Each only adds keys, so one reader takes them all."""

from __future__ import annotations

from tropigui.plan.model.fields import fields_of
from tropigui.plan.model.outline import is_told_by_paths
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.time.points import SOONEST
from tropigui.support.errors import PlanError, quoted

FORMAT = "tropigui"
VERSIONS = (1, 2)


def lowest_version(plan: PlanData) -> int:
    """The first version that holds the plan, so that older releases open all that they can."""
    needed = [x.since for k, x in fields_of(PlanData).items() if getattr(plan, k) != x.default]
    for part, table in TABLES.items():
        needed += [
            x.since
            for k, x in fields_of(table).items()
            if x.since > 1 and getattr(plan, part).has(k)
        ]
    parts = (plan.group_limits, plan.calendars, plan.baselines, len(plan.resources))
    if (
        any(parts)
        or plan.deadline == SOONEST
        or plan.has_several_clocks
        or not is_told_by_paths(plan)
    ):
        needed.append(2)
    return max(needed, default=1)


def check_version(version: object) -> None:
    if version is None:
        raise PlanError('"version" is missing')
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise PlanError(f"version: {quoted(version)} is not a version number")
    if version not in VERSIONS:
        raise PlanError(
            f"version {version} of the format needs a newer TropiGUI; this one reads"
            f" up to {VERSIONS[-1]}"
        )
