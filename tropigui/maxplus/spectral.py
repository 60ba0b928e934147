"""The heaviest cycles of a matrix: by their mean, with its eigenvectors, and by their total."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from tropigui.maxplus.algebra import identity, power
from tropigui.maxplus.arrays import TOLERANCE, ZERO, Array, as_square, is_whole, magnitude
from tropigui.maxplus.components import matrix_parts
from tropigui.maxplus.cycles import cycle_above, entries_on
from tropigui.maxplus.product import apply
from tropigui.maxplus.star import feasible_star, star_or_none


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
        walks = power(np.maximum(A, identity(len(A))), len(A) - 1)
    return float((A + walks.T).max(initial=ZERO))


def eigenvectors(A: ArrayLike) -> Array:
    """Columns of which every x with A ⊗ x = λ(A) ⊗ x is a combination, and none is spare. O(n³)."""
    A = as_square(A, "A")
    mean = largest_cycle_mean(A)
    if mean is None:
        return identity(len(A))[:, (A == ZERO).all(axis=0)]
    q = exact_scale(mean, len(A))
    lowered = q * A - float(q * mean)
    star = feasible_star(lowered)
    round_trip = star + star.T
    doubt = np.zeros((len(A), 1))
    if not is_whole(lowered).all():
        # No stretch of a cycle of weight 0 is further from 0 than its part's longest path.
        longest = star.max(axis=1, where=round_trip > ZERO, initial=abs(float(q * mean)))
        doubt += TOLERANCE * np.where(round_trip > ZERO, longest, 0).max(axis=1, keepdims=True)
    critical = (lowered + star.T >= -doubt).any(axis=1)
    # Indices on one critical cycle give the same vector, but for a constant.
    repeats = np.tril((round_trip >= -doubt) & critical, -1).any(axis=1)
    vectors: Array = star[:, critical & ~repeats] / q
    return vectors


def exact_scale(mean: Fraction, size: int) -> int:
    """Return the q for which counting in units of 1/q keeps a cycle mean of p/q exact."""
    return mean.denominator if mean.denominator <= size else 1


def largest_cycle_mean(A: Array) -> Fraction | None:
    """The exact mean of a best cycle. None if there is no cycle."""
    part = matrix_parts(A)
    members = (np.flatnonzero(part == number) for number in np.unique(part))
    blocks = (A[np.ix_(rows, rows)] for rows in members)
    return max((_connected_mean(block) for block in blocks if block.max() > ZERO), default=None)


def _connected_mean(A: Array) -> Fraction:
    """By Karp's method, and then exactly if rounding could have hidden a better cycle."""
    n, walks = len(A), _longest_walks(A)
    means = ((walks[-1] - walks[:-1]) / np.arange(n, 0, -1)[:, None]).min(axis=0)
    mean = _mean(A, _last_cycle(A, walks, int(means.argmax()))[::-1])
    largest = magnitude(walks)
    if largest * n * n < 2**51 and is_whole(A).all():
        return mean
    if np.spacing(largest) <= TOLERANCE * abs(mean):
        return mean
    potential = (walks - np.arange(n + 1)[:, None] * float(mean)).max(axis=0)
    while better := cycle_above(A, mean, potential):
        mean = _mean(A, better)
    return mean


def _mean(A: Array, cycle: Sequence[int]) -> Fraction:
    return sum(map(Fraction, entries_on(A, cycle)), Fraction()) / len(cycle)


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
