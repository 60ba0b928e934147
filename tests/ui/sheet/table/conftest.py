import pytest
from PySide6.QtGui import QGuiApplication

from tests.plans import fair
from tests.ui.sheet.table.cells import every_field_in_use
from tests.ui.support import load, show
from tropigui.ui.sheet.table.link_table import LinkTable
from tropigui.ui.sheet.table.task_table import TaskTable


@pytest.fixture(autouse=True)
def empty_clipboard(qapp):
    yield
    QGuiApplication.clipboard().clear()


@pytest.fixture
def tasks(qtbot, document):
    load(qtbot, document, fair())
    table = TaskTable(document)
    table.use_column_set("every", every_field_in_use)
    return show(qtbot, table, 1600, 300)


@pytest.fixture
def links(qtbot, document):
    load(qtbot, document, fair())
    return show(qtbot, LinkTable(document), 1200, 300)
