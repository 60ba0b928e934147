"""An order problem on several clocks: its times are instants, and its lengths are work."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from tropigui.analysis.levelling.problem import OrderProblem, Term, WeightedArcs
from tropigui.maxplus.paths import CLOSED
from tropigui.plan.time.clock_table import FRAME, WEEK, WEEKLY
from tropigui.plan.time.clocks import ALWAYS, OWN, Clocks
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.solver.network import Network

_LONG_AGO = 52 * WEEK  # Stands in for the time of a node that nothing leads to.


@dataclass(frozen=True, kw_only=True)
class ClockedProblem(OrderProblem):
    """An arc's `terms` say what it means, and its weight is only the time that it usually takes.

    Lower bounds and facts' links are in `least`. An upper bound's weight is exact.
    """

    clocks: Clocks
    clock: Ints
    """Of each node."""
    least: Ints

    @cached_property
    def earliest(self) -> Ints:
        return self.least

    @cached_property
    def step(self) -> int:
        return self.clocks.step

    def finishes(self, times: Ints) -> Ints:
        return self._moved(times, self.length[: self.origin], at_finish=True)

    def starts(self, finishes: Ints) -> Ints:
        return self._moved(finishes, -self.length[: self.origin], at_finish=False)

    def put_off(self, times: Ints) -> Ints:
        # A phase's ends take no time, so it is enough that they follow what firmly precedes them.
        firm = self.firm
        weight = (self.finishes(times) - times)[firm.tail]
        spans = WeightedArcs(firm.tail, firm.head, weight).take(self.length[firm.head] == 0)
        return spans.graph(self.origin).longest_paths(np.arange(len(times)), times).length

    def _moved(self, instants: Ints, ticks: Ints, at_finish: bool) -> Ints:
        clocks, clock = self.clocks, np.broadcast_to(self.clock[: self.origin], instants.shape)
        worked = clocks.worked(clock.ravel(), instants.ravel() + clocks.midnight)
        walls = clocks.walls(
            clock.ravel(), (worked.reshape(clock.shape) + ticks).ravel(), at_finish
        )
        return np.where(ticks != 0, walls.reshape(clock.shape) - clocks.midnight, instants)

    def _measured_ends(
        self, times: Ints, finishes: Ints, into: WeightedArcs, out: WeightedArcs
    ) -> tuple[Ints, Ints]:
        def ticks(nodes: Ints, at_finish: Ints) -> Ints:
            instants = np.where(at_finish, finishes[:, nodes], times[:, nodes])
            worked = self.clocks.worked(OWN, instants.ravel() + self.clocks.midnight)
            return np.where(nodes == self.origin, 0, worked.reshape(instants.shape))

        assert into.terms is not None and out.terms is not None
        return (
            ticks(into.tail, into.terms[:, Term.FROM_FINISH]) + into.terms[:, Term.LAG],
            ticks(out.head, out.terms[:, Term.TO_FINISH]) - out.terms[:, Term.LAG],
        )


def on_clocks(problem: OrderProblem, network: Network, kept: Flags) -> ClockedProblem:
    """Give a problem the clocks of the network whose `kept` nodes it has."""
    clocks, work = network.timeline.clocks, np.flatnonzero(kept[: network.origin])
    assert clocks
    ticks = Network(network.arcs, []).from_origin(CLOSED).length[work]
    clock = network.clock_of_node.astype(np.int64)
    least = clocks.walls(clock[work], np.maximum(ticks, -_LONG_AGO), False) - clocks.midnight
    # Round a cycle the usual times could add up to more than 0, which those of a schedule cannot.
    arcs, weight = problem.arcs, problem.arcs.weight.copy()
    tied = np.flatnonzero(np.maximum(arcs.tail, arcs.head) < problem.origin)
    tied = tied[problem.part[arcs.tail[tied]] == problem.part[arcs.head[tied]]]
    weight[tied] = np.minimum(weight[tied], least[arcs.head[tied]] - least[arcs.tail[tied]])
    problem = replace(problem, arcs=replace(arcs, weight=weight))
    return ClockedProblem(
        *(getattr(problem, each.name) for each in fields(problem)),
        clocks=clocks,
        clock=np.r_[clock[work], np.full(network.hub_count + 1, ALWAYS)],
        least=least,
    )


def clocked_arcs(network: Network, is_fact: Flags) -> WeightedArcs:
    """A network's arcs among the work, those of its hubs, and its upper bounds, with their terms.

    A hub's arc to or from a fact becomes one to or from the origin.
    """
    clocks, graph, origin = network.timeline.clocks, network.forward, network.origin
    assert clocks
    tail, head = graph.tail.astype(np.int64), graph.head.astype(np.int64)
    work, clock = network.work_of_node, network.clock_of_node
    lag, counting, from_finish, to_finish = np.concatenate(
        [
            [
                np.broadcast_to(x, s.size)
                for x in (s.lag, s.clock, s.tail.at_finish, s.head.at_finish)
            ]
            for s in network.sets
        ],
        axis=1,
    )
    is_fixed, measures = is_fact | (np.arange(len(work)) == origin), np.maximum(tail, head) > origin
    counting = np.where(measures, OWN, counting.clip(0))
    from_finish, to_finish = from_finish * (work[tail] > 0), to_finish * (work[head] > 0)

    ticks = np.zeros(len(work), np.int64)
    for fact, other, sign in ((head, tail, 1), (tail, head, -1)):
        pins = np.flatnonzero(is_fact[fact] & (other == origin))
        ticks[fact[pins]] = sign * clocks.worked(OWN, sign * lag[pins] + clocks.midnight)
    lag = lag + measures * (ticks[tail] + ticks[head])

    pace = WEEK / clocks.table()[FRAME * clocks.shared + WEEKLY]
    usual = work * pace[clock]
    weight = (lag * pace[counting] + usual[tail] * from_finish - usual[head] * to_finish).round()
    weight = weight.clip(-CLOSED // 2, CLOSED // 2).astype(np.int64)
    bounds = np.flatnonzero((head == origin) & ~is_fixed[tail] & ~measures)
    weight[bounds] = clocks.midnight - clocks.walls(clock[tail[bounds]], -lag[bounds], False)
    chosen = measures | ~(is_fixed[tail] | is_fixed[head])
    chosen[bounds] = True
    return WeightedArcs(
        np.where(is_fact[tail], origin, tail),
        np.where(is_fact[head], origin, head),
        weight,
        np.column_stack([lag, counting, from_finish, to_finish]),
    ).take(chosen)
