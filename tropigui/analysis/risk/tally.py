"""Counts over runs, in memory that does not grow with their number."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from tropigui.analysis.risk.run_graph import Block, RunGraph
from tropigui.analysis.risk.tally_kernel import tally, tally_in_numpy
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints

SURE = 0.8
"""The share of runs for which dates are given."""
_BINS, _MOST_BINS = 128, 1 << 22
_DEVIATIONS = 4


def rank_of(share: float, count: int) -> int:
    """Return the place, among so many values in order, of the first that reaches this share."""
    return min(max(math.ceil(share * count - 1e-9) - 1, 0), count - 1)


def bracket_of(graph: RunGraph, pilot: Block, is_all: bool) -> Floats:
    """Return two finishes for each task, between which the first runs show its p80 to lie."""
    count = len(pilot.conflict)
    margin = 0 if is_all else _DEVIATIONS * math.sqrt(SURE * (1 - SURE) / count)
    ends = (pilot.time + pilot.work)[np.sort(graph.node_of_row)]
    ends.sort()
    return np.ascontiguousarray(ends[:, [rank_of(SURE + k * margin, count) for k in (-1, 1)]].T)


class Tally:
    """One thread's counts. Tasks stand in the order of their nodes."""

    def __init__(self, graph: RunGraph, bracket: Floats) -> None:
        self._graph, self._bracket = graph, bracket
        self._rows = np.argsort(graph.node_of_row)
        self._nodes = graph.node_of_row[self._rows]
        self._upper = np.ascontiguousarray(graph.upper[:, self._rows])
        count = len(self._rows)
        bins = min(_BINS, _MOST_BINS // count)
        self._driving = np.zeros(count, np.int64)
        self._counts = np.zeros((count, bins + 1), np.int32)
        self._greatest = np.full((count, bins), -np.inf)
        self._by_group = np.argsort(graph.group_of_probe, kind="stable")
        self._groups = np.unique(graph.group_of_probe[self._by_group], return_index=True)[1]
        self.together = np.zeros(len(self._groups), np.int64)
        self.on_time = self.conflicts = 0
        self.breaks = Counter[int]()

    def add(self, block: Block, runs: int) -> None:
        late = block.conflict.copy()
        counts = (self._driving, self._counts, self._greatest)
        tasks = (self._nodes, self._upper, self._bracket)
        rows = (block.work, block.time, block.drives, late, runs)
        tally.run(*rows, *tasks, *counts, small=block.small, plain=tally_in_numpy)
        self.on_time += runs - int(np.count_nonzero(late[:runs]))
        if conflicts := int(np.count_nonzero(block.conflict[:runs])):
            self.conflicts += conflicts
            self.breaks.update(self._graph.links_of(block.broken[:runs]).tolist())
        if len(self._groups):
            apart = self._graph.are_apart(block)[self._by_group, :runs]
            self.together += runs - np.logical_or.reduceat(apart, self._groups).sum(axis=1)

    @staticmethod
    def sum(tallies: Sequence[Tally]) -> Tally:
        """Add all to the first, and return that."""
        total = tallies[0]
        for other in tallies[1:]:
            for name in ("_driving", "_counts", "together", "on_time", "conflicts", "breaks"):
                setattr(total, name, getattr(total, name) + getattr(other, name))
            np.maximum(total._greatest, other._greatest, out=total._greatest)
        total.breaks = Counter(dict(sorted(total.breaks.items())))
        return total

    def driving(self) -> Ints:
        """Return, for each task, in how many runs it drove the finish."""
        return self._driving[np.argsort(self._rows)]

    def p80(self, runs: int) -> Ints:
        """Return each task's finish on its own clock: the greatest in the p80's bin."""
        passed = np.roll(self._counts, 1, axis=1).cumsum(axis=1) <= rank_of(SURE, runs)
        ends = np.column_stack([self._bracket[0], self._greatest, self._bracket[1]])
        found = ends[np.arange(len(ends)), passed.sum(axis=1)]
        return np.asarray(found[np.argsort(self._rows)], np.int64)
