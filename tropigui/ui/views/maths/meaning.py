"""The line under the page: what the entry or term that is pointed at means, and its path."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal

from tropigui.analysis.maths.routes import Route, Step
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.views.maths.cells.base import Meaning
from tropigui.ui.views.maths.controls import MessageLine

Source = Callable[[], Meaning | None]
"""Gives the meaning of an entry or term as it is now."""


class MeaningLine(MessageLine):
    """Explains what lies under the pointer or, while nothing does, what was chosen last."""

    steps_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.steps: tuple[Step, ...] = ()
        """The entries of C and A on the path."""
        self._document, self._worker = document, Worker(self)
        self._pointed: Source | None = None
        self._chosen: Source | None = None
        self._path = Selection()
        self._problem = ""

    def point_at(self, source: Source | None) -> None:
        self._pointed = source
        self.refresh()

    def choose(self, source: Source | None) -> None:
        self._pointed, self._chosen, self._problem = None, source, ""
        self.refresh()

    def show_problem(self, problem: str) -> None:
        """Show an error until the user moves on, whatever results arrive."""
        self._problem = problem
        self.refresh()

    def refresh(self) -> None:
        source = self._pointed or self._chosen
        if not self.isVisible():
            return
        if (meaning := source() if source else None) is None:
            self.drop_path()
            self.say(
                tr(
                    "Point at an entry or a term to see what it means. ⊕ is max; a product is a"
                    " sum."
                ),
                "quiet",
            )
        else:
            self.say(meaning.text)
            self._worker.cancel()
            if callable(meaning.route):
                self._worker.start(meaning.route, partial(self._show_route, meaning.plan))
            else:
                self._show_route(meaning.plan, meaning.route)
        if self._problem:
            self.say(self._problem, "conflict")

    def drop_path(self) -> None:
        self._worker.cancel()
        self._show_steps(())
        if self._path and self._document.highlight == self._path:
            self._document.set_highlight(Selection())

    def _show_route(self, plan: PlanData, route: Route) -> None:
        self._path = Selection.of(plan, route.tasks, route.links)
        self._document.set_highlight(self._path)
        self._show_steps(route.steps if plan.tasks.key is self._document.plan.tasks.key else ())

    def _show_steps(self, steps: tuple[Step, ...]) -> None:
        if steps != self.steps:
            self.steps = steps
            self.steps_changed.emit()
