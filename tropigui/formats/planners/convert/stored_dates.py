"""What a file holds about each row, as columns. Dates are wall times, or `ABSENT`."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from tropigui.formats.planners.model import Source, column
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT


@dataclass
class Stored:
    start: Ints
    """The actual start of a task that has one, as `finish` is its actual finish."""
    finish: Ints
    resume: Ints
    """When the work that is still to do starts."""
    project_start: Ints
    started: Flags
    finished: Flags
    as_late_as_possible: Flags
    overrides_links: Flags
    retains_logic: Flags
    resumes_freely: Flags
    reason: Ints

    @classmethod
    def of(cls, source: Source) -> Stored:
        rows = source.rows
        actual_start, actual_finish = column(rows, "actual_start"), column(rows, "actual_finish")
        start, finish = (
            _either(actual_start, column(rows, "start")),
            _either(actual_finish, column(rows, "finish")),
        )
        # A finish with no actual start: the planned start may be a later one.
        is_late = (actual_finish != ABSENT) & ((start > finish) | (start == ABSENT))
        start = np.where(is_late & (actual_start == ABSENT), finish, start)
        share = np.array([row.share_done for row in rows], float)
        flags = ("as_late_as_possible", "overrides_links", "retains_logic", "resumes_freely")
        return cls(
            start,
            finish,
            column(rows, "resume"),
            _either(column(rows, "project_start"), np.array(source.start)),
            (actual_start != ABSENT) | (actual_finish != ABSENT) | (share > 0),
            (actual_finish != ABSENT) | (share >= 1),
            reason=column(rows, "reason"),
            **{name: column(rows, name) > 0 for name in flags},
        )

    def take(self, rows: Ints | Flags) -> Stored:
        return Stored(**{spec.name: getattr(self, spec.name)[rows] for spec in fields(self)})

    @property
    def is_dated(self) -> Flags:
        flags: Flags = (self.start != ABSENT) & (self.finish != ABSENT)
        return flags


def _either(first: Ints, second: Ints) -> Ints:
    return np.where(first == ABSENT, second, first)


def calendar_of(plan: PlanData) -> Calendar:
    assert plan.calendar, "every plan that is exchanged has a calendar"
    return plan.calendar
