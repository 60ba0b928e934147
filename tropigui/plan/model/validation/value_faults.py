"""What can be wrong with the values of one field, by its kind."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from tropigui.plan.model.fields import (
    MONEY,
    Field,
    FixedWork,
    Kind,
    Use,
)
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.own_columns import OWN_TYPES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.units import is_elapsed, untagged
from tropigui.support import limits
from tropigui.support.errors import quoted
from tropigui.support.translation import N_, tr

_Fault = tuple[Any, str]
"""Which values are bad, and why."""


def value_faults(plan: PlanData, field: Field, values: NDArray[Any]) -> Iterable[_Fault]:
    too_long, undated = (
        tr("that is beyond the limit of 100 years for one time value"),
        not plan.calendar,
    )
    match field.kind:
        case Kind.LENGTH | Kind.DURATION:
            ticks = untagged(values)
            yield np.abs(ticks) > limits.MAX_TICKS, too_long
            yield (ticks < 0) & (field.kind == Kind.DURATION), tr("a duration cannot be negative")
            yield (
                is_elapsed(values) & undated,
                tr("an elapsed length needs a calendar, and this plan has none"),
            )
        case Kind.POINT:
            dates, walls = points.is_dated(values), points.walls(values)
            yield dates & undated, tr("a date needs a calendar, and this plan has none")
            yield ~dates & (np.abs(values) > limits.MAX_TICKS), too_long
            outside = (walls < points.FIRST_WALL) | (walls > points.LAST_WALL)
            yield dates & outside, tr("a date falls outside the limit of the years 1 to 9999")
        case Kind.POSITION:
            yield (
                np.abs(values) > limits.MAX_POSITION,
                tr("a card lies within {limit:,} of the centre", limit=limits.MAX_POSITION),
            )
        case Kind.END:
            yield (
                (values >= len(plan.tasks)) | (values < -len(plan.phases)),
                tr("there is no such task"),
            )
        case Kind.PHASE:
            yield (values >= len(plan.phases)) | (values < 0), tr("there is no such phase")
        case Kind.LINK_TYPE:
            yield (values < 0) | (values >= len(LINK_TYPES)), tr("there is no such type")
        case Kind.AMOUNT:
            yield (values < 0) | (values > limits.MAX_AMOUNT), tr("that is no amount")
        case Kind.MONEY:
            cause = tr("that is no sum of money from 0 to {limit:,}", limit=limits.MAX_MONEY)
            yield (values < 0) | (values > limits.MAX_MONEY * MONEY), cause
        case Kind.DAYS:
            yield (
                np.full(len(values), undated),
                tr("a date needs a calendar, and this plan has none"),
            )
            is_reversed = [any(last < first for first, last in days) for days in values.tolist()]
            yield np.array(is_reversed), tr("a range of days ends before it begins")
        case Kind.NAME:
            yield (
                ~np.isin(values, field.names),
                tr("that is none of {names}", names=", ".join(field.names)),
            )
        case Kind.CALENDAR:
            for name in set(values.tolist()) - plan.calendars.keys():
                yield values == name, tr("no calendar is called {name}", name=quoted(name))
        case Kind.RESOURCE:
            for name in set(values.tolist()) - set(plan.resources.id.tolist()):
                yield values == name, tr("no resource has the id {name}", name=quoted(name))
        case Kind.USES:
            yield from _faults_of_uses(plan, values)
        case Kind.VALUES:
            yield from _faults_of_own_values(plan, values)
        case Kind.ID | Kind.TEXT | Kind.FLAG:
            pass
        case _:
            assert_never(field.kind)


def _faults_of_own_values(plan: PlanData, values: NDArray[Any]) -> Iterable[_Fault]:
    types = {column.name: OWN_TYPES.get(column.type) for column in plan.columns}
    for row, pairs in enumerate(values.tolist()):
        for name, value in pairs:
            if name not in types:
                cause = tr("no column is called {name}", name=quoted(name))
            elif not isinstance(value, types[name] or ()):
                cause = tr(
                    "{value} does not suit the column {name}",
                    value=quoted(value),
                    name=quoted(name),
                )
            else:
                continue
            yield np.arange(len(values)) == row, cause


def _faults_of_uses(plan: PlanData, values: NDArray[Any]) -> Iterable[_Fault]:
    limits.check_count(sum(map(len, values.tolist())), limits.MAX_USES, N_("uses"))
    known = set(plan.resources.id.tolist())
    for uses in set(values.tolist()):
        for name, amount in uses:
            if name not in known:
                yield values == uses, tr("no resource has the id {name}", name=quoted(name))
            elif not _is_sound(amount) or len(dict(uses)) < len(uses):
                yield values == uses, tr("that is no amount of {name}", name=quoted(name))


def _is_sound(use: Use) -> bool:
    if isinstance(use, FixedWork):
        return 0 <= use.ticks <= limits.MAX_TICKS * 100
    if isinstance(use, tuple):
        times = [ticks for part in use for ticks in (part.after, part.length)]
        is_in_range = all(0 <= ticks <= limits.MAX_TICKS for ticks in times)
        return bool(use) and is_in_range and all(_is_sound(part.amount) for part in use)
    return 0 <= use <= limits.MAX_AMOUNT
