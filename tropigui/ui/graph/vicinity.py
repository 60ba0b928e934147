"""The part of a large graph that is routed: what is in view, and a margin to pan in."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF

from tropigui.ui.graph.marks import Emphasis, GraphMarks
from tropigui.ui.graph.scene import Scene

_MARGIN = 0.2
_MOST_ARROWS = 300


class Vicinity:
    def __init__(self, scene: Scene, marks: GraphMarks, view: QRectF) -> None:
        self._scene, self._view = scene, view
        across, down = _MARGIN * view.width(), _MARGIN * view.height()
        self.region = view.adjusted(-across, -down, across, down)

        # Marked arrows come first, then those with both ends in view, then those with one.
        worth = 2 * scene.cards_in(view) + scene.cards_in(self.region)
        worth = np.r_[worth, 3 * scene.boxes_in(view)]
        self._near = near = np.flatnonzero(scene.arrows_near(self.region))
        self._marks = marks.arrows[near]
        score = worth[scene.wiring.source[near]] + worth[scene.wiring.target[near]]
        score += 10 * (self._marks > Emphasis.PLAIN)
        score *= self._marks > Emphasis.FILTERED_OUT
        best = np.argsort(-score, kind="stable")[:_MOST_ARROWS]
        self.arrows = np.sort(near[best[score[best] > 0]])

    def serves(self, scene: Scene, marks: GraphMarks, view: QRectF) -> bool:
        """Whether these lines still serve. An edit that moves no card or arrow keeps them."""
        if scene is not self._scene:
            if not np.array_equal(scene.corners, self._scene.corners):
                return False
            if scene.wiring != self._scene.wiring:
                return False
            self._scene = scene
        same = np.array_equal(marks.arrows[self._near], self._marks)
        return same and self.region.contains(view) and 1.5 * view.width() > self._view.width()
