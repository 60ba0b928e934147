"""Spending over time, against sums by hand and a walk hour by hour."""

import random
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import numpy as np
import pytest

from tests.plans import DAY, link, make, task
from tests.seeds import seeds
from tropigui.analysis.cost_sentences import standing_sentences
from tropigui.analysis.costs import plan_cost
from tropigui.analysis.earned_value import earned_value
from tropigui.analysis.spending import Spending
from tropigui.analysis.tracking.comparison import comparison_lines
from tropigui.cli.text_report import result_lines
from tropigui.plan.model.fields import MONEY
from tropigui.plan.time.points import wall_of
from tropigui.plan.time.units import HOUR
from tropigui.schedule.solve import solve

NIGHTS = {"hours": {day: ["19:00-23:00"] for day in ("mon", "tue", "wed", "thu", "fri", "sat")}}


def under_way():
    tasks = [
        task("A", 2, fixed_cost=200, actual_cost=300, actual_start=0, actual_finish=2),
        task("B", 4, fixed_cost=400, actual_start=2, remaining=3),
        task("C", 0, fixed_cost=50),
    ]
    dates = {"A": [0, 2, 200], "B": [2, 4, 400], "C": [4, 4, 50]}
    return solve(
        make(
            tasks,
            [link("B", "C", type="FS")],
            objective="finish",
            status_date=4,
            overhead=10,
            baselines=[{"name": "Agreed", "tasks": dates}],
        )
    )


def test_what_is_spent_lies_between_the_facts_and_the_rest_over_the_work_left():
    schedule = under_way()
    spending = Spending(schedule.timeline, np.arange(9) * DAY)
    assert spending.of(schedule) / MONEY == pytest.approx(
        [0, 160, 320, 380, 440, 550, 660, 820, 820]
    )
    assert spending.planned[:5] / MONEY == pytest.approx([0, 100, 200, 400, 650])
    value = earned_value(schedule.timeline)
    at_status = (spending.planned[4], spending.earned[4], spending.actual[4])
    assert at_status == pytest.approx((value.planned, value.earned, value.actual))


@pytest.mark.parametrize(
    ("own", "finish", "by_status"),
    [
        ({"uses": {"Carl": 1}}, "2027-03-08", 200),  # Monday and Thursday, of four days.
        ({"calendar": "Nights"}, "2027-03-09", 200),  # Four evenings of eight.
        ({}, "2027-03-04", 400),
    ],
)
def test_work_that_keeps_to_its_baseline_is_not_behind_for_its_days_off(own, finish, by_status):
    plan = make(
        [task("A", 4, fixed_cost=400, actual_start="2027-03-01", **own), task("M", 0)],
        objective="finish",
        calendar={"start": "2027-03-01"},
        calendars={"Nights": NIGHTS},
        resources=[{"id": "Carl", "away": ["2027-03-02/2027-03-03"]}],
        status_date="2027-03-05",
        baselines=[
            {
                "name": "Agreed",
                "tasks": {"A": ["2027-03-01", finish, 400], "M": ["2027-03-02T08:00"] * 2 + [7]},
            }
        ],
    )
    timeline = solve(plan).timeline
    value = earned_value(timeline)
    assert (value.planned, value.earned) == ((by_status + 7) * MONEY, by_status * MONEY)
    days = np.array([wall_of(datetime(2027, 3, day)) for day in (1, 5, 12)])
    assert Spending(timeline, days).planned / MONEY == pytest.approx([0, by_status + 7, 407])


def test_the_terminal_and_the_comparison_say_how_the_plan_stands():
    schedule = under_way()
    standing = next(standing_sentences(schedule.timeline))
    assert standing == "The work is 350 behind plan and 100 over budget."
    assert {"The plan costs 820, of which 70 is overhead.", standing} <= {*result_lines(schedule)}
    compared = "\n".join(comparison_lines(schedule))
    assert "The tasks cost 100 more: 750, not 650" in compared
    assert "A costs 300, not 200" in compared and "B costs" not in compared


@pytest.mark.parametrize("seed", seeds(6))
def test_each_task_spends_in_its_own_working_hours_inside_the_band(seed):
    draw = random.Random(seed)
    kinds = [{}, {"calendar": "Nights"}]
    tasks = [
        task(
            str(k), f"{draw.randint(1, 20)}h", fixed_cost=draw.randint(1, 900), **draw.choice(kinds)
        )
        for k in range(8)
    ]
    links = [link(str(draw.randrange(k)), str(k), type="FS") for k in range(1, 8)]
    dated = {"calendar": {"start": "2027-03-01"}, "calendars": {"Nights": NIGHTS}}
    plan = make(tasks, links, objective="finish", **dated)
    schedule = solve(replace(plan, at=Decimal("0.5")))
    hours = np.arange(wall_of(datetime(2027, 3, 1)), schedule.bars.end.max() + 2 * HOUR, HOUR)
    walked = np.zeros(len(hours))
    for row, (begin, end) in enumerate(zip(*schedule.bars, strict=True)):
        worked = np.diff(schedule.timeline.calendar_of(row).ticks_at(hours.clip(begin, end)))
        walked[1:] += tasks[row]["fixed_cost"] * MONEY * worked.cumsum() / worked.sum()
    spending = Spending(schedule.timeline, hours)
    found = spending.of(schedule)
    assert found == pytest.approx(walked, abs=1) and round(found[-1]) == plan_cost(schedule)
    least, most = spending.band(schedule.optimum.earliest, schedule.optimum.latest)
    assert (least - 1 <= found).all() and (found <= most + 1).all()
