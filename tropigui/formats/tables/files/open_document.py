"""An `.ods` workbook as sheets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from tropigui.formats.tables.files import workbook_numbers
from tropigui.formats.tables.files.workbook_parts import (
    Attributes,
    Handler,
    Package,
    real_number,
    whole_number,
)
from tropigui.formats.tables.sheets import (
    MAX_COLUMNS,
    PLAIN_LOOK,
    STYLED_COLUMNS,
    STYLED_ROWS,
    BrokenCell,
    Look,
    Merge,
    NumberCell,
    Row,
    Sheet,
    check_extent,
    fill_of,
)
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.length_text import unit_of
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_NESTING, MAX_TASKS
from tropigui.support.translation import tr

_MOST_REPEATED_BARS = 8
_MOST_CELLS = 20_000_000
_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape")
_COLOUR = re.compile("#[0-9a-fA-F]{6}")
_LENGTH = re.compile(r"([0-9]{1,4}(?:\.[0-9]+)?)(cm|in|mm|pt)")
_POINTS = {"cm": 28.35, "in": 72, "mm": 2.835, "pt": 1}
_INDENT_POINTS = 10
_TIME = re.compile(r"PT([0-9]{1,9})H([0-9]{1,9})M([0-9]{1,9}(?:\.[0-9]+)?)S")
_PADDED = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


def sheets(package: Package) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    reader = _Reader()
    parts = [x for x in ("styles.xml", "content.xml") if x in package]
    found = [sheet for part in parts for sheet in package.parsed(part, reader)]
    return (sheet for _, sheet in sorted(found, key=lambda pair: pair[0]))


class _Reader(Handler[tuple[bool, Sheet]]):
    """Makes each sheet, with whether it is hidden."""

    def __init__(self) -> None:
        super().__init__()
        self._styles: dict[str, Attributes] = {}
        self._style: Attributes = {}
        self._looks: dict[str, tuple[Look, int]] = {}
        self._open: dict[str, Attributes] = {}
        self._lines: list[str] = []
        self._spent = self._asides = self._level = 0
        self._begin_sheet("")

    def _begin_sheet(self, name: str) -> None:
        self._sheet, self._rows = Sheet(iter(()), name[:100]), list[Row]()
        self._column_styles: list[str] = []
        self._row, self._column = Row(1, []), 0
        self._row_looks: list[Look] = []

    def start(self, name: str, given: Attributes) -> None:
        self.depth += 1
        self._open[name] = given
        self._asides += name in _ASIDES
        if name in _SPACES:
            self.texts.append(_SPACES[name] * min(whole_number(given.get("text:c", 1)), 1000))
        elif name == "text:p":
            self.texts.clear()
        elif name == "style:style":
            above = self._styles.get(given.get("style:parent-style-name", ""), {})
            self._style = self._styles[given.get("style:name", "")] = dict(above)
        elif name.endswith("-properties") and "style:style" in self._open:
            self._style.update(given)
        elif name == "table:table" and not self._asides:
            self._begin_sheet(given.get("table:name", ""))
        elif name == "table:table-row-group":
            self._level += 1
        elif name == "table:table-column":
            first = len(self._column_styles)
            columns = range(first, min(first + _count(given, "columns-repeated"), STYLED_COLUMNS))
            self._column_styles += [given.get("table:default-cell-style-name", "")] * len(columns)
            self._sheet.hidden_columns.update(columns if _is_hidden(given) else ())

    def end(self, name: str) -> None:
        self.depth -= 1
        given = self._open.pop(name, {})
        self._level -= name == "table:table-row-group"
        if self._asides:
            self._asides -= name in _ASIDES
        elif name == "text:p" and not self._open.keys().isdisjoint(_CELLS):
            self._lines.append("".join(self.texts))
        elif name in _CELLS:
            self._end_cell(given, "\n".join(self._lines))
            self._lines.clear()
        elif name == "table:table-row":
            self._end_row(given)
        elif name == "table:table":
            style = self._styles.get(given.get("table:style-name", ""), {})
            sheet = replace(self._sheet, rows=iter(self._rows))
            self.made.append((style.get("table:display") == "false", sheet))

    def _end_cell(self, given: Attributes, shown: str) -> None:
        (number, cells, *_), left = self._row, self._column
        self._column = end = left + _count(given, "columns-repeated")
        own = given.get("table:style-name")
        for column in (
            range(left, min(end, len(self._column_styles) if not own else STYLED_COLUMNS))
            if number <= STYLED_ROWS
            else ()
        ):
            self._row_looks += [PLAIN_LOOK] * (column - len(self._row_looks))
            self._row_looks.append(self._look(own or self._column_styles[column])[0])
        if text := _text(given, shown):
            check_extent(number, min(end, MAX_COLUMNS + 1))
            indent = self._look(own or "")[1] if type(text) is str else 0
            cells += [""] * (left - len(cells)) + ["  " * indent + text if indent else text] * (
                end - left
            )
        down, across = _count(given, "rows-spanned"), _count(given, "columns-spanned")
        if down * across > 1 and len(self._sheet.merges) < 2 * MAX_TASKS:
            self._sheet.merges.append(Merge(left, number, number + down - 1, left + across - 1))

    def _end_row(self, given: Attributes) -> None:
        (first, cells, *_), count = self._row, _count(given, "rows-repeated")
        is_painted = count <= _MOST_REPEATED_BARS and any(x.fill for x in self._row_looks)
        if is_painted or any(map(trimmed, cells)):
            self._spent += count * len(cells)
            if self._spent > _MOST_CELLS:
                raise PlanError(
                    tr("more than the limit of {limit:,} cells in an .ods file", limit=_MOST_CELLS)
                )
            numbers = range(first, first + count)
            check_extent(numbers[-1])
            self._rows += [Row(k, cells, self._row_looks, _is_hidden(given)) for k in numbers]
            self._sheet.groups.update(dict.fromkeys(numbers if self._level else (), self._level))
        self._row, self._column, self._row_looks = Row(first + count, []), 0, []

    def _look(self, name: str) -> tuple[Look, int]:
        """A style's look and its indent."""
        if name not in self._looks:
            style = self._styles.get(name, {})
            colour = _COLOUR.fullmatch(style.get("fo:background-color", ""))
            look = Look(
                fill_of(*bytes.fromhex(colour[0][1:])) if colour else 0,
                style.get("fo:font-weight") == "bold",
                style.get("fo:font-style") == "italic",
                _points(style.get("fo:font-size", "")),
            )
            indent = round(_points(style.get("fo:margin-left", "")) / _INDENT_POINTS)
            self._looks[name] = look, min(indent, MAX_NESTING)
        return self._looks[name]


