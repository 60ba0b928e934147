"""Reading Primavera P6's XML, which holds the tables of XER under other names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.primavera import tables, xer_text
from tropigui.formats.planners.record import Record, parse_clock
from tropigui.formats.planners.workdays import Recurrence, Workdays, tidy_hours, weekday_of_code
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.time.calendar import WEEKDAYS, WHOLE_DAY, Hours
from tropigui.plan.time.points import ABSENT, DAY, datetime_of
from tropigui.support.cancellation import stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

_ROOT = re.compile(rb"<(?:\w+:)?(?:API)?BusinessObjects\b")

_NUMERIC = re.compile(r"qty|_hr_cnt$|_cost$|_pct$|_number$")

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
            "clndr_type": "Type",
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
            "seq_num": "SequenceNumber",
        },
    ),
    "Activity": (
        "TASK",
        {
            "task_id": "ObjectId",
            "task_code": "Id",
            "task_name": "Name",
            "task_type": "Type",
            "status_code": "Status",
            "guid": "GUID",
            "duration_type": "DurationType",
            "complete_pct_type": "PercentCompleteType",
            "phys_complete_pct": "PhysicalPercentComplete",
            "act_work_qty": "ActualLaborUnits",
            "remain_work_qty": "RemainingLaborUnits",
            "target_work_qty": "PlannedLaborUnits",
            "act_equip_qty": "ActualNonLaborUnits",
            "remain_equip_qty": "RemainingNonLaborUnits",
            "target_equip_qty": "PlannedNonLaborUnits",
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
            "task_pred_id": "ObjectId",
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
            "unit_id": "UnitOfMeasureObjectId",
            "parent_rsrc_id": "ParentObjectId",
            "email_addr": "EmailAddress",
            "clndr_id": "CalendarObjectId",
        },
    ),
    "ResourceRate": (
        "RSRCRATE",
        {
            "rsrc_id": "ResourceObjectId",
            "rsrc_rate_id": "ObjectId",
            "cost_per_qty": "PricePerUnit",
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
            "taskrsrc_id": "ObjectId",
            "role_id": "RoleObjectId",
            "target_cost": "PlannedCost",
            "remain_cost": "RemainingCost",
            "act_reg_cost": "ActualCost",
            "target_qty": "PlannedUnits",
            "remain_qty": "RemainingUnits",
            "act_reg_qty": "ActualUnits",
            "act_start_date": "ActualStartDate",
            "act_end_date": "ActualFinishDate",
            "target_start_date": "PlannedStartDate",
            "target_end_date": "PlannedFinishDate",
            "restart_date": "RemainingStartDate",
            "reend_date": "RemainingFinishDate",
        },
    ),
    "ActivityExpense": (
        "PROJCOST",
        {
            "cost_item_id": "ObjectId",
            "task_id": "ActivityObjectId",
            "cost_name": "ExpenseItem",
            "target_cost": "PlannedCost",
            "remain_cost": "RemainingCost",
            "act_cost": "ActualCost",
        },
    ),
    "Role": (
        "ROLES",
        {
            "role_id": "ObjectId",
            "parent_role_id": "ParentObjectId",
            "role_short_name": "Id",
            "role_name": "Name",
        },
    ),
    "NotebookTopic": ("MEMOTYPE", {"memo_type_id": "ObjectId", "memo_type": "Name"}),
    "ActivityNote": (
        "TASKMEMO",
        {
            "memo_id": "ObjectId",
            "task_id": "ActivityObjectId",
            "memo_type_id": "NotebookTopicObjectId",
            "task_memo": "Note",
        },
    ),
    "UnitOfMeasure": (
        "UMEASURE",
        {"unit_id": "ObjectId", "unit_abbrev": "Abbreviation", "unit_name": "Name"},
    ),
    "ActivityCodeType": (
        "ACTVTYPE",
        {
            "actv_code_type_id": "ObjectId",
            "actv_code_type": "Name",
            "actv_short_len": "Length",
            "actv_code_type_scope": "Scope",
        },
    ),
    "ActivityCode": (
        "ACTVCODE",
        {
            "actv_code_id": "ObjectId",
            "parent_actv_code_id": "ParentObjectId",
            "actv_code_type_id": "CodeTypeObjectId",
            "actv_code_name": "Description",
            "short_name": "CodeValue",
            "seq_num": "SequenceNumber",
        },
    ),
    "UDFType": (
        "UDFTYPE",
        {
            "udf_type_id": "ObjectId",
            "table_name": "SubjectArea",
            "udf_type_label": "Title",
            "logical_data_type": "DataType",
        },
    ),
}
_CODED = {
    *("task_type", "cstr_type", "cstr_type2", "pred_type", "rsrc_type", "status_code"),
    *("duration_type", "complete_pct_type", "table_name", "logical_data_type"),
    *_TABLES["ScheduleOptions"][1],
}
_CALENDAR_TYPES = {"Resource": "CA_Rsrc", "Project": "CA_Project"}
_CELLS = {
    "udf_text": ("TextValue", "IndicatorValue"),
    "udf_number": ("DoubleValue", "IntegerValue", "CostValue"),
    "udf_date": ("StartDateValue", "FinishDateValue"),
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
    "Task Dependent": "TT_Task",
    "Material": "RT_Mat",
    "Labor": "RT_Labor",
    "Nonlabor": "RT_Equip",
    "Not Started": "TK_NotStart",
    "In Progress": "TK_Active",
    "Completed": "TK_Complete",
    "Fixed Units/Time": "DT_FixedRate",
    "Fixed Duration and Units/Time": "DT_FixedDrtn",
    "Fixed Units": "DT_FixedQty",
    "Fixed Duration and Units": "DT_FixedDUR2",
    "Physical": "CP_Phys",
    "Duration": "CP_Drtn",
    "Units": "CP_Units",
    "Activity": "TASK",
    "Resource": "RSRC",
    "WBS": "PROJWBS",
    "Text": "FT_TEXT",
    "Indicator": "FT_STATICTYPE",
    "Double": "FT_FLOAT_2_DECIMALS",
    "Integer": "FT_INT",
    "Cost": "FT_MONEY",
    "Start Date": "FT_START_DATE",
    "Finish Date": "FT_END_DATE",
    "Retained Logic": "N",
    "Actual Dates": "N",
    "Predecessor Activity Calendar": "rcal_Predecessor",
    "Successor Activity Calendar": "rcal_Successor",
    "24 Hour Calendar": "rcal_24Hour",
    "Project Default Calendar": "rcal_ProjDefault",
    "Progress Override": "Y",
}
_UNREAD = {"ActivityStep": N_("steps")}
_PARTS = {"Code", "UDF"}
_STREAMED = {*_TABLES, *_UNREAD, *_PARTS}
_IN_PROJECT = _STREAMED - {"Project", "BaselineProject", *_PARTS}
_SHAPE = {
    **dict.fromkeys(("APIBusinessObjects", "BusinessObjects"), frozenset(_TABLES)),
    "Project": _IN_PROJECT,
    "BaselineProject": {"Activity", "WBS", "ResourceAssignment", "ActivityExpense"},
    "Activity": _PARTS,
    **{kind: {"UDF"} for kind in ("WBS", "Resource")},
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
    parts: list[Record] = []
    roots: list[Record] = []
    as_xer: xer_text.Tables = {table: [] for table in xer_text.ID_COLUMNS}
    for record in XmlRecords(_SHAPE, _STREAMED).read(data, stretch(options.progress, 0, 0.7)):
        has_project |= record.kind == "Project"
        if record.kind in _UNREAD:
            database.source.unread.add(tr(_UNREAD[record.kind]))
        elif record.kind in _PARTS:
            parts.append(record)
        elif record.kind == "ScheduleOptions":
            held = [record]  # It may come before the id of its project.
        else:
            for each in [*held, record] if record.kind == "Project" else [record]:
                for row in chain(_rows(each), map(_part, parts)):
                    if row.is_set("proj_node_flag"):
                        roots.append(row)
                    elif row.kind in tables.TABLES:
                        database.take(row)
                    as_xer[row.kind].append(_in_xer(row))
                parts.clear()
    if not has_project:
        raise PlanError(tr("this Primavera XML holds no project"))
    root_of = _complete_outline(as_xer)
    for root in roots:
        root.fields["wbs_id"] = root_of.get(root.text("proj_id"), "")
        database.take(root)
    database.decode(str.strip)
    source = database.finished(options.projects)
    database.load(xer_text.lines_of("ERMHDR\t20.12", as_xer), "")
    source.cargo.origin["in_part"] = True
    return convert(source, stretch(options.progress, 0.7, 1))


def _part(record: Record) -> Record:
    """A code or a custom value, as a row."""
    assert record.parent
    holder, kind = record.parent.word("ObjectId"), record.word("TypeObjectId")
    if record.kind == "Code":
        table, code = "TASKACTV", record.word("ValueObjectId")
        fields = {"task_id": holder, "actv_code_type_id": kind, "actv_code_id": code}
    else:
        cells = {name: "".join(map(record.text, tags)) for name, tags in _CELLS.items()}
        table, fields = "UDFVALUE", {"udf_type_id": kind, "fk_id": holder, **cells}
    project = record.parent.word("ProjectObjectId")
    return Record(table, fields | {"proj_id": project}, record.line, record.number)


def _in_xer(row: Record) -> xer_text.Row:
    cells = {
        name: text.strip().replace("T", " ")[:16] if "_date" in name else xer_text.cell(text)
        for name, text in row.fields.items()
    }
    # P6 writes its XML with the decimal mark of its language.
    cells |= {name: x.replace(",", ".") for name, x in cells.items() if _NUMERIC.search(name)}
    if row.kind == "CALENDAR":
        days = Workdays()
        with suppress(PlanError):  # Only a calendar that is in use refuses the file.
            week = _read_days(row, days)
            odd = {datetime_of(rule.first * DAY).date(): rule.hours for rule in days.rules}
            cells["clndr_data"] = xer_text.calendar_data(week, odd)
    return cells


def _complete_outline(as_xer: xer_text.Tables) -> dict[str, str]:
    """Give each project a WBS node, as in XER, for whatever has no other. Returns their ids."""
    nodes = as_xer["PROJWBS"]
    ids = [int(x) for node in nodes if (x := node.get("wbs_id", "")).isdecimal() and len(x) < 18]
    roots = {}
    for k, node in enumerate((x for x in nodes if "proj_node_flag" in x), max(ids, default=0) + 1):
        roots[node["proj_id"]] = node["wbs_id"] = str(k)
    for rows, name in ((nodes, "parent_wbs_id"), (as_xer["TASK"], "wbs_id")):
        for row in rows:
            if "proj_node_flag" not in row and not row.get(name):
                row[name] = roots.get(row["proj_id"], "")
    return roots


def _rows(record: Record) -> Iterator[Record]:
    table, columns = _TABLES[record.kind]
    fields = {column: record.text(name) for column, name in columns.items()}
    for column in _CODED & fields.keys():
        fields[column] = _CODES.get(fields[column].strip(), fields[column])
    if table == "CALENDAR":
        fields["clndr_type"] = _CALENDAR_TYPES.get(record.word("Type"), "CA_Base")
    elif table == "ACTVTYPE":
        fields["actv_code_type_scope"] = f"AS_{record.word('Scope') or 'Global'}"
    elif table == "TASK" and (share := record.spare_amount("PhysicalPercentComplete")):
        fields["phys_complete_pct"] = xer_text.cell(share * 100)
    assert record.parent
    project = record.parent.word("ObjectId") or record.word("ProjectObjectId")
    row = Record(table, {"proj_id": project} | fields, record.line, record.number)
    row.children = record.children
    yield row
    if table == "PROJECT":
        top = {"proj_node_flag": "Y", "wbs_name": record.text("Name")}
        top |= {"proj_id": fields["proj_id"], "wbs_short_name": fields["proj_short_name"]}
        yield Record("PROJWBS", top, record.line, record.number)


def _read_days(calendar: Record, workdays: Workdays) -> tuple[Hours, ...]:
    for day in calendar.all("HolidayOrExceptions", "HolidayOrException"):
        if (wall := day.wall("Date")) != ABSENT:
            workdays.add(Recurrence(wall // DAY, wall // DAY, _odd_hours(day)))
    days = calendar.all("StandardWorkWeek", "StandardWorkHours")
    week = {_weekday(day.word("DayOfWeek")): _hours(day) for day in days}
    return tuple(week.get(name, ()) for name in WEEKDAYS) if week else ()


def _weekday(text: str) -> str:
    """Old files count the days, from 1 for Sunday."""
    return WEEKDAYS[weekday_of_code(int(text))] if text in set("1234567") else text[:3].lower()


def _odd_hours(day: Record) -> Hours:
    """Among the exceptions, P6 writes a day off as 00:00-23:59."""
    hours = _hours(day)
    return () if hours == ((0, WHOLE_DAY),) else hours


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
