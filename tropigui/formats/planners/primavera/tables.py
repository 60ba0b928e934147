"""P6's tables, which its XER and its XML both hold, under the names that XER gives them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from tropigui.formats.importing.notes import listed
from tropigui.formats.planners.model import (
    CHANGING_CAPACITIES,
    MAX_ROWS,
    ImportedResource,
    LagClock,
    Source,
    day_units,
)
from tropigui.formats.planners.primavera.activities import Activity, parse_hours
from tropigui.formats.planners.record import Record, with_bases
from tropigui.formats.planners.workdays import Workdays
from tropigui.plan.model.fields import Phases
from tropigui.plan.model.link_type import LINK_TYPES, LinkType
from tropigui.plan.model.outline import free_id
from tropigui.plan.time.calendar import Hours
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.limits import MAX_PHASES, check_count, check_nesting, check_size
from tropigui.support.translation import N_, tr

DayReader = Callable[[Record, Workdays], tuple[Hours, ...]]
"""Adds a calendar's exceptions to the `Workdays`, and returns its week, if it has one."""

_KEY_OF_TABLE = {"PROJECT": "proj_id", "SCHEDOPTIONS": "proj_id", "CALENDAR": "clndr_id"}
TABLES = {*_KEY_OF_TABLE, "PROJWBS", "TASK", "TASKPRED", "RSRC", "RSRCRATE", "TASKRSRC"}

_MOST_KEPT_CELLS = 2_000_000
_DEFAULT_WEEK: tuple[Hours, ...] = (((8 * 60, 16 * 60),),) * 5 + ((), ())
_NO_OPTIONS = Record("SCHEDOPTIONS", {}, 0, 0)


