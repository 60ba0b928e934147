"""Reads an export's Plan details. Where the table has since been edited, the table is right."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np

from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.writing.plan_details_out import GOES_ON, UNLISTED, phase_windows
from tropigui.plan.model import outline
from tropigui.plan.model.fields import Links, fields_of
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.records.read import PLAN_KEYS, read_plan
from tropigui.plan.records.risks import read_risks
from tropigui.plan.records.values import read_list, read_record, read_text
from tropigui.plan.records.write import stated_settings
from tropigui.plan.time.points import ABSENT
from tropigui.plan.windows import PHASE_WINDOWS
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr

_FIELD = "plan_details"
_TIME_SETTINGS = ("unit", "hours_per_day", "days_per_week", "calendar", "calendars", "columns")
_SETTINGS = [
    x for x in PLAN_KEYS if x not in (*TABLES, "name", "status_date", "baselines", "choice")
]
_KEYS = (*_SETTINGS, "at", UNLISTED, "phases", "links", "resources", "measure", "task")
_OF_THE_TABLE = (*TABLES, "name", "status_date", "baselines", "calendar", "calendars", "columns")
_OWN_KEYS = ("parent", "held", *PHASE_WINDOWS)


class PlanDetails:
    def __init__(self, body: Body, values: Values) -> None:
        self._notes = values.report.notes
        self._settings: dict[str, Any] = {}
        self._phases: dict[str, dict[str, Any]] = {}
        self._links: list[dict[str, Any]] = []
        self._own: dict[int, dict[str, Any]] = {}
        self.stated = PlanData()
        """The units, calendars, own columns and resources, with no tasks."""
        values.each(body, _FIELD, self._take, None)

    def __bool__(self) -> bool:
        return bool(self._settings or self._phases or self._own)

    def restored(self, plan: PlanData, paths: list[str]) -> PlanData:
        """Apply the Plan details to a plan that has the table's rows as tasks, and no phases."""
        with at_place("Plan details"):
            frame = self._frame(plan, paths)
        tasks = replace(
            plan.tasks, key=frame.tasks.key, parent=frame.tasks.parent, held=frame.tasks.held
        )
        plan = replace(plan, tasks=tasks, phases=frame.phases)
        if self._settings:
            names = [x.name for x in fields(PlanData) if x.name not in _OF_THE_TABLE]
            plan = replace(plan, **{name: getattr(frame, name) for name in (*names, "measure")})
        return self._with_phase_links(self._with_phase_windows(plan, frame), frame)

    def _take(self, row: int, text: str) -> None:
        try:
            value = json.loads(text.replace(f"{GOES_ON} {GOES_ON}", ""))
        except (ValueError, RecursionError):
            raise PlanError(tr("it is not as it was exported: clear the cell")) from None
        record = dict(read_record(value, _KEYS))
        for phase in map(read_record, read_list(record.pop("phases", []))):
            self._phases.setdefault(read_text(phase.get("id")), dict(phase))
        self._links += [dict(read_record(x)) for x in read_list(record.pop("links", []))]
        if "task" in record:
            self._own[row] = dict(read_record(record.pop("task"), _OWN_KEYS))
        if record and not self._settings:
            self.stated = read_plan(
                {k: x for k, x in record.items() if k in (*_TIME_SETTINGS, "resources")}
            )
            self._settings = record

    def _frame(self, plan: PlanData, paths: list[str]) -> PlanData:
        """A plan of the details alone, without any that speak of rows which are gone."""
        ids = plan.tasks.id.tolist()
        tasks = [{"id": x, "phase": path} for x, path in zip(ids, paths, strict=True)]
        held = {ids[row]: own["held"] for row, own in self._own.items() if "held" in own}
        for row, own in self._own.items():
            tasks[row] |= {k: x for k, x in own.items() if k != "held" and paths[row]}
        ends = {*ids, *self._phases}
        phases = [
            {k: x for k, x in phase.items() if k != "parent" or str(x) in self._phases}
            for phase in self._phases.values()
        ]
        path_of = _paths(phases)
        for each in tasks:  # Where the Phase cell was edited, it wins over the stated parent.
            if "parent" in each and path_of.get(str(each["parent"])) != each["phase"]:
                del each["parent"]
        links = [x for x in self._links if {str(x.get("from")), str(x.get("to"))} <= ends]
        measure = [
            x
            for x in map(read_record, read_list(self._settings.get("measure", [])))
            if {str(x.get("from")), str(x.get("to"))} <= ends
        ]
        groups = set(plan.tasks.sync_group.tolist())
        record = {k: x for k, x in self._settings.items() if k in _SETTINGS}
        limits = read_record(record.pop("group_limits", None) or {})
        record["group_limits"] = {k: x for k, x in limits.items() if k in groups}
        for row in plan.tasks.rows_with("sync_group").tolist():
            tasks[row]["sync_group"] = plan.tasks.sync_group[row]
        if not self._settings:  # The first row is gone.
            record |= stated_settings(PlanData(units=plan.units, calendar=plan.calendar))
            record["calendars"] = {name: {} for name in plan.calendars}
            phases = [{k: x for k, x in phase.items() if k != "values"} for phase in phases]
        record["resources"] = [{"id": x} for x in plan.resources.id.tolist()]
        record["choice"] = {"at": self._settings.get("at"), "held": held}
        stated_risks = record.pop("risks", [])
        frame = read_plan(
            record | {"tasks": tasks, "phases": phases, "links": links, "measure": measure}
        )
        is_left = {*ids, *frame.phases.id.tolist()}.__contains__
        risks = read_risks(frame.units, stated_risks)
        return replace(
            frame, risks=tuple(replace(x, tasks=tuple(filter(is_left, x.tasks))) for x in risks)
        )

    def _with_phase_windows(self, plan: PlanData, frame: PlanData) -> PlanData:
        given = phase_windows(plan).tasks
        bound = outline.spelt_out(replace(plan, links=Links.of())).tasks
        for name in filter(plan.phases.has, PHASE_WINDOWS):
            shown = getattr(plan.tasks, name)
            if np.array_equal(shown, getattr(bound, name)):
                own = np.where(shown == getattr(given, name), getattr(frame.tasks, name), shown)
                plan = replace(plan, tasks=plan.tasks.with_values(slice(None), **{name: own}))
            else:
                plan = replace(plan, phases=plan.phases.with_values(slice(None), **{name: ABSENT}))
                self._notes.say(tr("The phases' windows stay on their tasks, as some were edited."))
        return plan

    def _with_phase_links(self, plan: PlanData, frame: PlanData) -> PlanData:
        """Each takes the place of its copies between tasks, if all of them are still there."""
        if not len(frame.links):
            return plan
        if self._settings.get(UNLISTED):
            return replace(plan, links=plan.links.followed_by(frame.links))
        rows_of: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for row, key in enumerate(_keys(plan.links)):
            rows_of[key].append(row)
        copies, origins = outline.links_between_tasks(frame)
        wanted: dict[int, list[tuple[Any, ...]]] = defaultdict(list)
        for origin, key in zip(origins.tolist(), _keys(copies), strict=True):
            wanted[origin].append(key)
        is_kept, is_whole = np.ones(len(plan.links), bool), np.zeros(len(frame.links), bool)
        for origin, keys in wanted.items():
            is_whole[origin] = all(rows_of[key] for key in keys)
            if is_whole[origin]:
                is_kept[[rows_of[key].pop() for key in keys]] = False
        if not is_whole.all():
            self._notes.say(
                tr("A phase's link stays between its tasks where Predecessors was edited.")
            )
        return replace(plan, links=plan.links.take(is_kept).followed_by(frame.links.take(is_whole)))


def _keys(links: Links) -> Iterator[tuple[Any, ...]]:
    return zip(*(getattr(links, name).tolist() for name in fields_of(Links)), strict=True)


def _paths(phases: list[dict[str, Any]]) -> dict[str, str]:
    """Return each phase's path by its id."""
    phases = [{k: x[k] for k in ("id", "name", "parent") if k in x} for x in phases]
    tasks = [{"id": f"\0{k}", "parent": phase.get("id")} for k, phase in enumerate(phases)]
    found = read_plan({"phases": phases, "tasks": tasks}).phases
    return dict(zip(found.id.tolist(), found.paths.tolist(), strict=False))
