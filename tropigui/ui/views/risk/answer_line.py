"""The line of the answer strip that says how sure the finish is."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QWidget

from tropigui.analysis.risk.sentences import answer
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.views.risk.forecaster import Forecaster
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.text import ShortLabel, as_sentence, plain_tooltip


class AnswerLine(QWidget):
    def __init__(
        self, document: Document, forecaster: Forecaster, explain: Callable[[], object]
    ) -> None:
        super().__init__()
        self._document, self._forecaster = document, forecaster
        self.answer = ShortLabel("", theme.Type.STRONG)
        self.state = ShortLabel("", ink="quiet")
        self.resume_button = button(tr("Resume"), forecaster.resume, "link")
        self.why_button = button(tr("What Matters Most"), explain, "link")
        row = QHBoxLayout(self)
        row.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, theme.TIGHT)
        row.setSpacing(theme.GAP)
        row.addWidget(self.answer)
        row.addWidget(self.state, 1)
        row.addWidget(self.resume_button)
        row.addWidget(self.why_button)
        self.answer.setObjectName("riskAnswer")
        forecaster.changed.connect(self._refresh)

    def _refresh(self) -> None:
        forecaster, outlook = self._forecaster, self._document.outlook
        self.setVisible(forecaster.is_in_use)
        if not forecaster.is_in_use:
            return
        text = answer(outlook) if outlook else tr("How sure is the finish?")
        self.answer.say(text, "text" if forecaster.fresh else "quiet")
        self.answer.setToolTip(plain_tooltip(text))
        self.state.say(self._state_words(), "conflict" if forecaster.job.problem else "quiet")
        self.resume_button.setVisible(forecaster.job.cancelled)

    def _state_words(self) -> str:
        forecaster = self._forecaster
        if forecaster.job.problem:
            return as_sentence(forecaster.job.problem)
        if self._document.solver.stranded:
            return tr("There is no schedule to simulate")
        if forecaster.is_final:
            return ""
        if fresh := forecaster.fresh:
            return tr("A first answer, from {runs:,} runs", runs=fresh.runs)
        if forecaster.job.cancelled:
            return tr("The simulation was cancelled")
        return tr("Out of date: simulating…") if self._document.outlook else tr("Simulating…")
