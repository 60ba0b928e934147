import json
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

import tropigui
from tests.plans import fair, make, task
from tests.ui.support import PATIENCE_MS, answer, load, press, wait_files
from tropigui.formats.registry import write_plan
from tropigui.ui.document import autosave
from tropigui.ui.document.autosave import data_folder
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.shell.crashes import log_path, reporting_exceptions
from tropigui.ui.shell.window import MainWindow

TWO_WINDOWS_AT_WORK = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from tests.private import live_in
from tropigui.ui.document.commands import edits as commands
from tropigui.ui.shell.window import MainWindow

live_in(sys.argv[1])
application = QApplication([])
for name in ("First", "Second"):
    window = MainWindow()
    window.files.load(Path(sys.argv[2]))
    while window.files.reader.busy:
        application.processEvents()
    commands.set_field(window.document, "tasks", 0, "name", name)
application.exec()
"""

COPY_AND_QUIT = """
import sys
from tests.plans import fair
from tests.running import application, open_window

with application(sys.argv[1]):
    window = open_window(fair())
    for name in ("selectAll", "copy", "quit"):
        window.named[name].trigger()
"""

FAULTS_INSIDE_QT = """
import sys
from tests.plans import fair
from tests.running import application, open_window
from tropigui.ui.document.commands import edits as commands

sys.excepthook = lambda kind, *_: print(kind.__name__)
with application(sys.argv[1]):
    window = open_window(fair())
    from tropigui.ui.dialogs.calendar.holidays import HolidaysBox  # Late, as dialogs are.
    box = HolidaysBox(2026, 2027)
    box.country = None
    window.document.solver.follow = lambda plan: [][0]
    rename = lambda: commands.set_field(window.document, "tasks", 0, "name", "Edited")
    for act in (rename, box.show):
        try:
            act()
        except Exception as error:
            print(type(error).__name__)
