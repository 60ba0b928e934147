"""How a command waits for a solve or a job, and never lands on a plan that was opened since."""

from __future__ import annotations

from collections.abc import Callable
from typing import ParamSpec

from PySide6.QtCore import QObject, QTimer, Signal

from tropigui.schedule.schedule import Schedule
from tropigui.ui.document.solver import Solver
from tropigui.ui.runtime.worker import Worker

P = ParamSpec("P")

_POLL_MS = 10


class Waiting(QObject):
    """Holds commands until a result is ready, and drops them if another plan is opened."""

    dropped = Signal()
    """A command that was waiting for the schedule will not be carried out."""
    _plan_left = Signal()

    def __init__(self, solver: Solver, parent: QObject) -> None:
        super().__init__(parent)
        self._solver = solver
        self._plans_opened = 0

    def drop_all(self) -> None:
        self._plans_opened += 1
        self._plan_left.emit()

    def for_schedule(self, then: Callable[[Schedule | None], object], *others: Worker) -> None:
        """Call `then` with the open plan's final schedule, if it has one, once `others` rest."""
        solver, plans_opened = self._solver, self._plans_opened

        def look() -> None:
            if plans_opened != self._plans_opened:
                self.dropped.emit()
            elif solver.solving or any(x.busy for x in (solver.tightener, *others)):
                QTimer.singleShot(_POLL_MS, self, look)
            else:
                then(solver.current)

        look()

    def for_job(self, worker: Worker, then: Callable[[], object]) -> None:
        worker.when_idle(self.on_this_plan(then))

    def on_this_plan(self, act: Callable[P, object]) -> Callable[P, None]:
        """`act` as a callback that does nothing once another plan has been opened."""
        plans_opened = self._plans_opened

        def guarded(*args: P.args, **keywords: P.kwargs) -> None:
            if plans_opened == self._plans_opened:
                act(*args, **keywords)

        return guarded

    def tied(self, worker: Worker) -> Worker:
        """Have the worker's job cancelled whenever another plan is opened."""
        self._plan_left.connect(worker.cancel)
        return worker
