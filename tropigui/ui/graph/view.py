"""The graph editor: turns the mouse and the keyboard into gestures and edits."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QToolTip, QWidget

from tropigui.plan import edits
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph import captions, card, gestures
from tropigui.ui.graph.canvas import GraphCanvas
from tropigui.ui.graph.editor import InPlaceEditor
from tropigui.ui.graph.frame import FIELDS_LEGIBLE
from tropigui.ui.graph.layout import ROW_PITCH
from tropigui.ui.graph.scene import Scene
from tropigui.ui.widgets.text import plain_tooltip

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_NUDGE, _SCROLL = 10, 60
_HANDLE_REACH = 11
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class GraphView(GraphCanvas):
    context_requested = Signal(QPoint)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.setObjectName("graphView")
        self.setAccessibleName(self.tr("Graph of tasks and links"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.editor = InPlaceEditor(self)
        self._gesture: gestures.Gesture | None = None
        self.moved.connect(self.editor.follow)
        self.placement.changed.connect(self._drop_gesture)

    def add_task(self, centre: QPointF | None = None) -> None:
        """Add a task at a point of the scene, or in a free place in view, and ask for its name."""
        frame = QRectF(card.FRAME)
        frame.moveCenter(
            self.camera.to_scene(self.screen_rect.center()) if centre is None else centre
        )
        while centre is None and self.scene.tasks_in(frame.adjusted(-8, -8, 8, 8)).any():
            frame.translate(0, ROW_PITCH)
        self.look(self.camera)
        plan = edits.add_tasks(self.placement.pinned(), x=round(frame.x()), y=round(frame.y()))
        gesture = object()
        self.document.edit(self.tr("Add task"), plan, gesture)
        self.document.select(Selection(plan.tasks.key[-1:]), None if centre is None else self)
        self.editor.edit_task(len(plan.tasks) - 1, "name", gesture)

    def edit_selected(self) -> None:
        """Rename the task, or retype the lag of the link, that was picked last."""
        plan, selection = self.document.plan, self.document.selection
        if len(selection.tasks):
            self.editor.edit_task(int(selection.task_rows_as_picked(plan)[-1]), "name")
        elif len(selection.links):
            self.editor.edit_link(int(selection.link_rows(plan)[-1]))

    def request_menu(self, point: QPointF) -> None:
        under = self._item_at(point)
        if not under or under.without(self.document.selection):
            self.document.select(under, self)
        self.context_requested.emit(self.mapToGlobal(point.toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point = event.position()
        if self._gesture:
            self._drop_gesture()
        elif event.button() == Qt.MouseButton.RightButton:
            self._gesture = gestures.PanOrMenu(self, point)
        elif event.button() != Qt.MouseButton.LeftButton or _alt(event):
            self._gesture = gestures.Pan(self, point)
        else:
            self._gesture = self._left_gesture(point, bool(event.modifiers() & _ADDING))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture:
            self._gesture.move(event.position())
            if (corners := self._gesture.corners()) is not None:
                self.scene = Scene(corners, self.document.plan.links)
            self.update()
        elif self._handle_at(event.position()) is not None:
            self.setCursor(Qt.CursorShape.CrossCursor)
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
        point = self.camera.to_scene(event.position())
        if (row := self.scene.task_at(point)) is not None:
            field = card.field_at(point - self.scene.frame(row).topLeft())
            self.editor.edit_task(row, field if self.camera.scale >= FIELDS_LEGIBLE else "name")
        elif (link := self.frame().link_at(point)) is not None:
            self.editor.edit_link(link)
        else:
            self.add_task(point)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape and self._gesture:
            self._drop_gesture()
        elif key == Qt.Key.Key_Escape:
            self.document.select(Selection(), self)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.edit_selected()
        elif key in _ARROWS:
            self._nudge(*_ARROWS[key])
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # The right button pans too, so its menu waits for the release.
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self.context_requested.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tooltip(self._details(event.pos())), self)
            return True
        return super().event(event)

    def paint_over(self, painter: QPainter) -> None:
        if self._gesture and self._gesture.dragged:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._gesture.paint(painter)

    def _left_gesture(self, point: QPointF, adding: bool) -> gestures.Gesture | None:
        document, under = self.document, self._item_at(point)
        if (source := self._handle_at(point)) is not None:
            return gestures.DrawLink(self, point, source)
        if not under:
            return gestures.RubberBand(self, point, document.selection if adding else Selection())
        if adding:
            document.select(document.selection.toggled(under), self)
            return None
        if len(under.links) or under.without(document.selection):
            document.select(under, self)
        return gestures.MoveTasks(self, point, under) if len(under.tasks) else None

    def _drop_gesture(self) -> None:
        self._gesture = None
        if self.scene.corners is not self.placement.corners:
            self.scene = Scene(self.placement.corners, self.document.plan.links)
        self.update()

    def _nudge(self, x: int, y: int) -> None:
        """Move the selected cards or, with none, the view."""
        rows = self.document.selection.task_rows(self.document.plan)
        self.look(self.camera if len(rows) else self.camera.panned(QPointF(-x, -y) * _SCROLL))
        if len(rows):
            corners = self.placement.corners.copy()
            corners[rows] += np.array([x, y]) * _NUDGE
            # A run of nudges of one selection is one undo step.
            moved = self.placement.pinned(corners)
            self.document.edit(self.tr("Move tasks"), moved, self.document.selection)

    def _handle_at(self, point: QPointF) -> int | None:
        reach = max(_HANDLE_REACH / self.camera.scale, card.HANDLE_RADIUS)
        at = self.camera.to_scene(point)
        row = self.scene.task_at(at, reach) if reach < card.HEIGHT else None
        if row is None:
            return None
        handle = self.scene.frame(row).topLeft() + card.HANDLE
        return row if QLineF(at, handle).length() <= reach else None

    def _item_at(self, point: QPointF) -> Selection:
        at, plan = self.camera.to_scene(point), self.document.plan
        if (row := self.scene.task_at(at, 1 / self.camera.scale)) is not None:
            return Selection.of(plan, task_rows=row)
        link = self.frame().link_at(at)
        return Selection() if link is None else Selection.of(plan, link_rows=link)

    def _details(self, point: QPoint) -> str:
        plan, under = self.document.plan, self._item_at(QPointF(point))
        if len(under.tasks):
            return captions.task_details(plan, int(under.task_rows(plan)[0]))
        return captions.link_details(plan, int(under.link_rows(plan)[0])) if under else ""


def _alt(event: QMouseEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
