"""Reading GanttProject's `.gan` files."""

from __future__ import annotations

import re
from itertools import pairwise
from operator import attrgetter
from urllib.parse import unquote_plus

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners import workdays
from tropigui.formats.planners.convert.baselines import TOO_MANY_BASELINES
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.model import (
    MAX_ROWS,
    Assignment,
    ImportedResource,
    ImportedRow,
    Key,
    Source,
    day_units,
)
from tropigui.formats.planners.record import Record, own_value, parse_wall
from tropigui.formats.planners.workdays import FIRST_DAY, LAST_DAY, Recurrence, Workdays
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.model.link_type import USUAL_ORDER, LinkType
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnColumn, OwnValue
from tropigui.plan.time.calendar import STANDARD_HOURS, WEEKDAYS
from tropigui.plan.time.points import ABSENT, DAY, datetime_of
from tropigui.plan.time.units import HOUR
from tropigui.support.cancellation import stretch
from tropigui.support.errors import PlanError, at_place
from tropigui.support.limits import MAX_BASELINES, MAX_TICKS, check_count
from tropigui.support.translation import N_, tr

_SHAPE = {
    "project": {"calendars", "tasks", "resources", "allocations", "vacations", "previous"},
    "calendars": {"day-types", "calendar", "date"},
    "day-types": {"calendar", "default-week", "only-show-weekends"},
    "calendar": {"default-week", "only-show-weekends", "date"},
    "tasks": {"task", "taskproperties"},
    "taskproperties": {"taskproperty"},
    "task": {"task", "depend", "customproperty"},
    "resources": {"resource", "custom-property-definition"},
    "resource": {"rate", "custom-property"},
    "allocations": {"allocation"},
    "vacations": {"vacation"},
    "previous": {"previous-tasks"},
    "previous-tasks": {"previous-task"},
}
_KINDS = set().union(*_SHAPE.values())
_PARTS = {"rate", "customproperty", "custom-property"}
_TYPES = {
    "int": "number",
    "integer": "number",
    "double": "number",
    "date": "date",
    "boolean": "flag",
}
_BUILT_IN = {"webLink": N_("Web link"), "contacts": N_("E-mail"), "phone": N_("Phone")}
_HOURS = 8
_LINK_TYPES = {str(code): kind for code, kind in enumerate(USUAL_ORDER, 1)}
_IS_FIRM = {"strong": True, "rubber": False}
_DAY_TYPES = {"holiday": (), "working_day": STANDARD_HOURS, "neutral": None}
_OLD_DATE = re.compile(r"(\d\d?)/(\d\d?)/(\d{4})")


def is_its_root(root: Record) -> bool:
    """Tell whether an XML root is GanttProject's, though other programs' are `project` too."""
    return root.kind == "project" and "view-date" in root.fields


def read(data: bytes, options: ReadOptions) -> Imported:
    source, calendar = Source(bars_stay=True), Workdays()
    saved: dict[Key, tuple[int, int]] = {}
    xml = XmlRecords(_SHAPE, _KINDS)
    parts: dict[int, list[Record]] = {}
    source.columns = {key: OwnColumn(tr(title)) for key, title in _BUILT_IN.items()}
    days_off, works_weekends, has_task_list = {"sat", "sun"}, False, False
    for record in xml.read(data, stretch(options.progress, 0, 0.7)):
        if record.kind == "task":
            _add_task(source, record, parts.pop(record.number, []))
        elif record.kind == "tasks":
            has_task_list = True
        elif record.kind == "depend":
            _add_link(source, record)
        elif record.kind == "date":
            _add_day(calendar, record)
        elif record.kind == "default-week":
            days_off = {day for day in WEEKDAYS if record.flag(day)}
        elif record.kind == "only-show-weekends":
            works_weekends = record.flag("value")
        elif record.kind == "resource":
            _add_resource(source, record, parts.pop(record.number, []))
        elif record.kind == "allocation":
            keys = record.word("task-id"), record.word("resource-id")
            source.assign(Assignment(*keys, record.spare_amount("load", 100) / 100))
        elif record.kind == "vacation":
            _add_days_off(source, record)
        elif record.kind in _PARTS and record.parent:
            parts.setdefault(record.parent.number, []).append(record)
        elif record.kind == "custom-property-definition" or record.word("type") == "custom":
            kind = _TYPES.get(record.word("valuetype") or record.word("type"), "text")
            key = _column_key(record.word("id"), record.kind == "taskproperty")
            source.columns[key] = OwnColumn(record.word("name"), kind)
        elif record.kind == "previous-task":
            _add_saved_task(saved, record)
        elif record.kind == "previous-tasks":
            taken = set(source.baselines)
            source.baselines[free_id(record.word("name") or "Baseline", taken)], saved = saved, {}
            if len(source.baselines) > MAX_BASELINES:
                del source.baselines[oldest := next(iter(source.baselines))]
                source.notes.about(tr(TOO_MANY_BASELINES), [oldest])
    if xml.root.kind != "project" or not has_task_list:
        raise PlanError(tr("not a GanttProject file, which has <tasks> in a <project>"))

    week = tuple(
        () if day in days_off and not works_weekends else STANDARD_HOURS for day in WEEKDAYS
    )
    source.name = xml.root.word("name")
    source.units = day_units(_HOURS, _HOURS * sum(map(bool, week)))
    source.calendars, calendar.week = {"": lambda: calendar}, week
    calendar.rules.sort(key=lambda rule: not rule.pattern)  # A dated day beats a yearly one.
    source.rows.sort(key=attrgetter("number"))  # A summary ends after its tasks.
    for row, below in pairwise(source.rows):
        if below.level > row.level:  # GanttProject works a summary's dates out from its tasks.
            row.earliest_start = ABSENT
    typed = {row.key for row in source.rows if row.fixed_cost}
    for each in source.assignments:  # A cost that was typed stands for the resources' too.
        each.cost = 0 if each.row in typed else None
    return convert(source, stretch(options.progress, 0.7, 1))


