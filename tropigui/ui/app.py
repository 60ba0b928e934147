"""What holds for the whole process while windows are open."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from tropigui.formats.options import ReadOptions
from tropigui.support.assets import resource
from tropigui.ui import theme
from tropigui.ui.runtime.application import Application
from tropigui.ui.runtime.language import apply_language
from tropigui.ui.runtime.pyside_guard import guard_overrides
from tropigui.ui.runtime.worker import finish_all_jobs
from tropigui.ui.shell.crashes import reporting_exceptions
from tropigui.ui.shell.window import MainWindow
from tropigui.version import __version__

_COLLECT_EVERY_MS = 1000
_SWITCH_INTERVAL = 0.0005


def run(application: QApplication, path: Path | None, options: ReadOptions) -> int:
    configure(application)
    with reporting_exceptions(), sharing_the_interpreter():
        window = MainWindow()
        window.show()
        if path:
            window.files.load(path, options)
        window.recovery.offer()
        if isinstance(application, Application):
            application.file_requested.connect(MainWindow.show_file)
        return application.exec()


def configure(application: QApplication) -> None:
    guard_overrides()
    application.setOrganizationName("TropiGUI")
    application.setApplicationName("TropiGUI")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("tropigui")
    application.setWindowIcon(QIcon(str(resource("icons", "tropigui.svg"))))
    theme.apply_theme()
    application.styleHints().colorSchemeChanged.connect(theme.apply_theme)
    apply_language(application)


@contextmanager
def sharing_the_interpreter() -> Iterator[None]:
    """Make worker threads safe and polite, and see them off at the end.

    A collection that starts on a worker could destroy a QObject there, so only a timer on the GUI
    thread collects. A short switch interval keeps frames even while a worker runs Python.
    """
    interval, timer = sys.getswitchinterval(), QTimer(interval=_COLLECT_EVERY_MS)
    timer.timeout.connect(_collect_if_due)
    timer.start()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.disable()
    gc.freeze()  # What was imported lives on anyway, and needs no scanning.
    try:
        yield
    finally:
        timer.stop()
        finish_all_jobs()
        gc.unfreeze()
        gc.enable()
        sys.setswitchinterval(interval)


def _collect_if_due() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    due = [generation for generation in range(3) if counts[generation] > thresholds[generation]]
    if due:
        gc.collect(max(due))
