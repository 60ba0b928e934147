"""Free float: the least slack of the arcs out of a task."""

from __future__ import annotations

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.optimal_set import OptimalSet


def free_floats(optimum: OptimalSet, times: Ints) -> Ints:
    if not len(times):
        return times
    network, tolls = optimum.network, optimum.tolls
    graph = network.backward
    # Minus the latest time of every helper and hub, while all the tasks stay where they are.
    late = network.to_origin(tolls, np.arange(len(times)), times).length
    arcs = np.flatnonzero((graph.tail != graph.head) & (late[graph.tail] != UNREACHED))
    tail, head = graph.tail[arcs], graph.head[arcs]
    offers = graph.across(arcs, late[tail], tolls)
    # The task that holds a hub back moves the hub with it, up to the next of its members.
    is_task = np.zeros(graph.size, bool)
    is_task[network.node_of_row] = True
    is_tight = (offers == late[head]) & ~is_task[head] & is_task[tail] & (head != network.origin)
    holding = np.full(graph.size, -1)
    holding[head[is_tight]] = arcs[is_tight]
    holder, second = np.where(holding < 0, -1, graph.tail[holding]), np.full(graph.size, UNREACHED)
    others = holder[head] != tail
    np.maximum.at(second, head[others], offers[others])
    returns = holder[tail] == head
    limit = optimum.late.length.copy()
    np.maximum.at(limit, head[~returns], offers[~returns])
    own, hub, loops = arcs[returns], tail[returns], np.flatnonzero(graph.tail == graph.head)
    before = limit[:0]
    while not np.array_equal(before, limit):  # On several clocks, a task's own span may vary.
        before = limit.copy()
        moved = np.maximum(second[hub], graph.across(holding[hub], limit[holder[hub]], tolls))
        np.maximum.at(limit, graph.head[own], graph.across(own, moved, tolls))
        np.maximum.at(
            limit, graph.head[loops], graph.across(loops, limit[graph.tail[loops]], tolls)
        )
    floats: Ints = -network.by_row(limit) - times
    return floats
