"""Buttons in the theme's looks, which leave the keyboard's focus in the plan when clicked."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from tropigui.ui import theme
from tropigui.ui.widgets.value_edit import finish_typing


def button(
    text: str, does: QAction | QMenu | Callable[[], object], look: theme.Look | None = "plain"
) -> QToolButton:
    """Make a button for an action, a menu or a function. Without a look it has no frame."""
    made = QToolButton()
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setIconSize(QSize(20 if text else 16, 16))
    made.setText(text)
    if isinstance(does, QMenu):
        made.setMenu(does)
        made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    elif isinstance(does, QAction):
        keys = does.shortcut().toString(does.shortcut().SequenceFormat.NativeText)
        if text:
            does.setToolTip(f"{does.toolTip()} ({keys})" if keys else does.toolTip())
            does.setIconText(text)
        made.setDefaultAction(does)
    else:
        made.clicked.connect(lambda: finish_typing(made.window()))
        made.clicked.connect(lambda: does())
    if text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if look:
        theme.set_look(made, look)
    return made
