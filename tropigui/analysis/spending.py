"""Spending over time: each task's cost, spread evenly over its own working time.

What has been spent lies between a task's facts, and the rest over the work that is left.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from tropigui.analysis.costs import costs_of
from tropigui.analysis.earned_value import baseline_ticks, earned_by_task
from tropigui.plan.edits.actuals import status_position
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import EVERY, Spans, Timeline
from tropigui.schedule.schedule import Schedule


class Spending:
    """Running totals at some rising positions, in `MONEY` units, for any of a plan's schedules."""

    def __init__(self, timeline: Timeline, positions: Ints) -> None:
        self._timeline, self._positions = timeline, positions
        self._costs = costs_of(timeline)
        self._ticks = timeline.ticks(positions)
        clocks, self._lane = np.unique(timeline.clock, return_inverse=True)
        self._worked = _worked(timeline, clocks, positions)

    def of(self, schedule: Schedule) -> Floats:
        """Return what a schedule has spent by each position, overhead included."""
        times, timeline = schedule.times, self._timeline
        spans = timeline.work_spans(times) if timeline.has_facts else schedule.bars
        return self._of_tasks(times, spans) + self._overhead(schedule.finish)

    def band(self, earliest: Ints, latest: Ints) -> tuple[Floats, Floats]:
        """Return the least and the most that a schedule between these two has spent."""
        timeline = self._timeline
        least, most = (
            self._of_tasks(times, timeline.work_spans(times))
            + self._overhead(timeline.tick_spans(other).end)
            for times, other in ((latest, earliest), (earliest, latest))
        )
        return least, most

    @cached_property
    def actual(self) -> Floats:
        """The tasks' money that is spent already."""
        return self._over_the_facts(self._costs.spent.astype(float) * self._is_dated_by_facts)

    @cached_property
    def earned(self) -> Floats:
        """The last baseline's costs of the work that is done."""
        return self._over_the_facts(earned_by_task(self._timeline))

    @cached_property
    def planned(self) -> Floats:
        """The last baseline's costs, over its own dates."""
        timeline = self._timeline
        clock, ticks = baseline_ticks(timeline)
        clocks, lane = np.unique(clock, return_inverse=True)
        worked = _worked(timeline, clocks, self._positions)
        places = Spans(np.empty_like(lane), np.empty_like(lane))
        for number, of_lane in enumerate(worked):
            rows = np.flatnonzero(lane == number)
            for found, ends in zip(places, ticks, strict=True):
                found[rows] = of_lane.searchsorted(ends[rows])
        money = np.maximum(timeline.plan.baselines[-1].dates.cost, 0).astype(float)
        return _ramps(money, ticks, places, lane, worked)

    @cached_property
    def _is_dated_by_facts(self) -> Ints:
        """A cost paid before its task starts is dated at the status date, if there is one."""
        return 1 * (self._timeline.started | (status_position(self._timeline) is not None))

    @cached_property
    def _to_spend(self) -> Floats:
        return np.asarray(self._costs.cost - self._costs.spent * self._is_dated_by_facts, float)

    def _of_tasks(self, times: Ints, spans: Spans) -> Floats:
        ticks = Spans(times, times + self._timeline.work)
        return self.actual + self._spread(self._to_spend, ticks, spans)

    def _over_the_facts(self, money: Floats) -> Floats:
        timeline = self._timeline
        if not money.any():
            return np.zeros(len(self._positions))
        now = status_position(timeline)
        begin = np.where(timeline.started, timeline.facts.begin, now or timeline.position(0))
        first = timeline.times_at(begin, EVERY)
        paused = timeline.own_position(first + timeline.done, EVERY, True) if now is None else now
        end = np.maximum(np.where(timeline.finished, timeline.facts.end, paused), begin)
        return self._spread(money, Spans(first, timeline.times_at(end, EVERY)), Spans(begin, end))

    def _spread(self, money: Floats, ticks: Spans, spans: Spans) -> Floats:
        places = Spans(*(self._positions.searchsorted(x) for x in spans))
        return _ramps(money, ticks, places, self._lane, self._worked)

    def _overhead(self, finishes: Ints) -> Floats:
        plan = self._timeline.plan
        run: Ints = self._ticks.clip(0, finishes.max(initial=0))
        return np.asarray(run * (plan.overhead / plan.units.ticks), float)


def _worked(timeline: Timeline, clocks: Ints, positions: Ints) -> Ints:
    """For each of these clocks, its tick at each position."""
    if not timeline.clocks:
        return timeline.ticks(positions)[None]
    pairs = clocks.repeat(len(positions)), np.tile(positions, len(clocks))
    return timeline.clocks.worked(*pairs).reshape(len(clocks), -1)


def _ramps(money: Floats, ticks: Spans, places: Spans, lane: Ints, worked: Ints) -> Floats:
    """Sum amounts that each rise evenly over some `ticks` of a `lane` of `worked`.

    `places` are the first columns at or after each one's two ends. No sorting is needed.
    """
    lanes, count = worked.shape
    length = ticks.end - ticks.begin
    rate = np.where(length > 0, money / np.maximum(length, 1), 0)

    def under_way(weights: Floats) -> Floats:
        begun, ended = (
            np.bincount(lane * (count + 1) + x, weights, lanes * (count + 1)) for x in places
        )
        return (begun - ended).reshape(lanes, -1).cumsum(1)[:, :-1]

    rising = under_way(rate) * worked - under_way(rate * ticks.begin)
    return np.asarray(rising.sum(0) + np.bincount(places.end, money, count + 1).cumsum()[:-1])
