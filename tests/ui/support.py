"""Waiting for results, and mouse gestures made of real events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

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
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)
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
