import gc

import pytest
from PySide6.QtCore import QEvent, QLocale, QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication

from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.jobs import finish_all_jobs


def pytest_collection_modifyitems(items):
    for item in items:
        # The offscreen platform says this of itself, whatever the product does.
        item.add_marker(pytest.mark.qt_log_ignore("This plugin does not support", extend=True))


@pytest.fixture(autouse=True)
def isolated_qt(qapp, tmp_path_factory, monkeypatch):
    """Private settings and data, collection on the GUI thread only, and nothing left running."""
    home = tmp_path_factory.mktemp("home")
    qapp.setOrganizationName("TropiGUI")
    qapp.setApplicationName("TropiGUI")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda kind: str(home / kind.name))
    QLocale.setDefault(QLocale("en_GB"))
    if qapp.style().name() != "fusion":
        qapp.setStyle("Fusion")
    theme.apply_theme()
    gc.disable()
    yield
    finish_all_jobs()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def document(qtbot):
    """An empty document. `tests.ui.support.load` opens a plan in it."""
    document = Document()
    yield document
    document.solver.stop()
    document.deleteLater()
