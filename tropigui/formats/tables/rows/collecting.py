"""From the rows of a table to its `Body`, which has them by columns."""

from __future__ import annotations

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from tropigui.formats.importing.notes import listed, row_numbers
from tropigui.formats.tables.columns.headers import (
    OUTLINE_FIELDS,
)
from tropigui.formats.tables.columns.roles.further import is_part
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows import rejoining
from tropigui.formats.tables.rows.body import SPLIT_NOTE, Body, own_key
from tropigui.formats.tables.rows.ladders import on_one_column
from tropigui.formats.tables.rows.records import second_rows
from tropigui.formats.tables.rows.row_fields import RowFields
from tropigui.formats.tables.rows.sorting import RowSorter
from tropigui.formats.tables.seeing.blocks import Block
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import Row, column_letters
from tropigui.plan.blanks import trimmed
from tropigui.support.errors import quoted
from tropigui.support.limits import check_counts
from tropigui.support.translation import N_, tr

_FILLED_BY_MERGES = frozenset(
    ["phase", "sync_group", "start", "finish", "period", "uses", "latest_finish"]
)
_PIECE, _WIDEST_CUT_ROW, _NEAR_ROWS = 256, 1024, 4


def read_body(block: Block, layout: Layout, chosen: Mapping[int, str], report: Report) -> Body:
    """Collect the rows under the header. `chosen` is what the user has said of some."""
    body, sorter = (
        Body(block.sheet, layout, head=block.head),
        RowSorter(block, layout, report.notes),
    )
    second = second_rows(block, layout) - chosen.keys()
    rows = _with_names_in_place((x for x in block.all_rows() if x.number not in second), body)
    rows = sorter.table_rows(rows, chosen)
    if block.sheet.delimiter in (",", ";"):
        rows = _rejoined(rows, body, report)
    _fill(body, _in_parts(rows, layout, report) if layout.roles.parts else rows, report)
    if sorter.second_table:
        report.notes.say(
            tr("A second table, from row {row} on, was left out.", row=sorter.second_table)
        )
    _fill_merged(body)
    return replace(
        body,
        skipped=sorted({*sorter.skipped, *second}),
        lone=sorter.lone,
        unnamed=_missed(sorter.unnamed, body.numbers),
    )


def _with_names_in_place(rows: Iterable[Row], body: Body) -> Iterator[Row]:
    """The rows with each name in the names' column. The body keeps those that have looks."""
    layout = body.layout
    named = layout.columns.get("name", layout.columns.get("id", -1))
    taken = layout.roles.used() - {layout.columns.get("phase")}
    wide = {
        x.top: x.left
        for x in body.sheet.merges
        if x.left < named <= x.right and x.left not in taken
    }
    for row in on_one_column(rows, layout, body.headings) if layout.roles.ladder else rows:
        # A name that is merged across the column of names is kept left of it.
        left = wide.get(row.number, named)
        if row.looks and not row.text(named) and left == named:
            left = _stray_heading(row, named, layout)
        if (
            left != named
            and row.text(left)
            and not row.text(named)
            and sum(map(bool, row.cells)) > 1
        ):
            row = row.with_cells({left: "", named: row.cells[left]}, {named: row.look(left)})
        if row.looks:
            body.styled[row.number] = row
        yield row


def _stray_heading(row: Row, named: int, layout: Layout) -> int:
    """The column of a bold text that stands alone beside an id, left of the names; or `named`."""
    filled = [k for k in range(len(row.cells)) if row.text(k)]
    is_headed = len(filled) == 2 and filled[0] == layout.columns.get("id") and filled[1] < named
    is_free = is_headed and filled[1] not in layout.roles.used() and row.look(filled[1]).bold
    return filled[1] if is_free else named


