"""What layout and routing know of a graph: cards, the boxes round them, and arrows."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from tropigui.plan.time.kinds import Flags, Ints

NO_BOX = -1
_MOST_ON_A_SIDE = 12
_MOST_CARDS, _MOST_BOXES, _MOST_ARROWS = 400, 600, 1_200


@dataclass(frozen=True, eq=False)
class Topology:
    """The graph as layout sees it: arrows between *nodes*, first the cards and then the boxes."""

    box_of: Ints
    """For each card, the innermost box that holds it."""
    box_parent: Ints
    """A box comes before those inside it."""
    source: Ints
    target: Ints

    backward: Flags
    """A negative start-start lag is a maximum lag seen from its other end: it points back."""
    look: Ints
    """Arrows that look different never share a line."""
    captioned: Flags

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Topology) and all(
            np.array_equal(getattr(self, spec.name), getattr(other, spec.name))
            for spec in fields(self)
        )

    @property
    def cards(self) -> int:
        return len(self.box_of)

    @property
    def boxes(self) -> int:
        return len(self.box_parent)

    @property
    def arrows(self) -> int:
        return len(self.source)

    @property
    def is_modest(self) -> bool:
        """Whether it is small enough to lay out with lanes and to route whole."""
        return (
            self.cards <= _MOST_CARDS and self.boxes <= _MOST_BOXES and self.arrows <= _MOST_ARROWS
        )

    @cached_property
    def box_depth(self) -> Ints:
        depth, above = np.zeros(self.boxes, np.int64), self.box_parent
        while (inside := above != NO_BOX).any():
            depth += inside
            above = np.where(inside, self.box_parent[above], NO_BOX)
        return depth

    @cached_property
    def bundles(self) -> tuple[Ints, Flags]:
        """Each arrow's bundle, and whether that meets at its head rather than its tail.

        An arrow is alone in its bundle, unless more meet at one end than a card's side can hold.
        Those may share a line from that end, but from no other: if an arrow shared a line at both
        ends, the lines would spell links that are not there.
        """
        # A second arrow between the same two ends needs a second line.
        pair = self.source.astype(np.int64) << 32 | self.target
        order = np.argsort(pair, kind="stable")
        repeat = np.argsort(order) - pair[order].searchsorted(pair)
        kind = repeat << 8 | self.look
        tails, heads = (
            np.unique(ends.astype(np.int64) << 32 | kind, return_inverse=True)[1]
            for ends in (self.source, self.target)
        )
        entering, leaving = np.bincount(heads)[heads], np.bincount(tails)[tails]
        is_shared = np.maximum(entering, leaving) > _MOST_ON_A_SIDE
        at_head = is_shared & (entering > leaving)
        name = np.where(at_head, 2 * heads + 1, 2 * tails)
        name = np.where(is_shared, name, ~np.arange(self.arrows))
        return np.unique(name, return_inverse=True)[1], at_head

    def with_arrows(self, arrows: Ints | Flags) -> Topology:
        names = ("source", "target", "backward", "look", "captioned")
        return replace(self, **{name: getattr(self, name)[arrows] for name in names})

    def of_cards(self, chosen: Flags) -> Topology:
        """Some cards and the arrows among them, with no boxes."""
        number = np.r_[np.where(chosen, np.cumsum(chosen) - 1, -1), np.full(self.boxes, -1)]
        part = self.with_arrows((number[self.source] >= 0) & (number[self.target] >= 0))
        return replace(
            part,
            box_of=np.full(int(chosen.sum()), NO_BOX),
            box_parent=self.box_parent[:0],
            source=number[part.source],
            target=number[part.target],
        )
