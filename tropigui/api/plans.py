"""Plans built and read in code."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from tropigui.api.matrices import matrices_of, record_of
from tropigui.api.plain_values import is_plain, plain, plain_record, rows_of
from tropigui.api.records import Length, Link, Phase, Point, Resource, Task
from tropigui.columns.layouts import with_layouts_checked
from tropigui.plan.model.carried import with_only_ids
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.money import money_number
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.model.references import following_layout
from tropigui.plan.records.read import PLAN_KEYS, read_plan, with_changes, with_task_changes
from tropigui.plan.records.values import read_text
from tropigui.plan.records.write import stated_baselines, stated_holds, stated_rows, stated_settings
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr

_REFERENCES = {"phases": ("parent",), "resources": ("uses", "resource"), "calendars": ("calendar",)}
_LINK_ENDS = {"source": "from", "target": "to"}


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """An immutable plan, checked when it is made: bad input raises `PlanError`.

    The keywords are the project file's, and each reads back as an attribute, in the form in which
    a file would state it. `replace` gives a changed copy.
    """

    _data: PlanData
    import_notes: tuple[str, ...] = field(compare=False)
    """What was changed or left out on the way in."""

    def __init__(
        self,
        tasks: Iterable[Task] | None = (),
        links: Iterable[Link] | None = (),
        *,
        name: str | None = None,
        unit: str = "day",
        hours_per_day: float = 8,
        days_per_week: float = 5,
        objective: str = "start-spread",
        deadline: Point | None = None,
        calendar: Mapping[str, Any] | None = None,
        choice: Mapping[str, Any] | None = None,
        tighten: str = "worst",
        group_limits: Mapping[str, Mapping[str, Length]] | None = None,
        tolerance: Length = 0,
        phases: Iterable[Phase] | None = None,
        resources: Iterable[Resource] | None = None,
        status_date: Point | None = None,
        baselines: Iterable[Mapping[str, Any]] | None = None,
        calendars: Mapping[str, Mapping[str, Any]] | None = None,
        columns: Iterable[Mapping[str, str]] | None = None,
        currency: str | None = None,
        overhead: float = 0,
        uncertainty: Iterable[float] | None = None,
        risks: Iterable[Mapping[str, Any]] | None = None,
        measure: Iterable[Mapping[str, Any]] | None = None,
        carried: str | None = None,
        layouts: Iterable[Mapping[str, Any]] | None = None,
        uid: str | None = None,
    ) -> None:
        record = _plain_parts({key: value for key, value in locals().items() if key != "self"})
        _check_references(
            record, {"phases": phases, "resources": resources, "calendars": calendars}
        )
        vars(self).update(_data=with_layouts_checked(read_plan(record)), import_notes=())

    @classmethod
    def _of(cls, data: PlanData, notes: tuple[str, ...]) -> Plan:
        plan = cls.__new__(cls)
        vars(plan).update(_data=data, import_notes=notes)
        return plan

    def __hash__(self) -> int:
        return hash((self.name, len(self._data.links), *self._data.tasks.id.tolist()))

    def __repr__(self) -> str:
        return f"<Plan {self.name!r}: {len(self._data.tasks)} tasks, {len(self._data.links)} links>"

    def replace(self, **changes: Any) -> Plan:
        """The plan made of this one's attributes, but for `changes`."""
        if changes.keys() <= set(PLAN_KEYS) and "tasks" not in changes:
            changes = {**changes, **_plain_parts(changes)}
            if data := with_changes(self._data, changes):
                return self._of(data, ())
        parts = ("tasks", "links", "phases", "resources", "measure", "baselines", "choice")
        kept = {part: getattr(self, part) for part in parts if part not in changes}
        kept = {"calendars": {}, **stated_settings(self._data), **kept}
        if "tasks" in changes:  # What belonged to a task that has gone goes with it.
            changes["tasks"] = tasks = _records(changes["tasks"])
            groups = {str(task.get("sync_group")) for task in tasks if isinstance(task, Mapping)}
            kept["group_limits"] = {k: x for k, x in self.group_limits.items() if k in groups}
            phases = _records(changes.get("phases", kept.get("phases")))
            changes |= {"phases": phases} if "phases" in changes else {}
            ids = {str(x.get("id")) for x in (*tasks, *phases) if isinstance(x, Mapping)}
            kept["risks"] = [x | {"tasks": [k for k in x["tasks"] if k in ids]} for x in self.risks]
            kept["measure"] = [x for x in self.measure if {x["from"], x["to"]} <= ids]
        data = Plan(**{**kept, "layouts": None, **changes})._data
        if "layouts" not in changes:
            layouts = (following_layout(x, data, self._data) for x in self._data.layouts)
            data = dataclasses.replace(data, layouts=tuple(layouts))
        return self._of(data, ())

    def with_task(self, id: str, /, **changes: Any) -> Plan:
        """A copy in which one task has other values. Links follow a new `id`."""
        with at_place("id"):
            name = read_text(plain(id))
        return self._of(with_task_changes(self._data, name, plain_record(changes)), ())

    def without_unseen_data(self) -> Plan:
        """A copy without what its imported file held besides what the plan shows."""
        return self._of(with_only_ids(self._data), ())

    @classmethod
    def from_matrix(
        cls,
        C: ArrayLike,
        g: ArrayLike | None = None,
        h: ArrayLike | None = None,
        A: ArrayLike | None = None,
    ) -> Plan:
        """The paper's problem: x[i] ≥ C[i, j] + x[j] and g ≤ x ≤ h. The ids count from 1.

        With `A` it minimises x⁻Ax, as in Theorem 1, and otherwise the spread of x.
        """
        return cls._of(read_plan(record_of(C, g, h, A)), ())

    def to_matrix(self) -> tuple[Floats, Floats, Floats]:
        """C, g and h in the plan's unit, for a plan on one clock."""
        return matrices_of(self._data)

    @cached_property
    def tasks(self) -> tuple[Task, ...]:
        data = self._data
        records = list(stated_rows(data, "tasks"))
        for row in data.tasks.rows_with("parent").tolist():
            records[row]["phase"] = data.phases.paths[data.tasks.parent[row]]
        return tuple(Task(**record) for record in records)

    @cached_property
    def links(self) -> tuple[Link, ...]:
        records = stated_rows(self._data, "links")
        return tuple(Link(record.pop("from"), record.pop("to"), **record) for record in records)

    @cached_property
    def phases(self) -> tuple[Phase, ...]:
        return tuple(Phase(**record) for record in stated_rows(self._data, "phases"))

    @cached_property
    def resources(self) -> tuple[Resource, ...]:
        return tuple(Resource(**x) for x in stated_rows(self._data, "resources"))

    @property
    def name(self) -> str:
        return self._data.name

    @property
    def unit(self) -> str:
        return self._data.units.unit

    @property
    def hours_per_day(self) -> float:
        return self._data.units.hours_per_day

    @property
    def days_per_week(self) -> float:
        return self._data.units.days_per_week

    @property
    def objective(self) -> str:
        return self._data.objective

    @property
    def deadline(self) -> float | str | None:
        return stated_settings(self._data).get("deadline")

    @property
    def calendar(self) -> dict[str, Any] | None:
        return stated_settings(self._data).get("calendar")

    @property
    def tighten(self) -> str:
        return self._data.tighten

    @property
    def tolerance(self) -> Any:
        return stated_settings(self._data).get("tolerance", 0)

    @property
    def status_date(self) -> float | str | None:
        return stated_settings(self._data).get("status_date")

    @property
    def group_limits(self) -> dict[str, Any]:
        return dict(stated_settings(self._data).get("group_limits", {}))

    @property
    def calendars(self) -> dict[str, Any]:
        return dict(stated_settings(self._data).get("calendars", {}))

    @property
    def currency(self) -> str | None:
        return self._data.currency or None

    @property
    def carried(self) -> str | None:
        return self._data.carried or None

    @property
    def uid(self) -> str | None:
        return self._data.uid or None

    @property
    def overhead(self) -> float:
        return money_number(self._data.overhead)

    @property
    def uncertainty(self) -> list[float] | None:
        return stated_settings(self._data).get("uncertainty")

    @property
    def risks(self) -> list[dict[str, Any]]:
        return list(stated_settings(self._data).get("risks", []))

    @property
    def measure(self) -> list[dict[str, Any]]:
        return list(stated_rows(self._data, "measure"))

    @property
    def columns(self) -> list[dict[str, str]]:
        return list(stated_settings(self._data).get("columns", []))

    @property
    def layouts(self) -> list[dict[str, Any]]:
        return list(stated_settings(self._data).get("layouts", []))

    @property
    def baselines(self) -> list[dict[str, Any]]:
        return list(stated_baselines(self._data))

    @property
    def choice(self) -> dict[str, Any]:
        return {"at": float(self._data.at), "held": stated_holds(self._data)}


