import pytest

from tests.ui.support import show
from tropigui.ui.inspector.inspector import WIDTH, Inspector


@pytest.fixture
def inspector(qtbot, document):
    return show(qtbot, Inspector(document), WIDTH, 900)
