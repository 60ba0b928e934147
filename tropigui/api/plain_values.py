"""Values as NumPy and pandas hold them, made plain. Neither pandas nor its types are imported."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from tropigui.plan.model.fields import Kind
from tropigui.plan.model.plan_data import FIELDS
from tropigui.plan.records.values import wrong
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr

_PLAIN = {str, int, bool, type(None)}
_OPEN = dict.fromkeys(("earliest_start", "earliest_finish"), -math.inf) | dict.fromkeys(
    ("latest_start", "latest_finish", "max_lag", "deadline"), math.inf
)
_NAMING = (Kind.ID, Kind.TEXT, Kind.END, Kind.PHASE, Kind.RESOURCE, Kind.CALENDAR)
_TEXTS = {"from", "to", "phase", *(k for k, field in FIELDS.items() if field.kind in _NAMING)}
_DEEPEST = 6  # Nothing in a plan lies deeper, and the reader says so of whatever does.


def is_plain(record: Mapping[str, Any]) -> bool:
    return _PLAIN.issuperset(map(type, record.values()))


def plain_record(record: Mapping[str, Any]) -> dict[str, Any]:
    """Make a record's values plain Python, with None for NaN and for an infinite bound."""
    found = dict(record)
    for key, given in record.items():
        if type(given) in _PLAIN:
            continue
        with at_place(key):
            value = found[key] = plain(given)
        if type(value) is float and value == _OPEN.get(key):
            found[key] = None
        elif type(value) is float and key in _TEXTS and value.is_integer():
            found[key] = str(int(value))  # One gap turns a column of whole numbers into floats.
    return found


def plain(value: Any, depth: int = 0) -> Any:
    if type(value) in _PLAIN or depth > _DEEPEST:
        return value
    if isinstance(value, np.datetime64 | np.timedelta64):
        return _plain_time(value)
    if isinstance(value, float | np.floating) or (
        isinstance(value, Decimal) and not value.is_finite()
    ):
        is_missing = value.is_nan() if isinstance(value, Decimal) else value != value
        return None if is_missing else float(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return {plain(k, depth + 1): plain(x, depth + 1) for k, x in value.items()}
    if type(value) in (list, tuple) or (isinstance(value, np.ndarray) and value.ndim):
        items = [plain(item, depth + 1) for item in value]
        return items if type(value) is list else tuple(items)
    return value


def rows_of(table: Any) -> Iterable[Any]:
    """The items of a list, or the rows of a data frame."""
    if hasattr(table, "columns") and hasattr(table, "to_dict"):
        return list(table.to_dict("records"))
    if table is not None and not isinstance(table, Iterable):
        raise wrong(table, tr("a list"))
    return () if table is None else table


def _plain_time(value: np.datetime64 | np.timedelta64) -> date | timedelta | None:
    if np.isnat(value):
        return None
    unit = np.datetime_data(value.dtype)[0]
    is_fine = unit in ("ns", "ps", "fs", "as")
    item = (value.astype(f"{value.dtype.char}8[us]") if is_fine else value).item()
    if unit in ("Y", "M") or not isinstance(item, date | timedelta):
        raise PlanError(
            tr("{value} is neither a day or moment nor a fixed length", value=quoted(str(value)))
        )
    return item
