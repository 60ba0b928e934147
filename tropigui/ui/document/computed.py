"""The columns that are worked out from a schedule. The table, labels and pictures read them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from PySide6.QtCore import QCoreApplication

from tropigui.plan import completion
from tropigui.plan.edits import baselines
from tropigui.plan.edits.actuals import has_progress
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.outline import gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.date_text import date_words, short_date_words
from tropigui.plan.time.points import ABSENT, DAY, Flags, Ints
from tropigui.plan.timeline import Spans
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import QT_TRANSLATE_NOOP
from tropigui.ui.document import fields

Wording = Callable[[Schedule, int, int], str]
"""Takes a task's row, or `~k` for phase k, and its value."""


def length_text(schedule: Schedule, end: int, ticks: int) -> str:
    """Write ticks of a task's own clock as a length."""
    length = schedule.timeline.length(abs(ticks), end) if end >= 0 else abs(ticks)
    return "-" * (ticks < 0) + fields.time_text(schedule.plan, length)


@dataclass(frozen=True)
class Computed:
    source_title: str
    source_explanation: str
    of_tasks: Callable[[Schedule], Ints]
    """By row, with `ABSENT` for an empty cell. Sorting uses these."""
    of_phases: Callable[[Schedule], Ints] | None = None
    text: Wording = length_text
    """As it is copied and edited."""
    display: Wording | None = None
    """As it is shown, if that differs."""
    tooltip: Wording | None = None
    in_use: Callable[[PlanData], bool] = lambda plan: True
    """Whether it shows without being asked for."""
    write: Callable[[PlanData, Ints, str, Spans | None], PlanData] | None = None
    """The plan with a text typed for some tasks, given where they were expected."""
    width: int = 9
    """In characters."""
    is_date: bool = False

    @property
    def title(self) -> str:
        return QCoreApplication.translate("Table", self.source_title)

    @property
    def explanation(self) -> str:
        return QCoreApplication.translate("Table", self.source_explanation)


def _moment_text(schedule: Schedule, end: int, position: int) -> str:
    return fields.time_text(schedule.plan, int(schedule.timeline.points(position)))


def _moment_words(schedule: Schedule, end: int, position: int) -> str:
    if schedule.timeline.is_dated:
        return date_words(points.datetime_of(position))
    return _moment_text(schedule, end, position)


def _short_moment(schedule: Schedule, end: int, position: int, at_finish: bool) -> str:
    """Without the time of day, if that is when the day's work begins or ends."""
    timeline, plan = schedule.timeline, schedule.plan
    is_point = end >= 0 and plan.tasks.duration[end] == 0
    calendar = plan.calendar if end < 0 or is_point else timeline.calendar_of(end)
    if calendar is None:
        return _moment_text(schedule, end, position)
    when: datetime = points.datetime_of(position)
    hours, minute = calendar.hours_on(when.date()), position % DAY / 60_000
    edges = (hours[0][0], hours[-1][1]) if hours else ()
    is_usual = minute in (edges if is_point or end < 0 else edges[at_finish : at_finish + 1])
    return short_date_words(when.date() if is_usual else when)


def _floats(schedule: Schedule) -> Ints:
    """A task that is late has negative float. Finished work has none at all."""
    optimum = schedule.optimum
    floats = optimum.floats
    if optimum.missed:
        floats = np.where(optimum.shortfalls > 0, -optimum.shortfalls, floats)
    return _unless_finished(schedule, floats)


def _unless_finished(schedule: Schedule, values: Ints) -> Ints:
    timeline = schedule.timeline
    return np.where(timeline.finished, ABSENT, values) if timeline.has_facts else values


def _least_floats(schedule: Schedule) -> Ints:
    if schedule.timeline.clocks:  # Floats on different clocks do not compare.
        return np.full(len(schedule.plan.phases), ABSENT)
    floats = _floats(schedule)
    least = gathered(
        schedule.plan, np.where(floats == ABSENT, -ABSENT, floats), np.minimum, -ABSENT
    )
    return np.where(least == -ABSENT, ABSENT, least)


