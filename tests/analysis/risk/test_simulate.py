"""Simulated runs, each against the ordinary solver, and the draws against their distributions."""

import json
import random
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import tropigui
from tests.plans import DAY, link, long_record, make, task
from tests.schedule.rich_plans import clocked_record, rich_record
from tests.seeds import seeds
from tests.sites import site, staffed
from tropigui import Plan, PlanError
from tropigui.analysis.risk import outlook as risk
from tropigui.analysis.risk.drivers import drivers
from tropigui.analysis.risk.pert import quantile_terms
from tropigui.analysis.risk.run_graph import RunGraph
from tropigui.cli.main import main
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import EVERY, timeline_of
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import least_times, solve
from tropigui.support.jit import Kernel

RUNS = 24


def in_run(outlook, run):
    """The plan with that run's work, in which what is shown later than need be stays so."""
    schedule = outlook.schedule
    timeline, tasks = schedule.timeline, schedule.plan.tasks
    drawn = timeline.lengths(outlook.work_in(run))
    is_going = timeline.started & ~timeline.finished
    later = np.flatnonzero(schedule.times > schedule.optimum.soonest_times)
    tasks = tasks.with_values(
        slice(None),
        duration=np.where(timeline.started, tasks.duration, drawn),
        remaining=np.where(is_going, drawn, tasks.remaining),
    ).with_values(later, earliest_start=timeline.start_points(schedule.times[later], later))
    return replace(schedule.plan, tasks=tasks)


def compare_with_solver(schedule):
    outlook, ends, conflicts, on_time = risk.simulate(schedule, RUNS), [], 0, 0
    is_comparable = not (
        schedule.timeline.started & (schedule.times > schedule.optimum.soonest_times)
    ).any()
    for run in range(RUNS if is_comparable else 0):
        plan = in_run(outlook, run)
        on_time += isinstance(solve(plan), Schedule)
        if (times := least_times(plan)) is None:
            conflicts += 1
            links = plan.links.with_values(slice(None), max_lag=ABSENT)
            times = least_times(plan := replace(plan, links=links, group_limits={}))
        if times is not None:
            assert outlook.finish[run] == timeline_of(plan).instants(times, EVERY, True).max()
            ends.append(timeline_of(plan).spans(times).end)
    if len(ends) == RUNS:
        assert (outlook.conflict, outlook.on_time) == (conflicts / RUNS, on_time / RUNS)
        assert list(outlook.p80) == list(np.sort(ends, axis=0)[19])
    return len(ends)


@pytest.mark.parametrize("maker", [rich_record, clocked_record])
def test_each_run_is_what_the_solver_finds_for_its_durations(maker):
    compared = 0
    for seed in seeds(90):
        record = maker(seed) | {"uncertainty": [0.7, 1.8], "choice": {"at": seed % 2 / 2}}
        record["deadline"] = None if record.get("deadline") == "soonest" else record.get("deadline")
        if isinstance(schedule := allowing_late(solve(read_plan(record))), Schedule):
            compared += compare_with_solver(schedule)
    assert compared > RUNS * len(seeds(90)) / 3


@pytest.mark.parametrize("maker", [rich_record, clocked_record])
@pytest.mark.parametrize("seed", seeds(60))
def test_with_no_uncertainty_each_run_is_the_schedule_shown(maker, seed):
    schedule = allowing_late(solve(read_plan(maker(seed) | {"choice": {"at": 0.6}})))
    if isinstance(schedule, Schedule):
        outlook = risk.simulate(schedule, 300)
        assert list(outlook.p80) == list(schedule.bars.end)
        assert (outlook.conflict, outlook.on_time) == (0, not schedule.optimum.missed)
        assert (outlook.together == 1).all()


@pytest.mark.parametrize("seed", seeds(6))
def test_runs_wait_for_people_who_are_away(seed):
    record = staffed(site(seed, 40), seed) | {"uncertainty": [0.7, 1.8], "objective": "finish"}
    assert compare_with_solver(solve(read_plan(record))) == RUNS


def test_levelling_links_hold_in_every_run():
    draw = random.Random(1)
    tasks = [task(k, draw.randint(1, 5), uses={"crane": 1}) for k in "ABCDE"]
    plan = Plan(tasks, resources=[{"id": "crane"}], objective="finish", uncertainty=[0.5, 2])
    found = tropigui.simulate(tropigui.level(plan, 1).plan, 50)
    assert found.finish == pytest.approx([found.durations(k).sum() for k in range(50)])


