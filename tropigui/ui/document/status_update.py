"""One update of the plan: from moving the status date until what is due has been recorded."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from tropigui.analysis.tracking.due import Due, due_in
from tropigui.plan.edits.actuals import FACT_FIELDS, status_position
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import Spans, timeline_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress


class Update:
    def __init__(self) -> None:
        self.stalled = frozenset[int]()
        """The keys of the tasks that the planner says got no further."""
        self.due: Due | None = None
        """The latest that was worked out. Its plan may be an older one."""
        self._earlier: list[PlanData] = []
        """The plan before each move of the status date, so that undo can go back."""

    def follow(self, before: PlanData, after: PlanData) -> None:
        if before.status_date == after.status_date:
            return
        self.stalled, self.due = frozenset(), None
        self._earlier = [plan for plan in self._earlier if _is_sooner(plan, after)]
        # A date that is mistyped and corrected is one move.
        corrects = self._earlier and _has_same_facts(before, self._earlier[-1])
        if _is_sooner(before, after) and not corrects:
            self._earlier.append(before)

    def finder(self, plan: PlanData, stalled: frozenset[int]) -> Callable[[Progress], Due | None]:
        """Return the job that finds what is due, to be run on a worker."""
        earlier = self._earlier[-1] if self._earlier else None
        return partial(due_in, plan, earlier, plan.tasks.rows_of(np.array([*stalled], np.int64)))

    def planned(self, plan: PlanData, shown: Schedule | None) -> Spans | None:
        """Where each task of `plan` was expected: the source of facts that are not typed."""
        if self.due and self.due.plan.status_date == plan.status_date:
            known, spans = self.due.plan, self.due.expected.bars
        elif shown:
            known, spans = shown.plan, shown.bars
        else:
            return None
        if known.calendar != plan.calendar:
            return None
        return Spans(*(plan.tasks.carried_from(known.tasks, ends, ABSENT) for ends in spans))


def _is_sooner(one: PlanData, other: PlanData) -> bool:
    """By their status dates, of which none is the soonest."""
    first, second = (status_position(timeline_of(plan)) for plan in (one, other))
    if first is None or second is None:
        return second is not None
    return bool(one.calendar) == bool(other.calendar) and first < second


def _has_same_facts(one: PlanData, other: PlanData) -> bool:
    return one.tasks.changed_since(other.tasks).isdisjoint(FACT_FIELDS)
