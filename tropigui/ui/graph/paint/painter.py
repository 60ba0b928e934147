"""A frame of the graph on any paint device."""

from __future__ import annotations

from PySide6.QtGui import QPainter

from tropigui.ui.graph.paint.boxes import paint_grounds, paint_headings, paint_selected
from tropigui.ui.graph.paint.cards import CardPainter, paint_blocks
from tropigui.ui.graph.paint.frame import GraphFrame
from tropigui.ui.graph.paint.links import paint_link_ends, paint_links
from tropigui.ui.graph.paint.stamps import Materials


def paint_frame(painter: QPainter, frame: GraphFrame, materials: Materials) -> None:
    colors = materials.colors
    painter.save()
    paint_grounds(painter, frame.scene, frame.camera, frame.boxes, colors)
    paint_selected(painter, frame, colors)
    paint_links(painter, frame, colors)
    paint_headings(painter, frame, materials)
    if frame.detailed:
        CardPainter(painter, frame, materials).paint_all()
        paint_link_ends(painter, frame, materials)
    else:
        paint_blocks(painter, frame.scene, frame.marks, frame.camera, frame.cards, colors)
    painter.restore()
