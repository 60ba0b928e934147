from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QSlider,
    QWidget,
)

from tests.plans import DAY, fair, long_plan, make, task, with_loop
from tests.ui.graph.driving import on_card
from tests.ui.support import (
    choose_file,
    dialog,
    load,
    press,
    type_over,
    wait_files,
    wait_solved,
)
from tropigui.plan.records.write import stated_rows
from tropigui.schedule.explain.summary import why_slider_is_stuck
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_deadline, set_field
from tropigui.ui.document.selection import Selection


@pytest.fixture
def document(qtbot, window):
    load(qtbot, window.document, fair())
    return window.document


def pick(window, *rows):
    graph = window.workspace.graph
    for row in rows:
        QTest.mouseClick(graph, Qt.LeftButton, Qt.ControlModifier, on_card(graph, row))


def pairs(document):
    return [
        link["from"] + link["to"] + link["type"] for link in stated_rows(document.plan, "links")
    ]


def test_the_promised_object_names_exist(window, document):
    for name in ("graphView", "taskTable", "linkTable", "ganttView"):
        assert window.findChild(QWidget, name)
    assert window.findChild(QSlider, "scheduleSlider")
    assert "5 days" in window.findChild(QLabel, "thetaLabel").text()


@pytest.mark.parametrize("number", [0, 1, 2, -2, -1])
def test_each_example_opens_unsaved_with_room_to_slide(qtbot, window, number):
    press(qtbot, window, "Ctrl+N")
    button = window.start_page.examples[number]
    QTest.mouseClick(button, Qt.LeftButton)
    wait_files(qtbot, window)
    schedule = window.document.solver.current
    assert (schedule.plan.name, window.document.origin.path) == (button.accessibleName(), None)
    assert window.workspace.view.name == ("maths" if number < 0 else "plan")
    assert schedule.optimum.theta > 0
    assert why_slider_is_stuck(schedule) == ""


def test_copy_paste_cut_and_duplicate_keep_inner_links(qtbot, window, document):
    pick(window, 0, 1)
    press(qtbot, window, "Ctrl+C")
    press(qtbot, window, "Ctrl+V")
    assert (list(document.plan.tasks.name[4:]), pairs(document)[3:]) == (
        ["Raise tent", "Wire lights"],
        ["78SS"],
    )
    press(qtbot, window, "Ctrl+Shift+D")
    assert (len(document.plan.tasks), len(document.plan.links)) == (8, 5)
    press(qtbot, window, "Ctrl+X")
    assert (len(document.plan.tasks), len(document.plan.links)) == (6, 4)
    assert window.named["undo"].text() == "&Undo Delete"


def test_pasted_cells_go_through_the_preview(qtbot, window):
    QApplication.clipboard().setText("Name\tDuration\tPredecessors\nDig\t2\t\nFill\t1\t1\n")
    press(qtbot, window, "Ctrl+V")
    preview = dialog(qtbot, window, QDialog)
    qtbot.waitUntil(lambda: preview.imported is not None)
    preview.accept()
    assert (list(window.document.plan.tasks.name), pairs(window.document)) == (
        ["Dig", "Fill"],
        ["12FS"],
    )


def test_pasted_cells_are_read_in_the_open_plans_terms(qtbot, window):
    load(qtbot, window.document, fair(unit="hour", calendar={"start": "2027-03-01"}))
    QApplication.clipboard().setText("Name\tDuration\nDig\t2\nDry\t10eh\n")
    press(qtbot, window, "Ctrl+V")
    preview = dialog(qtbot, window, QDialog)
    qtbot.waitUntil(lambda: preview.imported is not None)
    preview.accept()
    plan = window.document.plan
    assert list(map(plan.units.short, plan.tasks.duration[4:].tolist())) == ["2h", "10eh"]


def test_a_chain_follows_the_order_of_picking_and_the_chosen_type(qtbot, window, document):
    window.named["linkFS"].trigger()
    pick(window, 3, 0, 2)
    press(qtbot, window, "Ctrl+L")
    press(qtbot, window, "Ctrl+L")
    assert pairs(document)[3:] == ["DAFS", "ACFS"]


