"""From what a file says to a plan that keeps its logic and opens on its dates."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.importing.outline import outlined
from tropigui.formats.options import Imported
from tropigui.formats.planners.convert.baselines import baselines_of
from tropigui.formats.planners.convert.bookings import uses_of, with_costs
from tropigui.formats.planners.convert.calendars import FileCalendars, starting_at
from tropigui.formats.planners.convert.date_check import compared
from tropigui.formats.planners.convert.durations import Lengths, check_lengths
from tropigui.formats.planners.convert.late_work import kept_late
from tropigui.formats.planners.convert.own_values import OwnCells, show_unstaffed_work
from tropigui.formats.planners.convert.reconcile import LinkTraits, Reconciler
from tropigui.formats.planners.convert.resources import Staffing
from tropigui.formats.planners.convert.stored_dates import Stored, calendar_of
from tropigui.formats.planners.convert.working_times import WorkingTimes
from tropigui.formats.planners.model import Lag, LagClock, Reason, Source, column
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import WINDOW_FIELDS, Links, Tasks
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, DAY, datetime_of, moments, wall_of
from tropigui.plan.time.units import MINUTE, elapsed, is_elapsed, untagged
from tropigui.plan.timeline import Spans, timeline_of
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import least_times, solve
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import at_place
from tropigui.support.limits import MAX_TICKS, check_counts
from tropigui.support.translation import tr


def convert(source: Source, progress: Progress) -> Imported:
    is_task = np.ones(len(source.rows), bool)
    is_task[:-1] = np.diff(column(source.rows, "level")) <= 0
    check_counts(tasks=int(is_task.sum()))
    _note_what_is_unread(source)
    _make_ids_unique(source, is_task)
    show_unstaffed_work(source, is_task)
    cells = OwnCells(source)
    staffing = Staffing.of(source, is_task, cells)
    progress(0)
    first, last = source.days or _span(source, Stored.of(source).take(is_task))
    made = _Conversion(source, is_task, staffing, cells, (first, last), stretch(progress, 0, 0.6))
    if made.last_day > last and made.calendars.repeat and not source.days:
        # Only now is it known how far the repeating days off have to reach.
        days = first, made.last_day
        made = _Conversion(source, is_task, staffing, cells, days, stretch(progress, 0.6, 0.8))
    return made.imported(stretch(progress, 0.8, 1))


class _Conversion:
    """The plan under calendars that are written out for some days."""

    def __init__(
        self, source: Source, is_task: Flags, staffing: Staffing, cells: OwnCells,
        days: tuple[int, int], progress: Progress,
    ) -> None:  # fmt: skip
        self._source, self._is_task, self._notes = source, is_task, Notes()
        rows, notes, stored = source.rows, self._notes, Stored.of(source)
        keys = [row.calendar for row in rows] + [row.lag_calendar for row in rows]
        keys += [source.plan_calendar or ""]
        self._cells, self._days = cells, days
        self.calendars = calendars = FileCalendars(
            source, keys, days, notes, stretch(progress, 0, 0.1), staffing.stated
        )
        self._times = WorkingTimes(source, stored, is_task, calendars, staffing)
        self._lengths = Lengths(source, stored, is_task, calendars, self._times.counted, notes)
        progress(0.2)
        plan, traits = self._plan_of_rows(stored, staffing)
        outline = [row.level for row in rows], stored.start, stored.finish
        made = outlined(plan, *outline, stretch(progress, 0.4, 0.5))
        notes.say(*made.notes)
        self._stored = stored.take(made.rows)
        plan = replace(made.plan, baselines=baselines_of(source, made.plan, made.rows, notes))
        reconciler = Reconciler(plan, self._stored, traits, notes)
        plan = reconciler.reconciled(source.bars_stay, stretch(progress, 0.5, 0.9))
        self._plan = with_costs(plan, source, staffing, made.rows, notes)
        opening = _earliest_walls(plan)
        progress(0.95)
        self.last_day = int(opening.end.max(initial=days[1] * DAY)) // DAY if opening else days[1]

    def imported(self, progress: Progress) -> Imported:
        source, plan, notes = self._source, self._plan, self._notes
        result = allowing_late(solve(plan, stretch(progress, 0, 0.5)))
        if isinstance(result, Schedule) and len(rows := result.holds.suspended):
            change = tr("A hold would delay the finish, so it became an earliest start")
            notes.about(change, plan.tasks.labels()[rows])
            tasks = plan.tasks.with_values(rows, earliest_start=plan.tasks.held[rows], held=ABSENT)
            plan = replace(plan, tasks=tasks)
            result = allowing_late(solve(plan, stretch(progress, 0.5, 1)))
        if isinstance(result, Schedule):
            result = kept_late(
                result, self._stored.as_late_as_possible, notes, stretch(progress, 1, 1)
            )
            plan = result.plan
        fidelity = compared(result, self._stored) if isinstance(result, Schedule) else None
        if not isinstance(result, Schedule):
            notes.say(
                tr("The links form a loop that no schedule can meet, so the plan has no dates.")
            )
        plan = source.cargo.loaded(
            plan, notes, source.column_names, calendar=source.calendar_keys[""][0], days=self._days
        )
        said = source.notes.sentences() + notes.sentences()
        return Imported(plan, said, fidelity=fidelity, projects=source.projects)

    def _plan_of_rows(self, stored: Stored, staffing: Staffing) -> tuple[PlanData, LinkTraits]:
        """The plan in which summaries are still tasks."""
        source, lengths, calendars = self._source, self._lengths, self.calendars
        lasts = self._is_task & (lengths.duration != 0)
        own = self._times.own
        waiting = lasts & ~stored.finished & (stored.resume != ABSENT)
        calendar = calendars.starting_by(own, stored.resume[waiting], lengths.clock[waiting])
        is_off = self._times.works_time_off
        change = tr("A task that is stored on a day off got a calendar which works that day")
        self._notes.about(change, (source.rows[k].label for k in np.flatnonzero(is_off)))
        calendar = starting_at(calendar, stored.start[is_off & ~lasts])
        names = calendars.names()
        number = np.where(self._is_task, self._times.named, own)
        tasks = self._tasks(stored, staffing, np.where(number == own, "", names[number]))
        links, traits = self._links(stored, tasks, number, names)
        resources = self._times.resources(names)
        used = {*tasks.calendar.tolist(), *links.calendar.tolist(), *resources.calendar.tolist()}
        named = {
            name: replace(each, start=calendar.start)
            for name, each in zip(names, calendars.clocks.calendars, strict=True)
            if name and name in used
        }
        source.calendar_keys = {name: calendars.keys(k) for k, name in enumerate(names) if name}
        source.calendar_keys[""] = calendars.keys(own)
        taken = set(tasks.id.tolist())
        cells = self._cells.of(map(dict, source.phases.values.tolist()))
        ids = np.array([free_id(path, taken) for path in source.phases.id], object)
        plan = PlanData(
            tasks,
            links,
            source.name,
            calendars.units(own) or source.units,
            "finish",
            int(moments(np.array(source.deadline))),
            calendar,
            status_date=int(moments(np.array(lengths.status_date))),
            calendars=named,
            phases=replace(source.phases, id=ids).with_values(slice(None), values=cells),
            resources=resources,
            currency=source.currency,
            columns=self._cells.columns,
        )
        return replace(plan, tasks=self._with_finishes_in_working_time(plan, stored)), traits

    def _tasks(self, stored: Stored, staffing: Staffing, calendar: Texts) -> Tasks:
        source, rows = self._source, self._source.rows
        return Tasks.of(
            len(rows),
            id=[row.id for row in rows],
            name=[row.name for row in rows],
            notes=[row.notes for row in rows],
            parent=column(rows, "parent"),
            duration=self._lengths.duration,
            remaining=self._lengths.remaining,
            actual_start=moments(np.where(stored.started, stored.start, ABSENT)),
            actual_finish=moments(np.where(stored.finished, stored.finish, ABSENT)),
            uses=uses_of(source, staffing, stored, self._lengths),
            ignore_resource_calendars=self._times.ignores,
            milestone_at=self._lengths.milestone_sides(),
            values=self._cells.of(row.values for row in rows),
            carried=[row.head for row in rows],
            calendar=calendar,
            **{name: moments(column(rows, name), source.bars_stay) for name in WINDOW_FIELDS},
        )

    def _with_finishes_in_working_time(self, plan: PlanData, stored: Stored) -> Tasks:
        """To other planners Monday 08:00 is as good a finish as Friday 17:00; here it is later."""
        tasks, lengths = plan.tasks, self._lengths
        typed = column(self._source.rows, "earliest_finish")
        snapped = lengths.walls(lengths.worked(typed), True)
        is_bound = (typed != ABSENT) & (tasks.duration != 0) & ~stored.finished
        # A bound that is not after time 0 binds no task that takes time.
        is_idle = is_bound & (snapped <= calendar_of(plan).start_walls(0))
        is_moved = is_bound & ~is_idle & (snapped != typed)
        change = tr("An earliest finish in time off moved back to the end of the work before it")
        self._notes.about(change, tasks.labels()[is_moved])
        change = tr("An earliest finish before the plan's start was dropped")
        self._notes.about(change, tasks.labels()[is_idle])
        tasks = tasks.with_values(is_moved, earliest_finish=moments(snapped[is_moved]))
        return tasks.with_values(is_idle, earliest_finish=ABSENT)

    def _links(
        self, stored: Stored, tasks: Tasks, calendar: Ints, names: Texts
    ) -> tuple[Links, LinkTraits]:
        rows, labels = self._source.rows, tasks.labels()
        tail, head, kind, lag, unit, is_firm = self._link_columns(stored, labels)
        shares = np.flatnonzero(unit == Lag.PERCENT)
        whole = tasks.duration[tail[shares]]
        minutes = np.rint(untagged(whole) * (lag[shares] / 100) / (MINUTE // 10))
        lag[shares] = (minutes * (MINUTE // 10)).clip(-2 * MAX_TICKS, 2 * MAX_TICKS)
        unit[shares[is_elapsed(whole)]] = Lag.ELAPSED
        self._notes.about(
            tr("A lag in per cent became a fixed one"), labels[np.unique(head[shares])]
        )
        check_lengths(np.abs(lag), labels[head], tr("the lag of a link"))

        basis = np.array([row.lag_clock.value for row in rows], np.int64)[head]
        runs_on = ((unit == Lag.ELAPSED) | (basis == LagClock.ALWAYS.value)) & (lag != 0)
        counted = np.where(
            basis == LagClock.PREDECESSOR.value,
            self.calendars.numbers([row.calendar for row in rows])[tail],
            self.calendars.numbers([row.lag_calendar for row in rows])[head],
        )
        is_usual = (lag == 0) | runs_on | (counted == calendar[head])
        links = Links.of(
            len(tail),
            source=tail,
            target=head,
            type=kind,
            lag=np.where(runs_on, elapsed(lag), lag),
            calendar=np.where(is_usual, "", names[counted]),
        )
        # A manual summary has dates of its own, which its tasks may overrun.
        yields = stored.overrides_links[head] | (stored.overrides_links & ~self._is_task)[tail]
        return links, LinkTraits(links.key[is_firm == 0], links.key[yields])

    def _link_columns(self, stored: Stored, labels: Texts) -> Ints:
        columns = self._source.links.columns(self._source.rows)
        is_loose = (columns[:2] < 0).any(axis=0)
        ends = np.unique(columns[:2, is_loose])
        change = tr("A link to a task that is not in the plan was dropped")
        self._notes.about(change, labels[ends[ends >= 0]])
        heads = columns[1, is_loose]
        stored.reason[heads[heads >= 0]] = Reason.OUTSIDE_LINK
        return columns[:, ~is_loose]


def _earliest_walls(plan: PlanData) -> Spans | None:
    """The earliest schedule if no upper bound counted; None if a loop of links allows none."""
    if (times := least_times(plan)) is None:
        return None
    spans = timeline_of(plan).spans(times)
    with at_place(tr("the schedule")):
        datetime_of(int(spans.end.max(initial=0)))
    return spans


def _note_what_is_unread(source: Source) -> None:
    notes, rows = source.notes, source.rows
    if source.unread:
        kinds = ", ".join(sorted(source.unread))
        notes.say(tr("The plan does not show: {kinds}.", kinds=kinds))
    summaries = (a.label for a, b in pairwise(rows) if b.level > a.level and a.fixed_cost)
    notes.about(tr("The fixed cost of a summary is not counted"), summaries)
    keys = Counter(row.key for row in rows)
    twins = (row.label for row in rows if row.key and keys[row.key] > 1)
    notes.about(tr("Links go to the first of the rows that share an inner key"), twins)


def _make_ids_unique(source: Source, is_task: Flags) -> None:
    rows = [source.rows[k] for k in np.flatnonzero(is_task)]
    for number, row in enumerate(rows, 1):
        row.id = row.id if row.id.strip() else str(number)
    taken = {row.id for row in rows}
    copies: dict[str, int] = {}
    for row in rows:
        wanted = row.id
        if wanted in copies:
            while row.id in taken:
                copies[wanted] += 1
                row.id = f"{wanted} ({copies[wanted]})"
            taken.add(row.id)
            source.notes.about(tr("A repeated id was numbered"), [row.id])
        copies.setdefault(wanted, 1)


def _span(source: Source, stored: Stored) -> tuple[int, int]:
    """The first and the last day that the file speaks of."""
    starts = np.append(stored.start, source.start)
    if (starts == ABSENT).all():
        bounds = [column(source.rows, name) for name in WINDOW_FIELDS]
        starts = np.concatenate([stored.finish, *bounds])
        if (starts == ABSENT).all():
            starts = np.array([wall_of(date.today())])
        day = np.datetime64(int(starts[starts != ABSENT].min()) // DAY, "D")
        source.notes.say(tr("The file has no start date, so the plan starts on {day}.", day=day))
    first = int(starts[starts != ABSENT].min())
    return first // DAY, int(np.r_[first, stored.start, stored.finish].max()) // DAY
