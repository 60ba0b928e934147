"""Giving each straight piece a lane of its own in its street, in an order that crosses little.

A piece moves sideways only through free space, and its neighbours stretch along the edge of that
space. So lines that were clear of the cards stay clear.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.support.jit import kernel
from tropigui.ui.graph.model.spacing import pushed_apart
from tropigui.ui.graph.routing.grid import DOOR_INSET, LANE

_FARTHEST = 280
_KERB = 10
_COMFORT = (72, 18)  # From a card in a wide street: room for a caption, or just to be seen.
_NARROW = (290, 70)  # A piece keeps to the middle of a street up to so wide: down, across.
_CORNER, _DOOR_WIDTH = 7, 76
_SLACK = 3
_I, _F = "int64[::1]", "float64[::1]"


@dataclass(frozen=True)
class Ways:
    """Arrows as the search found them, each from the end that its bundle shares."""

    points: Floats
    """(arrow, piece, xy): a point on each piece. Pieces run across and down by turns."""
    counts: Ints
    doors: Ints
    """(arrow, end): 0 for the side, 1 for the top, 2 for the bottom."""
    ends: Floats
    at_finish: Flags
    bundle: Ints


def spread(ways: Ways, obstacles: Floats, rounds: int) -> Floats:
    """Give each piece a lane of its own, and return the lines as (arrow, point, xy)."""
    pieces = _Pieces(ways)
    # Moving the pieces of one axis changes the lengths of the other's, so each goes again.
    # The last two rounds only part what the first ones left on top of each other.
    for done in range(rounds):
        for axis in (0, 1):
            pieces.spread(axis, obstacles, reorder=done < max(rounds - 2, 1))
    return pieces.lines()


class _Pieces:
    """Each arrow is a row of coordinates: its first edge, each piece's own, and its last edge.

    A piece lies at its coordinate, and runs from the one before to the one after. Pieces of one
    bundle that overlap are one *run*, and move as one.
    """

    def __init__(self, ways: Ways) -> None:
        arrows, most = np.arange(len(ways.counts)), int(ways.counts.max())
        self._counts = ways.counts
        # Which of x and y each coordinate is: a piece that runs across has a y.
        self._axis = (np.arange(most + 2) + (ways.doors[:, :1] > 0)) & 1
        self._values: Floats = np.zeros(self._axis.shape)
        own = np.take_along_axis(ways.points[:, :most], self._axis[:, 1:-1, None], axis=2)
        self._values[:, 1:-1] = own[..., 0]
        self._low = np.full(self._values.shape, -np.inf)
        self._high, self._wish = -self._low, np.full(self._values.shape, np.nan)
        for end, edge, piece in ((1, ways.counts + 1, ways.counts), (0, 0, 1)):
            self._meet(ways, end, (arrows, edge), (arrows, piece))
        place = np.arange(most + 2)
        real = (place >= 1) & (place <= ways.counts[:, None])
        bundle = np.repeat(ways.bundle, most + 2)
        self._runs = [
            self._merged(np.flatnonzero(real & (self._axis == axis)), bundle) for axis in (0, 1)
        ]
        self._line = self._values.ravel().copy()

    def lines(self) -> Floats:
        point = np.minimum(np.arange(self._values.shape[1] - 1), self._counts[:, None])
        is_y = np.take_along_axis(self._axis, point, axis=1)
        x = np.take_along_axis(self._values, point + is_y, axis=1)
        y = np.take_along_axis(self._values, point + 1 - is_y, axis=1)
        return np.stack([x, y], axis=2)

    def spread(self, axis: int, obstacles: Floats, reorder: bool) -> None:
        slots, run, first = self._runs[axis]
        if not len(slots):
            return
        values = self._values.ravel()
        joints = np.column_stack([values[slots - 1], values[slots + 1]])
        begin = np.minimum.reduceat(joints.min(axis=1), first)
        end = np.maximum.reduceat(joints.max(axis=1), first)
        at, line = values[slots[first]], self._line[slots[first]]

        low, high, wish = _room(at, line, begin, end, obstacles, axis)
        kerb = np.minimum(_KERB, (high - low) / 5)
        door = np.fmax.reduceat(self._wish.ravel()[slots], first)
        low = np.maximum(low, np.maximum.reduceat(self._low.ravel()[slots], first))
        high = np.minimum(high, np.minimum.reduceat(self._high.ravel()[slots], first))
        low, high = np.minimum(low, at), np.maximum(high, at)
        kerb[~np.isnan(door)] = _CORNER / 2  # It grows with the lane.
        wish = np.where(np.isnan(door), wish, door) if reorder else at

        order = np.lexsort((at, line)) if reorder else np.argsort(at, kind="stable")
        if reorder:
            bounds = 2 * np.r_[first, len(slots)]
            sides = self._sides(slots).ravel()
            _untangle.run(order, line, begin, end, bounds, joints.ravel(), sides, small=True)
        lane = np.where(np.isnan(door), LANE, 2 * LANE)  # Arrowheads need more room.
        at[order] = _placed(*(each[order] for each in (begin, end, low, high, kerb, wish, lane)))
        values[slots] = at[run]

    def _sides(self, slots: Ints) -> Ints:
        """For both ends of each piece, whether the line turns to lower or higher values there."""
        arrow, place = np.divmod(slots, self._values.shape[1])
        turns = np.column_stack([place > 1, place < self._counts[arrow]])
        beyond = self._line.take(slots[:, None] + np.array([-2, 2]), mode="clip")
        return np.asarray(np.sign(beyond - self._line[slots, None]).astype(np.int64) * turns)

    def _meet(self, ways: Ways, end: int, edge: tuple[Any, Any], piece: tuple[Any, Any]) -> None:
        left, top, right, bottom = ways.ends[:, end].T
        door, finish = ways.doors[:, end], ways.at_finish[:, end]
        self._values[edge] = np.choose(door, [np.where(finish, right, left), top, bottom])
        width = np.minimum(right - left, _DOOR_WIDTH)
        inset = np.minimum(DOOR_INSET, (right - left) / 2)
        low = np.where(door, np.where(finish, right - width, left), top)
        high = np.where(door, np.where(finish, right, left + width), bottom)
        self._low[piece] = np.maximum(self._low[piece], low)
        self._high[piece] = np.minimum(self._high[piece], high)
        along = np.where(finish, right - inset, left + inset)
        self._wish[piece] = np.where(door, along, (top + bottom) / 2)

    def _merged(self, slots: Ints, bundle: Ints) -> tuple[Ints, Ints, Ints]:
        """These pieces sorted by run, the run of each, and the first piece of each run."""
        values = self._values.ravel()
        begin, end = np.sort([values[slots - 1], values[slots + 1]], axis=0)
        order = np.lexsort((begin, values[slots], bundle[slots]))
        slots, begin, end = slots[order], begin[order], end[order]
        starts = np.ones(len(slots), bool)
        starts[1:] = (np.diff(bundle[slots]) != 0) | (np.diff(values[slots]) != 0)
        # Lifting each line's pieces above the last line's lets one running maximum serve them all.
        lift = np.cumsum(starts) * (end.max(initial=0) - begin.min(initial=0) + 1)
        starts[1:] |= (begin + lift)[1:] > np.maximum.accumulate(end + lift)[:-1]
        return slots, np.cumsum(starts) - 1, np.flatnonzero(starts)


def _room(
    at: Floats, line: Floats, begin: Floats, end: Floats, obstacles: Floats, axis: int
) -> tuple[Floats, Floats, Floats]:
    """How far each run can move either way, and where in that it looks best."""
    near, far = obstacles[:, axis], obstacles[:, axis + 2]
    beside = (obstacles[:, 1 - axis] - _SLACK < end[:, None]) & (
        obstacles[:, 3 - axis] + _SLACK > begin[:, None]
    )
    run, obstacle = np.divmod(np.flatnonzero(beside), len(obstacles))
    low, high = line - _FARTHEST, line + _FARTHEST
    before, after = far[obstacle] <= at[run], near[obstacle] >= at[run]
    np.maximum.at(low, run[before], far[obstacle[before]])
    np.minimum.at(high, run[after], near[obstacle[after]])
    aside = np.minimum(np.maximum(line, low + _COMFORT[axis]), high - _COMFORT[axis])
    wish = np.where(high - low <= _NARROW[axis], (low + high) / 2, aside)
    return low + _SLACK, high - _SLACK, wish


def _placed(
    begin: Floats, end: Floats, low: Floats, high: Floats, kerb: Floats, wish: Floats, width: Floats
) -> Floats:
    """Runs in this order, a lane apart where they are side by side; closer where room is short."""
    first, second = _side_by_side(begin, end, low, high)

    for _ in range(20):
        gap = np.minimum(width[first], width[second])
        margin = kerb * width / LANE
        least, most = pushed_apart(first, second, gap, low + margin, high - margin)
        if not (tight := least > most + 1e-6).any():
            break
        width[tight] *= 0.7
    wish = np.minimum(np.maximum(wish, least), most)
    onward, back = pushed_apart(first, second, gap, wish, wish)
    return np.clip((onward + back) / 2, low, high)


def _side_by_side(begin: Floats, end: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """The pairs that could come to lie on each other. Runs are in order, so those are near."""
    number = np.arange(len(low))
    beyond = np.minimum.accumulate(low[::-1])[::-1].searchsorted(high + LANE)
    counts = (beyond - number - 1).clip(0)
    first = np.repeat(number, counts)
    second = np.arange(len(first)) - np.repeat(np.cumsum(counts) - beyond, counts)
    meet = (begin[first] - _SLACK < end[second]) & (end[first] + _SLACK > begin[second])
    first, second = first[meet], second[meet]
    meet = high[first] + LANE > low[second]
    return first[meet], second[meet]


@kernel(f"void({_I}, {_F}, {_F}, {_F}, {_I}, {_F}, {_I})")
def _untangle(
    order: Any, line: Any, begin: Any, end: Any, bounds: Any, joints: Any, sides: Any
) -> None:
    """Among the runs of one line, insert each where it crosses the fewest of the others' turns."""
    for k in range(1, len(order)):
        run, best, change, least = order[k], k, 0, 0
        for place in range(k - 1, -1, -1):
            other = order[place]
            if line[other] != line[run]:
                break
            if begin[run] > end[other] or begin[other] > end[run]:
                continue
            for own, across, sign in ((run, other, 1), (other, run, -1)):
                for joint in range(bounds[own], bounds[own + 1]):
                    at = joints[joint]
                    if begin[across] <= at <= end[across]:
                        weight = 2 if begin[across] < at < end[across] else 1
                        change += sign * sides[joint] * weight
            if change < least:
                best, least = place, change
        for place in range(k, best, -1):
            order[place] = order[place - 1]
        order[best] = run
