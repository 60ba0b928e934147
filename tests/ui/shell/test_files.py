import errno
import os
import threading

import pytest
import shiboken6
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QPushButton

import tropigui
from tests.formats.planners.files import activity, p6_file
from tests.plans import fair, make, task, with_loop
from tests.ui.graph.driving import double_click, on_card
from tests.ui.support import answer, choose_file, dialog, press, wait_files
from tropigui.formats import registry
from tropigui.support.cancellation import Cancelled
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.document import solver
from tropigui.ui.document.commands.edits import set_field


@pytest.fixture
def path(qtbot, window, tmp_path):
    """The file of the plan that is open, and has one unsaved edit."""
    path = tmp_path / "fair.tropi"
    registry.write_plan(path, fair())
    window.files.load(path)
    wait_files(qtbot, window)
    set_field(window.document, "tasks", 0, "name", "Edited")
    return path


def first_name(path):
    return tropigui.load(path).tasks[0].name


def test_closing_asks_and_cancel_keeps_the_window(qtbot, window, path):
    window.close()
    assert "fair.tropi" in answer(qtbot, window, "Cancel")
    assert window.isVisible()
    window.close()
    answer(qtbot, window, "Save")
    qtbot.waitUntil(lambda: not shiboken6.isValid(window))
    assert first_name(path) == "Edited"


def test_discarding_leaves_the_file_alone(qtbot, window, path):
    press(qtbot, window, "Ctrl+N")
    box = dialog(qtbot, window, QMessageBox)
    QTest.mouseClick(box.button(QMessageBox.Discard), Qt.LeftButton)
    assert (len(window.document.plan.tasks), first_name(path)) == (0, "Raise tent")


def test_save_takes_the_text_that_is_still_being_typed(qtbot, window, path):
    graph = window.workspace.graph
    double_click(graph, on_card(graph, 0))
    QTest.keyClicks(graph.editor, "Typed")
    press(qtbot, window, "Ctrl+S")
    wait_files(qtbot, window)
    assert (first_name(path), window.isWindowModified()) == ("Typed", False)


def test_an_edit_during_a_save_stays_unsaved(qtbot, window, path):
    window.files.save()
    set_field(window.document, "tasks", 0, "name", "Later")
    wait_files(qtbot, window)
    assert (first_name(path), window.isWindowModified()) == ("Edited", True)


def test_a_full_disk_is_reported_and_the_window_stays_open(qtbot, window, path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    window.close()
    answer(qtbot, window, "Save")
    assert "No space left" in answer(qtbot, window, "OK")
    assert (window.isVisible(), window.isWindowModified()) == (True, True)
    assert (first_name(path), list(path.parent.iterdir())) == ("Raise tent", [path])


def test_a_file_changed_on_disk_is_replaced_only_on_request(qtbot, window, path):
    path.write_text("somebody else's work")
    press(qtbot, window, "Ctrl+S")
    assert "changed on disk" in answer(qtbot, window, "Cancel")
    assert path.read_text() == "somebody else's work"
    press(qtbot, window, "Ctrl+S")
    answer(qtbot, window, "Replace")
    wait_files(qtbot, window)
    assert first_name(path) == "Edited"


def test_a_failed_open_leaves_the_plan(qtbot, window, path):
    (broken := path.with_name("broken.tropi")).write_text("{")
    window.files.load(broken)
    assert "broken.tropi: line 1" in answer(qtbot, window, "OK")
    assert (window.document.plan.tasks.name[0], window.document.origin.path) == ("Edited", path)


def test_a_long_read_shows_progress_and_can_be_cancelled(qtbot, window, path, monkeypatch):
    def endless(path, options):
        for _ in range(30_000):
            options.progress(0.3)
            threading.Event().wait(0.001)
        raise Cancelled

    monkeypatch.setattr(registry, "read_file", endless)
    window.files.load(path)
    QTest.mouseClick(dialog(qtbot, window.statusBar(), QPushButton), Qt.LeftButton)
    qtbot.waitUntil(lambda: not window.files.reader.busy)
    assert window.document.plan.tasks.name[0] == "Edited"


def test_a_dropped_table_is_previewed_and_save_never_overwrites_it(qtbot, window, tmp_path):
    (table := tmp_path / "jobs.csv").write_text(text := "Task,Duration\nDig,2\n")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(table)])
    how = (Qt.CopyAction, content, Qt.LeftButton, Qt.NoModifier)
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *how))
    preview = dialog(qtbot, window, QDialog)
    qtbot.waitUntil(lambda: preview.imported is not None)
    preview.accept()
    press(qtbot, window, "Ctrl+S")
    QTest.keyClick(dialog(qtbot, window, QFileDialog), Qt.Key_Return)
    wait_files(qtbot, window)
    assert (table.read_text(), first_name(tmp_path / "jobs.tropi")) == (text, "Dig")
    assert file_dialogs.recent_files() == [tmp_path / "jobs.tropi", table]


