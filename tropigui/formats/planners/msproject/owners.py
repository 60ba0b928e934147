"""With which row of the plan each element of MS Project XML travels, and what else it needs."""

from __future__ import annotations

from tropigui.formats.planners.record import Record
from tropigui.plan.model.carried import KEEPS, NOTES, VALUE

OWNERS = {
    "Task": ("Task", "UID"),
    "Assignment": ("Task", "TaskUID"),
    "Resource": ("Resource", "UID"),
}
_NO_CALENDAR = ("", "-1", "0")


def owner_of(record: Record) -> str:
    kind, field = OWNERS.get(record.kind, ("", ""))
    return f"{kind} {key}" if (key := record.word(field)) else ""


def _of_assignment(assignment: Record) -> str:
    key = assignment.word("ResourceUID")
    return key and f"Resource {key}"


def _of_notes(holder: Record) -> str:
    return NOTES if holder.kind == "Task" and holder.text("Notes") else ""


def _of_value(value: Record) -> str:
    is_cell = value.parent and value.parent.kind in ("Task", "Resource") and value.word("FieldID")
    return f"{VALUE} {value.word('FieldID')}" if is_cell else ""


def _of_calendar(calendar: Record) -> str:
    """A resource's own calendar has its name and its days away, so it goes with its last user."""
    project = calendar.parent and calendar.parent.parent
    if not project or calendar.word("UID") == project.word("CalendarUID"):
        return ""
    is_own = calendar.word("BaseCalendarUID") not in _NO_CALENDAR
    return f"Calendar {calendar.word('UID')}" * (is_own and not calendar.is_set("IsBaseCalendar"))


def _of_user(holder: Record) -> str:
    key = holder.word("CalendarUID")
    return f"{KEEPS}Calendar {key}" if holder.kind in OWNERS and key not in _NO_CALENDAR else ""


GUARDS = {
    "Assignment": _of_assignment,
    "Notes": _of_notes,
    "ExtendedAttribute": _of_value,
    "OutlineCode": _of_value,
    "Calendar": _of_calendar,
    "CalendarUID": _of_user,
}
