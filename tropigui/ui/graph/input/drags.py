"""The drags of the graph."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from tropigui.plan import edits
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.link_type import LinkType
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.input.editor import InPlaceEditor
from tropigui.ui.graph.input.hit_test import Pick
from tropigui.ui.graph.input.surface import Surface
from tropigui.ui.graph.model import card
from tropigui.ui.graph.model.emphasis import Emphasis
from tropigui.ui.widgets.gestures import Gesture

_DROP_REACH = 8


class GraphGesture(Gesture):
    def __init__(self, view: Surface, point: QPointF) -> None:
        super().__init__(point)
        self.view = view
        self._origin = view.camera.to_scene(point)

    @property
    def scene_point(self) -> QPointF:
        return self.view.camera.to_scene(self.point)

    def corners(self) -> Floats | None:
        """Where the cards are shown meanwhile, if not where they are."""
        return None

    def paint(self, painter: QPainter) -> None:
        """Draw over the graph."""


class RubberBand(GraphGesture):
    def __init__(self, view: Surface, point: QPointF, kept: Selection) -> None:
        super().__init__(view, point)
        self._kept = kept

    def end(self) -> None:
        document, band = self.view.document, Selection()
        if self.dragged:
            scene, passing = self.view.scene, self.view.marks.cards > Emphasis.FILTERED_OUT
            cards = np.flatnonzero(scene.cards_in(self._band()) & passing)
            band = Selection.of_ends(document.plan, scene.diagram.ends[cards])
        document.select(self._kept.plus(band), self.view)

    def paint(self, painter: QPainter) -> None:
        accent = theme.colors().accent
        painter.setPen(QPen(accent, 1))
        painter.setBrush(theme.faded(accent, 0.12))
        painter.drawRect(self.view.camera.rect_to_screen(self._band()))

    def _band(self) -> QRectF:
        return QRectF(self._origin, self.scene_point).normalized()


class MoveCards(GraphGesture):
    def __init__(
        self,
        view: Surface,
        point: QPointF,
        clicked: Selection,
        on_click: Callable[[], None] | None = None,
    ) -> None:
        super().__init__(view, point)
        self._clicked, self._on_click = clicked, on_click
        self._cards = np.flatnonzero(view.marks.selected_cards)

    def corners(self) -> Floats | None:
        if not self.dragged:
            return None
        shift, corners = self.scene_point - self._origin, self.view.placement.scene.corners.copy()
        corners[self._cards] += shift.x(), shift.y()
        return corners

    def end(self) -> None:
        if (corners := self.corners()) is not None:
            self.view.placement.move(corners, self._cards)
        else:
            self.view.document.select(self._clicked, self.view)
            if self._on_click:
                self._on_click()


class DrawLink(GraphGesture):
    """A link drawn from a handle: to a card, or to an empty place, where a new task then stands."""

    def __init__(self, view: Surface, point: QPointF, source: int, editor: InPlaceEditor) -> None:
        super().__init__(view, point)
        self._source, self._editor = source, editor

    def end(self) -> None:
        view, document, ends = self.view, self.view.document, self.view.scene.diagram.ends
        tail, target, new_card = int(ends[self._source]), self._target(), self._new_card()
        if target is not None:
            head = int(ends[target])
        elif new_card:
            phase = Pick(view, self.point).phase_around
            phase = -1 if tail < 0 else phase  # A phase cannot lead to a task of its own.
            view.placement.add_task(np.array([new_card.x(), new_card.y()]), phase, self)
            head = len(document.plan.tasks) - 1
        else:
            return
        # A link can only leave a phase's finish and enter a phase's start.
        leaves = "F" if tail < 0 else LinkType(document.new_link_type).name[0]
        enters = "S" if head < 0 else LinkType(document.new_link_type).name[1]
        try:
            plan = self.view.placement.pinned()
            plan = edits.add_links(plan, tail, head, type=LinkType[leaves + enters])
        except PlanError as error:
            refusal = tr("No link was added: {error}.")
            document.noticed.emit(refusal.format(error=error))
            return
        document.edit(tr("Add link"), plan, gesture=self)
        is_new = target is None
        added = Selection(plan.tasks.key[-1:]) if is_new else Selection(links=plan.links.key[-1:])
        document.select(added, view)
        view.keep_in_view(added)
        if is_new:
            self._editor.edit_task(head, "name", gesture=self)
        else:
            self._editor.edit_link(len(plan.links) - 1, gesture=self)

    def paint(self, painter: QPainter) -> None:
        camera, scene, target = self.view.camera, self.view.scene, self._target()
        handle = scene.handle(self._source)
        painter.setPen(QPen(theme.colors().accent, 2, Qt.PenStyle.DashLine))
        painter.drawLine(camera.rect_to_screen(QRectF(handle, handle)).topLeft(), self.point)
        if landing := self._new_card() if target is None else scene.frame(target):
            painter.setBrush(theme.faded(theme.colors().accent, 0.12))
            painter.drawRoundedRect(camera.rect_to_screen(landing), 7, 7)

    def _new_card(self) -> QRectF | None:
        """Where a new task would stand. Near a card, a drop is more likely a slip of the hand."""
        at = self.scene_point
        is_clear = self.view.scene.node_at(at, card.CLEARANCE) is None
        if not (self.dragged and is_clear and self.view.screen_rect.contains(self.point)):
            return None
        return card.FRAME.translated(at.x(), at.y() - card.HEIGHT / 2)

    def _target(self) -> int | None:
        node = self.view.scene.node_at(self.scene_point, _DROP_REACH)
        return None if node == self._source else node
