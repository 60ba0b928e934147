"""The field table: every field of a task, a link, a phase and a resource, declared once.

The file, its schema, validation, the tables, the inspector, the clipboard and the CSV all read it.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, fields
from datetime import date
from enum import Enum, auto
from functools import cache, cached_property
from typing import Any

import numpy as np

from tropigui.plan.model.columns import Columns, Floats, Texts
from tropigui.plan.model.link_type import enters_finish, leaves_finish
from tropigui.plan.time.kinds import Flags, Ints, Lengths, Points
from tropigui.plan.time.points import ABSENT
from tropigui.support.limits import MAX_NESTING
from tropigui.support.translation import N_, tr

WINDOW_FIELDS = ("earliest_start", "latest_start", "earliest_finish", "latest_finish")
ESTIMATES = ("optimistic", "likely", "pessimistic")
OBJECTIVE_NAMES = (
    "start-spread",
    "finish-spread",
    "makespan",
    "finish",
    "finish-then-spread",
    "custom",
)
MEASURES = OBJECTIVE_NAMES[:3]
"""What a sync group's limit can bound."""

PHASE_SEPARATOR = " / "
WHOLE = 100
"""Amounts of a resource count hundredths."""

MONEY = 10_000
"""Money counts ten-thousandths of the currency's unit, so that sums and rates are exact."""


@dataclass(frozen=True)
class FixedWork:
    """A use of so many ticks of work whatever the task's duration, spread evenly over it."""

    ticks: int


@dataclass(frozen=True, order=True)
class Part:
    """A use of `amount` for `length` ticks, beginning `after` so many ticks of the task."""

    after: int
    length: int
    amount: int


Use = int | FixedWork | tuple[Part, ...]
"""An amount throughout the task or, of a material, its quantity; fixed work; or parts."""
Uses = frozenset[tuple[str, Use]]
"""Pairs of a resource's id and its use."""
DayRanges = frozenset[tuple[date, date]]
"""Pairs of a first and a last day."""

_LONGEST_MENTION = 100
_UNSOLVED: dict[str, Any] = {"optional": True, "solved": False}


class Kind(Enum):
    """How a field's values are held, read, checked and shown."""

    ID = auto()
    TEXT = auto()
    NAME = auto()
    """One of the field's `names`."""
    FLAG = auto()
    LENGTH = auto()
    """Ticks of either sign, perhaps tagged as elapsed."""
    DURATION = auto()
    """A length that is not negative."""
    POINT = auto()
    POSITION = auto()
    END = auto()
    """A task's row, or `~k` for the phase in row k."""
    LINK_TYPE = auto()
    PHASE = auto()
    """A row of the plan's phases, or -1."""
    USES = auto()
    AMOUNT = auto()
    RESOURCE = auto()
    """A resource's id."""
    CALENDAR = auto()
    """The name of one of the plan's further calendars."""
    MONEY = auto()
    """Not negative, and counted in 1/`MONEY`."""
    DAYS = auto()
    """`DayRanges`."""
    VALUES = auto()
    """A row's cells in the plan's own columns."""


_STORAGE: dict[Kind, tuple[type, object]] = {
    **dict.fromkeys((Kind.ID, Kind.TEXT, Kind.NAME, Kind.RESOURCE, Kind.CALENDAR), (object, "")),
    **dict.fromkeys((Kind.LENGTH, Kind.DURATION, Kind.END, Kind.LINK_TYPE), (np.int64, 0)),
    Kind.FLAG: (np.bool_, False),
    Kind.POINT: (np.int64, ABSENT),
    Kind.POSITION: (np.float64, np.nan),
    Kind.PHASE: (np.int64, -1),
    Kind.USES: (object, frozenset()),
    Kind.AMOUNT: (np.int64, WHOLE),
    Kind.MONEY: (np.int64, 0),
    Kind.DAYS: (object, frozenset()),
    Kind.VALUES: (object, frozenset()),
}


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    source_title: str
    source_explanation: str
    """What it holds and how to type it, for a tooltip."""
    default: Any
    dtype: type
    key: str
    """In the file and in Python. Empty if the file holds the field somewhere else."""
    optional: bool
    """Whether its column and its editor stay out of sight until the plan has a use for it."""
    heading: str
    """Its title in exported tables, which is never translated or changed."""
    solved: bool
    """Whether the solver reads it."""
    loose: int
    """1 for an upper bound and -1 for a lower: the way to round a fraction such as 1/7."""
    names: tuple[str, ...]

    @property
    def title(self) -> str:
        """The field's title on screen, in the user's language."""
        return tr(self.source_title)

    @property
    def at_finish(self) -> bool:
        """Whether a point of this field is a finish, which a bare date puts at its day's end."""
        return self.name.endswith("finish") or self.name == "deadline"


def entry(kind: Kind, title: str, hint: str = "", *, setting: bool = False, **traits: Any) -> Any:
    """Declare a column or, as a `setting`, one value of the whole plan."""
    dtype, default = _STORAGE[kind]
    usual = {
        "default": default,
        "optional": False,
        "heading": title,
        "source_explanation": hint,
        "solved": True,
        "loose": 0,
        "names": (),
    }
    metadata = {"kind": kind, "source_title": title, "dtype": dtype, **usual, **traits}
    if setting:
        return field(default=metadata["default"], metadata=metadata)
    return field(metadata=metadata)


