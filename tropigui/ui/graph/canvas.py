"""The graph as something to look at: it follows the document, pans, zooms and paints.

It is one widget that paints batches from arrays. One `QGraphicsItem` a task would take hundreds
of milliseconds a frame at 10,000 tasks.
"""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from tropigui.schedule.network import Chain
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.camera import Camera
from tropigui.ui.graph.frame import Budget, Frame
from tropigui.ui.graph.marks import Marks
from tropigui.ui.graph.picture import paint_frame
from tropigui.ui.graph.placement import Placement
from tropigui.ui.graph.scene import Scene

_NOTCH = 120
_READABLE = 0.7


class GraphCanvas(QWidget):
    moved = Signal()
    """The camera or the cards have."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.placement = Placement(document, self)
        self.camera = Camera()
        self.scene = Scene(self.placement.corners, document.plan.links)
        self._marks: Marks | None = None
        self._chain: Chain | None = None
        self._keep_fitted = True
        self._reveal_when_shown = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumHeight(80)

        self.placement.changed.connect(self._place)
        self.placement.laid_out.connect(self.zoom_to_fit)
        document.changed.connect(self._on_changed)
        document.solved.connect(self._on_solved)
        document.selection_changed.connect(self._on_selected)
        document.highlight_changed.connect(self._remark)
        document.filter_changed.connect(self._remark)

    @property
    def screen_rect(self) -> QRectF:
        return QRectF(self.rect())

    def frame(self) -> Frame:
        document = self.document
        if self._marks is None:
            states = (document.selection, document.highlight, document.shown)
            self._marks = Marks.of(document.plan, document.solver.result, *states)
        return Frame(self.scene, self._marks, self.camera, self.screen_rect, Budget())

    def look(self, camera: Camera, keep_fitted: bool = False) -> None:
        self.camera, self._keep_fitted = camera, keep_fitted
        self.moved.emit()
        self.update()

    def zoom_by(self, factor: float) -> None:
        self.look(self.camera.zoomed(factor, self.screen_rect.center()))

    def zoom_to_fit(self) -> None:
        """Fit the tasks that pass the filter, and keep them fitted until the user takes over."""
        shown = self.document.shown
        extent = self.scene.extent(slice(None) if shown is None else shown)
        self.look(Camera.fitting(extent, self.screen_rect) if extent else Camera(), True)

    def reveal(self, items: Selection) -> None:
        """Bring tasks and links into view, and close enough to read if they are few."""
        plan = self.document.plan
        links = items.link_rows(plan)
        rows = np.r_[items.task_rows(plan), plan.links.source[links], plan.links.target[links]]
        if extent := self.scene.extent(rows):
            fitted = Camera.fitting(extent, self.screen_rect, max(self.camera.scale, _READABLE))
            in_view = self.screen_rect.adjusted(-30, -26, 30, 26)
            too_small = not self.frame().detailed and fitted.scale > self.camera.scale
            if too_small or not in_view.contains(self.camera.rect_to_screen(extent)):
                self.look(fitted)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, frame = theme.colors(), self.frame()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colors.canvas)
            paint_frame(painter, frame, self.document.plan, colors, handles=True)
            self._paint_note(painter, self._note(frame))
            if not len(self.document.plan.tasks):
                painter.setPen(colors.quiet)
                hint = self.tr("Double-click anywhere here to add a task.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, hint)
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        """For a subclass to draw on top."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.look(
                self.camera.zoomed(1.2 ** (event.angleDelta().y() / _NOTCH), event.position())
            )
            return
        delta = QPointF(event.pixelDelta()) or QPointF(event.angleDelta()) / 2
        sideways = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not delta.x()
        self.look(self.camera.panned(QPointF(delta.y(), 0) if sideways else delta))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refit()

    def showEvent(self, event: QShowEvent) -> None:
        self._refit()
        if self._reveal_when_shown:
            self._reveal_when_shown = False
            self.reveal(self.document.selection)

    def _refit(self) -> None:
        if self._keep_fitted and self.isVisible():
            self.zoom_to_fit()

    def _place(self) -> None:
        self.scene, self._marks = Scene(self.placement.corners, self.document.plan.links), None
        self._refit()
        self.moved.emit()
        self.update()

    def _on_changed(self, change: Change) -> None:
        self.scene.links = change.after.links  # Its ends are the same, or `_place` has run.
        if change.task_columns - {"held"} or change.link_columns or change.settings - {"at"}:
            self.update()

    def _on_solved(self) -> None:
        result = self.document.solver.result
        chain, known = result.chain if result else None, self._chain
        if chain is not known:
            self._chain, self._marks = chain, None
            self.update()

    def _on_selected(self, origin: object) -> None:
        self._marks = None
        if not self.isVisible():
            # Following each row typed in a table would leave the view on some corner of the plan.
            self._reveal_when_shown = True
        elif origin is not self and self.document.selection:
            self.reveal(self.document.selection)
        self.update()

    def _remark(self) -> None:
        self._marks = None
        self._refit()
        self.update()

    def _note(self, frame: Frame) -> str:
        plan = self.document.plan
        if self.placement.worker.busy:
            return self.tr("Laying out…")
        if frame.hidden_links:
            note = self.tr("{:,} more links are hidden. Zoom in, or select a task to see its own.")
            return note.format(frame.hidden_links)
        if len(plan.tasks) and not len(plan.links):
            return self.tr("Drag from a task's round handle to another task to link them.")
        return ""

    def _paint_note(self, painter: QPainter, note: str) -> None:
        if note:
            box = painter.fontMetrics().boundingRect(note).adjusted(-6, -3, 8, 3)
            box.moveBottomLeft(self.rect().bottomLeft())
            painter.fillRect(box, theme.colors().canvas)
            painter.setPen(theme.colors().quiet)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, note)
