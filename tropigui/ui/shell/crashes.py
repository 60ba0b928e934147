"""An unexpected exception is logged and shown, and the plan stays open to be saved."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.autosave import data_folder
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.text import as_sentence

_LONGEST_LOG = 2**20


def log_path() -> Path:
    return data_folder() / "errors.log"


@contextmanager
def reporting_exceptions() -> Iterator[None]:
    previous, sys.excepthook = sys.excepthook, _Reporter().report
    try:
        yield
    finally:
        sys.excepthook = previous


class _Reporter:
    def __init__(self) -> None:
        self._seen: set[str] = set()

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, KeyboardInterrupt):
            QTimer.singleShot(0, QApplication.closeAllWindows)
        elif isinstance(error, PlanError):  # An edit past a limit is refused; that is no fault.
            _show(as_sentence(error), "")
        else:
            self._report_fault("".join(traceback.format_exception(kind, error, trace)))

    def _report_fault(self, details: str) -> None:
        # A fault in painting repeats at every frame.
        if details not in self._seen:
            self._seen.add(details)
            _log(details)
            text = tr(
                "Something went wrong inside TropiGUI. Your plan is still here, and can be"
                " saved.\n\nThe details are in {log_path}"
            )
            _show(text.format(log_path=log_path()), details)


def _log(details: str) -> None:
    print(details, file=sys.stderr)
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        mode = "w" if path.exists() and path.stat().st_size > _LONGEST_LOG else "a"
        with path.open(mode, encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")


def _show(text: str, details: str) -> None:
    """Later, as the exception may have come from a place where no dialog can open."""

    def show() -> None:
        windows = [w for w in QApplication.topLevelWidgets() if isinstance(w, QMainWindow)]
        if visible := [window for window in windows if window.isVisible()]:
            messages.tell(QApplication.activeWindow() or visible[0], text, details)

    QTimer.singleShot(0, show)
