"""The columns of a table, and which of them the user has chosen to see, in what order."""

from __future__ import annotations

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QCoreApplication, QSettings

from tropigui.plan.model.fields import WINDOW_FIELDS, Kind
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.ui.document import fields
from tropigui.ui.document.computed import COMPUTED
from tropigui.ui.document.texts import column_title

_WIDTHS: dict[object, int] = {
    "name": 20,
    "duration": 8,
    Kind.ID: 3,
    Kind.END: 22,
    Kind.LINK_TYPE: 6,
    Kind.FLAG: 8,
}
_FROZEN = ("id", "name", "source", "target")
_WIDEST = 2000


@dataclass(frozen=True)
class TableColumn:
    field: str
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
    in_use: Callable[[PlanData], bool] = lambda plan: True
    """Whether it shows without being asked for."""


def field_columns(part: str) -> list[TableColumn]:
    """A column for each field of the field table."""
    columns = []
    for field in fields.typed_fields(part):
        is_time = field.kind in (Kind.POINT, Kind.LENGTH, Kind.DURATION)
        column = TableColumn(
            field.name,
            _WIDTHS.get(field.name) or _WIDTHS.get(field.kind, 10 if is_time else 13),
            is_number=is_time,
            is_date=field.kind == Kind.POINT,
            required=field.kind in (Kind.ID, Kind.END, Kind.LINK_TYPE),
            is_frozen=field.name in _FROZEN,
            in_use=partial(fields.is_in_use, part=part, field=field),
        )
        columns.append(column)
    return columns


def result_column(field: str, width: int, is_number: bool = False) -> TableColumn:
    return TableColumn(field, width, is_number, editable=False, is_result=True)


def computed_columns() -> list[TableColumn]:
    return [
        TableColumn(name, x.width, True, x.is_date, bool(x.write), is_result=True, in_use=x.in_use)
        for name, x in COMPUTED.items()
    ]


class ColumnChoice:
    """The columns that the user shows, in order. One never chosen by hand follows the plan."""

    def __init__(self, columns: tuple[TableColumn, ...], part: str) -> None:
        self._known, self._key = {column.field: column for column in columns}, f"columns/{part}"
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


def title(field: str) -> str:
    own = {
        "words": QCoreApplication.translate("Table", "In words"),
        "gap": QCoreApplication.translate("Table", "Gap"),
        "critical": QCoreApplication.translate("Table", "Critical"),
    }
    return own.get(field) or column_title(field)


def result_title(field: str, objective: str, outdated: bool) -> str:
    """Title a computed column, naming the objective where the values depend on it."""
    if outdated:
        return QCoreApplication.translate("Table", "{}\n(outdated)").format(title(field))
    if field in ("float", "critical"):
        return f"{title(field)}\n({OBJECTIVES[objective].wording().title})"
    return title(field)


def task_explanation(field: str, has_calendar: bool) -> str:
    if field in COMPUTED:
        return COMPUTED[field].explanation
    is_point = field in (*WINDOW_FIELDS, "actual_start", "actual_finish")
    if is_point and has_calendar:
        return QCoreApplication.translate(
            "Table", "A date such as 2026-03-06 or 6 Mar 2026 14:00. Alt+Down opens a picker."
        )
    if is_point:
        return QCoreApplication.translate("Table", "Time from the project start, such as 5 or 2w")
    return {
        "duration": QCoreApplication.translate("Table", "Such as 2, 1.5h or 1w; 0 is a milestone"),
        "remaining": QCoreApplication.translate(
            "Table", "The work left at the status date. Empty for what the duration leaves."
        ),
        "predecessors": QCoreApplication.translate(
            "Table", "Ids or names, such as 3; 4 SS+2d; 5 FS+1d..3d. No type means FS."
        ),
        "outline": QCoreApplication.translate("Table", "The place in the outline of phases"),
        "critical": QCoreApplication.translate(
            "Table",
            "Tasks that have no float, are on the chain that forces θ, or are in a conflict",
        ),
    }.get(field, "")


def link_explanation(field: str) -> str:
    return {
        "source": QCoreApplication.translate("Table", "The id or name of a task or a phase"),
        "target": QCoreApplication.translate("Table", "The id or name of a task or a phase"),
        "type": QCoreApplication.translate("Table", "SS, FS, FF or SF: S is start, F is finish"),
        "lag": QCoreApplication.translate("Table", "The least gap, such as 2, 1.5h or -1d"),
        "max_lag": QCoreApplication.translate("Table", "The greatest gap; empty if there is none"),
        "gap": QCoreApplication.translate("Table", "In the schedule that the slider chooses"),
        "critical": QCoreApplication.translate("Table", "Links that force θ, or in a conflict"),
    }.get(field, "")
