from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.inspector.driving import click, select, unfold
from tests.ui.support import load, show, type_over, wait_solved
from tropigui.columns.table import columns_of
from tropigui.plan import edits
from tropigui.plan.time.points import ABSENT, date_of
from tropigui.ui.document.commands.edits import slide
from tropigui.ui.inspector.inspector import Inspector


@pytest.fixture(autouse=True)
def opened(qtbot, document, inspector):
    load(qtbot, document, fair())


def test_one_task_shows_its_fields_and_follows_the_schedule(document, inspector):
    select(document, 0)
    editors = inspector.tasks.editors
    assert (editors["latest_start"].text(), editors["total_float"].text()) == ("4d", "1 day")
    slide(document, Decimal(1))
    assert (inspector.title.text(), inspector.subtitle.plain) == ("Raise tent", "day 4 to day 6")
    assert not editors["room"].isVisible()
    click(inspector.tasks.more_button)
    assert editors["room"].isVisible() and editors["room"].text() == "3 days"
    select(document, 2)
    assert inspector.subtitle.plain.endswith("critical")


def test_every_column_of_a_task_has_a_place(document, inspector):
    select(document, 0)
    elsewhere = {"outline", "predecessors", "start", "finish", "on_critical_path"}
    elsewhere |= {"criticality", "p80"}  # They come from the runs, which only the sheet has.
    assert columns_of(document.plan).keys() - inspector.tasks.editors.keys() == elsewhere


def test_own_columns_and_costs_are_typed_like_any_field(qtbot, document, inspector):
    own = [{"name": "Permit", "type": "text"}, {"name": "Hot work", "type": "flag"}]
    select(document, 0)
    load(qtbot, document, fair(columns=own))
    select(document, 0)
    form = inspector.tasks
    type_over(form.editors["values:Permit"], "HW-114")
    click(form.editors["values:Hot work"])
    assert dict(document.plan.tasks.values[0]) == {"Permit": "HW-114", "Hot work": True}
    assert form.editors["values:Hot work"].isChecked()
    unfold(form, "cost")
    type_over(form.editors["fixed_cost"], "120")
    assert form.editors["cost"].isVisible() and "120" in form.editors["cost"].text()
    load(qtbot, document, fair())
    select(document, 0)
    assert "values:Permit" not in form.editors and not form.sections["own"].isVisible()


def test_tab_goes_down_the_fields(document, inspector):
    select(document, 0)
    form, reached = inspector.tasks, []
    form.sections["time"].heading.setFocus()
    for _ in range(4):
        QTest.keyClick(inspector.focusWidget(), Qt.Key_Tab)
        reached.append(inspector.focusWidget())
    fields = [form.editors[name] for name in ("duration", "earliest_start", "latest_start")]
    assert reached == [*fields, form.more_button]


def test_a_fold_is_remembered(qtbot, document, inspector):
    select(document, 0)
    click(inspector.tasks.sections["time"].heading)
    unfold(inspector.tasks, "notes")
    another = show(qtbot, Inspector(document))
    editors = another.tasks.editors
    assert editors["notes"].isVisible() and not editors["duration"].isVisible()


def test_its_text_is_copied_and_it_asks_to_be_closed(qtbot, document, inspector):
    select(document, 1)
    assert inspector.copy_cells()
    copied = QApplication.clipboard().text().splitlines()
    assert copied[0] == "Wire lights"
    assert {"Duration: 3d", "After Raise tent\tdrives it · SS+2d"} <= set(copied)
    with qtbot.waitSignal(inspector.close_requested):
        click(inspector.close_button)


def test_a_lag_names_its_clock_shows_the_real_gap_and_becomes_elapsed(qtbot, document, inspector):
    tasks = [task("Open", 8), task("Inspect", 1, earliest_start="2027-03-02T09:00")]
    links = [link("Open", "Inspect", type="FS", max_lag=4)]
    settings = {"unit": "hour", "calendar": {"start": "2027-03-01"}, "objective": "finish"}
    load(qtbot, document, make(tasks, links, **settings))
    select(document, links=0)
    form = inspector.links
    assert "at most 4 working hours after" in form.words.plain
    assert form.real_gap.text() == "With time off, the real gap is 16 hours round the clock."
    click(form.elapsed_button)
    wait_solved(qtbot, document)
    assert "at most 4 hours round the clock after" in form.words.plain
    assert not form.real_gap.isVisible() and not form.elapsed_button.isVisible()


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
    unfold(inspector.tasks, "name")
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
    unfold(inspector.tasks, "name")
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
    notes = inspector.tasks.editors["notes"]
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
    assert inspector.subtitle.plain == "day 3 to day 5"
    type_over(form.editors["latest_start"], "2")
    wait_solved(qtbot, document)
    assert form.suspension.isVisible()
    QTest.mouseClick(form.release_button, Qt.LeftButton)
    assert document.plan.tasks.held[0] == ABSENT
    assert not form.release_button.isVisible()


def test_with_a_calendar_dates_are_picked_and_shown(qtbot, document, inspector):
    load(qtbot, document, fair(calendar={"start": "2026-03-02"}))
    select(document, 0)
    assert inspector.subtitle.plain == "Tue 3 Mar to Wed 4 Mar 2026"
    editor = inspector.tasks.editors["earliest_start"]
    editor.actions()[0].trigger()
    days = editor.findChild(QCalendarWidget).focusWidget()
    QTest.keyClick(days, Qt.Key_Right)
    QTest.keyClick(days, Qt.Key_Return)
    assert str(date_of(document.plan.tasks.earliest_start[0])) == "2026-03-03"


def test_a_link_is_edited_and_said_in_words(qtbot, document, inspector):
    select(document, links=0)
    form = inspector.links
    assert inspector.subtitle.plain == "The gap is now 2 days · on θ's chain"
    QTest.keyClick(form.editors["type"], Qt.Key_Down)
    type_over(form.editors["max_lag"], "5")
    type_over(form.editors["target"], "Print tickets")
    assert form.words.plain == (
        "Print tickets starts at least 2 days after Raise tent finishes."
        " Print tickets starts at most 5 days after Raise tent finishes."
    )
    select(document, links=[0, 1])
    assert form.editors["type"].currentIndex() == -1


def test_it_survives_the_loss_of_its_items_and_of_the_schedule(qtbot, document, inspector):
    select(document, [0, 1], [0, 2])
    document.edit("Delete", edits.remove(document.plan, task_rows=[0]))
    assert inspector.tasks.editors["name"].text() == "Wire lights"
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    assert inspector.tasks.editors["total_float"].text() == "–"
