"""The layout of a large graph, all in arrays: layers along the links, wrapped like lines of text.

The cards directly in one box are a *group*, laid out by its own links. The groups and boxes
in one box then fill rows, in the order of the outline.
"""

from __future__ import annotations

import math

import numpy as np

from tropigui.maxplus.paths import Graph
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.ui.graph.layout.heights import ROW_GAP
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.topology import NO_BOX, Topology

COLUMN_PITCH, ROW_PITCH = card.WIDTH + 122, card.HEIGHT + ROW_GAP + 8

_GAPS, _ASPECT = (120, 60), 2.2
_INSET = np.array([phase_boxes.PADDING, phase_boxes.HEADER])
_SWEEPS = 8
_UNWRAPPED_COLUMNS = 12


def coarse(topology: Topology, progress: Progress) -> Floats:
    holders, group = np.unique(topology.box_of, return_inverse=True)
    node_group = np.r_[group, -1 - np.arange(topology.boxes)]
    source, target = topology.source, topology.target
    onward = ~topology.backward & (source != target) & (node_group[source] == node_group[target])
    source, target = source[onward], target[onward]
    ends = source.astype(np.int32), target.astype(np.int32)
    level = Graph(topology.cards, *ends, np.zeros_like(source)).forward_order()[1].astype(np.int64)
    layer = _numbered_on(group, level)

    row = _centred_ranks(layer, np.zeros(len(layer)))
    for sweep in range(_SWEEPS):
        progress(sweep / _SWEEPS)
        movers, anchors = (source, target) if sweep % 3 == 2 else (target, source)
        pull = np.bincount(movers, row[anchors], len(row)) + 0.01 * row
        row = _centred_ranks(layer, pull / (np.bincount(movers, minlength=len(row)) + 0.01))
    column = _split_tall_layers(layer, row, np.bincount(group)[group])
    row = _centred_ranks(column, row)
    column -= _least(group, column)[group]

    width, height = 1 - _least(group, -column), 2 - 2 * _least(group, -np.abs(row))
    per_band = np.maximum(_UNWRAPPED_COLUMNS, np.sqrt(width * height).astype(np.int64) + 1)[group]
    band, column = np.divmod(column, per_band)
    band = _numbered_on(group, band)
    half = ROW_PITCH * (1 - _least(band, -np.abs(row)))
    middle = np.cumsum(2 * half) - half
    y = row * ROW_PITCH + middle[band]
    corners = np.column_stack([column * COLUMN_PITCH, y - _least(group, y)[group]])
    sizes = np.column_stack([-_least(group, -axis) for axis in corners.T]) + card.SIZE
    return np.asarray(corners + _group_corners(topology, holders, sizes)[group])


def _group_corners(topology: Topology, holders: Ints, sizes: Floats) -> Floats:
    """Where each group lies. `holders` are the groups' boxes."""
    inside: list[list[int]] = [[] for _ in range(topology.boxes + 1)]
    for box, parent in enumerate(topology.box_parent.tolist()):
        inside[parent].append(box)
    own_size = dict(zip(holders.tolist(), sizes.tolist(), strict=True))
    size, corner = np.zeros((2, topology.boxes + 1, 2))
    for box in range(topology.boxes - 1, NO_BOX - 1, -1):  # Inner boxes come later.
        own = [own_size[box]] if box in own_size else []
        places, extent = _in_rows(own + size[inside[box]].tolist())
        corner[inside[box]], size[box] = places[len(own) :], extent + _INSET + phase_boxes.PADDING
    for box, parent in enumerate(topology.box_parent.tolist()):
        corner[box] += corner[parent] + _INSET
    return np.asarray(corner[holders])


def _in_rows(sizes: list[list[float]]) -> tuple[Floats, Floats]:
    """The corners of rectangles set in rows that make a screen's shape, and what they cover."""
    widest = math.sqrt(_ASPECT * sum((w + _GAPS[0]) * (h + _GAPS[1]) for w, h in sizes))
    places, x, y, right, bottom = [], 0.0, 0.0, 0.0, 0.0
    for width, height in sizes:
        if x and x + width / 2 > widest:
            x, y = 0, bottom + _GAPS[1]
        places.append((x, y))
        right, bottom = max(right, x + width), max(bottom, y + height)
        x += width + _GAPS[0]
    return np.reshape(places, (-1, 2)), np.array([right, bottom])


def _least(group: Ints, values: np.ndarray) -> np.ndarray:
    least = np.full(group.max() + 1, values.max())
    np.minimum.at(least, group, values)
    return least


def _numbered_on(group: Ints, number: Ints) -> Ints:
    """Numbers that count from 0 in each group, counted on from one group to the next."""
    counts = 1 - _least(group, -number)
    return np.asarray((np.cumsum(counts) - counts)[group] + number)


def _centred_ranks(layer: Ints, wish: Floats) -> Floats:
    """Each card's place in its layer, in the order of `wish`, counted from the layer's middle."""
    sizes = np.bincount(layer)
    place = np.empty(len(layer))
    place[np.lexsort((wish, layer))] = np.arange(len(layer))
    ranks: Floats = place - (np.cumsum(sizes) - (sizes + 1) / 2)[layer]
    return ranks


def _split_tall_layers(layer: Ints, row: Floats, group_size: Ints) -> Ints:
    tallest = np.maximum(6, np.ceil(1.3 * np.sqrt(group_size)).astype(np.int64))
    rank = np.rint(row + (np.bincount(layer)[layer] - 1) / 2).astype(np.int64)
    return _numbered_on(layer, rank // tallest)
