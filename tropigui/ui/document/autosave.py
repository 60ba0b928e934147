"""Unsaved work, copied to the user's data folder until it is saved or given up.

Each window has a draft of its own and locks it. A draft whose lock can be taken was left by a
crash, so a second window never mistakes the first one's work for that.
"""

from __future__ import annotations

import json
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer

from tropigui.formats import disk, registry
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.source_file import Origin
from tropigui.ui.runtime.worker import Worker

_DELAY_MS = 1500
_RETRY_MS = 10_000
_ITEMS_PER_MS = 20  # A large plan takes long to write, so it is written less often.


def data_folder() -> Path:
    location = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(QStandardPaths.writableLocation(location))


def _drafts_folder() -> Path:
    return data_folder() / "recovery"


class Draft:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._about = path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale when its process is gone, never by age.

    @classmethod
    def new(cls) -> Draft:
        return cls(_drafts_folder() / f"{uuid.uuid4().hex}{registry.NATIVE}")

    @classmethod
    def abandoned(cls) -> list[Draft]:
        """The drafts that no running window owns, now locked by the caller.

        What a crash left of a draft without a plan is deleted.
        """
        paths = {path.with_suffix(registry.NATIVE) for path in _drafts_folder().glob("[!.]*")}
        drafts = [draft for draft in map(cls, sorted(paths)) if draft.lock()]
        for draft in drafts:
            if not draft.path.exists():
                draft.delete()
        return [draft for draft in drafts if draft.path.exists()]

    def lock(self) -> bool:
        """Claim the draft. False if a running window has it."""
        with suppress(OSError):
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt trusts a lock that it cannot read, as after a power cut, or that names another host.
        # The system refuses this removal while the owner runs.
        if self._lock.removeStaleLockFile() and self._lock.tryLock(0):
            return True
        return self._lock.error() != QLockFile.LockError.LockFailedError

    def unlock(self) -> None:
        self._lock.unlock()

    def origin(self) -> Origin:
        try:
            about = json.loads(self._about.read_bytes())
            return Origin(Path(about["path"]), tuple(about["stamp"]))
        except (OSError, ValueError, KeyError, TypeError):
            return Origin()

    def write(self, plan: PlanData, origin: Origin, progress: Progress) -> None:
        registry.write_plan(self.path, plan, progress)
        about = {"path": str(origin.path), "stamp": origin.stamp} if origin.path else {}
        with disk.replacing(self._about) as stream:
            stream.write(json.dumps(about).encode())

    def delete(self) -> None:
        for path in (self.path, self._about):
            with suppress(OSError):
                path.unlink()
            disk.remove_leftovers(path)
        self.unlock()


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._draft = Draft.new()
        self._worker = Worker(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._follow_saving)

    def adopt(self, draft: Draft) -> None:
        """Go on with a recovered draft, so that the work is never without a copy."""
        self.discard()
        self._draft = draft

    def discard(self) -> None:
        self._timer.stop()
        self._worker.cancel_and_wait()
        self._draft.delete()

    def _follow_saving(self, saved: bool) -> None:
        if saved:
            self.discard()
        else:
            self._schedule()

    def _schedule(self) -> None:
        plan = self._document.plan
        if not self._timer.isActive():
            self._timer.start(_DELAY_MS + (len(plan.tasks) + len(plan.links)) // _ITEMS_PER_MS)

    def _write(self) -> None:
        document = self._document
        if self._worker.busy:
            self._schedule()
        elif not document.undo_stack.isClean():
            self._draft.lock()
            work = partial(self._draft.write, document.plan_to_save, document.origin)
            self._worker.start(work, lambda _: None, self._try_later)

    def _try_later(self, error: PlanError) -> None:
        if not self._timer.isActive():
            self._timer.start(_RETRY_MS)
        self._document.noticed.emit(tr("Autosave failed. {error}", error=error))
