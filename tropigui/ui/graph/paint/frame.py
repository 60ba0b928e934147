"""What one frame of the graph draws: only what is in view, and only as finely as is legible."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from tropigui.plan.time.kinds import Ints
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.emphasis import Emphasis, GraphMarks
from tropigui.ui.graph.model.scene import Scene, edges_of
from tropigui.ui.graph.routing.caption_places import CAPTION
from tropigui.ui.graph.routing.routes import Routes, nearest_line

FIELDS_LEGIBLE = 0.55
"""The zoom from which cards show their dates and fields, and arrows their captions."""
NAMES_LEGIBLE = 0.3
TAGS_LEGIBLE = 0.11
"""From here a card has room for a short name, or else its id."""
_REACH = 6
_LONGEST_ON_SCREEN = 2000


@dataclass(frozen=True)
class Budget:
    """The most that a frame of a large graph draws."""

    cards: int = 240
    segments: int = 3000
    segment_pixels: float = 150_000

    def allows_cards(self, scene: Scene, camera: GraphCamera, in_view: int) -> bool:
        affordable = scene.topology.is_modest or in_view <= self.cards
        return affordable and camera.scale >= TAGS_LEGIBLE


class GraphFrame:
    def __init__(
        self,
        scene: Scene,
        routes: Routes,
        marks: GraphMarks,
        camera: GraphCamera,
        screen: QRectF,
        budget: Budget,
    ) -> None:
        self.scene, self.marks, self.camera, self.screen = scene, marks, camera, screen
        view = camera.rect_to_scene(screen)
        self.cards = np.flatnonzero(scene.cards_in(view))
        self.boxes = np.flatnonzero(scene.boxes_in(view))
        self.detailed = budget.allows_cards(scene, camera, len(self.cards))

        seen = phase_boxes.meeting(routes.bounds, edges_of(view.adjusted(-40, -20, 40, 20)))
        self.routes = routes.take(seen & (marks.arrows[routes.arrows] > Emphasis.FILTERED_OUT))
        unrouted = scene.arrows_near(view)
        unrouted[routes.arrows] = False
        marked = np.flatnonzero(unrouted & (marks.arrows > Emphasis.PLAIN))
        plain = np.flatnonzero(unrouted & (marks.arrows == Emphasis.PLAIN))
        # A straight segment among legible cards would seem to link those that it passes.
        misleading = self.detailed and not scene.topology.is_modest
        chosen = plain[:0] if misleading else self._evenly_spread(plain, budget)
        self.hidden_links = len(plain) - len(chosen)
        self.straight = np.r_[chosen, marked]
        """Arrows that have no line, or none yet, and are drawn as bare segments."""

    def arrow_at(self, point: QPointF) -> int | None:
        """The drawn arrow at a point of the scene."""
        routes, reach = self.routes, _REACH / self.camera.scale
        if self.camera.scale >= FIELDS_LEGIBLE:
            under = (np.abs(routes.caption_at - [point.x(), point.y()]) < CAPTION / 2).all(axis=1)
            if (under := under & self.scene.topology.captioned[routes.arrows]).any():
                return int(routes.arrows[under][-1])
        arrow = nearest_line(routes.arrows, routes.points, point, reach)
        if arrow is None:
            arrow = nearest_line(self.straight, self.scene.straight(self.straight), point, reach)
        return arrow

    def _evenly_spread(self, arrows: Ints, budget: Budget) -> Ints:
        """Thinned by number, so that the same arrows stay while the view pans."""
        while len(arrows) > budget.segments or self._pixels(arrows) > budget.segment_pixels:
            varying = int(np.bitwise_or.reduce(arrows ^ arrows[0]))
            arrows = arrows[arrows & (varying & -varying) == 0]  # Halve by the lowest varying bit.
        return arrows

    def _pixels(self, arrows: Ints) -> float:
        ends = self.scene.straight(arrows)
        lengths = np.abs(ends[:, 1] - ends[:, 0]).max(axis=1, initial=0) * self.camera.scale
        return float(np.minimum(lengths, _LONGEST_ON_SCREEN).sum())
