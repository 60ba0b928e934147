"""A file's custom fields and codes, as the plan's own columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress

from tropigui.formats.planners.model import Source
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, OwnValues, is_filled
from tropigui.plan.time.kinds import Flags
from tropigui.plan.time.units import HOUR
from tropigui.support.errors import quoted
from tropigui.support.limits import MAX_OWN_COLUMNS
from tropigui.support.translation import tr

UNSTAFFED = "unstaffed"
"""The key of the column of work that no resource does."""


def show_unstaffed_work(source: Source, is_task: Flags) -> None:
    """A plan's work is that of its resources, so the rest, and that of roles, gets a column."""
    staffed, of_roles = set[str](), defaultdict[str, float](float)
    for each in source.assignments:
        if (resource := source.resources.get(each.resource)) and not resource.material:
            staffed |= set() if resource.is_cost else {each.row}
        elif not each.resource:
            of_roles[each.row] += each.hours or 0
    found = [
        (row, hours)
        for row in compress(source.rows, is_task)
        if (hours := round(of_roles.get(row.key) or row.work * (row.key not in staffed), 2)) > 0
    ]
    if all(row.work * HOUR == row.duration for row, _ in found):
        return  # Some programs fill in the duration as the work of a task without resources.
    for row, hours in found:
        row.values = (row.values or {}) | {UNSTAFFED: float(hours)}
    title = tr("Unassigned hours")
    source.columns = source.columns | {UNSTAFFED: OwnColumn(title, "number")}
    change = tr("Work that no resource does is in the column {title}", title=quoted(title))
    source.notes.about(change, (row.label for row, _ in found))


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
