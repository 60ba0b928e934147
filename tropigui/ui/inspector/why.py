"""Why θ, the finish and a task's start are what they are, or why a plan fails; and what helps."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTabBar, QVBoxLayout, QWidget

from tropigui.analysis.fixes.ranking import Fix
from tropigui.schedule.explain import summary, topics
from tropigui.schedule.explain.topics import Topic
from tropigui.schedule.result import Result, RuleConflict, chain_of_result
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Block, ChainLines, Line, Opened
from tropigui.ui.inspector.fix_search import FixSearch
from tropigui.ui.widgets.progress import JobProgress
from tropigui.ui.widgets.text import Callout, Paragraph, as_sentence, menu_text

LATE, THETA, FINISH, TASK = range(4)
_WHAT_HELPS, _MORE_MISSED = "what helps", "more missed bounds"
_MISSED_SHOWN, _MISSED_AT_MOST = 3, 500


class WhyPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._task: int | None = None
        """The key of the task that the last tab explains."""
        self._plan_tab = THETA
        """Where the panel goes when no task is selected."""
        self._listed: tuple[object, ...] = ()
        """What the list was made from, so that a slider step leaves it alone."""
        self._subject: tuple[int, int | None] | None = None
        self._was_late = False

        self.tabs = QTabBar(self, expanding=False, drawBase=False, usesScrollButtons=False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        self.tabs.setAccessibleName(tr("What to explain"))
        for title in (tr("⚠ Late"), tr("θ chain"), tr("Finish"), ""):
            self.tabs.addTab(title)
        self.tabs.setTabVisible(LATE, False)
        self.tabs.setCurrentIndex(THETA)
        self.summary, self.delay, self.hint = Paragraph(), Callout(), Paragraph(quiet=True)
        self.list, self.search = LineList(), FixSearch(self)
        self.list.setAccessibleName(tr("Explanation"))
        layout = QVBoxLayout(self)
        for widget in (self.tabs, self.summary, self.delay):
            layout.addWidget(widget)
        layout.addWidget(self.list, 1)
        layout.addWidget(JobProgress(self.search.worker))
        layout.addWidget(self.hint)
        layout.addStretch()

        self.tabs.currentChanged.connect(self._choose_tab)
        self.list.picked.connect(self._select)
        self.list.triggered.connect(self._trigger)
        self.search.changed.connect(self.list.refill)
        document.solved.connect(self._refresh)
        document.selection_changed.connect(self._follow_selection)
        self._follow_selection(None)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._mark_selected_link()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.search.busy:
            self.search.forget()
            self._listed = ()

    def _choose_tab(self, tab: int) -> None:
        self._plan_tab = self._plan_tab if tab == TASK else tab
        self._refresh()

    def _follow_selection(self, origin: object) -> None:
        """A selection that was made in the list never replaces the list."""
        if origin is self and self.tabs.currentIndex() == TASK:
            return
        selection = self._document.selection
        alone = len(selection.tasks) == 1 and not len(selection.links)
        self._task = int(selection.tasks[0]) if alone else None
        if origin is not self:
            self._turn_to(TASK if alone else self._plan_tab)
        self._refresh()
        if origin is not self:
            self._mark_selected_link()

    def _turn_to(self, tab: int) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setTabEnabled(tab, True)
            self.tabs.setCurrentIndex(tab)

    def _mark_selected_link(self) -> None:
        links, lines = self._document.selection.links, self.list.lines
        self.list.selectionModel().clear()
        if self.isVisible() and len(links) == 1:
            row = lines.row_of_link(int(links[0]))
            if row is not None:
                self.list.setCurrentIndex(lines.index(row))

    def _select(self, row: int) -> None:
        if subject := self.list.lines.line(row).subject.within(self._document.plan):
            self._document.select(subject, self)

    def _trigger(self, row: int) -> None:
        line, schedule = self.list.lines.line(row), self._document.solver.current
        if line.fix:
            self._apply(line.fix)
        elif schedule and line.task_key is not None:
            self._task = line.task_key
            self._turn_to(TASK)
            self._refresh()

    def _apply(self, fix: Fix) -> None:
        """Never one that was found for an older plan."""
        document = self._document
        try:
            if not document.solver.solving:
                document.edit(fix.text, fix.apply(document.plan))
        except PlanError as error:
            document.noticed.emit(as_sentence(error))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        solver = self._document.solver
        schedule, result = solver.feasible, None if solver.error else solver.result
        self._offer_lateness(bool(schedule and solver.conflict))
        row = self._offer_task(schedule)
        self.list.set_outdated(solver.catching_up)
        if result is None or not len(result.plan.tasks):
            self._show_nothing()
            return
        tab, plan = self.tabs.currentIndex(), result.plan
        subject = tab, None if row is None else self._task
        sources = (chain_of_result(result), plan.tasks.name, plan.tasks.id, plan.phases.name)
        is_new = list(map(id, sources)) != list(map(id, self._listed))
        if is_new or subject != self._subject:
            is_same_subject = subject == self._subject
            self._listed, self._subject = sources, subject
            self.search.forget()
            if not is_same_subject:
                self.list.lines.opened.clear()
            shown = result if tab == LATE or not schedule else schedule
            self._fill(shown, tab, row, keep_place=is_same_subject and shown is schedule)
        if schedule and row is not None:
            self.summary.say(topics.range_words(schedule, row))

    def _offer_lateness(self, is_late: bool) -> None:
        """A plan that has just become late shows that first."""
        if is_late != self._was_late:
            self._was_late, tab = is_late, self.tabs.currentIndex()
            if is_late or self._plan_tab == LATE:
                self._plan_tab = LATE if is_late else THETA
            with QSignalBlocker(self.tabs):
                self.tabs.setTabVisible(LATE, is_late)
            self._turn_to(self._plan_tab if is_late or tab == LATE else tab)

    def _offer_task(self, schedule: Schedule | None) -> int | None:
        """Name the task on its tab. Returns its row if that tab is the open one."""
        rows = np.empty(0, np.int64)
        if schedule and self._task is not None:
            rows = np.flatnonzero(schedule.plan.tasks.key == self._task)
        label = schedule.plan.tasks.mention(rows[0]) if schedule and len(rows) else None
        text = tr("Task") if label is None else menu_text(self._shortened(label))
        if text != self.tabs.tabText(TASK):
            self.tabs.setTabText(TASK, text)
        self.tabs.setVisible(bool(schedule and len(schedule.plan.tasks)))
        # A new task stays the subject until the solver has caught up with it.
        is_offered = label is not None or (self._task is not None and self._document.solver.solving)
        if not is_offered and self.tabs.currentIndex() == TASK:
            self._turn_to(self._plan_tab)
        if is_offered != self.tabs.isTabEnabled(TASK):
            with QSignalBlocker(self.tabs):
                self.tabs.setTabEnabled(TASK, is_offered)
        return int(rows[0]) if len(rows) and self.tabs.currentIndex() == TASK else None

    def _shortened(self, label: str) -> str:
        """Left to the tab bar, a long name would squeeze the other tabs too."""
        room = self.width() - self.tabs.tabRect(FINISH).right() - 4 * self.fontMetrics().height()
        return self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, max(room, 40))

    def _show_nothing(self) -> None:
        solver = self._document.solver
        waiting = tr("Solving…") if len(self._document.plan.tasks) else ""
        empty = tr("Add tasks and links, and this panel says what keeps them apart.")
        self.summary.say(as_sentence(solver.error) or waiting or empty)
        self._listed, self._subject = (), None
        self.search.forget()
        self.list.show_content(lambda _: ())
        for widget in (self.list, self.delay, self.hint):
            widget.hide()

    def _fill(self, result: Result, tab: int, row: int | None, keep_place: bool) -> None:
        hint = tr("Select a task to see why it starts when it does.")
        if isinstance(result, RuleConflict):
            topic = topics.of_conflict(result)
            hint = tr("Click a fix, or press Enter on its line. Undo takes it back.")
        elif row is not None:
            topic, hint = topics.of_task(result, row), ""
        else:
            topic = topics.of_finish(result) if tab == FINISH else topics.of_theta(result)
        self.summary.say(topic.summary)
        self.delay.say(topic.callout)
        self.hint.say(hint)
        self.list.show()
        self.list.show_content(partial(self._blocks, result, topic, tab == FINISH), keep_place)

    def _blocks(self, result: Result, topic: Topic, finish: bool, opened: Opened) -> list[Block]:
        chains = [ChainLines(*section, opened) for section in topic.sections]
        if isinstance(result, RuleConflict):
            missed = self._missed_lines(result.least_late, opened) if result.least_late else []
            heading = Line(topic.question, is_bold=True)
            return [missed, [heading], self.search.lines(result, False, opened), *chains]
        asking = [Line(topic.question, is_bold=True, fold=_WHAT_HELPS)] * bool(topic.question)
        if asking and _WHAT_HELPS in opened:
            return [asking, self.search.lines(result, finish, opened), *chains]
        self.search.forget()
        return [asking, *chains]

    def _missed_lines(self, schedule: Schedule, opened: Opened) -> list[Line]:
        plan, missed = schedule.plan, sorted(schedule.optimum.missed, key=lambda x: -x.by)
        lines = [
            Line(summary.missed_words(plan, x), subject=Selection.of(plan, x.task))
            for x in missed[: _MISSED_AT_MOST if _MORE_MISSED in opened else _MISSED_SHOWN]
        ]
        if (others := len(missed) - _MISSED_SHOWN) > 0:
            text = tr("Other missed bounds: {others}", others=others)
            lines.insert(_MISSED_SHOWN, Line(text, fold=_MORE_MISSED))
        return lines