def _add_task(source: Source, task: Record, parts: list[Record]) -> None:
    key = task.word("id")
    row = ImportedRow(task.number, key, key, task.word("name"), task.word("notes"))
    above = task.parent
    while above and above.kind == "task":
        row.level, above = row.level + 1, above.parent
    row.duration = 0 if task.flag("meeting") else task.length("duration", _HOURS * HOUR)
    row.start = task.read("start", _midnight, ABSENT)
    row.share_done = task.spare_amount("complete") / 100
    if task.word("thirdDate-constraint") == "1":
        row.earliest_start = task.read("thirdDate", _midnight, ABSENT)
    if not task.is_set("cost-calculated"):
        row.fixed_cost = task.spare_amount("cost-manual-value")
    row.follows_resources, row.values = True, _own_values(source, task, parts)
    source.add(row)


def _add_resource(source: Source, record: Record, parts: list[Record]) -> None:
    name = record.word("name")
    resource = ImportedResource(name, name, values=_own_values(source, record, parts))
    resource.rate = sum(x.spare_amount("value") for x in parts if x.kind == "rate") / _HOURS
    source.add_resource(record.word("id"), resource)


def _add_days_off(source: Source, vacation: Record) -> None:
    """GanttProject stores the day after the last."""
    first, end = (vacation.spare(name, _midnight, ABSENT) for name in ("start", "end"))
    if (resource := source.resources.get(vacation.word("resourceid"))) and ABSENT not in (
        first,
        end,
    ):
        resource.away.append((datetime_of(first).date(), datetime_of(max(first, end - DAY)).date()))


def _column_key(key: str, is_of_tasks: bool) -> str:
    return f"{'task' if is_of_tasks else 'resource'} {key}"


def _own_values(source: Source, record: Record, parts: list[Record]) -> dict[str, OwnValue]:
    values: dict[str, OwnValue] = {key: x for key in _BUILT_IN if (x := record.word(key))}
    if link := record.word("webLink"):
        values["webLink"] = unquote_plus(link)
    for part in parts:
        own = part.word("taskproperty-id") or part.word("definition-id")
        column = source.columns.get(key := _column_key(own, record.kind == "task"))
        if column and (cell := own_value(column.type, part.text("value"))) is not None:
            values[key] = cell
    return values


def _add_link(source: Source, link: Record) -> None:
    assert link.parent
    kind = link.choice("type", _LINK_TYPES, LinkType.FS)
    lag = link.length("difference", _HOURS * HOUR)
    is_firm = link.choice("hardness", _IS_FIRM, True)
    source.links.add(link.parent.number, link.word("id"), kind, lag, is_firm=is_firm)


def _add_saved_task(saved: dict[Key, tuple[int, int]], task: Record) -> None:
    start, days = task.spare("start", _midnight, ABSENT), task.spare_amount("duration", -1)
    if start != ABSENT and 0 <= (ticks := days * _HOURS * HOUR) <= MAX_TICKS:
        saved[task.word("id")] = start, 0 if task.is_set("meeting") else round(ticks)
        check_count(len(saved), MAX_ROWS, N_("rows in a baseline"))


def _add_day(calendar: Workdays, day: Record) -> None:
    if (hours := day.choice("type", _DAY_TYPES, ())) is None:
        return
    month, number = day.whole("month"), day.whole("date")
    is_yearly = day.word("year") in ("", "*")
    year = 2000 if is_yearly else day.whole("year")  # A leap year, which has every day.
    with at_place(day.place):
        first = parse_wall(f"{year:04}-{month:02}-{number:02}") // DAY
    if not is_yearly:
        calendar.add(Recurrence(first, first, hours))
    elif not hours:  # GanttProject makes no working day of a yearly one.
        pattern = workdays.yearly(workdays.on_day_of_month(number), month - 1)
        calendar.add(Recurrence(FIRST_DAY, LAST_DAY, hours, pattern))


def _midnight(text: str) -> int:
    """The earliest versions wrote day/month/year."""
    old = _OLD_DATE.fullmatch(text)
    wall = parse_wall(f"{old[3]}-{old[2]}-{old[1]}" if old else text)
    return wall if wall == ABSENT else wall // DAY * DAY
