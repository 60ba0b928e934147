"""A plan's `layouts`, to and from a project file's values."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import Any

from tropigui.plan.model.layouts import COLUMN_CHOICES, LOOK_AHEADS, STATES, Layout, TaskFilter
from tropigui.plan.model.own_columns import OwnValues
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.records import values
from tropigui.plan.time import points
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr

_KEYS = {"since": "from", "group": "sync_group"}
"""Where the file's key is not the attribute's name."""


def read_layouts(plan: PlanData, value: object) -> tuple[Layout, ...]:
    layouts = []
    for number, each in enumerate(values.read_list(value), 1):
        with at_place(tr("layout {number}", number=number)):
            layouts.append(read_layout(plan, each))
    return tuple(layouts)


def read_layout(plan: PlanData, value: object) -> Layout:
    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("name", *COLUMN_CHOICES), values.read_text),
        "columns": lambda x: tuple(dict.fromkeys(map(values.read_text, values.read_list(x)))),
        "filter": partial(_read_filter, plan),
        "descending": values.read_flag,
    }
    return Layout(**_read_parts(value, readers))


def stated_layout(layout: Layout, plan: PlanData) -> dict[str, Any]:
    record, wanted = _stated_parts(layout), _stated_parts(layout.filter)
    wanted.pop("neighbours_of", None)
    for key in wanted.keys() & {"from", "until"}:
        wanted[key] = values.stated_time(wanted[key], plan.units)
    if "values" in wanted:
        wanted["values"] = values.stated_own_values(layout.filter.values)
    record |= {"columns": list(layout.columns)} if layout.columns else {}
    return record | ({"filter": wanted} if layout.filter else {})


def _read_filter(plan: PlanData, value: object) -> TaskFilter:
    def point(given: object) -> int:
        """A date is taken without a calendar too, since the plan may have lost its own."""
        when = points.parse_date(given) if isinstance(given, str) else given
        return (
            points.dated(when)
            if isinstance(when, date)
            else values.read_point(given, plan.units, plan.calendar)
        )

    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("text", "phase", "group", "resource", "calendar"), values.read_text),
        "values": partial(_read_wanted, plan),
        **dict.fromkeys(STATES, values.read_flag),
        "ahead": lambda x: values.read_name(x, LOOK_AHEADS),
        "since": point,
        "until": point,
    }
    return TaskFilter(**_read_parts(value, readers))


def _read_wanted(plan: PlanData, value: object) -> OwnValues:
    record = values.read_record(value)
    for name in record.keys() - {column.name for column in plan.columns}:
        raise PlanError(tr("no column is called {name}", name=quoted(name)))
    blank = {name: "" for name, cell in record.items() if cell is False or cell == ""}
    filled = {name: cell for name, cell in record.items() if name not in blank}
    return values.read_own_values(plan, filled) | frozenset(blank.items())


def _read_parts(value: object, readers: Mapping[str, Callable[[Any], Any]]) -> dict[str, Any]:
    names, found = {_KEYS.get(name, name): name for name in readers}, {}
    for key, given in values.read_record(value, names).items():
        if given is not None:
            with at_place(key):
                found[names[key]] = readers[names[key]](given)
    return found


def _stated_parts(item: Layout | TaskFilter) -> dict[str, Any]:
    usual = vars(type(item)())
    return {_KEYS.get(name, name): x for name, x in vars(item).items() if x != usual[name]}
