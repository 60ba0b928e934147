"""P6's tables, which its XER and its XML both hold, under the names that XER gives them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial

from tropigui.formats.importing.notes import listed
from tropigui.formats.planners.model import (
    MAX_ROWS,
    LagClock,
    Source,
    day_units,
)
from tropigui.formats.planners.primavera import codes, owners, resources
from tropigui.formats.planners.primavera.activities import Activity, parse_hours
from tropigui.formats.planners.primavera.notebooks import plain_text
from tropigui.formats.planners.record import Record, with_bases
from tropigui.formats.planners.workdays import Workdays
from tropigui.plan.model.fields import Phases
from tropigui.plan.model.link_type import LINK_TYPES, LinkType
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnColumn, OwnValue
from tropigui.plan.time.calendar import Hours
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.limits import MAX_NESTING, MAX_PHASES, check_count, check_nesting, check_size
from tropigui.support.translation import N_, tr

DayReader = Callable[[Record, Workdays], tuple[Hours, ...]]
"""Adds a calendar's exceptions to the `Workdays`, and returns its week, if it has one."""

_KEY_OF_TABLE = {"PROJECT": "proj_id", "SCHEDOPTIONS": "proj_id", "CALENDAR": "clndr_id"}
_NOTED = {
    "TASKMEMO": ("TASK", "task_id", "task_memo"),
    "WBSMEMO": ("PROJWBS", "wbs_id", "wbs_memo"),
}
TABLES = {*_KEY_OF_TABLE, "PROJWBS", "TASK", "TASKPRED", *_NOTED, *codes.TABLES, *resources.TABLES}

