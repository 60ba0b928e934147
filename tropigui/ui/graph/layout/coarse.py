"""The layout of a large graph, all in arrays: layers along the links, wrapped like lines of text.

The cards directly in one box are a *group*, laid out by its own links. The groups are stacked.
"""

from __future__ import annotations

import numpy as np

from tropigui.maxplus.paths import Graph
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.ui.graph.layout.heights import ROW_GAP
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.topology import NO_BOX, Topology

COLUMN_PITCH, ROW_PITCH = card.WIDTH + 122, card.HEIGHT + ROW_GAP + 8

_SWEEPS = 8
_UNWRAPPED_COLUMNS = 12


def coarse(topology: Topology, progress: Progress) -> Floats:
    places = _outline_places(topology)
    _, first, group = np.unique(places[topology.box_of], return_index=True, return_inverse=True)
    holders = topology.box_of[first]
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

    width, height = column.max() + 1, np.ptp(row) + 2
    per_band = max(_UNWRAPPED_COLUMNS, int(np.sqrt(width * height * len(holders))) + 1)
    band, column = np.divmod(column, per_band)
    band = _numbered_on(group, band)
    half = ROW_PITCH * (1 - _least(band, -np.abs(row)))
    middle = np.cumsum(2 * half) - half
    y = row * ROW_PITCH + middle[band] + _room_for_boxes(topology, holders, places[holders])[group]
    return np.column_stack([column * COLUMN_PITCH, y])


def _outline_places(topology: Topology) -> Ints:
    """For each box, and then for none, its place when each is followed by those inside it."""
    inside: list[list[int]] = [[] for _ in range(topology.boxes + 1)]
    for box, parent in enumerate(topology.box_parent.tolist()):
        inside[parent].append(box)
    places, waiting = np.empty(len(inside), np.int64), [NO_BOX]
    for place in range(len(inside)):
        box = waiting.pop()
        places[box] = place
        waiting += reversed(inside[box])
    return places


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


def _room_for_boxes(topology: Topology, holders: Ints, opened: Ints) -> Floats:
    """For each group, the height of all the tops and bottoms of boxes that lie above it."""
    depth = np.r_[topology.box_depth, -1][holders]
    return np.asarray(opened * phase_boxes.HEADER + (opened - depth - 1) * phase_boxes.PADDING)
