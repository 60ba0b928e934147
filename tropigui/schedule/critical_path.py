"""Total float and the critical path, which are the same under every objective."""

from dataclasses import dataclass

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import CLOSED, Graph, Paths, PositiveCycle
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.timeline import EVERY
from tropigui.schedule.solver.network import Network
from tropigui.support.frozen import frozen


@dataclass(frozen=True, eq=False)
class CriticalPath:
    """Each task's early and late time, on its own clock, and whether it is on the path."""

    early: Ints
    late: Ints
    on_path: Flags


def critical_path(network: Network, least: Paths, last_finish: int) -> CriticalPath:
    """Find the late times by one backward pass, without θ and without the lower bounds.

    `least` is the least schedule, and `last_finish` its last instant. The late schedule keeps to
    that and to every upper bound as typed, so in a late plan it lies before the early one.
    """
    timeline, early = network.timeline, network.by_row(least.length)
    upper = np.minimum(network.typed_upper, timeline.greatest_times(last_finish, EVERY, True))
    is_open = ~timeline.finished
    rows = np.flatnonzero(is_open)
    rows = rows[np.argsort(-network.node_of_row[rows])]
    floor = np.full(network.forward.size, UNREACHED)
    floor[network.origin] = CLOSED  # Nothing then passes through the origin.
    try:
        paths = network.backward.longest_paths(
            network.node_of_row[rows], -upper[rows], CLOSED, floor
        )
        late = -network.by_row(paths.length)
    except PositiveCycle:  # On several clocks, a loop of links may fit no sooner.
        late = upper
    late = np.where(is_open, late, early)
    on_path = late <= early
    if timeline.clocks:
        is_last = timeline.instants(early, EVERY, True) == last_finish
        on_path |= _driving(network, least, is_open & (is_last | (early > network.typed_upper)))
    return CriticalPath(*frozen((early, late, on_path & is_open)))


def _driving(network: Network, least: Paths, ends: Flags) -> Flags:
    """Flag the tasks that drive these, link by link. Waiting for a shift breaks no such chain."""
    graph = network.forward
    arcs = np.flatnonzero((graph.tail < network.origin) & (graph.head < network.origin))
    arcs = arcs[least.length[graph.tail[arcs]] != UNREACHED]
    offers = graph.across(arcs, least.length[graph.tail[arcs]], CLOSED)
    arcs = arcs[offers >= least.length[graph.head[arcs]]]
    upstream = Graph(graph.size, graph.head[arcs], graph.tail[arcs], np.zeros_like(arcs))
    return np.asarray(
        network.by_row(upstream.longest_paths(network.node_of_row[ends], 0).length) == 0
    )
