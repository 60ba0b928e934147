"""Whatever happens in whatever order, a table shows the document and loses no undo step."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from tests.plans import long_plan
from tests.seeds import seeds
from tests.ui.sheet.table.cells import click, click_title, paste, press, texts, type_keys
from tests.ui.support import load
from tropigui.plan.model.layouts import TaskFilter
from tropigui.ui.document.commands.edits import delete_selection
from tropigui.ui.document.selection import Selection

_TYPED = ("1\t", "2\n", "x", "3SS+1\n", "\x1b", "\t", "\n", "4\t5\t")
_KEYS = (Qt.Key_Up, Qt.Key_Down, Qt.Key_Left, Qt.Key_F2, Qt.Key_Backtab, Qt.Key_Backspace)
_FILTERS = (TaskFilter(), TaskFilter(text="1"), TaskFilter(critical=True))


def gestures(table, document, draw):
    def field():
        return draw.choice(table.model().columns[:6]).field

    def row():
        return draw.randrange(table.model().rowCount())

    return [
        *[lambda: type_keys(draw.choice(_TYPED))] * 4,
        lambda: press(draw.choice(_KEYS)),
        lambda: click(table, row(), field(), draw.choice([Qt.NoModifier, Qt.ShiftModifier])),
        lambda: click_title(table, field()),
        lambda: paste(table, draw.choice(["1", "1\t2\n3\t4", "\n"])),
        lambda: document.set_filter(draw.choice(_FILTERS)),
        lambda: document.select(Selection(document.plan.tasks.key[::4])),
        lambda: draw.random() < 0.3 and delete_selection(document),
        *(table.clear_cells, table.fill_down, table.copy_cells),
        *(document.undo_stack.undo, document.undo_stack.redo),
    ]


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.parametrize(("part", "field"), [("tasks", "duration"), ("links", "lag")])
def test_random_use(qtbot, request, document, part, field, seed):
    table, draw, first = request.getfixturevalue(part), random.Random(seed), long_plan(8, seed)
    load(qtbot, document, first)
    choices = gestures(table, document, draw)
    for _ in range(150):
        draw.choice(choices)()
        for box in table.findChildren(QMessageBox):
            box.close()
        table.activateWindow()
        qtbot.waitUntil(table.isActiveWindow)
        stated = getattr(getattr(document.plan, part), field)[table.model().rows]
        assert texts(table, field) == list(map(document.plan.units.short, stated.tolist()))
    type_keys("\x1b")
    assert document.undo_stack.count() > 0
    document.undo_stack.setIndex(0)
    assert document.plan is first
