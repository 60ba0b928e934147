import random
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from tests.seeds import seeds
from tropigui import PlanError
from tropigui.plan.records.values import read_calendar
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.points import wall_of
from tropigui.plan.time.units import MINUTE

REACH = 16


def random_calendar(seed):
    draw = random.Random(seed)

    def hours():
        cuts = sorted(draw.sample(range(0, 1441, 30), 2 * draw.randint(0, 3)))
        return draw.choice([((0, 1440),), *[tuple(zip(cuts[::2], cuts[1::2], strict=True))] * 4])

    start = date(draw.choice([1965, 2026]), 3, draw.randint(1, 31))
    week = [((540, 600),), *(hours() for _ in range(6))]
    draw.shuffle(week)
    days = (start + timedelta(draw.randint(-12, 12)) for _ in range(draw.choice([0, 4, 15])))
    return Calendar(start, tuple(week), {day: hours() for day in days})


def with_nights(calendar):
    """Each day's last period runs on until 05:00, into which an exception's hours may reach."""

    def late(hours):
        return (*hours[:-1], (max(hours[-1][0], 300), 1740)) if hours else ()

    week = tuple(late(tuple(x for x in hours if x[0] >= 300)) for hours in calendar.week)
    days = {k: late(x) if k.day % 2 else x for k, x in calendar.exceptions.items()}
    return Calendar(calendar.start, week, days, start_minute=615)


@pytest.mark.parametrize("seed", seeds(25))
@pytest.mark.parametrize("has_nights", [False, True])
def test_conversions_agree_with_a_walk_minute_by_minute(seed, has_nights):
    calendar = with_nights(random_calendar(seed)) if has_nights else random_calendar(seed)
    first = calendar.start - timedelta(REACH)
    walls, worked_before, working = [], [], []
    for day in (first + timedelta(k) for k in range(2 * REACH)):
        hours = calendar.exceptions.get(day, calendar.week[day.weekday()])
        hours += tuple((0, end - 1440) for _, end in calendar.hours_on(day - timedelta(1)))
        midnight = wall_of(datetime(day.year, day.month, day.day))
        for minute in range(1440):
            walls.append(midnight + minute * MINUTE)
            worked_before.append(len(working))
            if any(begin <= minute < end for begin, end in hours):
                working.append(walls[-1])
    zero = worked_before[REACH * 1440 + calendar.start_minute]
    ticks = (np.arange(len(working)) - zero) * MINUTE

    assert np.array_equal(calendar.ticks_at(walls), (np.array(worked_before) - zero) * MINUTE)
    assert np.array_equal(calendar.start_walls(ticks), working)
    assert np.array_equal(calendar.finish_walls(ticks + MINUTE), np.array(working) + MINUTE)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"hours": {}}, "no working time"),
        (
            {"hours": {"mon": ["08:00-12:00", "11:00-13:00"]}},
            "mon: 08:00-12:00 and 11:00-13:00 overlap",
        ),
        ({"hours": {"mon": ["22:00-06:00"], "tue": ["05:00-09:00"]}}, "before the night shift"),
        ({"hours": {"mon": ["08:00-25:00"]}}, "is not a period"),
        ({"hours": {"monday": []}}, 'unknown key "monday"'),
        ({"exceptions": {"2026-02-30": []}}, '"2026-02-30" is an impossible date'),
        ({"exceptions": {"2026-03-03": "off"}}, "2026-03-03: .* is not a list"),
        ({"start": None}, '"start" is missing'),
    ],
)
def test_a_bad_calendar_says_what_is_wrong(fields, message):
    with pytest.raises(PlanError, match=message):
        read_calendar({"start": "2026-03-02", **fields})