def test_a_link_is_switched_off_and_on_again(qtbot, window, document):
    document.select(Selection.of(document.plan, link_rows=0))
    for ignored, theta in ((True, 3), (False, 5)):
        window.named["switchLinks"].trigger()
        wait_solved(qtbot, document)
        assert document.plan.links.ignored[0] == ignored
        assert document.solver.current.optimum.theta == theta * DAY


def test_a_late_plan_is_exported_and_said_to_be_late(qtbot, window, document, tmp_path):
    set_deadline(document, "5")
    wait_solved(qtbot, document)
    window.named["exportCsv"].trigger()
    choose_file(qtbot, window, tmp_path / "late.csv")
    wait_files(qtbot, window)
    assert "Open fair" in (tmp_path / "late.csv").read_text(encoding="utf-8-sig")
    assert "The plan is 2 days late" in window.statusBar().currentMessage()


def test_holding_without_a_current_schedule_says_so(qtbot, window, document):
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    pick(window, 3)
    with qtbot.waitSignal(document.noticed) as notice:
        press(qtbot, window, "Ctrl+H")
    assert notice.args[0].startswith("Nothing was held")
    assert document.undo_stack.count() == 1


def test_a_hold_is_suspended_with_a_notice(qtbot, window, document):
    banner = window.strip
    pick(window, 3)
    press(qtbot, window, "Ctrl+H")
    assert document.plan.tasks.held[3] == DAY
    set_field(document, "links", 0, "lag", "1")
    wait_solved(qtbot, document)
    assert banner.notice.isVisible()
    assert "Print tickets" in banner.notice.text()
    press(qtbot, window, "Ctrl+R")
    assert not banner.notice.isVisible()


def test_find_filters_and_enter_steps_through_the_matches(qtbot, window, document):
    press(qtbot, window, "Ctrl+F")
    QTest.keyClicks(window.focusWidget(), "ts")
    found = []
    for _ in range(3):
        QTest.keyClick(window.focusWidget(), Qt.Key_Return)
        found += document.selection.task_rows(document.plan).tolist()
    assert (found, window.filter_bar.count.text()) == ([1, 3, 1], "Showing 2 of 4 tasks")
    QTest.keyClick(window.focusWidget(), Qt.Key_Escape)
    qtbot.waitUntil(lambda: document.shown is None)


def test_the_filter_menu_lists_phases_as_typed(qtbot, window):
    load(qtbot, window.document, make([task("A", phase="R&D / Lab"), task("B")]))
    menu = window.filter_bar.menu
    menu.popup(window.pos())
    choices = next(x for x in menu.actions() if x.text() == "&Phase").menu().actions()
    assert [choice.text() for choice in choices] == ["Any", "R&&D", "R&&D / Lab"]
    choices[1].trigger()
    menu.close()
    assert list(window.document.shown) == [True, False]


def test_the_context_menu_acts_on_what_was_clicked(qtbot, window, document):
    graph = window.workspace.graph
    QTest.mouseClick(graph, Qt.RightButton, pos=on_card(graph, 3))
    menu = dialog(qtbot, window, QMenu)
    QTest.mouseClick(
        menu, Qt.LeftButton, pos=menu.actionGeometry(window.named["deleteItems"]).center()
    )
    assert "".join(document.plan.tasks.id) == "ABC"


def test_a_theme_reaches_the_views_and_is_remembered(qtbot, window, document):
    window.named["darkTheme"].trigger()
    qtbot.wait(10)
    assert window.workspace.graph.grab().toImage().pixelColor(2, 2) == theme.DARK.canvas
    assert window.strip.grab().toImage().pixelColor(2, 2) == theme.DARK.canvas
    assert theme.saved_mode() == "dark"


def test_no_two_actions_share_a_shortcut_and_help_lists_them(qtbot, window):
    keys = Counter(k.toString() for a in window.findChildren(QAction) for k in a.shortcuts())
    assert max(keys.values()) == 1
    set_deadline(window.document, "9")
    press(qtbot, window, "F1")
    tree = dialog(qtbot, window, QDialog).tree
    (item,) = tree.findItems("Link as Chain", Qt.MatchRecursive)
    assert item.text(1) == "Ctrl+L"
    assert tree.findItems("Undo", Qt.MatchRecursive)


