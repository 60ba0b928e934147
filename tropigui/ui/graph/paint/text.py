"""Text on cards and boxes, drawn in the scene's units."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from tropigui.ui.widgets.text import wrapped

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
_LONGEST = 200
_LEAST_PIXELS = 5


class Lettering:
    """One size of text."""

    def __init__(self, font: QFont, pixels: float, bold: bool = False) -> None:
        self._font = QFont(font)
        self._font.setPixelSize(round(pixels))
        self._font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        self._font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._metrics = QFontMetricsF(self._font)

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text[:_LONGEST])

    def line(
        self,
        painter: QPainter,
        rect: QRectF,
        text: str,
        color: QColor,
        align: Qt.AlignmentFlag = LEFT,
    ) -> float:
        """Draw one elided line, and return its width."""
        line = " ".join(text[:_LONGEST].split())
        line = self._metrics.elidedText(line, Qt.TextElideMode.ElideRight, rect.width())
        painter.setFont(self._font)
        painter.setPen(color)
        painter.drawText(rect, align | Qt.TextFlag.TextDontClip, line)
        return self.width(line)

    def two_lines(self, painter: QPainter, rect: QRectF, text: str, color: QColor) -> None:
        """Draw a text on two lines, or on one if that is enough."""
        words = text[:_LONGEST].split()
        count = len(words)
        while count > 1 and self.width(" ".join(words[:count])) > rect.width():
            count -= 1
        lines = [" ".join(part) for part in (words[:count], words[count:]) if part]
        self._stack(painter, rect, lines, color)

    def whole(self, painter: QPainter, rect: QRectF, text: str, color: QColor) -> None:
        """Draw the whole text, in smaller type if need be, since paper has no tooltips."""
        pixels, text = self._font.pixelSize(), " ".join(text[: 2 * _LONGEST].split())
        lines, most = wrapped(self._font, text, rect.width() - 1), int(rect.height() / pixels)
        if len(lines) > most and pixels > _LEAST_PIXELS:
            Lettering(self._font, pixels - 1).whole(painter, rect, text, color)
        else:
            last = " ".join(lines[most - 1 :])
            self._stack(painter, rect, [*lines[: most - 1], *[last] * bool(last)], color)

    def _stack(self, painter: QPainter, rect: QRectF, lines: list[str], color: QColor) -> None:
        for number, line in enumerate(lines):
            shift = (number - (len(lines) - 1) / 2) * self._font.pixelSize() * 1.05
            self.line(painter, rect.translated(0, shift), line, color)
