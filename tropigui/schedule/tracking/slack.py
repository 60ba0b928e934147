"""How much room each link has in a schedule, with the facts taken as they happened."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.outline import by_end, gathered
from tropigui.plan.time.points import ABSENT, OPEN, Flags, Ints
from tropigui.schedule.choice import Schedule
from tropigui.schedule.rules.links import counted_lags


class Slack(NamedTuple):
    """The room that links have, on the clock that counts each lag. Below 0, one was broken."""

    of_lag: Ints
    of_max_lag: Ints
    """`OPEN` where there is none."""


def link_slack(schedule: Schedule, rows: Ints, heads: Ints | None = None) -> Slack:
    """Measure the slack of some links. `heads` may stand in for the ends that they enter."""
    timeline, links = schedule.timeline, schedule.plan.links.take(rows)
    tails = _positions(schedule, links.source, links.from_finish)
    if heads is None:
        heads = _positions(schedule, links.target, links.to_finish)

    def spare(lags: Ints, zero_is_own: bool) -> Ints:
        ticks, clock = counted_lags(timeline, links, lags, zero_is_own)
        if clocks := timeline.clocks:
            return clocks.worked(clock, heads) - clocks.worked(clock, tails) - ticks
        return timeline.ticks(heads) - timeline.ticks(tails) - ticks

    capped = links.max_lag != ABSENT
    below_cap = -spare(np.where(capped, links.max_lag, 0), False)
    return Slack(spare(links.lag, True), np.where(capped, below_cap, OPEN))


def first_and_last(schedule: Schedule) -> tuple[Ints, Ints]:
    """Find the task that starts first and the one that finishes last in each end of a link."""
    plan, found = schedule.plan, []
    for order in (np.argsort(schedule.bars.begin), np.argsort(-schedule.bars.end)):
        ranks = gathered(plan, np.argsort(order), np.minimum, len(order))
        found.append(by_end(np.arange(len(order)), order[ranks]))
    return found[0], found[1]


def _positions(schedule: Schedule, ends: Ints, at_finish: Flags) -> Ints:
    found = np.empty(len(ends), np.int64)
    for (begin, end), these, rows in (
        (schedule.bars, ends >= 0, ends),
        (schedule.phase_bars, ends < 0, ~ends),
    ):
        found[these] = np.where(at_finish[these], end[rows[these]], begin[rows[these]])
    return found
