"""Simulating a schedule, and what its runs say."""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from threading import Event, get_ident
from typing import Any

import numpy as np

from tropigui.analysis.risk.draws import Draws
from tropigui.analysis.risk.run_graph import Block, RunGraph
from tropigui.analysis.risk.tally import Tally, bracket_of, rank_of
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.cores import usable_cores
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_RUNS
from tropigui.support.translation import tr

USUAL_RUNS = 10_000
_PILOT_RUNS, _PILOT_CELLS = 256, 1 << 23
_CELLS_FOR_A_THREAD = 1 << 20


@dataclass(frozen=True, eq=False)
class Outlook:
    """What the runs of one schedule came to. Shares are from 0 to 1."""

    schedule: Schedule
    graph: RunGraph
    draws: Draws
    finish: Ints
    """Each run's, as an instant."""
    on_time: float
    conflict: float
    criticality: Floats
    """For each task, the share of runs in which it drives the finish."""
    p80: Ints
    """For each task, the position on the time axis by which it finishes in 80% of the runs."""
    together: Floats
    """For each sync group that has a θ, the share of runs in which it keeps that."""
    breaks: dict[int, float]
    """By a link's row, the share of runs that first break its lag. The commonest comes first."""

    @property
    def runs(self) -> int:
        return len(self.finish)

    def percentile(self, share: float) -> int:
        """Return the first instant by which this share of the runs has finished."""
        return percentile_of(self.finish, share)

    def chance_by(self, instant: int) -> float:
        return float(np.mean(self.finish <= instant))

    def work_in(self, run: int) -> Ints:
        """Draw one run again: the ticks that each task, or the rest of it, takes."""
        block = self.graph.block(1, traces=False)
        self.draws.fill(block, run)
        return np.asarray(block.work[self.graph.node_of_row, 0], np.int64)


def simulate(
    schedule: Schedule, runs: int = USUAL_RUNS, seed: int = 0, progress: Progress = unwatched
) -> Outlook:
    """Run a schedule many times with drawn durations. Fewer runs are the first of more."""
    if not len(schedule.times):
        raise PlanError(tr("a plan without tasks has no finish to simulate"))
    graph, timeline = RunGraph(schedule), schedule.timeline
    draws = Draws.of(timeline, graph.node_of_row, seed)
    pilot = graph.block(min(runs, _PILOT_RUNS, max(_PILOT_CELLS // graph.size, 16)), traces=False)
    draws.fill(pilot, 0)
    graph.carry(pilot)
    bracket = bracket_of(graph, pilot, is_all=runs == len(pilot.conflict))
    finish, tallies = (
        np.empty(runs, np.int64),
        defaultdict[int, Tally](lambda: Tally(graph, bracket)),
    )

    def count(block: Block, own: slice) -> None:
        graph.carry(block)
        finish[own] = block.time[-1, : own.stop - own.start]
        tallies[get_ident()].add(block, own.stop - own.start)

    in_blocks(graph, draws, runs, progress, count, traces=True)
    total = Tally.sum(list(tallies.values()))
    rows = np.arange(len(schedule.times))
    return Outlook(
        schedule,
        graph,
        draws,
        finish,
        on_time=total.on_time / runs,
        conflict=total.conflicts / runs,
        criticality=np.where(timeline.finished, 0, total.driving() / runs),
        p80=timeline.spans(total.p80(runs) - timeline.work, rows).end,
        together=total.together[: len(schedule.optimum.groups[0])] / runs,
        breaks={row: count / runs for row, count in total.breaks.most_common()},
    )


def in_blocks(
    graph: RunGraph, draws: Draws, runs: int, progress: Progress,
    take: Callable[[Block, slice], None], traces: bool = False,
) -> None:  # fmt: skip
    """Draw the runs block by block, on several threads. `take` gets each, and which runs it has."""
    lanes, stopped = graph.lanes_for(runs), Event()
    threads = max(min(usable_cores(), 8, graph.size * runs // _CELLS_FOR_A_THREAD), 1)
    threads = min(threads, math.ceil(runs / lanes)) if graph.runs_compiled else 1

    def work(number: int) -> None:
        block = graph.block(lanes, traces)
        for first in range(number * lanes, runs, threads * lanes):
            if stopped.is_set():
                return
            if number == 0:  # The caller's own thread, where it may be cancelled.
                progress(first / runs)
            draws.fill(block, first)
            take(block, slice(first, min(first + lanes, runs)))

    with ThreadPoolExecutor(threads) as pool:
        others = pool.map(work, range(1, threads))
        try:
            work(0)
            list(others)
        finally:
            stopped.set()


def percentile_of(values: Ints, share: float) -> int:
    rank = rank_of(share, len(values))
    return int(np.partition(values, rank)[rank])


def checked_runs(given: Any) -> int:
    runs = _whole_number(given)
    if runs is None or not 1 <= runs <= MAX_RUNS:
        cause = tr("{value} is not a number of runs from 1 to the limit of {limit:,}")
        raise PlanError(cause.format(value=quoted(given), limit=MAX_RUNS))
    return runs


def checked_seed(given: Any) -> int:
    if (seed := _whole_number(given)) is None:
        raise PlanError(tr("{value} is not a whole number", value=quoted(given)))
    return seed


def _whole_number(given: Any) -> int | None:
    try:
        is_plain = isinstance(given, str) or (isinstance(given, float) and given.is_integer())
        return int(given) if is_plain else operator.index(given)
    except (TypeError, ValueError):
        return None
