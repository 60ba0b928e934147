import numpy as np
import pytest

from tests.oracle import FAR, Program, random_record
from tests.plans import DAY, fair, link, long_record, make, task
from tests.seeds import seeds
from tropigui.analysis.group_spread import least_spread
from tropigui.plan.records.read import read_plan
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve


@pytest.mark.parametrize("seed", seeds(200))
def test_theta_and_both_ends_agree_with_a_linear_program(seed):
    record = random_record(seed)
    program, found = Program(record), solve(read_plan(record))
    theta = program.theta()
    assert isinstance(found, RuleConflict) == (theta is None)
    if theta is None:
        return
    assert found.optimum.theta / DAY == pytest.approx(theta, abs=1e-6)
    earliest, latest = program.extreme(theta, 1), program.extreme(theta, -1)
    assert found.optimum.earliest / DAY == pytest.approx(earliest, abs=1e-5)
    at_latest = {row: latest[row] for row in np.flatnonzero(latest < FAR / 2)}
    horizon = max(program.extreme(theta, 1, at_latest) + program.duration)
    assert (found.optimum.horizon is not None) == (latest.max() > FAR / 2)
    for row in np.flatnonzero(latest > FAR / 2):
        record["tasks"][row]["latest_finish"] = horizon + 3e-6
    assert found.optimum.latest / DAY == pytest.approx(Program(record).extreme(theta, -1), abs=1e-5)


@pytest.mark.parametrize("groups", [0, 40])
def test_a_long_plan_agrees_with_a_linear_program(groups):
    record = long_record(600, seed=3)
    for member in record["tasks"] if groups else ():
        member["sync_group"] = str(int(member["id"]) * groups // 600)
    assert solve(read_plan(record)).optimum.theta / DAY == pytest.approx(Program(record).theta())


def test_decimals_that_cancel_are_no_conflict():
    cycle = [link("A", "B", 0.1), link("B", "C", 0.2), link("C", "A", -0.3)]
    assert solve(make(map(task, "ABC"), cycle)).optimum.theta == 0.3 * DAY


def test_a_self_link_matters_only_if_positive():
    assert solve(make([task("A")], [link("A", "A", 0)])).optimum.theta == 0
    assert solve(make([task("A")], [link("A", "A", 2)])).excess == 2 * DAY


def test_groups_share_a_chain_and_theta_is_rounded_up_to_a_tick():
    tasks = [task(group + end, sync_group=group) for group in "pqr" for end in "12"]
    links = [link("p1", "q2", 1e-7), link("q1", "r2"), link("r1", "p2", 1 / DAY)]
    found = solve(make(tasks, links))
    assert (len(found.optimum.chain.hubs), found.optimum.chain.total, found.optimum.theta) == (
        3,
        4,
        2,
    )


def test_an_empty_plan_has_theta_zero():
    found = solve(make(deadline=3))
    assert (found.optimum.theta, found.optimum.horizon, len(found.optimum.chain)) == (0, None, 0)


@pytest.mark.parametrize("seed", seeds(40))
def test_the_least_spread_of_some_tasks_is_their_theta_as_the_only_group(seed):
    record = random_record(seed)
    found = solve(read_plan(record))
    for row, member in enumerate(record["tasks"]):
        member["sync_group"] = None if row % 3 == 1 else "picked"
    objective = record["objective"]
    alone = Program(record | ({"objective": "start-spread"} if objective == "finish" else {}))
    if isinstance(found, RuleConflict):
        assert alone.theta() is None
    else:
        rows = np.flatnonzero(np.arange(len(record["tasks"])) % 3 != 1)
        assert least_spread(found, rows, objective) / DAY == pytest.approx(alone.theta())


def test_the_shared_example_is_what_it_says():
    found = solve(fair())
    assert (found.optimum.theta, list(found.optimum.earliest), list(found.optimum.latest)) == (
        5 * DAY,
        [day * DAY for day in (1, 3, 6, 1)],
        [day * DAY for day in (4, 6, 9, 8)],
    )


@pytest.mark.parametrize("cure", [1, "24eh"])
def test_the_least_spread_of_some_tasks_obeys_the_limits_of_groups(cure):
    """B follows A by 5 days and C is within 1 of B, so C is 4 from A."""
    tasks = [task("A"), task("B", sync_group="G"), task("C", sync_group="G"), task("D", cure)]
    limits = {"G": {"start-spread": 1}}
    plan = make(tasks, [link("A", "B", 5)], group_limits=limits, calendar={"start": "2026-03-02"})
    assert least_spread(solve(plan), np.array([0, 2]), "start-spread") == 4 * DAY
