"""A graph whose arcs are rising functions of time, behind the interface of the plain one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import Graph, Nodes, Paths, PositiveCycle
from tropigui.plan.time.clock_table import FRAME, WEEKLY
from tropigui.plan.time.clocks import ALWAYS, Clocks
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.solver.arcs import ADDITIVE, OF_THE_HUB
from tropigui.schedule.solver.clocked_kernel import (
    ENDLESS,
    GAVE_UP,
    PAUSED,
    SETTLED,
    relax_on_clocks,
)

_SMALL = 6_000  # Up to this many arcs, plain Python may be done before the compiler would be.
_SPARE_SCANS = 600
_CLOSINGS_AT_ONCE = 200
_QUICK_SCANS = 2
_NO_CEILING = 2**62


class Undecided(Exception):
    pass


class NoTimeFits(PositiveCycle):
    """No schedule fits: the last arc of the closed walk `arcs` overshoots by `miss` ticks."""

    def __init__(self, arcs: Nodes, times: Ints, miss: int, endless: bool) -> None:
        super().__init__(arcs)
        self.times, self.miss, self.endless = times, miss, endless


@dataclass(frozen=True)
class Crossings:
    """The clocks, and each arc's ends and clock."""

    clocks: Clocks
    clock: Ints
    """Of each node."""
    tail_work: Ints
    """For each arc, the work of its tail if it leaves that one's finish, or else 0."""
    head_work: Ints
    counting: Ints
    """The clock of each arc's lag."""
    sign: int = 1
    """With -1 time runs backwards, and a start is a finish."""

    def mirrored(self) -> Crossings:
        return replace(self, tail_work=self.head_work, head_work=self.tail_work, sign=-self.sign)

    def take(self, arcs: Ints) -> Crossings:
        columns = (x[arcs] for x in (self.tail_work, self.head_work, self.counting))
        tail_work, head_work, counting = columns
        return replace(self, tail_work=tail_work, head_work=head_work, counting=counting)


class ClockedGraph(Graph):
    """A graph whose arcs' lengths depend on when they are crossed, on several clocks."""

    def __init__(
        self,
        tail: Nodes,
        head: Nodes,
        weight: Ints,
        first_hub: int,
        crossings: Crossings,
        ceiling: Ints,
    ) -> None:
        super().__init__(len(ceiling), tail, head, weight, first_hub)
        self.crossings, self._ceiling = crossings, ceiling
        self._calm = crossings.clocks.calm(crossings.sign)
        self._tables = (
            crossings.tail_work,
            crossings.head_work,
            crossings.counting,
            crossings.clock,
            crossings.clocks.table(),
            self._calm,
            crossings.clocks.step,
            crossings.sign,
        )

    def reversed(self) -> Graph:
        free = np.full(self.size, _NO_CEILING)
        graph = ClockedGraph(
            self.head, self.tail, self.weight, self.first_hub, self.crossings.mirrored(), free
        )
        graph._mirror_crowded_nodes()
        return graph

    def longest_paths(
        self, seeds: ArrayLike, values: ArrayLike, toll: ArrayLike = 0, floor: Ints | None = None,
        pulse: Callable[[], None] = lambda: None, quick: bool = False, roof: Ints | None = None,
    ) -> Paths:  # fmt: skip
        """Find the least times from `seeds`. `pulse` is called often, and may raise to stop.

        A `quick` search raises `Undecided` when it takes longer than one that succeeds is apt to.
        A `roof` holds times that no schedule passes. A node that does ends the search at once, and
        the error's walk then ends there.
        """
        paths, nodes = self._seeded(seeds, values, floor)
        run = _Pass(self, paths, self.tolls(toll), roof)
        if quick:
            run.state[4] = _QUICK_SCANS * len(self.tail) + _SPARE_SCANS
        while len(nodes) and (outcome := run.advance(nodes)) != SETTLED:
            if outcome != PAUSED:
                raise run.failure(outcome, whole=floor is None)
            pulse()
            self._refuse_endless_loops(run, pulse)
        return paths

    def across(self, arcs: Ints, lengths: Ints, toll: ArrayLike) -> Ints:
        clocks, sign, tolls = self.crossings.clocks, self.crossings.sign, self.tolls(toll)
        clock, step = self.crossings.clock.copy(), self.crossings.clocks.step
        clock[self.first_hub :][tolls < 0] = ALWAYS
        tail, head = self.tail[arcs], self.head[arcs]
        ends = self.crossings.take(arcs)
        own, theirs, counting = sign * ends.tail_work, sign * ends.head_work, ends.counting
        back, their_back = (step * ((x != 0) == (sign > 0)) for x in (own, theirs))
        counting = np.where(counting == OF_THE_HUB, clock[np.maximum(tail, head)], counting)
        plain, is_plain = super().across(arcs, lengths, np.maximum(tolls, 0)), counting == ADDITIVE
        counting = np.maximum(counting, 0)

        def moment(c: Ints, ticks: Ints, back: Any) -> Ints:
            return sign * (
                clocks.walls(c, sign * ticks, (back > 0) == (sign > 0)) - clocks.midnight
            )

        def worked(c: Ints, walls: Ints) -> Ints:
            return sign * clocks.worked(c, sign * walls + clocks.midnight)

        lag = self.weight[arcs] - own + theirs
        left = moment(clock[tail], plain - self.weight[arcs] + own, back)
        due = moment(counting, worked(counting, left) + lag, step)
        return np.where(
            is_plain, plain, worked(clock[head], due - their_back) + their_back - theirs
        )

    def _refuse_endless_loops(self, run: _Pass, pulse: Callable[[], None]) -> None:
        """Loops that each settle alone may yet push one another on for ever. So run just those."""
        arcs, node = np.flatnonzero(run.on_loop), int(run.state[1])
        joined = Graph(self.size, self.tail[arcs], self.head[arcs], np.zeros_like(arcs))
        inside = joined.longest_paths(node, 0).length != UNREACHED
        arcs, nodes = arcs[inside[self.tail[arcs]]], np.flatnonzero(inside)
        crossings = self.crossings.take(arcs)
        part = ClockedGraph(
            self.tail[arcs],
            self.head[arcs],
            self.weight[arcs],
            self.first_hub,
            crossings,
            self._ceiling,
        )
        paths, seeds = part._seeded(nodes, UNREACHED, run.paths.length)
        alone, clock = _Pass(part, paths, run.tolls), crossings.clock.copy()
        clock[self.first_hub :][run.tolls < 0] = ALWAYS
        weekly, since = crossings.clocks.table()[FRAME * clock[nodes] + WEEKLY], None
        offsets = crossings.sign * np.r_[crossings.tail_work, crossings.head_work]
        calm = self._calm[clock[nodes]] - offsets.min(initial=0)
        while (outcome := alone.advance(seeds)) == PAUSED:
            pulse()
            if since is not None and (paths.length[nodes] >= since + weekly).all():
                raise NoTimeFits(arcs.astype(np.int32), paths.length, crossings.clocks.step, True)
            if since is None and (paths.length[nodes] >= calm).all():
                since = paths.length[nodes]
        # The part lacks the ceilings' arcs, so a ceiling that it passes is for the whole to report.
        if outcome == ENDLESS and isinstance(error := alone.failure(outcome), NoTimeFits):
            raise NoTimeFits(arcs[error.arcs].astype(np.int32), error.times, error.miss, True)