def test_controls_have_names_and_labels_show_markup_as_text(qtbot, window):
    load(qtbot, window.document, make([task("<b>R&D</b>", sync_group="<i>g</i>"), task("B")]))
    window.document.select(Selection.of(window.document.plan, 0))
    kinds = (QLineEdit, QComboBox, QSlider, QAbstractItemView, QAbstractButton)
    views = [f"view-{name}" for name in window.workspace.views]
    for name in ("sidePanel", "explain-theta", "explain-finish", "linkList", *views):
        window.named[name].trigger()
        qtbot.wait(10)
        buddies = {label.buddy() for label in window.findChildren(QLabel)}
        for widget in window.findChildren(QWidget):
            is_control = isinstance(widget, kinds) and widget.focusPolicy() & Qt.TabFocus
            if widget.isVisible() and is_control:
                text = isinstance(widget, QAbstractButton) and widget.text()
                assert widget.accessibleName() or text or widget in buddies, widget
            if isinstance(widget, QLabel) and "<b>R" in widget.text():
                assert widget.textFormat() == Qt.PlainText


def test_undo_reaches_the_plan_from_a_field_that_is_done(qtbot, window, document):
    field = window.findChild(QLineEdit, "deadlineEdit")
    field.setFocus()
    type_over(field, "12")
    assert document.plan.deadline == 12 * DAY
    press(qtbot, window, "Ctrl+Z")
    assert (document.plan, field.text()) == (fair(), "")


def test_copied_tasks_are_a_table_for_a_spreadsheet_too(qtbot, window, document):
    pick(window, 0)
    press(qtbot, window, "Ctrl+C")
    header, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert (header[:3], row[:5]) == (
        ["ID", "Name", "Duration"],
        ["A", "Raise tent", "2d", "", "4d"],
    )


def test_a_page_built_on_first_sight_shows_the_open_plan_and_takes_the_focus(
    qtbot, window, document
):
    pick(window, 1)
    press(qtbot, window, "F9")
    assert window.workspace.inspector.title.text() == "Wire lights"
    window.named["view-maths"].trigger()
    assert window.focusWidget().model().rowCount() >= 4


def test_a_paste_waits_for_a_large_cut(qtbot, window):
    load(qtbot, window.document, long_plan(300))
    before = window.document.plan
    for name in ("selectAll", "cut", "paste"):
        window.named[name].trigger()
    assert window.clipboard.worker.busy
    assert len(window.document.plan.tasks) == 0
    qtbot.waitUntil(lambda: len(window.document.plan.tasks) == 300)
    assert (window.document.plan.tasks.id == before.tasks.id).all()
    assert window.document.plan.links == before.links


def test_a_second_window_stays_on_screen_and_follows_the_theme(window):
    room = window.screen().availableGeometry()
    window.setGeometry(room.adjusted(4, 4, -4, -4))
    other = window.open_another()
    assert other.pos() != window.pos()
    assert other.frameGeometry().bottom() <= room.bottom()
    window.named["darkTheme"].trigger()
    (menu,) = (m for m in other.named["darkTheme"].associatedObjects() if isinstance(m, QMenu))
    menu.popup(other.pos())
    menu.close()
    assert other.named["darkTheme"].isChecked()


def test_the_slider_stands_out_in_the_dark(qtbot, window, document):
    window.named["darkTheme"].trigger()
    qtbot.wait(10)
    image = window.findChild(QSlider, "scheduleSlider").grab().toImage()
    groove = image.pixelColor(image.width() // 2, image.height() // 2)
    assert theme.colors() is theme.DARK
    assert groove.lightness() > theme.DARK.window.lightness() + 50


def test_tab_goes_through_the_window_in_reading_order(qtbot, window, document):
    window.filter_bar.field.setFocus()
    visited = []
    for _ in range(60):
        visited.append(window.focusWidget().objectName())
        QTest.keyClick(window.focusWidget(), Qt.Key_Tab)
    expected = ["findEdit", "objectiveBox", "deadlineEdit", "scheduleSlider", "graphView"]
    assert [name for name in dict.fromkeys(visited) if name in expected] == expected


def test_a_notice_goes_with_the_plan_that_it_was_about(qtbot, window):
    window.document.noticed.emit("3 of 3 tasks are on their stored dates")
    assert window.statusBar().currentMessage()
    load(qtbot, window.document, fair())
    assert not window.statusBar().currentMessage()
