"""The table of a plan's columns, and typing into any of them."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from tropigui.columns.column import Column, Spelling
from tropigui.columns.computed import COMPUTED
from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS, has_progress, with_fact
from tropigui.plan.model.fields import Field, Kind, fields_of
from tropigui.plan.model.own_columns import OwnColumn, own_name, with_own_cells
from tropigui.plan.model.plan_data import FIELDS, TABLES, PlanData
from tropigui.plan.text import field_text
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import Spans
from tropigui.support.translation import N_

_OF_THE_STRUCTURE = (
    Column(
        "outline",
        N_("Outline"),
        N_("The place in the outline of phases"),
        in_use=lambda plan: False,
    ),
    Column(
        "predecessors",
        N_("Predecessors"),
        N_("Ids or names, such as 3; 4 SS+2d; 5 FS+1d..3d. No type means FS."),
    ),
)


def columns_of(plan: PlanData, part: str = "tasks") -> dict[str, Column]:
    """Return the columns of one of the plan's `TABLES` by name, its own columns among them."""
    return _columns(part, plan.columns)


def column_named(plan: PlanData, name: str, part: str = "tasks") -> Column:
    """Return one column, or any other field or setting as a column."""
    return columns_of(plan, part).get(name) or _stated(FIELDS[name], part)


def entered(
    plan: PlanData, part: str, rows: Any, name: str, text: str, spelling: Spelling,
    planned: Spans | None = None,
) -> PlanData:  # fmt: skip
    """Return the plan with a text typed into some rows, and with whatever else that needs."""
    column = column_named(plan, name, part)
    assert column.reader and column.store
    plan, read = column.reader(plan, [text], spelling)
    chosen = np.array(np.arange(len(getattr(plan, part)))[rows], ndmin=1)
    return column.store(plan, part, chosen, [read(text)], planned)


@lru_cache(maxsize=16)
def _columns(part: str, own: tuple[OwnColumn, ...]) -> dict[str, Column]:
    fields = fields_of(TABLES[part]).values()
    found = [
        _stated(x, part)
        for x in fields
        if x.key and x.source_title and x.kind not in (Kind.POSITION, Kind.VALUES)
    ]
    if part == "tasks":
        found += [*_OF_THE_STRUCTURE, *COMPUTED.values()]
    if any(field.kind is Kind.VALUES for field in fields):
        found += map(_own, own)
    return {column.name: column for column in found}


@cache
def _stated(field: Field, part: str) -> Column:
    def reader(
        plan: PlanData, texts: Sequence[str], spelling: Spelling
    ) -> tuple[PlanData, Callable[[str], Any]]:
        return field_text.reader(plan, field.name, texts, *spelling)

    def store(
        plan: PlanData, part: str, rows: Ints, values: Sequence[Any], planned: Spans | None
    ) -> PlanData:
        if field.name in FACT_FIELDS:
            return with_fact(plan, rows, field.name, np.array(values, np.int64), planned)
        return edits.set_values(plan, part, rows, **{field.name: values})

    return Column(
        field.name,
        field.source_title,
        field.source_explanation,
        field=field,
        heading=field.heading,
        in_use=partial(_is_in_use, field, part),
        reader=reader,
        store=store,
    )


def _is_in_use(field: Field, part: str, plan: PlanData) -> bool:
    if field.kind is Kind.CALENDAR:
        return bool(plan.calendars)
    if field.kind is Kind.USES:
        return bool(len(plan.resources))
    if field.name in FACT_FIELDS:
        return has_progress(plan)
    return not field.optional or bool(getattr(plan, part).has(field.name))


def _own(own: OwnColumn) -> Column:
    def reader(
        plan: PlanData, texts: Sequence[str], spelling: Spelling
    ) -> tuple[PlanData, Callable[[str], Any]]:
        return plan, lambda text: field_text.read_own(own.type, text, *spelling)

    def store(
        plan: PlanData, part: str, rows: Ints, values: Sequence[Any], planned: Spans | None
    ) -> PlanData:
        cells = list(values) * len(rows) if len(values) == 1 else values
        changed = with_own_cells(getattr(plan, part).values[rows], own.name, cells)
        return edits.set_values(plan, part, rows, values=changed)

    return Column(
        own_name(own.name), own.name, own=own, heading=own.name, reader=reader, store=store
    )
