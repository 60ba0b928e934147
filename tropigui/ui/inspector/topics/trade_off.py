"""The price of finishing sooner: θ against the finish date, where a click sets "Finish by"."""

from __future__ import annotations

import html
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from tropigui.analysis.trade_off import TradeOff, trade_off, with_finish_free
from tropigui.plan import edits
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.timeline import point_words, timeline_of
from tropigui.schedule.objectives import OBJECTIVES, has_spread, keeps_soonest_finish
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.section import stack
from tropigui.ui.inspector.topics.trade_off_plot import TradeOffPlot
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import Paragraph, as_sentence


class TradeOffPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self.curve = document, DerivedResult[TradeOff | None](self)
        self._problem: PlanData | None = None
        """The plan that the curve is for, without what the curve does not depend on."""
        self.summary, self.readout, self.plot = Paragraph(), Paragraph(), TradeOffPlot(self)
        self.readout.setTextFormat(Qt.TextFormat.RichText)
        self.hint = Paragraph(tr("Click a date to make it the deadline."), quiet=True)
        self.soonest_button = QPushButton(tr("Finish soonest"))
        self.soonest_button.setToolTip(tr("Keep to the soonest finish, whatever is edited"))
        self.open_button = QPushButton(tr("No deadline"))
        self._lay_out()

        self.soonest_button.clicked.connect(partial(self._finish_by, SOONEST))
        self.open_button.clicked.connect(partial(self._finish_by, ABSENT))
        self.plot.pointed.connect(self._read_out)
        self.plot.chosen.connect(self._choose)
        self.curve.changed.connect(self._show_curve)
        document.solved.connect(self._refresh)

    @property
    def found(self) -> TradeOff | None:
        return self.curve.value

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.curve.pause()
        if not self.found:
            self._problem = None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.found:
            self._show_curve()

    def _lay_out(self) -> None:
        progress, buttons = JobProgress(self.curve.worker), QHBoxLayout()
        for button in (self.soonest_button, self.open_button):
            button.setCheckable(True)
            buttons.addWidget(button)
        stack(self, self.summary, self.plot, self.readout, self.hint, progress).addLayout(buttons)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        plan = self._document.plan
        self.soonest_button.setChecked(keeps_soonest_finish(plan))
        self.open_button.setChecked(plan.deadline == ABSENT and not keeps_soonest_finish(plan))
        problem = replace(with_finish_free(plan), deadline=ABSENT, tolerance=0)
        if not (self._problem and self._problem.same_problem(problem)):
            self._problem = problem
            self.curve.forget()
            self._work_out(problem)
        elif self.found:
            self.plot.mark(self._deadline_ticks(self.found))

    def _work_out(self, plan: PlanData) -> None:
        self.plot.setEnabled(False)
        if has_spread(plan):
            self.curve.request(plan, partial(trade_off, plan))

    def _say_only(self, text: str) -> None:
        self.summary.say(text)
        for widget in (self.plot, self.readout, self.hint):
            widget.hide()

    def _show_curve(self) -> None:
        found, plan = self.found, self._document.plan
        if self.curve.cancelled:
            self.summary.say(tr("Cancelled. Open this section again to work the plot out."))
            return
        if not found:
            self._say_only(
                as_sentence(self.curve.problem)
                or tr("There is no trade-off until a schedule fits the plan.")
            )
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
        if plan.deadline == ABSENT or keeps_soonest_finish(plan):
            return int(found.ticks[0]) if keeps_soonest_finish(plan) else None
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
        heading = tr("Finish by {when}", when=when)
        lines = [f"<b>{html.escape(heading)}</b>"]
        for name, figures, color in self.plot.curves:
            text = html.escape(f"{name[:80]}: {plan.units.words(int(figures[index]))}")
            lines.append(f'<span style="color: {color.name()}">●</span> {text}')
        self.readout.setText("<br>".join(lines))

    def _choose(self, index: int) -> None:
        if self.found:
            self._finish_by(self.found.deadlines[index])

    def _finish_by(self, point: int, *_: object) -> None:
        """A later finish is the user's choice, so the goal stops keeping the soonest."""
        plan = self._document.plan
        if not (point == SOONEST and OBJECTIVES[plan.objective].keeps_finish):
            chosen = edits.set_settings(with_finish_free(plan), deadline=point)
            self._document.edit(tr("Set deadline"), chosen)
        self._refresh()