def fields_of(table: type) -> dict[str, Field]:
    """The fields of a class such as `Tasks`, by name."""
    return _declared(table)


@cache
def _declared(table: Any) -> dict[str, Field]:
    declared = (spec for spec in fields(table) if spec.metadata)
    return {spec.name: Field(spec.name, **{"key": spec.name, **spec.metadata}) for spec in declared}


@dataclass(frozen=True, eq=False)
class Named(Columns):
    id: Texts = entry(Kind.ID, N_("ID"), solved=False)
    name: Texts = entry(Kind.TEXT, N_("Name"), solved=False)
    values: Texts = entry(Kind.VALUES, N_("Own columns"), optional=True, solved=False)
    carried: Texts = entry(Kind.TEXT, "", **_UNSOLVED)
    """The row's part of the file that it was imported from: see `plan.model.carried`."""

    def label(self, row: int) -> str:
        """Return a row's name, or else its id."""
        return str(self.name[row] or self.id[row])

    def mention(self, row: int) -> str:
        """Name a row in a sentence: cut short if long, and never as a bare number.

        One that others share has the id too.
        """
        label = self.label(row)
        is_shared = self._label_counts[label] > 1
        if len(label) > _LONGEST_MENTION:
            label = label[: _LONGEST_MENTION - 1] + "…"
        elif label.isdigit():
            label = tr("Task {label}", label=label)
        return f"{label} ({self.id[row][:_LONGEST_MENTION]})" if is_shared else label

    def distinct_label(self, row: int) -> str:
        """Return a row's label, with its id if others share it."""
        label = self.label(row)
        return f"{label} ({self.id[row]})" if self._label_counts[label] > 1 else label

    @cached_property
    def _label_counts(self) -> Counter[str]:
        return Counter(self.labels().tolist())

    def labels(self) -> Texts:
        return np.where(self.name == "", self.id, self.name)


@dataclass(frozen=True, eq=False)
class Tasks(Named):
    duration: Lengths = entry(
        Kind.DURATION, N_("Duration"), N_("Such as 2, 1.5h or 1w; 0 is a milestone")
    )
    earliest_start: Points = entry(Kind.POINT, N_("Not before"), loose=-1, heading="Earliest start")
    latest_start: Points = entry(Kind.POINT, N_("Start by"), heading="Latest start", loose=1)
    earliest_finish: Points = entry(
        Kind.POINT, N_("Finish from"), heading="Earliest finish", loose=-1
    )
    latest_finish: Points = entry(Kind.POINT, N_("Due by"), loose=1, heading="Latest finish")
    sync_group: Texts = entry(Kind.TEXT, N_("Sync group"))
    parent: Ints = entry(Kind.PHASE, N_("Phase"))
    notes: Texts = entry(Kind.TEXT, N_("Notes"), solved=False)
    uses: Texts = entry(Kind.USES, N_("Resources"), optional=True, solved=False)
    actual_start: Points = entry(Kind.POINT, N_("Actual start"), optional=True)
    actual_finish: Points = entry(Kind.POINT, N_("Actual finish"), optional=True)
    remaining: Lengths = entry(
        Kind.DURATION,
        N_("Remaining"),
        N_("The work left at the status date. Empty for what the duration leaves."),
        optional=True,
        default=ABSENT,
    )
    calendar: Texts = entry(Kind.CALENDAR, N_("Calendar"), optional=True)
    milestone_at: Texts = entry(
        Kind.NAME,
        N_("Milestone at"),
        N_("start or finish: the side of a break on which a milestone is dated"),
        optional=True,
        names=("start", "finish"),
    )
    ignore_resource_calendars: Flags = entry(
        Kind.FLAG,
        N_("Ignore resource calendars"),
        N_("Whether the task goes on while its resources are away"),
        optional=True,
    )
    fixed_cost: Ints = entry(
        Kind.MONEY,
        N_("Fixed cost"),
        N_(
            "What the task costs besides its resources. Rushing adds its price, and the wages of"
            " the time cut."
        ),
        **_UNSOLVED,
    )
    actual_cost: Ints = entry(
        Kind.MONEY, N_("Actual cost"), N_("What has been spent so far"), default=ABSENT, **_UNSOLVED
    )
    shortest: Lengths = entry(
        Kind.DURATION,
        N_("Shortest"),
        N_("The least that the duration can be cut to"),
        default=ABSENT,
        **_UNSOLVED,
    )
    rush_cost: Ints = entry(
        Kind.MONEY, N_("Rush cost"), N_("What it costs to save one unit of time"), **_UNSOLVED
    )
    optimistic: Lengths = entry(
        Kind.DURATION,
        N_("Optimistic"),
        N_("The duration if all goes well"),
        default=ABSENT,
        **_UNSOLVED,
    )
    likely: Lengths = entry(
        Kind.DURATION, N_("Likely"), N_("The most likely duration"), default=ABSENT, **_UNSOLVED
    )
    pessimistic: Lengths = entry(
        Kind.DURATION,
        N_("Pessimistic"),
        N_("The duration if it goes badly"),
        default=ABSENT,
        **_UNSOLVED,
    )
    x: Floats = entry(Kind.POSITION, "", key="position", solved=False)
    y: Floats = entry(Kind.POSITION, "", key="", solved=False)
    held: Points = entry(Kind.POINT, N_("Held at"), key="", solved=False)


