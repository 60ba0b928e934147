"""How the sheet is arranged: a filter, and a layout that keeps one with columns and an order."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.plan.model.own_columns import OwnValues
from tropigui.plan.time.points import ABSENT

LOOK_AHEADS = ("shift", "week", "three-weeks")
STATES = ("unfinished", "late", "critical")
"""The parts of a filter that are on or off."""
CATEGORY_FIELDS = ("parent", "sync_group", "uses", "calendar")
"""The fields by which tasks can be grouped and coloured, as they can by any own column."""
PLAIN_LIST = "list"
"""As a layout's `group_by`: neither groups nor phases, so that an order holds for all tasks."""
COLUMN_CHOICES = ("group_by", "sort_by", "color_by", "label_by")
"""The parts of a layout that each name a column, or are empty."""


@dataclass(frozen=True)
class TaskFilter:
    """The parts of a filter. A task is shown if it passes every part that is set."""

    text: str = ""
    phase: str = ""
    """A phase's path."""
    group: str = ""
    resource: str = ""
    """A resource's id."""
    calendar: str = ""
    values: OwnValues = frozenset()
    """What own columns must hold. An empty text asks for a blank cell."""
    unfinished: bool = False
    late: bool = False
    critical: bool = False
    ahead: str = ""
    """One of `LOOK_AHEADS`."""
    since: int = ABSENT
    until: int = ABSENT
    """A point, like `since`. A bare date includes its day."""
    neighbours_of: tuple[int, ...] = ()
    """Task keys, which no file holds."""

    def __bool__(self) -> bool:
        return self != TaskFilter()

    @property
    def is_timed(self) -> bool:
        return bool(self.ahead) or (self.since, self.until) != (ABSENT, ABSENT)

    @property
    def reads_schedule(self) -> bool:
        return self.is_timed or self.late or self.critical


@dataclass(frozen=True)
class Layout:
    """An arrangement of the sheet. Columns go by their names in the table of columns."""

    name: str = ""
    columns: tuple[str, ...] = ()
    """Empty for the usual ones."""
    filter: TaskFilter = TaskFilter()
    group_by: str = ""
    sort_by: str = ""
    descending: bool = False
    color_by: str = ""
    label_by: str = "name"
