"""Schedules that overload nothing, from priorities: forwards in time, or backwards."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.clocked_problem import ClockedProblem
from tropigui.analysis.levelling.problem import Demands, OrderProblem, WeightedArcs, firsts
from tropigui.analysis.levelling.searches.serial_kernel import FOREVER, place
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints

NEVER = FOREVER // 4
"""Later than any time, and safe to add to one."""

_BUMPS_PER_NODE = 12
_SHARE_TO_PACK = 0.2


class SerialGenerator:
    """Serial generation of many schedules at once, one in each row of an array.

    Backwards, time is mirrored: a node's time is minus its finish.
    """

    def __init__(
        self, problem: OrderProblem, stop: Ints, backwards: bool, hubs: bool, patience: int = 1
    ) -> None:
        size = problem.size if hubs else problem.origin
        arcs, length = problem.arcs, problem.length[:size].copy()
        inside = (arcs.tail != problem.origin) & (arcs.head != problem.origin)
        arcs = arcs.take(inside & (arcs.tail < size) & (arcs.head < size))
        part = np.r_[problem.part, np.arange(problem.origin, size)]
        leads = (part[arcs.tail] < part[arcs.head]) | (arcs.weight > 0) & (
            arcs.tail < problem.origin
        )
        if backwards:
            terms = None if arcs.terms is None else arcs.terms[:, [0, 1, 3, 2]]
            weight = arcs.weight + length[arcs.head] - length[arcs.tail]
            arcs = WeightedArcs(arcs.head, arcs.tail, weight, terms)
        by_tail = np.argsort(arcs.tail, kind="stable")
        columns = [arcs.head, arcs.weight, leads]
        if arcs.terms is not None:
            lag, clock, from_finish, to_finish = arcs.terms.T
            if backwards:
                works = length > 0
                from_finish = works[arcs.tail] & (from_finish == 0)
                to_finish = works[arcs.head] & (to_finish == 0)
            columns = [arcs.head, lag, leads, clock, from_finish, to_finish]
        self._arcs = np.column_stack(columns)[by_tail]
        self._tolled = np.flatnonzero(arcs.tail[by_tail] > problem.origin)
        self._hub = arcs.tail[by_tail][self._tolled] - problem.origin - 1
        self._untolled = self._arcs[self._tolled, 1]
        self._hub_count, self._size = len(problem.hubs), size
        demands, lanes = _lanes(problem)
        by_node = np.argsort(demands.node, kind="stable")
        self._stop, self._patience = stop, _BUMPS_PER_NODE * size * patience
        self._arguments = (
            length,
            np.bincount(arcs.head[leads], minlength=size),
            firsts(arcs.tail, size),
            firsts(demands.node, size),
            self._arcs,
            np.column_stack([demands.resource, demands.amount, demands.node])[by_node],
            lanes,
            np.zeros((2 * len(demands.node) + 4 * len(lanes), 2), np.int64),
            np.zeros((size, 3), np.int64),
            *_clock_tables(problem),
            -1 if backwards else 1,
        )

    def place(
        self, priorities: Floats, floors: Ints, tolls: Ints | int = NEVER
    ) -> tuple[Ints, Ints]:
        """Place the work, lowest priority number first. Also count the nodes left unplaced."""
        if len(self._tolled):
            tolls = np.broadcast_to(tolls, self._hub_count)
            self._arcs[self._tolled, 1] = self._untolled - tolls[self._hub]
        count, work = priorities.shape
        if self._size > work:  # The hubs go as soon as they can.
            priorities = np.c_[priorities, np.full((count, self._size - work), -np.inf)]
        orders = np.ascontiguousarray(np.argsort(priorities, axis=1))
        times = np.full(orders.shape, -NEVER)
        times[:, :work] = floors
        placed = np.zeros(len(orders), np.int64)
        place.run(orders, times, placed, self._patience, self._stop, *self._arguments, small=True)
        return times[:, :work], orders.shape[1] + 1 - placed


def _clock_tables(problem: OrderProblem) -> tuple[Ints | int, ...]:
    if isinstance(problem, ClockedProblem):
        return problem.clock, problem.clocks.table(), problem.step
    return *np.zeros((2, 0), np.int64), 0


def _lanes(problem: OrderProblem) -> tuple[Demands, Ints]:
    """The demands on lanes, and the kernel's table of those.

    A lane is one resource or, where most tasks use most resources, several in one word, so that
    one subtraction tests them all. Each has a guard bit above it, which a shortfall borrows.
    """
    demands = problem.demands
    used, resource = np.unique(demands.resource, return_inverse=True)
    unit = problem.capacity[used].copy()
    np.gcd.at(unit, resource, demands.amount)
    unit = np.maximum(unit, 1)
    amount, free = demands.amount // unit[resource], problem.capacity[used] // unit
    bits = int(free.max(initial=0)).bit_length() + 1
    if len(amount) < _SHARE_TO_PACK * len(used) * problem.origin:
        bits = 61
    lane, field = np.divmod(np.arange(len(used)), 61 // bits)
    lanes = np.zeros((lane.max(initial=-1) + 1, 4), np.int64)
    np.add.at(lanes[:, 2], lane, 1 << (field * bits + bits - 1))
    np.add.at(lanes[:, 1], lane, free << (field * bits))
    lanes[:, 1] += lanes[:, 2]
    count = max(len(lanes), 1)
    pairs, pair = np.unique(demands.node * count + lane[resource], return_inverse=True)
    packed = Demands(pairs // count, pairs % count, np.zeros(len(pairs), np.int64))
    np.add.at(packed.amount, pair, amount << (field[resource] * bits))
    lanes[:, 0] = 2 * firsts(packed.resource, len(lanes))[:-1] + 4 * np.arange(len(lanes))
    return packed, lanes
