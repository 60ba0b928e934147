from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QSlider

from tests.plans import fair, make, task
from tests.ui.sheet.chart.screen import starts
from tests.ui.support import drag, load, show, type_over, wait_solved
from tropigui.ui.sheet.chart.slider_bar import ChoiceBar
from tropigui.ui.theme import LIGHT


@pytest.fixture
def bar(qtbot, document):
    return show(qtbot, ChoiceBar(document), 800, 60)


def along(slider, share):
    return QPoint(round(6 + share * (slider.width() - 12)), slider.height() // 2)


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


def test_a_stuck_slider_says_why_and_finish_by_frees_it(qtbot, bar, document):
    assert not bar.slider.isEnabled() and not bar.stuck_label.isVisible()
    load(qtbot, document, make([task("A", 3)]))
    assert not bar.slider.isEnabled() and bar.stuck_label.isVisible()
    assert "“Finish by” later than day 3" in bar.stuck_label.text()
    type_over(bar.findChild(QLineEdit, "deadlineEdit"), "10")
    wait_solved(qtbot, document)
    assert bar.slider.isEnabled() and not bar.stuck_label.isVisible()
    QTest.keyClick(bar.slider, Qt.Key_End)
    assert starts(document) == [7] and bar.deadline_edit.text() == "10d"
    document.undo_stack.setIndex(0)
    assert bar.deadline_edit.text() == ""


def test_a_slider_without_room_offers_a_tolerance_if_that_helps(qtbot, bar, document):
    load(qtbot, document, make([task("A", latest_start=0), task("B")]))
    assert bar.allow_button.text() == "Allow 1 day more"
    QTest.mouseClick(bar.allow_button, Qt.LeftButton)
    wait_solved(qtbot, document)
    assert bar.tolerance_edit.text() == "1d" and not bar.allow_button.isVisible()
    type_over(bar.tolerance_edit, "3")
    wait_solved(qtbot, document)
    QTest.keyClick(bar.slider, Qt.Key_End)
    assert starts(document) == [0, 3]
    type_over(bar.tolerance_edit, "-1")
    assert bar.tolerance_edit.problem
    load(qtbot, document, make([task("A", latest_start=0), task("B", latest_start=0)]))
    assert bar.stuck_label.isVisible() and not bar.allow_button.isVisible()


def test_finish_by_names_the_horizon_of_a_plan_on_several_clocks(qtbot, bar, document):
    load(qtbot, document, make([task("A", "2ed")], calendar={"start": "2027-03-01"}))
    assert bar.deadline_edit.placeholderText() == "θ sought to 2027-03-12"


def test_finish_by_takes_dates_only_with_a_calendar(qtbot, bar, document):
    load(qtbot, document, make([task("A")]))
    type_over(bar.deadline_edit, "2027-03-05")
    assert "calendar" in bar.deadline_edit.problem and not document.undo_stack.count()
    load(qtbot, document, make([task("A")], calendar={"start": "2027-03-01"}, choice={"at": 1}))
    assert bar.deadline_edit.text() == "" and bar.deadline_edit.actions()[0].isVisible()
    type_over(bar.deadline_edit, "2027-03-05")
    wait_solved(qtbot, document)
    assert starts(document) == [4]
