"""The fixes that would help, which are sought in the background while they are in sight."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.costs import cost_inputs
from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.analysis.fixes.target import fixes_for_target, meets, read_target
from tropigui.plan.timeline import point_words
from tropigui.schedule.result import Result, chain_of_result
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Change, Document
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Block, Line, Opened
from tropigui.ui.inspector.fields.editors import FieldRow
from tropigui.ui.inspector.section import stack
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import as_sentence
from tropigui.ui.widgets.value_edit import ValueEdit

_MORE = "more fixes"


class FixList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._aim: tuple[Result, bool] | None = None
        self._sought: Result | None = None
        """Kept, so that the ids in the search's key stay those of its parts."""
        self.search, self.list = DerivedResult[list[Fix]](self), LineList(document)
        self.list.setAccessibleName(tr("Fixes"))
        self._target: int | None = None
        """The point by which the user would like to finish."""
        self.target_edit = ValueEdit(self._set_target)
        self.target_edit.setObjectName("targetEdit")
        self.target_edit.setPlaceholderText(tr("12 hours sooner"))
        self.target_edit.setToolTip(tr("Type how much sooner the plan should finish, or a date"))
        self._target_row = FieldRow(tr("Aim to finish"), self.target_edit)
        self._target_row.hide()
        stack(self, self._target_row, self.list, JobProgress(self.search.worker))
        document.changed.connect(self._follow_plan)
        self.search.changed.connect(self.list.refill)
        self.list.fix_chosen.connect(self._apply)

    def aim_at(self, result: Result | None, finish: bool = False) -> None:
        """Offer what ends a conflict; or else lowers θ, or brings the `finish` forward."""
        self._aim = (result, finish) if result else None
        self._seek()

    def showEvent(self, event: QShowEvent) -> None:
        self._seek()

    def hideEvent(self, event: QHideEvent) -> None:
        self.search.pause()

    def _seek(self) -> None:
        if not (self._aim and self.isVisible()):
            return
        result, finish = self._aim
        plan, mark = result.plan, fields.decimal_mark()
        sources = (chain_of_result(result), plan.tasks.name, plan.tasks.id, plan.links)
        seek = partial(ranked_fixes, result, finish, decimal_mark=mark)
        target = self._target if finish else None
        if target is not None and isinstance(result, Schedule):
            seek = partial(fixes_for_target, result, target, decimal_mark=mark)
        self._target_row.setVisible(finish and not self._document.solver.conflict)
        self.list.set_outdated(self._document.solver.catching_up)
        if self.search.request((finish, target, *map(id, (*sources, *cost_inputs(plan)))), seek):
            self._sought = result
            self.list.show_content(self._lines)

    def _set_target(self, text: str) -> None:
        """The target is kept as a date, so that it stands still while fixes close in on it."""
        schedule, self._target = self._document.solver.feasible, None
        if schedule and text.strip():
            self._target = read_target(schedule, text, *fields.spelling(schedule.plan))
            text = point_words(schedule.plan, self._target, True)
        self.target_edit.show_value(text.strip(), force=True)
        self._seek()

    def _follow_plan(self, change: Change) -> None:
        if change.is_new_plan or (change.before.calendar and not change.after.calendar):
            self._target = None
            self.target_edit.show_value("", force=True)

    def _lines(self, opened: Opened) -> list[Block]:
        search = self.search
        if search.cancelled:
            return [[Line(tr("The search for fixes was cancelled."))]]
        if search.value is None:
            return [[Line(tr("Trying fixes…") if search.busy else as_sentence(search.problem))]]
        if not search.value and self._is_on_target():
            return [[Line(tr("The plan can finish by then as it is."))]]
        if not search.value:
            return [[Line(tr("No single change that was tried helps."))]]
        lines = [Line(x.effect + ".", fix=x) for x in search.value if x.leads]
        others = [Line(x.effect + ".", fix=x) for x in search.value if not x.leads]
        if others:
            lines.append(Line(tr("Other fixes: {count}", count=len(others)), fold=_MORE))
        return [lines, others * (_MORE in opened)]

    def _is_on_target(self) -> bool:
        if not (self._aim and self._aim[1] and isinstance(schedule := self._aim[0], Schedule)):
            return False
        return self._target is not None and meets(schedule, self._target)

    def _apply(self, fix: Fix) -> None:
        """Never one that was found for an older plan."""
        document = self._document
        try:
            if not document.solver.solving:
                document.edit(fix.text, fix.apply(document.plan))
        except PlanError as error:
            document.noticed.emit(as_sentence(error))
