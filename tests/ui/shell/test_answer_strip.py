import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, make, task, with_loop
from tests.ui.support import load, type_over, wait_solved
from tropigui.ui.document.commands.edits import set_deadline, set_field, set_objective


@pytest.fixture
def document(qtbot, window):
    load(qtbot, window.document, fair())
    return window.document


def click(widget):
    assert widget.isVisible()
    QTest.mouseClick(widget, Qt.LeftButton)


def test_theta_is_shown_only_where_it_is_a_spread(qtbot, window, document):
    strip = window.strip
    assert (strip.theta.value.text(), strip.finish.value.text()) == ("θ = 5 days", "day 7")
    shown = {}
    for _ in range(strip.goal_box.count()):
        shown[document.plan.objective] = strip.theta.isVisible()
        QTest.keyClick(strip.goal_box, Qt.Key_Down)
        wait_solved(qtbot, document)
    assert [name for name in shown if not shown[name]] == ["finish", "finish-then-spread"]


def test_each_figure_shows_its_change_until_the_slider_moves(qtbot, window, document):
    strip = window.strip
    set_field(document, "links", 0, "lag", "5")
    wait_solved(qtbot, document)
    assert strip.theta.caption.text().endswith("was 5 days")
    assert strip.finish.caption.text().endswith("2 days later")
    QTest.keyClick(strip.slider_bar.slider, Qt.Key_End)
    assert strip.finish.caption.text() == "Finish"


def test_the_deadline_is_typed_and_is_spare_or_missed(qtbot, window, document):
    strip, said = window.strip, []
    for text in ("10", "7", "3", "6"):
        type_over(strip.deadline_edit, text)
        wait_solved(qtbot, document)
        said.append((strip.deadline.accessibleName(), strip.problem.text()))
    assert said == [
        ("Deadline 3 days spare", ""),
        ("Deadline just met", ""),
        ("Deadline missed", "4 days late"),
        ("Deadline missed", "1 day late (was 4)"),
    ]
    type_over(strip.deadline_edit, "soon-ish")
    assert strip.deadline_edit.problem and document.plan.deadline == 6 * DAY


@pytest.mark.parametrize("calendar", [{}, {"calendar": {"start": "2027-03-01"}}])
def test_the_deadline_can_be_typed_as_it_is_shown(qtbot, window, calendar):
    document, edit = window.document, window.strip.deadline_edit
    load(qtbot, document, make([task("A")], **calendar))
    type_over(edit, "2027-03-05" if calendar else "5")
    shown, deadline = edit.text(), document.plan.deadline
    assert shown == ("Fri 5 Mar 2027" if calendar else "day 5")
    type_over(edit, "")
    type_over(edit, shown)
    assert document.plan.deadline == deadline


def test_a_goal_that_delays_the_start_says_so_and_offers_the_other(qtbot, window, document):
    note = window.strip.sooner
    load(qtbot, document, make([task("A"), task("B", earliest_start=20)]))
    assert note.accessibleName() == "The goal delays the start by 20 days"
    click(note)
    assert document.plan.objective == "start-spread"
    click(window.workspace.inspector.topics.goal_button)
    wait_solved(qtbot, document)
    assert document.solver.current.start.tolist() == [0, 20 * DAY]
    assert not note.isVisible()
    load(qtbot, document, make([task("A"), task("B")]))
    assert not note.isVisible()


def test_figures_call_the_inspector(qtbot, window, document):
    strip, inspector = window.strip, window.workspace.inspector
    set_deadline(document, "5")
    wait_solved(qtbot, document)
    for topic in ("theta", "finish", "problem"):
        assert not inspector.isVisible()
        click(getattr(strip, topic))
        assert inspector.isVisible() and inspector.topics.asked == topic
        inspector.close_requested.emit()


def test_the_strip_and_its_slider_stand_still(qtbot, window, document):
    strip, places = window.strip, set()
    for change in (
        lambda: set_deadline(document, "5"),
        lambda: set_objective(document, "finish-then-spread"),
        lambda: document.edit("Loop", with_loop(document.plan)),
    ):
        places.add((strip.height(), strip.slider_bar.geometry().getRect()))
        change()
        wait_solved(qtbot, document)
        qtbot.wait(1)
    assert places == {(strip.height(), strip.slider_bar.geometry().getRect())}
    assert strip.problem.text() == "No schedule fits"


def test_a_goal_that_delays_the_finish_says_so_and_offers_the_other(qtbot, window, document):
    tasks = [task("A", earliest_start=0, latest_start=0), task("B", duration=9, sync_group="G")]
    load(qtbot, document, make([*tasks, task("C", earliest_start=4, sync_group="G")]))
    assert window.strip.sooner.accessibleName() == "The goal delays the finish by 4 days"
    click(window.strip.sooner)
    click(window.workspace.inspector.topics.goal_button)
    wait_solved(qtbot, document)
    assert window.strip.finish.value.text() == "day 9"


def test_a_deadline_in_time_off_says_where_it_counts_and_is_missed_by_working_days(qtbot, window):
    document, strip = window.document, window.strip
    load(qtbot, document, make([task("A", duration=7)], calendar={"start": "2027-03-01"}))
    type_over(strip.deadline_edit, "6 Mar")
    wait_solved(qtbot, document)
    said = window.statusBar().currentMessage()
    assert said == "Sat 6 Mar 2027 is time off, so it counts as Fri 5 Mar 2027."
    assert strip.problem.text() == "2 working days late"


def test_a_short_reason_takes_no_more_height_than_its_lines(qtbot, window, document):
    load(qtbot, document, make([task("A", duration=3)], objective="finish"))
    click(window.strip.finish)
    qtbot.wait(20)
    lead = window.workspace.inspector.topics.reasons.lead
    assert lead.height() == lead.heightForWidth(lead.width())


@pytest.mark.parametrize("digits", [160, 175, 190])
def test_a_full_strip_never_cuts_the_goals_name(qtbot, window, digits):
    tasks = [task(x, 2, sync_group="G", uses={"r": 1}, fixed_cost=900) for x in "AB"]
    settings = {"calendar": {"start": "2026-03-02"}, "deadline": "2026-03-02"}
    plan = make(tasks, resources=[{"id": "r"}], objective="finish-then-spread", **settings)
    window.resize(window.fontMetrics().horizontalAdvance("0" * digits), 700)
    load(qtbot, window.document, plan)
    qtbot.wait(10)
    box = window.strip.goal_box
    assert box.shown_text() in ("Soonest, together", box.currentText())
    assert box.fontMetrics().horizontalAdvance(box.shown_text()) <= box.text_width
