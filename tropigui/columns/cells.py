"""The text of any cell of a task or a phase, for the sheet, labels, the inspector and print."""

from __future__ import annotations

from datetime import date
from functools import cached_property
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.outlook import Outlook
from tropigui.columns.column import Column, Figure
from tropigui.columns.table import column_named
from tropigui.plan.model import outline
from tropigui.plan.model.fields import MONEY, Kind
from tropigui.plan.model.money import money_words
from tropigui.plan.model.own_columns import own_sort_key
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.field_text import own_text, time_text, to_text
from tropigui.plan.text.ordering import sorted_rows
from tropigui.plan.text.predecessors import predecessors_text
from tropigui.plan.time import points
from tropigui.plan.time.date_text import date_words, short_date_words
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.length_text import number_text
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, decimal_text, unit_symbol
from tropigui.plan.windows import start_ticks
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.whole_days import has_times_of_day
from tropigui.support.translation import tr

_LINKS_SHOWN = 20


class TaskTexts:
    """The texts of a plan's cells, for an *end*: a task's row, or `~k` for phase k.

    The schedule may be that of an older plan, and is then matched to this one by key.
    """

    def __init__(
        self, plan: PlanData, schedule: Schedule | None, decimal_mark: str = ".",
        outlook: Outlook | None = None,
    ) -> None:  # fmt: skip
        """An `outlook` has the rows of the schedule."""
        self._outlook = outlook
        self.plan, self.schedule, self._mark = plan, schedule, decimal_mark
        self._values: dict[tuple[str, bool], Ints | None] = {}

    def text(self, end: int, name: str) -> str:
        """Return a cell's text as it is edited and copied."""
        plan, column = self.plan, column_named(self.plan, name)
        if column.figure:
            found = self._figure(column, end)
            return self._figure_text(column.figure, *found) if found else ""
        if name == "predecessors":
            return predecessors_text(plan, self._entering.own(end).tolist(), self._mark)
        if name == "outline":
            return outline.number_text(plan, self._numbers, end)
        table, row = plan.table_at(end)
        if column.own:
            return own_text(dict(table.values[row]).get(column.own.name), self._mark)
        if not hasattr(table, name):
            return self._phase_duration(end) if name == "duration" else ""
        return to_text(plan, name, getattr(table, name)[row], self._mark)

    def display(self, end: int, name: str) -> str:
        """Return a cell's text as a narrow column shows it."""
        column, (table, row) = column_named(self.plan, name), self.plan.table_at(end)
        if name == "predecessors":
            links = self.links_into(end)
            text = predecessors_text(self.plan, links[:_LINKS_SHOWN].tolist(), self._mark)
            return text + "; …" * (len(links) > _LINKS_SHOWN)
        if (money := self._money(column, end)) is not None:
            return money_words(money, "", self._mark, in_column=True)
        if moment := self._moment(column, end):
            return short_date_words(self._shown_date(moment[0], moment[2]))
        is_point = column.field and column.field.kind is Kind.POINT and hasattr(table, name)
        if is_point and points.is_dated(point := int(getattr(table, name)[row])):
            return short_date_words(points.date_of(point))
        return self.text(end, name) or (self._implied_remaining(end) if name == "remaining" else "")

    def words(self, end: int, name: str) -> str:
        """Return a cell's value as a tooltip or the inspector spells it out."""
        column = column_named(self.plan, name)
        if moment := self._moment(column, end):
            return date_words(points.datetime_of(moment[2]))
        if (money := self._money(column, end)) is not None:
            return money_words(money, self.plan.currency, self._mark)
        if column.figure is Figure.LENGTH and (found := self._figure(column, end)):
            return self.plan.units.words(found[2])
        return self.display(end, name)

    def value(self, end: int, name: str) -> int:
        """Return one cell of a computed column as a number, or `ABSENT`."""
        found = self._figure(column_named(self.plan, name), end)
        return found[2] if found else ABSENT

    def likenesses(self, name: str) -> list[int]:
        """Number the tasks so that those with one number `display` the same text in a column."""
        column, count = column_named(self.plan, name), len(self.plan.tasks)
        values = self.figures(name)[:count] if column.figure else column.stated(self.plan, "tasks")
        if name == "remaining" and self.plan.tasks.has("actual_start"):  # It may be implied.
            values = None
        return list(range(count) if values is None or values.dtype != np.int64 else values.tolist())

    def links_into(self, end: int) -> Ints:
        """Find the links into one end by a scan, which for a few cells beats an index."""
        return np.flatnonzero(self.plan.links.target == end)

    def sort_values(self, name: str) -> NDArray[Any]:
        """Return what a column sorts by, indexed by end: texts, or numbers and `ABSENT`."""
        plan, column = self.plan, column_named(self.plan, name)
        if column.figure:
            return self.figures(name)
        if name == "outline":
            return outline.first_rows(plan)
        if name == "predecessors":
            count = len(plan.tasks)
            first = np.full(count + len(plan.phases), count)
            np.minimum.at(first, plan.links.target, outline.first_rows(plan)[plan.links.source])
            return np.where(first < count, first, ABSENT)
        return outline.by_end(*(sort_values(plan, part, column) for part in ("tasks", "phases")))

    def sorted_keys(self, name: str, descending: bool) -> Ints:
        """Return the keys of the tasks and phases in a column's order. Ties keep the plan's."""
        plan = self.plan
        ends = np.argsort(outline.first_rows(plan), kind="stable")
        order = ends[sorted_rows(self.sort_values(name)[ends], descending)]
        keys: Ints = outline.by_end(plan.tasks.key, plan.phases.key)[order]
        return keys

    def figures(self, name: str) -> Ints:
        """Return a computed column, indexed by end."""
        parts = []
        for part in ("tasks", "phases"):
            table = getattr(self.plan, part)
            values = self._solved_values(column_named(self.plan, name), part == "phases")
            if values is None or not self.schedule:
                parts.append(np.full(len(table), ABSENT))
            else:
                parts.append(table.carried_from(getattr(self.schedule.plan, part), values, ABSENT))
        return outline.by_end(*parts)

    def _figure(self, column: Column, end: int) -> tuple[Schedule, int, int] | None:
        """The schedule, the end's place in it, and its value; None for an empty cell."""
        solved = self._solved_end(end)
        values = None if solved is None else self._solved_values(column, end < 0)
        if solved is None or values is None or not self.schedule:
            return None
        value = int(values[solved if solved >= 0 else ~solved])
        return None if value == ABSENT else (self.schedule, solved, value)

    def _money(self, column: Column, end: int) -> int | None:
        if column.figure is Figure.MONEY:
            found = self._figure(column, end)
            return found[2] if found else None
        if not (column.field and column.field.kind is Kind.MONEY and self.text(end, column.name)):
            return None
        return int(getattr(self.plan.tasks, column.name)[end])

    def _moment(self, column: Column, end: int) -> tuple[Schedule, int, int] | None:
        found = (
            self._figure(column, end) if column.figure in (Figure.START, Figure.FINISH) else None
        )
        return found if found and found[0].timeline.is_dated else None

    def _figure_text(self, figure: Figure, schedule: Schedule, end: int, value: int) -> str:
        plan, timeline = schedule.plan, schedule.timeline
        match figure:
            case Figure.START | Figure.FINISH:
                return time_text(plan, int(timeline.points(value)), self._mark)
            case Figure.LENGTH:
                return time_text(plan, value, self._mark)
            case Figure.SLIP:
                return "+" * (value > 0) + time_text(plan, value, self._mark)
            case Figure.WORK:
                return decimal_text(value / HOUR, 2).replace(".", self._mark) + unit_symbol("hour")
            case Figure.MONEY:
                return number_text(value, MONEY, self._mark)
            case Figure.PERCENT:
                return f"{value}%"
            case Figure.FLAG:
                return tr("Yes") if value else ""
            case _:
                assert_never(figure)

    def _shown_date(self, schedule: Schedule, position: int) -> date:
        """A moment, without its time of day only in a plan whose work fills whole days."""
        when = points.datetime_of(position)
        return when if has_times_of_day(schedule) else when.date()

    def _solved_values(self, column: Column, of_phases: bool) -> Ints | None:
        if (key := (column.name, of_phases)) not in self._values:
            work = column.of_phases if of_phases else column.of_tasks
            self._values[key] = work(self.schedule) if work and self.schedule else None
            if column.of_runs and self._outlook and not of_phases:
                self._values[key] = column.of_runs(self._outlook)
        return self._values[key]

    def _solved_end(self, end: int) -> int | None:
        if not self.schedule:
            return None
        table, row = self.plan.table_at(end)
        solved = self.schedule.plan.tasks if end >= 0 else self.schedule.plan.phases
        found = row if solved.key is table.key else solved.row_of(table.key[row])
        return found if found is None or end >= 0 else ~found

    def _implied_remaining(self, end: int) -> str:
        """What the duration leaves of a task that is under way, where none was typed."""
        if end < 0 or (row := self._solved_end(end)) is None or not self.schedule:
            return ""
        timeline = self.schedule.timeline
        if not timeline.started[row] or timeline.finished[row]:
            return ""
        return time_text(self.plan, timeline.length(int(timeline.work[row]), row), self._mark)

    def _phase_duration(self, end: int) -> str:
        if (solved := self._solved_end(end)) is None or not self.schedule:
            return ""
        first, last = (int(ends[~solved]) for ends in self.schedule.phase_ticks)
        return time_text(self.plan, last - first, self._mark)

    @cached_property
    def _entering(self) -> Entering:
        return Entering(self.plan, None)

    @cached_property
    def _numbers(self) -> Ints:
        return outline.numbers(self.plan)


