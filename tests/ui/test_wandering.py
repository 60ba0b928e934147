"""A seeded walk of clicks, drags, keys and menus over the whole window, with every feature in use.

An exception or a Qt warning fails it, and so does any state that would not reopen the same.
`WANDERING_SEEDS=50` walks further.
"""

import os
import random
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QTabBar, QWidget

from tests.plans import reopened
from tests.ui.support import drag, load, wait_solved
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import read_file
from tropigui.plan.edits.calendar import on_one_clock, with_calendar
from tropigui.plan.edits.tasks import remove

EVERY_FIELD = Path(__file__).parents[1] / "compatibility" / "version-3.tropi"
VIEWS = [f"view-{name}" for name in ("resources", "progress", "cost", "risk", "maths")]
TEXTS = (
    *("2", "0", "-1", "3ed", "36eh", "1/7", "50%", "2026-03-11", "soonest", "<b>x", "A / B", ""),
    *("£320/day", "12 Mar 14:00"),
)
KEYS = (
    *(Qt.Key_Up, Qt.Key_Down, Qt.Key_Left, Qt.Key_Right, Qt.Key_Tab, Qt.Key_Return, Qt.Key_F2),
    *(Qt.Key_Escape, Qt.Key_Insert, Qt.Key_End, Qt.Key_PageDown, Qt.Key_Space),
)


def commands_in(menu):
    menu.aboutToShow.emit()
    for action in menu.actions():
        if action.menu():
            yield from commands_in(action.menu())
        elif action.isEnabled() and action.isVisible() and not action.isSeparator():
            yield action


class Wanderer:
    def __init__(self, window, seed):
        self.window, self.draw = window, random.Random(seed)

    def step(self):
        front = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        if front is None:
            self.window.activateWindow()
            moves = (self.click, self.click, self.drag, self.key, self.type, self.menu, self.tab)
            self.draw.choice(moves)(self.window)
        elif isinstance(front, QFileDialog | QPrintDialog):
            front.reject()
        elif isinstance(front, QDialog) and self.draw.random() < 0.6:
            self.draw.choice((self.click, self.key, self.type))(front)
        else:
            QTest.keyClick(front, self.draw.choice((Qt.Key_Down, Qt.Key_Return, Qt.Key_Escape)))

    def spot(self, top):
        area = (
            top
            if isinstance(top, QDialog)
            else self.draw.choice((top.workspace,) * 3 + (top.strip, top.view_list))
        )
        point = QPoint(self.draw.randrange(area.width()), self.draw.randrange(area.height()))
        widget = area.childAt(point) or area
        return widget, widget.mapFrom(area, point)

    def click(self, top):
        widget, point = self.spot(top)
        modifier = self.draw.choice((Qt.NoModifier,) * 4 + (Qt.ShiftModifier, Qt.ControlModifier))
        QTest.mouseClick(widget, Qt.LeftButton, modifier, point)
        if self.draw.random() < 0.2 and widget.isVisible():
            QTest.mouseDClick(widget, Qt.LeftButton, modifier, point)

    def drag(self, top):
        widget, point = self.spot(top)
        by = QPoint(self.draw.randint(-120, 120), self.draw.randint(-40, 40))
        drag(widget, point, point + by)

    def key(self, top):
        QTest.keyClick(top.focusWidget() or top, self.draw.choice(KEYS))

    def type(self, top):
        for letter in self.draw.choice(TEXTS):
            QTest.keyClicks(top.focusWidget() or top, letter)
        QTest.keyClick(top.focusWidget() or top, Qt.Key_Return)

    def menu(self, top):
        """Any but File and Help, which lead out of the plan."""
        menu = self.draw.choice(top.menuBar().actions()[1:-1]).menu()
        if commands := list(commands_in(menu)):
            self.draw.choice(commands).trigger()

    def tab(self, top):
        bar = self.draw.choice([x for x in top.findChildren(QTabBar) if x.isVisible()] or [None])
        if bar and bar.count():
            middle = bar.tabRect(self.draw.randrange(bar.count())).center()
            QTest.mouseClick(bar, Qt.LeftButton, Qt.NoModifier, middle)


@pytest.mark.parametrize("seed", range(int(os.environ.get("WANDERING_SEEDS", "3"))))
def test_every_state_on_the_way_reopens_the_same(qtbot, window, seed):
    document, plan = window.document, read_file(EVERY_FIELD, ReadOptions()).plan
    load(qtbot, document, (plan, on_one_clock(plan), with_calendar(plan, None))[seed % 3])
    wanderer, seen = Wanderer(window, seed), [document.plan]
    for _ in range(300):
        wanderer.step()
        QApplication.processEvents()
        if wanderer.draw.random() < 0.7:
            wait_solved(qtbot, document)
        if document.plan is not seen[-1]:
            seen.append(document.plan)
            assert reopened(document.plan) == document.plan
    assert len(seen) > 5
    for widget in reversed(window.findChildren(QWidget)):
        if widget.isWindow() and widget.isVisible():
            widget.close()


@pytest.mark.parametrize("shown", ["explain-theta", "explain-finish", *VIEWS])
def test_every_page_outlives_the_last_task(qtbot, window, shown):
    document, plan = window.document, read_file(EVERY_FIELD, ReadOptions()).plan
    load(qtbot, document, plan)
    window.named[shown].trigger()
    wait_solved(qtbot, document)
    document.edit("Delete", remove(plan, range(len(plan.tasks))))
    wait_solved(qtbot, document)
    window.grab()
    assert not len(document.plan.tasks)
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert document.plan == plan
