"""`kleene_star` beside the faster of SciPy's two all-pairs routines that allow any sign."""

import timeit
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.sparse import csgraph

from tropigui.maxplus import kleene_star, matmul

N = 1000


def lags_on(arcs, rng):
    """Whole lags of both signs that some schedule meets, so that no cycle is positive."""
    starts = rng.integers(0, 100, N)
    lags = starts[:, None] - starts - rng.integers(0, 20, (N, N))
    return np.where(arcs & ~np.eye(N, dtype=bool), lags, -np.inf)


def plan_arcs(rng):
    """Each task follows up to three of the fifty before it; a tenth have a maximum lag too."""
    heads = np.repeat(np.arange(1, N), 3)
    tails = np.maximum(heads - rng.integers(1, 51, heads.size), 0)
    capped = rng.random(heads.size) < 0.1
    arcs = np.zeros((N, N), bool)
    arcs[heads, tails] = arcs[tails[capped], heads[capped]] = True
    return arcs


def matrices():
    rng = np.random.default_rng(0)
    plan, shuffled = lags_on(plan_arcs(rng), rng), rng.permutation(N)
    yield "sparse, a plan in order", plan
    yield "sparse, a plan shuffled", plan[np.ix_(shuffled, shuffled)]
    yield "sparse, no cycle and few paths", lags_on(np.tril(rng.random((N, N)) < 6 / N), rng)
    yield "sparse, 5 random arcs a row", lags_on(rng.random((N, N)) < 5 / N, rng)
    yield "dense", lags_on(np.ones((N, N), bool), rng)


def best_seconds(call):
    """The best of two or more warm calls that together take about half a second."""
    first = timeit.timeit(call, number=1)
    return min(first, *timeit.repeat(call, number=1, repeat=max(1, int(0.5 / first))))


def rows():
    for shape, matrix in matrices():
        star = kleene_star(matrix)
        # SciPy finds shortest paths. Turning the matrix into its input is not timed.
        graph = csgraph.csgraph_from_dense(-matrix, null_value=np.inf)
        baselines = {}
        for routine in (csgraph.floyd_warshall, csgraph.johnson):
            assert np.array_equal(-routine(graph), star), f"{routine.__name__} differs: {shape}"
            baselines[f"SciPy {routine.__name__}"] = best_seconds(partial(routine, graph))
        fastest = min(baselines, key=baselines.get)
        ours = best_seconds(partial(kleene_star, matrix))
        yield f"kleene_star, n = {N:,}, {shape}", ours, fastest, baselines[fastest]
    if find_spec("tropical_gemm"):
        yield from products()


def products():
    import tropical_gemm

    for n in (256, 500, N):
        left, right = np.random.default_rng(n).random((2, n, n))
        ours, theirs = (
            partial(f, left, right) for f in (matmul, tropical_gemm.maxplus_matmul_2d_f64)
        )
        assert np.array_equal(ours(), theirs())
        yield f"matmul, n = {n:,}, warm", best_seconds(ours), "tropical-gemm", best_seconds(theirs)
