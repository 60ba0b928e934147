"""The graph laid out for export: as one picture, or over as many pages as keep it legible."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from tropigui.plan.model.columns import Floats
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.captions import usual_type_words
from tropigui.ui.graph.model.diagram import HIDDEN
from tropigui.ui.graph.model.scene import edges_of
from tropigui.ui.graph.picture import GraphPicture
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.drawing import Drawing
from tropigui.ui.sheet.chart.paint.bars import Sign
from tropigui.ui.theme import LIGHT

_SPARE = 14  # Round a card, for its tags and arrowheads.
_LEAST_FILL = 0.6


@dataclass(frozen=True)
class Tile:
    row: int
    column: int
    part: QRectF


def tiles(picture: GraphPicture, size: QSizeF) -> list[Tile]:
    """Cut a picture into pages, row by row, without those that would show nothing."""
    scene, extent = picture.scene, picture.extent
    x, y = scene.corners.T
    columns = _stretches(extent.left(), extent.right(), size.width(), x, card.WIDTH)
    rows = _stretches(extent.top(), extent.bottom(), size.height(), y, card.HEIGHT)
    ink = np.vstack(
        [phase_boxes.card_rects(scene.corners), scene.tabs[:, 0], picture.routes.pieces[1]]
    )
    found = []
    for row, (top, bottom) in enumerate(rows):
        in_row = ink[(ink[:, 1] <= bottom) & (ink[:, 3] >= top)]
        for column, (left, right) in enumerate(columns):
            part = QRectF(QPointF(left, top), QPointF(right, bottom))
            if phase_boxes.meeting(in_row, edges_of(part)).any():
                found.append(Tile(row, column, part))
    return found


def _stretches(
    begin: float, end: float, longest: float, starts: Floats, length: float
) -> list[tuple[float, float]]:
    """Cut between cards. Where that cannot be, the next stretch repeats those that are cut."""
    found, low, high = [], starts - _SPARE, starts + length + _SPARE
    while end - begin > longest:
        limit = begin + longest
        cuts = np.unique(np.r_[limit, low[(low > begin + _LEAST_FILL * longest) & (low < limit)]])
        clean = cuts[~((low < cuts[:, None]) & (high > cuts[:, None])).any(axis=1)]
        cut = float(clean.max() if len(clean) else limit)
        found.append((begin, cut))
        begin = float(low[(low < cut) & (high > cut)].min(initial=cut))
    return [*found, (begin, end)]


_LEAST_WIDTH = 640
_SCALES = (0.9, 0.8, 0.7, 0.65, 0.6, 0.56, 0.52)  # At the last, names on A4 are 5 points high.
_LEAST_READABLE_SCALE = 0.4
_LARGEST_ON_A_PAGE = 1.5
_MOST_PAGES = 300
_FOOT = 26

_Page = list[Tile]


def _paint_line(color: QColor, height: int, painter: QPainter, box: QRectF) -> None:
    painter.fillRect(QRectF(box.left(), box.center().y() - 1, box.width(), height), color)


class GraphDrawing(Drawing):
    def __init__(self, schedule: Schedule, shown: OnScreen, setup: PageSetup | None) -> None:
        super().__init__(schedule, setup)
        self._picture = GraphPicture(schedule, shown.graph_of(schedule.plan))
        self._pages: list[_Page] = []
        self._scale = 1.0
        if self._picture.hidden_links:
            self.note_dense_links()
        if not self._picture.shows_names:
            self.note(tr("The tasks are too many to name."))
        left_out = int((self._picture.scene.diagram.card_of == HIDDEN).sum())
        if shown.rows.hidden_keys is not None:
            self.remark_on_filter(len(schedule.plan.tasks) - left_out, shown.filter_words)
        elif left_out:
            text = tr("Tasks outside the focus: {left_out:,}.")
            self.note(text.format(left_out=left_out))
            self.remark_on_filter(len(schedule.plan.tasks) - left_out, "")
        if len(schedule.plan.links):
            title = usual_type_words(self._picture.scene.diagram)
            self.signs.append(Sign(title, partial(_paint_line, LIGHT.quiet, 1)))
        if schedule.optimum.critical.any():
            self.signs.append(Sign(tr("Critical path"), partial(_paint_line, LIGHT.critical, 2)))
        if has_spread(schedule.plan) and len(schedule.optimum.forcing[0]):
            self.signs.append(Sign(tr("Sets the spread"), partial(_paint_line, LIGHT.theta, 2)))

    def natural_size(self, tallest: float) -> QSizeF:
        size, frame = self._picture.extent.size(), self.frame_height(_LEAST_WIDTH)
        size = size * min((tallest - frame) / max(size.width(), size.height(), 1), 1)
        width = max(size.width(), _LEAST_WIDTH)
        return QSizeF(width, size.height() + self.frame_height(width))

    def page_count(self, size: QSizeF) -> int:
        """The fewest pages on which the graph is legible; on those it is as large as can be."""
        if self.setup and self.setup.one_page:
            return 1
        room, whole = self.room_in(size), self._picture.extent.size()
        least = whole * _SCALES[-1]
        across, down = max(least.width() / room.width(), 1), max(least.height() / room.height(), 1)
        self._pages = []
        if self._picture.shows_names and 1 < across * down < _MOST_PAGES:
            choices = ((self._cut(room, scale), scale) for scale in _SCALES)
            self._pages, self._scale = min(choices, key=lambda choice: len(choice[0]))
        return max(len(self._pages), 1)

    def paint_view(self, painter: QPainter, room: QRectF, page: int) -> None:
        if not self._pages:
            self._paint_whole(painter, room)
            return
        corner = room.topLeft()
        for tile in self._pages[page]:
            target = QRectF(corner, tile.part.size() * self._scale)
            self._picture.paint(painter, tile.part, target)
            self._paint_cuts(painter, tile, target, page)
            corner = target.bottomLeft() + QPointF(0, _FOOT)

    def _cut(self, room: QSizeF, scale: float) -> list[_Page]:
        """A low graph goes in strips, several to a page, like lines of text."""
        found = tiles(self._picture, (room - QSizeF(0, _FOOT)) / scale)
        strips = max(int(room.height() / (self._picture.extent.height() * scale + _FOOT)), 1)
        return [found[first : first + strips] for first in range(0, len(found), strips)]

    def _paint_whole(self, painter: QPainter, room: QRectF) -> None:
        whole = self._picture.extent
        largest = _LARGEST_ON_A_PAGE if self.setup else 1
        scale = min(room.width() / whole.width(), room.height() / whole.height(), largest)
        target = QRectF(room.topLeft(), whole.size() * scale)
        target.moveCenter(room.center())
        self._picture.paint(painter, whole, target)
        if scale < _LEAST_READABLE_SCALE:
            text = tr("The graph was shrunk to {value:.2g}% to fit, so its details may not show.")
            self.note(text.format(value=100 * scale))

    def _paint_cuts(self, painter: QPainter, tile: Tile, target: QRectF, page: int) -> None:
        """Mark each side on which the graph goes on, and say where."""
        page_of = {(t.row, t.column): k for k, own in enumerate(self._pages) for t in own}
        sides = (
            (0, -1, "←", target.topLeft(), target.bottomLeft()),
            (-1, 0, "↑", target.topLeft(), target.topRight()),
            (1, 0, "↓", target.bottomLeft(), target.bottomRight()),
            (0, 1, "→", target.topRight(), target.bottomRight()),
        )
        words = []
        painter.setPen(QPen(LIGHT.outline, 0.6, Qt.PenStyle.DashLine))
        for down, across, arrow, begin, end in sides:
            if (other := page_of.get((tile.row + down, tile.column + across))) is None:
                continue
            painter.drawLine(begin, end)
            if other != page:
                text = tr("{arrow} page {other}")
            elif across < 0:
                text = tr("{arrow} the strip above")
            else:
                text = tr("{arrow} the strip below")
            words.append(text.format(arrow=arrow, other=other + 1))
        where = target.left() + 8, target.bottom() + 10
        self.style.small.draw(painter, LIGHT.quiet, *where, "      ".join(words))
