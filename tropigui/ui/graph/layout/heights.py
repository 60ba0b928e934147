"""How far down each slot lies: edges as level as the order allows.

Slots that are to be level are joined into rigid *blocks*. No two joins cross, so the blocks have
an order from top to bottom. Each block is then drawn towards its neighbours.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import partial
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.ui.graph.layout.lattice import Lattice, SlotKind
from tropigui.ui.graph.layout.ordering import Order
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.spacing import pushed_apart
from tropigui.ui.graph.routing.grid import LANE

ROW_GAP = 30.0

_ROUNDS = 24
_DENSE, _NEARLY_LEVEL = 4, 90


def heights(lattice: Lattice, order: Order) -> Floats:
    """The middle of each card and lane."""
    levelled = set(lattice.edges)
    if len(levelled) > _DENSE * lattice.kind.count(SlotKind.CARD):
        # So many rigid blocks would stack up like stairs: level only what is nearly level anyway.
        y = _settled(lattice, order, set()).tolist()
        levelled = {edge for edge in levelled if abs(y[edge[0]] - y[edge[1]]) < _NEARLY_LEVEL}
    return _closed_up(lattice, _settled(lattice, order, levelled))


def _closed_up(lattice: Lattice, y: Floats) -> Floats:
    """Without the empty bands that run right across."""
    half = np.array([kind is SlotKind.CARD for kind in lattice.kind]) * card.HEIGHT / 2
    order = np.argsort(y - half)
    empty = (y - half)[order][1:] - np.maximum.accumulate((y + half)[order])[:-1]
    closed = y.copy()
    closed[order[1:]] -= np.cumsum((empty - phase_boxes.HEADER).clip(0))
    return closed


def _settled(lattice: Lattice, order: Order, levelled: set[tuple[int, int]]) -> Floats:
    block = _blocks(lattice, order, levelled)
    gaps: dict[tuple[int, int], float] = {}
    above: dict[int, list[int]] = {own: [] for own in block}
    for slots in order:
        for upper, lower in pairwise(slots):
            gap = _gap(lattice.kind[upper], lattice.kind[lower])
            pair = block[upper], block[lower]
            gaps[pair] = max(gaps.get(pair, gap), gap)
    for upper, lower in gaps:
        above[lower].append(upper)
    rank = {own: k for k, own in enumerate(TopologicalSorter(above).static_order())}
    pairs = sorted(gaps, key=lambda pair: rank[pair[0]])
    first, second = np.array(pairs, np.int64).reshape(-1, 2).T.copy()
    least = np.array([gaps[pair] for pair in pairs])

    blocks = np.array(block)
    ties = np.array([*lattice.edges, *_box_ties(lattice)], np.int64).reshape(-1, 2)
    ties = ties[blocks[ties[:, 0]] != blocks[ties[:, 1]]]
    own, other = np.r_[ties, ties[:, ::-1]].T
    count = np.bincount(blocks[own], minlength=len(block))
    wish = np.zeros(len(block))
    for _ in range(_ROUNDS):
        y = np.mean(pushed_apart(first, second, least, wish, wish), axis=0)
        slot_y = y[blocks]
        pull = np.bincount(blocks[own], slot_y[other] - slot_y[own], len(block))
        # A slight pull to the middle keeps parts together that nothing links.
        wish = 0.95 * y + 0.6 * pull / np.maximum(count, 1)
    return np.asarray(slot_y)


def _blocks(lattice: Lattice, order: Order, levelled: set[tuple[int, int]]) -> list[int]:
    """Each slot's block, named by its leftmost slot."""
    block = list(range(len(lattice.kind)))
    place = {slot: k for slots in order for k, slot in enumerate(slots)}
    for at in range(1, lattice.width):
        borders = [
            pair
            for box, slots in lattice.borders[at].items()
            if box in lattice.borders[at - 1]
            for pair in zip(lattice.borders[at - 1][box], slots, strict=True)
        ]
        edges = [(other, slot) for slot in order[at] for other in lattice.left[slot]]
        edges = sorted(
            filter(levelled.__contains__, edges), key=partial(_reluctance, lattice, place)
        )
        lefts: list[int] = []
        rights: list[int] = []
        for left, right in borders + edges:
            k = bisect_left(lefts, place[left])
            crosses_above = k > 0 and rights[k - 1] >= place[right]
            if crosses_above or (
                k < len(lefts) and (lefts[k] == place[left] or rights[k] <= place[right])
            ):
                continue
            lefts.insert(k, place[left])
            rights.insert(k, place[right])
            block[right] = block[left]
    return block


def _reluctance(
    lattice: Lattice, place: dict[int, int], edge: tuple[int, int]
) -> tuple[int, float]:
    """Lanes are levelled first. Then an edge that is in the middle of its two slots' edges."""
    left, right = edge
    cards = (lattice.kind[left] is SlotKind.CARD) + (lattice.kind[right] is SlotKind.CARD)
    off_middle = 0.0
    for slot, fellows in ((left, lattice.left[right]), (right, lattice.right[left])):
        if len(fellows) > 1:
            higher = sum(place[fellow] < place[slot] for fellow in fellows)
            off_middle += abs(higher - (len(fellows) - 1) / 2)
    return min(cards, 1), off_middle


def _box_ties(lattice: Lattice) -> list[tuple[int, int]]:
    """The top and bottom of a box pull on its cards, which keeps it tight."""
    return [
        (border, slot)
        for box, members in lattice.members.items()
        for slot in members
        for border in lattice.borders[lattice.column[slot]][box]
    ]


def _gap(upper: SlotKind, lower: SlotKind) -> float:
    halves = card.HEIGHT / 2 * ((upper is SlotKind.CARD) + (lower is SlotKind.CARD))
    if upper is SlotKind.BOX_TOP:
        return halves + phase_boxes.HEADER
    if lower is SlotKind.BOX_BOTTOM:
        return halves + phase_boxes.PADDING
    if upper is lower is SlotKind.LANE:
        return LANE
    return halves + (ROW_GAP / 2 + 4 if SlotKind.LANE in (upper, lower) else ROW_GAP)
