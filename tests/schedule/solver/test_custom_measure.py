"""Theorem 1 as a plan, against a linear program."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import tropigui
from tests.seeds import seeds
from tropigui import Link, Plan, PlanError, Resource, Task
from tropigui.analysis.fixes.ranking import ranked_fixes
from tropigui.analysis.trade_off import trade_off
from tropigui.plan import edits
from tropigui.plan.edits.calendar import with_units
from tropigui.plan.edits.cut_and_paste import Cut
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.time.units import Units
from tropigui.schedule.explain import steps, topics
from tropigui.schedule.solve import solve

ZERO, DAY = -np.inf, Units().ticks


def problem(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 7))

    def sparse(share, low, high):
        return np.where(rng.random((n, n)) < share, rng.integers(low, high, (n, n)) / 2, ZERO)

    A, C, g = sparse(0.4, -14, 14), sparse(0.2, -14, 5), rng.integers(0, 6, n).astype(float)
    A[0, 1], A[1, 0] = rng.integers(-9, 5, 2)
    np.fill_diagonal(C, ZERO)
    return A, C, g, g + rng.integers(3, 25, n)


def least(A, C, g, h, cost=None, theta=None):
    """The least θ or, with a `cost`, the least cost·x at this θ."""
    unit = np.eye(len(A))
    cells = [(i, j, m[i, j], t) for m, t in ((A, -1), (C, 0)) for i, j in np.argwhere(m > ZERO)]
    found = linprog(
        np.r_[np.zeros(len(A)), 1] if cost is None else np.r_[cost, 0],
        [np.r_[unit[j] - unit[i], t] for i, j, _, t in cells],
        [-value for _, _, value, _ in cells],
        bounds=[*zip(g, h, strict=True), (theta, theta)],
    )
    return found if found.status == 0 else None


def measured(A, x):
    return (A + x - x[:, None]).max()


def entries(plan):
    ids, measure = plan.tasks.id, plan.measure
    return sorted(zip(ids[measure.source], ids[measure.target], measure.weight / DAY, strict=True))


def ring(**settings):
    """θ is −1/2: the mean of its one cycle."""
    measure = [{"from": "A", "to": "B", "weight": 2}, {"from": "B", "to": "A", "weight": -3}]
    tasks = [Task("A", duration=2), Task("B", duration=1), Task("C", duration=1)]
    return Plan(**{"tasks": tasks, "objective": "custom", "measure": measure, **settings})


@pytest.mark.parametrize("seed", seeds(90))
def test_theta_and_both_ends_are_those_of_a_linear_program(seed):
    A, C, g, h = problem(seed)
    best, got = least(A, C, g, h), tropigui.solve(Plan.from_matrix(C, g, h, A=A))
    assert isinstance(got, tropigui.Conflict) == (best is None)
    if best:
        assert got.theta == pytest.approx(best.fun, abs=1e-6)
        for sign, end in ((1, got.earliest), (-1, got.latest)):
            far = least(A, C, g, h, np.full(len(A), sign), best.fun + 1e-8)
            assert list(end) == pytest.approx(far.x[:-1], abs=1e-5)


@pytest.mark.parametrize("seed", seeds(60))
def test_the_slider_holds_floats_and_explanations_agree_with_the_measure(seed):
    A, C, g, h = problem(seed)
    if not least(A, C, g, h):
        return
    plan = Plan.from_matrix(C, g, h, A=A).replace(choice={"at": 0.37})
    schedule = solve(plan._data)
    optimum, theta = schedule.optimum, schedule.optimum.theta

    def is_optimal(x):
        inside = (g * DAY <= x).all() and (x <= h * DAY).all()
        return inside and measured(C * DAY, x) <= 0 and measured(A * DAY, x) <= theta

    assert is_optimal(schedule.times)
    held = solve(plan.replace(choice={"held": {"1": optimum.latest[0] / DAY}})._data)
    assert held.times[0] == optimum.latest[0] and is_optimal(held.times)
    chain = steps.explain_chain(schedule)
    count = len(chain.chain.hubs)
    assert 0 <= count * theta - sum(step.amount for step in chain) < count
    assert sum("The measure counts" in step.text for step in chain) == count
    for row, slip in enumerate(schedule.free_floats * np.eye(len(A), dtype=int)):
        assert is_optimal(schedule.times + slip)
        assert not is_optimal(schedule.times + slip + (np.arange(len(A)) == row))
        for explain, end in (
            (steps.explain_earliest, optimum.earliest),
            (steps.explain_latest, optimum.latest),
        ):
            assert sum(step.amount for step in explain(schedule, row)) == end[row]
        assert topics.of_task(schedule, row).lead


def test_theta_may_be_a_negative_fraction_and_its_chain_names_the_entries():
    answer = tropigui.solve(ring(tighten="each")).to_dict()
    assert (answer["theta"], answer["tasks"][1]["start"]) == (-0.5, 2.5)
    assert sorted(answer["critical"], key=lambda x: x["measure"]) == [
        {"measure": 0, "from": "A", "to": "B", "field": "weight"},
        {"measure": 1, "from": "B", "to": "A", "field": "weight"},
    ]
    topic = topics.of_theta(solve(ring()._data))
    assert topic.lead.startswith("A cycle through A, B keeps the measure")
    (section,) = topic.sums
    assert section.total == "Total: 2 × θ" and section.steps.total == -DAY
    assert "The measure counts 2 days plus the start of A less that of B" in [
        step.text for step in section.steps
    ]


def test_facts_are_measured_and_sync_groups_are_not():
    tasks = [Task("A", actual_start=0, sync_group="G"), Task("B", actual_start=1, sync_group="G")]
    answer = tropigui.solve(ring(tasks=tasks)).to_dict()
    assert (answer["theta"], answer["groups"][0]["theta"]) == (1, None)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"measure": []}, "has no entries"),
        ({"measure": [{"from": "A", "to": "B"}]}, "hold no cycle"),
        ({"calendar": {"start": "2027-03-01"}, "links": [Link("A", "B", lag="1ed")]}, "one clock"),
    ],
)
def test_a_plan_outside_the_theorem_is_kept_and_says_why_it_has_no_answer(changes, words, tmp_path):
    tropigui.save(plan := ring(**changes), tmp_path / "plan.tropi")
    assert tropigui.load(tmp_path / "plan.tropi") == plan
    with pytest.raises(PlanError, match=words):
        tropigui.solve(plan)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"from": "A", "to": "Z"}, 'measure entry 1 ("A" to "Z"): to: no task has the id "Z"'),
        ({"from": "A", "to": "P"}, "a measure joins tasks, not phases"),
        ({"from": "A", "to": "A", "weight": "1ed"}, "weight: a weight is working time"),
        ({"from": "A", "to": "A", "lag": 1}, "lag"),
    ],
)
def test_a_bad_entry_is_named(entry, words):
    with pytest.raises(PlanError) as refusal:
        Plan([Task("A"), Task("B", phase="P")], calendar={"start": "2027-03-01"}, measure=[entry])
    assert words in str(refusal.value)


def test_the_measure_follows_its_tasks():
    plan = ring()._data
    both = [("A", "B", 2), ("B", "A", -3)]
    assert entries(edits.move_tasks(plan, np.array([2, 1]), 0)) == both
    assert entries(edits.set_task_values(plan, [0], id="Z")) == [("B", "Z", -3), ("Z", "B", 2)]
    assert entries(edits.remove(plan, [2])) == both and not entries(edits.remove(plan, [0]))
    cut = edits.remove(plan, [0])
    assert entries(Cut(plan, cut).put_back(cut, 1)[0]) == both
    assert entries(append_plan(plan, plan)) == [("7", "8", 2), ("8", "7", -3), *both]
    halved = with_units(plan, replace(plan.units, hours_per_day=4), keep_days=True)
    assert solve(halved).optimum.theta == -halved.units.ticks // 2
    assert ring().replace(tasks=ring().tasks[1:]).measure == []
    assert not plan.same_problem(edits.set_values(plan, "measure", [0], weight=0))


def test_fixes_the_trade_off_and_simulation_work():
    plan = ring(links=[Link("A", "B", lag=6)])
    schedule = solve(plan._data)
    assert schedule.optimum.theta == 3 * DAY
    fixes = ranked_fixes(schedule)
    assert fixes and all(solve(x.apply(plan._data)).optimum.theta < 3 * DAY for x in fixes)
    assert trade_off(ring()._data).figures[0].theta == DAY
    assert set(tropigui.simulate(ring(), runs=10).finish) == {3.5}


def test_levelling_says_that_it_cannot_serve_a_custom_measure():
    tasks = [Task(name, duration=1, uses={"crane": 1}) for name in "AB"]
    with pytest.raises(PlanError, match="Level under another goal"):
        tropigui.level(ring(tasks=tasks, resources=[Resource("crane")]), seconds=1)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_table_holds_the_measure(suffix, tmp_path):
    tropigui.save(ring(), tmp_path / f"plan.{suffix}")
    theta = tropigui.solve(ring()).theta
    assert tropigui.solve(tropigui.load(tmp_path / f"plan.{suffix}")).theta == theta


@pytest.mark.parametrize("suffix", ["xml"])
def test_an_export_says_that_it_cannot_hold_the_measure(suffix, tmp_path):
    week = {"start": "2027-03-01", "hours": {"sat": ["08:00-12:00"]}}
    notes = tropigui.save(ring(calendar=week), tmp_path / f"plan.{suffix}")
    assert "custom measure" in json.dumps(list(notes))
    assert tropigui.solve(tropigui.load(tmp_path / f"plan.{suffix}")).theta >= 0


@pytest.mark.parametrize("seed", seeds(30))
def test_an_actual_start_is_measured_like_a_start_that_is_fixed(seed):
    A, C, g, h = problem(seed)
    C[0], C[:, 0], h[0] = ZERO, ZERO, g[0]
    if best := least(A, C, g, h):
        plan = Plan.from_matrix(C, g, h, A=A).with_task("1", duration=3, actual_start=g[0])
        assert tropigui.solve(plan).theta == pytest.approx(best.fun, abs=1e-6)
