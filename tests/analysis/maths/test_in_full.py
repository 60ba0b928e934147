"""The matrices of plans with phases, limits, facts and several clocks, against the solver."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tests.plans import DAY, link, make, task
from tests.schedule.rich_plans import clocked_record, rich_record
from tests.seeds import seeds
from tropigui import maxplus
from tropigui.analysis.maths import edits
from tropigui.analysis.maths.entries import (
    LagMatrix,
    objective_matrix,
    start_ticks,
    window_vectors,
)
from tropigui.analysis.maths.lemma import Powers, lemma_of
from tropigui.analysis.maths.stars import Star
from tropigui.plan.records.read import read_plan
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import least_times, solve
from tropigui.support.errors import PlanError


@pytest.mark.parametrize("seed", seeds(100))
def test_the_matrices_pose_the_solvers_problem(seed):
    plan = read_plan(rich_record(seed))
    result = solve(plan)
    lemma, schedule, C = lemma_of(result), allowing_late(result), LagMatrix(plan).whole()
    powers = [maxplus.power(C, k) for k in range(1, len(C) + 1)]
    assert lemma.trace.value == max(map(maxplus.trace, powers))
    assert [norm.value for norm in lemma.norms] == [x.max() for x in powers[: len(lemma.norms)]]
    holds = lemma.trace.value <= 0 and lemma.windows.value <= 0
    assert holds == isinstance(result, Schedule)
    if not isinstance(schedule, Schedule):
        return
    rows, optimum, star = np.arange(len(C)), schedule.optimum, maxplus.kleene_star(C)
    g, h = window_vectors(plan, schedule).T
    assert np.array_equal(Star(schedule).block(rows, rows), star)
    assert np.array_equal(maxplus.matmul(star, g), least_times(plan))
    assert (optimum.latest <= h).all()

    terms = lemma.terms
    theta = max(terms.longest.value, terms.into_h.value + terms.from_g.value)
    is_plain = not schedule.timeline.has_facts and len(optimum.chain.hubs) == 1
    assert theta == optimum.theta if is_plain else theta <= optimum.theta
    if plan.objective != "finish":
        A = objective_matrix(schedule.timeline)
        G = maxplus.kleene_star(np.maximum(C, A.block(rows, rows) - optimum.allowed[A.group]))
        assert np.array_equal(Star(schedule, with_theta=True).block(rows, rows), G)
        if not schedule.timeline.has_facts:
            assert np.array_equal(maxplus.matmul(G, g), optimum.earliest)


@pytest.mark.parametrize("seed", seeds(60))
def test_on_several_clocks_the_weights_are_those_of_the_schedule(seed):
    plan = replace(read_plan(clocked_record(seed)), objective="finish", group_limits={})
    for at in ("0.5", "0"):
        schedule = allowing_late(solve(replace(plan, at=Decimal(at))))
        if not isinstance(schedule, Schedule):
            return
        x, C = start_ticks(schedule.timeline, schedule.times), LagMatrix(plan, schedule).whole()
        g, h = window_vectors(plan, schedule).T
        least = np.maximum(g, maxplus.matmul(C, x))
        assert (least <= x).all() and (x <= h).all()
    assert np.array_equal(least, x)  # In the earliest schedule, something holds each task.


def test_an_entry_of_a_power_has_its_walk():
    plan = make(map(task, "abc"), [link("a", "b", 1), link("b", "c", 2), link("a", "c", 9)])
    value, (tasks, links, _) = Powers(LagMatrix(plan)).entry(2, 0, 2)
    assert (value / DAY, tasks.tolist(), links.tolist()) == (3, [0, 1, 2], [0, 1])


def test_what_a_cell_cannot_become_is_refused():
    tasks = [task(name, sync_group="crew", parent="P") for name in "ab"]
    plan = make(
        [*tasks, task("c", actual_start=0)],
        phases=[{"id": "P", "earliest_start": 3, "latest_finish": 9}],
        group_limits={"crew": {"start-spread": 2}},
    )
    a, b, c = np.arange(3)[:, None]
    assert LagMatrix(edits.set_lags(plan, a, b, np.array([[DAY]]))).block(a, b) == DAY
    for problem, edit, *arguments in (
        ("limit keeps it higher", edits.set_lags, a, b, np.array([[-3.0 * DAY]])),
        ("actual date", edits.set_lags, a, c, np.array([[DAY]])),
        ("set by its phase", edits.set_g, a, np.array([DAY])),
        ("set by its phase", edits.set_h, a, np.array([9.0 * DAY])),
    ):
        with pytest.raises(PlanError, match=problem):
            edit(plan, *arguments)
