from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSlider

from tests.plans import fair, make, task
from tests.ui.sheet.chart.screen import starts
from tests.ui.support import drag, load, show, wait_solved
from tropigui.ui.document.commands.edits import set_deadline
from tropigui.ui.sheet.chart.slider_bar import SliderBar
from tropigui.ui.theme import LIGHT


@pytest.fixture
def bar(qtbot, document):
    return show(qtbot, SliderBar(document), 800, 60)


def along(slider, share):
    return QPoint(round(8 + share * (slider.width() - 16)), slider.height() // 2)


@pytest.mark.parametrize("grabbed", [0, 0.5], ids=["handle", "groove"])
def test_one_drag_is_one_undo_step_and_the_bars_follow_live(open_chart, bar, document, grabbed):
    screen, slider = open_chart(fair()), bar.findChild(QSlider, "scheduleSlider")
    drag(slider, along(slider, grabbed), along(slider, 1.1), release=False)
    assert starts(document) == [4, 6, 9, 8] and screen.color(9.5, 3) == LIGHT.accent.rgb()
    QTest.mouseRelease(slider, Qt.LeftButton, pos=along(slider, 1.1))
    drag(slider, along(slider, 1), along(slider, 0.5))
    assert document.undo_stack.count() == 2
    document.undo_stack.setIndex(0)
    assert slider.value() == 0 and starts(document) == [1, 3, 6, 1]


@pytest.mark.parametrize(("at", "key"), [(0, Qt.Key_Right), (1, Qt.Key_Left)])
def test_every_key_step_moves_a_bar_and_none_is_skipped(qtbot, bar, document, at, key):
    load(qtbot, document, fair(choice={"at": at}))
    seen = [starts(document)]
    while len(seen) < 9:
        QTest.keyClick(bar.slider, key)
        assert starts(document) != seen[-1]
        seen.append(starts(document))
    assert set(range(2, 8)) <= {each[3] for each in seen}


def test_a_saved_position_is_shown_and_not_rounded(qtbot, bar, document):
    load(qtbot, document, fair(choice={"at": 0.12345}))
    assert bar.slider.value() == 123 and document.plan.at == Decimal("0.12345")
    assert not document.undo_stack.count()


def test_a_stuck_slider_says_why_and_a_deadline_frees_it(qtbot, bar, document):
    assert not bar.slider.isEnabled()
    load(qtbot, document, make([task("A", 3)]))
    assert not bar.slider.isEnabled() and "later deadline" in bar.title.text()
    set_deadline(document, "10")
    wait_solved(qtbot, document)
    assert bar.slider.isEnabled() and bar.title.text() == "Choose among the best schedules"
    QTest.keyClick(bar.slider, Qt.Key_End)
    assert starts(document) == [7]


def test_a_slider_without_room_offers_a_tolerance_if_that_helps(qtbot, bar, document):
    load(qtbot, document, make([task("A", latest_start=0), task("B")]))
    assert bar.allow_button.text() == "Accept a wider spread"
    QTest.mouseClick(bar.allow_button, Qt.LeftButton)
    wait_solved(qtbot, document)
    assert not bar.allow_button.isVisible()
    QTest.keyClick(bar.slider, Qt.Key_End)
    assert starts(document) == [0, 1]
    load(qtbot, document, make([task("A", latest_start=0), task("B", latest_start=0)]))
    assert not bar.slider.isEnabled() and not bar.allow_button.isVisible()
