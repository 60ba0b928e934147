"""The schedule as the rows of a table, for the CSV and the workbook alike."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property, partial
from typing import Any, NamedTuple, assert_never

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.outlook import Outlook, simulate
from tropigui.columns.column import Column, Figure
from tropigui.columns.computed import PERCENT
from tropigui.columns.table import columns_of
from tropigui.formats.tables.notation.cells import fenced
from tropigui.formats.tables.notation.link_details import DETAILS, details_text
from tropigui.formats.tables.notation.resource_cells import resources_writer, written_names
from tropigui.formats.tables.seeing.exported import own_title
from tropigui.formats.tables.writing.plan_details_out import (
    details_cells,
    needs_details,
    phase_windows,
)
from tropigui.plan.edits.tasks import pick_tasks
from tropigui.plan.model.fields import MONEY, WHOLE, WINDOW_FIELDS, Kind, Tasks
from tropigui.plan.model.outline import by_end, gathered, spelt_out
from tropigui.plan.model.own_columns import OwnValue
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.text.field_text import own_text
from tropigui.plan.text.predecessors import predecessors_text
from tropigui.plan.time import points
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Ints, Points
from tropigui.plan.time.length_text import number_text
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import HOUR, Units, is_elapsed
from tropigui.plan.windows import PHASE_WINDOWS, resolve_bounds
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_PIECE = 512
_USUAL = (
    *("id", "name", "duration", "room", *WINDOW_FIELDS),
    *("sync_group", "parent", "notes", "free_float", "total_float", "on_critical_path"),
)


@dataclass(frozen=True, slots=True)
class Number:
    """A length of time or a share, with the digits that read back to it exactly."""

    digits: str
    symbol: str = ""
    """Its unit, in a column whose title names none."""


Value = str | Number | date | None


class _Column(NamedTuple):
    title: str
    values: NDArray[Any]
    show: Callable[[Any], Value]


class ScheduleTable:
    def __init__(
        self,
        schedule: Schedule,
        rows: Ints,
        decimal_mark: str = ".",
        progress: Progress = unwatched,
    ) -> None:
        """`rows` are those of the tasks to write. `progress` follows any simulation."""
        self._progress = progress
        self._schedule, self._decimal_mark, self.task_rows = schedule, decimal_mark, rows
        plan, self._lists_phase_links = _between_tasks(schedule.plan)
        self.plan = plan
        """As the columns show it, with links and windows on tasks alone."""
        self.times = _schedule_points(schedule)
        """Also of the phases, by a link's end."""
        self._windows = _window_points(plan, phase_windows(schedule.plan).tasks)
        written = pick_tasks(schedule.plan, rows)
        has_details = len(rows) > 0 and needs_details(written)
        self._details_cells = details_cells(written, self._lists_phase_links) if has_details else {}
        is_written = np.zeros(len(plan.tasks), bool)
        is_written[rows] = True
        is_entering = is_written[plan.links.target]
        self.link_rows = np.flatnonzero(is_entering & is_written[plan.links.source])
        self._lost_links = int(is_entering.sum()) - len(self.link_rows)
        self._link_order = self.link_rows[
            np.argsort(plan.links.target[self.link_rows], kind="stable")
        ]
        self._targets = plan.links.target[self._link_order]
        self._length = cache(partial(self._value, ""))
        self.point = cache(partial(self._value, plan.units.unit[0] if plan.calendar else ""))
        self._resource_names = written_names(plan.resources)
        self._unit = f" ({plan.units.unit}s)"
        self._columns = [*self._usual_columns(), *self._optional_columns()]

    def header(self) -> list[str]:
        return [column.title for column in self._columns]

    def rows(self, progress: Progress) -> Iterator[tuple[Value, ...]]:
        for first in range(0, len(self.task_rows), _PIECE):
            progress(first / len(self.task_rows))
            rows = self.task_rows[first : first + _PIECE]
            piece = (map(show, values[rows].tolist()) for _, values, show in self._columns)
            yield from zip(*piece, strict=True)

    def notes(self, lacking: str) -> list[str]:
        """Say what the file cannot hold of the plan. `lacking` is a sentence with `{names}`."""
        plan, tasks = self.plan, self.plan.tasks
        settings = {
            tr("calendar"): not len(self.task_rows) and plan.calendar,
            tr("objective"): plan.objective != PlanData.objective,
            tr("deadline"): plan.deadline != ABSENT,
            tr("group settings"): plan.group_limits or plan.tighten != PlanData.tighten,
            tr("tolerance"): plan.tolerance,
        }
        settings[tr("resource ids")] = plan.resources.has("name")
        never_held = {tr("baselines"): plan.baselines, tr("layouts"): plan.layouts}
        lost = ({} if self._details_cells else settings) | never_held
        names = [name for name, is_lost in lost.items() if is_lost]
        notes = [tr(lacking, names=", ".join(names))] if names else []
        if not self._details_cells and (plan.at or (tasks.held != ABSENT).any()):
            notes.append(
                tr(
                    "The file has the dates that you chose. Opened as a plan, it starts from the"
                    " earliest schedule."
                )
            )
        typed = [getattr(tasks, name) for name in WINDOW_FIELDS]
        if not np.array_equal(typed, self._windows):
            notes.append(tr("Windows that count from the project start were written as dates."))
        if not self._lists_phase_links:
            notes.append(
                tr("The phases' links join too many tasks to list: they are in Plan details.")
            )
        if self._lost_links:
            notes.append(
                tr(
                    "Links from tasks that are not exported were left out: {lost_links:,}.",
                    lost_links=self._lost_links,
                )
            )
        return notes

    def _usual_columns(self) -> Iterator[_Column]:
        """Scripts rely on these titles and places."""
        plan, tasks = self.plan, self.plan.tasks
        calendar = plan.calendar
        point, length = self.point, self._length
        at = "" if calendar else self._unit
        start, finish, earliest, latest = self.times
        yield _Column("Task", tasks.id, fenced)
        yield _Column("Name", tasks.labels(), fenced)
        yield _Column("Start" + at, start, point)
        yield _Column("Finish" + at, finish, point)
        unit = _defined_unit(plan.units, self._decimal_mark)
        yield _Column(f"Duration ({unit})", tasks.duration, length)
        yield _Column("Earliest optimal start" + at, earliest, point)
        yield _Column("Latest optimal start" + at, latest, point)

        yield self._column(columns_of(plan)["room"])
        yield _Column("Predecessors", np.arange(len(tasks)), self._predecessors)
        origin = f" (project start {calendar.start})" if calendar and self._hides_start() else at
        for name, window in zip(WINDOW_FIELDS, self._windows, strict=True):
            title = FIELDS[name].heading + (origin if name == "earliest_start" else at)
            yield _Column(title, window, point)
        yield _Column("Sync group", tasks.sync_group, fenced)
        yield _Column("Phase", plan.phase_paths, fenced)
        yield _Column("Notes", tasks.notes, fenced)
        for name in ("free_float", "total_float", "on_critical_path"):
            yield self._column(columns_of(plan)[name])

    def _optional_columns(self) -> Iterator[_Column]:
        """Those that the plan uses."""
        plan = self.plan
        for column in columns_of(plan).values():
            if column.heading and column.name not in _USUAL and self._is_used(column):
                yield self._column(column)
        if any(map(plan.links.has, DETAILS)):
            yield _Column("Link details", np.arange(len(plan.tasks)), self._details)
        for piece in range(max(map(len, self._details_cells.values()), default=0)):
            texts = np.full(len(plan.tasks), "", object)
            for place, pieces in self._details_cells.items():
                texts[self.task_rows[place]] = "".join(pieces[piece : piece + 1])
            yield _Column("Plan details" + f" {piece + 1}" * (piece > 0), texts, str)

    def _is_used(self, column: Column) -> bool:
        plan = self.plan
        if column.name == "actual_start":  # Its title holds the status date.
            return column.in_use(plan)
        if column.of_runs and not len(plan.tasks):
            return False
        if column.name == PERCENT:
            return plan.tasks.has("actual_start")
        return plan.tasks.has(column.name) if column.field else column.in_use(plan)

    def _column(self, column: Column) -> _Column:
        plan, stated = self.plan, column.stated(self.plan, "tasks")
        if column.of_runs:
            stated = column.of_runs(self._outlook)
        remarks, show = [], self._shower(column)
        is_point = show is self.point or column.figure is Figure.FINISH
        is_counted = show is self._length or (is_point and not plan.calendar)
        if is_counted and column.name != "total_float":
            remarks.append(f"{plan.units.unit}s")
        if column.figure is Figure.WORK:
            remarks.append("hours")
        if column.name == "actual_start" and plan.status_date != ABSENT:
            remarks.append(f"status date {points.point_text(plan.status_date, plan.units)}")
        title = (own_title(column.heading) if column.own else column.heading) + (
            f" ({'; '.join(remarks)})" if remarks else ""
        )
        return _Column(title, column.for_export(self._schedule) if stated is None else stated, show)

    @cached_property
    def _outlook(self) -> Outlook:
        return simulate(self._schedule, progress=self._progress)

    def _shower(self, column: Column) -> Callable[[Any], Value]:
        plan, mark = self.plan, self._decimal_mark
        kind = column.field.kind if column.field else column.figure
        match kind:
            case None:
                return self._own_value
            case Kind.POINT:
                return self.point
            case Figure.START | Figure.FINISH:
                return lambda at: self.point(
                    at if at == ABSENT else int(self._schedule.timeline.points(at))
                )
            case Kind.LENGTH | Kind.DURATION | Figure.LENGTH | Figure.SLIP:
                return self._length
            case Kind.USES:
                cell = resources_writer(plan.resources, mark)
                return cache(lambda uses: fenced(cell(uses)))
            case Kind.FLAG | Figure.FLAG:
                return lambda flag: "yes" if flag == 1 else ""
            case Figure.PERCENT:
                return _percent
            case Figure.WORK:
                return lambda work: Number(number_text(work, HOUR, mark))
            case Kind.MONEY | Figure.MONEY:
                return lambda x: None if x == ABSENT else Number(number_text(x, MONEY, mark))
            case Kind.AMOUNT:
                return lambda amount: Number(number_text(amount, WHOLE, mark))
            case Kind.ID | Kind.TEXT | Kind.NAME | Kind.CALENDAR | Kind.RESOURCE:
                return fenced
            case Kind.POSITION | Kind.END | Kind.LINK_TYPE | Kind.PHASE | Kind.VALUES | Kind.DAYS:
                raise NotImplementedError(f"{column.name} is no column of a table")
            case _:
                assert_never(kind)

    def _own_value(self, cell: OwnValue | None) -> Value:
        if isinstance(cell, bool):
            return "yes"
        if isinstance(cell, float):
            return Number(own_text(cell, self._decimal_mark))
        return fenced(cell) if isinstance(cell, str) else cell

    def _value(self, symbol: str, point: int) -> Value:
        if point == ABSENT:
            return None
        if points.is_dated(point):
            return points.date_of(point)
        if is_elapsed(point):
            return self.plan.units.short(point).replace(".", self._decimal_mark)
        return Number(number_text(point, self.plan.units.ticks, self._decimal_mark), symbol)

    def _links_into(self, row: int) -> Ints:
        first, stop = self._targets.searchsorted([row, row + 1])
        return self._link_order[first:stop]

    def _predecessors(self, row: int) -> str:
        rows = self._links_into(row)
        binding = rows[~self.plan.links.ignored[rows]].tolist()
        return fenced(predecessors_text(self.plan, binding, self._decimal_mark, local=False))

    def _details(self, row: int) -> str:
        rows = self._links_into(row).tolist()
        return fenced(details_text(self.plan, rows, self._resource_names, self._decimal_mark))

    def _hides_start(self) -> bool:
        """Whether a reader that starts on the table's first date would start too soon."""
        plan = self.plan
        assert plan.calendar
        values = np.concatenate([*self.times, *self._windows, plan.tasks.actual_start])
        values = values[values != ABSENT]
        dated = points.is_dated(values)
        start = points.wall_of(plan.calendar.start)
        return not dated.all() or bool((points.walls(values) < start).any())


