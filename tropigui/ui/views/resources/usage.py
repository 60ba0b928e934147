"""The loads of the schedule on screen, worked out once for all views."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.loads import Bookings, Loads, bookings_of, summed
from tropigui.plan.model.resources import Assignments
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker

# What takes as long as one item of `Worker.run`.
_USES_MEASURED = 100
_TASKS_READ = 10
_DEARER_ON_CLOCKS = 10  # Time off parts each use into many bookings.


@dataclass(frozen=True, eq=False)
class Usage:
    schedule: Schedule
    demand: Assignments
    bookings: Bookings
    loads: Loads

    @classmethod
    def of(cls, schedule: Schedule, demand: Assignments | None = None) -> Usage:
        demand = demand or Assignments.of(schedule.plan)
        held = bookings_of(schedule, demand)
        return cls(schedule, demand, held, summed(schedule, demand, held))

    def bookings_of(self, resource: int) -> Ints:
        return np.flatnonzero(self._booked == resource)

    @cached_property
    def _booked(self) -> Ints:
        return self.demand.resource[self.bookings.use]

    @cached_property
    def overloaded_tasks(self) -> Flags:
        flags = np.zeros(len(self.schedule.plan.tasks), bool)
        flags[self.demand.task[self.loads.in_overload]] = True
        return flags

    @cached_property
    def overloaded_resources(self) -> Ints:
        """The resource of each overload."""
        return self.loads.resource[np.diff(self.loads.is_over, prepend=False) & self.loads.is_over]

    @cached_property
    def peaks(self) -> Ints:
        peaks = np.zeros(len(self.schedule.plan.resources), np.int64)
        np.maximum.at(peaks, self.loads.resource, self.loads.load)
        return peaks

    def shares_demand(self, schedule: Schedule) -> bool:
        own, other = self.schedule.plan, schedule.plan
        return (
            own.tasks.uses is other.tasks.uses
            and own.tasks.duration is other.tasks.duration
            and own.resources is other.resources
        )


class UsageMeter(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.usage: Usage | None = None
        """None while there is no schedule, or no task uses anything."""
        self._document, self._worker = document, Worker(self)
        self._wanted: Schedule | None = None
        document.solved.connect(self._follow)

    def _follow(self) -> None:
        self.measure(self._document.solver.schedule)

    def measure(self, schedule: Schedule | None) -> None:
        """Follow this schedule, which need not be the document's yet."""
        if schedule is self._wanted:
            return
        self._wanted = schedule
        if schedule and self.usage and self.usage.shares_demand(schedule):
            demand = self.usage.demand
            uses = len(demand.task) * (_DEARER_ON_CLOCKS if schedule.timeline.clocks else 1)
            work = partial(_measured, schedule, demand)
            self._worker.run(work, self._take, items=uses / _USES_MEASURED)
        elif schedule and len(schedule.plan.resources) and schedule.plan.tasks.has("uses"):
            items = len(schedule.plan.tasks) / _TASKS_READ
            self._worker.run(partial(_measured, schedule, None), self._take, items=items)
        else:
            self._worker.cancel()
            self._take(None)

    def overloaded_in(self, schedule: Schedule) -> Flags | None:
        """Return which tasks are in an overload. On a huge plan it may lag behind the slider."""
        usage = self.usage
        if usage and usage.schedule.plan.tasks.key is schedule.plan.tasks.key:
            return usage.overloaded_tasks if len(usage.overloaded_resources) else None
        return None

    def _take(self, usage: Usage | None) -> None:
        if usage is not self.usage:
            self.usage = usage
            self.changed.emit()


def _measured(schedule: Schedule, demand: Assignments | None, _: Progress) -> Usage:
    return Usage.of(schedule, demand)
