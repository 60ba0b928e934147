"""The graph cut into columns, so that every edge joins two neighbouring ones."""

from __future__ import annotations

from collections import defaultdict
from enum import Enum, auto
from itertools import pairwise

from tropigui.plan.time.kinds import Ints
from tropigui.ui.graph.model.topology import NO_BOX, Topology


class SlotKind(Enum):
    CARD = auto()
    LANE = auto()
    """Where a long arrow passes through a column."""
    BOX_TOP = auto()
    BOX_BOTTOM = auto()


class Lattice:
    """A graph cut into columns, in which each *slot* takes one place. Cards are the first slots."""

    def __init__(self, topology: Topology, column: Ints) -> None:
        self.parent: list[int] = topology.box_parent.tolist()
        self.column: list[int] = column.tolist()
        self.box: list[int] = topology.box_of.tolist()
        self.kind = [SlotKind.CARD] * topology.cards
        self.width = max(self.column) + 1
        self.edges: set[tuple[int, int]] = set()
        """From left to right."""
        self.members: dict[int, list[int]] = defaultdict(list)
        for slot, box in enumerate(self.box):
            for holder in self._outward(box):
                self.members[holder].append(slot)
        self.span = [
            range(min(own), max(own) + 1)
            for own in ([self.column[k] for k in self.members[b]] for b in range(topology.boxes))
        ]
        self.borders: list[dict[int, tuple[int, int]]] = [{} for _ in range(self.width)]
        """For each column, the top and bottom slot of each box in it, outer boxes first."""
        for box, span in enumerate(self.span):
            for at in span:
                kinds = SlotKind.BOX_TOP, SlotKind.BOX_BOTTOM
                top, bottom = (self._add(kind, at, box) for kind in kinds)
                self.borders[at][box] = top, bottom
        self.captioned: set[tuple[int, int]] = set()
        """The edges at either end of an arrow that has a caption."""
        self._add_arrows(topology)
        self.left: list[list[int]] = [[] for _ in self.kind]
        self.right: list[list[int]] = [[] for _ in self.kind]
        for first, last in self.edges:
            self.right[first].append(last)
            self.left[last].append(first)

    def _add_arrows(self, topology: Topology) -> None:
        """The arrows of a bundle share their lanes."""
        lanes: dict[tuple[int, int, int], int] = {}
        arrays = (
            topology.source,
            topology.target,
            topology.bundles[0],
            topology.captioned,
        )
        for source, target, bundle, captioned in zip(
            *(each.tolist() for each in arrays), strict=True
        ):
            if source >= topology.cards:
                source = max(self.members[source - topology.cards], key=self.column.__getitem__)
            if target >= topology.cards:
                target = min(self.members[target - topology.cards], key=self.column.__getitem__)
            if self.column[source] > self.column[target]:
                source, target = target, source
            if self.column[source] == self.column[target]:
                continue
            holders = [*self._outward(self.box[source]), *self._outward(self.box[target])]
            chain = [source]
            for at in range(self.column[source] + 1, self.column[target]):
                inside = [box for box in holders if at in self.span[box]]
                # Of the boxes round either end, the innermost that reaches this column.
                box = min(inside, key=lambda k: len(self.members[k]), default=NO_BOX)
                if (bundle, at, box) not in lanes:
                    lanes[bundle, at, box] = self._add(SlotKind.LANE, at, box)
                chain.append(lanes[bundle, at, box])
            chain.append(target)
            if captioned:
                self.captioned |= {(source, chain[1]), (chain[-2], target)}
            self.edges.update(pairwise(chain))

    def _add(self, kind: SlotKind, column: int, box: int) -> int:
        self.kind.append(kind)
        self.column.append(column)
        self.box.append(box)
        return len(self.kind) - 1

    def _outward(self, box: int) -> list[int]:
        holders = []
        while box != NO_BOX:
            holders.append(box)
            box = self.parent[box]
        return holders
