"""Where pasted cells land, and the plan that they make."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tropigui.formats.tables.notation.cells import defused, undefused
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_FILE_BYTES
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document import fields
from tropigui.ui.sheet.table.cells.base import BadCell, TableCells
from tropigui.ui.sheet.table.columns import TableColumn

PLAN_MIME_TYPE = "application/x-tropigui"

_HEAD_LENGTH = 20_000
_JUDGED_LINES = 12


def block_text(rows: Iterable[Sequence[str]]) -> str:
    """Write a block of cells as tab-separated text in which nothing runs as a formula."""
    return "\n".join("\t".join(_quoted(defused(cell)) for cell in row) for row in rows) + "\n"


def block_cells(text: str) -> list[list[str]]:
    csv.field_size_limit(MAX_FILE_BYTES)
    try:
        return _cells(csv.reader(io.StringIO(text, newline=None), csv.excel_tab, strict=True))
    except csv.Error:  # Its quotes are then a part of the text, as in `"Big" tent`.
        return _cells(line.rstrip("\n").split("\t") for line in io.StringIO(text, newline=None))


def has_header(text: str) -> bool:
    """Tell whether pasted text is a whole table with a header, which goes to the import."""
    from tropigui.formats.tables.seeing.layout import is_titled_table
    from tropigui.formats.tables.sheets import Row

    lines = text[:_HEAD_LENGTH].strip().splitlines()[:_JUDGED_LINES]
    split = (re.split("\t" if "\t" in line else "[,;]", line) for line in lines)
    rows = [Row(k, [cell.strip('" ') for cell in cells]) for k, cells in enumerate(split, 1)]
    return is_titled_table([row for row in rows if any(row.cells)])


def _cells(rows: Iterable[list[str]]) -> list[list[str]]:
    """Row by row, since `list(reader)` would keep the GIL from the GUI thread throughout."""
    return [[undefused(cell) for cell in row] or [""] for row in rows]


def _quoted(cell: str) -> str:
    if cell.startswith('"') or any(mark in cell for mark in "\t\r\n"):
        return '"' + cell.replace('"', '""') + '"'
    return cell


_LINES_TRIED = 50


@dataclass(frozen=True)
class Paste:
    plan: PlanData
    rows: Ints
    columns: tuple[TableColumn, ...]
    skipped_results: bool


def pasted(
    cells: TableCells,
    on_screen: tuple[TableColumn, ...],
    shown: Ints,
    positions: Ints,
    columns: list[int],
    text: str,
    progress: Progress,
) -> Paste:
    """Paste from the first selected cell on. A single line goes to every selected row.

    `shown` holds the plan's row at each position. Lines past its end become new rows.
    """
    lines = block_cells(text)
    if len(lines) == 1 and positions[0] < len(shown):
        rows, numbers = shown[positions[positions < len(shown)]], [0]
        if len(lines[0]) == 1:
            lines = [lines[0] * (columns[-1] - columns[0] + 1)]
    else:
        rows = shown[positions[0] : positions[0] + len(lines)]
        added = [k for k in range(len(rows), len(lines)) if any(map(str.strip, lines[k]))]
        numbers = [*range(len(rows)), *added]
        rows = np.append(rows, len(cells.keys) + np.arange(len(added)))
    span = _span(cells.plan, on_screen[columns[0] :], lines)
    entries = {
        column.field: [lines[n][at] if at < len(lines[n]) else None for n in numbers]
        for at, column in enumerate(span)
        if column.editable
    }
    if not entries:
        raise PlanError(tr("these columns are read-only"))
    try:
        plan = cells.written(rows, entries, progress) if len(rows) else cells.plan
    except BadCell as error:
        place = tr("pasted row {number}, {title}: {error}")
        number = numbers[error.index % len(numbers)] + 1
        raise PlanError(
            place.format(
                number=number,
                title=next(x.title for x in cells.columns(cells.plan) if x.field == error.field),
                error=error,
            )
        ) from None
    return Paste(plan, rows, span, skipped_results=len(entries) < len(span))


def _span(
    plan: PlanData, columns: tuple[TableColumn, ...], lines: list[list[str]]
) -> tuple[TableColumn, ...]:
    """A block that has no times where Start and Finish stand passes over those two."""
    answers = [k for k, column in enumerate(columns) if column.is_result and column.is_date]
    cells = [line[k] for line in lines[:_LINES_TRIED] for k in answers if k < len(line)]
    if answers and answers[0] and not _are_times(plan, cells):
        columns = tuple(column for k, column in enumerate(columns) if k not in answers)
    room = len(columns)
    for number, line in enumerate(lines, 1):
        if any(line[room:]):
            raise PlanError(
                tr_n(
                    "pasted row {number} has {count} cell, but there is room for {room}",
                    "pasted row {number} has {count} cells, but there is room for {room}",
                    len(line),
                    number=number,
                    room=room,
                )
            )
    return columns[: max(map(len, lines))]


def _are_times(plan: PlanData, cells: list[str]) -> bool:
    """A bare number is more likely the id of a predecessor."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    try:
        for cell in filled:
            fields.from_text(plan, "held", cell)
    except PlanError:
        return False
    return not all(map(str.isdigit, filled))
