"""The plan's links as a table."""

from __future__ import annotations

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.tables.link_sheet import LinkSheet
from tropigui.ui.tables.view import SheetView


class LinkTable(SheetView):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, LinkSheet, parent)
        self.setObjectName("linkTable")
        self.setAccessibleName(self.tr("Links"))

    def event(self, event: QEvent) -> bool:
        """Here Select All means the links, whereas the window's shortcut means the tasks."""
        is_all = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.SelectAll)
        if is_all and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)
