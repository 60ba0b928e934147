"""On which calendar each row works, once its resources' calendars and days away count."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.formats.planners.convert.calendars import FileCalendars, most_used
from tropigui.formats.planners.convert.resources import Staffing
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.formats.planners.convert.time_off import (
    milestones_on_days_off,
    misses_days,
    round_the_clock,
    with_days_off_worked,
)
from tropigui.formats.planners.model import Reason, Source, column
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import DayRanges, Resources
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT


class WorkingTimes:
    """A task heeds its resources if its file says so, unless its stored dates show otherwise."""

    def __init__(
        self, source: Source, stored: Stored, is_task: Flags, calendars: FileCalendars,
        staffing: Staffing,
    ) -> None:  # fmt: skip
        rows = source.rows
        self._calendars, self._staffing = calendars, staffing
        self._duration = column(rows, "duration")
        self._base = calendars.numbers([x.calendar for x in staffing.stated]).tolist()
        self._away: list[DayRanges] = [
            calendars.away.get(x.calendar, frozenset()) | {*x.away} for x in staffing.stated
        ]
        self._is_named = [x.calendar in source.calendars and not source.bars_stay
                          for x in staffing.stated]  # fmt: skip
        people = {row: own for row in staffing.assignments if (own := staffing.people(row))}
        lasts = is_task & (self._duration != 0)
        alone = calendars.numbers([row.calendar for row in rows])
        usual = alone.copy()
        for row, own in people.items():
            if rows[row].follows_resources and len(bases := self._bases(own)) == 1:
                usual[row] = bases.pop()
        kept = source.plan_calendar
        self.own = most_used(usual[lasts]) if kept is None else int(calendars.numbers([kept])[0])
        """The number of the plan's calendar."""
        timed = is_task & (column(rows, "is_elapsed") == 0) & (not source.bars_stay)
        stated_alone, alone = (
            alone,
            with_days_off_worked(calendars, alone, stored, self._duration, timed),
        )
        is_off = milestones_on_days_off(calendars.clocks, usual, stored, timed & ~lasts)
        if is_off.any() and (always := round_the_clock(calendars)) is not None:
            alone[is_off] = usual[is_off] = always
        self.named, self.counted = alone.copy(), alone.copy()
        """The calendar that each row names, and the one on which it works."""
        self.ignores = np.zeros(len(rows), bool)
        self._needs_name: set[int] = set()

        heeding = {}
        for row, own in people.items():
            stated = rows[row]
            if not (stated.follows_resources or stated.waits_for_resources):
                self.ignores[row] = True
            elif not lasts[row]:  # A milestone heeds no resource, so it names their calendar.
                self.named[row] = self.counted[row] = usual[row]
            elif not stated.is_elapsed:
                bases = self._bases(own)
                bases |= set() if stated.follows_resources and bases else {int(alone[row])}
                heeding[row] = frozenset(bases), frozenset().union(*(self._away[k] for k in own))
        joint = alone.copy()
        joint[list(heeding)] = calendars.joint(list(heeding.values()))
        can_work = joint >= 0
        joint = np.where(can_work, joint, alone)
        if source.bars_stay:  # GanttProject counts a duration with no regard to days off.
            end = calendars.clocks.worked(alone, stored.start.clip(0)) + self._duration.clip(0)
            finish = calendars.clocks.walls(alone, end, True)
            stored = replace(stored, finish=np.where(lasts, finish, ABSENT))
        is_joint = can_work & self._suits(stored, joint, alone, source.bars_stay)
        for row, (shared, _) in heeding.items():
            if joint[row] != alone[row] and not self._fits[row] and stored.is_dated[row]:
                stored.reason[row] = Reason.RESOURCES
            if not is_joint[row]:
                self.ignores[row] = True
                continue
            self.counted[row] = joint[row]
            if rows[row].follows_resources and self._bases(people[row]):
                self.named[row] = self.own
            if self.own in shared and len(shared) > 1:
                self._needs_name |= people[row]
        self.works_time_off = (alone != stated_alone) & (self.named == alone)
        """The rows that got a calendar on which their stored days are working days."""

    def _bases(self, resources: set[int]) -> set[int]:
        return {self._base[k] for k in resources if self._is_named[k]}

    def _suits(self, stored: Stored, joint: Ints, alone: Ints, in_whole_days: bool) -> Flags:
        clocks, is_dated = self._calendars.clocks, stored.is_dated
        ends = [np.where(is_dated, walls, 0) for walls in (stored.start, stored.finish)]
        begin, end = (clocks.worked(joint, walls) for walls in ends)
        first, last = (clocks.worked(alone, walls) for walls in ends)
        fits_joint, fits_alone = end - begin == self._duration, last - first == self._duration
        self._fits = fits_joint | fits_alone
        works_then = (end > begin) & ~misses_days(clocks, joint, *ends)
        # Each resource of a task may work its own days, so that together they have too few.
        has_room = (end - begin >= self._duration) | (stored.started & (not in_whole_days))
        suits: Flags = ~is_dated | (joint == alone) | fits_joint
        suits |= ~fits_alone & works_then & has_room
        return suits

    def resources(self, names: Texts) -> Resources:
        """Return the resources. One on the plan's calendar names it only where that matters."""
        calendar = [
            names[base] if is_named and (base != self.own or k in self._needs_name) else ""
            for k, (base, is_named) in enumerate(zip(self._base, self._is_named, strict=True))
        ]
        resources = self._staffing.resources
        rows = np.flatnonzero(resources.material == "")
        return resources.with_values(
            rows, calendar=[calendar[k] for k in rows], away=[self._away[k] for k in rows]
        )
