"""A field's values as the text that people read and type, the same in every view and table."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from typing import Any, assert_never

import numpy as np

from tropigui.plan.model import outline, resources
from tropigui.plan.model.fields import MONEY, WHOLE, DayRanges, Kind
from tropigui.plan.model.link_type import local_link_types
from tropigui.plan.model.own_columns import OwnValue
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.model.use_notation import hundredths
from tropigui.plan.text.money_text import currency_shown, typed_money, typed_price
from tropigui.plan.text.predecessors import TYPE_CODES
from tropigui.plan.time import points
from tropigui.plan.time.date_text import day_range_texts
from tropigui.plan.time.length_text import LengthReader, is_unit, number_text, parse_length
from tropigui.plan.time.units import HOUR, Units, decimal_text, is_elapsed
from tropigui.plan.timeline import timeline_of
from tropigui.support.errors import NeedsCalendar, PlanError, quoted
from tropigui.support.translation import tr

_BETWEEN_DAYS = re.compile(r"(?<=-[0-9]{2})/|\.\.|–| - | to ")
_COUNTED = re.compile(r"(?P<unit>[^\W\d_]+) ?(?P<number>[-−]?[0-9][0-9.,]*)")
"""A point as sentences name it, such as `day 6`."""
_YES, _NO = ("yes", "y", "true", "1", "x", "✓"), ("no", "n", "false", "0", "")


def to_text(plan: PlanData, name: str, value: Any, decimal_mark: str = ".") -> str:
    """A text that `reader` takes back to the same value."""
    match FIELDS[name].kind:
        case Kind.POINT if value == points.SOONEST:
            return tr("soonest")
        case Kind.POINT if name == "held" and value != points.ABSENT and not points.is_dated(value):
            timeline = timeline_of(plan)
            return time_text(plan, int(timeline.points(timeline.position(value))), decimal_mark)
        case Kind.POINT | Kind.LENGTH | Kind.DURATION:
            return time_text(plan, int(value), decimal_mark)
        case Kind.END:
            return plan.id_at(value)
        case Kind.LINK_TYPE:
            return local_link_types()[int(value)]
        case Kind.PHASE:
            return str(plan.phases.paths[value])
        case Kind.FLAG:
            return tr("Yes") if value else ""
        case Kind.USES:
            return resources.uses_text(plan.resources, value, decimal_mark, plan.units)
        case Kind.AMOUNT:
            return decimal_text(value / WHOLE).replace(".", decimal_mark)
        case Kind.RESOURCE:
            return resources.uses_text(plan.resources, frozenset([(value, WHOLE)] * bool(value)))
        case Kind.MONEY:
            return (
                ""
                if value in (FIELDS[name].default, points.ABSENT)
                else number_text(int(value), MONEY, decimal_mark)
            )
        case Kind.DAYS:
            return ", ".join(day_range_texts(value))
        case Kind.VALUES:
            return "; ".join(f"{k}: {own_text(x, decimal_mark)}" for k, x in sorted(value))
        case Kind.ID | Kind.TEXT | Kind.NAME | Kind.CALENDAR | Kind.POSITION:
            return str(value)
        case unknown:
            assert_never(unknown)


def own_text(cell: OwnValue | None, decimal_mark: str = ".") -> str:
    """Write a cell of an own column, as `read_own` takes it back."""
    if isinstance(cell, bool):
        return tr("Yes") if cell else ""
    if isinstance(cell, float):
        return f"{cell:.15g}".replace(".", decimal_mark)
    return points.iso_text(cell, " ") if isinstance(cell, date) else cell or ""


def read_own(
    kind: str, text: str, decimal_mark: str, read_date: Callable[[str], date | None]
) -> OwnValue | None:
    """Read what was typed into an own column of one of `OWN_TYPES`. A blank is None."""
    if not (typed := text.strip()) or kind == "text":
        return typed or None
    if kind == "flag":
        return _read_flag(typed)
    if kind == "number":
        return read_number(typed, decimal_mark)
    if not (when := read_date(typed)):
        raise PlanError(tr("{text} is not a date such as 2026-03-06", text=quoted(typed)))
    return when


def read_number(text: str, decimal_mark: str = ".") -> float:
    """Read a signed number as people type it, such as `-1 200,5` or `1e-3`."""
    digits, _, exponent = text.strip().replace("−", "-").lower().partition("e")
    mark = "," if decimal_mark == "," and "," in digits else None
    size = LengthReader(Units(), mark).number(digits[:100].removeprefix("-").removeprefix("+"))
    with suppress(ValueError):
        if size is not None and math.isfinite(number := float(size) * float(f"1e{exponent or 0}")):
            return -number if digits.startswith("-") else number
    raise PlanError(tr("{text} is not a number", text=quoted(text.strip())))


def _read_flag(typed: str) -> bool:
    yes = typed.casefold() in (*_YES, tr("Yes").casefold())
    if not yes and typed.casefold() not in (*_NO, tr("No").casefold()):
        raise PlanError(tr("{text} is neither yes nor no", text=quoted(typed)))
    return yes


def time_text(plan: PlanData, time: int, decimal_mark: str = ".") -> str:
    """Write a point or a length as people type it."""
    units = plan.units if is_elapsed(time) else plan.units.fitted_to(time)
    text = points.point_text(time, units, local=True)
    return text if points.is_dated(time) else text.replace(".", decimal_mark)


def reader(
    plan: PlanData,
    name: str,
    texts: Sequence[str] = (),
    decimal_mark: str = ".",
    read_date: Callable[[str], date | None] = points.parse_date,
) -> tuple[PlanData, Callable[[str], Any]]:
    """Return a reader of texts, and the plan with any phase, resource or currency in `texts`."""
    field, phase_rows = FIELDS[name], dict[str, int]()
    if field.kind == Kind.PHASE:
        plan, phase_rows = outline.with_named_phases(plan, map(str.strip, texts))
    elif field.kind == Kind.USES:
        plan = resources.with_named_resources(plan, texts)
    elif field.kind == Kind.MONEY and not plan.currency:
        plan = replace(plan, currency=next(filter(None, map(currency_shown, texts)), ""))

    @cache
    def read(text: str) -> Any:
        typed = text.strip()
        if not typed and field.kind not in (Kind.END, Kind.LINK_TYPE, Kind.TEXT):
            return field.default
        match field.kind:
            case Kind.POINT if name == "deadline" and typed.casefold() in (
                "soonest",
                tr("soonest"),
            ):
                return points.SOONEST
            case Kind.POINT:
                return _point(plan, typed, read_date(typed), decimal_mark)
            case Kind.LENGTH | Kind.DURATION:
                return parse_length(typed, plan.units, decimal_mark)
            case Kind.PHASE:
                return phase_rows[typed]
            case Kind.USES:
                return resources.parse_uses(plan.resources, typed, plan.units)
            case Kind.MONEY if name == "rate":
                materials = plan.resources.material.tolist()
                return typed_price(typed, plan.currency, decimal_mark, plan.units, HOUR, materials)
            case Kind.MONEY if name in ("overhead", "rush_cost"):
                return typed_price(typed, plan.currency, decimal_mark, plan.units, plan.units.ticks)
            case Kind.MONEY:
                return typed_money(typed, plan.currency, decimal_mark)
            case Kind.DAYS:
                return _day_ranges(typed, read_date)
            case Kind.NAME:
                return typed.casefold()
            case Kind.TEXT if name == "notes":
                return text
        return _named_value(plan, field.kind, typed)

    return plan, read


def _day_ranges(text: str, read_date: Callable[[str], date | None]) -> DayRanges:
    def day(part: str) -> date:
        if not (when := read_date(part.strip())) or isinstance(when, datetime):
            raise PlanError(tr("{text} is not a day such as 2026-03-06", text=quoted(part.strip())))
        return when

    def days(ends: list[str]) -> tuple[date, date]:
        last, first = day(ends[-1]), ends[0].strip()
        is_bare = len(ends) > 1 and first.isdecimal() and len(first) < 3  # As in `17 to 21 May`.
        return day(f"{last.isoformat()[:8]}{first:0>2}" if is_bare else first), last

    ranges = (
        _BETWEEN_DAYS.split(part, maxsplit=1) for part in re.split("[,;]", text) if part.strip()
    )
    return frozenset(map(days, ranges))


def _point(plan: PlanData, text: str, when: date | None, decimal_mark: str) -> int:
    if when and not plan.calendar:
        raise NeedsCalendar(tr("a date or a time of day needs a calendar"), when)
    if (counted := _COUNTED.fullmatch(text)) and is_unit(counted["unit"]):
        text = f"{counted['number']} {counted['unit']}"
    return points.dated(when) if when else points.parse_point(text, plan.units, decimal_mark)


def _named_value(plan: PlanData, kind: Kind, typed: str) -> Any:
    found: Any = typed
    problem = ""
    match kind:
        case Kind.END:
            found = _end(plan, typed)
            problem = tr("{typed} is neither a task's id nor its unique name")
        case Kind.LINK_TYPE:
            found = TYPE_CODES.get(typed.upper())
            problem = tr("{typed} is none of SS, FS, FF and SF")
        case Kind.FLAG:
            return _read_flag(typed)
        case Kind.AMOUNT:
            digits = typed.removesuffix("%").rstrip().replace(",", ".")
            is_number, whole = digits.replace(".", "", 1).isdecimal(), 100 if "%" in typed else 1
            found = hundredths(float(digits) / whole) if is_number else None
            problem = tr("{typed} is not an amount such as 2, 0.5 or 50%")
        case Kind.RESOURCE:
            found = next(iter(resources.parse_uses(plan.resources, typed)), ("",))[0]
        case Kind.CALENDAR:
            alike = (x for x in plan.calendars if x.casefold() == typed.casefold())
            found = typed if typed in plan.calendars else next(alike, None)
            problem = tr("no calendar is called {typed}")
        case Kind.ID | Kind.TEXT | Kind.NAME:
            pass
        case _:
            raise NotImplementedError(f"{kind} cannot be typed")
    if found is None:
        raise PlanError(problem.format(typed=quoted(typed)))
    return found


def _end(plan: PlanData, text: str) -> int | None:
    tasks, phases = plan.tasks, plan.phases
    for column in (tasks.id, phases.id, tasks.name, phases.name, phases.paths[:-1]):
        if text and len(rows := np.flatnonzero(column == text)) == 1:
            return int(rows[0] if column is tasks.id or column is tasks.name else ~rows[0])
    return None
