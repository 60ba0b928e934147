"""Work off the GUI thread.

The thread is given plain Python and touches no Qt object: the GUI thread polls for its progress
and its result. So a widget can be destroyed in mid-job, and no signal can reach a dead receiver.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from tropigui.support.cancellation import Cancelled, Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.jit import never_wait_here
from tropigui.support.translation import tr

T = TypeVar("T")

_POLL_MS = 3
_BUSY_SECONDS, _LONGEST_PAUSE = 0.025, 0.3
FEW_ITEMS = 1_000
_runs: set[_Run] = set()
"""Kept here until joined, so that what a job refers to is always released on the GUI thread."""


def finish_all_jobs() -> None:
    """Cancel every job and wait for its thread: the last thing before the program ends."""
    for run in _runs:
        run.stopping = True
    while _runs:
        _runs.pop().wait()


class _Run(threading.Thread):
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__(name="tropigui job")
        self._work = work
        self.stopping = False
        self.fraction = 0.0
        self.result: Any = None
        self.error: BaseException | None = None
        self._polled_at: float | None = None
        self._polled = threading.Event()

    def run(self) -> None:
        try:
            self.result = self._work(self._report)
        except Cancelled:
            self.error = Cancelled()  # A traceback would keep the job's arrays in a cycle.
        except BaseException as error:
            self.error = error

    def begin(self) -> None:
        self.note_poll()
        try:
            self.start()
        except Exception as error:  # The system has no thread to spare.
            self.error = error

    def note_poll(self) -> None:
        self._polled_at = time.monotonic()
        self._polled.set()

    def wait(self, seconds: float | None = None) -> None:
        self._polled_at = None
        self._polled.set()
        if self.is_alive():
            self.join(seconds)

    def outcome(self) -> Any:
        if self.error:
            raise self.error
        return self.result

    def _report(self, fraction: float) -> None:
        self.fraction = fraction
        if not self.stopping:
            self._give_way()
        if self.stopping:
            raise Cancelled

    def _give_way(self) -> None:
        """A late poll means a busy GUI thread, which a rival for the GIL slows severalfold."""
        self._polled.clear()
        if (last := self._polled_at) and time.monotonic() - last > _BUSY_SECONDS:
            self._polled_at = None
            self._polled.wait(_LONGEST_PAUSE)


def _hand_over(finish: Callable[[], object], failed: Callable[[PlanError], None] | None) -> None:
    try:
        finish()
    except Cancelled:
        pass
    except PlanError as error:
        if not failed:
            raise
        failed(error)
    except MemoryError:
        if not failed:
            raise
        failed(PlanError(tr("there is not enough memory")))
    except Exception as error:
        if failed:
            text = tr("something went wrong inside TropiGUI ({name})")
            failed(PlanError(text.format(name=type(error).__name__)))
        raise


def _stop_all(runs: list[_Run]) -> None:
    for run in runs:
        run.stopping = True


class Worker(QObject):
    """Runs one job at a time, and the latest wins: a burst of requests ends in one result."""

    progressed = Signal(float)
    busy_changed = Signal(bool)
    abandoned = Signal()
    """A job was cancelled or interrupted, and neither of its callbacks will be called."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        never_wait_here()
        self._running: list[_Run] = []
        self._wanted: tuple[_Run, Callable[[Any], None], Callable[[PlanError], None] | None] | None
        self._wanted = None
        self._shown = -1.0
        self._timer = QTimer(self, interval=_POLL_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._poll)
        self.destroyed.connect(partial(_stop_all, self._running))

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def start(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], Any],
        failed: Callable[[PlanError], None] | None = None,
    ) -> None:
        """Run `work` on a thread, in place of any earlier job, then call `done` on this one.

        A `PlanError` from either goes to `failed`. Any other exception is a bug: `failed` is told,
        so that nothing waits for a result for ever, and then it is raised on this thread.
        """
        was_busy = self.busy
        _stop_all(self._running)
        self._wanted, self._shown = (_Run(work), done, failed), -1.0
        self._timer.start()
        self._launch()
        if not was_busy:
            self.busy_changed.emit(True)

    def run(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], Any],
        failed: Callable[[PlanError], None] | None = None,
        *,
        items: float,
    ) -> None:
        """Like `start`, but work on so few tasks, links or cells as take no time is done here."""
        if items > FEW_ITEMS:
            self.start(work, done, failed)
            return
        self.cancel()
        _hand_over(lambda: done(work(unwatched)), failed)

    def when_idle(self, then: Callable[[], object]) -> None:
        """Call `then` now or, if a job is under way, after its own callback."""
        if self.busy:
            QTimer.singleShot(_POLL_MS, self, partial(self.when_idle, then))
        else:
            then()

    def wait_up_to(self, milliseconds: int) -> None:
        """Give the job this long to end, and if it does, call its callback now."""
        if self._wanted and self._running:
            self._running[0].wait(milliseconds / 1000)
            self._poll()

    def cancel(self) -> None:
        """Forget the job: neither of its callbacks will be called."""
        _stop_all(self._running)
        if self._wanted:
            self._wanted = None
            self.busy_changed.emit(False)
            self.abandoned.emit()

    def cancel_and_wait(self) -> None:
        """For a job that must have let go of its file before the caller goes on."""
        self.cancel()
        for run in self._running:
            run.wait()

    def interrupt(self) -> None:
        """Ask the job to stop. If it is too late for that, its result still arrives."""
        if self._wanted:
            self._wanted[0].stopping = True

    def _launch(self) -> None:
        if self._wanted and not self._running:
            _runs.difference_update([run for run in _runs if not run.is_alive()])
            run = self._wanted[0]
            self._running.append(run)
            _runs.add(run)
            run.begin()

    def _poll(self) -> None:
        run = self._running[0]
        wanted = self._wanted if self._wanted and self._wanted[0] is run else None
        if run.is_alive():
            run.note_poll()
            if wanted and run.fraction != self._shown:
                self._shown = run.fraction
                self.progressed.emit(run.fraction)
            return
        _runs.discard(self._running.pop())
        if wanted:
            self._wanted = None
        if self._wanted:
            self._launch()
        else:
            self._timer.stop()
        if wanted:
            self._deliver(*wanted)

    def _deliver(
        self, run: _Run, done: Callable[[Any], None], failed: Callable[[PlanError], None] | None
    ) -> None:
        self.busy_changed.emit(False)
        if isinstance(run.error, Cancelled):
            self.abandoned.emit()
        _hand_over(lambda: done(run.outcome()), failed)
