"""The heading under which the inspector lists each column. Most follow from the column's kind."""

from tropigui.columns.column import Column, Figure
from tropigui.plan.edits.actuals import FACT_FIELDS
from tropigui.plan.model.fields import Kind
from tropigui.support.translation import N_

TITLES = {
    "time": N_("Time"),
    "links": N_("Links"),
    "resources": N_("Resources"),
    "cost": N_("Cost"),
    "estimates": N_("Estimates"),
    "progress": N_("Progress"),
    "own": N_("Own columns"),
    "name": N_("Name and phase"),
    "notes": N_("Notes"),
}
_BY_NAME = {
    **dict.fromkeys(("id", "name", "parent"), "name"),
    **dict.fromkeys(("optimistic", "likely", "pessimistic"), "estimates"),
    **dict.fromkeys(FACT_FIELDS, "progress"),
    "shortest": "cost",
    "ignore_resource_calendars": "resources",
    "notes": "notes",
}
_BY_KIND: dict[Kind | Figure | None, str] = {
    Kind.MONEY: "cost",
    Figure.MONEY: "cost",
    Kind.USES: "resources",
    Figure.WORK: "resources",
    Figure.PERCENT: "progress",
    Figure.SLIP: "progress",
}


def section_of(column: Column) -> str:
    """Return the key in `TITLES` of a column's section."""
    if column.own:
        return "own"
    kind = column.field.kind if column.field else column.figure
    return _BY_NAME.get(column.name) or _BY_KIND.get(kind, "time")
