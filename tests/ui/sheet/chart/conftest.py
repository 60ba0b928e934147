from functools import partial

import pytest

from tests.ui.sheet.chart.screen import Screen


@pytest.fixture
def open_chart(qtbot, document):
    return partial(Screen, qtbot, document)
