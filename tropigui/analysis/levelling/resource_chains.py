"""From one schedule that overloads nothing to links under which no schedule does.

Each task takes its units of a resource from tasks that have finished, or from units never used,
and gets a link from each task that it takes from. Every unit then follows one chain of links.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush

import numpy as np

from tropigui.analysis.levelling.problem import Demands, OrderProblem
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress, unwatched

Handover = tuple[int, int, int]
"""The node that gives, the node that takes, and the resource."""

_MEMORY = 2**27  # Bytes for knowing what precedes what. Forgetting only costs a needless link.
_REPORT_EVERY = 1024


@dataclass
class _Stock:
    """Where the units of one resource are. Tasks go by their turns."""

    unused: int
    busy: list[tuple[int, int, int]] = field(default_factory=list)
    """A heap of finish, turn and units."""
    idle: dict[int, int] = field(default_factory=dict)
    """The units that each finished task still has, in order of finish."""

    def advance(self, time: int) -> None:
        while self.busy and self.busy[0][0] <= time:
            _, turn, units = heappop(self.busy)
            self.idle[turn] = units


class _Ancestry:
    """Bit k of a turn's number says that the turn k before it precedes it, by firm links."""

    def __init__(self, count: int) -> None:
        self._mask = (1 << (8 * _MEMORY // max(count, 1) if count > 2**15 else count)) - 1
        self._bits = [0] * count

    def precedes(self, earlier: int, turn: int) -> bool:
        return earlier < turn and bool(self._bits[turn] & 1 << (turn - earlier))

    def add(self, earlier: int, turn: int) -> None:
        if earlier < turn:
            self._bits[turn] |= (self._bits[earlier] | 1) << (turn - earlier) & self._mask


def handovers(
    problem: OrderProblem, times: Ints, progress: Progress = unwatched
) -> list[Handover] | None:
    """Turn a schedule into links that chain each resource's units, or None if it overloads."""
    work = problem.origin
    nodes = np.lexsort((problem.part, times))
    turn_of = np.argsort(nodes)
    start, finish = times[nodes].tolist(), problem.finishes(times)[nodes].tolist()
    before: dict[int, list[int]] = defaultdict(list)
    firm = turn_of[problem.firm.tail].tolist(), turn_of[problem.firm.head].tolist()
    for earlier, turn in zip(*firm, strict=True):
        before[turn].append(earlier)

    stocks = [_Stock(capacity) for capacity in problem.capacity.tolist()]
    needs: dict[int, list[tuple[int, int]]] = defaultdict(list)
    demands = problem.demands
    columns = turn_of[demands.node], demands.resource, demands.amount
    for turn, resource, amount in zip(*(c.tolist() for c in columns), strict=True):
        needs[turn].append((resource, amount))

    ancestry, node_of = _Ancestry(work), nodes.tolist()
    found: list[Handover] = []
    for turn in range(work):
        if not turn % _REPORT_EVERY:
            progress(turn / work)
        for earlier in before.get(turn, ()):
            ancestry.add(earlier, turn)
        givers: dict[int, int] = {}
        for resource, amount in needs.get(turn, ()):
            stock = stocks[resource]
            stock.advance(start[turn])
            if stock.unused + sum(stock.idle.values()) < amount:
                return None
            givers |= dict.fromkeys(_take(stock, amount, turn, ancestry), resource)
            heappush(stock.busy, (finish[turn], turn, amount))
        for giver, resource in givers.items():
            implied = any(ancestry.precedes(giver, other) for other in givers)
            if not implied and giver not in before.get(turn, ()):
                found.append((node_of[giver], node_of[turn], resource))
    return found


def crowd(problem: OrderProblem, times: Ints) -> Demands | None:
    """The first overload of a schedule, cut down to demands of which any one less would fit."""
    demands = problem.demands
    begin, end = times[demands.node], problem.finishes(times)[demands.node]
    moment, change = np.r_[end, begin], np.r_[-demands.amount, demands.amount]
    resource = np.tile(demands.resource, 2)
    order = np.lexsort((change, moment, resource))
    over = order[np.cumsum(change[order]) > problem.capacity[resource[order]]]
    if not len(over):
        return None
    first = over[moment[over].argmin()]
    held = (begin <= moment[first]) & (moment[first] < end)
    rows = np.flatnonzero(held & (demands.resource == resource[first]))
    rows = rows[np.lexsort((-end[rows], -demands.amount[rows]))]
    fitting = np.cumsum(demands.amount[rows]) <= problem.capacity[resource[first]]
    return demands.take(rows[: np.count_nonzero(fitting) + 1])


def _take(stock: _Stock, amount: int, turn: int, ancestry: _Ancestry) -> list[int]:
    """Take the units that cost the least freedom. Returns the givers that need a new link."""
    givers: list[int] = []

    def wait_for(giver: int) -> None:
        if not ancestry.precedes(giver, turn):
            ancestry.add(giver, turn)
            givers.append(giver)

    while True:
        # The latest to finish is of least use to the tasks still to come.
        for giver in reversed(list(stock.idle)):
            if amount and ancestry.precedes(giver, turn):
                amount -= _draw(stock, giver, amount)
        if amount <= stock.unused:
            stock.unused -= amount
            return givers
        enough = (giver for giver, units in stock.idle.items() if units + stock.unused >= amount)
        giver = next(enough, max(stock.idle, key=stock.idle.__getitem__))
        wait_for(giver)
        amount -= _draw(stock, giver, amount)


def _draw(stock: _Stock, giver: int, wanted: int) -> int:
    units = min(wanted, stock.idle[giver])
    stock.idle[giver] -= units
    if not stock.idle[giver]:
        del stock.idle[giver]
    return units
