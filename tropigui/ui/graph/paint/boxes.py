"""Painting the boxes of open phases."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.paint.cards import paint_fold_mark, paint_handle
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE, NAMES_LEGIBLE, GraphFrame
from tropigui.ui.graph.paint.stamps import Materials
from tropigui.ui.graph.paint.text import Lettering
from tropigui.ui.theme import Colors, blend
from tropigui.ui.widgets.batches import draw_rects

_MOST_NAMED = 400
_NAMED_FROM = 0.06


def paint_grounds(
    painter: QPainter, scene: Scene, camera: GraphCamera, chosen: Ints, colors: Colors
) -> None:
    """Paint the grounds of phase boxes, but none under a card of another phase."""
    rects = _on_screen(scene, camera, chosen)
    depth, mixed = np.minimum(scene.topology.box_depth[chosen], 4), scene.mixed_boxes[chosen]
    seen = rects[:, 3] >= 3
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(colors.grid, 1))
    for level in np.unique(depth).tolist():
        painter.setBrush(blend(colors.quiet, colors.canvas, 0.05 + 0.03 * level))
        draw_rects(painter, rects[(depth == level) & ~mixed & seen])
    painter.setPen(QPen(colors.outline, 1, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    draw_rects(painter, rects[mixed & seen])


def paint_selected(painter: QPainter, frame: GraphFrame, colors: Colors) -> None:
    painter.setPen(QPen(colors.accent, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    chosen = frame.boxes[frame.marks.selected_boxes[frame.boxes]]
    draw_rects(painter, _on_screen(frame.scene, frame.camera, chosen))


def paint_headings(painter: QPainter, frame: GraphFrame, materials: Materials) -> None:
    plan, colors = materials.plan, materials.colors
    scene, camera = frame.scene, frame.camera
    if camera.scale < _NAMED_FROM or len(frame.boxes) > _MOST_NAMED:
        return
    title, small = (
        Lettering(painter.font(), max(14, 9 / camera.scale), True),
        Lettering(painter.font(), 12),
    )
    in_view = camera.rect_to_scene(frame.screen).left()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    height = max(phase_boxes.TAB_HEIGHT, 11 / camera.scale)
    taken: list[QRectF] = []
    for node in (frame.boxes + scene.topology.cards).tolist():
        box, end = scene.frame(node), int(scene.diagram.ends[node])
        # The name stays in view while its box does. Far out it grows, and the outer box's wins.
        left = max(card.FOLD_MARK.right(), in_view - box.left() + 8)
        room = QRectF(
            left, min(1, phase_boxes.HEADER - height), max(box.width() - left - 10, 0), height
        )
        name = plan.phases.label(~end)
        if height > phase_boxes.HEADER:
            written = room.translated(box.topLeft())
            written.setWidth(min(room.width(), title.width(name)))
            if any(map(written.intersects, taken)):
                continue
            taken.append(written)
        painter.save()
        painter.translate(camera.rect_to_screen(box).topLeft())
        painter.scale(camera.scale, camera.scale)
        if camera.scale >= NAMES_LEGIBLE:
            paint_fold_mark(painter, card.FRAME.topLeft(), False, colors)
            if materials.handles:
                paint_handle(painter, scene.handle(node) - box.topLeft(), colors)
        room.setLeft(left + title.line(painter, room, name, colors.text) + 12)
        text = materials.dates.text(plan, end) if camera.scale >= FIELDS_LEGIBLE else ""
        if small.width(text) <= room.width():
            small.line(painter, room, text, colors.quiet)
        painter.restore()


def _on_screen(scene: Scene, camera: GraphCamera, chosen: Ints) -> Floats:
    """Rows of x, y, width and height."""
    rects = camera.to_screen(scene.boxes[chosen].reshape(-1, 2, 2)).reshape(-1, 4)
    rects = np.rint(rects).clip(-1e5, 1e5)
    rects[:, 2:] -= rects[:, :2]
    return rects
