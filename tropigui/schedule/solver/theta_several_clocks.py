"""θ on several clocks. Whether a toll can be had is monotone in it, so bisection finds the least.

A toll of minus one step stands for θ = 0 with the measured ends at the very same moment.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import Nodes, Paths, PositiveCycle
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.solver.arcs import INTO_HUB, OUT_OF_HUB
from tropigui.schedule.solver.clocked_graph import Undecided
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.theta_one_clock import Tolls
from tropigui.support.cancellation import Progress


def least_tolls_on_clocks(network: Network, unforced: Paths, progress: Progress) -> Tolls:
    """Find the least θ of each hub on several clocks, by bisection."""
    feasible = network.by_row(unforced.length)
    plan, count = network.arcs.plan, network.hub_count
    if OBJECTIVES[plan.objective].from_origin:
        tolls = network.timeline.instants(feasible, slice(None), True).max(keepdims=True)
        round_trip = np.append(network.hub_arcs(OUT_OF_HUB, 0), unforced.arcs_to(network.hub(0)))
        return Tolls(tolls, [round_trip.astype(np.int32)], unforced)
    search, free = _Search(network, feasible, progress), np.ones(count, bool)
    search.lower(free)
    cycles = [search.reason(free)] * count
    while count > 1 and plan.tighten == "each" and free.any():
        # Those that cannot go one step lower have their figure. The others go on together.
        for hub in np.flatnonzero(free).tolist():
            alone = np.arange(count) == hub
            if not search.fits(alone, search.tolls[hub] - search.step):
                free[hub], cycles[hub] = False, search.reason(alone)
        if free.any():
            search.lower(free)
    return Tolls(search.tolls, cycles, network.from_origin(search.tolls))


class _Search:
    """`tolls` can always be had."""

    def __init__(self, network: Network, feasible: Ints, progress: Progress) -> None:
        self._network, self._pulse = network, partial(progress, 0.7)
        self.step = network.timeline.bounds.step
        begin, end = network.timeline.tick_spans(feasible)
        self._refusal: tuple[Ints, Nodes] | None = None
        self.tolls = np.full(network.hub_count, end.max() - begin.min())
        self._fitting: Paths = network.from_origin(self.tolls, pulse=self._pulse)

    def fits(self, hubs: Flags, toll: int, quick: bool = False) -> bool:
        """Whether these hubs can have this toll. If so, they get it. A quick no may be wrong."""
        if toll < -self.step:
            return False
        self._pulse()
        tolls, floor = np.where(hubs, toll, self.tolls), None
        if self._refusal and np.array_equal(self._refusal[0], tolls):
            return False
        if quick:  # It goes on from the last schedule that fitted, so its walks are not whole.
            floor = self._fitting.length.copy()
            floor[self._network.hub(0) :] = UNREACHED  # A hub's clock depends on its toll.
        try:
            self._fitting = self._network.from_origin(tolls, floor, pulse=self._pulse, quick=quick)
        except Undecided:
            return False
        except PositiveCycle as failure:
            self._refusal = self._refusal if quick else (tolls, failure.arcs)
            return False
        self.tolls = tolls
        return True

    def lower(self, hubs: Flags) -> None:
        """Give these hubs, which share a toll, the least that they can share.

        To prove that a toll fits in no week costs many passes, and to see that it fits costs one.
        So a quick search comes first, and as a rule one proof confirms it.
        """
        if self.tolls[hubs].max() < 0 or self.fits(hubs, -self.step):
            return
        self._bisect(hubs, quick=True)
        if self.fits(hubs, self.tolls[hubs].max() - self.step):
            self._bisect(hubs, quick=False)

    def _bisect(self, hubs: Flags, quick: bool) -> None:
        too_small, enough = -1, int(self.tolls[hubs].max()) // self.step
        while enough - too_small > 1:
            middle = (too_small + enough) // 2
            if self.fits(hubs, middle * self.step, quick):
                enough = middle
            else:
                too_small = middle

    def reason(self, hubs: Flags) -> Nodes:
        """A closed walk, from one of these hubs, that does not fit a step lower."""
        network, first = self._network, int(hubs.argmax())
        tail = network.forward.tail
        toll = self.tolls[first] - self.step
        if toll >= 0 and not self.fits(hubs, toll) and self._refusal:
            walk = self._refusal[1]
            leaves_one = np.isin(tail[walk] - network.hub(0), np.flatnonzero(hubs))
            if leaves_one.any():
                walk = np.roll(walk, -leaves_one.argmax())
                again = np.flatnonzero(tail[walk[1:]] == tail[walk[0]])
                return walk[: again[0] + 1] if len(again) else walk
        out, into = (network.hub_arcs(rule, first) for rule in (OUT_OF_HUB, INTO_HUB))
        same = (
            network.task_of_node[tail[into]] == network.task_of_node[network.forward.head[out[0]]]
        )
        return np.array([out[0], into[same.argmax()]], np.int32)
