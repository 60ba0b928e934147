"""Making a menu's actions in a line each, and keeping them enabled only when they can act."""

from __future__ import annotations

import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QWidget,
)

from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.value_edit import finish_typing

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


Keys = QKeySequence.StandardKey | str

# There Ctrl is the Command key. The system takes Command+H, and keyboards lack Del and Ins.
_ON_MACOS = {"Ctrl+H": "Ctrl+Shift+H", "Ctrl+Del": "Ctrl+Backspace", "Ins": "Ctrl+I"}
_MENU_ROLES = {"about": QAction.MenuRole.AboutRole, "quit": QAction.MenuRole.QuitRole}


class Actions(QObject):
    """A window's actions, each with an `objectName` by which toolbars and menus share it."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        TextKeys(window)
        self._named: dict[str, QAction] = {}
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        for signal in (document.solved, document.selection_changed):
            signal.connect(self.refresh)

    def __getitem__(self, name: str) -> QAction:
        return self._named[name]

    def add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        act: Callable[[], object],
        *keys: Keys,
        icon: str = "",
        when: Callable[[], object] | None = None,
        for_text: bool = False,
    ) -> QAction:
        """Add an action to a menu. It commits any typing first, unless it is `for_text`."""

        def run() -> None:
            if not for_text:
                finish_typing(self._window)
            act()

        action = QAction(text, self)
        action.triggered.connect(run)
        if when:
            self._conditions.append((action, when))
        return self.adopt(menu, name, action, *keys, icon=icon)

    def adopt(
        self, menu: QMenu, name: str, action: QAction, *keys: Keys, icon: str = ""
    ) -> QAction:
        action.setObjectName(name)
        # Else macOS moves any action whose text begins like "Settings" or "About".
        action.setMenuRole(_MENU_ROLES.get(name, QAction.MenuRole.NoRole))
        shortcuts = {found.toString(): found for key in keys for found in _sequences(key)}
        action.setShortcuts(list(shortcuts.values()))
        if icon:
            theme.set_icon(action, icon)
        menu.addAction(action)
        self._named[name] = action
        return action

    def exclusive(self, actions: list[QAction], chosen: int) -> None:
        group = QActionGroup(self)
        for action in actions:
            action.setCheckable(True)
            group.addAction(action)
        actions[chosen].setChecked(True)

    def place(self, widget: QWidget, names: str) -> None:
        """Add actions, named in a text in which `|` is a separator."""
        for name in names.split():
            if name == "|":
                separator = QAction(widget)
                separator.setSeparator(True)
                widget.addAction(separator)
            else:
                widget.addAction(self[name])

    def refresh(self) -> None:
        for action, when in self._conditions:
            action.setEnabled(bool(when()))


def _sequences(key: Keys) -> list[QKeySequence]:
    if not isinstance(key, str):
        return QKeySequence.keyBindings(key)
    return [QKeySequence(_on_macos(key) if sys.platform == "darwin" else key)]


def _on_macos(key: str) -> str:
    """Option without Command types a character, or moves the cursor through text."""
    return f"Ctrl+{key}" if key.startswith("Alt+") else _ON_MACOS.get(key, key)
