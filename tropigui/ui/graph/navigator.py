"""Where the view looks: at first where names can be read, and then where the user takes it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtWidgets import QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.diagram import HIDDEN
from tropigui.ui.graph.model.scene import MARGIN, Scene
from tropigui.ui.graph.paint.frame import NAMES_LEGIBLE
from tropigui.ui.graph.placement import Placement

_WHOLE_FROM = 0.42
_READABLE = 0.7


class Navigator(QObject):
    moved = Signal()

    def __init__(self, document: Document, placement: Placement, screen: QWidget) -> None:
        super().__init__(screen)
        self._document, self._placement, self._screen = document, placement, screen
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
        """Show all the cards if their names stay legible, or else the selected one or the first."""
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

    def reveal(self, items: Selection) -> None:
        """Bring tasks and links into view, and close enough to read if they are few."""
        plan, diagram = self._document.plan, self._scene.diagram
        arrows = diagram.arrow_of[items.link_rows(plan)]
        arrows = arrows[arrows != HIDDEN]
        extent = self._scene.extent(diagram.cards_for(items.member_rows(plan)))
        if len(arrows) and self._scene.is_placed:
            ends = self._scene.ends(arrows).reshape(-1, 4)
            joined = QRectF(QPointF(*ends[:, :2].min(axis=0)), QPointF(*ends[:, 2:].max(axis=0)))
            extent = (extent or QRectF()) | joined.adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)
        if extent:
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
        passing = self._passing()
        return self._scene.whole if isinstance(passing, slice) else self._scene.extent(passing)

    def _fitting(self) -> GraphCamera:
        extent = self._extent()
        return GraphCamera.fitting(extent, self._rect) if extent else GraphCamera()

    def _find_cards(self) -> None:
        anchor, self._anchor = self._anchor, None
        if anchor and len(nodes := np.flatnonzero(self._scene.diagram.keys == anchor[0])):
            self.look(self.camera.centred(self._scene.frame(int(nodes[0])).topLeft(), anchor[1]))
        else:
            self.open_readable()
