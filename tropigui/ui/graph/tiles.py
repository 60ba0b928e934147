"""Cutting a picture into tiles no larger than a page, so that each card is whole on one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF

from tropigui.plan.columns import Floats
from tropigui.ui.graph import boxes, card
from tropigui.ui.graph.picture import GraphPicture
from tropigui.ui.graph.scene import edges_of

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
    ink = np.vstack([boxes.card_rects(scene.corners), scene.tabs[:, 0], picture.routes.pieces[1]])
    found = []
    for row, (top, bottom) in enumerate(rows):
        in_row = ink[(ink[:, 1] <= bottom) & (ink[:, 3] >= top)]
        for column, (left, right) in enumerate(columns):
            part = QRectF(QPointF(left, top), QPointF(right, bottom))
            if boxes.meeting(in_row, edges_of(part)).any():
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
