import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import make
from tests.ui.sheet.table.cells import cell, click, click_title, cursor, press, texts, type_keys
from tropigui.plan import edits
from tropigui.ui.document.commands.edits import delete_selection, select_all
from tropigui.ui.document.selection import Selection


def whole_rows(table):
    return sorted(index.row() for index in table.selectionModel().selectedRows())


def picked(document):
    return document.selection.task_rows_as_picked(document.plan).tolist()


def test_clicked_cells_select_their_tasks_in_the_order_picked(tasks, document):
    click(tasks, 2, "name")
    click(tasks, 0, "parent", Qt.ControlModifier)
    assert picked(document) == [2, 0]
    click(tasks, 4, "name")
    assert not document.selection


def test_a_row_is_selected_by_its_header_or_shift_space(tasks, document):
    QTest.mouseClick(tasks.verticalHeader().viewport(), Qt.LeftButton, pos=QPoint(5, 5))
    assert (whole_rows(tasks), picked(document)) == ([0], [0])
    click(tasks, 2, "name")
    press(Qt.Key_Space, Qt.ShiftModifier)
    assert (whole_rows(tasks), picked(document)) == ([2], [2])


def test_links_share_the_selection(links, document):
    click(links, 1, "lag")
    assert document.selection == Selection.of(document.plan, link_rows=[1])
    document.select(Selection.of(document.plan, [0], [0, 2]))
    assert whole_rows(links) == [0, 2]
    QShortcut(QKeySequence.SelectAll, links, lambda: select_all(document))
    press(Qt.Key_A, Qt.ControlModifier)
    assert document.selection.link_rows(document.plan).tolist() == [0, 1, 2]


def test_a_selection_made_elsewhere_scrolls_into_view_even_if_shown_later(tasks, document):
    document.reset(edits.add_tasks(make(), 300))
    tasks.hide()
    document.select(Selection.of(document.plan, [250]))
    tasks.show()
    assert whole_rows(tasks) == [250]
    assert tasks.viewport().rect().intersects(tasks.visualRect(cell(tasks, 250, "name")))


def test_a_cell_stays_a_cell_when_rows_move(tasks, document):
    click(tasks, 2, "duration")
    click_title(tasks, "name")
    assert tasks.selectedIndexes() == [cell(tasks, 0, "duration")]
    assert picked(document) == [2]


def test_after_a_delete_the_cursor_is_on_the_next_task(tasks, document):
    document.select(Selection.of(document.plan, [1]))
    delete_selection(document)
    assert (cursor(tasks), texts(tasks, "id")) == ((1, "name"), list("ACD"))
    assert not document.selection


def test_a_scattered_selection_is_whole_wherever_one_looks(qtbot, tasks, document):
    document.reset(edits.add_tasks(make(), 1500))
    document.select(Selection.of(document.plan, np.arange(0, 1500, 2)))
    tasks.scrollToBottom()
    chosen = [tasks.selectionModel().isRowSelected(row) for row in (1496, 1497, 1498)]
    assert chosen == [True, False, True]
    click(tasks, 1497, "parent", Qt.ControlModifier)
    assert len(document.selection.tasks) == 751
    type_keys("Even\n")
    assert (document.plan.phase_paths == "Even").sum() == 751


def test_a_context_menu_is_for_what_was_clicked(qtbot, tasks, document):
    point = tasks.visualRect(cell(tasks, 3, "name")).center()
    where = tasks.viewport().mapToGlobal(point)
    with qtbot.waitSignal(tasks.context_requested) as request:
        event = QContextMenuEvent(QContextMenuEvent.Mouse, point, where)
        QApplication.sendEvent(tasks.viewport(), event)
    assert (request.args, picked(document)) == ([where], [3])
