"""The strongly connected parts of a graph: every cycle lies within one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropigui.maxplus.arrays import ZERO, Array

Indices = NDArray[np.intp]

_PULSE_EVERY = 4096


def strong_parts(
    size: int, tail: NDArray[Any], head: NDArray[Any], pulse: Callable[[], None] = lambda: None
) -> Indices:
    """A number for each node's part, by Tarjan's method. No arc leads to a lower number."""
    ends = head[np.argsort(tail, kind="stable")].tolist()
    first = [0, *np.bincount(tail, minlength=size).cumsum().tolist()]
    seen_at, low, part = [0] * size, [0] * size, [size] * size
    unplaced: list[int] = []
    clock, parts = 0, 0
    for root in range(size):
        path = [] if seen_at[root] else [(root, iter(ends[first[root] : first[root + 1]]))]
        while path:
            node, onward = path[-1]
            if not seen_at[node]:
                seen_at[node] = low[node] = clock = clock + 1
                unplaced.append(node)
                if clock % _PULSE_EVERY == 0:
                    pulse()
            for other in onward:
                if not seen_at[other]:
                    path.append((other, iter(ends[first[other] : first[other + 1]])))
                    break
                if part[other] == size and low[other] < low[node]:
                    low[node] = low[other]
            else:
                path.pop()
                if low[node] == seen_at[node]:
                    while part[node] == size:
                        part[unplaced.pop()] = parts
                    parts += 1
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
    return parts - 1 - np.array(part, np.intp)


def matrix_parts(A: Array) -> Indices:
    """Number the strongly connected parts of a square matrix's graph."""
    finite = A > ZERO
    if finite.all():
        return np.zeros(len(A), np.intp)
    tail, head = np.nonzero(finite.T)
    return strong_parts(len(A), tail, head)
