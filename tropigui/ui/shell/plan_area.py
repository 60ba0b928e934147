"""The graph over the schedule sheet, and how the two share the height."""

from __future__ import annotations

import json
from typing import Literal

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from tropigui.ui.document.document import Change, Document
from tropigui.ui.sheet.sheet import ScheduleSheet

Mode = Literal["graph", "both", "schedule"]
MODES: tuple[Mode, ...] = ("graph", "both", "schedule")

_DRAWN_TASKS = 25
_LEAST_ROWS, _SPARE_ROWS = 4, 2
"""The spare ones are for the line on which a task is typed, and the scroll bar."""
_KEY, _FILES_REMEMBERED = "window/modes", 100


class PlanArea(QSplitter):
    mode_changed = Signal()

    def __init__(
        self, document: Document, editors: QStackedWidget, sheet: ScheduleSheet, lower: QWidget
    ) -> None:
        """`editors` holds the graph and the list of links, and `lower` the sheet."""
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._document, self._editors, self._sheet, self._lower = document, editors, sheet, lower
        self.mode: Mode = "both"
        """The Plan view's. Any other view shows the sheet alone."""
        self._is_sheet_alone = self._is_chosen = False
        self._share = 0.0
        """Of the height, that the user has given to the sheet; or 0."""
        self.addWidget(editors)
        self.addWidget(lower)
        self.splitterMoved.connect(self._keep_share)
        document.changed.connect(self._follow_plan)

    @property
    def shown_mode(self) -> Mode:
        return "schedule" if self._is_sheet_alone else self.mode

    def choose(self, mode: Mode) -> None:
        self.mode, self._is_chosen = mode, True
        self.remember()
        self._show()

    def show_sheet_alone(self, alone: bool) -> None:
        self._is_sheet_alone = alone
        self._show()

    def remember(self) -> None:
        """Keep the user's choice for the open file, if there are both."""
        if self._is_chosen and (path := self._document.origin.path):
            others = [each for each in _remembered().items() if each[0] != str(path)]
            kept = [*others[-_FILES_REMEMBERED:], (str(path), (self.mode, self._share))]
            QSettings().setValue(_KEY, json.dumps(dict(kept)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._divide()

    def _follow_plan(self, change: Change) -> None:
        plan = change.after
        if change.is_new_plan:
            is_typed = plan.calendar and not len(plan.tasks)
            usual: Mode = "schedule" if is_typed or len(plan.tasks) > _DRAWN_TASKS else "both"
            saved = _remembered().get(str(self._document.origin.path))
            self.mode, self._share = saved or (usual, 0.0)
            self._is_chosen = saved is not None
            self._editors.setCurrentIndex(0)
            self._show()
        elif "key" in change.task_columns or "phases" in change.settings:
            self._divide()

    def _show(self) -> None:
        self._editors.setVisible(self.shown_mode != "schedule")
        self._lower.setVisible(self.shown_mode != "graph")
        self._divide()
        self.mode_changed.emit()

    def _divide(self) -> None:
        """The sheet takes the rows that it has, up to half."""
        if self.shown_mode == "both":
            plan, table, whole = self._document.plan, self._sheet.table, self.height() - 1
            rows = max(len(plan.tasks) + len(plan.phases), _LEAST_ROWS) + _SPARE_ROWS
            head, row = table.horizontalHeader(), table.verticalHeader().defaultSectionSize()
            height = round(self._share * whole) or min(head.height() + rows * row, whole // 2)
            self.setSizes([whole - height, height])

    def _keep_share(self) -> None:
        self._share = self.sizes()[1] / sum(self.sizes())
        self.choose(self.mode)


def _remembered() -> dict[str, tuple[Mode, float]]:
    try:
        saved = json.loads(str(QSettings().value(_KEY, "{}")))
        return {path: (MODES[MODES.index(x[0])], float(x[1])) for path, x in saved.items()}
    except (ValueError, TypeError, LookupError, AttributeError):
        return {}
