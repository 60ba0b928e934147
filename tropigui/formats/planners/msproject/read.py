"""Reading MS Project XML (MSPDI)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.model import (
    BOTH_FINISHES,
    BOTH_STARTS,
    CHANGING_CAPACITIES,
    MAX_ROWS,
    ImportedResource,
    ImportedRow,
    Key,
    Lag,
    Reason,
    Source,
    day_units,
)
from tropigui.formats.planners.msproject import markup as codes
from tropigui.formats.planners.msproject import read_calendars
from tropigui.formats.planners.msproject.copied_actuals import CopiedActuals
from tropigui.formats.planners.primavera import pmxml
from tropigui.formats.planners.record import Record, parse_number, parse_whole
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import HOUR, MINUTE, Units, checked_ticks
from tropigui.support.cancellation import stretch
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_count
from tropigui.support.translation import N_, tr

_STREAMED = {
    "Tasks": {"Task"},
    "Task": {"PredecessorLink", "ExtendedAttribute", "Baseline"},
    "Resources": {"Resource"},
    "Assignments": {"Assignment"},
    "ExtendedAttributes": {"ExtendedAttribute"},
}
_SHAPE = {"Project": {"ExtendedAttributes", "Calendars", "Tasks", "Resources", "Assignments"}}
_SHAPE |= {"Resource": {"AvailabilityPeriods"}, "AvailabilityPeriods": {"AvailabilityPeriod"}}
_SHAPE |= _STREAMED | read_calendars.SHAPE

_CONSTRAINTS: dict[str, tuple[str, ...]] = {
    "0": (),
    "1": (),
    "2": BOTH_STARTS,
    "3": BOTH_FINISHES,
    "4": ("earliest_start",),
    "5": ("latest_start",),
    "6": ("earliest_finish",),
    "7": ("latest_finish",),
}
_MANDATORY = ("2", "3", "5", "7")
_MATERIAL, _COST = "0", "2"
_LINK_TYPES = {str(code): kind for code, kind in enumerate(codes.LINK_TYPE_OF_CODE)}
_ELAPSED_FORMATS = (4, 6, 8, 10, 12)
_PERCENT_FORMATS = (19, 20)
_ESTIMATED = 32
_DURATION = re.compile(
    r"(-?)P(?:0+Y)?(?:0+M)?(?:{0}D)?(?:T(?:{0}H)?(?:{0}M)?(?:{0}S)?)?".format(r"(-?[\d.,]+)")
)
_IF_GANTTPROJECT = N_("not MS Project XML; if GanttProject saved it, give it the extension .gan")


def read(data: bytes, options: ReadOptions) -> Imported:
    if pmxml.is_p6_xml(data):
        return pmxml.read(data, options)
    reader = _ProjectXmlReader()
    for record in reader.xml.read(data, stretch(options.progress, 0, 0.8)):
        reader.take(record)
    if ganttproject.is_its_root(reader.xml.root):
        return ganttproject.read(data, options)
    return convert(reader.finished(), stretch(options.progress, 0.8, 1))


class _ProjectXmlReader:
    def __init__(self) -> None:
        self.xml = XmlRecords(_SHAPE, set().union(*_STREAMED.values()))
        self._source = Source()
        self._alias_of_field: dict[str, str] = {}
        self._own_values: dict[tuple[int, str], str] = {}
        self._left_out: set[int] = set()
        self._linked_outside: set[int] = set()
        self._project_name = ""
        self._baselines: dict[int, dict[Key, tuple[int, int]]] = {}
        self._codes: dict[str, str] = {}
        self._actuals = CopiedActuals()

    def take(self, record: Record) -> None:
        assert record.parent
        if record.kind == "Task":
            self._add_task(record)
        elif record.kind == "PredecessorLink":
            self._add_link(record, record.parent)
        elif record.kind == "Baseline":
            self._add_baseline(record, record.parent)
        elif record.kind == "Resource":
            self._add_resource(record)
        elif record.kind == "Assignment":
            keys = record.word("TaskUID"), record.word("ResourceUID")
            self._source.assign(*keys, record.spare_amount("Units", 1))
            if record.holds_amount("WorkContour"):
                self._source.unread.add(tr("work contours"))
        elif record.parent.kind == "Task":
            self._add_custom_value(record, record.parent)
        elif record.word("Alias") == codes.ID_ALIAS:
            self._alias_of_field[record.word("FieldID")] = record.word("Alias")

    def finished(self) -> Source:
        self._check_root()
        project, source = self.xml.root, self._source
        source.name = project.text("Title") or self._project_name or project.word("Name")
        source.units = _units(project)
        source.start = project.wall("StartDate")
        if not project.flag("ScheduleFromStart", True):
            ends = {source.deadline, project.real_wall("FinishDate")} - {ABSENT}
            source.deadline = min(ends, default=ABSENT)
        source.status_date = project.spare_wall("StatusDate")
        for number in sorted(self._baselines, key=lambda number: number or codes.BASELINES):
            source.baselines[codes.baseline_name(number)] = self._baselines[number]
        if all(resource != "0" for _, resource, _ in source.assignments):
            source.resources.pop("0", None)  # It stands for nobody.
        read_calendars.read_calendars(project, source)
        for row in source.rows:
            row.follows_resources = row.calendar not in source.calendars
        if not self._own_values:  # An export's actual dates are facts.
            self._actuals.drop(project, source.notes)
        self._drop_rows()
        self._prefer_own_fields()
        return source

    def _check_root(self) -> None:
        root, namespace = self.xml.root, self.xml.namespace
        is_bare = not namespace and any(root.all("Tasks"))
        if root.kind != "Project" or not (namespace.startswith(codes.NAMESPACE) or is_bare):
            found = quoted(root.kind) + (
                tr(" in {namespace}", namespace=quoted(namespace)) if namespace else ""
            )
            raise PlanError(
                tr(_IF_GANTTPROJECT)
                if root.kind == "project"
                else tr("not MS Project XML: its root is {found}", found=found)
            )

    def _add_task(self, task: Record) -> None:
        source, number = self._source, task.word("ID") or task.word("UID")
        if task.flag("IsNull"):
            return
        if task.holds_amount("Cost") or task.holds_amount("FixedCost"):
            source.unread.add("costs")
        if number == "0":
            source.deadline, self._project_name = task.real_wall("Deadline"), task.word("Name")
            if task.whole("OutlineLevel") and not task.flag("Summary"):
                source.notes.about(
                    tr("Row 0 stands for the project, and is no task"), [task.text("Name")]
                )
            return
        row = ImportedRow(task.number, task.word("UID"), number, task.text("Name"))
        row.level = task.whole("OutlineLevel", task.word("OutlineNumber").count(".") + 1)
        if not task.flag("Active", True) or task.flag("ExternalTask"):
            self._left_out.add(task.number)
        else:
            _read_lengths(row, task, self.xml.root)
            _read_dates(row, task)
            self._actuals.see(row, task)
            row.notes = task.text("Notes")
        if task.number in self._linked_outside:
            row.reason = Reason.OUTSIDE_LINK
        source.add(row)

    def _add_baseline(self, baseline: Record, task: Record) -> None:
        number = baseline.spare("Number", parse_whole, 0)
        dates = baseline.spare_wall("Start"), baseline.spare_wall("Finish")
        if 0 <= number < codes.BASELINES and ABSENT not in dates:
            saved = self._baselines.setdefault(number, {})
            saved[task.number] = dates
            check_count(len(saved), MAX_ROWS, N_("rows in a baseline"))

    def _add_resource(self, resource: Record) -> None:
        key, name = resource.word("UID"), resource.word("Name")
        if name and not resource.is_set("IsNull"):
            found = ImportedResource(name, name, resource.spare_amount("MaxUnits", 1))
            found.calendar = resource.word("CalendarUID")
            found.is_consumed = resource.word("Type") in (_MATERIAL, _COST)
            found.is_consumed |= resource.is_set("IsCostResource")
            self._source.add_resource(key, found)
            periods = resource.all("AvailabilityPeriods", "AvailabilityPeriod")
            if len({period.spare_amount("AvailableUnits") for period in periods}) > 1:
                self._source.unread.add(CHANGING_CAPACITIES)
            self._codes[key] = resource.text("Code")

    def _add_link(self, link: Record, task: Record) -> None:
        if link.flag("CrossProject"):
            self._source.notes.say(tr("Links to other projects were dropped."))
            self._linked_outside.add(task.number)
            return
        kind = link.choice("Type", _LINK_TYPES, _LINK_TYPES["1"])
        shown_as = link.whole("LagFormat") % _ESTIMATED
        if shown_as in _PERCENT_FORMATS:
            lag, unit = link.length("LinkLag", 1), Lag.PERCENT
        else:
            lag = link.length("LinkLag", codes.LAG_UNIT)
            unit = Lag.ELAPSED if lag and shown_as in _ELAPSED_FORMATS else Lag.WORKING
        self._source.links.add(link.word("PredecessorUID"), task.number, kind, lag, unit)

    def _add_custom_value(self, value: Record, task: Record) -> None:
        if alias := self._alias_of_field.get(value.word("FieldID")):
            self._own_values[task.number, alias] = value.text("Value")
        else:
            self._source.unread.add(tr("custom fields"))

    def _drop_rows(self) -> None:
        """Drop inactive and external tasks, and the summaries that they leave empty."""
        kept: list[ImportedRow] = []
        dropped: list[str] = []
        below: ImportedRow | None = None
        for row in reversed(self._source.rows):
            if below and below.level > row.level:
                stays = bool(kept) and kept[-1].level > row.level
            else:
                stays = row.number not in self._left_out
            if stays:
                kept.append(row)
            else:
                dropped.append(row.label)
            below = row
        self._source.rows = kept[::-1]
        self._source.notes.about(tr("An inactive or external task was dropped"), reversed(dropped))

    def _prefer_own_fields(self) -> None:
        """Bring back the ids of a plan that was exported."""
        rows, values = self._source.rows, self._own_values
        if not values:
            return
        self._source.keeps_calendar = True
        for key, resource in self._source.resources.items():
            if self._codes[key].strip():
                resource.id = self._codes[key]
        own = [values.get((row.number, codes.ID_ALIAS), "") for row in rows]
        uses = Counter(own)
        ids = [
            x if x.strip() and uses[x] == 1 else row.id for x, row in zip(own, rows, strict=True)
        ]
        if len(set(ids)) < len(ids):
            ids = [row.id for row in rows]
        for row, wanted, task_id in zip(rows, own, ids, strict=True):
            row.id = task_id
            if row.name == task_id == wanted:
                row.name = ""
            if wanted and wanted != task_id:
                change = tr(
                    "The field {id_alias} is not unique, so the row's number is the id",
                    id_alias=codes.ID_ALIAS,
                )
                self._source.notes.about(change, [row.label])


def _read_lengths(row: ImportedRow, task: Record, project: Record) -> None:
    row.calendar = row.lag_calendar = task.word("CalendarUID")
    row.waits_for_resources = not task.is_set("IgnoreResourceCalendar")
    row.is_elapsed = task.spare("DurationFormat", parse_whole, 0) % _ESTIMATED in _ELAPSED_FORMATS
    parse = partial(_duration, (lambda: DAY) if row.is_elapsed else lambda: _units(project).ticks)
    read = task.spare if task.is_set("Summary") else task.read
    row.duration = read("Duration", parse, ABSENT)
    row.remaining = task.spare("RemainingDuration", parse, ABSENT)
    row.share_done = task.spare_amount("PercentComplete") / 100
    if task.holds_amount("LevelingDelay"):
        row.reason = Reason.LEVELLING


def _read_dates(row: ImportedRow, task: Record) -> None:
    row.start, row.finish = task.wall("Start"), task.wall("Finish")
    row.actual_start = task.real_wall("ActualStart")
    row.actual_finish = task.real_wall("ActualFinish")
    row.bound(("latest_finish",), task.real_wall("Deadline"))
    code = task.word("ConstraintType")
    if task.flag("Manual"):  # MS Project then ignores the constraint.
        row.start = task.wall("Start", "ManualStart")
        row.finish = task.wall("Finish", "ManualFinish")
        row.overrides_links = row.start != ABSENT
        row.bound(("earliest_start",), row.start if row.actual_start == ABSENT else ABSENT)
    elif code == str(codes.AS_LATE_AS_POSSIBLE):
        row.as_late_as_possible = True
    # Some libraries write -1 for none.
    elif code != "-1" and (fields := task.choice("ConstraintType", _CONSTRAINTS, ())):
        (row.mandate if code in _MANDATORY else row.bound)(fields, task.real_wall("ConstraintDate"))


def _units(project: Record) -> Units:
    return day_units(project.amount("MinutesPerDay") / 60, project.amount("MinutesPerWeek") / 60)


def _duration(day: Callable[[], int], text: str) -> int:
    if not (match := _DURATION.fullmatch(text)):
        raise PlanError(tr("{text} is not a duration such as PT12H30M0S", text=quoted(text)))
    # Hardly any file counts in days, and finding their length takes time.
    parts = zip(match.groups()[1:], (day() if match[2] else 0, HOUR, MINUTE, 1000), strict=True)
    ticks = sum(parse_number(amount) * unit for amount, unit in parts if amount)
    return checked_ticks(-ticks if match[1] else ticks, text)
