"""Positive cycles of a dense matrix: which ones are real, and the error that carries one."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from tropigui.maxplus.arrays import TOLERANCE, Array, is_whole, magnitude
from tropigui.maxplus.components import Indices

_NAMED = 12  # A message lists no more of a cycle than this.


class Infeasible(Exception):
    """No x meets the constraints, because of one simple cycle of positive weight `excess`.

    Each index j of `cycle` leads to the next, i, by the entry `[i, j]`, and the last leads back to
    the first. With `through_bounds` that closing step is `g[first] - h[last]` instead.
    """

    def __init__(self, cycle: tuple[int, ...], excess: float, through_bounds: bool = False):
        super().__init__(cycle, excess, through_bounds)
        self.cycle = cycle
        self.excess = excess
        self.through_bounds = through_bounds

    def __str__(self) -> str:
        first, last = self.cycle[0], self.cycle[-1]
        names = [str(index) for index in self.cycle]
        if len(names) > _NAMED:
            names[_NAMED - 2 : -1] = ["..."]
        path = " -> ".join(names)
        if self.through_bounds:
            return f"g[{first}] and the path {path} exceed h[{last}] by {self.excess:.15g}"
        return f"the cycle {path} -> {first} has the positive weight {self.excess:.15g}"


def refuse_positive_cycle(matrix: Array, pulse: Callable[[], None] = lambda: None) -> None:
    """Raise `Infeasible` if a cycle stays positive when each entry is lowered by its tolerance.

    This is Bellman-Ford from every index at once. Sums are rounded down, so rounding alone never
    closes a cycle of parents. What it may have hidden is then sought exactly. `pulse` is called at
    every sweep.
    """
    n = len(matrix)
    leaving = _lowered(matrix.T)
    length, parent, changed = np.zeros(n), np.full(n + 1, n), np.arange(n)
    while changed.size:
        pulse()
        paths = leaving[changed] + length[changed, None]
        heads = np.flatnonzero(paths.max(axis=0) > length)
        tails = changed[paths[:, heads].argmax(axis=0)]
        offered = _sum_rounded_down(leaving[tails, heads], length[tails])
        longer = offered > length[heads]
        changed = heads[longer]
        length[changed], parent[changed] = offered[longer], tails[longer]
        if cycle := _parent_cycle(parent):
            break
    else:
        cycle = cycle_above(leaving.T, Fraction(), length, pulse)
    if cycle:
        raise Infeasible(cycle, math.fsum(entries_on(matrix, cycle)))


def entries_on(matrix: Array, cycle: Sequence[int]) -> Array:
    entries: Array = matrix[np.roll(cycle, -1), cycle]
    return entries


def cycle_above(
    matrix: Array, mean: Fraction, potential: Array, pulse: Callable[[], None] = lambda: None
) -> tuple[int, ...]:
    """A cycle whose mean is above `mean`, or (), by Bellman-Ford in exact arithmetic.

    That is slow, so `potential` should be close to the longest walks of `matrix - mean`. Any will
    give the right answer: it only rules out the arcs that lose more than a cycle could regain.
    """
    n = len(matrix)
    tail, head = _tight_arcs(matrix, float(mean), potential)
    ratios = [x.as_integer_ratio() for x in (*potential.tolist(), *matrix[head, tail].tolist())]
    scale = max((denominator for _, denominator in ratios), default=1) * mean.denominator
    whole, toll = [p * (scale // q) for p, q in ratios], int(mean * scale)
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for j, i, weight in zip(tail.tolist(), head.tolist(), whole[n:], strict=True):
        leaving[j].append((i, weight - toll))
    length, parent, changed = whole[:n], np.full(n + 1, n), set(range(n))
    while changed:
        pulse()
        for j in sorted(changed):
            changed.discard(j)
            for i, weight in leaving[j]:
                if length[j] + weight > length[i]:
                    length[i], parent[i] = length[j] + weight, j
                    changed.add(i)
        if cycle := _parent_cycle(parent):
            return cycle
    return ()


def _tight_arcs(matrix: Array, mean: float, potential: Array) -> tuple[Indices, Indices]:
    gain = matrix + (potential - mean) - potential[:, None]
    rounding = 16 * np.spacing(magnitude(potential) + abs(mean))
    head, tail = np.nonzero(gain >= -len(matrix) * (gain.max(initial=0) + rounding))
    return tail, head


def refuse_clashing_bounds(matrix: Array, g: Array, h: Array) -> None:
    """Raise `Infeasible` if the bounds g and h close a positive cycle with the matrix."""
    origin = len(matrix)
    try:
        refuse_positive_cycle(np.block([[matrix, g[:, None]], [-h, 0.0]]))
    except Infeasible as error:
        if origin not in error.cycle:
            raise
        at = error.cycle.index(origin)
        path = error.cycle[at + 1 :] + error.cycle[:at]
        raise Infeasible(path, error.excess, through_bounds=True) from None


def _lowered(matrix: Array) -> Array:
    lowered = matrix.copy()
    for row in lowered:  # Row by row, to need no further matrix.
        np.subtract(row, TOLERANCE * np.abs(row), out=row, where=~is_whole(row))
    return lowered


def _sum_rounded_down(a: Array, b: Array) -> Array:
    total = a + b
    b_part = total - a
    lost = (a - (total - b_part)) + (b - b_part)  # Exact, by Knuth's two-sum.
    return np.where(lost < 0, np.nextafter(total, -np.inf), total)


def _parent_cycle(parent: Indices) -> tuple[int, ...]:
    """A cycle in the direction of its arcs, or () if all lead to the root, the last index."""
    root = len(parent) - 1
    ancestor = parent
    for _ in range(root.bit_length()):
        ancestor = ancestor[ancestor]
    start = int(ancestor.min())
    if start == root:
        return ()
    backwards = [int(parent[start])]
    while backwards[-1] != start:
        backwards.append(int(parent[backwards[-1]]))
    return tuple(reversed(backwards))
