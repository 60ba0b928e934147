import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, make, task, with_loop
from tests.ui.support import PATIENCE_MS, load, show, wait_solved
from tropigui.plan.time.points import SOONEST
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_objective
from tropigui.ui.inspector.topics.trade_off import TradeOffPanel


def priced():
    tasks = [
        task("Long", 9, sync_group="<b>R&D"),
        task("Late", earliest_start=3, sync_group="<b>R&D"),
        task("C", 8, sync_group="Crane"),
        task("D", earliest_start=2, sync_group="Crane"),
    ]
    return make(tasks, tighten="each")


@pytest.fixture
def panel(qtbot, document):
    panel = show(qtbot, TradeOffPanel(document), 340, 600)
    load(qtbot, document, priced())
    settle(qtbot, panel)
    return panel


def settle(qtbot, panel):
    qtbot.waitUntil(lambda: not panel.curve.worker.busy, timeout=PATIENCE_MS)
    qtbot.wait(20)


def at(panel, day, figure):
    return panel.plot.mapFromScene(panel.plot.plotItem.vb.mapViewToScene(QPointF(day, figure)))


def test_each_group_has_a_curve_and_a_click_sets_the_deadline(qtbot, document, panel):
    curves = {name: (figures // DAY).tolist() for name, figures, _ in panel.plot.curves}
    assert curves == {"θ": [3, 2, 1, 0, 0], "<b>R&D": [3, 2, 1, 0, 0], "Crane": [1, 0, 0, 0, 0]}
    image = panel.plot.viewport().grab().toImage()
    assert image.pixelColor(at(panel, 9, 1)) == theme.colors().highlight
    QTest.mouseClick(panel.plot.viewport(), Qt.LeftButton, pos=at(panel, 10.2, 1))
    assert document.plan.deadline == 10 * DAY and not panel.curve.worker.busy
    assert "&lt;b&gt;R&amp;D: 2 days" in panel.readout.text()
    wait_solved(qtbot, document)
    assert document.solver.current.optimum.theta == 2 * DAY


def test_the_keys_and_the_buttons_choose_too(document, panel):
    for key in (Qt.Key_Left, Qt.Key_Return):
        QTest.keyClick(panel.plot, key)
    assert document.plan.deadline == 11 * DAY
    QTest.mouseClick(panel.soonest_button, Qt.LeftButton)
    assert document.plan.deadline == SOONEST and not panel.open_button.isChecked()


def test_it_says_why_there_is_no_plot(qtbot, document, panel):
    document.edit("Loop", with_loop(document.plan))
    settle(qtbot, panel)
    assert "until a schedule fits" in panel.summary.text() and not panel.plot.isVisible()
    document.undo_stack.setIndex(0)
    settle(qtbot, panel)
    assert panel.plot.isVisible()


def test_a_later_finish_is_the_users_choice_under_finish_first(qtbot, document, panel):
    set_objective(document, "finish-then-spread")
    settle(qtbot, panel)
    assert panel.soonest_button.isChecked() and panel.plot.curves[0].figures[-1] == 0
    QTest.mouseClick(panel.plot.viewport(), Qt.LeftButton, pos=at(panel, 10.2, 1))
    wait_solved(qtbot, document)
    assert document.plan.objective == "start-spread"
    assert document.solver.current.optimum.theta == 2 * DAY
