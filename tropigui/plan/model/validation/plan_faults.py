"""What every plan must satisfy. Edits and the file reader share it, so what is saved reopens."""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import Any

import numpy as np

from tropigui.plan.model.crews import never_working, timed_rows
from tropigui.plan.model.fields import (
    ESTIMATES,
    MEASURES,
    Field,
    Kind,
    fields_of,
)
from tropigui.plan.model.outline import Members
from tropigui.plan.model.plan_data import FIELDS, TABLES, PlanData
from tropigui.plan.model.risks import risk_faults, uncertainty_fault
from tropigui.plan.model.validation.value_faults import value_faults
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Flags
from tropigui.plan.time.points import ABSENT, DAY, SOONEST
from tropigui.plan.time.units import is_elapsed
from tropigui.support import limits
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import N_, tr

_FACTS = frozenset({"actual_start", "actual_finish", "remaining"})


class InvalidValue(PlanError):
    """A value that no plan may hold. The message is the cause alone, without the place."""

    def __init__(self, cause: str, field: str, part: str = "", row: int = 0) -> None:
        super().__init__(cause)
        self.field, self.part, self.row = field, part, row

    def placed_in(self, plan: PlanData) -> PlanError:
        place = [FIELDS[self.field].key or self.field] if self.field in FIELDS else [self.field]
        if self.part:
            table = getattr(plan, self.part)
            ends = (table.source, table.target) if self.part in ("links", "measure") else ()
            names = [plan.id_at(end[self.row]) for end in ends] or [table.id[self.row]]
            place.insert(
                0, f"{row_words(self.part, self.row + 1)} ({tr(' to ').join(map(quoted, names))})"
            )
        return PlanError(": ".join([*place, str(self)]))


def check(plan: PlanData, before: PlanData | None = None) -> PlanData:
    """Return `plan`, or raise `PlanError`. What it shares with `before` is known to be sound."""
    _check_counts(plan)
    settings = plan.changed_settings(before or PlanData())
    changed = {
        part: getattr(plan, part).changed_since(getattr(before, part))
        if before
        else {*fields_of(table)}
        for part, table in TABLES.items()
    }
    # What a column refers to may have gone.
    stale: set[Kind] = {Kind.USES, Kind.RESOURCE} if "id" in changed["resources"] else set()
    stale |= {Kind.CALENDAR} if "calendars" in settings else set()
    stale |= {Kind.VALUES} if "columns" in settings else set()
    stale |= (
        {Kind.POINT, Kind.LENGTH, Kind.DURATION, Kind.DAYS} if "calendar" in settings else set()
    )
    for part, table in TABLES.items():
        for name, field in fields_of(table).items():
            if name in changed[part] or field.kind in stale:
                _check_column(plan, part, field)
    if any("id" in changed[k] and _has_new_ids(plan, before, k) for k in ("tasks", "phases")):
        check_ids(plan.tasks.id.tolist(), plan.phases.id.tolist())
    if "id" in changed["resources"]:
        check_ids(plan.resources.id.tolist(), part="resources")
    if "parent" in changed["phases"]:
        check_nesting(plan)
    if len(plan.phases) and (changed["links"] or "parent" in changed["tasks"] | changed["phases"]):
        _check_phase_links(plan)
    if changed["tasks"] & _FACTS or "calendar" in settings:
        _check_facts(plan)
    if plan.resources.has("calendar") and _may_stop_work(plan, before, changed["tasks"]):
        _check_common_time(plan)
    if changed["tasks"] & {"duration", "shortest", *ESTIMATES}:
        _check_other_durations(plan)
    if changed["measure"]:
        _check_measure(plan)
    if "risks" in settings or "calendar" in settings:
        _check_risks(plan)
    if settings - {"at"}:
        _check_settings(plan)
    return plan


def check_field(plan: PlanData, part: str, name: str) -> None:
    """Check the values of one column, whatever the other columns hold."""
    _check_column(plan, part, FIELDS[name])


def _has_new_ids(plan: PlanData, before: PlanData | None, part: str) -> bool:
    """Removing or moving rows cannot make two ids clash, and looking takes long."""
    if not before:
        return True
    table, old = getattr(plan, part), getattr(before, part)
    rows = old.rows_for(table.key)
    if (rows < 0).any() or np.bincount(rows).max(initial=0) > 1:
        return True
    return bool(old.id[rows].tobytes() != table.id.tobytes())  # The very same objects.


def check_ids(ids: list[str], phase_ids: Iterable[str] = (), part: str = "tasks") -> None:
    every = [*ids, *phase_ids]
    if len(set(every)) == len(every) and all(map(str.strip, every)):
        return
    seen: dict[str, tuple[str, int]] = {}
    for k, name in enumerate(every, 1):
        own = (part, k) if k <= len(ids) else ("phases", k - len(ids))
        if not name.strip():
            raise PlanError(tr("{row} needs an id", row=row_words(*own)))
        if (first := seen.setdefault(name, own)) != own:
            slots = {"first": row_words(*first), "second": row_words(*own), "id": quoted(name)}
            raise PlanError(tr("{first} and {second} have the same id, {id}", **slots))


