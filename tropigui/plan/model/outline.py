"""Phases: walking, numbering and tidying the outline, paths, and what passes down it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tropigui.plan.model.fields import PHASE_SEPARATOR, Links, Measure, Phases, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import ABSENT, DAY, is_dated, is_whole_day, walls
from tropigui.support.errors import at_place
from tropigui.support.limits import MAX_NESTING, check_counts
from tropigui.support.translation import tr

Joining = TypeVar("Joining", Links, Measure)


def gathered(plan: PlanData, values: NDArray[Any], combine: np.ufunc, none: Any) -> NDArray[Any]:
    """For each phase, the `values` of all the tasks in it, combined."""
    phases = plan.phases
    found = np.full(len(phases) + 1, none, values.dtype)
    if len(phases):
        combine.at(found, plan.tasks.parent, values)
    for rows in reversed(phases.inner_levels):
        combine.at(found, phases.parent[rows], found[rows])
    return found[:-1]


def inherited(phases: Phases, values: NDArray[Any], combine: np.ufunc, none: Any) -> NDArray[Any]:
    """Each phase's value combined with those above it; then `none`, which a parent of -1 gets."""
    found = np.append(values, none)
    for rows in phases.inner_levels:
        found[rows] = combine(found[rows], found[phases.parent[rows]])
    return found


def by_end(of_tasks: NDArray[Any], of_phases: NDArray[Any]) -> NDArray[Any]:
    """Join the tasks' and the phases' values into one array that a link's end can index."""
    return np.concatenate([of_tasks, of_phases[::-1]]) if len(of_phases) else of_tasks


class Members:
    """The tasks at a link's end are `rows[first[end] : stop[end]]`: itself, or all in the phase."""

    def __init__(self, plan: PlanData) -> None:
        tasks, phases = plan.tasks, plan.phases
        size = by_end(
            np.ones(len(tasks), np.int64), gathered(plan, np.ones(len(tasks), np.int64), np.add, 0)
        )
        parent = parents(plan)
        within = _before_among_siblings(parent, first_rows(plan), size)
        offset = inherited(phases, within[len(tasks) :][::-1], np.add, 0)
        self.first: Ints = within + offset[parent]
        self.stop: Ints = self.first + size
        self.rows: Ints = np.argsort(self.first[: len(tasks)])
        """Every task, in the order of the outline."""

    def __getitem__(self, end: int) -> Ints:
        return self.rows[self.first[end] : self.stop[end]]

    def overlap(self, one: Ints, other: Ints) -> Flags:
        """Whether each pair of ends has a task in common."""
        return (self.first[one] < self.stop[other]) & (self.first[other] < self.stop[one])


def parents(plan: PlanData) -> Ints:
    """Return the row of the phase that each task and phase lies in, or -1, indexed by end."""
    return by_end(plan.tasks.parent, plan.phases.parent)


def depths(plan: PlanData) -> Ints:
    """Return each task's and phase's depth in the outline, from 0, indexed by end."""
    return np.append(plan.phases.depth + 1, 0)[parents(plan)]


def first_rows(plan: PlanData) -> Ints:
    """Return each task's own row and each phase's first task's row, indexed by end."""
    return by_end(np.arange(len(plan.tasks)), first_tasks(plan))


def walk(plan: PlanData, ranks: Ints) -> Ints:
    """Every end, each phase before what it holds, and siblings in the order of their `ranks`."""
    tasks, phases = plan.tasks, plan.phases
    if not len(phases):
        return np.argsort(ranks, kind="stable")
    held = 1 + np.bincount(tasks.parent + 1, minlength=len(phases) + 1)[1:]
    for rows in reversed(phases.inner_levels):
        np.add.at(held, phases.parent[rows], held[rows])
    parent = parents(plan)
    within = _before_among_siblings(parent, ranks, by_end(np.ones(len(tasks), np.int64), held))
    inside = inherited(phases, within[len(tasks) :][::-1] + 1, np.add, 0)
    order = np.empty_like(within)
    order[within + inside[parent]] = by_end(np.arange(len(tasks)), ~np.arange(len(phases)))
    return order


def numbers(plan: PlanData) -> Ints:
    """Return each task's and phase's place among its siblings, from 1, indexed by end."""
    parent = parents(plan)
    return 1 + _before_among_siblings(parent, first_rows(plan), np.ones_like(parent))


