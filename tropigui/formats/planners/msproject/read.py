"""Reading MS Project XML (MSPDI)."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.exporting.constraints import (
    AS_LATE_AS_POSSIBLE,
)
from tropigui.formats.planners.model import (
    BOTH_FINISHES,
    BOTH_STARTS,
    MAX_ROWS,
    ImportedRow,
    Key,
    Lag,
    Reason,
    Source,
    day_units,
)
from tropigui.formats.planners.msproject import markup as codes
from tropigui.formats.planners.msproject import read_calendars, read_resources
from tropigui.formats.planners.msproject.copied_actuals import CopiedActuals
from tropigui.formats.planners.msproject.custom_fields import WBS, CustomFields
from tropigui.formats.planners.msproject.owners import GUARDS, OWNERS, owner_of
from tropigui.formats.planners.primavera import pmxml
from tropigui.formats.planners.record import Record, parse_whole
from tropigui.formats.planners.xml_records import XmlRecords
from tropigui.plan.model.outline import free_id
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import Units
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_count
from tropigui.support.translation import N_, tr

_CUSTOM = {"ExtendedAttribute", "OutlineCode"}
_STREAMED = {
    "Tasks": {"Task"},
    "Task": {"PredecessorLink", "Baseline", *_CUSTOM},
    "Resources": {"Resource"},
    "Assignments": {"Assignment"},
    "Assignment": {"TimephasedData"},
    "ExtendedAttributes": {"ExtendedAttribute"},
    "OutlineCodes": {"OutlineCode"},
    "Values": {"Value"},
}
_SHAPE = _STREAMED | read_calendars.SHAPE | read_resources.SHAPE
_SHAPE["Project"] = {"Calendars", *_STREAMED.keys() - {"Task", "Assignment", "Values"}}
_SHAPE["Resource"] = {*read_resources.SHAPE, *_CUSTOM}
_SHAPE["OutlineCode"] = {"Values"}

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
_LINK_TYPES = {str(code): kind for code, kind in enumerate(codes.LINK_TYPE_OF_CODE)}
_PERCENT_FORMATS = (19, 20)
_CURRENCY = re.compile("[A-Z]{3}")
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


def source_of(data: bytes, progress: Progress) -> Source:
    """Read what a file of MS Project XML says, without making a plan of it."""
    reader = _ProjectXmlReader()
    for record in reader.xml.read(data, progress):
        reader.take(record)
    return reader.finished()


class _ProjectXmlReader:
    def __init__(self) -> None:
        self._source = Source()
        streamed = set().union(*_STREAMED.values())
        self.xml = XmlRecords(_SHAPE, streamed, self._source.cargo, owner_of, GUARDS)
        self._custom = CustomFields()
        self._wbs: dict[int, str] = {}
        self._has_own_wbs = False
        self._spans: list[tuple[int, int, float | None]] = []
        self._resource_numbers: dict[str, int] = {}
        self._inactive: set[int] = set()
        self._last_ids: dict[str, int] = {}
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
            self._source.assign(read_resources.assignment_of(record, self._spans))
            self._spans = []
        elif record.kind == "TimephasedData":
            self._spans += filter(None, [read_resources.worked_span(record)])
        else:
            self._custom.take(record)
        if record.kind in OWNERS:
            uid = record.spare("UID", parse_whole, 0)
            self._last_ids[record.kind] = max(uid, self._last_ids.get(record.kind, 0))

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
        if all(each.resource != "0" for each in source.assignments):
            source.resources.pop("0", None)  # It stands for nobody.
        read_calendars.read_calendars(project, source)
        for row in source.rows:
            row.follows_resources = row.calendar not in source.calendars
        if _CURRENCY.fullmatch(code := project.word("CurrencyCode")) and _has_money(source):
            source.currency = code
        own_ids = self._read_custom_fields()
        if not own_ids:  # An export's actual dates are facts.
            self._actuals.drop(project, source.notes)
        self._pass_through_inactive()
        self._drop_rows()
        if own_ids:
            self._prefer_own_ids(own_ids)
        source.cargo.origin = {"format": "xml", "last": self._last_ids, "numbered": not own_ids}
        if source.status_date != ABSENT:
            source.cargo.origin["status_date"] = source.status_date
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
        if number == "0":
            source.deadline, self._project_name = task.real_wall("Deadline"), task.word("Name")
            if task.whole("OutlineLevel") and not task.flag("Summary"):
                source.notes.about(
                    tr("Row 0 stands for the project, and is no task"), [task.text("Name")]
                )
            return
        row = ImportedRow(task.number, task.word("UID"), number, task.text("Name"))
        row.level = task.whole("OutlineLevel", task.word("OutlineNumber").count(".") + 1)
        row.head = owner_of(task)
        if wbs := task.word("WBS"):
            self._wbs[task.number] = wbs
            self._has_own_wbs |= wbs != task.word("OutlineNumber")
        if not task.flag("Active", True):
            self._inactive.add(task.number)
        if task.number in self._inactive or task.flag("ExternalTask"):
            self._left_out.add(task.number)
        else:
            _read_lengths(row, task, self.xml.root)
            _read_dates(row, task)
            self._actuals.see(row, task)
            row.notes = task.text("Notes")
            row.work = read_resources.hours_in(task, "Work") or 0
            row.fixed_cost = read_resources.cost_in(task, "FixedCost") or 0
            row.actual_cost = read_resources.cost_in(task, "ActualCost")
        if task.number in self._linked_outside:
            row.reason = Reason.OUTSIDE_LINK
        source.add(row)

    def _add_baseline(self, baseline: Record, task: Record) -> None:
        number = baseline.spare("Number", parse_whole, 0)
        dates = baseline.spare_wall("Start"), baseline.spare_wall("Finish")
        if 0 <= number < codes.BASELINES and ABSENT not in dates:
            saved = self._baselines.setdefault(number, {})
            saved[task.number] = dates
            costs = self._source.baseline_costs.setdefault(codes.baseline_name(number), {})
            costs[task.number] = read_resources.cost_in(baseline, "Cost") or 0
            check_count(len(saved), MAX_ROWS, N_("rows in a baseline"))

    def _add_resource(self, resource: Record) -> None:
        key, name = resource.word("UID"), resource.word("Name")
        if name and not resource.is_set("IsNull"):
            found = read_resources.resource_of(resource)
            found.head = owner_of(resource)
            self._source.add_resource(key, found)
            self._resource_numbers.setdefault(key, resource.number)
            self._codes[key] = resource.text("Code")

    def _add_link(self, link: Record, task: Record) -> None:
        if link.flag("CrossProject"):
            self._source.notes.say(tr("Links to other projects were dropped."))
            self._linked_outside.add(task.number)
            return
        kind = link.choice("Type", _LINK_TYPES, _LINK_TYPES["1"])
        shown_as = link.whole("LagFormat") % codes.ESTIMATED
        if shown_as in _PERCENT_FORMATS:
            lag, unit = link.length("LinkLag", 1), Lag.PERCENT
        else:
            lag = link.length("LinkLag", codes.LAG_UNIT)
            unit = Lag.ELAPSED if lag and codes.is_elapsed_format(shown_as) else Lag.WORKING
        self._source.links.add(link.word("PredecessorUID"), task.number, kind, lag, unit)

    def _read_custom_fields(self) -> dict[int, str]:
        """Fill the own columns. Returns the ids of a plan that was exported, by row."""
        source, custom = self._source, self._custom
        source.columns = custom.columns
        id_field = next((k for k, x in custom.columns.items() if x.name == codes.ID_ALIAS), "")
        own_ids = {}
        for row in source.rows:
            row.values = custom.values(row.number)
            if id_field in row.values:
                own_ids[row.number] = str(row.values.pop(id_field))
            if self._has_own_wbs and row.number in self._wbs:
                row.values[WBS] = self._wbs[row.number]
        for key, resource in source.resources.items():
            resource.values = custom.values(self._resource_numbers[key])
        return own_ids

    def _pass_through_inactive(self) -> None:
        source = self._source
        if not self._inactive:
            return
        is_inactive = np.array([row.number in self._inactive for row in source.rows])
        heads = source.links.bridge(source.rows, is_inactive)
        change = tr("A link now passes through an inactive task, into")
        source.notes.about(change, (source.rows[head].label for head in heads))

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

    def _prefer_own_ids(self, own_ids: dict[int, str]) -> None:
        """Bring back the ids of an exported plan. Of rows that share one, the oldest has it."""
        source = self._source
        source.plan_calendar = source.calendar
        for key, resource in source.resources.items():
            if self._codes[key].strip():
                resource.id = self._codes[key]
        taken, others = set[str](), list[ImportedRow]()
        for row in sorted(source.rows, key=lambda row: (len(row.key), row.key)):
            if (wanted := own_ids.get(row.number, "")).strip() and wanted not in taken:
                taken.add(wanted)
                row.id, row.name = wanted, "" if row.name == wanted else row.name
            else:
                others.append(row)
        for row in source.rows:  # Such a constraint only stands in for a resume date.
            if row.actual_start != ABSENT and row.earliest_finish == row.finish:
                row.earliest_finish = ABSENT
        for row in others:
            row.id = free_id(row.id, taken)
        change = tr(
            "The field {id_alias} is not unique, so the row's number is the id",
            id_alias=codes.ID_ALIAS,
        )
        source.notes.about(change, (row.label for row in others if own_ids.get(row.number)))


def _has_money(source: Source) -> bool:
    """MS Project names a currency in every file."""
    return (
        any(row.fixed_cost for row in source.rows)
        or any(resource.rate for resource in source.resources.values())
        or any(each.cost for each in source.assignments)
    )


def _read_lengths(row: ImportedRow, task: Record, project: Record) -> None:
    row.calendar = row.lag_calendar = task.word("CalendarUID")
    row.waits_for_resources = not task.is_set("IgnoreResourceCalendar")
    row.is_elapsed = codes.is_elapsed_format(task.spare("DurationFormat", parse_whole, 0))
    parse = partial(
        codes.parse_duration, (lambda: DAY) if row.is_elapsed else lambda: _units(project).ticks
    )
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
    elif code == str(AS_LATE_AS_POSSIBLE):
        row.as_late_as_possible = True
    # Some libraries write -1 for none.
    elif code != "-1" and (fields := task.choice("ConstraintType", _CONSTRAINTS, ())):
        (row.mandate if code in _MANDATORY else row.bound)(fields, task.real_wall("ConstraintDate"))


def _units(project: Record) -> Units:
    return day_units(project.amount("MinutesPerDay") / 60, project.amount("MinutesPerWeek") / 60)
