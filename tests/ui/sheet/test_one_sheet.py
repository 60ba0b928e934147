"""The table and the chart have one order, one scroll, one selection and one set of folds."""

from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from tests.outlines import outline_of
from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.sheet.table.cells import cell, click_title, note, paste, texts, type_keys
from tests.ui.support import drag
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.time.points import wall_of
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.table.task_table import TaskTable


def long_outline():
    return outline_of(
        " ".join(f"P{k}({' '.join(f't{k}_{j}' for j in range(9))})" for k in range(9))
    )


def fields(table):
    return [column.field for column in table.model().columns]


def test_a_click_on_the_chart_picks_the_row_beside_it_however_it_was_scrolled(open_sheet):
    sheet = open_sheet(long_outline())
    sheet.click("t4_4")
    sheet.click_chart("t4_2", 0.5)
    assert sheet.selected() == ["t4_2"] and sheet.table.currentIndex().data() == "t4_2"
    QTest.keyClick(sheet.window.workspace.gantt.row_scroll, Qt.Key_End)
    sheet.click_chart("P8", 0.5)
    assert sheet.selected() == ["P8"]
    sheet.press("Alt+1")
    sheet.click_chart("P3", 0.5)
    assert sheet.selected() == ["P3"] and len(sheet.names()) == 9


def test_rows_line_up_while_the_chart_is_out_of_date(open_sheet):
    sheet = open_sheet(fair())
    sheet.document.edit("Loop", with_loop(sheet.document.plan))
    sheet.click("Wire lights")
    sheet.press("Ins")
    type_keys("New\n")
    sheet.settle()
    sheet.click_chart("Print tickets", 2)
    assert sheet.selected() == ["D"] and sheet.names()[:3] == ["Raise tent", "New", "Wire lights"]


def test_a_phase_folds_by_its_sign_its_bar_and_the_keys(open_sheet):
    sheet = open_sheet(outline_of("P(a Q(b)) c"))
    sign = sheet.table.visualRect(cell(sheet.table, 0, "name")).topLeft() + QPoint(8, 10)
    QTest.mouseClick(sheet.table.viewport(), Qt.LeftButton, pos=sign)
    assert sheet.names() == ["P", "c"] and not sheet.selected()
    QTest.mouseDClick(sheet.port, Qt.LeftButton, pos=sheet.point("P", 0.5))
    sheet.click("b")
    sheet.press("Alt+Left")
    assert sheet.names() == ["P", "a", "Q", "c"] and sheet.selected() == ["Q"]
    sheet.press("Alt+Right")
    assert "b" in sheet.names()
    sheet.press("Alt+1")
    sheet.document.select(Selection.of(sheet.document.plan, 1))
    assert sheet.table.currentIndex().data() == "b" and not sheet.document.undo_stack.count()


def test_sorting_stays_within_phases_and_a_filter_keeps_them(open_sheet):
    sheet = open_sheet(outline_of("Z(y x) m A(c b)"))
    click_title(sheet.table, "name")
    assert sheet.names() == ["A", "b", "c", "m", "Z", "x", "y"]
    sheet.click_chart("x", 0.5)
    assert sheet.selected() == ["x"]
    sheet.document.set_filter(TaskFilter(text="y"))
    assert sheet.names() == ["Z", "y"]


def test_a_phase_shows_its_dates_and_its_number(open_sheet):
    links, calendar = [link("a", "b", 1, type="FS")], {"start": "2027-03-04"}
    sheet = open_sheet(outline_of("P(a b)", links, {"b": {"duration": 1.5}}, calendar=calendar))
    sheet.table.header.show_column("outline")
    row = [cell(sheet.table, 0, field).data() for field in ("duration", "start", "finish")]
    assert row == ["3.5d", "4 Mar 27 08:00", "9 Mar 27 12:00"]
    assert texts(sheet.table, "outline") == ["1", "1.1", "1.2"]


def test_the_answer_comes_first_and_is_in_view_on_a_small_screen(open_sheet):
    sheet = open_sheet(fair(calendar={"start": "2027-03-01"}))
    sheet.window.resize(max(1280, 160 * sheet.table.fontMetrics().horizontalAdvance("n")), 720)
    sheet.settle()
    assert fields(sheet.table)[:6] == ["id", "name", "duration", "start", "finish", "predecessors"]
    assert "finish" in sheet.table.shown_fields()


def test_columns_are_hidden_moved_sized_and_remembered(open_sheet, qtbot):
    sheet = open_sheet(fair())
    sheet.table.use_column_set("mine", usual := ["id", "name", "duration", "start", "finish"])
    menu, header = QMenu(sheet.window), sheet.table.horizontalHeader()
    sheet.table.header.fill_menu(menu)
    next(action for action in menu.actions() if action.text() == "Duration").trigger()
    start, finish = (QPoint(header.sectionViewportPosition(k) + 25, 9) for k in (2, 3))
    drag(header.viewport(), finish, start - QPoint(15, 0))
    qtbot.waitUntil(lambda: fields(sheet.table)[2:4] == ["finish", "start"])
    assert cell(sheet.table, 0, "finish").data() == "day 3" and header.visualIndex(2) == 2
    edge = QPoint(header.sectionViewportPosition(2) - 1, 9)
    drag(header.viewport(), edge, edge + QPoint(40, 0))
    other = TaskTable(sheet.document)
    qtbot.addWidget(other)
    assert "duration" in fields(other)  # Each view has its own choice.
    other.use_column_set("mine", usual)
    assert fields(other) == fields(sheet.table) and other.columnWidth(1) == header.sectionSize(1)


