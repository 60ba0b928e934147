"""The graph for a file or a printer."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tropigui.plan.model.columns import Floats
from tropigui.schedule.schedule import Schedule
from tropigui.ui import theme
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.model import card
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.captions import CardDates
from tropigui.ui.graph.model.diagram import Diagram, Scope
from tropigui.ui.graph.model.emphasis import GraphMarks
from tropigui.ui.graph.model.scene import Scene, rect_of
from tropigui.ui.graph.paint.frame import Budget, GraphFrame
from tropigui.ui.graph.paint.painter import paint_frame
from tropigui.ui.graph.paint.stamps import Materials, Stamps
from tropigui.ui.graph.placement import stored_corners
from tropigui.ui.graph.routing.routes import Routes

_MOST_CARDS, _MOST_ARROWS = 2_000, 3_000
_MOST_PLACES = 500_000  # Columns times rows of cards, which bounds the router's memory.
_BUDGET = Budget(cards=_MOST_CARDS, segments=50_000, segment_pixels=1e8)


@dataclass(frozen=True, eq=False)
class GraphOnScreen:
    scope: Scope = field(default_factory=Scope)
    corners: Floats | None = None
    """Of the cards in that scope."""


class GraphPicture:
    """The graph in the light colours. It needs no widget, so any thread may paint it."""

    def __init__(self, schedule: Schedule, shown: GraphOnScreen) -> None:
        self._schedule, diagram = schedule, Diagram(schedule.plan, shown.scope)
        topology, corners = diagram.topology, shown.corners
        self.shows_names = topology.cards <= _MOST_CARDS
        if corners is None:
            corners = arrange.completed(topology, stored_corners(schedule.plan, diagram))
            corners = arrange.parted(corners) if self.shows_names else corners
        self.scene = Scene(diagram, corners)
        self._marks = GraphMarks.of(schedule.plan, diagram, schedule)
        self.routes = self._routed() if self.shows_names else Routes.none()
        self.extent = self.scene.whole or QRectF(card.FRAME)
        if len(self.routes.arrows):
            bounds = self.routes.bounds
            around = np.r_[bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)]
            self.extent = self.extent | rect_of(around).adjusted(-30, -14, 30, 14)
        self.hidden_links = self._frame(self.extent).hidden_links

    def paint(self, painter: QPainter, part: QRectF, target: QRectF) -> None:
        """Draw a part of the scene into a rectangle of the same shape."""
        painter.save()
        painter.setClipRect(target)
        painter.translate(target.topLeft())
        painter.scale(target.width() / part.width(), target.height() / part.height())
        plan, dates = self._schedule.plan, CardDates(self._schedule)
        materials = Materials(plan, dates, theme.LIGHT, Stamps(), handles=False, whole_names=True)
        paint_frame(painter, self._frame(part), materials)
        painter.restore()

    def _frame(self, part: QRectF) -> GraphFrame:
        camera, screen = GraphCamera(1, -part.left(), -part.top()), part.translated(-part.topLeft())
        budget = (
            _BUDGET if self.shows_names else Budget(0, _BUDGET.segments, _BUDGET.segment_pixels)
        )
        return GraphFrame(self.scene, self.routes, self._marks, camera, screen, budget)

    def _routed(self) -> Routes:
        if np.prod([len(np.unique(axis)) for axis in self.scene.corners.T]) > _MOST_PLACES:
            return Routes.none()
        marked_first = np.argsort(~self._marks.arrows, kind="stable")
        return Routes.of(self.scene, np.sort(marked_first[:_MOST_ARROWS]))
