"""The cheapest cuts, against a linear program on one clock and against every choice on several."""

import json
import random
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

import tropigui
from tests.oracle import random_record
from tests.plans import link, task
from tests.schedule.rich_plans import clocked_record, moment
from tests.seeds import seeds
from tropigui import Plan, Resource, Task
from tropigui.cli.main import main


def rushable(record, seed):
    draw = random.Random(seed)
    for each in record["tasks"]:
        if not isinstance(each["duration"], str) and each["duration"] > 1 and draw.random() < 0.8:
            each["shortest"] = max(int(each["duration"]) - draw.randint(1, 3), 1)
            each["rush_cost"] = draw.choice([0, *range(1, 900, 90)])
    return record


def least_cost(record, by):
    """The unknowns are each task's start and then its finish."""
    tasks, rows, limits = record["tasks"], [], []
    place = {each["id"]: 2 * k for k, each in enumerate(tasks)}

    def apart(first, second, most):
        rows.append(np.eye(2 * len(tasks))[second] - np.eye(2 * len(tasks))[first])
        limits.append(most)

    box = []
    for each, k in zip(tasks, place.values(), strict=True):
        apart(k, k + 1, each["duration"])
        apart(k + 1, k, -each.get("shortest", each["duration"]))
        box.append((each.get("earliest_start", 0), each.get("latest_start", 1e4)))
        box.append((each.get("earliest_finish", -1e4), min(each.get("latest_finish", by), by)))
    for each in record["links"]:
        kind = each.get("type", "SS")
        ends = place[each["from"]] + (kind[0] == "F"), place[each["to"]] + (kind[1] == "F")
        apart(*ends[::-1], -each.get("lag", 0))
        apart(*ends, each.get("max_lag", 1e4))
    price = np.array([each.get("rush_cost", 0) for each in tasks])
    found = linprog(np.c_[price, -price].ravel(), rows, limits, bounds=box)
    return found.fun + price @ [x["duration"] for x in tasks] if found.status == 0 else None


def is_on_time(plan):
    return isinstance(tropigui.solve(plan), tropigui.Solution)


@pytest.mark.parametrize("seed", seeds(90))
def test_each_finish_costs_what_a_linear_program_finds(seed):
    record = rushable(random_record(seed), seed) | {"deadline": None}
    plan = Plan(**record)
    curve = np.array(tropigui.cost_curve(plan), float).reshape(-1, 2)
    assert bool(len(curve)) == (least_cost(record, 1000) is not None)
    slopes = np.diff(curve[:, 1]) / np.diff(curve[:, 0])
    assert (np.diff(slopes, prepend=0) < 0).all()
    for by in np.arange(curve[-1, 0] - 1, curve[0, 0] + 1, 0.5).round(3) if len(curve) else [99]:
        least, found = least_cost(record, by), tropigui.shorten(plan, by=by)
        assert found.status == ("impossible" if least is None else "optimal")
        if found.plan:
            assert found.extra_cost == pytest.approx(least, abs=0.01)
            assert np.interp(by, *curve[::-1].T) == pytest.approx(least, abs=0.01)
            assert tropigui.solve(found.plan).to_dict()["cost"] == found.extra_cost


