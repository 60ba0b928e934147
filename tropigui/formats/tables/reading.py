"""The one reader behind every kind of table: from sheets to a plan, or to all that is wrong.

Each stage returns a new value: a `Block`, its `Header`, its `Layout`, a `Body` of tasks, and the
verdict on their plan. The product's own export gets its layout from `exported`, with no guess.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple

from tropigui.formats.importing.encoding import guess_note
from tropigui.formats.importing.notes import listed
from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.tables import verdict
from tropigui.formats.tables.cells.slips import without_slips
from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.columns.contents import Contents
from tropigui.formats.tables.columns.headers import LINK_FIELDS, TASK_FIELDS
from tropigui.formats.tables.columns.roles.casting import SURE
from tropigui.formats.tables.files.sources import sheets_of
from tropigui.formats.tables.report import Problem, Report
from tropigui.formats.tables.rows import programs
from tropigui.formats.tables.rows.body import TIMES, Body
from tropigui.formats.tables.rows.collecting import read_body
from tropigui.formats.tables.rows.reshaping import reshaped
from tropigui.formats.tables.seeing.blocks import Block, find_block, whole_sheet, with_chart_from
from tropigui.formats.tables.seeing.exported import export_layout
from tropigui.formats.tables.seeing.header import find_header
from tropigui.formats.tables.seeing.layout import (
    Layout,
    chosen_columns,
    find_layout,
    with_own_columns,
)
from tropigui.formats.tables.sheets import CHART_SHEET, OWN, Choices, Merge, Row, Sheet
from tropigui.formats.tables.tasks import costs, link_rows
from tropigui.formats.tables.tasks.task_rows import TaskRows
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr

_ROWS_SHARE, _FEW_TASKS, _MANY_MORE = 0.5, 3, 10
_PLACING = frozenset(
    ["start", "finish", "latest_finish", "period", "marks", "predecessors", "successors", "from"]
)
_PREFERRED = (
    "chosen",
    "export",
    "tasks",
    "diary",
    "lengths",
    "untitled",
    "log",
    "blank",
    "names",
    "assignments",
    "rates",
    "links",
    "other",
)


@dataclass
class Reading:
    """How a table was understood. It has a plan only if its report is clean."""

    sheet: str = ""
    sheet_names: list[str] = field(default_factory=list)
    schedules: list[str] = field(default_factory=list)
    """Those of the sheets that place tasks in time."""
    encoding: str = ""
    head: list[Row] = field(default_factory=list)
    """The first rows of the sheet, to preview."""
    merges: list[Merge] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    taken: dict[int, str] = field(default_factory=dict)
    """`task` or `phase`, by the number of each row that was taken."""
    report: Report = field(default_factory=Report)
    imported: Imported | None = None
    plan: PlanData | None = None
    """That of `imported`, or the one that looks implausible."""


class _Table(NamedTuple):
    block: Block
    layout: Layout


def read(data: bytes, options: ReadOptions) -> Imported:
    fields = (*TASK_FIELDS, *LINK_FIELDS, OWN)
    for name in options.columns.values():
        if name and name not in fields:
            raise PlanError(
                tr(
                    "{name} is not a field that a column can hold: {known}",
                    name=quoted(name),
                    known=", ".join(fields),
                )
            )
    reading = examine(data, choices_of(options), options.progress)
    if reading.imported is None:
        raise reading.report.error()
    return reading.imported


def choices_of(options: ReadOptions) -> Choices:
    return Choices(
        options.day_first,
        options.columns,
        encoding=options.encoding,
        sheet=options.sheet,
        is_confirmed=options.accept,
        into=options.into,
    )


def examine(data: bytes, choices: Choices, progress: Progress) -> Reading:
    """Read as much as can be read. Bad input is reported in the result, never raised."""
    reading = Reading()
    try:
        sheets = sheets_of(data, choices.encoding, stretch(progress, 0, _ROWS_SHARE))
        bodies = _bodies(_tables(sheets, choices, reading), choices, reading)
        plan = _plan(bodies, choices, reading, stretch(progress, _ROWS_SHARE, 1))
    except PlanError as error:
        problems = reading.report.problems
        problems[:] = [Problem("", 0, str(error)), *sorted(problems, key=_place)]
        return reading
    problems = reading.report.problems
    problems[:] = sorted(dict.fromkeys(problems), key=_place)  # A period's cell is read twice.
    if reading.report.is_clean or reading.report.open_plan:
        reading.plan = plan
    if reading.report.is_clean:
        reading.imported = Imported(plan, reading.report.notes.sentences())
    return reading


def _place(problem: Problem) -> tuple[str, int]:
    return problem.sheet, problem.row


def _tables(sheets: Iterable[Sheet], choices: Choices, reading: Reading) -> dict[str, _Table]:
    """The first table of each kind in the file."""
    first: dict[str, _Table] = {}
    for sheet in sheets:
        reading.encoding = sheet.encoding
        is_chosen = sheet.name.casefold() == (choices.sheet or "\0").casefold()
        if "export" in first and sheet.name == CHART_SHEET and not is_chosen:
            continue
        if (whole := whole_sheet(sheet)).rows:
            reading.sheet_names.append(sheet.name)
            kind = _kind(table := _best_table(whole))
            if kind == "tasks" and kind in first and _is_dwarfed(first[kind], table):
                del first[kind]
            first.setdefault("chosen" if is_chosen else kind, table)
            reading.schedules += [sheet.name] * (kind in ("export", "tasks", "diary"))
    if not first:
        raise PlanError(tr("the table is empty"))
    if choices.sheet and "chosen" not in first:
        names = reading.sheet_names
        raise PlanError(
            tr(
                "no sheet is called {sheet}; the file has {known}",
                sheet=quoted(choices.sheet),
                known=listed(names, 40) if any(names) else tr("no named sheets"),
            )
        )
    return first


def _best_table(whole: Block) -> _Table:
    """A scale may be no part of the plan, or head only a picture of a table's dates."""
    block = whole if export_layout(whole.head, Choices()) else find_block(whole)
    table = _table(block, Choices())
    if not block.scale or (_placed(table) >= _FEW_TASKS and not block.note):
        return table
    plain = _table(whole, Choices())
    if _placed(table) < _FEW_TASKS:
        return max(table, plain, key=_placed)
    is_dated = all(plain.layout.title(x).is_plain for x in ("start", "finish"))
    return plain if is_dated and _placed(plain) >= _FEW_TASKS else table