@dataclass(frozen=True, eq=False)
class Links(Columns):
    source: Ints = entry(
        Kind.END, N_("From"), N_("The id or name of a task or a phase"), key="from"
    )
    target: Ints = entry(Kind.END, N_("To"), N_("The id or name of a task or a phase"), key="to")
    type: Ints = entry(Kind.LINK_TYPE, N_("Type"), N_("SS, FS, FF or SF: S is start, F is finish"))
    lag: Lengths = entry(
        Kind.LENGTH, N_("Lag"), N_("The least gap, such as 2, 1.5h or -1d"), loose=-1
    )
    max_lag: Lengths = entry(
        Kind.LENGTH,
        N_("Maximum lag"),
        N_("The greatest gap; empty if there is none"),
        default=ABSENT,
        loose=1,
    )
    ignored: Flags = entry(Kind.FLAG, N_("Ignored"), optional=True)
    resource: Texts = entry(Kind.RESOURCE, N_("Levels"), optional=True, solved=False)
    calendar: Texts = entry(Kind.CALENDAR, N_("Calendar"), optional=True)

    @property
    def from_finish(self) -> Flags:
        return np.asarray(leaves_finish(self.type))

    @property
    def to_finish(self) -> Flags:
        return np.asarray(enters_finish(self.type))

    @property
    def at_phase(self) -> Flags:
        return (self.source < 0) | (self.target < 0)


@dataclass(frozen=True, eq=False)
class Measure(Columns):
    """The entries of the paper's A for the objective `custom`. `source` is the column's task."""

    source: Ints = entry(Kind.END, "", key="from")
    target: Ints = entry(Kind.END, "", key="to")
    weight: Lengths = entry(Kind.LENGTH, N_("Custom measure"))

    def entry_between(self, source: int, target: int) -> int:
        """The row of the entry that counts between two tasks: of several, the heaviest."""
        rows = np.flatnonzero((self.source == source) & (self.target == target))
        return int(rows[self.weight[rows].argmax()])


@dataclass(frozen=True, eq=False)
class Phases(Named):
    """A plan's phases. Each has a name and a task, and they follow their first tasks' order."""

    parent: Ints = entry(Kind.PHASE, N_("Phase"))
    notes: Texts = entry(Kind.TEXT, N_("Notes"), solved=False)
    earliest_start: Points = entry(Kind.POINT, N_("Not before"), loose=-1)
    latest_finish: Points = entry(Kind.POINT, N_("Due by"), loose=1)

    @cached_property
    def depth(self) -> Ints:
        """Each phase's depth from 0, or `MAX_NESTING` if it is too deep or inside itself."""
        depth, above = np.zeros(len(self), np.int64), self.parent.copy()
        for _ in range(MAX_NESTING):
            if not len(inner := np.flatnonzero(above >= 0)):
                break
            depth[inner] += 1
            above[inner] = self.parent[above[inner]]
        return depth

    @cached_property
    def inner_levels(self) -> list[Ints]:
        """The rows that have a parent, by depth, the shallowest first."""
        return [np.flatnonzero(self.depth == d) for d in range(1, self.depth.max(initial=0) + 1)]

    @cached_property
    def paths(self) -> Texts:
        """Each phase's path, such as `Build / Roof`, and then an empty text for index -1."""
        paths = np.append(self.labels(), "")
        for rows in self.inner_levels:
            paths[rows] = paths[self.parent[rows]] + PHASE_SEPARATOR + paths[rows]
        return paths


@dataclass(frozen=True, eq=False)
class Resources(Named):
    capacity: Ints = entry(Kind.AMOUNT, N_("Capacity"), solved=False)
    calendar: Texts = entry(Kind.CALENDAR, N_("Calendar"), optional=True)
    away: Texts = entry(
        Kind.DAYS, N_("Days away"), N_("Such as 2027-05-17/2027-05-21, 2027-06-04"), optional=True
    )
    rate: Ints = entry(
        Kind.MONEY, N_("Rate"), N_("The cost of an hour, or of one unit of a material"), **_UNSOLVED
    )
    material: Texts = entry(
        Kind.TEXT,
        N_("Material"),
        N_("The unit of a material, such as t. It has no load."),
        **_UNSOLVED,
    )


@dataclass(frozen=True, eq=False)
class BaselineDates(Columns):
    """One baseline's entries. Each has its task's key, and the id in case that is removed."""

    id: Texts = entry(Kind.ID, "")
    start: Points = entry(Kind.POINT, "")
    finish: Points = entry(Kind.POINT, "")
    cost: Ints = entry(Kind.MONEY, "", default=ABSENT)
