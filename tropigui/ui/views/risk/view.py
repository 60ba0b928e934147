"""The Risk view, and the line of the strip that every view has while the plan is uncertain."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tropigui.analysis.risk.draws import has_uncertainty
from tropigui.columns.computed import RISK_COLUMNS
from tropigui.plan.edits.tasks import set_settings
from tropigui.support.translation import tr
from tropigui.ui.views.host import Invitation, View, ViewHost
from tropigui.ui.views.risk.answer_line import AnswerLine
from tropigui.ui.views.risk.drawer import FinishDrawer
from tropigui.ui.views.risk.forecaster import Forecaster
from tropigui.ui.views.risk.panel import RiskPanel

NAME = "risk"
_FIRST_SPREAD = (0.9, 1.3)


class RiskView(QObject):
    def __init__(self, host: ViewHost) -> None:
        super().__init__(host.document)
        self._document, self._gantt = host.document, host.sheet.gantt
        self.forecaster = Forecaster(host.document)
        self.line = AnswerLine(host.document, self.forecaster, partial(host.show_view, NAME))
        self.drawer: FinishDrawer | None = None
        self.panel: RiskPanel | None = None
        host.add_note(self.line)
        host.add_job(self.forecaster.job.worker, tr("Simulating…"))
        host.add_view(
            View(
                NAME,
                tr("Risk"),
                columns=(
                    "name",
                    "duration",
                    "optimistic",
                    "likely",
                    "pessimistic",
                    *RISK_COLUMNS,
                ),
                drawer=self._make_drawer,
                side_page=self._make_panel,
                invitation=Invitation(
                    has_uncertainty,
                    tr("Say how far durations may vary, to see how sure the finish is."),
                    tr("Try 10% Under to 30% Over"),
                    self._begin,
                ),
            )
        )

    def _begin(self) -> None:
        plan = set_settings(self._document.plan, uncertainty=_FIRST_SPREAD)
        self._document.edit(tr("Set uncertainty"), plan)

    def _make_drawer(self) -> QWidget:
        self.drawer = FinishDrawer(self._document, self.forecaster, self._gantt.canvas)
        return self.drawer

    def _make_panel(self) -> QWidget:
        self.panel = RiskPanel(self._document, self.forecaster, self._gantt.source)
        return self.panel