def _rejoined(rows: Iterable[Row], body: Body, report: Report) -> Iterator[Row]:
    """The rows of a text file, with the cells whole that its separator has cut."""
    layout, mark, titled = body.layout, body.sheet.delimiter, len(body.layout.titles)
    uncut, rejoined = list[int](), list[int]()
    for row in rows:
        if 0 < titled < len(row.cells) <= _WIDEST_CUT_ROW:
            if cells := rejoining.with_texts_whole(row.cells, layout, mark):
                uncut.append(row.number)
                row = Row(row.number, cells)
            if cells := rejoining.with_last_cell_whole(row.cells, layout, mark):
                rejoined.append(row.number)
                row = Row(row.number, cells)
            if beyond := list(
                filter(trimmed, row.cells[max(titled, max(layout.roles.used()) + 1) :])
            ):
                cause = tr(
                    "{names} lies beyond the header's last column; put a cell that holds"
                    " {delimiter} in quotes",
                    names=listed(beyond),
                    delimiter=quoted(mark),
                )
                report.problem(body.sheet.name, row.number, cause)
        yield row
    for numbers, note in (
        (rejoined, N_("Cells beyond the header were read as part of its last column: {rows}.")),
        (uncut, N_("A text that the separator had cut was read as one cell: {rows}.")),
    ):
        if numbers:
            report.notes.say(tr(note, rows=row_numbers(numbers)))


def _in_parts(rows: Iterable[Row], layout: Layout, report: Report) -> Iterator[Row]:
    """A row for each pair of a start and a finish."""
    start = layout.columns["start"]
    named = [layout.columns[x] for x in ("name", "id") if x in layout.columns]
    for row in rows:
        pairs = (row.cells[a : b + 1] for a, b in layout.roles.parts)
        if not (later := list(filter(is_part, pairs))):
            yield row
            continue
        names = {k: row.cells[k].rstrip() for k in named if row.text(k)}
        report.notes.about(tr(SPLIT_NOTE), [trimmed(x) for x in names.values()][:1])
        for count, ends in enumerate([row.cells[start : start + 2], *later], 1):
            numbered = {k: f"{x} ({count})" for k, x in names.items()}
            yield row.with_cells(numbered | dict(enumerate(ends, start)))


def _fill(body: Body, rows: Iterator[Row], report: Report) -> None:
    layout, fields = body.layout, RowFields(body.layout, report.notes)
    columns = layout.columns | {own_key(k): k for k in layout.own}
    settled = layout.roles.used() | layout.roles.left_out | {*layout.own}
    settled |= {*(layout.scale.columns if layout.scale else ())}
    unread = {k for k, x in enumerate(layout.titles) if x.text and layout.of_links}
    unread -= layout.roles.used()
    body.cells = {name: [] for name in columns}
    while piece := list(islice(rows, _PIECE)):
        body.numbers += [row.number for row in piece]
        for name, column in columns.items():
            cells = fields.cells(piece, name, column)
            if layout.of_links:  # Ids and lags repeat by the million, so equal cells share a text.
                cells = [sys.intern(x) if type(x) is str else x for x in cells]
            body.cells[name] += cells
        width = max(len(row.cells) for row in piece) * bool(layout.titles)
        untitled = [k for k in range(width) if not layout.title_at(k).text and k not in settled]
        unread |= (
            {
                k
                for row in piece
                for k in untitled[: bisect_left(untitled, len(row.cells))]
                if row.text(k)
            }
            if untitled
            else set()
        )
        if layout.of_links:
            check_counts(links=len(body))
        else:  # Summaries are rows but no tasks.
            check_counts(tasks=len(body) // 2 if columns.keys() & OUTLINE_FIELDS else len(body))
    report.notes.about(
        tr("These columns were not read"),
        [layout.title_at(k).text or column_letters(k) for k in sorted(unread)],
    )


def _fill_merged(body: Body) -> None:
    """A label or a date merged down a column belongs to every row beside it."""
    merges = sorted(x for x in body.sheet.merges if x.top < x.bottom)
    for name in body.cells.keys() & _FILLED_BY_MERGES:
        cells, column, done = body.cells[name], body.layout.columns[name], 0
        for left, top, bottom, _ in () if column in body.layout.roles.ladder else merges:
            first, end = bisect_left(body.numbers, top), bisect_right(body.numbers, bottom)
            if left == column and done <= first < end:
                cells[first:end], done = [cells[first]] * (end - first), end


def _missed(unnamed: list[int], taken: list[int]) -> list[int]:
    """Those rows with times and no name that may be tasks."""
    if not unnamed:
        return []
    second = {k + 1 for k in taken} - {k - 1 for k in unnamed}  # As for the actual bar.
    end = max(taken, default=0)
    for number in unnamed:  # Those far below the table are its workings.
        end = max(end, number) if number <= end + _NEAR_ROWS else end
    return [k for k in unnamed if k not in second and k <= end]
