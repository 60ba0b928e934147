"""Edits of the outline. They take *ends*: tasks by their rows, and phases as `~row`.

A phase goes with all that it holds. Each edit leaves the tasks in the order of the outline.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tropigui.plan.edits.tasks import fresh_ids, pick_tasks, settled
from tropigui.plan.model import outline
from tropigui.plan.model.fields import Phases, Tasks, fields_of
from tropigui.plan.model.outline import Members
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_SHARED = tuple(fields_of(Phases))
_OF_TASKS_ALONE = fields_of(Tasks).keys() - {*_SHARED, "duration", "x", "y", "held"}


class Place(NamedTuple):
    parent: int
    """A phase's row, or -1."""
    before: int
    """How many tasks come before it in the outline."""


def place_at(plan: PlanData, end: int, after: bool = False) -> Place:
    members = Members(plan)
    return Place(
        int(outline.parents(plan)[end]), int((members.stop if after else members.first)[end])
    )


def topmost(plan: PlanData, ends: Ints) -> Ints:
    """Return those of `ends` that lie in no other of them, in the order of the outline."""
    chosen = np.zeros(len(plan.phases), bool)
    chosen[~ends[ends < 0]] = True
    inside = outline.inherited(plan.phases, chosen, np.logical_or, False)
    ends = ends[~inside[outline.parents(plan)[ends]]]
    ordered: Ints = ends[np.argsort(Members(plan).first[ends])]
    return ordered


def moved(plan: PlanData, ends: Ints, place: Place) -> PlanData:
    """Move tasks and phases together to a place that lies in none of them."""
    members, ends = Members(plan), topmost(plan, ends)
    wanted = members.first[: len(plan.tasks)].astype(float)
    wanted[_tasks_in(members, ends)] = place.before - 0.5
    return _finished(_with_parents(plan, ends, place.parent), plan, members, wanted)


def shifted(plan: PlanData, ends: Ints, down: bool) -> PlanData:
    """Move rows one place among their siblings. A phase's first or last steps out of it."""
    ends, members = topmost(plan, ends), Members(plan)
    edge = int(ends[-1] if down else ends[0])
    parent = int(outline.parents(plan)[edge])
    beside = _sibling(plan, members, edge, down)
    if beside is None and parent < 0:
        return plan
    return moved(plan, ends, place_at(plan, ~parent if beside is None else beside, after=down))


def indented(plan: PlanData, ends: Ints) -> PlanData:
    """Move rows into the row above the first of them. A task there becomes a phase.

    If that task has anything that a phase cannot have, it stays, inside a phase of its name.
    """
    ends, members = topmost(plan, ends), Members(plan)
    parent = outline.parents(plan)[ends]
    is_first = np.r_[True, members.first[ends[1:]] != members.stop[ends[:-1]]]
    is_first[1:] |= parent[1:] != parent[:-1]
    runs = np.split(ends, np.flatnonzero(is_first)[1:])
    siblings = _earlier_siblings(plan, members)[ends[is_first]]
    if (siblings == ABSENT).all():
        problem = tr("there is no row above {task} at its level to put it in")
        raise PlanError(problem.format(task=plan.mention(int(ends[0]))))
    runs = [run for run, sibling in zip(runs, siblings, strict=True) if sibling != ABSENT]
    siblings = siblings[siblings != ABSENT]
    heads, hosts = siblings[siblings >= 0], ~siblings
    hosts[siblings >= 0] = len(plan.phases) + np.arange(len(heads))
    is_plain = _could_be_phases(
        plan, heads, members, [runs[k] for k in np.flatnonzero(siblings >= 0)]
    )
    result = _with_phases_for(plan, heads, is_plain)
    result = _with_parents(result, np.concatenate(runs), np.repeat(hosts, list(map(len, runs))))
    wanted = members.first[: len(plan.tasks)].astype(float)
    wanted[heads[is_plain]] = np.nan
    return _finished(result, plan, members, wanted)


def outdented(plan: PlanData, ends: Ints) -> PlanData:
    """Move each row out of its phase. A phase that is left empty becomes a task."""
    ends, members, parents = topmost(plan, ends), Members(plan), outline.parents(plan)
    if not len(ends := ends[parents[ends] >= 0]):
        raise PlanError(tr("that is at the top level already"))
    wanted, sizes = members.first[: len(plan.tasks)].astype(float), members.stop - members.first
    depth = outline.depths(plan)[ends]
    places = members.stop[~parents[ends]] - 1 + 1 / (depth + 1)  # Deeper ones stay in front.
    wanted[_tasks_in(members, ends)] = np.repeat(places, sizes[ends])
    result = _with_parents(plan, ends, plan.phases.parent[parents[ends]])
    emptied = np.setdiff1d(parents[ends], outline.parents(result))
    result = _with_tasks_for(result, emptied)
    return _finished(result, plan, members, np.append(wanted, members.first[~emptied] - 0.25))


def wrapped(plan: PlanData, ends: Ints, name: str) -> PlanData:
    """Put rows into a new phase, which stands where the first of them stood."""
    ends = topmost(plan, ends)
    place = place_at(plan, int(ends[0]))
    phase = Phases.of(1, id=fresh_ids(plan, 1), name=name, parent=place.parent)
    members, wider = Members(plan), replace(plan, phases=plan.phases.followed_by(phase))
    wanted = members.first[: len(plan.tasks)].astype(float)
    wanted[_tasks_in(members, ends)] = place.before - 0.5
    return _finished(_with_parents(wider, ends, len(plan.phases)), plan, members, wanted)


def extracted(plan: PlanData, ends: Ints) -> PlanData:
    """Make a plan of just these tasks and phases, with the links among them."""
    ends = topmost(plan, ends)
    return pick_tasks(_with_parents(plan, ends, -1), _tasks_in(Members(plan), ends))


