"""Stretches of time that single clocks lose from the calendars that they share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.time.kinds import Ints

_LONG_AGO = -(2**61)


class Absences(NamedTuple):
    """A table by clock and then by time. Each clock's rows begin with an empty absence long ago.

    *Shared* ticks are those of a clock's calendar, and *own* ticks leave its absences out. Both
    are 0 at the same moment.
    """

    clock: Ints
    shared: Ints
    """Where each absence begins."""
    own: Ints
    lost: Ints
    """Shared less own ticks, once it is over."""

    @classmethod
    def of(cls, count: int, clock: Ints, begin: Ints, end: Ints) -> Absences:
        """Gather `count` clocks' absences from stretches of shared ticks, which may overlap."""
        kept, never = begin < end, np.full(count, _LONG_AGO)
        clock = np.append(np.arange(count), clock[kept])
        edges, ranks = np.unique(
            [np.append(never, x[kept]) for x in (begin, end)], return_inverse=True
        )
        first, last = clock * len(edges) + ranks.reshape(2, -1)
        order = np.argsort(first)
        first, last = first[order], np.maximum.accumulate(last[order])
        opens = np.append(True, first[1:] > last[:-1])
        clock, begin = first[opens] // len(edges), edges[first[opens] % len(edges)]
        end = edges[last[np.append(opens[1:], True)] % len(edges)]
        lost, heads = np.cumsum(end - begin), clock.searchsorted(np.arange(count))
        before_zero = np.add.reduceat(np.minimum(end, 0) - np.minimum(begin, 0), heads)
        lost -= (lost[heads] + before_zero)[clock]
        return cls(clock, begin, end - lost, lost)

    def rows_of(self, clock: Ints | int) -> tuple[Ints, Ints]:
        """The first row of each clock, and the row after its last."""
        return self.clock.searchsorted(np.asarray(clock)), self.clock.searchsorted(
            np.asarray(clock), "right"
        )
