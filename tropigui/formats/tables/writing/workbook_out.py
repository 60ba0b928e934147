"""The schedule as an Excel workbook: the Schedule CSV's columns, with real dates and numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from tropigui.formats.options import WriteOptions
from tropigui.formats.tables.notation.cells import fenced
from tropigui.formats.tables.sheets import CHART_SHEET
from tropigui.formats.tables.writing.schedule_table import ScheduleTable, Value
from tropigui.formats.tables.writing.workbook_cells import LONGEST_CELL, CellWriter, as_text
from tropigui.formats.tables.writing.workbook_chart import CellChart
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

_MOST_ROWS = 1_048_575
_MOST_BARS = 10_000
_MEASURED_ROWS = 500
_NARROWEST, _WIDEST = 8, 50


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    written = options.table_rows(schedule.plan)
    table = ScheduleTable(schedule, written, progress=options.progress)
    plan, header = table.plan, table.header()
    crowded: list[int] = []
    rows = table.rows(stretch(options.progress, 0, 0.7))
    fitting = _fitting(rows, header.index("Predecessors"), crowded)
    has_chart = 0 < len(written) <= _MOST_BARS
    with _workbook(stream) as book:
        writer = CellWriter(book)
        _add_sheet(book, writer, "Schedule", header, fitting)
        if crowded:
            is_listed = np.isin(plan.links.target, table.task_rows[crowded]) & ~plan.links.ignored
            links = plan.links.take(table.link_rows[is_listed[table.link_rows]])
            listed = _link_rows(plan, links, stretch(options.progress, 0.7, 0.8))
            _add_sheet(book, writer, "Links", ["From", "To", "Type", "Lag", "Max lag"], listed)
        if has_chart:
            chart = CellChart(schedule, written, table, writer)
            chart.write(book.add_worksheet(CHART_SHEET), stretch(options.progress, 0.8, 1))
    notes = table.notes(N_("A workbook does not hold the plan's {names}."))
    if len(written) > _MOST_BARS:
        notes.append(tr("A workbook has a chart only of up to {limit:,} tasks.", limit=_MOST_BARS))
    if crowded:
        notes.append(tr("Predecessors that do not fit in one cell are on the sheet Links."))
    if writer.was_cut:
        notes.append(
            tr("Texts were cut to the {limit:,} characters that a cell holds.", limit=LONGEST_CELL)
        )
    return notes


def _fitting(
    rows: Iterable[Sequence[Value]], column: int, crowded: list[int]
) -> Iterator[Sequence[Value]]:
    """The rows, without predecessors that overflow a cell. Those rows are added to `crowded`."""
    for number, row in enumerate(rows):
        if len(str(row[column])) > LONGEST_CELL:
            crowded.append(number)
            row = (*row[:column], None, *row[column + 1 :])
        yield row


def _link_rows(plan: PlanData, links: Links, progress: Progress) -> Iterator[list[Value]]:
    if len(links) > _MOST_ROWS:
        raise PlanError(
            tr("a sheet holds no more than {limit:,} links: export a CSV", limit=_MOST_ROWS)
        )
    for k in range(len(links)):
        if k % _MEASURED_ROWS == 0:
            progress(k / len(links))
        ends = (fenced(plan.id_at(end)) for end in (links.source[k], links.target[k]))
        lags = (
            "" if x == ABSENT else plan.units.short(x) for x in (links.lag[k], links.max_lag[k])
        )
        yield [*ends, LINK_TYPES[links.type[k]], *lags]


@contextmanager
def _workbook(stream: BinaryIO) -> Iterator[Any]:
    """Rows go to temporary files as they are written. Only a finished book is saved."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = Workbook(stream, {"constant_memory": True, "tmpdir": folder})
        book.set_properties({"author": "TropiGUI"})
        try:
            yield book
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()


def _add_sheet(
    book: Any, cells: CellWriter, name: str, header: list[str], rows: Iterator[Sequence[Value]]
) -> None:
    sheet, first = book.add_worksheet(name), list(islice(rows, _MEASURED_ROWS))
    for column, title in enumerate(header):
        widest = max((len(as_text(row[column])) for row in first), default=0)
        sheet.set_column(column, column, min(max(widest + 2, len(title) + 4, _NARROWEST), _WIDEST))
        cells.write(sheet, 0, column, title, bold=True)
    sheet.freeze_panes(1, 0)
    count = 0
    for count, row in enumerate(chain(first, rows), 1):
        for column, value in enumerate(row):
            if value:
                cells.write(sheet, count, column, value)
    sheet.autofilter(0, 0, count, len(header) - 1)
