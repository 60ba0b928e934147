"""From one schedule that overloads nothing to links under which no schedule does.

Each task takes its units of a resource from tasks that have finished, or from units never used,
and gets a link from each task that it takes from. Every unit then follows one chain of links.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush

import numpy as np

from tropigui.analysis.levelling.problem import OrderProblem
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
    """Negative while started tasks alone hold more than there is."""
    busy: list[tuple[int, int, int]] = field(default_factory=list)
    """A heap of finish, turn and units."""
    idle: dict[int, int] = field(default_factory=dict)
    """The units that each finished task still has, in order of finish."""
    surplus: list[int] = field(default_factory=list)
    """Started tasks whose finish ends an overload, for which all others wait."""

    def advance(self, time: int) -> None:
        while self.busy and self.busy[0][0] <= time:
            _, turn, units = heappop(self.busy)
            if self.unused < 0:
                repaid = min(units, -self.unused)
                self.unused, units = self.unused + repaid, units - repaid
                self.surplus.append(turn)
            if units:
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
    nodes = np.lexsort((problem.part, times[:work]))
    turn_of = np.argsort(nodes)
    start, finish = times[nodes].tolist(), (times[:work] + problem.length[:work])[nodes].tolist()
    before: dict[int, list[int]] = defaultdict(list)
    firm = turn_of[problem.firm.tail].tolist(), turn_of[problem.firm.head].tolist()
    for earlier, turn in zip(*firm, strict=True):
        before[turn].append(earlier)

    stocks = [_Stock(capacity) for capacity in problem.capacity.tolist()]
    needs: dict[int, list[tuple[int, int]]] = defaultdict(list)
    demands = problem.demands
    columns = turn_of[demands.node], demands.resource, demands.amount, problem.started[demands.node]
    for turn, resource, amount, started in zip(*(c.tolist() for c in columns), strict=True):
        if started:
            stocks[resource].unused -= amount
            heappush(stocks[resource].busy, (finish[turn], turn, amount))
        else:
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
            if stock.unused < 0 or stock.unused + sum(stock.idle.values()) < amount:
                return None
            givers |= dict.fromkeys(_take(stock, amount, turn, ancestry), resource)
            heappush(stock.busy, (finish[turn], turn, amount))
        for giver, resource in givers.items():
            implied = any(ancestry.precedes(giver, other) for other in givers)
            if not implied and giver not in before.get(turn, ()):
                found.append((node_of[giver], node_of[turn], resource))
    return found


def _take(stock: _Stock, amount: int, turn: int, ancestry: _Ancestry) -> list[int]:
    """Take the units that cost the least freedom. Returns the givers that need a new link."""
    givers: list[int] = []

    def wait_for(giver: int) -> None:
        if not ancestry.precedes(giver, turn):
            ancestry.add(giver, turn)
            givers.append(giver)

    for giver in stock.surplus:
        wait_for(giver)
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
