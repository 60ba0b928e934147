"""Which keys belong to a text field, and which to the window's menus."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit


def settle_shortcut(event: QEvent) -> bool:
    """Where Qt's own choice is wrong, accept or ignore the event and return True.

    Ctrl+Del must delete a word, never the selected tasks. Ctrl+E must export, though X11 would
    have it move to the end of the line.
    """
    if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
        return False
    for_text = event.matches(QKeySequence.StandardKey.DeleteEndOfWord)
    for_menu = (event.modifiers(), event.key()) == (
        Qt.KeyboardModifier.ControlModifier,
        Qt.Key.Key_E,
    )
    if for_text or for_menu:
        event.setAccepted(for_text)
    return for_text or for_menu


class LineEdit(QLineEdit):
    def event(self, event: QEvent) -> bool:
        return settle_shortcut(event) or super().event(event)
