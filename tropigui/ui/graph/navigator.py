"""Where the view looks: at first where names can be read, and then where the user takes it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtWidgets import QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.diagram import HIDDEN
from tropigui.ui.graph.model.scene import MARGIN, Scene, rect_of
from tropigui.ui.graph.paint.frame import NAMES_LEGIBLE
from tropigui.ui.graph.placement import Placement
from tropigui.ui.graph.routing.routes import Routes

_WHOLE_FROM = 0.62
_READABLE = 0.8


class Navigator(QObject):
    moved = Signal()

    def __init__(
        self,
        document: Document,
        placement: Placement,
        screen: QWidget,
        routes: Callable[[], Routes],
    ) -> None:
        super().__init__(screen)
        self._document, self._placement, self._screen = document, placement, screen
        self._routes = routes
        self.camera = GraphCamera()
        self._rule: Callable[[], None] | None = self.open_readable
        """Applied again whenever the cards or the size change, until the user takes over."""
        self._anchor: tuple[int, QPointF] | None = None
        placement.changed.connect(self.refit)
        placement.laid_out.connect(self._find_cards)
        document.filter_changed.connect(self.refit)

    def look(self, camera: GraphCamera, rule: Callable[[], None] | None = None) -> None:
        self.camera, self._rule = camera, rule
        self.moved.emit()

    def refit(self) -> None:
        if self._rule and self._screen.isVisible():
            self._rule()

    def fit(self) -> None:
        """Bring all the tasks that pass the filter into view."""
        self.look(self._fitting(), self.fit)

    def open_readable(self) -> None:
        """Show all the cards if their fields stay legible, else the selected one or the first."""
        camera, scene = self._fitting(), self._scene
        least = NAMES_LEGIBLE if scene.diagram.scope.focus else _WHOLE_FROM
        if camera.scale < least and (extent := self._extent()):
            cards = scene.diagram.cards_for(
                self._document.selection.member_rows(self._document.plan)
            )
            x = scene.corners[:, 0]
            if np.isnan(x[cards]).all():
                cards = np.arange(len(x))[self._passing()]
            first = scene.frame(int(cards[np.nanargmin(x[cards])]))
            camera = GraphCamera(_READABLE).centred(first.center(), self._rect.center())
            camera = camera.within(extent, self._rect)
        self.look(camera, self.open_readable)

    def keep_in_view(self, items: Selection) -> None:
        """Move no more than shows these new items, and all the others if they stay legible."""
        camera, whole = self.camera, self._extent()
        own = self._extent_of(items.within(self._document.plan))
        wanted = whole if whole and self._fitting().scale >= _WHOLE_FROM else own
        if wanted:
            scale = GraphCamera.fitting(wanted, self._rect, camera.scale).scale
            camera = camera.zoomed(scale / camera.scale, self._rect.center())
            camera = camera.showing(wanted, self._rect)
        self.look(camera, partial(self.keep_in_view, items))

    def reveal(self, items: Selection) -> None:
        """Bring tasks and links into view, and close enough to read if they are few."""
        if extent := self._extent_of(items):
            fitted = GraphCamera.fitting(extent, self._rect, max(self.camera.scale, _READABLE))
            in_view = self._rect.adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)
            too_small = self.camera.scale < min(NAMES_LEGIBLE, fitted.scale)
            if too_small or not in_view.contains(self.camera.rect_to_screen(extent)):
                self.look(fitted)

    def hold_still(self, node: int) -> None:
        """Keep this card or box at its place on the screen through the next layout."""
        corner = self.camera.rect_to_screen(self._scene.frame(node)).topLeft()
        self._anchor = int(self._scene.diagram.keys[node]), corner
        self._rule = None

    @property
    def _scene(self) -> Scene:
        return self._placement.scene

    @property
    def _rect(self) -> QRectF:
        return QRectF(self._screen.rect())

    def _passing(self) -> np.ndarray | slice:
        shown = self._document.shown
        if shown is None or len(shown) != len(self._scene.diagram.card_of):
            return slice(None)
        return self._scene.diagram.cards_for(np.flatnonzero(shown))

    def _extent(self) -> QRectF | None:
        if not isinstance(passing := self._passing(), slice):
            return self._scene.extent(passing)
        return self._scene.whole and self._scene.whole | self._extent_of_lines(None)

    def _extent_of(self, items: Selection) -> QRectF | None:
        plan, diagram = self._document.plan, self._scene.diagram
        arrows = diagram.arrow_of[items.link_rows(plan)]
        arrows = arrows[arrows != HIDDEN]
        extent = self._scene.extent(diagram.cards_for(items.member_rows(plan)))
        if len(arrows) and self._scene.is_placed:
            ends = _around(self._scene.ends(arrows).reshape(-1, 4), MARGIN)
            extent = (extent or QRectF()) | ends | self._extent_of_lines(arrows)
        return extent

    def _extent_of_lines(self, arrows: np.ndarray | None) -> QRectF:
        if not (self._scene.topology.is_modest and self._screen.isVisible()):
            return QRectF()
        routes = self._routes()
        bounds = routes.bounds if arrows is None else routes.bounds[np.isin(routes.arrows, arrows)]
        return _around(bounds, MARGIN / 2) if len(bounds) else QRectF()

    def _fitting(self) -> GraphCamera:
        extent = self._extent()
        return GraphCamera.fitting(extent, self._rect) if extent else GraphCamera()

    def _find_cards(self) -> None:
        anchor, self._anchor = self._anchor, None
        if anchor and len(nodes := np.flatnonzero(self._scene.diagram.keys == anchor[0])):
            self.look(self.camera.centred(self._scene.frame(int(nodes[0])).topLeft(), anchor[1]))
        else:
            self.open_readable()


def _around(rects: np.ndarray, margin: float) -> QRectF:
    return rect_of(np.r_[rects[:, :2].min(axis=0) - margin, rects[:, 2:].max(axis=0) + margin])
