"""The calendars that a file's tasks use, of which the most used becomes the plan's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.model import ImportedResource, Source
from tropigui.formats.planners.workdays import Workdays
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import DayRanges
from tropigui.plan.model.outline import free_id
from tropigui.plan.time.calendar import Calendar, common_time, common_week
from tropigui.plan.time.clocks import ALWAYS, OWN, Clocks, TimeAway
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, FIRST_WALL, datetime_of, wall_of
from tropigui.plan.time.units import Units
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_CALENDARS, check_count
from tropigui.support.translation import N_, tr

_MOST_DAYS = 2_000_000


class FileCalendars:
    """A file's calendars, numbered as in `clocks`. Those with equal working time share one."""

    def __init__(
        self, source: Source, keys: Iterable[str], days: tuple[int, int], notes: Notes,
        progress: Progress, resources: Sequence[ImportedResource],
    ) -> None:  # fmt: skip
        """`days` are the first and the last for which repeating days off are needed."""
        people = [x for x in resources if not x.material]
        shared = [
            *keys,
            *(x.calendar if x.base_calendar is None else x.base_calendar for x in people),
        ]
        known = set(shared)
        base_of = {x.calendar: x.base_calendar for x in people if x.calendar not in known}
        wanted = [x for x in {**dict.fromkeys(shared), **base_of} if x in source.calendars]
        wanted = [x for x in wanted if x != source.calendar]
        self.away: dict[str, DayRanges] = {}
        """For each personal calendar that is only its base without some days, those days."""
        numbers: dict[object, int] = {}
        self._number_of: dict[str, int] = {}
        self._stated: dict[int, Workdays] = {}
        self.repeat = False
        """Whether any has days that repeat for longer than they are written out."""
        calendars: list[Calendar] = []
        written = 0
        for k, key in enumerate([source.calendar, *wanted]):
            share = stretch(progress, k / (len(wanted) + 1), (k + 1) / (len(wanted) + 1))
            try:
                stated = source.calendars.get(key, Workdays)()
                calendar = stated.calendar(*days, notes, share)
            except PlanError as error:
                if key == source.calendar:
                    raise
                notes.about(
                    tr("The project's calendar stands in for one that is faulty"), [str(error)]
                )
                continue
            self.repeat |= any(rule.is_long for rule in stated.rules)
            written += len(calendar.exceptions)
            check_count(written, _MOST_DAYS, N_("exceptions in all calendars"))
            if key in base_of and calendars:
                base = self._number_of.get(base_of[key] or "", OWN)
                if (away := _days_away(calendar, calendars[max(base - ALWAYS, 0)])) is not None:
                    self._number_of[key], self.away[key] = base, away
                    continue
            content = calendar.week, tuple(calendar.exceptions.items())
            if content not in numbers and len(calendars) == MAX_CALENDARS:
                change = tr(
                    "Past {limit:,} calendars, the project's stands in for", limit=MAX_CALENDARS
                )
                notes.about(change, [stated.name or key])
                continue
            if content not in numbers:
                numbers[content] = ALWAYS + len(calendars) if calendars else OWN
                self._stated[numbers[content]] = stated
                calendars.append(calendar)
            self._number_of[key] = numbers[content]
        self.clocks = Clocks(calendars[0], calendars[1:], 1)

    def numbers(self, keys: Sequence[str]) -> Ints:
        return np.array([self._number_of.get(key, OWN) for key in keys], np.int64)

    def keys(self, number: int) -> list[str]:
        """Return the file's keys of the calendars that share a number."""
        return [k for k, own in self._number_of.items() if own == number and k not in self.away]

    def added(self, name: str, calendar: Calendar) -> int | None:
        """Number a calendar that the file lacks, unless the plan is full. It precedes `joint`."""
        calendars = self.clocks.calendars
        if known := [k for k in self._stated if calendars[k] == calendar]:
            return known[0]
        if len(self._stated) == MAX_CALENDARS:
            return None
        self._stated[len(calendars)] = Workdays(name=name)
        self.clocks = Clocks(calendars[OWN], [*calendars[ALWAYS + 1 :], calendar], 1)
        return len(calendars)

    def joint(self, wanted: Sequence[tuple[frozenset[int], DayRanges]]) -> list[int]:
        """Add a clock for the time that some calendars share outside some days; -1 if none."""
        calendars = list(self.clocks.calendars)
        shared = {frozenset([k]): k for k in range(len(calendars))}
        for numbers in dict.fromkeys(numbers for numbers, _ in wanted):
            if numbers not in shared:
                own = [calendars[k] for k in sorted(numbers)]
                shared[numbers] = len(calendars) if any(common_week(own)) else -1
                calendars += [common_time(own)] if shared[numbers] >= 0 else []
        absent = list(dict.fromkeys(x for x in wanted if x[1] and shared[x[0]] >= 0))
        stretches = [
            (k, wall_of(first), wall_of(last) + DAY)
            for k, (_, away) in enumerate(absent)
            for first, last in away
        ]
        bases = np.array([shared[numbers] for numbers, _ in absent], np.int64)
        away = TimeAway(bases, *np.array(stretches, np.int64).reshape(-1, 3).T)
        self.clocks = Clocks(calendars[OWN], calendars[ALWAYS + 1 :], 1, away)
        clock_of = {each: k for k, each in enumerate(absent, len(calendars))}
        return [clock_of.get(each, shared[each[0]]) for each in wanted]

    def units(self, number: int) -> Units | None:
        return self._stated[number].units

    def names(self) -> Texts:
        """Return the calendars' names, in the order of their numbers."""
        names, taken = np.full(len(self.clocks.calendars), "", object), set[str]()
        for number, stated in self._stated.items():
            names[number] = free_id(stated.name or "Calendar", taken)
        return names

    def starting_by(self, own: int, walls: Ints, clock: Ints) -> Calendar:
        """The calendar `own`, begun so early that no work on these clocks precedes time 0."""
        calendar = self.clocks.calendars[own]
        zero = self.clocks.worked(clock, calendar.start_walls(0))
        if len(sooner := walls[self.clocks.worked(clock, walls) < zero]):
            last_worked = int(calendar.finish_walls(calendar.ticks_at(sooner.min()))) - 1
            day = datetime_of(max(last_worked // DAY * DAY, FIRST_WALL)).date()
            return replace(calendar, start=day)
        return calendar


def starting_at(calendar: Calendar, milestones: Ints) -> Calendar:
    """Begin a calendar at the first of these wall times, if that precedes its first work."""
    if not len(milestones) or milestones.min() >= calendar.start_walls(0):
        return calendar
    return calendar.starting(datetime_of(int(milestones.min())))


def most_used(numbers: Ints) -> int:
    """Return the number of the calendar that most tasks use. The project's own wins a tie."""
    return int(np.bincount(numbers, minlength=1).argmax())


def _days_away(own: Calendar, base: Calendar) -> DayRanges | None:
    """The whole days that `own` takes off `base`, or None if it differs in another way."""
    days = sorted({*own.exceptions, *base.exceptions})
    if own.week != base.week or any(own.hours_on(x) not in ((), base.hours_on(x)) for x in days):
        return None
    ranges: list[list[date]] = []
    for day in (x for x in days if not own.hours_on(x)):
        if ranges and (day - ranges[-1][-1]).days == 1:
            ranges[-1].append(day)
        else:
            ranges.append([day])
    return frozenset((run[0], run[-1]) for run in ranges if any(map(base.hours_on, run)))
