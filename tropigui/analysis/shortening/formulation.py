"""A plan as a `CutProblem`, in ticks of the plan's calendar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from tropigui.analysis.shortening.flow import CutProblem
from tropigui.maxplus.paths import CLOSED
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.schedule.solver.arcs import Bound
from tropigui.schedule.solver.end_arcs import EndArcs, end_bounds
from tropigui.schedule.solver.network import Network

_Rules = tuple[Any, Any, Any]
"""Tails, heads and lags. The start of the network's node v is event 2v, and its finish 2v + 1."""


def exact_problem(
    network: Network, ceilings: Sequence[Bound], most: Ints, price: Floats
) -> CutProblem:
    """State a plan on one clock, in which each task may lose `most`, under these upper bounds."""
    arcs, work = _rules_of(network), network.timeline.work
    lower = end_bounds(network, network.arcs.floors, True)
    upper = end_bounds(network, ceilings, False)
    ends, origin = _ends(network), 2 * network.origin
    rules = [
        (*_events(arcs), arcs.lag),
        (ends[upper != OPEN], origin, -upper[upper != OPEN]),
        (ends[1, ~network.timeline.finished], origin + 1, 0),
    ]
    return _problem(network, rules, lower, work, work - most, price)


def problem_near(
    network: Network, least: Ints, back: Ints, more: Ints, price: Floats
) -> tuple[CutProblem, Floats]:
    """State a plan on several clocks by the lengths that its rules have at the schedule `least`.

    Each task may take `back` so many of its ticks, or lose so many `more`. Also returns how many of
    the plan's ticks one of each task's counts for. `least` is for each node of the network.
    The problem's finish is the greatest lateness.
    """
    timeline, arcs = network.timeline, _rules_of(network)
    clocks, work, nodes = timeline.clocks, network.work_of_node, network.node_of_row
    assert clocks

    def ticks(node: Ints, times: Ints, at_finish: Any) -> Ints:
        at_finish = at_finish & (work[node] > 0)
        walls = clocks.walls(network.clock_of_node[node], times + work[node] * at_finish, at_finish)
        return timeline.ticks(walls)

    offers = network.forward.across(arcs.number, least[arcs.tail], CLOSED)
    left = ticks(arcs.tail, least[arcs.tail], arcs.leaves_finish)
    lag = ticks(arcs.head, offers, arcs.enters_finish) - np.where(
        arcs.tail < network.origin, left, 0
    )
    ends = np.array([ticks(nodes, least[nodes], at_finish) for at_finish in (False, True)])
    lower = end_bounds(network, network.arcs.floors, True)
    upper = end_bounds(network, network.arcs.ceilings, False)
    is_missed = least[nodes] + np.outer((0, 1), timeline.work) > upper
    for bounds, none in ((lower, ABSENT), (upper, OPEN)):
        for end in (0, 1):
            rows = np.flatnonzero(bounds[end] != none)
            times = bounds[end, rows] - timeline.work[rows] * end
            bounds[end, rows] = ticks(nodes[rows], times, bool(end))
    # A bound may be missed by time off alone, in which the plan's calendar counts nothing.
    upper[is_missed] = np.minimum(upper, ends - clocks.step)[is_missed]
    weekly = np.array([sum(b - a for day in x.week for a, b in day) for x in clocks.calendars])
    pace = (weekly[0] / np.maximum(weekly, 1))[clocks.shared[timeline.clock]]
    longest = ends[1] - ends[0] + np.rint(back * pace).astype(np.int64)
    shortest = ends[1] - ends[0] - np.rint(more * pace).astype(np.int64)
    lateness = _ends(network)[upper != OPEN], 2 * network.origin + 1, -upper[upper != OPEN]
    rules = [(*_events(arcs), lag), lateness]
    return _problem(network, rules, lower, longest, shortest, price / pace), pace


def _rules_of(network: Network) -> EndArcs:
    arcs = EndArcs.of(network)
    return arcs.take((arcs.tail <= network.origin) & (arcs.head < network.origin))


def _events(arcs: EndArcs) -> tuple[Ints, Ints]:
    return 2 * arcs.tail + arcs.leaves_finish, 2 * arcs.head + arcs.enters_finish


def _ends(network: Network) -> Ints:
    ends: Ints = 2 * network.node_of_row.astype(np.int64) + np.c_[[0, 1]]
    return ends


def _problem(
    network: Network, rules: list[_Rules], lower: Ints, longest: Ints, shortest: Ints, price: Floats
) -> CutProblem:
    origin, ends = 2 * network.origin, _ends(network)
    parts = [rules[0], (origin, ends[lower != ABSENT], lower[lower != ABSENT]), *rules[1:]]
    tail, head, lag = np.concatenate([np.broadcast_arrays(*part) for part in parts], axis=1)
    return CutProblem(origin + 2, tail, head, lag, ends[0], ends[1], longest, shortest, price)