def late_on_clocks(seed):
    record = rushable(clocked_record(seed), seed)
    record["tasks"][3:] = [x | {"shortest": None} for x in record["tasks"][3:]]
    plan = Plan(**record | {"deadline": None, "objective": "finish"})
    curve = tropigui.cost_curve(plan)
    return plan.replace(deadline=max(curve[len(curve) // 2][0], 0) if curve else moment(200))


@pytest.mark.parametrize("seed", seeds(60))
def test_on_several_clocks_the_plan_is_on_time_and_no_cut_could_be_less(seed):
    plan = late_on_clocks(seed)
    found = tropigui.shorten(plan)
    if not found.plan:
        assert not any(is_on_time(x) for x in every_cut(plan))
        return
    assert is_on_time(found.plan)
    for old, new in zip(plan.tasks, found.plan.tasks, strict=True):
        if new.duration != old.duration:
            assert new.duration >= old.shortest
            longer = {"remaining": new.remaining + 1} if new.remaining else {}
            assert not is_on_time(found.plan.with_task(new.id, duration=new.duration + 1, **longer))


def every_cut(plan):
    free = [x for x in plan.tasks if x.shortest and not x.actual_start]
    for durations in product(*(range(x.shortest, x.duration + 1) for x in free)):
        cut = plan
        for each, duration in zip(free, durations, strict=True):
            cut = cut.with_task(each.id, duration=duration)
        yield cut


def test_an_earlier_cut_is_undone_when_that_is_cheaper():
    """The bridge is cheapest at first, but the cuts that follow make it needless."""
    prices = {"A": (3, 5), "B": (4, 100), "bridge": (2, 1), "C": (4, 100), "D": (3, 5)}
    tasks = [task(k, d, shortest=1, rush_cost=c) for k, (d, c) in prices.items()]
    pairs = [("A", "bridge"), ("bridge", "D"), ("A", "C"), ("B", "D")]
    plan = Plan(tasks, [link(a, b, type="FS") for a, b in pairs])
    assert [x.duration for x in tropigui.shorten(plan, by=7).plan.tasks] == [3, 4, 1, 4, 3]
    assert [x.duration for x in tropigui.shorten(plan, by=6).plan.tasks] == [2, 4, 2, 4, 2]
    assert tropigui.cost_curve(plan)[:3] == [(8, 0), (7, 1), (6, 10)]


def test_nothing_is_cut_needlessly_even_for_free():
    tasks = [task("A", 5, shortest=1), task("B", 3, shortest=1), task("C", 2, shortest=1)]
    found = tropigui.shorten(Plan(tasks), by=3)
    assert ([x.duration for x in found.plan.tasks], found.extra_cost) == ([3, 3, 2], 0)


@pytest.mark.parametrize("actual_cost", [None, 700])
def test_a_started_task_loses_remaining_work_and_costs_just_its_rush_more(actual_cost):
    started = Task(
        "A", duration=10, shortest=1, rush_cost=50, actual_start=0, actual_cost=actual_cost,
        uses={"crew": 2}, optimistic=5, pessimistic=20,
    )  # fmt: skip
    plan = Plan([started], resources=[Resource("crew", rate=30)], status_date=4)
    found = tropigui.shorten(plan, by=7)
    assert (found.plan.tasks[0].optimistic, found.plan.tasks[0].pessimistic) == (3.5, 14)
    before, after = (tropigui.solve(x).to_dict()["cost"] for x in (plan, found.plan))
    assert after - before == pytest.approx(150, abs=1e-3) and found.extra_cost == 150
    assert tropigui.shorten(plan, by=4).status == "impossible"


def test_the_command_writes_the_plan_or_names_the_soonest_finish(tmp_path, capsys):
    source, out = tmp_path / "in.tropi", tmp_path / "out.tropi"
    tasks = [task("A", 5, shortest=2, rush_cost=12.5)]
    tropigui.save(Plan(tasks, calendar={"start": "2027-03-01"}), source)
    assert main(["shorten", str(source), str(out), "--by", "2027-03-01"]) == 1
    assert "2 Mar" in capsys.readouterr().err and not out.exists()
    assert main(["shorten", str(source), str(out), "--by", "2027-03-03", "--json"]) == 0
    cuts = [{"task": "A", "by": 2}]
    assert json.loads(capsys.readouterr().out) == {
        "status": "optimal",
        "extra_cost": 25,
        "cuts": cuts,
    }
    assert tropigui.load(out).deadline == "2027-03-03"


def test_a_shortest_above_the_duration_is_refused_but_follows_a_new_duration():
    with pytest.raises(tropigui.PlanError, match=r'task 1 \("A"\): shortest: that is longer'):
        Plan([task("A", 2, shortest=3)])
    assert Plan([task("A", 5, shortest=3)]).with_task("A", duration=2).tasks[0].shortest == 2
