"""Typing in place: a field over a card's cell, or over a link's caption."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtWidgets import QWidget

from tropigui.plan import edits
from tropigui.plan.model.columns import Columns
from tropigui.support.translation import tr
from tropigui.ui.document import fields, typed_dates
from tropigui.ui.document.commands.edits import setting_name
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.input.surface import Surface
from tropigui.ui.graph.model import captions, card
from tropigui.ui.graph.model.diagram import HIDDEN
from tropigui.ui.widgets.value_edit import ValueEdit

_LINK = "lag"


@dataclass(frozen=True)
class _Target:
    part: str
    key: int
    field: str
    gesture: object
    """What is typed straight after adding a task or link joins that undo step."""


class InPlaceEditor(ValueEdit):
    def __init__(self, view: Surface, parent: QWidget) -> None:
        super().__init__(self._store, parent)
        self.setObjectName("graphEditor")
        self._view, self._parent = view, parent
        self._target: _Target | None = None
        self.hide()
        self.accepted.connect(self.dismiss)
        self.abandoned.connect(self.dismiss)

    def edit_task(self, row: int, field: str, gesture: object = None) -> None:
        plan = self._view.document.plan
        text = fields.to_text(plan, field, getattr(plan.tasks, field)[row])
        self.offer_dates(plan.calendar if field in fields.POINT_FIELDS else None)
        self.setPlaceholderText(fields.title(field))
        self._open(_Target("tasks", plan.tasks.key[row], field, gesture), text)

    def rename_phase(self, row: int) -> None:
        phases = self._view.document.plan.phases
        self.offer_dates(None)
        self.setPlaceholderText(fields.title("name"))
        self._open(_Target("phases", phases.key[row], "name", None), phases.name[row])

    def edit_link(self, row: int, gesture: object = None) -> None:
        plan = self._view.document.plan
        self.offer_dates(None)
        self.setPlaceholderText(tr("Lag: 2d, 2d..5d"))
        self._open(
            _Target("links", plan.links.key[row], _LINK, gesture), captions.lag_text(plan, row)
        )

    def dismiss(self) -> None:
        self._target = None
        self.setModified(False)
        if self.hasFocus():
            self._parent.setFocus()
        self.hide()

    def follow(self) -> None:
        """Stay over the item as the view moves, and close if the item has gone."""
        row, target = self._row(), self._target
        box = None if target is None or row is None else self._box(row, target)
        if box is None:
            if self._target or not self.isHidden():
                self.dismiss()
            return
        box.moveLeft(max(0, min(box.left(), self._parent.width() - box.width())))
        box.moveTop(max(0, min(box.top(), self._parent.height() - box.height())))
        self.setGeometry(box.toRect())

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab goes on to the card's next field, and from its last to the next card's window."""
        target, row, order = self._target, self._row(), list(card.FIELDS)
        if self.submit() and target and row is not None and target.part == "tasks":
            index = order.index(target.field) + (1 if next else -1)
            if 0 <= index < len(order):
                self.edit_task(row, order[index])
            elif next and row + 1 < len(tasks := self._view.document.plan.tasks):
                self._view.document.select(Selection(tasks.key[row + 1 : row + 2]))
                self.edit_task(row + 1, card.WELLS[0])
            elif next and len(into := np.flatnonzero(self._view.document.plan.links.target == row)):
                self.edit_link(int(into[-1]))  # The last card is the one that was just drawn.
        return True

    def _open(self, target: _Target, text: str) -> None:
        self._target = target
        self.setAccessibleName(fields.title(target.field))
        self.show_value(text, force=True)
        self.follow()
        if self._target:
            self.show()
            self.setFocus()
            self.selectAll()

    def _row(self) -> int | None:
        if self._target is None:
            return None
        table: Columns = getattr(self._view.document.plan, self._target.part)
        return table.row_of(self._target.key)

    def _box(self, row: int, target: _Target) -> QRectF | None:
        """None if the item is folded away, out of focus or not yet placed."""
        camera, scene, height = self._view.camera, self._view.scene, self.sizeHint().height()
        if target.part == "links":
            if (arrow := scene.diagram.arrow_of[row]) == HIDDEN or not scene.is_placed:
                return None
            routes, box = self._view.frame().routes, QRectF(0, 0, 110, height)
            drawn = routes.caption_at[routes.arrows == arrow]
            spot = drawn[0] if len(drawn) else scene.straight(np.array([arrow]))[0].mean(axis=0)
            box.moveCenter(QPointF(*camera.to_screen(spot)))
            return box
        end, field = row if target.part == "tasks" else ~row, target.field
        node = scene.diagram.node_of[end]
        if node == HIDDEN or scene.diagram.ends[node] != end or np.isnan(scene.frame(node).x()):
            return None
        cell = camera.rect_to_screen(card.FIELDS[field].translated(scene.frame(node).topLeft()))
        wide = field == "name" or (field != "duration" and self._view.document.plan.calendar)
        size = QSizeF(max(cell.width() + 4, 160 if wide else 70), height)
        dates = camera.rect_to_screen(card.DATES.translated(scene.frame(node).topLeft()))
        # The editor keeps its size at any zoom, so it grows away from the line of dates.
        top = cell.top() - 1 if field in card.WELLS else dates.top() - height
        return QRectF(QPointF(cell.left() - 2, top), size)

    def _store(self, text: str) -> None:
        document, target, row = self._view.document, self._target, self._row()
        if target is None or row is None:
            return
        plan = document.plan
        if target.field == _LINK:
            plan = edits.set_link_values(plan, row, **captions.link_values(plan, text))
        else:
            near = typed_dates.start_day(plan, document.solver.schedule, row)
            value = fields.from_text(plan, target.field, text, near)
            plan = edits.set_values(plan, target.part, row, **{target.field: value})
        document.edit(setting_name(target.field), plan, target.gesture)