@pytest.mark.parametrize("mode", [0, 0.013, 0.25, 0.5, 0.77, 1])
def test_the_quantiles_are_those_of_beta_pert_far_into_the_tails(mode):
    lower, upper = quantile_terms(np.array([mode]))[0].reshape(2, -1)
    tails = np.array([1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5])
    shape = stats.beta(1 + 4 * mode, 5 - 4 * mode)
    for terms, exact in ((lower, shape.ppf(tails)), (upper, shape.isf(tails))):
        assert np.polyval(terms[::-1], (2 * tails) ** 0.25) == pytest.approx(exact, abs=2e-3)


def test_a_duration_follows_its_estimates_and_p80_is_found_within_a_bin():
    found = tropigui.simulate(Plan([task("A", 6, optimistic=4, pessimistic=14)]), 20_000)
    assert stats.kstest(found.finish, stats.beta(1.8, 4.2, 4, 10).cdf).pvalue > 1e-3
    answer = found.to_dict()
    assert answer["tasks"][0]["p80"] == pytest.approx(answer["finish"]["p80"], abs=0.02)
    assert answer["drivers"] == [{"task": "A", "gain": pytest.approx(answer["finish"]["p80"] - 6)}]


def wet_spring():
    tasks = [task("A", 4, parent="P"), task("B", 2, parent="P"), task("C", 7, sync_group="g")]
    risks = [
        {"name": "Rework", "chance": 0.1, "tasks": ["A"], "delay": 3},
        {"name": "Wet", "chance": 0.3, "tasks": ["P"], "factor": 1.5},
    ]
    links, phases = [link("A", "B", type="FS")], [{"id": "P"}]
    return Plan(tasks, links, phases=phases, risks=risks, deadline=8, objective="finish")


def test_risks_hit_all_their_tasks_at_once_with_factors_before_delays():
    found = tropigui.simulate(wet_spring(), 20_000)
    finishes, counts = np.unique(found.finish, return_counts=True)
    assert list(finishes) == [7, 9, 12]
    assert counts / 20_000 == pytest.approx([0.63, 0.34, 0.03], abs=0.012)
    answer = found.to_dict()
    assert answer["on_time"] == counts[0] / 20_000 == answer["tasks"][2]["criticality"]
    assert answer["tasks"][0]["criticality"] == pytest.approx(1 - answer["on_time"])
    assert answer["drivers"] == [{"risk": "Wet", "gain": 2}]
    assert answer["groups"] == [{"name": "g", "together": None}]


def test_a_broken_maximum_lag_is_named_and_a_group_drifts_apart():
    tasks = [task("A", 4, sync_group="g", pessimistic=8), task("B", sync_group="g"), task("C")]
    links = [link("B", "C", max_lag=9), link("A", "B", type="FS"), link("A", "B", max_lag=5)]
    found = tropigui.simulate(Plan(tasks, links, tolerance=0.5), 2000)
    drawn, answer = np.array([found.durations(k)[0] for k in range(2000)]), found.to_dict()
    assert answer["breaks"] == [{"link": 2, "share": np.mean(drawn > 5)}]
    assert answer["conflict"] == np.mean(drawn > 5) > 0.1
    assert answer["groups"][0]["together"] == np.mean(drawn <= 4.5)


def test_threads_the_count_of_runs_and_other_tasks_change_no_draw(monkeypatch):
    schedule = solve(read_plan(long_record(200) | {"uncertainty": [0.9, 1.3]}))
    found = []
    monkeypatch.setattr(risk, "_CELLS_FOR_A_THREAD", 1)
    monkeypatch.setattr(RunGraph, "lanes_for", lambda *_: 256)
    for threads in (1, 3):
        monkeypatch.setattr(risk, "usable_cores", lambda count=threads: count)
        found.append(risk.simulate(schedule, 2000))
    for name in ("finish", "p80", "criticality"):
        assert np.array_equal(*(getattr(x, name) for x in found))
    assert np.array_equal(risk.simulate(schedule, 70).finish, found[0].finish[:70])
    assert not np.array_equal(risk.simulate(schedule, 70, seed=1).finish, found[0].finish[:70])
    one, two = (make(x, uncertainty=[0.5, 2]) for x in ([task("A")], [task("B"), task("A")]))
    assert (
        risk.simulate(solve(one), 9).work_in(5)[0]
        == risk.simulate(solve(two), 9).work_in(5)[1]
        != DAY
    )


