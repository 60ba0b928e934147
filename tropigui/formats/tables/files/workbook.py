"""An Excel workbook as sheets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache

from tropigui.formats.tables.files.workbook_parts import (
    Attributes,
    Damage,
    Handler,
    Package,
    real_number,
    required,
    whole_number,
)
from tropigui.formats.tables.files.workbook_styles import Style, Styles
from tropigui.formats.tables.sheets import (
    MAX_COLUMNS,
    MAX_ROW_LENGTH,
    PLAIN_LOOK,
    STYLED_COLUMNS,
    STYLED_ROWS,
    BrokenCell,
    Look,
    Merge,
    Row,
    Sheet,
    check_extent,
)
from tropigui.plan.blanks import trimmed
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_TASKS, check_size
from tropigui.support.translation import tr

_MOST_SHEETS = 1_000
_MOST_TEXTS = 3_000_000
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,9}):([A-Z]{1,3})([0-9]{1,9})")


def sheets(package: Package) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    book = _Book(package)
    for _, name, path in sorted(book.tabs, key=lambda tab: tab[0]):
        sheet = Sheet(iter(()), name)
        yield replace(sheet, rows=package.parsed(path, _SheetReader(book, sheet)))


class _Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        path = required(dict(package.related("").values()), "officeDocument")
        related = package.related(path)
        self.tabs: list[tuple[bool, str, str]] = []
        self._from_1904 = False
        for name, _, given, _ in package.elements(path):
            if name == "workbookPr":
                self._from_1904 |= given.get("date1904") in _TRUE
            elif name == "sheet":
                self._add_tab(given, related)
        parts = {kind: part for kind, part in related.values() if part in package}
        self.texts = self._texts(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self.style = cache(Styles(package, parts, self._from_1904).style)
        self.spelt = 0

    def _add_tab(self, given: Attributes, related: dict[str, tuple[str, str]]) -> None:
        ids = [value for key, value in given.items() if key.endswith(":id")]
        kind, path = required(related, ids[0]) if ids and ids[0] else ("", "")
        if kind == "worksheet":
            is_hidden = given.get("state", "visible") != "visible"
            self.tabs.append((is_hidden, required(given, "name")[:100], path))
        if len(self.tabs) > _MOST_SHEETS:
            raise PlanError(tr("more than the limit of {limit:,} sheets", limit=_MOST_SHEETS))

    def _texts(self, path: str) -> list[str]:
        texts, runs = [], []
        for name, parent, _, text in self.package.elements(path):
            if name == "t" and parent != "rPh" and text:
                runs.append(text)
            elif name == "si":
                texts.append(_unescaped("".join(runs)))
                runs.clear()
            if len(texts) + len(runs) > _MOST_TEXTS:
                raise PlanError(
                    tr("more than the limit of {limit:,} texts in a workbook", limit=_MOST_TEXTS)
                )
        return texts


class _SheetReader(Handler[Row]):
    def __init__(self, book: _Book, sheet: Sheet) -> None:
        super().__init__()
        self._book, self._sheet = book, sheet
        self._row, self._column, self._length = 0, -1, 0
        self._cells: list[str] = []
        self._looks: list[Look] = []
        self._of_row: Attributes = {}
        self._of_cell: Attributes = {}
        self._value, self._is_phonetic = "", False
        self._formula: str | None = None

    def start(self, name: str, given: Attributes) -> None:
        self.depth += 1
        self.texts.clear()
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "v":
            return
        if name == "c":
            self._of_cell, self._value, self._formula = given, "", None
        elif name == "row":
            self._of_row = given
        elif name == "rPh":
            self._is_phonetic = True
        elif name == "mergeCell":
            self._add_merge(given.get("ref", ""))
        elif name == "col" and given.get("hidden") in _TRUE:
            first, last = (whole_number(given.get(x, 1)) for x in ("min", "max"))
            self._sheet.hidden_columns.update(range(max(first, 1) - 1, min(last, STYLED_COLUMNS)))

    def end(self, name: str) -> None:
        self.depth -= 1
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c":
            self._end_cell(self._of_cell)
        elif name == "v" or (name == "t" and not self._is_phonetic):
            self._value += (text := "".join(self.texts))
            self._length += len(text) + 8
            if self._length > MAX_ROW_LENGTH:
                check_extent(self._row + 1, length=self._length)
        elif name == "row":
            self._end_row(self._of_row)
        elif name == "f":
            self._formula = "".join(self.texts)
        elif name == "rPh":
            self._is_phonetic = False

    def _add_merge(self, reference: str) -> None:
        cells = _RANGE.fullmatch(reference)
        if cells and len(self._sheet.merges) < 2 * MAX_TASKS:
            left, right = _column(cells[1]), _column(cells[3])
            self._sheet.merges.append(Merge(left, int(cells[2]), int(cells[4]), right))

    def _end_cell(self, given: Attributes) -> None:
        letters = given["r"].rstrip("0123456789") if "r" in given else ""
        self._column = column = _column(letters) if letters else self._column + 1
        style, cells = self._book.style(given.get("s", "0")), self._cells
        if self._row < STYLED_ROWS and len(self._looks) <= column < STYLED_COLUMNS:
            self._looks += [PLAIN_LOOK] * (column - len(self._looks)) + [style.look]
        if not (text := self._text(given.get("t", "n"), style)):
            return
        if style.indent and type(text) is str:
            text = "  " * style.indent + text
        if column >= MAX_COLUMNS:
            check_extent(self._row + 1, column + 1)
        if (gap := column - len(cells)) == 0:
            cells.append(text)
        else:
            cells += [""] * (gap + 1)
            cells[column] = text
        # A shared text, or a far column, costs the file little and its reader much.
        self._book.spelt += len(text) + 8 * (gap > 0 and gap)

    def _text(self, kind: str, style: Style) -> str:
        if not (value := self._value):
            is_unsaved = self._formula is not None and kind != "str"
            return BrokenCell(f"={self._formula}") if is_unsaved else ""
        if kind == "n":
            return style.shown(real_number(value))
        if kind == "s":
            if not 0 <= (index := whole_number(value)) < len(self._book.texts):
                raise Damage(tr("text {value} is missing", value=value))
            return self._book.texts[index]
        if kind == "b":
            return "FALSE" if value == "0" else "TRUE"
        return BrokenCell(value) if kind == "e" else _unescaped(value)

    def _end_row(self, given: Attributes) -> None:
        self._row = max(whole_number(given.get("r", 0)), self._row + 1)
        check_extent(self._row)
        check_size(self._book.spelt)
        row = Row(self._row, self._cells, self._looks, given.get("hidden") in _TRUE)
        self._cells, self._looks, self._column, self._length = [], [], -1, 0
        if any(map(trimmed, row.cells)):
            self.made.append(row)
            if level := whole_number(given.get("outlineLevel", 0)):
                self._sheet.groups[self._row] = level


@lru_cache(MAX_COLUMNS)
def _column(letters: str) -> int:
    if len(letters) == 1 and "A" <= letters <= "Z":
        return ord(letters) - ord("A")
    if not re.fullmatch("[A-Z]{2,4}", letters):
        raise Damage(tr("no column is called {letters}", letters=letters[:10]))
    return 26 * (_column(letters[:-1]) + 1) + _column(letters[-1])


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
