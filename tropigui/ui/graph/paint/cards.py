"""Painting the cards of a frame: one by one where they are legible, and as one batch where not."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.graph.model import captions, card
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.emphasis import Emphasis, GraphMarks
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE, NAMES_LEGIBLE, GraphFrame
from tropigui.ui.graph.paint.stamps import Materials
from tropigui.ui.graph.paint.text import CENTRE, RIGHT, Lettering
from tropigui.ui.theme import Colors, blend
from tropigui.ui.widgets.batches import draw_rects

_RADIUS = 7
_OVERHANG = 14
_MANY_BLOCKS = 2_000


def paint_blocks(
    painter: QPainter,
    scene: Scene,
    marks: GraphMarks,
    camera: GraphCamera,
    cards: Ints,
    colors: Colors,
) -> None:
    levels = np.where(marks.selected_cards[cards], Emphasis.SELECTED, marks.cards[cards])
    corners = np.rint(camera.to_screen(scene.corners.take(cards, axis=0)))
    if len(cards) > _MANY_BLOCKS:
        corners, levels = _one_a_pixel(corners, levels)
    rects = np.empty((len(corners), 4))
    rects[:, :2] = corners
    rects[:, 2:] = np.maximum(np.rint(card.SIZE * camera.scale), [2, 1])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    for mark in Emphasis:
        grown = np.array([-1, -1, 2, 2]) * (mark > Emphasis.CHAIN)
        painter.setBrush(mark.color(colors))
        draw_rects(painter, rects[levels == mark] + grown)


def _one_a_pixel(corners: Floats, levels: Ints) -> tuple[Floats, Ints]:
    """Of the blocks that begin at one pixel, only the highest can be seen."""
    x, y = corners.T.astype(np.int64, order="C")
    left, top = x.min(), y.min()
    width = x.max() - left + 1
    packed = np.sort(((y - top) * width + x - left) * len(Emphasis) + levels)
    pixel, levels = np.divmod(packed, len(Emphasis))
    last = np.append(pixel[1:] != pixel[:-1], True)
    y, x = np.divmod(pixel[last], width)
    return np.column_stack([x + left, y + top]).astype(float), levels[last]


def paint_handle(painter: QPainter, centre: QPointF, colors: Colors) -> None:
    painter.setPen(QPen(colors.accent, 1.5))
    painter.setBrush(colors.canvas)
    painter.drawEllipse(centre, card.HANDLE_RADIUS, card.HANDLE_RADIUS)


def paint_fold_mark(painter: QPainter, corner: QPointF, folded: bool, colors: Colors) -> None:
    points = [(-3, -5), (4, 0), (-3, 5)] if folded else [(-5, -3), (5, -3), (0, 4)]
    centre = corner + card.FOLD_MARK.center()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colors.quiet)
    painter.drawPolygon(QPolygonF([centre + QPointF(x, y) for x, y in points]))


class CardPainter:
    def __init__(self, painter: QPainter, frame: GraphFrame, materials: Materials) -> None:
        self._painter, self._frame, self._materials = painter, frame, materials
        self._plan, self._colors, self._scale = materials.plan, materials.colors, frame.camera.scale
        font = painter.font()
        if self._scale >= FIELDS_LEGIBLE:
            self._name = Lettering(font, 14, bold=True)
        else:
            self._name = Lettering(font, np.interp(self._scale, [0.1, 0.5], [8, 11]) / self._scale)
        self._tight_name = Lettering(font, 12, bold=True)
        self._long_name = Lettering(font, 10, bold=True)
        self._value, self._small = Lettering(font, 13), Lettering(font, 11)
        self._headings = {name: fields.title(name) for name in card.WELLS}

    def paint_all(self) -> None:
        painter, frame, marks = self._painter, self._frame, self._frame.marks
        corners = np.rint(frame.camera.to_screen(frame.scene.corners[frame.cards]))
        overhang = _OVERHANG * self._scale + 3
        bounds = QRectF(QPointF(), card.FRAME.size() * self._scale)
        bounds.adjust(-overhang, -overhang, overhang, overhang)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._scale >= NAMES_LEGIBLE)
        for number, (x, y) in zip(frame.cards.tolist(), corners.tolist(), strict=True):
            flags = bool(marks.selected_cards[number]), int(marks.stripes[number])
            look = number, Emphasis(marks.cards[number]), *flags
            painter.setOpacity(0.18 if look[1] == Emphasis.FILTERED_OUT else 1)
            stamp = partial(self._paint, *look)
            self._materials.stamps.draw(
                painter, (self._content(number), *look[1:]), QPointF(x, y), bounds, stamp
            )
            if self._scale >= FIELDS_LEGIBLE:
                self._stamp_dates(QPointF(x, y), int(frame.scene.diagram.ends[number]))
        painter.setOpacity(1)

    def _content(self, number: int) -> tuple[object, ...]:
        """All that `_paint` reads of the card itself."""
        diagram = self._frame.scene.diagram
        table, row = self._plan.table_at(end := int(diagram.ends[number]))
        if end < 0:
            return table.label(row), diagram.members[number]
        return tuple(getattr(table, name)[row] for name in ("id", "sync_group", *card.FIELDS))

    def _paint(
        self, number: int, mark: Emphasis, selected: bool, stripe: int, painter: QPainter
    ) -> None:
        """All but the dates, which change with every step of the slider."""
        end = int(self._frame.scene.diagram.ends[number])
        painter.scale(self._scale, self._scale)
        self._paint_frame(painter, mark, selected, stacked=end < 0)
        if stripe and stripe != mark:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Emphasis(stripe).color(self._colors))
            painter.drawRoundedRect(QRectF(3.5, 7, 3.5, card.HEIGHT - 14), 1.7, 1.7)
        table, row = self._plan.table_at(end)
        name = table.label(row)
        if end >= 0 and self._plan.tasks.duration[row] == 0:
            name = "◆ " + name
        if self._scale < NAMES_LEGIBLE:
            self._paint_tag(painter, name, table.id[row] if end >= 0 else "")
        elif self._scale < FIELDS_LEGIBLE:
            self._name.two_lines(painter, card.FRAME.adjusted(8, 0, -6, 0), name, self._colors.text)
        elif end < 0:
            self._paint_phase(painter, number, name)
        else:
            self._paint_task(painter, row, name)
        if self._materials.handles and self._scale >= NAMES_LEGIBLE:
            paint_handle(painter, card.HANDLE, self._colors)
        if mark == Emphasis.CONFLICT:
            self._paint_warning(painter)

    def _paint_frame(
        self, painter: QPainter, mark: Emphasis, selected: bool, stacked: bool
    ) -> None:
        colors = self._colors
        radius = _RADIUS * (self._scale >= NAMES_LEGIBLE)
        if selected:
            ring = max(5, 2 / self._scale)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(blend(colors.accent, colors.canvas, 0.65))
            frame = card.FRAME.adjusted(-ring, -ring, ring, ring)
            painter.drawRoundedRect(frame, 1.6 * radius, 1.6 * radius)
        marked, ground = mark > Emphasis.PLAIN, colors.shade if stacked else colors.card
        heavy = min(max(4 * self._scale, 1), 1.8)
        pen = QPen(mark.color(colors), heavy) if marked else QPen(colors.outline, 0.8)
        pen.setWidthF(pen.widthF() / self._scale)
        painter.setPen(pen)
        is_tinted = marked and (self._scale < FIELDS_LEGIBLE or mark >= Emphasis.CONFLICT)
        painter.setBrush(blend(mark.color(colors), ground, 0.07) if is_tinted else ground)
        if stacked:
            painter.drawRoundedRect(card.FRAME.adjusted(7, 7, -7, 7), radius, radius)
        painter.drawRoundedRect(card.FRAME, radius, radius)

    def _paint_tag(self, painter: QPainter, name: str, own_id: str) -> None:
        """The name if it fits, or else the id if that does, or else the name's beginning."""
        room = card.FRAME.adjusted(6, 0, -4, 0)
        fitting = (
            text for text in (name, own_id) if text and self._name.width(text) <= room.width()
        )
        self._name.line(painter, room, next(fitting, name), self._colors.text, CENTRE)

    def _paint_name(self, painter: QPainter, title: QRectF, name: str) -> None:
        faces = (x for x in (self._name, self._tight_name) if x.width(name) <= title.width())
        if face := next(faces, None):
            face.line(painter, title, name, self._colors.text)
        elif self._materials.whole_names:
            self._long_name.whole(painter, title, name, self._colors.text)
        else:
            self._long_name.two_lines(painter, title, name, self._colors.text)

    def _paint_phase(self, painter: QPainter, number: int, name: str) -> None:
        paint_fold_mark(painter, QPointF(), True, self._colors)
        self._paint_name(painter, card.FIELDS["name"].adjusted(13, 0, 36, 0), name)
        if count := int(self._frame.scene.diagram.members[number]):
            below = card.DATES.translated(0, 30)
            self._value.line(painter, below, captions.task_count(count), self._colors.quiet)

    def _paint_task(self, painter: QPainter, row: int, name: str) -> None:
        tasks, colors = self._plan.tasks, self._colors
        length = captions.field_caption(self._plan, row, "duration")
        title = card.FIELDS["name"] | card.FIELDS["duration"]
        used = self._value.line(painter, title, length, colors.quiet, RIGHT)
        self._paint_name(painter, title.adjusted(0, 0, -used - 6, 0), name)
        for field, heading in self._headings.items():
            well, value = card.FIELDS[field], captions.field_caption(self._plan, row, field)
            above = QRectF(well.left(), well.top() - card.HEADING, well.width(), card.HEADING)
            self._small.line(painter, above, heading, colors.quiet)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colors.shade)
            painter.drawRoundedRect(well, 4, 4)
            room, ink = well.adjusted(5, 0, -2, 0), colors.text if value else colors.outline
            face = self._value if self._value.width(value) <= room.width() else self._small
            face.line(painter, room, value or tr("any"), ink)
        if tasks.sync_group[row]:
            self._paint_group(painter, tasks.sync_group[row])

    def _stamp_dates(self, corner: QPointF, end: int) -> None:
        dates, tasks = self._materials.dates, self._plan.tasks
        own_id = tasks.id[end] if end >= 0 and tasks.name[end] else ""
        content = dates.text(self._plan, end), own_id, dates.outdated
        area = card.DATES.adjusted(-2, -3, 2, 3)
        bounds = QRectF(area.topLeft() * self._scale, area.size() * self._scale)
        paint = partial(self._paint_dates, *content)
        self._materials.stamps.draw(self._painter, content, corner, bounds, paint)

    def _paint_dates(self, text: str, own_id: str, outdated: bool, painter: QPainter) -> None:
        """With a named task's id beside them, if there is room."""
        colors = self._colors
        painter.scale(self._scale, self._scale)
        used = self._small.line(
            painter, card.DATES, text, colors.quiet if outdated else colors.accent
        )
        if own_id and used + 8 + self._small.width(own_id) <= card.DATES.width():
            self._small.line(painter, card.DATES, own_id, colors.quiet, RIGHT)

    def _paint_group(self, painter: QPainter, group: str) -> None:
        colors = self._colors
        width = min(self._small.width(group) + 13, card.WIDTH / 2)
        tag = QRectF(card.WIDTH - width - 34, -10, width, 13)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colors.theta)
        painter.drawRoundedRect(tag, 6.5, 6.5)
        self._small.line(painter, tag.adjusted(6, 0, -5, 0), group, colors.canvas)

    def _paint_warning(self, painter: QPainter) -> None:
        badge = QRectF(card.WIDTH - 11, -9, 20, 20)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._colors.conflict)
        painter.drawEllipse(badge)
        Lettering(painter.font(), 14, bold=True).line(
            painter, badge, "!", self._colors.canvas, CENTRE
        )
