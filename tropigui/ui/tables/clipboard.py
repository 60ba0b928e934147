"""Blocks of cells as the tab-separated text that spreadsheets exchange."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from tropigui.formats.tables.notation.cells import defused, undefused
from tropigui.plan.limits import MAX_FILE_BYTES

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
    from tropigui.formats.tables.columns.layout import (
        is_titled_table,  # The readers are slow to import.
    )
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
