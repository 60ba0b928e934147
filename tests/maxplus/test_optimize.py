import doctest
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.maxplus import dense_oracles as oracle
from tests.maxplus.dense_oracles import O
from tropigui.maxplus import Infeasible, minimize, minimize_spread

INF = np.inf
NONE = [[O, O], [O, O]]


def random_problem(rng, n):
    A = oracle.random_matrix(rng, n, 0.5, -5, 10)
    B = oracle.random_matrix(rng, n, 1.3 / (n + 1), -8, 4)
    g = rng.integers(-3, 6, n).astype(float)
    h = g + rng.integers(0, 20, n)
    g[rng.random(n) < 0.2], h[rng.random(n) < 0.2] = O, INF
    return A, B, g, h


def solve(spread, A, B, g, h):
    for array in (A, B, g, h):
        array.flags.writeable = False
    return minimize_spread(B, g, h) if spread else minimize(A, B, g, h)


def assert_solutions_are_optimal(rng, found, A, B, g, h):
    low = np.where(g > O, g, np.minimum(found.upper, 0) - 50)
    high = np.where(found.upper < INF, found.upper, low + 100)
    for share in (0, 1, rng.random(len(g)), rng.integers(0, 2, len(g))):
        x = found.solution(low + share * (high - low))
        gaps = x - x[:, None]
        assert max((B + gaps).max(), (g - x).max(), (x - h).max()) < 1e-9
        assert (A + gaps).max() == pytest.approx(found.theta, abs=1e-9)


@pytest.mark.parametrize("spread", [False, True])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_the_answer_is_the_papers_and_the_linear_programs(spread, unit):
    rng, solved = np.random.default_rng([spread, int(unit)]), 0
    for _ in range(100):
        n = int(rng.integers(1, 6))
        A, B, g, h = (array * unit for array in random_problem(rng, n))
        A = np.zeros((n, n)) if spread else A
        least = oracle.linear_program(A, B, g, h)
        if least is None:
            with pytest.raises(Infeasible) as caught:
                solve(spread, A, B, g, h)
            oracle.assert_real_conflict(caught.value, B, g, h)
        elif least > O:
            found, theta = solve(spread, A, B, g, h), oracle.theta_by_sums(A, B, g, h)
            G = oracle.star(np.maximum(A - theta, B))
            assert_allclose([least, theta], found.theta, rtol=0, atol=1e-9)
            assert_allclose(found.generator, G, rtol=0, atol=1e-9)
            assert_array_equal(found.lower, g)
            assert_allclose(found.upper, -oracle.product(-h[None], G)[0], rtol=0, atol=1e-9)
            assert_solutions_are_optimal(rng, found, A, B, g, h)
            solved += 1
        elif (A > O).any():
            with pytest.raises(ValueError, match="no minimum"):
                solve(spread, A, B, g, h)
    assert 40 < solved < 95


@pytest.mark.parametrize("spread", [False, True])
def test_the_bounds_reach_the_least_and_greatest_optimal_x(spread):
    rng, n = np.random.default_rng(8), 9
    for _ in range(4):
        x = rng.normal(size=n) * 10
        A = np.zeros((n, n)) if spread else oracle.random_matrix(rng, n, 0.3, -50, 50) / 7
        B = x[:, None] - x + oracle.random_matrix(rng, n, 0.2, -9, 1)
        g, h = x - rng.integers(0, 30, n), x + rng.integers(0, 30, n)
        found = solve(spread, A, B, g, h)
        assert found.theta == pytest.approx(oracle.linear_program(A, B, g, h))
        for sign, end in ((1, found.solution(g)), (-1, found.upper)):
            costs = sign * np.identity(n + 1)[:n]
            want = [oracle.linear_program(A, B, g, h, cost, found.theta + 1e-9) for cost in costs]
            assert_allclose(sign * end, want, rtol=0, atol=1e-6)


@pytest.mark.parametrize("spread", [False, True])
def test_many_tight_floats_stay_accurate(spread):
    rng, n = np.random.default_rng(9), 150
    x = rng.random(n) * 100
    A = np.zeros((n, n)) if spread else rng.normal(size=(n, n))
    B = x[:, None] - x + oracle.random_matrix(rng, n, 0.5, 0, 1)
    found = solve(spread, A, B, x, x)
    assert_solutions_are_optimal(rng, found, A, B, x, x)


def test_a_fraction_is_exact_at_large_magnitudes():
    big = 10**14
    found = minimize([[O, O, big], [big, O, O], [O, big + 1, O]], [[O] * 3] * 3, [0] * 3, [9] * 3)
    assert found.theta == (3 * big + 1) / 3
    assert found.generator[:, 0].tolist() == [0, -1 / 3, 1 / 3]


def test_bounds_clash_by_one_at_any_size_but_not_by_rounding():
    with pytest.raises(Infeasible, match=r"g\[0\] and the path 0 -> 1 exceed h\[1\] by 1$"):
        minimize_spread([[O, O], [2, O]], [10**15, 0], [INF, 10**15 + 1])
    found = minimize_spread([[O, O], [0.2, O]], [0.1, 0], [INF, 0.3])
    assert (found.lower <= found.upper).all()
    assert_allclose(found.solution([0.1, 0.3]), [0.1, 0.3])


def test_an_objective_without_a_cycle():
    A = [[O, 3], [O, O]]
    assert minimize(A, NONE, [0, 0], [5, 5]).theta == -2
    assert minimize(A, [[O, O], [1, O]], [O, O], [INF, INF]).theta == 4
    with pytest.raises(ValueError, match="no minimum"):
        minimize(A, NONE, [0, 0], [INF, INF])
    found = minimize(NONE, [[O, O], [1, O]], [0, 0], [5, 5])
    assert (found.theta, found.upper.tolist()) == (O, [4, 5])


def test_no_index_and_one():
    assert (minimize([], [], [], []).theta, minimize_spread([], [], []).theta) == (O, 0)
    assert minimize_spread([], [], []).solution([]).shape == (0,)
    assert minimize([[7]], [[0]], [1], [2]).theta == 7
    assert minimize_spread([[O]], [O], [INF]).solution([O]).tolist() == [O]
    with pytest.raises(Infeasible) as caught:
        minimize_spread([[O]], [2], [1])
    assert vars(caught.value) == {"cycle": (0,), "excess": 1, "through_bounds": True}


@pytest.mark.parametrize("u", [[-1, 0], [0, 10**15 + 1], [O, 0], [0, INF], [0, np.nan], [0], 0])
def test_a_bad_u_is_refused(u):
    found = minimize_spread(NONE, [0, 0], [10**15] * 2)
    with pytest.raises(ValueError, match=r"^u"):
        found.solution(u)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("A", [[0]]),
        ("B", [[0, INF], [0, 0]]),
        ("g", [0]),
        ("g", [0, INF]),
        ("h", [1, O]),
        ("h", [1, np.nan]),
        ("h", [[1], [1]]),
    ],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=f"^{name}"):
        minimize(**{"A": NONE, "B": NONE, "g": [0, 0], "h": [1, 1], name: bad})


def test_the_manuals_example():
    manual = Path(__file__).parents[2] / "docs" / "maxplus.md"
    failed, tried = doctest.testfile(str(manual), module_relative=False, encoding="utf-8")
    assert not failed and tried
