"""Work that maximum lags tie together, ordered one cycle at a time.

Without upper bounds a plan has an order exactly if each cycle has one, since a cycle can always
wait as a whole until the resources are free.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs, firsts
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.plan.time.kinds import Ints

_SECONDS_A_NODE = 0.01
_LONGEST_SECONDS = 2.0


class OverloadedCycle(Exception):
    def __init__(self, nodes: Ints) -> None:
        super().__init__()
        self.nodes = nodes


def with_cycles_ordered(problem: OrderProblem, is_over: Callable[[], bool]) -> OrderProblem:
    """Add arcs that keep each cycle of maximum lags from overloading anything by itself."""
    pairs = [np.empty((0, 2), np.int64)]
    for nodes, cycle in _cycles(problem):
        if is_over():
            break
        links = handovers(cycle, cycle.earliest)
        if links is None:
            links = handovers(cycle, _solved(cycle, nodes))
        pairs.append(nodes[np.array(links or [], np.int64).reshape(-1, 3)[:, :2]])
    (giver, taker), arcs = np.concatenate(pairs).T, problem.arcs
    weight = np.r_[arcs.weight, problem.length[giver]]
    return replace(
        problem, arcs=WeightedArcs(np.r_[arcs.tail, giver], np.r_[arcs.head, taker], weight)
    )


def _solved(cycle: OrderProblem, nodes: Ints) -> Ints:
    from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel

    model, found = ConstraintModel(cycle, cycle.step, {}), [cycle.earliest]
    model.minimise(Goal.FINISH, 0)
    seconds = min(0.2 + _SECONDS_A_NODE * len(nodes), _LONGEST_SECONDS)
    if model.solve(seconds, 1, found.append).none_exists:
        raise OverloadedCycle(nodes)
    return found[-1]


def _cycles(problem: OrderProblem) -> Iterator[tuple[Ints, OrderProblem]]:
    """Each part in which tasks contest a resource, as a problem of its own."""
    part, count = problem.part, int(problem.part.max(initial=-1)) + 1
    arcs = problem.inner.take(part[problem.inner.tail] == part[problem.inner.head])

    def grouped(owners: Ints) -> Callable[[int], Ints]:
        order, first = np.argsort(owners, kind="stable"), firsts(owners, count)
        return lambda k: order[first[k] : first[k + 1]]

    nodes_of, arcs_of, demands_of = map(
        grouped, (part, part[arcs.tail], part[problem.demands.node])
    )
    for k in np.flatnonzero(np.bincount(part) > 1).tolist():
        nodes, own, demands = (
            nodes_of(k),
            arcs.take(arcs_of(k)),
            problem.demands.take(demands_of(k)),
        )
        size, tail, head = len(nodes), nodes.searchsorted(own.tail), nodes.searchsorted(own.head)
        every, none = np.arange(size), np.empty(0, np.int64)
        cycle = OrderProblem(
            size,
            WeightedArcs(
                np.r_[tail, 0 * every + size], np.r_[head, every], np.r_[own.weight, 0 * every]
            ),
            np.r_[problem.length[nodes], 0],
            np.r_[problem.started[nodes], False],
            WeightedArcs(none, none, none),
            Demands(nodes.searchsorted(demands.node), demands.resource, demands.amount),
            problem.capacity,
        ).contested()
        if len(cycle.demands.node):
            yield nodes, cycle
