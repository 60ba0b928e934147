"""Work, cost and earned value, on plans small enough to work out by hand."""

import numpy as np
import pytest

import tropigui
from tests.plans import DAY, link, make, task
from tropigui import Plan, PlanError
from tropigui.columns.column import Spelling
from tropigui.columns.table import entered
from tropigui.plan.edits.calendar import with_units
from tropigui.plan.edits.work import keeping_work
from tropigui.plan.time.units import Units

RESOURCES = [
    {"id": "crew", "capacity": 4, "rate": 40},
    {"id": "clerk", "rate": 30},
    {"id": "sand", "material": "t", "rate": 19.99},
]


def answer(tasks, links=(), **settings):
    return tropigui.solve(Plan(tasks, links, resources=RESOURCES, **settings)).to_dict()


def test_work_and_cost_add_up_the_outline_with_overhead():
    parts = [{"amount": 2, "after": 1, "for": "4h"}]
    tasks = [
        task("A", 3, uses={"crew": 2, "sand": 10}, fixed_cost=0.1, phase="P"),
        task("B", 2, uses={"clerk": "3h", "crew": parts}, fixed_cost=0.2, phase="P"),
    ]
    found = answer(tasks, [link("A", "B", type="FS")], overhead=100)
    assert [(x["work"], x["cost"]) for x in found["tasks"]] == [(48, 2120), (11, 410.2)]
    assert (found["phases"][0]["work"], found["phases"][0]["cost"]) == (59, 2530.2)
    assert (found["work"], found["cost"], found["earned_value"]) == (59, 3030.2, None)


def test_an_elapsed_task_works_round_the_clock_and_an_overrun_counts():
    tasks = [
        task("A", "3ed", uses={"crew": 1}),
        task("B", 1, uses={"crew": 1}, actual_start=0, remaining=2),
    ]
    assert [x["work"] for x in answer(tasks, calendar={"start": "2027-03-01"})["tasks"]] == [72, 16]


def test_earned_value_follows_the_baseline_that_was_kept_with_its_costs():
    tasks = [task("A", 4, fixed_cost=400), task("B", 2, fixed_cost=100), task("M", 0, fixed_cost=7)]
    plan = Plan(tasks, [link("A", "B", type="FS")], objective="finish")
    plan = tropigui.solve(plan).with_baseline("Agreed").replace(status_date=2)
    plan = plan.with_task("A", actual_start=0, remaining=3, actual_cost=200)
    found = tropigui.solve(plan).to_dict()
    assert found["tasks"][0]["cost"] == 500
    assert found["earned_value"] == {
        "budget": 507, "planned": 207, "earned": 100, "actual": 200,
        "spi": 100 / 207, "cpi": 0.5, "at_completion": 1014,
    }  # fmt: skip


def test_sums_too_great_for_64_bits_stay_right():
    assert answer([task(str(k), fixed_cost=10**14) for k in range(20)])["cost"] == 2 * 10**15


def test_typed_work_sets_the_duration_and_can_be_kept_when_the_crew_changes():
    plan = make([task("A", 1, uses={"crew": 2, "clerk": "4h"}), task("B")], resources=RESOURCES)
    typed = entered(plan, "tasks", 0, "work", "52", Spelling())
    assert typed.tasks.duration[0] == 3 * DAY
    with pytest.raises(PlanError, match="B has no people"):
        entered(plan, "tasks", 1, "work", "2d", Spelling())
    crewed = entered(typed, "tasks", 0, "uses", "crew x4", Spelling())
    assert keeping_work(typed, crewed).tasks.duration[0] == 13 * DAY / 8
    assert keeping_work(plan, typed) is None


def test_prices_for_a_unit_of_time_are_restated_with_the_unit():
    plan = make([task("A", 2, shortest=1, rush_cost=400)], overhead=80)
    hourly = with_units(plan, Units("hour"))
    assert np.array_equal(hourly.tasks.rush_cost * 8, plan.tasks.rush_cost)
    assert hourly.overhead * 8 == plan.overhead
