import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csgraph

from tests.maxplus import dense_oracles as oracle
from tests.maxplus.dense_oracles import O
from tropigui.maxplus import Infeasible, kleene_star, spectral_radius
from tropigui.maxplus.star import star_with_progress
from tropigui.maxplus.star_kernels import SMALL

LARGE = SMALL + 19  # Compiled, and no multiple of a block or a strip.
DENSITIES = [0.002, 0.01, 0.3]


def scipy_star(A):
    return -csgraph.floyd_warshall(csgraph.csgraph_from_dense(-A, null_value=np.inf))


def ring(*weights):
    A = np.full((len(weights),) * 2, O)
    for j, weight in enumerate(weights):
        A[(j + 1) % len(A), j] = weight
    return A


def conflict(A):
    with pytest.raises(Infeasible) as caught:
        kleene_star(A)
    oracle.assert_real_conflict(caught.value, A)
    return caught.value


def test_the_star_is_the_sum_of_powers_unless_a_cycle_is_positive():
    rng = np.random.default_rng(0)
    for _ in range(300):
        A = oracle.random_matrix(rng, int(rng.integers(1, 7)), 0.4, -8, 5)
        want = oracle.star(A)
        if max(oracle.product(A, want).diagonal()) > 0:
            conflict(A)
        else:
            assert_array_equal(kleene_star(A), want)


@pytest.mark.parametrize("density", DENSITIES)
@pytest.mark.parametrize(("n", "size"), [(150, 50), (LARGE, 50), (LARGE, 2**25), (LARGE, 2**42)])
def test_whole_numbers_are_exact(n, size, density):
    A = oracle.feasible_matrix(np.random.default_rng(n), n, density, size)
    A.flags.writeable = False
    want = scipy_star(A)
    assert_array_equal(kleene_star(A), want, strict=True)
    assert_array_equal(kleene_star(A.T), want.T)


@pytest.mark.parametrize("filling", [O, -(2**16)])
def test_a_path_may_outgrow_float32_though_no_entry_does(filling):
    A = np.maximum(ring(*[2**16 + 1] * (LARGE - 1), O), np.where(np.tri(LARGE, k=-1), filling, O))
    assert kleene_star(A)[-1, 0] == (2**16 + 1) * (LARGE - 1)


def test_a_sparse_matrix_that_needs_many_sweeps():
    rng = np.random.default_rng(2)
    A = np.full((LARGE, LARGE), O)
    for distance in range(1, 5):  # Short steps back are better than long ones.
        for i in range(LARGE - distance):
            A[i + distance, i], A[i, i + distance] = -rng.integers(1, 3), -(distance**2)
    assert_array_equal(kleene_star(A), scipy_star(A))


@pytest.mark.parametrize("beyond", [-1, 0, 1])
def test_a_matrix_on_the_border_between_sparse_and_dense(beyond):
    rng = np.random.default_rng(4)
    A = np.full((LARGE, LARGE), O)
    count = LARGE**2 // 64 + beyond
    A.flat[rng.choice(A.size, count, replace=False)] = -rng.integers(1, 50, count)
    assert_array_equal(kleene_star(A), scipy_star(A))


def test_a_sparse_matrix_may_be_transposed_read_only_or_empty():
    A = oracle.feasible_matrix(np.random.default_rng(5), LARGE, 0.005)
    A.flags.writeable = False
    assert_array_equal(kleene_star(A), scipy_star(A))
    assert_array_equal(kleene_star(A.T), scipy_star(A).T)
    assert_array_equal(kleene_star(np.full_like(A, O)), np.where(np.eye(LARGE), 0, O))


@pytest.mark.parametrize("density", DENSITIES)
def test_a_large_matrix_names_its_conflict_or_bad_entry(density):
    A = oracle.feasible_matrix(np.random.default_rng(3), LARGE, density)
    A[-1, 300], A[300, -1] = 5, -4
    conflict(A)
    for bad in (np.nan, np.inf):
        A[7, 520] = bad
        with pytest.raises(ValueError, match=r"A\[7, 520\]"):
            kleene_star(A)


