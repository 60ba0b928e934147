"""Work that a file schedules as late as possible."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.plan.time.kinds import Flags
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import EVERY
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr


def kept_late(stored: Schedule, is_late: Flags, notes: Notes, progress: Progress) -> Schedule:
    """Return the same dates in a form that keeps the tasks of `is_late` late after an edit.

    In `stored` they are held, and a hold is a date. Where they are most of the work, the slider at
    its latest says it better, and the other tasks are held in their place.
    """
    plan, is_open = stored.plan, ~stored.timeline.started
    is_late, labels = is_late & is_open, plan.tasks.labels()
    if 2 * is_late.sum() > is_open.sum() and (late := _from_finish(stored, progress)):
        notes.say(tr("Most of the work is as late as possible, so the slider is at the latest."))
        ending = late.plan.tasks.earliest_finish != plan.tasks.earliest_finish
        notes.about(tr("An earliest finish keeps the end of the plan in place"), labels[ending])
        notes.about(tr("Work that is not as late as possible is held"), labels[late.holds.active])
        return late
    held = is_late & (plan.tasks.held != ABSENT)
    notes.about(tr("As late as possible became a hold at the stored start"), labels[held])
    return stored


def _last(stored: Schedule) -> int:
    """The task that ends the plan: a closing milestone, rather than the work before it."""
    return int(np.lexsort((*stored.bars, ~stored.timeline.finished))[-1])


def _from_finish(stored: Schedule, progress: Progress) -> Schedule | None:
    """None unless it shows the very same dates."""
    timeline, last = stored.timeline, _last(stored)
    tasks, end = stored.plan.tasks, timeline.points(stored.bars.end[last])
    if stored.plan.deadline != ABSENT:  # Or shorter work would bring the finish forward.
        tasks = tasks.with_values(last, earliest_finish=end)
    plan = replace(stored.plan, tasks=tasks.with_values(EVERY, held=ABSENT), at=Decimal(1))
    if not isinstance(free := solve(plan, progress), Schedule):
        return None
    rows = np.flatnonzero(free.times != stored.times)
    held = plan.tasks.with_values(
        rows, held=timeline.points(timeline.work_spans(stored.times).begin[rows])
    )
    late = free.following(replace(plan, tasks=held))
    return late if np.array_equal(late.bars, stored.bars) else None
