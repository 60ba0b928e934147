"""Edits of how a plan counts time: its calendar, its units and its holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.plan.edits.tasks import set_task_values, with_times
from tropigui.plan.model.fields import MONEY, WINDOW_FIELDS, Kind, Tasks
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.references import following_ids
from tropigui.plan.model.validation.plan_faults import check
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, DAY, SOONEST, from_start, is_dated, walls
from tropigui.plan.time.units import Units, is_elapsed, untagged
from tropigui.plan.timeline import Timeline, timeline_of
from tropigui.plan.windows import resolve_bounds, start_ticks
from tropigui.support.limits import MAX_MONEY

_LENGTHS = (Kind.LENGTH, Kind.DURATION)


def with_calendar(plan: PlanData, calendar: Calendar | None) -> PlanData:
    """Give the plan another calendar. Without one, each date becomes the number that it meant."""
    if calendar:
        named = {name: replace(own, start=calendar.start) for name, own in plan.calendars.items()}
        dated = _with_dated_holds(plan if plan.calendar else replace(plan, calendar=calendar))
        return check(replace(dated, calendar=calendar, calendars=named), plan)
    if not plan.calendar:
        return plan
    one, old = on_one_clock(plan), plan.calendar
    bounds, timeline, every = resolve_bounds(one), timeline_of(one), slice(None)
    windows = {name: bounds.ticks[name] for name in WINDOW_FIELDS}
    tasks = one.tasks.with_values(every, **windows, actual_finish=timeline.fact_ticks[1])
    phases = one.phases.with_values(every, **bounds.of_phases)
    deadline = plan.deadline
    if is_dated(deadline):
        one_task = PlanData(Tasks.of(1, duration=plan.units.ticks), deadline=deadline, calendar=old)
        deadline = int(resolve_bounds(one_task).ticks["deadline"][0])
    one = replace(one, tasks=tasks, phases=phases, deadline=deadline, calendar=None)
    return check(with_times(one, (Kind.POINT,), lambda x: start_ticks(old, from_start(x))), plan)


def with_further_calendars(
    plan: PlanData, calendars: Mapping[str, Calendar], renamed: Mapping[str, str]
) -> PlanData:
    """Replace the named calendars. Tasks on one that is not in `renamed` get the plan's."""
    changed: dict[str, Any] = {}
    for part in ("tasks", "links", "resources"):
        table = getattr(plan, part)
        if len(rows := table.rows_with("calendar")):
            names = [renamed.get(name, "") for name in table.calendar[rows]]
            if names != table.calendar[rows].tolist():
                changed[part] = table.with_values(rows, calendar=names)
    return check(following_ids(replace(plan, calendars=dict(calendars), **changed), plan), plan)


def on_one_clock(plan: PlanData) -> PlanData:
    """Put all work on the plan's own calendar, with an elapsed day as a working day."""
    day = plan.units.ticks_per("day")

    def working(lengths: Ints) -> Ints:
        days, rest = np.divmod(np.abs(untagged(lengths)), DAY)
        ticks = np.sign(untagged(lengths)) * (days * day + np.minimum(rest, day))
        return np.where(is_elapsed(lengths), ticks, lengths)

    tasks = plan.tasks.with_values(slice(None), calendar="")
    links = plan.links.with_values(slice(None), calendar="")
    resources = plan.resources.with_values(slice(None), calendar="", away=frozenset())
    plain = replace(plan, tasks=tasks, links=links, resources=resources, calendars={})
    return with_times(plain, _LENGTHS, working)


def with_units(plan: PlanData, units: Units, keep_days: bool = False) -> PlanData:
    """Change the units. Times keep their hours or, with `keep_days`, their number of days."""
    ratio = units.ticks_per("day") / plan.units.ticks_per("day")
    changed = _with_prices_for(
        replace(plan, units=units), plan.units.ticks * (ratio if keep_days else 1)
    )
    if not keep_days or ratio == 1:
        return _with_windows_as_in(plan, changed)

    def scaled(values: Ints) -> Ints:
        result = values.copy()
        numbers = (values > SOONEST) & ~is_dated(from_start(values)) & ~is_elapsed(values)
        result[numbers] = np.rint(values[numbers] * ratio)
        return result

    return check(with_times(changed, (*_LENGTHS, Kind.POINT), scaled), plan)


def _with_prices_for(plan: PlanData, ticks: float) -> PlanData:
    """Restate the overhead and rush costs, which were for so many ticks, for the plan's unit."""
    if (ratio := plan.units.ticks / ticks) == 1:
        return plan

    def restated(money: Any) -> Ints:
        return np.asarray(np.rint(np.minimum(money * ratio, MAX_MONEY * MONEY)), np.int64)

    rows = plan.tasks.rows_with("rush_cost")
    if len(rows):
        tasks = plan.tasks.with_values(rows, rush_cost=restated(plan.tasks.rush_cost[rows]))
        plan = replace(plan, tasks=tasks)
    return replace(plan, overhead=int(restated(plan.overhead)))


def with_holds(plan: PlanData, rows: ArrayLike, times: ArrayLike) -> PlanData:
    """Hold tasks at these times. In a plan with a calendar a hold is a date."""
    rows, times = np.broadcast_arrays(np.array(rows, np.int64, ndmin=1), times)
    return set_task_values(plan, rows, held=timeline_of(plan).start_points(times, rows))


def _with_windows_as_in(before: PlanData, plan: PlanData) -> PlanData:
    """Give a time of day to each window that would admit other moments in the plan's new units.

    Start by and Finish from stop one step short of a break, and the step depends on the unit.
    """
    if not plan.calendar:
        return plan
    old = timeline_of(before)
    meant = {name: _window_edges(old, name) for name in ("latest_start", "earliest_finish")}
    while True:  # A time of day can shorten the step, and so shift further windows.
        new, tasks = timeline_of(plan), plan.tasks
        for name, (rows, edges) in meant.items():
            points = new.points(edges)
            off = (_window_edges(new, name, rows)[1] != edges) & (
                getattr(tasks, name)[rows] != points
            )
            if off.any():
                tasks = tasks.with_values(rows[off], **{name: points[off]})
        if tasks is plan.tasks:
            return plan
        plan = replace(plan, tasks=tasks)


def _window_edges(timeline: Timeline, name: str, rows: Ints | None = None) -> tuple[Ints, Ints]:
    """The tasks that a dated window bears on, and the last start or first finish that it admits."""
    typed, at_finish = getattr(timeline.plan.tasks, name), name == "earliest_finish"
    if rows is None:
        is_open = ~(timeline.finished if at_finish else timeline.started)
        in_project = walls(typed) + DAY > timeline.position(0)
        has_step = (timeline.work > 0) | (timeline.clocks is not None)
        rows = np.flatnonzero(is_dated(typed) & is_open & in_project & has_step)
    limit = timeline.least_times if at_finish else timeline.greatest_times
    times = limit(timeline.bounds.ticks[name][rows], rows, at_finish)
    return rows, timeline.work_spans(times, rows)[at_finish]


def _with_dated_holds(plan: PlanData) -> PlanData:
    """A hold that counts from the project start would drift when a day off is added."""
    held = plan.tasks.held
    if not len(rows := np.flatnonzero((held != ABSENT) & ~is_dated(held))):
        return plan
    return with_holds(plan, rows, timeline_of(plan).times_of(held[rows], rows))
