"""Upper bounds that cannot be met are eased, since other planners only warn of them.

A bound is compared with the date that the task would *show*. Whatever shows no later than a bound
also meets it once the bound has moved inward from time off, so one pass settles every task.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

import numpy as np

from tropigui.formats.importing.fidelity import wall_text
from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.plan.model.fields import Named, Phases, Tasks
from tropigui.plan.model.outline import gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, datetime_of, moments, walls
from tropigui.plan.timeline import Spans, timeline_of
from tropigui.schedule.solve import least_times
from tropigui.support.errors import at_place, quoted
from tropigui.support.translation import tr

Table = TypeVar("Table", Tasks, Phases)

_MOST_NAMED = 50


def earliest_walls(plan: PlanData) -> Spans | None:
    """The earliest schedule if no upper bound counted; None if a loop of links allows none."""
    if (times := least_times(plan)) is None:
        return None
    spans = timeline_of(plan).spans(times)
    with at_place(tr("the schedule")):
        datetime_of(int(spans.end.max(initial=0)))
    return spans


def eased(plan: PlanData, stored: Stored, opening: Spans | None, notes: Notes) -> PlanData:
    start, finish = stored.start, stored.finish
    if opening:
        start, finish = np.maximum(start, opening.begin), np.maximum(finish, opening.end)
    # No bound binds a fact.
    start = np.where(stored.started, ABSENT, start)
    finish = np.where(stored.finished, ABSENT, finish)
    tasks = _eased(plan.tasks, "latest_start", start, notes)
    tasks = _eased(tasks, "latest_finish", finish, notes)
    phases = _eased(plan.phases, "latest_finish", gathered(plan, finish, np.maximum, ABSENT), notes)
    deadline = plan.deadline
    if deadline != ABSENT and walls(deadline) < finish.max(initial=ABSENT):
        subject = tr(
            "The plan's deadline is missed by {task}", task=_mention(tasks, int(finish.argmax()))
        )
        notes.say(_sentence(subject, deadline, finish.max()))
        deadline = int(moments(finish.max()))
    return replace(plan, tasks=tasks, phases=phases, deadline=deadline)


def _eased(table: Table, name: str, needed: Ints, notes: Notes) -> Table:
    bound, what = getattr(table, name), name.replace("_", " ")
    rows = np.flatnonzero((bound != ABSENT) & (walls(bound) < needed))
    for row in rows[:_MOST_NAMED]:
        subject = tr("The {what} of {task} cannot be met", what=what, task=_mention(table, row))
        notes.say(_sentence(subject, bound[row], needed[row]))
    notes.about(
        tr("The {what} of others was eased too", what=what), table.labels()[rows[_MOST_NAMED:]]
    )
    return table.with_values(rows, **{name: moments(needed[rows])})


def _mention(table: Named, row: int) -> str:
    kind, name = "task" if isinstance(table, Tasks) else "phase", table.name[row]
    return f"{kind} {quoted(table.id[row])}" + (f" ({quoted(name)})" if name else "")


def _sentence(subject: str, point: int, wall: int) -> str:
    return tr(
        "{subject}, so it was eased from {when} to {other_when}.",
        subject=subject,
        when=wall_text(walls(point)),
        other_when=wall_text(wall),
    )
