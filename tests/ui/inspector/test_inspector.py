from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget

from tests.plans import DAY, fair, with_loop
from tests.ui.support import load, show, type_over, wait_solved
from tropigui.plan import edits
from tropigui.plan.time.points import ABSENT, date_of
from tropigui.ui.document.commands.edits import slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.inspector import Inspector


@pytest.fixture
def inspector(qtbot, document):
    load(qtbot, document, fair())
    return show(qtbot, Inspector(document), 340, 700)


def select(document, tasks=(), links=()):
    document.select(Selection.of(document.plan, tasks, links))


def results(form):
    return {name: label.text() for name, label in form.results.items()}


def test_one_task_shows_its_fields_and_follows_the_schedule(document, inspector):
    assert inspector.hint.isVisible()
    select(document, 0)
    assert inspector.tasks.editors["latest_start"].text() == "4d"
    slide(document, Decimal(1))
    assert results(inspector.tasks) == {
        "start": "day 4",
        "finish": "day 6",
        "earliest": "day 1",
        "latest": "day 4",
        "room": "3 days",
        "critical": "No",
    }
    assert "Start together" in inspector.tasks.results_heading.text()


def test_many_tasks_are_edited_in_one_step(document, inspector):
    select(document, [0, 1])
    editors = inspector.tasks.editors
    assert (editors["duration"].text(), editors["duration"].placeholderText()) == ("", "Mixed")
    assert not editors["id"].isEnabled()
    QTest.keyClick(editors["name"], Qt.Key_Return)
    type_over(editors["duration"], "4h")
    assert document.plan.tasks.duration.tolist() == [DAY // 2, DAY // 2, DAY, 2 * DAY]
    assert document.undo_stack.count() == 1
    type_over(editors["latest_start"], "")
    assert document.plan.tasks.latest_start[0] == ABSENT
    document.undo_stack.setIndex(0)
    assert editors["duration"].placeholderText() == "Mixed"


def test_a_bad_entry_keeps_its_text_and_says_why_in_place(document, inspector):
    select(document, 0)
    type_over(inspector.tasks.editors["id"], "B")
    slide(document, Decimal(1))
    assert inspector.tasks.editors["id"].text() == "B"
    assert inspector.tasks.problems["id"].isVisible()
    assert "same id" in inspector.tasks.problems["id"].text()
    QTest.keyClick(inspector.tasks.editors["id"], Qt.Key_Escape)
    assert not inspector.tasks.problems["id"].isVisible()


@pytest.mark.parametrize("next_selection", [[1], []])
def test_a_pending_edit_goes_to_the_task_it_was_typed_for(
    qtbot, document, inspector, next_selection
):
    select(document, 0)
    inspector.tasks.editors["parent"].setFocus()
    QTest.keyClicks(inspector.tasks.editors["parent"], "Build")
    select(document, next_selection)
    qtbot.waitUntil(lambda: document.plan.phase_paths.tolist() == ["Build", "", "", ""])
    assert document.undo_stack.count() == 1


def test_a_pending_edit_that_is_refused_leaves_a_notice(qtbot, document, inspector):
    select(document, 0)
    QTest.keyClicks(inspector.tasks.editors["duration"], "x")
    with qtbot.waitSignal(document.noticed) as notice:
        select(document, 1)
    assert notice.args[0].startswith("Duration was not changed")
    assert inspector.tasks.editors["duration"].text() == "3d"


def test_notes_are_plain_lines_and_one_undo_step(document, inspector):
    select(document, 0)
    notes = inspector.tasks.notes
    QTest.keyClicks(notes, "<b>one</b>")
    QTest.keyClick(notes, Qt.Key_Return)
    QTest.keyClicks(notes, "two")
    assert document.plan.tasks.notes[0] == "<b>one</b>\ntwo"
    document.undo_stack.undo()
    assert notes.toPlainText() == document.plan.tasks.notes[0] == ""


def test_a_hold_is_typed_suspended_and_released(qtbot, document, inspector):
    select(document, 0)
    form = inspector.tasks
    type_over(form.editors["held"], "9")
    assert "from day 1 to day 4" in form.problems["held"].text()
    type_over(form.editors["held"], "3")
    assert results(form)["start"] == "day 3"
    type_over(form.editors["latest_start"], "2")
    wait_solved(qtbot, document)
    assert form.suspension.isVisible()
    QTest.mouseClick(form.release_button, Qt.LeftButton)
    assert document.plan.tasks.held[0] == ABSENT
    assert not form.release_button.isEnabled()


def test_with_a_calendar_dates_are_picked_and_shown(qtbot, document, inspector):
    load(qtbot, document, fair(calendar={"start": "2026-03-02"}))
    select(document, 0)
    assert results(inspector.tasks)["finish"] == "Wed 4 Mar 2026 17:00"
    editor = inspector.tasks.editors["earliest_start"]
    editor.actions()[0].trigger()
    days = editor.findChild(QCalendarWidget).focusWidget()
    QTest.keyClick(days, Qt.Key_Right)
    QTest.keyClick(days, Qt.Key_Return)
    assert str(date_of(document.plan.tasks.earliest_start[0])) == "2026-03-03"


def test_a_link_is_edited_and_said_in_words(qtbot, document, inspector):
    select(document, links=0)
    form = inspector.links
    assert results(form) == {"gap": "2 days", "critical": "Yes"}
    QTest.keyClick(form.type_box, Qt.Key_Down)
    type_over(form.editors["max_lag"], "5")
    type_over(form.editors["target"], "Print tickets")
    assert form.words.text().splitlines() == [
        "Print tickets starts at least 2 days after Raise tent finishes.",
        "Print tickets starts at most 5 days after Raise tent finishes.",
    ]
    select(document, links=[0, 1])
    assert form.type_box.currentIndex() == -1


def test_it_survives_the_loss_of_its_items_and_of_the_schedule(qtbot, document, inspector):
    select(document, [0, 1], [0, 2])
    document.edit("Delete", edits.remove(document.plan, task_rows=[0]))
    assert inspector.tasks.editors["name"].text() == "Wire lights"
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    assert set(results(inspector.tasks).values()) == {"–"}
