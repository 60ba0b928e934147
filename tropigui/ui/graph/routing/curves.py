"""Smooth curves in place of stepped lines, wherever no card is in the way."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags
from tropigui.ui.graph.model import phase_boxes

MOST_CURVED = 200
"""In a graph with more arrows than this, lanes are easier to follow."""
_POINTS = 20
_LEAST_RUN = 40
_LANDING = 8
"""A curve ends in a level piece this long, on which its arrowhead lies."""
_CLEARANCE = 6


def curved(lines: Floats, ends: Floats, obstacles: Floats) -> Floats:
    """Return the lines, with a curve for each that runs from one card's side on to another's."""
    first, last = lines[:, 0], lines[:, -1]
    chosen = (first[:, 0] == ends[:, 0, 2]) & (last[:, 0] == ends[:, 1, 0])
    chosen &= (last[:, 0] - first[:, 0] >= _LEAST_RUN) & (first[:, 1] != last[:, 1])
    if not chosen.any():
        return lines
    begin, end = first[chosen, None], last[chosen, None] - [_LANDING, 0]
    t = np.linspace(0, 1, _POINTS - 1)[:, None]
    # A cubic whose two control points lie halfway across, level with its ends.
    share = np.hstack([1.5 * t * (1 - t) + t**3, t * t * (3 - 2 * t)])
    curves = np.concatenate([begin + share * (end - begin), last[chosen, None]], axis=1)

    pieces = np.concatenate(
        [np.minimum(curves[:, :-1], curves[:, 1:]), np.maximum(curves[:, :-1], curves[:, 1:])], 2
    )
    margins = np.array([0.5, -_CLEARANCE, -0.5, _CLEARANCE])
    is_free = ~phase_boxes.meeting(pieces[:, :, None], obstacles + margins).any(axis=(1, 2))
    chosen[chosen] = is_free
    place = np.arange(max(lines.shape[1], _POINTS))
    result = lines.take(place, axis=1, mode="clip")
    result[chosen] = curves[is_free].take(place, axis=1, mode="clip")
    return result


def are_curves(lines: Floats) -> Flags:
    return np.asarray(np.any(np.all(np.diff(lines, axis=1), axis=2), axis=1))
