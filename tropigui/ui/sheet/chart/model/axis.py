"""The marks of the time axis, and time off. Neither time zone nor locale has a say in them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import date_words, month_names, weekday_names
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, FIRST_WALL, LAST_WALL, datetime_of
from tropigui.plan.time.units import HOUR, MINUTE, Units, local_decimal
from tropigui.plan.timeline import Spans
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.frame import HOURS_FROM_DAY_PIXELS

LEAST_DAY_PIXELS = 2.5
"""Narrower days are not shaded."""

_WEEK = 7 * DAY
_MONTH = 30 * DAY
_YEAR = 12 * _MONTH
_A_MONDAY = 4 * DAY
_MONTHS_BEFORE_1970 = 1970 * 12

_Label = Callable[[datetime], str]


@dataclass(frozen=True)
class Tier:
    """One line of the axis. It has an edge at or beyond both ends of the view."""

    edges: Ints
    labels: list[str]
    names_cells: bool
    """A label names the stretch up to the next edge, rather than the edge itself."""


def number_tier(units: Units, begin: float, end: float, ems: float) -> Tier:
    """Marks at round numbers of the plan's unit, for an axis that is `ems` wide."""
    digits = len(str(int(max(abs(begin), abs(end)) / units.ticks)))
    least = (end - begin) / units.ticks * (3.5 + 0.6 * digits) / ems
    if least < 0.1:
        least *= 1.5  # Decimals need room too.
    elif least < 1 and (end - begin) / units.ticks > 3:
        least = 1
    power = math.floor(math.log10(least))
    step = next(k * 10.0**power for k in (1, 2, 5, 10) if k * 10.0**power >= least)
    first, last = math.floor(begin / units.ticks / step), math.ceil(end / units.ticks / step)
    values = np.arange(first, last + 1) * step
    labels = [
        local_decimal(round(value, -power), max(1, -power)).replace("-", "−") for value in values
    ]
    return Tier(np.rint(values * units.ticks).astype(np.int64), labels, names_cells=False)


def date_tiers(begin: float, end: float, ems: float, hours: bool = True) -> tuple[Tier, Tier]:
    """The coarse and the fine line of an axis that is `ems` wide."""
    ladder = [rung for rung in _LADDER if hours or rung[0] >= DAY]
    length, _, label = next(
        (rung for rung in ladder if rung[0] * ems / (end - begin) >= rung[1]), _LADDER[-1]
    )
    if length < DAY:
        coarse = _tier(DAY, lambda when: date_words(when.date()), begin, end)
    elif length < _MONTH:
        coarse = _tier(_MONTH, lambda when: f"{_month(when)} {when.year}", begin, end)
    elif length < _YEAR:
        coarse = _tier(_YEAR, _year, begin, end)
    else:
        coarse = Tier(np.empty(0, np.int64), [], names_cells=True)
    return coarse, _tier(length, label, begin, end)


def time_off(calendar: Calendar, begin: float, end: float, pixels: float) -> Spans:
    """The hours off if they are wide enough to see, else the days off, else nothing."""
    day_pixels = DAY * pixels / (end - begin)
    if day_pixels < LEAST_DAY_PIXELS:
        return Spans(*np.empty((2, 0), np.int64))
    days = _edges(DAY, begin, end)
    if day_pixels < HOURS_FROM_DAY_PIXELS:
        idle = days[calendar.ticks_at(days) == calendar.ticks_at(days + DAY)]
        return Spans(idle, idle + DAY)
    changes = [
        day + minute * MINUTE
        for day in days.tolist()
        for period in calendar.split_at_midnight.hours_on(datetime_of(day).date())
        for minute in period
    ]
    off = np.array([int(begin) - DAY, *changes, int(end) + 2 * DAY])
    return Spans(off[::2], off[1::2])


def _tier(length: int, label: _Label, begin: float, end: float) -> Tier:
    edges = _edges(length, begin, end)
    labels = [label(datetime_of(wall)) for wall in edges.tolist()]
    return Tier(edges, labels, names_cells=length in (DAY, _MONTH, 3 * _MONTH, _YEAR))


def _edges(length: int, begin: float, end: float) -> Ints:
    if length < _MONTH:
        first, last = (int(begin) - _A_MONDAY) // length, (int(end) - _A_MONDAY) // length
        edges = np.arange(first, last + 2) * length + _A_MONDAY
    else:
        count = length // _MONTH
        ends = np.array([int(begin), int(end)], "datetime64[ms]").astype("datetime64[M]")
        first, last = (ends.astype(np.int64) + _MONTHS_BEFORE_1970) // count
        months = np.arange(first, last + 2) * count - _MONTHS_BEFORE_1970
        edges = months.astype("datetime64[M]").astype("datetime64[ms]").astype(np.int64)
    return edges[(edges >= FIRST_WALL) & (edges <= LAST_WALL)]


def _clock(when: datetime) -> str:
    return f"{when.hour:02}:{when.minute:02}"


def _month(when: datetime) -> str:
    return month_names(alone=True)[when.month - 1]


def _year(when: datetime) -> str:
    return str(when.year)


_LADDER: list[tuple[int, float, _Label]] = [
    *((minutes * MINUTE, 4, _clock) for minutes in (1, 5, 15, 30)),
    *((hours * HOUR, 3.6, _clock) for hours in (1, 2, 4, 6)),
    (DAY, 4.2, lambda when: f"{weekday_names()[when.weekday()]} {when.day}"),
    (DAY, 1.42, lambda when: str(when.day)),
    (_WEEK, 4.2, lambda when: f"{when.day} {month_names()[when.month - 1]}"),
    (_WEEK, 1.8, lambda when: str(when.day)),
    (_MONTH, 2.6, _month),
    (3 * _MONTH, 2, lambda when: tr("Q{month}", month=(when.month + 2) // 3)),
    *((years * _YEAR, 3.4, _year) for years in (1, 2, 5, 10, 20, 50, 100, 500, 2000)),
]
"""From fine to coarse: the length between marks, the ems that each needs, and its label."""
