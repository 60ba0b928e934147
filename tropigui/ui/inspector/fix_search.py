"""The search for fixes in the background, and its state as lines of a list."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, Signal

from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.schedule.result import Result
from tropigui.support.errors import PlanError
from tropigui.ui.inspector.explanation_rows import Line, Opened
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.text import as_sentence

_MORE = "more fixes"


class FixSearch(QObject):
    ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self._sought: bool | None = None
        """Whether the fixes are for the finish. None before a search."""
        self._fixes: list[Fix] | None = None
        self._problem = ""
        self.worker.busy_changed.connect(self._follow_worker)

    def forget(self) -> None:
        self._sought, self._fixes, self._problem = None, None, ""
        self.worker.cancel()

    def lines(self, result: Result, finish: bool, opened: Opened) -> list[Line]:
        """Return the fixes as lines, starting the search if it has not been asked for yet."""
        if self._sought != finish:
            self._sought, self._fixes = finish, None
            self.worker.start(partial(ranked_fixes, result, finish), self._take, self._fail)
        if self._fixes is None:
            return [Line(self.tr("Trying fixes…") if self.worker.busy else self._problem)]
        if not self._fixes:
            return [Line(self.tr("No single change that was tried helps."))]
        lines = [Line(x.effect + ".", fix=x) for x in self._fixes if x.leads]
        others = [Line(x.effect + ".", fix=x) for x in self._fixes if not x.leads]
        if others:
            lines.append(Line(self.tr("Other fixes: {}").format(len(others)), fold=_MORE))
        return lines + others * (_MORE in opened)

    def _take(self, fixes: list[Fix]) -> None:
        self._fixes = fixes
        self.ended.emit()

    def _fail(self, error: PlanError) -> None:
        self._problem = as_sentence(error)
        self.ended.emit()

    def _follow_worker(self, busy: bool) -> None:
        """A cancelled job calls nothing back. Any other overwrites this at once."""
        if not busy and self._sought is not None:
            self._problem = self.tr("The search for fixes was cancelled.")
            self.ended.emit()
