"""A command that waits belongs to the plan that it was given for."""

import pytest
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from tests.plans import fair, long_plan, make, task
from tests.ui.support import PATIENCE_MS, answer, dialog, load, type_over, wait_files
from tropigui.formats.registry import write_plan
from tropigui.ui.views.progress.menu import BaselineNameDialog

COMMANDS = {
    "baseline": lambda window: window.views["progress"].tracker.keep_baseline("Agreed"),
    "export": lambda window: window.exports.export_table(".csv"),
    "print": lambda window: window.exports.print_view("gantt"),
}


def assert_untouched(qtbot, window, plan):
    wait_files(qtbot, window)
    qtbot.wait(100)
    assert window.document.plan is plan
    assert not any(each.isVisible() for each in window.findChildren(QDialog))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_that_waits_for_a_solve_is_dropped_with_its_plan(qtbot, window, name):
    notices = []
    window.document.noticed.connect(notices.append)
    window.document.reset(fair())
    COMMANDS[name](window)
    window.document.reset(other := make([task("Z")]))
    assert_untouched(qtbot, window, other)
    assert ["dropped" in notice for notice in notices] == [True]


def test_a_command_that_waits_outlasts_an_edit(qtbot, window):
    document = window.document
    document.reset(fair())
    COMMANDS["baseline"](window)
    document.edit("Edit", fair(deadline=30))
    qtbot.waitUntil(lambda: len(document.plan.baselines) == 1, timeout=PATIENCE_MS)


def test_a_job_under_way_ends_quietly_with_its_plan(qtbot, window):
    load(qtbot, window.document, fair(status_date=4))
    window.named["markAll"].trigger()
    window.document.reset(other := make([task("Z")]))
    assert_untouched(qtbot, window, other)


@pytest.mark.parametrize("copied", [False, True], ids=["copying", "pasting"])
def test_a_large_paste_stays_out_of_the_next_plan(qtbot, window, copied):
    load(qtbot, window.document, long_plan(700))
    window.workspace.graph.setFocus()
    for name in ("selectAll", "copy"):
        window.named[name].trigger()
    if copied:
        qtbot.waitUntil(lambda: bool(QApplication.clipboard().text()), timeout=PATIENCE_MS)
    window.named["paste"].trigger()
    assert window.clipboard.worker.busy
    window.document.reset(other := make([task("Z")]))
    qtbot.waitUntil(lambda: not window.clipboard.worker.busy, timeout=PATIENCE_MS)
    assert_untouched(qtbot, window, other)


def test_a_file_opens_only_once_a_dialog_about_the_open_plan_is_answered(qtbot, window, tmp_path):
    write_plan(path := tmp_path / "other.tropi", make([task("Z")]))
    document = window.document
    load(qtbot, document, fair())
    window.files.load(path)
    window.named["keepBaseline"].trigger()
    wait_files(qtbot, window)
    type_over(dialog(qtbot, window, BaselineNameDialog).name, "Agreed")
    assert (len(document.plan.tasks), len(document.plan.baselines)) == (4, 1)
    discard = dialog(qtbot, window, QMessageBox).button(QMessageBox.Discard)
    answer(qtbot, window, discard.text().replace("&", ""))
    qtbot.waitUntil(lambda: document.origin.path == path)
    assert document.plan.baselines == ()
