"""Adding, renaming, assigning and removing resources."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np

from tropigui.plan.edits.tasks import set_values, settled
from tropigui.plan.model.fields import WHOLE, Resources, Use, Uses
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import resource_row
from tropigui.plan.time.date_text import Days
from tropigui.plan.time.kinds import Ints
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr


def add_resource(plan: PlanData, name: str) -> PlanData:
    added = Resources.of(1, id=_free_name(plan, name))
    return settled(replace(plan, resources=plan.resources.followed_by(added)), plan)


def rename_resource(plan: PlanData, row: int, name: str) -> PlanData:
    """Rename a resource. One that goes by its id gets a new id, to free the old name."""
    name, old = _free_name(plan, name, row), plan.resources.id[row]
    if plan.resources.name[row] or name == old:
        return set_values(plan, "resources", row, name=name if name != old else "")
    return settled(with_resource_ids(plan, {old: name}), plan)


def with_resource_ids(plan: PlanData, ids: Mapping[str, str]) -> PlanData:
    """The plan, unchecked, with new ids for old ones in its resources, uses and links."""
    renamed = _with_uses(plan, lambda uses: {ids.get(k, k): x for k, x in uses.items()})
    rows = plan.links.rows_with("resource")
    links = plan.links.with_values(
        rows, resource=[ids.get(x, x) for x in plan.links.resource[rows]]
    )
    own = [ids.get(x, x) for x in plan.resources.id]
    return replace(renamed, links=links, resources=plan.resources.with_values(slice(None), id=own))


def remove_resources(plan: PlanData, rows: Ints) -> PlanData:
    """Remove resources, with their uses and their levelling links."""
    gone = set(plan.resources.id[rows].tolist())
    unused = _with_uses(plan, lambda uses: {k: x for k, x in uses.items() if k not in gone})
    marked = plan.links.rows_with("resource")
    dropped = marked[[name in gone for name in plan.links.resource[marked].tolist()]]
    links = plan.links.take(np.delete(np.arange(len(plan.links)), dropped))
    resources = plan.resources.take(np.delete(np.arange(len(plan.resources)), rows))
    links = links if len(dropped) else plan.links
    return settled(replace(unused, links=links, resources=resources), plan)


def assign(plan: PlanData, resources: Ints, tasks: Ints) -> PlanData:
    """Give tasks one unit of each resource that they do not use yet, or all there is if less."""
    amounts = np.minimum(plan.resources.capacity[resources], WHOLE).tolist()
    added = dict(zip(plan.resources.id[resources].tolist(), amounts, strict=True))
    return settled(_with_uses(plan, lambda uses: added | uses, tasks), plan)


def set_away(plan: PlanData, row: int, days: Days, is_away: bool) -> PlanData:
    """Make some days a resource's days away, joined to those that they touch, or no longer so."""
    first, last = days
    kept: list[Days] = []
    for begin, end in sorted(plan.resources.away[row]):
        if is_away and (begin - last).days <= 1 and (first - end).days <= 1:
            first, last = min(first, begin), max(last, end)
            continue
        if begin < first:
            kept.append((begin, min(end, first - timedelta(1))))
        if end > last:
            kept.append((max(begin, last + timedelta(1)), end))
    return set_values(plan, "resources", row, away=frozenset(kept + [(first, last)] * is_away))


def _with_uses(
    plan: PlanData, change: Callable[[dict[str, Use]], dict[str, Use]], rows: Ints | None = None
) -> PlanData:
    @cache
    def changed(uses: Uses) -> Uses:
        return frozenset(change(dict(uses)).items())

    rows = plan.tasks.rows_with("uses") if rows is None else rows
    values = list(map(changed, plan.tasks.uses[rows].tolist()))
    return replace(plan, tasks=plan.tasks.with_values(rows, uses=values))


def _free_name(plan: PlanData, typed: str, own_row: int | None = None) -> str:
    if not (name := typed.strip()):
        raise PlanError(tr("a resource needs a name"))
    if resource_row(plan.resources, name) not in (None, own_row):
        raise PlanError(tr("another resource is called {name}", name=quoted(name)))
    return name
