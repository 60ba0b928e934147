"""Work on cells: done at once if they are few, else on a worker, with progress over the table."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QAbstractScrollArea

from tropigui.plan.errors import PlanError
from tropigui.plan.progress import Progress, unwatched
from tropigui.ui.document.jobs import Worker
from tropigui.ui.widgets.progress import JobProgress

T = TypeVar("T")

FEW_CELLS = 2_000
_MARGIN = 8


class LongJob(QObject):
    def __init__(self, table: QAbstractScrollArea, label: str) -> None:
        super().__init__(table)
        self._table, self._label = table, label
        self._worker = Worker(self)
        self._progress: JobProgress | None = None

    def run(
        self,
        cells: int,
        work: Callable[[Progress], T],
        done: Callable[[T], Any],
        failed: Callable[[PlanError], None] | None = None,
    ) -> None:
        if cells > FEW_CELLS:
            self._place_progress()
            self._worker.start(work, done, failed)
            return
        self.cancel()
        try:
            result = work(unwatched)
        except PlanError as error:
            if not failed:
                raise
            failed(error)
        else:
            done(result)

    def cancel(self) -> None:
        self._worker.cancel()

    def _place_progress(self) -> None:
        if not self._progress:
            self._progress = JobProgress(self._worker, self._table)
            self._progress.label.setText(self._label)
            self._progress.setAutoFillBackground(True)
            self._progress.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        self._progress.adjustSize()
        self._progress.move(self._table.rect().center() - self._progress.rect().center())
