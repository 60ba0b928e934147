"""The paper's definitions written out, a linear program, and random matrices to try them on."""

import math
from functools import reduce
from itertools import pairwise

import numpy as np
from scipy.optimize import linprog

O = -np.inf  # noqa: E741


def product(A, B):
    return np.array([[max(row + column) for column in B.T] for row in A])


def identity(n):
    return np.where(np.identity(n) == 1, 0, O)


def power(A, k):
    return reduce(product, [A] * k, identity(len(A)))


def star(A):
    return reduce(np.maximum, (power(A, k) for k in range(len(A))))


def words(A, B, length):
    """Every product of `length` factors A or B, with the number of its factors A."""
    if length == 0:
        return [(identity(len(A)), 0)]
    shorter = words(A, B, length - 1)
    return [(product(W, X), k + count) for W, k in shorter for X, count in ((A, 1), (B, 0))]


def theta_by_sums(A, B, g, h):
    """Theorem 1: S_k sums the words of up to n factors with k of A, and T_k those of n − 1."""
    n, terms = len(A), [O]
    for length in range(1, n + 1):
        for W, k in words(A, B, length):
            if k:
                terms.append(max(W.diagonal()) / k)
            if k and length < n:
                terms.append((W + g - h[:, None]).max() / k)
    return max(terms)


def linear_program(A, B, g, h, cost=None, theta=None):
    """The least `cost` · (x, θ), by default θ itself: None if infeasible, −inf if unbounded."""
    n = len(A)
    rows, limits = [np.zeros(n + 1)], [0]
    for M, uses_theta in ((A, 1), (B, 0)):
        for i, j in zip(*np.nonzero(M > O), strict=True):
            row = np.zeros(n + 1)
            np.add.at(row, [j, i, n], [1, -1, -uses_theta])
            rows.append(row)
            limits.append(-M[i, j])
    box = [*zip(g, h, strict=True), (None, theta)]
    if linprog(np.zeros(n + 1), rows, limits, bounds=box).status == 2:
        return None
    found = linprog(np.identity(n + 1)[n] if cost is None else cost, rows, limits, bounds=box)
    return found.fun if found.success else O


def random_matrix(rng, n, density, low, high):
    return np.where(rng.random((n, n)) < density, rng.integers(low, high, (n, n)), O)


def feasible_matrix(rng, n, density, size=50):
    """Whole lags of both signs with many cycles of weight 0 and none above."""
    x = rng.integers(0, size, n)
    return x[:, None] - x + random_matrix(rng, n, density, -3, 1)


def assert_real_conflict(error, B, g=None, h=None):
    cycle = error.cycle
    assert len(set(cycle)) == len(cycle) > 0
    steps = [B[i, j] for j, i in pairwise(cycle)]
    steps += [g[cycle[0]], -h[cycle[-1]]] if error.through_bounds else [B[cycle[0], cycle[-1]]]
    assert error.excess == math.fsum(steps) > 0
