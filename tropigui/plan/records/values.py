"""Single values as a project file or a script states them, checked and turned into ticks."""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable, Collection, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, assert_never

import numpy as np

from tropigui.plan.model.fields import WHOLE, DayRanges, Field, FixedWork, Kind, Part, Use, Uses
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.money import money_of
from tropigui.plan.model.own_columns import OWN_TYPES, OwnColumn, OwnValue, OwnValues, is_filled
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_notation import hundredths
from tropigui.plan.time import points
from tropigui.plan.time.calendar import (
    STANDARD_WEEK,
    WEEKDAYS,
    Calendar,
    Hours,
    parse_period,
    period_text,
)
from tropigui.plan.time.length_text import parse_length
from tropigui.plan.time.units import Units, checked_ticks, is_elapsed, loosened, untagged
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.limits import MAX_POSITION, check_nesting
from tropigui.support.translation import N_, tr

Record = Mapping[str, Any]

SIMPLEST_FRACTIONS = 1000


def wrong(value: object, wanted: str) -> PlanError:
    """The error for a value of the wrong kind."""
    level, depth = [value], 0
    while level := [item for item in level if isinstance(item, list | dict)]:
        check_nesting(depth := depth + 1)
        level = [x for item in level for x in (item.values() if isinstance(item, dict) else item)]
    return PlanError(tr("{value} is not {wanted}", value=quoted(value), wanted=wanted))


def read_record(value: object, keys: Collection[str] = ()) -> Record:
    """An object with no key but those of `keys`, if given: a misspelt one is never dropped."""
    if not isinstance(value, Mapping):
        raise wrong(value, tr("an object"))
    for key in value:
        if keys and key not in keys:
            close = difflib.get_close_matches(str(key)[:80], list(keys), 1)
            hint = (
                tr("did you mean {close}?", close=quoted(close[0]))
                if close
                else tr("known: {names}", names=", ".join(keys))
            )
            raise PlanError(tr("unknown key {key} ({hint})", key=quoted(key), hint=hint))
    return value


def read_list(value: object) -> list[Any]:
    if not isinstance(value, list | tuple | np.ndarray):
        raise wrong(value, tr("a list"))
    return list(value)


def read_text(value: object) -> str:
    """A text, or a whole number, as people write ids."""
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise wrong(value, tr("a text"))
    return str(value)


