"""θ on one clock: the least tolls at which no cycle is positive."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tropigui.maxplus.path_kernels import TOO_LOW, UNREACHED
from tropigui.maxplus.paths import CLOSED, Nodes, Paths, PositiveCycle
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import untagged
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.solver.arcs import INTO_HUB
from tropigui.schedule.solver.network import Network
from tropigui.support.cancellation import Progress


@dataclass(frozen=True)
class Tolls:
    least: Ints
    """For each hub."""
    cycles: Sequence[Nodes]
    """For each hub, arcs that keep its toll from being less."""
    earliest: Paths


def least_tolls(network: Network, unforced: Paths, progress: Progress) -> Tolls:
    """Find the least θ of each hub on one clock. `unforced` is the least schedule without θ."""
    if OBJECTIVES[network.arcs.plan.objective].is_custom:
        return _custom_toll(network, unforced, progress)
    trips = _RoundTrips(network, unforced)
    if network.hub_count == 1:
        return trips.only_toll()
    worst = _common_toll(network, trips.longest(0)[0], _span(network, unforced), progress)
    return (
        _each_in_turn(network, trips, worst, progress)
        if network.arcs.plan.tighten == "each"
        else worst
    )


def turned_to(network: Network, cycle: Nodes, node: int) -> Nodes:
    """The cycle turned to begin at `node` or, if that is not on it, at a task."""
    tails = network.forward.tail[cycle]
    if len(leaving := np.flatnonzero(tails == node)):
        return np.roll(cycle, -int(leaving[0]))
    return np.roll(
        cycle, -int(np.argmin(np.where(network.task_of_node[tails] < 0, 2**31 - 1, cycle)))
    )


def _span(network: Network, paths: Paths) -> int:
    """No two ends of tasks lie further apart than this in that schedule."""
    begin, end = network.timeline.tick_spans(network.by_row(paths.length))
    return int(end.max() - min(begin.min(), 0))


def _custom_toll(network: Network, unforced: Paths, progress: Progress) -> Tolls:
    """A hub need not lie on a cycle of its own. But below every weight, any cycle of A will do."""
    weights = untagged(network.arcs.plan.measure.weight)
    try:
        network.from_origin(int(weights.min()) - 1)
    except PositiveCycle as positive:
        enough = int(weights.max()) + _span(network, unforced)
        return _common_toll(network, _from_a_hub(network, positive.arcs), enough, progress)
    raise AssertionError("a measure without a cycle is refused before it is solved")


def _from_a_hub(network: Network, cycle: Nodes) -> Nodes:
    return turned_to(network, cycle, int(network.forward.tail[cycle].max()))


def _common_toll(network: Network, cycle: Nodes, enough: int, progress: Progress) -> Tolls:
    """The greatest weight per hub of any cycle, given one `cycle` and a toll that is `enough`.

    Each positive cycle raises the guess to its own ratio (Newton's method); bisecting in between
    bounds the number of passes.
    """
    graph, bisecting = network.forward, False
    while True:
        progress(0.5)
        theta = -(-int(graph.weight[cycle].sum()) // len(_hubs_on(network, cycle)))
        toll = max(theta, (theta + enough) // 2) if bisecting else theta
        try:
            paths = network.from_origin(toll)
        except PositiveCycle as positive:
            cycle = _from_a_hub(network, positive.arcs)
        else:
            if toll == theta:
                return Tolls(graph.tolls(theta), [cycle] * network.hub_count, paths)
            enough = toll
        bisecting = not bisecting


def _each_in_turn(network: Network, trips: _RoundTrips, worst: Tolls, progress: Progress) -> Tolls:
    """Share out the cycles known so far, and add any that is then positive.

    The first are each group's own longest, and as groups seldom meet on a cycle, few follow.
    """
    count, graph, cycles = network.hub_count, network.forward, [worst.cycles[0]]
    for hub in range(count):
        progress(0.5 + 0.3 * hub / count)
        cycles.append(trips.longest(hub)[0])
    demands = [(int(graph.weight[x].sum()), _hubs_on(network, x)) for x in cycles]
    hubs = np.arange(network.hub(0), graph.size)
    while True:
        progress(0.8)
        least, reasons = _shared_out(demands, count)
        try:
            graph.longest_paths(hubs, worst.earliest.length[hubs], least, worst.earliest.length)
        except PositiveCycle as positive:
            cycles.append(positive.arcs)
            demands.append(
                (int(graph.weight[positive.arcs].sum()), _hubs_on(network, positive.arcs))
            )
        else:
            own = [turned_to(network, cycles[k], network.hub(hub)) for hub, k in enumerate(reasons)]
            return Tolls(least, own, network.from_origin(least))


def _shared_out(demands: list[tuple[int, list[int]]], count: int) -> tuple[Ints, list[int]]:
    """Tolls that add up to each demand on its hubs, the greatest as small as can be, then the next.

    Also, for each hub, the demand that decides it.
    """
    left, free = [weight for weight, _ in demands], [len(hubs) for _, hubs in demands]
    through: list[list[int]] = [[] for _ in range(count)]
    for k, (_, hubs) in enumerate(demands):
        for hub in hubs:
            through[hub].append(k)
    tolls, reasons = np.zeros(count, np.int64), [-1] * count
    heap = sorted((-left[k] // free[k], free[k], k) for k in range(len(demands)))
    while heap:
        minus_share, _, k = heapq.heappop(heap)
        if free[k] and -left[k] // free[k] != minus_share:
            heapq.heappush(heap, (-left[k] // free[k], free[k], k))
            continue
        for hub in (hub for hub in demands[k][1] if reasons[hub] < 0):
            tolls[hub], reasons[hub] = -minus_share, k
            for other in through[hub]:
                left[other], free[other] = left[other] + minus_share, free[other] - 1
    return tolls, reasons


def _hubs_on(network: Network, cycle: Nodes) -> list[int]:
    tails = network.forward.tail[cycle]
    hubs: list[int] = (tails[tails > network.origin] - network.hub(0)).tolist()
    return hubs


class _RoundTrips:
    """Lemma 2: the longest cycle through one hub alone is the greater of ‖C*‖ and ‖h⁻C*‖‖C*g‖."""

    def __init__(self, network: Network, unforced: Paths) -> None:
        self._network, self.unforced = network, unforced
        self._homeward = np.flatnonzero(network.forward.head == network.origin)

    def longest(self, hub: int) -> tuple[Nodes, Paths]:
        """The cycle, and the paths from the hub that avoid the origin."""
        network, node = self._network, self._network.hub(hub)
        graph, floor = network.forward, np.full(network.forward.size, UNREACHED)
        floor[network.origin] = CLOSED  # The paths on from there are known.
        # Starting as high as the toll lets paths leave this hub, once, and no other.
        paths = network.spreading(node, CLOSED, CLOSED, floor)

        def best_of(arcs: Ints) -> tuple[int, Nodes]:
            tails = graph.tail[arcs]
            lengths = np.where(tails == network.origin, UNREACHED, paths.length[tails])
            offers = lengths + graph.weight[arcs] - CLOSED * (tails > network.origin)
            offers[lengths < TOO_LOW] = UNREACHED
            if not len(arcs) or offers[best := offers.argmax()] < TOO_LOW:
                return UNREACHED, np.empty(0, np.int32)
            return int(offers[best]), np.append(paths.arcs_to(tails[best]), arcs[best]).astype(
                np.int32
            )

        around, cycle = best_of(network.hub_arcs(INTO_HUB, hub))
        home, there = best_of(self._homeward)
        if len(there) and home + int(self.unforced.length[node]) > around:
            cycle = np.append(there, self.unforced.arcs_to(node))
        return cycle, paths

    def only_toll(self) -> Tolls:
        """With one hub that cycle is θ, and the earliest schedule needs no further pass."""
        (cycle, paths), graph = self.longest(0), self._network.forward
        theta, unforced = int(graph.weight[cycle].sum()), self.unforced
        by_hub = paths.length + (unforced.length[-1] - theta)
        later = (by_hub > unforced.length) & (paths.length > TOO_LOW)
        later[self._network.origin :] = False
        length = np.where(later, by_hub, unforced.length)
        earliest = Paths(graph, length, np.where(later, paths.via, unforced.via))
        return Tolls(graph.tolls(theta), [cycle], earliest)
