"""Pan and zoom: the map between the scene, where positions are saved, and the screen."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from tropigui.plan.model.columns import Floats

_LEAST_SCALE, _GREATEST_SCALE = 1e-7, 3.0


@dataclass(frozen=True)
class GraphCamera:
    """The graph's pan and zoom, by which screen = scene * scale + (x, y)."""

    scale: float = 1.0
    x: float = 0.0
    y: float = 0.0

    @classmethod
    def fitting(cls, scene: QRectF, screen: QRectF, greatest: float = 1.0) -> GraphCamera:
        fit = min(screen.width() / scene.width(), screen.height() / scene.height())
        scale = min(max(fit, _LEAST_SCALE), greatest)
        return cls(scale).centred(scene.center(), screen.center())

    def to_screen(self, points: Floats) -> Floats:
        on_screen: Floats = points * self.scale + np.array([self.x, self.y])
        return on_screen

    def to_scene(self, point: QPointF) -> QPointF:
        return (point - QPointF(self.x, self.y)) / self.scale

    def rect_to_screen(self, rect: QRectF) -> QRectF:
        corner = rect.topLeft() * self.scale + QPointF(self.x, self.y)
        return QRectF(corner, rect.size() * self.scale)

    def rect_to_scene(self, rect: QRectF) -> QRectF:
        return QRectF(self.to_scene(rect.topLeft()), rect.size() / self.scale)

    def centred(self, scene: QPointF, screen: QPointF) -> GraphCamera:
        """Return the camera moved so that this point of the scene is at that of the screen."""
        offset = screen - scene * self.scale
        return GraphCamera(self.scale, offset.x(), offset.y())

    def within(self, extent: QRectF, screen: QRectF) -> GraphCamera:
        """Return the camera shifted to waste no room beside `extent`, or to centre it."""
        shown = self.rect_to_screen(extent)
        x = _shift_to_cover(screen.left() - shown.left(), screen.right() - shown.right())
        y = _shift_to_cover(screen.top() - shown.top(), screen.bottom() - shown.bottom())
        return self.panned(QPointF(x, y))

    def showing(self, extent: QRectF, screen: QRectF) -> GraphCamera:
        """Return the camera shifted as little as brings `extent` onto the screen."""
        shown = self.rect_to_screen(extent)
        x = _shift_to_cover(screen.right() - shown.right(), screen.left() - shown.left())
        y = _shift_to_cover(screen.bottom() - shown.bottom(), screen.top() - shown.top())
        return self.panned(QPointF(x, y))

    def panned(self, by: QPointF) -> GraphCamera:
        return GraphCamera(self.scale, self.x + by.x(), self.y + by.y())

    def zoomed(self, factor: float, around: QPointF) -> GraphCamera:
        scale = min(max(self.scale * factor, _LEAST_SCALE), _GREATEST_SCALE)
        return GraphCamera(scale).centred(self.to_scene(around), around)


def _shift_to_cover(most: float, least: float) -> float:
    return (most + least) / 2 if least > most else min(max(0, least), most)
