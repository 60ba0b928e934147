"""Reading Primavera P6's XML, which holds the tables of XER under other names."""

from __future__ import annotations

import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from uuid import UUID

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.primavera import tables, xer_text
from tropigui.formats.planners.primavera.xml_names import CODES, OF_ONE_PROJECT, TABLES
from tropigui.formats.planners.record import Record, number_in, parse_clock, with_bases
from tropigui.formats.planners.workdays import Recurrence, Workdays, tidy_hours, weekday_of_code
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.time.calendar import WEEKDAYS, WHOLE_DAY, Hours
from tropigui.plan.time.points import ABSENT, DAY, datetime_of
from tropigui.support.cancellation import stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

_ROOT = re.compile(rb"<(?:\w+:)?(?:API)?BusinessObjects\b")

_CELLS = {
    "udf_text": ("TextValue", "IndicatorValue"),
    "udf_number": ("DoubleValue", "IntegerValue", "CostValue"),
    "udf_date": ("StartDateValue", "FinishDateValue"),
}
_CODE_TABLES = {
    "Activity": ("TASKACTV", "task_id", "actv_code"),
    "Project": ("PROJPCAT", "proj_id", "proj_catg"),
    "Resource": ("RSRCRCAT", "rsrc_id", "rsrc_catg"),
}
"""For each element that has codes: the table, its own id there, and the stem of the code's ids."""
_SHARES = ("phys_complete_pct", "complete_pct")
_UNWRITTEN = {
    "Document": N_("documents"),
    "Risk": N_("risks"),
    "ProjectIssue": N_("issues"),
    "WBSMilestone": N_("WBS milestones"),
    "ResourceCurve": N_("resource curves"),
    "ActivityPeriodActual": N_("actuals by period"),
    "ResourceRole": N_("resources' roles"),
    "Location": N_("locations"),
    "Shift": N_("shifts"),
    "FundingSource": N_("funding"),
}
_PARTS = {"Code", "UDF"}
_STREAMED = {*TABLES, *_UNWRITTEN, *_PARTS}
_SHAPE = {
    **dict.fromkeys(("APIBusinessObjects", "BusinessObjects"), _STREAMED - _PARTS),
    "Project": _STREAMED - {"Project", "BaselineProject"},
    "BaselineProject": _STREAMED - {"Project", "BaselineProject", "ScheduleOptions", *_PARTS},
    **{kind: {"UDF"} for kind in ("WBS", "ResourceAssignment", "ActivityExpense", "ActivityStep")},
    "Activity": _PARTS,
    "Resource": _PARTS,
    "Calendar": {"StandardWorkWeek", "HolidayOrExceptions"},
    "StandardWorkWeek": {"StandardWorkHours"},
    "StandardWorkHours": {"WorkTime"},
    "HolidayOrExceptions": {"HolidayOrException"},
    "HolidayOrException": {"WorkTime"},
}


def is_p6_xml(data: bytes) -> bool:
    return bool(_ROOT.search(data[:4096].replace(b"\0", b"")))


def read(data: bytes, options: ReadOptions) -> Imported:
    database, unwritten = tables.Database(_read_days), set[str]()
    on_roots: list[Record] = []
    calendars: dict[str, Record] = {}
    as_xer: xer_text.Tables = {table: [] for table in xer_text.TABLE_ORDER}
    records = XmlRecords(_SHAPE, _STREAMED).read(data, stretch(options.progress, 0, 0.7))
    for row in _rows(records, unwritten):
        if row.kind in ("PROJWBS", "WBSMEMO") and not row.word("wbs_id"):
            on_roots.append(row)
        elif row.kind in tables.TABLES:
            database.take(row)
        if row.kind == "CALENDAR":
            calendars[row.word("clndr_id")] = row
        elif row.kind == "TASKPROC":
            database.source.unread.add(tr("steps"))
        as_xer[row.kind].append(_in_xer(row))
    if not as_xer["PROJECT"]:
        raise PlanError(tr("this Primavera XML holds no project"))
    _complete_calendars(as_xer["CALENDAR"], calendars)
    root_of = _complete_outline(as_xer)
    for row in on_roots:
        row.fields["wbs_id"] = root_of.get(row.text("proj_id"), "")
        database.take(row)
    database.decode(str.strip)
    source = database.finished(options.projects)
    database.load(xer_text.lines_of("ERMHDR\t20.12", as_xer), "")
    source.cargo.origin |= {"in_part": True, "unwritten": sorted(unwritten)}
    if as_xer["CURRTYPE"]:
        database.set_currency(min(as_xer["CURRTYPE"], key=_is_foreign)["curr_short_name"])
    return convert(source, stretch(options.progress, 0.7, 1))


def _is_foreign(currency: xer_text.Row) -> bool:
    return number_in(currency["base_exch_rate"]) != 1


