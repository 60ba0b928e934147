"""Schedules that overload nothing, from priorities: forwards in time, or backwards."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.problem import Demands, OrderProblem, WeightedArcs, firsts
from tropigui.analysis.levelling.serial_kernel import FOREVER, place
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
        demands, started = problem.demands, problem.started[:size].astype(np.int64)
        if backwards:
            arcs = WeightedArcs(
                arcs.head, arcs.tail, arcs.weight + length[arcs.head] - length[arcs.tail]
            )
            demands = demands.take(~problem.started[demands.node])
        by_tail = np.argsort(arcs.tail, kind="stable")
        self._arcs = np.column_stack([arcs.head, arcs.weight, leads])[by_tail]
        self._tolled = np.flatnonzero(arcs.tail[by_tail] > problem.origin)
        self._toll = 0
        demands, lanes = _lanes(problem, demands)
        by_node = np.argsort(demands.node, kind="stable")
        self._stop, self._patience = stop, _BUMPS_PER_NODE * size * patience
        self._arguments = (
            length,
            started,
            np.bincount(arcs.head[leads], minlength=size),
            firsts(arcs.tail, size),
            firsts(demands.node, size),
            self._arcs,
            np.column_stack([demands.resource, demands.amount, demands.node])[by_node],
            lanes,
            np.zeros((2 * len(demands.node) + 4 * len(lanes), 2), np.int64),
            np.zeros((size, 3), np.int64),
        )

    def place(self, priorities: Floats, floors: Ints, toll: int = NEVER) -> tuple[Ints, Ints]:
        """Place the work, lowest priority number first. Also count the nodes left unplaced."""
        self._arcs[self._tolled, 1] += self._toll - toll
        self._toll = toll
        orders = np.ascontiguousarray(np.argsort(priorities, axis=1))
        times = np.array(np.broadcast_to(floors, orders.shape), np.int64, order="C")
        placed = np.zeros(len(orders), np.int64)
        place.run(orders, times, placed, self._patience, self._stop, *self._arguments, small=True)
        return times, orders.shape[1] + 1 - placed


def _lanes(problem: OrderProblem, demands: Demands) -> tuple[Demands, Ints]:
    """The demands on lanes, and the kernel's table of those.

    A lane is one resource or, where most tasks use most resources, several in one word, so that
    one subtraction tests them all. Each has a guard bit above it, which a shortfall borrows.
    """
    used, resource = np.unique(demands.resource, return_inverse=True)
    unit = problem.capacity[used].copy()
    np.gcd.at(unit, resource, demands.amount)
    unit = np.maximum(unit, 1)
    amount, free = demands.amount // unit[resource], problem.capacity[used] // unit
    started = problem.started[demands.node]
    np.subtract.at(free, resource[started], amount[started])
    bits = int(free.max(initial=0)).bit_length() + 1
    if started.any() or len(amount) < _SHARE_TO_PACK * len(used) * problem.origin:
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
