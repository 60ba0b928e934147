"""The matrices against the paper's definitions, written out from a plan's records."""

from dataclasses import replace
from decimal import Decimal
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.plans import DAY, fair, link, long_plan, make, task
from tropigui.analysis.maths import edits as matrix_edits
from tropigui.analysis.maths.entries import LagMatrix, window_vectors
from tropigui.analysis.maths.stars import Star
from tropigui.plan import edits
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError

CASES = list(product(OBJECTIVE_NAMES[:5], (False, True), range(8)))


def random_records(seed, grouped):
    """Six tasks with every kind of link and window, all of which a hidden schedule satisfies."""
    random = np.random.default_rng(seed)
    start, duration = random.integers(12, size=6).tolist(), random.integers(5, size=6).tolist()
    tasks, links = [], []
    for k in range(6):
        spare = random.integers(6, size=4).tolist()
        windows = {
            "earliest_start": start[k] - spare[0],
            "earliest_finish": start[k] + duration[k] - spare[1],
            "latest_finish": start[k] + duration[k] + spare[2],
        }
        fields = {name: value for name, value in windows.items() if random.random() < 0.4}
        group = ["a", "b", "a", "b", "c", None][k] if grouped else None
        tasks.append(
            task(
                str(k),
                duration[k],
                latest_start=start[k] + 3 * spare[3],
                sync_group=group,
                **fields,
            )
        )
    for j, i in random.integers(6, size=(6, 2)).tolist():
        kind = str(random.choice(["SS", "FS", "FF", "SF"]))
        gap = start[i] + duration[i] * (kind[1] == "F") - start[j] - duration[j] * (kind[0] == "F")
        most = gap + 2 if random.random() < 0.3 else None
        links.append(link(str(j), str(i), gap - int(random.integers(3)), type=kind, max_lag=most))
    return tasks, links


def papers_problem(tasks, links, objective):
    """A, C, g and h in days. For `finish` they have one more index, fixed at 0."""
    d, size = [t["duration"] for t in tasks], len(tasks) + (objective == "finish")
    A, C = np.full((2, size, size), -np.inf)
    g, h = np.zeros((2, size))
    for each in links:
        j, i = int(each["from"]), int(each["to"])
        shift = {"SS": 0, "FS": d[j], "FF": d[j] - d[i], "SF": -d[i]}[each["type"]]
        C[i, j] = max(C[i, j], each["lag"] + shift)
        if each["max_lag"] is not None:
            C[j, i] = max(C[j, i], -each["max_lag"] - shift)
    grouped = any(t["sync_group"] for t in tasks)
    for i, own in enumerate(tasks):
        g[i] = max(own.get("earliest_start", 0), own.get("earliest_finish", -np.inf) - d[i])
        h[i] = min(own["latest_start"], own.get("latest_finish", np.inf) - d[i])
        for j, other in enumerate(tasks):
            if objective == "finish":
                A[-1, j] = d[j]
            elif objective == "finish-then-spread":
                together = own["sync_group"] and own["sync_group"] == other["sync_group"]
                A[i, j] = 0 if together or (not grouped and i == j == 0) else -np.inf
            elif not grouped or (own["sync_group"] and own["sync_group"] == other["sync_group"]):
                A[i, j] = {"start-spread": 0, "finish-spread": d[j] - d[i], "makespan": d[j]}[
                    objective
                ]
    if objective == "finish-then-spread":
        h = np.minimum(h, ((star_of(C) + g).max(axis=1) + d).max() - d)
    return A, C, g, h


def star_of(B):
    power = total = np.where(np.eye(len(B)), 0, -np.inf)
    for _ in B[1:]:
        power = (power[:, :, None] + B[None]).max(axis=1)
        total = np.maximum(total, power)
    return total


def least_theta(A, C, g, h):
    unit, rows, limits = np.eye(len(g)), [], []
    for matrix, theta in ((A, -1), (C, 0)):
        for i, j in np.argwhere(matrix > -np.inf):
            rows.append([*(unit[j] - unit[i]), theta])
            limits.append(-matrix[i, j])
    bounds = [*zip(g, h, strict=True), (None, None)]
    return linprog([0] * len(g) + [1], rows, limits, bounds=bounds).fun


def solved(objective, grouped, seed):
    tasks, links = random_records(seed, grouped)
    A, C, g, h = papers_problem(tasks, links, objective)
    schedules = solve(make(tasks, links, objective=objective))
    assert schedules.optimum.theta / DAY == pytest.approx(least_theta(A, C, g, h), abs=1e-6)
    return schedules, C, star_of(np.maximum(A - schedules.optimum.theta / DAY, C)), g, h


@pytest.mark.parametrize(("objective", "grouped", "seed"), CASES)
def test_every_matrix_is_the_papers(objective, grouped, seed):
    schedules, C, G, g, h = solved(objective, grouped, seed)
    plan, rows = schedules.plan, np.arange(6)
    assert np.array_equal(LagMatrix(plan).block(rows, rows) / DAY, C[:6, :6])
    assert np.array_equal(window_vectors(plan, schedules) / DAY, np.c_[g, h][:6])
    assert np.allclose(schedules.optimum.latest / DAY, (h[:, None] - G).min(axis=0)[:6])
    for theta, expected in ((None, star_of(C)[:6, :6]), (schedules.optimum.theta, G[:6, :6])):
        star = Star(schedules, theta is not None)
        assert np.allclose(star.whole().block(rows, rows) / DAY, expected)
        assert np.allclose(star.block(rows, rows) / DAY, expected)
        assert np.allclose(star.block(rows, rows[1:3]) / DAY, expected[:, 1:3])
        for i, j in np.argwhere(expected > -np.inf):
            path = star.path(i, j)
            assert (path.total - (theta or 0) * len(path.hubs)) / DAY == pytest.approx(
                expected[i, j]
            )