@pytest.mark.parametrize("saved", ["", "[]", '{"order": 3}', '{"order": ["x"], "shown": []}'])
def test_a_damaged_layout_gives_the_usual_columns(qtbot, document, saved):
    QSettings().setValue("columns/plan", saved)
    qtbot.addWidget(table := TaskTable(document))
    assert fields(table)[:3] == ["id", "name", "duration"]


def test_a_typed_start_holds_then_pushes_and_an_empty_one_releases(open_sheet):
    sheet = open_sheet(fair())
    document = sheet.document
    for text, start, is_held in (("5", 5, True), ("20", 20, False)):
        sheet.click("Print tickets", "start")
        type_keys(text + "\n")
        sheet.settle()
        schedule = document.solver.current
        assert schedule.start[3] == start * DAY and (3 in schedule.holds.active) == is_held
    document.undo_stack.undo()
    sheet.click("Print tickets", "start")
    type_keys("soon\n")
    assert "soon" in note(sheet.table)
    type_keys("\x1b \n")
    sheet.settle()
    assert not document.plan.tasks.has("held")


def test_a_pasted_block_passes_over_the_dates_unless_it_has_some(open_sheet):
    sheet = open_sheet(make(calendar={"start": "2027-03-01"}))
    paste(sheet.table, "Dig\t2\t\nPour\t1\t1")
    assert texts(sheet.table, "predecessors") == ["", "1 FS"]
    sheet.click("Pour")
    paste(sheet.table, "Pour\t1\t9d\t10d\t1 SS")
    assert texts(sheet.table, "predecessors") == ["", "1 SS"]


def test_either_half_takes_the_window_with_one_key(open_sheet):
    sheet = open_sheet(fair())
    parts = (sheet.window.workspace.graph, sheet.table)
    for key, seen in (("F8", [0, 1]), ("F7", [1, 0]), ("F6", [1, 1]), ("F7", [1, 0])):
        sheet.press(key)
        assert [part.isVisible() for part in parts] == seen
    sheet.press("Ctrl+8")
    assert sheet.table.hasFocus()


def test_an_overview_covers_the_table_until_it_is_clicked(open_sheet):
    sheet = open_sheet(long_outline())
    sheet.click("t0_0")
    sheet.press("Ctrl+0")
    cover = sheet.table.childAt(60, 200)
    assert sheet.canvas.camera.is_thin and cover is not sheet.table.viewport()
    QTest.mouseClick(cover, Qt.LeftButton, pos=QPoint(60, 200))
    name = sheet.table.indexAt(QPoint(60, 100)).siblingAtColumn(1).data()
    sheet.click_chart(name, 0.5)
    assert sheet.selected() == [name] and not name.startswith("t0") and not cover.isVisible()


def test_groups_from_the_menu_fold_and_take_no_typing(open_sheet):
    sheet = open_sheet(outline_of("P(a b) c", (), {k: {"sync_group": "G"} for k in "ac"}))
    sheet.window.named["groupBy-sync_group"].trigger()
    assert sheet.names() == ["G", "a", "c", "(none)", "b"]
    assert not cell(sheet.table, 0, "name").flags() & Qt.ItemIsEditable
    QTest.mouseDClick(sheet.port, Qt.LeftButton, pos=sheet.point("G", 0.5))
    assert sheet.names() == ["G", "(none)", "b"]


def test_free_and_negative_float_have_columns(open_sheet):
    tasks = [task("A", 2), task("B", 1), task("C", 1), task("D", 9)]
    sheet = open_sheet(make(tasks, [link("A", "B", type="FS")], objective="finish"))
    sheet.table.use_column_set("floats", ["total_float", "free_float", "latest_finish"])
    assert texts(sheet.table, "total_float") == ["6d", "6d", "8d", "0d"]
    assert texts(sheet.table, "free_float") == ["0d", "6d", "8d", "0d"]
    sheet.click("", "latest_finish")
    type_keys("1\n")
    sheet.settle()
    assert texts(sheet.table, "total_float")[0] == "-1d"


def crews():
    week = {day: ["08:00-16:00"] for day in ("mon", "tue", "wed", "thu", "fri", "sat")}
    tasks = [task("own", 12), task("roofer", 1), task("cure", "2ed")]
    return make(tasks, calendar={"start": "2027-03-01"}, calendars={"Roofer": {"hours": week}})


def test_a_calendar_is_completed_and_its_row_shades_its_own_time_off(open_sheet):
    sheet = open_sheet(crews())
    sheet.table.scrollTo(cell(sheet.table, 1, "calendar"))
    sheet.table.setFocus()
    sheet.table.go_to(1, cell(sheet.table, 1, "calendar").column())
    type_keys("ro\n")
    sheet.settle()
    assert sheet.document.plan.tasks.calendar.tolist() == ["", "Roofer", ""]
    sheet.document.select(Selection())
    image, frame = sheet.port.grab().toImage(), sheet.canvas.frame()

    def is_off(line, day):
        x, y = frame.x([wall_of(datetime(2027, 3, day, 12))])[0], frame.y([line])[0] + 9
        return image.pixelColor(int(x), int(y)) == sheet.canvas.chart_style.time_off

    assert [[is_off(line, day) for day in (13, 14)] for line in range(3)] == [
        [1, 1],
        [0, 1],
        [0, 0],
    ]


def test_a_drawn_plan_opens_with_its_windows_and_a_dated_one_with_its_dates(open_sheet):
    drawn = ["id", "name", "duration", "earliest_start", "latest_start", "start"]
    assert open_sheet(fair()).table.shown_fields() == drawn
    table = open_sheet(make([task("A")], calendar={"start": "2027-03-01"})).table
    assert fields(table) == [*drawn[:3], "start", "finish", "predecessors", "total_float"]
