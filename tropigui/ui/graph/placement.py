"""Which cards the graph shows of the open plan, and where, with or without stored positions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.plan import edits
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.limits import MAX_POSITION
from tropigui.support.translation import tr
from tropigui.ui.document.document import Change, Document
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.model.diagram import Diagram, Scope
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.runtime.worker import Worker

_SHAPING = frozenset({"key", "parent", "source", "target"})
_LABELLING = frozenset({"type", "lag", "max_lag", "ignored", "resource"})
_ITEM_WEIGHT = 8  # A card or an arrow is so much more work to lay out than a row is to edit.


class Placement(QObject):
    """Where the cards stand. An automatic layout enters the plan only when a gesture pins it.

    Stored positions are those of the whole graph. One that is folded or in focus is laid out
    afresh, and what is moved in it stays so only until the folds or the focus change.
    """

    changed = Signal()
    laid_out = Signal()
    """Many cards have moved, so the view should find them again."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.scene = Scene(Diagram(PlanData(), Scope()), np.empty((0, 2)))
        self.worker = Worker(self)
        self._pinned_here = False
        self._next_corner: Floats | None = None
        document.changed.connect(self._follow)
        document.folds_changed.connect(self._follow_choices)
        document.levelling_shown.connect(self._follow_choices)
        self._start_afresh(Scope(document.folded, levelling=document.shows_levelling))

    @property
    def scope(self) -> Scope:
        return self.scene.diagram.scope

    def set_scope(self, **changes: Any) -> None:
        scope, before = replace(self.scope, **changes), self.scene
        if scope == self.scope:
            return
        diagram = Diagram(self._document.plan, scope)
        # Hiding some links, or folding what is out of sight, moves no card.
        same_cards = np.array_equal(diagram.keys, before.diagram.keys)
        if same_cards and scope.focus is before.diagram.scope.focus and not self.worker.busy:
            self._show(diagram, before.corners)
        else:
            self._start_afresh(scope, diagram)

    def pinned(self, corners: Floats | None = None) -> PlanData:
        """The plan with every card's position stored, so that nothing jumps after a gesture."""
        if not self.scene.diagram.is_whole:
            self._pinned_here = True
            return self._document.plan
        corners = self.scene.corners if corners is None else corners
        rows = np.flatnonzero(~np.isnan(corners[:, 0]))
        x, y = np.rint(corners[rows]).clip(-MAX_POSITION, MAX_POSITION).T
        return edits.set_task_values(self._document.plan, rows, x=x, y=y)

    def move(self, corners: Floats, cards: Ints, gesture: object = None) -> None:
        """Put these cards down at their `corners`, or at the nearest free places."""
        diagram = self.scene.diagram
        corners = self._parted(diagram, np.rint(corners), cards)
        self._document.edit(tr("Move tasks"), self.pinned(corners), gesture)
        if not diagram.is_whole:
            self.worker.cancel()
            self._show(diagram, corners)

    def add_task(self, corner: Floats, phase: int, gesture: object) -> None:
        plan, corner = self.pinned(), np.rint(corner)
        if self.scene.topology.is_modest:
            corner = arrange.free_place(corner, self.scene.corners)
        corner = corner.clip(-MAX_POSITION, MAX_POSITION)
        stored = {"x": corner[0], "y": corner[1]} if self.scene.diagram.is_whole else {}
        plan, self._next_corner = edits.add_tasks(plan, parent=phase, **stored), corner
        self._document.edit(tr("Add task"), plan, gesture)
        self._next_corner = None

    def lay_out_all(self) -> None:
        def store(corners: Floats) -> None:
            self._document.edit(tr("Lay out"), self.pinned(corners))
            self.laid_out.emit()

        if self.scene.diagram.is_whole:
            self._compute(partial(arrange.laid_out, self.scene.topology), store)
        else:
            self._start_afresh(self.scope)

    def _follow_choices(self) -> None:
        self.set_scope(folded=self._document.folded, levelling=self._document.shows_levelling)

    def _follow(self, change: Change) -> None:
        if change.is_new_plan:
            self._start_afresh(replace(self.scope, folded=self._document.folded, focus=None))
            return
        plan, before = change.after, self.scene
        columns = change.task_columns | change.link_columns
        reshaped = (columns | plan.phases.changed_since(change.before.phases)) & _SHAPING
        if not (reshaped or columns & (_LABELLING | {"x", "y"})):
            return
        rewired = reshaped or columns & _LABELLING
        diagram = Diagram(plan, self.scope) if rewired else before.diagram
        if diagram.is_whole != before.diagram.is_whole:
            self._start_afresh(self.scope, diagram)
            return
        interrupted = self.worker.busy
        self.worker.cancel()
        kept = before.corners if diagram is before.diagram else self._carried(before, diagram)
        given = kept if self._pinned_here else self._stored(diagram)
        unplaced = np.isnan(given)
        self._show(diagram, self._parted(diagram, np.where(unplaced, kept, given)))
        # Deleting leaves the other cards where they are.
        shrank = len(plan.tasks) < len(change.before.tasks) or len(plan.links) < len(
            change.before.links
        )
        unpinned = diagram.is_whole and columns & {"x", "y"}
        stale = interrupted or not self.scene.is_placed or ((reshaped or unpinned) and not shrank)
        if unplaced.any() and stale:
            self._compute(partial(arrange.completed, diagram.topology, given), self._take)

    def _start_afresh(self, scope: Scope, diagram: Diagram | None = None) -> None:
        self.worker.cancel()
        self._pinned_here = False
        diagram = diagram or Diagram(self._document.plan, scope)
        given = self._stored(diagram)
        self._show(diagram, self._parted(diagram, given))
        if self.scene.is_placed:
            self.laid_out.emit()
        else:
            self._compute(partial(arrange.completed, diagram.topology, given), self._take_first)

    def _stored(self, diagram: Diagram) -> Floats:
        return stored_corners(self._document.plan, diagram)

    def _carried(self, before: Scene, diagram: Diagram) -> Floats:
        """Where each card of `diagram` was."""
        old, new = (
            before.diagram.keys[: before.topology.cards],
            diagram.keys[: diagram.topology.cards],
        )
        if np.array_equal(old, new):
            return before.corners
        order = np.append(np.argsort(old), -1)
        found = order[old[order[:-1]].searchsorted(new)]
        found[np.append(old, -1)[found] != new] = -1
        newcomer = [np.nan, np.nan] if self._next_corner is None else self._next_corner
        return np.asarray(np.vstack([before.corners, newcomer])[found])

    def _parted(self, diagram: Diagram, corners: Floats, moved: Ints | None = None) -> Floats:
        return arrange.parted(corners, moved) if diagram.topology.is_modest else corners

    def _show(self, diagram: Diagram, corners: Floats) -> None:
        self.scene = Scene(diagram, corners)
        self.changed.emit()

    def _compute(
        self, lay_out: Callable[[Progress], Floats], then: Callable[[Floats], None]
    ) -> None:
        topology = self.scene.topology
        self.worker.run(
            lay_out, then, items=_ITEM_WEIGHT * (topology.cards + topology.boxes + topology.arrows)
        )

    def _take(self, corners: Floats) -> None:
        first_sight = bool(np.isnan(self.scene.corners).all())
        self._show(self.scene.diagram, self._parted(self.scene.diagram, corners))
        if first_sight:
            self.laid_out.emit()

    def _take_first(self, corners: Floats) -> None:
        self._show(self.scene.diagram, self._parted(self.scene.diagram, corners))
        self.laid_out.emit()


def stored_corners(plan: PlanData, diagram: Diagram) -> Floats:
    if diagram.is_whole:
        return np.column_stack([plan.tasks.x, plan.tasks.y])
    return np.full((diagram.topology.cards, 2), np.nan)
