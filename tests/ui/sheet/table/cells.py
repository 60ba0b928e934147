"""Reading a table, and working it with real events."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox

from tropigui.ui.sheet.table.cells.tasks import TaskCells
from tropigui.ui.sheet.table.delegate import CellNote

_KEYS = {"\t": Qt.Key_Tab, "\n": Qt.Key_Return, "\x1b": Qt.Key_Escape}


def column_of(table, field):
    return [column.field for column in table.model().columns].index(field)


def cell(table, row, field):
    return table.model().index(row, column_of(table, field))


def texts(table, field):
    """A column, without the blank row."""
    return [cell(table, row, field).data() for row in range(table.model().rowCount() - 1)]


def title(table, field):
    return table.model().headerData(column_of(table, field), Qt.Horizontal)


def cursor(table):
    return table.currentIndex().row(), table.model().columns[table.currentIndex().column()].field


def click(table, row, field, modifiers=Qt.NoModifier):
    point = table.visualRect(cell(table, row, field)).center()
    QTest.mouseClick(table.viewport(), Qt.LeftButton, modifiers, point)


def select_block(table, first, last):
    click(table, *first)
    click(table, *last, Qt.ShiftModifier)


def click_title(table, field):
    header = table.horizontalHeader()
    point = table.visualRect(cell(table, 0, field)).center()
    point.setY(header.height() // 2)
    QTest.mouseClick(header.viewport(), Qt.LeftButton, Qt.NoModifier, point)


def press(key, modifiers=Qt.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifiers)


def type_keys(text):
    """Each key goes to whatever has the focus by then."""
    for character in text:
        press(_KEYS.get(character, character))


def editor(table):
    return next((edit for edit in table.findChildren(QLineEdit) if edit.isVisible()), None)


def note(table):
    label = table.findChild(CellNote)
    return label.text() if label.isVisible() else ""


def paste(table, text):
    QGuiApplication.clipboard().setText(text)
    return table.paste_cells()


def message(table):
    return "".join(box.text() for box in table.findChildren(QMessageBox))


def every_field_in_use(plan):
    return [column.field for column in TaskCells.columns(plan) if column.in_use(plan)]
