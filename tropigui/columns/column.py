"""What the product knows of one column: its title, its values, and how it is typed and exported."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from typing import Any, NamedTuple

from numpy.typing import NDArray

from tropigui.analysis.risk.outlook import Outlook
from tropigui.plan.model.fields import Field
from tropigui.plan.model.own_columns import OwnColumn, own_cells
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import parse_date
from tropigui.plan.timeline import Spans
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr


class Figure(Enum):
    """What the whole numbers of a computed column count."""

    START = auto()
    FINISH = auto()
    """A position on the time axis, like `START`."""
    LENGTH = auto()
    """Ticks of working time."""
    SLIP = auto()
    """A `LENGTH` that shows its sign either way."""
    WORK = auto()
    """Ticks of work, which is shown in hours."""
    MONEY = auto()
    PERCENT = auto()
    FLAG = auto()


class Spelling(NamedTuple):
    """How a user writes numbers and dates."""

    decimal_mark: str = "."
    read_date: Callable[[str], date | None] = parse_date


Values = Callable[[Schedule], Ints]
"""Gives a value for each row, or `ABSENT` for an empty cell."""
Reader = Callable[[PlanData, Sequence[str], Spelling], tuple[PlanData, Callable[[str], Any]]]
"""Gives the plan with whatever these texts add to it, and the function from text to value."""
Storer = Callable[[PlanData, str, Ints, Sequence[Any], Spans | None], PlanData]
"""Puts a value for each row, or one for all, into a table. `Spans` are the expected dates."""


@dataclass(frozen=True)
class Column:
    """One column. It has a `field`, is an `own` one, holds a `figure`, or is made of the links."""

    name: str
    source_title: str
    source_explanation: str = ""
    field: Field | None = None
    own: OwnColumn | None = None
    figure: Figure | None = None
    of_tasks: Values | None = None
    of_phases: Values | None = None
    of_runs: Callable[[Outlook], Ints] | None = None
    """In place of `of_tasks`, for a figure that only a simulation gives."""
    exported: Values | None = None
    """The tasks' values for exported tables, where those count them another way."""
    answered: Values | None = None
    """The tasks' values for the JSON, where that counts them another way than the tables."""
    heading: str = ""
    """The title in exported tables, which is never translated. Empty if they leave it out."""
    in_json: tuple[str, ...] = ()
    """Which of `tasks` and `phases` have it in the JSON answer, under its name."""
    always_in_json: bool = True
    """If not, only a plan for which it is `in_use` has it."""
    in_use: Callable[[PlanData], bool] = lambda plan: True
    """Whether the plan has a use for it, so that it is shown and exported unasked."""
    reader: Reader | None = None
    store: Storer | None = None
    """With `reader`, it makes the column one that can be typed into."""

    @property
    def title(self) -> str:
        return self.own.name if self.own else tr(self.source_title)

    @property
    def explanation(self) -> str:
        return tr(self.source_explanation)

    def for_export(self, schedule: Schedule) -> Ints:
        values = self.exported or self.of_tasks
        assert values
        return values(schedule)

    def for_json(self, schedule: Schedule, part: str) -> Ints:
        values = self.of_phases if part == "phases" else self.answered or self.for_export
        assert values
        return values(schedule)

    def stated(self, plan: PlanData, part: str) -> NDArray[Any] | None:
        """Return this column of one of the plan's tables, or None if that does not state it."""
        table = getattr(plan, part)
        if self.own:
            return own_cells(table.values, self.own.name)
        values: NDArray[Any] | None = getattr(table, self.name, None) if self.field else None
        return values
