"""θ on several clocks. Whether a toll can be had is monotone in it, so bisection finds the least.

A toll of minus one step stands for θ = 0 with the measured ends at the very same moment.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import Nodes, Paths, PositiveCycle
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import OPEN
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.solver.arcs import INTO_HUB, OUT_OF_HUB
from tropigui.schedule.solver.clocked_graph import ClockedGraph, Undecided
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.theta_one_clock import Tolls
from tropigui.support.cancellation import Progress

_SUSPECTS, _FAILURES_A_ROOF = 2, 50


def least_tolls_on_clocks(network: Network, unforced: Paths, progress: Progress) -> Tolls:
    """Find the least θ of each hub on several clocks, by bisection."""
    feasible = network.by_row(unforced.length)
    plan, count = network.arcs.plan, network.hub_count
    if OBJECTIVES[plan.objective].from_origin:
        tolls = network.timeline.instants(feasible, slice(None), True).max(keepdims=True)
        round_trip = np.append(network.hub_arcs(OUT_OF_HUB, 0), unforced.arcs_to(network.hub(0)))
        return Tolls(tolls, [round_trip.astype(np.int32)], unforced)
    search, free = _Search(network, feasible, progress), np.ones(count, bool)
    if count == 1 or plan.tighten != "each":
        cycles = [search.lower_with_reason(free)] * count
        return Tolls(search.tolls, cycles, network.from_origin(search.tolls))
    search.lower(free)
    while free.any():
        # Those that cannot go one step lower have their figure. The others go on together.
        free[search.stuck_among(np.flatnonzero(free))] = False
        if free.any():
            search.lower(free)
    return Tolls(search.tolls, _Reasons(network, search.tolls), network.from_origin(search.tolls))


class _Reasons(Sequence[Nodes]):
    """Each hub's reason, found when it is asked for, since each costs a pass over the plan."""

    def __init__(self, network: Network, tolls: Ints) -> None:
        self._network, self._tolls = network, tolls
        self._found = cache(self._find)
        self._found(int(tolls.argmax()))  # Every view shows this one.

    def __len__(self) -> int:
        return len(self._tolls)

    def __getitem__(self, hub: Any) -> Any:
        return self._found(hub)

    def _find(self, hub: int) -> Nodes:
        # If it can be helped, the reason does not rest on groups that were tightened after it.
        alone, toll = np.arange(len(self)) == hub, self._tolls[hub]
        for tolls in (np.maximum(self._tolls, toll), self._tolls):
            walk = _refusal(self._network, np.where(alone, toll - self._step, tolls), toll)
            if walk is not None:
                break
        return _reason(self._network, alone, walk)

    @property
    def _step(self) -> int:
        return self._network.timeline.bounds.step


