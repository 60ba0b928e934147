"""Time against cost: the plot, what each finish would cut, and buying one."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.costs import cost_inputs
from tropigui.analysis.shortening.cuts import most_cuts
from tropigui.analysis.shortening.shorten import Corner
from tropigui.analysis.shortening.time_cost import (
    Finish,
    Purchase,
    cheapest,
    deadline_position,
    finishes,
    priced,
    purchase,
)
from tropigui.plan.timeline import Timeline, point_words
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.document import Document
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.section import stack
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.views.cost.finish_plot import FinishPlot
from tropigui.ui.views.cost.scale import money_text
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import Paragraph, PlainLabel, as_sentence, speak

_CUTS_NAMED = 8


class TimeAgainstCost(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._memo = document, Memo()
        self._timeline: Timeline | None = None
        """That of the plan that the curve is for."""
        self._wanted: Finish | None = None
        """Chosen, and to be applied as soon as its cuts are known."""
        self._marked = Selection()
        self.curve, self.cuts = DerivedResult[list[Corner]](self), DerivedResult[Purchase](self)
        self.plot, self.headline, self.detail = (
            FinishPlot(),
            Paragraph(),
            PlainLabel(wrap=True, quiet=True),
        )
        self.detail.setSizePolicy(self.headline.sizePolicy())
        stack(
            self, self.plot, self.headline, self.detail, JobProgress(self.curve.worker), spacing=4
        )
        document.solved.connect(self._follow)
        self.curve.changed.connect(self._draw)
        self.cuts.changed.connect(self._take_cuts)
        self.plot.pointed.connect(self._seek_cuts)
        self.plot.chosen.connect(self._choose)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self._wanted = None
        self.plot.point_at(None)
        if self.curve.value is None:
            self.curve.forget()
            self._memo = Memo()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        plan, schedule = self._document.plan, self._document.solver.current
        solved, cuts = schedule and schedule.optimum, (plan.tasks.shortest, plan.tasks.rush_cost)
        self._memo.get("curve", self._seek_curve, solved, *cuts)
        self._memo.get("prices", self._draw, solved, plan.tasks, *cost_inputs(plan))

    def _seek_curve(self) -> None:
        self.curve.forget()
        if (schedule := self._document.solver.current) and most_cuts(schedule.timeline).any():
            self.curve.request(schedule, partial(finishes, schedule.timeline))

    def _draw(self) -> None:
        schedule = self._document.solver.current
        self._timeline, self._wanted = schedule.timeline if schedule else None, None
        self.cuts.forget()
        corners = self.curve.value or []
        options = priced(schedule.timeline, corners) if schedule and len(corners) > 1 else []
        self.plot.draw(options, self._timeline)
        # It keeps its place and the keyboard while the next curve is worked out.
        is_coming = self.curve.busy or self._document.solver.solving
        self.plot.setVisible(len(options) > 1 or (is_coming and self.plot.isVisible()))
        self._say()

    def _seek_cuts(self) -> None:
        if self._timeline and (finish := self._wanted or self.plot.current):
            self.cuts.request(finish, partial(purchase, self._timeline, finish))
        else:
            self.cuts.forget()
        self._say()

    def _choose(self) -> None:
        self._wanted = self.plot.current
        self._seek_cuts()
        self._take_cuts()

    def _take_cuts(self) -> None:
        document, found = self._document, self.cuts.value
        if self._wanted and self._timeline and not self.cuts.busy:
            when, self._wanted = self._timeline.words(self._wanted.position), None
            try:
                if found:
                    name = tr("Rush to finish by {when}", when=when)
                    document.edit(name, found.applied_to(document.plan))
            except PlanError as error:
                document.noticed.emit(as_sentence(error))
        self._say()

    def _say(self) -> None:
        finish, found = self.plot.current, self.cuts.value
        marked = Selection()
        if finish and found:
            cut = found.shortening
            marked = Selection.of(cut.timeline.plan, np.flatnonzero(cut.cuts))
        if marked != self._marked:
            self._marked = marked
            self._document.set_highlight(marked)
        headline, lines = self._pointed_words(finish, found) if finish else self._resting_words()
        self.headline.say(headline)
        self.detail.setText("\n".join(lines))
        if finish and found:
            speak(self.plot, " ".join([headline, *lines]))

    def _resting_words(self) -> tuple[str, list[str]]:
        timeline, options = self._timeline, self.curve.value
        if self.curve.busy or self._document.solver.solving:
            return "", [tr("Pricing each finish…")]
        if not timeline:
            return "", [tr("A finish can be priced once the plan has a schedule.")]
        if self.curve.cancelled or self.curve.problem:
            return "", [as_sentence(self.curve.problem) or tr("The pricing was cancelled.")]
        if options is None and not timeline.plan.tasks.has("shortest"):
            advice = tr("Give tasks a Shortest and a Rush cost, to see what a sooner finish costs.")
            return "", [advice]
        if options is not None and not options:
            return "", [tr("No shortening meets every date that the tasks and phases must keep.")]
        if options is None or len(options) == 1:
            return "", [tr("No task that may still be cut brings the finish sooner.")]
        best = cheapest(self.plot.options)
        headline = tr(
            "The cheapest finish is {when}, at {cost}.",
            when=timeline.words(best.position),
            cost=money_text(best.cost, timeline.plan.currency),
        )
        due = deadline_position(timeline)
        if due is not None and best.position > due:
            in_time = [x for x in self.plot.options if x.position <= due]
            headline = (
                tr(
                    "On time, the plan costs {cost}. The cheapest finish is late, at {late_cost}.",
                    cost=money_text(cheapest(in_time).cost, timeline.plan.currency),
                    late_cost=money_text(best.cost, timeline.plan.currency),
                )
                if in_time
                else tr("Rushing alone does not meet the deadline.")
            )
        lines = [tr("Point at a date to see its cuts. A click makes them.")]
        rough = tr("On several calendars, cheaper cuts than these may exist.")
        return headline, lines + [rough] * bool(timeline.clocks)

    def _pointed_words(self, finish: Finish, found: Purchase | None) -> tuple[str, list[str]]:
        assert self._timeline
        timeline, plan = self._timeline, self._timeline.plan
        # On several clocks the cuts that are found may cost other than those on the curve.
        cost = finish.cost + (found.shortening.extra_cost - finish.rush_cost if found else 0)
        change = cost - self.plot.options[-1].cost
        phrase = (
            tr("{when}: {cost}, which is {change} more.")
            if change > 0
            else tr("{when}: {cost}, which saves {change}.")
            if change
            else tr("{when}: {cost}.")
        )
        headline = phrase.format(
            when=as_sentence(timeline.words(finish.position)),
            cost=money_text(cost, plan.currency),
            change=money_text(abs(change), plan.currency),
        )
        if not found:
            return headline, [as_sentence(self.cuts.problem) or tr("Finding the cuts…")]
        if found.shortening.status == "impossible":
            return headline, [tr("No cuts were found for this finish.")]
        lines = found.shortening.cut_lines(decimal_mark(), _CUTS_NAMED)
        if more := np.count_nonzero(found.shortening.cuts) - len(lines):
            lines.append(
                tr_n("{count:,} more task is cut", "{count:,} more tasks are cut", int(more))
            )
        lines += found.shortening.wage_lines(decimal_mark())
        if found.deadline != plan.deadline:
            when = point_words(plan, found.deadline, True)
            lines.append(tr("The deadline becomes {when}.", when=when))
        return headline, lines or [tr("Nothing is cut.")]
