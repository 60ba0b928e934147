"""A schedule's rules in the form in which runs are carried through them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.pass_kernel import carry
from tropigui.maxplus.components import strong_parts
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import ADDITIVE, OF_THE_HUB
from tropigui.schedule.solver.end_arcs import EndArcs, end_bounds
from tropigui.schedule.solver.network import Network

_UNBOUNDED = -(2.0**52)
_MOST_WEEKS = 512
_CELLS, _MOST_CELLS = 1 << 18, 1 << 22
"""Nodes × runs in a block: what stays in the processor's cache, and what memory allows."""
_SMALL = 1_500  # Up to this many nodes, NumPy is done before the compiler would be.


@dataclass(frozen=True, eq=False)
class Block:
    """The memory for some runs: a row for each node, and a column for each run."""

    work: Floats
    time: Floats
    drives: NDArray[np.uint8]
    conflict: NDArray[np.uint8]
    via: NDArray[np.int32]
    broken: NDArray[np.int32]
    small: bool
    """Whether NumPy may do these runs, rather than wait for the compiler."""


class RunGraph:
    """The network's nodes in an order in which only cycles lead back, and last the plan's finish.

    A sync group's hub holds the group's last end. A further node for each of its arcs out holds
    the time from which that member is within θ of it.
    """

    def __init__(self, schedule: Schedule) -> None:
        optimum, self.timeline = schedule.optimum, schedule.timeline
        network, every = optimum.network, EndArcs.of(optimum.network)
        origin, size = network.origin, network.forward.size
        is_measured = (every.tail > origin) & bool(optimum.groups[0])
        self._rules = rules = every.take(
            (every.tail <= origin)
            & ((every.head < origin) | is_measured.any())
            & (every.head != origin)
        )
        out = every.take(is_measured)
        probes, sink = size + np.arange(len(out.tail)), size + len(out.tail)
        clock = np.r_[network.clock_of_node, network.clock_of_node[out.head], ALWAYS]
        clock[origin + 1 : size][optimum.tolls < 0] = ALWAYS
        self.group_of_probe = out.tail - origin - 1
        tolls = np.maximum(optimum.tolls, 0)[self.group_of_probe]
        last = _unfollowed(network, rules)
        table = np.hstack(
            [
                np.array(np.broadcast_arrays(*columns), np.int64)
                for columns in (
                    (
                        rules.tail, rules.head, rules.leaves_finish, rules.enters_finish,
                        rules.lag, rules.clock, rules.is_maximum,
                    ),
                    (out.tail, probes, 0, 0, out.lag - tolls, out.clock, 0),
                    (last, sink, 1, 0, 0, ALWAYS, 0),
                )
            ]
        )  # fmt: skip
        tail, head, counting = table[0], table[1], table[5]
        of_hub = counting == OF_THE_HUB
        counting[of_hub] = clock[np.where(head >= size, tail, head)[of_hub]]
        is_plain = (clock[tail] == counting) & (clock[head] == counting)
        counting[is_plain | (self.timeline.clocks is None)] = ADDITIVE

        order, self._parts = _ordered(sink + 1, origin, tail, head)
        place = np.argsort(order)
        table[:2] = place[table[:2]]
        self._source = np.argsort(table[1], kind="stable")
        self._arcs = np.ascontiguousarray(table.T[self._source])
        self._first = self._arcs[:, 1].searchsorted(np.arange(sink + 2))
        self._clock, self._work = (
            clock[order],
            np.r_[network.work_of_node, [0] * (sink + 1 - size)][order],
        )
        self._lower = np.ascontiguousarray(_lower_bounds(schedule, every, sink + 1)[:, order])
        self.node_of_row: Ints = place[network.node_of_row]
        self._probes, self._probed = place[probes], place[out.head]
        self._probes_finish = out.enters_finish[:, None]
        upper = end_bounds(network, network.arcs.ceilings, False)
        self.upper = np.where(upper == OPEN, np.inf, upper)
        """Each task's bounds as typed, on its start and on its finish."""
        clocks = self.timeline.clocks
        self._tables = (clocks.table(), clocks.step) if clocks else (np.zeros(0, np.int64), 1)
        self._weeks = int(bool(clocks))
        while 0 < self._weeks < _MOST_WEEKS and self._plan_itself_conflicts():
            self._weeks *= 2

    @property
    def size(self) -> int:
        return len(self._work)

    def block(self, lanes: int, traces: bool) -> Block:
        """Make the memory for so many runs. Only if it `traces` do they find what drives them."""
        shape = self.size, lanes
        return Block(
            np.repeat(self._work.astype(float)[:, None], lanes, axis=1),
            np.empty(shape),
            np.empty((self.size * traces, lanes), np.uint8),
            np.empty(lanes, np.uint8),
            np.empty(shape, np.int32),
            np.empty(lanes, np.int32),
            self.size <= _SMALL,
        )

    @property
    def runs_compiled(self) -> bool:
        return carry.runs_compiled(self.size <= _SMALL)

    def lanes_for(self, runs: int) -> int:
        """Return how many of so many runs had best be carried at once."""
        wanted = min(max(_CELLS // self.size, 128), 1024)
        if not self.runs_compiled:
            wanted = 4096  # Each call of NumPy costs as much as a thousand lanes.
        elif self.timeline.clocks:
            wanted = 1024  # The more lanes, the more of them share a crossing.
        blocks = math.ceil(runs / max(min(wanted, _MOST_CELLS // self.size), 1))
        return math.ceil(runs / blocks / 32) * 32

    def carry(self, block: Block, changed: int = 0) -> None:
        """Find each run's least schedule. The last row of `time` is then its finish, an instant.

        If the block has been carried, and only the work from the node `changed` on differs, the
        nodes before that are passed over.
        """
        changed *= not block.conflict.any()  # A conflict reaches back to earlier nodes.
        runs = (block.work, block.time, block.drives, block.conflict)
        parts = self._parts[self._parts.searchsorted(changed, "right") - 1 :]
        graph = (self._arcs, self._first, parts, self._lower, self._clock, *self._tables)
        carry.run(*runs, *graph, self._weeks, block.via, block.broken, small=block.small)
        if changed and block.conflict.any():
            self.carry(block)

    def are_apart(self, block: Block) -> Flags:
        """For each probe and run, whether that member lies further than θ from its group's last."""
        ends = block.time[self._probed] + block.work[self._probed] * self._probes_finish
        return np.asarray(ends < block.time[self._probes])

    def links_of(self, arcs: NDArray[np.int32]) -> Ints:
        """Return the links that these arcs of a block's `broken` belong to. Others are left out."""
        own = self._source[arcs[arcs >= 0]]
        return self._rules.owner[own[self._rules.is_link[own]]]

    def _plan_itself_conflicts(self) -> bool:
        """A loop that fits only at some holiday takes more patience to settle."""
        self.carry(block := self.block(1, traces=False))
        return bool(block.conflict[0])


def _unfollowed(network: Network, rules: EndArcs) -> Ints:
    """The unfinished tasks that may finish last, since no task is sure to start after them."""
    is_task = np.zeros(network.forward.size, bool)
    is_task[network.node_of_row[~network.timeline.finished]] = True
    follows = rules.leaves_finish & ~rules.enters_finish & (rules.lag >= 0) & ~rules.is_maximum
    is_task[rules.tail[follows & is_task[rules.head] & (rules.tail < rules.head)]] = False
    return np.flatnonzero(is_task)


def _ordered(size: int, origin: int, tail: Ints, head: Ints) -> tuple[Ints, Ints]:
    """The nodes in order, the origin first, and the bounds of the strongly connected parts."""
    order = np.r_[origin, 0:origin, origin + 1 : size]
    if ((tail < head) | (tail == origin)).all():
        return order, np.arange(size + 1)
    part = strong_parts(size, tail, head)
    part[size - 1] = size
    order = np.argsort(part, kind="stable")
    return order, np.flatnonzero(np.diff(part[order], prepend=-1, append=size + 1))


def _lower_bounds(schedule: Schedule, arcs: EndArcs, size: int) -> Floats:
    """Each node's, on its start and its finish. A task shown later than need be stays so."""
    optimum, timeline = schedule.optimum, schedule.timeline
    network, lower = optimum.network, np.full((2, size), _UNBOUNDED)
    own = end_bounds(network, network.arcs.floors, True)
    own[0] = np.where(schedule.times > optimum.soonest_times, schedule.times, own[0])
    lower[:, network.node_of_row] = np.where(own == ABSENT, _UNBOUNDED, own)
    facts = arcs.take(arcs.head == network.origin)
    lower[0, facts.tail], lower[0, network.origin] = -facts.lag, 0
    if len(done := np.flatnonzero(timeline.finished)):
        lower[0, -1] = timeline.instants(schedule.times[done], done, True).max()
    return lower
