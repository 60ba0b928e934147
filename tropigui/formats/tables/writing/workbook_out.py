"""The schedule as an Excel workbook: the Schedule CSV's columns, with real dates and numbers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from itertools import chain, islice
from typing import Any, BinaryIO

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font

from tropigui.formats.options import WriteOptions
from tropigui.formats.tables.notation.cells import fenced
from tropigui.formats.tables.sheets import CHART_SHEET, column_letters
from tropigui.formats.tables.writing.schedule_table import Number, ScheduleTable, Value
from tropigui.formats.tables.writing.workbook_chart import CellChart
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, datetime_of, iso_text, wall_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

_LONGEST_CELL = 32_767
_MOST_ROWS = 1_048_575
_MOST_BARS = 10_000
_FIRST_DAY = date(1900, 3, 1)
_MEASURED_ROWS = 500
_NARROWEST, _WIDEST = 8, 50
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_SURROGATE = re.compile("[\ud800-\udfff]")
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    written = options.table_rows(schedule.plan)
    table, writer = ScheduleTable(schedule, written, progress=options.progress), _WorkbookWriter()
    plan, header = table.plan, table.header()
    crowded: list[int] = []
    rows = table.rows(stretch(options.progress, 0, 0.7))
    fitting = _fitting(rows, header.index("Predecessors"), crowded)
    has_chart = 0 < len(written) <= _MOST_BARS
    try:
        writer.add_sheet("Schedule", header, fitting)
        if crowded:
            is_listed = np.isin(plan.links.target, table.task_rows[crowded]) & ~plan.links.ignored
            links = plan.links.take(table.link_rows[is_listed[table.link_rows]])
            listed = _link_rows(plan, links, stretch(options.progress, 0.7, 0.8))
            writer.add_sheet("Links", ["From", "To", "Type", "Lag", "Max lag"], listed)
        if has_chart:
            sheet = writer.book.create_sheet(CHART_SHEET)
            chart = CellChart(schedule, written, table, partial(writer.cell, sheet))
            chart.write(sheet, stretch(options.progress, 0.8, 1))
        writer.book.save(stream)
    except BaseException:
        writer.discard()
        raise
    notes = table.notes(N_("A workbook does not hold the plan's {names}."))
    if len(written) > _MOST_BARS:
        notes.append(tr("A workbook has a chart only of up to {limit:,} tasks.", limit=_MOST_BARS))
    if crowded:
        notes.append(tr("Predecessors that do not fit in one cell are on the sheet Links."))
    if writer.was_cut:
        notes.append(
            tr("Texts were cut to the {limit:,} characters that a cell holds.", limit=_LONGEST_CELL)
        )
    return notes


def _fitting(
    rows: Iterable[Sequence[Value]], column: int, crowded: list[int]
) -> Iterator[Sequence[Value]]:
    """The rows, without predecessors that overflow a cell. Those rows are added to `crowded`."""
    for number, row in enumerate(rows):
        if len(_escaped(str(row[column]))) > _LONGEST_CELL:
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


class _WorkbookWriter:
    def __init__(self) -> None:
        self.book = Workbook(write_only=True)
        self.book.properties.creator = "TropiGUI"
        self.was_cut = False

    def add_sheet(self, name: str, header: list[str], rows: Iterator[Sequence[Value]]) -> None:
        sheet = self.book.create_sheet(name)
        first = list(islice(rows, _MEASURED_ROWS))
        for column, title in enumerate(header):
            widest = max((_width(row[column]) for row in first), default=0)
            width = min(max(widest + 2, len(title) + 4, _NARROWEST), _WIDEST)
            sheet.column_dimensions[column_letters(column)].width = width
        sheet.freeze_panes = "A2"
        titles, bold = [WriteOnlyCell(sheet, _escaped(x)) for x in header], Font(bold=True)
        for cell in titles:
            cell.font, cell.data_type = bold, "s"
        sheet.append(titles)
        count = 1
        for row in chain(first, rows):
            sheet.append([self.cell(sheet, value) for value in row])
            count += 1
        sheet.auto_filter.ref = f"A1:{column_letters(len(header) - 1)}{count}"

    def discard(self) -> None:
        """Remove the temporary files of unsaved sheets, which openpyxl would keep until exit."""
        sheet: Any
        for sheet in self.book.worksheets:
            with suppress(Exception):
                sheet.close()
            with suppress(Exception):
                sheet._writer.cleanup()

    def cell(self, sheet: Any, value: Value) -> object:
        if isinstance(value, Number) and value.symbol == "%":
            cell = WriteOnlyCell(sheet, int(value.digits) / 100)
            cell.number_format = "0%"
            return cell
        if isinstance(value, Number):
            return value.digits + value.symbol if value.symbol else float(value.digits)
        if isinstance(value, date) and value.toordinal() >= _FIRST_DAY.toordinal():
            cell = WriteOnlyCell(sheet, datetime_of(wall_of(value)))
            cell.number_format = _date_format(value)
            return cell
        text = _escaped(iso_text(value) if isinstance(value, date) else value or "")
        self.was_cut |= len(text) > _LONGEST_CELL
        if not text.startswith((*_FORMULA_STARTS, "#")):
            return text or None
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        cell.quotePrefix = True  # So that it stays text when somebody edits it.
        return cell


def _escaped(text: str) -> str:
    return _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", _SURROGATE.sub("?", text))


def _date_format(when: date) -> str:
    if not isinstance(when, datetime):
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm" + (":ss.000" if when.microsecond else ":ss" if when.second else "")


def _width(value: Value) -> int:
    if isinstance(value, Number):
        return len(value.digits)
    return len(iso_text(value) if isinstance(value, date) else value or "")
