"""An `.xls` workbook as sheets, through xlrd."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from tropigui.formats.tables.files import workbook_numbers
from tropigui.formats.tables.files.workbook_styles import Style
from tropigui.formats.tables.sheets import STYLED_ROWS, BrokenCell, Look, Merge, Row, Sheet, fill_of
from tropigui.plan.blanks import trimmed
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_PIECE = 1024
_TWIPS = 20
_NUMBER, _DATE, _BOOLEAN, _ERROR = 2, 3, 4, 5
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def sheets(data: bytes, progress: Progress) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # xlrd meets damage with whatever error the bytes lead to.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise PlanError(tr("the workbook has a password: save it without one")) from error
        raise PlanError(
            tr(
                "xlrd could not read the workbook ({error}): if a spreadsheet opens it, save it as"
                " .xlsx or CSV",
                error=quoted(str(error)),
            )
        ) from error
    style = cache(partial(_style, book))
    for tab in sorted(book.sheets(), key=lambda tab: bool(tab.visibility)):
        yield Sheet(
            _rows(tab, style, progress),
            tab.name[:100],
            merges=[Merge(left, top + 1, low, end - 1) for top, low, left, end in tab.merged_cells],
            groups={k + 1: x.outline_level for k, x in tab.rowinfo_map.items() if x.outline_level},
            hidden_columns={k for k, x in tab.colinfo_map.items() if x.hidden},
        )


def _style(book: Any, index: int) -> Style:
    if not 0 <= index < len(book.xf_list):
        return Style(workbook_numbers.plain)
    own = book.xf_list[index]
    stated = getattr(book.format_map.get(own.format_key), "format_str", None)
    code = workbook_numbers.BUILT_IN.get(own.format_key) or stated or ""
    colour = own.background.fill_pattern and book.colour_map.get(
        own.background.pattern_colour_index
    )
    look = Look(fill_of(*colour) if colour else 0)
    for font in book.font_list[own.font_index : own.font_index + 1]:
        look = Look(look.fill, font.weight > 500, bool(font.italic), font.height / _TWIPS)
    shown = workbook_numbers.shown_as(code, bool(book.datemode))
    return Style(shown, look, own.alignment.indent_level)


def _rows(tab: Any, style: Callable[[int], Style], progress: Progress) -> Iterator[Row]:
    for index in range(tab.nrows):
        if index % _PIECE == 0:
            progress(1)
        styles = [style(tab.cell_xf_index(index, k)) for k in range(tab.row_len(index))]
        cells = list(map(_text, tab.row_types(index), tab.row_values(index), styles))
        while cells and not trimmed(cells[-1]):
            cells.pop()
        looks = [x.look for x in styles] if index < STYLED_ROWS else []
        is_hidden = index in tab.rowinfo_map and bool(tab.rowinfo_map[index].hidden)
        if (row := Row(index + 1, cells, looks, is_hidden)).is_shown:
            yield row


def _text(kind: int, value: Any, style: Style) -> str:
    if kind in (_NUMBER, _DATE):
        return style.shown(value)
    if kind == _BOOLEAN:
        return str(bool(value)).upper()
    if kind == _ERROR:
        return BrokenCell(_ERRORS.get(value, "#N/A"))
    return "  " * style.indent + value if value else ""