def _between_tasks(plan: PlanData) -> tuple[PlanData, bool]:
    """With the phases' windows passed to their tasks; and their links, unless too many result."""
    try:
        return spelt_out(plan), True
    except PlanError:
        return spelt_out(replace(plan, links=plan.links.take(~plan.links.at_phase))), False


def _percent(number: int) -> Value:
    return None if number == ABSENT else Number(str(number), "%")


def _defined_unit(units: Units, decimal_mark: str) -> str:
    """`days`, or `days of 7.5h` if they are not the usual ones."""
    text = f"{units.unit}s"
    odd_day = units.hours_per_day != Units.hours_per_day
    if units.unit == "week" and (odd_day or units.days_per_week != Units.days_per_week):
        text += f" of {units.days_per_week:.15g}d"
    if units.unit in ("day", "week") and odd_day:
        text += f" of {units.hours_per_day:.15g}h"
    return text.replace(".", decimal_mark)


def _schedule_points(schedule: Schedule) -> list[Points]:
    """Start, finish and the optimal range, by end: ticks or, with a calendar, dated points."""
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    start, finish = map(by_end, schedule.bars, schedule.phase_bars)
    earliest, latest = (
        by_end(begin, gathered(plan, begin, np.minimum, -ABSENT))
        for begin in (timeline.spans(at).begin for at in (optimum.earliest, optimum.latest))
    )
    if not plan.calendar:
        return list(map(points.from_start, (start, finish, earliest, latest)))
    lasts = by_end(plan.tasks.duration != 0, np.less(*schedule.phase_bars))
    starts = np.concatenate([start, earliest, latest])
    begins_day = _begins_day(plan.calendar, starts)
    ends_day = _ends_day(plan.calendar, starts) & ~np.tile(lasts, 3)
    is_whole = (begins_day | ends_day).reshape(3, -1).all(axis=0)
    is_whole &= _ends_day(plan.calendar, finish) | ~lasts
    if not is_whole[: len(plan.tasks)].all():  # A phase may begin with a milestone, at nightfall.
        return [points.moments(walls) for walls in (start, finish, earliest, latest)]
    # Work that ends at midnight belongs to the day before.
    first, soonest, last = np.split(starts - ~begins_day, 3)
    return [
        points.moments(walls // DAY * DAY, True)
        for walls in (first, np.where(lasts, finish - 1, first), soonest, last)
    ]


def _begins_day(calendar: Calendar, walls: Ints) -> Any:
    at = calendar.ticks_at(walls)
    return (at == calendar.ticks_at(walls // DAY * DAY)) & (calendar.start_walls(at) == walls)


def _ends_day(calendar: Calendar, walls: Ints) -> Any:
    return calendar.ticks_at(walls) == calendar.ticks_at(-(-walls // DAY) * DAY)


def _window_points(plan: PlanData, of_phases: Tasks) -> list[Ints]:
    """The windows as typed, but with a calendar a number becomes the date that binds alike.

    A bound that no date can stand for stays a number: one before the project start, and an
    earliest finish right at it. So does a phase's, by which a reader knows it.
    """
    typed = {name: getattr(plan.tasks, name) for name in WINDOW_FIELDS}
    counted = {name: (x >= 0) & ~points.is_dated(x) for name, x in typed.items()}
    for name in PHASE_WINDOWS:
        counted[name] &= typed[name] != getattr(of_phases, name)
    counted["earliest_finish"] &= typed["earliest_finish"] > 0
    if not plan.calendar or not np.any(list(counted.values())):
        return list(typed.values())
    days, exact = {}, {}
    for name, column in typed.items():
        ticks = np.where(counted[name], column, 0)
        ends = name.endswith("finish") & (ticks > 0) & (plan.tasks.duration != 0)
        walls = np.where(ends, plan.calendar.finish_walls(ticks), plan.calendar.start_walls(ticks))
        days[name] = np.where(
            counted[name], points.moments((walls - ends) // DAY * DAY, True), column
        )
        exact[name] = np.where(counted[name], points.moments(walls), column)
    wanted = resolve_bounds(plan).ticks
    found = resolve_bounds(replace(plan, tasks=replace(plan.tasks, **days))).ticks
    days_do = all(np.array_equal(wanted[name], found[name]) for name in WINDOW_FIELDS)
    return list((days if days_do else exact).values())