def read_name(value: object, names: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in names:
        raise wrong(value, tr("one of {names}", names=", ".join(names)))
    return value


def read_number(value: object, wanted: str = N_("a number")) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise wrong(value, tr(wanted))
    try:
        number = float(value)
    except OverflowError:
        raise PlanError(tr("the number is beyond every limit")) from None
    if not math.isfinite(number):
        raise PlanError(tr("{value} is not {wanted}", value=Decimal(number), wanted=tr(wanted)))
    return number


def read_position(value: object) -> tuple[float, float]:
    pair = [read_number(number) for number in read_list(value)]
    if len(pair) != 2 or max(map(abs, pair)) > MAX_POSITION:
        raise wrong(value, tr("a pair of numbers, [x, y], each within 1,000,000,000"))
    return pair[0], pair[1]


def read_flag(value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong(value, tr("true or false"))
    return bool(value)


def read_amount(value: object) -> int:
    return hundredths(read_number(value))


def read_uses(value: object, units: Units) -> Uses:
    uses = {}
    for name, use in read_record(value).items():
        with at_place(quoted(name)):
            if use is not None:
                uses[read_text(name)] = _read_use(use, units)
    return frozenset(uses.items())


def _read_use(value: object, units: Units) -> Use:
    def ticks(length: object) -> int:
        if (found := untagged(read_length(length, units))) < 0:
            raise PlanError(tr("{value} is negative", value=quoted(length)))
        return int(found)

    def part(item: object) -> Part:
        record = read_record(item, ("amount", "after", "for"))
        if record.get("for") is None:
            raise PlanError(tr('"for" is missing'))
        amount = WHOLE if record.get("amount") is None else read_amount(record["amount"])
        return Part(ticks(record.get("after") or 0), ticks(record["for"]), amount)

    if isinstance(value, timedelta) or (isinstance(value, str) and value[-1:].isalpha()):
        return FixedWork(ticks(value))
    return (
        tuple(sorted(map(part, value))) if isinstance(value, list | tuple) else read_amount(value)
    )


def _read_days(value: object) -> DayRanges:
    def days(item: object) -> tuple[date, date]:
        first, _, last = item.partition("/") if isinstance(item, str) else (item, "", "")
        return _read_day(first), _read_day(last or first)

    return frozenset(map(days, read_list(value)))


def read_length(value: object, units: Units, loose: int = 0) -> int:
    """Read a length as ticks. A fraction such as 1/7 is rounded the `loose` way."""
    if isinstance(value, str):
        return parse_length(value, units, strict=True)
    if isinstance(value, timedelta):
        return checked_ticks(value / timedelta(milliseconds=1), str(value))
    number = read_number(value, N_('a length such as 2 or "1.5h"'))
    ticks = checked_ticks(number * units.ticks, value)
    if loose and ticks != number * units.ticks:
        fraction = Fraction(number).limit_denominator(SIMPLEST_FRACTIONS)
        return loosened(fraction * units.ticks, loose) if float(fraction) == number else ticks
    return ticks


def read_point(value: object, units: Units, calendar: Calendar | None, loose: int = 0) -> int:
    if isinstance(value, date):
        point = points.dated(value)
    elif isinstance(value, str):
        point = points.parse_point(value, units, strict=True)
    else:
        return read_length(value, units, loose)
    if points.is_dated(point) and calendar is None:
        raise PlanError(
            tr("the date {value} needs a calendar, and the plan has none", value=quoted(str(value)))
        )
    return point


def read_value(field: Field, plan: PlanData, value: object) -> Any:
    """One value of a field that names no row, in a plan with these units and this calendar."""
    match field.kind:
        case Kind.LENGTH | Kind.DURATION:
            length = read_length(value, plan.units, field.loose)
            if field.kind == Kind.DURATION and untagged(length) < 0:
                raise PlanError(tr("{value} is negative", value=quoted(value)))
            return 0 if field.default == untagged(length) == 0 else length
        case Kind.POINT if (
            field.name == "deadline" and isinstance(value, str) and value == "soonest"
        ):
            return points.SOONEST
        case Kind.POINT:
            return read_point(value, plan.units, plan.calendar, field.loose)
        case Kind.NAME:
            return read_name(value, field.names)
        case Kind.LINK_TYPE:
            return LINK_TYPES.index(read_name(value, LINK_TYPES))
        case Kind.FLAG:
            return read_flag(value)
        case Kind.AMOUNT:
            return read_amount(value)
        case Kind.USES:
            return read_uses(value, plan.units)
        case Kind.MONEY:
            return money_of(read_number(value))
        case Kind.DAYS:
            return _read_days(value)
        case Kind.POSITION:
            return read_position(value)
        case Kind.VALUES:
            return read_own_values(plan, value)
        case Kind.ID | Kind.TEXT | Kind.END | Kind.PHASE | Kind.RESOURCE | Kind.CALENDAR:
            return read_text(value)
        case _:
            assert_never(field.kind)


def read_own_columns(value: object) -> tuple[OwnColumn, ...]:
    columns = []
    for number, each in enumerate(read_list(value), 1):
        with at_place(tr("column {number}", number=number)):
            record = read_record(each, ("name", "type"))
            kind = read_name(record.get("type") or "text", tuple(OWN_TYPES))
            columns.append(OwnColumn(read_text(record.get("name")), kind))
    return tuple(columns)


def read_own_values(plan: PlanData, value: object) -> OwnValues:
    readers: dict[str, Callable[[object], OwnValue]] = {
        "text": read_text,
        "number": read_number,
        "date": _read_date,
        "flag": read_flag,
    }
    types, pairs = {column.name: column.type for column in plan.columns}, []
    for name, cell in read_record(value).items():
        if name not in types:
            raise PlanError(tr("no column is called {name}", name=quoted(name)))
        with at_place(quoted(name)):
            pairs.append((name, None if cell is None else readers[types[name]](cell)))
    return frozenset((name, cell) for name, cell in pairs if cell is not None and is_filled(cell))


def plain_number(number: float) -> int | float:
    return int(number) if number == int(number) else number


def stated_own_values(pairs: OwnValues) -> dict[str, object]:
    def stated(cell: OwnValue) -> object:
        if isinstance(cell, date):
            return points.iso_text(cell)
        return plain_number(cell) if isinstance(cell, float) else cell

    return {name: stated(cell) for name, cell in sorted(pairs)}


def _read_date(value: object) -> date:
    when = points.parse_date(value) if isinstance(value, str) else value
    if not isinstance(when, date):
        raise wrong(value, tr("a date such as 2026-03-02"))
    return points.date_of(points.dated(when))


def stated_time(point: int, units: Units) -> int | float | str:
    """A length or point as a file states it: a number, unless a text is more exact."""
    if points.is_dated(point):
        return points.iso_text(points.date_of(point))
    if point == points.SOONEST:
        return "soonest"
    if is_elapsed(point):
        return units.short(point)
    exact = units.exact_unit(point)
    return units.number(point) if exact in (units.unit, None) else units.short(point)


def read_calendar(value: object, start: date | None = None) -> Calendar:
    """Read the plan's own calendar or, given the plan's `start`, a further one."""
    record = read_record(
        value, ("hours", "exceptions") if start else ("start", "hours", "exceptions")
    )
    if not start and record.get("start") is None:
        raise PlanError(tr('"start" is missing'))
    with at_place("start"):
        start = start or _read_start(record["start"])
    week, exceptions = STANDARD_WEEK, {}
    if record.get("hours") is not None:
        with at_place("hours"):
            days = read_record(record["hours"], WEEKDAYS)
            week = tuple(_read_hours(name, days.get(name)) for name in WEEKDAYS)
    if record.get("exceptions") is not None:
        with at_place("exceptions"):
            given = read_record(record["exceptions"]).items()
            exceptions = {_read_day(k): _read_hours(k, v) for k, v in given if v is not None}
    return Calendar(date.min, week, exceptions).starting(start)


def stated_calendar(calendar: Calendar, with_start: bool = True) -> dict[str, Any]:
    record: dict[str, Any] = {"start": points.iso_text(calendar.stated_start)} if with_start else {}
    if calendar.week != STANDARD_WEEK:
        days = zip(WEEKDAYS, calendar.week, strict=True)
        record["hours"] = {name: list(map(period_text, hours)) for name, hours in days if hours}
    if calendar.exceptions:
        exceptions = calendar.exceptions.items()
        record["exceptions"] = {k.isoformat(): list(map(period_text, v)) for k, v in exceptions}
    return record


def _read_start(value: object) -> date:
    when = _read_date(value)
    if isinstance(when, datetime) and (when.second or when.microsecond):
        raise wrong(value, tr("a date with a time in whole minutes, such as 2026-03-02T06:00"))
    return when


def _read_day(value: object) -> date:
    day = points.parse_date(value) if isinstance(value, str) else value
    if isinstance(day, datetime) and day.timetz() == time():  # As pandas holds a day.
        return day.date()
    if not isinstance(day, date) or isinstance(day, datetime):
        raise wrong(value, tr("a day such as 2026-03-02"))
    return day


def _read_hours(day: object, value: object) -> Hours:
    with at_place(str(day)):
        periods = [] if value is None else read_list(value)
        return tuple(parse_period(read_text(period)) for period in periods)
