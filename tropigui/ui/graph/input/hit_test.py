"""What lies under a point of the screen."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.input.surface import Surface
from tropigui.ui.graph.model import captions, card
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE, NAMES_LEGIBLE

_HANDLE_REACH = 11


class Pick:
    def __init__(self, view: Surface, point: QPointF) -> None:
        self._view, self._scene, self._scale = view, view.scene, view.camera.scale
        self.at = view.camera.to_scene(point)

    @cached_property
    def node(self) -> int | None:
        """A card, or a box by its heading, unless an arrow crosses that here."""
        node = self._scene.node_at(self.at, 1 / self._scale)
        if node is None or node < self._scene.topology.cards or self._on_fold_mark(node):
            return node
        return node if self._view.frame().arrow_at(self.at) is None else None

    @cached_property
    def arrow(self) -> int | None:
        return self._view.frame().arrow_at(self.at) if self.node is None else None

    @property
    def is_phase(self) -> bool:
        return self.node is not None and self._scene.diagram.ends[self.node] < 0

    @property
    def on_fold_mark(self) -> bool:
        return self.node is not None and self.is_phase and self._on_fold_mark(self.node)

    @property
    def field(self) -> str:
        if self.node is None or self._scale < FIELDS_LEGIBLE:
            return "name"
        return card.field_at(self.at - self._scene.frame(self.node).topLeft())

    @property
    def well(self) -> str:
        """The window field whose box is here, if any. One click edits it."""
        node = self._scene.node_at(self.at) if self._scale >= FIELDS_LEGIBLE else None
        if node is None or self._scene.diagram.ends[node] < 0:
            return ""
        within = self.at - self._scene.frame(node).topLeft()
        return next((name for name in card.WELLS if card.FIELDS[name].contains(within)), "")

    @property
    def handle(self) -> int | None:
        """The node whose handle is here."""
        reach = max(_HANDLE_REACH / self._scale, card.HANDLE_RADIUS)
        node = self._scene.node_at(self.at, reach) if self._scale >= NAMES_LEGIBLE else None
        if node is None or QLineF(self.at, self._scene.handle(node)).length() > reach:
            return None
        return node

    @property
    def phase_around(self) -> int:
        """The row of the innermost phase whose box is here, or -1."""
        scene = self._scene
        around = np.flatnonzero(scene.boxes_in(QRectF(self.at, self.at)) & ~scene.mixed_boxes)
        return int(~scene.diagram.ends[scene.topology.cards + around[-1]]) if len(around) else -1

    @cached_property
    def items(self) -> Selection:
        """The tasks, links and phases here. An arrow stands for all the links that it gathers."""
        plan, diagram = self._view.document.plan, self._scene.diagram
        if self.node is not None:
            return Selection.of_ends(plan, diagram.ends[self.node])
        if self.arrow is not None:
            return Selection.of(plan, link_rows=diagram.links_on(self.arrow))
        return Selection()

    @property
    def details(self) -> str:
        plan, diagram = self._view.document.plan, self._scene.diagram
        if self.node is None:
            links = [] if self.arrow is None else diagram.links_on(self.arrow).tolist()
            return captions.link_details(plan, links)
        end = int(diagram.ends[self.node])
        return captions.task_details(plan, end) if end >= 0 else captions.phase_details(plan, ~end)

    def _on_fold_mark(self, node: int) -> bool:
        within = self.at - self._scene.frame(node).topLeft()
        legible = FIELDS_LEGIBLE if node < self._scene.topology.cards else NAMES_LEGIBLE
        return self._scale >= legible and card.FOLD_MARK.contains(within)
