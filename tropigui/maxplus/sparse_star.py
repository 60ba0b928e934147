"""A short cut to the star of a large matrix with few entries.

Bellman-Ford runs from a strip of sources at once, so that one arc is a few vector instructions
and the strip stays in the cache. It gives up where Floyd-Warshall would be quicker.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tropigui.maxplus.arrays import LARGEST, ZERO, Array, Floats, is_whole
from tropigui.maxplus.jit import kernel
from tropigui.maxplus.product import Cores
from tropigui.maxplus.star_kernels import aligned, by_type, fits_float32

Indices = NDArray[np.int64]

_STRIP = 128  # Sources that travel together.
_DENSEST = 1 / 64  # The share of finite entries beyond which the short cut is not tried.
_PATIENCE = 1 / 8  # Arcs that a strip may follow, as a share of n².
_BATCH = 2_000_000  # Entries of the star between two reports.


def sparse_star(A: Array, cores: Cores, report: Callable[[float], None]) -> Array | float:
    """A*, or the fraction done on giving up: A is dense, bad, slow or has a positive cycle."""
    n = len(A)
    present = A != ZERO
    if np.count_nonzero(present) > _DENSEST * A.size:
        return 0.0
    heads, tails = np.divmod(np.flatnonzero(present), n)
    by_tail = np.argsort(tails, kind="stable")
    heads, tails = heads[by_tail], tails[by_tail]
    weights = A[heads, tails]
    if not (np.abs(weights) <= LARGEST).all():
        return 0.0
    first = np.searchsorted(tails, np.arange(n + 1))
    arcs = first, heads, _narrowest(weights, heads, n), _forward_order.compiled()(first, heads)
    star = np.empty((n, n))
    threads = cores.worth_waking(len(heads) * n)
    batch = max(_BATCH // (n * _STRIP), threads) * _STRIP
    for start in range(0, n, batch):
        report(start / n)
        sources = np.arange(start, min(start + batch, n), _STRIP)
        shares = [sources[k::threads].copy() for k in range(min(threads, len(sources)))]
        if not all(cores.run([partial(_fill_strips, star, share, *arcs) for share in shares])):
            return start / n
    return star


def _narrowest(weights: Array, heads: Indices, n: int) -> Floats:
    sizes = np.zeros(n)
    np.maximum.at(sizes, heads, np.abs(weights))
    exact = is_whole(weights).all() and fits_float32(sizes.sum())
    return weights.astype(np.float32) if exact else weights


def _fill_strips(
    star: Array, sources: Indices, first: Indices, heads: Indices, weights: Floats, order: Indices
) -> bool:
    strip = aligned((len(star), _STRIP), weights.dtype)
    stale = np.zeros(len(star), np.bool_)
    loop = _RELAX[weights.itemsize].compiled()
    return bool(loop(star, sources, first, heads, weights, order, strip, stale))


def _relax(
    star: Array,
    sources: Indices,
    first: Indices,
    heads: Indices,
    weights: Floats,
    order: Indices,
    strip: Floats,
    stale: NDArray[np.bool_],
) -> bool:
    n, lanes = strip.shape
    for source in sources:
        width = min(lanes, n - source)
        for i in range(n):
            for lane in range(lanes):
                strip[i, lane] = ZERO
        for lane in range(width):
            strip[source + lane, lane] = 0
            stale[source + lane] = True
        patience, busy = int(_PATIENCE * n * n), True
        while busy:
            busy = False
            for j in order:
                if stale[j]:
                    stale[j], busy = False, True
                    patience -= first[j + 1] - first[j]
                    for arc in range(first[j], first[j + 1]):
                        i, weight, longer = heads[arc], weights[arc], False
                        for lane in range(lanes):
                            old, new = strip[i, lane], strip[j, lane] + weight
                            longer |= new > old
                            strip[i, lane] = max(old, new)
                        stale[i] |= longer
            for lane in range(width):
                if patience < 0 or strip[source + lane, lane] > 0:
                    return False
        for i in range(n):
            row = star[i, source:]
            for lane in range(width):
                row[lane] = strip[i, lane]
    return True


_RELAX = by_type(
    _relax, "b1(f8[:, ::1], i8[::1], i8[::1], i8[::1], T[::1], i8[::1], T[:, ::1], b1[::1])"
)


@kernel("i8[::1](i8[::1], i8[::1])")
def _forward_order(first: Indices, heads: Indices) -> Indices:
    """Reverse depth-first postorder: only an arc that closes a cycle points backwards."""
    n = len(first) - 1
    order, stack, next_arc = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    for j in range(n):
        next_arc[j] = -1
    unplaced = n
    for root in range(n):
        if next_arc[root] >= 0:
            continue
        top, stack[0], next_arc[root] = 0, root, first[root]
        while top >= 0:
            j = stack[top]
            if next_arc[j] == first[j + 1]:
                top, unplaced = top - 1, unplaced - 1
                order[unplaced] = j
                continue
            i = heads[next_arc[j]]
            next_arc[j] += 1
            if next_arc[i] < 0:
                top += 1
                stack[top], next_arc[i] = i, first[i]
    return order
