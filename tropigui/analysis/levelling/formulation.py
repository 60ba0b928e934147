"""A plan as an `OrderProblem`, and an order as links of that plan."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs
from tropigui.analysis.levelling.resource_chains import Handover
from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import CLOSED, Graph
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import PASSAGE
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.rules.links import LAG
from tropigui.support.limits import check_counts


def with_loans(problem: OrderProblem) -> tuple[OrderProblem, Ints]:
    """The problem in which a started task lends its units to the tasks that it waits for.

    It holds them from the beginning of time, so its predecessors could never have them. Each loan
    is a resource of its own, which those share. Also returns the real resource of each.
    """
    demands, started = problem.demands, problem.started
    waiting = np.unique(problem.firm.head[started[problem.firm.head]])
    capacity, owner = problem.capacity.tolist(), list(range(len(problem.capacity)))
    amount, loans = demands.amount.copy(), []
    reverse = _reverse(problem)
    held = defaultdict(list)
    for row in np.flatnonzero(np.isin(demands.node, waiting)).tolist():
        held[int(demands.node[row])].append(row)
    for node, rows in held.items():
        awaited = (reverse.longest_paths(node, 0).length != UNREACHED) & ~started
        for row in rows:
            sharing = awaited[demands.node] & (demands.resource == demands.resource[row])
            borrowers = np.flatnonzero(sharing & (amount > 0))
            if len(borrowers):
                lent = np.minimum(amount[borrowers], amount[row])
                amount[borrowers] -= lent
                loans.append((demands.node[borrowers], np.full(len(lent), len(capacity)), lent))
                capacity.append(int(amount[row]))
                owner.append(int(demands.resource[row]))
    columns = zip((demands.node, demands.resource, amount), *loans, strict=True)
    lending = Demands(*map(np.concatenate, columns))
    return replace(problem, demands=lending, capacity=np.array(capacity)), np.array(owner)


def waits_for_other_work(problem: OrderProblem) -> bool:
    """Whether a link could reach started work by way of a task that it waits for.

    The searches do not look for such orders, so they then prove nothing.
    """
    holders = np.unique(problem.demands.node[problem.started[problem.demands.node]])
    direct = np.unique(problem.firm.tail[np.isin(problem.firm.head, holders)])
    if not len(direct):
        return False
    awaited = _reverse(problem).longest_paths(direct, 0).length != UNREACHED
    return bool(problem.length[awaited].any())


def _reverse(problem: OrderProblem) -> Graph:
    return replace(problem.firm, weight=0 * problem.firm.tail).graph(problem.size).reversed()


def without_levelling(plan: PlanData) -> PlanData:
    if not plan.links.has("resource"):
        return plan
    return replace(plan, links=plan.links.take(plan.links.resource == ""))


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
        if timeline.clocks:
            arcs, length = _on_one_clock(network, arcs)
        length[origin] = timeline.ticks(timeline.facts.end[timeline.finished]).max(initial=0)
        is_fact = network.task_of_node >= 0
        is_fact[network.node_of_row] = False
        kept = ~is_fact
        kept[network.node_of_row[timeline.finished]] = False
        number = np.where(kept, np.cumsum(kept) - 1, -1)
        self._node_of_row = number[network.node_of_row]
        self._row_of_node = network.task_of_node[kept]

        started = np.zeros(np.count_nonzero(kept), bool)
        started[self._node_of_row[timeline.started & ~timeline.finished]] = True
        demand = Assignments.of(plan)
        demands = Demands(self._node_of_row[demand.task], demand.resource, demand.amount)
        problem = OrderProblem(
            int(number[origin]),
            _renumbered(_from_origin(arcs, is_fact, origin), number),
            length[kept],
            started,
            _renumbered(arcs.take(_firm(network)), number),
            demands.take((demands.node >= 0) & (demands.amount > 0)),
            plan.resources.capacity,
            goals,
        ).contested()
        self.is_exact = not timeline.clocks and not waits_for_other_work(problem)
        """Whether what is proved of the problem holds of the plan."""
        waiting = problem.demands.take(~started[problem.demands.node])
        self._excessive = waiting.take(waiting.amount > problem.capacity[waiting.resource])
        self.problem, self._owner = with_loans(problem)

    @property
    def excessive(self) -> Assignments:
        """The uses of work still to start that are alone more than there is."""
        return self.in_plan(self._excessive)

    def in_plan(self, demands: Demands) -> Assignments:
        rows = self._row_of_node[demands.node]
        order = np.argsort(rows, kind="stable")
        return Assignments(rows[order], self._owner[demands.resource[order]], demands.amount[order])

    def ticks_in(self, schedule: Schedule) -> Ints:
        """The earliest schedule of a plan with these tasks. Other nodes are as early as can be."""
        timeline, times = schedule.timeline, schedule.optimum.earliest
        ticks = timeline.ticks(timeline.work_spans(times).begin) if timeline.clocks else times
        found, rows = self.problem.earliest.copy(), np.flatnonzero(self._node_of_row >= 0)
        found[self._node_of_row[rows]] = ticks[rows]
        return found

    def times_of(self, schedule: Schedule) -> Ints:
        """Return a schedule's ticks for the problem's nodes, put off where its arcs demand."""
        problem = self.problem
        floor = np.maximum(self.ticks_in(schedule), problem.earliest)
        return (
            problem.inner.graph(problem.origin).longest_paths(np.arange(len(floor)), floor).length
        )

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
    moved = WeightedArcs(number[arcs.tail], number[arcs.head], arcs.weight)
    return moved.take((moved.tail >= 0) & (moved.head >= 0))


def _on_one_clock(network: Network, arcs: WeightedArcs) -> tuple[WeightedArcs, Ints]:
    """The arcs and lengths in the plan's own calendar, as they are in the least schedule.

    Moved to other days they would differ, so this is only an approximation.
    """
    timeline, origin, work = network.timeline, network.origin, network.work_of_node
    clocks = timeline.clocks
    assert clocks

    def ticks(nodes: Ints, times: Ints, at_finish: bool = False) -> Ints:
        return timeline.ticks(clocks.walls(network.clock_of_node[nodes], times, at_finish))

    least = Network(network.arcs, []).from_origin(CLOSED).length
    length, busy = np.zeros_like(work), np.flatnonzero(work)
    span = ticks(busy, least[busy] + work[busy], True) - ticks(busy, least[busy])
    length[busy] = np.maximum(span, clocks.step)
    tail, head, weight = arcs.tail, arcs.head, arcs.weight.copy()
    inner = np.flatnonzero((tail < origin) & (head < origin))
    offered = network.forward.across(inner, least[tail[inner]], CLOSED)
    weight[inner] = ticks(head[inner], offered) - ticks(tail[inner], least[tail[inner]])
    floors = np.flatnonzero((tail == origin) & (head < origin) & (weight > -CLOSED // 2))
    weight[floors] = ticks(head[floors], weight[floors])
    ceilings = np.flatnonzero((head == origin) & (tail < origin))
    weight[ceilings] = -ticks(tail[ceilings], -weight[ceilings])
    measuring = np.flatnonzero(np.maximum(tail, head) > origin)
    weight[measuring] = np.sign(weight[measuring]) * length[np.minimum(tail, head)[measuring]]
    return WeightedArcs(tail, head, weight), length
