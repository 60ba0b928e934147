"""Work that maximum lags tie together, ordered one cycle at a time.

Without upper bounds a plan has an order exactly if each cycle has one, since a cycle can always
wait as a whole until the resources are free.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs, firsts
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.plan.time.kinds import Ints

if TYPE_CHECKING:
    from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel

_SECONDS_TO_SHORTEN = 0.4
_MOST_NODES_TO_SHORTEN = 50

Allowance = Callable[["ConstraintModel | None"], float]
"""Is told the model that is about to run, so that it can be interrupted. Gives the seconds left."""


class OverloadedCycle(Exception):
    def __init__(self, nodes: Ints) -> None:
        super().__init__()
        self.nodes = nodes


def with_cycles_ordered(problem: OrderProblem, allowance: Allowance) -> OrderProblem:
    """Add arcs that keep each cycle of maximum lags from overloading anything by itself."""
    pairs = [np.empty((0, 2), np.int64)]
    for nodes, cycle in _cycles(problem):
        if allowance(None) <= 0:
            break
        links = handovers(cycle, cycle.earliest)
        if links is None:
            links = handovers(cycle, _solved(cycle, nodes, allowance))
        pairs.append(nodes[np.array(links or [], np.int64).reshape(-1, 3)[:, :2]])
    return problem.with_order(*np.concatenate(pairs).T)


def _solved(cycle: OrderProblem, nodes: Ints, allowance: Allowance) -> Ints:
    from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel

    found: list[Ints] = []
    # Without an order for each cycle there is none at all, so the first may take all the time.
    for first_only in (False, True) if len(nodes) <= _MOST_NODES_TO_SHORTEN else (True,):
        model = ConstraintModel(cycle, cycle.step, {})
        model.minimise(Goal.FINISH, 0)
        model.hurry(first_only)
        seconds = allowance(model) if first_only else _SECONDS_TO_SHORTEN
        if model.solve(seconds, 1, found.append).none_exists:
            raise OverloadedCycle(nodes)
        if found:
            return found[-1]
    return cycle.earliest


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
