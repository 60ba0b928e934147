"""The answer in one row: the goal, θ, the finish, the deadline, what is wrong, and the slider."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.schedule.explain import summary
from tropigui.schedule.explain.figures import (
    Figures,
    delay_for_theta,
    paired_words,
    start_delay,
    worst_missed,
)
from tropigui.schedule.objectives import OBJECTIVES, has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.sheet.chart.slider_bar import SliderBar
from tropigui.ui.shell.strip.fields import DeadlineEdit, GoalBox
from tropigui.ui.shell.strip.row import FigureRow
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.figure import CHANGE_SHOWN_MS, Figure
from tropigui.ui.widgets.text import Callout, as_sentence, plain_tooltip

_NONE = "–"


class AnswerStrip(QWidget):
    topic_chosen = Signal(str)
    """The user asks about "theta", the "finish" or the "problem"."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.goal_box, self.deadline_edit = GoalBox(document), DeadlineEdit(document)
        self.goal, self.deadline = Figure(self.goal_box), Figure(self.deadline_edit)
        self.theta, self.finish, self.sooner = Figure(), Figure(), Figure()
        self.theta.short_title, self.sooner.short_title = tr("Spread"), tr("Goal delays by")
        self.theta.value.setObjectName("thetaLabel")
        self.problem = button("", partial(self.topic_chosen.emit, "problem"), "alarm")
        self.slider_bar = SliderBar(document)
        self.notice = Callout(alarm=True)
        self._row = FigureRow(self.slider_bar)
        self._optimum: object = None
        self._compared: object = None
        self._was_late = 0
        self._fading = QTimer(self, singleShot=True, interval=CHANGE_SHOWN_MS)
        self._lay_out()
        self._fading.timeout.connect(self._forget_lateness)
        self.theta.clicked.connect(partial(self.topic_chosen.emit, "theta"))
        self.finish.clicked.connect(partial(self.topic_chosen.emit, "finish"))
        self.deadline.clicked.connect(self.deadline_edit.setFocus)
        self.sooner.clicked.connect(partial(self.topic_chosen.emit, "finish"))
        document.changed.connect(self._follow_plan)
        document.solved.connect(self._refresh)
        self._follow_plan(Change(document.plan, document.plan, is_new_plan=True))
        self._refresh()

    def add_figure(self, figure: QWidget) -> None:
        self._row.add(figure, optional=isinstance(figure, Figure))
        figure.hide()

    def add_note(self, note: QWidget) -> None:
        self._column.addWidget(note)
        note.hide()

    def _lay_out(self) -> None:
        items = (self.goal, self.theta, self.finish, self.deadline, self.problem, self.sooner)
        for item in items:
            self._row.add(item)
        self.setTabOrder(self.sooner, self.slider_bar.slider)
        tallest = max(item.sizeHint().height() for item in (self.goal, self.slider_bar))
        self._row.setFixedHeight(tallest + theme.GAP)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(self._row)
        self._column.addWidget(self.notice)

    def _follow_plan(self, change: Change) -> None:
        plan = change.after
        if change.is_new_plan or change.settings & {"objective", "calendar", "units"}:
            for figure in self.findChildren(Figure):
                figure.shrink()
                figure.show_change("")
            self.goal_box.setCurrentIndex(self.goal_box.findData(plan.objective))
            self.goal.say(tr("Goal"))
        if change.is_new_plan or change.settings - {"at"}:
            self.deadline_edit.follow(plan, change.is_new_plan)

    def _refresh(self) -> None:
        solver, plan = self._document.solver, self._document.plan
        schedule = solver.feasible if solver.feasible and len(solver.feasible.times) else None
        self.theta.setVisible(has_spread(plan))
        if solver.solving and not solver.catching_up and schedule:
            return  # The last answer stands, so that nothing flickers at each edit.
        self._show_changes(plan)
        if schedule:
            self._show_answer(schedule, stale=solver.catching_up)
        else:
            value = tr("Solving…") if solver.solving else _NONE
            self.theta.say(_theta_title(plan), value, ink="quiet")
            self.finish.say(tr("Finish"), value, ink="quiet")
            self.deadline.say(tr("Deadline"))
        if (optimum := schedule and schedule.optimum) is not self._optimum:
            self._optimum = optimum
            self._explain(schedule)
        self._show_problem()
        if not solver.solving:
            self.notice.say(self._notice())

    def _show_answer(self, schedule: Schedule, stale: bool) -> None:
        plan, timeline, words = schedule.plan, schedule.timeline, partial(working, schedule.plan)
        last = timeline.last_instant(schedule.times)
        accepted = tr("{length} more accepted", length=words(plan.tolerance))
        theta = f"θ = {words(schedule.optimum.theta)}"
        ink = "quiet" if stale else "theta"
        self.theta.say(_theta_title(plan), theta, accepted if plan.tolerance else "", ink)
        finish = summary.end_words(schedule, schedule.bars.end)
        aside = tr("solving…") if stale else ""
        self.finish.say(tr("Finish"), finish, aside, "quiet" if stale else "text")
        self.deadline.say(tr("Deadline"), aside=_spare_words(schedule, last))
        self.finish.setToolTip(plain_tooltip(summary.finish_words(schedule)))

    def _explain(self, schedule: Schedule | None) -> None:
        """Say what the slider cannot change."""
        sentence = summary.theta_words(schedule) if schedule else ""
        self.theta.setToolTip(plain_tooltip(sentence))
        self.theta.value.setAccessibleDescription(sentence)
        hint = tr("Type a date or a time, or “soonest” for as soon as possible.")
        horizon = summary.horizon_notice(schedule) if schedule else ""
        self.deadline.setToolTip(plain_tooltip(f"{hint}\n{horizon}".strip()))
        title, cost = _cost_of_goal(schedule) if schedule else ("", "")
        self.sooner.say(title, cost)
        advice = tr(
            "Some tasks wait, to keep close to others. Click to see the reason and the choice."
        )
        self.sooner.setToolTip(plain_tooltip(advice))
        self.sooner.setVisible(bool(cost))

    def _show_changes(self, plan: PlanData) -> None:
        if (compared := self._document.solver.compared) is self._compared:
            return
        self._compared, self._was_late = compared, 0
        self.theta.show_change(_theta_change(plan, *compared) if compared else "")
        self.finish.show_change(_finish_change(plan, *compared) if compared else "")
        if compared and compared[0].lateness != compared[1].lateness:
            self._was_late = compared[0].lateness
            self._fading.start()

    def _forget_lateness(self) -> None:
        self._was_late = 0
        self._show_problem()

    def _show_problem(self) -> None:
        solver, plan, text = self._document.solver, self._document.plan, ""
        if solver.stranded:
            text = tr("No schedule fits")
        elif solver.schedule and (missed := worst_missed(solver.schedule)):
            was, length = paired_words(plan, self._was_late, missed.length)
            phrase = tr("{length} late (was {was})") if self._was_late else tr("{length} late")
            text = phrase.format(length=length, was=was)
        if text != self.problem.text():
            self.problem.setText(text)
            self.problem.setToolTip(tr("Click to see why, and what would mend it"))
        self.problem.setVisible(bool(text))

    def _notice(self) -> str:
        solver = self._document.solver
        if solver.error:
            return as_sentence(solver.error)
        if solver.untightened and not solver.tightener.busy:
            return tr("Only the worst sync group is tight. Click θ to go on with the others.")
        return summary.suspension_notice(solver.current) if solver.current else ""


