"""A levelled, costed, uncertain plan with progress, own columns and people away, out and back."""

import numpy as np
import pytest

import tropigui
from tests.plans import link, task
from tropigui import Plan


@pytest.fixture(scope="module")
def plan():
    resources = [
        {"id": "Joiner", "rate": 48, "away": ["2027-03-15/2027-03-17"]},
        {"id": "Painter", "rate": 35.5, "calendar": "Short week"},
        {"id": "Oak", "material": "m", "rate": 12.25},
    ]
    tasks = [
        task("strip", 3, uses={"Joiner": 1}, actual_start="2027-03-01", actual_finish="2027-03-03"),
        task("frame", 5, uses={"Joiner": 1, "Oak": 40}, actual_start="2027-03-04", remaining=4),
        task("doors", 4, uses={"Joiner": 1}, shortest=2, rush_cost=150, values={"Permit": "A-1"}),
        task("stairs", 3, uses={"Joiner": 1, "Oak": 25}, optimistic=2, pessimistic=6),
        task("prime", 2, uses={"Painter": 1}, fixed_cost=310.4, values={"Permit": "B-2"}),
        task("dry", "2ed"),
        task("open", 0),
    ]
    for each in tasks:
        each |= {"name": each["id"].title(), "phase": "Inside"}
    pairs = "strip frame, frame doors, frame stairs, doors prime, prime dry, dry open, stairs open"
    short = {"hours": {day: ["08:00-12:00", "13:00-17:00"] for day in ("mon", "tue", "wed", "thu")}}
    made = Plan(
        tasks,
        [link(*pair.split(), type="FS") for pair in pairs.split(",")],
        name="Hall",
        objective="finish",
        calendar={"start": "2027-03-01"},
        calendars={"Short week": short},
        resources=resources,
        status_date="2027-03-08",
        currency="EUR",
        columns=[{"name": "Permit", "type": "text"}],
        uncertainty=[0.9, 1.3],
        risks=[{"name": "Damp", "chance": 0.2, "tasks": ["dry"], "factor": 2}],
    )
    levelled = tropigui.level(made, 2).plan
    assert any(x.resource for x in levelled.links)
    return tropigui.solve(levelled).with_baseline("Agreed")


def figures(plan, *keys):
    answer = tropigui.solve(plan, allow_late=True).to_dict()
    return {x["name"]: [x[key] for key in keys] for x in answer["tasks"]}


@pytest.mark.parametrize("suffix", ["tropi", "csv", "xlsx", "xml", "xer"])
def test_dates_work_costs_and_own_values_come_back(plan, tmp_path, suffix):
    tropigui.save(plan, path := tmp_path / f"hall.{suffix}")
    back, keys = tropigui.load(path), ("start_date", "finish_date", "work", "cost")
    assert figures(back, *keys) == figures(plan, *keys)
    permits = [{x.name: (x.values or {}).get("Permit") for x in y.tasks} for y in (back, plan)]
    assert permits[0] == permits[1]
    if suffix in ("tropi", "csv", "xlsx"):
        assert np.array_equal(*(tropigui.simulate(x, 200).finish for x in (back, plan)))


def test_it_is_shortened_without_an_overload_and_is_then_surer(plan):
    (late, _), *_, (soon, price) = tropigui.cost_curve(plan)
    found = tropigui.shorten(plan, by=soon)
    before, after = (tropigui.solve(x).to_dict() for x in (plan, found.plan))
    assert (after["finish"], after["overloads"]) == (soon, []) and soon < late
    assert after["cost"] - before["cost"] == found.extra_cost == price
    assert (
        tropigui.simulate(found.plan, 500).finish.mean()
        < tropigui.simulate(plan, 500).finish.mean()
    )
