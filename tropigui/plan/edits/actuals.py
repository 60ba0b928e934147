"""Recording what happened. One typed fact brings the others that it needs, or takes them away.

`planned` is where each task of the plan was expected on the time axis, or `ABSENT` where that is
not known. It supplies the dates that the planner did not type.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.plan.completion import percents, remaining_at
from tropigui.plan.edits.tasks import set_task_values
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.validation.plan_faults import check_field
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Ints, Points
from tropigui.plan.time.points import ABSENT, DAY, OPEN
from tropigui.plan.time.units import elapsed, is_elapsed
from tropigui.plan.timeline import Spans, Timeline, timeline_of

FACT_FIELDS = ("actual_start", "actual_finish", "remaining")


def has_progress(plan: PlanData) -> bool:
    return plan.status_date != ABSENT or plan.tasks.has("actual_start")


def status_position(timeline: Timeline) -> int | None:
    """Where the status date lies on the time axis. A bare date is its day's beginning."""
    if (now := timeline.plan.status_date) == ABSENT:
        return None
    return int(points.walls(now) if points.is_dated(now) else timeline.position(now))


def with_fact(
    plan: PlanData, rows: ArrayLike, field: str, values: Any, planned: Spans | None = None
) -> PlanData:
    """Type one of `FACT_FIELDS` into some tasks. `ABSENT` clears it."""
    tasks, typed = np.broadcast_arrays(np.array(rows, np.int64, ndmin=1), values)
    cleared = typed == ABSENT
    gone = FACT_FIELDS if field == "actual_start" else (field,)
    plan = set_task_values(plan, tasks[cleared], **dict.fromkeys(gone, ABSENT))
    tasks, typed = tasks[~cleared], typed[~cleared]
    if field == "actual_start":
        recorded = _started(plan, tasks, typed)
    elif field == "actual_finish":
        recorded = _finished(plan, tasks, typed, planned)
    else:
        recorded = _keeping_work_done(plan, _with_remaining(plan, tasks, typed, planned), tasks)
    return _with_time_worked(plan, recorded, tasks, planned)


def with_percent(
    plan: PlanData, rows: ArrayLike, percent: Any, planned: Spans | None = None
) -> PlanData:
    """Record per cent complete. 100 finishes a task, and 0 starts none."""
    tasks, typed = np.broadcast_arrays(np.array(rows, np.int64, ndmin=1), percent)
    timeline = timeline_of(plan)
    # What reads so already keeps its remaining work, which may be more exact, or far longer.
    is_news = (percents(timeline.share_done[tasks]) != typed) | (typed == 100)
    tasks, typed = tasks[is_news], typed[is_news]
    duration = plan.tasks.duration[tasks]
    unstarted = np.where(
        duration == 0, typed < 100, (typed == 0) & (plan.tasks.actual_start[tasks] == ABSENT)
    )
    plan = with_fact(plan, tasks[unstarted], "actual_start", ABSENT)
    tasks, remaining = tasks[~unstarted], remaining_at(duration, typed)[~unstarted]
    return _with_time_worked(plan, _with_remaining(plan, tasks, remaining, planned), tasks, planned)


