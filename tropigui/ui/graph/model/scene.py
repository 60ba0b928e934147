"""The geometry of a diagram's cards and boxes, as arrays: culling and hit tests."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.diagram import Diagram
from tropigui.ui.graph.model.topology import NO_BOX

MARGIN = 20
_STRAYING = 50  # How far an arrow is taken to stray beyond its two cards.


def edges_of(rect: QRectF) -> Floats:
    return np.array([rect.left(), rect.top(), rect.right(), rect.bottom()])


def rect_of(edges: Floats) -> QRectF:
    return QRectF(QPointF(*edges[:2]), QPointF(*edges[2:]))


class Scene:
    def __init__(self, diagram: Diagram, corners: Floats) -> None:
        self.diagram, self.topology = diagram, diagram.topology
        self.corners = corners
        """For each card; NaN while its layout is being computed."""

    @cached_property
    def boxes(self) -> Floats:
        return phase_boxes.box_rects(self.topology, self.corners)

    @cached_property
    def tabs(self) -> Floats:
        return phase_boxes.tab_rects(self.boxes)

    @cached_property
    def mixed_boxes(self) -> Flags:
        """The boxes that reach over a card of another phase, as when cards have been moved."""
        mixed = np.zeros(self.topology.boxes, bool)
        if self.topology.is_modest and self.topology.boxes:
            covered = phase_boxes.meeting(self.boxes[:, None], phase_boxes.card_rects(self.corners))
            held, holder = np.zeros(self.topology.boxes, np.int64), self.topology.box_of
            while len(holder := holder[holder != NO_BOX]):
                held += np.bincount(holder, minlength=len(held))
                holder = self.topology.box_parent[holder]
            mixed = covered.sum(axis=1) > held
        return mixed

    @cached_property
    def is_placed(self) -> bool:
        return not np.isnan(self.corners[:, 0]).any()

    @cached_property
    def whole(self) -> QRectF | None:
        """What the cards and boxes cover."""
        extent = self.extent(slice(None))
        if extent and self.topology.boxes:
            around = np.r_[np.fmin.reduce(self.boxes[:, :2]), np.fmax.reduce(self.boxes[:, 2:])]
            if not np.isnan(around[0]):
                extent |= rect_of(around).adjusted(-12, -12, 12, 12)
        return extent

    def frame(self, node: int) -> QRectF:
        if node < self.topology.cards:
            return card.FRAME.translated(*self.corners[node])
        return rect_of(self.boxes[node - self.topology.cards])

    def handle(self, node: int) -> QPointF:
        """Where a new link is drawn from."""
        drop = card.HANDLE.y() if node < self.topology.cards else phase_boxes.TAB_HEIGHT / 2
        return self.frame(node).topRight() + QPointF(0, drop)

    def extent(self, cards: Ints | Flags | slice) -> QRectF | None:
        x, y = self.corners[cards].T
        if np.isnan(x).all():
            return None
        first, last = QPointF(np.nanmin(x), np.nanmin(y)), QPointF(np.nanmax(x), np.nanmax(y))
        return QRectF(first, last).adjusted(
            -MARGIN, -MARGIN, card.WIDTH + MARGIN, card.HEIGHT + MARGIN
        )

    def cards_in(self, rect: QRectF) -> Flags:
        x, y = self.corners.T
        across: Flags = (x <= rect.right()) & (x >= rect.left() - card.WIDTH)
        down: Flags = (y <= rect.bottom()) & (y >= rect.top() - card.HEIGHT)
        return across & down

    def boxes_in(self, rect: QRectF) -> Flags:
        return phase_boxes.meeting(self.boxes, edges_of(rect))

    def arrows_near(self, rect: QRectF) -> Flags:
        """The arrows whose two ends' common box meets `rect`."""
        left, right, top, bottom = self._arrow_bounds
        wide = rect.adjusted(
            -_STRAYING - card.WIDTH, -_STRAYING - card.HEIGHT, _STRAYING, _STRAYING
        )
        across = (left <= wide.right()) & (right >= wide.left())
        return across & (top <= wide.bottom()) & (bottom >= wide.top())

    def node_at(self, point: QPointF, reach: float = 0) -> int | None:
        """The topmost card within `reach` of a point, or else the box whose heading is."""
        rect = QRectF(point, point).adjusted(-reach, -reach, reach, reach)
        headings = np.hstack([self.tabs[:, 0, :2], self.tabs[:, 1, 2:]])
        for first, found in (
            (0, self.cards_in(rect)),
            (self.topology.cards, phase_boxes.meeting(headings, edges_of(rect))),
        ):
            if found.any():
                return first + int(np.flatnonzero(found)[-1])
        return None

    def ends(self, arrows: Ints | slice) -> Floats:
        """Return the rectangle of the card or tab at each end, as (arrow, end, rectangle)."""
        topology = self.topology
        nodes = np.column_stack([topology.source[arrows], topology.target[arrows]])
        at_box = nodes >= topology.cards
        corners = self.corners[np.where(at_box, 0, nodes)]
        rects = np.concatenate([corners, corners + card.SIZE], axis=2)
        at_finish = np.broadcast_to([1, 0], at_box.shape)
        rects[at_box] = self.tabs[nodes[at_box] - topology.cards, at_finish[at_box]]
        return rects

    def straight(self, arrows: Ints | slice) -> Floats:
        """Arrows as single segments between the ends that they join: (arrow, 2, xy)."""
        rects = self.ends(arrows)
        x = np.column_stack([rects[:, 0, 2], rects[:, 1, 0]])
        return np.stack([x, (rects[..., 1] + rects[..., 3]) / 2], axis=2)

    @cached_property
    def _arrow_bounds(self) -> list[NDArray[np.float32]]:
        """Left, right, top and bottom. Culling needs no precision, and fresh memory is slow."""
        edges = []
        starts = np.vstack([self.corners, self.tabs[:, 0, :2]]).T.astype(np.float32, order="C")
        finishes = np.vstack([self.corners, self.tabs[:, 1, :2]]).T.astype(np.float32, order="C")
        for start, finish in zip(starts, finishes, strict=True):
            one, other = finish[self.topology.source], start[self.topology.target]
            edges += [np.minimum(one, other), np.maximum(one, other, out=one)]
        return edges
