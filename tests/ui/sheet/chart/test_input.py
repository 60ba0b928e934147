"""Gestures on the chart, made of real events."""

from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, make, task, with_loop
from tests.ui.sheet.chart.screen import selected, starts
from tests.ui.support import drag, wait_solved
from tropigui.plan import edits
from tropigui.ui.document.commands.edits import hold, set_field
from tropigui.ui.theme import LIGHT


def test_clicks_select_toggle_extend_and_clear(open_chart, document):
    screen = open_chart(fair())
    screen.click(screen.point(2, 0))
    assert selected(document) == ["A"]
    screen.click(screen.name_point(2), Qt.ControlModifier)
    assert selected(document) == ["A", "C"]
    screen.click(screen.point(2, 0), Qt.ControlModifier)
    assert selected(document) == ["C"]
    screen.click(screen.name_point(0), Qt.ShiftModifier)
    assert selected(document) == ["A", "B", "C"]
    screen.click(screen.point(2, 6))
    assert not document.selection and not document.undo_stack.count()


def test_a_link_can_be_hovered_and_clicked(open_chart, document):
    screen = open_chart(fair())
    on_link = screen.point(2, 1)
    assert "Wire lights starts at least 2 days after" in screen.hover(on_link)
    screen.click(on_link)
    assert document.selection.link_rows(document.plan).tolist() == [0]


def test_hover_gives_the_details_as_plain_text(open_chart, document):
    screen = open_chart(fair())
    set_field(document, "tasks", [0], "name", "<b>R&D</b>")
    assert screen.hover(screen.point(2, 0)).splitlines() == [
        "<b>R&D</b>",
        "Start: day 1",
        "Finish: day 3",
        "Duration: 2 days",
        "Optimal starts: day 1 to day 4",
        "Total float: 1 day",
        "Room: 3 days",
        "Start by: day 4",
        "On the θ chain, which forces θ",
    ]


def test_the_context_menu_selects_what_was_clicked(open_chart, qtbot, document):
    screen = open_chart(fair())
    at = screen.point(4, 1)
    event = QContextMenuEvent(QContextMenuEvent.Mouse, at, screen.port.mapToGlobal(at))
    with qtbot.waitSignal(screen.view.context_requested) as asked:
        QApplication.sendEvent(screen.port, event)
    assert asked.args == [event.globalPos()] and selected(document) == ["B"]


def test_dragging_a_bar_snaps_pushes_the_others_and_is_one_step(open_chart, document):
    screen = open_chart(fair())
    drag(screen.port, screen.point(2, 0), screen.point(4.3, 0), release=False)
    assert screen.color(7.5, 1) == LIGHT.accent.rgb()  # B has given way already.
    QTest.mouseRelease(screen.port, Qt.LeftButton, pos=screen.point(4.3, 0))
    assert starts(document) == [3, 5, 8, 3]
    assert document.undo_stack.count() == 1 and document.solver.schedule.optimum.theta == 5 * DAY
    document.undo_stack.undo()
    assert starts(document) == [1, 3, 6, 1]


def test_escape_cancels_a_drag_and_keeps_the_redo_history(open_chart, document):
    screen = open_chart(fair())
    set_field(document, "tasks", [0], "name", "Other")
    document.undo_stack.undo()
    drag(screen.port, screen.point(2, 0), screen.point(5, 0), release=False)
    assert screen.view.source.chart.schedule.start[0] > DAY
    screen.key(Qt.Key_Escape)
    QTest.mouseMove(screen.port, screen.point(4, 0))
    QTest.mouseRelease(screen.port, Qt.LeftButton, pos=screen.point(4, 0))
    assert starts(document) == [1, 3, 6, 1] and screen.color(1.5, 0) == LIGHT.accent.rgb()
    assert document.undo_stack.canRedo() and not document.undo_stack.canUndo()