def dissolved(plan: PlanData, phase_rows: Ints) -> PlanData:
    """Remove phases but not what they hold, which takes over their links and windows."""
    result = plan
    for key in plan.phases.key[phase_rows].tolist():
        row = result.phases.row_of(key)
        assert row is not None
        result = _without_phase(result, row)
    return settled(result, plan)


def _without_phase(plan: PlanData, row: int) -> PlanData:
    every = outline.by_end(np.arange(len(plan.tasks)), ~np.arange(len(plan.phases)))
    inside, links = every[outline.parents(plan) == row], plan.links
    for side in ("source", "target"):
        rows = np.flatnonzero(getattr(links, side) == ~row)
        copies = links.take(np.repeat(rows, len(inside))).with_fresh_keys()
        links = links.followed_by(replace(copies, **{side: np.tile(inside, len(rows))}))
    plan = outline.with_windows_passed_down(replace(plan, links=links), row)
    return outline.tidied(_with_parents(plan, inside, plan.phases.parent[row]))


def _finished(result: PlanData, plan: PlanData, members: Members, wanted: np.ndarray) -> PlanData:
    """Order the tasks by `wanted`, and ties as they were. Those without a number go."""
    ties = np.resize(members.first[: len(plan.tasks)], len(wanted))
    order = np.lexsort((ties, wanted))[: np.count_nonzero(~np.isnan(wanted))]
    if not np.array_equal(order, np.arange(len(result.tasks))):
        result = pick_tasks(result, order)
    return settled(result, plan)


def _tasks_in(members: Members, ends: Ints) -> Ints:
    sizes = members.stop[ends] - members.first[ends]
    starts = np.repeat(members.first[ends] - (np.cumsum(sizes) - sizes), sizes)
    rows: Ints = members.rows[starts + np.arange(len(starts))]
    return rows


def _with_parents(plan: PlanData, ends: Ints, parent: Ints | int) -> PlanData:
    parents, is_task = np.broadcast_to(parent, ends.shape), ends >= 0
    tasks = plan.tasks.with_values(ends[is_task], parent=parents[is_task])
    phases = plan.phases.with_values(~ends[~is_task], parent=parents[~is_task])
    return replace(plan, tasks=tasks, phases=phases)


def _earlier_siblings(plan: PlanData, members: Members) -> Ints:
    """By end: the one just before it in the same phase, or `ABSENT`."""
    parent = outline.parents(plan)
    order = np.lexsort((members.first, parent))
    ends = outline.by_end(np.arange(len(plan.tasks)), ~np.arange(len(plan.phases)))
    found = np.full(len(order), ABSENT)
    found[order[1:]] = np.where(np.diff(parent[order]) == 0, ends[order[:-1]], ABSENT)
    return found


def _sibling(plan: PlanData, members: Members, end: int, later: bool) -> int | None:
    earlier = _earlier_siblings(plan, members)
    if not later:
        return None if earlier[end] == ABSENT else int(earlier[end])
    found = np.flatnonzero(earlier == end)
    return next((k if k < len(plan.tasks) else k - len(earlier) for k in found.tolist()), None)


def _could_be_phases(plan: PlanData, rows: Ints, members: Members, runs: list[Ints]) -> np.ndarray:
    """Whether each of these tasks would lose only its duration as the phase of its run."""
    links, keeps = plan.links, np.zeros(len(members.first), bool)
    for name in _OF_TASKS_ALONE:
        keeps[plan.tasks.rows_with(name)] = True
    has_maximum = links.max_lag != ABSENT
    keeps[links.source[has_maximum | ~links.from_finish]] = True
    keeps[links.target[has_maximum | links.to_finish]] = True
    stop = members.stop.copy()
    stop[rows] = [members.stop[run[-1]] for run in runs]
    for own, other in ((links.source, links.target), (links.target, links.source)):
        is_inside = (members.first[own] <= members.first[other]) & (
            members.first[other] < stop[own]
        )
        keeps[own[is_inside]] = True
    return np.asarray(~keeps[rows])


def _with_phases_for(plan: PlanData, rows: Ints, is_plain: np.ndarray) -> PlanData:
    """A phase for each task: in its place if it is plain, and else round it."""
    tasks, count = plan.tasks, len(plan.phases)
    new = Phases.of(len(rows), **{name: getattr(tasks, name)[rows] for name in _SHARED})
    kept = np.flatnonzero(~is_plain)
    new = new.with_values(
        kept,
        id=fresh_ids(plan, len(kept)),
        name=tasks.labels()[rows[kept]],
        notes="",
        earliest_start=ABSENT,
        latest_finish=ABSENT,
    )
    ends = outline.by_end(np.arange(len(tasks)), ~np.arange(count))
    ends[rows[is_plain]] = ~(count + np.flatnonzero(is_plain))
    return replace(
        outline.with_ends(plan, ends),
        tasks=tasks.with_values(rows[kept], parent=count + kept),
        phases=plan.phases.followed_by(new),
    )


def _with_tasks_for(plan: PlanData, rows: Ints) -> PlanData:
    """A task of one unit for each of these phases, with its links. They come last."""
    if not len(rows):
        return plan
    shared = {name: getattr(plan.phases, name)[rows] for name in _SHARED}
    new = Tasks.of(len(rows), duration=plan.units.ticks, **shared)
    ends = outline.by_end(np.arange(len(plan.tasks)), ~np.arange(len(plan.phases)))
    ends[~rows] = len(plan.tasks) + np.arange(len(rows))
    return replace(
        plan, tasks=plan.tasks.followed_by(new), links=outline.relinked(plan.links, ends)
    )
