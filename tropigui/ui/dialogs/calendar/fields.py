"""Small parts of the calendar and plan-settings dialogs."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QLineEdit, QWidget

from tropigui.plan.time.calendar import Calendar
from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel, as_sentence
from tropigui.ui.widgets.value_edit import ValueEdit


class ProblemLabel(PlainLabel):
    """A label that says what is wrong beside the place where it is, and else hides."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent=parent, wrap=True)
        self._tint()
        self.hide()

    def say(self, problem: Exception | str = "") -> None:
        self.setText(f"⚠ {as_sentence(problem)}" if problem else "")
        self.setVisible(bool(problem))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()
        super().changeEvent(event)

    def _tint(self) -> None:
        if self.palette().color(QPalette.ColorRole.WindowText) != theme.colors().conflict:
            palette = self.palette()
            palette.setColor(QPalette.ColorRole.WindowText, theme.colors().conflict)
            self.setPalette(palette)


class DayEdit(ValueEdit):
    """A field for a typed or picked day. Enter and Escape belong to its form."""

    def __init__(self, name: str, near: date) -> None:
        super().__init__(lambda text: None)
        self.setAccessibleName(name)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 15))
        self.offer_dates(Calendar(near))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.actions()[0].trigger()
        else:
            QLineEdit.keyPressEvent(self, event)
