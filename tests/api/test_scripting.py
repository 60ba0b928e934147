import copy
import pickle
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pytest

import tropigui
from tropigui import Conflict, Link, Plan, PlanError, Task


@pytest.fixture
def plan():
    tasks = [Task("A", "Dig", duration=2, latest_start=4), Task("B", duration="12h")]
    return Plan(tasks, [Link("A", "B", lag=2, max_lag=5)], name="Drain", deadline=20)


def test_explanations_add_up_and_fixes_carry_their_plans():
    plan = tropigui.Plan(
        [tropigui.Task("A", duration=4, latest_start=2), tropigui.Task("B", duration=2)],
        [tropigui.Link("A", "B", type="FS", lag=1)],
    )
    solution = tropigui.solve(plan)
    assert sum(line.amount for line in solution.explain()) == solution.theta == 5
    assert sum(line.amount for line in solution.explain("B")) == 5
    assert sum(line.amount for line in solution.explain("B", latest=True)) == 7
    with pytest.raises(tropigui.PlanError, match="no task has the id"):
        solution.explain("C")
    conflict = tropigui.solve(plan.replace(deadline=5))
    assert sum(line.amount for line in conflict.explain()) == conflict.excess == 2
    assert isinstance(tropigui.solve(conflict.fixes()[0].plan), tropigui.Solution)
    assert tropigui.solve(tropigui.Plan()).explain() == ()


def test_a_plan_built_in_code_is_solved_in_its_own_unit(plan):
    solution = tropigui.solve(plan)
    assert (solution.theta, list(solution.earliest), list(solution.latest)) == (2, [0, 2], [4, 6])
    assert solution.to_dict(at=0.5) == {
        "status": "optimal",
        "objective": "start-spread",
        "unit": "day",
        "theta": 2,
        "horizon": None,
        "finish": 5.5,
        "soonest_finish": 3.5,
        "groups": [],
        "phases": [],
        "overloads": [],
        "suspended": [],
        "tasks": [
            {
                "id": "A",
                "name": "Dig",
                "start": 2,
                "finish": 4,
                "earliest": 0,
                "latest": 4,
                "free_float": 0,
                "total_float": 0,
                "on_critical_path": True,
                "work": 0,
                "cost": 0,
            },
            {
                "id": "B",
                "name": "B",
                "start": 4,
                "finish": 5.5,
                "earliest": 2,
                "latest": 6,
                "free_float": 0,
                "total_float": 0,
                "on_critical_path": True,
                "work": 0,
                "cost": 0,
            },
        ],
        "work": 0,
        "cost": 0,
        "earned_value": None,
        "critical": [{"link": 0, "from": "A", "to": "B", "field": "lag"}],
    }
    with pytest.raises(PlanError, match=r"at: 1\.5"):
        solution.to_dict(at=1.5)


def test_infeasibility_is_an_answer_that_saves_but_has_no_schedule(plan, tmp_path):
    tight = plan.replace(deadline=3)
    conflict = tropigui.solve(tight)
    assert isinstance(conflict, Conflict)
    assert conflict.excess == 0.5
    assert conflict.to_dict()["conflict"] == [
        {"task": "A", "field": "earliest_start"},
        {"link": 0, "from": "A", "to": "B", "field": "lag"},
        {"task": "B", "field": "deadline"},
    ]
    tropigui.save(tight, tmp_path / "tight.tropi")
    with pytest.raises(PlanError, match="nothing was written"):
        tropigui.save(tight, tmp_path / "tight.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["tight.tropi"]


def test_a_plan_saves_copies_and_changes_without_loss(plan, tmp_path):
    tropigui.save(plan, str(tmp_path / "drain.tropi"))
    assert tropigui.load(tmp_path / "drain.tropi") == plan == plan.replace()
    assert pickle.loads(pickle.dumps(plan)) == copy.deepcopy(plan) == plan
    longer = plan.replace(tasks=[replace(t, duration=9) for t in plan.tasks])
    assert ([t.duration for t in longer.tasks], longer.name) == ([9, 9], "Drain")


def test_python_values_serve_as_times():
    window = {"earliest_start": date(2026, 3, 3), "latest_finish": datetime(2026, 3, 9, 12)}
    tasks = [Task("A", duration=Decimal("1.5"), **window), Task("B", duration=np.int64(2))]
    first, second = Plan(tasks, calendar={"start": date(2026, 3, 2)}).tasks
    assert (first.duration, first.earliest_start, second.duration) == (1.5, "2026-03-03", 2)
    assert first.latest_finish == "2026-03-09T12:00"


def test_bad_input_is_refused_when_the_plan_is_made(tmp_path):
    with pytest.raises(PlanError, match='no task has the id "B"'):
        Plan([Task("A")], [Link("A", "B")])
    with pytest.raises(PlanError, match=r"absent\.tropi: cannot be read"):
        tropigui.load(tmp_path / "absent.tropi")


def test_none_means_absent_as_null_does_in_a_file():
    assert tropigui.Plan(tasks=None, links=None, deadline=None) == tropigui.Plan()