def _theta_title(plan: PlanData) -> str:
    objective, has_groups = OBJECTIVES[plan.objective], plan.tasks.has("sync_group")
    if objective.is_custom:
        return tr("The measure is at least")
    if objective.from_finish:
        return tr("Groups finish within") if has_groups else tr("Finishes lie within")
    if objective.to_finish:
        return tr("Groups fit into") if has_groups else tr("The work fits into")
    return tr("Groups start within") if has_groups else tr("Starts lie within")


def _spare_words(schedule: Schedule, last: int) -> str:
    plan, timeline = schedule.plan, schedule.timeline
    if plan.deadline in (ABSENT, SOONEST):
        return ""
    deadline = int(timeline.bounds.ticks["deadline"].max())
    if deadline == ABSENT:  # It binds no task that has finished.
        return ""
    if last > deadline:
        return tr("missed")
    spare = int(timeline.instant_ticks(deadline) - timeline.instant_ticks(last))
    return tr("{length} spare", length=working(plan, spare)) if spare else tr("just met")


def _cost_of_goal(schedule: Schedule) -> tuple[str, str]:
    """Say what the goal delays in even the earliest of the best schedules, and by how much."""
    plan, objective = schedule.plan, OBJECTIVES[schedule.plan.objective]
    if objective.from_origin or objective.keeps_finish:
        return "", ""
    if delay := start_delay(schedule):
        return tr("The goal delays the start by"), working(plan, delay)
    if (delay := delay_for_theta(schedule)) > 0:
        return tr("The goal delays the finish by"), working(plan, delay)
    return "", ""


def _theta_change(plan: PlanData, before: Figures, after: Figures) -> str:
    if before.objective == after.objective and before.theta != after.theta:
        return tr("was {length}", length=working(plan, before.theta))
    return before.theta_words(after, plan)


def _finish_change(plan: PlanData, before: Figures, after: Figures) -> str:
    if not (moved := after.finish - before.finish):
        return ""
    phrase = tr("{length} later") if moved > 0 else tr("{length} sooner")
    return phrase.format(length=working(plan, abs(moved)))
