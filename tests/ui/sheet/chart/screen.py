"""A Gantt view as a user meets it: points to aim at, and the pixels that it shows."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QImage, QTextDocumentFragment, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from tests.plans import DAY
from tests.ui.support import load, show
from tropigui.plan.time.points import wall_of
from tropigui.ui.sheet.chart.view import GanttView


def pixels_of(image):
    image = image.convertToFormat(QImage.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1).copy()


class Screen:
    def __init__(self, qtbot, document, plan, height=300):
        self.view = show(qtbot, GanttView(document), 900, height)
        self.canvas, self.camera = self.view.canvas, self.view.canvas.camera
        self.port = self.canvas.viewport()
        load(qtbot, document, plan)
        QApplication.processEvents()

    def point(self, when, line):
        """`when` is a number of days or a date. Worked out here, not by the view's own map."""
        position = when * DAY if isinstance(when, int | float) else wall_of(when)
        (begin, end), plot = self.camera.span, self.camera.plot
        x = plot.left() + plot.width() * (position - begin) / (end - begin)
        y = plot.top() + (line + 0.5 - self.camera.top_line) * self.camera.row_height
        return QPoint(round(x), round(y))

    def name_point(self, line):
        return QPoint(3, self.point(0, line).y())

    def pixels(self):
        return pixels_of(self.port.grab().toImage())

    def color(self, when, line, down=6):
        """A little below the middle of the line, where no link or name runs."""
        point = self.point(when, line)
        return int(self.pixels()[point.y() + down, point.x()])

    def count(self, color):
        """How many pixels of the plot have this colour."""
        plot = self.camera.plot.toRect()
        return int((self.pixels()[plot.top() : plot.bottom(), plot.left() :] == color.rgb()).sum())

    def lines(self):
        chart = self.view.source.chart
        rows = chart.rows.row_at.tolist()
        return [
            chart.plan.tasks.id[r] if r >= 0 else f"[{chart.rows.title(chart.plan, r)}]"
            for r in rows
        ]

    def click(self, point, modifiers=Qt.NoModifier):
        QTest.mouseClick(self.port, Qt.LeftButton, modifiers, point)

    def key(self, key, modifiers=Qt.NoModifier):
        QTest.keyClick(self.canvas, key, modifiers)

    def wheel(self, point, notches, modifiers=Qt.NoModifier):
        at, turn = QPointF(point), QPoint(0, 120 * notches)
        event = QWheelEvent(at, at, QPoint(), turn, Qt.NoButton, modifiers, Qt.NoScrollPhase, False)
        QApplication.sendEvent(self.port, event)

    def hover(self, point):
        event = QHelpEvent(QEvent.ToolTip, point, self.port.mapToGlobal(point))
        QApplication.sendEvent(self.port, event)
        text = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
        QToolTip.hideText()
        return text


def selected(document):
    return document.plan.tasks.id[document.selection.task_rows(document.plan)].tolist()


def starts(document):
    return (document.solver.schedule.start / DAY).tolist()
