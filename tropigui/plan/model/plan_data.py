"""A whole plan, as everything inside the product sees it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal, InvalidOperation
from functools import cached_property

from tropigui.plan.model.columns import Columns, Texts
from tropigui.plan.model.crews import Crews, crews_of
from tropigui.plan.model.fields import (
    OBJECTIVE_NAMES,
    BaselineDates,
    Field,
    Kind,
    Links,
    Measure,
    Named,
    Phases,
    Resources,
    Tasks,
    entry,
    fields_of,
)
from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.own_columns import OwnColumn
from tropigui.plan.model.risks import Risk, Uncertainty
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.units import Units, is_elapsed
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import N_, tr

TABLES: dict[str, type[Columns]] = {
    "tasks": Tasks,
    "links": Links,
    "phases": Phases,
    "resources": Resources,
    "measure": Measure,
}
"""The parts of a plan that are columns."""

_UNSOLVED = frozenset(
    {
        "name",
        "at",
        "baselines",
        "columns",
        "currency",
        "overhead",
        "uncertainty",
        "risks",
        "layouts",
        "carried",
        "uid",
    }
)
_SLIDER_PLACES = 30


@dataclass(frozen=True)
class Baseline:
    name: str
    dates: BaselineDates


@dataclass(frozen=True)
class PlanData:
    """A whole plan. It is immutable: the functions of `plan.edits` make changed copies."""

    tasks: Tasks = field(default_factory=Tasks.of)
    links: Links = field(default_factory=Links.of)
    name: str = entry(Kind.TEXT, N_("Name"), setting=True)
    units: Units = field(default_factory=Units)
    objective: str = entry(
        Kind.NAME,
        N_("Objective"),
        setting=True,
        default=OBJECTIVE_NAMES[0],
        names=OBJECTIVE_NAMES,
    )
    deadline: int = entry(Kind.POINT, N_("Finish by"), setting=True, loose=1)
    """A point, or `SOONEST`."""
    calendar: Calendar | None = None
    at: Decimal = Decimal(0)
    """The slider's position."""
    tighten: str = entry(
        Kind.NAME,
        N_("Tighten"),
        setting=True,
        optional=True,
        default="worst",
        names=("worst", "each"),
    )
    tolerance: int = entry(Kind.DURATION, N_("Tolerance"), setting=True, optional=True)
    status_date: int = entry(Kind.POINT, N_("Status date"), setting=True, optional=True)
    currency: str = entry(Kind.TEXT, N_("Currency"), setting=True, optional=True, solved=False)
    """An ISO code, for display."""
    overhead: int = entry(Kind.MONEY, N_("Overhead"), setting=True, optional=True, solved=False)
    """For each unit of time up to the finish."""
    carried: str = entry(Kind.TEXT, "", setting=True, optional=True, solved=False)
    """The part of an imported file that belongs to no row: see `plan.model.carried`."""
    uid: str = entry(Kind.TEXT, "", setting=True, optional=True, solved=False)
    """Tells this plan's calendar events from those of another plan of the same name."""
    group_limits: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    """By a sync group's name and one of `MEASURES`."""
    calendars: Mapping[str, Calendar] = field(default_factory=dict)
    """Further calendars by name. Each has the start of the plan's own."""
    phases: Phases = field(default_factory=Phases.of)
    resources: Resources = field(default_factory=Resources.of)
    measure: Measure = field(default_factory=Measure.of)
    baselines: tuple[Baseline, ...] = ()
    columns: tuple[OwnColumn, ...] = ()
    uncertainty: Uncertainty | None = None
    risks: tuple[Risk, ...] = ()
    layouts: tuple[Layout, ...] = ()

    @cached_property
    def crews(self) -> Crews:
        return crews_of(self.tasks, self.resources)

    @cached_property
    def has_several_clocks(self) -> bool:
        tasks, links = self.tasks, self.links
        lengths = (tasks.duration, tasks.remaining, links.lag, links.max_lag)
        return self.calendar is not None and (
            tasks.has("calendar")
            or links.has("calendar")
            or any(is_elapsed(x).any() for x in lengths)
            or bool(self.crews.of_task.any())
        )

    @property
    def phase_paths(self) -> Texts:
        """Each task's phase, as `Build / Roof`."""
        return self.phases.paths[self.tasks.parent]

    def table_at(self, end: int) -> tuple[Named, int]:
        """The table and the row that a link's end stands for."""
        return (self.tasks, end) if end >= 0 else (self.phases, ~end)

    def id_at(self, end: int) -> str:
        table, row = self.table_at(end)
        return str(table.id[row])

    def mention(self, end: int) -> str:
        table, row = self.table_at(end)
        return table.mention(row)

    def changed_settings(self, other: PlanData) -> frozenset[str]:
        """The parts other than `TABLES` that differ."""
        names = (spec.name for spec in fields(self) if spec.name not in TABLES)
        return frozenset(k for k in names if getattr(self, k) != getattr(other, k))

    def same_problem(self, other: PlanData) -> bool:
        """Whether two plans differ only in what the solver does not read, such as names."""
        is_same = self.changed_settings(other) <= _UNSOLVED and not any(
            name == "key" or fields_of(TABLES[part])[name].solved
            for part in ("tasks", "links", "phases", "measure")
            for name in getattr(self, part).changed_since(getattr(other, part))
        )
        return is_same and self.crews.same_as(other.crews)


FIELDS: dict[str, Field] = {
    name: found
    for table in [*reversed(list[type](TABLES.values())), PlanData]
    for name, found in fields_of(table).items()
}
"""Every field by name. Those that share a name share their kind and title."""


def slider_position(value: object) -> Decimal:
    """An exact decimal from 0 to 1. A float counts as the decimal that it prints as."""
    try:
        position = Decimal(str(value))
        if 0 <= position <= 1:
            return Decimal(f"{position.copy_abs():.{_SLIDER_PLACES}f}".rstrip("0").rstrip("."))
    except InvalidOperation:
        pass
    raise PlanError(tr("{value} is not a number from 0 to 1", value=quoted(value)))