def sort_values(plan: PlanData, part: str, column: Column) -> NDArray[Any]:
    """Return what a stated column of one table sorts by: texts, or numbers with `ABSENT`."""
    values, kind = column.stated(plan, part), column.field and column.field.kind
    is_text = kind in (Kind.PHASE, Kind.USES, Kind.FLAG) or (
        column.field and column.field.dtype is object
    )
    if values is None:
        return np.full(
            len(getattr(plan, part)), "" if is_text else ABSENT, object if is_text else np.int64
        )
    if column.own:
        return _own_ranks(plan, column, values)
    if kind in (Kind.LENGTH, Kind.DURATION):
        return np.where(values == ABSENT, ABSENT, plan.units.recounted(values, False))
    if kind is Kind.POINT:
        return start_ticks(plan.calendar, values)
    if kind in (Kind.PHASE, Kind.USES, Kind.FLAG):
        return np.array([to_text(plan, column.name, x) for x in values.tolist()], object)
    return values


def _own_ranks(plan: PlanData, column: Column, cells: NDArray[Any]) -> NDArray[Any]:
    """Texts stay texts. Other values are ranked among those of the tasks and phases together."""
    assert column.own
    if column.own.type == "text":
        return np.where(cells == np.array(None), "", cells)
    every = {x for part in ("tasks", "phases") for x in np.asarray(column.stated(plan, part))} - {
        None
    }
    ordered = sorted(every, key=own_sort_key)
    rank = {value: place for place, value in enumerate(ordered)}
    return np.array([rank.get(x, ABSENT) for x in cells.tolist()], np.int64)


class Entering:
    """The links that enter each of some ends, or of all, found in one pass."""

    def __init__(self, plan: PlanData, ends: Ints | None) -> None:
        target = plan.links.target
        rows = np.arange(len(target)) if ends is None else np.flatnonzero(np.isin(target, ends))
        self._rows = rows[np.argsort(target[rows], kind="stable")]
        self._targets, self._resource = target[self._rows], plan.links.resource

    def __getitem__(self, end: int) -> Ints:
        first, last = self._targets.searchsorted((end, end + 1))
        return self._rows[first:last]

    def own(self, end: int) -> Ints:
        """Return the user's own links into an end, without those that levelling added."""
        rows = self[end]
        return np.compress(self._resource[rows] == "", rows)
