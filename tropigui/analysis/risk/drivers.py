"""What matters most: the tasks and risks without whose uncertainty the p80 finish is soonest."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tropigui.analysis.risk.outlook import Outlook, in_blocks, percentile_of
from tropigui.analysis.risk.run_graph import Block
from tropigui.analysis.risk.tally import SURE
from tropigui.support.cancellation import Progress, unwatched

_LISTED, _TASKS_TRIED, _RISKS_TRIED = 10, 16, 40
_MOST_RUNS = 100_000
_SOON_CELLS, _FEWEST_RUNS = 20_000_000, 200


class Driver(NamedTuple):
    is_risk: bool
    number: int
    """The task's row, or the risk's place."""
    gain: int
    """Ticks of the plan's calendar."""


def drivers(outlook: Outlook, progress: Progress = unwatched) -> list[Driver]:
    """List the ten that gain most. Each likely one is switched off, and the runs are redone."""
    graph, draws, runs = outlook.graph, outlook.draws, min(outlook.runs, _MOST_RUNS)
    ticks = outlook.schedule.timeline.instant_ticks
    before = int(ticks(percentile_of(outlook.finish[:runs], SURE)))
    candidates = _candidates(outlook)
    others = [draws.without_risk(k) if x else draws.without_spread(k) for x, k in candidates]
    places = list(map(draws.differing, others))
    finish = np.empty((len(others), runs), np.int64)

    def redo(block: Block, own: slice) -> None:
        # From the last task back, so that what lies before each is still as it was drawn.
        for turn, k in enumerate(sorted(range(len(others)), key=lambda k: -places[k].start)):
            others[k].fill(block, own.start, places[k])
            graph.carry(block, draws.nodes[places[k].start] if turn else 0)
            finish[k, own] = block.time[-1, : own.stop - own.start]
            draws.fill(block, own.start, places[k])

    if candidates:
        in_blocks(graph, draws, runs, progress, redo)
    found = [
        Driver(*candidate, before - int(ticks(percentile_of(after, SURE))))
        for candidate, after in zip(candidates, finish, strict=True)
    ]
    return sorted((x for x in found if x.gain > 0), key=lambda x: -x.gain)[:_LISTED]


def drivers_soon(outlook: Outlook, progress: Progress = unwatched) -> list[Driver]:
    """List the drivers for someone who is waiting: in a large plan, from the first runs alone."""
    runs = max(_SOON_CELLS // len(outlook.criticality), _FEWEST_RUNS)
    return drivers(replace(outlook, finish=outlook.finish[:runs]), progress)


def _candidates(outlook: Outlook) -> list[tuple[bool, int]]:
    """Those that add most to the tasks that they touch, weighed by how often these drive."""
    draws, planned = outlook.draws, outlook.draws.planned
    weight = outlook.criticality[draws.rows]
    median = draws.quantile[:, : draws.quantile.shape[1] // 2].sum(axis=1)
    of_tasks = weight * (draws.low + draws.width * (median + 0.05) - planned)
    of_tasks = np.where(
        (weight > 0) & (draws.width + np.abs(draws.low - planned) > 0), of_tasks, -np.inf
    )
    hit = draws.nodes.searchsorted(draws.hit)
    effect = np.repeat(np.arange(len(draws.risk)), np.diff(draws.first_hit))
    added = (planned[hit] * (draws.factor[effect] - 1) + draws.delay) * draws.chance[effect]
    of_risks = np.bincount(draws.risk[effect], added * weight[hit])
    tasks = np.argsort(-of_tasks, kind="stable")[:_TASKS_TRIED]
    risks = np.argsort(-of_risks, kind="stable")[:_RISKS_TRIED]
    return [
        *((True, k) for k in risks[of_risks[risks] != 0].tolist()),
        *((False, k) for k in draws.rows[tasks[of_tasks[tasks] > -np.inf]].tolist()),
    ]
