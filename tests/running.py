"""The application as it really runs, for benchmarks and screenshots."""

import sys
import time
from contextlib import contextmanager

from PySide6.QtCore import QEventLoop, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from tests.private import live_in
from tropigui.ui.app import configure, sharing_the_interpreter
from tropigui.ui.shell.window import MainWindow

OFFSCREEN_REMARK = "This plugin does not support"
"""The offscreen platform says this of itself, whatever the product does."""


def _print_unless_of_the_platform(kind, context, message):
    if not message.startswith(OFFSCREEN_REMARK):
        print(message, file=sys.stderr)


@contextmanager
def application(home):
    live_in(home)
    qInstallMessageHandler(_print_unless_of_the_platform)
    configure(QApplication([]))
    with sharing_the_interpreter():
        yield


def wait_while(busy):
    """Handle events, those that paint included, until `busy()` is false."""
    while busy():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def settle(window):
    workers = (window.files.reader, window.files.writer, window.workspace.graph)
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
