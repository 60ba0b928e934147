"""The one place where a task's time becomes a date and back, with or without calendars.

Three scales meet here, and without a calendar they are one:

- A task's *time* is when its work, or what remains of it, starts, in ticks of its own clock.
- An *instant* is the same for every task: a tick of the plan's calendar or, with several clocks,
  of the clock that never stops.
- A *position* is a place on the time axis: wall time with a calendar, and ticks without one.
"""

from __future__ import annotations

import copy
from typing import Any, NamedTuple

import numpy as np

from tropigui.plan import windows
from tropigui.plan.milestones import Milestones
from tropigui.plan.model.columns import Floats, Texts
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.task_clocks import clocks_of, task_clocks
from tropigui.plan.time import points
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.clocks import ALWAYS, OWN, Clocks
from tropigui.plan.time.date_text import date_words
from tropigui.plan.time.kinds import Flags, Ints, Lengths, Points, Ticks, Walls
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import HOUR, MINUTE, elapsed, is_elapsed, local_decimal, untagged
from tropigui.plan.windows import Bounds
from tropigui.support.frozen import frozen_property
from tropigui.support.translation import tr

Rows = Ints | slice
EVERY = slice(None)


class Spans(NamedTuple):
    begin: Ints
    end: Ints


def timeline_of(plan: PlanData) -> Timeline:
    if not plan.calendar:
        return Timeline(plan)
    return (_SeveralClocks if plan.has_several_clocks else _OneCalendar)(plan, plan.calendar)


def point_words(plan: PlanData, point: int, finish: bool = False) -> str:
    """Write a point as `day 6` or a date. At a break, a `finish` reads as before it."""
    if points.is_dated(point):
        return date_words(points.date_of(point))
    if calendar := plan.calendar:
        wall = int((calendar.finish_walls if finish and point else calendar.start_walls)(point))
        if points.FIRST_WALL <= wall <= points.LAST_WALL:
            return date_words(points.datetime_of(wall))
    phrase = {
        "minute": tr("minute {number}"),
        "hour": tr("hour {number}"),
        "day": tr("day {number}"),
        "week": tr("week {number}"),
    }[plan.units.unit]
    return phrase.format(number=local_decimal(point / plan.units.ticks).replace("-", "−"))


