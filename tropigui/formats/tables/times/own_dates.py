"""Put a table's tasks on the table's own dates, with as few changes to its logic as will do."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.times.working_days import spans
from tropigui.plan.model.outline import by_end, gathered, inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import elapsed, is_elapsed, untagged
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.solve import least_times
from tropigui.support.cancellation import Progress
from tropigui.support.translation import N_, tr

_NEVER = 2**61
_MOST_PASSES = 40


class OwnDates:
    """Fits a plan to a table's dates. A bare date allows any start within its day."""

    def __init__(self, plan: PlanData, start: Points, finish: Points, progress: Progress) -> None:
        self._plan, self._start, self._finish = plan, start, finish
        self._timeline = timeline_of(plan)
        self._rows = np.arange(len(start))
        self._is_dated: Flags = start != ABSENT
        self._first, self._last = self._ranges(start, finish)
        self.times = self._first
        """When each task starts, as the timeline counts."""
        for done in range(_MOST_PASSES):
            progress(done / _MOST_PASSES)
            self._needed = self._needs()
            self._is_broken: Flags = self._needed > self._allowed(self._last)
            self._given = self._least_times()
            times, self.times = self.times, np.maximum(self._first, self._given)
            if np.array_equal(times, self.times):
                break

    def plan(self, notes: Notes) -> PlanData:
        """Return the plan with leads where tasks overlap, and earliest starts where needed."""
        plan, is_broken = self._plan, self._is_broken
        if is_broken.any():
            plan = self._eased(notes)
        is_milestone = (plan.tasks.duration == 0) & (self._given == self._first)
        is_late = self._is_dated & (self._given < self._first)
        if (is_late & (self._given > -_NEVER)).any():
            notes.about(
                tr("A start that is later than its links give became the earliest start"),
                plan.tasks.labels()[is_late & (self._given > -_NEVER)],
            )
        notes.about(
            tr("By its start and its duration, a task ends before the day of its Finish"),
            plan.tasks.labels()[self._ends_early()],
        )
        # A milestone between two days would show on the first of them.
        is_kept = is_late | (self._is_dated & is_milestone & bool(plan.calendar))
        earliest = np.where(is_kept, self._start, plan.tasks.earliest_start)
        plan = replace(plan, tasks=replace(plan.tasks, earliest_start=earliest), objective="finish")
        return self._with_circles_held(plan)

    def _with_circles_held(self, plan: PlanData) -> PlanData:
        """Tasks that only wait for one another would all slide to the project's start."""
        links, tasks = plan.links, plan.tasks
        may_circle = (links.source >= links.target) | (links.source < 0) | (links.target < 0)
        if not may_circle.any() or (times := least_times(plan)) is None:
            return plan
        slides = self._is_dated & (times < self._first)
        earliest = np.where(slides, self._start, tasks.earliest_start)
        return replace(plan, tasks=replace(tasks, earliest_start=earliest))

    def contradicts_most_links(self) -> bool:
        return bool(2 * self._is_broken.sum() > len(self._is_broken))

    def _ends_early(self) -> Flags:
        """Fractions of days leave room for a later start, which only a link would take up."""
        is_day: Flags = points.is_whole_day(self._finish)
        work = self._timeline.duration
        if not is_day.any():
            return is_day
        midnight = np.where(is_day, points.walls(self._finish), 0)
        begin, end = (self._timeline.times_at(midnight + x, self._rows) for x in (0, DAY))
        is_early: Flags = (work > 0) & (self.times + work <= begin) & (begin < end)
        return is_early & is_day & self._is_dated

    def _ranges(self, start: Points, finish: Points) -> tuple[Ints, Ints]:
        timeline, work = self._timeline, self._timeline.duration
        origin = timeline.least_times(timeline.instant_at(timeline.position(0)), self._rows, False)
        first = np.maximum(timeline.times_of(np.where(self._is_dated, start, 0)), origin)
        day_end, finish_end = (
            timeline.times_at(
                np.where(points.is_whole_day(x), points.walls(x), 0) + DAY, self._rows
            )
            for x in (start, finish)
        )
        last = np.where(points.is_whole_day(start), day_end - (work > 0), first)
        last = np.where(points.is_whole_day(finish), np.minimum(last, finish_end - work), last)
        return first, np.where(self._is_dated, np.maximum(first, last), first + 2**50)

    def _ends(self, times: Ints) -> tuple[Ints, Ints]:
        """The instants at which each task and phase starts, and finishes."""
        plan = self._plan
        begin, end = (self._timeline.instants(times, self._rows, x) for x in (False, True))
        return (
            by_end(begin, gathered(plan, begin, np.minimum, _NEVER)),
            by_end(end, gathered(plan, end, np.maximum, -_NEVER)),
        )

    def _left(self) -> Ints:
        links, (begin, end) = self._plan.links, self._ends(self.times)
        return np.where(links.from_finish, end[links.source], begin[links.source])

    def _allowed(self, times: Ints) -> Ints:
        links, (begin, end) = self._plan.links, self._ends(times)
        return np.where(links.to_finish, end[links.target], begin[links.target])

    def _needs(self) -> Ints:
        """For each link, the first instant at which it lets the end that it enters be."""
        links, timeline, left = self._plan.links, self._timeline, self._left()
        needed: Ints = left + untagged(links.lag)
        if timeline.clocks:
            worked = np.flatnonzero((links.lag != 0) & ~is_elapsed(links.lag))
            names = by_end(self._plan.tasks.calendar, np.full(len(self._plan.phases), "", object))
            clock = timeline.clocks_named(names[links.target[worked]])
            ticks = timeline.clocks.worked(clock, timeline.instant_position(left[worked]))
            walls = timeline.clocks.walls(clock, ticks + untagged(links.lag[worked]), True)
            needed[worked] = timeline.instant_at(walls)
        return needed

    def _least_times(self) -> Ints:
        """The times that the links give, or for a broken link its task's first; else `-_NEVER`."""
        plan, links, count = self._plan, self._plan.links, len(self._rows)
        needed = np.where(self._is_broken, self._allowed(self._first), self._needed)
        times = np.full(count, -_NEVER)
        for at_finish in (False, True):
            bound, chosen = np.full(count + len(plan.phases), -_NEVER), links.to_finish == at_finish
            np.maximum.at(bound, links.target[chosen], needed[chosen])
            above = inherited(plan.phases, bound[count:][::-1], np.maximum, -_NEVER)
            bound = np.maximum(bound[:count], above[plan.tasks.parent])
            rows = np.flatnonzero(bound > -_NEVER)
            least = self._timeline.least_times(bound[rows], rows, at_finish)
            times[rows] = np.maximum(times[rows], least)
        return times

    def _eased(self, notes: Notes) -> PlanData:
        """A link that the dates break gets their overlap as a lead; a backward one is ignored."""
        plan, links, (begin, _) = self._plan, self._plan.links, self._ends(self.times)
        gap = self._allowed(self._first) - self._left()
        is_own = links.source == links.target
        is_backward = self._is_broken & (is_own | (begin[links.target] < begin[links.source]))
        is_led = self._is_broken & ~is_backward
        lag = np.where(is_led, elapsed(gap) if self._timeline.clocks else gap, links.lag)
        labels = by_end(plan.tasks.labels(), plan.phases.labels())
        notes.about(
            tr(
                "A task that starts sooner than its link allows keeps its date, by a lead on that"
                " link"
            ),
            labels[np.unique(links.target[is_led])],
        )
        notes.about(
            tr("A link into a task that starts before its predecessor does is ignored"),
            labels[np.unique(links.target[is_backward & ~is_own])],
        )
        notes.about(
            tr("A link from a task to itself is ignored"),
            labels[np.unique(links.target[is_backward & is_own])],
        )
        if is_backward.any():
            self._needed[is_backward], self._is_broken = -_NEVER, is_led
            self._given = self._least_times()
        return replace(plan, links=replace(links, lag=lag, ignored=links.ignored | is_backward))


def started_in_time(plan: PlanData, notes: Notes) -> PlanData:
    """Start a table that has deadlines and no start on its first date, or sooner if need be."""
    if not (calendar := plan.calendar):
        return plan
    due, start = plan.tasks.latest_finish, calendar.start
    note = N_("No task has a start date, so the project starts on the first date, {start}.")
    rows = np.flatnonzero(points.is_dated(due))
    if len(rows) and (times := least_times(plan)) is not None:
        finish = timeline_of(plan).tick_spans(times).end[rows]
        late = int((finish - spans(calendar, np.zeros_like(rows), due[rows])).max())
        if late > 0 or (late == 0 and not calendar.hours_on(start)):
            start = points.datetime_of(int(calendar.start_walls(-max(late, 1)))).date()
            note = N_(
                "No task has a start date, so the project starts in time for its deadlines,"
                " {start}."
            )
    notes.say(tr(note, start=start))
    others = {name: replace(own, start=start) for name, own in plan.calendars.items()}
    return replace(plan, calendar=replace(calendar, start=start), calendars=others)
