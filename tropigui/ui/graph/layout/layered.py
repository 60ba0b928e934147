"""The layout of a modest graph: few crossings, and room kept for every arrow."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.support.cancellation import Progress
from tropigui.ui.graph.layout.columns import columns
from tropigui.ui.graph.layout.heights import heights
from tropigui.ui.graph.layout.lattice import Lattice
from tropigui.ui.graph.layout.ordering import ordered
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.topology import NO_BOX, Topology
from tropigui.ui.graph.routing.grid import LANE

COLUMN_GAP = 84.0
_WIDEST_GAP = 600
_FREE_LANES = 3
_FOR_CAPTIONS = 56


def layered(topology: Topology, progress: Progress) -> Floats:
    lattice = Lattice(topology, columns(topology))
    y = heights(lattice, ordered(lattice, progress))
    x = np.cumsum(np.r_[0, card.WIDTH + _gaps(lattice, y)])[lattice.column]
    return np.column_stack([x, y])[: topology.cards]


def _gaps(lattice: Lattice, y: Floats) -> Floats:
    """After each column: room for the edges that climb there, captions and the sides of boxes."""
    left, right = np.array([*lattice.edges], np.int64).reshape(-1, 2).T
    climbing = np.abs(y[left] - y[right]) > 1
    left, right = left[climbing], right[climbing]
    gap = np.array(lattice.column)[left]
    ends = np.sort([y[left], y[right]], axis=0).ravel()
    order = np.lexsort((ends, np.r_[gap, gap]))
    abreast = np.cumsum(np.repeat([1, -1], len(gap))[order])
    lanes = np.zeros(lattice.width)
    np.maximum.at(lanes, np.r_[gap, gap][order], abreast)

    sides = np.zeros((2, lattice.width))
    for box, span in enumerate(lattice.span):
        for side, at in enumerate((span[0], span[-1])):
            nested, holder = 0, box
            while holder != NO_BOX and lattice.span[holder][-side] == at:
                nested, holder = nested + 1, lattice.parent[holder]
            sides[side, at] = max(sides[side, at], nested * phase_boxes.PADDING)
    wide = np.minimum(COLUMN_GAP + LANE * (lanes - _FREE_LANES).clip(0), _WIDEST_GAP)
    forks = {
        left
        for left, right in lattice.captioned
        if len(lattice.right[left]) > 1 or len(lattice.left[right]) > 1
    }
    wide[[lattice.column[slot] for slot in forks]] += _FOR_CAPTIONS
    return np.asarray(wide[:-1] + sides[1, :-1] + sides[0, 1:])
