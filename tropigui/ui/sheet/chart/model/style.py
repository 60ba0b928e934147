"""The colours and type of a chart, and text drawn as plain text."""

from __future__ import annotations

import re

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter

from tropigui.ui.theme import Colors, blend

_LONGEST_LABEL, _MOST_WIDTHS = 300, 2000
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def one_line(text: str, longest: int | None = _LONGEST_LABEL) -> str:
    """Return a text without line breaks, and without the characters that XML cannot hold."""
    text = text[:longest]
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text)


class Face:
    """A font sized in pixels, so that it is laid out alike on a screen and on paper."""

    def __init__(self, font: QFont, pixels: int, bold: bool = False) -> None:
        self.font = QFont(font)
        self.font.setPixelSize(pixels)
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self._drop = self._metrics.capHeight() / 2
        self._widths: dict[str, float] = {}

    def width(self, text: str) -> float:
        if text not in self._widths:  # Every step of the slider asks about the same texts.
            if len(self._widths) > _MOST_WIDTHS:
                self._widths.clear()
            self._widths[text] = self._metrics.horizontalAdvance(one_line(text))
        return self._widths[text]

    def draw(
        self, painter: QPainter, color: QColor, x: float, middle: float, text: str, room: float = -1
    ) -> None:
        """Write from `x`, centred on the height `middle`, and elided if `room` is given."""
        text = one_line(text)
        if 0 <= room < self.width(text):
            text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
        painter.setFont(self.font)
        painter.setPen(color)
        self.write(painter, x, middle, text)

    def write(self, painter: QPainter, x: float, middle: float, line: str) -> None:
        """Do as `draw` does, with a painter that has this font and its pen already."""
        painter.drawText(QPointF(x, round(middle + self._drop)), line)


class Style:
    def __init__(self, colors: Colors, font: QFont, on_paper: bool = False) -> None:
        self.colors, self.on_paper = colors, on_paper
        self.em = font.pixelSize() if font.pixelSize() > 0 else max(QFontInfo(font).pixelSize(), 9)
        self.plain, self.bold = Face(font, self.em), Face(font, self.em, bold=True)
        self.small, self.small_bold = Face(font, self.em - 1), Face(font, self.em - 1, bold=True)
        self.title = Face(font, self.em + 3, bold=True)
        self.tier = self.em + 4
        """The height of one line of the axis."""
        self.head = 2 * self.tier + 4
        self.roomy_row = 2.0 * self.em
        self.sheet_row = self.em + 10.0
        self.least_named_row = self.em - 1.0
        self.range = blend(colors.accent, colors.canvas, 0.14)
        self.range_edge = blend(colors.accent, colors.canvas, 0.78)
        """It gives the pale range its contrast."""
        self.time_off = blend(colors.quiet, colors.canvas, 0.08)
        self.upright = blend(colors.grid, colors.canvas, 0.6)
