"""Named, undoable edits of the outline, on the selection. Each may raise `PlanError`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from tropigui.plan import edits
from tropigui.plan.edits.phases import (
    Place,
    dissolved,
    indented,
    moved,
    outdented,
    place_at,
    shifted,
    topmost,
    wrapped,
)
from tropigui.plan.model.link_type import fitting
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui.document import folded_phases
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection

_MOST_REVEALED = 1000


def indent(document: Document) -> None:
    _edit(document, tr("Indent"), indented)


def outdent(document: Document) -> None:
    _edit(document, tr("Outdent"), outdented)


def move(document: Document, down: bool) -> None:
    name = tr("Reorder tasks")
    _edit(document, name, partial(shifted, down=down))


def make_phase(document: Document) -> None:
    """Put the selection into a new phase, and select that."""
    before = document.plan.phases.key
    wrap = partial(wrapped, name=tr("New phase"))
    _edit(document, tr("Add phase"), wrap)
    document.select(Selection(phases=np.setdiff1d(document.plan.phases.key, before)))


def dissolve(document: Document) -> None:
    name = tr("Remove phase")
    _edit(document, name, lambda plan, ends: dissolved(plan, ~ends[ends < 0]))


def insert_task(document: Document) -> None:
    """Add a task above the selection, in the same phase, or else at the end. Select it."""
    show_plan_order(document)
    plan, place = document.plan, place_of_selection(document, after=False)
    result = edits.add_tasks(plan)
    key = result.tasks.key[-1:]
    if place:
        result = moved(result, np.array([len(plan.tasks)]), place)
    document.edit(tr("Add task"), result)
    document.select(Selection(key))


def link(document: Document, source: int, target: int) -> None:
    """Add a link of the usual type, as far as phases allow it, and select it."""
    plan, kind = document.plan, int(fitting(document.new_link_type, source, target))
    links = plan.links
    same = np.flatnonzero(
        (links.source == source) & (links.target == target) & (links.type == kind)
    )
    if not len(same):
        linked = edits.add_links(plan, source, target, type=kind)
        document.edit(tr("Add link"), linked)
    document.select(Selection.of(document.plan, link_rows=same[0] if len(same) else -1))


def place_of_selection(document: Document, after: bool) -> Place | None:
    """Return the place in front of the first selected row, or behind the last."""
    plan = document.plan
    ends = topmost(plan, document.selection.ends(plan))
    return place_at(plan, int(ends[-1 if after else 0]), after) if len(ends) else None


def show_plan_order(document: Document) -> None:
    """Drop any sorting and grouping, since rows are moved in the plan's own order."""
    if not document.order.is_plan_order:
        document.order.choose(sorted_keys=None, group_by="")
        notice = tr("The rows are back in the plan's order.")
        document.noticed.emit(notice)


def _edit(document: Document, name: str, change: Callable[[PlanData, Ints], PlanData]) -> None:
    ends = document.selection.ends(document.plan)
    if not len(ends):
        return
    show_plan_order(document)
    document.edit(name, change(document.plan, ends))
    plan = document.plan
    holding = folded_phases.holding(plan, document.selection.ends(plan)[:_MOST_REVEALED].tolist())
    document.set_folded(document.folded - holding)
