"""The side page of the Progress view."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabWidget

from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.views.progress.compare_page import ComparePage
from tropigui.ui.views.progress.tracker import Tracker
from tropigui.ui.views.progress.update_page import UpdatePage


class ProgressPanel(QTabWidget):
    def __init__(
        self, document: Document, tracker: Tracker, action: Callable[[str], QAction]
    ) -> None:
        """Its buttons are the menu's actions, which `action` finds by name."""
        super().__init__(documentMode=True)
        self.update_page = UpdatePage(document, tracker, action("markAll"), action("markSelected"))
        above = [action(f"{verb}Baseline") for verb in ("keep", "rename", "remove")]
        below = [action(name) for name in ("copyComparison", "printComparison", "stayClose")]
        self.compare_page = ComparePage(document, tracker, [*above, action("compareFile")], below)
        self.addTab(self.update_page, tr("Update"))
        self.addTab(self.compare_page, tr("Compare"))
        self.tabBar().setExpanding(True)
        self.tabBar().setAccessibleName(tr("Progress"))
