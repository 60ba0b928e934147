"""What another planner's file says, in terms that all the formats share.

Dates are wall times, or `ABSENT`; lengths are ticks.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, IntEnum, auto
from operator import attrgetter

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.cargo import Cargo
from tropigui.formats.planners.workdays import Workdays
from tropigui.plan.model.fields import Phases
from tropigui.plan.model.link_type import LinkType, enters_finish, leaves_finish
from tropigui.plan.model.own_columns import OwnColumn, OwnValue
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import Units
from tropigui.support.limits import MAX_TASKS, MAX_USES, check_count, check_counts
from tropigui.support.translation import N_

Key = str | int
"""How a link names its end: by the file's own key, or by the `number` of the row that holds it."""

MAX_ROWS = 2 * MAX_TASKS
"""Summaries and rows that are left out are no tasks, but they take memory too."""

BOTH_STARTS = ("earliest_start", "latest_start")
BOTH_FINISHES = ("earliest_finish", "latest_finish")


class Lag(IntEnum):
    WORKING = 0
    ELAPSED = 1
    PERCENT = 2


class LagClock(Enum):
    """What counts the working lags of the links into a row."""

    NAMED = auto()
    """The row's `lag_calendar`."""
    PREDECESSOR = auto()
    ALWAYS = auto()


class Reason(IntEnum):
    """Why a task may be stored on other dates than its links and its duration give."""

    NONE = 0
    LEVELLING = 1
    RESOURCES = 2
    OUTSIDE_LINK = 3


@dataclass(slots=True)
class ImportedRow:
    """One task or summary of another planner's file."""

    number: int
    key: str
    id: str
    name: str = ""
    notes: str = ""
    level: int = 1
    parent: int = -1
    """A row of the source's `phases`."""
    duration: int = ABSENT
    is_elapsed: bool = False
    calendar: str = ""
    """A key of the source's `calendars`. Any other means the project's."""
    follows_resources: bool = False
    """Whether the calendars of its resources count, and not its own."""
    waits_for_resources: bool = False
    """Whether they count beside its own."""
    lag_clock: LagClock = LagClock.NAMED
    lag_calendar: str = ""
    start: int = ABSENT
    finish: int = ABSENT
    actual_start: int = ABSENT
    actual_finish: int = ABSENT
    share_done: float = 0
    remaining: int = ABSENT
    resume: int = ABSENT
    """When the remaining work starts."""
    project_start: int = ABSENT
    """Only where it differs from the plan's."""
    earliest_start: int = ABSENT
    latest_start: int = ABSENT
    earliest_finish: int = ABSENT
    latest_finish: int = ABSENT
    as_late_as_possible: bool = False
    overrides_links: bool = False
    """It is manually scheduled, or has a mandatory constraint."""
    retains_logic: bool = False
    """Once it has finished, its successors still wait for its predecessors."""
    resumes_freely: bool = False
    """Once it has started, the links into it bind nothing."""
    reason: Reason = Reason.NONE
    work: float = 0
    """In hours, whether or not a resource does it."""
    fixed_cost: float = 0
    actual_cost: float | None = None
    """What has been spent on it. Without it, that is what its assignments state."""
    values: dict[str, OwnValue] | None = None
    """By the keys of the source's `columns`."""
    head: str = ""
    """Its kind and unique id, under which its part of the file travels."""

    @property
    def label(self) -> str:
        return self.name or self.id

    def bound(self, fields: tuple[str, ...], wall: int) -> None:
        """Set these window fields, except where they are tighter already."""
        for name in fields if wall != ABSENT else ():
            old = getattr(self, name)
            tighter = max if name.startswith("earliest") else min
            setattr(self, name, wall if old == ABSENT else tighter(old, wall))

    def mandate(self, fields: tuple[str, ...], wall: int) -> None:
        """Set a constraint that wins over links. In a file without dates it is the task's date."""
        self.bound(fields, wall)
        self.overrides_links |= wall != ABSENT
        if self.start == self.finish == ABSENT:
            self.start = wall if fields == BOTH_STARTS else ABSENT
            self.finish = wall if fields == BOTH_FINISHES else ABSENT


@dataclass(slots=True)
class ImportedResource:
    id: str
    name: str
    capacity: float = 1
    calendar: str = ""
    base_calendar: str | None = None
    """What `calendar` is derived from, if that is the resource's alone."""
    away: list[tuple[date, date]] = field(default_factory=list)
    material: str = ""
    """The unit of a material."""
    is_cost: bool = False
    """It stands for sums of money, which become fixed costs."""
    rate: float = 0
    capacities: list[tuple[int, float]] = field(default_factory=list)
    """Each limit with the wall time from which it holds, in place of `capacity`."""
    rates: list[tuple[int, float]] = field(default_factory=list)
    """The same, in place of `rate`."""
    values: dict[str, OwnValue] | None = None
    head: str = ""


@dataclass(slots=True)
class Assignment:
    row: str
    resource: str
    amount: float = 1
    hours: float | None = None
    """Its work or, of a material, its quantity."""
    cost: float | None = None
    actual_cost: float = 0
    planned_cost: float | None = None
    spans: Sequence[tuple[int, int, float | None]] = ()
    """When it works: each start and finish, with the hours between them."""


