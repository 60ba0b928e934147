"""Which of a resource's tasks can be at work together, when they have several clocks."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.resources import Assignments
from tropigui.plan.time.clock_table import WEEK
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY, wall_of
from tropigui.plan.timeline import Timeline


def split_by_shift(timeline: Timeline, uses: Assignments) -> tuple[Assignments, Ints]:
    """Restate uses as those of *shifts*, and also return the resource of each shift.

    A shift is a greatest set of the clocks of a resource's tasks that ever work at one moment. It
    has the whole capacity, so a day task and a night task never wait for each other.
    """
    used, clock = np.unique(timeline.clock[uses.task], return_inverse=True)
    together = _working_together(timeline, used) if len(used) else np.zeros((0, 0), bool)
    rows, owner = [np.empty(0, np.int64)], [-1]
    order = np.argsort(uses.resource, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(uses.resource[order])) + 1):
        theirs, column = np.unique(clock[own], return_inverse=True)
        for shift in _greatest(together[:, theirs]):
            rows.append(own[shift[column]])
            owner.append(int(uses.resource[own[0]]))
    shifts = np.repeat(np.arange(len(rows)) - 1, [len(each) for each in rows])
    return uses.take(np.concatenate(rows))._replace(resource=shifts), np.array(owner[1:], np.int64)


def _working_together(timeline: Timeline, used: Ints) -> Flags:
    """A row for each greatest set of these clocks that work at one moment, from the start on."""
    clocks = timeline.clocks
    assert clocks
    shared, column = np.unique(clocks.shared[used], return_inverse=True)
    calendars = [clocks.calendars[k] for k in shared.tolist()]
    resumed = timeline.facts.begin[timeline.started & ~timeline.finished]
    first = int(resumed.min(initial=clocks.midnight)) // DAY * DAY
    days = [wall_of(max(x.exceptions)) for x in calendars if x.exceptions]
    calm = (max([clocks.last_away, *days]) // DAY + 2) * DAY

    def working(clock: Ints, moments: Ints) -> Flags:
        pairs = np.tile(clock, len(moments)), np.repeat(moments, len(clock))
        works = clocks.worked(pairs[0], pairs[1] + 1) > clocks.worked(*pairs)
        return np.asarray(works).reshape(len(moments), len(clock))

    # Clocks that work together do so when the last of them begins a period.
    moments = np.unique(
        np.concatenate([x.periods_between(first, calm + WEEK)[0] for x in calendars])
    )
    works = working(shared, moments)
    usual, is_unusual = _greatest(works[moments >= calm]), np.ones(len(moments), bool)
    for each in usual:
        is_unusual &= (works & ~each).any(axis=1)
    # Days away matter only where an exception brings together calendars that never else meet.
    return _greatest(np.r_[usual[:, column], working(used, moments[is_unusual])])


def _greatest(sets: Flags) -> Flags:
    """Keep the rows that lie within no other, once each."""
    sets, kept = sets[np.argsort(-sets.sum(axis=1), kind="stable")], []
    while sets.any():
        kept.append(sets[0])
        sets = sets[(sets & ~sets[0]).any(axis=1)]
    return np.array(kept, bool).reshape(len(kept), sets.shape[1])
