"""The fields that need no working out, read by their kinds, and the columns of one's own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from tropigui.formats.tables.cells.values import POINT_FIELDS, Values
from tropigui.formats.tables.columns.headers import ESTIMATES, read_title
from tropigui.formats.tables.notation.dates import typed_date
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import Body, own_key
from tropigui.formats.tables.seeing.exported import own_title
from tropigui.formats.tables.sheets import BrokenCell, NumberCell, column_letters
from tropigui.formats.tables.times.timing import Timing
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import Field, Kind, Tasks, fields_of
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, is_filled
from tropigui.plan.text.field_text import read_own
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_WORKED_OUT = frozenset(
    ["id", "name", "duration", "uses", "calendar", "parent", "remaining", *POINT_FIELDS]
)
_TYPES = {
    "number": re.compile(r"-?(?:0|[1-9][0-9]{0,11})(?:[.,](?![0-9]{3}$)[0-9]{1,15})?"),
    "date": re.compile(r"(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}"),
}


def further_fields(body: Body, values: Values, timing: Timing) -> dict[str, Any]:
    """The column of each such field that the table has."""
    fields = [x for name, x in fields_of(Tasks).items() if name in body.cells.keys() - _WORKED_OUT]
    found = {x.name: _column(x, body, values, timing) for x in fields}
    if not body.layout.is_export and (estimates := [found[x] for x in ESTIMATES if x in found]):
        given = np.array(estimates)
        is_disordered = ((given != ABSENT) & (given < np.maximum.accumulate(given))).any(axis=0)
        labels = (
            [trimmed(body.labels[k]) for k in np.flatnonzero(is_disordered)] if body.labels else []
        )
        values.report.notes.about(tr("Estimates that are out of order were not kept"), labels)
        found |= {x: np.where(is_disordered, ABSENT, found[x]) for x in ESTIMATES if x in found}
    return found


def _column(field: Field, body: Body, values: Values, timing: Timing) -> Any:
    name = field.name
    if field.kind in (Kind.DURATION, Kind.LENGTH, Kind.MONEY):
        found = values.money(body, name) if field.kind is Kind.MONEY else timing.lengths(name)
        return np.where(found == ABSENT, field.default, found)
    if field.kind is Kind.POINT:
        return values.points(body, name)
    if field.kind is Kind.FLAG:
        return values.each(body, name, lambda _, x: read_own("flag", x, ".", lambda _: None), False)
    if field.kind is Kind.NAME:
        return values.each(body, name, lambda _, text: _one_of(field.names, text), field.default)
    return values.texts(body, name, may_be_empty=name != "notes")


def _one_of(names: Sequence[str], text: str) -> str:
    if text.lower() not in names:
        raise PlanError(tr("{text} is none of {names}", text=quoted(text), names=", ".join(names)))
    return text.lower()


def own_columns(
    body: Body, values: Values, declared: Sequence[OwnColumn]
) -> tuple[tuple[OwnColumn, ...], list[Any]]:
    """The plan's own columns, and each row's values. Those that are not `declared` are added."""
    columns, waiting, added = list(declared), list(declared), []
    cells: dict[str, Iterable[OwnValue | None]] = {}
    for column in body.layout.own:
        key, title = own_key(column), body.layout.title_at(column).text
        own = next(
            (x for x in waiting if title in (x.name, read_title(own_title(x.name)).text)), None
        )
        if own:
            waiting.remove(own)
        elif not body.is_filled(key):
            continue
        else:
            is_free = title and all(x.name.casefold() != title.casefold() for x in columns)
            name = (
                title
                if is_free
                else f"{title} ({column_letters(column)})"
                if title
                else tr("Column {column}", column=column_letters(column))
            )
            columns.append(own := OwnColumn(name, _type_of(body.cells[key])))
            added.append(name)
        cells[own.name] = _own_cells(own, key, body, values)
    values.report.notes.about(tr("These were kept as columns of your own"), added)

    @cache
    def of_row(*row: OwnValue | None) -> frozenset[tuple[str, OwnValue]]:
        pairs = zip(cells, row, strict=True)
        return frozenset((name, x) for name, x in pairs if x is not None and is_filled(x))

    return tuple(columns), list(map(of_row, *cells.values())) if cells else [of_row()] * len(body)


def _own_cells(own: OwnColumn, key: str, body: Body, values: Values) -> Iterable[OwnValue | None]:
    cells = body.cells[key]
    if own.type == "text":
        known = {x: values.text(body, trimmed(x)) or None for x in set(cells)}
        return map(known.__getitem__, cells)

    def read_date(text: str) -> date | None:
        return typed_date(text, values.day_first)

    def read(_: int, text: str) -> OwnValue | None:
        mark = (
            ","
            if "," in text and (body.sheet.delimiter == ";" or not body.layout.is_export)
            else "."
        )
        return (
            None
            if is_no_value(text) and own.type != "flag"
            else read_own(own.type, text.removeprefix("'"), mark, read_date)
        )

    return values.each(body, key, read, None)


def _type_of(cells: list[str]) -> str:
    """A number or a date only if every cell is beyond doubt. A text loses nothing."""
    if any(isinstance(x, BrokenCell) for x in cells):
        return "text"
    filled = {x for x in map(trimmed, cells) if x}
    exact = {x for x in cells if isinstance(x, NumberCell) and re.fullmatch(r"-?[0-9]+\.[0-9]+", x)}
    if all(map(_TYPES["number"].fullmatch, filled - exact)):
        return "number"
    return "date" if all(_TYPES["date"].fullmatch(x) and _exists(x) for x in filled) else "text"


def _exists(text: str) -> bool:
    try:
        return bool(date.fromisoformat(text))
    except ValueError:
        return False