def _percents(shares: Floats, begun: Flags) -> Ints:
    return np.where(begun, completion.percents(shares), ABSENT)


def _variance(title: str, at_finish: bool) -> Computed:
    def of_tasks(schedule: Schedule) -> Ints:
        if not schedule.plan.baselines:
            return np.full(len(schedule.times), ABSENT)
        return schedule.variances()[at_finish]

    def of_phases(schedule: Schedule) -> Ints:
        plan, timeline = schedule.plan, schedule.timeline
        if not plan.baselines:
            return np.full(len(plan.phases), ABSENT)
        then = baselines.phase_bars(plan, baselines.task_bars(timeline))[at_finish]
        known, found = then != ABSENT, np.full(len(then), ABSENT)
        found[known] = schedule.phase_ticks[at_finish][known] - timeline.ticks(then[known])
        return found

    def text(schedule: Schedule, end: int, ticks: int) -> str:
        return "+" * (ticks > 0) + fields.time_text(schedule.plan, ticks)

    explanation = QT_TRANSLATE_NOOP("Table", "Working time after the baseline. Negative: before.")
    return Computed(
        title, explanation, of_tasks, of_phases, text, in_use=lambda plan: bool(plan.baselines)
    )


TRACKING_COLUMNS = (fields.PERCENT, "start_variance", "finish_variance")
"""What a print of a plan under way has without being asked."""

COMPUTED: dict[str, Computed] = {
    "start": Computed(
        QT_TRANSLATE_NOOP("Table", "Start"),
        QT_TRANSLATE_NOOP(
            "Table", "In the schedule that the slider chooses. Typing one holds or pushes the bar."
        ),
        lambda schedule: schedule.bars.begin,
        lambda schedule: schedule.phase_bars.begin,
        _moment_text,
        lambda schedule, end, position: _short_moment(schedule, end, position, False),
        _moment_words,
        width=7,
        is_date=True,
    ),
    "finish": Computed(
        QT_TRANSLATE_NOOP("Table", "Finish"),
        QT_TRANSLATE_NOOP("Table", "In the schedule that the slider chooses"),
        lambda schedule: schedule.bars.end,
        lambda schedule: schedule.phase_bars.end,
        _moment_text,
        lambda schedule, end, position: _short_moment(schedule, end, position, True),
        _moment_words,
        width=7,
        is_date=True,
    ),
    "float": Computed(
        QT_TRANSLATE_NOOP("Table", "Float"),
        QT_TRANSLATE_NOOP(
            "Table", "How far the task can move while θ stays. Negative: by how much it is late."
        ),
        _floats,
        _least_floats,
        width=15,
    ),
    "free_float": Computed(
        QT_TRANSLATE_NOOP("Table", "Free float"),
        QT_TRANSLATE_NOOP("Table", "How far the task can slip with no other task moving"),
        lambda schedule: _unless_finished(schedule, schedule.free_floats),
    ),
    fields.PERCENT: Computed(
        QT_TRANSLATE_NOOP("Table", "% complete"),
        QT_TRANSLATE_NOOP("Table", "The part of the duration that is done. 100 finishes the task."),
        lambda schedule: _percents(schedule.timeline.share_done, schedule.timeline.started),
        lambda schedule: _percents(
            completion.phase_shares_done(schedule.timeline),
            gathered(schedule.plan, schedule.timeline.started, np.logical_or, False),
        ),
        lambda schedule, end, percent: f"{percent}%",
        in_use=has_progress,
        write=lambda plan, rows, text, planned: fields.entered(
            plan, "tasks", rows, fields.PERCENT, text, planned
        ),
        width=6,
    ),
    "start_variance": _variance(QT_TRANSLATE_NOOP("Table", "Start variance"), False),
    "finish_variance": _variance(QT_TRANSLATE_NOOP("Table", "Finish variance"), True),
}
"""By name. An entry is all that a new column needs."""
