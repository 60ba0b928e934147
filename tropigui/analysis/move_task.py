"""Putting a task at a time: by a hold within its range, and past that by a window bound."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tropigui.plan import edits
from tropigui.plan.edits.calendar import with_holds
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import point_words
from tropigui.schedule.bound_points import bound_time, point_for
from tropigui.schedule.explain.figures import Figures, as_opening
from tropigui.schedule.explain.steps import explain_earliest
from tropigui.schedule.explain.summary import headline, some_tasks
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


@dataclass(frozen=True)
class Push:
    """What putting a task at a given time would do to the plan."""

    result: Result
    """Its plan is the edited one. A conflict is that of a late plan."""
    action: str = ""
    """The fields that are set. Empty if the task stays where it is."""
    cost: str = ""
    obstacle: str = ""
    """Why the task goes no further."""

    @property
    def schedule(self) -> Schedule:
        schedule = allowing_late(self.result)
        assert isinstance(schedule, Schedule)
        return schedule

    @property
    def words(self) -> str:
        parts = (self.cost, self.obstacle, self.action)
        return " ".join(part + "." for part in parts if part)


class TaskMover:
    """Works out moves of one task in one schedule. Times are on the task's own clock."""

    def __init__(self, schedule: Schedule, row: int) -> None:
        self._schedule, self._row, self._timeline = schedule, row, schedule.timeline
        # No window binds a fact, so the rest of a started task is placed by its finish.
        end = "finish" if self._timeline.started[row] else "start"
        self._lower, self._upper = f"earliest_{end}", f"latest_{end}"
        self._unbound: dict[str, Schedule] = {}

    @cached_property
    def range(self) -> tuple[int, int]:
        return self._schedule.range_for_dragging(self._row)

    def must_solve(self, time: int) -> bool:
        """Whether moving the task to this time takes a solve. A hold takes none."""
        inside = self.range[0] <= time <= self.range[1]
        return not inside and not self._timeline.finished[self._row]

    def to(self, time: int, progress: Progress = unwatched) -> Push:
        if self._timeline.finished[self._row]:
            phrase = tr("{name} is finished, and its dates are facts")
            return Push(self._schedule, obstacle=phrase.format(name=self._name))
        if not self.must_solve(time):
            return self._held(time)
        try:
            if time < self.range[0] and time < self._floor[0]:
                return replace(self.to(self._floor[0], progress), obstacle=self._floor[1])
            return self._bounded(time, progress)
        except PlanError as error:
            phrase = tr("{name} cannot go there: {error}")
            return Push(self._schedule, obstacle=phrase.format(name=self._name, error=error))

    @property
    def _name(self) -> str:
        return self._schedule.plan.mention(self._row)

    @cached_property
    def _floor(self) -> tuple[int, str]:
        """The soonest that the task can be without a lower bound of its own, and why."""
        row, both = self._row, (self._without(self._lower), self._schedule)
        schedule = min(both, key=lambda x: x.optimum.soonest_times[row])
        driver = explain_earliest(schedule, row, soonest=True).driver
        phrase = tr("No sooner: {driver}")
        return int(schedule.optimum.soonest_times[row]), phrase.format(driver=driver)

    def _without(self, field: str) -> Schedule:
        """The schedule if the task had no such bound. A drag asks for it at every step."""
        if field not in self._unbound:
            before = self._schedule
            plan = edits.set_task_values(before.plan, self._row, **{field: ABSENT})
            found = before if plan is before.plan else allowing_late(solve(plan))
            self._unbound[field] = found if isinstance(found, Schedule) else before
        return self._unbound[field]

    def _held(self, time: int) -> Push:
        before, rows = self._schedule, np.array([self._row])
        if self._timeline.clocks:  # The range may have gaps, which the task goes on across.
            optimum, is_sooner = before.optimum, time < before.times[self._row]
            across = optimum.greatest_by if is_sooner else optimum.least_from
            time = int(across(rows, np.array([time]))[self._row])
        after = before.following(with_holds(before.plan, rows, time))
        when = self._timeline.words(int(self._timeline.work_spans(np.array([time]), rows).begin[0]))
        return Push(after, tr("Hold at {when}", when=when), self._cost(after, False))

    def _bounded(self, time: int, progress: Progress) -> Push:
        row = self._row
        for values in self._trials(time):
            plan = edits.set_task_values(self._schedule.plan, row, held=ABSENT, **values)
            result = solve(plan, progress)
            after = allowing_late(result)
            if isinstance(after, RuleConflict):
                raise PlanError(headline(after))
            if after.times[row] != time:
                held = after.following(with_holds(plan, row, time))
                after = held if held.times[row] == time else after
            if after.times[row] == time:
                break
        assert isinstance(after, Schedule)
        action = ", ".join(_setting_words(plan, *each) for each in values.items())
        action = tr("Sets {action}", action=action)
        return Push(result.following(after.plan), action, self._cost(after, True))

    def _trials(self, time: int) -> Iterator[dict[str, int]]:
        """The task's own bound gives way if it is in the way, and that may be enough."""
        later, timeline, row = time > self.range[1], self._timeline, self._row
        pushing, yielding = (self._lower, self._upper) if later else (self._upper, self._lower)
        limit, values = bound_time(timeline, yielding, row), {}
        if limit is not None and (limit < time if later else limit > time):
            is_needless = not later and time == self._floor[0]
            values[yielding] = ABSENT if is_needless else point_for(timeline, yielding, row, time)
            free = self._without(yielding).optimum
            if time <= free.latest[row] if later else time >= free.earliest[row]:
                yield values
        yield {pushing: point_for(timeline, pushing, row, time), **values}

    def _cost(self, after: Schedule, solved: bool) -> str:
        before, plan = self._schedule, after.plan
        change = Figures.of(before).change_words(Figures.of(after), plan)
        if not solved:
            return as_opening(change)
        same = tr("θ and the finish stay") if has_spread(plan) else tr("The finish stays")
        parts = [as_opening(change) or same]
        moved = np.flatnonzero(after.times != before.times)
        if len(moved := moved[moved != self._row]):
            parts.append(tr("moves {tasks}", tasks=some_tasks(plan, moved, 1)))
        if len(lost := np.setdiff1d(after.holds.suspended, before.holds.suspended)):
            phrase = tr("suspends the hold of {tasks}")
            parts.append(phrase.format(tasks=some_tasks(plan, lost, 1)))
        return "; ".join(parts)


def _setting_words(plan: PlanData, field: str, point: int) -> str:
    if point == ABSENT:
        return tr("no “{title}”", title=FIELDS[field].title)
    return f"“{FIELDS[field].title}” {point_words(plan, point, FIELDS[field].at_finish)}"
