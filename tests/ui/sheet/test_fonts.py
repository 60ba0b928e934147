"""Whatever the font, the table ends between two columns and shows each date whole."""

import pytest
from PySide6.QtGui import QFont, QFontDatabase

from tests.plans import link, make, task
from tests.ui.sheet.table.cells import texts


@pytest.fixture(
    params=[("", 9, 100), ("", 9, 75), ("", 13, 130), ("Noto Sans", 9, 100), ("monospace", 11, 100)]
)
def font(request, qapp):
    """A family that the system lacks falls back on another, which must do as well."""
    family, size, stretch = request.param
    usual = qapp.font()
    font = QFont(family or QFontDatabase.families()[0], size)
    font.setStretch(stretch)
    qapp.setFont(font)
    yield
    qapp.setFont(usual)


def test_no_column_is_cut(font, open_sheet):
    tasks = [task(str(k), 1.5, name=f"Lay course {k}") for k in range(200)]
    links = [link(str(k), str(k + 1), type="FS") for k in range(199)]
    sheet = open_sheet(make(tasks, links, calendar={"start": "2027-03-01"}))
    table = sheet.table
    for width, has_outline in ((1000, False), (1366, False), (1366, True), (1900, True)):
        sheet.window.resize(width, 768)
        sheet.settle()
        table.header.show_column("outline", has_outline)
        table.header.scroll.setValue(0)
        sheet.settle()
        ends = [table.columnViewportPosition(k) for k in range(table.model().columnCount())]
        assert table.viewport().width() in [*ends, table.horizontalHeader().length()]
    for field in ("start", "finish"):
        widest = max(map(table.fontMetrics().horizontalAdvance, texts(table, field)))
        assert widest + 8 <= table.columnWidth(table.model().column_of(field))