class _Search:
    """`tolls` can always be had."""

    def __init__(self, network: Network, feasible: Ints, progress: Progress) -> None:
        self._network, self._pulse = network, partial(progress, 0.7)
        self.step = network.timeline.bounds.step
        begin, end = network.timeline.tick_spans(feasible)
        self.tolls = np.full(network.hub_count, end.max() - begin.min())
        self._fitting: Paths = network.from_origin(self.tolls, pulse=self._pulse)
        self._refused, self._walk = np.empty(0, np.int64), np.empty(0, np.int32)
        self._roof: Ints | None = None
        self._failures = 0
        graph = network.forward
        into = np.flatnonzero(graph.head > network.origin)
        into = into[np.argsort(graph.tail[into], kind="stable")]
        self._members, self._hub_of_member = graph.tail[into], graph.head[into] - network.hub(0)

    def fits(self, hubs: Flags, toll: int, quick: bool = False, keep: bool = True) -> bool:
        """Whether these hubs can have this toll. If so, they `keep` it. A quick no may be wrong.

        It goes on from the last schedule that fitted, and so costs only what changes.
        """
        tolls, graph = np.where(hubs, toll, self.tolls), self._network.forward
        if toll < -self.step or np.array_equal(self._refused, tolls):
            return False
        self._pulse()
        assert isinstance(graph, ClockedGraph)
        floor = self._fitting.length
        seeds: Ints | Nodes = self._network.hub(0) + np.flatnonzero(hubs)
        if toll < 0:  # The hubs then count on another clock, so their times are found anew.
            floor = floor.copy()
            floor[seeds], seeds = UNREACHED, self._members[hubs[self._hub_of_member]]
        try:
            paths = graph.longest_paths(
                seeds, floor[seeds], tolls, floor, self._pulse, quick, self._roof
            )
        except Undecided:
            return False
        except PositiveCycle as failure:
            self._refused, self._walk, self._failures = tolls, failure.arcs, self._failures + 1
            if self._failures % _FAILURES_A_ROOF == 0:
                self._lower_roof()
            return False
        if keep:
            self._fitting, self.tolls = paths, tolls
        return True

    def lower(self, hubs: Flags) -> None:
        """Give these hubs, which share a toll, the least that they can share.

        To prove that a toll fits in no week costs many passes, and to see that it fits costs one.
        So a quick search comes first, and as a rule one proof confirms it.
        """
        if self.tolls[hubs].max() < 0 or self.fits(hubs, -self.step, quick=True):
            return
        self._bisect(hubs, quick=True)
        if self.fits(hubs, self.tolls[hubs].max() - self.step):
            self._bisect(hubs, quick=False)

    def stuck_among(self, hubs: Ints) -> list[int]:
        """Lower these hubs' shared toll by a step, each in turn, and list those where it fails.

        Most can, so all are tried at once. Only a failure that no one hub causes is halved.
        """
        toll, stuck = self.tolls[hubs[0]] - self.step, list[int]()
        if toll < -self.step:
            return list(hubs.tolist())
        while len(hubs) and not self.fits(self._flags(hubs), toll):
            if len(hubs) == 1:
                return [*stuck, int(hubs[0])]
            on_walk = self._network.forward.tail[self._walk] - self._network.hub(0)
            suspects = np.intersect1d(on_walk, hubs).tolist()[:_SUSPECTS]
            guilty = [k for k in suspects if not self.fits(self._flags(k), toll, keep=False)]
            if not guilty:
                return [*stuck, *chain(*map(self.stuck_among, np.array_split(hubs, 2)))]
            stuck, hubs = stuck + guilty, np.setdiff1d(hubs, guilty, assume_unique=True)
        return stuck

    def lower_with_reason(self, hubs: Flags) -> Nodes:
        """Do as `lower` does, and say why no less will do. The one proof serves for both."""
        if not self.fits(hubs, -self.step, quick=True):
            self._bisect(hubs, quick=True)
        while True:
            toll = int(self.tolls[hubs].max())
            walk = _refusal(self._network, np.where(hubs, toll - self.step, self.tolls), toll)
            if walk is not None or not self.fits(hubs, toll - self.step):
                return _reason(self._network, hubs, walk)
            self._bisect(hubs, quick=False)

    def _lower_roof(self) -> None:
        """No lower toll has a later schedule, so a search can stop before it reaches the end."""
        network, none = self._network, np.empty(0, np.int64)
        self._roof = -network.to_origin(self.tolls, none, none).length
        self._roof[network.hub(0) :] = OPEN

    def _flags(self, hubs: Ints | int) -> Flags:
        flags = np.zeros(len(self.tolls), bool)
        flags[hubs] = True
        return flags

    def _bisect(self, hubs: Flags, quick: bool) -> None:
        too_small, enough = -2, int(self.tolls[hubs].max()) // self.step
        while enough - too_small > 1:
            middle = (too_small + enough) // 2
            if self.fits(hubs, middle * self.step, quick):
                enough = middle
            else:
                too_small = middle


def _refusal(network: Network, tolls: Ints, toll: int) -> Nodes | None:
    """A whole closed walk that does not fit at these tolls, which lie a step below `toll`."""
    try:
        if toll > 0:
            network.from_origin(tolls)
    except PositiveCycle as failure:
        return failure.arcs
    return None


def _reason(network: Network, hubs: Flags, walk: Nodes | None) -> Nodes:
    """The part of a refused walk that goes round from one of these hubs, or else a task's own."""
    tail, first = network.forward.tail, int(hubs.argmax())
    if walk is not None:
        leaves_one = np.isin(tail[walk] - network.hub(0), np.flatnonzero(hubs))
        if leaves_one.any():
            walk = np.roll(walk, -leaves_one.argmax())
            again = np.flatnonzero(tail[walk[1:]] == tail[walk[0]])
            return walk[: again[0] + 1] if len(again) else walk
    out, into = (network.hub_arcs(rule, first) for rule in (OUT_OF_HUB, INTO_HUB))
    same = network.task_of_node[tail[into]] == network.task_of_node[network.forward.head[out[0]]]
    return np.array([out[0], into[same.argmax()]], np.int32)
