"""Keeping the lines up to date as cards move, without ever holding up the window."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QRectF, Signal

from tropigui.plan.time.kinds import Ints
from tropigui.support import jit
from tropigui.support.cancellation import Cancelled, Progress
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.model.emphasis import Emphasis, GraphMarks
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.routing.routes import Routes
from tropigui.ui.runtime.worker import Worker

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
        score = worth[scene.topology.source[near]] + worth[scene.topology.target[near]]
        score += 10 * (self._marks > Emphasis.PLAIN)
        score *= self._marks > Emphasis.FILTERED_OUT
        best = np.argsort(-score, kind="stable")[:_MOST_ARROWS]
        self.arrows = np.sort(near[best[score[best] > 0]])

    def serves(self, scene: Scene, marks: GraphMarks, view: QRectF) -> bool:
        """Whether these lines still serve. An edit that moves no card or arrow keeps them."""
        if scene is not self._scene:
            if not np.array_equal(scene.corners, self._scene.corners):
                return False
            if scene.topology != self._scene.topology:
                return False
            self._scene = scene
        same = np.array_equal(marks.arrows[self._near], self._marks)
        return same and self.region.contains(view) and 1.5 * view.width() > self._view.width()


_ALWAYS_AT_ONCE, _PERHAPS_AT_ONCE = 8, 60
_AT_ONCE_SECONDS = 0.03
_MOST_MOVED = 50


class RouteUpdater(QObject):
    """The arrows' lines, found when a frame asks, so that a hidden graph costs nothing."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self._found: tuple[Scene, Routes] | None = None
        self._shown: tuple[Scene, Routes] | None = None
        self._asked: tuple[Scene, Ints | None] | None = None
        self._warmer: Worker | None = None

    def routes(
        self, scene: Scene, arrows: Ints | None = None, region: QRectF | None = None
    ) -> Routes:
        """The lines of all arrows, or of some. Until they are found: the old ones that hold."""
        if scene.is_placed and not self._is_asked(scene, arrows):
            self._asked = scene, arrows
            self.worker.cancel()
            find = partial(Routes.of, scene, arrows, region)
            count = scene.topology.arrows if arrows is None else len(arrows)
            if routes := _at_once(find, count):
                self._found = self._shown = scene, routes
            else:
                self.worker.start(find, partial(self._take, scene))
        if not self._shown or self._shown[0] is not scene:
            self._shown = scene, _still_true(*self._shown, scene) if self._shown else Routes.none()
        return self._shown[1]

    def sketch(self, scene: Scene, region: QRectF) -> Routes:
        """Return lines for cards in mid-drag, finding again only those that they disturb."""
        if not self._found or self._found[0].diagram is not scene.diagram:
            return Routes.none()
        if not self._shown or self._shown[0] is not scene:
            kept = _still_true(*self._found, scene)
            lost = np.setdiff1d(self._found[1].arrows, kept.arrows)
            find = partial(Routes.of, scene, lost, region, sketch=True)
            self._shown = scene, kept.plus(_at_once(find, len(lost)) or Routes.none())
        return self._shown[1]

    def _is_asked(self, scene: Scene, arrows: Ints | None) -> bool:
        if not self._asked or self._asked[1] is not arrows:
            return False
        asked = self._asked[0]
        if asked is not scene and not (asked.topology == scene.topology and self._is_still(scene)):
            return False
        if self._found and self._found[0] is asked:
            self._found = self._shown = scene, self._found[1]
            self._asked = scene, arrows
        return True

    def _is_still(self, scene: Scene) -> bool:
        """Whether the lines found are those of the cards where they are in `scene`."""
        assert self._asked
        return not self.worker.busy and np.array_equal(self._asked[0].corners, scene.corners)

    def _take(self, scene: Scene, routes: Routes) -> None:
        self._found, self._shown = (scene, routes), (scene, routes)
        self.changed.emit()
        if not self._warmer and len(routes.arrows) > _PERHAPS_AT_ONCE:
            self._warmer = Worker(self)
            self._warmer.start(lambda _: jit.load_cached(), lambda _: None)


def _at_once(find: Callable[[Progress], Routes], arrows: int) -> Routes | None:
    """How long a search takes depends on where the cards are, so it is tried against the clock."""
    if arrows > _PERHAPS_AT_ONCE:
        return None
    limit = time.thread_time() + _AT_ONCE_SECONDS

    def watch(_: float) -> None:
        if arrows > _ALWAYS_AT_ONCE and time.thread_time() > limit:
            raise Cancelled

    try:
        return find(watch)
    except Cancelled:
        return None


def _still_true(before: Scene, routes: Routes, scene: Scene) -> Routes:
    """The lines whose ends have stayed, and that no card has moved onto."""
    if before.diagram is not scene.diagram and before.topology != scene.topology:
        if not (before.topology.is_modest and scene.topology.is_modest):
            return Routes.none()
        number = {key: k for k, key in enumerate(scene.diagram.link_keys.tolist())}
        keys = before.diagram.link_keys[routes.arrows].tolist()
        now = np.array([number.get(key, -1) for key in keys], np.int64)
        routes, now = routes.take(now >= 0), now[now >= 0]
        moved = ~np.isin(scene.corners @ [1, 1j], before.corners @ [1, 1j])
    else:
        now, moved = routes.arrows, (scene.corners != before.corners).any(axis=1)
    if np.count_nonzero(moved) > _MOST_MOVED:
        return Routes.none()
    same = (before.ends(routes.arrows) == scene.ends(now)).all(axis=(1, 2))

    same &= ~routes.meeting(phase_boxes.card_rects(scene.corners[moved]))
    return replace(routes, arrows=now).take(same)
