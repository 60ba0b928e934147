"""Routing a set of arrows among cards."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress, unwatched
from tropigui.ui.graph.model.topology import Topology
from tropigui.ui.graph.routing import lanes, search
from tropigui.ui.graph.routing.grid import StreetGrid, doors

_SMALL = 600  # Up to this many arrows, plain Python is done before the compiler would be.
_THOROUGH_UP_TO, _THOROUGH_WORK = 200, 8_000_000
_DOOR_FEES = [0, 30 * search.BEND, 30 * search.BEND]
"""For the side, the top and the bottom of a card."""


def route(
    topology: Topology,
    ends: Floats,
    cards: Floats,
    tabs: Floats,
    progress: Progress = unwatched,
    sketch: bool = False,
) -> Floats:
    """Route arrows round the cards, as (arrow, point, xy). A short line repeats its last point.

    `ends` is (arrow, tail or head, rectangle). Those must be among `cards`, which no line enters
    unless cards overlap, or among `tabs`, which lines avoid if they can. A `sketch` is rougher, and
    done sooner.
    """
    if not topology.arrows:
        return np.empty((0, 2, 2))
    bundle, at_head = topology.bundles
    # An arrow leaves by the handle, on the right, and enters the side that is nearer to that.
    is_behind = (ends[:, 1, 0] + ends[:, 1, 2]) / 2 < ends[:, 0, 2]
    may_turn = (topology.target < topology.cards) & ~at_head  # A shared end has one side.
    at_finish = np.column_stack([np.ones(topology.arrows, bool), is_behind & may_turn])
    fees = np.tile(_DOOR_FEES, (topology.arrows, 2, 1))
    ends, at_finish, fees = (_hub_first(each, at_head) for each in (ends, at_finish, fees))
    door_points = doors(ends.reshape(-1, 4), at_finish.ravel()).reshape(-1, 2, 3, 2)

    few = topology.arrows <= _THOROUGH_UP_TO and not sketch
    grid = StreetGrid(cards, tabs, door_points, rings=2 if few else 1)
    thorough = few and topology.arrows * len(grid.street_cost) <= _THOROUGH_WORK
    forest = _Forest(grid, grid.nodes(door_points), fees, thorough)
    reach = np.abs(door_points[:, 0, 0] - door_points[:, 1, 0]).sum(axis=1)
    bundles = _in_turn(bundle, reach)
    # The first ways were found among fewer lines than the last, so a second round betters them.
    turns = bundles * (2 if thorough else 1)
    for done, arrows in enumerate(turns):
        progress(done / len(turns))
        forest.grow(arrows)

    ways = lanes.Ways(*forest.corners(), ends, at_finish, bundle)
    lines = lanes.spread(ways, np.vstack([cards, tabs]), 1 if sketch else 4 if few else 3)
    return _turned(lines, ways.counts + 1, at_head)


def _hub_first(pairs: np.ndarray, at_head: np.ndarray) -> np.ndarray:
    result = pairs.copy()
    result[at_head] = pairs[at_head, ::-1]
    return result


def _in_turn(bundle: Ints, reach: Ints) -> list[Ints]:
    """The arrows of each bundle. Short ones have least choice, so they choose first."""
    longest = np.zeros(bundle.max() + 1, np.int64)
    np.maximum.at(longest, bundle, reach)
    order = np.lexsort((reach, bundle, longest[bundle]))
    return np.split(order, np.flatnonzero(np.diff(bundle[order])) + 1)


def _turned(lines: Floats, points: Ints, chosen: np.ndarray) -> Floats:
    place = np.arange(lines.shape[1])
    index = np.where(chosen[:, None], np.maximum(points[:, None] - 1 - place, 0), place)
    return np.take_along_axis(lines, index[..., None], axis=1)


class _Forest:
    """The way of each bundle so far: a tree from its shared end."""

    def __init__(self, grid: StreetGrid, door_nodes: Ints, fees: Ints, thorough: bool) -> None:
        self._grid, self._doors, self._fees = grid, door_nodes, fees
        self._effort = (11, 3) if thorough else (25, 1)
        states = len(grid.street_cost)
        self._cost, self._length = np.empty((2, states), np.int64)
        self._via, self._tree, self._parent, self._piece = np.empty((4, states), np.int32)
        self._seen, self._stamp = np.zeros(states, np.int32), 0
        self._trees: dict[int, tuple[Ints, Ints, Ints, Ints, Ints]] = {}

    def grow(self, arrows: Ints) -> None:
        grid, first = self._grid, int(arrows[0])
        if first in self._trees:
            _, tips, tree, _, pieces = self._trees[first]
            np.subtract.at(grid.knocks, tree[np.r_[0, tips]] >> 1, 1)
            np.subtract.at(grid.use, pieces, 1)
            np.add.at(grid.spare, grid.street[pieces], 1)
        nodes, fees = (
            np.concatenate([each[first, 0], each[arrows, 1].ravel()])
            for each in (self._doors, self._fees)
        )
        tips = np.empty(len(arrows), np.int64)
        size = search.grow_tree.run(
            *(grid.xs, grid.ys, grid.street_cost, grid.street, grid.spare, grid.use, grid.knocks),
            *(nodes, fees, *self._effort, self._cost, self._via, self._seen, self._stamp),
            *(self._tree, self._parent, self._length, self._piece, tips),
            small=len(self._doors) <= _SMALL,
        )
        self._stamp += 2 * len(arrows)
        tree, parent = self._tree[:size].astype(np.int64), self._parent[:size].astype(np.int64)
        self._trees[first] = arrows, tips, tree, parent, self._piece[1:size].astype(np.int64)

    def corners(self) -> tuple[Floats, Ints, Ints]:
        """For each arrow: a point on each straight piece, their number, and the two doors used."""
        arrows, tips, trees, parents, _ = zip(*self._trees.values(), strict=True)
        offsets = np.cumsum([0, *map(len, trees[:-1])])
        state = np.concatenate(trees)
        parent = np.concatenate(
            [np.maximum(p, 0) + k for p, k in zip(parents, offsets, strict=True)]
        )
        tip, root = np.empty((2, len(self._doors)), np.int64)
        for own, entries, offset in zip(arrows, tips, offsets, strict=True):
            tip[own], root[own] = entries + offset, offset
        reached = state[np.column_stack([root, tip])] >> 1
        door = (self._doors == reached[..., None]).argmax(axis=2)

        # For each entry, the one at which its straight piece began; a root is its own.
        straight = state & 1 == state[parent] & 1
        began = np.where(straight, parent, np.arange(len(state)))
        while not np.array_equal(began, further := began[began]):
            began = further
        # The pieces, from the tip back. A turn at the last door adds one.
        turns_at_door = state[tip] & 1 != np.minimum(door[:, 1], 1)
        entry, steps, counts = tip, [], np.ones(len(tip), np.int64)
        while True:
            steps.append(state[entry] >> 1)
            if not (more := began[entry] != root).any():
                break
            entry, counts = np.where(more, parent[began[entry]], entry), counts + more
        place = np.arange(len(steps) + 1)
        index = (counts[:, None] - 1 - place).clip(0)
        nodes = np.take_along_axis(np.column_stack(steps), index, axis=1)
        return self._grid.points(nodes), counts + turns_at_door, door
