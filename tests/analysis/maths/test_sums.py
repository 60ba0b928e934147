"""The paper's sums against the solver and against products written out, and the typing of A."""

from dataclasses import replace
from functools import reduce

import numpy as np
import pytest

from tests.analysis.maths.test_matrices import random_records
from tests.plans import DAY, make
from tests.schedule.solver.test_custom_measure import problem
from tests.seeds import seeds
from tropigui import Plan, maxplus
from tropigui.analysis.maths.edits import measure_of_goal, set_weights
from tropigui.analysis.maths.entries import objective_matrix
from tropigui.analysis.maths.stars import Star
from tropigui.analysis.maths.sums import summands
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve

GOALS = ("start-spread", "finish-spread", "makespan", "finish-then-spread")


def whole_a(plan):
    every = np.arange(len(plan.tasks))
    return objective_matrix(timeline_of(plan)).block(every, every)


@pytest.mark.parametrize("seed", seeds(30))
def test_each_term_is_its_product_and_the_greatest_is_theta(seed):
    A, C, g, h = problem(seed)
    if not isinstance(schedule := solve(Plan.from_matrix(C, g, h, A)._data), Schedule):
        return
    found, n, theta = summands(schedule), len(A), schedule.optimum.theta
    assert len(found) == 2 ** (n + 1) - n - 2
    assert max(x.term.value for x in found) == pytest.approx(theta, abs=1)
    for each in found:
        factors = [x for i in each.exponents for x in (A, maxplus.power(C, i))]
        product = reduce(maxplus.matmul, factors[each.through_windows :])
        total = (product - h[:, None] + g if each.through_windows else product.diagonal()).max()
        assert each.term.value / DAY == pytest.approx(total / each.k)
        if (steps := each.term.route.steps) and not each.through_windows:
            assert sum({"A": A, "C": C}[name][i, j] for name, i, j in steps) == total
    star, every = Star(schedule, with_theta=True), np.arange(n)
    G = maxplus.kleene_star(np.maximum(A * DAY - theta, C * DAY))
    assert np.array_equal(star.whole().block(every, every), G)


@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("seed", seeds(6))
def test_a_goal_written_out_as_a_measure_has_the_same_optimum(goal, grouped, seed):
    plan = make(*random_records(seed, grouped), objective=goal)
    deadline = make([], deadline="soonest").deadline if goal == GOALS[-1] else plan.deadline
    custom = replace(plan, objective="custom", measure=measure_of_goal(plan), deadline=deadline)
    one, other = solve(plan), solve(custom).optimum
    assert max(x.term.value for x in summands(one)) == pytest.approx(one.optimum.theta, abs=1)
    assert np.array_equal(whole_a(plan), whole_a(custom)) and one.optimum.theta == other.theta
    assert np.array_equal(one.optimum.latest, other.latest)


def test_a_block_of_a_is_written_and_the_rest_stays():
    plan = make(*random_records(0, True), objective="makespan")
    rows, columns, block = np.array([4, 1]), np.array([1, 5]), np.array([[DAY, -DAY], [np.nan, 0]])
    for _ in range(2):
        expected = whole_a(plan)
        expected[np.ix_(rows, columns)] = np.nan_to_num(block, nan=-np.inf)
        plan, block = set_weights(plan, rows, columns, block), block[::-1]
        assert np.array_equal(whole_a(plan), expected)
        assert len(plan.measure) == np.isfinite(expected).sum()
