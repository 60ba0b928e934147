"""The resources and assignments of MS Project XML. Costs are in hundredths, and rates are not."""

from __future__ import annotations

from functools import partial

from tropigui.formats.planners.model import Assignment, ImportedResource
from tropigui.formats.planners.msproject.markup import parse_duration
from tropigui.formats.planners.record import Record
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR
from tropigui.support.translation import tr

SHAPE = {"AvailabilityPeriods": {"AvailabilityPeriod"}, "Rates": {"Rate"}}

_MATERIAL, _COST = "0", "2"
_REMAINING_WORK = "1"
_work = partial(parse_duration, lambda: 8 * HOUR)


def resource_of(record: Record) -> ImportedResource:
    name = record.word("Name")
    found = ImportedResource(name, name, record.spare_amount("MaxUnits", 1))
    found.calendar, found.rate = record.word("CalendarUID"), record.spare_amount("StandardRate")
    found.is_cost = record.word("Type") == _COST or record.is_set("IsCostResource")
    if record.word("Type") == _MATERIAL:
        found.material = record.word("MaterialLabel") or tr("unit")
    found.capacities = [
        (period.spare_wall("AvailableFrom"), period.spare_amount("AvailableUnits", 1))
        for period in record.all("AvailabilityPeriods", "AvailabilityPeriod")
    ]
    found.rates = [
        (rate.spare_wall("RatesFrom"), rate.spare_amount("StandardRate"))
        for rate in record.all("Rates", "Rate")
        if not rate.holds_amount("RateTable")
    ]
    record.children.clear()
    return found


def hours_in(record: Record, name: str) -> float | None:
    ticks = record.spare(name, _work, ABSENT)
    return None if ticks == ABSENT else ticks / HOUR


def cost_in(record: Record, name: str) -> float | None:
    hundredths = record.stated_amount(name)
    return None if hundredths is None else hundredths / 100


def worked_span(timephased: Record) -> tuple[int, int, float | None] | None:
    """Return the dates and hours of a stretch of work that is still to do, if it holds any."""
    if timephased.word("Type") != _REMAINING_WORK or not (hours := hours_in(timephased, "Value")):
        return None
    start, finish = timephased.spare_wall("Start"), timephased.spare_wall("Finish")
    return None if ABSENT in (start, finish) else (start, finish, hours)


def assignment_of(record: Record, spans: list[tuple[int, int, float | None]]) -> Assignment:
    keys = record.word("TaskUID"), record.word("ResourceUID")
    found = Assignment(*keys, record.spare_amount("Units", 1), hours_in(record, "Work"))
    parts = [hours_in(record, name) for name in ("ActualWork", "RemainingWork")]
    if found.hours is None and parts != [None, None]:  # Libraries leave out a work of 0.
        found.hours = sum(filter(None, parts))
    found.cost, found.actual_cost = cost_in(record, "Cost"), cost_in(record, "ActualCost") or 0
    start, finish = record.spare_wall("Start"), record.spare_wall("Finish")
    if found.hours is None and start == finish != ABSENT:
        found.hours = 0
    found.spans = spans or ([] if ABSENT in (start, finish) else [(start, finish, found.hours)])
    return found
