"""Every card's corner: laid out, or kept where it was put, and always clear of the others."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress, unwatched
from tropigui.ui.graph.layout.coarse import COLUMN_PITCH, ROW_PITCH, coarse
from tropigui.ui.graph.layout.layered import layered
from tropigui.ui.graph.model import card
from tropigui.ui.graph.model.topology import Topology

_PITCH = card.SIZE + card.CLEARANCE
_NEAREST = 24


def laid_out(topology: Topology, progress: Progress = unwatched) -> Floats:
    if not topology.cards:
        return np.empty((0, 2))
    corners = (layered if topology.is_modest else coarse)(topology, progress)
    return np.asarray(np.rint(corners - corners.min(axis=0)))


def completed(topology: Topology, given: Floats, progress: Progress = unwatched) -> Floats:
    """Return every card's corner, laying out those that have none below those that have."""
    unplaced = np.isnan(given[:, 0])
    if unplaced.all():
        return laid_out(topology, progress)
    corners = given.copy()
    if unplaced.any():
        placed, waiting = corners[~unplaced], np.r_[unplaced, np.zeros(topology.boxes, bool)]
        leading = topology.source[~waiting[topology.source] & waiting[topology.target]]
        leading = leading[leading < topology.cards]
        left = corners[leading, 0].min() + COLUMN_PITCH if len(leading) else placed[:, 0].min()
        below = left, placed[:, 1].max() + ROW_PITCH
        corners[unplaced] = laid_out(topology.of_cards(unplaced), progress) + below
    return corners


def parted(corners: Floats, moved: Ints | None = None) -> Floats:
    """Move each card that is too close to another to the nearest free place. `moved` go first."""
    close = (np.abs(corners[:, None] - corners) < _PITCH).all(axis=2)
    crowded = close.sum(axis=1) > 1
    if not crowded.any():
        return corners
    yields = np.zeros(len(corners), bool)
    yields[[] if moved is None else moved] = True
    corners, settled = corners.copy(), ~crowded & ~np.isnan(corners[:, 0])
    pending = np.flatnonzero(crowded)
    homeless = []
    for own in pending[np.argsort(yields[pending], kind="stable")]:
        if (close[own] & settled).any():
            homeless.append(own)
        else:
            settled[own] = True
    for own in homeless:
        corners[own], settled[own] = free_place(corners[own], corners[settled]), True
    return corners


def free_place(wish: Floats, others: Floats) -> Floats:
    """The corner nearest to `wish` that is clear of these cards: it lies along their edges."""
    others = others[~np.isnan(others[:, 0])]
    nearest = others[np.argsort(np.abs((others - wish) / _PITCH).max(axis=1))[:_NEAREST]]
    below_all = max(others[:, 1].max(initial=-np.inf) + _PITCH[1], wish[1])
    edges = np.vstack([wish, nearest - _PITCH, nearest + _PITCH, [wish[0], below_all]])
    xs, ys = np.unique(edges[:, 0]), np.unique(edges[:, 1])
    across = np.abs(xs[:, None] - others[:, 0]) < _PITCH[0] - 1e-6
    down = np.abs(ys[:, None] - others[:, 1]) < _PITCH[1] - 1e-6
    distance = np.hypot(xs[:, None] - wish[0], ys - wish[1])
    distance[across.astype(np.float32) @ down.T.astype(np.float32) > 0] = np.inf
    column, row = np.unravel_index(distance.argmin(), distance.shape)
    return np.array([xs[column], ys[row]])


def stepped_clear(corners: Floats, moved: Ints, step: Floats) -> Floats:
    """Take the `moved` cards on by more steps, over any card that is in their way."""
    corners, others = corners.copy(), np.delete(corners, moved, axis=0)
    while (np.abs(corners[moved, None] - others) < _PITCH).all(axis=2).any():
        corners[moved] += step
    return corners
