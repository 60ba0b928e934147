"""`.xls` and `.ods` workbooks as sheets, through calamine. It gives no formats and no indents."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, time, timedelta
from typing import TYPE_CHECKING

from tropigui.formats.tables.files import workbook_numbers
from tropigui.formats.tables.files.workbook_parts import Attributes, Damage, Package, whole_number
from tropigui.formats.tables.sheets import BrokenCell, Merge, Row, Sheet
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.points import iso_text
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_TASKS
from tropigui.support.translation import tr

if TYPE_CHECKING:
    from python_calamine import CellError

    _Cell = str | float | date | time | timedelta | CellError

_MOST_CELLS = 20_000_000
_PIECE = 1024


def xls_sheets(data: bytes, progress: Progress) -> Iterator[Sheet]:
    return _sheets(data, None, progress)


def ods_sheets(data: bytes, package: Package, progress: Progress) -> Iterator[Sheet]:
    return _sheets(data, _survey(package), progress)


def _sheets(
    data: bytes, ods_merges: dict[str, list[Merge]] | None, progress: Progress
) -> Iterator[Sheet]:
    """The sheets in the order of their tabs, the hidden ones last."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _refusing_unreadable():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
    for tab in sorted(tabs, key=lambda tab: tab.visible != SheetVisibleEnum.Visible):
        with _refusing_unreadable():
            found = book.get_sheet_by_name(tab.name, load_merged_cells=ods_merges is None)
            values = found.to_python(skip_empty_area=False, preserve_errors=True)
        if ods_merges is None:
            ranges = found.merged_cell_ranges
            merges = [Merge(left, top + 1, low + 1, right) for (top, left), (low, right) in ranges]
        else:
            merges = ods_merges.get(tab.name, [])
        yield Sheet(_rows(values, progress), tab.name[:100], merges=merges)


def _survey(package: Package) -> dict[str, list[Merge]]:
    """The merged cells of each sheet of an `.ods`, which calamine does not give.

    A file whose few bytes stand for more cells than fit in memory is refused: calamine fills the
    whole rectangle up to a sheet's last cell, and cannot be stopped.
    """
    total = rows = height = columns = width = 0
    is_filled = False
    by_sheet: dict[str, list[Merge]] = {}
    merges: list[Merge] = []
    for name, _, given, _ in package.elements("content.xml"):
        if name in ("table-cell", "covered-table-cell"):
            left, columns = columns, columns + _count(given, "columns-repeated")
            if "office:value-type" in given or "table:formula" in given:
                width, is_filled = max(width, columns), True
                down, across = _count(given, "rows-spanned"), _count(given, "columns-spanned")
                if down * across > 1 and len(merges) < 2 * MAX_TASKS:
                    merges.append(Merge(left, rows + 1, rows + down, left + across - 1))
        elif name == "table-row":
            rows += _count(given, "rows-repeated")
            height, columns, is_filled = rows if is_filled else height, 0, False
        elif name == "table":
            by_sheet[given.get("table:name", "")], merges = merges, []
            total, rows, height, width = total + height * width, 0, 0, 0
            if total > _MOST_CELLS:
                raise PlanError(
                    tr("more than the limit of {limit:,} cells in an .ods file", limit=_MOST_CELLS)
                )
    return by_sheet


def _count(given: Attributes, what: str) -> int:
    return max(whole_number(given.get(f"table:number-{what}", 1)), 1)


@contextmanager
def _refusing_unreadable() -> Iterator[None]:
    """Only calamine's verdicts on the bytes blame the file. Other errors are faults, and pass."""
    from python_calamine import CalamineError, PasswordError, XmlError, ZipError

    try:
        yield
    except PasswordError as error:
        raise PlanError(tr("the workbook has a password: save it without one")) from error
    except (XmlError, ZipError) as error:
        raise Damage(error) from error
    except BaseException as error:
        # A panic has no class to import. It and these two may be the file's fault or calamine's.
        if type(error) in (CalamineError, OSError) or type(error).__name__ == "PanicException":
            raise PlanError(
                tr(
                    "python-calamine could not read the workbook ({error}): if a spreadsheet"
                    " opens it, save it as .xlsx or CSV",
                    error=quoted(str(error)),
                )
            ) from error
        raise


def _rows(values: Sequence[Sequence[_Cell]], progress: Progress) -> Iterator[Row]:
    for index, row in enumerate(values):
        if index % _PIECE == 0:
            progress(1)
        if any(map(trimmed, cells := list(map(_text, row)))):
            yield Row(index + 1, cells)


def _text(value: _Cell) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return workbook_numbers.plain(value)
    if isinstance(value, date):
        return iso_text(value, " ")
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return workbook_numbers.clock(value / timedelta(1))
    return BrokenCell(value.value)
