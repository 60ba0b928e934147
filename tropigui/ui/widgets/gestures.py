"""What the mouse does in every view: drags from press to release, and the wheel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QWheelEvent

ZOOM_STEP = 1.25
"""Of one notch of the wheel, one key or one menu command."""

_NOTCH = 120
_PIXELS_A_NOTCH = 60
_DRAG_FROM = 4


class Gesture:
    """One drag, from its press to its release. It changes the plan only in `end`.

    So one drag is one undo step, and a cancelled one leaves no trace. Points are on the screen.
    """

    def __init__(self, point: QPointF) -> None:
        self.pressed = self.point = point
        self.dragged = False

    def move(self, point: QPointF) -> None:
        self.point = point
        self.dragged |= (point - self.pressed).manhattanLength() >= _DRAG_FROM
        if self.dragged:
            self.drag()

    def drag(self) -> None:
        """Follow the pointer, which is now too far from the press to be a click."""

    def end(self) -> None:
        """Finish the drag, since the button was released."""

    def cancel(self) -> None:
        """Take back whatever `drag` showed."""


class Pan(Gesture):
    def __init__(
        self,
        point: QPointF,
        shift: Callable[[QPointF], None],
        click: Callable[[], None] | None = None,
    ) -> None:
        """`shift` moves the content by so many pixels. `click` is for a press without a drag."""
        super().__init__(point)
        self._shift, self._click, self._last = shift, click, point

    def drag(self) -> None:
        by, self._last = self.point - self._last, self.point
        self._shift(by)

    def end(self) -> None:
        if self._click and not self.dragged:
            self._click()


@dataclass(frozen=True)
class WheelTurn:
    """What a turn of the wheel asks for: a zoom with Ctrl, and else a shift of the content."""

    zoom: float | None
    shift: QPointF

    @classmethod
    def of(cls, event: QWheelEvent) -> WheelTurn:
        turn, held = event.angleDelta(), event.modifiers()
        if held & Qt.KeyboardModifier.ControlModifier:
            return cls(ZOOM_STEP ** ((turn.y() or turn.x()) / _NOTCH), QPointF())
        shift = QPointF(event.pixelDelta()) or QPointF(turn) * (_PIXELS_A_NOTCH / _NOTCH)
        sideways = held & Qt.KeyboardModifier.ShiftModifier and not shift.x()
        return cls(None, shift.transposed() if sideways else shift)