_CURRENCY = re.compile("[A-Z]{3}")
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
        self._places: dict[str, tuple[float, str]] = {}
        """Each WBS node's place among its siblings, and its code."""
        self._memos: dict[str, list[str]] = {}
        self._notes: dict[str, str] = {}
        self._roots: dict[str, str] = {}
        self._resources, self.codes = resources.ResourceTables(self.source), codes.Codes()
        self._values: dict[str, dict[str, OwnValue]] = {}
        self._choice = owners.Projects()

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
        elif record.kind in resources.TABLES:
            self._resources.take(record)
        elif record.kind in _NOTED:
            table, key, text = _NOTED[record.kind]
            self._memos.setdefault(f"{table} {record.word(key)}", []).append(record.text(text))
        elif record.kind in codes.TABLES:
            self.codes.take(record)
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
        self._places = {key: (k, decoded(code)) for key, (k, code) in self._places.items()}
        self._resources.units = {key: decoded(x) for key, x in self._resources.units.items()}
        self._values = self.codes.values(decoded)
        self._notes = {
            head: "\n\n".join(filter(None, (plain_text(decoded(x)) for x in entries)))
            for head, entries in self._memos.items()
        }
        for row in self.source.rows:
            row.notes = self._notes.get(row.head, "")
        self._titles = {key: decoded(title) for key, title in self._titles.items()}
        for table, name in (("PROJECT", "proj_short_name"), ("CALENDAR", "clndr_name")):
            for record in self._kept[table].values():
                record.fields[name] = decoded(record.text(name))

    def finished(self, chosen: Sequence[str]) -> Source:
        """Return the project made of the chosen P6 projects, or of all of them."""
        source, projects = self.source, self._projects(chosen)
        activities = self._wanted(projects)
        if any(place for place, _ in self._places.values()):
            activities.sort(key=self._order_by(list(projects)))
        source.rows = [activity.row for activity in activities]
        source.name = ", ".join(map(self._title, projects))
        self._read_baselines(projects, activities)
        self._qualify_codes(activities, projects)
        self._read_outline(activities, projects)
        self._read_options(activities, projects)
        _read_project_dates(source, projects, activities)
        self._read_calendars(projects)
        self._resources.finish(self._kept["CALENDAR"])
        self._read_own_columns()
        return source

    def load(self, entries: Iterable[str], encoding: str) -> None:
        """Let the file's entries travel with the plan, but for those of unchosen projects."""
        last = owners.load(self.source, entries, self._choice)
        self.source.cargo.origin = {"format": "xer", "last": last, "encoding": encoding}

    def set_currency(self, code: str) -> None:
        if _CURRENCY.fullmatch(code) and any(x.cost for x in self.source.assignments):
            self.source.currency = code

    def _order_by(self, projects: list[str]) -> Callable[[Activity], tuple[object, ...]]:
        """P6 lists a node's own activities, and then its nodes by their `seq_num`."""
        rank = {key: k for k, key in enumerate(projects)}

        @cache
        def path(node: str) -> list[tuple[float, str]]:
            places: dict[str, tuple[float, str]] = {}
            while node in self._nodes and node not in places and len(places) <= MAX_NESTING:
                places[node], node = (self._places[node][0], node), self._nodes[node][0]
            return list(places.values())[::-1]

        return lambda activity: (rank.get(activity.project, 0), path(activity.node))

    def _read_own_columns(self) -> None:
        source = self.source
        measured = [row.label for row in source.rows if row.values]
        title = tr("Physical % complete")
        change = tr("The physical per cent complete is in the column {title}, and moves no date")
        source.notes.about(change.format(title=quoted(title)), measured)
        built_in = {codes.WBS: OwnColumn(codes.WBS), codes.PHYSICAL: OwnColumn(title, "number")}
        source.columns = built_in | self.codes.columns
        for row in source.rows:
            row.values = (row.values or {}) | self._values.get(row.head, {})
        for resource in source.resources.values():
            resource.values = self._values.get(resource.head)

    def _add_node(self, node: Record) -> None:
        if node.is_set("proj_node_flag"):
            self._titles[node.word("proj_id")] = node.text("wbs_name")
            self._roots[node.word("proj_id")] = node.word("wbs_id")
        else:
            name = node.text("wbs_name") or node.text("wbs_short_name")
            self._nodes[node.word("wbs_id")] = node.word("parent_wbs_id"), name
            place = node.spare_amount("seq_num"), node.text("wbs_short_name")
            self._places[node.word("wbs_id")] = place
        _check(node, len(self._nodes) + len(self._titles), MAX_ROWS, tr("WBS nodes"))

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
        choice = self._choice
        projects = {key: every[key] for name, key in key_of.items() if name in chosen or not chosen}
        choice.chosen, choice.unchosen = set(projects), set(exported) - set(projects)
        choice.unchosen |= {
            k for k, x in every.items() if x.word("orig_proj_id") in choice.unchosen
        }
        return projects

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
        self._choice.baselines = copies
        row_of = {(x.project, x.row.id): x.row for x in activities}
        current = {project.word("sum_base_proj_id") for project in projects.values()}
        taken: set[str] = set()
        dates_of, costs_of, cost = {}, {}, defaultdict[str, float](float)
        for key in sorted(copies, key=current.__contains__):
            dates_of[key] = self.source.baselines[name := free_id(self._title(key), taken)] = {}
            costs_of[key] = self.source.baseline_costs[name] = {}
        for each in self.source.assignments if copies else ():
            cost[each.row] += each.cost or 0
        for activity in self._activities:
            row = activity.row
            if twin := row_of.get((copies.get(activity.project, "\0"), row.id)):
                self._choice.twins[row.head], number = twin.head, twin.number
                start = row.start if row.actual_start == ABSENT else row.actual_start
                finish = row.finish if row.actual_finish == ABSENT else row.actual_finish
                if ABSENT not in (start, finish):
                    dates_of[activity.project][number] = start, finish
                    costs_of[activity.project][number] = cost[row.key]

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
        heads: list[str] = []
        paths: list[str] = []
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
                        node = key if key in self._nodes else self._roots.get(activity.project)
                        heads.append(f"PROJWBS {node}" if node else "")
                        above, code = (
                            paths[parent] if parent >= 0 else "",
                            self._places.get(key, (0, ""))[1],
                        )
                        paths.append(f"{above}.{code}" if above and code else code)
                    parent = row_of[parent, key]
                check_count(len(names), MAX_PHASES, N_("phases"))
                found[place] = parent, sum(len(name) for _, name in path)
            activity.row.parent, length = found[place]
            check_size(spelt := spelt + length)  # Tables and scripts spell each task's path out.
        cells = [
            frozenset((self._values.get(head, {}) | {codes.WBS: code}).items())
            for head, code in zip(heads, paths, strict=True)
        ]
        phases = Phases.of(
            len(names),
            name=names,
            parent=parents,
            carried=heads,
            notes=[self._notes.get(head, "") for head in heads],
            values=cells,
        )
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