class Database:
    def __init__(self, read_days: DayReader) -> None:
        self.source, self._read_days = Source(), read_days
        self._kept: dict[str, dict[str, Record]] = {table: {} for table in _KEY_OF_TABLE}
        self._kept_cells = 0
        self._activities: list[Activity] = []
        self._nodes: dict[str, tuple[str, str]] = {}
        """The parent and name of each WBS node that is not a project's own."""
        self._titles: dict[str, str] = {}
        self._rates: dict[str, tuple[int, float]] = {}
        """Each resource's latest limit, and since when it holds."""

    def take(self, record: Record) -> None:
        source = self.source
        if record.kind == "TASK":
            self._activities.append(activity := Activity.of(record))
            source.add(activity.row)
        elif record.kind == "TASKPRED":
            ends = record.word("pred_task_id"), record.word("task_id")
            kind = record.read("pred_type", _link_type, LinkType.FS)
            source.links.add(*ends, kind, record.read("lag_hr_cnt", parse_hours, 0))
        elif record.kind == "PROJWBS":
            self._add_node(record)
        elif record.kind == "RSRC":
            resource = ImportedResource(record.text("rsrc_short_name"), record.text("rsrc_name"))
            resource.calendar = record.word("clndr_id")
            resource.is_consumed = record.word("rsrc_type").lower() == "rt_mat"
            source.add_resource(record.word("rsrc_id"), resource)
        elif record.kind == "RSRCRATE":
            rate = record.spare_wall("start_date"), record.spare_amount("max_qty_per_hr", 1)
            key = record.word("rsrc_id")
            if self._rates.get(key, rate)[1] != rate[1]:
                source.unread.add(CHANGING_CAPACITIES)
            self._rates[key] = max(self._rates.get(key, rate), rate)
            _check(record, len(self._rates), MAX_ROWS, "resources")
        elif record.kind == "TASKRSRC":
            self._add_assignment(record)
        else:
            self._kept[record.kind][record.word(_KEY_OF_TABLE[record.kind])] = record
            self._kept_cells += len(record.fields) + 8  # The record itself weighs about that much.
            _check(
                record, self._kept_cells, _MOST_KEPT_CELLS, tr("cells of projects and calendars")
            )

    def names(self) -> str:
        """Return the names of tasks and phases, which tell most about the code page."""
        source = self.source
        names = [x.name for x in source.rows] + [x.name for x in source.resources.values()]
        return " ".join([*names, *(x for _, x in self._nodes.values()), *self._titles.values()])

    def decode(self, decoded: Callable[[str], str]) -> None:
        for row in self.source.rows:
            row.id, row.name = decoded(row.id) or row.key, decoded(row.name)
        for resource in self.source.resources.values():
            resource.id, resource.name = decoded(resource.id), decoded(resource.name)
        self._nodes = {key: (parent, decoded(name)) for key, (parent, name) in self._nodes.items()}
        self._titles = {key: decoded(title) for key, title in self._titles.items()}
        for table, name in (("PROJECT", "proj_short_name"), ("CALENDAR", "clndr_name")):
            for record in self._kept[table].values():
                record.fields[name] = decoded(record.text(name))

    def finished(self, chosen: Sequence[str]) -> Source:
        """Return the project made of the chosen P6 projects, or of all of them."""
        source, projects = self.source, self._projects(chosen)
        activities = self._wanted(projects)
        source.rows = [activity.row for activity in activities]
        source.name = ", ".join(map(self._title, projects))
        self._read_baselines(projects, activities)
        self._qualify_codes(activities, projects)
        self._read_outline(activities, projects)
        self._read_options(activities, projects)
        _read_project_dates(source, projects, activities)
        self._read_calendars(projects)
        for key, (_, capacity) in self._rates.items():
            if key in source.resources:
                source.resources[key].capacity = capacity
        return source

    def _add_node(self, node: Record) -> None:
        if node.is_set("proj_node_flag"):
            self._titles[node.word("proj_id")] = node.text("wbs_name")
        else:
            name = node.text("wbs_name") or node.text("wbs_short_name")
            self._nodes[node.word("wbs_id")] = node.word("parent_wbs_id"), name
        _check(node, len(self._nodes) + len(self._titles), MAX_ROWS, tr("WBS nodes"))

    def _add_assignment(self, record: Record) -> None:
        if record.holds_amount("target_cost"):
            self.source.unread.add("costs")
        if resource := record.word("rsrc_id"):
            planned = record.spare_amount("target_qty_per_hr", 1)
            amount = record.spare_amount("remain_qty_per_hr") or planned
            self.source.assign(record.word("task_id"), resource, amount)
        else:
            self.source.unread.add("roles")

    def _short_name(self, key: str) -> str:
        return self._kept["PROJECT"][key].word("proj_short_name")[:200] or key

    def _title(self, key: str) -> str:
        return self._titles.get(key) or self._short_name(key)

    def _projects(self, chosen: Sequence[str]) -> dict[str, Record]:
        every, source = self._kept["PROJECT"], self.source
        current = {k: each for k, each in every.items() if not each.word("orig_proj_id")} or every
        exported = {k: each for k, each in current.items() if each.is_set("export_flag")} or current
        stubs = (self._short_name(key) for key in current if key not in exported)
        source.notes.about(tr("A project that only holds outside links was dropped"), stubs)
        taken: set[str] = set()
        key_of = {free_id(self._short_name(key), taken): key for key in exported}
        source.projects = {name: self._title(key) for name, key in key_of.items()}
        for name in set(chosen) - key_of.keys():
            known = listed(list(key_of)) or "none"
            raise PlanError(
                tr(
                    "no project is called {name}; the file has {known}",
                    name=quoted(name),
                    known=known,
                )
            )
        if len(key_of) > 1 and not chosen:
            source.notes.about(
                tr("Several projects make one plan unless some are chosen (--project)"), key_of
            )
        return {key: every[key] for name, key in key_of.items() if name in chosen or not chosen}

    def _wanted(self, projects: dict[str, Record]) -> list[Activity]:
        wanted, notes, every = [], self.source.notes, self._kept["PROJECT"]
        for activity in self._activities:
            if every and activity.project and activity.project not in projects:
                if activity.project not in every:
                    notes.about(
                        tr("A task of an unknown project was dropped"), [activity.row.label]
                    )
            elif activity.only_spans:
                change = tr("A level of effort or WBS summary was dropped, with its links")
                notes.about(change, [activity.row.label])
            elif activity.fault:
                raise PlanError(activity.fault)
            else:
                wanted.append(activity)
        return wanted

    def _read_baselines(self, projects: dict[str, Record], activities: list[Activity]) -> None:
        """A baseline is a copy of its project, in which the activities keep their codes."""
        copies = {
            key: each.word("orig_proj_id")
            for key, each in self._kept["PROJECT"].items()
            if key not in projects and each.word("orig_proj_id") in projects
        }
        number_of = {(x.project, x.row.id): x.row.number for x in activities}
        current = {project.word("sum_base_proj_id") for project in projects.values()}
        taken: set[str] = set()
        dates_of = {}
        for key in sorted(copies, key=current.__contains__):
            dates_of[key] = self.source.baselines[free_id(self._title(key), taken)] = {}
        for activity in self._activities:
            row = activity.row
            if number := number_of.get((copies.get(activity.project, "\0"), row.id)):
                start = row.start if row.actual_start == ABSENT else row.actual_start
                finish = row.finish if row.actual_finish == ABSENT else row.actual_finish
                if ABSENT not in (start, finish):
                    dates_of[activity.project][number] = start, finish

    def _qualify_codes(self, activities: list[Activity], projects: dict[str, Record]) -> None:
        uses = Counter(activity.row.id for activity in activities)
        for activity in activities:
            if uses[activity.row.id] > 1 and activity.project in projects:
                activity.row.id = f"{self._short_name(activity.project)}/{activity.row.id}"
                change = tr("A repeated code got its project's name in front")
                self.source.notes.about(change, [activity.row.id])

    def _read_outline(self, activities: list[Activity], projects: dict[str, Record]) -> None:
        """The WBS nodes that hold a task. Each of several projects is a phase too."""
        names: list[str] = []
        parents: list[int] = []
        row_of: dict[tuple[int, str], int] = {}
        found: dict[tuple[str, str], tuple[int, int]] = {}
        spelt = 0
        for activity in activities:
            if (place := (activity.project, activity.node)) not in found:
                with at_place(tr("the WBS above {label}", label=quoted(activity.row.label))):
                    path = self._path(activity, len(projects) > 1 and activity.project in projects)
                parent = -1
                for key, name in path:
                    if (parent, key) not in row_of:
                        row_of[parent, key] = len(names)
                        names.append(name.strip() or key)
                        parents.append(parent)
                    parent = row_of[parent, key]
                check_count(len(names), MAX_PHASES, N_("phases"))
                found[place] = parent, sum(len(name) for _, name in path)
            activity.row.parent, length = found[place]
            check_size(spelt := spelt + length)  # Tables and scripts spell each task's path out.
        phases = Phases.of(len(names), name=names, parent=parents)
        self.source.phases = replace(phases, id=phases.paths[:-1])

    def _path(self, activity: Activity, with_project: bool) -> list[tuple[str, str]]:
        """The key and name of each phase above an activity, from the top down."""
        names: dict[str, str] = {}
        node = activity.node
        while node in self._nodes and node not in names:
            parent, names[node] = self._nodes[node]
            check_nesting(len(names) + with_project)
            node = parent
        if with_project:
            titles = [self._short_name(activity.project), self._titles.get(activity.project, "")]
            names[tr("project {project}", project=activity.project)] = " ".join(
                dict.fromkeys(titles)
            )
        return list(names.items())[::-1]

    def _read_options(self, activities: list[Activity], projects: dict[str, Record]) -> None:
        for activity in activities:
            row, options = activity.row, self._kept["SCHEDOPTIONS"].get(activity.project)
            options = options or _NO_OPTIONS
            row.resumes_freely = options.is_set("sched_progress_override")
            row.retains_logic = not row.resumes_freely
            basis = options.word("sched_calendar_on_relationship_lag").lower()
            if basis == "rcal_successor":
                row.lag_calendar = row.calendar
            elif basis == "rcal_24hour":
                row.lag_clock = LagClock.ALWAYS
            elif basis.startswith("rcal_proj"):
                row.lag_calendar = projects.get(activity.project, options).word("clndr_id")
            else:
                row.lag_clock = LagClock.PREDECESSOR

    def _read_calendars(self, projects: dict[str, Record]) -> None:
        source, calendars = self.source, self._kept["CALENDAR"]
        source.calendar = next((project.word("clndr_id") for project in projects.values()), "")
        if source.calendar not in calendars:
            used = Counter(row.calendar for row in source.rows if row.calendar in calendars)
            source.calendar = max(used, key=used.__getitem__, default="")
        keys = {*calendars, source.calendar}
        source.calendars = {key: partial(self._workdays, key) for key in keys}

    def _workdays(self, key: str) -> Workdays:
        lineage = with_bases(self._kept["CALENDAR"], key, "base_clndr_id")
        own, found = lineage[-1] if lineage else _NO_OPTIONS, Workdays(week=())
        for calendar in lineage:
            found.week = self._read_days(calendar, found) or found.week
        if not found.week:
            note = tr("A calendar has no week, so Monday to Friday, 08:00-16:00, was taken.")
            self.source.notes.say(note)
            found.week = _DEFAULT_WEEK
        hours = [sum(end - begin for begin, end in day) / 60 for day in found.week]
        found.name = own.word("clndr_name")
        found.units = day_units(
            own.spare_amount("day_hr_cnt") or max(hours),
            own.spare_amount("week_hr_cnt") or sum(hours),
        )
        return found