@pytest.mark.parametrize("seed", seeds(6))
def test_runs_in_numpy_are_those_of_the_machine_code(seed, monkeypatch):
    record = (clocked_record if seed % 3 else rich_record)(seed) | {"uncertainty": [0.5, 3]}
    hit = [record["tasks"][-1]["id"]]
    record["risks"] = [{"name": "Rain", "chance": 0.3, "factor": 2, "tasks": hit}]
    schedules = (
        allowing_late(solve(read_plan(record))),
        solve(read_plan(staffed(site(seed, 40), seed) | {"uncertainty": [0.8, 1.5]})),
    )
    for schedule in filter(lambda x: isinstance(x, Schedule), schedules):
        found = []
        for is_compiled in (False, True):
            monkeypatch.setattr(Kernel, "runs_compiled", lambda _, small, x=is_compiled: x)
            outlook = risk.simulate(schedule, 300)
            columns = (outlook.finish, outlook.p80, outlook.criticality, outlook.together)
            found.append([[x.tolist() for x in columns], outlook.on_time, drivers(outlook)])
        assert found[0] == found[1]


def test_memory_does_not_grow_with_runs_times_tasks():
    schedule = solve(read_plan(long_record(300) | {"uncertainty": [0.9, 1.3]}))
    risk.simulate(schedule, 1)
    tracemalloc.start()
    risk.simulate(schedule, 40_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40_000 * 300 * 8 / 2


def test_risks_follow_a_renamed_task_and_forget_a_removed_one(tmp_path):
    plan = wet_spring().with_task("A", id="Z")
    assert [x["tasks"] for x in plan.risks] == [["Z"], ["P"]]
    tropigui.save(plan, tmp_path / "a.tropi")
    assert tropigui.load(tmp_path / "a.tropi") == plan
    assert [x["tasks"] for x in plan.replace(tasks=plan.tasks[2:], links=[]).risks] == [[], []]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"risks": [{"chance": 1.5}]}, "risks: risk 1: chance: 1.5 is not a chance"),
        ({"risks": [{"name": "R", "chance": 1, "tasks": ["Q"]}]}, 'tasks: no task has the id "Q"'),
        ({"risks": [{"chance": 1, "tasks": ["P"], "delay": 1}]}, "a delay names only tasks"),
        ({"risks": [{"chance": 1, "delay": -1}]}, "risk 1: delay: .* negative"),
        ({"risks": [{"name": "R"}]}, "risk 1: a risk needs a chance"),
        ({"uncertainty": [1.3, 0.9]}, "uncertainty: the first factor"),
        (
            {"tasks": [task("A", 3, optimistic=4)], "links": []},
            r'\("A"\): optimistic: that is long',
        ),
    ],
)
def test_bad_input_gets_a_message_at_its_place(change, message):
    with pytest.raises(PlanError, match=message):
        wet_spring().replace(**change)


def test_the_command_answers_in_words_or_json_and_refuses_too_many_runs(tmp_path, capsys):
    tropigui.save(wet_spring(), path := tmp_path / "a.tropi")
    assert main(["simulate", str(path)]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("80% sure by day 9; 6") and "Without “Wet”, 2 days sooner" in lines
    assert main(["simulate", str(path), "--json", "--runs", "500", "--seed", "3"]) == 0
    assert json.loads(capsys.readouterr().out) == tropigui.simulate(wet_spring(), 500, 3).to_dict()
    with pytest.raises(PlanError, match="10,000,000"):
        tropigui.simulate(wet_spring(), 10_000_001)


@pytest.mark.parametrize("most", [None, 400, 3])
def test_a_driver_gains_what_whole_runs_without_its_spread_do(most):
    tasks = [task(f"t{k}", 2 + k % 5) for k in range(12)]
    links = [link(f"t{k}", f"t{k + 1}", type="FS") for k in range(11)]
    links += [link("t6", "t8", type="FS", max_lag=most and most + 2), link("t1", "t4", 1)]
    outlook = risk.simulate(solve(make(tasks, links, objective="finish", uncertainty=[1, 2])), 200)
    assert (outlook.conflict > 0) == (most == 3)
    found = drivers(outlook)
    assert len(found) == 10
    for driver in found:
        block = outlook.graph.block(200, traces=False)
        outlook.draws.without_spread(driver.number).fill(block, 0)
        outlook.graph.carry(block)
        sooner = risk.percentile_of(block.time[-1].astype(np.int64), 0.8)
        assert driver.gain == outlook.percentile(0.8) - sooner
