"""A file saved by a release opens, whole, in every later one.

Never edit this test or version-1.tropi. If it fails, the product has broken that promise.

In working hours from the start, Monday is 0-6, Wednesday 6-12, Thursday 12-18, Friday 18-21,
Saturday 21-23, Sunday 23-24, and the next Monday and Tuesday 24-36.
"""

from pathlib import Path

import pytest

import tropigui

FILE = Path(__file__).with_name("version-1.tropi")


@pytest.fixture(params=["as it is", "saved again"])
def plan(request, tmp_path):
    if request.param == "as it is":
        return tropigui.load(FILE)
    tropigui.save(tropigui.load(FILE), tmp_path / "again.tropi")
    return tropigui.load(tmp_path / "again.tropi")


def column(items, name):
    return [getattr(item, name) for item in items]


def test_the_settings(plan):
    assert (plan.name, plan.objective) == ("Bühne «Весна»", "finish-spread")
    assert (plan.unit, plan.hours_per_day, plan.days_per_week) == ("hour", 6, 4)
    assert plan.deadline == "2026-03-10"
    assert (plan.choice["at"], plan.choice["held"]) == (0.5, {"b": "2026-03-04T11:00"})
    assert plan.import_notes == ()


def test_the_calendar(plan):
    assert plan.calendar["start"] == "2026-03-02"
    assert plan.calendar["hours"] == {
        "mon": ["09:00-12:00", "13:00-16:00"],
        "tue": ["09:00-15:00"],
        "wed": ["09:00-15:00"],
        "thu": ["09:00-15:00"],
        "sat": ["22:00-24:00"],
        "sun": ["00:00-01:00"],
    }
    assert plan.calendar["exceptions"] == {"2026-03-03": [], "2026-03-06": ["10:00-13:00"]}


def test_the_tasks(plan):
    expected = {
        "id": ["A", "B", "b", "4"],
        "name": ["Build the stage", "Hang the lights", "b", "Doors open"],
        "duration": [6, 1.5, 2.5, 0],
        "earliest_start": [1, None, "2026-03-04", None],
        "latest_start": ["2026-03-02T11:00", None, 12, None],
        "earliest_finish": [None, "2026-03-04T12:00", None, None],
        "latest_finish": [None, "2026-03-05", None, None],
        "sync_group": ["Stage", "Stage", None, None],
        "phase": ["Build / Hall", None, None, None],
        "notes": ['Two lines,\nand "quotes"', None, None, None],
        "position": [(0, -40.5), (240, 0), None, None],
    }
    assert {name: column(plan.tasks, name) for name in expected} == expected


def test_the_links(plan):
    expected = {
        "source": ["A", "A", "B", "b"],
        "target": ["B", "b", "b", "4"],
        "type": ["FS", "SS", "FF", "SF"],
        "lag": [0.5, -1, 0, 3],
        "max_lag": [6, None, 4, None],
    }
    assert {name: column(plan.links, name) for name in expected} == expected


def test_the_schedule(plan):
    answer = tropigui.solve(plan).to_dict()
    expected = {
        "earliest": [1, 7.5, 6.5, 9.5],
        "latest": [2, 8.5, 11.5, 36],
        "start": [1.5, 8, 8, 22.5],
        "start_date": [f"2026-03-{d}" for d in ("02T10:30", "04T11:00", "04T11:00", "07T23:30")],
        "finish_date": [f"2026-03-{d}" for d in ("04T10:30", "04T12:30", "04T13:30", "07T23:30")],
    }
    assert answer["theta"] == 2
    assert {key: [task[key] for task in answer["tasks"]] for key in expected} == expected
