"""Costs, estimates and own columns, from other people's tables and back from an export."""

import pytest

from tests.formats.tables.support import read_text, schedule_of, tasks_of, written
from tropigui.formats.tables.writing import delimited_out, workbook_out
from tropigui.plan.records.write import stated_rows, stated_settings

PLAN = {
    "calendar": {"start": "2027-03-01"},
    "calendars": {"Short": {"exceptions": {"2027-03-05": []}}},
    "objective": "finish-then-spread",
    "currency": "EUR",
    "overhead": 12.5,
    "columns": [
        {"name": "Cost", "type": "text"},
        {"name": "=Weight (t)", "type": "number"},
        {"name": "Signed", "type": "date"},
        {"name": "Urgent", "type": "flag"},
        {"name": "Unused", "type": "number"},
    ],
    "resources": [
        {"id": "r1", "name": "Ann", "rate": 55.125, "calendar": "Short", "away": ["2027-04-01"]},
        {"id": "Sand", "material": "t", "rate": 3, "values": {"Cost": "dear"}},
        {"id": "Idle", "capacity": 3},
    ],
    "phases": [{"id": "p", "name": "Roof", "values": {"Urgent": True}}],
    "tasks": [
        {
            "id": "A",
            "duration": 3,
            "parent": "p",
            "uses": {"r1": "10h", "Sand": 2.5},
            "fixed_cost": 1.234,
            "actual_cost": 0,
            "shortest": 2,
            "rush_cost": 1200,
            "optimistic": 1.5,
            "likely": 3,
            "pessimistic": 7,
            "ignore_resource_calendars": True,
            "values": {"Cost": "12", "=Weight (t)": -1.125, "Signed": "2027-01-02", "Urgent": True},
        },
        {"id": "B", "duration": 0, "milestone_at": "start"},
    ],
    "links": [{"from": "A", "to": "B", "type": "FS"}],
}


def records_of(plan):
    parts = ("tasks", "links", "phases", "resources")
    return stated_settings(plan) | {part: list(stated_rows(plan, part)) for part in parts}


@pytest.mark.parametrize(
    ("writer", "options"),
    [(delimited_out, {}), (delimited_out, {"semicolon": True}), (workbook_out, {})],
)
def test_an_export_comes_back_whole(writer, options):
    schedule = schedule_of(PLAN)
    imported = read_text(written(writer, schedule, **options)[0])
    assert records_of(imported.plan) == records_of(schedule.plan)
    assert imported.notes == ()


@pytest.mark.parametrize(
    ("cell", "cost", "currency"),
    [
        ("$1,200.50", 1200.5, "USD"),
        ("1.200 €", 1200, "EUR"),
        ("1.2005E+03", 1200.5, ""),
        ("１２００円", 1200, "JPY"),
        ("1 200,5 руб.", 1200.5, "RUB"),
    ],
)
def test_a_cost_is_read_with_its_currency(cell, cost, currency):
    imported = read_text(f"Task\tDays\tCost\nA\t1\t{cell}\n")
    assert (tasks_of(imported)["A"]["fixed_cost"], imported.plan.currency) == (cost, currency)


def test_work_and_rates_go_to_the_resources_and_a_cost_includes_them():
    imported = read_text("Task,Duration,Work,Resource,Rate,Cost\nA,2d,10h,Ann,50,600\n")
    assert tasks_of(imported)["A"] == {"duration": 2, "uses": {"Ann": "10h"}, "fixed_cost": 100}
    assert list(stated_rows(imported.plan, "resources")) == [{"id": "Ann", "rate": 50}]


def test_work_that_nobody_does_is_kept_as_an_own_column():
    task = tasks_of(read_text("Task,Duration,Work\nA,2d,10h\n"))["A"]
    assert task == {"duration": 2, "values": {"Work": "10h"}}


def test_three_estimates_are_kept_beside_the_duration_that_they_give():
    task = tasks_of(read_text("Task,Optimistic,Most likely,Pessimistic\nA,1,2,9\n"))["A"]
    assert task == {"duration": 3, "optimistic": 1, "likely": 2, "pessimistic": 9}


def test_sums_in_several_currencies_are_kept_as_they_are():
    tasks = tasks_of(read_text("Task,Days,Cost\nA,1,$5\nB,1,7 €\n"))
    assert [task["values"] for task in tasks.values()] == [{"Cost": "$5"}, {"Cost": "7 €"}]
