"""The rows of P6's tables of resources, assignments and expenses."""

from __future__ import annotations

from tropigui.formats.planners.model import MAX_ROWS, Assignment, ImportedResource, Source
from tropigui.formats.planners.record import Record
from tropigui.plan.time.points import ABSENT
from tropigui.support.limits import check_count
from tropigui.support.translation import N_, tr

TABLES = {"RSRC", "RSRCRATE", "TASKRSRC", "PROJCOST", "UMEASURE"}


class ResourceTables:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._rates: list[tuple[str, int, float, float]] = []
        self._unit_of: dict[str, str] = {}
        self.units: dict[str, str] = {}
        """The units of materials, by id."""

    def take(self, record: Record) -> None:
        key = record.word("rsrc_id")
        if record.kind == "RSRC":
            resource = ImportedResource(record.text("rsrc_short_name"), record.text("rsrc_name"))
            resource.calendar, resource.head = record.word("clndr_id"), key and f"RSRC {key}"
            if record.word("rsrc_type").lower() == "rt_mat":
                self._unit_of[key] = record.word("unit_id")
            self._source.add_resource(key, resource)
        elif record.kind == "RSRCRATE":
            limit, price = (
                record.spare_amount("max_qty_per_hr", 1),
                record.spare_amount("cost_per_qty"),
            )
            self._rates.append((key, record.spare_wall("start_date"), limit, price))
        elif record.kind == "UMEASURE":
            self.units[record.word("unit_id")] = record.word("unit_abbrev")
        else:
            self._source.assign(_assignment(record))
        check_count(len(self._rates) + len(self.units), MAX_ROWS, N_("rates"))

    def finish(self, calendars: dict[str, Record]) -> None:
        resources = self._source.resources
        for key, since, limit, price in self._rates:
            if key in resources:
                resources[key].capacities.append((since, limit))
                resources[key].rates.append((since, price))
        for key, unit in self._unit_of.items():
            resources[key].material = self.units.get(unit) or tr("unit")
        for resource in resources.values():
            own = calendars.get(resource.calendar)
            if own and own.word("clndr_type").lower() == "ca_rsrc":
                resource.base_calendar = own.word("base_clndr_id")


def _assignment(record: Record) -> Assignment:
    """An assignment or an expense, at completion: what was used and what remains."""
    planned = record.spare_amount("target_qty_per_hr", 1)
    amount = record.spare_amount("remain_qty_per_hr") or planned
    found = Assignment(record.word("task_id"), record.word("rsrc_id"), amount)
    spent = "act_reg_cost", "act_ot_cost", "act_cost"
    found.actual_cost = record.stated_amount(*spent) or 0
    found.planned_cost = record.stated_amount("target_cost")
    has_rest = record.word("remain_cost")
    found.cost = record.stated_amount(*((*spent, "remain_cost") if has_rest else ("target_cost",)))
    used = (
        ("act_reg_qty", "act_ot_qty", "remain_qty")
        if record.word("remain_qty")
        else ("target_qty",)
    )
    found.hours = None if record.kind == "PROJCOST" else record.stated_amount(*used)
    start, finish = record.spare_wall("restart_date"), record.spare_wall("reend_date")
    if ABSENT not in (start, finish):
        found.spans = [(start, finish, found.hours)]
    return found
