"""The plan's answer in the inspector: θ, the finish, or what is wrong."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QWidget

from tropigui.schedule.explain import summary, topics
from tropigui.schedule.explain.figures import delay_for_theta
from tropigui.schedule.objectives import OBJECTIVES, finishing_first, has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_objective, set_setting
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Block, Line, Opened
from tropigui.ui.inspector.fields.editors import FieldRow
from tropigui.ui.inspector.reasons import Reasons
from tropigui.ui.inspector.section import Section, link_button, stack
from tropigui.ui.inspector.topics.fixes import FixList
from tropigui.ui.inspector.topics.groups import GroupList
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.widgets.lazy import LazyPage
from tropigui.ui.widgets.text import Callout, Paragraph, as_sentence
from tropigui.ui.widgets.value_edit import ValueEdit

_MISSED_SHOWN, _MISSED_AT_MOST = 3, 500
_MORE_MISSED = "more missed bounds"


class TopicPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.asked = ""
        """The topic that was last asked for. One that the plan lacks gives way to its answer."""
        self._had_problem = False
        self._memo = Memo()
        self.reasons, self.missed = Reasons(document), LineList(document)
        self.late_start, self.goal_button = Callout(), link_button(tr("Finish soonest instead"))
        self.fixes, self.cures = FixList(document), FixList(document)
        self.groups = GroupList(document)
        self.tolerance_edit = ValueEdit(self._set_tolerance)
        self.tolerance_edit.setObjectName("toleranceEdit")
        self.tolerance_edit.setPlaceholderText(tr("none"))
        wider = tr("A wider spread gives the slider more schedules to choose from.")
        self.sections = {
            name: Section(name, title, *widgets, is_open=is_open)
            for name, title, widgets, is_open in (
                ("why", tr("Why"), [self.reasons, self.late_start, self.goal_button], True),
                ("missed", tr("Also missed"), [self.missed], True),
                ("cures", tr("What would fix it"), [self.cures], True),
                ("groups", tr("Groups"), [self.groups], True),
                (
                    "tolerance",
                    tr("Accept a wider spread"),
                    [FieldRow(tr("Wider by"), self.tolerance_edit), Paragraph(wider, quiet=True)],
                    True,
                ),
                ("tradeOff", tr("Spread against finish"), [LazyPage(self._trade_off)], False),
                ("fixes", tr("What would help"), [self.fixes], False),
            )
        }
        stack(self, *self.sections.values(), spacing=0)
        self.goal_button.clicked.connect(self._finish_first)

    @property
    def _schedule(self) -> Schedule | None:
        """The answer to explain. An empty plan's is none, even while a first task is solved."""
        schedule = self._document.solver.feasible
        return schedule if schedule and len(schedule.times) else None

    @property
    def offered(self) -> list[str]:
        """The topics that the plan has now, its answer first."""
        solver = self._document.solver
        if not len(self._document.plan.tasks):
            return []
        found = ["problem"] * bool(solver.conflict or solver.error)
        if schedule := self._schedule:
            found += [*["theta"] * has_spread(schedule.plan), "finish"]
        return found

    @property
    def topic(self) -> str:
        offered = self.offered
        return self.asked if self.asked in offered else next(iter(offered), "")

    def title(self) -> str:
        solver, topic = self._document.solver, self.topic
        if topic == "problem":
            return summary.headline(solver.conflict) if solver.conflict else tr("No schedule")
        if not (topic and (schedule := self._schedule)):
            return tr("The plan")
        if topic == "theta":
            return summary.theta_words(schedule)
        when = summary.end_words(schedule, schedule.bars.end)
        return tr("Finishes {when}", when=when)

    def others(self) -> tuple[str, dict[str, str]]:
        """Return a line that leads to the other topics, and the topic of each of its links."""
        schedule, current = self._schedule, self.topic
        theta = working(schedule.plan, schedule.optimum.theta) if schedule else ""
        names = {
            "problem": tr("What is wrong"),
            "theta": tr("Why θ is {length}", length=theta),
            "finish": tr("The finish"),
        }
        links = {names[topic]: topic for topic in self.offered if topic != current}
        return " · ".join(links), links

    def refresh(self) -> None:
        """Follow the solver. This runs at every step of the slider."""
        plan, solver = self._document.plan, self._document.solver
        has_problem = "problem" in self.offered
        if has_problem and not self._had_problem:  # What has just gone wrong comes first.
            self.asked = ""
        self._had_problem, topic, schedule = has_problem, self.topic, self._schedule
        conflict, is_spread = None if solver.error else solver.conflict, has_spread(plan)
        has_groups = not (is_spread and schedule) and plan.tasks.has("sync_group")
        for name, is_shown in {
            "missed": topic == "problem" and schedule and len(schedule.optimum.missed) > 1,
            "cures": topic == "problem" and conflict,
            "groups": topic == "theta" or has_groups,
            "tolerance": topic == "theta" or (topic == "finish" and plan.tolerance),
            "tradeOff": topic in ("theta", "finish") and is_spread,
            "fixes": topic in ("theta", "finish"),
        }.items():
            self.sections[name].setVisible(bool(is_shown))
        if topic == "problem" and conflict:
            self.reasons.explain(conflict, topic, partial(topics.of_conflict, conflict))
        elif topic in ("theta", "finish") and schedule:
            topic_of = topics.of_theta if topic == "theta" else topics.of_finish
            self.reasons.explain(schedule, topic, partial(topic_of, schedule))
        else:
            empty = tr("Add tasks and links, and this panel says why the dates are what they are.")
            waiting = tr("Solving…") if len(plan.tasks) else empty
            self.reasons.say_only(as_sentence(solver.error) or waiting)
        self.cures.aim_at(conflict)
        self.fixes.aim_at(schedule, finish=topic == "finish")
        tolerance = fields.time_text(plan, plan.tolerance) if plan.tolerance else ""
        self.tolerance_edit.show_value(tolerance)
        sources = (schedule.optimum, schedule.plan.tasks.name) if schedule else (None, None)
        self._memo.get("optimum", partial(self._follow_optimum, schedule), *sources)

    def _follow_optimum(self, schedule: Schedule | None) -> None:
        self.late_start.say(summary.late_start_notice(schedule) if schedule else "")
        goal = OBJECTIVES[finishing_first(self._document.plan)].wording().title
        self.goal_button.setToolTip(tr("Change the goal to “{goal}”", goal=goal))
        is_delayed = bool(schedule and has_spread(schedule.plan) and delay_for_theta(schedule) > 0)
        can_change = finishing_first(self._document.plan) != self._document.plan.objective
        self.goal_button.setVisible(bool(self.late_start.text()) or (is_delayed and can_change))
        self.missed.show_content(partial(_missed_lines, schedule))

    def _trade_off(self) -> QWidget:
        from tropigui.ui.inspector.topics.trade_off import TradeOffPanel  # pyqtgraph loads slowly.

        return TradeOffPanel(self._document)

    def _finish_first(self) -> None:
        set_objective(self._document, finishing_first(self._document.plan))

    def _set_tolerance(self, text: str) -> None:
        length = fields.from_text(self._document.plan, "tolerance", text)
        set_setting(self._document, "tolerance", length)


def _missed_lines(schedule: Schedule | None, opened: Opened) -> list[Block]:
    """Every missed bound but the worst, which the reasons name."""
    if not schedule:
        return []
    plan = schedule.plan
    missed = sorted(schedule.optimum.missed, key=lambda x: (-x.by, -x.length))[1:]
    lines = [
        Line(summary.missed_words(plan, x), subject=Selection.of(plan, x.task))
        for x in missed[: _MISSED_AT_MOST if _MORE_MISSED in opened else _MISSED_SHOWN]
    ]
    if (others := len(missed) - _MISSED_SHOWN) > 0:
        text = tr("Other missed bounds: {others}", others=others)
        lines.insert(_MISSED_SHOWN, Line(text, fold=_MORE_MISSED))
    return [lines]
