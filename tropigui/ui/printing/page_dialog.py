"""The page set-up beside a preview, from which the pages are printed or saved as a PDF."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.export import Pages
from tropigui.ui.printing.setup_form import SetupForm
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_PAUSE_MS = 120
_BORDER = 10


class PageView(QWidget):
    """A page on a dark ground."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(320, 240)
        self.setAccessibleName(tr("Preview"))

    def sizeHint(self) -> QSize:
        return QSize(860, 620)

    def room(self) -> QSizeF:
        return QSizeF(self.width() - 2 * _BORDER, self.height() - 2 * _BORDER)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        size = QSizeF(self.image.size()).scaled(self.room(), Qt.AspectRatioMode.KeepAspectRatio)
        page = QRectF(0, 0, size.width(), size.height())
        page.moveCenter(QRectF(self.rect()).center())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().color(QPalette.ColorRole.Dark))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(page, self.image)


class PageDialog(QDialog):
    """The page set-up with a preview. Unlike Qt's own, it paints one page, on a worker."""

    print_asked = Signal(object, object)
    pdf_asked = Signal(object, object)
    """Each gives the `OnScreen` and the `PageSetup` that were chosen."""

    def __init__(
        self, parent: QWidget, schedule: Schedule, view: str, shown: OnScreen, title: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Page Set-up and Preview"))
        self._schedule, self._view = schedule, view
        self._pages: Pages | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self.worker = Worker(self)
        self.form, self.preview = SetupForm(schedule, view, shown, title), PageView()
        self.page = QSpinBox(minimum=1, maximum=1, prefix=tr("Page") + " ")
        self.page.setAccessibleName(tr("Page"))
        self.notes = PlainLabel(wrap=True)
        buttons, role = (
            QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel),
            QDialogButtonBox.ButtonRole,
        )
        self.pdf_button = buttons.addButton(tr("Save as P&DF…"), role.ActionRole)
        self.print_button = buttons.addButton(tr("&Print…"), role.ActionRole)
        self._lay_out(buttons)
        buttons.rejected.connect(self.reject)
        self.pdf_button.clicked.connect(self._save)
        self.print_button.clicked.connect(self._print)
        self.form.changed.connect(self._start_over)
        self.page.valueChanged.connect(self._draw)
        self.preview.resized.connect(self._pause.start)
        self._pause.timeout.connect(self._draw)
        self.finished.connect(self._stop)

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self.worker.busy

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        top, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.form.setMaximumWidth(40 * self.fontMetrics().averageCharWidth())
        top.addWidget(self.form)
        top.addWidget(self.preview, 1)
        foot.addWidget(self.notes, 1)
        foot.addWidget(JobProgress(self.worker))
        foot.addWidget(self.page)
        layout.addLayout(top, 1)
        layout.addLayout(foot)
        layout.addWidget(buttons)

    def _start_over(self) -> None:
        self._pages = None
        self.worker.cancel()
        self._pause.start()

    def _draw(self) -> None:
        room = self.preview.room() * self.devicePixelRatioF()
        work = partial(
            self._drawn, self._pages, self.form.shown, self.form.setup, self.page.value(), room
        )
        self.worker.start(work, self._show, self._fail)

    def _drawn(
        self, pages: Pages | None, shown: OnScreen, setup: PageSetup, number: int, room: QSizeF,
        progress: Progress,
    ) -> tuple[Pages, QImage]:  # fmt: skip
        pages = pages or Pages(self._schedule, self._view, shown, setup, setup.layout, progress)
        return pages, pages.image(min(number, pages.count) - 1, room)

    def _show(self, drawn: tuple[Pages, QImage]) -> None:
        self._pages, self.preview.image = drawn
        self.preview.update()
        self.page.setMaximum(self._pages.count)
        self.page.setSuffix(" " + tr("of {count}", count=self._pages.count))
        self.notes.setText(" ".join(self._pages.notes))

    def _fail(self, error: PlanError) -> None:
        self.notes.setText(as_sentence(error))

    def _save(self) -> None:
        self.accept()
        self.pdf_asked.emit(self.form.shown, self.form.setup)

    def _print(self) -> None:
        self.accept()
        self.print_asked.emit(self.form.shown, self.form.setup)

    def _stop(self, accepted: int) -> None:
        self._pause.stop()
        self.worker.cancel()
        if accepted:
            self.form.remember()
