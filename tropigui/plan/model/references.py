"""The parts of a plan that name others, kept true as those are renamed and removed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, TypeVar

from tropigui.plan.model.columns import Columns, Texts
from tropigui.plan.model.layouts import COLUMN_CHOICES, Layout
from tropigui.plan.model.own_columns import OWN_TYPES, OwnColumn, own_name
from tropigui.plan.model.plan_data import PlanData

Table = TypeVar("Table", bound=Columns)


def following_ids(plan: PlanData, before: PlanData) -> PlanData:
    """Return a plan whose risks and layouts name what they named `before`, if it remains."""
    if plan.layouts and plan.layouts is before.layouts:
        layouts = tuple(following_layout(x, plan, before) for x in plan.layouts)
        plan = plan if layouts == plan.layouts else replace(plan, layouts=layouts)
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


def following_layout(layout: Layout, plan: PlanData, before: PlanData) -> Layout:
    """Return a layout that names what it named `before`, without the parts that have gone."""
    titles = _new_titles(plan.columns, before.columns)
    names = new_column_names(plan.columns, before.columns)
    choices: dict[str, Any] = {
        key: names.get(x := getattr(layout, key), x) for key in COLUMN_CHOICES
    }
    columns = tuple(filter(None, (names.get(x, x) for x in layout.columns)))
    wanted, types = layout.filter, {x.name: OWN_TYPES[x.type] for x in plan.columns}
    values = ((titles.get(name, name), cell) for name, cell in wanted.values)
    wanted = replace(
        wanted,
        values=frozenset(
            (k, x) for k, x in values if k in types and (x == "" or isinstance(x, types[k]))
        ),
        resource=_followed(wanted.resource, before.resources, plan.resources, lambda x: x.id),
        phase=_followed(wanted.phase, before.phases, plan.phases, lambda x: x.paths[:-1]),
        group=_successor(wanted.group, before.tasks, plan.tasks, "sync_group"),
        calendar=_followed_calendar(wanted.calendar, plan, before),
    )
    return replace(layout, columns=columns, filter=wanted, **choices)


def new_column_names(now: Sequence[OwnColumn], before: Sequence[OwnColumn]) -> dict[str, str]:
    """Map the names in the table of columns of those renamed or, to "", removed."""
    return {own_name(old): new and own_name(new) for old, new in _new_titles(now, before).items()}


def _new_titles(columns: Sequence[OwnColumn], before: Sequence[OwnColumn]) -> dict[str, str]:
    """Map each own column that is no longer there to the one in its place, or to "" if none is."""
    old, new = ([x.name for x in each] for each in (before, columns))
    gone, came = set(old).difference(new), set(new).difference(old)
    places = zip_longest(old, new, fillvalue="")
    return {was: now if now in came else "" for was, now in places if was in gone}


def _followed(name: str, old: Table, new: Table, names_of: Callable[[Table], Texts]) -> str:
    if not name or name in names_of(new).tolist() or name not in names_of(old).tolist():
        return name
    return str(old.carried_from(new, names_of(new), "")[names_of(old) == name][0])


def _successor(name: str, old: Table, new: Table, field: str) -> str:
    """What the rows that had a name in this field have now, once none has it; else it has gone."""
    had, now = getattr(old, field), getattr(new, field)
    if not name or had is now or name in now.tolist() or name not in had.tolist():
        return name
    names = set(old.carried_from(new, now, "")[had == name].tolist())
    return str(names.pop()) if len(names) == 1 else ""


def _followed_calendar(name: str, plan: PlanData, before: PlanData) -> str:
    if name not in before.calendars or name in plan.calendars:
        return name
    if (used := _successor(name, before.tasks, plan.tasks, "calendar")) != name:
        return used
    came = (x for x in plan.calendars if x not in before.calendars)
    return next((x for x in came if plan.calendars[x] == before.calendars[name]), "")
