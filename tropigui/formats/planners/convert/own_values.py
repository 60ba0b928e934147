"""A file's custom fields and codes, as the plan's own columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from tropigui.formats.planners.model import Source
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, OwnValues, is_filled
from tropigui.support.limits import MAX_OWN_COLUMNS
from tropigui.support.translation import tr


class OwnCells:
    """The columns that some row fills. Fields of one name and type share a column."""

    def __init__(self, source: Source) -> None:
        every = [x.values for x in source.rows] + [x.values for x in source.resources.values()]
        every += map(dict, source.phases.values.tolist())
        filled = {key for own in every if own for key, cell in own.items() if is_filled(cell)}
        found: dict[OwnColumn, OwnColumn] = {}
        self._name_of: dict[str, str] = {}
        taken: set[str] = set()
        for key, column in source.columns.items():
            if key not in filled:
                continue
            if column not in found and len(found) == MAX_OWN_COLUMNS:
                change = tr("A plan holds no more columns, so a custom field is not shown")
                source.notes.about(change, [column.name])
                continue
            if column not in found:
                found[column] = replace(column, name=free_id(column.name.strip() or key, taken))
            self._name_of[key] = found[column].name
        self.columns = tuple(found.values())
        source.column_names = self._name_of

    def of(self, rows: Iterable[dict[str, OwnValue] | None]) -> list[OwnValues]:
        blank: OwnValues = frozenset()
        return [frozenset(self._named(own).items()) if own else blank for own in rows]

    def _named(self, own: dict[str, OwnValue]) -> dict[str, OwnValue]:
        names = self._name_of
        return {names[key]: cell for key, cell in own.items() if key in names and is_filled(cell)}
