"""The cells of the task table."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QCoreApplication

from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS, with_fact
from tropigui.plan.model import outline
from tropigui.plan.model.fields import Phases, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.validation import InvalidValue
from tropigui.plan.text.predecessors import Predecessor, PredecessorParser
from tropigui.plan.time.points import ABSENT, Flags, Ints
from tropigui.plan.timeline import Spans, point_words
from tropigui.plan.windows import start_ticks
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError, quoted
from tropigui.ui.document import fields
from tropigui.ui.document.computed import COMPUTED
from tropigui.ui.document.texts import TaskTexts
from tropigui.ui.sheet.table import columns
from tropigui.ui.sheet.table.cells import predecessors
from tropigui.ui.sheet.table.cells.base import BadCell, Entries, TableCells, read_column
from tropigui.ui.sheet.table.columns import (
    TableColumn,
    computed_columns,
    field_columns,
    result_column,
)

_LINKS_IN_WORDS = 6
_CALENDARS_LISTED = 20
_OF_PHASES = {*fields_of(Phases), "predecessors"} - {"parent"}
_TRACKING = (fields.PERCENT, *FACT_FIELDS, "start_variance", "finish_variance")


def _columns() -> tuple[TableColumn, ...]:
    """The answer comes first."""
    typed, computed = field_columns("tasks"), computed_columns()
    number = TableColumn("outline", 7, editable=False, is_frozen=True, in_use=lambda plan: False)
    further = {column.field: column for column in (*typed[3:], *computed[2:])}
    tracking = [further.pop(name) for name in _TRACKING]
    return (
        typed[0],
        number,
        *typed[1:3],
        *computed[:2],
        TableColumn("predecessors", 16),
        *tracking,
        *further.values(),
        result_column("critical", 15),
    )


class TaskCells(TableCells):
    """The task table's cells. A negative row is a phase or, past those, a group's heading."""

    PART = "tasks"
    FIRST_TYPED = "name"
    COLUMNS = _columns()

    def explanation(self, field: str) -> str:
        if field == "calendar" and self.plan.calendars:
            text = QCoreApplication.translate("Table", "Empty for the plan's own, or one of: {}")
            return text.format(", ".join(list(self.plan.calendars)[:_CALENDARS_LISTED]))
        return columns.task_explanation(field, has_calendar=self.plan.calendar is not None)

    def prompt(self) -> str:
        return QCoreApplication.translate("Table", "Type a new task")

    def adding_name(self) -> str:
        return QCoreApplication.translate("Command", "Add task")

    def label(self, row: int) -> str:
        return self.lines.title(self.plan, row) if self.lines else self.plan.tasks.label(row)

    def takes(self, row: int, field: str) -> bool:
        if row >= len(self.keys):
            return field not in COMPUTED
        return row >= 0 or (field in _OF_PHASES and not self._is_heading(row))

    def text(self, row: int, field: str) -> str:
        if self._is_heading(row):
            return self.label(row) if field == "name" else ""
        if field == "critical":
            return super().text(row, field) if row >= 0 else ""
        return self._texts.text(row, field)

    def display(self, row: int, field: str) -> str:
        if self._is_heading(row) or field == "critical":
            return self.text(row, field)
        phases = self.plan.phases
        if field == "id" and row < 0 and phases.id[~row] == phases.paths[~row]:
            return ""  # It would only repeat the names.
        return self._texts.display(row, field)

    def tooltip(self, row: int, field: str) -> str:
        if self._is_heading(row) or field == "critical":
            return self.text(row, field)
        if field != "predecessors":
            return self._texts.tooltip(row, field)
        rows = self._texts.links_into(row)[: _LINKS_IN_WORDS + 1]
        return _in_words(self.plan, predecessors.predecessors_of(self.plan.links, rows), row)

    @property
    def sort_keys(self) -> Ints:
        return outline.by_end(self.keys, self.plan.phases.key)

    def sort_values(self, field: str) -> NDArray[Any]:
        plan, count = self.plan, len(self.keys)
        if field in COMPUTED:
            return self._texts.computed_values(field)
        if field == "outline":
            return outline.first_rows(plan)
        if field == "predecessors":
            first = np.full(count + len(plan.phases), count)
            np.minimum.at(first, plan.links.target, outline.first_rows(plan)[plan.links.source])
            return np.where(first < count, first, ABSENT)
        values = super().sort_values(field)
        blank = np.full(len(plan.phases), "" if values.dtype == object else ABSENT, values.dtype)
        values = outline.by_end(
            values, getattr(plan.phases, field) if field in _OF_PHASES else blank
        )
        return start_ticks(plan.calendar, values) if field in fields.POINT_FIELDS else values

    def meaning(self, row: int, field: str, text: str) -> str:
        if field == "predecessors":
            return self._predecessors_meaning(row, text)
        if field in fields.POINT_FIELDS and text.strip():
            point = fields.from_text(self.plan, field, text)
            return point_words(self.plan, point, finish=field.endswith("finish"))
        if field == "start" and text.strip():
            return point_words(self.plan, fields.from_text(self.plan, "held", text))
        if field == "calendar":
            return self.explanation(field)
        return ""

    def written(self, rows: Ints, entries: Entries, progress: Progress = unwatched) -> PlanData:
        plan, is_new = self.plan, rows >= len(self.keys)
        if is_new.any():
            ids = self._fresh_ids(int(is_new.sum()), entries.get("id", ()))
            plan = edits.add_tasks(plan, len(ids), id=ids)
            entries = {field: _without_blanks(texts, is_new) for field, texts in entries.items()}
        # Predecessors may name any task of the same block, and phases may come and go.
        order = sorted(entries, key=lambda name: (name == "parent", name == "predecessors"))
        for done, field in enumerate(order):
            share = stretch(progress, done / len(entries), (done + 1) / len(entries))
            if field in _TRACKING or field in COMPUTED:
                plan = self._with_progress(plan, rows, field, entries, share)
            elif rows.min(initial=0) >= 0:
                plan = _with_column(plan, "tasks", rows, field, entries[field], share)
            else:
                plan = self._with_mixed_column(plan, rows, field, entries[field], share)
        return plan

    def _with_progress(
        self, plan: PlanData, rows: Ints, field: str, entries: Entries, share: Progress
    ) -> PlanData:
        planned = self.update.planned(plan, self.schedule) if self.update else None
        texts = _of_tasks_only(rows, entries[field])
        if field in COMPUTED:
            return _with_computed(plan, rows, field, texts, planned)
        if field == "actual_start" and "actual_finish" in entries:
            # A finish that is about to be replaced must not refuse the new start.
            finishes = _of_tasks_only(rows, entries["actual_finish"])
            plan = with_fact(plan, rows[[x is not None for x in finishes]], "actual_finish", ABSENT)
        given, values = read_column(rows, field, texts, fields.reader(plan, field)[1], share)
        try:
            return with_fact(plan, given, field, np.array(values, np.int64), planned)
        except InvalidValue as error:
            raise BadCell(int(np.argmax(rows == error.row)), field, error) from None

    def _with_mixed_column(
        self, plan: PlanData, rows: Ints, field: str, texts: Sequence[str | None], share: Progress
    ) -> PlanData:
        """A row that has no such field is passed over."""
        is_phase = (rows < 0) & (rows >= -len(self.plan.phases)) & (field in _OF_PHASES)
        for part, chosen in (("tasks", rows >= 0), ("phases", is_phase)):
            if chosen.any():
                every = list(texts) * (len(rows) // len(texts))
                own = [text if wanted else None for text, wanted in zip(every, chosen, strict=True)]
                plan = _with_column(plan, part, rows, field, own, share)
        return plan

    def _is_heading(self, row: int) -> bool:
        return row < -len(self.plan.phases)

    def _predecessors_meaning(self, row: int, text: str) -> str:
        """The links that are complete stay in words while the next is half typed."""
        plan = self.plan if row < len(self.keys) else self._with_new_task
        links: list[Predecessor] = []
        try:
            links.extend(islice(self._parser.each(text), _LINKS_IN_WORDS + 1))
        except PlanError:
            return f"{_in_words(plan, links, row)}\n{self.explanation('predecessors')}".strip()
        return _in_words(plan, links, row)

    def _fresh_ids(self, count: int, typed: Sequence[str | None]) -> list[str]:
        taken = {text.strip() for text in typed if text}
        return [x for x in edits.fresh_ids(self.plan, count + len(taken)) if x not in taken][:count]

    @cached_property
    def _texts(self) -> TaskTexts:
        return TaskTexts(self.plan, self.schedule)

    @cached_property
    def _parser(self) -> PredecessorParser:
        return PredecessorParser.of(self.plan, fields.decimal_mark())

    @cached_property
    def _with_new_task(self) -> PlanData:
        return edits.add_tasks(self.plan, name=QCoreApplication.translate("Table", "The new task"))


def _in_words(plan: PlanData, links: list[Predecessor], row: int) -> str:
    lines = [predecessors.in_words(plan, link, row) for link in links[:_LINKS_IN_WORDS]]
    return "\n".join(lines + ["…"] * (len(links) > _LINKS_IN_WORDS))


def _without_blanks(texts: Sequence[str | None], is_new: Flags) -> list[str | None]:
    """An empty cell leaves a new task its default: a fresh id, a duration of one unit."""
    texts = list(texts) * (len(is_new) // len(texts))
    pairs = zip(texts, is_new.tolist(), strict=True)
    return [None if new and not (text or "").strip() else text for text, new in pairs]


def _with_column(
    plan: PlanData,
    part: str,
    rows: Ints,
    field: str,
    texts: Sequence[str | None],
    progress: Progress,
) -> PlanData:
    if field == "predecessors":
        parse = PredecessorParser.of(plan, fields.decimal_mark()).parse
        given, cells = read_column(rows, field, texts, parse, stretch(progress, 0, 0.5))
        cells = cells * len(given) if len(cells) == 1 else cells
        return predecessors.with_predecessors(plan, given, cells, stretch(progress, 0.5, 1))
    plan, read = fields.reader(plan, field, [text for text in texts if text])
    given, values = read_column(rows, field, texts, partial(_read, read, field), progress)
    if field == "id":
        _check_ids(plan, rows, given, values * len(given) if len(values) == 1 else values)
    own_rows = given if part == "tasks" else ~given
    return edits.set_values(plan, part, own_rows, **{field: values}) if values else plan


def _of_tasks_only(rows: Ints, texts: Sequence[str | None]) -> list[str | None]:
    """A text for each row, which is None for a phase."""
    every = list(texts) * (len(rows) // len(texts))
    return [text if row >= 0 else None for text, row in zip(every, rows.tolist(), strict=True)]


def _with_computed(
    plan: PlanData, rows: Ints, field: str, texts: Sequence[str | None], planned: Spans | None
) -> PlanData:
    write, every = COMPUTED[field].write, np.broadcast_to(np.array(texts, object), rows.shape)
    assert write
    for text in dict.fromkeys(texts):
        try:
            plan = plan if text is None else write(plan, rows[every == text], text, planned)
        except PlanError as error:
            raise BadCell(texts.index(text), field, error) from None
    return plan


def _read(read: Callable[[str], Any], field: str, text: str) -> Any:
    value = read(text)
    if field == "duration" and value < 0:
        raise PlanError(QCoreApplication.translate("Table", "a duration cannot be negative"))
    if field == "id" and not value:
        raise PlanError(QCoreApplication.translate("Table", "a task needs an id"))
    return value


def _check_ids(plan: PlanData, rows: Ints, given: Ints, ids: list[str]) -> None:
    taken = set(np.delete(outline.by_end(plan.tasks.id, plan.phases.id), given).tolist())
    for row, name in zip(given.tolist(), ids, strict=True):
        if name in taken:
            problem = QCoreApplication.translate("Table", "another task has the id {}")
            raise BadCell(int(np.argmax(rows == row)), "id", problem.format(quoted(name)))
        taken.add(name)
