"""The list of views down the window's left."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from tropigui.ui import theme
from tropigui.ui.widgets.buttons import button


class ViewList(QWidget):
    def __init__(self, actions: Iterable[QAction]) -> None:
        super().__init__()
        layout, widest = QVBoxLayout(self), 0
        layout.setContentsMargins(*[theme.TIGHT] * 4)
        layout.setSpacing(2)
        for action in actions:
            entry = button(action.iconText(), action, "view")
            entry.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            entry.setIconSize(QSize(20, 20))
            entry.setFont(theme.font(theme.Type.CAPTION))
            entry.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            widest = max(widest, entry.fontMetrics().horizontalAdvance(entry.text()))
            layout.addWidget(entry)
        layout.addStretch()
        self.setFixedWidth(widest + theme.MARGIN + theme.TIGHT)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
