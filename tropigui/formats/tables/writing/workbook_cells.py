"""Writing a value into a workbook's cell: numbers and dates as such, and a text always as text."""

from __future__ import annotations

import re
from datetime import date, datetime
from functools import cache
from typing import Any

from tropigui.formats.tables.writing.schedule_table import Number, Value
from tropigui.plan.time.points import DAY, iso_text, wall_of

LONGEST_CELL = 32_767
_FIRST_DAY = date(1900, 3, 1)
_SERIAL_ZERO = wall_of(date(1899, 12, 30))
_SURROGATE = re.compile("[\ud800-\udfff]")
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "#")


class CellWriter:
    def __init__(self, book: Any) -> None:
        self.was_cut = False
        self.style = cache(lambda **properties: book.add_format(properties) if properties else None)

    def write(self, sheet: Any, row: int, column: int, value: Value, **style: Any) -> None:
        if isinstance(value, Number) and value.symbol in ("", "%"):
            style |= {"num_format": "0%"} if value.symbol else {}
            number = float(value.digits) / (100 if value.symbol else 1)
            sheet.write_number(row, column, number, self.style(**style))
        elif isinstance(value, date) and value.toordinal() >= _FIRST_DAY.toordinal():
            shown = self.style(num_format=_date_format(value), **style)
            sheet.write_number(row, column, (wall_of(value) - _SERIAL_ZERO) / DAY, shown)
        elif value:
            self._write_text(sheet, row, column, _SURROGATE.sub("?", as_text(value)), style)

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        self.was_cut |= len(text) > LONGEST_CELL
        text = text[:LONGEST_CELL]
        if text.startswith(_FORMULA_STARTS):  # So that it stays text when somebody edits it.
            style |= {"quote_prefix": True}
        if text.startswith("<r>"):  # Whole, the library would take it for its own markup.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:])
        else:
            sheet.write_string(row, column, text, self.style(**style))


def as_text(value: Value) -> str:
    if isinstance(value, Number):
        return value.digits + value.symbol
    return iso_text(value) if isinstance(value, date) else value or ""


def _date_format(when: date) -> str:
    if not isinstance(when, datetime):
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm" + (":ss.000" if when.microsecond else ":ss" if when.second else "")
