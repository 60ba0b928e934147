"""The parts of a plan that name tasks by id, kept true as tasks are renamed and removed."""

from __future__ import annotations

from dataclasses import replace

from tropigui.plan.model.plan_data import PlanData


def following_ids(plan: PlanData, before: PlanData) -> PlanData:
    """Return an edited plan with its risks naming what they named `before`, if it remains."""
    same_ids = plan.tasks.id is before.tasks.id and plan.phases.id is before.phases.id
    if same_ids or not plan.risks or plan.risks is not before.risks:
        return plan
    now = new_ids(plan, before)
    risks = (replace(x, tasks=tuple(filter(None, map(now.get, x.tasks)))) for x in plan.risks)
    return replace(plan, risks=tuple(risks))


def new_ids(plan: PlanData, before: PlanData) -> dict[str, str]:
    """Map each id of `before` to that of the same task or phase now, or to "" if it has gone."""
    found: dict[str, str] = {}
    for old, new in ((before.tasks, plan.tasks), (before.phases, plan.phases)):
        found |= zip(old.id.tolist(), old.carried_from(new, new.id, "").tolist(), strict=True)
    return found
