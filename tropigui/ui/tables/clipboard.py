"""Blocks of cells as the tab-separated text that spreadsheets exchange."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from tropigui.formats.tables.cells import defused, undefused
from tropigui.plan.limits import MAX_FILE_BYTES

PLAN_MIME_TYPE = "application/x-tropigui"

_HEAD_LENGTH = 20_000
_TITLE_LINES = 8
_LONE_TITLES = ("name", "task", "taskname", "activityname")


def block_text(rows: Iterable[Sequence[str]]) -> str:
    """No cell of it runs as a formula."""
    return "\n".join("\t".join(_quoted(defused(cell)) for cell in row) for row in rows) + "\n"


def block_cells(text: str) -> list[list[str]]:
    csv.field_size_limit(MAX_FILE_BYTES)
    try:
        return _cells(csv.reader(io.StringIO(text, newline=None), csv.excel_tab, strict=True))
    except csv.Error:  # Its quotes are then a part of the text, as in `"Big" tent`.
        return _cells(line.rstrip("\n").split("\t") for line in io.StringIO(text, newline=None))


def has_header(text: str) -> bool:
    """Whether it is a whole table, for the import. A list that begins with `Code` is none."""
    from tropigui.formats.tables.layout import layout_of  # The readers are slow to import.
    from tropigui.formats.tables.sheets import Row

    lines = text[:_HEAD_LENGTH].strip().splitlines()[:-1]
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        cells = [cell.strip('" ') for cell in re.split("\t" if "\t" in line else "[,;]", line)]
        layout = layout_of(Row(number, cells))
        if layout.is_usable and len(set(layout.columns.values())) > 1:
            return True
        if number == len(cells) == 1 and layout.titles[0].key in _LONE_TITLES:
            return True
    return False


def _cells(rows: Iterable[list[str]]) -> list[list[str]]:
    """Row by row, since `list(reader)` would keep the GIL from the GUI thread throughout."""
    return [[undefused(cell) for cell in row] or [""] for row in rows]


def _quoted(cell: str) -> str:
    if cell.startswith('"') or any(mark in cell for mark in "\t\r\n"):
        return '"' + cell.replace('"', '""') + '"'
    return cell
