"""A plan's clocks as tables in which the pass finds a working period without a search."""

from __future__ import annotations

from typing import Any

import numpy as np

from tropigui.plan.time.points import OPEN
from tropigui.schedule.solver.clocked_graph import Crossings

_MOST_ENTRIES = 1 << 22
_FINEST = 21  # An entry for each 2²¹ ticks, or 35 minutes, seldom spans two periods.


def clock_tables(crossings: Crossings | None) -> tuple[Any, ...]:
    """Return the pass's `frames`, `periods`, `away`, `index`, `shift` and `step`."""
    if not crossings:
        none = np.zeros((0, 0), np.int64)
        return none, none, none, np.zeros(0, np.int32), 0, 1
    clocks = crossings.clocks
    of_calendars = crossings.frames[: len(clocks.calendars), :5]
    covered = int((of_calendars[:, 3] - of_calendars[:, 2]).sum())
    shift = max(_FINEST, (covered // _MOST_ENTRIES).bit_length())
    frames, periods, index, rows, entries = [], [], [], 0, 0
    for first, stop, low, high, weekly in of_calendars.tolist():
        own = crossings.periods[:, first:stop].T
        first_tick, last_tick = own[0, 2], own[-1, 2] + own[-1, 1]
        by_wall, by_tick = (
            rows - 1 + own[:, column].searchsorted(np.arange(begin, end, 1 << shift), "right")
            for column, begin, end in ((0, low, high), (2, first_tick, last_tick))
        )
        frames.append([low, high, first_tick, last_tick, weekly, entries, entries + len(by_wall)])
        periods += [own, np.full((1, 3), OPEN)]
        index += [by_wall, by_tick]
        rows, entries = rows + len(own) + 1, entries + len(by_wall) + len(by_tick)
    absent = clocks.absences.rows_of(np.arange(len(clocks.shared)))
    tables = map(
        np.ascontiguousarray,
        (
            np.column_stack([np.array(frames)[clocks.shared], *absent]),
            np.concatenate(periods),
            np.column_stack(clocks.absences[1:]),
        ),
    )
    return *tables, np.concatenate(index).astype(np.int32), shift, clocks.step