"""


def drafts():
    return list(data_folder().glob("recovery/*.json"))


@pytest.fixture
def edited(qtbot, window, monkeypatch):
    monkeypatch.setattr(autosave, "_DELAY_MS", 0)
    load(qtbot, window.document, fair())
    set_field(window.document, "tasks", 0, "name", "Edited")
    qtbot.waitUntil(lambda: len(drafts()) == 1)


def test_the_work_of_two_killed_windows_is_recovered(qtbot, window, tmp_path, pytestconfig):
    write_plan(path := tmp_path / "fair.tropi", fair())
    command = [sys.executable, "-c", TWO_WINDOWS_AT_WORK, data_folder().parent, path]
    with subprocess.Popen(command, cwd=pytestconfig.rootpath) as other:
        try:
            qtbot.waitUntil(lambda: len(drafts()) == 2, timeout=PATIENCE_MS)
            window.recovery.offer()
            assert not window.findChildren(QMessageBox), "its owner is still running"
        finally:
            other.kill()

    window.recovery.offer()
    assert "fair.tropi" in answer(qtbot, window, "Recover")
    answer(qtbot, window, "Recover")
    windows = list(MainWindow._open)
    for each in windows:
        wait_files(qtbot, each)
    assert {each.document.plan.tasks.name[0] for each in windows} == {"First", "Second"}
    assert all(each.isWindowModified() for each in windows)
    press(qtbot, window, "Ctrl+S")
    wait_files(qtbot, window)
    assert tropigui.load(path).tasks[0].name == window.document.plan.tasks.name[0]
    assert len(drafts()) == 1


def test_a_draft_is_its_windows_own_and_goes_when_nothing_is_unsaved(window, edited):
    other = window.open_another()
    other.recovery.offer()
    assert not other.findChildren(QMessageBox)
    other.close()
    assert tropigui.load(drafts()[0].with_suffix(".tropi")).tasks[0].name == "Edited"
    window.document.undo_stack.undo()
    assert list(data_folder().glob("recovery/*")) == []


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_shown_and_logged_and_the_plan_saves(
    qtbot, window, edited, tmp_path
):
    with reporting_exceptions():
        QTimer.singleShot(0, lambda: 1 / 0)
        assert "can be saved" in answer(qtbot, window, "OK")
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    window.files.save_to(tmp_path / "rescued.tropi")
    wait_files(qtbot, window)
    assert tropigui.load(tmp_path / "rescued.tropi").tasks[0].name == "Edited"


def test_quitting_with_tasks_on_the_clipboard_is_no_crash(tmp_path):
    assert subprocess.run([sys.executable, "-c", COPY_AND_QUIT, tmp_path]).returncode == 0


@pytest.mark.parametrize(
    "lock", [b"", bytes(80), b"\xff\xfe noise", b"1\ntropigui\nanother host\nits id\nits boot\n"]
)
def test_work_is_offered_whatever_became_of_its_lock(qtbot, window, lock):
    (folder := data_folder() / "recovery").mkdir(parents=True)
    write_plan(folder / "work.tropi", fair())
    (folder / "work.lock").write_bytes(lock)
    (folder / "work.json").write_bytes(lock)
    window.recovery.offer()
    answer(qtbot, window, "Recover")
    wait_files(qtbot, window)
    assert window.document.plan == fair()


@pytest.mark.parametrize("opened", ["fair.tropi", "other.tropi"])
def test_a_file_opened_at_launch_does_not_replace_recovered_work(qtbot, window, tmp_path, opened):
    write_plan(tmp_path / opened, fair())
    (folder := data_folder() / "recovery").mkdir(parents=True)
    write_plan(folder / "work.tropi", work := make([task("Unsaved")]))
    about = {"path": str(tmp_path / "fair.tropi"), "stamp": [0, 0]}
    (folder / "work.json").write_text(json.dumps(about))
    window.files.load(tmp_path / opened)
    window.recovery.offer()
    qtbot.waitUntil(lambda: not window.files.reader.busy)
    answer(qtbot, window, "Recover")
    expected = [work] if opened == "fair.tropi" else [fair(), work]
    others = [x for x in MainWindow._open if x is not window]
    qtbot.waitUntil(lambda: [x.document.plan for x in (window, *others)] == expected)
    assert not window.files.postponed
    assert not any(box.isVisible() for box in window.findChildren(QMessageBox))


def test_a_running_windows_draft_is_not_offered_though_its_lock_is_emptied(window, edited):
    drafts()[0].with_suffix(".lock").write_bytes(b"")
    assert autosave.Draft.abandoned() == []


def test_what_a_killed_first_autosave_left_is_removed(window):
    (folder := data_folder() / "recovery").mkdir(parents=True)
    for name in ("work.lock", ".work.tropi.0123abcd.tropigui.tmp", "earlier.json"):
        (folder / name).write_text("half")
    window.recovery.offer()
    assert not window.findChildren(QMessageBox)
    assert list(folder.iterdir()) == []


def test_a_failed_autosave_is_tried_again_without_another_edit(qtbot, window, monkeypatch):
    monkeypatch.setattr(autosave, "_DELAY_MS", 0)
    monkeypatch.setattr(autosave, "_RETRY_MS", 10)
    data_folder().mkdir(parents=True)
    (obstacle := data_folder() / "recovery").touch()
    load(qtbot, window.document, fair())
    set_field(window.document, "tasks", 0, "name", "Edited")
    qtbot.waitUntil(lambda: "Autosave failed" in window.statusBar().currentMessage())
    obstacle.unlink()
    qtbot.waitUntil(lambda: len(drafts()) == 1)
    assert tropigui.load(drafts()[0].with_suffix(".tropi")).tasks[0].name == "Edited"


def test_a_fault_in_a_method_that_qt_calls_is_an_exception_and_no_crash(tmp_path):
    run = subprocess.run([sys.executable, "-c", FAULTS_INSIDE_QT, tmp_path], capture_output=True)
    assert (run.returncode, run.stdout.split()) == (0, [b"IndexError", b"AttributeError"])


def test_a_draft_has_the_uid_that_the_plan_was_saved_with(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr(autosave, "_DELAY_MS", 0)
    load(qtbot, window.document, fair(calendar={"start": "2026-03-02"}))
    window.files.save_to(tmp_path / "fair.tropi")
    wait_files(qtbot, window)
    set_field(window.document, "tasks", 0, "name", "Other")
    qtbot.waitUntil(lambda: any(data_folder().rglob("*.tropi")), timeout=PATIENCE_MS)
    (draft,) = data_folder().rglob("*.tropi")
    assert tropigui.load(draft).uid == tropigui.load(tmp_path / "fair.tropi").uid is not None
