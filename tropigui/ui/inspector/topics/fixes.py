"""The fixes that would help, which are sought in the background while they are in sight."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.schedule.result import Result, chain_of_result
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Block, Line, Opened
from tropigui.ui.inspector.section import stack
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.progress import JobProgress
from tropigui.ui.widgets.text import as_sentence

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
        stack(self, self.list, JobProgress(self.search.worker))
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
        sources = (chain_of_result(result), result.plan.tasks.name, result.plan.tasks.id)
        self.list.set_outdated(self._document.solver.catching_up)
        if self.search.request((finish, *map(id, sources)), partial(ranked_fixes, result, finish)):
            self._sought = result
            self.list.show_content(self._lines)

    def _lines(self, opened: Opened) -> list[Block]:
        search = self.search
        if search.cancelled:
            return [[Line(tr("The search for fixes was cancelled."))]]
        if search.value is None:
            return [[Line(tr("Trying fixes…") if search.busy else as_sentence(search.problem))]]
        if not search.value:
            return [[Line(tr("No single change that was tried helps."))]]
        lines = [Line(x.effect + ".", fix=x) for x in search.value if x.leads]
        others = [Line(x.effect + ".", fix=x) for x in search.value if not x.leads]
        if others:
            lines.append(Line(tr("Other fixes: {count}", count=len(others)), fold=_MORE))
        return [lines, others * (_MORE in opened)]

    def _apply(self, fix: Fix) -> None:
        """Never one that was found for an older plan."""
        document = self._document
        try:
            if not document.solver.solving:
                document.edit(fix.text, fix.apply(document.plan))
        except PlanError as error:
            document.noticed.emit(as_sentence(error))
