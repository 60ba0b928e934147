"""The simulation of the open plan, kept up to date in the background."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from tropigui.analysis.risk.draws import has_uncertainty
from tropigui.analysis.risk.drivers import Driver, drivers_soon
from tropigui.analysis.risk.outlook import USUAL_RUNS, Outlook, simulate
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.derived_result import DerivedResult

_FIRST_RUNS, _FEWEST_RUNS, _FIRST_CELLS = 1000, 64, 2_000_000
_AT_ONCE_SECONDS = 0.08
_LARGE, _PAUSE_MS = 2000, 700
"""A plan of more tasks is simulated only once the edits have paused."""
_DRIVERS_PAUSE_MS = 250

_Job = Callable[[Progress], Outlook | list[Driver]]


class Forecaster(QObject):
    """Gives `document.outlook` a first answer and then the full one, and finds the drivers."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.drivers: list[Driver] | None = None
        """Those of `fresh`, once they are known."""
        self.job = DerivedResult[Outlook | list[Driver]](self)
        self._schedule: Schedule | None = None
        self._is_in_use = self._wants_drivers = False
        self._full_seconds = float("inf")
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._go_on)
        self.job.changed.connect(self._take)
        document.solved.connect(self._follow)

    @property
    def fresh(self) -> Outlook | None:
        """The outlook, if it is that of the schedule on screen."""
        outlook = self._document.outlook
        return outlook if outlook and outlook.schedule is self._document.solver.current else None

    @property
    def is_final(self) -> bool:
        return bool(self.fresh and self.fresh.runs == USUAL_RUNS)

    @property
    def is_in_use(self) -> bool:
        return self._is_in_use

    @property
    def is_stopped(self) -> bool:
        return self.job.cancelled or bool(self.job.problem)

    def want_drivers(self, wanted: bool) -> None:
        """They cost many simulations, so they are sought only while they are on show."""
        self._wants_drivers = wanted
        if self.is_final and self.drivers is None:
            self.resume()

    def resume(self) -> None:
        self.job.forget()
        self._go_on()
        self.changed.emit()

    def _follow(self) -> None:
        document = self._document
        was_in_use, plan = self._is_in_use, document.plan
        self._is_in_use = bool(len(plan.tasks)) and has_uncertainty(plan)
        if not (was_in_use or self._is_in_use):
            return
        schedule = document.solver.current if self._is_in_use else None
        if schedule is not self._schedule:
            self._schedule, self.drivers = schedule, None
            self.job.forget()
            self._pause.stop()
            if len(plan.tasks) > _LARGE:
                self._pause.start(_PAUSE_MS)
            else:
                self._go_on()
        if not self._is_in_use or document.solver.stranded:
            document.show_outlook(None)
        self.changed.emit()

    def _go_on(self) -> None:
        if not (schedule := self._schedule):
            return
        fresh, tasks = self.fresh, len(schedule.times)
        job: _Job
        if fresh and self.is_final:
            if not self._wants_drivers or self.drivers is not None:
                return
            job = partial(drivers_soon, fresh)
        elif fresh or (self._document.outlook and self._full_seconds < _AT_ONCE_SECONDS):
            job = partial(self._simulate_fully, schedule)
        else:
            runs = min(max(_FIRST_CELLS // tasks, _FEWEST_RUNS), _FIRST_RUNS)
            job = partial(simulate, schedule, runs, 0)
        self.job.request((schedule, fresh), job)

    def _simulate_fully(self, schedule: Schedule, progress: Progress) -> Outlook:
        """Where all the runs take no time, a first answer would only flicker."""
        began = time.monotonic()
        try:
            outlook = simulate(schedule, USUAL_RUNS, 0, progress)
        finally:
            self._full_seconds = max(self._full_seconds, time.monotonic() - began)
        self._full_seconds = time.monotonic() - began
        return outlook

    def _take(self) -> None:
        if isinstance(found := self.job.value, Outlook):
            self._document.show_outlook(found)
            if self.is_final:
                self._pause.start(_DRIVERS_PAUSE_MS)
            else:
                self._go_on()
        elif found is not None:
            self.drivers = found
        elif not self.fresh:
            self._document.show_outlook(None)
        self.changed.emit()
