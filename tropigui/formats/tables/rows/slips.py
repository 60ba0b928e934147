"""The slips of a workbook's owner: cells that cannot be read, which the plan can do without."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.sheets import column_letters
from tropigui.support.translation import tr

_ASIDES = ("uses", "notes", "phase", "percent_complete")
"""The fields that place no task."""
_ENDS = ("start", "finish")
_SOUND_PER_SLIP = 5
_DATE_IN_TEXT = re.compile(
    r"(?<![0-9./-])[0-9]{1,4}([./-])[0-9]{1,2}(?:\1(?:[0-9]{2,4})?)?(?![0-9])"
)


def without_slips(body: Body, faults: Mapping[str, Set[int]], notes: Notes) -> Body | None:
    """Mend or empty the faulty cells of a workbook that says when, if they are few or spare."""
    if not (faults and body.styled and body.keeps_own_dates) or faults.keys() - body.cells.keys():
        return None
    has_start, has_finish = (
        {k for k, x in enumerate(body.cells.get(end, ())) if loose_date(x.strip())}
        - faults.get(end, {*()})
        for end in _ENDS
    )
    old = body.cells
    columns = {name: list(body.cells[name]) for name in faults}
    for name, cells in columns.items():
        if body.column_of(name) < 0 or not all(cells[row] for row in faults[name]):
            return None
        for row in faults[name]:
            cells[row] = _date_within(cells[row]) if name in _ENDS else ""
        lost = {row for row in faults[name] if not cells[row]}
        is_few = _SOUND_PER_SLIP * len(lost) <= sum(map(bool, cells))
        if name in _ENDS:
            is_spare = is_few and bool(has_start | has_finish)
        else:
            is_spare = is_few and lost <= has_start | has_finish
            is_spare |= "finish" in body.layout.columns and lost <= has_start & has_finish
        is_spare |= name in _ASIDES or (
            name not in body.layout.columns and len(has_start) > _SOUND_PER_SLIP * len(lost)
        )
        if not is_spare or name in ("id", "name"):
            return None
        if (
            not is_few and name not in _ENDS and name in body.layout.columns
        ):  # The others were read only by chance.
            columns[name] = []
    for name, cells in columns.items():
        body = body.with_cells(**{name: cells}) if cells else body.as_own(name)
        for row in sorted(faults[name]) if cells else ():
            cell = column_letters(body.column_of(name)) + str(body.numbers[row])
            notes.about(
                tr("A cell that cannot be read whole gave only its date")
                if cells[row]
                else tr("A cell that cannot be read was left out"),
                [f"{cell}: {old[name][row].strip()}"],
            )
    return body


def _date_within(text: str) -> str:
    """The one date in a cell such as `from 12.06.`, or one whose weekday does not match."""
    found = [x[0] for x in _DATE_IN_TEXT.finditer(text[:100]) if loose_date(x[0])]
    return found[0] if len(found) == 1 and found[0] != text.strip() else ""
