"""The value to type into a bound, so that it stops a task at a given time."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time import points
from tropigui.plan.time.units import checked_ticks
from tropigui.plan.timeline import Timeline, timeline_of


def bound_time(timeline: Timeline, field: str, row: int) -> int | None:
    """The time at which a window field, or the deadline, stops the task. None if it is blank."""
    instants, spec = timeline.bounds.ticks[field][[row]], FIELDS[field]
    if instants[0] == points.ABSENT:
        return None
    times = timeline.greatest_times if spec.loose > 0 else timeline.least_times
    return int(times(instants, np.array([row]), spec.at_finish)[0])


def point_for(timeline: Timeline, field: str, row: int, time: int) -> int:
    """With a calendar it is a bare date if that says the same, and else a moment."""
    spans = timeline.work_spans(np.array([time]), np.array([row]))
    position = int(spans[FIELDS[field].at_finish][0])
    if not timeline.is_dated:
        return checked_ticks(position, position)
    points.datetime_of(position)  # Refuses a year past the limit.
    day = day_of(position, FIELDS[field].at_finish)
    if bound_time(timeline_of(_with(timeline.plan, field, row, day)), field, row) == time:
        return day
    return int(timeline.points(position))


def day_of(wall: int, at_finish: bool) -> int:
    """The bare date of a moment. A finish at midnight belongs to the day that ends there."""
    return points.dated(points.datetime_of(wall - at_finish).date())


def _with(plan: PlanData, field: str, row: int, point: int) -> PlanData:
    if field == "deadline":
        return replace(plan, deadline=point)
    return replace(plan, tasks=plan.tasks.with_values(row, **{field: point}))