@pytest.mark.parametrize(("objective", "grouped", "seed"), CASES)
def test_holds_reproduce_the_x_of_any_admissible_u(objective, grouped, seed):
    schedules, _, G, _, _ = solved(objective, grouped, seed)
    random, plan = np.random.default_rng(seed), schedules.plan
    plan = edits.set_task_values(plan, seed % 6, held=seed * DAY)  # It may well be suspended.
    schedule = schedules.following(replace(plan, at=Decimal(seed) / 8))
    for _ in range(3):
        u = random.integers(schedules.optimum.lower, schedules.optimum.latest, endpoint=True)
        x = schedules.optimum.least_from(np.arange(6), u)
        assert np.allclose(x / DAY, (G[:6, :6] + u / DAY).max(axis=1))
        schedule = schedule.following(matrix_edits.holding(schedule, x, np.array([2])))
        assert np.array_equal(schedule.start, x)


def test_a_u_out_of_bounds_is_told_its_bounds():
    schedules = solve(fair())
    with pytest.raises(PlanError, match="the u of Raise tent must be from 0 to 4"):
        matrix_edits.admissible_u(
            schedules, np.zeros(4), schedules.optimum.earliest, np.array([0]), np.array([5.0 * DAY])
        )


def test_the_star_of_a_conflict_exists_unless_the_links_alone_clash():
    rows, pair = np.arange(2), [task("A"), task("B", latest_start=1)]
    windows = solve(make(pair, [link("A", "B", 2)]))
    assert isinstance(windows, RuleConflict)
    assert Star(windows).block(rows, rows).tolist() == [[0, -np.inf], [2 * DAY, 0]]
    with pytest.raises(PlanError, match="positive cycle"):
        Star(solve(make(pair, [link("A", "B", 2, max_lag=1)]))).whole()


def test_lags_of_years_and_milliseconds_stay_exact():
    lags = np.array([30_000 * DAY + 1, 7])
    plan = edits.add_links(make(map(task, "ABC")), [0, 1], [1, 2], lag=lags)
    assert Star(solve(plan)).whole().block(np.array([2]), np.array([0])) == lags.sum()


def test_a_large_star_agrees_with_single_passes_and_can_be_cancelled():
    schedules = solve(long_plan(600))
    star, rows = Star(schedules, with_theta=True), np.arange(600)
    assert np.array_equal(star.whole().block(rows[::97], rows), star.block(rows[::97], rows))

    def cancel(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        star.whole(cancel)


def set_lags(plan, values):
    rows = np.arange(len(values))
    return matrix_edits.set_lags(plan, rows, rows, np.array(values) * DAY)


def test_writing_c_adds_changes_and_removes_links():
    plan = make(map(task, "ABC"), [link("A", "B", 1), link("B", "C", 2)])
    wanted = [[np.nan, -4, -np.inf], [3, np.nan, np.nan], [np.nan, np.nan, np.nan]]
    links = set_lags(plan, wanted).links
    assert np.c_[links.source, links.target, links.lag // DAY].tolist() == [[0, 1, 3], [1, 0, -4]]
    assert links.key[0] == plan.links.key[0]


@pytest.mark.parametrize(
    "links",
    [[link("A", "B", 1, type="FS")], [link("A", "B", 2, max_lag=3)], [link("A", "B", 2)] * 2],
)
def test_a_cell_that_is_not_one_plain_link_is_kept_or_refused(links):
    plan, rows = make(map(task, "AB"), links), np.arange(2)
    present = LagMatrix(plan).block(rows, rows) / DAY
    assert set_lags(plan, present).links is plan.links
    present[1, 0] = 7
    with pytest.raises(PlanError, match="row B, column A is not one plain"):
        set_lags(plan, present)


def test_g_and_h_come_out_as_typed_whatever_window_set_them_before():
    plan = make([task("A", 2, earliest_finish=9, latest_finish=10), task("B", latest_finish=9)])
    rows = np.arange(2)
    plan = matrix_edits.set_g(plan, rows, np.array([3.0 * DAY, -np.inf]))
    plan = matrix_edits.set_h(plan, rows, np.array([np.nan, 5.0 * DAY]))
    assert (window_vectors(plan) / DAY).tolist() == [[3, np.inf], [0, 5]]
    assert plan.tasks.latest_finish.tolist() == [ABSENT, 9 * DAY]


@pytest.mark.parametrize(
    ("edit", "days", "problem"),
    [
        (matrix_edits.set_g, np.inf, "g of Wire lights cannot be"),
        (matrix_edits.set_h, -np.inf, "h of Wire lights cannot be"),
        (matrix_edits.set_h, 18.0, "“Finish by” keeps h of Wire lights"),
    ],
)
def test_a_bound_that_the_plan_cannot_have_is_refused(edit, days, problem):
    with pytest.raises(PlanError, match=problem):
        edit(fair(deadline=20), np.array([1]), np.array([days * DAY]))
