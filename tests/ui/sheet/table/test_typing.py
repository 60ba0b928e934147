from datetime import date

import pytest
from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtGui import QShortcut
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget, QLineEdit, QVBoxLayout, QWidget

from tests.plans import DAY, fair, link, make, task
from tests.ui.sheet.table.cells import (
    cell,
    click,
    click_title,
    cursor,
    editor,
    note,
    press,
    select_block,
    texts,
    type_keys,
)
from tests.ui.support import load, show, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.time import points
from tropigui.ui.sheet.table.delegate import CellNote
from tropigui.ui.sheet.table.task_table import TaskTable

CALENDAR = {"start": "2026-03-02"}


def test_a_plan_is_typed_with_the_keyboard_alone(qtbot, document):
    document.reset(make(calendar=CALENDAR))
    table = show(qtbot, TaskTable(document))
    type_keys("Dig\t2\nPour\t12h\t1\nBuild\t1w\tDig SS+1..3; 2FF\n")
    plan = document.plan
    assert plan.tasks.id.tolist() == ["1", "2", "3"]
    assert plan.tasks.name.tolist() == ["Dig", "Pour", "Build"]
    assert (plan.tasks.duration / DAY).tolist() == [2, 1.5, 5]
    assert texts(table, "predecessors") == ["", "1 FS", "1 SS+1d..3d; 2 FF"]
    assert cursor(table) == (3, "name")


def test_each_entry_is_a_named_undo_step(tasks, document):
    click(tasks, 4, "name")
    type_keys("Sweep\t3\n")
    stack = document.undo_stack
    assert [stack.text(k) for k in range(stack.count())] == ["Add task", "Set duration"]
    stack.setIndex(0)
    assert texts(tasks, "id") == list("ABCD")
    assert cursor(tasks) == (4, "name")


def test_leaving_the_blank_row_empty_adds_nothing(tasks, document):
    click(tasks, 4, "name")
    type_keys(" ")
    assert editor(tasks)
    type_keys("\t\n")
    assert document.undo_stack.count() == 0


def test_tab_skips_results_and_an_arrow_ends_its_run(tasks):
    tasks.use_column_set("few", ["name", "duration", "room", "free_float", "predecessors"])
    click(tasks, 0, "predecessors")
    press(Qt.Key_F2)
    type_keys("\t")
    assert cursor(tasks) == (1, "name")
    press(Qt.Key_F2)
    type_keys("\t\t")
    for _ in range(3):
        press(Qt.Key_Left)
    type_keys("\n")
    assert cursor(tasks) == (2, "duration")
    press(Qt.Key_Return, Qt.ShiftModifier)
    press(Qt.Key_F2)
    press(Qt.Key_Backtab, Qt.ShiftModifier)
    assert cursor(tasks) == (1, "name")
    type_keys("x")
    press(Qt.Key_Down)
    assert (texts(tasks, "name")[1], cursor(tasks)) == ("x", (2, "name"))


@pytest.mark.parametrize("height", range(180, 240, 10))
def test_a_note_stays_clear_of_the_scroll_bars(qtbot, document, height):
    load(qtbot, document, fair())
    table = show(qtbot, TaskTable(document), 500, height)
    click(table, 3, "duration")
    type_keys("soon\n")
    assert "not a length" in note(table)
    assert table.viewport().geometry().contains(table.findChild(CellNote).geometry())


def test_tab_leaves_the_table_in_one_press(qtbot, document):
    host, table, after = QWidget(), TaskTable(document), QLineEdit()
    layout = QVBoxLayout(host)
    layout.addWidget(table)
    layout.addWidget(after)
    load(qtbot, document, fair())
    show(qtbot, host)
    click(table, 0, "name")
    type_keys("\t")
    assert after.hasFocus()


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("duration", "soon", "not a length"),
        ("duration", "-2", "negative"),
        ("id", "A", "Another task has"),
        ("predecessors", "A; Z", '"Z"'),
        ("latest_start", "2026-03-06", "needs a calendar"),
    ],
)
def test_a_bad_entry_keeps_its_text_and_says_what_is_wrong(tasks, document, field, text, cause):
    click(tasks, 1, field)
    type_keys(text + "\n")
    click(tasks, 3, "name")
    assert (editor(tasks).text(), cursor(tasks)) == (text, (1, field))
    assert editor(tasks).hasFocus()
    assert cause in note(tasks)
    type_keys("\x1b")
    assert (editor(tasks), note(tasks), document.undo_stack.count()) == (None, "", 0)
    assert tasks.hasFocus()


