"""Levelling the open plan in the background, and changing its order by hand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.levelling.outcome import USUAL_SECONDS, LevellingOutcome, Watch
from tropigui.plan import edits
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.text import as_sentence


def _level(
    plan: PlanData, seconds: float, allow_late: bool, watch: Watch, progress: Progress
) -> LevellingOutcome:
    from tropigui.analysis.levelling.level import level

    return level(plan, seconds, allow_late, progress, watch)


def _swap(plan: PlanData, link: int, progress: Progress) -> PlanData:
    from tropigui.analysis.levelling.swap_order import swapped

    return swapped(plan, link, progress)


class Leveller(QObject):
    """Levels the open plan. An edit that bears on the order restarts a running search."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.watch: Watch | None = None
        """Of the search under way."""
        self.outcome: LevellingOutcome | None = None
        """Of the last search, until the plan changes."""
        self.problem = ""
        self.allows_late = False
        self._document = document
        self._again: Callable[[], None] | None = None
        self.worker.busy_changed.connect(self._follow_worker)
        document.changed.connect(self._follow_plan)

    def start(self, allow_late: bool = False, seconds: float = USUAL_SECONDS) -> None:
        self.outcome, self.problem, self.allows_late = None, "", allow_late
        self.watch, self._again = Watch(), partial(self.start, allow_late, seconds)
        work = partial(_level, self._document.plan, seconds, allow_late, self.watch)
        self.worker.start(work, self._take, self._fail)
        self.changed.emit()

    def stop(self) -> None:
        """End the search, and keep the best order that it has."""
        if self.watch:
            self.watch.enough = True

    def dismiss(self) -> None:
        self.outcome, self.problem = None, ""
        self.changed.emit()

    def selected_links(self) -> Ints:
        """The levelling links that are selected, or that join the two selected tasks."""
        plan, selection = self._document.plan, self._document.selection
        if not plan.links.has("resource"):
            return np.empty(0, np.int64)
        rows = selection.link_rows(plan)
        if not len(rows) and len(selection.tasks) == 2:
            pair, links = selection.task_rows(plan), plan.links
            rows = np.flatnonzero(np.isin(links.source, pair) & np.isin(links.target, pair))
        return np.compress(plan.links.resource[rows] != "", rows)

    def swap(self) -> None:
        plan, link = self._document.plan, int(self.selected_links()[0])
        self.outcome, self.problem, self.watch, self._again = None, "", None, None
        self.worker.start(partial(_swap, plan, link), self._take_swapped, self._fail)
        self.changed.emit()

    def keep(self) -> None:
        kept = edits.set_link_values(self._document.plan, self.selected_links(), resource="")
        self._document.edit(tr("Keep link"), kept)

    def clear(self) -> None:
        self.worker.cancel()
        plan = self._document.plan
        cleared = edits.remove(plan, link_rows=plan.links.rows_with("resource"))
        self._document.edit(tr("Clear levelling"), cleared)

    def _follow_worker(self, busy: bool) -> None:
        if not busy:
            self.watch = self._again = None
            self.changed.emit()

    def _follow_plan(self, change: Change) -> None:
        if not (self.worker.busy or self.outcome or self.problem):
            return
        if change.is_new_plan or not _same_question(change.before, change.after):
            if self._again and not change.is_new_plan:
                self._again()
                return
            self.worker.cancel()
            self.dismiss()

    def _take(self, outcome: LevellingOutcome) -> None:
        if outcome.after:
            self._relink(tr("Level resources"), outcome.after.plan)
        self.outcome = outcome
        if uses := outcome.excessive or outcome.blamed:
            self._document.select(Selection.of(outcome.plain, np.unique(uses.task)))
        self.changed.emit()

    def _take_swapped(self, plan: PlanData) -> None:
        selected = bool(len(self._document.selection.links))
        self._relink(tr("Swap turns"), plan)
        if selected:
            self._document.select(Selection.of(plan, link_rows=plan.links.rows_with("resource")[0]))

    def _relink(self, step: str, levelled: PlanData) -> None:
        """The open plan may have other names and positions by now, but has the same rows."""
        if levelled.links != self._document.plan.links:
            self._document.edit(step, replace(self._document.plan, links=levelled.links))

    def _fail(self, error: PlanError) -> None:
        self.problem = as_sentence(error)
        self.changed.emit()


def _same_question(before: PlanData, after: PlanData) -> bool:
    return (
        before.same_problem(after)
        and before.links is after.links
        and before.tasks.uses is after.tasks.uses
        and not after.resources.changed_since(before.resources) - {"name", "rate", "values"}
    )
