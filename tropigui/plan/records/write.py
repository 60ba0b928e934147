"""From a plan to records with a project file's keys: the inverse of `read`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import cache, partial
from typing import Any, assert_never

import numpy as np

from tropigui.plan.model.fields import Field, FixedWork, Kind, Use, fields_of
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.money import money_number
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.model.resources import amount_number
from tropigui.plan.records.layouts import stated_layout
from tropigui.plan.records.risks import stated_risk
from tropigui.plan.records.values import (
    plain_number,
    stated_calendar,
    stated_own_values,
    stated_time,
)
from tropigui.plan.time.date_text import day_range_texts
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import Units

_PIECE = 4096
_ALWAYS_STATED = frozenset({"id", "duration", "source", "target", "type", "weight", "objective"})


def stated_settings(plan: PlanData) -> dict[str, Any]:
    """The plan's own fields, without those that have their default."""
    record: dict[str, Any] = {"name": plan.name} if plan.name else {}
    record["unit"] = plan.units.unit
    for key in ("hours_per_day", "days_per_week"):
        if (value := getattr(plan.units, key)) != getattr(Units, key):
            record[key] = plain_number(value)
    for name, field in fields_of(PlanData).items():
        if (value := getattr(plan, name)) != field.default or name in _ALWAYS_STATED:
            record[name] = _stater(plan, field)(value)
    if plan.calendar:
        record["calendar"] = stated_calendar(plan.calendar)
    if plan.calendars:
        record["calendars"] = {k: stated_calendar(x, False) for k, x in plan.calendars.items()}
    if plan.columns:
        record["columns"] = list(map(asdict, plan.columns))
    if plan.uncertainty:
        record["uncertainty"] = list(map(plain_number, plan.uncertainty))
    if plan.risks:
        record["risks"] = [stated_risk(risk, plan.units) for risk in plan.risks]
    if plan.layouts:
        record["layouts"] = [stated_layout(layout, plan) for layout in plan.layouts]
    if plan.group_limits:
        time, limits = _time_stater(plan), plan.group_limits.items()
        record["group_limits"] = {k: {m: time(x) for m, x in own.items()} for k, own in limits}
    return record


def stated_rows(plan: PlanData, part: str) -> Iterator[dict[str, Any]]:
    """A record for each row of one of `TABLES`."""
    table = getattr(plan, part)
    for first in range(0, len(table), _PIECE):
        piece = table.take(slice(first, first + _PIECE))
        records: list[dict[str, Any]] = [{} for _ in range(len(piece))]
        for name, field in fields_of(TABLES[part]).items():
            rows = np.arange(len(piece)) if name in _ALWAYS_STATED else piece.rows_with(name)
            if not (field.key and len(rows)):
                continue
            key, state, column = field.key, _stater(plan, field), getattr(piece, name)
            if field.kind == Kind.POSITION:
                column = np.column_stack([piece.x, piece.y])
            for row, value in zip(rows.tolist(), map(state, column[rows].tolist()), strict=True):
                records[row][key] = value
        yield from records


def stated_holds(plan: PlanData) -> dict[str, Any]:
    time, tasks = _time_stater(plan), plan.tasks
    return {tasks.id[k]: time(int(tasks.held[k])) for k in tasks.rows_with("held")}


def stated_baselines(plan: PlanData) -> Iterator[dict[str, Any]]:
    time = _time_stater(plan)
    for baseline in plan.baselines:
        dates = baseline.dates
        columns = (x.tolist() for x in (dates.id, dates.start, dates.finish, dates.cost))
        entries = {
            name: [time(start), time(finish), *([] if cost == ABSENT else [money_number(cost)])]
            for name, start, finish, cost in zip(*columns, strict=True)
        }
        yield {"name": baseline.name, "tasks": entries}


def _stater(plan: PlanData, field: Field) -> Callable[[Any], Any]:
    match field.kind:
        case Kind.LENGTH | Kind.DURATION | Kind.POINT:
            return _time_stater(plan)
        case Kind.END if len(plan.phases):
            return plan.id_at
        case Kind.END:
            return plan.tasks.id.__getitem__
        case Kind.PHASE:
            return plan.phases.id.__getitem__
        case Kind.LINK_TYPE:
            return LINK_TYPES.__getitem__
        case Kind.POSITION:
            return lambda pair: list(map(plain_number, pair))
        case Kind.AMOUNT:
            return amount_number
        case Kind.USES:
            return lambda uses: {name: _stated_use(plan, use) for name, use in sorted(uses)}
        case Kind.MONEY:
            return money_number
        case Kind.DAYS:
            return day_range_texts
        case Kind.VALUES:
            return stated_own_values
        case Kind.ID | Kind.TEXT | Kind.NAME | Kind.FLAG | Kind.RESOURCE | Kind.CALENDAR:
            return lambda value: value
        case _:
            assert_never(field.kind)


def _stated_use(plan: PlanData, use: Use) -> object:
    if isinstance(use, FixedWork):
        return replace(plan.units, unit="hour").short(use.ticks)
    if isinstance(use, tuple):
        time = _time_stater(plan)
        return [
            {"amount": amount_number(x.amount), "after": time(x.after), "for": time(x.length)}
            for x in use
        ]
    return amount_number(use)


def _time_stater(plan: PlanData) -> Callable[[int], Any]:
    return cache(partial(stated_time, units=plan.units))