class Timeline:
    """Converts between tasks' times and positions on the chart's axis. This one has no dates."""

    is_dated = False
    clocks: Clocks | None = None
    """Only a plan with several clocks has them."""

    def __init__(self, plan: PlanData) -> None:
        self.plan = plan
        self.has_facts = plan.tasks.has("actual_start")

    def following(self, plan: PlanData) -> Timeline:
        """Return this timeline for a plan that poses the same problem, at no cost."""
        timeline = copy.copy(self)
        timeline.plan = plan
        return timeline

    def point_ticks(self, typed: Points, at_finish: bool) -> Ticks:
        """The plan's ticks of points. A bare date is its day's beginning or, `at_finish`, end."""
        return windows.start_ticks(
            self.plan.calendar, points.day_ends(typed) if at_finish else typed
        )

    def position(self, ticks: Ticks | int, at_finish: Any = False) -> Walls:
        """Place the plan's ticks on the axis: at a break after it or, `at_finish`, before."""
        return np.asarray(ticks)

    def ticks(self, positions: Walls | int) -> Ticks:
        return np.asarray(positions)

    def points(self, positions: Walls | int) -> Points:
        """What a field holds to name these positions."""
        return np.asarray(positions)

    def words(self, position: int) -> str:
        return point_words(self.plan, int(self.points(position)))

    def instant_position(self, instants: Any, at_finish: Any = False) -> Walls:
        return self.position(instants, at_finish)

    def instant_at(self, positions: Walls | int) -> Ints:
        return self.ticks(positions)

    def instant_ticks(self, instants: Any) -> Ticks:
        return np.asarray(instants)

    def times_at(self, positions: Walls | int, rows: Rows) -> Ticks:
        return self.ticks(positions)

    def own_position(self, ticks: Ints, rows: Rows, at_finish: Any) -> Walls:
        """Place ticks of tasks' own clocks on the axis. This is the inverse of `times_at`."""
        return ticks

    def times_of(self, typed: Points, rows: Rows = EVERY) -> Ticks:
        """The times of points that say when tasks start, such as holds."""
        return windows.start_ticks(self.plan.calendar, typed)

    def start_points(self, times: Ticks, rows: Rows) -> Points:
        """Turn tasks' times into points: dates if there is a calendar, so they never drift."""
        return self.points(self.work_spans(times, rows).begin)

    def work_spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        """The positions of the work that is still to do."""
        return Spans(times, times + self.work[rows])

    def spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        """The positions of whole tasks, with their facts as typed."""
        spans = self.work_spans(times, rows)
        if not self.has_facts:
            return spans
        begin = np.where(self.started[rows], self.facts.begin[rows], spans.begin)
        return Spans(
            begin, np.where(self.finished[rows], self.facts.end[rows], np.maximum(begin, spans.end))
        )

    def tick_spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        """Starts and finishes in ticks of the plan's calendar."""
        begin = (
            np.where(self.started[rows], self.fact_ticks.begin[rows], times)
            if self.has_facts
            else times
        )
        return Spans(begin, times + self.work[rows])

    def ticks_between(self, first: Ints, last: Ints) -> Ints:
        """Count the plan's ticks from each task's finish at one time to its finish at another."""
        return self.tick_spans(last).end - self.tick_spans(first).end

    def instants(self, times: Ticks, rows: Rows, at_finish: Any) -> Ints:
        """When the work still to do starts, or when the task finishes."""
        found: Ints = times + self.work[rows] * at_finish
        return found

    def last_instant(self, times: Ticks) -> int:
        """Return when the last task finishes, or 0 if there is none."""
        return int(self.instants(times, EVERY, True).max()) if len(times) else 0

    def least_times(self, instants: Any, rows: Rows, at_finish: Any) -> Ints:
        """The least times at which the tasks start, or finish, no sooner than `instants`."""
        found: Ints = instants - self.work[rows] * at_finish if np.any(at_finish) else instants
        return found

    def greatest_times(self, instants: Any, rows: Rows, at_finish: Any) -> Ints:
        return self.least_times(instants, rows, at_finish)

    def last_within(self, instants: Ints, lengths: Any, clock: Any) -> Ints:
        """The last instant that is no more than each length, on its clock, after each of these."""
        found: Ints = instants + lengths
        return found

    def first_after(self, instants: Ints, lengths: Any, clock: Any) -> Ints:
        """The first instant that is at least each length, on its clock, after each of these."""
        found: Ints = instants + lengths
        return found

    def counted(self, first: Ints, last: Ints, clock: Any) -> Ints:
        """Count the ticks that each clock works from one instant to another."""
        return last - first

    def length(self, ticks: int, row: int) -> int:
        """Turn ticks of one task's own clock into a length, which is elapsed if that is."""
        return ticks

    def lengths(self, ticks: Ints) -> Lengths:
        """Turn ticks of each task's own clock into the lengths that its fields hold."""
        return np.where(is_elapsed(self.stated_work) & (ticks > 0), elapsed(ticks), ticks)

    def calendar_of(self, row: int) -> Calendar | None:
        return self.plan.calendar

    def clocks_named(self, names: Texts) -> Ints:
        return np.full(len(names), OWN)

    @frozen_property
    def clock(self) -> Ints:
        """Each task's own clock, among `clocks`."""
        return np.broadcast_to(np.array(OWN), len(self.plan.tasks))

    @frozen_property
    def bounds(self) -> Bounds:
        """Every task's and phase's windows, and the status date, as instants."""
        return windows.resolve_bounds(self.plan)

    @frozen_property
    def started(self) -> Flags:
        """Whether each task has an actual start, as finished tasks do too."""
        flags: Flags = self.plan.tasks.actual_start != ABSENT
        return flags

    @frozen_property
    def finished(self) -> Flags:
        flags: Flags = self.plan.tasks.actual_finish != ABSENT
        return flags

    @frozen_property
    def facts(self) -> Spans:
        """The positions of the actual starts and finishes, or `ABSENT`."""
        return Spans(
            *map(
                points.counted_ticks, (self.plan.tasks.actual_start, self.plan.tasks.actual_finish)
            )
        )

    @frozen_property
    def fact_ticks(self) -> Spans:
        return Spans(*(_where_present(ends, self.ticks) for ends in self.facts))

    @frozen_property
    def stated_work(self) -> Lengths:
        """The length that picks each task's clock: stated remaining work, or the duration."""
        tasks = self.plan.tasks
        if not tasks.has("remaining"):
            return tasks.duration
        is_stated = (untagged(tasks.remaining) > 0) & ~self.finished
        return np.where(is_stated, tasks.remaining, tasks.duration)

    @frozen_property
    def duration(self) -> Ints:
        """Each task's duration, in ticks of the clock on which its work is still to be done."""
        return np.asarray(untagged(self.plan.tasks.duration))

    @frozen_property
    def work(self) -> Ints:
        """How much of each task is still to do, on its own clock."""
        if not self.has_facts:
            return self.duration
        rows, work = np.flatnonzero(self.started), self.duration.copy()
        if self.plan.status_date != ABSENT:
            now = self.times_of(np.full(len(rows), self.plan.status_date), rows)
            work[rows] -= (now - self.times_at(self.facts.begin[rows], rows)).clip(0, work[rows])
        stated = self.plan.tasks.remaining
        return np.where(self.finished, 0, np.where(stated == ABSENT, work, untagged(stated)))

    @frozen_property
    def done(self) -> Ints:
        """The part of each task's duration that is done."""
        done: Ints = np.maximum(self.duration - self.work, 0)
        return done

    @frozen_property
    def share_done(self) -> Floats:
        """The share of each task's duration that is done, from 0 to 1."""
        return np.where(self.finished, 1.0, self.done / np.maximum(self.duration, 1))


