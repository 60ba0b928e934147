"""Waiting for results, and gestures and dialogs driven by real events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox

PATIENCE_MS = 60_000


def wait_solved(qtbot, document):
    qtbot.waitUntil(lambda: not document.solver.solving, timeout=PATIENCE_MS)


def load(qtbot, document, plan):
    document.reset(plan)
    wait_solved(qtbot, document)


def show(qtbot, widget, width=1000, height=600):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    with qtbot.waitExposed(widget):
        widget.show()
    activate(qtbot, widget)
    return widget


def drag(widget, start, end, button=Qt.LeftButton, modifiers=Qt.NoModifier, release=True):
    QTest.mousePress(widget, button, modifiers, start)
    for k in range(1, 5):
        QTest.mouseMove(widget, start + QPoint(end - start) * (k / 4))
    if release:
        QTest.mouseRelease(widget, button, modifiers, end)


def type_over(widget, text, key=Qt.Key_Return):
    widget.selectAll()
    QTest.keyClick(widget, Qt.Key_Delete)
    QTest.keyClicks(widget, text)
    QTest.keyClick(widget, key)


def activate(qtbot, widget):
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)


def press(qtbot, window, keys):
    """A shortcut, such as "Ctrl+S"."""
    activate(qtbot, window)
    QTest.keySequence(window.focusWidget() or window, QKeySequence(keys))


def dialog(qtbot, window, kind):
    """The dialog of this kind that is open, or is about to be."""

    def visible():
        return [found for found in window.findChildren(kind) if found.isVisible()]

    qtbot.waitUntil(lambda: bool(visible()), timeout=PATIENCE_MS)
    return visible()[-1]


def answer(qtbot, window, label):
    """Click a button of the message box, and return what the box said."""
    box = dialog(qtbot, window, QMessageBox)
    text = box.text()
    (button,) = (b for b in box.buttons() if label in b.text().replace("&", ""))
    QTest.mouseClick(button, Qt.LeftButton)
    return text


def choose_file(qtbot, window, path):
    chooser = dialog(qtbot, window, QFileDialog)
    field = chooser.findChild(QLineEdit, "fileNameEdit")
    field.setText(str(path))
    QTest.keyClick(field, Qt.Key_Return)


def wait_files(qtbot, window):
    workers = (window.files.reader, window.files.writer, window.exports.worker)
    qtbot.waitUntil(lambda: not any(worker.busy for worker in workers), timeout=PATIENCE_MS)
    wait_solved(qtbot, window.document)
