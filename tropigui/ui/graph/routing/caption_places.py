"""Where each caption goes: midway, or near the end that its arrow does not share, hiding little."""

from __future__ import annotations

from collections import defaultdict
from itertools import product

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.model.topology import Topology

CAPTION = np.array([60, 22])
_FROM_OWN_END = np.array([38, 56, 78, 102, 130, 165, 205, 250])
_SHARES = np.array([0.5, 0.41, 0.59, 0.32, 0.68, 0.23, 0.77, 0.86])
"""Of the length of an arrow that shares neither end."""
_A_STEP_ON, _ON_A_LINE, _ON_A_CARD, _ON_A_CAPTION = 0.25, 1, 6, 20
_FEW_LINES = 150


def caption_places(
    topology: Topology, lines: Floats, pieces: tuple[Ints, Floats], cards: Floats
) -> Floats:
    spots, length = _spots(topology, lines)
    # A short arrow has little choice, so it chooses first.
    own = np.flatnonzero(topology.captioned)
    own = own[np.argsort(length[own], kind="stable")]
    rects = np.concatenate([spots[own] - CAPTION / 2 + 3, spots[own] + CAPTION / 2 - 3], axis=2)
    fault = _ON_A_CARD * _covers_any(rects, cards) + _A_STEP_ON * np.arange(len(_FROM_OWN_END))
    if len(lines) <= _FEW_LINES:
        covers = phase_boxes.meeting(pieces[1], rects[:, :, None])
        first_pieces = np.unique(pieces[0], return_index=True)[1]
        covered = np.logical_or.reduceat(covers, first_pieces, axis=2).sum(axis=2)
        fault += _ON_A_LINE * covered.clip(1, 3)
    chosen = spots[:, 0].copy()
    chosen[own] = spots[own, _apart(spots[own] / CAPTION, fault)]
    return chosen


def _spots(topology: Topology, lines: Floats) -> tuple[Floats, Floats]:
    """Some points along each line, the likeliest first, and its length."""
    lengths = np.abs(np.diff(lines, axis=1)).sum(axis=2)
    passed = np.cumsum(lengths, axis=1)
    total = passed[:, -1:]
    away = np.minimum(_FROM_OWN_END, np.maximum(total - _FROM_OWN_END[0], total / 2))
    away = np.where(total < 4 * _FROM_OWN_END[0], np.c_[total / 2, away[:, :-1]], away)
    along = np.where(topology.bundles[1][:, None], away, total - away)
    bundle = topology.bundles[0]
    along = np.where((np.bincount(bundle)[bundle] == 1)[:, None], total * _SHARES, along)
    piece = (along[..., None] > passed[:, None]).sum(axis=2)
    arrow = np.arange(len(lines))[:, None]
    short = (passed[arrow, piece] - along) / np.maximum(lengths[arrow, piece], 1e-9)
    end = lines[arrow, piece + 1]
    return end + short[..., None] * (lines[arrow, piece] - end), total[:, 0]


def _covers_any(rects: Floats, cards: Floats) -> Floats:
    around = np.hstack([rects[..., :2].min(axis=1), rects[..., 2:].max(axis=1)])
    own, near = np.nonzero(phase_boxes.meeting(around[:, None], cards))
    covers = np.zeros(rects.shape[:2])
    np.maximum.at(covers, own, phase_boxes.meeting(rects[own], cards[near, None]))
    return covers


def _apart(spots: Floats, faults: Floats) -> Ints:
    """The spot that each takes in turn. The unit is the size of a caption."""
    taken: dict[tuple[float, float], list[tuple[float, float]]] = defaultdict(list)
    choices = []
    for own, fault in zip(spots.tolist(), faults.tolist(), strict=True):
        best, least = 0, np.inf
        for k, (x, y) in enumerate(own):
            if fault[k] < least:
                hidden = sum(
                    max(1 - abs(x - other_x), 0) * max(1 - abs(y - other_y), 0)
                    for other_x, other_y in taken[x // 2, y // 2]
                )
                if (cost := fault[k] + _ON_A_CAPTION * hidden) < least:
                    best, least = k, cost
        choices.append(best)
        x, y = own[best]
        for cell in product(((x - 1) // 2, (x + 1) // 2), ((y - 1) // 2, (y + 1) // 2)):
            taken[cell].append((x, y))
    return np.array(choices, np.int64)
