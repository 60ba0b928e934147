"""The heaviest cycles of a matrix: by their mean, and by their total."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from tropigui.maxplus.algebra import power
from tropigui.maxplus.arrays import ZERO, Array, as_square
from tropigui.maxplus.product import apply
from tropigui.maxplus.star import star_or_none


def spectral_radius(A: ArrayLike) -> float:
    """λ(A), the largest mean weight of a cycle, or −inf if A has no cycle. O(n³)."""
    mean = largest_cycle_mean(as_square(A, "A"))
    return ZERO if mean is None else float(mean)


def trace_sum(A: ArrayLike) -> float:
    """Tr A = tr A ⊕ … ⊕ tr Aⁿ, the heaviest closed walk of 1 to n arcs.

    O(n³) if no cycle is positive, and O(n³ log n) otherwise.
    """
    A = as_square(A, "A")
    walks = star_or_none(A)
    if walks is None:
        walks = power(np.maximum(A, power(A, 0)), len(A) - 1)
    return float((A + walks.T).max(initial=ZERO))


def largest_cycle_mean(A: Array) -> Fraction | None:
    """The exact mean of a best cycle, found by Karp's method. None if there is no cycle."""
    walks = _longest_walks(A)
    ends = np.flatnonzero(walks[-1] > ZERO)
    if not ends.size:
        return None
    arcs = np.arange(len(A), 0, -1)[:, None]
    means = ((walks[-1, ends] - walks[:-1, ends]) / arcs).min(axis=0)
    cycle = _last_cycle(A, walks, int(ends[means.argmax()]))
    return sum(map(Fraction, A[cycle, np.roll(cycle, -1)]), Fraction()) / len(cycle)


def _longest_walks(A: Array) -> Array:
    """Row k holds Aᵏ1, the longest walk of exactly k arcs into each index, for k = 0 … n."""
    walks = np.zeros((len(A) + 1, len(A)))
    for k in range(len(A)):
        walks[k + 1] = apply(A, walks[k])
    return walks


def _last_cycle(A: Array, walks: Array, end: int) -> list[int]:
    """Follow the walk of n arcs back from `end` until it repeats an index, as it must.

    From the end that Karp's formula picks, every cycle on that walk has the largest mean.
    """
    steps_back: dict[int, int] = {}
    while end not in steps_back:
        steps_back[end] = len(steps_back)
        end = int((A[end] + walks[len(A) - len(steps_back)]).argmax())
    return list(steps_back)[steps_back[end] :]
