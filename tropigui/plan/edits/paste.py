"""One plan added to another, as by pasting."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain, count

import numpy as np

from tropigui.plan.edits.calendar import with_calendar, with_further_calendars
from tropigui.plan.edits.own_columns import with_column_renamed
from tropigui.plan.edits.resources import with_resource_ids
from tropigui.plan.edits.risks import with_risks_carried
from tropigui.plan.edits.tasks import fresh_ids, settled
from tropigui.plan.model import outline
from tropigui.plan.model.carried import without_carried
from tropigui.plan.model.fields import Phases
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.limits import check_counts


def append_plan(plan: PlanData, other: PlanData, joins_phases: bool = True) -> PlanData:
    """Add another plan's tasks and links, without holds. An id that is taken gets a fresh one.

    Their phases, resources, calendars, limits and risks come along, unless the plan has them
    already. An empty plan takes the other's units, calendar, objective and uncertainty too. Without
    `joins_phases` every phase is a new one.
    """
    check_counts(len(plan.tasks) + len(other.tasks), len(plan.links) + len(other.links))
    before = plan
    if plan.calendar is None and not len(plan.tasks):
        plan = replace(plan, units=other.units, calendar=other.calendar)
    if not len(plan.tasks) and plan.objective == PlanData.objective:
        plan = replace(plan, objective=other.objective)
    if not len(plan.tasks):
        plan = replace(plan, uncertainty=plan.uncertainty or other.uncertainty)
    other = with_calendar(without_carried(other), plan.calendar)
    if len(plan.tasks):
        other = _without_unused(other)
    other = _with_columns_of(plan, _with_calendars_of(plan, _with_resources_of(plan, other)))
    taken = {*plan.tasks.id.tolist(), *plan.phases.id.tolist()}
    clashing = np.flatnonzero([name in taken for name in other.tasks.id])
    both = replace(
        plan,
        tasks=plan.tasks.followed_by(other.tasks),
        phases=plan.phases.followed_by(other.phases),
    )
    tasks = other.tasks.with_fresh_keys().with_values(slice(None), held=ABSENT)
    tasks = tasks.with_values(
        clashing, id=fresh_ids(both, len(clashing)), name=other.tasks.labels()[clashing]
    )
    phases, phase_row = _phases(plan, other, taken | set(tasks.id.tolist()), joins_phases)
    # A link of a phase that the plan has is no link among the new tasks.
    phase_ends = np.where(phase_row[:-1] < len(plan.phases), ABSENT, ~phase_row[:-1])
    ends = outline.by_end(len(plan.tasks) + np.arange(len(tasks)), phase_ends)
    known = set(plan.resources.id.tolist())
    resources = other.resources.take(np.flatnonzero([x not in known for x in other.resources.id]))
    merged = replace(
        plan,
        tasks=plan.tasks.followed_by(replace(tasks, parent=phase_row[tasks.parent])),
        links=plan.links.followed_by(outline.relinked(other.links, ends).with_fresh_keys()),
        measure=plan.measure.followed_by(outline.relinked(other.measure, ends).with_fresh_keys()),
        phases=phases,
        resources=plan.resources.followed_by(resources.with_fresh_keys()),
        calendars={**plan.calendars, **other.calendars},
        columns=tuple(dict.fromkeys([*plan.columns, *other.columns])),
        group_limits={**other.group_limits, **plan.group_limits},
    )
    ids = dict(zip(other.tasks.id, tasks.id, strict=True))
    ids |= zip(other.phases.id, phases.id[phase_row[:-1]], strict=True)
    return with_risks_carried(settled(merged, before), other.risks, ids)


def _with_columns_of(plan: PlanData, other: PlanData) -> PlanData:
    """Number each of the other plan's own columns whose name the plan has for another type."""
    names = {column.name for column in plan.columns}
    taken = names | {column.name for column in other.columns}
    for column in other.columns:
        if column.name in names and column not in plan.columns:
            other = with_column_renamed(other, column.name, outline.free_id(column.name, taken))
    return other


def _without_unused(plan: PlanData) -> PlanData:
    used = {name for uses in set(plan.tasks.uses.tolist()) for name, _ in uses}
    used.update(plan.links.resource.tolist())
    resources = plan.resources.take(np.flatnonzero([x in used for x in plan.resources.id]))
    named = {*plan.tasks.calendar.tolist(), *plan.links.calendar.tolist(), *resources.calendar}
    return replace(
        plan,
        resources=resources,
        calendars={name: x for name, x in plan.calendars.items() if name in named},
    )


def _with_resources_of(plan: PlanData, other: PlanData) -> PlanData:
    """`other` with the plan's id for each resource of the same name, and a free id for the rest.

    An id means nothing outside its own plan, and only tells namesakes apart.
    """
    own = dict(zip(plan.resources.id.tolist(), plan.resources.labels().tolist(), strict=True))
    theirs = dict(zip(other.resources.id.tolist(), other.resources.labels().tolist(), strict=True))
    ids = {key: key for key, label in theirs.items() if own.get(key) == label}
    for fold in (str, str.casefold):
        matched = set(ids.values())
        free = {fold(label): key for key, label in reversed(own.items()) if key not in matched}
        for key, label in theirs.items():
            if key not in ids and fold(label) in free:
                ids[key] = free.pop(fold(label))
    # A typed name finds an id first, so a new id must not be the name of another resource.
    used = {*own, *own.values()}
    taken = {*used, *theirs, *theirs.values()}
    for key in theirs:
        if key not in ids:
            ids[key] = outline.free_id(key, taken) if key in used else key
    rows = np.flatnonzero([key != ids[key] for key in theirs])
    if not len(rows):
        return other
    named = other.resources.with_values(rows, name=other.resources.labels()[rows])
    return with_resource_ids(replace(other, resources=named), ids)


def _with_calendars_of(plan: PlanData, other: PlanData) -> PlanData:
    """`other` with a number after each calendar whose name the plan gives to other hours."""
    names: dict[str, str] = {}
    spelling = {name.casefold(): name for name in plan.calendars}
    for name, calendar in other.calendars.items():
        numbered = (x for k in count(2) if (x := f"{name} ({k})") not in other.calendars)
        for wanted in chain([name], numbered):
            found = wanted if wanted in plan.calendars else spelling.get(wanted.casefold(), wanted)
            if plan.calendars.get(found, calendar) == calendar and found not in names.values():
                names[name] = found
                break
    calendars = {names[name]: x for name, x in other.calendars.items()}
    return with_further_calendars(other, calendars, names)


def _phases(plan: PlanData, other: PlanData, taken: set[str], joins: bool) -> tuple[Phases, Ints]:
    """The phases of both, and the row there of each of the other's and of -1."""
    own, theirs = plan.phases, other.phases
    row_of = {pair: row for row, pair in enumerate(zip(own.id, own.paths, strict=False))}
    pairs = zip(theirs.id, theirs.paths, strict=False)
    rows = np.array([*(row_of.get(pair, ABSENT) if joins else ABSENT for pair in pairs), -1])
    new = np.flatnonzero(rows == ABSENT)
    rows[new] = len(own) + np.arange(len(new))
    ids = np.array([outline.free_id(name, taken) for name in theirs.id[new]], object)
    added = replace(theirs.take(new).with_fresh_keys(), id=ids, parent=rows[theirs.parent[new]])
    return own.followed_by(added) if len(new) else own, rows
