"""Painting the arrows of a frame."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from tropigui.plan.model.columns import Floats
from tropigui.ui.graph.model import captions, card, phase_boxes
from tropigui.ui.graph.model.diagram import ArrowLook
from tropigui.ui.graph.model.emphasis import Emphasis
from tropigui.ui.graph.model.scene import edges_of
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE, NAMES_LEGIBLE, GraphFrame
from tropigui.ui.graph.paint.stamps import Materials
from tropigui.ui.graph.routing.curves import are_curves
from tropigui.ui.theme import Colors, blend
from tropigui.ui.widgets.batches import draw_lines

_WIDE_PENS_UP_TO = 200  # A pen wider than a pixel is many times slower.
_ARROW = np.array([[0, 0], [-9, 4], [-9, -4]])
_RADIUS = 10
_HASH = np.sqrt([2, 3, 5, 7])
_LONGEST_CAPTION = 12  # In heights of its text.
_WRAPPING = 6 * card.WIDTH
_WIDTHS = {Emphasis.PLAIN: 1.3, Emphasis.ATTACHED: 1.6, Emphasis.SELECTED: 3.2}
_DASHES: dict[Emphasis | None, list[float]] = {
    Emphasis.CONFLICT: [4, 2],
    Emphasis.HIGHLIGHTED: [4, 2, 1, 2],
}
_LOOK_DASHES: list[list[float]] = [[], [1, 3], [6, 3]]


def paint_links(painter: QPainter, frame: GraphFrame, colors: Colors) -> None:
    camera, marks, looks = frame.camera, frame.marks.arrows, frame.scene.topology.look
    segments, owners = _segments(frame.scene.straight(frame.straight))
    segments, owners = camera.to_screen(segments).reshape(-1, 4), frame.straight[owners]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for mark in map(Emphasis, np.unique(marks[owners]).tolist()):
        own = segments[marks[owners] == mark]
        faint = QPen(blend(colors.quiet, colors.canvas, 0.35), 0)
        plain = mark == Emphasis.PLAIN
        painter.setPen(faint if plain else _pen(mark, ArrowLook.BINDING, colors, len(own), 1))
        draw_lines(painter, own)

    arrows, rounded = frame.routes.arrows, camera.scale >= NAMES_LEGIBLE
    # In the middles of pixels, so that thin lines are sharp.
    exact, is_curve = camera.to_screen(frame.routes.points), are_curves(frame.routes.points)
    points = np.floor(exact) + 0.5
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, rounded)
    styles = marks[arrows] * len(ArrowLook) + looks[arrows]
    for style in np.unique(styles).tolist():
        mark, look = Emphasis(style // len(ArrowLook)), ArrowLook(style % len(ArrowLook))
        own = _pieces(
            points[(styles == style) & ~is_curve], _RADIUS * camera.scale * rounded, frame.screen
        )
        count = int(np.count_nonzero(styles == style))
        painter.setPen(_pen(mark, look, colors, count, min(max(2 * camera.scale, 0.6), 1)))
        draw_lines(painter, own)
        for curve in exact[(styles == style) & is_curve].tolist():
            painter.drawPolyline([QPointF(x, y) for x, y in curve])


def paint_link_ends(painter: QPainter, frame: GraphFrame, materials: Materials) -> None:
    """Paint the links' captions and arrowheads, which lie over the cards."""
    routes, scale = frame.routes, frame.camera.scale
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if scale >= FIELDS_LEGIBLE:
        _paint_captions(painter, frame, materials)
    size = min(max(scale, 0.65), 0.3 + 2 * scale)
    tips = np.floor(frame.camera.to_screen(routes.points[:, -1])) + 0.5
    heads = _arrowheads(routes.points, tips, size)
    painter.setPen(Qt.PenStyle.NoPen)
    for k, _, ink in _in_view(frame, tips, materials.colors):
        painter.setBrush(ink)
        painter.drawPolygon([QPointF(x, y) for x, y in heads[k].tolist()])


def _paint_captions(painter: QPainter, frame: GraphFrame, materials: Materials) -> None:
    routes, camera, diagram, colors = (
        frame.routes,
        frame.camera,
        frame.scene.diagram,
        materials.colors,
    )
    font = QFont(painter.font())
    font.setPixelSize(max(round(12 * camera.scale), 10))
    painter.setFont(font)
    metrics, places = QFontMetricsF(font), camera.to_screen(routes.caption_at)
    places[~diagram.topology.captioned[routes.arrows]] = np.nan
    height = metrics.height()
    bounds = QRectF(-_LONGEST_CAPTION * height / 2, -height, _LONGEST_CAPTION * height, 2 * height)

    def paint(arrow: int, mark: int, ink: QColor, painter: QPainter) -> None:
        text = captions.arrow_caption(materials.plan, diagram, arrow)
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, bounds.width() - 8)
        box = QRectF(0, 0, metrics.horizontalAdvance(text) + 10, height + 1)
        box.moveCenter(QPointF())
        painter.setBrush(colors.canvas)
        painter.setPen(QPen(colors.outline if mark == Emphasis.PLAIN else ink, 1))
        painter.drawRoundedRect(box, height / 2, height / 2)
        painter.setPen(ink)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    links = materials.plan.links
    read = links.type, links.lag, links.max_lag, links.resource, links.ignored
    for k, mark, ink in _in_view(frame, places, colors):
        arrow = int(routes.arrows[k])
        row = diagram.link_of[arrow]
        key = mark, diagram.usual_type, diagram.gathers[arrow], *(column[row] for column in read)
        at = QPointF(*places[k].tolist())
        materials.stamps.draw(painter, key, at, bounds, partial(paint, arrow, mark, ink))