class LinkList:
    """Links whose ends may not have been read yet, packed because there can be millions."""

    _WIDTH = 6

    def __init__(self) -> None:
        self._slots: dict[Key, int] = {}
        self._cells = array("q")

    def add(
        self, source: Key, target: Key, kind: int, lag: int, unit: Lag = Lag.WORKING,
        is_firm: bool = True,
    ) -> None:  # fmt: skip
        """Append a link. One that is not firm pushes its successor but never pulls it."""
        slots = self._slots
        ends = slots.setdefault(source, len(slots)), slots.setdefault(target, len(slots))
        self._cells.extend((*ends, kind, lag, unit, is_firm))
        check_counts(len(slots) // 4, len(self._cells) // self._WIDTH)

    def columns(self, rows: list[ImportedRow]) -> Ints:
        """One array for each argument of `add`. The ends are indices of `rows`, or -1."""
        index = row_index(rows)
        row_of_slot = np.array([index.get(key, -1) for key in self._slots], np.int64)
        columns = np.array(self._cells, np.int64).reshape(-1, self._WIDTH).T
        columns[:2] = row_of_slot[columns[:2]]
        return columns

    def bridge(self, rows: list[ImportedRow], is_passed: Flags) -> list[int]:
        """Link what precedes some rows to what follows them. Returns the rows that got a link."""
        tail, head, kind, lag, unit, _ = self.columns(rows)
        is_passed, is_whole = np.append(is_passed, False), (tail >= 0) & (head >= 0)
        leaving: dict[int, list[int]] = {}
        for link in np.flatnonzero(is_passed[tail] & is_whole).tolist():
            leaving.setdefault(int(tail[link]), []).append(link)
        known, heads, steps = set(zip(tail.tolist(), head.tolist(), strict=True)), [], 0
        for first in np.flatnonzero(~is_passed[tail] & is_passed[head] & is_whole).tolist():
            for last in onward(head, leaving, int(head[first])):
                check_counts(links=(steps := steps + 1))
                a, b = int(tail[first]), int(head[last])
                if not is_passed[b] and a != b and (a, b) not in known:
                    known.add((a, b))
                    joined = LinkType.FS * leaves_finish(kind[first])
                    joined += LinkType.SF * enters_finish(kind[last])
                    self.add(rows[a].number, rows[b].number, joined, lag[last], Lag(unit[last]))
                    heads.append(b)
        return sorted(set(heads))


def onward(heads: Ints, leaving: dict[int, list[int]], task: int) -> Iterator[int]:
    """Walk the links of `leaving` out of a task, and out of the tasks that they lead to."""
    seen, waiting = {task}, [task]
    while waiting:
        for link in leaving.get(waiting.pop(), ()):
            yield link
            if (successor := int(heads[link])) not in seen:
                seen.add(successor)
                waiting.append(successor)


@dataclass
class Source:
    name: str = ""
    units: Units = field(default_factory=Units)
    start: int = ABSENT
    deadline: int = ABSENT
    status_date: int = ABSENT
    calendars: dict[str, Callable[[], Workdays]] = field(default_factory=dict)
    """Each is read only if it is used."""
    calendar: str = ""
    """The project's."""
    plan_calendar: str | None = None
    """The one that becomes the plan's, in place of the most used."""
    days: tuple[int, int] | None = None
    """The first and last day for which calendars are written out, if not those of the tasks."""
    bars_stay: bool = False
    """Tasks stay on the days where the user put them."""
    rows: list[ImportedRow] = field(default_factory=list)
    phases: Phases = field(default_factory=Phases.of)
    """The outline of a file in which summaries are no rows."""
    links: LinkList = field(default_factory=LinkList)
    resources: dict[str, ImportedResource] = field(default_factory=dict)
    assignments: list[Assignment] = field(default_factory=list)
    baselines: dict[str, dict[Key, tuple[int, int]]] = field(default_factory=dict)
    """By name, the current one last: each row's start and finish or, if `bars_stay`, duration."""
    baseline_costs: dict[str, dict[Key, float]] = field(default_factory=dict)
    currency: str = ""
    columns: dict[str, OwnColumn] = field(default_factory=dict)
    """Custom fields and codes by the file's key. Those that no row fills are left out."""
    cargo: Cargo = field(default_factory=Cargo)
    calendar_keys: dict[str, list[str]] = field(default_factory=dict)
    """Set by the conversion: the calendars that each of the plan's stands for, by its name."""
    column_names: dict[str, str] = field(default_factory=dict)
    """Set by the conversion: the name of the own column that each of `columns` became."""
    projects: dict[str, str] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    """What else the file holds, such as `roles`."""
    notes: Notes = field(default_factory=Notes)

    def add(self, row: ImportedRow) -> None:
        self.rows.append(row)
        if len(self.rows) > MAX_ROWS:
            check_counts(tasks=len(self.rows))

    def add_resource(self, key: str, resource: ImportedResource) -> None:
        self.resources.setdefault(key, resource)
        check_count(len(self.resources), MAX_ROWS, N_("resources, used or not"))

    def assign(self, assignment: Assignment) -> None:
        self.assignments.append(assignment)
        check_count(len(self.assignments), MAX_USES, N_("assignments"))


def row_index(rows: list[ImportedRow]) -> dict[Key, int]:
    """The place of each row, by its number and by its key."""
    index: dict[Key, int] = {}
    for k, row in enumerate(rows):
        index[row.number] = k
        if row.key:
            index.setdefault(row.key, k)
    return index


def column(rows: list[ImportedRow], name: str) -> Ints:
    return np.fromiter(map(attrgetter(name), rows), np.int64, len(rows))


def day_units(hours_per_day: float, hours_per_week: float) -> Units:
    """Return units of days, with the usual lengths in place of any that are impossible."""
    hours = hours_per_day if 0.01 <= hours_per_day <= 24 else Units.hours_per_day
    days = round(hours_per_week / hours, 9)
    return Units("day", hours, min(days, 7) if days >= 0.01 else Units.days_per_week)
