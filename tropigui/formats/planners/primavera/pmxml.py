"""Reading Primavera P6's XML, which holds the tables of XER under other names."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.primavera import tables
from tropigui.formats.planners.record import Record, parse_clock
from tropigui.formats.planners.workdays import Recurrence, Workdays, tidy_hours
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.time.calendar import WEEKDAYS, Hours
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.support.cancellation import stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_ROOT = re.compile(rb"<(?:\w+:)?(?:API)?BusinessObjects\b")

_PROJECT = {
    "proj_id": "ObjectId",
    "proj_short_name": "Id",
    "orig_proj_id": "OriginalProjectObjectId",
    "sum_base_proj_id": "CurrentBaselineProjectObjectId",
    "clndr_id": "ActivityDefaultCalendarObjectId",
    "plan_start_date": "PlannedStartDate",
    "plan_end_date": "MustFinishByDate",
    "last_recalc_date": "DataDate",
}
# For each element its table, and for each column the element that holds it.
_TABLES: dict[str, tuple[str, dict[str, str]]] = {
    "Project": ("PROJECT", _PROJECT),
    "BaselineProject": ("PROJECT", _PROJECT),
    "ScheduleOptions": (
        "SCHEDOPTIONS",
        {
            "sched_calendar_on_relationship_lag": "RelationshipLagCalendar",
            "sched_progress_override": "OutOfSequenceScheduleType",
        },
    ),
    "Calendar": (
        "CALENDAR",
        {
            "clndr_id": "ObjectId",
            "clndr_name": "Name",
            "base_clndr_id": "BaseCalendarObjectId",
            "day_hr_cnt": "HoursPerDay",
            "week_hr_cnt": "HoursPerWeek",
        },
    ),
    "WBS": (
        "PROJWBS",
        {
            "wbs_id": "ObjectId",
            "parent_wbs_id": "ParentObjectId",
            "wbs_name": "Name",
            "wbs_short_name": "Code",
        },
    ),
    "Activity": (
        "TASK",
        {
            "task_id": "ObjectId",
            "task_code": "Id",
            "task_name": "Name",
            "task_type": "Type",
            "wbs_id": "WBSObjectId",
            "clndr_id": "CalendarObjectId",
            "target_drtn_hr_cnt": "PlannedDuration",
            "remain_drtn_hr_cnt": "RemainingDuration",
            "act_start_date": "ActualStartDate",
            "act_end_date": "ActualFinishDate",
            "restart_date": "RemainingEarlyStartDate",
            "reend_date": "RemainingEarlyFinishDate",
            "early_start_date": "StartDate",
            "early_end_date": "FinishDate",
            "target_start_date": "PlannedStartDate",
            "target_end_date": "PlannedFinishDate",
            "external_early_start_date": "ExternalEarlyStartDate",
            "cstr_type": "PrimaryConstraintType",
            "cstr_date": "PrimaryConstraintDate",
            "cstr_type2": "SecondaryConstraintType",
            "cstr_date2": "SecondaryConstraintDate",
        },
    ),
    "Relationship": (
        "TASKPRED",
        {
            "pred_task_id": "PredecessorActivityObjectId",
            "task_id": "SuccessorActivityObjectId",
            "pred_type": "Type",
            "lag_hr_cnt": "Lag",
        },
    ),
    "Resource": (
        "RSRC",
        {
            "rsrc_id": "ObjectId",
            "rsrc_short_name": "Id",
            "rsrc_name": "Name",
            "rsrc_type": "ResourceType",
            "clndr_id": "CalendarObjectId",
        },
    ),
    "ResourceRate": (
        "RSRCRATE",
        {
            "rsrc_id": "ResourceObjectId",
            "start_date": "EffectiveDate",
            "max_qty_per_hr": "MaxUnitsPerTime",
        },
    ),
    "ResourceAssignment": (
        "TASKRSRC",
        {
            "task_id": "ActivityObjectId",
            "rsrc_id": "ResourceObjectId",
            "target_qty_per_hr": "PlannedUnitsPerTime",
            "remain_qty_per_hr": "RemainingUnitsPerTime",
            "target_cost": "PlannedCost",
        },
    ),
}
_CODED = {
    *("task_type", "cstr_type", "cstr_type2", "pred_type", "rsrc_type"),
    *_TABLES["ScheduleOptions"][1],
}
_CODES = {
    "Start Milestone": "TT_Mile",
    "Finish Milestone": "TT_FinMile",
    "Level of Effort": "TT_LOE",
    "WBS Summary": "TT_WBS",
    "Resource Dependent": "TT_Rsrc",
    "Start On": "CS_MSO",
    "Start On or Before": "CS_MSOB",
    "Start On or After": "CS_MSOA",
    "Finish On": "CS_MEO",
    "Finish On or Before": "CS_MEOB",
    "Finish On or After": "CS_MEOA",
    "As Late As Possible": "CS_ALAP",
    "Mandatory Start": "CS_MANDSTART",
    "Mandatory Finish": "CS_MANDFIN",
    "Finish to Start": "PR_FS",
    "Start to Start": "PR_SS",
    "Finish to Finish": "PR_FF",
    "Start to Finish": "PR_SF",
    "Material": "RT_Mat",
    "Successor Activity Calendar": "rcal_Successor",
    "24 Hour Calendar": "rcal_24Hour",
    "Project Default Calendar": "rcal_ProjDefault",
    "Progress Override": "Y",
}
_UNREAD = {
    "ActivityExpense": "costs",
    "ActivityNote": "notebooks",
    "ActivityStep": "steps",
    "Code": "activity codes",
    "UDF": "custom fields",
}
_STREAMED = {*_TABLES, *_UNREAD}
_IN_PROJECT = _STREAMED - {"Project", "BaselineProject", "Code", "UDF"}
_SHAPE = {
    **dict.fromkeys(("APIBusinessObjects", "BusinessObjects"), frozenset(_TABLES)),
    "Project": _IN_PROJECT,
    "BaselineProject": {"Activity"},
    "Activity": {"Code", "UDF"},
    "Calendar": {"StandardWorkWeek", "HolidayOrExceptions"},
    "StandardWorkWeek": {"StandardWorkHours"},
    "StandardWorkHours": {"WorkTime"},
    "HolidayOrExceptions": {"HolidayOrException"},
    "HolidayOrException": {"WorkTime"},
}


def is_p6_xml(data: bytes) -> bool:
    return bool(_ROOT.search(data[:4096].replace(b"\0", b"")))


def read(data: bytes, options: ReadOptions) -> Imported:
    database, has_project = tables.Database(_read_days), False
    held: list[Record] = []
    for record in XmlRecords(_SHAPE, _STREAMED).read(data, stretch(options.progress, 0, 0.7)):
        has_project |= record.kind == "Project"
        if record.kind in _UNREAD:
            database.source.unread.add(_UNREAD[record.kind])
        elif record.kind == "ScheduleOptions":
            held = [record]  # It may come before the id of its project.
        else:
            for each in [*held, record] if record.kind == "Project" else [record]:
                for row in _rows(each):
                    database.take(row)
    if not has_project:
        raise PlanError(tr("this Primavera XML holds no project"))
    database.decode(str.strip)
    return convert(database.finished(options.projects), stretch(options.progress, 0.7, 1))


def _rows(record: Record) -> Iterator[Record]:
    table, columns = _TABLES[record.kind]
    fields = {column: record.text(name) for column, name in columns.items()}
    for column in _CODED & fields.keys():
        fields[column] = _CODES.get(fields[column].strip(), fields[column])
    assert record.parent
    project = record.parent.word("ObjectId") or record.word("ProjectObjectId")
    row = Record(table, {"proj_id": project} | fields, record.line, record.number)
    row.children = record.children
    yield row
    if table == "PROJECT":
        top = {"proj_node_flag": "Y", "wbs_name": record.text("Name")}
        yield Record("PROJWBS", fields | top, record.line, record.number)


def _read_days(calendar: Record, workdays: Workdays) -> tuple[Hours, ...]:
    for day in calendar.all("HolidayOrExceptions", "HolidayOrException"):
        if (wall := day.wall("Date")) != ABSENT:
            workdays.add(Recurrence(wall // DAY, wall // DAY, _hours(day)))
    days = calendar.all("StandardWorkWeek", "StandardWorkHours")
    week = {day.word("DayOfWeek")[:3].lower(): _hours(day) for day in days}
    return tuple(week.get(name, ()) for name in WEEKDAYS) if week else ()


def _hours(day: Record) -> Hours:
    """A period is given by its first and its last minute."""
    return tidy_hours(
        (period.read("Start", parse_clock, 0), _end(period.read("Finish", parse_clock, 0)))
        for period in day.all("WorkTime")
        if period.word("Start") and period.word("Finish")
    )


def _end(last_minute: int) -> int:
    """Other programs write the end itself."""
    return last_minute + 1 if last_minute % 5 else last_minute
