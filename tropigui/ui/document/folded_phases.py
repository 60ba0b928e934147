"""Which phases are folded. The graph and the sheet share one set of their keys."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from tropigui.plan.model.plan_data import PlanData

_OPEN_UP_TO = 300
_ROWS_WHEN_FOLDED = 100


def opening(plan: PlanData) -> frozenset[int]:
    """Choose the phases that a large plan opens folded, so that few enough rows show."""
    tasks, phases = plan.tasks, plan.phases
    if len(tasks) <= _OPEN_UP_TO or not len(phases):
        return frozenset()
    task_depth = np.append(phases.depth + 1, 0)[tasks.parent]
    rows = np.cumsum(np.bincount(np.r_[task_depth, phases.depth]))
    depth = max(int(np.count_nonzero(rows <= _ROWS_WHEN_FOLDED)) - 1, 0)
    if rows[depth] == depth + 1:  # One phase that holds everything would say nothing.
        depth += 1
    return frozenset(phases.key[phases.depth >= depth].tolist())


def holding(plan: PlanData, ends: Iterable[int]) -> frozenset[int]:
    """Return the keys of the phases round these tasks and phases."""
    keys = set()
    for end in ends:
        parent = plan.tasks.parent[end] if end >= 0 else plan.phases.parent[~end]
        while parent >= 0:
            keys.add(int(plan.phases.key[parent]))
            parent = plan.phases.parent[parent]
    return frozenset(keys)
