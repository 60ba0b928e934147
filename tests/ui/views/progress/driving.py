from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

from tests.ui.support import PATIENCE_MS, dialog, press, type_over, wait_solved
from tropigui.plan.edits.actuals import FACT_FIELDS
from tropigui.plan.text.field_text import to_text
from tropigui.ui.views.progress.menu import BaselineNameDialog


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.views["progress"].tracker.worker.busy, timeout=PATIENCE_MS)
    wait_solved(qtbot, window.document)


def lines(qtbot, window):
    """Those of the page in view."""
    settle(qtbot, window)
    page = window.views["progress"].panel.currentWidget()
    qtbot.waitUntil(lambda: not page.busy, timeout=PATIENCE_MS)
    return [page.list.item(row).text() for row in range(page.list.count())]


def set_status_date(qtbot, window, text):
    press(qtbot, window, "Ctrl+U")
    type_over(window.focusWidget(), text)
    return lines(qtbot, window)


def keep_baseline(qtbot, window, name):
    press(qtbot, window, "Ctrl+B")
    type_over(dialog(qtbot, window, BaselineNameDialog).name, name)
    settle(qtbot, window)


def click(qtbot, window, name):
    buttons = window.views["progress"].panel.findChildren(QToolButton)
    (button,) = (each for each in buttons if each.defaultAction() is window.named[name])
    assert button.isVisible()
    QTest.mouseClick(button, Qt.LeftButton)
    settle(qtbot, window)


def facts(document, row):
    plan = document.plan
    return [to_text(plan, name, getattr(plan.tasks, name)[row]) for name in FACT_FIELDS]