def test_clicking_elsewhere_commits(tasks):
    click(tasks, 0, "duration")
    type_keys("7")
    click(tasks, 2, "name")
    assert (texts(tasks, "duration")[0], cursor(tasks), editor(tasks)) == ("7d", (2, "name"), None)


def test_opening_and_closing_an_editor_changes_nothing(tasks, document):
    select_block(tasks, (0, "duration"), (2, "duration"))
    press(Qt.Key_F2)
    assert editor(tasks).text() == "1d"
    type_keys("\n")
    assert document.undo_stack.count() == 0


def test_predecessors_are_said_in_words_while_typed(tasks):
    click(tasks, 3, "predecessors")
    type_keys("A")
    assert note(tasks) == "Print tickets starts no sooner than Raise tent finishes"
    type_keys("SS+2; Wi")
    assert note(tasks).startswith("Print tickets starts at least 2 days after Raise tent starts\n")


def test_links_that_stay_keep_their_keys_and_order(qtbot, tasks, document):
    rules = [
        link("A", "D", 1),
        link("A", "B"),
        link("B", "D", 2),
        link("C", "D"),
        link("A", "D", 3),
    ]
    load(qtbot, document, make(map(task, "ABCD"), rules))
    before = document.plan.links.key.tolist()
    assert tasks.model().setData(cell(tasks, 3, "predecessors"), "A SS+3; B FF; A SS+1; B SS+9")
    assert document.plan.links.key.tolist()[:4] == [before[k] for k in (0, 1, 2, 4)]
    assert texts(tasks, "predecessors")[3] == "A SS+1d; B FF; A SS+3d; B SS+9d"


def test_typing_over_a_selection_sets_every_row_in_one_step(tasks, document):
    select_block(tasks, (0, "parent"), (2, "parent"))
    type_keys("Build")
    assert "3 selected rows" in note(tasks)
    type_keys("\n")
    assert texts(tasks, "parent") == ["", "Build", "Build", "Build", ""]
    assert document.undo_stack.count() == 1


def test_an_open_editor_survives_a_solve_that_changes_the_filter(qtbot, tasks, document):
    document.edit("Pin", edits.set_task_values(document.plan, 3, latest_start=0))
    wait_solved(qtbot, document)
    document.set_filter(TaskFilter(critical=True))
    assert texts(tasks, "id") == list("CD")
    click(tasks, 1, "name")
    type_keys("Half")
    typing = editor(tasks)
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert editor(tasks) is typing
    type_keys(" done\n")
    assert document.plan.tasks.name[3] == "Half done"
    qtbot.waitUntil(lambda: texts(tasks, "id") == ["C"])


def test_typing_follows_its_task_when_rows_move(tasks, document):
    click(tasks, 2, "duration")
    type_keys("1")
    document.edit("Delete", edits.remove(document.plan, [0]))
    type_keys("2")
    click_title(tasks, "name")
    type_keys("\n")
    assert dict(zip(texts(tasks, "id"), texts(tasks, "duration"), strict=True)) == {
        "B": "3d",
        "C": "12d",
        "D": "2d",
    }


def test_another_plan_gets_nothing_of_what_was_being_typed(qtbot, tasks, document):
    click(tasks, 0, "name")
    type_keys("Stray")
    assert editor(tasks).text() == "Stray"
    load(qtbot, document, fair())
    assert (editor(tasks), texts(tasks, "name")[0]) == (None, "Raise tent")


def test_windows_take_typed_and_picked_dates(qtbot, tasks, document):
    load(qtbot, document, fair(calendar=CALENDAR))
    click(tasks, 0, "earliest_start")
    type_keys("3/3/26")
    assert note(tasks) == "Tue 3 Mar 2026"
    type_keys("\t")
    QShortcut("Alt+Down", tasks)  # The window has one too.
    press(Qt.Key_F2)
    press(Qt.Key_Down, Qt.AltModifier)
    picker = tasks.findChild(QCalendarWidget)
    assert editor(tasks)
    picker.setSelectedDate(QDate(2026, 3, 9))
    QTest.keyClick(QApplication.focusWidget(), Qt.Key_Return)
    assert document.plan.tasks.earliest_start[0] == points.dated(date(2026, 3, 3))
    assert (texts(tasks, "latest_start")[0], editor(tasks)) == ("Mon 9 Mar 26", None)
    assert tasks.focusWidget() is tasks


