"""Menus and shortcuts while a text field has the focus."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPlainTextEdit

from tests.plans import DAY, fair
from tests.ui.graph.driving import double_click, on_card
from tests.ui.support import dialog, load, press
from tropigui.ui.document.selection import Selection


@pytest.fixture(params=["card", "cell", "find", "notes"])
def field(request, qtbot, window):
    """A field that has the focus and reads "one two", while the first task is selected."""
    document, workspace = window.document, window.workspace
    load(qtbot, document, fair())
    document.select(Selection.of(document.plan, 0))
    if request.param == "card":
        workspace.graph.edit_selected()
    elif request.param == "cell":
        workspace.bring_up(workspace.tasks)
        workspace.tasks.setCurrentIndex(workspace.tasks.model().index(0, 1))
        QTest.keyClick(workspace.tasks, Qt.Key_F2)
    elif request.param == "find":
        press(qtbot, window, "Ctrl+F")
    else:
        press(qtbot, window, "F9")
        window.workspace.inspector.tasks.sections["notes"].heading.click()
        dialog(qtbot, window, QPlainTextEdit).setFocus()
    field = window.focusWidget()
    field.selectAll()
    QTest.keyClicks(field, "one two")
    return field


def text_of(field):
    return field.toPlainText() if isinstance(field, QPlainTextEdit) else field.text()


def test_deleting_a_word_never_deletes_the_task(qtbot, window, field):
    QTest.keyClick(field, Qt.Key_Home)
    press(qtbot, window, "Ctrl+Del")
    assert (len(window.document.plan.tasks), text_of(field)) == (4, "two")


@pytest.mark.parametrize("key", [Qt.Key_D, Qt.Key_E, Qt.Key_K, Qt.Key_U])
def test_a_terminals_editing_keys_never_reach_the_text(field, key):
    for kind in (QEvent.ShortcutOverride, QEvent.KeyPress):
        # Qt binds these keys only on Linux desktops. Text stands in for that: a field takes it.
        QApplication.sendEvent(field, asked := QKeyEvent(kind, key, Qt.ControlModifier, "\u200d"))
        assert text_of(field) == "one two"
        assert kind == QEvent.KeyPress or not asked.isAccepted()


def test_the_export_shortcut_reaches_the_menu(qtbot, window, field):
    press(qtbot, window, "Ctrl+E")
    assert dialog(qtbot, window, QFileDialog).windowTitle() == "Export"


def test_a_character_code_on_the_keypad_is_no_shortcut(qtbot, window, field):
    with qtbot.assertNotEmitted(window.named["level1"].triggered):
        QTest.keyClick(field, Qt.Key_1, Qt.AltModifier | Qt.KeypadModifier)


def test_the_edit_menu_acts_on_the_text(window, field):
    for name in ("selectAll", "cut", "paste", "paste", "selectAll", "copy"):
        window.named[name].trigger()
    assert text_of(field) == QApplication.clipboard().text() == "one twoone two"
    assert len(window.document.plan.tasks) == 4


def test_a_command_takes_what_is_being_typed_first(qtbot, window):
    load(qtbot, window.document, fair())
    graph = window.workspace.graph
    double_click(graph, on_card(graph, 0))
    window.document.select(Selection.of(window.document.plan, 0))
    QTest.keyClicks(graph.editor, "Typed\t7")
    press(qtbot, window, "Ctrl+Shift+D")
    tasks = window.document.plan.tasks
    assert (tasks.name[4], tasks.duration[4]) == ("Typed", 7 * DAY)
