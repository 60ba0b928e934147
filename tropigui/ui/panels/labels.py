"""The few kinds of label that the panels share."""

from __future__ import annotations

from unicodedata import bidirectional

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel

_LONGEST_TEXT = 400


class Paragraph(PlainLabel):
    """Wrapped text that takes no room while it is empty, and that no long name can widen."""

    def __init__(self, text: str = "", quiet: bool = False, bold: bool = False) -> None:
        super().__init__(wrap=True, quiet=quiet)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        if text:
            self.setText(text)

    def say(self, text: str) -> None:
        if text and bidirectional(text[0]) in ("R", "AL") and self.isLeftToRight():
            text = "\N{LEFT-TO-RIGHT MARK}" + text  # A name must not turn the sentence round.
        self.setText(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
        self.setVisible(bool(text))


class Callout(Paragraph):
    """A paragraph on a tinted card: news or, if it is an `alarm`, something that is wrong."""

    def __init__(self, alarm: bool = False) -> None:
        super().__init__()
        self._alarm = alarm
        self.setContentsMargins(11, 6, 8, 6)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        color = colors.conflict if self._alarm else colors.band
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.blend(color, colors.canvas, 0.14))
            painter.drawRoundedRect(QRectF(self.rect()), 3, 3)
            painter.fillRect(0, 0, 3, self.height(), color)
        super().paintEvent(event)