def _read_project_dates(
    source: Source, projects: dict[str, Record], activities: list[Activity]
) -> None:
    """Several projects make one plan, in which each task keeps its own project's dates."""
    updates = {key: project.real_wall("last_recalc_date") for key, project in projects.items()}
    begins = {key: project.wall("plan_start_date") for key, project in projects.items()}
    starts = {key: max(begins[key], updates[key]) for key in projects}
    ends = {key: project.real_wall("plan_end_date") for key, project in projects.items()}
    source.start = min(set(starts.values()) - {ABSENT}, default=ABSENT)
    source.deadline = ABSENT if ABSENT in ends.values() else max(ends.values(), default=ABSENT)
    # Every project has a data date, even one that was never updated.
    if any(x.row.actual_start != ABSENT for x in activities) or any(
        updates[key] > begins[key] for key in projects
    ):
        source.status_date = min(set(updates.values()) - {ABSENT}, default=ABSENT)
    for activity in activities:
        activity.row.project_start = starts.get(activity.project, ABSENT)
        if (end := ends.get(activity.project, ABSENT)) != source.deadline:
            activity.row.bound(("latest_finish",), end)


def _link_type(text: str) -> LinkType:
    if text[:3].upper() != "PR_" or text[3:5].upper() not in LINK_TYPES:
        raise PlanError(tr("{text} is none of PR_FS, PR_SS, PR_FF, PR_SF", text=quoted(text)))
    return LinkType[text[3:5].upper()]


def _check(record: Record, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise PlanError(
            tr(
                "{place}: more than the limit of {limit:,} {what}",
                place=record.place,
                limit=limit,
                what=what,
            )
        )
