"""A small map of the whole graph, with a frame round what is in view. A click goes there."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QPushButton, QWidget

from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.graph.input.surface import Surface
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.scene import MARGIN
from tropigui.ui.graph.paint.boxes import paint_grounds
from tropigui.ui.graph.paint.cards import paint_blocks
from tropigui.ui.graph.placement import Placement


class FocusButton(QPushButton):
    def __init__(self, placement: Placement, parent: QWidget) -> None:
        super().__init__(parent)
        self._placement = placement
        self.setObjectName("graphFocusButton")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.move(8, 8)
        self.hide()
        self.clicked.connect(self._leave)
        placement.changed.connect(self._follow)

    def _follow(self) -> None:
        diagram = self._placement.scene.diagram
        self.setVisible(diagram.scope.focus is not None)
        if diagram.scope.focus:
            tasks = tr_n(
                "{shown:,} of {count:,} task",
                "{shown:,} of {count:,} tasks",
                len(diagram.card_of),
                shown=int(diagram.members.sum()),
            )
            links = tr_n(
                "{shown:,} of {count:,} link",
                "{shown:,} of {count:,} links",
                len(diagram.arrow_of),
                shown=diagram.topology.arrows,
            )
            self.setText(tr("{tasks} and {links}. Show All", tasks=tasks, links=links))
            self.adjustSize()

    def _leave(self) -> None:
        self._placement.set_scope(focus=None)


_LARGEST, _SMALLEST = QSize(220, 120), QSize(56, 32)
_INSET = 8
_MOST_BLOCKS = 10_000
_FEW_TASKS = 8  # Among so few, the overview would cover more than it shows.


class Overview(QWidget):
    def __init__(self, view: Surface, parent: QWidget) -> None:
        super().__init__(parent)
        self._view, self._parent = view, parent
        self._map = QPixmap()
        self._mapped: tuple[object, ...] = ()
        self.wanted = True
        self.setObjectName("graphOverview")
        self.setAccessibleName(tr("Overview of the graph"))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.hide()

    def follow(self) -> None:
        """Show in the corner, as long as a larger graph is partly out of view."""
        whole, room = self._view.placement.scene.whole, self._parent.size()
        cards = whole.adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN) if whole else None
        is_cut = cards is not None and not self._seen().contains(cards)
        self.setVisible(self.wanted and is_cut and len(self._view.document.plan.tasks) > _FEW_TASKS)
        if whole and not self.isHidden():
            most = _LARGEST.boundedTo(room / 3).toSizeF()
            size = whole.size().scaled(most, Qt.AspectRatioMode.KeepAspectRatio).toSize()
            self.resize(size.expandedTo(_SMALLEST))
            self.move(room.width() - self.width() - _INSET, room.height() - self.height() - _INSET)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        scene, marks = self._view.placement.scene, self._view.marks
        # Most edits make a new scene with the same map.
        drawn = (scene.corners, scene.boxes, marks.cards, marks.selected_cards)
        state = (*(each.tobytes() for each in drawn), self.size(), self.devicePixelRatio(), colors)
        if state != self._mapped:
            self._map, self._mapped = self._drawn(colors), state
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._map)
            inside = QRectF(self.rect()).adjusted(0, 0, -1, -1)
            painter.setPen(colors.outline)
            painter.drawRect(inside)
            painter.setPen(QPen(colors.accent, 1))
            painter.setBrush(theme.faded(colors.accent, 0.15))
            seen = self._camera().rect_to_screen(self._seen()).adjusted(-1, -1, 1, 1)
            painter.drawRect(seen & inside)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, centre = self._camera().to_scene(event.position()), self._parent.rect().center()
        self._view.look(self._view.camera.centred(point, centre.toPointF()))

    def _seen(self) -> QRectF:
        return self._view.camera.rect_to_scene(QRectF(self._parent.rect()))

    def _camera(self) -> GraphCamera:
        whole = self._view.placement.scene.whole or QRectF(0, 0, 1, 1)
        return GraphCamera.fitting(whole, QRectF(self.rect()).adjusted(3, 3, -3, -3))

    def _drawn(self, colors: theme.Colors) -> QPixmap:
        scene, marks, ratio = self._view.placement.scene, self._view.marks, self.devicePixelRatio()
        drawn = QPixmap(self.size() * ratio)
        drawn.setDevicePixelRatio(ratio)
        drawn.fill(colors.canvas)
        cards = np.flatnonzero(~np.isnan(scene.corners[:, 0]))
        cards = cards[:: len(cards) // _MOST_BLOCKS + 1]
        boxes = np.flatnonzero(~np.isnan(scene.boxes[:, 0]))
        with QPainter(drawn) as painter:
            paint_grounds(painter, scene, self._camera(), boxes, colors)
            paint_blocks(painter, scene, marks, self._camera(), cards, colors)
        return drawn
