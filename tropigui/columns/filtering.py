"""Which tasks pass a filter, and the filter in words."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.look_ahead import look_ahead_title, stretch_of, stretch_words, working_in
from tropigui.plan.model.fields import PHASE_SEPARATOR
from tropigui.plan.model.layouts import CATEGORY_FIELDS, STATES, TaskFilter
from tropigui.plan.model.outline import by_end, gathered, inherited
from tropigui.plan.model.own_columns import own_cells
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_table import UseTable
from tropigui.plan.text.field_text import own_text
from tropigui.plan.time.kinds import Flags
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr

FILTERED_COLUMNS = frozenset(
    {"key", "id", "name", "notes", "values", "actual_finish", *CATEGORY_FIELDS}
)
"""The tasks' columns that a filter may read."""


def passing(wanted: TaskFilter, plan: PlanData, schedule: Schedule | None) -> Flags:
    """Flag the tasks that pass. The schedule may be an older plan's; without one, any time does."""
    tasks = plan.tasks
    shown = np.ones(len(tasks), bool)
    if needle := wanted.text.strip().casefold():
        own = ([x for _, x in row if isinstance(x, str)] for row in tasks.values.tolist())
        texts = zip(
            tasks.id, tasks.name, plan.phase_paths, tasks.notes, map("\n".join, own), strict=True
        )
        shown &= np.array([needle in "\n".join(row).casefold() for row in texts], bool)
    if wanted.phase:
        prefix = wanted.phase + PHASE_SEPARATOR
        shown &= np.array(
            [p == wanted.phase or p.startswith(prefix) for p in plan.phase_paths], bool
        )
    if wanted.group:
        shown &= tasks.sync_group == wanted.group
    if wanted.calendar:
        shown &= tasks.calendar == wanted.calendar
    if wanted.resource:
        uses, is_it = UseTable.of(plan), plan.resources.id == wanted.resource
        shown &= np.isin(np.arange(len(tasks)), uses.task[is_it[uses.resource]])
    for name, value in wanted.values:
        cell = None if value == "" else value
        shown &= np.array([x == cell for x in own_cells(tasks.values, name).tolist()], bool)
    if wanted.unfinished:
        shown &= tasks.actual_finish == ABSENT
    if wanted.reads_schedule and schedule:
        shown &= tasks.carried_from(schedule.plan.tasks, _scheduled(wanted, schedule), False)
    if wanted.neighbours_of:
        shown &= _neighbours(plan, np.isin(tasks.key, wanted.neighbours_of))
    return shown


def filter_words(wanted: TaskFilter, plan: PlanData, schedule: Schedule | None) -> str:
    """Word what a filter asks for, such as `Tower crane; “roof”`."""
    found, text = np.flatnonzero(plan.resources.id == wanted.resource), wanted.text.strip()
    stretch = schedule and stretch_of(wanted, schedule)
    states = (tr("not finished"), tr("late"), tr("critical"))
    parts = (
        look_ahead_title(wanted.ahead) if wanted.ahead else "",
        stretch_words(schedule, stretch) if schedule and stretch else "",
        wanted.phase,
        wanted.group,
        *map(plan.resources.label, found.tolist()),
        wanted.calendar,
        *(f"{name}: {own_text(x) or tr('(none)')}" for name, x in sorted(wanted.values)),
        text and f"“{text}”",
        *(words for name, words in zip(STATES, states, strict=True) if getattr(wanted, name)),
        tr("neighbours of a selection") * bool(wanted.neighbours_of),
    )
    return "; ".join(filter(None, parts))


def _scheduled(wanted: TaskFilter, schedule: Schedule) -> Flags:
    shown = np.ones(len(schedule.times), bool)
    if wanted.critical:
        shown &= schedule.optimum.critical
    if wanted.late:
        misses = (schedule.optimum.total_floats < 0) & ~schedule.timeline.finished
        shown &= misses | (schedule.variances().end > 0 if schedule.plan.baselines else False)
    if stretch := stretch_of(wanted, schedule):
        shown &= working_in(schedule, stretch)
    return shown


def _neighbours(plan: PlanData, centre: Flags) -> Flags:
    links, count = plan.links, len(plan.tasks)
    touched = by_end(centre, gathered(plan, centre, np.logical_or, False))
    near = np.zeros_like(touched)
    near[links.target[touched[links.source]]] = True
    near[links.source[touched[links.target]]] = True
    inside = inherited(plan.phases, near[count:][::-1], np.logical_or, False)
    found: Flags = centre | near[:count] | inside[plan.tasks.parent]
    return found
