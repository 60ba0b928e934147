"""Several calendars side by side. Each counts its own ticks from one midnight."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tropigui.plan.time.calendar import WHOLE_DAY, Calendar
from tropigui.plan.time.kinds import Ints, Ticks, Walls
from tropigui.plan.time.points import wall_of

OWN, ALWAYS = 0, 1
"""The clocks of the plan's own calendar, and of elapsed time."""


class Clocks:
    """A plan's calendars by number. Methods take a clock for each value, or one for all."""

    def __init__(self, own: Calendar, others: Sequence[Calendar], step: int) -> None:
        always = Calendar(own.start, (((0, WHOLE_DAY),),) * 7)
        self.calendars, self.step = (own, always, *others), step
        self.midnight = wall_of(own.start)

    def worked(self, clock: Any, walls: Walls | int) -> Ticks:
        return self._each(clock, walls, Calendar.ticks_at, -self.midnight)

    def walls(self, clock: Any, ticks: Ticks | int, at_finish: Any) -> Walls:
        """When work that starts at each tick begins, or work that finishes there ends."""
        back = np.multiply(at_finish, self.step)
        found: Ints = self._each(clock, ticks - back, Calendar.start_walls, self.midnight) + back
        return found

    def first_from(self, clock: Any, walls: Walls, at_finish: Any) -> Ticks:
        """The least ticks whose start, or finish, is not before each wall time."""
        back = np.multiply(at_finish, self.step)
        found: Ints = self.worked(clock, walls - back) + back
        return found

    def last_by(self, clock: Any, walls: Walls, at_finish: Any) -> Ticks:
        """The greatest ticks whose start, or finish, is not after each wall time."""
        return self.first_from(clock, walls + self.step, at_finish) - self.step

    def _each(
        self, clock: Any, values: Any, convert: Callable[[Calendar, Any], Ints], shift: int
    ) -> Ints:
        clock, values = np.broadcast_arrays(clock, np.array(values, np.int64, ndmin=1))
        found: Ints = values + shift  # Which is right for the clock that never stops.
        for k in np.flatnonzero(np.bincount(clock)).tolist():
            if k != ALWAYS:
                found[clock == k] = convert(self.calendars[k], values[clock == k])
        return found
