"""The progress of a background job, with a way to cancel it."""

from __future__ import annotations

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from tropigui.support.translation import tr
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.text import PlainLabel

_APPEARS_AFTER_MS = 200
_STEPS = 1000
_MARGIN = 8


class JobProgress(QWidget):
    """A job's progress bar. It shows only after a moment, so that quick jobs never flicker."""

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.label = PlainLabel()
        self.cancel_button = QPushButton(tr("Cancel"))
        self._bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self._bar.setAccessibleName(tr("Progress"))
        self._delay = QTimer(self, singleShot=True, interval=_APPEARS_AFTER_MS)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self._bar, self.cancel_button):
            layout.addWidget(widget)
        self.hide()
        self._delay.timeout.connect(self.show)
        self.cancel_button.clicked.connect(worker.interrupt)
        worker.progressed.connect(self._advance)
        worker.busy_changed.connect(self._follow)
        self._follow(worker.busy)

    def _advance(self, fraction: float) -> None:
        self._bar.setValue(round(fraction * _STEPS))

    def _follow(self, busy: bool) -> None:
        if busy:
            self._bar.setValue(0)
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()


def worker_over(view: QWidget, label: str) -> Worker:
    """A worker whose progress shows in the middle of `view`. The widget is made on first need."""
    worker, made = Worker(view), list[JobProgress]()

    def place(busy: bool) -> None:
        if busy and not made:
            made.append(JobProgress(worker, view))
            made[0].label.setText(label)
            made[0].setAutoFillBackground(True)
            made[0].setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        if busy:
            made[0].adjustSize()
            made[0].move(view.rect().center() - made[0].rect().center())

    worker.busy_changed.connect(place)
    return worker
