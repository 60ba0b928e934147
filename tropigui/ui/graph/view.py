"""The graph editor: what the mouse, the keys and the menus do on the canvas."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from tropigui.support.translation import tr
from tropigui.ui.document import folded_phases
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.canvas import GraphCanvas
from tropigui.ui.graph.input import drags
from tropigui.ui.graph.input.editor import InPlaceEditor
from tropigui.ui.graph.input.hit_test import Pick
from tropigui.ui.graph.input.walking import Walk
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.layout.coarse import ROW_PITCH
from tropigui.ui.graph.model import card
from tropigui.ui.graph.model.diagram import HIDDEN, Focus
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.overview import FocusButton
from tropigui.ui.widgets.gestures import Gesture, Pan
from tropigui.ui.widgets.text import plain_tooltip, speak

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_PAGES = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
_NUDGE, _SCROLL = 10, 60
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class GraphView(GraphCanvas):
    context_requested = Signal(QPoint)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.setObjectName("graphView")
        self.setAccessibleName(tr("Graph of tasks and links"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.focus_button = FocusButton(self.placement, self)
        self.editor = InPlaceEditor(self, self)
        self._gesture: Gesture | None = None
        self.moved.connect(self.editor.follow)
        self.route_updater.changed.connect(self.editor.follow)
        self.placement.changed.connect(self._drop_gesture)
        document.selection_changed.connect(self._speak)

    @property
    def explained(self) -> Selection | None:
        """The path that a panel is explaining, or else the chain that forces θ, or the conflict."""
        result = self.document.solver.result
        return self.document.highlight or (Selection.marked_in(result) if result else None)

    def focus_on_selection(self) -> None:
        self.placement.set_scope(focus=Focus.on(self.document.plan, self.document.selection, True))

    def focus_on_chain(self) -> None:
        if chain := self.explained:
            self.placement.set_scope(focus=Focus.on(self.document.plan, chain))

    def leave_focus(self) -> None:
        self.placement.set_scope(focus=None)

    def toggle_fold(self, node: int) -> None:
        if self.placement.scope.focus:
            self.document.noticed.emit(tr("Phases do not fold while the graph is in focus."))
            return
        self.navigator.hold_still(node)
        self.document.set_folded(self.document.folded ^ {int(self.scene.diagram.keys[node])})

    def add_task(self, centre: QPointF | None = None, phase: int = -1) -> None:
        """Add a task at a point of the scene, or in a free place in view, and ask for its name."""
        frame = QRectF(card.FRAME)
        frame.moveCenter(
            self.camera.to_scene(self.screen_rect.center()) if centre is None else centre
        )
        while centre is None and self.scene.cards_in(frame.adjusted(-8, -8, 8, 8)).any():
            frame.translate(0, ROW_PITCH)
        self.look(self.camera)
        gesture = object()
        self.placement.add_task(np.array([frame.x(), frame.y()]), phase, gesture)
        tasks = self.document.plan.tasks
        self.document.select(Selection(tasks.key[-1:]), self)
        self.keep_in_view(self.document.selection)
        self.editor.edit_task(len(tasks) - 1, "name", gesture)

    def edit_selected(self) -> None:
        """Rename the task or phase, or retype the lag of the link, that was picked last."""
        plan, selection = self.document.plan, self.document.selection
        if len(selection.tasks):
            self._uncover(int(selection.task_rows_as_picked(plan)[-1]))
        elif len(selection.phases):
            self._uncover(int(selection.ends(plan)[-1]))
        elif len(selection.links):
            link = int(selection.link_rows(plan)[-1])
            if self.scene.diagram.arrow_of[link] == HIDDEN:
                self._uncover(int(plan.links.source[link]), int(plan.links.target[link]))
        self.document.waiting.for_job(self.placement.worker, self._edit_last_picked)

    def request_menu(self, point: QPointF) -> None:
        under = Pick(self, point).items
        if not under or under.without(self.document.selection):
            self.document.select(under, self)
        self.context_requested.emit(self.mapToGlobal(point.toPoint()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if isinstance(self._gesture, drags.GraphGesture) and self._gesture.dragged:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._gesture.paint(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point = event.position()
        if self._gesture:
            self._drop_gesture()
        elif event.button() == Qt.MouseButton.RightButton:
            self._gesture = Pan(point, self.shift, partial(self.request_menu, point))
        elif event.button() != Qt.MouseButton.LeftButton or _alt(event):
            self._gesture = Pan(point, self.shift)
        else:
            self._gesture = self._left_gesture(point, bool(event.modifiers() & _ADDING))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if gesture := self._gesture:
            gesture.move(event.position())
            corners = gesture.corners() if isinstance(gesture, drags.GraphGesture) else None
            if corners is not None:
                self.scene = Scene(self.scene.diagram, corners)
            self.update()
        elif (pick := Pick(self, event.position())).handle is not None:
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif pick.well:
            self.setCursor(Qt.CursorShape.IBeamCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if gesture := self._gesture:
            gesture.move(event.position())
            self._drop_gesture()
            if gesture.dragged:
                self.look(self.camera)  # The user has taken over: stop fitting.
            gesture.end()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() & _ADDING:
            self.mousePressEvent(event)
            return
        self._drop_gesture()
        pick, diagram = Pick(self, event.position()), self.scene.diagram
        if pick.on_fold_mark or not self.scene.is_placed:
            return  # The first click has folded it.
        if pick.node is not None and pick.is_phase:
            self.toggle_fold(pick.node)
        elif pick.node is not None:
            self.editor.edit_task(int(diagram.ends[pick.node]), pick.field)
        elif pick.arrow is None:
            self.add_task(pick.at, pick.phase_around)
        elif diagram.gathers[pick.arrow] <= 1:
            self.editor.edit_link(int(diagram.link_of[pick.arrow]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape and self._gesture:
            self._drop_gesture()
        elif key == Qt.Key.Key_Escape and self.placement.scope.focus:
            self.leave_focus()
        elif key == Qt.Key.Key_Escape:
            self.document.select(Selection(), self)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.edit_selected()
        elif key in _ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._nudge(*_ARROWS[key])
        elif key in _ARROWS or key in _PAGES:
            self._walk(key, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # The right button pans too, so its menu waits for the release.
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self.context_requested.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            details = Pick(self, QPointF(event.pos())).details
            QToolTip.showText(event.globalPos(), plain_tooltip(details), self)
            return True
        return super().event(event)

    def _uncover(self, *ends: int) -> None:
        """Leave the focus and unfold, as far as it takes for these tasks or phases to show."""
        if not np.isin(ends, self.scene.diagram.ends).all():
            around = folded_phases.holding(self.document.plan, ends)
            self.document.set_folded(self.document.folded - around)
            self.leave_focus()

    def _edit_last_picked(self) -> None:
        plan, selection = self.document.plan, self.document.selection
        if len(selection.tasks):
            row = int(selection.task_rows_as_picked(plan)[-1])
            self.navigator.reveal(Selection.of(plan, row))
            self.editor.edit_task(row, "name")
        elif len(selection.phases):
            self.editor.rename_phase(~int(selection.ends(plan)[-1]))
        elif len(selection.links):
            self.editor.edit_link(int(selection.link_rows(plan)[-1]))

    def _left_gesture(self, point: QPointF, adding: bool) -> Gesture | None:
        document, pick = self.document, Pick(self, point)
        if (source := pick.handle) is not None:
            return drags.DrawLink(self, point, source, self.editor)
        if pick.node is not None and pick.on_fold_mark:
            self.toggle_fold(pick.node)
            return None
        if not (under := pick.items):
            return drags.RubberBand(self, point, document.selection if adding else Selection())
        if adding:
            document.select(document.selection.toggled(under), self)
            return None
        if len(under.links) or under.without(document.selection):
            document.select(under, self)
        if pick.well:
            edit = partial(self.editor.edit_task, int(under.task_rows(document.plan)[0]), pick.well)
            return drags.MoveCards(self, point, under, edit)
        return drags.MoveCards(self, point, under) if under.row_count else None

    def _drop_gesture(self) -> None:
        self._gesture, self.scene = None, self.placement.scene
        self.update()

    def _walk(self, key: Qt.Key, adding: bool) -> None:
        if self.scene.topology.cards and self.scene.is_placed:
            walk, selection = Walk(self), self.document.selection
            items = walk.towards(*_ARROWS[key]) if key in _ARROWS else walk.onward(_PAGES[key])
            self.document.select(selection.without(items).plus(items) if adding else items, self)
            self.navigator.reveal(items)

    def _speak(self) -> None:
        if self.hasFocus():
            speak(self, Walk(self).words(self._dates))

    def _nudge(self, x: int, y: int) -> None:
        """Move the selected cards or, with none, the view."""
        cards = np.flatnonzero(self.marks.selected_cards)
        self.look(self.camera if len(cards) else self.camera.panned(QPointF(-x, -y) * _SCROLL))
        if len(cards) and self.scene.is_placed:
            step, corners = np.array([x, y]) * _NUDGE, self.scene.corners.copy()
            corners[cards] += step
            if self.scene.topology.is_modest:
                corners = arrange.stepped_clear(corners, cards, step)
            # A run of nudges of one selection is one undo step.
            self.placement.move(corners, cards, self.document.selection)


def _alt(event: QMouseEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
