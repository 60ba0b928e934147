"""Tasks, links, phases and resources as scripts hold them. The keywords are the file's keys."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tropigui.api.plain_values import is_plain, plain_record

Length = float | Decimal | Fraction | timedelta | str
Point = Length | date


@dataclass(frozen=True)
class _Plain:
    def __post_init__(self) -> None:
        if not is_plain(given := vars(self)):
            for key, value in plain_record(given).items():
                given[key] = getattr(type(self), key, None) if value is None else value


@dataclass(frozen=True)
class _Identified(_Plain):
    id: str
    name: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.name is None:
            object.__setattr__(self, "name", self.id)


@dataclass(frozen=True)
class Task(_Identified):
    """A task. Its name is its id unless one is given."""

    _: KW_ONLY
    duration: Length = 0
    earliest_start: Point | None = None
    latest_start: Point | None = None
    earliest_finish: Point | None = None
    latest_finish: Point | None = None
    sync_group: str | None = None
    phase: str | None = None
    notes: str | None = None
    position: Sequence[float] | None = None
    parent: str | None = field(default=None, compare=False)
    uses: Mapping[str, Any] | None = field(default=None, hash=False)
    actual_start: Point | None = None
    actual_finish: Point | None = None
    remaining: Length | None = None
    calendar: str | None = None
    milestone_at: str | None = None
    ignore_resource_calendars: bool = False
    fixed_cost: float = 0
    actual_cost: float | None = None
    shortest: Length | None = None
    rush_cost: float = 0
    optimistic: Length | None = None
    likely: Length | None = None
    pessimistic: Length | None = None
    values: Mapping[str, Any] | None = field(default=None, hash=False)
    carried: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.position, list):
            object.__setattr__(self, "position", tuple(self.position))


@dataclass(frozen=True)
class Link(_Plain):
    """A link between two ids, of tasks or phases."""

    source: str
    target: str
    _: KW_ONLY
    type: str = "SS"
    lag: Length = 0
    max_lag: Length | None = None
    ignored: bool = False
    resource: str | None = None
    calendar: str | None = None


@dataclass(frozen=True)
class Phase(_Identified):
    """A summary of the tasks and phases that name it as their `parent`."""

    _: KW_ONLY
    parent: str | None = None
    notes: str | None = None
    earliest_start: Point | None = None
    latest_finish: Point | None = None
    values: Mapping[str, Any] | None = field(default=None, hash=False)
    carried: str | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Resource(_Identified):
    """Something that tasks use, and of which there is only so much."""

    _: KW_ONLY
    capacity: float = 1
    calendar: str | None = None
    away: Sequence[str | date] | None = field(default=None, hash=False)
    rate: float = 0
    material: str | None = None
    values: Mapping[str, Any] | None = field(default=None, hash=False)
    carried: str | None = field(default=None, repr=False)
