"""Tasks that were cut from a plan, put back with all that tied them to it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tropigui.plan.edits.calendar import with_calendar
from tropigui.plan.edits.risks import with_risks_carried
from tropigui.plan.edits.tasks import fresh_ids, move_tasks, settled
from tropigui.plan.model import outline
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import Links, Measure, Phases, Tasks
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.references import new_ids
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT


@dataclass(frozen=True, eq=False)
class Cut:
    """Tasks that were cut, with all that tied them to the plan, matched by key on pasting."""

    before: PlanData
    after: PlanData

    @cached_property
    def task_keys(self) -> Ints:
        return self.before.tasks.key[_missing(self.before.tasks, self.after.tasks)]

    def is_out_of(self, plan: PlanData) -> bool:
        """Whether the cut tasks are still missing from this plan: neither pasted nor undone."""
        return not len(plan.tasks.rows_of(self.task_keys))

    def put_back(self, plan: PlanData, row: int) -> tuple[PlanData, int]:
        """The plan with the tasks in front of `row`, and how many links now lack a place."""
        old = self.before
        if old.calendar != plan.calendar:
            old = with_calendar(old, plan.calendar)
        tasks = old.tasks.take(old.tasks.rows_of(self.task_keys))
        links = old.links.take(self._rows_lost(old.links))
        whole, tasks, links = _with_what_they_name(plan, old, tasks, links)
        tasks = _with_free_ids(plan, old, tasks)
        phases = _with_missing_phases(plan, old, tasks)
        phase_row = np.append(phases.rows_for(old.phases.key), -1)
        tasks = plan.tasks.followed_by(replace(tasks, parent=phase_row[tasks.parent]))
        whole = replace(whole, tasks=tasks, phases=phases)

        task_row = tasks.rows_for(old.tasks.key)
        ends = outline.by_end(np.where(task_row < 0, ABSENT, task_row), ~phase_row[:-1])
        every = plan.links.followed_by(outline.relinked(links, ends))
        place = old.links.rows_for(every.key)
        every = every.take(np.argsort(np.where(place < 0, len(old.links), place), kind="stable"))
        entries = old.measure.take(self._rows_lost(old.measure))
        whole = replace(whole, measure=plan.measure.followed_by(outline.relinked(entries, ends)))
        whole = settled(_without_links_inside_phases(replace(whole, links=every)), plan)
        moved = move_tasks(whole, np.arange(len(plan.tasks), len(tasks)), row)
        if old.risks:
            stayed = new_ids(self.after, old)
            back = {was: now for was, now in new_ids(moved, old).items() if not stayed[was]}
            moved = with_risks_carried(moved, old.risks, back)
        return moved, len(plan.links) + len(links) - len(moved.links)

    def _rows_lost(self, links: Links | Measure) -> Ints:
        """Those that went because an end did, not because they were selected too."""
        old, left = self.before, self.after
        stayed = outline.by_end(
            left.tasks.rows_for(old.tasks.key), left.phases.rows_for(old.phases.key)
        )
        return np.flatnonzero((stayed[links.source] < 0) | (stayed[links.target] < 0))


def _missing(old: Columns, new: Columns) -> Ints:
    return np.flatnonzero(new.rows_for(old.key) < 0)


def _with_free_ids(plan: PlanData, old: PlanData, tasks: Tasks) -> Tasks:
    taken = {*plan.tasks.id.tolist(), *plan.phases.id.tolist()}
    clashing = np.flatnonzero([name in taken for name in tasks.id.tolist()])
    if not len(clashing):
        return tasks
    both = replace(
        plan, tasks=plan.tasks.followed_by(tasks), phases=plan.phases.followed_by(old.phases)
    )
    ids = fresh_ids(both, len(clashing))
    return tasks.with_values(clashing, id=ids, name=tasks.labels()[clashing])


def _with_missing_phases(plan: PlanData, old: PlanData, tasks: Tasks) -> Phases:
    """Those that stay empty go again when the plan is tidied."""
    if not len(rows := _missing(old.phases, plan.phases)):
        return plan.phases
    taken = {*plan.tasks.id.tolist(), *plan.phases.id.tolist(), *tasks.id.tolist()}
    missing = old.phases.take(rows)
    ids = np.array([outline.free_id(name, taken) for name in missing.id], object)
    phases = plan.phases.followed_by(replace(missing, id=ids))
    parent = np.append(phases.rows_for(old.phases.key), -1)[missing.parent]
    return replace(phases, parent=np.r_[plan.phases.parent, parent])


def _without_links_inside_phases(plan: PlanData) -> PlanData:
    """One end of a link may since have been moved into the other."""
    if not (plan := outline.tidied(plan)).links.at_phase.any():
        return plan
    links = plan.links
    inside = links.at_phase & outline.Members(plan).overlap(links.source, links.target)
    return replace(plan, links=links.take(~inside)) if inside.any() else plan


def _with_what_they_name(
    plan: PlanData, old: PlanData, tasks: Tasks, links: Links
) -> tuple[PlanData, Tasks, Links]:
    """Bring back the resources, calendars and limits that they need, and follow changed ids."""
    used = {name for uses in set(tasks.uses.tolist()) for name, _ in uses} | {*links.resource}
    gone = [row for row in _missing(old.resources, plan.resources) if old.resources.id[row] in used]
    resources = plan.resources
    if gone:
        back, taken = old.resources.take(np.array(gone)), set(resources.id.tolist())
        ids = np.array([outline.free_id(name, taken) for name in back.id], object)
        resources = resources.followed_by(replace(back, id=ids))
    present = old.resources.carried_from(resources, resources.id, "")
    new_id = {"": "", **dict(zip(old.resources.id, present, strict=True))}
    if any(new_id[name] != name for name in used):
        uses = [frozenset((new_id[name], amount) for name, amount in each) for each in tasks.uses]
        tasks = tasks.with_values(slice(None), uses=uses)
        links = links.with_values(slice(None), resource=[new_id[name] for name in links.resource])

    named = {*tasks.calendar, *links.calendar, *resources.calendar} - plan.calendars.keys()
    groups = set(tasks.sync_group.tolist()) - set(plan.tasks.sync_group.tolist())
    calendars = {**plan.calendars, **{k: v for k, v in old.calendars.items() if k in named}}
    limits = {**plan.group_limits, **{k: v for k, v in old.group_limits.items() if k in groups}}
    plan = replace(plan, resources=resources, calendars=calendars, group_limits=limits)
    return plan, tasks, links
