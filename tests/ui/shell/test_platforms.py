"""What other systems and smaller screens ask of the window."""

import os
import re
import subprocess
import sys
from collections import Counter

import pytest
from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QMenu, QSlider

from tests.plans import fair, with_loop
from tests.ui.support import dialog, load, wait_files
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import write_plan
from tropigui.ui.shell.window import MainWindow
from tropigui.ui.widgets import messages

TAKEN_BY_MACOS = {"Ctrl+H", "Ctrl+Alt+H", "Ctrl+M", "Ctrl+Space", "Ctrl+Tab", "Ctrl+`"}
TAKEN_BY_MACOS |= {"Ctrl+Shift+Q", "Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5", "F11"}

ARROWS = ("Left", "Right", "Up", "Down")
MOVES = {*ARROWS, "Home", "End", "PgUp", "PgDown", "Ctrl+Left", "Ctrl+Right"}
MOVES |= {"Ctrl+Home", "Ctrl+End", "Ctrl+Up", "Ctrl+Down"}
TYPING = {
    "linux": MOVES | {"Ctrl+Shift+A", "Ctrl+Shift+U", "Ctrl+Shift+E", "Ctrl+.", "Ctrl+;"},
    "win32": MOVES,
    "darwin": MOVES | {f"Alt+{key}" for key in (*ARROWS, "Del", "Backspace")},
}
"""Keys of Qt's text fields and of input methods, apart from those that `TextKeys` settles."""
ACT_ON_TEXT_TOO = {"undo", "redo", "cut", "copy", "paste", "delete", "selectAll"}

OPENED_BY_FINDER = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from tests.private import live_in
from tests.running import settle
from tropigui.ui.launch import _application, open_window
from tropigui.ui.shell.window import MainWindow

def finder():
    for path in sys.argv[2:]:
        QApplication.sendEvent(application, QFileOpenEvent(path))
        for window in MainWindow._open:
            settle(window)
    print(*(window.document.origin.path.name for window in MainWindow._open))
    application.exit()

live_in(sys.argv[1])
application = _application([])
QTimer.singleShot(0, finder)
open_window(None, None)
"""


@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_no_key_is_taken_twice_or_by_the_system(monkeypatch, platform):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        window = MainWindow()
    window.deleteLater()
    actions = {action for menu in window.findChildren(QMenu) for action in menu.actions()}
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []
    assert keys.keys() & TAKEN_BY_MACOS == (set() if platform == "darwin" else {"Ctrl+H"})
    assert window.named["settings"].menuRole() == QAction.NoRole


@pytest.mark.parametrize("platform", TYPING)
def test_no_shortcut_clashes_with_typing(monkeypatch, platform):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        window = MainWindow()
    window.deleteLater()

    def clashes(text):
        held, key = re.fullmatch(r"((?:\w+\+)*)(.+)", text).groups()
        held = set(held.split("+")) - {"", "Shift"}
        third_level = {"linux": set(), "win32": {"Ctrl", "Alt"}, "darwin": {"Alt"}}[platform]
        return (
            (len(key) == 1 and held in (set(), third_level))
            or not TYPING[platform].isdisjoint({text, text.replace("Shift+", "")})
            or (platform == "darwin" and (key == "Ins" or "Meta" in held))
        )

    actions = [x for x in window.findChildren(QAction) if x.objectName() not in ACT_ON_TEXT_TOO]
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert len(keys) > 50
    assert list(filter(clashes, keys)) == []


def test_finder_opens_each_file_in_one_window(tmp_path, pytestconfig):
    paths = [tmp_path / f"{name}.tropi" for name in "aba"]
    for path in paths:
        write_plan(path, fair())
    command = [sys.executable, "-c", OPENED_BY_FINDER, tmp_path, *paths]
    run = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, timeout=60)
    assert (run.returncode, run.stdout.split()) == (0, [b"a.tropi", b"b.tropi"])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_recent_file_whose_name_is_not_text_opens_again(qtbot, window, tmp_path):
    write_plan(path := tmp_path / os.fsdecode(b"caf\xe9 100%.tropi"), fair())
    window.files.load(path)
    wait_files(qtbot, window)
    window.files.new()
    menu = window.menuBar().actions()[0].menu()
    menu.aboutToShow.emit()
    (recent,) = (m for m in menu.findChildren(QMenu) if "Recent" in m.title())
    assert recent.actions()[0].text().endswith("caf\ufffd 100%.tropi")
    recent.actions()[0].trigger()
    wait_files(qtbot, window)
    assert (window.document.origin.path, window.document.plan) == (path, fair())


OPENERS = {
    **{
        name: lambda window, name=name: window.named[name].trigger()
        for name in ("calendar", "settings", "shortcuts", "manual", "saveAs")
    },
    "table": lambda window: window.files.preview_table(b"Name\nDig", ReadOptions(), print),
    "message": lambda window: messages.tell_notes(window, "Changes:", ["Long words. " * 80] * 8),
}


@pytest.mark.parametrize("room", [QSize(790, 560), QSize(630, 400)], ids=["small", "tiny"])
@pytest.mark.parametrize("name", OPENERS)
def test_a_dialog_and_its_buttons_fit_a_small_screen(qtbot, window, monkeypatch, name, room):
    monkeypatch.setattr("tropigui.ui.widgets.fit_to_screen.room_on_screen", lambda _: room)
    load(qtbot, window.document, fair(calendar={"start": "2026-03-02"}))
    OPENERS[name](window)
    shown = dialog(qtbot, window, QDialog)
    qtbot.wait(20)
    assert shown.size().boundedTo(room) == shown.size()
    for box in shown.findChildren(QDialogButtonBox):
        assert box.isVisible()
        assert shown.rect().contains(QRect(box.mapTo(shown, box.rect().topLeft()), box.size()))
    shown.reject()


def test_a_slider_that_is_disabled_passes_its_focus_to_no_field(qtbot, window):
    load(qtbot, window.document, fair())
    slider = window.findChild(QSlider, "scheduleSlider")
    slider.setFocus()
    load(qtbot, window.document, with_loop(fair()))
    assert not slider.isEnabled()
    assert not isinstance(window.focusWidget(), QLineEdit)
    load(qtbot, window.document, fair())
    assert slider.hasFocus()
