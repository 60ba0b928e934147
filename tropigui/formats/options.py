"""What readers and writers are given, and what readers give back."""

from __future__ import annotations

import uuid
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tropigui.columns.layouts import shown_keys, sorted_keys
from tropigui.formats.importing.fidelity import Fidelity
from tropigui.plan.model.fields import fields_of
from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


@dataclass(frozen=True)
class ReadOptions:
    day_first: bool | None = None
    """Settles a table's dates where nothing in it does."""
    columns: Mapping[int | str, str] = field(default_factory=dict)
    """The user's own choice of field for a table's columns, by position or by title."""
    progress: Progress = unwatched
    encoding: str | None = None
    """A codec from `named_encoding`, in place of the guess."""
    sheet: str | None = None
    """The name of a workbook's sheet of tasks."""
    projects: tuple[str, ...] = ()
    """The names of the projects to read from a file that has several, if not all."""
    accept: bool = False
    """Whether to take a table's plan though it looks implausible."""
    into: PlanData = field(default_factory=PlanData)
    """The plan that a table's rows are pasted into."""


@dataclass(frozen=True)
class WriteOptions:
    semicolon: bool = False
    """A CSV with semicolons and decimal commas."""
    progress: Progress = unwatched
    only: Ints | None = None
    """The keys of the tasks to write, if not all. Their dates stay those of the whole plan."""
    resource: str | None = None
    """The id or name of the resource whose tasks alone a calendar file holds."""
    title: str = ""
    """Stands for the plan's name if it has none: that of its file."""
    uid: str = ""
    """Stands for the plan's `uid` if it has none."""
    replaced: Path | None = None
    """Where the export goes, and so where any earlier one lies."""
    order: Ints | None = None
    """Keys in the order that a table's rows are to have, if not the plan's."""

    @classmethod
    def of(cls, layout: Layout, schedule: Schedule) -> WriteOptions:
        only, order = shown_keys(layout, schedule), sorted_keys(layout, schedule)
        return cls(only=only, order=order, resource=layout.filter.resource or None)

    def table_rows(self, plan: PlanData) -> Ints:
        """The rows of the tasks to write, in `order`. Any that it lacks come last."""
        rows = self.rows(plan)
        if self.order is None:
            return rows
        listed = plan.tasks.rows_for(self.order)
        return np.append(listed[np.isin(listed, rows)], np.setdiff1d(rows, listed))

    def rows(self, plan: PlanData) -> Ints:
        """The rows of the tasks to write, in plan order."""
        return plan.tasks.rows_of(plan.tasks.key if self.only is None else self.only)


@dataclass(frozen=True)
class PictureOptions:
    view: str = "gantt"
    layout: Layout = field(default_factory=Layout)
    by_crew: bool = False
    with_loads: bool = False

    def check(self, suffix: str) -> None:
        """Raise `PlanError` for what a file of this type cannot show."""
        if (self.by_crew or self.with_loads) and (suffix, self.view) != (".pdf", "gantt"):
            raise PlanError(tr("only a PDF of the Gantt chart has pages for crews, or loads"))
        if suffix == ".tropi" and self.layout != Layout():
            raise PlanError(
                tr("a .tropi file holds the whole plan, so it takes no filter or order")
            )


@dataclass(frozen=True)
class Imported:
    plan: PlanData
    notes: tuple[str, ...] = ()
    """What was changed or left out, a sentence each."""
    is_native: bool = False
    """Whether it came from a project file."""
    fidelity: Fidelity | None = None
    """For another planner's file that holds dates."""
    projects: Mapping[str, str] = field(default_factory=dict)
    """The title of each project in the file, by its name."""

    @property
    def report(self) -> tuple[str, ...]:
        """The notes and, unless all is well, how closely the plan opens on the file's dates."""
        if self.fidelity and (self.notes or not self.fidelity.is_whole):
            return (*self.notes, self.fidelity.note())
        return self.notes


def stand_in_uid(source: Path | None) -> str:
    """Make a `uid` for a plan that has none. One from the same file gets the same again."""
    return str(
        uuid.uuid5(uuid.NAMESPACE_URL, source.resolve().as_uri()) if source else uuid.uuid4()
    )


def unwritten(plan: PlanData, written: Collection[str]) -> list[str]:
    """Title each field and own column that the plan uses, and that is not among those `written`.

    A writer lists what it writes, so a field that is added later is never lost in silence.
    """
    found = [x for k, x in fields_of(PlanData).items() if getattr(plan, k) != x.default]
    for part, table in TABLES.items():
        found += [x for k, x in fields_of(table).items() if getattr(plan, part).has(k)]
    titles = [x.title for x in found if x.name not in written and x.source_title]
    for name, title in (("uncertainty", tr("Uncertainty")), ("risks", tr("Risks"))):
        titles += [title] * bool(getattr(plan, name) and name not in written)
    return list(dict.fromkeys(titles))
