"""What stands on each line of the sheet: the outline or groups, sorted, filtered and folded.

A *row* is a task's place in the plan, and a *line* a place in the sheet.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tropigui.columns.categories import Members, groups
from tropigui.columns.table import columns_of
from tropigui.plan.model import outline
from tropigui.plan.model.layouts import PLAIN_LIST
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import expanded
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.document.fields import decimal_mark

_NO_MEMBERS = Members(np.empty(0, np.int64), np.empty(0, np.int64))


@dataclass(frozen=True, eq=False)
class RowChoice:
    """The user's sorting, filter, folds and grouping, by key so that they outlast edits."""

    sorted_keys: Ints | None = None
    """Tasks and phases in the order wanted within each phase. Any others come last."""
    hidden_keys: Ints | None = None
    """The tasks that the filter leaves out."""
    folded: frozenset[int] = frozenset()
    group_by: str = ""
    """A column whose values head groups of tasks in place of the outline, or `PLAIN_LIST`."""
    folded_groups: frozenset[str] = frozenset()
    only_resource: str = ""
    """The id that the filter asks for. Those who share its tasks get no group."""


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
    members: Members
    """The tasks under the `headings`, folded or not. A task may stand under several."""

    def __len__(self) -> int:
        return len(self.row_at)

    @cached_property
    def end_lines(self) -> Ints:
        """The first line of each task and phase, or -1. A link's ends can index it."""
        tasks, phases = len(self.plan.tasks), len(self.plan.phases)
        found, lines = np.full(tasks + phases, -1), np.flatnonzero(self.row_at >= -phases)
        found[self.row_at[lines[::-1]]] = lines[::-1]
        return found

    def line_near(self, end: int, line: float) -> int:
        """Return whichever line of a task or a phase is nearest to this one, or -1."""
        lines = np.flatnonzero(self.row_at == end)
        return int(lines[np.abs(lines - line).argmin()]) if len(lines) else -1

    def link_lines(self, source: Ints, target: Ints) -> tuple[Ints, Ints]:
        """Return the two lines that each link joins: of several, those nearest to each other."""
        found = self.end_lines[source], self.end_lines[target]
        if not self.headings or not len(drawn := np.flatnonzero(np.minimum(*found) >= 0)):
            return found
        by_row, rows = self._lines_by_row

        def lines_of(ends: Ints) -> tuple[Ints, Ints]:
            index, place = expanded(rows.searchsorted(ends), rows.searchsorted(ends, "right"))
            return index, by_row[place]

        link, left = lines_of(source[drawn])
        pair, entered = lines_of(target[drawn][link])
        link, left = link[pair], left[pair]
        group = self._group_at
        order = np.lexsort((np.abs(left - entered), group[left] != group[entered], link))
        best = order[np.diff(link[order], prepend=-1) > 0]
        found[0][drawn], found[1][drawn] = left[best], entered[best]
        return found

    @cached_property
    def _lines_by_row(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.row_at, kind="stable")
        return order, self.row_at[order]

    @cached_property
    def _group_at(self) -> Ints:
        return np.cumsum((self.row_at < 0) & (self.row_at != ABSENT))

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
        task = task_rows[self.members.task]
        members = Members(task[task >= 0], self.members.group[task >= 0])
        return replace(self, plan=plan, row_at=moved[self.row_at], members=members)


def arrange(plan: PlanData, choice: RowChoice) -> Rows:
    tasks = plan.tasks
    hidden = () if choice.hidden_keys is None else choice.hidden_keys
    passing = np.isin(tasks.key, hidden, invert=True)
    if choice.group_by == PLAIN_LIST:
        return _in_a_list(plan, choice, passing)
    if choice.group_by in columns_of(plan):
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
        _NO_MEMBERS,
    )


def _in_a_list(plan: PlanData, choice: RowChoice, passing: Flags) -> Rows:
    keys = plan.tasks.key
    rows = np.argsort(_ranks(keys, np.arange(len(keys)), choice.sorted_keys), kind="stable")
    rows = rows[passing[rows]]
    return Rows(
        plan, rows, keys[rows], np.zeros_like(rows), np.zeros(len(rows), bool), (), _NO_MEMBERS
    )


def _in_groups(plan: PlanData, choice: RowChoice, passing: Flags) -> Rows:
    tasks, (names, every) = plan.tasks, groups(plan, choice.group_by, decimal_mark())
    kept = passing[every.task]
    if choice.only_resource and choice.group_by == "uses":
        rows = np.flatnonzero(plan.resources.id == choice.only_resource).tolist()
        kept &= np.isin(every.group, [names.index(plan.resources.distinct_label(k)) for k in rows])
    members = Members(every.task[kept], every.group[kept])
    folded = np.array([name in choice.folded_groups for name in names], bool)
    heads, (rows, group) = np.unique(members.group), (x[~folded[members.group]] for x in members)
    ranks = _ranks(tasks.key, np.arange(len(tasks)), choice.sorted_keys)
    order = np.lexsort(
        (np.append(np.full(len(heads), ABSENT), ranks[rows]), np.append(heads, group))
    )
    return Rows(
        plan,
        np.append(~(len(plan.phases) + heads), rows)[order],
        np.append(~heads, tasks.key[rows])[order],
        (order >= len(heads)).astype(np.int64),
        np.append(folded[heads], np.zeros(len(rows), bool))[order],
        names,
        members,
    )


def _ranks(keys: Ints, plan_order: Ints, sorted_keys: Ints | None) -> Ints:
    if sorted_keys is None or not len(sorted_keys):
        return plan_order
    places = np.zeros(max(keys.max(initial=0), sorted_keys.max()) + 1, np.int64)
    places[sorted_keys] = np.arange(-len(sorted_keys), 0)
    return np.where(places[keys] < 0, places[keys], plan_order)
