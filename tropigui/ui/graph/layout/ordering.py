"""The order of the slots in each column: few edges cross, and the slots of a box stay together."""

from __future__ import annotations

import random
from bisect import bisect_right, insort
from collections import defaultdict
from operator import itemgetter

from tropigui.support.cancellation import Progress
from tropigui.ui.graph.layout.lattice import Lattice, SlotKind
from tropigui.ui.graph.model.topology import NO_BOX

_EFFORT = 40_000  # Slots and edges swept in all. No clock, so that the result is repeatable.
_SWEEPS, _MOST_TRIES = 6, 16
_SWAPS_UP_TO = 1_000

Order = list[list[int]]


def ordered(lattice: Lattice, progress: Progress) -> Order:
    """Order each column's slots to cross few edges, by sweeps to and fro."""
    size, shuffler = len(lattice.kind), random.Random(0)
    work = _SWEEPS * (size + len(lattice.edges))
    tries = min(max(_EFFORT // work, 1), _MOST_TRIES)
    wish: list[float] = list(range(size))
    for slot in sorted(range(size), key=lattice.column.__getitem__):
        if lattice.kind[slot] is SlotKind.LANE:
            wish[slot] = wish[lattice.left[slot][0]]
    sweeper = _Sweeper(lattice)
    sweeper.start(wish)
    best, fewest = sweeper.order.copy(), sweeper.crossings()
    for attempt in range(tries):
        if attempt:
            sweeper.start([shuffler.random() for _ in range(size)])
        for sweep in range(_SWEEPS if work <= 2 * _EFFORT else 2):
            if not fewest:
                return best
            progress((attempt + sweep / _SWEEPS) / tries)
            sweeper.sweep(rightward=(attempt + sweep) % 2 == 0)
            if size <= _SWAPS_UP_TO:
                sweeper.swap_neighbours(even=sweep % 3 == 1)
            if (count := sweeper.crossings()) < fewest:
                best, fewest = sweeper.order.copy(), count
    return best


class _Sweeper:
    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self._loose: Order = [[] for _ in range(lattice.width)]
        """Without the borders of boxes."""
        for slot, kind in enumerate(lattice.kind):
            if kind in (SlotKind.CARD, SlotKind.LANE):
                self._loose[lattice.column[slot]].append(slot)
        self.order: Order = [[] for _ in self._loose]
        self._place = [0] * len(lattice.kind)

    def start(self, wish: list[float]) -> None:
        for at, slots in enumerate(self._loose):
            self._sort(at, [(wish[slot], slot) for slot in slots], at - 1, {})

    def sweep(self, rightward: bool) -> None:
        """Sort each column by the mean place of each slot's neighbours in the column before."""
        lattice, place = self._lattice, self._place
        neighbours, step = (lattice.left, 1) if rightward else (lattice.right, -1)
        for at in range(lattice.width)[::step][1:]:
            wishes, wish = [], -1.0
            for slot in sorted(self._loose[at], key=place.__getitem__):
                # A slot with no neighbour there stays behind the one that it follows now.
                if len(own := neighbours[slot]) == 1:
                    wish = place[own[0]]
                elif own:
                    wish = sum([place[other] for other in own]) / len(own)
                wishes.append((wish, slot))
            borders = lattice.borders[at - step].items()
            middles = {box: (place[top] + place[bottom]) / 2 for box, (top, bottom) in borders}
            self._sort(at, wishes, at - step, middles)

    def swap_neighbours(self, even: bool) -> None:
        """Wherever that saves a crossing or, to get out of a rut, if it comes out `even`."""
        lattice, place = self._lattice, self._place
        for at, slots in enumerate(self.order):
            slots = self.order[at] = slots.copy()
            for k in range(len(slots) - 1):
                upper, lower = slots[k : k + 2]
                gains = [
                    (place[one] > place[other]) - (place[one] < place[other])
                    for side in (lattice.left, lattice.right)
                    for one in side[upper]
                    for other in side[lower]
                ]
                if 1 in gains and sum(gains) + even > 0:
                    slots[k : k + 2] = lower, upper
                    place[lower], place[upper] = k, k + 1

    def crossings(self) -> int:
        count, place, right = 0, self._place, self._lattice.right
        for slots in self.order:
            above: list[int] = []
            for slot in slots:
                for other in right[slot]:
                    count += len(above) - bisect_right(above, place[other])
                for other in right[slot]:
                    insort(above, place[other])
        return count

    def _sort(
        self, at: int, wishes: list[tuple[float, int]], beside: int, middles: dict[int, float]
    ) -> None:
        """Boxes that reach into the column `beside` keep the order that they have there."""
        lattice = self._lattice
        if not lattice.borders[at]:
            slots = [slot for _, slot in sorted(wishes, key=itemgetter(0))]
        else:
            known = lattice.borders[beside] if beside >= 0 else {}
            rank = {box: self._place[top] for box, (top, _) in known.items()}
            items: dict[int, list[tuple[float, int, list[int]]]] = defaultdict(list)
            for wish, slot in wishes:
                items[lattice.box[slot]].append((wish, NO_BOX, [slot]))
            for box, (top, bottom) in reversed(lattice.borders[at].items()):
                own = [item[0] for item in items[box]] or [middles.get(box, 0)]
                inside = [top, *_flattened(items[box], rank), bottom]
                items[lattice.parent[box]].append((sum(own) / len(own), box, inside))
            slots = _flattened(items[NO_BOX], rank)
        self.order[at] = slots
        for place, slot in enumerate(slots):
            self._place[slot] = place


def _flattened(items: list[tuple[float, int, list[int]]], rank: dict[int, int]) -> list[int]:
    items.sort(key=itemgetter(0, 1))
    bound = iter(sorted((item for item in items if item[1] in rank), key=lambda k: rank[k[1]]))
    return [slot for item in items for slot in (next(bound) if item[1] in rank else item)[2]]