def test_a_long_conflict_is_whole_but_its_message_is_short():
    error = conflict(ring(*[1] * (LARGE - 1), 2 - LARGE))
    assert (len(error.cycle), error.excess) == (LARGE, 1)
    assert len(str(error)) < 150


def test_infeasible_pickles():
    error = conflict(ring(2, -1))
    copy = pickle.loads(pickle.dumps(error))
    assert (vars(copy), str(copy)) == (vars(error), str(error))


@pytest.mark.parametrize("scale", [1e-20, 1, 1e9 / 7])
def test_the_tolerance_is_relative(scale):
    star = kleene_star(ring(0.1, 0.2, -0.3) * scale)
    assert star[2, 0] == pytest.approx(0.3 * scale, rel=1e-14, abs=0)
    assert_array_equal(star.diagonal(), 0)
    assert kleene_star(ring(0.1, 0.2, -0.3 + 4e-13) * scale)[0, 0] == 0
    conflict(ring(0.1, 0.2, -0.3 + 8e-13) * scale)


def test_whole_numbers_get_no_tolerance_even_beside_fractions():
    A = np.full((3, 3), O)
    A[1, 0], A[0, 1], A[2, 1] = 2**52, 1 - 2**52, 0.1
    assert conflict(A).excess == 1


def test_a_long_path_into_a_zero_cycle_makes_no_conflict():
    for length in np.geomspace(1, 1e12, 50):
        A = np.pad(ring(0.1, 0.2, -0.3), (0, 1), constant_values=O)
        A[0, 3] = length
        assert kleene_star(A)[2, 3] == pytest.approx(length + 0.3, rel=1e-14)


@pytest.mark.parametrize(("n", "density"), [(200, 1), (LARGE, 1), (LARGE, 0.01)])
def test_rounding_does_not_grow_where_every_cycle_is_about_zero(n, density):
    rng = np.random.default_rng(4)
    x = rng.random(n) * 1000
    arcs = oracle.random_matrix(rng, n, density, 0, 1)
    gaps = x[:, None] - x
    assert_allclose(kleene_star(gaps + arcs), gaps + scipy_star(arcs), rtol=0, atol=1e-9)


def test_a_matrix_less_its_spectral_radius_has_a_star():
    rng = np.random.default_rng(5)
    for _ in range(100):
        A = rng.normal(size=(12, 12))
        A -= spectral_radius(A)
        assert_allclose(kleene_star(A), oracle.star(A), rtol=0, atol=1e-12)


@pytest.mark.parametrize("density", [0.001, 0.05])
def test_progress_rises_to_one_and_a_report_may_cancel(density):
    A = oracle.feasible_matrix(np.random.default_rng(6), 1500, density)
    threads, seen = set(threading.enumerate()), []
    star_with_progress(A, seen.append)
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)

    def cancel(done):
        if 0.5 < done < 1:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        star_with_progress(A, cancel)
    assert set(threading.enumerate()) <= threads


def test_several_threads_compute_at_once():
    rng = np.random.default_rng(7)
    matrices = [oracle.feasible_matrix(rng, LARGE, density) for density in (0.3, 0.3, 0.01, 0.01)]
    with ThreadPoolExecutor(len(matrices)) as pool:
        stars = list(pool.map(lambda A: star_with_progress(A, lambda _: None), matrices))
    assert_array_equal(stars, [kleene_star(A) for A in matrices])


def test_small_matrices_need_only_numpy():
    program = """
import sys, numpy as np
from tropigui import maxplus
x = np.arange(100.0)
B = x[:, None] - x - 1
assert maxplus.minimize(0 * B, B, x, x + 5).theta == 100 - 2
assert not {"numba", "scipy", "PySide6"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
