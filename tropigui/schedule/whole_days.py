"""Whether a schedule can be told in days alone, or has times of day."""

from __future__ import annotations

import numpy as np

from tropigui.plan.time.clocks import OWN
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY, is_whole_day
from tropigui.plan.timeline import EVERY, Rows, Spans, Timeline
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.support.memo import last_result


@last_result
def has_times_of_day(schedule: Schedule) -> bool:
    """Whether a dated plan counts hours, works nights, or has work that fills part of a day."""
    if _at_earliest(optimum := schedule.optimum):
        return True
    moved = np.flatnonzero(schedule.times != optimum.earliest)
    return not _fill_their_days(schedule.timeline, schedule.bars, moved).all()


@last_result
def _at_earliest(optimum: OptimalSet) -> bool:
    timeline, plan, clocks = optimum.timeline, optimum.timeline.plan, optimum.timeline.clocks
    return (
        plan.units.unit in ("minute", "hour")
        or any(x and x.has_nights for x in (clocks.calendars if clocks else [plan.calendar]))
        or not _fill_their_days(timeline, timeline.spans(optimum.earliest), EVERY).all()
    )


def _fill_their_days(timeline: Timeline, bars: Spans, rows: Rows) -> Flags:
    """Whether each bar of `rows` begins with a day's work and ends with one's.

    A milestone may lie at either end of one of the plan's days.
    """
    tasks, clocks = timeline.plan.tasks, timeline.clocks
    is_point = tasks.duration[rows] == 0

    def at_edge(walls: Ints, at_finish: bool) -> Flags:
        midnight = (walls // DAY + at_finish) * DAY
        if clocks:
            clock = np.where(is_point, OWN, clocks.shared[timeline.clock[rows]])
            edge = clocks.walls(clock, clocks.worked(clock, midnight), at_finish)
        else:
            edge = timeline.own_position(timeline.ticks(midnight), rows, at_finish)
        fact = tasks.actual_finish if at_finish else tasks.actual_start
        found: Flags = (edge == walls) | is_whole_day(fact[rows])
        return found

    opens, closes = at_edge(bars.begin[rows], False), at_edge(bars.end[rows], True)
    return np.where(is_point, opens | closes, opens & closes)