def fact_points(plan: PlanData, rows: Ints, positions: Ints, at_finish: bool) -> Points:
    """What a fact holds to name these positions: a bare date wherever that says the same."""
    if not plan.calendar:
        return points.from_start(positions)
    days = points.moments(positions // DAY * DAY, whole_days=True)
    same = _fact_positions(plan, rows, days, at_finish) == positions
    return np.where(same, days, points.moments(positions))


def _started(plan: PlanData, rows: Ints, typed: Points) -> PlanData:
    """A milestone that has started has happened."""
    _check_alone(plan, rows, "actual_start", typed)
    at_once = plan.tasks.duration[rows] == 0
    same_moment = fact_points(plan, rows, _fact_positions(plan, rows, typed, False), True)
    return set_task_values(
        plan,
        rows,
        actual_start=typed,
        actual_finish=np.where(at_once, same_moment, plan.tasks.actual_finish[rows]),
        held=_holds_left(plan, rows),
    )


def _finished(plan: PlanData, rows: Ints, typed: Points, planned: Spans | None) -> PlanData:
    """It started when it was planned to, if that was sooner, or else its duration before."""
    _check_alone(plan, rows, "actual_finish", typed)
    timeline, start = timeline_of(plan), plan.tasks.actual_start[rows]
    end, lasts = _fact_positions(plan, rows, typed, True), timeline.duration[rows]
    expected = _planned(planned, rows).begin
    begin = np.where(expected < end, expected, _begun_before(timeline, rows, end, lasts))
    guessed = fact_points(plan, rows, np.where(lasts == 0, end, begin), False)
    return set_task_values(
        plan,
        rows,
        actual_start=np.where((start == ABSENT) | (lasts == 0), guessed, start),
        actual_finish=typed,
        remaining=ABSENT,
        held=ABSENT,
    )


def _with_remaining(plan: PlanData, rows: Ints, typed: Ints, planned: Spans | None) -> PlanData:
    """It started as planned, but soon enough to have done the rest by the status date."""
    timeline, start = timeline_of(plan), plan.tasks.actual_start[rows]
    left = plan.units.recounted(typed, is_elapsed(timeline.stated_work[rows]))
    now = status_position(timeline)
    begin, end = _planned(planned, rows)
    if now is not None:
        done = np.maximum(timeline.duration[rows] - left, 0)
        begin = np.minimum(begin, _begun_before(timeline, rows, np.full(len(rows), now), done))
    begin = np.where(begin == OPEN, timeline.position(0), begin)
    begin = np.where(start == ABSENT, begin, timeline.facts.begin[rows])
    # What has no work left finished as planned, but no later than the status date.
    own = timeline.times_at(begin, rows)
    last = np.where(
        (start != ABSENT) & (end != OPEN),
        timeline.times_at(np.where(end == OPEN, begin, end), rows),
        own + timeline.duration[rows],
    )
    if now is not None:
        last = np.minimum(last, timeline.times_at(np.full(len(rows), now), rows))
    end = np.where(last > own, timeline.own_position(last, rows, True), begin)
    finish = plan.tasks.actual_finish[rows]
    finish = np.where(finish == ABSENT, fact_points(plan, rows, end, True), finish)
    return set_task_values(
        plan,
        rows,
        actual_start=np.where(start == ABSENT, fact_points(plan, rows, begin, False), start),
        actual_finish=np.where(left == 0, finish, ABSENT),
        remaining=np.where(left == 0, ABSENT, typed),
        held=np.where(left == 0, ABSENT, _holds_left(plan, rows)),
    )


def _keeping_work_done(before: PlanData, plan: PlanData, rows: Ints) -> PlanData:
    """More remaining work than there was lengthens the task, and undoes nothing."""
    old, duration = timeline_of(before), plan.tasks.duration[rows]
    was_elapsed, left = is_elapsed(old.stated_work[rows]), plan.tasks.remaining[rows]
    left = plan.units.recounted(np.maximum(left, 0), was_elapsed)
    slips = (left > old.work[rows]) & (duration != 0)
    whole = old.done[rows] + left
    ticks = plan.units.recounted(np.where(was_elapsed, elapsed(whole), whole), is_elapsed(duration))
    return _with_durations(plan, rows[slips], ticks[slips])


def _with_time_worked(
    before: PlanData, plan: PlanData, rows: Ints, planned: Spans | None
) -> PlanData:
    """A finished task lasts as long as it was worked on: from start to finish, less any pause."""
    rows = rows[(plan.tasks.actual_finish[rows] != ABSENT) & (plan.tasks.duration[rows] != 0)]
    if not len(rows):
        return plan
    old, new = timeline_of(before), timeline_of(plan)
    begin, end = (new.times_at(ends[rows], rows) for ends in new.facts)
    worked = end - begin
    paused = np.flatnonzero(old.started[rows] & (old.work[rows] > 0))
    stop, resume = (new.times_at(x, rows[paused]) for x in _pause(old, rows[paused], planned))
    worked[paused] -= np.maximum(resume - stop, 0) * (resume < end[paused])
    # A corrected date leaves the pause as long as it was.
    again = np.flatnonzero(old.finished[rows])
    first, last = (old.times_at(ends[rows[again]], rows[again]) for ends in old.facts)
    pause = np.maximum(last - first - old.duration[rows[again]], 0)
    worked[again] -= pause * (pause < worked[again])
    # Work that was done wholly in time off is no milestone.
    return _with_durations(plan, rows[worked > 0], worked[worked > 0])


def _pause(timeline: Timeline, rows: Ints, planned: Spans | None) -> Spans:
    """Where the work done of tasks under way ends, and where the rest was to begin."""
    stop = timeline.times_at(timeline.facts.begin[rows], rows) + timeline.done[rows]
    now, end = status_position(timeline), _planned(planned, rows).end
    resume = stop if now is None else timeline.times_at(np.full(len(rows), now), rows)
    as_planned = timeline.times_at(np.where(end == OPEN, 0, end), rows) - timeline.work[rows]
    resume = np.where(end == OPEN, resume, as_planned)
    return Spans(*(timeline.own_position(x, rows, False) for x in (stop, resume)))


def _with_durations(plan: PlanData, rows: Ints, ticks: Ints) -> PlanData:
    """Each duration stays elapsed or working time, and no less than its task's `shortest`."""
    as_elapsed, shortest = is_elapsed(plan.tasks.duration[rows]), plan.tasks.shortest[rows]
    duration = np.where(as_elapsed, elapsed(ticks), ticks)
    is_over = plan.units.recounted(np.maximum(shortest, 0), as_elapsed) > ticks
    shortest = np.where(is_over, duration, shortest)
    return set_task_values(plan, rows, duration=duration, shortest=shortest)


def _holds_left(plan: PlanData, rows: Ints) -> Ints:
    """The hold of a start would come to hold the remaining work."""
    return np.where(plan.tasks.actual_start[rows] == ABSENT, ABSENT, plan.tasks.held[rows])


def _planned(planned: Spans | None, rows: Ints) -> Spans:
    """With `OPEN` where it is not known."""
    if planned is None:
        return Spans(*np.full((2, len(rows)), OPEN))
    return Spans(*(np.where(ends[rows] == ABSENT, OPEN, ends[rows]) for ends in planned))


def _begun_before(timeline: Timeline, rows: Ints, positions: Ints, lengths: Ints) -> Ints:
    """Where work of these lengths begins if it ends at the positions."""
    return timeline.own_position(timeline.times_at(positions, rows) - lengths, rows, False)


def _check_alone(plan: PlanData, rows: Ints, field: str, typed: Points) -> None:
    """Refuse a value that no point can have, before anything is worked out from it."""
    check_field(replace(plan, tasks=plan.tasks.with_values(rows, **{field: typed})), "tasks", field)


def _fact_positions(plan: PlanData, rows: Ints, typed: Points, at_finish: bool) -> Ints:
    tasks = plan.tasks.with_values(rows, actual_start=typed, actual_finish=typed)
    return timeline_of(replace(plan, tasks=tasks)).facts[at_finish][rows]
