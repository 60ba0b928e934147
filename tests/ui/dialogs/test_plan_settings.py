import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.plans import fair, make, task
from tests.ui.support import load, type_over, wait_solved
from tropigui.plan.time.units import Units
from tropigui.ui.dialogs.plan_settings import PlanSettingsDialog


@pytest.fixture
def dialog(qtbot, document):
    load(qtbot, document, fair(days_per_week=16 / 3))
    dialog = PlanSettingsDialog(document, None)
    qtbot.addWidget(dialog)
    dialog.open()
    return dialog


def test_other_units_change_how_times_read_and_not_what_they_are(dialog, document):
    before = document.plan
    QTest.keyClicks(dialog.name, "<b>Fair</b>")
    QTest.keyClick(dialog.unit, Qt.Key_Up)
    assert "1 day reads as 8 hours" in dialog.example.text()
    type_over(dialog.hours_per_day, "7,5")
    plan = document.plan
    assert (plan.name, plan.units) == ("<b>Fair</b>", Units("hour", 7.5, 16 / 3))
    assert (plan.tasks, plan.links) == (before.tasks, before.links)
    assert document.undo_stack.count() == 1


def test_a_longer_day_moves_no_date(qtbot, document):
    tasks = [task("A", 2, earliest_finish="2027-03-10")]
    load(qtbot, document, make(tasks, objective="finish", calendar={"start": "2027-03-01"}))
    before = document.solver.current.finish.tolist()
    qtbot.addWidget(dialog := PlanSettingsDialog(document, None))
    dialog.open()
    type_over(dialog.hours_per_day, "10")
    wait_solved(qtbot, document)
    assert (document.plan.units, document.undo_stack.count()) == (Units("day", 10), 1)
    assert document.solver.current.finish.tolist() == before


def test_an_untouched_ok_changes_nothing(dialog, document):
    QTest.keyClick(dialog.name, Qt.Key_Return)
    assert (dialog.isVisible(), document.undo_stack.count()) == (False, 0)


@pytest.mark.parametrize("text", ["25", "0", "nan", "long", ""])
def test_an_impossible_day_is_refused_in_place(dialog, document, text):
    type_over(dialog.hours_per_day, text)
    assert dialog.isVisible()
    assert f'Hours per day: "{text}"' in dialog.problem.text()
    assert document.undo_stack.count() == 0
