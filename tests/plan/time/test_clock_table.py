"""The clocks' flat table, in each of its three ways of running, against a count of hours."""

from datetime import date, timedelta

import numpy as np
import pytest

from tests.seeds import seeds
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.clock_table import convert, moment, worked
from tropigui.plan.time.clocks import Clocks, TimeAway
from tropigui.plan.time.points import DAY, wall_of
from tropigui.plan.time.units import HOUR

START, BEFORE, DAYS = date(2027, 3, 1), 70, 280


def random_calendar(random):
    def hours():
        edges = np.sort(random.choice(25, 2 * random.integers(3), replace=False)) * 60
        return tuple(map(tuple, edges.reshape(-1, 2).tolist()))

    odd = {START + timedelta(int(k)): hours() for k in random.integers(-20, 90, size=25)}
    return Calendar(START, (((480, 960),), *(hours() for _ in range(6))), odd)


def is_worked(calendar):
    days = (calendar.hours_on(START + timedelta(k - BEFORE)) for k in range(DAYS))
    return np.array([any(a <= 60 * h < b for a, b in day) for day in days for h in range(24)])


def as_numbers(table, clock, values, to_walls):
    values[:] = [
        (moment if to_walls else worked)(table.data, clock[0].item(), x) for x in values.tolist()
    ]


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("way", ["numbers", "rows", "machine code"])
def test_each_hour_is_counted_and_found_again(seed, way):
    run = {"numbers": as_numbers, "rows": convert._function}.get(way) or convert.compiled()
    random = np.random.default_rng(seed)
    own, other = random_calendar(random), random_calendar(random)
    first = random.integers(-30, 150, size=5)
    begin = wall_of(START) + first * DAY
    clocks = Clocks(own, [other], HOUR, TimeAway(np.array([2]), first * 0, begin, begin + 4 * DAY))
    hours = np.arange(-24 * BEFORE, 24 * (DAYS - BEFORE))
    is_away = np.isin(hours // 24, first[:, None] + np.arange(4))
    flags = is_worked(own), hours == hours, is_worked(other), is_worked(other) & ~is_away
    for clock, works in enumerate(flags):
        ticks = (np.cumsum(works) - works - works[: 24 * BEFORE].sum()) * HOUR
        run(clocks.table(), np.full(len(hours), clock), found := hours * HOUR, False)
        assert np.array_equal(found, ticks)
        run(clocks.table(), np.full(works.sum(), clock), found := ticks[works], True)
        assert np.array_equal(found, hours[works] * HOUR)
