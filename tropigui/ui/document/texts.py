"""Any field of a task or a phase as text, without a widget: for cells, labels and pictures."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from PySide6.QtCore import QCoreApplication

from tropigui.plan.model import outline
from tropigui.plan.model.fields import Phases, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import predecessors_text
from tropigui.plan.time import points
from tropigui.plan.time.date_text import short_date_words
from tropigui.plan.time.points import ABSENT, Ints
from tropigui.schedule.schedule import Schedule
from tropigui.ui.document import fields
from tropigui.ui.document.computed import COMPUTED

_LINKS_SHOWN = 20


def column_title(field: str) -> str:
    if field == "outline":
        return QCoreApplication.translate("Table", "Outline")
    return COMPUTED[field].title if field in COMPUTED else fields.title(field)


class TaskTexts:
    """The texts of a plan's cells, for an *end*: a task's row, or `~k` for phase k.

    A field is one of the field table, one of `COMPUTED`, `predecessors` or `outline`.
    """

    def __init__(self, plan: PlanData, schedule: Schedule | None) -> None:
        self.plan, self.schedule = plan, schedule
        self._values: dict[tuple[str, bool], Ints | None] = {}

    def text(self, end: int, field: str) -> str:
        """Return a cell's text as it is edited and copied."""
        plan, (table, row) = self.plan, self.plan.table_at(end)
        if field in COMPUTED:
            return self._computed(end, field, "text")
        if field == "predecessors":
            return predecessors_text(plan, self._entering[end].tolist(), fields.decimal_mark())
        if field == "outline":
            return outline.number_text(plan, self._numbers, end)
        if end < 0 and field not in fields_of(Phases):
            return self._phase_duration(end) if field == "duration" else ""
        return fields.to_text(plan, field, getattr(table, field)[row])

    def display(self, end: int, field: str) -> str:
        if field in COMPUTED:
            return self._computed(end, field, "display")
        if field == "predecessors":
            links = self.links_into(end)
            text = predecessors_text(
                self.plan, links[:_LINKS_SHOWN].tolist(), fields.decimal_mark()
            )
            return text + "; …" * (len(links) > _LINKS_SHOWN)
        table, row = self.plan.table_at(end)
        if field in fields.POINT_FIELDS and hasattr(table, field):
            point = int(getattr(table, field)[row])
            if points.is_dated(point):
                return short_date_words(points.date_of(point))
        return self.text(end, field)

    def tooltip(self, end: int, field: str) -> str:
        if field in COMPUTED and COMPUTED[field].tooltip:
            return self._computed(end, field, "tooltip")
        return self.display(end, field)

    def links_into(self, end: int) -> Ints:
        """Find the links into one end by a scan, which for a few cells beats an index."""
        return np.flatnonzero(self.plan.links.target == end)

    def computed_values(self, field: str) -> Ints:
        """A computed column, which ends can index."""
        parts = []
        for name in ("tasks", "phases"):
            table, values = getattr(self.plan, name), self._solved_values(field, name == "phases")
            if values is None or not self.schedule:
                parts.append(np.full(len(table), ABSENT))
            else:
                parts.append(table.carried_from(getattr(self.schedule.plan, name), values, ABSENT))
        return outline.by_end(*parts)

    def _computed(self, end: int, field: str, purpose: str) -> str:
        column, solved = COMPUTED[field], self._solved_end(end)
        values = None if solved is None else self._solved_values(field, end < 0)
        if solved is None or values is None or not self.schedule:
            return ""
        value = int(values[solved if solved >= 0 else ~solved])
        wording = getattr(column, purpose) or column.text
        return "" if value == ABSENT else str(wording(self.schedule, solved, value))

    def _solved_values(self, field: str, of_phases: bool) -> Ints | None:
        if (field, of_phases) not in self._values:
            work = COMPUTED[field].of_phases if of_phases else COMPUTED[field].of_tasks
            self._values[field, of_phases] = work(self.schedule) if work and self.schedule else None
        return self._values[field, of_phases]

    def _solved_end(self, end: int) -> int | None:
        if not self.schedule:
            return None
        table, row = self.plan.table_at(end)
        solved = self.schedule.plan.tasks if end >= 0 else self.schedule.plan.phases
        found = row if solved.key is table.key else solved.row_of(table.key[row])
        return found if found is None or end >= 0 else ~found

    def _phase_duration(self, end: int) -> str:
        if (solved := self._solved_end(end)) is None or not self.schedule:
            return ""
        first, last = self.schedule.timeline.ticks(
            np.array([ends[~solved] for ends in self.schedule.phase_bars])
        )
        return fields.time_text(self.plan, last - first)

    @cached_property
    def _entering(self) -> Entering:
        return Entering(self.plan, None)

    @cached_property
    def _numbers(self) -> Ints:
        return outline.numbers(self.plan)


class Entering:
    """The links that enter each of some ends, or of all, found in one pass."""

    def __init__(self, plan: PlanData, ends: Ints | None) -> None:
        target = plan.links.target
        rows = np.arange(len(target)) if ends is None else np.flatnonzero(np.isin(target, ends))
        self._rows = rows[np.argsort(target[rows], kind="stable")]
        self._targets = target[self._rows]

    def __getitem__(self, end: int) -> Ints:
        first, last = self._targets.searchsorted((end, end + 1))
        return self._rows[first:last]
