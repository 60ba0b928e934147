"""The price of finishing sooner: θ against the finish date, where a click sets "Finish by"."""

from __future__ import annotations

import html
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from tropigui.analysis.trade_off import TradeOff, trade_off
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.timeline import point_words, timeline_of
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.errors import PlanError
from tropigui.ui.document.commands.edits import finish_by
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.trade_off_plot import TradeOffPlot
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.progress import JobProgress
from tropigui.ui.widgets.text import Paragraph, as_sentence


class TradeOffPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self.worker = document, Worker(self)
        self._problem: PlanData | None = None
        """The plan that the curve is for, without what the curve does not depend on."""
        self.found: TradeOff | None = None
        self.summary, self.readout, self.plot = Paragraph(), Paragraph(), TradeOffPlot(self)
        self.readout.setTextFormat(Qt.TextFormat.RichText)
        self.hint = Paragraph(self.tr("Click a date to make it “Finish by”."), quiet=True)
        self.soonest_button = QPushButton(self.tr("As soon as possible"))
        self.soonest_button.setToolTip(self.tr("Keep to the soonest finish, whatever is edited"))
        self.open_button = QPushButton(self.tr("No deadline"))
        self._lay_out()

        self.soonest_button.clicked.connect(partial(self._finish_by, SOONEST))
        self.open_button.clicked.connect(partial(self._finish_by, ABSENT))
        self.plot.pointed.connect(self._read_out)
        self.plot.chosen.connect(self._choose)
        self.worker.busy_changed.connect(self._follow_worker)
        document.solved.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.worker.cancel()
        if not self.found:
            self._problem = None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.found:
            self._take(self.found)

    def _lay_out(self) -> None:
        layout, buttons = QVBoxLayout(self), QHBoxLayout()
        for button in (self.soonest_button, self.open_button):
            button.setCheckable(True)
            buttons.addWidget(button)
        layout.addLayout(buttons)
        for widget in (self.summary, self.plot, self.readout, self.hint, JobProgress(self.worker)):
            layout.addWidget(widget)
        layout.addStretch()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        plan = self._document.plan
        self.soonest_button.setChecked(plan.deadline == SOONEST)
        self.open_button.setChecked(plan.deadline == ABSENT)
        problem = replace(plan, deadline=ABSENT, tolerance=0)
        if not (self._problem and self._problem.same_problem(problem)):
            self._problem, self.found = problem, None
            self._work_out(problem)
        elif self.found:
            self.plot.mark(self._deadline_ticks(self.found))

    def _work_out(self, plan: PlanData) -> None:
        if not len(plan.tasks):
            self._say_only(self.tr("Add tasks, and this plot shows what finishing sooner costs."))
        elif OBJECTIVES[plan.objective].from_origin:
            self._say_only(self.tr("Under “Finish soonest” θ is the finish, so nothing is traded."))
        else:
            self.plot.setEnabled(False)
            self.worker.start(partial(trade_off, plan), self._take, self._fail)

    def _follow_worker(self, busy: bool) -> None:
        """A cancelled job calls nothing back. Any other overwrites this at once."""
        if not busy and not self.found:
            self.summary.say(self.tr("Cancelled. Open this tab again to work the plot out."))

    def _fail(self, error: PlanError) -> None:
        self._say_only(as_sentence(error))

    def _say_only(self, text: str) -> None:
        self.worker.cancel()
        self.summary.say(text)
        for widget in (self.plot, self.readout, self.hint):
            widget.hide()

    def _take(self, found: TradeOff | None) -> None:
        self.found, plan = found, self._document.plan
        if not found:
            self._say_only(self.tr("There is no trade-off until a schedule fits the plan."))
            return
        self.summary.say(found.words(plan))
        self.plot.setEnabled(True)
        self.plot.draw(found, plan)
        self.plot.mark(self._deadline_ticks(found))
        for widget in (self.plot, self.readout, self.hint):
            widget.show()
        self._read_out(self.plot.current)

    def _deadline_ticks(self, found: TradeOff) -> int | None:
        plan = self._document.plan
        if plan.deadline in (ABSENT, SOONEST):
            return int(found.ticks[0]) if plan.deadline == SOONEST else None
        schedule = self._document.solver.schedule
        is_same = schedule and schedule.plan.calendar is plan.calendar
        timeline = schedule.timeline if schedule and is_same else timeline_of(plan)
        return int(timeline.point_ticks(np.array([plan.deadline]), at_finish=True)[0])

    def _read_out(self, index: int) -> None:
        """It is the legend too."""
        if not self.found:
            return
        plan = self._document.plan
        when = point_words(plan, self.found.deadlines[index], finish=True)
        lines = [f"<b>{html.escape(self.tr('Finish by {}').format(when))}</b>"]
        for name, figures, color in self.plot.curves:
            text = html.escape(f"{name[:80]}: {plan.units.words(int(figures[index]))}")
            lines.append(f'<span style="color: {color.name()}">●</span> {text}')
        self.readout.setText("<br>".join(lines))

    def _choose(self, index: int) -> None:
        if self.found:
            self._finish_by(self.found.deadlines[index])

    def _finish_by(self, point: int, *_: object) -> None:
        finish_by(self._document, point)
        self._refresh()
