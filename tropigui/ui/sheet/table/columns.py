"""The columns of a table, and which of them the user has chosen to see, in what order."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QSettings

from tropigui.columns.column import Column, Figure
from tropigui.columns.table import column_named
from tropigui.plan.model.fields import Kind
from tropigui.plan.model.own_columns import OwnColumn
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr

_WIDTHS: dict[object, int] = {
    "name": 20,
    "duration": 8,
    "outline": 7,
    "predecessors": 16,
    Figure.START: 7,
    Figure.FINISH: 7,
    Figure.PERCENT: 6,
    Kind.ID: 3,
    Kind.END: 22,
    Kind.LINK_TYPE: 6,
    Kind.FLAG: 8,
}
_FROZEN = ("id", "outline", "name", "source", "target")
_WIDEST = 2000


@dataclass(frozen=True)
class TableColumn:
    field: str
    title: str
    width: int
    """In characters."""
    is_number: bool = False
    is_date: bool = False
    """Whether it shows dates if the plan has a calendar."""
    editable: bool = True
    """Whether it can be filled, cleared and pasted into."""
    required: bool = False
    """It cannot be cleared."""
    is_result: bool = False
    is_frozen: bool = False
    """It stays in view while the others scroll."""
    in_use: Callable[[PlanData], bool] = dataclasses.field(default=lambda plan: True, compare=False)
    """Whether it shows without being asked for."""


def table_column(column: Column) -> TableColumn:
    """Say how a table shows one of the plan's columns."""
    kind = column.field.kind if column.field else column.figure
    is_time = kind in (Kind.POINT, Kind.LENGTH, Kind.DURATION)
    is_number = (
        is_time
        or kind in (Kind.AMOUNT, Kind.MONEY)
        or bool(column.own and column.own.type == "number")
    )
    is_number |= column.figure not in (None, Figure.FLAG)
    return TableColumn(
        column.name,
        column.title,
        _WIDTHS.get(column.name) or _WIDTHS.get(kind, 10 if is_number else 13),
        is_number=is_number,
        is_date=kind in (Kind.POINT, Figure.START, Figure.FINISH),
        editable=bool(column.store) or column.name == "predecessors",
        required=kind in (Kind.ID, Kind.END, Kind.LINK_TYPE),
        is_result=bool(column.figure),
        is_frozen=column.name in _FROZEN,
        in_use=column.in_use,
    )


def result_column(field: str, title: str, width: int, is_number: bool = False) -> TableColumn:
    return TableColumn(field, title, width, is_number, editable=False, is_result=True)


class ColumnChoice:
    """The columns that the user shows, in order. One never chosen by hand follows the plan."""

    def __init__(self, columns_for: Callable[[PlanData], Iterable[TableColumn]], part: str) -> None:
        self._columns_for, self._key = columns_for, f"columns/{part}"
        self._known = {column.field: column for column in columns_for(PlanData())}
        self._own: tuple[OwnColumn, ...] = ()
        self.order = list(self._known)
        self.widths: dict[str, int] = {}
        """In pixels, of those that were sized by hand."""
        self._chosen: dict[str, bool] = {}
        self._used: set[str] = set()
        with suppress(ValueError, TypeError, KeyError, AttributeError):  # It is only a layout.
            self._take(json.loads(str(QSettings().value(self._key))))

    @property
    def all(self) -> list[TableColumn]:
        return [self._known[field] for field in self.order]

    def shown(self, plan: PlanData, anew: bool = False) -> tuple[TableColumn, ...]:
        """Return the columns to show. One that the plan has used stays until another is opened."""
        if plan.columns != self._own:
            self._own, self._known = plan.columns, {x.field: x for x in self._columns_for(plan)}
            self.order = [x for x in dict.fromkeys([*self.order, *self._known]) if x in self._known]
        self._used = set() if anew else self._used
        self._used |= {k for k, x in self._known.items() if k not in self._used and x.in_use(plan)}
        return tuple(x for x in self.all if self._is_shown(x.field))

    def can_hide(self, field: str) -> bool:
        return field not in ("name", "source", "target")

    def show(self, field: str, shown: bool) -> None:
        self._chosen[field] = shown
        self._save()

    def move(self, field: str, onto: str) -> None:
        place = self.order.index(onto)
        self.order.remove(field)
        self.order.insert(place, field)
        self._save()

    def resize(self, field: str, width: int) -> None:
        self.widths[field] = width
        self._save()

    def forget(self) -> None:
        self.order, self.widths, self._chosen = list(self._known), {}, {}
        QSettings().remove(self._key)

    def _is_shown(self, field: str) -> bool:
        return not self.can_hide(field) or self._chosen.get(field, field in self._used)

    def _take(self, saved: dict[str, dict[str, int]]) -> None:
        order = [field for field in saved["order"] if field in self._known]
        chosen = {field: bool(shown) for field, shown in saved["shown"].items()}
        widths = {field: min(int(width), _WIDEST) for field, width in saved["widths"].items()}
        self.order = list(dict.fromkeys([*order, *self._known]))
        self._chosen, self.widths = chosen, widths

    def _save(self) -> None:
        state = {"order": self.order, "shown": self._chosen, "widths": self.widths}
        QSettings().setValue(self._key, json.dumps(state))


def result_title(column: TableColumn, outdated: bool) -> str:
    """Title a computed column, which says so while its values are out of date."""
    return tr("{title}\n(outdated)", title=column.title) if outdated else column.title


def explanation(plan: PlanData, part: str, field: str) -> str:
    """Say what one of the plan's columns holds, and how to type it."""
    column = column_named(plan, field, part)
    if not column.field or column.field.kind is not Kind.POINT:
        return column.explanation
    if plan.calendar:
        return tr("A date such as 2026-03-06 or 6 Mar 2026 14:00. Alt+Down opens a picker.")
    return tr("Time from the project start, such as 5 or 2w")
