"""What held bars leave of the optimal set."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.maxplus.paths import Nodes
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.optimal_set import OptimalSet

_FEW_HOLDS = 512


@dataclass(frozen=True)
class Holds:
    """What the held bars leave of each task's optimal range. The rows are in plan order."""

    lower: Ints
    upper: Ints
    active: Ints
    suspended: Ints


def apply_holds(optimum: OptimalSet, held: Ints) -> Holds:
    """Apply holds in task order, suspending each that the earlier ones leave no room for.

    They are tried all at once and halved on failure, so holds that agree cost two passes in all.
    A few that fail are tried one by one.
    """
    network, tolls = optimum.network, optimum.tolls
    lower, minus_upper = optimum.early.length, optimum.late.length
    wanted = np.flatnonzero((held != ABSENT) & ~optimum.timeline.finished)
    active = np.zeros(len(held), bool)
    batches = [wanted]
    while batches:
        rows = batches.pop()
        rows = rows[held[rows] % optimum.step == 0] if optimum.timeline.clocks else rows
        nodes = network.node_of_row[rows]
        rows = rows[(lower[nodes] <= held[rows]) & (held[rows] <= -minus_upper[nodes])]
        if not len(rows):
            continue
        nodes, values = network.node_of_row[rows], held[rows]
        raised = network.forward.longest_paths(nodes, values, tolls, lower).length
        if np.array_equal(raised[nodes], values):
            lower, active[rows] = raised, True
            minus_upper = network.backward.longest_paths(nodes, -values, tolls, minus_upper).length
        elif len(rows) > _FEW_HOLDS or optimum.timeline.clocks:
            batches += [rows[len(rows) // 2 :], rows[: len(rows) // 2]] if len(rows) > 1 else []
        else:
            batches.append(rows[_first_come(optimum, nodes, values, raised, minus_upper)])
    limits = network.by_row(lower), -network.by_row(minus_upper)
    return Holds(*limits, np.flatnonzero(active), wanted[~active[wanted]])


def _first_come(
    optimum: OptimalSet, nodes: Nodes, values: Ints, raised: Ints, minus_upper: Ints
) -> list[int]:
    """Which of these holds fit in turn. `raised` is the lower bound that all of them set.

    Two holds can clash only by way of tasks whose bounds, under all of them, cross. Each bound
    therefore starts from its opposite, which keeps every step to those tasks.
    """
    network, tolls = optimum.network, optimum.tolls
    lowered = network.backward.longest_paths(nodes, -values, tolls, minus_upper).length
    paid = np.append(np.zeros(network.hub(0), np.int64), tolls)
    low, minus_high = paid - lowered, paid - raised
    raise_low = network.forward.raiser(low, tolls)
    lower_high = network.backward.raiser(minus_high, tolls)
    fitting = []
    for k, (node, value) in enumerate(zip(nodes.tolist(), values.tolist(), strict=True)):
        if low[node] <= value <= -minus_high[node]:
            fitting.append(k)
            raise_low(node, value)
            lower_high(node, -value)
    return fitting
