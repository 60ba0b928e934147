"""The start page, the room that the plan gets, and the field that finds commands."""

from datetime import date
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from tests.plans import DAY, fair, link, make, task
from tests.ui.support import load, press, wait_files, wait_solved
from tropigui.formats import registry
from tropigui.plan.model.link_type import LinkType
from tropigui.support.assets import resource
from tropigui.ui.document.commands.edits import set_deadline
from tropigui.ui.shell.command_list import commands_of, matching


def house():
    """Forty dated tasks in a row."""
    tasks = [task(f"T{k}", 2, name=f"Blockwork to the first lift {k}") for k in range(40)]
    links = [link(f"T{k}", f"T{k + 1}", type="FS") for k in range(39)]
    return make(tasks, links, objective="finish", calendar={"start": "2027-03-01"})


def share(window, *parts):
    area = sum(part.width() * part.height() for part in parts if part.isVisible())
    return area / (window.width() * window.height())


def open_example(qtbot, window, name):
    window.files.open_example(resource("examples", f"{name}.tropi"))
    wait_files(qtbot, window)
    qtbot.wait(10)


def test_the_plan_fills_a_laptops_window(qtbot, window):
    workspace = window.workspace
    window.resize(1366, 768)
    open_example(qtbot, window, "clinic-opening")
    assert share(window, workspace.graph, workspace.gantt) >= 0.6
    assert workspace.tasks.verticalScrollBar().maximum() == 0
    load(qtbot, window.document, house())
    qtbot.wait(10)
    assert share(window, workspace.gantt) >= 0.45


def test_the_menus_are_short_and_each_entry_is_found_by_its_name(window):
    menus = [action.menu() for action in window.menuBar().actions()]
    assert sum(not entry.isSeparator() for menu in menus for entry in menu.actions()) <= 50
    commands = list(commands_of(window.menuBar()))
    assert len(commands) > 120
    assert [x.title for x in commands if x not in matching(commands, x.title)] == []


@pytest.fixture(params=[13, 17])
def font(request, qapp):
    usual, large = qapp.font(), QFont(qapp.font())
    large.setPixelSize(request.param)
    qapp.setFont(large)
    yield
    qapp.setFont(usual)


def test_every_view_fits_960_by_540(qtbot, font, window):
    window.resize(960, 540)
    open_example(qtbot, window, "footbridge")
    set_deadline(window.document, "2")
    wait_solved(qtbot, window.document)
    for name in window.workspace.views:
        for show in (window.workspace.show_view, lambda _: window.workspace.explain("problem")):
            show(name)
            qtbot.wait(1)
            assert window.size().toTuple() == (960, 540), name
    strip = window.strip
    row = [strip.goal, strip.finish, strip.deadline, strip.problem, strip.slider_bar]
    assert all(0 < a.width() <= b.x() - a.x() for a, b in pairwise(row))
    for button in window.top_bar.findChildren(QToolButton):
        assert button.mapTo(window, QPoint(button.width(), 0)).x() <= 960


def test_a_dated_plan_begins_today_and_is_typed(qtbot, window):
    press(qtbot, window, "Ctrl+N")
    assert window.start_page.isVisible() and not window.workspace.isVisible()
    before = date.today()
    QTest.mouseClick(window.start_page.ways["dates"], Qt.LeftButton)
    document = window.document
    assert before <= document.plan.calendar.start <= date.today()
    assert (document.plan.objective, document.new_link_type) == ("finish", LinkType.FS)
    assert window.workspace.tasks.hasFocus() and not window.workspace.graph.isVisible()


def test_the_mode_follows_the_plans_size_until_it_is_chosen_for_a_file(qtbot, window, tmp_path):
    def shown(name):
        window.files.load(tmp_path / name)
        wait_files(qtbot, window)
        return window.workspace.graph.isVisible(), window.workspace.sheet.isVisible()

    for name, plan in (("a.tropi", fair()), ("b.tropi", fair()), ("house.tropi", house())):
        registry.write_plan(tmp_path / name, plan)
    assert (shown("house.tropi"), shown("a.tropi")) == ((False, True), (True, True))
    press(qtbot, window, "F7")
    assert (shown("b.tropi"), shown("a.tropi")) == ((True, True), (True, False))
    press(qtbot, window, "Ctrl+N")
    QTest.mouseClick(window.start_page.recent[1], Qt.LeftButton)
    wait_files(qtbot, window)
    assert window.document.origin.path.name == "b.tropi"


def test_a_command_is_run_by_typing_its_name(qtbot, window):
    load(qtbot, window.document, fair())
    field = window.filter_bar.field
    press(qtbot, window, "Ctrl+F")
    QTest.keyClicks(field, "goal fini")
    qtbot.waitUntil(lambda: bool(window.filter_bar.commands))
    assert window.document.shown is None
    QTest.keyClick(field, Qt.Key_Down)
    QTest.keyClick(field, Qt.Key_Return)
    assert (window.document.plan.objective, field.text()) == ("finish", "")
    assert window.workspace.graph.hasFocus() and not window.filter_bar.commands.isVisible()


def test_a_task_comes_before_a_command_of_the_same_name(qtbot, window):
    load(qtbot, window.document, make([task("A"), task("B", name="Delete old records")]))
    press(qtbot, window, "Ctrl+F")
    QTest.keyClicks(window.focusWidget(), "delete")
    for _ in range(2):
        QTest.keyClick(window.focusWidget(), Qt.Key_Return)
    assert window.document.selection.task_rows(window.document.plan).tolist() == [1]
    assert window.document.undo_stack.count() == 0


def test_a_click_on_a_bar_opens_the_inspector_until_that_is_closed(qtbot, window):
    load(qtbot, window.document, fair())
    workspace, canvas = window.workspace, window.workspace.gantt.canvas
    usual = QApplication.doubleClickInterval()
    QApplication.setDoubleClickInterval(1)
    seen = []
    for _ in range(2):
        frame = canvas.frame()
        point = QPoint(int(frame.x([2 * DAY])[0]), int(frame.y([0.5])[0]))
        QTest.mouseClick(canvas.viewport(), Qt.LeftButton, pos=point)
        qtbot.wait(30)
        seen.append(workspace.inspector.isVisible())
        workspace.inspector.close_requested.emit()
        qtbot.wait(1)
    QApplication.setDoubleClickInterval(usual)
    assert seen == [True, False]


def test_a_click_on_a_name_opens_the_inspector_but_not_one_on_a_duration(qtbot, window):
    load(qtbot, window.document, house())
    table, seen = window.workspace.tasks, []
    fields = [column.field for column in table.model().columns]
    usual = QApplication.doubleClickInterval()
    QApplication.setDoubleClickInterval(1)
    for row, field in enumerate(("duration", "name")):
        cell = table.visualRect(table.model().index(row, fields.index(field)))
        QTest.mouseClick(table.viewport(), Qt.LeftButton, pos=cell.center())
        qtbot.wait(30)
        seen.append(window.workspace.is_inspecting)
    QApplication.setDoubleClickInterval(usual)
    assert seen == [False, True]
