"""A network's arcs and bounds between starts and finishes, with no duration in their weights.

Work that varies the durations, such as shortening and simulation, reads the rules from here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.schedule.solver.arcs import ArcSet, Bound
from tropigui.schedule.solver.network import CEILING, FLOOR, Network


@dataclass(frozen=True, eq=False)
class EndArcs:
    """Arcs `head's end >= tail's end + lag` between a network's nodes, without the bounds."""

    number: Ints
    """Each arc's number in the network's graph."""
    tail: Ints
    head: Ints
    leaves_finish: Flags
    enters_finish: Flags
    lag: Ints
    clock: Ints
    """The clock that counts the lag."""
    is_maximum: Flags
    """Whether it is a maximum lag or a group's limit."""
    is_link: Flags
    owner: Ints

    @classmethod
    def of(cls, network: Network) -> EndArcs:
        def column(value: Callable[[ArcSet], Any]) -> Any:
            return np.concatenate([np.broadcast_to(value(x), x.size) for x in network.sets])

        graph, work = network.forward, network.work_of_node
        tail, head = graph.tail.astype(np.int64), graph.head.astype(np.int64)
        is_task = np.zeros(graph.size, bool)
        is_task[network.node_of_row] = True
        leaves = column(lambda x: x.tail.at_finish) & is_task[tail]
        enters = column(lambda x: x.head.at_finish) & is_task[head]
        return cls(
            np.arange(len(tail)),
            tail,
            head,
            leaves.astype(bool),
            enters.astype(bool),
            graph.weight - work[tail] * leaves + work[head] * enters,
            column(lambda x: x.clock),
            column(lambda x: x.rule.reverses),
            column(lambda x: x.rule.owner == "link"),
            column(lambda x: x.owner),
        ).take(column(lambda x: x.rule not in (FLOOR, CEILING)))

    def take(self, chosen: Any) -> EndArcs:
        return EndArcs(**{name: values[chosen] for name, values in vars(self).items()})


def end_bounds(network: Network, bounds: Iterable[Bound], are_floors: bool) -> Ints:
    """Return each task's tightest bounds on its own clock: a row for starts, one for finishes."""
    work = network.timeline.work
    found = np.full((2, len(work)), ABSENT if are_floors else OPEN)
    for bound in bounds:
        end = np.broadcast_to(bound.at_finish, len(bound.rows)).astype(np.int64)
        times = bound.times + work[bound.rows] * end
        (np.maximum if are_floors else np.minimum).at(found, (end, bound.rows), times)
    return found
