"""The sheet in the whole window, worked with real events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.outlines import shape
from tests.plans import DAY
from tests.ui.sheet.table.cells import cell, click, texts
from tests.ui.support import load, press, wait_solved


class Sheet:
    def __init__(self, qtbot, window, plan):
        self.qtbot, self.window, self.document = qtbot, window, window.document
        self.table, self.canvas = window.workspace.tasks, window.workspace.gantt.canvas
        self.port = self.canvas.viewport()
        window.resize(1500, 800)
        load(qtbot, self.document, plan)
        QApplication.processEvents()

    @property
    def shape(self):
        return shape(self.document.plan)

    @property
    def notice(self):
        return self.window.statusBar().currentMessage()

    def names(self):
        return texts(self.table, "name")

    def click(self, name, field="name", modifiers=Qt.NoModifier):
        index = cell(self.table, self.names().index(name), field)
        self.table.scrollTo(index)
        click(self.table, index.row(), field, modifiers)

    def pick_row(self, name):
        self.click(name)
        QTest.keyClick(self.table, Qt.Key_Space, Qt.ShiftModifier)

    def press(self, keys):
        press(self.qtbot, self.window, keys)
        self.settle()

    def settle(self):
        wait_solved(self.qtbot, self.document)
        QApplication.processEvents()

    def point(self, name, day):
        """On the chart, at the height at which the *table* shows that row."""
        row = self.table.visualRect(cell(self.table, self.names().index(name), "name")).center()
        y = self.port.mapFromGlobal(self.table.viewport().mapToGlobal(row)).y()
        (begin, end), plot = self.canvas.camera.span, self.canvas.camera.plot
        return QPoint(round(plot.width() * (day * DAY - begin) / (end - begin)), y)

    def click_chart(self, name, day):
        QTest.mouseClick(self.port, Qt.LeftButton, Qt.NoModifier, self.point(name, day))

    def selected(self):
        plan = self.document.plan
        return [plan.id_at(end) for end in self.document.selection.ends(plan).tolist()]
