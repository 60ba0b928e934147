"""Longest paths in a sparse graph with whole weights: products with C* that never build C*."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tropigui.maxplus import path_kernels
from tropigui.maxplus.path_kernels import QUEUES, UNREACHED

Nodes = NDArray[np.int32]
Weights = NDArray[np.int64]

CLOSED = 3 * 2**60
"""A toll so high that no path passes through a hub."""

_SMALL = 42_000  # Up to this many arcs, plain Python is done before the compiler would be.


class PositiveCycle(Exception):
    def __init__(self, arcs: Nodes) -> None:
        super().__init__()
        self.arcs = arcs
        """One simple cycle, in the order of travel."""


@dataclass(frozen=True)
class Paths:
    """A tree of longest paths."""

    graph: Graph
    length: Weights
    """For each node; `UNREACHED` where no path leads."""
    via: Nodes
    """The last arc of each node's path, or -1."""

    def arcs_to(self, node: int) -> Nodes:
        """The path from a seed to `node`, in the order of travel."""
        arcs = np.empty(self.graph.size, np.int32)
        arguments = (self.via, self.graph.tail, int(node), arcs)
        count = path_kernels.trace_back.run(*arguments, small=self.graph.small)
        return arcs[:count][::-1].copy()


class Graph:
    """Arcs `tail[k]` → `head[k]` of `weight[k]` among `size` nodes.

    The nodes from `first_hub` on are *hubs*: a path pays a toll to leave one, which may differ
    from hub to hub. Arcs and seeds are scanned in the order given, which had best be topological.
    """

    def __init__(
        self, size: int, tail: Nodes, head: Nodes, weight: Weights, first_hub: int | None = None
    ) -> None:
        self.size, self.tail, self.head, self.weight = size, tail, head, weight
        self.first_hub = size if first_hub is None else first_hub
        self.small = len(tail) + size <= _SMALL
        self._first = np.zeros(size + 1, np.int32)
        self._to, self._arc = np.empty_like(head), np.empty_like(head)
        self._gain = np.empty_like(weight)
        sorted_arcs = (self._first, self._to, self._gain, self._arc, np.empty(size, np.int32))
        path_kernels.group_by_tail.run(tail, head, weight, *sorted_arcs, small=self.small)

    def reversed(self) -> Graph:
        """The same arcs, under the same numbers, each turned round."""
        graph = Graph(self.size, self.head, self.tail, self.weight, self.first_hub)
        graph._mirror_crowded_nodes()
        return graph

    def forward_order(self) -> tuple[Nodes, Nodes]:
        """The nodes in topological order of the arcs that are not negative, and their levels."""
        order, level, waiting = np.zeros((3, self.size), np.int32)
        arguments = (self._first, self._to, self._gain, order, level, waiting)
        path_kernels.order_forward.run(*arguments, small=self.small)
        return order, level

    def longest_paths(
        self, seeds: ArrayLike, values: ArrayLike, toll: ArrayLike = 0, floor: Weights | None = None
    ) -> Paths:
        """Longest paths that begin at distinct `seeds` with `values`; or `PositiveCycle`.

        `floor` is the result of an earlier call at the same toll. The paths then raise it, and
        cost only what they change. O(nm) at worst, and close to O(m) on project networks.
        """
        paths, nodes = self._seeded(seeds, values, floor)
        self._relax(paths, nodes, self.tolls(toll), self._scratch())
        return paths

    def raiser(self, length: Weights, toll: ArrayLike) -> Callable[[int, int], None]:
        """A function that raises one node of `length` to a value, and all that follows, in place.

        Each call costs only what it changes. No cycle may be positive at this toll.
        """
        paths, scratch = Paths(self, length, np.full(self.size, -1, np.int32)), self._scratch()
        tolls = self.tolls(toll)

        def raise_to(node: int, value: int) -> None:
            if value > length[node]:
                length[node] = value
                self._relax(paths, np.array([node], np.int32), tolls, scratch)

        return raise_to

    def tolls(self, toll: ArrayLike) -> Weights:
        return np.full(self.size - self.first_hub, toll, np.int64)

    def across(self, arcs: Weights, lengths: Weights, toll: ArrayLike) -> Weights:
        """What each of these arcs offers its head, given these lengths at its tail."""
        tolls = np.append(np.zeros(self.first_hub, np.int64), self.tolls(toll))
        offers: Weights = lengths - tolls[self.tail[arcs]] + self.weight[arcs]
        return offers

    def _seeded(
        self, seeds: ArrayLike, values: ArrayLike, floor: Weights | None
    ) -> tuple[Paths, Nodes]:
        nodes = np.array(seeds, np.int32, ndmin=1)
        length = np.full(self.size, UNREACHED) if floor is None else floor.copy()
        length[nodes] = np.maximum(length[nodes], values)
        return Paths(self, length, np.full(self.size, -1, np.int32)), nodes

    def _relax(self, paths: Paths, seeds: Nodes, tolls: Weights, scratch: Nodes) -> None:
        arcs = (self._first, self._to, self._gain, self._arc, self._crowded)
        work = (seeds, paths.length, paths.via, scratch)
        on_cycle = path_kernels.relax.run(*arcs, self.first_hub, tolls, *work, small=self.small)
        if on_cycle >= 0:
            raise PositiveCycle(paths.arcs_to(on_cycle))

    def _scratch(self) -> Nodes:
        return np.zeros(6 * (self.size + 1) + 2 * QUEUES, np.int32)

    @cached_property
    def _crowded(self) -> NDArray[np.uint8]:
        """Nodes with so many arcs that scanning them at every rise would be quadratic."""
        degree = np.diff(self._first)
        return np.array(degree > 2 * np.sqrt(len(self.tail)), np.uint8)

    def _mirror_crowded_nodes(self) -> None:
        """Their arcs fill the queue, which a reversed graph wants in falling order."""
        for node in np.flatnonzero(self._crowded):
            slots = slice(self._first[node], self._first[node + 1])
            heads = self._to[slots]
            order = slice(None) if (heads[1:] >= heads[:-1]).all() else np.argsort(heads)
            for column in (self._to, self._gain, self._arc):
                column[slots] = column[slots][order][::-1]
