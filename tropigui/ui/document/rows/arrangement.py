"""What stands on each line of the sheet: the outline or groups, sorted, filtered and folded.

A *row* is a task's place in the plan, and a *line* a place in the sheet.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tropigui.plan.model import outline
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.document.rows.categories import categories


@dataclass(frozen=True, eq=False)
class RowChoice:
    """The user's sorting, filter, folds and grouping, by key so that they outlast edits."""

    sorted_keys: Ints | None = None
    """Tasks and phases in the order wanted within each phase. Any others come last."""
    hidden_keys: Ints | None = None
    """The tasks that the filter leaves out."""
    folded: frozenset[int] = frozenset()
    group_by: str = ""
    """A field whose values head groups of tasks, in place of the outline."""
    folded_groups: frozenset[str] = frozenset()


@dataclass(frozen=True, eq=False)
class Rows:
    plan: PlanData
    """One with the tasks and phases that the rows count. Its other fields may be out of date."""
    row_at: Ints
    """For each line a task's row, or `~k` for summary k: the phases, and then the `headings`.

    `ABSENT` only after `onto`, for what that plan does not have.
    """
    key_at: Ints
    """A heading has a negative one."""
    depth_at: Ints
    is_folded: Flags
    headings: tuple[str, ...]
    heading_of: Ints
    """For each task its index in `headings`, or -1."""

    def __len__(self) -> int:
        return len(self.row_at)

    @cached_property
    def end_lines(self) -> Ints:
        """The line of each task and phase, or -1. A link's `source` and `target` can index it."""
        tasks, phases = len(self.plan.tasks), len(self.plan.phases)
        found, lines = np.full(tasks + phases, -1), np.flatnonzero(self.row_at >= -phases)
        found[self.row_at[lines]] = lines
        return found

    @property
    def line_of(self) -> Ints:
        """The line of each task, or -1."""
        return self.end_lines[: len(self.plan.tasks)]

    def heading(self, row: int) -> int | None:
        """The index in `headings` of a value of `row_at`, if it is one of them."""
        index = ~row - len(self.plan.phases)
        return index if 0 <= index < len(self.headings) else None

    def title(self, plan: PlanData, row: int) -> str:
        """What a value of `row_at` is called."""
        if (heading := self.heading(row)) is not None:
            return self.headings[heading] or tr("(none)")
        table, index = plan.table_at(row)
        return table.label(index)

    def onto(self, plan: PlanData) -> Rows:
        """The same lines for another version of the plan, such as the one solved last."""
        tasks, phases, own = plan.tasks, plan.phases, self.plan
        if tasks.key is own.tasks.key and phases.key is own.phases.key:
            return self
        task_rows, phase_rows = tasks.rows_for(own.tasks.key), phases.rows_for(own.phases.key)
        summaries = np.append(phase_rows, len(phases) + np.arange(len(self.headings)))
        moved = outline.by_end(
            np.where(task_rows < 0, ABSENT, task_rows), np.where(summaries < 0, ABSENT, ~summaries)
        )
        heading_of = tasks.carried_from(own.tasks, self.heading_of, -1)
        return replace(self, plan=plan, row_at=moved[self.row_at], heading_of=heading_of)


def arrange(plan: PlanData, choice: RowChoice) -> Rows:
    tasks = plan.tasks
    hidden = () if choice.hidden_keys is None else choice.hidden_keys
    passing = np.isin(tasks.key, hidden, invert=True)
    if choice.group_by:
        return _in_groups(plan, choice, passing)
    return _in_outline(plan, choice, passing)


def _in_outline(plan: PlanData, choice: RowChoice, passing: Flags) -> Rows:
    tasks, phases = plan.tasks, plan.phases
    folded = np.isin(phases.key, list(choice.folded))
    closed = outline.inherited(phases, folded, np.logical_or, False)
    shown = outline.by_end(
        passing & ~closed[tasks.parent],
        outline.gathered(plan, passing, np.logical_or, False) & ~closed[phases.parent],
    )
    keys = outline.by_end(tasks.key, phases.key)
    order = outline.walk(plan, _ranks(keys, outline.first_rows(plan), choice.sorted_keys))
    row_at = order[shown[order]]
    return Rows(
        plan,
        row_at,
        keys[row_at],
        outline.depths(plan)[row_at],
        outline.by_end(np.zeros(len(tasks), bool), folded)[row_at],
        (),
        np.full(len(tasks), -1),
    )


def _in_groups(plan: PlanData, choice: RowChoice, passing: Flags) -> Rows:
    tasks, (names, group) = plan.tasks, categories(plan, choice.group_by)
    folded = np.array([name in choice.folded_groups for name in names], bool)
    rows = np.argsort(_ranks(tasks.key, np.arange(len(tasks)), choice.sorted_keys), kind="stable")
    rows, heads = rows[(passing & ~folded[group])[rows]], np.unique(group[passing])
    order = np.argsort(np.append(heads, group[rows]), kind="stable")
    return Rows(
        plan,
        np.append(~(len(plan.phases) + heads), rows)[order],
        np.append(~heads, tasks.key[rows])[order],
        (order >= len(heads)).astype(np.int64),
        np.append(folded[heads], np.zeros(len(rows), bool))[order],
        names,
        np.where(passing, group, -1),
    )


def _ranks(keys: Ints, plan_order: Ints, sorted_keys: Ints | None) -> Ints:
    if sorted_keys is None or not len(sorted_keys):
        return plan_order
    places = np.zeros(max(keys.max(initial=0), sorted_keys.max()) + 1, np.int64)
    places[sorted_keys] = np.arange(-len(sorted_keys), 0)
    return np.where(places[keys] < 0, places[keys], plan_order)
