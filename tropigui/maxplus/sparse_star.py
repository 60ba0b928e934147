"""A short cut to the star of a large matrix with few entries.

Bellman-Ford runs from a strip of sources at once, so that one arc is a few vector instructions
and the strip stays in the cache. It gives up where Floyd-Warshall would be quicker.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tropigui.maxplus.arrays import LARGEST, ZERO, Array, Floats, is_whole
from tropigui.maxplus.product import Cores
from tropigui.maxplus.star_kernels import aligned, by_type, fits_float32
from tropigui.support.jit import kernel

Indices = NDArray[np.int64]

_STRIP = 128  # Sources that travel together.
_DENSEST = 1 / 64  # The share of finite entries beyond which the short cut is not tried.
_PATIENCE = 1 / 8  # Arcs that a strip may follow, as a share of n².
_USUAL_SWEEPS = 3
_GLANCE = 64  # Entries that the search for arcs rules out at once.
_BATCH = 2_000_000  # Entries of the star between two reports.


def sparse_star(A: Array, cores: Cores, report: Callable[[float], None]) -> Array | float:
    """A*, or the fraction done on giving up: A is dense, bad, slow or has a positive cycle."""
    n = len(A)
    found = _arcs_by_tail(A)
    if found is None:
        return 0.0
    arcs = *found, _forward_order.compiled()(*found[:2])
    star = np.empty((n, n))
    threads = cores.worth_waking(_USUAL_SWEEPS * len(found[1]) * n)
    batch = max(_BATCH // (n * _STRIP), threads) * _STRIP
    for start in range(0, n, batch):
        report(start / n)
        sources = np.arange(start, min(start + batch, n), _STRIP)
        shares = [sources[k::threads].copy() for k in range(min(threads, len(sources)))]
        if not all(cores.run([partial(_fill_strips, star, share, *arcs) for share in shares])):
            return start / n
    return star


def _arcs_by_tail(A: Array) -> tuple[Indices, Indices, Floats] | None:
    """Where each tail's arcs begin, their heads and their weights. None if A is dense or bad."""
    most = int(_DENSEST * A.size)
    first, heads, weights = np.zeros(len(A) + 1, np.int64), np.empty(most, np.int64), np.empty(most)
    longest = _gather_arcs.compiled()(np.ascontiguousarray(A), first, heads, weights)
    if longest < 0:
        return None
    heads, weights = heads[: first[-1]], weights[: first[-1]]
    exact = is_whole(weights).all() and fits_float32(longest)
    return first, heads, weights.astype(np.float32) if exact else weights


@kernel("f8(Array(f8, 2, 'C', True), i8[::1], i8[::1], f8[::1])")
def _gather_arcs(A: Array, first: Indices, heads: Indices, weights: Array) -> float:
    """Returns a bound on the size of a simple path, or -1 for too many arcs or a bad entry."""
    n, count, longest = len(A), 0, 0.0
    rows, columns = np.empty(len(heads), np.int64), np.empty(len(heads), np.int64)
    for i in range(n):
        size = 0.0
        for start in range(0, n, _GLANCE):
            piece, unfound = A[i, start : start + _GLANCE], 0
            for k in range(len(piece)):
                unfound += piece[k] != ZERO
            k = 0
            while unfound:
                if piece[k] != ZERO:
                    if count == len(heads) or not abs(piece[k]) <= LARGEST:
                        return -1
                    rows[count], columns[count] = i, start + k
                    first[start + k] += 1
                    size, count, unfound = max(size, abs(piece[k])), count + 1, unfound - 1
                k += 1
        longest += size
    for j in range(n):
        first[j + 1] += first[j]
    for arc in range(count - 1, -1, -1):
        i, j = rows[arc], columns[arc]
        first[j] -= 1
        heads[first[j]], weights[first[j]] = i, A[i, j]
    return longest


def _fill_strips(
    star: Array, sources: Indices, first: Indices, heads: Indices, weights: Floats, order: Indices
) -> bool:
    strip = aligned((len(star), _STRIP), weights.dtype)
    stale = np.zeros(len(star), np.bool_)
    loop = _RELAX[weights.itemsize].compiled()
    return bool(loop(star, sources, first, heads, weights, order, strip, stale, ZERO))


def _relax(
    star: Array,
    sources: Indices,
    first: Indices,
    heads: Indices,
    weights: Floats,
    order: Indices,
    strip: Floats,
    stale: NDArray[np.bool_],
    zero: float,
) -> bool:
    n, lanes = len(strip), _STRIP
    for source in sources:
        width = min(lanes, n - source)
        for i in range(n):
            for lane in range(lanes):
                strip[i, lane] = zero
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
                            # The compiler cannot know that `zero` changes nothing, and so leaves
                            # the store plain. A masked one is three times slower on many cores.
                            strip[i, lane] = max(max(old, new), zero)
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
    _relax, "b1(f8[:, ::1], i8[::1], i8[::1], i8[::1], T[::1], i8[::1], T[:, ::1], b1[::1], T)"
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