def _rows(records: Iterable[Record], unwritten: set[str]) -> Iterator[Record]:
    """The rows of XER that these elements stand for. What has none is named in `unwritten`."""
    waiting: dict[int, list[Record]] = defaultdict(list)
    for record in records:
        assert record.parent
        if record.kind in _UNWRITTEN:
            unwritten.add(tr(_UNWRITTEN[record.kind]))
        elif record.kind in _PARTS or record.kind == "ScheduleOptions":
            waiting[record.parent.number].append(record)  # It may come before its holder's id.
        else:
            for each in (record, *waiting.pop(record.number, ())):
                yield _part(each) if each.kind in _PARTS else _row(each)
            if TABLES[record.kind][0] == "PROJECT":
                top = {"proj_node_flag": "Y", "wbs_name": record.text("Name")}
                top |= {"proj_id": record.word("ObjectId"), "wbs_short_name": record.text("Id")}
                top["obs_id"] = record.word("OBSObjectId")
                yield Record("PROJWBS", top, record.line, record.number)


def _row(record: Record) -> Record:
    table, columns = TABLES[record.kind]
    fields = {column: record.text(name) for column, name in columns.items()}
    for column in CODES.keys() & fields.keys():
        fields[column] = CODES[column].get(fields[column].strip(), fields[column])
    for column in _SHARES:
        if column in fields:
            fields[column] = xer_text.cell(100.0 * record.spare_amount(columns[column]))
    if table == "PROJECT":  # An outside project is there only for the links to it.
        fields["export_flag"] = xer_text.cell(not record.is_set("external"))
    elif table == "UDFTYPE":
        fields["udf_type_name"] = f"user_field_{fields['udf_type_id']}"
    elif record.kind in OF_ONE_PROJECT:
        assert record.parent
        names = ("SuccessorProjectObjectId", "ProjectObjectId")
        projects = (*map(record.word, names), record.parent.word("ObjectId"))
        fields["proj_id"] = next(filter(None, projects), "")
    row = Record(table, fields, record.line, record.number)
    row.children = record.children
    return row


def _part(record: Record) -> Record:
    """A code or a custom value, as a row."""
    holder = record.parent
    assert holder
    own, kind = holder.word("ObjectId"), record.word("TypeObjectId")
    fields = {"proj_id": own if holder.kind == "Project" else holder.word("ProjectObjectId")}
    if record.kind == "Code":
        table, column, stem = _CODE_TABLES[holder.kind]
        fields = {} if holder.kind == "Resource" else fields
        fields |= {column: own, f"{stem}_type_id": kind, f"{stem}_id": record.word("ValueObjectId")}
    else:
        cells = {name: "".join(map(record.text, tags)) for name, tags in _CELLS.items()}
        table, fields = "UDFVALUE", {"udf_type_id": kind, "fk_id": own, **fields, **cells}
    return Record(table, fields, record.line, record.number)


def _in_xer(row: Record) -> xer_text.Row:
    return {name: text and _spelling(name)(text) for name, text in row.fields.items()}


@cache
def _spelling(column: str) -> Callable[[str], str]:
    """What turns a text of the XML into a cell of this column."""
    if "_date" in column and not column.endswith("_flag"):
        return lambda text: text.strip().replace("T", " ")[:16]
    if column.endswith("_flag") or column == "rsrc_private":
        return lambda text: xer_text.cell(text.strip().lower() in ("1", "true", "y"))
    if xer_text.NUMERIC.search(column):  # P6 writes the decimal mark of its language.
        return lambda text: xer_text.cell(text).replace(",", ".")
    if column == "color":
        return lambda text: xer_text.cell(text).lstrip("#").upper()
    return _short_guid if column == "guid" else lambda text: xer_text.cell(text.lstrip("\ufeff"))


def _short_guid(text: str) -> str:
    try:
        return b64encode(UUID(text.strip()).bytes_le).decode().rstrip("=")
    except ValueError:
        return ""


def _complete_calendars(rows: list[xer_text.Row], records: dict[str, Record]) -> None:
    """In XER a calendar inherits its base's exceptions, but not its week."""
    for row in rows:
        days, week = Workdays(), tuple[Hours, ...]()
        with suppress(PlanError):  # Only a calendar that is in use refuses the file.
            for calendar in with_bases(records, row["clndr_id"].strip(), "base_clndr_id"):
                week = _read_days(calendar, days := Workdays()) or week
            odd = {datetime_of(rule.first * DAY).date(): rule.hours for rule in days.rules}
            row["clndr_data"] = xer_text.calendar_data(week, odd)


def _complete_outline(as_xer: xer_text.Tables) -> dict[str, str]:
    """Give each project a WBS node, as in XER, for whatever has no other. Returns their ids."""
    nodes = as_xer["PROJWBS"]
    ids = [int(x) for node in nodes if (x := node.get("wbs_id", "")).isdecimal() and len(x) < 18]
    roots = {}
    for k, node in enumerate((x for x in nodes if "proj_node_flag" in x), max(ids, default=0) + 1):
        roots[node["proj_id"]] = node["wbs_id"] = str(k)
    for table, name in (("PROJWBS", "parent_wbs_id"), ("TASK", "wbs_id"), ("WBSMEMO", "wbs_id")):
        for row in as_xer[table]:
            if "proj_node_flag" not in row and not row.get(name):
                row[name] = roots.get(row["proj_id"], "")
    for node in nodes:
        node.setdefault("proj_node_flag", "N")
    return roots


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
