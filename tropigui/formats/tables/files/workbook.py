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
from tropigui.formats.tables.files.workbook_shapes import CHARACTER, POINT, axes, shapes
from tropigui.formats.tables.files.workbook_styles import Styles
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
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_TASKS, check_size
from tropigui.support.translation import tr

_MOST_SHEETS = 1_000
_REMEMBERED_CELLS = 4096
_MOST_TEXTS = 3_000_000
_TEXTS = frozenset("vtf")
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,9}):([A-Z]{1,3})([0-9]{1,9})")


def sheets(package: Package) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    book = _Book(package)
    for _, name, path in sorted(book.tabs, key=lambda tab: tab[0]):
        sheet = Sheet(iter(()), name)
        yield replace(sheet, rows=_rows(book, sheet, path))


def _rows(book: _Book, sheet: Sheet, path: str) -> Iterator[Row]:
    """A sheet's rows. After the last, the sheet gets its shapes."""
    package, reader = book.package, _SheetReader(book, sheet)
    yield from package.parsed(path, reader)
    for kind, part in package.related(path).values() if reader.has_drawing else ():
        if kind == "drawing" and part in package:
            sheet.shapes.extend(shapes(package, part, reader.widths, reader.heights))
            break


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
        self.text = lru_cache(_REMEMBERED_CELLS)(self._text)
        self.spelt = 0

    def _text(self, kind: str, style: str, value: str) -> str:
        """What a cell of a kind and a style shows for its value."""
        if kind == "n":
            return self.style(style).shown(real_number(value))
        if kind == "b":
            return "FALSE" if value == "0" else "TRUE"
        if kind == "e":
            return BrokenCell(value)
        if kind == "s" and not 0 <= whole_number(value) < len(self.texts):
            raise Damage(tr("text {value} is missing", value=value))
        text = self.texts[int(value)] if kind == "s" else _unescaped(value)
        return text and "  " * self.style(style).indent + text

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
        self.widths, self.heights = axes()
        self.has_drawing = False

    def start(self, name: str, given: Attributes) -> None:
        self.depth += 1
        if name == "c":  # The commonest elements come first, as there may be millions.
            self._of_cell = given
        elif name in _TEXTS:
            self.texts.clear()
        elif name == "row":
            self._of_row = given
            self.texts.clear()
        elif name != "is":
            self._start_other(name, given)

    def _start_other(self, name: str, given: Attributes) -> None:
        if ":" in name:
            self.depth -= 1
            self.start(name.rpartition(":")[2], given)
        elif name == "rPh":
            self._is_phonetic = True
        elif name == "mergeCell":
            self._add_merge(given.get("ref", ""))
        elif name == "col":
            self._add_columns(given)
        elif name == "sheetFormatPr":
            self.widths.usual = real_number(given.get("defaultColWidth", 9)) * CHARACTER
            self.heights.usual = real_number(given.get("defaultRowHeight", 15)) * POINT
        self.has_drawing |= name == "drawing"
        self.texts.clear()

    def _add_columns(self, given: Attributes) -> None:
        first, last = (whole_number(given.get(x, 1)) for x in ("min", "max"))
        columns = range(max(first, 1) - 1, min(last, STYLED_COLUMNS))
        width = real_number(given.get("width", 9)) * CHARACTER
        if given.get("hidden") in _TRUE:
            self._sheet.hidden_columns.update(columns)
            width = 0
        self.widths.sizes.update(dict.fromkeys(columns, width))

    def end(self, name: str) -> None:
        self.depth -= 1
        if name == "c":
            self._end_cell(self._of_cell)
        elif name == "v" or (name == "t" and not self._is_phonetic):
            self._value += "".join(self.texts)
            if len(self._value) > MAX_ROW_LENGTH:
                check_extent(self._row + 1, length=len(self._value))
        elif name == "is":
            pass
        elif name == "row":
            self._end_row(self._of_row)
        elif name == "f":
            self._formula = "".join(self.texts)
        elif name == "rPh":
            self._is_phonetic = False
        elif ":" in name:
            self.depth += 1
            self.end(name.rpartition(":")[2])

    def _add_merge(self, reference: str) -> None:
        cells = _RANGE.fullmatch(reference)
        if cells and len(self._sheet.merges) < 2 * MAX_TASKS:
            left, right = _column(cells[1]), _column(cells[3])
            self._sheet.merges.append(Merge(left, int(cells[2]), int(cells[4]), right))

    def _end_cell(self, given: Attributes) -> None:
        letters, cells = given.get("r", "").rstrip("0123456789"), self._cells
        self._column = column = _column(letters) if letters else self._column + 1
        style = given.get("s", "0")
        if self._row < STYLED_ROWS and len(self._looks) <= column < STYLED_COLUMNS:
            self._looks += [PLAIN_LOOK] * (column - len(self._looks))
            self._looks.append(self._book.style(style).look)
        formula, self._formula = self._formula, None
        if value := self._value:
            self._value, kind = "", given.get("t", "n")
            is_plain = kind == "inlineStr" and style == "0" and "_x" not in value
            text = value if is_plain else self._book.text(kind, style, value)
        elif formula is None or given.get("t") == "str":
            return
        else:
            text = BrokenCell(f"={formula}")
        if column == len(cells) < MAX_COLUMNS:
            cells.append(text)
        elif text:
            check_extent(self._row + 1, column + 1)
            self._book.spelt += 8 * max(gap := column - len(cells), 0)
            cells += [""] * (gap + 1)
            cells[column] = text
        self._length += len(text) + 8
        if self._length > MAX_ROW_LENGTH:
            check_extent(self._row + 1, length=self._length)

    def _end_row(self, given: Attributes) -> None:
        self._row = max(whole_number(given.get("r", 0)), self._row + 1)
        check_extent(self._row)
        # A shared text, or a far column, costs the file little and its reader much.
        self._book.spelt += sum(map(len, self._cells))
        check_size(self._book.spelt)
        row = Row(self._row, self._cells, self._looks, given.get("hidden") in _TRUE)
        self._cells, self._looks, self._column, self._length = [], [], -1, 0
        if "ht" in given and self._row <= STYLED_ROWS:
            self.heights.sizes[self._row - 1] = real_number(given["ht"]) * POINT
        if row.is_shown:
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
