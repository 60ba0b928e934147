"""A row's cells by their fields, also where a field has several columns."""

from __future__ import annotations

from collections.abc import Sequence

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.columns.contents import CellKind, kind_of, plain_number
from tropigui.formats.tables.columns.headers import (
    ESTIMATES,
)
from tropigui.formats.tables.columns.roles.casting import LISTS
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import NumberCell, Row
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.support.errors import quoted
from tropigui.support.translation import tr


class RowFields:
    def __init__(self, layout: Layout, notes: Notes) -> None:
        self._layout, self._notes, self._further = layout, notes, layout.roles.further

    def text(self, row: Row, name: str) -> str:
        if name in self._further:
            return trimmed(self._joined(row, name))
        return row.text(self._layout.columns.get(name, len(row.cells)))

    def cells(self, rows: Sequence[Row], name: str, column: int) -> list[str]:
        """A field's cells in these rows, as they were written."""
        if name in self._further:
            return [self._joined(row, name) for row in rows]
        return [cells[column] if column < len(cells) else "" for _, cells, _, _ in rows]

    def _joined(self, row: Row, name: str) -> str:
        """The one text of a field that has several columns."""
        parts = [row.text(k) for k in (self._layout.columns[name], *self._further[name])]
        if name in ("start", "finish") and kind_of(parts[-1]) is CellKind.DATE:
            if not is_no_value(parts[0]):
                return parts[0]
            title = quoted(self._layout.column_name(self._further[name][-1]))
            self._notes.say(
                tr("A row with no start of its own took that under {title}.", title=title)
                if name == "start"
                else tr("A row with no finish of its own took that under {title}.", title=title)
            )
            return parts[-1]
        if name == "duration" and None not in (days := [plain_number(x or "0") for x in parts]):
            return NumberCell(f"{sum(filter(None, days)):g}" * any(parts))
        if name in ("duration", *ESTIMATES):  # A number, and its unit.
            return NumberCell(" ".join(parts).strip().replace(",", ".")) if parts[0] else ""
        if name == "wbs":
            return next(filter(None, reversed(parts)), "")
        return ("; " if name in LISTS else " ").join(x for x in parts if not is_empty(x))