def _table(block: Block, choices: Choices) -> _Table:
    if layout := export_layout(block.head, choices):
        return _Table(block, layout)
    header = find_header(block.head, block.sheet.merges, block.scale, choices.header_row)
    marks = [k for k, x in chosen_columns(choices, header.titles).items() if x == "marks"]
    if marks and not block.scale:
        block = with_chart_from(block, min(marks), header.number)
        header = find_header(block.head, block.sheet.merges, block.scale, header.number)
    layout = find_layout(header, choices, block.scale)
    return _Table(block, with_own_columns(layout, header.rows, block.sheet.hidden_columns))


def _placed(table: _Table) -> int:
    """How many rows have a name and a time, under titles or beside a chart."""
    block, layout = table
    named = layout.named_column
    times = [
        k
        for x, k in layout.columns.items()
        if x in TIMES and (x == "marks" or layout.title(x).claims)
    ]
    rows = (row for row in block.head if row.number > layout.header_row)
    return (
        0 if named is None else sum(bool(x.text(named) and any(map(x.text, times))) for x in rows)
    )


def _is_dwarfed(table: _Table, other: _Table) -> bool:
    """A row or two with dates describe the project, if another sheet has many more."""
    count = _placed(table)
    return 0 < count <= _FEW_TASKS and _placed(other) > _MANY_MORE * count


