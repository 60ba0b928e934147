"""Fields as text in the user's own locale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QLocale

from tropigui.columns.column import Spelling
from tropigui.columns.computed import PERCENT
from tropigui.columns.table import column_named, columns_of
from tropigui.plan.completion import percents
from tropigui.plan.model import resources
from tropigui.plan.model.fields import Kind
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.text import field_text
from tropigui.plan.time.date_text import edited_date, edited_days
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import parse_date
from tropigui.plan.timeline import point_words, timeline_of
from tropigui.support.translation import tr
from tropigui.ui.document import typed_dates

POINT_FIELDS = tuple(name for name, field in FIELDS.items() if field.kind == Kind.POINT)

_NO_PLAN = PlanData()


def title(field: str) -> str:
    """Return the title of any field, setting or column that is not the user's own."""
    return column_named(_NO_PLAN, field).title


def choices(plan: PlanData, field: str) -> tuple[list[str], bool]:
    """The names that an editor completes, and whether it takes a list of them."""
    if field in ("uses", "resource"):
        return resources.typed_names(plan.resources), field == "uses"
    return list(plan.calendars) if field == "calendar" else [], False


def link_type_title(kind: int) -> str:
    return (
        tr("Start to start (SS)"),
        tr("Start to finish (SF)"),
        tr("Finish to start (FS)"),
        tr("Finish to finish (FF)"),
    )[kind]


def stated_lines(plan: PlanData, row: int) -> Iterator[str]:
    """Yield a line such as `Start by: day 4` for each further field that a task has."""
    for field in (x.field for x in columns_of(plan).values() if x.field):
        value = getattr(plan.tasks, field.name)[row]
        if value != field.default and field.name not in ("id", "name", "duration"):
            is_point = field.kind == Kind.POINT
            words = (
                point_words(plan, int(value), field.at_finish)
                if is_point
                else to_text(plan, field.name, value)
            )
            yield f"{field.title}: {words}"


def to_text(plan: PlanData, field: str, value: Any) -> str:
    """A column's value as it is shown and edited. `from_text` reads it back exactly."""
    if (kind := FIELDS[field].kind) is Kind.DAYS:
        return ", ".join(map(edited_days, sorted(value)))
    text = field_text.to_text(plan, field, value, decimal_mark())
    return with_local_date(text) if kind is Kind.POINT else text


def with_local_date(text: str) -> str:
    """Spell an ISO date as the window does. Any other text stays as it is."""
    return edited_date(when) if (when := parse_date(text)) else text


def shared_text(plan: PlanData, part: str, rows: Ints, field: str) -> str | None:
    """Return the text of a column in one row or more, or None if they differ."""
    column = column_named(plan, field, part)
    is_percent = field == PERCENT
    every = percents(timeline_of(plan).share_done) if is_percent else column.stated(plan, part)
    assert every is not None
    if not every.strides[0]:  # One value stands for all rows.
        rows = rows[:1]
    if every[rows[0]] != every[rows[-1]] or not ((values := every[rows]) == values[:1]).all():
        return None
    if column.own:
        text = field_text.own_text(values[0], decimal_mark())
        return with_local_date(text) if column.own.type == "date" else text
    return f"{values[0]}%" if is_percent else to_text(plan, field, values[0])


def time_text(plan: PlanData, time: int) -> str:
    return with_local_date(field_text.time_text(plan, int(time), decimal_mark()))


def reader(
    plan: PlanData, field: str, texts: Sequence[str] = (), near: date | None = None
) -> tuple[PlanData, Callable[[str], Any]]:
    return field_text.reader(plan, field, texts, *spelling(plan, near))


def from_text(plan: PlanData, field: str, text: str, near: date | None = None) -> Any:
    """The column's value for what the user typed, or `PlanError`."""
    return reader(plan, field, [text], near)[1](text)


def spelling(plan: PlanData, near: date | None = None) -> Spelling:
    """Return how the user writes. What a date leaves out comes from `near`, or the plan."""
    return Spelling(decimal_mark(), partial(typed_dates.date_in, plan, near))


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."