def _text(given: Attributes, shown: str) -> str:
    """A cell's value, with what only its shown text tells: a unit, or the zeros of an id."""
    kind = given.get("office:value-type", "string")
    if given.get("calcext:value-type") == "error" or (
        "table:formula" in given and shown[:1] == "#"
    ):
        return BrokenCell(shown)
    if kind == "date":
        return given.get("office:date-value", "").removesuffix("T00:00:00").replace("T", " ")
    if time := _TIME.fullmatch(given.get("office:time-value", "")):
        return workbook_numbers.clock(
            (int(time[1]) + int(time[2]) / 60 + float(time[3]) / 3600) / 24
        )
    if "office:value" not in given:
        return (
            given.get("office:boolean-value", "").upper()
            or shown
            or given.get("office:string-value", "")
        )
    value = real_number(given["office:value"])
    if kind == "currency":
        return workbook_numbers.money(given.get("office:currency", ""), value)
    if kind == "percentage":
        return NumberCell(workbook_numbers.plain(100 * value) + "%")
    if unit_of(word := shown.lstrip("0123456789.,- ")):
        return NumberCell(f"{workbook_numbers.plain(value)} {word}")
    is_padded = (
        _PADDED.fullmatch(shown) and float(shown) == value and (shown[0] == "0" or value % 1)
    )
    return NumberCell(shown) if is_padded else workbook_numbers.plain(value)


def _points(length: str) -> float:
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _POINTS[found[2]] if found else 0


def _is_hidden(given: Attributes) -> bool:
    return given.get("table:visibility", "visible") != "visible"


def _count(given: Attributes, what: str) -> int:
    return max(whole_number(given.get(f"table:number-{what}", 1)), 1)