def number_text(plan: PlanData, places: Ints, end: int) -> str:
    """The outline number, such as `2.1.3`, given the plan's `numbers`."""
    table, row = (plan.tasks, end) if end >= 0 else (plan.phases, ~end)
    above = int(table.parent[row])
    return (number_text(plan, places, ~above) + "." if above >= 0 else "") + str(places[end])


def _before_among_siblings(parent: Ints, ranks: Ints, size: Ints) -> Ints:
    """For each, the sizes of those with the same parent and a lower rank, added up."""
    order = np.argsort((parent << 32) + ranks, kind="stable")
    before = np.cumsum(size[order]) - size[order]
    is_eldest = np.diff(parent[order], prepend=-2) != 0
    within = np.empty_like(size)
    within[order] = before - np.maximum.accumulate(before * is_eldest)
    return within


def first_tasks(plan: PlanData) -> Ints:
    """The row of each phase's first task, or the number of tasks if it has none."""
    return gathered(plan, np.arange(len(plan.tasks)), np.minimum, len(plan.tasks))


def tidied(plan: PlanData) -> PlanData:
    """Return the plan without empty phases and their links, and with the rest in order."""
    phases = plan.phases
    if not len(phases):
        return plan
    if (phases.name == "").any():
        plan = replace(plan, phases=(phases := replace(phases, name=phases.labels())))
    first = first_tasks(plan)
    order = np.lexsort((phases.depth, first))[: np.count_nonzero(first < len(plan.tasks))]
    if np.array_equal(order, np.arange(len(phases))):
        return plan
    new_row = np.full(len(phases) + 1, -1)
    new_row[order] = np.arange(len(order))
    links = plan.links
    if links.at_phase.any():
        ends = np.where(new_row[:-1] < 0, ABSENT, ~new_row[:-1])
        links = relinked(links, by_end(np.arange(len(plan.tasks)), ends))
    phases = replace(phases.take(order), parent=new_row[phases.parent[order]])
    tasks = replace(plan.tasks, parent=new_row[plan.tasks.parent])
    return replace(plan, tasks=tasks, links=links, phases=phases)


def relinked(links: Joining, new_end: Ints) -> Joining:
    """The links with their ends renumbered, without those that have one `ABSENT`."""
    source, target = new_end[links.source], new_end[links.target]
    if not (kept := (source != ABSENT) & (target != ABSENT)).all():
        links, source, target = links.take(kept), source[kept], target[kept]
    return replace(links, source=source, target=target)


def with_ends(plan: PlanData, new_end: Ints) -> PlanData:
    """The plan with its links and its measure renumbered. A measure joins no phases."""
    tasks_only = np.where(new_end < 0, ABSENT, new_end)
    measure = relinked(plan.measure, tasks_only) if len(plan.measure) else plan.measure
    return replace(plan, links=relinked(plan.links, new_end), measure=measure)


def free_id(wanted: str, taken: set[str]) -> str:
    """Return `wanted` or, if that is taken, a numbered form of it, and mark that as taken."""
    wanted = wanted if wanted.strip() else "Phase"
    numbered = (f"{wanted} ({k})" for k in count(2))
    found = next(x for x in numbered if x not in taken) if wanted in taken else wanted
    taken.add(found)
    return found


def with_named_phases(plan: PlanData, paths: Iterable[str]) -> tuple[PlanData, dict[str, int]]:
    """The plan with a phase, as yet empty, for each path that has none; and the row of each."""
    phases = plan.phases
    row_of = dict(zip(phases.paths[-2::-1].tolist(), range(len(phases))[::-1], strict=True))
    row_of[""] = -1
    missing = [path for path in dict.fromkeys(paths) if path not in row_of]
    if not missing:
        return plan, row_of
    taken = {*plan.tasks.id.tolist(), *phases.id.tolist()}
    added: list[tuple[str, str, int]] = []
    for whole in missing:
        names, parent, path = whole.split(PHASE_SEPARATOR, MAX_NESTING - 1), -1, ""
        for name in names if all(names) else [whole]:
            path += PHASE_SEPARATOR + name if path else name
            if path not in row_of:
                row_of[path] = len(phases) + len(added)
                added.append((free_id(path, taken), name, parent))
            parent = row_of[path]
    ids, names_added, parents = zip(*added, strict=True)
    new = Phases.of(len(added), id=ids, name=names_added, parent=parents)
    return replace(plan, phases=phases.followed_by(new)), row_of


