"""Fields as text in the user's own locale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

from numpy.typing import ArrayLike
from PySide6.QtCore import QCoreApplication, QLocale

from tropigui.formats.tables.notation.dates import typed_date
from tropigui.plan import edits
from tropigui.plan.completion import parse_percent, percents
from tropigui.plan.edits import actuals
from tropigui.plan.model import resources
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import Field, Kind, fields_of
from tropigui.plan.model.plan_data import FIELDS, TABLES, PlanData
from tropigui.plan.text import field_text
from tropigui.plan.time import points
from tropigui.plan.time.points import Ints
from tropigui.plan.timeline import Spans, point_words, timeline_of

POINT_FIELDS = tuple(name for name, field in FIELDS.items() if field.kind == Kind.POINT)
PERCENT = "percent_complete"
"""Typed like a field, but stored as `remaining`."""


def title(field: str) -> str:
    if field == PERCENT:
        return QCoreApplication.translate("Field", "% complete")
    if field == "predecessors":
        return QCoreApplication.translate("Field", "Predecessors")
    return FIELDS[field].title


def typed_fields(part: str) -> list[Field]:
    """The fields of one of the plan's `TABLES` that get a column or an editor."""
    return [x for x in fields_of(TABLES[part]).values() if x.key and x.kind != Kind.POSITION]


def is_in_use(plan: PlanData, part: str, field: Field) -> bool:
    """Tell whether the plan has a use for a field, so that its column and editor show."""
    if field.kind is Kind.CALENDAR:
        return bool(plan.calendars)
    if field.kind is Kind.USES:
        return bool(len(plan.resources))
    if field.name in actuals.FACT_FIELDS:
        return actuals.has_progress(plan)
    return field.since == 1 or getattr(plan, part).has(field.name)


def choices(plan: PlanData, field: str) -> tuple[list[str], bool]:
    """The names that an editor completes, and whether it takes a list of them."""
    if field in ("uses", "resource"):
        return resources.typed_names(plan.resources), field == "uses"
    return list(plan.calendars) if field == "calendar" else [], False


def link_type_title(kind: int) -> str:
    return (
        QCoreApplication.translate("Field", "Start to start (SS)"),
        QCoreApplication.translate("Field", "Start to finish (SF)"),
        QCoreApplication.translate("Field", "Finish to start (FS)"),
        QCoreApplication.translate("Field", "Finish to finish (FF)"),
    )[kind]


def stated_lines(plan: PlanData, row: int) -> Iterator[str]:
    """Yield a line such as `Start by: day 4` for each further field that a task has."""
    for field in typed_fields("tasks"):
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
    return field_text.to_text(plan, field, value, decimal_mark())


def shared_text(plan: PlanData, table: Columns, rows: Ints, field: str) -> str | None:
    """The text of a field in one row or more; None if they differ."""
    is_percent = field == PERCENT
    values = (percents(timeline_of(plan).share_done) if is_percent else getattr(table, field))[rows]
    if not (values == values[:1]).all():
        return None
    return f"{values[0]}%" if is_percent else to_text(plan, field, values[0])


def time_text(plan: PlanData, time: int) -> str:
    return field_text.time_text(plan, int(time), decimal_mark())


def reader(
    plan: PlanData, field: str, texts: Sequence[str] = ()
) -> tuple[PlanData, Callable[[str], Any]]:
    return field_text.reader(plan, field, texts, decimal_mark(), date_from_text)


def from_text(plan: PlanData, field: str, text: str) -> Any:
    """The column's value for what the user typed, or `PlanError`."""
    return reader(plan, field, [text])[1](text)


def entered(
    plan: PlanData, part: str, rows: ArrayLike, field: str, text: str, planned: Spans | None = None
) -> PlanData:
    """The plan with a typed text in some rows, and with any phase, resource or fact that it needs.

    `planned` is where the tasks were expected.
    """
    if field == PERCENT:
        is_blank = not text.strip()
        return plan if is_blank else actuals.with_percent(plan, rows, parse_percent(text), planned)
    named, read = reader(plan, field, [text])
    if field in actuals.FACT_FIELDS:
        return actuals.with_fact(plan, rows, field, read(text), planned)
    return edits.set_values(named, part, rows, **{field: read(text)})


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def date_from_text(text: str) -> date | None:
    """An ISO date, or one in the user's own order; None if the text is not like a date."""
    order = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    return points.parse_date(text) or typed_date(text.strip(), order.find("d") < order.find("M"))
