"""The streets between some rectangles: a line along each side of each, and through its doors.

A *node* is a crossing of two lines, numbered `column * rows + row`. A *state* is a node and an
axis, `2 * node + axis`, with 0 for across and 1 for down. It also names the piece of street that
leads from that node along that axis.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints

LANE = 9.0
DOOR_INSET = 20.0
_LATTICE = 10  # Lines snap to it, so that cards which nearly line up share theirs.
_KERB = 19
_BLEED, _CLOSE = 2, 9
_CARD_TOLL, _TAB_TOLL, _CLOSE_TOLL = 1_000_000, 600, 120


def _snapped(values: Floats) -> Ints:
    return np.rint(values / _LATTICE).astype(np.int64) * _LATTICE


def doors(rects: Floats, at_finish: Flags) -> Ints:
    """Return, as (end, door, xy), the points outside each end from which it can be met."""
    left, top, right, bottom = rects.T
    outside = np.where(at_finish, right + _KERB, left - _KERB)
    inset = np.minimum(DOOR_INSET, (right - left) / 2)
    inside = np.where(at_finish, right - inset, left + inset)
    points = [[outside, (top + bottom) / 2], [inside, top - _KERB], [inside, bottom + _KERB]]
    return _snapped(np.array(points).transpose(2, 0, 1))


class StreetGrid:
    def __init__(self, cards: Floats, tabs: Floats, door_points: Ints, rings: int) -> None:
        """More `rings` of lines round each rectangle give the search more ways to choose from."""
        rects = np.vstack([cards, tabs])
        away = _KERB + _LATTICE * np.arange(rings)[:, None]
        self.xs, self.ys = (
            np.unique(
                np.r_[
                    _snapped(rects[:, axis] - away).ravel(),
                    _snapped(rects[:, axis + 2] + away).ravel(),
                    door_points[..., axis].ravel(),
                ]
            )
            for axis in (0, 1)
        )
        street_cost = np.zeros((len(self.xs), len(self.ys), 2), np.int32)
        # A line that grazes one card above and the next below has no room for a neighbour.
        self._charge(street_cost, cards + _CLOSE * np.array([-1, -1, 1, 1]), _CLOSE_TOLL)
        self._charge(street_cost, tabs, _TAB_TOLL)
        self._charge(street_cost, cards, _CARD_TOLL)
        self.street_cost = street_cost.ravel()
        """For each piece. Even a card has a price, so that the search always ends in a way."""
        self.street, self.spare = self._streets(street_cost > _CLOSE_TOLL)
        """Pieces side by side between the same two cards are one street, with so many lanes."""
        self.use = np.zeros(street_cost.size, np.int32)
        """How many lines run along each piece."""
        self.knocks = np.zeros(street_cost.size // 2, np.int32)
        """How many lines leave each node for a card."""

    def nodes(self, points: Ints) -> Ints:
        column, row = self.xs.searchsorted(points[..., 0]), self.ys.searchsorted(points[..., 1])
        return np.asarray(column * len(self.ys) + row)

    def points(self, nodes: Ints) -> Floats:
        column, row = np.divmod(nodes, len(self.ys))
        return np.stack([self.xs[column], self.ys[row]], axis=-1).astype(float)

    def _charge(self, street_cost: NDArray[np.int32], rects: Floats, price: int) -> None:
        spans = (
            self.xs.searchsorted(rects[:, 0] - _BLEED),
            self.xs.searchsorted(rects[:, 2] + _BLEED, "right"),
            self.ys.searchsorted(rects[:, 1] - _BLEED),
            self.ys.searchsorted(rects[:, 3] + _BLEED, "right"),
        )
        for left, right, top, bottom in np.column_stack(spans).tolist():
            street_cost[max(left - 1, 0) : right, top:bottom, 0] = price
            street_cost[left:right, max(top - 1, 0) : bottom, 1] = price

    def _streets(self, blocked: Flags) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        street, lanes, count = np.empty(blocked.shape, np.int32), [], 0
        for closed, named, lines in (
            (blocked[:, :, 0], street[:, :, 0], self.ys),
            (blocked[:, :, 1].T, street[:, :, 1].T, self.xs),
        ):
            begins = np.ones(closed.shape, bool)
            begins[:, 1:] = closed[:, 1:] != closed[:, :-1]
            named[:] = np.cumsum(begins, dtype=np.int32).reshape(closed.shape) + (count - 1)
            first = np.flatnonzero(begins)
            last = np.r_[first[1:], begins.size] - 1
            first, last = first % len(lines), last % len(lines)
            width = lines[last] - lines[first]
            width[(first == 0) | (last == len(lines) - 1)] = 10**6  # Nothing hems in the outside.
            lanes.append(np.minimum(width, 10**6) // LANE + 3)
            count += len(first)
        return street.ravel(), np.concatenate(lanes).astype(np.int32)
