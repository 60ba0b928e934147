"""The years that a table's owner has mistyped, or left to be understood."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import timedelta

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.support.translation import tr

_HALF_YEAR = timedelta(183)
_WEEKS_OF_A_YEAR = 52
_LONGEST_BREAK = 8
"""In weeks, around the new year."""


def mend_years(start: Points, finish: Points, numbers: Sequence[int], notes: Notes) -> None:
    """A task that ends months before it starts has the wrong year at one of its ends."""
    is_dated = points.is_dated(start) & points.is_dated(finish)
    is_slip = is_dated & (points.walls(start) - points.walls(finish) > _HALF_YEAR.days * DAY)
    sound = points.walls(start[points.is_dated(start) & ~is_slip])
    if not 0 < is_slip.sum() < len(sound):
        return
    first, last = (points.datetime_of(int(x)).date() for x in (sound.min(), sound.max()))
    for row in np.flatnonzero(is_slip).tolist():
        a, b = (points.datetime_of(int(points.walls(x)[row])).date() for x in (start, finish))
        with suppress(ValueError):  # 29 February
            years = (a.month, a.day) > (b.month, b.day)
            ways = (a.replace(b.year - years), b), (a, b.replace(a.year + years))
            a, b = min(ways, key=lambda way: max(first - way[0], way[0] - last))
            if b - a < _HALF_YEAR:
                start[row], finish[row] = points.dated(a), points.dated(b)
                notes.about(
                    tr("A task that ended months before its start was given the likely year"),
                    [tr("row {row}", row=numbers[row])],
                )


def count_weeks_on(columns: Mapping[str, Points], week: int, notes: Notes) -> None:
    """In a table that begins in week 48 and goes on in week 2, that week is the next year's."""
    every = np.concatenate([columns["start"], columns["finish"]])
    every = every[every != ABSENT]
    if not len(every) or points.is_dated(every).any():
        return
    weeks = np.unique(points.counted_ticks(every) // week)
    year, gaps = max(_WEEKS_OF_A_YEAR, weeks[-1]), np.diff(weeks, prepend=weeks[0])
    first = weeks[gaps.argmax()]
    is_closer = year - weeks[-1] + weeks[0] < min(gaps.max(), _LONGEST_BREAK)
    start, finish = columns["start"], columns["finish"]
    is_crossed = ((start != ABSENT) & (start < first * week) & (finish >= first * week)).any()
    if is_closer and year <= _WEEKS_OF_A_YEAR + 1 and every[0] >= first * week and not is_crossed:
        for own in columns.values():
            own[(own != ABSENT) & (own < first * week)] += year * week
        notes.say(tr("Weeks before week {week} are those of the next year.", week=first))
