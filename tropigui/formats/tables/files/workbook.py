"""An Excel workbook as sheets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from tropigui.formats.tables.files import workbook_numbers
from tropigui.formats.tables.files.workbook_parts import (
    Attributes,
    Damage,
    Package,
    real_number,
    required,
    whole_number,
)
from tropigui.formats.tables.sheets import BrokenCell, Merge, PaintedCell, Row, Sheet, check_extent
from tropigui.plan.blanks import trimmed
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_NESTING, MAX_TASKS, check_size
from tropigui.support.translation import tr

_MOST_SHEETS = 1_000
_MOST_STYLES = 2**17
_MOST_TEXTS = 3_000_000
_PAINTED_ROWS, _PAINTED_COLUMNS = 10_000, 256  # More than anyone paints a chart by hand.
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,9}):([A-Z]{1,3})([0-9]{1,9})")


def sheets(package: Package) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    book = _Book(package)
    for _, name, path in sorted(book.tabs, key=lambda tab: tab[0]):
        reader = _SheetReader(book)
        yield Sheet(reader.rows(path), name, merges=reader.merges, groups=reader.groups)


class _Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        path = required(dict(package.related("").values()), "officeDocument")
        related = package.related(path)
        self.tabs: list[tuple[bool, str, str]] = []
        self._from_1904 = False
        for name, _, given, _ in package.elements(path):
            if name == "workbookPr":
                self._from_1904 |= given.get("date1904") in ("1", "true")
            elif name == "sheet":
                self._add_tab(given, related)
        parts = {kind: part for kind, part in related.values() if part in package}
        self.texts = self._texts(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self.indents: dict[int, int] = {}
        self.paints: dict[int, PaintedCell] = {}
        self._formats = self._number_formats(parts["styles"]) if "styles" in parts else []
        self.shown = cache(self._shown)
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

    def _number_formats(self, path: str) -> list[str]:
        codes, indent = dict(workbook_numbers.BUILT_IN), 0
        used: list[int] = []
        fills: list[PaintedCell | None] = []
        is_white = is_solid = False
        for name, parent, given, _ in self.package.elements(path):
            if (name, parent) == ("numFmt", "numFmts"):
                codes[whole_number(required(given, "numFmtId"))] = given.get("formatCode", "")[:255]
            elif name == "alignment":
                indent = min(whole_number(given.get("indent", 0)), MAX_NESTING)
            elif name == "fgColor":
                is_white = _is_white(given)
            elif name == "patternFill":
                is_solid = given.get("patternType") == "solid"
            elif (name, parent) == ("fill", "fills"):
                fills.append(PaintedCell() if is_solid and not is_white else None)
                is_white = is_solid = False
            elif name in ("xf", "dxf"):
                if parent == "cellXfs":
                    fill = whole_number(given.get("fillId", 0))
                    if 0 <= fill < len(fills) and (paint := fills[fill]) is not None:
                        self.paints[len(used)] = paint
                    self.indents |= {len(used): indent} if indent > 0 else {}
                    used.append(whole_number(given.get("numFmtId", 0)))
                indent = 0
            if len(codes) + len(used) + len(fills) > _MOST_STYLES:
                raise PlanError(
                    tr("more than the limit of {limit:,} styles in a workbook", limit=_MOST_STYLES)
                )
        return [codes.get(number, "") for number in used]

    def _shown(self, style: int) -> workbook_numbers.Shown:
        code = self._formats[style] if 0 <= style < len(self._formats) else ""
        return workbook_numbers.shown_as(code, self._from_1904)


class _SheetReader:
    def __init__(self, book: _Book) -> None:
        self._book = book
        self.merges: list[Merge] = []
        self.groups: dict[int, int] = {}
        self._row, self._column, self._length = 0, -1, 0
        self._cells: list[str] = []
        self._value: list[str] = []
        self._formula: str | None = None

    def rows(self, path: str) -> Iterator[Row]:
        for name, parent, given, text in self._book.package.elements(path):
            if name == "c":
                self._end_cell(given)
            elif text and (name == "v" or (name == "t" and parent != "rPh")):
                self._value.append(text)
                self._length += len(text) + 8
                check_extent(self._row + 1, length=self._length)
            elif name == "f":
                self._formula = text
            elif name == "row" and (row := self._end_row(given)):
                yield row
            elif name == "mergeCell":
                self._add_merge(given.get("ref", ""))

    def _add_merge(self, reference: str) -> None:
        cells = _RANGE.fullmatch(reference)
        if cells and len(self.merges) < 2 * MAX_TASKS:
            left, right = _column(cells[1]), _column(cells[3])
            self.merges.append(Merge(left, int(cells[2]), int(cells[4]), right))

    def _end_cell(self, given: Attributes) -> None:
        letters = given.get("r", "").rstrip("0123456789")
        self._column = _column(letters) if letters else self._column + 1
        text = self._text(given, "".join(self._value))
        self._value.clear()
        self._formula = None
        if text:
            if self._book.indents and type(text) is str:
                text = "  " * self._book.indents.get(whole_number(given.get("s", 0)), 0) + text
            check_extent(self._row + 1, self._column + 1)
            gap = self._column + 1 - len(self._cells)
            self._cells += [""] * gap
            self._cells[self._column] = text
            # A shared text, or a far column, costs the file little and its reader much.
            self._book.spelt += len(text) + 8 * max(gap - 1, 0)
        elif self._book.paints and self._row < _PAINTED_ROWS and self._column < _PAINTED_COLUMNS:
            paint = self._book.paints.get(whole_number(given.get("s", 0)))
            if paint is not None and self._column >= len(self._cells) > 0:
                self._cells += [""] * (self._column - len(self._cells)) + [paint]

    def _text(self, given: Attributes, value: str) -> str:
        kind = given.get("t", "n")
        if not value:
            is_unsaved = self._formula is not None and kind != "str"
            return BrokenCell(f"={self._formula}") if is_unsaved else ""
        if kind == "n":
            return self._book.shown(whole_number(given.get("s", 0)))(real_number(value))
        if kind == "s":
            if not 0 <= (index := whole_number(value)) < len(self._book.texts):
                raise Damage(tr("text {value} is missing", value=value))
            return self._book.texts[index]
        if kind == "b":
            return "FALSE" if value == "0" else "TRUE"
        return BrokenCell(value) if kind == "e" else _unescaped(value)

    def _end_row(self, given: Attributes) -> Row | None:
        self._row = max(whole_number(given.get("r", 0)), self._row + 1)
        check_extent(self._row)
        check_size(self._book.spelt)
        cells, self._cells, self._column, self._length = self._cells, [], -1, 0
        if not any(map(trimmed, cells)):
            return None
        if level := whole_number(given.get("outlineLevel", 0)):
            self.groups[self._row] = level
        return Row(self._row, cells)


def _is_white(colour: Attributes) -> bool:
    is_background = colour.get("theme") == "0" and not real_number(colour.get("tint", 0))
    is_indexed = colour.get("indexed") in ("1", "9", "65")
    return is_background or is_indexed or colour.get("rgb", "").upper().endswith("FFFFFF")


def _column(letters: str) -> int:
    if len(letters) == 1 and "A" <= letters <= "Z":
        return ord(letters) - ord("A")
    if not re.fullmatch("[A-Z]{2,4}", letters):
        raise Damage(tr("no column is called {letters}", letters=letters[:10]))
    return 26 * (_column(letters[:-1]) + 1) + _column(letters[-1])


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
