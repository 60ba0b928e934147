"""Putting a bar at a time, as dragging it or typing its start or finish does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from tropigui.analysis.move_task import Push, TaskMover
from tropigui.plan.edits import set_task_values
from tropigui.plan.time.points import ABSENT, day_ends
from tropigui.plan.time.units import elapsed, is_elapsed
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields, typed_dates
from tropigui.ui.document.commands.edits import release, setting_name
from tropigui.ui.document.document import Document

_TASKS_AN_ITEM = 2
"""A push of so many times `FEW_ITEMS` tasks still fits into a frame."""


def type_start(document: Document, row: int, text: str) -> None:
    """Hold or push the bar or, if the text is empty, release it. Raises `PlanError`."""
    plan, schedule = document.plan, document.solver.current
    point = fields.from_text(plan, "held", text, typed_dates.start_day(plan, schedule, row))
    if point == ABSENT:
        release(document, [row])
        return
    timeline = schedule.timeline if schedule else timeline_of(document.plan)
    put_task_at(document, row, int(timeline.times_of(np.array([point]), np.array([row]))[0]))
    if remark := typed_dates.time_off_words(plan, row, "held", point):
        document.noticed.emit(remark)


def type_finish(document: Document, row: int, text: str) -> None:
    """Give a task the duration that ends it then, as dragging its end does. Raises `PlanError`."""
    plan, schedule, rows = document.plan, document.solver.current, np.array([row])
    if not schedule:
        raise PlanError(tr("there is no schedule yet to move the task in"))
    timeline, near = schedule.timeline, typed_dates.start_day(plan, schedule, row)
    if timeline.started[row]:
        raise PlanError(tr("this task has started: type its Remaining or its Actual finish"))
    if (point := fields.from_text(plan, "latest_finish", text, near)) == ABSENT:
        return
    ticks = int((timeline.times_of(day_ends(np.array([point])), rows) - schedule.times[rows])[0])
    if not timeline.work[row]:
        raise PlanError(tr("a milestone has one date: type its Start"))
    if ticks <= 0:
        raise PlanError(tr("a task must finish after it starts"))
    duration = elapsed(ticks) if is_elapsed(plan.tasks.duration[row]) else ticks
    document.edit(setting_name("duration"), set_task_values(plan, row, duration=int(duration)))


def put_task_at(document: Document, row: int, time: int) -> None:
    """Hold the task at `time`, on its own clock, or push it there. One undo step."""
    if not (schedule := document.solver.current):
        text = tr("there is no schedule yet to move the task in")
        raise PlanError(text)
    try_push(
        document, schedule, TaskMover(schedule, row), time, partial(commit, document, schedule)
    )


def try_push(
    document: Document,
    schedule: Schedule,
    mover: TaskMover,
    time: int,
    done: Callable[[Push], None],
) -> None:
    """Work out a push, in the background if the plan is large. The latest wins."""
    items = len(schedule.times) / _TASKS_AN_ITEM if mover.must_solve(time) else 0
    failed = partial(_tell, document)
    document.pushes.run(partial(mover.to, time), done, failed, items=items)


def commit(document: Document, before: Schedule, push: Push) -> None:
    is_hold = push.schedule.optimum is before.optimum
    stays = push.obstacle and (push.schedule.times == before.times).all()
    if push.action and not stays:
        name = tr("Hold bar") if is_hold else tr("Push bar")
        document.edit_from(before.plan, name, push.schedule.plan)
        document.solver.take_known(push.result)
    if push.obstacle or not is_hold:
        document.noticed.emit(push.obstacle + "." if stays else push.words)


def _tell(document: Document, error: PlanError) -> None:
    text = tr("The bar was not moved: {error}.")
    document.noticed.emit(text.format(error=error))
