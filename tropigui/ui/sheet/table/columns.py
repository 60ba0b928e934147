"""The columns of a table, and which of them the user has chosen to see, in what order."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QSettings

from tropigui.columns.column import Column, Figure
from tropigui.columns.table import column_named
from tropigui.plan.model.fields import Kind
from tropigui.plan.model.own_columns import OwnColumn
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.references import new_column_names
from tropigui.support.translation import tr

_WIDTHS: dict[object, int] = {
    "name": 20,
    "duration": 6,
    "total_float": 6,
    **dict.fromkeys(("optimistic", "likely", "pessimistic"), 5),
    **dict.fromkeys(("work", "shortest", Kind.MONEY, Figure.MONEY), 7),
    "outline": 7,
    "predecessors": 13,
    Kind.POINT: 7,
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

UsualFields = Callable[[PlanData], Sequence[str]]
"""Gives the fields that a view shows of a plan, in order, until the user chooses others."""


@dataclass(frozen=True)
class TableColumn:
    field: str
    title: str
    width: int
    """In characters."""
    is_number: bool = False
    is_date: bool = False
    """Whether it shows dates if the plan has a calendar."""
    is_sum: bool = False
    """Whether it holds money or work, which must never be cut."""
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
    is_date = kind in (Kind.POINT, Figure.START, Figure.FINISH)
    return TableColumn(
        column.name,
        column.title,
        _WIDTHS.get(column.name) or _WIDTHS.get(kind, 10 if is_number else 13),
        is_number=is_number and not is_date,
        is_date=is_date,
        is_sum=kind in (Kind.MONEY, Figure.MONEY, Figure.WORK),
        editable=bool(column.store) or column.name == "predecessors",
        required=kind in (Kind.ID, Kind.END, Kind.LINK_TYPE),
        is_result=bool(column.figure),
        is_frozen=column.name in _FROZEN,
        in_use=column.in_use,
    )


def result_column(field: str, title: str, width: int, is_number: bool = False) -> TableColumn:
    return TableColumn(field, title, width, is_number, editable=False, is_result=True)


class ColumnChoice:
    """The columns that one view shows, in order. One never chosen by hand follows the plan."""

    def __init__(
        self,
        columns_for: Callable[[PlanData], Iterable[TableColumn]],
        name: str,
        usual: UsualFields,
    ) -> None:
        self.name, self._columns_for, self._usual_for = name, columns_for, usual
        self._key = f"columns/{name}"
        self._known = {column.field: column for column in columns_for(PlanData())}
        self._own: tuple[OwnColumn, ...] = ()
        self.widths: dict[str, int] = {}
        """In pixels, of those that were sized by hand."""
        self._moved: list[str] = []
        """The order of the columns, once the user has moved one."""
        self._chosen: dict[str, bool] = {}
        self._usual: list[str] = []
        self._is_borrowed = False
        self._recall()

    @property
    def all(self) -> list[TableColumn]:
        frozen = [field for field, column in self._known.items() if column.is_frozen]
        order = dict.fromkeys([*self._moved, *frozen, *self._usual, *self._known])
        return [self._known[field] for field in order if field in self._known]

    def shown(self, plan: PlanData, anew: bool = False) -> tuple[TableColumn, ...]:
        """Return the columns to show. One that the plan has used stays until another is opened."""
        if anew and self._is_borrowed:
            self._recall()
        if plan.columns != self._own:
            self._rename({} if anew else new_column_names(plan.columns, self._own))
            self._own, self._known = plan.columns, {x.field: x for x in self._columns_for(plan)}
        self._usual = list(dict.fromkeys([*self._usual_for(plan), *([] if anew else self._usual)]))
        return tuple(x for x in self.all if self._is_shown(x.field))

    def can_hide(self, field: str) -> bool:
        return field not in ("name", "source", "target")

    def show(self, field: str, shown: bool) -> None:
        self._chosen[field] = shown
        self._save()

    def borrow(self, fields: Sequence[str]) -> None:
        """Show just these, for a plan's layout. What the user chose for all plans is kept."""
        self._is_borrowed, self._moved = True, list(fields)
        self._chosen = {field: field in fields for field in self._known} if fields else {}

    def move(self, field: str, onto: str) -> None:
        self._moved = [column.field for column in self.all]
        place = self._moved.index(onto)
        self._moved.remove(field)
        self._moved.insert(place, field)
        self._save()

    def resize(self, field: str, width: int) -> None:
        self.widths[field] = width
        self._save()

    def forget(self) -> None:
        self._moved, self.widths, self._chosen = [], {}, {}
        QSettings().remove(self._key)

    def _recall(self) -> None:
        self._is_borrowed, self._moved, self._chosen = False, [], {}
        with suppress(ValueError, TypeError, KeyError, AttributeError):  # It is only a layout.
            self._take(json.loads(str(QSettings().value(self._key))))

    def _rename(self, names: dict[str, str]) -> None:
        """A renamed column keeps its place and width. A removed one does too, for an undo."""
        for old, new in names.items():
            if new:
                self._moved, self._usual = (
                    [new if x == old else x for x in each] for each in (self._moved, self._usual)
                )
                self._chosen |= {new: self._chosen[old]} if old in self._chosen else {}
                self.widths |= {new: self.widths[old]} if old in self.widths else {}

    def _is_shown(self, field: str) -> bool:
        return not self.can_hide(field) or self._chosen.get(field, field in self._usual)

    def _take(self, saved: dict[str, dict[str, int]]) -> None:
        order = list(map(str, saved["order"]))
        chosen = {field: bool(shown) for field, shown in saved["shown"].items()}
        widths = {field: min(int(width), _WIDEST) for field, width in saved["widths"].items()}
        self._moved, self._chosen, self.widths = order, chosen, widths

    def _save(self) -> None:
        state = {"order": self._moved, "shown": self._chosen, "widths": self.widths}
        if not self._is_borrowed:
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
        return tr("A date such as 6 Mar, Fri 14:00 or 2026-03-06. Alt+Down opens a picker.")
    return tr("Time from the project start, such as 5, day 5 or 2w")
