"""The editor of a cell, and the note beside it that says what is being typed or what is wrong."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel
from tropigui.ui.widgets.value_edit import ValueEdit

TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_LEAVING_KEYS = (*TAB_KEYS, *ENTER_KEYS, Qt.Key.Key_Up, Qt.Key.Key_Down)
_WIDEST_NOTE = 560
_GAP = 3


class CellEdit(ValueEdit):
    leaving = Signal(object)
    """A key asks to commit the text and move on. Carries the `QKeyEvent`."""

    def __init__(self, commit: Callable[[str], None], parent: QWidget) -> None:
        super().__init__(commit, parent)
        self.textChanged.connect(self._mark_modified)

    def show_value(self, text: str, force: bool = False) -> None:
        before = self.text()
        super().show_value(text, force)
        if self.text() != before:
            self.setModified(False)

    def event(self, event: QEvent) -> bool:
        """Tab would move the focus, and Alt+Down be a shortcut, before `keyPressEvent` saw them."""
        is_ours = isinstance(event, QKeyEvent) and event.key() in _LEAVING_KEYS
        if not is_ours or event.type() == QEvent.Type.KeyRelease:
            return super().event(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self._press(event)
        event.accept()
        return True

    def _press(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            for picker in self.actions():
                picker.trigger()
        else:
            self.leaving.emit(event)

    def _mark_modified(self) -> None:
        """Text that a screen reader or a script sets counts as typed."""
        self.setModified(True)

    def _set_problem(self, problem: str) -> None:
        """The note says it, in place of a tooltip that would fade."""
        self.problem = problem
        self.setAccessibleDescription(problem)
        self.problem_changed.emit(problem)
        self.update()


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
        """Below the editor or, where there is no room, above it."""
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
