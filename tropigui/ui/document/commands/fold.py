"""Folding and unfolding the document's phases and groups."""

from __future__ import annotations

import numpy as np

from tropigui.ui.document import folded_phases
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection


def toggle(document: Document, row: int) -> None:
    """Fold or unfold a phase or a heading, given as a negative value of `Rows.row_at`."""
    order = document.order
    if (heading := order.rows.heading(row)) is not None:
        order.choose(folded_groups=order.choice.folded_groups ^ {order.rows.headings[heading]})
    else:
        document.set_folded(document.folded ^ {int(document.plan.phases.key[~row])})


def show_levels(document: Document, count: int | None) -> None:
    """Show so many levels of the outline, or all."""
    order, phases = document.order, document.plan.phases
    if order.choice.group_by:
        order.choose(folded_groups=frozenset(order.rows.headings if count == 1 else ()))
    deep = () if count is None else phases.key[phases.depth >= count - 1].tolist()
    document.set_folded(frozenset(deep))


def reveal_selection(document: Document) -> None:
    """Unfold what hides a single selected task or phase."""
    if document.selection.row_count != 1:
        return
    order, ends = document.order, document.selection.ends(document.plan)
    if not len(ends) or order.rows.end_lines[ends[0]] >= 0:
        return
    if not order.choice.group_by:
        document.set_folded(document.folded - folded_phases.holding(document.plan, ends.tolist()))
    elif len(groups := order.rows.members.group[order.rows.members.task == ends[0]]):
        order.choose(folded_groups=order.choice.folded_groups - {order.rows.headings[groups[0]]})


def fold_selected(document: Document, folded: bool) -> None:
    """Fold or unfold the selected phases. From a task, fold the phase that it lies in."""
    from_tasks = folded and not len(document.selection.phases)
    plan, keys = document.plan, document.selection.phases
    if from_tasks:
        parents = np.unique(plan.tasks.parent[document.selection.task_rows(plan)])
        keys = plan.phases.key[parents[parents >= 0]]
    chosen = frozenset(keys.tolist())
    if from_tasks and chosen:
        document.select(Selection(phases=keys))
    document.set_folded(document.folded | chosen if folded else document.folded - chosen)
