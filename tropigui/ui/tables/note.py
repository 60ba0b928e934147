"""The note beside a cell's editor, which says what is being typed or what is wrong."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel

_WIDEST_NOTE = 560
_GAP = 3


class CellNote(PlainLabel):
    def __init__(self, table: QAbstractScrollArea) -> None:
        super().__init__(parent=table, wrap=True)
        self._table, self._is_problem = table, False
        self.setContentsMargins(9, 5, 9, 5)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def say(self, text: str, is_problem: bool = False) -> None:
        self._is_problem = is_problem
        self.setText("⚠ " + text if is_problem else text)
        self.setVisible(bool(text))
        self.raise_()
        self.update()

    def place_beside(self, editor: QWidget) -> None:
        """Put the note below a cell's editor or, where there is no room, above it."""
        # It may cover the headers, but the scroll bars would cover it.
        room = QRect(QPoint(), self._table.viewport().geometry().bottomRight())
        margins = self.contentsMargins()
        widths = map(self.fontMetrics().horizontalAdvance, self.text().split("\n"))
        wanted = max(widths) + margins.left() + margins.right() + 2 * _GAP
        width = min(wanted, _WIDEST_NOTE, room.width())
        height = self.heightForWidth(width)
        cell = QRect(editor.mapTo(self._table, QPoint()), editor.size())
        below, above = cell.bottom() + _GAP, cell.top() - _GAP - height
        top = below if below + height <= room.height() or above < 0 else above
        self.setGeometry(max(min(cell.left(), room.width() - width), 0), top, width, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        ink = colors.conflict if self._is_problem else colors.accent
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink)
            painter.setBrush(theme.blend(ink, colors.card, 0.1))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        super().paintEvent(event)
