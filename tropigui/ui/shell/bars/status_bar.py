"""The line under the plan: passing remarks, running jobs, and how the plan is looked at."""

from __future__ import annotations

from PySide6.QtWidgets import QStatusBar

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import ShortLabel

_NOTICE_MS = 12_000


class StatusBar(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__(sizeGripEnabled=False)
        self.setMinimumWidth(1)
        self.setContentsMargins(theme.GAP, 0, theme.TIGHT, 0)
        self._remark = ShortLabel(ink="quiet")
        self.addWidget(self._remark, 1)
        document.noticed.connect(self._show_notice)
        document.changed.connect(self._drop_old_notice)

    def add_job(self, worker: Worker, text: str) -> None:
        progress = JobProgress(worker)
        progress.label.setText(text)
        theme.set_look(progress.cancel_button, "link")
        self.insertPermanentWidget(1, progress)

    def add_controls(self, services: Services) -> None:
        """Add the buttons that belong to the graph or the chart, each shown along with its own."""
        self._workspace = workspace = services.workspace
        self.addPermanentWidget(services.filter_bar.count)
        self._buttons = {
            button(text, services.named[name], None): modes.split()
            for name, text, modes in (
                ("layOut", tr("Lay out"), "graph both"),
                ("linkList", tr("List of links"), "graph both"),
                ("zoomToFit", tr("Fit"), "graph both schedule"),
                ("legend", tr("Legend"), "both schedule"),
            )
        }
        for each in self._buttons:
            each.setFont(theme.font(theme.Type.CAPTION))
            each.setFixedHeight(self.fontMetrics().height() + theme.TIGHT)
            self.addPermanentWidget(each)
        workspace.changed.connect(self.follow_workspace)
        workspace.gantt.canvas.legend_changed.connect(self._show_remark)

    def follow_workspace(self) -> None:
        area = self._workspace.area
        for each, modes in self._buttons.items():
            each.setVisible(area.isVisibleTo(self.window()) and area.shown_mode in modes)
        self._show_remark()

    def _show_remark(self) -> None:
        """The legend says the same while it is shown."""
        sheet = self._workspace.sheet
        is_said = sheet.legend.isVisible() or not sheet.isVisible()
        self._remark.say("" if is_said else sheet.gantt.canvas.remark(), "quiet")

    def _show_notice(self, text: str) -> None:
        self.showMessage(text, _NOTICE_MS)

    def _drop_old_notice(self, change: Change) -> None:
        if change.is_new_plan:
            self.clearMessage()
