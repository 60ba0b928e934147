"""Writing resources and assignments as MS Project XML."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.exporting.bookings import Booking
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject.markup import duration, hundredths, line, moment
from tropigui.plan.model.fields import Resources
from tropigui.plan.model.money import money_number
from tropigui.plan.model.resources import amount_number
from tropigui.plan.time.points import DAY
from tropigui.plan.time.units import HOUR
from tropigui.support.translation import tr

_MATERIAL, _WORK = 0, 1
_PER_HOUR, _PER_UNIT = 2, 8
_CONTOURED = 8
_REMAINING_WORK = 1
_PERIODS = {364 * DAY: 8, 28 * DAY: 5, 7 * DAY: 3, DAY: 2, HOUR: 1}
"""The unit of timephased data tells how long its period is, at least. Below these it is 0."""
_LONGEST_UNIT = 32
_REFUSED = str.maketrans(",[]", ";()")
_TIME_UNITS = re.compile(
    r"e?(?:m|mins?|minutes?|h|hrs?|hours?|d|dys?|days?|w|wks?|weeks?|mo|mons?|months?|y|yrs?|years?)"
)


def resource_name(name: str, notes: Notes) -> str:
    if (allowed := name.translate(_REFUSED)) != name:
        notes.about(
            tr("MS Project refuses , [ and ] in a resource's name, so they became ; ( and )"),
            [name],
        )
    return allowed


def resource_fields(resources: Resources, row: int, notes: Notes) -> dict[str, object]:
    unit = resources.material[row].translate(_REFUSED).strip()
    unit += "." if _TIME_UNITS.fullmatch(unit) else ""  # It would be taken for a unit of time.
    is_material = bool(resources.material[row])
    return {
        "ID": row + 1,
        "Name": markup.name(resource_name(resources.label(row), notes), notes),
        "Type": _MATERIAL if is_material else _WORK,
        "MaterialLabel": markup.name(unit, notes, _LONGEST_UNIT),
        "MaxUnits": "" if is_material else amount_number(resources.capacity[row]),
        "StandardRate": markup.decimal(money_number(resources.rate[row])),
        "StandardRateFormat": _PER_UNIT if is_material else _PER_HOUR,
    }


def work_fields(work: float, done: float) -> dict[str, object]:
    whole, used = (round(x / 1000) * 1000 for x in (work, done))
    return {
        "Work": duration(whole),
        "ActualWork": duration(used),
        "RemainingWork": duration(whole - used),
    }


def cost_fields(spent: float, to_spend: float) -> dict[str, object]:
    return {
        "Cost": hundredths(spent + to_spend),
        "ActualCost": hundredths(spent),
        "RemainingCost": hundredths(to_spend),
    }


def booking_fields(booking: Booking, is_material: bool) -> dict[str, object]:
    fields = work_fields(booking.work, booking.done) | cost_fields(booking.spent, booking.to_spend)
    fields["Units"] = markup.decimal(booking.units)
    if is_material:
        fields |= {"HasFixedRateUnits": 1, "FixedMaterial": 1}
    if stretches := booking.stretches:
        fields |= {"Start": moment(stretches[0].start), "Finish": moment(stretches[-1].finish)}
        fields["WorkContour"] = _CONTOURED if len(stretches) > 1 else ""
    return fields


def timephased_work(booking: Booking, uid: str) -> Iterator[str]:
    for each in booking.stretches:
        dates = {"Start": moment(each.start), "Finish": moment(each.finish)}
        unit = next((k for least, k in _PERIODS.items() if each.finish - each.start >= least), 0)
        work = {"Unit": unit, "Value": duration(each.work)}
        yield line("TimephasedData", Type=_REMAINING_WORK, UID=uid, **dates, **work)
