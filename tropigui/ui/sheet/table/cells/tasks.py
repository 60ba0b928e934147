"""The cells of the task table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from tropigui.columns.cells import Entering, TaskTexts
from tropigui.columns.column import Spelling
from tropigui.columns.computed import COMPUTED, PERCENT
from tropigui.columns.table import column_named, columns_of
from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS, with_fact
from tropigui.plan.model import outline
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.validation.plan_faults import InvalidValue
from tropigui.plan.text.predecessors import Predecessor, PredecessorParser, predecessors_text
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import Spans, point_words
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr
from tropigui.ui.document import fields, typed_dates
from tropigui.ui.sheet.table.cells import predecessors
from tropigui.ui.sheet.table.cells.base import BadCell, Entries, TableCells, read_column
from tropigui.ui.sheet.table.columns import (
    TableColumn,
    explanation,
    table_column,
)

_LINKS_IN_WORDS = 6
_CALENDARS_LISTED = _LINKS_SHOWN = 20
_FIRST = (
    *("id", "outline", "name", "duration", "start", "finish", "predecessors"),
    *(PERCENT, *FACT_FIELDS, "start_variance", "finish_variance"),
)


FEW_TASKS = 25
_OF_DRAWN = ("id", "name", "duration", "earliest_start", "latest_start")
_OF_DATED = ("id", "name", "duration", "start", "finish", "predecessors", "total_float")
_ONCE_SET = (*WINDOW_FIELDS, "sync_group")
_ONCE_OF_USE = ("uses", "calendar", PERCENT)


class TaskCells(TableCells):
    """The task table's cells. A negative row is a phase or, past those, a group's heading."""

    PART = "tasks"
    FIRST_TYPED = "name"

    @staticmethod
    def columns(plan: PlanData) -> list[TableColumn]:
        every = columns_of(plan)
        return [table_column(every[name]) for name in dict.fromkeys([*_FIRST, *every])]

    @classmethod
    def usual_fields(cls, plan: PlanData) -> list[str]:
        """Return the Plan view's few fields, and after them the others that hold something."""
        every, tasks = columns_of(plan), plan.tasks
        has_windows = tasks.has("earliest_start") or tasks.has("latest_start")
        is_drawn = not plan.calendar and (has_windows or len(tasks) <= FEW_TASKS)
        return [
            *(_OF_DRAWN if is_drawn else ()),
            *_OF_DATED,
            *(name for name in _ONCE_SET if tasks.has(name)),
            *(name for name in _ONCE_OF_USE if every[name].in_use(plan)),
            *(name for name, column in every.items() if column.own),
        ]

    def explanation(self, field: str) -> str:
        if field == "calendar" and self.plan.calendars:
            text = tr("Empty for the plan's own, or one of: {names}")
            return text.format(names=", ".join(list(self.plan.calendars)[:_CALENDARS_LISTED]))
        return explanation(self.plan, "tasks", field)

    def prompt(self) -> str:
        return tr("Type a task")

    def adding_name(self) -> str:
        return tr("Add task")

    def label(self, row: int) -> str:
        return self.lines.title(self.plan, row) if self.lines else self.plan.tasks.label(row)

    def takes(self, row: int, field: str) -> bool:
        if row >= len(self.keys):
            return field not in COMPUTED
        return row >= 0 or (_is_of_phases(self.plan, field) and not self._is_heading(row))

    def text(self, row: int, field: str) -> str:
        if self._is_heading(row):
            return self.label(row) if field == "name" else ""
        return self._texts.text(row, field)

    def display(self, row: int, field: str) -> str:
        if self._is_heading(row):
            return self.text(row, field)
        phases = self.plan.phases
        if field == "id" and row < 0 and phases.id[~row] == phases.paths[~row]:
            return ""  # It would only repeat the names.
        if not self.plan.calendar and (point := self._point(row, field)) != ABSENT:
            return point_words(self.plan, point)
        if field == "predecessors" and self._has_levelling:
            return self._marked_predecessors(self._texts.links_into(row)[:_LINKS_SHOWN])
        return self._texts.display(row, field)

    def whole_column(self, rows: Iterable[int], field: str) -> Iterator[str]:
        """Display many cells of a column, with all their links, in ways that pay off for many."""
        likenesses, known = self._texts.likenesses(field), dict[int, str]()
        for row in rows:
            if field == "name":
                yield self.label(row)
            elif field == "predecessors":
                is_marked = self._has_levelling and not self._is_heading(row)
                yield (
                    self._marked_predecessors(self._entering[row])
                    if is_marked
                    else self.text(row, field)
                )
            elif row < 0:
                yield self.display(row, field)
            else:
                if likenesses[row] not in known:
                    known[likenesses[row]] = self.display(row, field)
                yield known[likenesses[row]]

    def _point(self, row: int, field: str) -> int:
        if field in ("start", "finish"):
            return self._texts.value(row, field)
        is_stated = row >= 0 and field in fields.POINT_FIELDS and hasattr(self.plan.tasks, field)
        return int(getattr(self.plan.tasks, field)[row]) if is_stated else ABSENT

    def _marked_predecessors(self, rows: Ints) -> str:
        """The user's own links, and then in brackets the tasks waited for to get a resource."""
        plan, is_turn = self.plan, self.plan.links.resource[rows] != ""
        own = predecessors_text(plan, rows[~is_turn].tolist(), fields.decimal_mark())
        turns = "; ".join(map(plan.id_at, plan.links.source[rows[is_turn]].tolist()))
        return f"{own} {tr('(waits for {tasks})', tasks=turns)}".strip() if turns else own

    @cached_property
    def _has_levelling(self) -> bool:
        return self.plan.links.has("resource")

    @cached_property
    def _entering(self) -> Entering:
        return Entering(self.plan, None)

    def tooltip(self, row: int, field: str) -> str:
        if self._is_heading(row):
            return self.text(row, field)
        if field != "predecessors":
            return self._texts.words(row, field)
        rows = self._texts.links_into(row)[: _LINKS_IN_WORDS + 1]
        words = _in_words(self.plan, predecessors.predecessors_of(self.plan.links, rows), row)
        if (self.plan.links.resource[rows] != "").any():
            words += "\n" + tr(
                "Levelling added the links in brackets. Typing here leaves them as they are."
            )
        return words

    def sorted_keys(self, field: str, descending: bool) -> Ints:
        return self._texts.sorted_keys(field, descending)

    def greatest(self, field: str) -> str:
        if not len(values := self._texts.sort_values(field)):
            return ""
        end = int(values.argmax())  # Indexed by end, so the phases come last.
        return self._texts.display(end if end < len(self.keys) else end - len(values), field)

    def meaning(self, row: int, field: str, text: str) -> str:
        if field == "predecessors":
            return self._predecessors_meaning(row, text)
        if field == "finish":
            return tr("A new finish changes the duration")
        field = "held" if field == "start" else field
        if field in fields.POINT_FIELDS and text.strip():
            near = typed_dates.start_day(self.plan, self.schedule, row)
            point = fields.from_text(self.plan, field, text, near)
            words = point_words(self.plan, point, finish=field.endswith("finish"))
            return typed_dates.time_off_words(self.plan, row, field, point) or words
        if field == "calendar":
            return self.explanation(field)
        return ""

    def written(self, rows: Ints, entries: Entries, progress: Progress = unwatched) -> PlanData:
        plan, is_new = self.plan, rows >= len(self.keys)
        if len(firsts := np.unique(rows, return_index=True)[1]) < len(rows):
            # A task that stands in several groups takes the first of its texts.
            is_first = np.isin(np.arange(len(rows)), firsts)
            entries = {field: _of_some(texts, is_first) for field, texts in entries.items()}
        if is_new.any():
            ids = self._fresh_ids(int(is_new.sum()), entries.get("id", ()))
            plan = edits.add_tasks(plan, len(ids), id=ids)
            entries = {field: _without_blanks(texts, is_new) for field, texts in entries.items()}
        # Predecessors may name any task of the same block, and phases may come and go.
        order = sorted(entries, key=lambda name: (name == "parent", name == "predecessors"))
        if "duration" in entries and entries.keys() & {PERCENT, *FACT_FIELDS}:
            # Facts follow from the duration and change it, but one that is given with them stands.
            order.insert(len(order) - ("parent" in entries), "duration")
        for done, field in enumerate(order):
            share = stretch(progress, done / len(order), (done + 1) / len(order))
            if field == "actual_start" and "actual_finish" in entries:
                # A finish that is about to be replaced must not refuse the new start.
                finishes = _of_some(entries["actual_finish"], rows >= 0)
                replaced = rows[[text is not None for text in finishes]]
                plan = with_fact(plan, replaced, "actual_finish", ABSENT)
            plan = self._with_mixed_column(plan, rows, field, entries[field], share)
        return plan

    def _with_mixed_column(
        self, plan: PlanData, rows: Ints, field: str, texts: Sequence[str | None], share: Progress
    ) -> PlanData:
        """A row that has no such field is passed over."""
        is_progress = field in (PERCENT, *FACT_FIELDS)
        planned = self.update.planned(plan, self.schedule) if self.update and is_progress else None
        is_phase = (rows < 0) & (rows >= -len(self.plan.phases)) & _is_of_phases(plan, field)
        near = typed_dates.start_day(self.plan, self.schedule, rows[0] if len(rows) == 1 else -1)
        spelling = fields.spelling(plan, near)
        for part, chosen in (("tasks", rows >= 0), ("phases", is_phase)):
            if chosen.any():
                own = texts if chosen.all() else _of_some(texts, chosen)
                plan = _with_column(plan, part, rows, field, own, spelling, planned, share)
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
        return TaskTexts(self.plan, self.schedule, fields.decimal_mark(), self.outlook)

    @cached_property
    def _parser(self) -> PredecessorParser:
        return PredecessorParser.of(self.plan, fields.decimal_mark())

    @cached_property
    def _with_new_task(self) -> PlanData:
        return edits.add_tasks(self.plan, name=tr("The new task"))


