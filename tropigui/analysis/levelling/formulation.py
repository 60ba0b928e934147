"""A plan as an `OrderProblem`, and an order as links of that plan."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.clocked_problem import clocked_arcs, on_clocks
from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs
from tropigui.analysis.levelling.resource_chains import Handover
from tropigui.analysis.levelling.shifts import split_by_shift
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.timeline import EVERY
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import PASSAGE
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.rules.links import LAG
from tropigui.support.limits import check_counts


def without_levelling(plan: PlanData) -> PlanData:
    if not plan.links.has("resource"):
        return plan
    return replace(plan, links=plan.links.take(plan.links.resource == ""))


def earliest_instants(schedule: Schedule, at_finish: bool) -> Ints:
    """Each task's start or finish in the earliest optimal schedule, without the tolerance."""
    optimum, times = schedule.optimum, schedule.optimum.earliest
    if OBJECTIVES[schedule.plan.objective].from_origin:
        times = optimum.soonest_times
    elif schedule.plan.tolerance:
        times = optimum.network.by_row(optimum.network.from_origin(optimum.thetas).length)
    return schedule.timeline.instants(times, EVERY, at_finish)


class Formulation:
    """A plan restated as an `OrderProblem`. Its rules, but for upper bounds, must all hold.

    Facts become offsets from the origin, and finished tasks are left out.
    """

    def __init__(self, plan: PlanData, goals: tuple[Goal, ...]) -> None:
        self.plan = plan
        network = Network(arcs_of(plan))
        timeline, graph, origin = network.timeline, network.forward, network.origin
        arcs = WeightedArcs(graph.tail.astype(np.int64), graph.head.astype(np.int64), graph.weight)
        length = network.work_of_node.copy()
        done = timeline.instant_at(timeline.facts.end[timeline.finished])
        length[origin] = done.max(initial=0)
        is_fact = network.task_of_node >= 0
        is_fact[network.node_of_row] = False
        kept = ~is_fact
        kept[network.node_of_row[timeline.finished]] = False
        number = np.where(kept, np.cumsum(kept) - 1, -1)
        self._node_of_row = number[network.node_of_row]
        self._row_of_node = network.task_of_node[kept]

        started = np.zeros(np.count_nonzero(kept), bool)
        started[self._node_of_row[timeline.started & ~timeline.finished]] = True
        uses = Assignments.of(plan)
        uses = uses.take((uses.amount > 0) & (timeline.work[uses.task] > 0))
        capacity = plan.resources.capacity[uses.resource]
        self.excessive = uses.take((uses.amount > capacity) & ~timeline.started[uses.task])
        """The uses of work still to start that are alone more than there is."""
        # Started work that has more than there is can only be left to itself.
        uses = uses._replace(amount=np.minimum(uses.amount, capacity)).take(capacity > 0)
        self._owner = np.arange(len(plan.resources))
        firm = arcs.take(_firm(network))
        if timeline.clocks:
            uses, self._owner = split_by_shift(timeline, uses)
            arcs = clocked_arcs(network, is_fact)
        else:
            arcs = _from_origin(arcs, is_fact, origin)
        problem = OrderProblem(
            int(number[origin]),
            _renumbered(arcs, number),
            length[kept],
            started,
            _renumbered(firm, number),
            Demands(self._node_of_row[uses.task], uses.resource, uses.amount),
            plan.resources.capacity[self._owner],
            goals,
        ).contested()
        self.problem = on_clocks(problem, network, kept) if timeline.clocks else problem
        self.is_cautious = _has_uneven_use(plan, self.in_plan(problem.demands))
        """Whether some task is taken to hold more than it does, so that nothing is proved."""

    def in_plan(self, demands: Demands) -> Assignments:
        rows = self._row_of_node[demands.node]
        order = np.argsort(rows, kind="stable")
        return Assignments(rows[order], self._owner[demands.resource[order]], demands.amount[order])

    def times_in(self, schedule: Schedule) -> Ints:
        """The earliest schedule of a plan with these tasks. Other nodes are as early as can be."""
        instants = earliest_instants(schedule, at_finish=False)
        found, rows = self.problem.earliest.copy(), np.flatnonzero(self._node_of_row >= 0)
        found[self._node_of_row[rows]] = instants[rows]
        return self.problem.put_off(found)

    def node_of(self, row: int) -> int:
        return int(self._node_of_row[row])

    def levelled(self, handovers: list[Handover]) -> PlanData:
        giver, taker, resource = np.array(handovers, np.int64).reshape(-1, 3).T
        check_counts(links=len(self.plan.links) + len(giver))
        added = Links.of(
            len(giver),
            source=self._row_of_node[giver],
            target=self._row_of_node[taker],
            type=LinkType.FS,
            resource=self.plan.resources.id[self._owner[resource]],
        )
        return (
            replace(self.plan, links=self.plan.links.followed_by(added)) if handovers else self.plan
        )


def _has_uneven_use(plan: PlanData, uses: Assignments) -> bool:
    """Whether any of these uses is fixed work or parts, of which only the peak counts."""
    pairs = zip(plan.tasks.uses[uses.task], plan.resources.id[uses.resource], strict=True)
    return any(not isinstance(dict(stated)[name], int) for stated, name in pairs)


def _firm(network: Network) -> Flags:
    """Finish-start links with lags of 0 or more, and the passages through phases."""
    flags = []
    for each in network.sets:
        is_firm = each.rule is PASSAGE
        if each.rule is LAG:
            is_firm = each.tail.at_finish & np.logical_not(each.head.at_finish) & (each.lag >= 0)
        flags.append(np.broadcast_to(is_firm, each.size))
    return np.concatenate(flags)


def _from_origin(arcs: WeightedArcs, is_fact: Flags, origin: int) -> WeightedArcs:
    """Each arc to or from a fact, as one to or from the origin."""
    pins = (is_fact[arcs.head] & (arcs.tail == origin)) | (
        is_fact[arcs.tail] & (arcs.head == origin)
    )
    offset = np.zeros(len(is_fact), np.int64)
    offset[(arcs.tail + arcs.head - origin)[pins]] = arcs.weight[pins]
    arcs = arcs.take(~pins)
    tail, head = (np.where(is_fact[end], origin, end) for end in (arcs.tail, arcs.head))
    return WeightedArcs(tail, head, arcs.weight + offset[arcs.tail] + offset[arcs.head])


def _renumbered(arcs: WeightedArcs, number: Ints) -> WeightedArcs:
    moved = replace(arcs, tail=number[arcs.tail], head=number[arcs.head])
    return moved.take((moved.tail >= 0) & (moved.head >= 0))
