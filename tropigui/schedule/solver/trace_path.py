"""From a path in the network back to the plan's rules."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from tropigui.maxplus.paths import Nodes
from tropigui.plan.time.clocks import OWN
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.solver.arcs import ADDITIVE, OUT_OF_HUB, PASSAGE, Bound
from tropigui.schedule.solver.network import CEILING, FLOOR, Network
from tropigui.schedule.solver.rule_chain import Chain


def chain_of(
    network: Network, arcs: Nodes | Ints, times: Ints | None = None, tolls: Ints | None = None
) -> Chain:
    """Describe a path of arcs as the plan's rules. Several clocks need the nodes' `times`."""
    tail, head = network.forward.tail[arcs], network.forward.head[arcs]
    rule, owner, leaves, enters, amount, clock, fact, link = _described(network, np.asarray(arcs))
    own = network.work_of_node
    spans, wait = [own[tail], own[head]], np.zeros(len(rule), np.int64)
    if network.timeline.clocks and times is not None:
        (left, spans[0]), (entered, spans[1]) = (
            _ends_at(network, tail, leaves, times),
            _ends_at(network, head, enters, times),
        )
        left = np.where(tail > network.origin, np.roll(left, 1) - _paid(rule, owner, tolls), left)
        entered = np.where(head > network.origin, left, entered)
        amount = np.where((clock > OWN) & (amount != 0), entered - left, amount)
        wait = entered - left - amount
    rows = network.task_of_node
    found = Chain(
        rule,
        owner,
        rows[tail],
        rows[head],
        leaves,
        enters,
        amount,
        wait,
        spans[0],
        spans[1],
        np.zeros_like(wait) if times is None else times[head],
        link,
        fact,
    )
    return _without_passages(
        found,
        (tail < network.origin) & (rows[tail] < 0),
        (head < network.origin) & (rows[head] < 0),
    )


def bound_chain(network: Network, bound: Bound, row: int) -> Chain:
    """The one arc by which an upper bound that is not in the graph stops a task."""
    k = int(np.argmax(bound.rows == row))
    begin, end = network.timeline.tick_spans(bound.times[k : k + 1], np.array([row]))
    span = (
        end - begin
        if network.timeline.clocks and not network.timeline.started[row]
        else network.timeline.work[row]
    )
    amount = -network.timeline.instant_ticks(bound.instants[k])
    columns = (bound.rule, 0, row, -1, True, False, amount, -end[0] - amount, span, 0, 0, -1, -1)
    return Chain(*(np.array(column, ndmin=1) for column in columns))


def _described(network: Network, arcs: Ints) -> tuple[Any, ...]:
    rule, (owner, amount, clock, fact, link) = (
        np.empty(len(arcs), object),
        np.full((5, len(arcs)), -1),
    )
    leaves, enters = np.zeros((2, len(arcs)), bool)
    which = network.set_ends.searchsorted(arcs, "right")
    for k, each in enumerate(network.sets):
        places = np.flatnonzero(which == k)
        within = arcs[places] - (network.set_ends[k] - each.size)
        rule[places] = each.rule
        for column, part in (
            (owner, each.owner),
            (amount, each.lag),
            (clock, each.clock),
            (leaves, each.tail.at_finish),
            (enters, each.head.at_finish),
        ):
            column[places] = part[within] if np.ndim(part) else part
        if each.rule.owner == "link":
            link[places] = owner[places]
        if each.clock is ADDITIVE and each.rule.field:
            sign = 1 if np.ndim(each.head.node) else -1
            amount[places] = sign * network.timeline.instant_ticks(sign * amount[places])
        for at, index in zip(places, within, strict=True) if each.rule in (FLOOR, CEILING) else ():
            is_floor = each.rule is FLOOR
            bound, entry = _tightest_bound(
                network, (each.head if is_floor else each.tail).node[index], is_floor
            )
            rule[at], owner[at] = bound.rule, bound.owner[entry]
            fact[at] = np.broadcast_to(bound.fact, len(bound.rows))[entry]
            link[at] = owner[at] if bound.rule.owner == "link" else -1
            (enters if is_floor else leaves)[at] = np.broadcast_to(
                bound.at_finish, len(bound.rows)
            )[entry]
            amount[at] = network.timeline.instant_ticks(bound.instants[entry]) * (
                1 if is_floor else -1
            )
    return rule, owner, leaves, enters, amount, clock, fact, link


def _tightest_bound(network: Network, row: int, is_floor: bool) -> tuple[Bound, int]:
    bounds, time = (
        (network.arcs.floors, network.lower[row])
        if is_floor
        else (network.ceilings, network.upper[row])
    )
    found = ((x, np.flatnonzero((x.rows == row) & (x.times == time))) for x in bounds)
    return next((bound, int(entries[0])) for bound, entries in found if len(entries))


def _ends_at(network: Network, nodes: Nodes, at_finish: Any, times: Ints) -> tuple[Ints, Ints]:
    """Where these ends lie, and each node's span, in ticks of the plan's calendar."""
    clocks, work = network.timeline.clocks, network.work_of_node[nodes]
    assert clocks
    clock, own = network.clock_of_node[nodes], np.where(nodes < network.origin, times[nodes], 0)
    begin = network.timeline.ticks(clocks.walls(clock, own, False))
    end = network.timeline.ticks(clocks.walls(clock, own + work, work > 0))
    return np.where(at_finish, end, begin), end - begin


def _paid(rule: Any, owner: Ints, tolls: Ints | None) -> Ints:
    return (
        np.zeros_like(owner)
        if tolls is None
        else tolls[np.where(rule == np.array(OUT_OF_HUB), owner, 0)]
    )


def _without_passages(chain: Chain, from_helper: Any, to_helper: Any) -> Chain:
    """The one arc that speaks, of those between two tasks, takes their ends and their waits."""
    kept = np.flatnonzero(~chain.follows(PASSAGE))
    if len(kept) == len(chain):
        return chain
    firsts, lasts = np.flatnonzero(~from_helper), np.flatnonzero(~to_helper)
    before = chain.take(firsts[firsts.searchsorted(kept, "right") - 1])
    after = chain.take(lasts[lasts.searchsorted(kept) % len(lasts)])
    wait = np.zeros(len(chain), np.int64)
    stretch = (np.cumsum(~from_helper) - 1) % len(firsts)
    np.add.at(wait, stretch, chain.wait)
    return replace(
        chain.take(kept),
        tail=before.tail, leaves_finish=before.leaves_finish, tail_span=before.tail_span,
        head=after.head, enters_finish=after.enters_finish, head_span=after.head_span,
        head_time=after.head_time,
        wait=wait[stretch[kept]],
    )  # fmt: skip
