"""A whole plan as the tables of XER."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import timedelta

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.exporting.bookings import Booking, Bookings, Stretch
from tropigui.formats.planners.exporting.constraints import (
    FINISH_NO_EARLIER_THAN,
    MUST_START_ON,
    START_NO_EARLIER_THAN,
    walls_of,
)
from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.exporting.restate import Export
from tropigui.formats.planners.primavera.codes import WBS
from tropigui.formats.planners.primavera.notebooks import notebook_entry
from tropigui.formats.planners.primavera.writing import defaults
from tropigui.formats.planners.primavera.writing.column_tables import ColumnTables
from tropigui.formats.planners.primavera.xer_text import (
    ID_COLUMNS,
    Row,
    Tables,
    calendar_data,
    cell,
    hours,
    moment,
    row_of,
    with_units,
)
from tropigui.plan.model.fields import MONEY, WHOLE
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import WHOLE_DAY, Calendar
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import is_elapsed, untagged
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr

_CONSTRAINTS = {
    MUST_START_ON: "CS_MSO",
    START_NO_EARLIER_THAN: "CS_MSOA",
    FINISH_NO_EARLIER_THAN: "CS_MEOA",
}
_AT_FINISH = {
    "CS_MSO": "CS_MEO",
    "CS_MSOA": "CS_MEOA",
    "CS_MSOB": "CS_MEOB",
    "CS_MANDSTART": "CS_MANDFIN",
}
_AT_OWN_END = {
    "TT_FinMile": _AT_FINISH,
    "TT_Mile": {end: start for start, end in _AT_FINISH.items()},
}
"""A milestone has only a start or only a finish to constrain."""
_LONGEST_ID, _LONGEST_NAME, _LONGEST_ACTIVITY_NAME = 40, 100, 120
_ALWAYS = ("always",)
"""The key of the calendar of elapsed tasks."""
_PIECE = 512


@dataclass(frozen=True)
class Project:
    id: str
    root: str
    """The id of its own WBS node."""
    code: str


@dataclass
class Layout:
    """What the tables must fit into: the projects and columns of a file that is returned to."""

    projects: list[Project] = field(default_factory=list)
    columns: dict[tuple[str, str, str], list[str]] = field(default_factory=dict)
    """The keys of the file's codes and fields, by a column's name, its type and a table."""
    project_of_code: dict[str, str] = field(default_factory=dict)
    """The project that an activity code belongs to, by its key."""


def projects_of(plan: PlanData, nodes: list[str], projects: list[Project]) -> list[Project]:
    """Return the project of each phase, given their WBS ids, and last that of the top level."""
    of_root = {project.root: project for project in projects}
    found = [projects[0]] * (len(nodes) + 1)
    for row in np.argsort(plan.phases.depth, kind="stable").tolist():
        found[row] = of_root.get(nodes[row]) or found[plan.phases.parent[row]]
    return found


class PlanTables:
    def __init__(self, export: Export, notes: Notes, numbering: Numbering, layout: Layout) -> None:
        self._export, self._notes, self._numbering = export, notes, numbering
        self._timeline, self._plan = export.timeline, export.timeline.plan
        plan = self._plan
        self.tables: Tables = {table: [] for table in ID_COLUMNS}
        self._tasks = numbering.of_rows("TASK", plan.tasks)
        self._nodes = numbering.of_rows("PROJWBS", plan.phases)
        self._resources = numbering.of_rows("RSRC", plan.resources)
        code = self._cut(plan.name or "Project", 20, quietly=True)
        self._projects = layout.projects or [Project("1", numbering.id_of("PROJWBS", "root"), code)]
        self._project_of = projects_of(plan, self._nodes, self._projects)
        self._columns = ColumnTables(
            plan, self.tables, numbering, layout.columns, layout.project_of_code, self._cut
        )
        self._bookings = Bookings(export)

    def filled(self, progress: Progress) -> Tables:
        plan = self._plan
        change = tr("XER has no place for a baseline, so it was left out")
        self._notes.about(change, (baseline.name for baseline in plan.baselines))
        self._add_projects()
        self._add_calendar("", calendar_of(plan), free_id("Standard", set(plan.calendars)))
        for name, calendar in plan.calendars.items():
            self._add_calendar(name, calendar, name)
        if is_elapsed(self._timeline.stated_work).any():
            self._add_calendar(
                _ALWAYS, Calendar(calendar_of(plan).start, (((0, WHOLE_DAY),),) * 7), "24 hours"
            )
        self._add_nodes()
        for row in range(len(plan.resources)):
            self._add_resource(row)
        booked: dict[int, list[Row]] = {}
        for booking in self._bookings:
            booked.setdefault(booking.task, []).extend(self._add_booking(booking))
        codes: set[tuple[str, str]] = set()
        for row in range(len(plan.tasks)):
            if row % _PIECE == 0:
                progress(row / len(plan.tasks))
            with_units(self._add_task(row, codes), booked.get(row, []))
        self._add_links()
        return self.tables

    def _add(self, table: str, **cells: object) -> Row:
        row = row_of(**cells)
        row = {**row, **defaults.CELLS.get(table, {}), **row}  # Our own columns come first.
        self.tables[table].append(row)
        return row

    def _cut(self, text: str, longest: int, quietly: bool = False) -> str:
        if not text.isprintable() and cell(text) != text.replace('"', '""'):
            self._notes.about(tr("Line breaks and tabs in a name became spaces"), [text])
        if len(text) > longest and not quietly:
            self._notes.about(
                tr("A name or id was cut to {limit} characters", limit=longest), [text]
            )
        return text[:longest]

    def _project(self, task: int) -> Project:
        return self._project_of[int(self._plan.tasks.parent[task])]

    def _add_projects(self) -> None:
        plan, export = self._plan, self._export
        status = int(walls_of(self._timeline, np.array([plan.status_date]), False)[0])
        self._add(
            "CURRTYPE",
            curr_short_name=plan.currency or "USD",
            curr_type=plan.currency or "USD",
            curr_symbol=plan.currency or "$",
        )
        self._add("OBS")
        for project in self._projects:
            self._add(
                "PROJECT",
                proj_id=project.id,
                proj_short_name=project.code,
                clndr_id=self._numbering.id_of("CALENDAR", ""),
                plan_start_date=moment(export.bars.begin.min(initial=export.project_start)),
                plan_end_date=moment(export.constraints.plan_deadline[0]),
                scd_end_date=moment(export.bars.end.max(initial=export.project_start)),
                last_recalc_date=moment(export.project_start if status == ABSENT else status),
            )
            self._add("SCHEDOPTIONS", schedoptions_id=project.id, proj_id=project.id)
            if project.root not in self._nodes:
                name = self._cut(plan.name, _LONGEST_NAME) if len(self._projects) == 1 else ""
                cells = {"wbs_short_name": project.code, "wbs_name": name or project.code}
                self._add(
                    "PROJWBS",
                    wbs_id=project.root,
                    proj_id=project.id,
                    proj_node_flag=True,
                    parent_wbs_id="",
                    **cells,
                )

    def _add_calendar(self, key: object, whole: Calendar, name: str) -> None:
        calendar, units = whole.split_at_midnight, self._plan.units
        day = 24.0 if key == _ALWAYS else hours(units.ticks_per("day"))
        week = 7 * day if key == _ALWAYS else hours(units.ticks_per("week"))
        self._add(
            "CALENDAR",
            clndr_id=self._numbering.id_of("CALENDAR", key),
            default_flag=False,
            clndr_name=self._cut(name, 255),
            clndr_type="CA_Base",
            day_hr_cnt=day,
            week_hr_cnt=week,
            month_hr_cnt=4.3 * week,
            year_hr_cnt=50 * week,
            clndr_data=calendar_data(calendar.week, calendar.exceptions),
        )

    def _add_nodes(self) -> None:
        phases, taken = self._plan.phases, dict[int, set[str]]()
        paths = [str(dict(values).get(WBS, "")) for values in phases.values.tolist()] + [""]
        for row, node in enumerate(self._nodes):
            project, parent = self._project_of[row], int(phases.parent[row])
            if node == project.root:
                continue
            siblings = taken.setdefault(parent, set())
            code = paths[row].removeprefix(f"{paths[parent]}.") or str(len(siblings) + 1)
            self._add(
                "PROJWBS",
                wbs_id=node,
                proj_id=project.id,
                seq_num=10 * (len(siblings) + 1),
                proj_node_flag=False,
                wbs_short_name=free_id(self._cut(code, _LONGEST_ID), siblings),
                wbs_name=self._cut(phases.label(row), _LONGEST_NAME),
                parent_wbs_id=self._nodes[parent] if parent >= 0 else project.root,
            )
            self._add_note("WBSMEMO", ~row, phases.notes[row], wbs_id=node, proj_id=project.id)
            self._columns.add("PROJWBS", node, project.id, phases.values[row])

    def _add_note(self, table: str, end: int, own: str, **keys: str) -> None:
        if not (text := "\n".join(filter(None, [own, *self._export.lost_links.get(end, ())]))):
            return
        topic = self._numbering.id_of("MEMOTYPE", "Notes")
        if not self.tables["MEMOTYPE"]:
            self._add("MEMOTYPE", memo_type_id=topic)
        uid = self._numbering.id_of(table, tuple(keys.values()))
        entry = {"task_memo" if end >= 0 else "wbs_memo": notebook_entry(text)}
        self._add(table, **{ID_COLUMNS[table]: uid}, **keys, memo_type_id=topic, **entry)

    def _add_resource(self, row: int) -> None:
        plan, uid, numbering = self._plan, self._resources[row], self._numbering
        resources, unit = plan.resources, ""
        if material := resources.material[row]:
            unit = numbering.id_of("UMEASURE", material)
            if all(each["unit_id"] != unit for each in self.tables["UMEASURE"]):
                name = self._cut(material, 16)
                self._add("UMEASURE", unit_id=unit, seq_num=unit, unit_abbrev=name, unit_name=name)
        name = self._cut(resources.label(row), _LONGEST_NAME)
        calendar = numbering.id_of("CALENDAR", resources.calendar[row])
        if away := resources.away[row]:
            base = plan.calendars.get(resources.calendar[row], calendar_of(plan))
            days = {a + timedelta(k): () for a, b in away for k in range((b - a).days + 1)}
            key = "of", uid, resources.calendar[row], away
            self._add_calendar(key, replace(base, exceptions={**base.exceptions, **days}), name)
            self.tables["CALENDAR"][-1] |= row_of(
                clndr_type="CA_Rsrc", base_clndr_id=calendar, rsrc_private=True
            )
            calendar = numbering.id_of("CALENDAR", key)
        self._add(
            "RSRC",
            rsrc_id=uid,
            clndr_id=calendar,
            rsrc_seq_num=uid,
            rsrc_name=name,
            rsrc_short_name=self._cut(resources.id[row], _LONGEST_NAME),
            unit_id=unit,
            rsrc_type="RT_Mat" if material else "RT_Labor",
        )
        self._add(
            "RSRCRATE",
            rsrc_rate_id=numbering.id_of("RSRCRATE", uid),
            rsrc_id=uid,
            max_qty_per_hr=resources.capacity[row] / WHOLE,
            cost_per_qty=resources.rate[row] / MONEY,
        )
        self._columns.add("RSRC", uid, "", resources.values[row])

    def _dates(self, task: int, start: int, finish: int) -> dict[str, str]:
        """The dates that activities and assignments share."""
        timeline = self._timeline
        is_started, is_finished = timeline.started[task], timeline.finished[task]
        return {
            "act_start_date": moment(start) if is_started else "",
            "act_end_date": moment(finish) if is_finished else "",
            "restart_date": ""
            if is_finished
            else moment(self._export.resume[task] if is_started else start),
            "reend_date": "" if is_finished else moment(finish),
            "target_start_date": moment(start),
            "target_end_date": moment(finish),
        }

    def _add_task(self, row: int, codes: set[tuple[str, str]]) -> Row:
        tasks, timeline, bars = self._plan.tasks, self._timeline, self._export.bars
        uid, project, parent = self._tasks[row], self._project(row), tasks.parent[row]
        code = wanted = self._cut(tasks.id[row].removeprefix(f"{project.code}/"), _LONGEST_ID)
        if (project.id, code) in codes:
            code = f"{wanted[: _LONGEST_ID - len(uid) - 1]}-{uid}"
        codes.add((project.id, code))
        dates = self._dates(row, bars.begin[row], bars.end[row])
        kind = self._task_type(row)
        status = "TK_Active" if timeline.started[row] else "TK_NotStart"
        calendar = _ALWAYS if is_elapsed(timeline.stated_work[row]) else tasks.calendar[row]
        task = self._add(
            "TASK",
            task_id=uid,
            proj_id=project.id,
            wbs_id=self._nodes[parent] if parent >= 0 else project.root,
            clndr_id=self._numbering.id_of("CALENDAR", calendar),
            task_type=kind,
            status_code="TK_Complete" if timeline.finished[row] else status,
            task_code=code,
            task_name=self._cut(tasks.label(row), _LONGEST_ACTIVITY_NAME),
            phys_complete_pct=100 * int(timeline.finished[row]),
            remain_drtn_hr_cnt=hours(timeline.work[row]),
            target_drtn_hr_cnt=hours(timeline.duration[row]),
            early_start_date=dates["restart_date"] or dates["act_end_date"],
            early_end_date=moment(bars.end[row]),
            **dates,
            **self._constraints(row, kind),
        )
        task |= self._columns.add("TASK", uid, project.id, tasks.values[row])
        self._add_note("TASKMEMO", row, tasks.notes[row], task_id=uid, proj_id=project.id)
        fixed = tasks.fixed_cost[row] / MONEY
        spent, to_spend = self._bookings.split(row, fixed)
        spent = spent if self._bookings.planned[row] else float(self._bookings.spent[row])
        if fixed or spent:
            costs = {
                "act_cost": spent,
                "remain_cost": to_spend,
                "target_cost": fixed,
                "cost_per_qty": fixed,
            }
            self._add(
                "PROJCOST",
                cost_item_id=self._numbering.id_of("PROJCOST", uid),
                proj_id=project.id,
                task_id=uid,
                **costs,
            )
        return task

    def _task_type(self, row: int) -> str:
        plan, timeline = self._plan, self._timeline
        tasks = plan.tasks
        if not (timeline.duration[row] or timeline.work[row]):
            side = tasks.milestone_at[row]
            if not side:
                calendar = plan.calendars.get(tasks.calendar[row], calendar_of(plan))
                wall = self._export.bars.begin[row]
                side = "finish" if calendar.start_walls(calendar.ticks_at(wall)) > wall else "start"
            return "TT_FinMile" if side == "finish" else "TT_Mile"
        crew = plan.crews.members[plan.crews.of_task[row]]
        if crew and (tasks.calendar[row] or len(tasks.uses[row]) > 1):
            change = tr("P6 lets each resource work its own times, and may move the activity")
            self._notes.about(change, [tasks.label(row)])
        return (
            "TT_Rsrc"
            if crew and (not tasks.calendar[row] or all(x for x, _ in crew))
            else "TT_Task"
        )

    def _constraints(self, row: int, task_type: str) -> dict[str, str]:
        constraints, found = self._export.constraints, list[tuple[str, int]]()
        if constraints.is_manual[row]:
            found.append(("CS_MANDSTART", self._export.bars.begin[row]))
        elif kind := _CONSTRAINTS.get(constraints.kind[row]):
            found.append((kind, constraints.date[row]))
        latest = self._plan.tasks.latest_start[row : row + 1]
        if not (found and found[0][0] in ("CS_MSO", "CS_MANDSTART")):  # These allow no second one.
            if constraints.deadline[row] != ABSENT:
                found.append(("CS_MEOB", constraints.deadline[row]))
            elif latest[0] != ABSENT:
                found.append(("CS_MSOB", walls_of(self._timeline, latest, False)[0]))
        twins = _AT_OWN_END.get(task_type, {})
        found = [(twins.get(code, code), wall) for code, wall in found]
        (first, when), (second, until) = [*found, ("", ABSENT), ("", ABSENT)][:2]
        return {
            "cstr_type": first,
            "cstr_date": moment(when),
            "cstr_type2": second,
            "cstr_date2": moment(until),
        }

    def _add_booking(self, booking: Booking) -> list[Row]:
        """A use in parts becomes an assignment for each stretch of work."""
        task, resources, bars = booking.task, self._plan.resources, self._export.bars
        keys = {"task_id": self._tasks[task], "rsrc_id": self._resources[booking.resource]}
        is_material, lasts = (
            resources.material[booking.resource],
            hours(self._timeline.duration[task]),
        )
        units = booking.units / (lasts or 1) if is_material else booking.units
        whole = Stretch(bars.begin[task], bars.end[task], units, booking.work)
        rows = []
        for k, each in enumerate([x for x in booking.stretches if x.work] or [whole]):
            share = each.work / booking.work if booking.work else 1
            ends = (
                self._timeline.times_at(np.array([x]), np.array([task]))[0]
                for x in (each.start, whole.start)
            )
            lag = hours(next(ends) - next(ends)) if booking.stretches else 0.0
            rows.append(
                self._add(
                    "TASKRSRC",
                    taskrsrc_id=self._numbering.id_of("TASKRSRC", (*keys.values(), k)),
                    proj_id=self._project(task).id,
                    **keys,
                    rsrc_type="RT_Mat" if is_material else "RT_Labor",
                    target_qty=hours(each.work),
                    act_reg_qty=hours(booking.done),
                    remain_qty=hours(each.work - booking.done),
                    target_qty_per_hr=float(each.units),
                    remain_qty_per_hr=float(each.units),
                    target_lag_drtn_hr_cnt=lag,
                    relag_drtn_hr_cnt=lag,
                    cost_per_qty=resources.rate[booking.resource] / MONEY,
                    target_cost=booking.planned * share,
                    act_reg_cost=booking.spent * share,
                    remain_cost=booking.to_spend * share,
                    **self._dates(task, each.start, each.finish),
                )
            )
        return rows

    def _add_links(self) -> None:
        links = self._plan.links
        columns = (links.source, links.target, links.type, untagged(links.lag))
        for source, target, kind, lag in zip(*(x.tolist() for x in columns), strict=True):
            keys = {
                "task_id": self._tasks[target],
                "pred_task_id": self._tasks[source],
                "pred_type": f"PR_{LINK_TYPES[kind]}",
            }
            self._add(
                "TASKPRED",
                task_pred_id=self._numbering.id_of("TASKPRED", tuple(keys.values())),
                **keys,
                proj_id=self._project(target).id,
                pred_proj_id=self._project(source).id,
                lag_hr_cnt=hours(lag),
            )
