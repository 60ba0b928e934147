"""From records, with a project file's keys, to a checked plan."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from tropigui.plan.edits.tasks import set_task_values
from tropigui.plan.model import outline
from tropigui.plan.model.fields import MEASURES, BaselineDates, Kind, Tasks, fields_of
from tropigui.plan.model.money import money_of
from tropigui.plan.model.plan_data import FIELDS, TABLES, Baseline, PlanData, slider_position
from tropigui.plan.model.references import following_ids
from tropigui.plan.model.validation.plan_faults import InvalidValue, check, check_ids, check_nesting
from tropigui.plan.records import values
from tropigui.plan.records.layouts import read_layouts
from tropigui.plan.records.read_columns import read_table, record_keys, row_named
from tropigui.plan.records.risks import read_risks, read_uncertainty
from tropigui.plan.records.values import Record
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import UNITS, Units
from tropigui.support import limits
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import N_, tr

T = TypeVar("T")

PLAN_KEYS = (
    *fields_of(PlanData),
    "unit",
    "hours_per_day",
    "days_per_week",
    "calendar",
    "calendars",
    "group_limits",
    *TABLES,
    "columns",
    "uncertainty",
    "risks",
    "layouts",
    "baselines",
    "choice",
)


def read_plan(
    record: Record,
    progress: Progress = unwatched,
    notes: list[str] | None = None,
) -> PlanData:
    """Read and check a whole plan. What is left out of it is told in `notes`."""
    values.read_record(record, PLAN_KEYS)
    plan = with_settings(_with_time(record), record)
    plan = replace(
        plan, columns=_optional(record, "columns", values.read_own_columns, plan.columns)
    )
    records: dict[str, list[Any]] = {k: _optional(record, k, values.read_list, []) for k in TABLES}
    limits.check_counts(len(records["tasks"]), len(records["links"]))
    limits.check_measure(len(records["measure"]))
    limits.check_count(len(records["phases"]), limits.MAX_PHASES, N_("phases"))
    resources, _ = read_table("resources", records["resources"], plan, {}, unwatched)
    phases, phase_texts = read_table("phases", records["phases"], plan, {}, unwatched)
    tasks, texts = read_table("tasks", records["tasks"], plan, {}, stretch(progress, 0, 0.4))
    ids = tasks.id.tolist()
    row_of = dict(zip(ids, range(len(ids)), strict=True))
    if len(row_of) < len(ids) or len(phases):
        check_ids(ids, phases.id.tolist())
    plan = replace(plan, tasks=tasks, phases=phases, resources=resources)
    with placing(plan):
        plan = _with_outline(plan, phase_texts, texts)
    plan = _with_joining(plan, "links", records["links"], row_of, stretch(progress, 0.4, 0.9))
    plan = _with_joining(plan, "measure", records["measure"], row_of, stretch(progress, 0.9, 1))
    plan = _optional(record, "baselines", partial(_with_baselines, plan, row_of), plan)
    plan = _optional(record, "choice", partial(with_choice, plan, row_of), plan)
    layouts = _optional(record, "layouts", partial(read_layouts, plan), plan.layouts)
    plan = replace(plan, layouts=layouts)
    with placing(plan):
        tidy = outline.tidied(check(plan))
    if notes is not None and len(tidy.phases) < len(plan.phases):
        gone = plan.phases.labels()[outline.first_tasks(plan) == len(tasks)]
        names = ", ".join(map(quoted, gone[:5]))
        notes.append(
            tr("A phase without tasks was left out, with its links: {names}.", names=names)
        )
    return following_ids(tidy, plan)


def with_changes(plan: PlanData, record: Record) -> PlanData | None:
    """The plan with just these keys read again; None if the meaning of others depends on them."""
    by_id = record.keys() & {"links", "measure", "baselines", "choice"}
    alone = {*fields_of(PlanData), "group_limits", "uncertainty", "risks", *by_id}
    if record.keys() - alone - ({"calendar"} if record.get("calendar") else set()):
        return None
    new = plan
    if calendar := _optional(record, "calendar", values.read_calendar, None):
        named = {name: replace(own, start=calendar.start) for name, own in plan.calendars.items()}
        new = replace(new, calendar=calendar, calendars=named)
    new = with_settings(new, record)
    row_of = {name: row for row, name in enumerate(plan.tasks.id.tolist())} if by_id else {}
    if "links" in record:
        limits.check_counts(links=len(record["links"]))
        new = _with_joining(new, "links", record["links"], row_of, unwatched)
    if "measure" in record:
        limits.check_measure(len(record["measure"]))
        new = _with_joining(new, "measure", record["measure"], row_of, unwatched)
    for key, read, empty in (("baselines", _with_baselines, []), ("choice", with_choice, {})):
        if key in record:
            with at_place(key):
                new = read(new, row_of, empty if record[key] is None else record[key])
    with placing(new):
        return check(new, plan)


def with_task_changes(plan: PlanData, name: str, record: Record) -> PlanData:
    """The plan with these keys of one task read again."""
    rows = np.flatnonzero(plan.tasks.id == name)
    if not len(rows):
        raise PlanError(tr("no task has the id {name}", name=quoted(name)))
    with at_place(tr("task {rows} ({name})", rows=rows[0] + 1, name=quoted(name))):
        values.read_record(record, record_keys("tasks"))
        columns: dict[str, Any] = {}
        for field in fields_of(Tasks).values():
            if field.kind == Kind.POSITION and field.key in record:
                place = _optional(record, field.key, values.read_position, (np.nan, np.nan))
                columns["x"], columns["y"] = place
            elif field.kind == Kind.PHASE and field.key in record:
                columns[field.name] = _optional(record, field.key, partial(_phase_row, plan), -1)
            elif field.key in record:
                read = partial(values.read_value, field, plan)
                columns[field.name] = [_optional(record, field.key, read, field.default)]
        if "phase" in record:
            path = _optional(record, "phase", values.read_text, "")
            plan, row_of_path = outline.with_named_phases(plan, [path])
            columns["parent"] = row_of_path[path]
        return set_task_values(plan, rows, **columns)


def _phase_row(plan: PlanData, value: object) -> int:
    if (name := values.read_text(value)) not in (ids := plan.phases.id.tolist()):
        raise PlanError(tr("no phase has the id {name}", name=quoted(name)))
    return int(ids.index(name))


def _with_joining(
    plan: PlanData, part: str, records: list[Any], row_of: dict[str, int], progress: Progress
) -> PlanData:
    """The plan with its links, or the entries of its measure, read from these records."""
    of_phases = {name: ~row for row, name in enumerate(plan.phases.id.tolist())}
    ends = row_of | of_phases if of_phases else row_of
    return replace(plan, **{part: read_table(part, records, plan, ends, progress)[0]})


def with_settings(plan: PlanData, record: Record) -> PlanData:
    """The plan, unchecked, with those single values, limits and risks that `record` has."""
    settings = {
        name: _optional(record, name, partial(values.read_value, field, plan), field.default)
        for name, field in fields_of(PlanData).items()
        if name in record
    }
    if "group_limits" in record:
        settings["group_limits"] = _optional(
            record, "group_limits", partial(_read_limits, plan), dict[str, dict[str, int]]()
        )
    if "uncertainty" in record:
        settings["uncertainty"] = _optional(record, "uncertainty", read_uncertainty, None)
    if "risks" in record:
        settings["risks"] = _optional(
            record, "risks", partial(read_risks, plan.units), PlanData.risks
        )
    return replace(plan, **settings)


def with_choice(plan: PlanData, row_of: dict[str, int], value: object) -> PlanData:
    choice = values.read_record(value, ("at", "held"))
    _optional(choice, "at", values.read_number, 0.0)  # A text is no number in a file.
    held = np.full(len(plan.tasks), ABSENT)
    holds: Record = _optional(choice, "held", values.read_record, {})
    for name, point in holds.items():
        with at_place(tr("held: {name}", name=quoted(name))):
            row = row_named(row_of, name)
            if point is not None:
                held[row] = values.read_point(point, plan.units, plan.calendar)
    at = _optional(choice, "at", slider_position, PlanData.at)
    return replace(plan, tasks=replace(plan.tasks, held=held), at=at)


@contextmanager
def placing(plan: PlanData) -> Iterator[None]:
    try:
        yield
    except InvalidValue as error:
        raise error.placed_in(plan) from None


def _optional(record: Record, key: str, read: Callable[[Any], T], default: T) -> T:
    with at_place(key):
        return default if record.get(key) is None else read(record[key])


def _with_time(record: Record) -> PlanData:
    units = Units(
        _optional(record, "unit", partial(values.read_name, names=UNITS), Units.unit),
        _optional(record, "hours_per_day", values.read_number, Units.hours_per_day),
        _optional(record, "days_per_week", values.read_number, Units.days_per_week),
    )
    calendar = _optional(record, "calendar", values.read_calendar, None)
    named = _optional(
        record, "calendars", partial(_read_calendars, calendar), dict[str, Calendar]()
    )
    return PlanData(units=units, calendar=calendar, calendars=named)


def _read_calendars(own: Calendar | None, value: object) -> dict[str, Calendar]:
    given = {k: x for k, x in values.read_record(value).items() if x is not None}
    limits.check_count(len(given), limits.MAX_CALENDARS, N_("calendars"))
    found = {}
    for name, calendar in given.items():
        with at_place(quoted(name)):
            if not own:
                raise PlanError(tr("a further calendar needs the plan to have a calendar"))
            found[values.read_text(name)] = values.read_calendar(calendar, own.start)
    return found


def _read_limits(plan: PlanData, value: object) -> dict[str, dict[str, int]]:
    found, read = {}, partial(values.read_value, FIELDS["tolerance"], plan)
    for group, given in values.read_record(value).items():
        with at_place(quoted(group)):
            record = values.read_record({} if given is None else given, MEASURES)
            own = {k: _optional(record, k, read, 0) for k in record if record[k] is not None}
        if own:
            found[values.read_text(group)] = own
    return found


def _with_outline(plan: PlanData, of_phases: dict[str, Any], of_tasks: dict[str, Any]) -> PlanData:
    row_of = {"": -1} | {name: row for row, name in enumerate(plan.phases.id.tolist())}

    def parents(part: str, texts: dict[str, Any]) -> Any:
        table = getattr(plan, part)
        if "parent" not in texts:
            return table
        rows = np.array([row_of.get(name, ABSENT) for name in texts["parent"].tolist()], np.int64)
        for row in np.flatnonzero(rows == ABSENT)[:1].tolist():
            raise InvalidValue(
                tr("no phase has the id {texts}", texts=quoted(texts["parent"][row])),
                "parent",
                part,
                row,
            )
        return replace(table, parent=np.maximum(rows, -1))

    paths = of_tasks.get("phase", np.full(0, "", object))
    tasks = parents("tasks", of_tasks)
    plan = replace(plan, tasks=tasks, phases=parents("phases", of_phases))
    check_nesting(plan)
    if not len(paths):
        return plan
    rows = np.flatnonzero((paths != "") & (paths != plan.phase_paths))
    for row in rows[tasks.parent[rows] >= 0][:1].tolist():
        raise InvalidValue(
            tr("it disagrees with the phase {paths}", paths=quoted(paths[row])),
            "parent",
            "tasks",
            row,
        )
    plan, row_of_path = outline.with_named_phases(plan, paths[rows].tolist())
    return replace(
        plan, tasks=tasks.with_values(rows, parent=[row_of_path[x] for x in paths[rows]])
    )


def _with_baselines(plan: PlanData, row_of: dict[str, int], value: object) -> PlanData:
    given = values.read_list(value)
    limits.check_count(len(given), limits.MAX_BASELINES, N_("baselines"))
    baselines = []
    for number, each in enumerate(given, 1):
        with at_place(tr("baseline {number}", number=number)):
            record = values.read_record(each, ("name", "tasks"))
            dates = _optional(
                record, "tasks", partial(_read_dates, plan, row_of), BaselineDates.of()
            )
            baselines.append(Baseline(_optional(record, "name", values.read_text, ""), dates))
    return replace(plan, baselines=tuple(baselines))


def _read_dates(plan: PlanData, row_of: dict[str, int], value: object) -> BaselineDates:
    """An id that no task has is that of a task that has been removed since."""
    pairs, read = {}, partial(values.read_point, units=plan.units, calendar=plan.calendar)
    read_text = cache(read)  # Most dates recur.
    for name, pair in values.read_record(value).items():
        with at_place(quoted(name)):
            if pair is None:
                continue
            if len(ends := values.read_list(pair)) not in (2, 3):
                raise values.wrong(pair, tr("[start, finish] or [start, finish, cost]"))
            cost = ABSENT if ends[2:] in ([], [None]) else money_of(values.read_number(ends[2]))
            dates = [read_text(x) if type(x) is str else read(x) for x in ends[:2]]
            pairs[values.read_text(name)] = [*dates, cost]
    start, finish, costs = np.array(list(pairs.values()), np.int64).reshape(-1, 3).T
    entries = BaselineDates.of(len(pairs), id=list(pairs), start=start, finish=finish, cost=costs)
    rows = np.array([row_of.get(name, -1) for name in pairs], np.int64)
    return replace(entries, key=np.where(rows < 0, entries.key, np.append(plan.tasks.key, 0)[rows]))
