"""The column of each card: to the right of all that it follows, and close to its neighbours."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from tropigui.maxplus.components import strong_parts
from tropigui.plan.time.kinds import Ints
from tropigui.ui.graph.model.topology import NO_BOX, Topology

_Arcs = list[list[tuple[int, int]]]
"""For each node, its neighbours and the least number of columns to each."""


def columns(topology: Topology) -> Ints:
    after, before = _arcs(topology)
    order = _forward_order(after, before)
    place = {node: k for k, node in enumerate(order)}
    # An arc that closes a cycle counts the other way round.
    turned: tuple[_Arcs, _Arcs] = [[] for _ in order], [[] for _ in order]
    for node, arcs in enumerate(after):
        for other, step in arcs:
            first, last = sorted((node, other), key=place.__getitem__)
            turned[0][first].append((last, step))
            turned[1][last].append((first, step))
    after, before = turned

    column = [0] * len(order)
    for node in order:
        column[node] = max((column[other] + step for other, step in before[node]), default=0)
    for node in reversed(order):
        if len(after[node]) > len(before[node]) or (after[node] and node >= topology.cards):
            column[node] = min(column[other] - step for other, step in after[node])
    cards = np.array(column[: topology.cards])
    _shelve(topology, cards, _parts(after, before))
    return np.asarray(np.unique(cards, return_inverse=True)[1])


def _arcs(topology: Topology) -> tuple[_Arcs, _Arcs]:
    """A box is two nodes: its start, before each card in it, and its finish, after each."""
    cards, boxes = topology.cards, topology.boxes
    source = np.where(topology.source < cards, topology.source, topology.source + boxes)
    onward = ~topology.backward & (topology.source != topology.target)
    arcs = dict.fromkeys(
        zip(source[onward].tolist(), topology.target[onward].tolist(), strict=True), 1
    )
    # A card that only maximum lags tie stands where they suggest.
    ordered = {node for pair in arcs for node in pair}
    for last, first in np.c_[source, topology.target][topology.backward].tolist():
        if first != last and not {first, last} <= ordered:
            arcs[first, last] = 1
    linked, parents = {node for pair in arcs for node in pair}, topology.box_parent.tolist()
    for member, box in enumerate(topology.box_of.tolist()):
        while box != NO_BOX:
            if cards + box in linked:
                arcs[cards + box, member] = 0
            if cards + boxes + box in linked:
                arcs[member, cards + boxes + box] = 0
            box = parents[box]
    after: _Arcs = [[] for _ in range(cards + 2 * boxes)]
    before: _Arcs = [[] for _ in after]
    for (first, last), step in arcs.items():
        after[first].append((last, step))
        before[last].append((first, step))
    return after, before


def _forward_order(after: _Arcs, before: _Arcs) -> list[int]:
    """Topological, but for a cycle, which is entered where the fewest arcs then point back."""
    waiting = {node: len(arcs) for node, arcs in enumerate(before)}
    ready = [node for node, count in waiting.items() if not count]
    order = []
    while waiting:
        node = ready.pop() if ready else min(waiting, key=lambda k: waiting[k] - len(after[k]))
        del waiting[node]
        order.append(node)
        for other, _ in after[node]:
            if other in waiting:
                waiting[other] -= 1
                if not waiting[other]:
                    ready.append(other)
    return order


def _parts(after: _Arcs, before: _Arcs) -> list[list[int]]:
    """The sets of nodes that arcs connect."""
    arcs = [(node, other) for node, own in enumerate(after) for other, _ in own + before[node]]
    tail, head = np.array(arcs, np.int64).reshape(-1, 2).T
    parts = defaultdict(list)
    for node, part in enumerate(strong_parts(len(after), tail, head).tolist()):
        parts[part].append(node)
    return list(parts.values())


def _shelve(topology: Topology, column: Ints, parts: list[list[int]]) -> None:
    """Parts that are linked to nothing outside their box fill rows, and so make no tall stack."""
    loose, taken = defaultdict(list), defaultdict(list)
    parents = [*topology.box_parent.tolist(), NO_BOX]
    for part in parts:
        if max(part) < topology.cards and len(set(topology.box_of[part])) == 1:
            loose[int(topology.box_of[part[0]])].append(part)
            continue
        for member in (node for node in part if node < topology.cards):
            taken[NO_BOX].append(column[member])
            box = int(topology.box_of[member])
            while box != NO_BOX:
                taken[box].append(column[member])
                box = parents[box]
    for box, own in loose.items():
        around = box
        while around != NO_BOX and not taken[around]:
            around = parents[around]
        first, last = min(taken[around], default=0), max(taken[around], default=0)
        widths = [int(np.ptp(column[part])) + 1 for part in own]
        shelf, used = max(last - first + 1, math.ceil(math.sqrt(sum(widths))), 3, *widths), 0
        for part, width in zip(own, widths, strict=True):
            used = used if used + width <= shelf else 0
            column[part] += first + used - column[part].min()
            used += width