class _OneCalendar(Timeline):
    is_dated = True

    def __init__(self, plan: PlanData, calendar: Calendar) -> None:
        super().__init__(plan)
        self._calendar = calendar

    def position(self, ticks: Ticks | int, at_finish: Any = False) -> Walls:
        back = np.asarray(at_finish) & (np.asarray(ticks) != 0)
        found: Ints = self._calendar.start_walls(np.asarray(ticks) - back) + back
        return found

    def ticks(self, positions: Walls | int) -> Ticks:
        return self._calendar.ticks_at(positions)

    def points(self, positions: Walls | int) -> Points:
        return points.moments(np.asarray(positions))

    def work_spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        calendar, work = self._calendar, self.work[rows]
        begin, end = calendar.start_walls(times), calendar.finish_walls(times + work)
        if len(still := np.flatnonzero(work == 0)):
            if rows is EVERY:
                after = self._milestones.after_break(self.tick_spans(times))[still]
            else:
                after = self._milestones.alone_after_break(
                    np.arange(len(self.work))[rows][still], times[still]
                )
            begin[still] = end[still] = np.where(after, begin[still], end[still])
        return Spans(begin, end)

    @frozen_property
    def _milestones(self) -> Milestones:
        return Milestones(self.plan, self._calendar, self.work == 0, self.facts.end)

    @frozen_property
    def facts(self) -> Spans:
        begin, end = (
            self._fact(self.plan.tasks.actual_start, False),
            self._fact(self.plan.tasks.actual_finish, True),
        )
        return Spans(begin, np.where(end == ABSENT, ABSENT, np.maximum(begin, end)))

    def _fact(self, typed: Points, at_finish: bool) -> Ints:
        found = np.where(points.is_dated(typed), points.walls(typed), ABSENT)
        counted = (typed != ABSENT) & ~points.is_dated(typed)
        found[counted] = self.position(typed[counted], at_finish)
        days = np.flatnonzero(points.is_whole_day(typed))
        found[days] = self._working_edge(found[days], days, at_finish)
        return found

    def _working_edge(self, midnights: Ints, rows: Ints, at_finish: bool) -> Ints:
        """The first or last working moment of each day. A day off gets the usual hours."""
        edge, is_worked = self._day_edges(midnights, rows, at_finish)
        usual = next(filter(None, self._calendar.split_at_midnight.week))
        return np.where(
            is_worked, edge, midnights + MINUTE * (usual[-1][1] if at_finish else usual[0][0])
        )

    def _day_edges(self, midnights: Ints, rows: Ints, at_finish: bool) -> tuple[Ints, Flags]:
        """Where each task's work begins or ends on a day, and whether it works that day at all."""
        first, last = (self.times_at(midnights + shift, rows) for shift in (0, DAY))
        return self.own_position(last if at_finish else first, rows, at_finish), first < last

    def own_position(self, ticks: Ints, rows: Rows, at_finish: Any) -> Walls:
        return (self._calendar.finish_walls if at_finish else self._calendar.start_walls)(ticks)


