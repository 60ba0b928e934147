"""The general edits: setting fields, and adding, moving and removing tasks and links."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count as count_from
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.plan.model import outline
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import Kind, Links, Tasks, fields_of
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.model.references import following_ids
from tropigui.plan.model.validation.plan_faults import check, check_nesting
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import elapsed
from tropigui.support.limits import check_counts


def set_values(plan: PlanData, part: str, rows: ArrayLike | slice, /, **values: Any) -> PlanData:
    """Set columns of some rows of one of `TABLES`. What a file could not hold is refused."""
    table: Columns = getattr(plan, part)
    for name in values.keys() & {"duration", "lag"}:  # No time is no time, on any clock.
        values[name] = np.where(np.equal(values[name], elapsed(0)), 0, values[name])
    changed: Any = table.with_values(rows, **values)
    return plan if changed is table else settled(replace(plan, **{part: changed}), plan)


def set_task_values(plan: PlanData, rows: ArrayLike | slice, /, **values: Any) -> PlanData:
    return set_values(plan, "tasks", rows, **values)


def set_link_values(plan: PlanData, rows: ArrayLike | slice, /, **values: Any) -> PlanData:
    return set_values(plan, "links", rows, **values)


def set_settings(plan: PlanData, /, **settings: Any) -> PlanData:
    return check(replace(plan, **settings), plan)


def settled(plan: PlanData, before: PlanData) -> PlanData:
    """End an edit that was made with `replace`: mend what follows from it, and check it."""
    tasks = plan.tasks.changed_since(before.tasks)
    if ("parent" in tasks and len(plan.phases)) or plan.phases is not before.phases:
        check_nesting(plan)
        plan = outline.tidied(plan)
    if plan.group_limits and "sync_group" in tasks:
        groups = set(plan.tasks.sync_group.tolist()) - {""}
        plan = replace(
            plan, group_limits={k: v for k, v in plan.group_limits.items() if k in groups}
        )
    if plan.baselines and "id" in tasks:
        plan = _with_baselines_following(plan)
    if tasks & {"duration", "likely"}:
        plan = _with_durations_in_order(plan, {"shortest", "optimistic", "pessimistic"} - tasks)
    return check(following_ids(plan, before), before)


def fresh_ids(plan: PlanData, count: int) -> list[str]:
    """Ids that no task or phase has: numbers, from one more than the count of tasks."""
    taken = {*plan.tasks.id.tolist(), *plan.phases.id.tolist()}
    for baseline in plan.baselines:  # Or the new task would pass for the removed one.
        taken.update(baseline.dates.id.tolist())
    numbers = map(str, count_from(len(plan.tasks) + 1))
    return list(islice((number for number in numbers if number not in taken), count))


def add_tasks(plan: PlanData, count: int = 1, **values: Any) -> PlanData:
    """Append tasks. Unless given, each has a fresh id and lasts one unit."""
    check_counts(tasks=len(plan.tasks) + count)
    if "id" not in values:
        values["id"] = fresh_ids(plan, count)
    tasks = plan.tasks.followed_by(Tasks.of(count, **{"duration": plan.units.ticks, **values}))
    return settled(replace(plan, tasks=tasks), plan)


def add_links(plan: PlanData, source: ArrayLike, target: ArrayLike, **values: Any) -> PlanData:
    """Append a link, or one for each pair of ends."""
    added = Links.of(np.broadcast(source, target).size, source=source, target=target, **values)
    check_counts(links=len(plan.links) + len(added))
    check(replace(plan, links=added), plan)
    return replace(plan, links=plan.links.followed_by(added))


def remove(plan: PlanData, task_rows: ArrayLike = (), link_rows: ArrayLike = ()) -> PlanData:
    """Remove tasks with their links, and other links."""
    if np.size(link_rows):
        plan = replace(plan, links=plan.links.take(_all_but(len(plan.links), link_rows)))
    return pick_tasks(plan, _all_but(len(plan.tasks), task_rows)) if np.size(task_rows) else plan


def pick_tasks(plan: PlanData, rows: Ints) -> PlanData:
    """The plan of just these tasks, in this order, with their phases and the links among them."""
    new_row = np.full(len(plan.tasks), ABSENT)
    new_row[rows] = np.arange(len(rows))
    ends = outline.by_end(new_row, ~np.arange(len(plan.phases)))
    picked = outline.tidied(replace(outline.with_ends(plan, ends), tasks=plan.tasks.take(rows)))
    picked = following_ids(picked, plan)
    groups = set(picked.tasks.sync_group.tolist()) if plan.group_limits else ()
    return replace(picked, group_limits={k: v for k, v in plan.group_limits.items() if k in groups})


def move_tasks(plan: PlanData, rows: Ints, before: int) -> PlanData:
    """Put the tasks of `rows` together in front of the row `before`."""
    others = _all_but(len(plan.tasks), rows)
    order = np.r_[others[others < before], rows, others[others >= before]]
    return plan if (np.diff(order) == 1).all() else pick_tasks(plan, order)


def with_times(plan: PlanData, kinds: tuple[Kind, ...], change: Callable[[Ints], Ints]) -> PlanData:
    """The plan, unchecked, with every value of these kinds changed. `ABSENT` is passed in too."""

    def changed(table: Any) -> Any:
        names = [name for name, field in fields_of(type(table)).items() if field.kind in kinds]
        return table.with_values(slice(None), **{k: change(getattr(table, k)) for k in names})

    def one(value: int) -> int:
        return int(change(np.array([value]))[0])

    parts = {part: changed(getattr(plan, part)) for part in TABLES}
    parts |= {
        k: one(getattr(plan, k)) for k, field in fields_of(PlanData).items() if field.kind in kinds
    }
    parts["baselines"] = tuple(replace(each, dates=changed(each.dates)) for each in plan.baselines)
    if Kind.DURATION in kinds:
        parts["risks"] = tuple(replace(risk, delay=one(risk.delay)) for risk in plan.risks)
        limits = plan.group_limits.items()
        parts["group_limits"] = {k: {m: one(x) for m, x in own.items()} for k, own in limits}
    return replace(plan, **parts)


def _all_but(count: int, rows: ArrayLike) -> Ints:
    return np.delete(np.arange(count), np.asarray(rows, np.int64))


def _with_durations_in_order(plan: PlanData, names: set[str]) -> PlanData:
    """A new duration takes along the shortest one, or an estimate, that it has passed."""
    tasks = plan.tasks
    for name in filter(tasks.has, names):
        rows = tasks.rows_with(name)
        own, usual = getattr(tasks, name)[rows], tasks.duration[rows]
        if name != "shortest":
            usual = np.where(tasks.likely[rows] == ABSENT, usual, tasks.likely[rows])
        passed = plan.units.is_longer(*((usual, own) if name == "pessimistic" else (own, usual)))
        tasks = tasks.with_values(rows[passed], **{name: usual[passed]})
    return plan if tasks is plan.tasks else replace(plan, tasks=tasks)


def _with_baselines_following(plan: PlanData) -> PlanData:
    """Each entry takes its task's new id. One of a removed task yields an id that is used again."""
    baselines, used = [], set(plan.tasks.id.tolist())
    for baseline in plan.baselines:
        dates, rows = baseline.dates, plan.tasks.rows_for(baseline.dates.key)
        ids, taken = dates.id.copy(), used | set(dates.id.tolist())
        ids[rows >= 0] = plan.tasks.id[rows[rows >= 0]]
        for k in np.flatnonzero(rows < 0).tolist():
            ids[k] = outline.free_id(ids[k], taken) if ids[k] in used else ids[k]
        baselines.append(replace(baseline, dates=dates.with_values(slice(None), id=ids)))
    return replace(plan, baselines=tuple(baselines))
