"""Making a menu's actions in a line each, and keeping them enabled only when they can act."""

from __future__ import annotations

import sys
from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.shell.text_keys import TextKeys
from tropigui.ui.widgets.value_edit import finish_typing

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
