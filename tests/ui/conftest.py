import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QLocale
from PySide6.QtWidgets import QApplication

from tests.private import live_in
from tests.running import OFFSCREEN_REMARK
from tests.ui.support import activate
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.pyside_guard import guard_overrides
from tropigui.ui.runtime.worker import finish_all_jobs
from tropigui.ui.shell.window import MainWindow

guard_overrides()


def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.qt_log_ignore(OFFSCREEN_REMARK, extend=True))


@pytest.fixture(autouse=True)
def isolated_qt(qapp, tmp_path_factory):
    """Private settings and data, collection on the GUI thread only, and nothing left running."""
    live_in(tmp_path_factory.mktemp("home"))
    qapp.setOrganizationName("TropiGUI")
    qapp.setApplicationName("TropiGUI")
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply_theme()
    gc.disable()
    threads = set(threading.enumerate())
    yield
    finish_all_jobs()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    # Either would outlive the test, and act in a later one.
    left = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    for widget in left:
        widget.hide()
    assert left == []
    assert set(threading.enumerate()) <= threads


@pytest.fixture
def document(qtbot):
    """An empty document. `tests.ui.support.load` opens a plan in it."""
    document = Document()
    yield document
    document.solver.stop()
    document.deleteLater()


@pytest.fixture
def window(qtbot):
    """The whole window, past its start page. Whatever windows are left go without a question."""
    window = MainWindow()
    window.resize(1280, 800)
    window.show()
    activate(qtbot, window)
    window.start_page.ways["draw"].click()
    QApplication.processEvents()
    yield window
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, MainWindow):
            widget.recovery.autosave.discard()
            widget.deleteLater()
    QApplication.clipboard().clear()
