"""A plan's windows in ticks: what each typed date admits under the calendar."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.outline import inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import (
    ABSENT,
    DAY,
    OPEN,
    SOONEST,
    counted_ticks,
    day_ends,
    is_dated,
    is_whole_day,
    moments,
    walls,
)
from tropigui.plan.time.units import untagged

LOWER_FIELDS = ("earliest_start", "earliest_finish")
UPPER_FIELDS = ("latest_start", "latest_finish", "deadline")
PHASE_WINDOWS = ("earliest_start", "latest_finish")


@dataclass(frozen=True)
class Bounds:
    ticks: dict[str, Ints]
    """For each window field and `deadline`, every task's bound, or `ABSENT`."""
    of_phases: dict[str, Ints]
    status_date: int
    step: int
    """The greatest common divisor of one unit and every time in the plan."""


def resolve_bounds(plan: PlanData) -> Bounds:
    """Turn the windows of a plan on one clock into ticks, and find its step."""
    points = task_points(plan)
    ticks = {name: _ticks(plan.calendar, name, column) for name, column in points.items()}
    phases = {k: _ticks(plan.calendar, k, getattr(plan.phases, k)) for k in PHASE_WINDOWS}
    status = start_ticks(plan.calendar, np.array([plan.status_date]))
    facts = [
        _ticks(plan.calendar, name, getattr(plan.tasks, name))
        for name in filter(plan.tasks.has, ("actual_start", "actual_finish"))
    ]
    times = (*lengths_of(plan), *ticks.values(), *phases.values(), status, *facts)
    step = common_step(plan.units.ticks, times)
    if plan.calendar:
        _move_inward(plan, plan.calendar, points, ticks, step)
    return Bounds(ticks, phases, int(status[0]), step)


def task_points(plan: PlanData) -> dict[str, Points]:
    """Each window field, and the deadline unless it is `SOONEST`, as typed, for every task."""
    deadline = np.array(ABSENT if plan.deadline == SOONEST else plan.deadline)
    points = {name: getattr(plan.tasks, name) for name in WINDOW_FIELDS}
    return points | {"deadline": np.broadcast_to(deadline, len(plan.tasks))}


def lengths_of(plan: PlanData) -> tuple[Ints, ...]:
    limits = np.array([x for own in plan.group_limits.values() for x in own.values()], np.int64)
    lengths = plan.tasks.duration, plan.tasks.remaining, plan.links.lag, plan.links.max_lag
    return *map(untagged, lengths), limits


def start_ticks(calendar: Calendar | None, points: Points) -> Ints:
    """The ticks of points that say when something starts, such as holds."""
    if calendar is None or not (rows := is_dated(points)).any():
        return counted_ticks(points)
    ticks = counted_ticks(points).copy()
    ticks[rows] = calendar.ticks_at(walls(points[rows]))
    return ticks


def bound_after_break(plan: PlanData, calendar: Calendar, rows: Ints, at: Ints) -> Flags:
    """Whether a lower bound keeps each milestone of `rows`, at its tick, after a break there."""
    after: Flags = at == 0
    lower = [getattr(plan.tasks, name)[rows] for name in LOWER_FIELDS]
    if plan.status_date != ABSENT:
        lower.append(np.full(len(rows), plan.status_date))
    if plan.phases.has("earliest_start"):
        typed = plan.phases.earliest_start
        dates = np.where(is_dated(typed), moments(walls(typed)), typed)
        lower.append(inherited(plan.phases, dates, np.maximum, ABSENT)[plan.tasks.parent[rows]])
    for points in lower:
        after |= np.where(is_dated(points), walls(points) > calendar.finish_walls(at), points == at)
    return after


def bound_before_break(plan: PlanData, calendar: Calendar, rows: Ints, at: Ints) -> Flags:
    """Whether an upper bound keeps each milestone of `rows`, at its tick, before a break there."""
    upper = [task_points(plan)[name][rows] for name in UPPER_FIELDS]
    last = [_last_admitted(points) for points in upper]
    if plan.phases.has("latest_finish"):
        of_phases = inherited(
            plan.phases, _last_admitted(plan.phases.latest_finish), np.minimum, OPEN
        )
        last.append(of_phases[plan.tasks.parent[rows]])
    before: Flags = calendar.start_walls(at) > np.minimum.reduce(last)
    return before


def _last_admitted(points: Points) -> Ints:
    return np.where(is_dated(points), walls(points) + (DAY - 1) * is_whole_day(points), OPEN)


def _ticks(calendar: Calendar | None, name: str, points: Points) -> Ints:
    if name == "actual_start" or not calendar:
        return start_ticks(calendar, points)
    if name in (*UPPER_FIELDS, "actual_finish"):
        return start_ticks(calendar, day_ends(points))
    ticks = start_ticks(calendar, points)
    return np.where(is_dated(points), np.maximum(ticks, 0), ticks)


def _move_inward(
    plan: PlanData, calendar: Calendar, points: dict[str, Points], ticks: dict[str, Ints], step: int
) -> None:
    """Tighten by one step each bound at a break whose own tick would show on the wrong side."""
    is_milestone = plan.tasks.duration == 0
    for name in UPPER_FIELDS:
        rows = np.flatnonzero(is_dated(points[name]))
        if len(rows):
            typed, at = points[name][rows], ticks[name][rows]
            last_admitted = _last_admitted(typed)
            milestones = bound_after_break(plan, calendar, rows, at)
            shown_after = np.where(is_milestone[rows], milestones, name == "latest_start")
            ticks[name][rows] -= step * (shown_after & (calendar.start_walls(at) > last_admitted))

    rows = np.flatnonzero(is_dated(points["earliest_finish"]) & ~is_milestone)
    if len(rows):
        typed, at = points["earliest_finish"][rows], ticks["earliest_finish"][rows]
        too_soon = calendar.finish_walls(at) < walls(typed) + is_whole_day(typed)
        in_project = calendar.ticks_at(walls(typed)) >= 0
        ticks["earliest_finish"][rows] += step * (too_soon & in_project)


def common_step(step: int, columns: Iterable[Ints]) -> int:
    for whole in columns:
        column = whole[:1] if whole.strides == (0,) else whole
        # Dividing by one number is vectorised and `gcd` is not, so only misfits reach it.
        misfits = column[(column // step * step != column) & (column != ABSENT)]
        step = math.gcd(step, int(np.gcd.reduce(misfits)))
    return step
