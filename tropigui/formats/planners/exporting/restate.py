"""A schedule restated for planners that schedule a file again as they open it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.options import WriteOptions, unwritten
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.exporting.constraints import Constraints, constraints_of
from tropigui.formats.planners.exporting.links import ExportedLinks, LagCalendars
from tropigui.plan.edits.actuals import FACT_FIELDS
from tropigui.plan.model import outline
from tropigui.plan.model.carried import without_carried
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import STANDARD_HOURS, WHOLE_DAY, Calendar
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, SOONEST, datetime_of
from tropigui.plan.time.units import MINUTE, Units, untagged
from tropigui.plan.timeline import EVERY, Spans, Timeline, timeline_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import stretch
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

FINEST = MINUTE // 10
"""The least length that other planners count."""

_MORNING = 8 * 60


@dataclass(frozen=True)
class Export:
    """A schedule restated as the dates, links and constraints that other planners can hold."""

    timeline: Timeline
    """Its plan has a calendar, rounded lengths, and only the tasks and links that are written."""
    project_start: int
    bars: Spans
    resume: Ints
    done: Ints
    """The part of each duration that is done, which the time before `resume` can hold."""
    constraints: Constraints
    lost_links: dict[int, list[str]]
    """By the end that it enters, each link that is not written whole, in words."""


def restate(
    schedule: Schedule, options: WriteOptions, notes: Notes, p6_lags: LagCalendars | None = None
) -> Export:
    """Restate a schedule for MS Project or, given the calendars of its lags, for Primavera."""
    plan, rows = schedule.plan, np.sort(options.rows(schedule.plan))
    if plan.calendar is None:
        plan = replace(plan, calendar=_made_up_calendar(plan.units))
        first_day = calendar_of(plan).start
        notes.say(
            tr(
                "The plan has no calendar, so it got one that starts on Monday {first_day}.",
                first_day=first_day,
            )
        )
    whole, times = timeline_of(plan), schedule.times[rows]
    bars = Spans(*(walls[rows] for walls in whole.spans(schedule.times)))
    resume = whole.work_spans(schedule.times).begin[rows]
    plan = _with_only(plan, rows, notes)
    if p6_lags and (spelt := outline.spelt_out(plan)) != plan:
        notes.say(tr("The links and dates of a phase were passed to its tasks."))
        plan = spelt
    lengths = (times, plan.tasks.duration, plan.tasks.remaining, plan.links.lag)
    if any((_rounded(x) != x).any() for x in lengths):
        notes.say(tr("Lengths were rounded to a tenth of a minute."))
        times, duration, remaining, lag = map(_rounded, lengths)
        tasks = replace(plan.tasks, duration=duration, remaining=remaining)
        plan = replace(plan, tasks=tasks, links=replace(plan.links, lag=lag))
        resume, timeline = whole.work_spans(times, rows).begin, timeline_of(plan)
        bars = timeline.spans(timeline.times_at(resume, EVERY))

    zero = int(calendar_of(plan).start_walls(0))
    project_start = int(bars.begin[~whole.started[rows]].min(initial=zero))
    for wall in (bars.begin.min(initial=zero), bars.end.max(initial=zero)):
        datetime_of(int(wall))  # Refuses a date past the limit of years.
    links = ExportedLinks(plan, resume, notes, p6_lags, stretch(options.progress, 0, 0.2))
    timeline = timeline_of(links.plan)
    times = timeline.times_at(resume, EVERY)
    constraints = constraints_of(timeline, times, bars, project_start, notes, bool(p6_lags))
    if not schedule.optimum.missed:
        constraints = constraints.met_by(links.plan, bars)
    _note_what_is_lost(plan, notes)
    done = _done(timeline, times, bars, Notes() if p6_lags else notes)
    rows = np.flatnonzero(done + timeline.work != untagged(plan.tasks.duration))
    if not p6_lags and len(rows):
        duration, remaining = (
            timeline.lengths(x)[rows] for x in (done + timeline.work, timeline.work)
        )
        tasks = links.plan.tasks.with_values(rows, duration=duration, remaining=remaining)
        timeline = timeline_of(replace(links.plan, tasks=tasks))  # Work and cost follow them.
    return Export(timeline, project_start, bars, resume, done, constraints, links.lost)


def _with_only(plan: PlanData, rows: Ints, notes: Notes) -> PlanData:
    if len(rows) == len(plan.tasks):
        return plan
    new_row = np.full(len(plan.tasks), ABSENT)
    new_row[rows] = np.arange(len(rows))
    ends = outline.by_end(new_row, ~np.arange(len(plan.phases)))
    part = outline.tidied(replace(outline.with_ends(plan, ends), tasks=plan.tasks.take(rows)))
    if len(part.links) < len(plan.links):
        notes.say(tr("The links of the tasks that were not exported were left out."))
    return without_carried(part)


def _rounded(lengths: Any) -> Any:
    ticks = untagged(lengths)
    change = (ticks + FINEST // 2) // FINEST * FINEST - ticks
    return np.where(lengths == ABSENT, ABSENT, lengths + change)


def _made_up_calendar(units: Units) -> Calendar:
    today, minutes = date.today(), round(units.hours_per_day * 60)
    begin = min(_MORNING, WHOLE_DAY - minutes)
    hours = STANDARD_HOURS if minutes == 8 * 60 else ((begin, begin + minutes),)
    days = math.ceil(units.days_per_week)
    week = (hours,) * days + ((),) * (7 - days)
    return Calendar(today + timedelta(7 - today.weekday()), week)


def _done(timeline: Timeline, times: Ints, bars: Spans, notes: Notes) -> Ints:
    """In MS Project a duration is the time that was worked, and the time that remains."""
    begin, end = (timeline.times_at(walls, EVERY) for walls in bars)
    worked = np.where(timeline.finished, end - begin, np.minimum(timeline.done, times - begin))
    done = np.where(timeline.started & (timeline.duration > 0), np.maximum(worked, 0), 0)
    done = np.where(timeline.finished & (done == 0), timeline.duration, done)
    notes.about(
        tr("The planned duration of a started task gave way to its actual and remaining time"),
        timeline.plan.tasks.labels()[done + timeline.work != timeline.duration],
    )
    return done


_WRITTEN = frozenset(
    {"id", "name", "notes", "parent", "duration", "calendar", "uses", "capacity", "held"}
    | {"source", "target", "type", "lag", "max_lag", "ignored", "resource", "weight"}
    | {"values", "away", "rate", "material", "fixed_cost", "actual_cost", "currency"}
    | {"milestone_at", "ignore_resource_calendars"}
    | {"objective", "deadline", "status_date", *WINDOW_FIELDS, *FACT_FIELDS}
)
"""The fields that the export holds, or for which it has a note of its own."""


def _note_what_is_lost(plan: PlanData, notes: Notes) -> None:
    lost = {
        tr("the objective"): plan.objective != "finish",
        tr("the custom measure"): len(plan.measure),
        **dict.fromkeys(map(quoted, unwritten(plan, _WRITTEN)), True),
        tr("the limits of sync groups"): plan.group_limits,
        tr("the deadline at the soonest finish"): plan.deadline == SOONEST,
        tr("the places of the cards"): plan.tasks.has("x"),
    }
    if kinds := [name for name, is_used in lost.items() if is_used]:
        notes.say(tr("The file has no place for: {names}.", names=", ".join(kinds)))
    if plan.links.has("resource"):
        notes.say(tr("Levelling links became ordinary links."))
