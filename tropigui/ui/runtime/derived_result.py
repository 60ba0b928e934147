"""A result that a view derives in the background, with its stale, busy and cancelled states."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal

from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.ui.runtime.worker import Worker

T = TypeVar("T")
_NOTHING = object()


class DerivedResult(QObject, Generic[T]):
    """Works a value out once for each `key`, and never holds one that belongs to an older key."""

    changed = Signal()
    """The job has ended: with a `value`, with a `problem`, or `cancelled` by the user."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.value: T | None = None
        self.problem = ""
        self.cancelled = False
        self._key: object = _NOTHING
        self.worker.abandoned.connect(self._note_cancelled)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    def request(self, key: object, work: Callable[[Progress], T]) -> bool:
        """Start `work`, unless it was last asked for with an equal `key`. Return if it started."""
        if self._key is not _NOTHING and self._key == key:
            return False
        self.forget()
        self._key = key
        self.worker.start(work, self._take, self._fail)
        return True

    def forget(self) -> None:
        """Drop the value and any job, so that the next request starts afresh."""
        self._key, self.value, self.problem, self.cancelled = _NOTHING, None, "", False
        self.worker.cancel()

    def pause(self) -> None:
        """Drop an unfinished job, as for a view that is hidden, but keep a finished value."""
        if self.busy or self.cancelled:
            self.forget()

    def _take(self, value: T) -> None:
        self.value = value
        self.changed.emit()

    def _fail(self, error: PlanError) -> None:
        self.problem = str(error)
        self.changed.emit()

    def _note_cancelled(self) -> None:
        if self._key is not _NOTHING:
            self.cancelled = True
            self.changed.emit()