def _plain_parts(given: dict[str, Any]) -> dict[str, Any]:
    record = plain_record({k: x for k, x in given.items() if k not in (*TABLES, "baselines")})
    for part in given.keys() - record.keys():
        with at_place(part):
            record[part] = _records(given[part])
    return record


def _records(items: Iterable[Any] | None) -> list[Any]:
    return [_record(item) for item in rows_of(items)]


def _record(item: object) -> object:
    if isinstance(item, Mapping):
        record = item if is_plain(item) else plain_record(item)
        if not (record.keys() & _LINK_ENDS.keys() and "id" not in record):
            is_unnamed = _is_same_text(record.get("name"), record.get("id"))
            return {**record, "name": None} if is_unnamed else record
    elif isinstance(item, Link):
        record = vars(item)
    elif isinstance(item, Task | Phase | Resource):
        return vars(item) | {"name": None} if _is_same_text(item.name, item.id) else vars(item)
    else:
        return item  # Reading names it in its error.
    return {_LINK_ENDS.get(key, key): value for key, value in record.items()}


def _is_same_text(name: object, id: object) -> bool:
    return isinstance(name, str | int) and type(name) is type(id) and name == id


def _refers(value: object) -> bool:
    return isinstance(value, str | Mapping) and bool(value)


def _check_references(record: dict[str, Any], given: dict[str, object]) -> None:
    """Refuse tasks and links that were taken from a plan without the tables that they refer to."""
    rows = [
        row
        for row in (*record["tasks"], *record["links"], *record["resources"])
        if isinstance(row, Mapping)
    ]
    for table, keys in _REFERENCES.items():
        if given[table] is None and any(_refers(row.get(key)) for row in rows for key in keys):
            advice = tr(
                "the tasks or links refer to {table}: pass `{table}=` too, or change a plan with"
                " its `replace`"
            )
            raise PlanError(advice.format(table=table))