def test_the_users_decimal_mark_is_read_and_shown(tasks):
    QLocale.setDefault(QLocale("de_DE"))
    click(tasks, 1, "duration")
    type_keys("1,5\n")
    click(tasks, 1, "predecessors")
    type_keys("A SS+0,5\n")
    assert (texts(tasks, "duration")[1], texts(tasks, "predecessors")[1]) == ("1,5d", "A SS+0,5d")


def test_a_link_is_typed_once_it_has_both_ends(links, document):
    document.new_link_type = 2
    click(links, 3, "source")
    type_keys("Raise tent\t")
    assert len(document.plan.links) == 3
    type_keys("D\t\t2\t3")
    assert note(links).endswith("Print tickets starts at most 3 days after Raise tent finishes")
    type_keys("\n")
    row = [texts(links, field)[3] for field in ("source", "target", "type", "lag", "max_lag")]
    assert row == ["A · Raise tent", "D · Print tickets", "FS", "2d", "3d"]
    assert cursor(links) == (4, "source")
    assert not cell(links, 4, "source").data()


def test_escape_forgets_half_a_link(links):
    click(links, 3, "source")
    type_keys("A\t")
    assert cell(links, 3, "source").data() == "A"
    type_keys("\x1b")
    assert cell(links, 3, "source").data() == ""


def test_a_new_link_refuses_an_unknown_task(links):
    click(links, 3, "source")
    type_keys("Z\t")
    assert "neither a task's id" in note(links)


def test_long_ids_of_an_opened_plan_are_shown_whole(qtbot, tasks, document):
    load(qtbot, document, make([task("BA-P1-1000"), task("BA-P1-1010")]))
    assert tasks.columnWidth(0) >= tasks.sizeHintForColumn(0)


def test_tab_stops_at_the_dates_of_a_task_and_a_typed_finish_sets_its_duration(qtbot, document):
    tasks = [task("A", 2), task("B", "1ed"), task("M", 0)]
    load(qtbot, document, make(tasks, calendar=CALENDAR, objective="finish"))
    table = show(qtbot, TaskTable(document))
    click(table, 0, "name")
    type_keys("Dig\t\t")
    assert cursor(table) == (0, "start")
    type_keys("\t")
    press(Qt.Key_F2)
    assert editor(table).text() == "3 Mar 2026 17:00"
    type_keys("\x1b")
    for row, text in enumerate(("9 Mar", "4 Mar 20:00")):
        wait_solved(qtbot, document)
        click(table, row, "finish")
        type_keys(f"{text}\n")
    assert texts(table, "duration") == ["6d", "60eh", "0d"]
    wait_solved(qtbot, document)
    for row, text, problem in ((0, "27 Feb", "finish after it starts"), (2, "9 Mar", "milestone")):
        click(table, row, "finish")
        type_keys(f"{text}\n")
        assert problem in editor(table).problem
        type_keys("\x1b")


def test_a_task_under_way_shows_what_remains_though_none_was_typed(qtbot, document):
    tasks = [
        task("A", 5, actual_start=0),
        task("B", 1, actual_start=0, actual_finish=1),
        task("C", 1),
    ]
    load(qtbot, document, make(tasks, status_date=2))
    table = show(qtbot, TaskTable(document))
    table.use_column_set("few", ["name", "remaining"])
    assert texts(table, "remaining") == ["3d", "", ""]


def test_a_sum_typed_with_a_sign_gives_the_plan_its_currency_in_the_same_step(tasks, document):
    tasks.use_column_set("few", ["name", "fixed_cost"])
    click(tasks, 0, "fixed_cost")
    type_keys("$25\n")
    assert (texts(tasks, "fixed_cost")[0], document.plan.currency) == ("25.00", "USD")
    document.undo_stack.undo()
    assert document.plan.currency == ""
