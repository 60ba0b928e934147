"""The search for fixes in the background, and its state as lines of a list."""

from __future__ import annotations

from functools import partial

from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.schedule.result import Result
from tropigui.support.translation import tr
from tropigui.ui.inspector.explanation_rows import Line, Opened
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.text import as_sentence

_MORE = "more fixes"


class FixSearch(DerivedResult[list[Fix]]):
    def lines(self, result: Result, finish: bool, opened: Opened) -> list[Line]:
        """Return the fixes as lines, starting the search if it has not been asked for yet."""
        self.request(finish, partial(ranked_fixes, result, finish))
        if self.cancelled:
            return [Line(tr("The search for fixes was cancelled."))]
        if self.value is None:
            return [Line(tr("Trying fixes…") if self.busy else as_sentence(self.problem))]
        if not self.value:
            return [Line(tr("No single change that was tried helps."))]
        lines = [Line(x.effect + ".", fix=x) for x in self.value if x.leads]
        others = [Line(x.effect + ".", fix=x) for x in self.value if not x.leads]
        if others:
            lines.append(Line(tr("Other fixes: {count}", count=len(others)), fold=_MORE))
        return lines + others * (_MORE in opened)