def _kind(table: _Table) -> str:
    layout = table.layout
    if layout.is_export or not layout.is_usable:
        return "export" if layout.is_export else "other"
    if layout.of_links or layout.is_log:
        return "links" if layout.of_links else "log"
    if programs.lists_assignments(layout):
        return "assignments"
    if not layout.is_certain:
        return "rates" if "rate" in layout.columns else "names"
    if table.block.rows[-1].number <= layout.header_row:
        return "blank"
    is_titled = (
        sum(layout.title(x).is_plain or layout.title(x).strength(x) > SURE for x in layout.columns)
        > 1
    )
    if not is_titled and "marks" not in layout.columns:
        return "untitled"
    # An estimate or a budget may come before the schedule, which says when.
    rows = [row for row in table.block.head if row.number > layout.header_row]
    placing = {
        x for x in _PLACING & layout.columns.keys() if Contents(rows, layout.columns[x]).filled
    }
    if placing == {"start"} and layout.title("start").meanings == {"date"}:
        return "diary"  # Of meetings, or of hours worked.
    if verdict.is_timetable(layout, rows):
        return "log"
    if table.block.is_turned:
        return "diary"  # Such a grid may also show who came to each meeting.
    return "tasks" if placing else "lengths"


def _bodies(tables: dict[str, _Table], choices: Choices, reading: Reading) -> dict[str, Body]:
    """The `main` table, of tasks or else of links, and those on other sheets that go with it."""
    block, layout = tables.pop(next(kind for kind in _PREFERRED if kind in tables))
    reading.sheet, reading.head, reading.merges = block.sheet.name, block.shown, block.sheet.merges
    reading.layout, report = layout, reading.report
    if choices.columns or choices.header_row is not None:
        block, layout = _table(block, choices)
        reading.layout = layout
    if not choices.encoding and reading.encoding and (note := guess_note(reading.encoding)):
        report.notes.say(note)
    if block.note:
        report.notes.say(block.note)
    verdict.check_layout(layout, block.head, report)
    main = read_body(block, layout, choices.rows, report)
    wanted = (
        [] if layout.of_links else ["links", "rates", *["assignments"] * ("uses" not in main.cells)]
    )
    bodies = {
        x: read_body(*tables[x], {}, report if x == "links" else Report())
        for x in wanted
        if x in tables
    }
    if "assignments" in bodies:
        main = programs.with_assignments(main, bodies["assignments"], report)
    if "uses" not in main.cells:
        bodies.pop("rates", None)
    used = [body.sheet.name for body in (main, *bodies.values())]
    bodies = {"main": costs.with_unassigned_kept(reshaped(main, choices, report)), **bodies}
    if "links" in bodies:
        bodies["links"] = reshaped(bodies["links"], Choices(), report)
    if rivals := [name for name in reading.schedules if name not in used]:
        report.notes.say(
            tr(
                "The sheet {sheet} was read. The preview or --sheet can open the schedule on"
                " {names} instead.",
                sheet=quoted(reading.sheet),
                names=listed(rivals),
            )
        )
    if others := [name for name in reading.sheet_names if name not in (*used, *rivals)]:
        report.notes.say(tr("These sheets were not read: {names}.", names=listed(others)))
    reading.taken = dict.fromkeys(bodies["main"].numbers, "task")
    reading.taken |= dict.fromkeys(bodies["main"].headings, "phase")
    return bodies


def _plan(
    bodies: dict[str, Body], choices: Choices, reading: Reading, progress: Progress
) -> PlanData:
    report, main = reading.report, bodies["main"]
    before = deepcopy(report)
    linked = [bodies[x] for x in ("main", "links") if x in bodies]
    values = Values(linked, choices, report, stretch(progress, 0, 0.85))
    plan, rows = PlanData(units=values.units, calendar=choices.into.calendar), None
    if plan.calendar:
        values.keep_elapsed()
    for body in linked:
        if body.layout.of_links:
            plan = link_rows.with_listed_links(plan, body, values)
        else:
            rows = TaskRows(body, values)
            reading.taken |= dict.fromkeys(rows.summary_numbers, "phase")
            plan = link_rows.with_own_links(rows.plan, rows.names, body, values)
    if len(linked) == 1 and (mended := without_slips(main, values.faults, before.notes)):
        reading.report = before
        return _plan(bodies | {"main": mended}, choices, reading, progress)
    report.notes.say(*values.lengths.notes.values())
    if rows and report.is_clean:
        plan = rows.finished(plan, stretch(progress, 0.85, 1))
        if "rates" in bodies:
            plan = costs.with_listed_rates(plan, bodies["rates"], main)
    check_counts(len(plan.tasks), len(plan.links))
    if report.is_clean:
        verdict.check_plan(plan, main, rows.times if rows else None, choices, report)
    return plan