def _in_view(
    frame: GraphFrame, places: Floats, colors: Colors
) -> Iterator[tuple[int, int, QColor]]:
    """The lines whose place is on the screen, the least marked first, with mark and colour."""
    arrows, screen = frame.routes.arrows, edges_of(frame.screen.adjusted(-60, -20, 60, 20))
    seen = np.flatnonzero(phase_boxes.meeting(np.tile(places, 2), screen))
    marks, looks = frame.marks.arrows[arrows[seen]], frame.scene.topology.look[arrows[seen]]
    styled = sorted(zip(marks.tolist(), looks.tolist(), seen.tolist(), strict=True))
    for (mark, look), group in groupby(styled, itemgetter(0, 1)):
        ink = _color(Emphasis(mark), ArrowLook(look), colors)
        yield from ((k, mark, ink) for *_, k in group)


def _color(mark: Emphasis, look: ArrowLook, colors: Colors) -> QColor:
    if mark != Emphasis.PLAIN:
        return mark.color(colors)
    return (colors.quiet, blend(colors.quiet, colors.canvas, 0.55), colors.outline)[look]


def _pen(mark: Emphasis, look: ArrowLook, colors: Colors, count: int, weight: float) -> QPen:
    width = 1 if count > _WIDE_PENS_UP_TO else max(_WIDTHS.get(mark, 2.2) * weight, 1)
    width = 1 if mark == Emphasis.PLAIN and count > _WIDE_PENS_UP_TO / 8 else width
    pen = QPen(_color(mark, look, colors), width)
    if dashes := _LOOK_DASHES[look] or (_DASHES.get(mark) if width > 1 else None):
        pen.setDashPattern(dashes)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    return pen


def _segments(ends: Floats) -> tuple[Floats, np.ndarray]:
    """With the number of each one's arrow. One that goes far back does so between the bands."""
    wraps = ends[:, 0, 0] - ends[:, 1, 0] > _WRAPPING
    tail, head = ends[wraps, 0], ends[wraps, 1]
    middle = (tail[:, 1] + head[:, 1]) / 2
    turns = [tail, np.c_[tail[:, 0], middle], np.c_[head[:, 0], middle], head]
    elbows = [np.stack(turns[k : k + 2], axis=1) for k in range(3)]
    owners = np.r_[np.flatnonzero(~wraps), np.tile(np.flatnonzero(wraps), 3)]
    return np.concatenate([ends[~wraps], *elbows]), owners


def _pieces(points: Floats, radius: float, screen: QRectF) -> Floats:
    """Lines as segments, cut to the screen. Round corners tell a turn from a crossing."""
    steps = np.diff(points, axis=1)
    length, heading = np.abs(steps).sum(axis=2), np.sign(steps)
    cut = np.minimum(np.minimum(length[:, :-1], length[:, 1:]) / 2, radius)
    trims = np.pad(cut, ((0, 0), (1, 1)))[..., None]
    begin, end = points[:, :-1] + trims[:, :-1] * heading, points[:, 1:] - trims[:, 1:] * heading
    turns = cut > 0
    enter, leave = end[:, :-1][turns], begin[:, 1:][turns]
    apex = 0.6 * points[:, 1:-1][turns] + 0.2 * (enter + leave)
    pieces = np.vstack(
        [np.c_[begin[length > 0], end[length > 0]], np.c_[enter, apex], np.c_[apex, leave]]
    )
    view = edges_of(screen.adjusted(-10, -10, 10, 10))
    spans = np.c_[
        np.minimum(pieces[:, :2], pieces[:, 2:]), np.maximum(pieces[:, :2], pieces[:, 2:])
    ]
    pieces = pieces[phase_boxes.meeting(spans, view)].clip(
        np.tile(view[:2], 2), np.tile(view[2:], 2)
    )
    # Each arrow of a bundle repeats what they share, which would darken it and fill its dashes.
    return pieces[np.unique(pieces @ _HASH, return_index=True)[1]] if radius else pieces


def _arrowheads(lines: Floats, tips: Floats, size: float) -> Floats:
    steps = np.diff(lines, axis=1)
    last = steps.shape[1] - 1 - np.flip(steps.any(axis=2), axis=1).argmax(axis=1)
    heading = np.sign(steps[np.arange(len(steps)), last])
    across = heading[:, ::-1] * [-1, 1]
    corners: Floats = tips[:, None] + size * _ARROW @ np.stack([heading, across], axis=1)
    return corners
