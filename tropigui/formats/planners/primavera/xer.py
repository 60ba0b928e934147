"""The tables of a Primavera XER file, as a stream of records."""

from __future__ import annotations

import io
from collections.abc import Collection, Iterator
from dataclasses import replace

from tropigui.formats.importing.encoding import guess_encoding, guess_note
from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.model import Source
from tropigui.formats.planners.primavera.tables import TABLES, Database
from tropigui.formats.planners.primavera.xer_calendar import read_days
from tropigui.formats.planners.record import Record
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

_LINES_PER_PIECE = 1024
_LONGEST_LINE = 2**25
_MOST_COLUMNS = 2000
_PADDING = " \t\0\x1a"


class XerTables:
    """The tables of an XER file. Text stays undecoded until the names settle the code page."""

    def __init__(self, data: bytes, encoding: str | None = None) -> None:
        self._data = data
        self._encoding = encoding or guess_encoding(data)
        self._is_settled = bool(encoding) or self._encoding.startswith("utf")
        self.filled: set[str] = set()
        """Every table that has a row."""
        self.has_end = False
        self.currency = ""

    def rows(self, wanted: Collection[str], progress: Progress) -> Iterator[Record]:
        table, columns, is_whole = "", [""], True
        for number, line in self._entries(progress):
            mark, _, rest = line.partition("\t")
            if mark.endswith("ERMHDR"):
                self.currency = rest.rpartition("\t")[2].strip()
            elif mark == "%T":
                table, columns = rest[:80].partition("\n")[0].strip(_PADDING).upper(), []
            elif mark == "%F":
                names = rest.replace("\n", "").rstrip(_PADDING).lower().split("\t", _MOST_COLUMNS)
                columns = [name.strip() for name in names]
            elif mark == "%R":
                if len(self.filled) < _MOST_COLUMNS:
                    self.filled.add(table)
                if table in wanted:
                    yield Record(table, _fields(number, columns, rest), number, number)
            self.has_end = mark.startswith("%E")
            is_whole = self.has_end or (mark == "%R" and rest.count("\t") + 1 >= len(columns))
        if not is_whole:
            raise PlanError(tr("the file breaks off: its last row is not whole, and %E is missing"))

    def settle_encoding(self, names: str) -> str:
        """Choose the code page. Returns a note, if a wrong guess would show."""
        if self._is_settled:
            return ""
        if not names.isascii():  # The table of currencies, which every file has, would mislead.
            self._encoding = guess_encoding(names.encode("latin-1"))
        return "" if names.isascii() else guess_note(self._encoding)

    @property
    def encoding(self) -> str:
        return self._encoding

    def texts(self, progress: Progress) -> Iterator[str]:
        """Return each entry of the file, decoded."""
        return (self._whole(entry) for _, entry in self._entries(progress))

    def decoded(self, text: str) -> str:
        return self._whole(text).strip()

    def _whole(self, text: str) -> str:
        if not self._is_settled:
            text = text.encode("latin-1").decode(self._encoding, "replace")
        return text

    def _entries(self, progress: Progress) -> Iterator[tuple[int, str]]:
        """Each line with a mark, joined with what a line break in a cell has split from it."""
        first, parts = 0, list[str]()
        for number, line in self._lines(progress):
            if line[:3] in ("%T\t", "%F\t", "%R\t") or line.rstrip(_PADDING) == "%E":
                yield first, "\n".join(parts)
                first, parts = number, [line]
            elif len(parts) < _MOST_COLUMNS:
                parts.append(line)
        yield first, "\n".join(parts)

    def _lines(self, progress: Progress) -> Iterator[tuple[int, str]]:
        raw = io.BytesIO(self._data)
        stream = io.TextIOWrapper(raw, self._encoding if self._is_settled else "latin-1", "replace")
        number, has_begun = 0, False
        while line := stream.readline(_LONGEST_LINE):
            if number % _LINES_PER_PIECE == 0:
                progress(raw.tell() / len(self._data))
            number += 1
            if len(line) == _LONGEST_LINE:
                raise PlanError(
                    tr(
                        "line {number}: longer than the limit of {limit} MB",
                        number=number,
                        limit=_LONGEST_LINE >> 20,
                    )
                )
            if not (line := line.removesuffix("\n")).strip(_PADDING):
                continue
            if not has_begun and not line.lstrip("\ufeff ").startswith("ERMHDR"):
                raise PlanError(
                    tr(
                        "line {number}: not a Primavera XER file, which begins with ERMHDR",
                        number=number,
                    )
                )
            has_begun = True
            yield number, line
        if not has_begun:
            raise PlanError(tr("the file is empty, or holds only zero bytes"))


def _fields(number: int, columns: list[str], row: str) -> dict[str, str]:
    if not columns:
        raise PlanError(
            tr("line {number}: this table has no %F line to name its columns", number=number)
        )
    if "\n" in row and row.rstrip(_PADDING).count("\t") >= len(columns):
        raise PlanError(
            tr("line {number}: the row after this one lacks its mark, %R", number=number)
        )
    cells = row.replace("\n", " ").replace('""', '"').split("\t", len(columns))
    return dict(zip(columns, cells, strict=False))


_NEEDED_COLUMNS = {"TASK": ("task_id",), "TASKPRED": ("task_id", "pred_task_id")}
_UNREAD = {"TASKPROC": N_("steps")}


def read(data: bytes, options: ReadOptions) -> Imported:
    source = source_of(data, replace(options, progress=stretch(options.progress, 0, 0.7)))
    return convert(source, stretch(options.progress, 0.7, 1))


def source_of(data: bytes, options: ReadOptions) -> Source:
    """Read what an XER file says, without making a plan of it."""
    tables, database = XerTables(data, options.encoding), Database(read_days)
    for record in tables.rows(TABLES, stretch(options.progress, 0, 0.6)):
        for name in _NEEDED_COLUMNS.get(record.kind, ()):
            if name not in record.fields:
                raise PlanError(tr("{place}: {name} is missing", place=record.place, name=name))
        database.take(record)
    if not tables.filled & {"PROJECT", "TASK"}:
        raise PlanError(tr("the file holds no project; in P6 choose the export type Project"))
    source = database.source
    if not tables.has_end:
        source.notes.say(tr("The file does not end with %E, so it may have been cut short."))
    source.unread |= {tr(kind) for table, kind in _UNREAD.items() if table in tables.filled}
    source.notes.say(*filter(None, [tables.settle_encoding(database.names())]))
    database.decode(tables.decoded)
    database.finished(options.projects)
    database.load(tables.texts(stretch(options.progress, 0.6, 1)), tables.encoding)
    database.set_currency(tables.currency)
    return source
