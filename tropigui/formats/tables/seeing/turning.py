"""Tables that have their titles down a column, and a column for each task."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from tropigui.formats.tables.columns.contents import Contents
from tropigui.formats.tables.columns.headers import named_fields, read_title
from tropigui.formats.tables.seeing.header import find_header
from tropigui.formats.tables.seeing.layout import find_layout
from tropigui.formats.tables.sheets import HEAD_ROWS, Choices, Row
from tropigui.plan.blanks import trimmed

_MOST_ROWS, _SEARCHED_COLUMNS = 30, 8


def turned(head: Sequence[Row]) -> list[Row] | None:
    """Transpose a table that has a column for each task, or return None for any other."""
    if not 1 < len(head) <= _MOST_ROWS:
        return None
    lines = list(zip_longest(*(row.cells for row in head), fillvalue=""))
    rows = [Row(k, list(cells)) for k, cells in enumerate(lines, 1) if any(map(trimmed, cells))]
    titles = max(rows[:_SEARCHED_COLUMNS], key=_plain_titles)
    filled = [cell for cell in titles.cells if trimmed(cell)]
    is_titled = sum(not read_title(cell).is_unknown for cell in filled) >= 0.6 * len(filled)
    if not (is_titled and _plain_titles(titles)) or len(named_fields(titles)) <= max(
        len(named_fields(row)) for row in head
    ):
        return None
    rows = rows[rows.index(titles) :]
    layout = find_layout(find_header(rows[:HEAD_ROWS]), Choices())
    is_dated = "start" in layout.columns and Contents(rows[1:9], layout.columns["start"]).date_share
    is_timed = is_dated or layout.columns.keys() & {"duration", "likely"}
    return rows if len(rows) > 2 and layout.is_certain and is_timed else None


def _plain_titles(row: Row) -> int:
    """Ids such as `D` and `G` are titles too, but not plain ones."""
    return sum(read_title(cell).is_plain for cell in row.cells)
