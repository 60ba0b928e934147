"""Several calendars side by side. Each counts its own ticks from one midnight."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from tropigui.plan.time.absences import Absences
from tropigui.plan.time.calendar import WHOLE_DAY, Calendar, common_hours
from tropigui.plan.time.clock_table import ALWAYS, OWN, WEEK, absence_at, clock_table, convert
from tropigui.plan.time.kinds import Ints, Ticks, Walls
from tropigui.plan.time.points import DAY, datetime_of, wall_of
from tropigui.plan.time.units import MINUTE

__all__ = ["ALWAYS", "OWN", "Clocks", "Stretches", "TimeAway", "expanded"]

_NONE = np.empty(0, np.int64)


class TimeAway(NamedTuple):
    """Further clocks, each of which is one of the calendars less some stretches of wall time."""

    calendar: Ints = _NONE
    """For each of these clocks."""
    owner: Ints = _NONE
    """For each stretch, which of these clocks loses it."""
    begin: Ints = _NONE
    end: Ints = _NONE


class Stretches(NamedTuple):
    """Pieces of time, in the order of the things that they are pieces of."""

    owner: Ints
    begin: Ints
    end: Ints


def expanded(first: Ints, end: Ints) -> tuple[Ints, Ints]:
    """List every number of each range: the range's index, and the number."""
    count = np.maximum(end - first, 0)
    index = np.repeat(np.arange(len(count)), count)
    return index, np.arange(len(index)) + (first - np.cumsum(count) + count)[index]


class Clocks:
    """A plan's clocks by number. Methods take a clock for each value, or one for all.

    The first are its `calendars`. Each of the rest is one of those less some people's days away,
    which takes a few numbers where a calendar of its own would take thousands.
    """

    def __init__(
        self, own: Calendar, others: Sequence[Calendar], step: int, away: TimeAway | None = None
    ) -> None:
        always, away = Calendar(own.start, (((0, WHOLE_DAY),),) * 7), away or TimeAway()
        self.calendars, self.step = (own, always, *others), step
        self.midnight = wall_of(own.start)
        self.shared: Ints = np.append(np.arange(len(self.calendars)), away.calendar)
        """For each clock, that of its calendar: the same with the days away put back."""
        self.last_away = int(away.end.max(initial=self.midnight))
        self.first_away = int(away.begin.min(initial=self.midnight))
        begin, end, calendar = away.begin.copy(), away.end.copy(), away.calendar[away.owner]
        for k in np.unique(calendar).tolist():
            for walls in (begin, end):
                walls[calendar == k] = self.calendars[k].ticks_at(walls[calendar == k])
        self.absences = Absences.of(len(self.shared), away.owner + len(self.calendars), begin, end)
        self.table = cache(partial(clock_table, self.calendars, self.shared, self.absences))
        """Returns the clocks as kernels take them. Copies of this object share it."""
        self._built: dict[int, Calendar] = {}

    def calendar(self, clock: int) -> Calendar:
        """Return one clock as a calendar, whose exceptions hold its days away."""
        if clock < len(self.calendars):
            return self.calendars[clock]
        if clock not in self._built:
            whole = self.calendars[self.shared[clock]].split_at_midnight
            days = dict(whole.exceptions)
            _, begins, ends = self.time_away(np.array([clock]), self.first_away, self.last_away)
            for begin, end in zip(begins.tolist(), ends.tolist(), strict=True):
                for midnight in range(begin // DAY * DAY, end, DAY):
                    day = datetime_of(midnight).date()
                    left = (
                        (0, (begin - midnight) // MINUTE),
                        ((end - midnight) // MINUTE, WHOLE_DAY),
                    )
                    days[day] = common_hours(days.get(day, whole.hours_on(day)), left)
            self._built[clock] = replace(whole, exceptions=days)
        return self._built[clock]

    def worked(self, clock: Any, walls: Walls | int) -> Ticks:
        return self._converted(clock, np.subtract(walls, self.midnight), to_walls=False)

    def walls(self, clock: Any, ticks: Ticks | int, at_finish: Any) -> Walls:
        """When work that starts at each tick begins, or work that finishes there ends."""
        back = np.multiply(at_finish, self.step)
        found: Ints = self._converted(clock, ticks - back, to_walls=True) + (self.midnight + back)
        return found

    def calm(self, sign: int) -> Ticks:
        """Return each clock's tick from which all weeks are alike, as time runs by `sign`."""
        days = [self.first_away, self.last_away]
        for calendar in self.calendars:
            odd = list(calendar.split_at_midnight.exceptions)
            days += map(wall_of, odd[:1] + odd[-1:])
        wall = max(days) + DAY + WEEK if sign > 0 else min(days) - WEEK
        return sign * self.worked(np.arange(len(self.shared)), wall)

    def first_from(self, clock: Any, walls: Walls, at_finish: Any) -> Ticks:
        """The least ticks whose start, or finish, is not before each wall time."""
        back = np.multiply(at_finish, self.step)
        found: Ints = self.worked(clock, walls - back) + back
        return found

    def last_by(self, clock: Any, walls: Walls, at_finish: Any) -> Ticks:
        """The greatest ticks whose start, or finish, is not after each wall time."""
        return self.first_from(clock, walls + self.step, at_finish) - self.step

    def working(self, clock: Ints, begin: Walls, end: Walls) -> Stretches:
        """The working periods of each clock between two wall times."""
        shared, lasts = self.shared[clock], begin < end
        whole = np.flatnonzero((shared == ALWAYS) & lasts)
        found = [(whole, begin[whole], end[whole])]
        for k in np.setdiff1d(shared[lasts], ALWAYS).tolist():
            own = np.flatnonzero((shared == k) & lasts)
            covered = int(begin[own].min()) // DAY * DAY, int(end[own].max()) // DAY * DAY + DAY
            at, size = self.calendars[k].periods_between(*covered)
            index, row = expanded(
                (at + size).searchsorted(begin[own], "right"), at.searchsorted(end[own])
            )
            own = own[index]
            found.append(
                (own, np.maximum(at[row], begin[own]), np.minimum((at + size)[row], end[own]))
            )
        index, first, last = map(np.concatenate, zip(*found, strict=True))
        kept, away = np.ones(len(index), bool), clock[index] >= len(self.calendars)
        # A day away takes whole periods.
        kept[away] = self.worked(clock[index[away]], first[away]) < self.worked(
            clock[index[away]], last[away]
        )
        order = np.flatnonzero(kept)[np.argsort(index[kept], kind="stable")]
        return Stretches(index[order], first[order], last[order])

    def time_away(self, clock: Ints, begin: Walls | int, end: Walls | int) -> Stretches:
        """The absences that take working time from each clock between two wall times."""
        shared, table = self.shared[clock], self.absences
        since, until = self.worked(shared, begin), self.worked(shared, end)
        first_row, last_row = (absence_at(self.table(), clock, x) for x in (since, until - 1))
        index, row = expanded(first_row, last_row + 1)
        first = np.maximum(table.shared[row], since[index])
        last = np.minimum(table.own[row] + table.lost[row], until[index])
        index, first, last = (x[first < last] for x in (index, first, last))
        return Stretches(
            index, self.walls(shared[index], first, False), self.walls(shared[index], last, True)
        )

    def _converted(self, clock: Any, values: Any, to_walls: bool) -> Ints:
        shape = np.broadcast(clock, values).shape or (1,)
        both = np.empty((2, *shape), np.int64)
        both[0], both[1] = clock, values
        convert.run(self.table(), both[0].ravel(), both[1].ravel(), to_walls, small=True)
        found: Ints = both[1]
        return found
