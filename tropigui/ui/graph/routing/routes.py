"""The lines of a scene's arrows, and the places of their captions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.support.cancellation import Progress, unwatched
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.model.scene import Scene, edges_of
from tropigui.ui.graph.routing import router
from tropigui.ui.graph.routing.caption_places import caption_places
from tropigui.ui.graph.routing.curves import MOST_CURVED, curved


@dataclass(frozen=True, eq=False)
class Routes:
    arrows: Ints
    points: Floats
    """(arrow, point, xy), from the tail to the tip."""
    caption_at: Floats

    @classmethod
    def none(cls) -> Routes:
        return cls(np.empty(0, np.int64), np.empty((0, 2, 2)), np.empty((0, 2)))

    @classmethod
    def of(
        cls,
        scene: Scene,
        arrows: Ints | None = None,
        region: QRectF | None = None,
        progress: Progress = unwatched,
        sketch: bool = False,
    ) -> Routes:
        """Route these arrows. With a `region`, they avoid only their ends and what lies in it."""
        arrows = np.arange(scene.topology.arrows) if arrows is None else arrows
        if not len(arrows):
            return cls.none()
        topology = scene.topology.with_arrows(arrows)
        heeded = np.ones(topology.cards + topology.boxes, bool)
        if region:
            headed = phase_boxes.meeting(scene.tabs, edges_of(region)).any(axis=1)
            heeded = np.r_[scene.cards_in(region), headed]
            heeded[topology.source] = heeded[topology.target] = True
        cards = phase_boxes.card_rects(scene.corners[heeded[: topology.cards]])
        tabs = scene.tabs[heeded[topology.cards :]].reshape(-1, 4)
        ends = scene.ends(arrows)
        points = router.route(topology, ends, cards, tabs, progress, sketch)
        if scene.topology.arrows <= MOST_CURVED:
            points = curved(points, ends, np.vstack([cards, tabs]))
        return cls(arrows, points, caption_places(topology, points, _pieces(points), cards))

    @cached_property
    def bounds(self) -> Floats:
        return np.hstack([self.points.min(axis=1), self.points.max(axis=1)])

    @cached_property
    def pieces(self) -> tuple[Ints, Floats]:
        """Each straight piece as a rectangle, after the number of its line."""
        return _pieces(self.points)

    def meeting(self, rects: Floats) -> Flags:
        """Which lines pass through any of these rectangles."""
        line, pieces = self.pieces
        met = phase_boxes.meeting(pieces[:, None], rects).any(axis=1)
        return np.bincount(line[met], minlength=len(self.arrows)) > 0

    def take(self, chosen: Ints | Flags) -> Routes:
        return Routes(self.arrows[chosen], self.points[chosen], self.caption_at[chosen])

    def plus(self, other: Routes) -> Routes:
        place = np.arange(max(self.points.shape[1], other.points.shape[1]))
        points = [each.points.take(place, axis=1, mode="clip") for each in (self, other)]
        return Routes(
            np.r_[self.arrows, other.arrows],
            np.concatenate(points),
            np.r_[self.caption_at, other.caption_at],
        )


def nearest_line(arrows: Ints, lines: Floats, point: QPointF, reach: float) -> int | None:
    """The arrow whose line passes closest to a point, if within `reach`."""
    if not len(arrows):
        return None
    start, along = lines[:, :-1], np.diff(lines, axis=1)
    offset = np.array([point.x(), point.y()]) - start
    share = np.clip((offset * along).sum(2) / np.maximum((along**2).sum(2), 1e-9), 0, 1)
    distance = np.linalg.norm(offset - share[..., None] * along, axis=2).min(axis=1)
    return int(arrows[distance.argmin()]) if distance.min() <= reach else None


def _pieces(points: Floats) -> tuple[Ints, Floats]:
    begin, end = points[:, :-1], points[:, 1:]
    real = (begin != end).any(axis=2)
    begin, end = begin[real], end[real]
    return np.nonzero(real)[0], np.hstack([np.minimum(begin, end), np.maximum(begin, end)])