def with_paths(plan: PlanData, rows: Ints | slice, paths: Sequence[str]) -> PlanData:
    """Put these tasks into the phases that the paths name, making any that are missing."""
    if not len(plan.phases) and not any(paths):
        return plan
    plan, row_of = with_named_phases(plan, paths)
    parent = np.array([row_of[path] for path in paths], np.int64)
    return tidied(replace(plan, tasks=plan.tasks.with_values(rows, parent=parent)))


def is_told_by_paths(plan: PlanData) -> bool:
    """Whether the tasks' paths alone would give this very outline."""
    if not len(plan.phases):
        return True
    if plan.links.at_phase.any():
        return False
    flat = replace(plan.tasks, parent=np.full(len(plan.tasks), -1))
    again = with_paths(PlanData(flat), slice(None), plan.phase_paths.tolist())
    return again.phases == plan.phases and np.array_equal(again.tasks.parent, plan.tasks.parent)


def links_between_tasks(plan: PlanData) -> tuple[Links, Ints]:
    """The links, with one for each pair of tasks in place of a phase's; and the row of each."""
    links = plan.links
    if not links.at_phase.any():
        return links, np.arange(len(links))
    members = Members(plan)
    width = members.stop - members.first
    copies = width[links.source] * width[links.target]
    with at_place(tr("with the links of its summaries passed to their tasks")):
        check_counts(links=int(copies.sum()))
    link = np.repeat(np.arange(len(links)), copies)
    copy = np.arange(len(link)) - (np.cumsum(copies) - copies)[link]
    source, target = np.divmod(copy, width[links.target][link])
    spelt = replace(
        links.take(link).with_fresh_keys(),
        source=members.rows[members.first[links.source][link] + source],
        target=members.rows[members.first[links.target][link] + target],
    )
    return spelt, link


def spelt_out(plan: PlanData) -> PlanData:
    """The same problem, with the links and windows of the phases passed to their tasks."""
    tasks, phases = plan.tasks, plan.phases
    if not len(phases):
        return plan
    for name in filter(phases.has, ("earliest_start", "latest_finish")):
        sign, own = -fields_of(Phases)[name].loose, getattr(tasks, name)
        tightness = _tightness(plan, getattr(phases, name), sign)
        order = np.argsort(tightness)
        tightest = inherited(phases, np.argsort(order), np.maximum, -1)[tasks.parent]
        rows = np.flatnonzero(tightest >= 0)
        rows = rows[tightness[order[tightest[rows]]] > _tightness(plan, own[rows], sign)]
        tasks = tasks.with_values(rows, **{name: getattr(phases, name)[order[tightest[rows]]]})
        phases = phases.with_values(slice(None), **{name: ABSENT})
    return replace(plan, tasks=tasks, phases=phases, links=links_between_tasks(plan)[0])


def with_windows_passed_down(plan: PlanData, row: int) -> PlanData:
    """Give the window of one phase to the tasks and phases right inside it, where it is tighter."""
    parts: dict[str, Any] = {"tasks": plan.tasks, "phases": plan.phases}
    for name in ("earliest_start", "latest_finish"):
        sign, bound = -fields_of(Phases)[name].loose, getattr(plan.phases, name)[row : row + 1]
        for part, table in parts.items():
            rows = np.flatnonzero(table.parent == row)
            own = _tightness(plan, getattr(table, name)[rows], sign)
            looser = rows[own < _tightness(plan, bound, sign)]
            parts[part] = table.with_values(looser, **{name: bound[0]})
    return replace(plan, **parts)


def _tightness(plan: PlanData, points: Points, sign: int) -> Ints:
    """Numbers that grow as a lower bound (`sign` 1) or an upper bound (-1) tightens."""
    present, calendar = points != ABSENT, plan.calendar
    ticks = np.where(present & ~is_dated(points), points, 0)
    moments = walls(points) + DAY * (is_whole_day(points) & (sign < 0))
    times = np.where(is_dated(points), moments, calendar.start_walls(ticks) if calendar else ticks)
    return np.where(present, sign * times, ABSENT)
