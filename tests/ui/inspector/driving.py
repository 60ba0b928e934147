"""Reading and clicking the inspector's lists and sections."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tropigui.ui.document.selection import Selection


def select(document, tasks=(), links=()):
    document.select(Selection.of(document.plan, tasks, links))


def lines(view):
    return [view.lines.line(row) for row in range(view.lines.rowCount())]


def listed(view):
    return [(line.text, line.amount) for line in lines(view)]


def middle(view, row):
    QApplication.processEvents()
    return view.visualRect(view.lines.index(row)).center()


def click_line(view, row):
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=middle(view, row))


def click(button):
    QApplication.processEvents()
    assert button.isVisible()
    point = button.rect().center()
    point.setX(8)
    QTest.mouseClick(button, Qt.LeftButton, pos=point)


def unfold(page, name):
    if not page.sections[name].heading.isChecked():
        click(page.sections[name].heading)
