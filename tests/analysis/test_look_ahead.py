from datetime import datetime, timedelta

import pytest

from tests.plans import link, make, task
from tropigui.analysis import look_ahead
from tropigui.columns.filtering import passing
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.time.calendar import WEEKDAYS
from tropigui.plan.time.points import dated, datetime_of, wall_of
from tropigui.schedule.result import allowing_late
from tropigui.schedule.solve import solve

OFFICE = {"start": "2027-03-08"}


def daily(*periods):
    return {"hours": {day: list(periods) for day in WEEKDAYS}}


ALWAYS = OFFICE | daily("00:00-24:00")
SHIFTS = {
    "Days": daily("06:00-18:00"),
    "Nights": daily("18:00-06:00"),
    "Inspector": daily("07:00-17:00"),
}


def march(day, hour=0):
    return datetime(2027, 3, day) + timedelta(hours=hour)


def site(calendar=ALWAYS, shifts=tuple(SHIFTS), **settings):
    tasks = [task("Any", 60), *(task(name, 30, calendar=name) for name in shifts)]
    return make(
        tasks, unit="hour", objective="finish", calendar=calendar, calendars=SHIFTS, **settings
    )


def stretch(plan, ahead):
    return tuple(map(datetime_of, look_ahead.stretch_of(TaskFilter(ahead=ahead), solve(plan))))


def shown(plan, **parts):
    schedule = allowing_late(solve(plan), True)
    return plan.tasks.id[passing(TaskFilter(**parts), plan, schedule)].tolist()


@pytest.mark.parametrize(
    ("calendar", "shifts", "now", "expected"),
    [
        (ALWAYS, SHIFTS, march(9, 18), (march(9, 18), march(10, 6))),
        (ALWAYS, SHIFTS, march(9, 6.5), (march(9, 18), march(10, 6))),
        (ALWAYS, SHIFTS, march(9, 5), (march(9, 6), march(9, 18))),
        (ALWAYS, ["Days"], march(9, 17), (march(9, 18), march(10, 6))),
        (ALWAYS, [], march(9, 7), (march(9, 7), march(9, 19))),
        (OFFICE, [], march(12, 17), (march(15, 8), march(15, 17))),
        (OFFICE, [], march(9), (march(9, 8), march(9, 17))),
    ],
)
def test_the_next_shift(calendar, shifts, now, expected):
    assert stretch(site(calendar, shifts, status_date=now.isoformat()), "shift") == expected


@pytest.mark.parametrize(("now", "monday"), [(march(10, 9), 15), (march(12, 17), 22)])
def test_this_week_is_the_coming_one_once_its_work_is_over(now, monday):
    assert stretch(site(OFFICE, [], status_date=now.isoformat()), "week") == (now, march(monday))


@pytest.mark.parametrize(
    ("now", "first"),
    [(march(10, 9.5), march(10, 9)), (march(1), march(8, 8)), (march(30), march(8, 8))],
)
def test_without_a_status_date_the_clock_counts_only_within_the_plan(monkeypatch, now, first):
    monkeypatch.setattr(look_ahead, "_wall_clock", lambda: wall_of(now))
    assert stretch(site(OFFICE, []), "three-weeks") == (first, first + timedelta(21))


def test_hour_by_hour_a_task_is_shown_only_while_it_works():
    plan = site()
    hours = {
        "Any": range(60),
        "Days": [h for h in range(99) if 6 <= h % 24 < 18][:30],
        "Nights": [h for h in range(99) if not 6 <= h % 24 < 18][:30],
        "Inspector": [h for h in range(99) if 7 <= h % 24 < 17][:30],
    }
    for hour in range(0, 72, 3):
        since, until = dated(march(8, hour)), dated(march(8, hour + 1))
        assert shown(plan, since=since, until=until) == [k for k in hours if hour in hours[k]]


def test_states_combine_with_time_in_a_plan_without_dates():
    tasks = [
        task("Done", 1, actual_start=0, actual_finish=2),
        task("Going", 4, actual_start=1),
        task("Next", 2, latest_finish=6),
        task("Aside", 1),
    ]
    agreed = {"name": "Agreed", "tasks": {"Done": [0, 1], "Aside": [0, 9]}}
    links = [link("Going", "Next", type="FS")]
    plan = make(tasks, links, objective="finish", status_date=2, baselines=[agreed])
    assert shown(plan, ahead="shift") == ["Going", "Aside"]
    assert shown(plan, late=True) == ["Done", "Going", "Next"]
    assert shown(plan, late=True, unfinished=True, ahead="week") == ["Going"]
    assert shown(plan, until=plan.units.ticks) == ["Done"]
