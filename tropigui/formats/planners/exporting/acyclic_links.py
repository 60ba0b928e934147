"""The links that a planner without cycles can hold."""

from __future__ import annotations

import numpy as np

from tropigui.maxplus.components import strong_parts
from tropigui.maxplus.paths import Graph
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.support.cancellation import Progress

_PIECE = 256
# Arcs that searches may follow: at first, and then for each arc that comes.
_FIRST_ALLOWANCE, _ALLOWANCE = 1_000_000, 50


def holdable(start: Ints, tail: Ints, head: Ints, weight: Ints, progress: Progress) -> Flags:
    """Choose arcs that form no cycle: by falling weight, at most one for each pair of tasks.

    `start` is a schedule: in its order the ends of an arc are close, and so searches are short.
    Should they still use up their allowance, an arc that lies on a cycle goes without a search.
    """
    count = len(start)
    arcs = np.argsort(-weight, kind="stable")
    arcs = arcs[np.sort(np.unique((tail * count + head)[arcs], return_index=True)[1])]
    arcs = arcs[tail[arcs] != head[arcs]]
    tail, head = tail[arcs], head[arcs]
    kept = np.zeros(len(weight), bool)
    rank = _ranks(count, tail, head, np.zeros(len(arcs), np.int64))
    if (rank[tail] < rank[head]).all():
        kept[arcs] = True
        return kept
    part = strong_parts(count, tail, head, lambda: progress(0))
    order = np.lexsort((_ranks(count, tail, head, weight[arcs]), start, part))
    graph = _GrowingGraph(np.argsort(order).tolist())
    for k, ends in enumerate(zip(tail.tolist(), head.tolist(), strict=True)):
        if k % _PIECE == 0:
            progress(k / len(arcs))
        kept[arcs[k]] = graph.add(*ends)
    return kept


def _ranks(count: int, tail: Ints, head: Ints, weight: Ints) -> Ints:
    """Each node's place in an order that the arcs of no negative weight follow, if they can."""
    order = Graph(count, tail.astype(np.int32), head.astype(np.int32), weight).forward_order()[0]
    return np.argsort(order)


class _GrowingGraph:
    """Keeps a topological order as arcs come, and searches only between the ends of an arc.

    This is the algorithm of Pearce and Kelly.
    """

    def __init__(self, rank: list[int]) -> None:
        self._rank, self._allowance = rank, _FIRST_ALLOWANCE
        self._after: list[list[int]] = [[] for _ in rank]
        self._before: list[list[int]] = [[] for _ in rank]

    def add(self, tail: int, head: int) -> bool:
        """Add the arc, unless it would close a cycle."""
        rank = self._rank
        self._allowance += _ALLOWANCE
        if rank[tail] > rank[head]:
            if self._allowance < 0:
                return False
            later = self._reached(self._after, head, tail)
            if tail in later:
                return False
            earlier = self._reached(self._before, tail, head)
            nodes = sorted(earlier, key=rank.__getitem__) + sorted(later, key=rank.__getitem__)
            for node, place in zip(nodes, sorted(rank[node] for node in nodes), strict=True):
                rank[node] = place
        self._after[tail].append(head)
        self._before[head].append(tail)
        return True

    def _reached(self, neighbours: list[list[int]], origin: int, goal: int) -> set[int]:
        """The nodes between the two that `origin` leads to. The search ends if it meets `goal`."""
        rank = self._rank
        low, high = sorted((rank[origin], rank[goal]))
        found, waiting = {origin}, [origin]
        while waiting and goal not in found:
            onward = neighbours[waiting.pop()]
            self._allowance -= 1 + len(onward)
            for node in onward:
                if node not in found and low <= rank[node] <= high:
                    found.add(node)
                    waiting.append(node)
        return found