def test_export_waits_for_the_current_schedule(qtbot, window, path):
    set_field(window.document, "links", 0, "lag", "40")
    press(qtbot, window, "Ctrl+E")
    choose_file(qtbot, window, path.with_suffix(".csv"))
    wait_files(qtbot, window)
    assert "Open fair,43," in path.with_suffix(".csv").read_text(encoding="utf-8")


def test_a_conflict_is_not_exported_as_the_old_schedule(qtbot, window, path):
    window.document.edit("Loop", with_loop(window.document.plan))
    press(qtbot, window, "Ctrl+E")
    assert "conflict" in answer(qtbot, window, "OK")


def test_closing_in_mid_solve_is_clean(qtbot, window, monkeypatch):
    stopped = threading.Event()

    def endless(plan, progress):
        try:
            while not stopped.wait(0.001):
                progress(0)
        finally:
            stopped.set()

    monkeypatch.setattr(solver, "solve", endless)
    window.document.reset(fair())
    window.close()
    qtbot.waitUntil(lambda: not shiboken6.isValid(window))
    assert stopped.wait(30)


def test_save_takes_a_cell_that_is_still_being_typed(qtbot, window, path):
    table = window.workspace.tasks
    window.workspace.bring_up(table)
    table.setCurrentIndex(table.model().index(0, 1))
    QTest.keyClick(table, Qt.Key_F2)
    QTest.keyClicks(window.focusWidget(), "Typed")
    press(qtbot, window, "Ctrl+S")
    wait_files(qtbot, window)
    assert first_name(path).endswith("Typed")


def test_quitting_asks_in_each_window_even_about_text_still_being_typed(qtbot, window, path):
    window.files.save()
    wait_files(qtbot, window)
    graph = window.workspace.graph
    double_click(graph, on_card(graph, 0))
    QTest.keyClicks(graph.editor, "Typed")
    other = window.open_another()
    other.document.reset(fair(), saved=False)
    press(qtbot, other, "Ctrl+Q")
    answer(qtbot, other, "Discard")
    assert "fair.tropi" in answer(qtbot, window, "Save")
    qtbot.waitUntil(lambda: not (shiboken6.isValid(window) or shiboken6.isValid(other)))
    assert first_name(path) == "Typed"


def test_cancel_stops_quitting(qtbot, window, path):
    other = window.open_another()
    press(qtbot, window, "Ctrl+Q")
    answer(qtbot, window, "Cancel")
    qtbot.wait(10)
    assert (window.isVisible(), other.isVisible()) == (True, True)


def test_a_plan_that_opens_during_a_save_keeps_its_own_file(qtbot, window, path, monkeypatch):
    registry.write_plan(other := path.with_name("other.tropi"), make([task("Z")]))
    was_read, write = threading.Event(), registry.write_plan
    monkeypatch.setattr(registry, "write_plan", lambda *args: was_read.wait(30) and write(*args))
    window.files.load(other)
    window.files.save()
    qtbot.waitUntil(lambda: not window.files.reader.busy)
    was_read.set()
    qtbot.waitUntil(lambda: len(window.document.plan.tasks) == 1 and not window.files.writer.busy)
    assert (window.document.origin.path, first_name(path)) == (other, "Edited")


def test_new_forgets_a_file_that_is_still_being_read(qtbot, window, path):
    window.document.undo_stack.undo()
    window.files.load(path)
    window.files.new()
    wait_files(qtbot, window)
    assert (len(window.document.plan.tasks), window.document.origin.path) == (0, None)


def test_the_prompt_for_an_import_says_that_its_file_stays(qtbot, window, tmp_path):
    (path := tmp_path / "site.xer").write_text(p6_file(activity(1)))
    window.files.open(path)
    wait_files(qtbot, window)
    set_field(window.document, "tasks", 0, "name", "Edited")
    window.close()
    assert "site.xer stays as it is" in answer(qtbot, window, "Cancel")
