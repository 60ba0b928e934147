"""Changing a plan's risks, and carrying them along with pasted tasks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.risks import Risk, risk_faults
from tropigui.support.errors import PlanError


def with_risk_changed(plan: PlanData, number: int, **values: Any) -> PlanData:
    """Return the plan with other values in one risk. A refusal gives just the cause."""
    risk = replace(plan.risks[number], **values)
    for _, cause in risk_faults(risk, set(plan.tasks.id.tolist()), set(plan.phases.id.tolist())):
        raise PlanError(cause)
    return set_settings(plan, risks=(*plan.risks[:number], risk, *plan.risks[number + 1 :]))


def without_risk(plan: PlanData, number: int) -> PlanData:
    return set_settings(plan, risks=plan.risks[:number] + plan.risks[number + 1 :])


def with_risks_carried(
    plan: PlanData, carried: tuple[Risk, ...], ids: Mapping[str, str]
) -> PlanData:
    """Let risks hit the tasks and phases that they named, whose new `ids` are given.

    A risk that the plan has already takes them in, so that they still slip with its others.
    """
    if not carried:
        return plan
    phases = set(plan.phases.id.tolist())
    present, risks = phases | set(plan.tasks.id.tolist()), list(plan.risks)
    for risk in carried:
        if not (hit := tuple(ids[x] for x in risk.tasks if ids.get(x) in present)):
            continue
        alike = [
            k
            for k, own in enumerate(plan.risks)
            if own.name == risk.name and not (own.delay and phases.intersection(hit))
        ]
        same = [k for k in alike if replace(plan.risks[k], tasks=risk.tasks) == risk]
        same.sort(key=lambda k: not set(risk.tasks) <= set(plan.risks[k].tasks))
        if (k := next(iter(same or (alike if risk.name else ())), None)) is None:
            risks.append(replace(risk, tasks=hit))
        else:
            risks[k] = replace(risks[k], tasks=tuple(dict.fromkeys(risks[k].tasks + hit)))
    return set_settings(plan, risks=tuple(risks))


def risks_hitting(plan: PlanData, end: int) -> list[int]:
    """Return the numbers of the risks that name a task or phase, or a phase that holds it."""
    names, phase = {plan.id_at(end)}, plan.tasks.parent[end] if end >= 0 else ~end
    while phase >= 0:
        names.add(plan.phases.id[phase])
        phase = plan.phases.parent[phase]
    return [k for k, risk in enumerate(plan.risks) if not names.isdisjoint(risk.tasks)]
