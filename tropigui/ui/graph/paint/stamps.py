"""Small drawings that are repeated from frame to frame: cards and captions."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from tropigui.plan.model.plan_data import PlanData
from tropigui.ui.graph.model.captions import CardDates
from tropigui.ui.theme import Colors

_MOST_PIXELS = 8_000_000


class Stamps:
    """Draws each small drawing anew, as a file or a printer needs."""

    def draw(
        self,
        painter: QPainter,
        key: Hashable,
        at: QPointF,
        bounds: QRectF,
        paint: Callable[[QPainter], None],
    ) -> None:
        """Draw at a point what `paint` draws within `bounds`, which is the same for one `key`."""
        painter.save()
        painter.translate(at)
        paint(painter)
        painter.restore()


class KeptStamps(Stamps):
    """Keeps each small drawing as pixels, since laying out text takes longer than copying."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, QPixmap] = {}
        self._pixels = 0
        self._state: tuple[object, ...] = ()

    def forget(self) -> None:
        self._kept, self._pixels = {}, 0

    def keep_while(self, *state: object) -> None:
        if state != self._state:
            self._state = state
            self.forget()

    def draw(
        self,
        painter: QPainter,
        key: Hashable,
        at: QPointF,
        bounds: QRectF,
        paint: Callable[[QPainter], None],
    ) -> None:
        box = bounds.toAlignedRect()
        if key not in self._kept:
            if self._pixels > _MOST_PIXELS:
                self.forget()
            ratio = painter.device().devicePixelRatio()
            pixmap = self._kept[key] = QPixmap(box.size() * ratio)
            self._pixels += pixmap.width() * pixmap.height()
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as own:
                own.setFont(painter.font())
                own.setRenderHints(painter.renderHints())
                own.translate(-box.topLeft())
                paint(own)
        painter.drawPixmap(QPoint(at.toPoint() + box.topLeft()), self._kept[key])


@dataclass(frozen=True)
class Materials:
    plan: PlanData
    dates: CardDates
    colors: Colors
    stamps: Stamps
    handles: bool
    whole_names: bool = False