def test_an_edit_in_mid_drag_ends_the_drag(open_chart, qtbot, document):
    screen = open_chart(fair())
    drag(screen.port, screen.point(2, 3), screen.point(5, 3), release=False)
    assert screen.view.source.chart.schedule.start[3] > DAY
    document.edit("Delete", edits.remove(document.plan, [3], []))
    QTest.mouseRelease(screen.port, Qt.LeftButton, pos=screen.point(5, 3))
    wait_solved(qtbot, document)
    assert document.undo_stack.count() == 1 and screen.lines() == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("dropped", "start"), [(datetime(2027, 3, 6, 20), 4), (datetime(2027, 3, 7, 20), 5)]
)
def test_a_bar_dropped_in_time_off_takes_the_nearest_day(open_chart, document, dropped, start):
    screen = open_chart(make([task("A")], calendar={"start": "2027-03-01"}, deadline=10))
    drag(screen.port, screen.point(datetime(2027, 3, 1, 12), 0), screen.point(dropped, 0))
    assert starts(document) == [start]


def test_holds_show_and_a_double_click_releases_them(open_chart, qtbot, document):
    screen = open_chart(fair())
    unlocked = screen.count(LIGHT.text)
    hold(document, [3], 8 * DAY)
    assert screen.count(LIGHT.text) > unlocked and "Held." in screen.hover(screen.point(9, 3))
    set_field(document, "tasks", [3], "latest_start", "5")
    wait_solved(qtbot, document)
    assert screen.count(LIGHT.conflict) > 0
    assert "hold at day 8 is suspended" in screen.hover(screen.point(2, 3))
    QTest.mouseDClick(screen.port, Qt.LeftButton, pos=screen.point(2, 3))
    assert document.undo_stack.undoText() == "Release bar"
    assert not len(document.solver.schedule.holds.suspended)


def test_an_out_of_date_bar_cannot_be_dragged(open_chart, qtbot, document):
    screen = open_chart(fair())
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    drag(screen.port, screen.point(2, 0), screen.point(4, 0))
    assert document.undo_stack.count() == 1


def test_keys_walk_the_rows_and_move_a_bar(open_chart, document):
    screen = open_chart(fair())
    screen.key(Qt.Key_Down)
    assert selected(document) == ["A"]
    screen.key(Qt.Key_Down, Qt.ShiftModifier)
    assert selected(document) == ["A", "B"]
    screen.key(Qt.Key_End)
    screen.key(Qt.Key_Right, Qt.ShiftModifier)
    assert selected(document) == ["D"] and starts(document) == [1, 3, 6, 2]
    screen.key(Qt.Key_Escape)
    assert not document.selection


def test_the_wheel_scrolls_rows_and_zooms_about_the_pointer(open_chart):
    screen = open_chart(make(task(str(k), 20) for k in range(80)))
    span, at = screen.camera.span, screen.point(5, 2)
    screen.wheel(at, -1)
    assert (
        screen.camera.top_line * screen.camera.row_height == pytest.approx(60)
        and screen.camera.span == span
    )
    assert screen.view.row_scroll.value() == 60
    width = screen.point(6, 0).x() - at.x()
    screen.wheel(at, 3, Qt.ControlModifier)
    assert screen.point(5, 0).x() == pytest.approx(at.x(), abs=1)
    assert screen.point(6, 0).x() - at.x() > 1.8 * width
    screen.wheel(at, -1, Qt.ShiftModifier)
    assert screen.point(5, 0).x() < at.x() - 30
    height = screen.camera.row_height
    screen.wheel(at, -2, Qt.ControlModifier | Qt.ShiftModifier)
    assert screen.camera.row_height < height


def test_dragging_the_ground_and_the_keys_pan_and_zoom(open_chart, document):
    screen = open_chart(fair())
    home = screen.point(8, 0)
    drag(screen.port, home, home - QPoint(100, 0))
    assert screen.point(8, 0) == home - QPoint(100, 0) and not document.selection
    screen.key(Qt.Key_Left)
    assert screen.point(8, 0).x() > home.x() - 50
    screen.key(Qt.Key_Plus)
    assert screen.view.time_scroll.maximum()
    screen.key(Qt.Key_0)
    assert screen.point(8, 0) == home and not screen.view.time_scroll.maximum()


def test_a_screen_reader_hears_the_bar_that_the_keys_pick(open_chart):
    screen = open_chart(fair())
    screen.canvas.setFocus()
    screen.key(Qt.Key_End)
    assert screen.canvas.accessibleDescription().startswith("Print tickets\nStart: day 1")