def _is_of_phases(plan: PlanData, field: str) -> bool:
    return field == "predecessors" or (field != "parent" and field in columns_of(plan, "phases"))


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
    spelling: Spelling,
    planned: Spans | None,
    progress: Progress,
) -> PlanData:
    if field == "predecessors":
        parse = PredecessorParser.of(plan, fields.decimal_mark()).parse
        given, cells = read_column(rows, field, texts, parse, stretch(progress, 0, 0.5))
        cells = cells * len(given) if len(cells) == 1 else cells
        return predecessors.with_predecessors(plan, given, cells, stretch(progress, 0.5, 1))
    column = column_named(plan, field, part)
    assert column.reader and column.store
    plan, read = column.reader(plan, [text for text in texts if text], spelling)
    given, values = read_column(rows, field, texts, partial(_read, read, field), progress)
    if field == "id":
        _check_ids(plan, rows, given, values * len(given) if len(values) == 1 else values)
    own_rows = given if part == "tasks" else ~given
    try:
        return column.store(plan, part, own_rows, values, planned) if values else plan
    except InvalidValue as error:
        index = np.argmax(rows == (~error.row if error.part == "phases" else error.row))
        raise BadCell(int(index), field, error) from None


def _of_some(texts: Sequence[str | None], chosen: Flags) -> list[str | None]:
    """A text for each row, which is None where the row is not chosen."""
    every = list(texts) * (len(chosen) // len(texts))
    return [text if wanted else None for text, wanted in zip(every, chosen.tolist(), strict=True)]


def _read(read: Callable[[str], Any], field: str, text: str) -> Any:
    value = read(text)
    if field == "duration" and value < 0:
        raise PlanError(tr("a duration cannot be negative"))
    if field == "id" and not value:
        raise PlanError(tr("a task needs an id"))
    return value


def _check_ids(plan: PlanData, rows: Ints, given: Ints, ids: list[str]) -> None:
    taken = set(np.delete(outline.by_end(plan.tasks.id, plan.phases.id), given).tolist())
    for row, name in zip(given.tolist(), ids, strict=True):
        if name in taken:
            problem = tr("another task has the id {name}")
            raise BadCell(int(np.argmax(rows == row)), "id", problem.format(name=quoted(name)))
        taken.add(name)
