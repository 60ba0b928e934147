"""The cells of the link table."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropigui.columns.table import columns_of
from tropigui.plan import edits
from tropigui.plan.model import outline
from tropigui.plan.model.link_type import LINK_TYPES, fitting
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.ordering import text_ranks
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.sheet.table.cells.base import BadCell, Entries, TableCells, read_column
from tropigui.ui.sheet.table.cells.predecessors import in_words, predecessors_of
from tropigui.ui.sheet.table.columns import (
    TableColumn,
    explanation,
    result_column,
    table_column,
)

_ENDS = ("source", "target")
_SPOKEN = (*_ENDS, "type", "lag", "max_lag")


class LinkCells(TableCells):
    PART = "links"
    FIRST_TYPED = "source"
    NEEDED = frozenset(_ENDS)

    @staticmethod
    def columns(plan: PlanData) -> list[TableColumn]:
        return [
            *map(table_column, columns_of(plan, "links").values()),
            result_column("gap", tr("Gap"), 10, is_number=True),
            result_column("critical", tr("Critical"), 15),
            TableColumn("words", tr("In words"), 60, editable=False),
        ]

    def explanation(self, field: str) -> str:
        of_results = {
            "gap": tr("In the schedule that the slider chooses"),
            "critical": tr("Links that force θ, or in a conflict"),
            "words": "",
        }
        return of_results[field] if field in of_results else explanation(self.plan, "links", field)

    def prompt(self) -> str:
        return tr("Type a new link")

    def adding_name(self) -> str:
        return tr("Add link")

    def label(self, row: int) -> str:
        return " → ".join(self.text(row, end) for end in _ENDS)

    @staticmethod
    def passing(plan: PlanData, shown_tasks: Flags) -> Flags:
        """The rows that the document's filter leaves."""
        shown = outline.by_end(
            shown_tasks, outline.gathered(plan, shown_tasks, np.logical_or, False)
        )
        passing: Flags = shown[plan.links.source] | shown[plan.links.target]
        return passing

    def text(self, row: int, field: str) -> str:
        if field == "words":
            return self._in_words(row)
        if field == "gap":
            solved = self._solved_rows[row]
            if not self.schedule or solved < 0:
                return ""
            return fields.to_text(self.plan, "lag", self.schedule.gaps(solved))
        return super().text(row, field)

    def display(self, row: int, field: str) -> str:
        if field in _ENDS:
            return self._task_text(getattr(self.plan.links, field)[row])
        return self.text(row, field)

    def tooltip(self, row: int, field: str) -> str:
        return self._in_words(row)

    def sort_values(self, field: str) -> NDArray[Any]:
        tasks, phases, links = self.plan.tasks, self.plan.phases, self.plan.links
        if field in _ENDS:
            ends: Ints = getattr(links, field)
            return text_ranks(outline.by_end(tasks.id, phases.id))[ends]
        if field == "words":
            return text_ranks(outline.by_end(tasks.labels(), phases.labels()))[links.target]
        if field == "type":
            return text_ranks(np.array(LINK_TYPES, object))[links.type]
        if field == "gap":
            return self._by_row(self.schedule.gaps() if self.schedule else self.keys[:0])
        return super().sort_values(field)

    def meaning(self, row: int, field: str, text: str) -> str:
        if not text.strip():
            return ""
        value = fields.from_text(self.plan, field, text)
        if row < len(self.keys):
            return self._in_words(row, **{field: value} if field in _SPOKEN else {})
        if field in _ENDS:
            return self._task_text(value)
        return fields.link_type_title(value) if field == "type" else ""

    def written(self, rows: Ints, entries: Entries, progress: Progress = unwatched) -> PlanData:
        plan, first_new = self.plan, int((rows < len(self.keys)).sum())
        if first_new < len(rows):
            _check_ends(entries, range(first_new, len(rows)))
            unset = np.zeros(len(rows) - first_new, np.int64)
            plan = edits.add_links(plan, unset, unset, type=self.new_link_type)
        links, is_typed = plan.links, np.zeros(len(plan.links), bool)
        for done, (field, texts) in enumerate(entries.items()):
            share = stretch(progress, done / len(entries), (done + 1) / len(entries))
            given, values = read_column(rows, field, texts, self._reader(field, len(texts)), share)
            links = links.with_values(given, **{field: values}) if values else links
            is_typed[given] |= field == "type"
        # A row is checked whole, as a link of a phase may have only some types.
        new = rows[first_new:][~is_typed[rows[first_new:]]]
        kinds = fitting(self.new_link_type, links.source[new], links.target[new])
        links = links.with_values(new, type=kinds)
        changed = links.changed_since(plan.links)
        return edits.set_link_values(plan, rows, **{k: getattr(links, k)[rows] for k in changed})

    def _reader(self, field: str, count: int) -> Callable[[str], Any]:
        read = fields.reader(self.plan, field)[1]
        if field in _ENDS and count > 1:
            return lambda text: self._row_of[text] if text in self._row_of else read(text)
        if field == "type":
            return lambda text: read(text) if text.strip() else self.new_link_type
        return read

    @cached_property
    def _row_of(self) -> dict[str, int]:
        """By id or unique name, so that a long paste does not search the tasks for every cell."""
        ids, names = self.plan.tasks.id.tolist(), self.plan.tasks.name.tolist()
        named: dict[str, int] = {}
        for row, name in enumerate(names):
            named[name] = ABSENT if name in named or not name else row
        unique = {name: row for name, row in named.items() if row != ABSENT}
        return unique | {name: row for row, name in enumerate(ids)}

    def _task_text(self, task: int) -> str:
        table, row = self.plan.table_at(task)
        task_id, name = table.id[row], table.name[row]
        return f"{task_id} · {name}" if name and name != task_id else str(task_id)

    def _in_words(self, row: int, **typed: int) -> str:
        target = typed.pop("target", int(self.plan.links.target[row]))
        (link,) = predecessors_of(self.plan.links, np.array([row]))
        return in_words(self.plan, link._replace(**typed), target)


def _check_ends(entries: Entries, new: range) -> None:
    for index in new:
        for end in _ENDS:
            texts = entries.get(end, [None])
            if not texts[index % len(texts)]:
                problem = tr("a new link needs both From and To")
                raise BadCell(index, end, problem)
