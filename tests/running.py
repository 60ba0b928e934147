"""The application as it really runs, for benchmarks and screenshots."""

import time
from contextlib import contextmanager

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from tests.private import live_in
from tropigui.ui.app import configure, sharing_the_interpreter
from tropigui.ui.window import MainWindow


@contextmanager
def application(home):
    live_in(home)
    configure(QApplication([]))
    with sharing_the_interpreter():
        yield


def wait_while(busy):
    """Handle events, those that paint included, until `busy()` is false."""
    while busy():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def settle(window):
    workers = (window.files.reader, window.files.writer, window.workspace.graph.placement.worker)
    wait_while(lambda: window.document.solver.solving or any(w.busy for w in workers))


def open_window(plan=None):
    window = MainWindow()
    window.resize(1280, 800)
    window.show()
    if plan:
        window.document.reset(plan)
    settle(window)
    time.sleep(0.2)
    QApplication.processEvents()
    return window