class _Pass:
    """One run of the kernel, which can pause."""

    def __init__(
        self, graph: ClockedGraph, paths: Paths, tolls: Ints, roof: Ints | None = None
    ) -> None:
        self._graph, self.paths, self.tolls = graph, paths, tolls
        self._ceiling = graph._ceiling if roof is None else roof
        self.on_loop = np.zeros(len(graph.tail), np.uint8)
        self.state = np.array([0, 0, 0, 0, _NO_CEILING, 0])
        self._looped = np.full(graph.size, -1, np.int32)
        self._scratch = np.zeros(7 * (graph.size + 1) + 4, np.int32)
        self._allowed = 0

    def advance(self, seeds: Nodes) -> int:
        """Run the kernel until it stops, and return why. Each pause comes twice as late."""
        graph, paths = self._graph, self.paths
        seeds, self._allowed = (
            seeds[:0] if self._allowed else seeds,
            max(2 * self._allowed, _CLOSINGS_AT_ONCE),
        )
        self.state[0] = min(self._allowed, 1000 * _CLOSINGS_AT_ONCE)
        arcs = (graph._first, graph._arc, graph._crowded, graph.tail, graph.head, graph.weight)
        work = (
            seeds,
            paths.length,
            paths.via,
            self._looped,
            self.on_loop,
            self._scratch,
            self.state,
        )
        outcome: int = relax_on_clocks.run(
            *arcs,
            graph.first_hub,
            self.tolls,
            self._ceiling,
            *graph._tables,
            *work,
            small=len(graph.tail) <= _SMALL,
        )
        return outcome

    def failure(self, outcome: int, whole: bool = True) -> Undecided | NoTimeFits:
        """The error for a run that neither settled nor paused. A `whole` walk has its loops."""
        graph, paths = self._graph, self.paths
        if outcome == GAVE_UP:
            return Undecided()
        node, arc, value = self.state[1:4].tolist()
        origin = graph.first_hub - 1
        if outcome == ENDLESS:
            return NoTimeFits(
                self._loop(node, arc), paths.length, value - int(paths.length[node]), True
            )
        if node != origin and self._ceiling is graph._ceiling:
            own = np.flatnonzero((graph.tail == node) & (graph.head == origin))
            arc, value = int(own[-1]), int(paths.length[node] - graph._ceiling[node])
        walk = (self._walk_to if whole else paths.arcs_to)(graph.tail[arc])
        return NoTimeFits(
            np.append(walk, arc).astype(np.int32),
            paths.length,
            value,
            False,
        )

    def _loop(self, node: int, closing: int) -> Nodes:
        path = np.append(self.paths.arcs_to(self._graph.tail[closing]), closing).astype(np.int32)
        begins = np.flatnonzero(self._graph.tail[path] == node)
        return path[begins[0] :] if len(begins) else path[:0]

    def _walk_to(self, node: int) -> Nodes:
        """The path to a node, round each loop that has raised a node on it."""
        path = self.paths.arcs_to(node)
        heads = self._graph.head[path]
        places = np.flatnonzero(self._looped[heads] >= 0)
        loops = [self._loop(node, self._looped[node]) for node in heads[places].tolist()]
        at = np.repeat(places + 1, np.array(list(map(len, loops)), np.int64))
        return np.insert(path, at, np.concatenate([path[:0], *loops]))
