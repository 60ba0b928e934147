"""The graph as a picture that follows the document, and can be panned and zoomed.

It is one widget that paints batches from arrays. One `QGraphicsItem` a task would take hundreds
of milliseconds a frame at 10,000 tasks.
"""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from tropigui.schedule.result import chain_of_result
from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.captions import CardDates, usual_type_words
from tropigui.ui.graph.model.emphasis import GraphMarks
from tropigui.ui.graph.navigator import Navigator
from tropigui.ui.graph.overview import Overview
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE, Budget, GraphFrame
from tropigui.ui.graph.paint.painter import paint_frame
from tropigui.ui.graph.paint.stamps import KeptStamps, Materials
from tropigui.ui.graph.picture import GraphOnScreen
from tropigui.ui.graph.placement import Placement
from tropigui.ui.graph.route_updates import RouteUpdater, Vicinity
from tropigui.ui.graph.routing.routes import Routes
from tropigui.ui.widgets.gestures import WheelTurn

_DATES_LAG_MS = 80  # A repaint at every step would slow the slider down.


class GraphCanvas(QWidget):
    moved = Signal()
    """The camera or the cards have."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.placement = Placement(document, self)
        self.scene = self.placement.scene
        """That of the placement, except while cards are being dragged."""
        self.route_updater = RouteUpdater(self)
        self._marks: GraphMarks | None = None
        self._stamps = KeptStamps()
        self._vicinity: Vicinity | None = None
        self._chain: object = None
        self._dates = CardDates()
        self._dates_due = QTimer(self, singleShot=True, interval=_DATES_LAG_MS)
        self._dates_due.timeout.connect(self.update)
        self._reveal_when_shown = False
        self.placement.changed.connect(self._place)
        self.navigator = Navigator(document, self.placement, self, self._routes)
        self.overview = Overview(self, self)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumHeight(80)

        self.navigator.moved.connect(self.moved)
        self.moved.connect(self.overview.follow)
        self.moved.connect(self.update)
        self.route_updater.changed.connect(self.navigator.refit)
        self.route_updater.changed.connect(self.update)
        document.changed.connect(self._on_changed)
        document.solved.connect(self._on_solved)
        document.selection_changed.connect(self._on_selected)
        document.highlight_changed.connect(self._refresh_marks)
        document.filter_changed.connect(self._refresh_marks)

    @property
    def camera(self) -> GraphCamera:
        return self.navigator.camera

    @property
    def screen_rect(self) -> QRectF:
        return QRectF(self.rect())

    @property
    def marks(self) -> GraphMarks:
        if self._marks is None:
            document = self.document
            states = (document.solver.result, document.selection, document.highlight)
            self._marks = GraphMarks.of(document.plan, self.scene.diagram, *states, document.shown)
        return self._marks

    @property
    def busy(self) -> bool:
        """Whether cards are still to be placed, or lines to be found for the present frame."""
        self._routes()
        return self.placement.worker.busy or self.route_updater.worker.busy

    def frame(self) -> GraphFrame:
        parts = (self.scene, self._routes(), self.marks)
        return GraphFrame(*parts, self.camera, self.screen_rect, Budget())

    def on_screen(self) -> GraphOnScreen:
        placement = self.placement
        corners = None if placement.worker.busy else placement.scene.corners
        return GraphOnScreen(placement.scope, corners)

    def look(self, camera: GraphCamera) -> None:
        self.navigator.look(camera)

    def keep_in_view(self, items: Selection) -> None:
        self.navigator.keep_in_view(items)

    def shift(self, by: QPointF) -> None:
        self.look(self.camera.panned(by))

    def zoom_by(self, factor: float) -> None:
        self.look(self.camera.zoomed(factor, self.screen_rect.center()))

    def zoom_to_fit(self) -> None:
        self.navigator.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, frame, plan = theme.colors(), self.frame(), self.document.plan
        looks = colors, self.font(), self.devicePixelRatio()
        self._stamps.keep_while(self.camera.scale, *looks)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colors.canvas)
            materials = Materials(plan, self._dates, colors, self._stamps, handles=True)
            paint_frame(painter, frame, materials)
            self._paint_note(painter, self._note(frame))
            if not len(plan.tasks):
                painter.setPen(colors.quiet)
                hint = tr("Double-click anywhere here to add a task.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, hint)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.navigator.refit()
        self.overview.follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.navigator.refit()
        if self._reveal_when_shown:
            self._reveal_when_shown = False
            self.navigator.reveal(self.document.selection)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = WheelTurn.of(event)
        if turn.zoom is None:
            self.shift(turn.shift)
        else:
            self.look(self.camera.zoomed(turn.zoom, event.position()))

    def _routes(self) -> Routes:
        scene, view = self.scene, self.camera.rect_to_scene(self.screen_rect)
        if scene is not self.placement.scene:
            return self.route_updater.sketch(scene, view)
        if scene.topology.is_modest:
            return self.route_updater.routes(scene)
        if not Budget().allows_cards(scene, self.camera, int(scene.cards_in(view).sum())):
            return Routes.none()
        if not self._vicinity or not self._vicinity.serves(scene, self.marks, view):
            self._vicinity = Vicinity(scene, self.marks, view)
        return self.route_updater.routes(scene, self._vicinity.arrows, self._vicinity.region)

    def _place(self) -> None:
        self.scene, self._marks = self.placement.scene, None
        self.moved.emit()

    def _on_changed(self, change: Change) -> None:
        if change.settings - {"at"}:
            self._stamps.forget()
        if change.task_columns - {"held"} or change.link_columns or change.settings - {"at"}:
            self.update()

    def _on_solved(self) -> None:
        solver = self.document.solver
        result, self._dates = solver.result, CardDates(solver.schedule, solver.outdated)
        if (chain := chain_of_result(result) if result else None) is not self._chain:
            self._chain = chain
            self._dates_due.stop()
            self._refresh_marks()
        elif self.camera.scale >= FIELDS_LEGIBLE and not self._dates_due.isActive():
            self._dates_due.start()

    def _on_selected(self, origin: object) -> None:
        self._refresh_marks()
        if not self.isVisible():
            # Following each row typed in a table would leave the view on some corner of the plan.
            self._reveal_when_shown = True
        elif origin is not self and self.document.selection:
            self.navigator.reveal(self.document.selection)

    def _refresh_marks(self) -> None:
        self._marks = None
        self.update()

    def _note(self, frame: GraphFrame) -> str:
        plan = self.document.plan
        if self.placement.worker.busy:
            return tr("Laying out…")
        if self.route_updater.worker.busy:
            return tr("Finding ways for the links…")
        if frame.hidden_links:
            return tr_n(
                "{count:,} more link is hidden. Zoom in, or select a task to see its own.",
                "{count:,} more links are hidden. Zoom in, or select a task to see its own.",
                frame.hidden_links,
            )
        if len(plan.tasks) and not len(plan.links):
            return tr("Drag from a round handle to link a task, or to an empty place for the next.")
        return usual_type_words(self.scene.diagram) if len(plan.links) else ""

    def _paint_note(self, painter: QPainter, note: str) -> None:
        if note:
            box = painter.fontMetrics().boundingRect(note).adjusted(-6, -3, 8, 3)
            box.moveBottomLeft(self.rect().bottomLeft())
            painter.fillRect(box, theme.colors().canvas)
            painter.setPen(theme.colors().quiet)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, note)
