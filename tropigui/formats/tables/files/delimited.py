"""CSV, TSV and pasted cells as a sheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from tropigui.formats.importing.encoding import guess_encoding
from tropigui.formats.tables.columns.headers import PLAIN, named_fields, read_title
from tropigui.formats.tables.sheets import (
    HEAD_ROWS,
    MAX_COLUMNS,
    MAX_ROW_LENGTH,
    Row,
    Sheet,
    check_extent,
)
from tropigui.plan.blanks import trimmed
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n|$)', re.IGNORECASE)
_FENCE = re.compile("```[a-z]*")  # Round a table that was copied from a chat.
_SAMPLE = 2**18
_PIECE = 2**16
_UNDECODED = re.compile("[\udc80-\udcff]")
_BOLD = re.compile(r"\*\*([^*]+)\*\*")
_RULE = re.compile(r"[-:= ]{3,}")  # Under the header of a Markdown table.


def sheet(data: bytes, encoding: str | None, progress: Progress) -> Sheet:
    encoding = encoding or guess_encoding(data)
    sample = data[:_SAMPLE].decode(encoding, "replace").lstrip("\ufeff")
    stated = _SEP_LINE.match(sample)
    delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda d: _merit(sample, d))
    lines = _Lines(data, encoding, progress)
    if stated:
        next(lines)  # Excel shows no row for it.
    return Sheet(_rows(lines, delimiter), delimiter=delimiter, encoding=encoding)


def _merit(sample: str, delimiter: str) -> tuple[int, int]:
    """How many titles a delimiter reveals, and then how many rows it cuts alike."""
    head: list[Row] = []
    with suppress(PlanError):
        # A row past the limit still shows its delimiter, by which it is then refused.
        for row in _rows(_Lines(sample.encode(), "utf-8", unwatched), delimiter, cut=True):
            if len(head) == HEAD_ROWS:
                break
            head.append(row)
    widths = Counter(len(row.cells) for row in head if len(row.cells) > 1)
    if not widths:  # One column, in which a comma is just text.
        lone = [row.cells[0] for row in head[:8] if set(row.cells[0]).isdisjoint(_DELIMITERS)]
        is_titled = any(read_title(cell).strength("name") >= PLAIN for cell in lone)
        return int(is_titled), HEAD_ROWS * is_titled
    titles = max(len(named_fields(row)) for row in head)
    return max(titles, 1), max(widths.values())


class _Lines:
    """The lines of a file, which remembers those of the row that is being read."""

    def __init__(self, data: bytes, encoding: str, progress: Progress) -> None:
        # `ignore` could drop a letter unseen; an escaped byte is found and refused with its row.
        errors = "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
        self._text = io.TextIOWrapper(io.BytesIO(data), encoding, errors, newline="")
        self._size, self._progress, self._unreported = len(data), progress, _PIECE
        self.row, self.length, self.encoding = 0, 0, encoding
        self.of_row: list[str] = []

    def start_row(self) -> None:
        self.row, self.length, self.of_row = self.row + 1, 0, []

    def __iter__(self) -> _Lines:
        return self

    def __next__(self) -> str:
        try:
            line = self._text.readline(MAX_ROW_LENGTH + 1)
        except UnicodeError:
            raise PlanError(
                tr(
                    "this is not text in {encoding}: choose another encoding (--encoding),"
                    " or save the file as UTF-8 CSV",
                    encoding=self.encoding,
                )
            ) from None
        if not line:
            raise StopIteration
        self.length += len(line)
        self._unreported += len(line) + 16
        if self._unreported > _PIECE:
            check_extent(self.row, length=self.length)
            self._unreported = 0
            self._progress(self._text.buffer.tell() / self._size)
        if not line.isascii() and _UNDECODED.search(line):
            name = self.encoding.removesuffix("-sig").upper()
            raise PlanError(
                tr(
                    "row {row} is not text in {name}: choose another encoding (--encoding),"
                    " or save the file as UTF-8 CSV",
                    row=self.row,
                    name=name,
                )
            )
        if len(self.of_row) < 2:
            self.of_row.append(line)
        if not line.endswith(("\n", "\r")):
            line = line.rstrip("\0\x1a")  # Padding, or the end mark of DOS.
        return line.lstrip("\ufeff") if len(self.of_row) == 1 else line


def _rows(lines: _Lines, delimiter: str, cut: bool = False) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW_LENGTH))
    reader = csv.reader(lines, delimiter=delimiter, strict=True)
    loose_quote = re.compile(rf'(?:^|{re.escape(delimiter)})[ \u00a0]+"')
    while True:
        lines.start_row()
        try:
            cells = next(reader, None)
            line = lines.of_row[0] if len(lines.of_row) == 1 else ""
            if '"' in line and loose_quote.search(line):
                cells = _loose_cells(lines, delimiter)
        except csv.Error:
            cells = _loose_cells(lines, delimiter)
        if cells is None:
            return
        if (text := trimmed("".join(cells))) and not (text[0] == "`" and _FENCE.fullmatch(text)):
            if delimiter == "|" and _RULE.fullmatch(text):
                continue
            if delimiter == "|" and "**" in text:
                cells = [_BOLD.sub(r"\1", cell) for cell in cells]
            if len(cells) > MAX_COLUMNS:
                cells = cells[:MAX_COLUMNS] if cut else cells
                check_extent(lines.row, len(cells))
            yield Row(lines.row, cells)


def _loose_cells(lines: _Lines, delimiter: str) -> list[str]:
    """One line as people type it: with spaces round a quoted cell, or a cell like `"Big" sign`."""
    mark, line = re.escape(delimiter), lines.of_row[0].lstrip("\ufeff").rstrip("\r\n")
    cell = re.compile(rf'(?:[ \u00a0]*+"((?:[^"]|"")*+)"[ \u00a0]*+|([^{mark}]*+)){mark}')
    cells: list[str] = []
    for match in cell.finditer(line + delimiter):
        plain = match[2] or ""
        is_open = plain.lstrip().startswith('"') and plain.count('"') == 1
        if len(lines.of_row) > 1 or is_open:
            raise PlanError(
                tr("row {row}: a quotation mark opens a cell and none closes it", row=lines.row)
            )
        cells.append(plain if match[1] is None else match[1].replace('""', '"'))
        check_extent(lines.row, len(cells))
    return cells