def row_words(part: str, number: int) -> str:
    """Name a row of one of `TABLES` by its number, as `task 3`."""
    return {
        "tasks": tr("task {number}"),
        "links": tr("link {number}"),
        "phases": tr("phase {number}"),
        "resources": tr("resource {number}"),
        "measure": tr("measure entry {number}"),
    }[part].format(number=number)


def check_nesting(plan: PlanData) -> None:
    """Refuse an outline that is circular or too deep, before other code follows parents."""
    for part in ("tasks", "phases"):
        _check_column(plan, part, FIELDS["parent"])
    phases = plan.phases
    for row in np.flatnonzero(phases.depth >= limits.MAX_NESTING)[:1].tolist():
        above: dict[int, None] = {}
        while row >= 0 and row not in above:
            above[row], row = None, int(phases.parent[row])
        if row < 0:
            cause = tr("nested deeper than the limit of {limit} levels", limit=limits.MAX_NESTING)
            raise InvalidValue(cause, "parent", "phases", next(iter(above)))
        names = ", ".join(
            quoted(phases.label(k)) for k in list(above)[list(above).index(row) :][:5]
        )
        raise InvalidValue(
            tr("a phase cannot lie inside itself ({names})", names=names), "parent", "phases", row
        )


def _check_counts(plan: PlanData) -> None:
    limits.check_counts(len(plan.tasks), len(plan.links))
    limits.check_count(len(plan.phases), limits.MAX_PHASES, N_("phases"))
    limits.check_count(len(plan.resources), limits.MAX_RESOURCES, N_("resources"))
    limits.check_measure(len(plan.measure))
    limits.check_count(len(plan.calendars), limits.MAX_CALENDARS, N_("calendars"))
    limits.check_count(len(plan.baselines), limits.MAX_BASELINES, N_("baselines"))


def _check_column(plan: PlanData, part: str, field: Field) -> None:
    table = getattr(plan, part)
    if field.kind in (Kind.ID, Kind.TEXT, Kind.FLAG):
        return
    if field.kind == Kind.POSITION:
        _refuse(
            np.isnan(table.x) != np.isnan(table.y), tr("a position has an x and a y"), "x", part
        )
    rows = np.arange(len(table)) if field.kind == Kind.END else table.rows_with(field.name)
    values = getattr(table, field.name)
    for bad, cause in value_faults(
        plan, field, values if len(rows) == len(table) else values[rows]
    ):
        if np.any(bad):
            raise InvalidValue(cause, field.name, part, int(rows[np.argmax(bad)]))


def _refuse(bad: Flags, cause: str, field: str, part: str) -> None:
    if bad.any():
        raise InvalidValue(cause, field, part, int(bad.argmax()))


def _check_phase_links(plan: PlanData) -> None:
    """Anything else would bind "one of its tasks", which is not max-plus."""
    links = plan.links
    if not (at_phase := links.at_phase).any():
        return
    for bad, field, cause in (
        (
            (links.source < 0) & ~links.from_finish,
            "type",
            tr("a link can leave only the finish of a phase, not its start: use its first task"),
        ),
        (
            (links.target < 0) & links.to_finish,
            "type",
            tr("a link can enter only the start of a phase, not its finish: use its last task"),
        ),
        (
            at_phase & (links.max_lag != ABSENT),
            "max_lag",
            tr("a link of a phase has no maximum lag: link its tasks instead"),
        ),
        (
            at_phase & Members(plan).overlap(links.source, links.target),
            "target",
            tr("a phase cannot be linked with itself, or with what lies inside it"),
        ),
    ):
        _refuse(bad, cause, field, "links")


def _may_stop_work(plan: PlanData, before: PlanData | None, changed: Set[str]) -> bool:
    return (
        not before
        or bool(changed & {"key", "calendar"})
        or plan.calendars != before.calendars
        or not plan.crews.same_as(before.crews)
    )


def _check_common_time(plan: PlanData) -> None:
    for row in never_working(plan.tasks, plan.crews, plan.calendars)[:1].tolist():
        resources, used = plan.resources, dict(plan.tasks.uses[row])
        timed = [
            k for k in timed_rows(resources) if resources.calendar[k] and resources.id[k] in used
        ]
        cause = (
            tr(
                "{task} can never work: its calendar, {calendar}, and {names} have no working"
                " time in common"
            )
            if plan.tasks.calendar[row]
            else tr("{task} can never work: {names} have no working time in common")
        ).format(
            task=quoted(plan.tasks.label(row)),
            calendar=quoted(plan.tasks.calendar[row]),
            names=", ".join(quoted(resources.label(k)) for k in timed),
        )
        raise InvalidValue(cause, "uses", "tasks", row)


