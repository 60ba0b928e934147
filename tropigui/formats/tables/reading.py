"""The one reader behind every kind of table: from sheets to a plan, or to all that is wrong."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import chain

from tropigui.formats.importing.encoding import guess_note
from tropigui.formats.importing.notes import listed
from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.tables.columns import painting, verdict
from tropigui.formats.tables.columns.headers import LINK_FIELDS, TASK_FIELDS
from tropigui.formats.tables.columns.layout import Layout, find_layout, read_head
from tropigui.formats.tables.columns.turning import turned
from tropigui.formats.tables.files.sources import sheets_of
from tropigui.formats.tables.report import Problem, Report
from tropigui.formats.tables.rows.body import Body, read_body
from tropigui.formats.tables.rows.reshaping import reshape
from tropigui.formats.tables.rows.values import Values
from tropigui.formats.tables.sheets import CHART_SHEET, Choices, Row, Sheet
from tropigui.formats.tables.tasks import link_rows
from tropigui.formats.tables.tasks.task_rows import TaskRows
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr

_ROWS_SHARE = 0.5
_PLACING = frozenset(["start", "finish", "period", "marks", "predecessors", "successors", "from"])


@dataclass
class Reading:
    """How a table was understood. It has a plan only if its report is clean."""

    sheet: str = ""
    sheet_names: list[str] = field(default_factory=list)
    encoding: str = ""
    head: list[Row] = field(default_factory=list)
    """The first rows of the sheet, to preview."""
    layout: Layout = field(default_factory=Layout)
    report: Report = field(default_factory=Report)
    imported: Imported | None = None


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    head: list[Row]
    layout: Layout
    is_turned: bool = False
    is_painted: bool = False


def read(data: bytes, options: ReadOptions) -> Imported:
    for name in options.columns.values():
        if name and name not in (*TASK_FIELDS, *LINK_FIELDS):
            known = ", ".join((*TASK_FIELDS, *LINK_FIELDS))
            raise PlanError(
                tr(
                    "{name} is not a field that a column can hold: {known}",
                    name=quoted(name),
                    known=known,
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
        into=options.into,
    )


def examine(data: bytes, choices: Choices, progress: Progress) -> Reading:
    """Read as much as can be read. Bad input is reported in the result, never raised."""
    reading = Reading()
    try:
        sheets = sheets_of(data, choices.encoding, stretch(progress, 0, _ROWS_SHARE))
        bodies = _bodies(sheets, choices, reading)
        plan = _plan(bodies, choices, reading.report, stretch(progress, _ROWS_SHARE, 1))
    except PlanError as error:
        reading.report.problems.sort(key=_place)
        reading.report.problems.insert(0, Problem("", 0, str(error)))
        return reading
    # A cell that holds both ends is read twice.
    reading.report.problems[:] = sorted(dict.fromkeys(reading.report.problems), key=_place)
    if reading.report.is_clean:
        reading.imported = Imported(plan, reading.report.notes.sentences())
    return reading


def _place(problem: Problem) -> tuple[str, int]:
    return problem.sheet, problem.row


def _bodies(sheets: Iterable[Sheet], choices: Choices, reading: Reading) -> list[Body]:
    """The table of tasks, or else of links, and then a list of links that goes with it."""
    main, links = _choose_tables(sheets, choices, reading)
    reading.sheet, reading.head, reading.layout = main.sheet.name, main.head, main.layout
    if choices.columns or choices.header_row is not None:
        reading.layout = find_layout(main.head, choices)
    report, layout = reading.report, reading.layout
    if not choices.encoding and main.sheet.encoding and (note := guess_note(main.sheet.encoding)):
        report.notes.say(note)
    if main.is_turned:
        report.notes.say(tr("Each task has a column, so the table was turned: row 2 is column B."))
    if main.is_painted:
        report.notes.say(tr("The coloured cells of the chart were read as marks."))
    verdict.check_layout(layout, main.head, report)
    bodies = [read_body(main.sheet, chain(main.head, main.sheet.rows), layout, report)]
    if links:
        rows = chain(links.head, links.sheet.rows)
        bodies.append(read_body(links.sheet, rows, links.layout, report))
    for body in bodies:
        reshape(body, report)
    used = [body.sheet.name for body in bodies] + [CHART_SHEET] * layout.is_export
    if others := [name for name in reading.sheet_names if name not in used]:
        report.notes.say(tr("These sheets were not read: {names}.", names=listed(others)))
    return bodies


def _choose_tables(
    sheets: Iterable[Sheet], choices: Choices, reading: Reading
) -> tuple[_Table, _Table | None]:
    """The chosen or else the first sheet of tasks, and the first of links."""
    first: dict[str, _Table] = {}
    for sheet in sheets:
        reading.encoding = sheet.encoding
        if head := read_head(sheet.rows):
            reading.sheet_names.append(sheet.name)
            table = _table(sheet, head)
            first.setdefault(_kind(table.layout), table)
            if choices.sheet and sheet.name.casefold() == choices.sheet.casefold():
                first.setdefault("chosen", table)
    if not first:
        raise PlanError(tr("the table is empty"))
    if choices.sheet and "chosen" not in first:
        known = (
            listed(reading.sheet_names, 40) if any(reading.sheet_names) else tr("no named sheets")
        )
        raise PlanError(
            tr(
                "no sheet is called {sheet}; the file has {known}",
                sheet=quoted(choices.sheet),
                known=known,
            )
        )
    order = ("chosen", "tasks", "untitled", "log", "names", "links", "other")
    main = next(first[kind] for kind in order if kind in first)
    return main, None if main.layout.of_links else first.get("links")


def _table(sheet: Sheet, head: list[Row]) -> _Table:
    if rows := turned(head):
        sheet = replace(sheet, rows=iter(rows), merges=[], groups={})
        head = read_head(sheet.rows)
    layout = find_layout(head, Choices())
    if not layout.columns.keys() & _PLACING and (marked := painting.marker(head)):
        marked_head = list(map(marked, head))
        if "marks" in (charted := find_layout(marked_head, Choices())).columns:
            sheet = replace(sheet, rows=map(marked, sheet.rows))
            return _Table(sheet, marked_head, charted, is_painted=True)
    return _Table(sheet, head, layout, bool(rows))


def _kind(layout: Layout) -> str:
    if not layout.is_usable:
        return "other"
    if layout.of_links:
        return "links"
    if layout.is_log:
        return "log"
    is_titled = sum(layout.title(name).is_plain for name in layout.columns) > 1
    return "names" if not layout.is_certain else "tasks" if is_titled else "untitled"


def _plan(bodies: list[Body], choices: Choices, report: Report, progress: Progress) -> PlanData:
    values = Values(bodies, choices, report, stretch(progress, 0, 0.85))
    plan, rows = PlanData(units=values.units, calendar=choices.into.calendar), None
    if plan.calendar:
        values.keep_elapsed()
    for body in bodies:
        if body.layout.of_links:
            plan = link_rows.with_listed_links(plan, body, values)
        else:
            rows = TaskRows(body, values)
            plan = link_rows.with_own_links(rows.plan, rows.names, body, values)
    for note in values.lengths.notes.values():
        report.notes.say(note)
    if rows and report.is_clean:
        plan = rows.finished(plan, stretch(progress, 0.85, 1))
    check_counts(len(plan.tasks), len(plan.links))
    if not len(plan.tasks):
        report.notes.say(tr("The table has a header but no tasks."))
    return plan
