"""A plan and its result as cells of text. They never change, so a worker may read them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.outlook import Outlook
from tropigui.columns.cells import sort_values
from tropigui.columns.table import column_named
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.ordering import sorted_rows
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.rows.arrangement import Rows
from tropigui.ui.document.selection import Selection
from tropigui.ui.document.status_update import Update
from tropigui.ui.sheet.table.columns import TableColumn

Entries = Mapping[str, Sequence[str | None]]
"""For some fields, a text for each row, or one text for them all. None leaves a cell alone."""

ORDINARY, ON_CHAIN, CRITICAL, CONFLICTING = range(4)

_PIECE = 2048


class BadCell(PlanError):
    def __init__(self, index: int, field: str, problem: object) -> None:
        """`index` counts the rows that were being written."""
        super().__init__(str(problem))
        self.index, self.field = index, field


class TableCells(ABC):
    PART: ClassVar[str]
    """`tasks` or `links`: what a plan and a selection call its rows."""
    FIRST_TYPED: ClassVar[str]
    """The column in which a new row is begun."""
    NEEDED: ClassVar[frozenset[str]] = frozenset()
    """The fields without which a new row cannot exist."""

    def __init__(
        self,
        plan: PlanData,
        schedule: Schedule | None,
        conflict: RuleConflict | None,
        new_link_type: int,
        lines: Rows | None = None,
        update: Update | None = None,
        outlook: Outlook | None = None,
    ) -> None:
        self.outlook = outlook
        self.plan, self.schedule, self.conflict = plan, schedule, conflict
        self.new_link_type, self.lines, self.update = new_link_type, lines, update

    @property
    def keys(self) -> Ints:
        return self.part_of(self.plan).key

    def sorted_keys(self, field: str, descending: bool) -> Ints:
        return self.keys[sorted_rows(self.sort_values(field), descending)]

    def greatest(self, field: str) -> str:
        """Return the text of the greatest value in a column of numbers."""
        values = self.sort_values(field)
        return self.display(int(values.argmax()), field) if len(values) else ""

    def takes(self, row: int, field: str) -> bool:
        """Whether this row has such a field to type in."""
        return True

    def text(self, row: int, field: str) -> str:
        """Return a cell's text as it is edited and copied."""
        if field == "critical":
            return _mark_level_text(self.mark_level[row])
        return fields.to_text(self.plan, field, getattr(self.part_of(self.plan), field)[row])

    def display(self, row: int, field: str) -> str:
        return self.text(row, field)

    def tooltip(self, row: int, field: str) -> str:
        return self.display(row, field)

    def sort_values(self, field: str) -> NDArray[Any]:
        """Return what a column sorts by: texts, or numbers with `ABSENT` for an empty cell."""
        if field == "critical":
            return -self.mark_level
        return sort_values(self.plan, self.PART, column_named(self.plan, field, self.PART))

    @cached_property
    def mark_level(self) -> Ints:
        """For each row the gravest of `ORDINARY`, `ON_CHAIN`, `CRITICAL` and `CONFLICTING`."""
        mark_level = np.full(len(self.keys), ORDINARY)

        if schedule := self.schedule:
            mark_level[np.isin(self.keys, getattr(Selection.marked_in(schedule), self.PART))] = (
                ON_CHAIN
            )
            if self.PART == "tasks":
                is_critical = self._by_row(schedule.optimum.critical) == 1
                mark_level[is_critical] = CRITICAL
        if self.conflict:
            mark_level[
                np.isin(self.keys, getattr(Selection.marked_in(self.conflict), self.PART))
            ] = CONFLICTING
        return mark_level

    @staticmethod
    @abstractmethod
    def columns(plan: PlanData) -> list[TableColumn]:
        """Return every column that the table can show of this plan, in their usual order."""

    @classmethod
    def usual_fields(cls, plan: PlanData) -> list[str]:
        """Return the fields that the table shows of this plan unasked, in order."""
        return [column.field for column in cls.columns(plan) if column.in_use(plan)]

    @abstractmethod
    def explanation(self, field: str) -> str:
        """What a column holds, and how to type it."""

    @abstractmethod
    def prompt(self) -> str:
        """What the blank row says."""

    @abstractmethod
    def adding_name(self) -> str:
        """The undo step's name for a new row."""

    @abstractmethod
    def label(self, row: int) -> str: ...

    @abstractmethod
    def meaning(self, row: int, field: str, text: str) -> str:
        """What a text being typed says, in words. Raises `PlanError` if it cannot be read yet."""

    @abstractmethod
    def written(self, rows: Ints, entries: Entries, progress: Progress = unwatched) -> PlanData:
        """The plan with these entries, or `BadCell`. Rows past the end are new; they come last."""

    def part_of(self, plan: PlanData) -> Columns:
        part: Columns = getattr(plan, self.PART)
        return part

    @cached_property
    def _solved_rows(self) -> Ints:
        """Each row's place in the schedule, which may be that of an older plan, or -1."""
        solved = self.part_of(self.schedule.plan if self.schedule else PlanData())
        return solved.rows_for(self.keys)

    def _by_row(self, solved_values: NDArray[Any]) -> Ints:
        return np.append(solved_values, ABSENT)[self._solved_rows]


def read_column(
    rows: Ints,
    field: str,
    texts: Sequence[str | None],
    read: Callable[[str], Any],
    progress: Progress,
) -> tuple[Ints, list[Any]]:
    """The rows that get a value, and their values: a single one if there is a single text."""
    read_once, values = cache(read), []
    for index, text in enumerate(texts):
        if not index % _PIECE:
            progress(index / len(texts))
        try:
            if text is not None:
                values.append(read_once(text))
        except PlanError as error:
            raise BadCell(index, field, error) from None
    given = np.array([text is not None for text in texts])
    return rows[np.broadcast_to(given, rows.shape)], values


def _mark_level_text(mark_level: int) -> str:
    if mark_level == CONFLICTING:
        return tr("In conflict")
    if mark_level == ON_CHAIN:
        return tr("θ chain")
    return tr("Critical") if mark_level == CRITICAL else ""