def _check_facts(plan: PlanData) -> None:
    tasks = plan.tasks
    if not any(map(tasks.has, _FACTS)):
        return
    start, finish = tasks.actual_start, tasks.actual_finish
    is_finished = finish != ABSENT
    _refuse(
        is_finished & (start == ABSENT),
        tr("an actual finish needs an actual start"),
        "actual_finish",
        "tasks",
    )
    unstarted = (tasks.remaining != ABSENT) & (start == ABSENT)
    _refuse(unstarted, tr("remaining work needs an actual start"), "remaining", "tasks")
    first = points.walls(start)
    last = points.walls(finish) + (DAY - 1) * points.is_whole_day(finish)
    if plan.calendar:
        mixed = is_finished & (points.is_dated(start) != points.is_dated(finish))
        first = np.where(mixed & points.is_dated(start), plan.calendar.ticks_at(first), first)
        last = np.where(mixed & points.is_dated(finish), plan.calendar.ticks_at(last), last)
    cause = tr("the actual finish is before the actual start")
    _refuse(is_finished & (last < first), cause, "actual_finish", "tasks")


def _check_other_durations(plan: PlanData) -> None:
    """A missing likely duration is the duration itself, so the others lie on either side of it."""
    tasks = plan.tasks
    if not any(map(tasks.has, ("shortest", *ESTIMATES))):
        return
    likely = np.where(tasks.likely == ABSENT, tasks.duration, tasks.likely)
    for name, less, more, cause in (
        ("shortest", tasks.shortest, tasks.duration, tr("that is longer than the duration")),
        ("optimistic", tasks.optimistic, likely, tr("that is longer than the likely duration")),
        ("pessimistic", likely, tasks.pessimistic, tr("that is shorter than the likely duration")),
    ):
        _refuse(
            plan.units.is_longer(less, more) & (getattr(tasks, name) != ABSENT),
            cause,
            name,
            "tasks",
        )


def _check_measure(plan: PlanData) -> None:
    entries = plan.measure
    for end in ("source", "target"):
        _refuse(getattr(entries, end) < 0, tr("a measure joins tasks, not phases"), end, "measure")
    _refuse(is_elapsed(entries.weight), tr("a weight is working time"), "weight", "measure")


def _check_risks(plan: PlanData) -> None:
    limits.check_count(len(plan.risks), limits.MAX_RISKS, N_("risks"))
    ids = [set(table.id.tolist() if plan.risks else ()) for table in (plan.tasks, plan.phases)]
    for number, risk in enumerate(plan.risks, 1):
        of_delay = value_faults(plan, FIELDS["duration"], np.array([risk.delay]))
        faults = [("delay", cause) for bad, cause in of_delay if np.any(bad)]
        for key, cause in [*faults, *risk_faults(risk, *ids)]:
            place = tr("risk {number}", number=number) + f" ({quoted(risk.name)})" * bool(risk.name)
            raise InvalidValue(f"{place}: {key}: {cause}", "risks")


def _check_settings(plan: PlanData) -> None:
    def check_values(name: str, field: Field, values: Any) -> None:
        for bad, cause in value_faults(plan, field, np.array(values, field.dtype, ndmin=1)):
            if np.any(bad):
                raise InvalidValue(cause, name)

    for name, field in fields_of(PlanData).items():
        value = getattr(plan, name)
        if value != field.default and (name, value) != ("deadline", SOONEST):
            check_values(name, field, value)
    if plan.uncertainty and (fault := uncertainty_fault(plan.uncertainty)):
        raise InvalidValue(fault, "uncertainty")
    lengths = [("tolerance", plan.tolerance)]
    for group, own in plan.group_limits.items():
        if not group or not (plan.tasks.sync_group == group).any() or not {*own} <= {*MEASURES}:
            raise InvalidValue(
                tr("no task is in the sync group {group}", group=quoted(group)), "group_limits"
            )
        lengths += [("group_limits", limit) for limit in own.values()]
    for name, length in lengths:
        if is_elapsed(length):
            raise InvalidValue(
                tr("that counts the plan's working time, so it cannot be elapsed"), name
            )
        check_values(name, FIELDS["tolerance"], length)
    if plan.calendars and not plan.calendar:
        raise InvalidValue(tr("further calendars need the plan to have a calendar"), "calendars")
    if not all(map(str.strip, plan.calendars)):
        raise InvalidValue(tr("a calendar needs a name"), "calendars")
    names = [column.name for column in plan.columns]
    limits.check_count(len(names), limits.MAX_OWN_COLUMNS, N_("columns"))
    if not all(map(str.strip, names)) or len(set(names)) < len(names):
        raise InvalidValue(tr("each column needs a name of its own"), "columns")
    limits.check_count(len(plan.layouts), limits.MAX_LAYOUTS, N_("layouts"))
    names = [layout.name for layout in plan.layouts]
    for number, name in enumerate(names, 1):
        if not name.strip() or names.index(name) < number - 1:
            cause = tr("layout {number}: each layout needs a name of its own", number=number)
            raise InvalidValue(cause, "layouts")
    for baseline in plan.baselines:
        check_values(
            "baselines", FIELDS["status_date"], np.r_[baseline.dates.start, baseline.dates.finish]
        )
