"""Tasks that are stored on days which their calendar does not work, and the calendars that do."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tropigui.formats.planners.convert.calendars import FileCalendars
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.plan.time.calendar import WHOLE_DAY, Calendar
from tropigui.plan.time.clocks import Clocks
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY
from tropigui.support.translation import tr


def misses_days(clocks: Clocks, clock: Ints, start: Ints, finish: Ints) -> Flags:
    """Tell for each span whether its clock's work would begin or end on another day."""
    begin, end = clocks.worked(clock, start), clocks.worked(clock, finish)
    found: Flags = (
        (clocks.walls(clock, begin, False) // DAY != start // DAY)
        | ((clocks.walls(clock, end, True) - 1) // DAY != (finish - 1) // DAY)
        | (end == begin)
    )
    return found


def with_days_off_worked(
    calendars: FileCalendars, number: Ints, stored: Stored, duration: Ints, among: Flags
) -> Ints:
    """Give a calendar with more days to each task whose dates and duration fit that and no less."""
    rows = np.flatnonzero(among & stored.is_dated & ~stored.finished & (duration > 0))
    clocks, start, finish = calendars.clocks, stored.start, stored.finish
    span = clocks.worked(number[rows], finish[rows]) - clocks.worked(number[rows], start[rows])
    rows = rows[
        misses_days(clocks, number[rows], start[rows], finish[rows]) & (span < duration[rows])
    ]
    found, names = number.copy(), calendars.names()
    for own in np.unique(number[rows]).tolist():
        left = rows[number[rows] == own]
        for name, wider in _widened(clocks.calendars[own], names[own]):
            fits = wider.ticks_at(finish[left]) - wider.ticks_at(start[left]) == duration[left]
            if fits.any() and (added := calendars.added(name, wider)) is not None:
                found[left[fits]], left = added, left[~fits]
    return found


def _widened(calendar: Calendar, name: str) -> Iterator[tuple[str, Calendar]]:
    worked = {day: hours for day, hours in calendar.exceptions.items() if hours}
    yield tr("{name}, without holidays", name=name), replace(calendar, exceptions=worked)
    usual = next(filter(None, calendar.week))
    week = tuple(hours or usual for hours in calendar.week)
    yield tr("{name}, every day", name=name), replace(calendar, week=week, exceptions=worked)


def milestones_on_days_off(clocks: Clocks, number: Ints, stored: Stored, among: Flags) -> Flags:
    rows = np.flatnonzero(
        among & stored.is_dated & ~stored.started & (stored.start == stored.finish)
    )
    midnight, found = stored.start[rows] // DAY * DAY, np.zeros(len(among), bool)
    first, last = (clocks.worked(number[rows], midnight + shift) for shift in (-1, DAY))
    found[rows] = first == last
    return found


def round_the_clock(calendars: FileCalendars) -> int | None:
    week = (((0, WHOLE_DAY),),) * 7
    return calendars.added(tr("24 hours"), Calendar(calendars.clocks.calendars[0].start, week))