class _SeveralClocks(_OneCalendar):
    clocks: Clocks

    def __init__(self, plan: PlanData, calendar: Calendar) -> None:
        super().__init__(plan, calendar)
        found = task_clocks(plan, calendar)
        self.clocks = copy.copy(found.clocks)
        self.clocks.step = _grid_step(plan, self.clocks.calendars)
        self._clock_of_name, self._worked_clock = found.of_name, found.worked
        self._named = plan.tasks.calendar, found.named
        self.clock = self._clock_for(self.stated_work)
        if plan.tasks.has("milestone_at"):
            waits = (self.stated_work == 0) & (plan.tasks.milestone_at == "start") & ~self.finished
            self.clock = np.where(waits, found.named, self.clock)

    def _clock_for(self, lengths: Lengths) -> Ints:
        return np.where(is_elapsed(lengths) | (lengths == 0), ALWAYS, self._worked_clock)

    def clocks_named(self, names: Texts) -> Ints:
        is_known = names is self._named[0]
        return self._named[1] if is_known else clocks_of(self._clock_of_name, names)

    def position(self, ticks: Ticks | int, at_finish: Any = False) -> Walls:
        found = super().position(ticks, at_finish)
        if not self._calendar.start_minute:
            return found
        # Other calendars may work at the time that was typed, though the plan's does not.
        return np.where(np.asarray(ticks) == 0, points.wall_of(self._calendar.stated_start), found)

    def instant_position(self, instants: Any, at_finish: Any = False) -> Walls:
        return np.asarray(instants + self.clocks.midnight)

    def instant_at(self, positions: Walls | int) -> Ints:
        return np.asarray(positions - self.clocks.midnight)

    def instant_ticks(self, instants: Any) -> Ticks:
        return self.ticks(self.instant_position(instants))

    def times_at(self, positions: Walls | int, rows: Rows) -> Ticks:
        return self.clocks.worked(self.clock[rows], positions)

    def times_of(self, typed: Points, rows: Rows = EVERY) -> Ticks:
        present = np.where(typed == ABSENT, 0, typed)
        walls = np.where(
            points.is_dated(present), points.walls(present), self._counted(present, False)
        )
        return np.where(typed == ABSENT, ABSENT, self.times_at(walls, rows))

    def work_spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        work = self.work[rows]
        begin = self.own_position(times, rows, False)
        return Spans(begin, np.where(work > 0, self.own_position(times + work, rows, True), begin))

    def tick_spans(self, times: Ticks, rows: Rows = EVERY) -> Spans:
        return Spans(*map(self.ticks, self.spans(times, rows)))

    def instants(self, times: Ticks, rows: Rows, at_finish: Any) -> Ints:
        begin, end = self.work_spans(times, rows)
        walls = np.where(self.finished[rows], self.facts.end[rows], np.where(at_finish, end, begin))
        return self.instant_at(walls)

    def least_times(self, instants: Any, rows: Rows, at_finish: Any) -> Ints:
        at_finish, walls = at_finish & (self.work[rows] > 0), self.instant_position(instants)
        found: Ints = self.clocks.first_from(self.clock[rows], walls, at_finish)
        return found - self.work[rows] * np.asarray(at_finish, np.int64)

    def greatest_times(self, instants: Any, rows: Rows, at_finish: Any) -> Ints:
        at_finish, walls = at_finish & (self.work[rows] > 0), self.instant_position(instants)
        found: Ints = self.clocks.last_by(self.clock[rows], walls, at_finish)
        return found - self.work[rows] * np.asarray(at_finish, np.int64)

    def last_within(self, instants: Ints, lengths: Any, clock: Any) -> Ints:
        worked = self.clocks.worked(clock, self.instant_position(instants))
        return self.instant_at(self.clocks.walls(clock, worked + lengths, False))

    def first_after(self, instants: Ints, lengths: Any, clock: Any) -> Ints:
        worked = self.clocks.worked(clock, self.instant_position(instants))
        return self.instant_at(self.clocks.walls(clock, worked + lengths, True))

    def counted(self, first: Ints, last: Ints, clock: Any) -> Ints:
        since, until = (self.clocks.worked(clock, self.instant_position(x)) for x in (first, last))
        return until - since

    def length(self, ticks: int, row: int) -> int:
        return int(elapsed(ticks)) if ticks and self.clock[row] == ALWAYS else ticks

    def calendar_of(self, row: int) -> Calendar | None:
        return self.clocks.calendar(int(self.clock[row]))

    @frozen_property
    def bounds(self) -> Bounds:
        plan, lasts = self.plan, self.duration > 0
        of_tasks = {
            k: self._bound(k, typed, lasts) for k, typed in windows.task_points(plan).items()
        }
        of_phases = {
            k: self._bound(k, getattr(plan.phases, k), True) for k in windows.PHASE_WINDOWS
        }
        status = int(self._bound("status_date", np.array([plan.status_date]), True)[0])
        return Bounds(of_tasks, of_phases, status, self.clocks.step)

    @frozen_property
    def duration(self) -> Ints:
        units, stated = self.plan.units, self.plan.tasks.duration
        if self.stated_work is stated:
            return np.asarray(untagged(stated))
        return np.asarray(units.recounted(stated, is_elapsed(self.stated_work)))

    def _day_edges(self, midnights: Ints, rows: Ints, at_finish: bool) -> tuple[Ints, Flags]:
        # A fact is history, so neither days away nor the work that remains has a say in it.
        clock = self.clocks.shared[self._clock_for(self.plan.tasks.duration)[rows]]
        first, last = (self.clocks.worked(clock, midnights + shift) for shift in (0, DAY))
        return self.clocks.walls(clock, last if at_finish else first, at_finish), first < last

    def _bound(self, name: str, typed: Points, lasts: Any) -> Ints:
        """A bare date admits every step of its day."""
        rows, found = np.flatnonzero(typed != ABSENT), np.full(len(typed), ABSENT)
        if not len(rows):
            return found
        field, step, typed = FIELDS[name], self.clocks.step, typed[rows]
        lasts = np.broadcast_to(lasts, len(found))[rows]
        into_day = (
            DAY - step * (not field.at_finish)
            if field.loose > 0
            else step * (field.at_finish & lasts)
        )
        dates = points.walls(typed) + points.is_whole_day(typed) * into_day
        if field.loose < 0:
            dates = np.maximum(dates, self.position(0))
        found[rows] = self.instant_at(
            np.where(points.is_dated(typed), dates, self._counted(typed, field.at_finish))
        )
        return found

    def _counted(self, typed: Points, at_finish: bool) -> Ints:
        return self.position(np.where(points.is_dated(typed), 0, typed), at_finish)

    def own_position(self, ticks: Ints, rows: Rows, at_finish: Any) -> Walls:
        return self.clocks.walls(self.clock[rows], ticks, at_finish)


def _grid_step(plan: PlanData, calendars: tuple[Calendar, ...]) -> int:
    """The greatest common divisor of one hour and every length and time of day.

    The unit takes no part, since here θ can depend on the step.
    """
    days = {hours for x in calendars for hours in (*x.week, *x.exceptions.values())}
    edges = np.array([minute * MINUTE for hours in days for period in hours for minute in period])
    typed = [*windows.task_points(plan).values(), plan.tasks.actual_start, plan.tasks.actual_finish]
    typed += [
        *(getattr(plan.phases, k) for k in windows.PHASE_WINDOWS),
        np.array([plan.status_date]),
    ]
    times = [points.walls(x[x != ABSENT]) for x in typed]
    lengths = [
        *windows.lengths_of(plan),
        np.array([plan.tolerance, calendars[0].start_minute * MINUTE]),
    ]
    return windows.common_step(HOUR, [edges, *times, *lengths])


def _where_present(values: Ints, convert: Any) -> Ints:
    absent = values == ABSENT
    return np.where(absent, ABSENT, convert(np.where(absent, 0, values)))
