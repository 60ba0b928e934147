"""Which keys belong to a text field, and which to the window's menus."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QPlainTextEdit, QWidget

_Modifier = Qt.KeyboardModifier

_FOR_MENUS = (Qt.Key.Key_D, Qt.Key.Key_E, Qt.Key.Key_K, Qt.Key.Key_U)
"""With Ctrl. On Linux, Qt gives them a terminal's meanings, most of which erase text."""
_FOR_TEXT = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
"""With Ctrl. They erase a word or a line, and must never delete the selected tasks."""


class TextKeys(QObject):
    """Decides which keys a text field keeps, and which go to the window's menus."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        with_ctrl = event.modifiers() & ~_Modifier.KeypadModifier == _Modifier.ControlModifier
        if with_ctrl and event.key() in _FOR_MENUS:
            event.ignore()
            return True  # The press too, which arrives if the menu's action is disabled.
        for_text = (with_ctrl and event.key() in _FOR_TEXT) or _is_character_code(event)
        if for_text and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return False

    def _watch(self, _: QWidget | None, focus: QWidget | None) -> None:
        fields = (QLineEdit, QPlainTextEdit, QAbstractSpinBox)
        if isinstance(focus, fields) and focus.window() is self._window:
            focus.installEventFilter(self)


def _is_character_code(event: QKeyEvent) -> bool:
    """Windows types a character by its number: Alt, and digits on the keypad."""
    is_digit = Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_9
    return is_digit and event.modifiers() == _Modifier.AltModifier | _Modifier.KeypadModifier
