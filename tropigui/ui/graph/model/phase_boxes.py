"""The box of an open phase: it wraps its cards, under a tab with its name.

Rectangles here are rows of left, top, right and bottom.
"""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.ui.graph.model import card
from tropigui.ui.graph.model.topology import NO_BOX, Topology

PADDING = 30.0
HEADER = 46.0
TAB_WIDTH, TAB_HEIGHT = 200.0, 24.0
_MARGINS = np.array([-PADDING, -HEADER, PADDING, PADDING])
_ROUND_A_TAB = np.array([-27, -27, 27, HEADER - TAB_HEIGHT - 1])


def card_rects(corners: Floats) -> Floats:
    return np.hstack([corners, corners + card.SIZE])


def box_rects(topology: Topology, corners: Floats) -> Floats:
    """Return each phase box's rectangle, or NaN if none of its cards has a place yet."""
    rects = np.full((topology.boxes + 1, 4), np.nan)  # The last row takes what no box holds.
    if topology.boxes:
        cards = card_rects(corners)
        _include(rects, topology.box_of, cards)
        for depth in range(int(topology.box_depth.max()), -1, -1):
            boxes = np.flatnonzero(topology.box_depth == depth)
            rects[boxes] += _MARGINS
            if topology.is_modest:
                rects[boxes] = _with_tabs_clear(rects[boxes], cards)
            _include(rects, topology.box_parent[boxes], rects[boxes])
    return rects[:NO_BOX]


def tab_rects(boxes: Floats) -> Floats:
    """For each box, where links meet its start, which bears its name, and its finish."""
    left, top, right, _ = boxes.T
    start = [left, top, left + TAB_WIDTH, top + TAB_HEIGHT]
    finish = [right - TAB_HEIGHT, top, right, top + TAB_HEIGHT]
    return np.array([start, finish]).transpose(2, 0, 1)


def meeting(rects: Floats, other: Floats) -> Flags:
    """Which rectangles overlap or touch `other`. Both broadcast."""
    across = (rects[..., 0] <= other[..., 2]) & (rects[..., 2] >= other[..., 0])
    return np.asarray(across & (rects[..., 1] <= other[..., 3]) & (rects[..., 3] >= other[..., 1]))


def _with_tabs_clear(boxes: Floats, cards: Floats) -> Floats:
    """Raised above any card that was moved onto a tab, where it would hide a link's end."""
    while (met := meeting(tab_rects(boxes)[:, :, None] + _ROUND_A_TAB, cards).any(axis=1)).any():
        boxes[:, 1] = np.fmin(boxes[:, 1], np.where(met, cards[:, 1] - HEADER, np.inf).min(axis=1))
    return boxes


def _include(rects: Floats, owners: Ints, parts: Floats) -> None:
    for side, outermost in enumerate((np.fmin, np.fmin, np.fmax, np.fmax)):
        outermost.at(rects[:, side], owners, parts[:, side])
