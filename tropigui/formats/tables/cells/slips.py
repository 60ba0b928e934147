"""The slips of a workbook's owner: cells that cannot be read, which the plan can do without."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.columns.headers import IDENTITY
from tropigui.formats.tables.notation import clock_times
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.sheets import HEAD_ROWS, column_letters
from tropigui.support.translation import tr

_ASIDES = ("uses", "notes", "phase", "percent_complete", "work")
"""The fields that place no task."""
_ENDS = ("start", "finish")
_SOUND_PER_SLIP = 5
_DATE_IN_TEXT = re.compile(
    r"(?<![0-9./-])[0-9]{1,4}([./-])[0-9]{1,2}(?:\1(?:[0-9]{2,4})?)?(?![0-9])"
)


def without_slips(body: Body, faults: Mapping[str, Set[int]], notes: Notes) -> Body | None:
    """Mend or empty the faulty cells of a workbook that says when, if they are few or spare."""
    if not (faults and body.styled and body.keeps_own_dates):
        return None
    if not all(_has_cells(body, name, rows) for name, rows in faults.items()):
        return None
    mended = {
        name: {k: _date_within(body.cells[name][k]) if name in _ENDS else "" for k in sorted(rows)}
        for name, rows in faults.items()
    }
    lost = {name: {k for k, x in own.items() if not x} for name, own in mended.items()}
    if not all(_is_spare(body, name, lost) for name in lost):
        return None
    for name, own in mended.items():
        cells, letters = body.cells[name], column_letters(body.column_of(name))
        if name in body.layout.columns.keys() - _ENDS and not _are_few(lost[name], cells):
            body = body.as_own(name)  # Its other cells were read only by chance.
            continue
        for row, text in own.items():
            notes.about(
                tr("A cell that cannot be read whole gave only its date")
                if text
                else tr("A cell that cannot be read was left out"),
                [f"{letters}{body.numbers[row]}: {cells[row].strip()}"],
            )
        body = body.with_cells(**{name: [own.get(k, x) for k, x in enumerate(cells)]})
    return body


def _has_cells(body: Body, name: str, rows: Set[int]) -> bool:
    """Whether the faults lie in filled cells of a field that a task can do without."""
    is_field = name in body.cells.keys() - IDENTITY and body.column_of(name) >= 0
    return is_field and all(body.cells[name][k] for k in rows)


def _is_spare(body: Body, name: str, lost: Mapping[str, Set[int]]) -> bool:
    rows = lost[name]
    has_start, has_finish = (
        {k for k, x in enumerate(body.cells.get(end, ())) if DIGIT.search(x)} - lost.get(end, {*()})
        for end in _ENDS
    )
    if name in _ENDS:
        # Among times of day, a finish before its start may mean the next day or the afternoon.
        is_agenda = any(clock_times.is_clock(x.strip()) for x in body.cells[name][:HEAD_ROWS])
        return not is_agenda and _are_few(rows, body.cells[name])
    is_undated = name == "duration" and rows.isdisjoint(has_start) and len(has_start) >= len(rows)
    if is_undated and all(_is_error(body.cells[name][k]) for k in rows):
        return True  # Its formula has no dates to count from.
    if name in _ASIDES or ("finish" in body.layout.columns and rows <= has_start & has_finish):
        return True
    cells = body.cells[name] if name in body.layout.columns else body.cells.get("start", [])
    if 2 * len(has_start | has_finish) > len(body):
        return _are_few(rows, cells)
    is_worded = not any(_is_error(cells[k]) for k in rows if cells)
    return is_worded and not body.is_linked and _are_few(rows, cells)  # No other task moves.


def _are_few(rows: Set[int], cells: list[str]) -> bool:
    """An error such as `#REF!` hides nothing that its owner could see, so it weighs less."""
    weight = sum(1 if _is_error(cells[k]) else _SOUND_PER_SLIP for k in rows)
    return weight <= sum(map(bool, cells)) - len(rows)


def _is_error(cell: str) -> bool:
    return cell.startswith("#")


def _date_within(text: str) -> str:
    """The one date in a cell such as `from 12.06.`, or one whose weekday does not match."""
    found = [x[0] for x in _DATE_IN_TEXT.finditer(text[:100]) if loose_date(x[0])]
    return found[0] if len(found) == 1 and found[0] != text.strip() else ""
