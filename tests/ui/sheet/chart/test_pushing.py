"""Dragging a bar past its range, and typing a start."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, long_plan, make, task, with_loop
from tests.ui.sheet.chart.screen import starts
from tests.ui.support import PATIENCE_MS, drag, load
from tropigui.support.errors import PlanError
from tropigui.ui.document.commands.move_task import put_task_at
from tropigui.ui.theme import LIGHT


def pair(**settings):
    tasks = [task("A", 2, latest_start=0), task("B", 2), task("C", 4)]
    return make(tasks, [link("A", "B", 2), link("B", "C", 1)], **settings)


def test_a_push_shows_its_cost_and_is_one_step(open_chart, document):
    screen = open_chart(plan := pair())
    drop = screen.point(5, 1)
    drag(screen.port, screen.point(3, 1), drop, release=False)
    assert screen.canvas.hint == (
        "θ 3 → 5 days, finish 2 days later; moves C. Sets “Not before” day 4."
    )
    assert document.plan is plan
    was = screen.point(3.5, 2)  # C has left this place, but for its outline.
    assert len(set(screen.pixels()[was.y() - 9 : was.y() + 10, was.x()])) > 1
    QTest.mouseRelease(screen.port, Qt.LeftButton, pos=drop)
    assert not document.solver.solving
    assert starts(document) == [0, 4, 5]
    assert document.plan.tasks.earliest_start[1] == 4 * DAY
    assert document.undo_stack.count() == 1


def test_a_link_stops_the_drag_and_says_so(open_chart, qtbot, document):
    screen = open_chart(pair())
    with qtbot.waitSignal(document.noticed) as notice:
        drag(screen.port, screen.point(3.5, 1), screen.point(1.5, 1))
    assert notice.args == ["No sooner: B starts at least 2 days after A starts."]
    assert not document.undo_stack.count()


def test_a_slip_past_the_range_is_still_a_hold(open_chart, document):
    screen = open_chart(make([task("A", 2, latest_start=0), task("B", "1m"), task("C", 9)]))
    drag(screen.port, screen.point(4, 2), screen.point(4, 2) + QPoint(5, 0))
    assert document.undo_stack.undoText() == "Hold bar"


def test_a_typed_start_holds_or_pushes(qtbot, document):
    load(qtbot, document, fair(deadline=10))
    put_task_at(document, 3, 3 * DAY)
    assert document.undo_stack.undoText() == "Hold bar"
    put_task_at(document, 3, 11 * DAY)
    assert document.undo_stack.undoText() == "Push bar"
    assert document.solver.current.start[3] == 11 * DAY
    assert document.solver.conflict and document.solver.compared[1].theta == 8 * DAY
    load(qtbot, document, with_loop(fair()))
    with pytest.raises(PlanError, match="no schedule"):
        put_task_at(document, 3, DAY)


def test_a_large_plan_is_pushed_in_the_background(qtbot, document):
    load(qtbot, document, long_plan(2_500))
    time = int(document.solver.current.optimum.latest[0]) + DAY
    put_task_at(document, 0, time)
    assert document.pushes.busy
    qtbot.waitUntil(lambda: document.undo_stack.count() == 1, timeout=PATIENCE_MS)
    assert document.solver.current.times[0] == time


def test_a_late_plan_marks_each_missed_bound_up_to_its_task(open_chart):
    screen = open_chart(make([task("A", 6, latest_finish=3), task("B", 1)], objective="finish"))

    def is_marked(day, line):
        at = screen.point(day, line)
        below = screen.pixels()[at.y() : at.y() + 13, at.x() - 4 : at.x() + 5]
        return (below == LIGHT.conflict.rgb()).all(axis=1).any()

    assert [is_marked(*at) for at in ((2, 0), (4.5, 0), (4.5, 1))] == [False, True, False]
    assert "A misses “Due by” by 3 days" in screen.hover(screen.point(2, 0))


def test_the_view_stays_still_under_a_push_and_then_takes_it_in(open_chart, document):
    screen = open_chart(pair())
    span, drop = screen.camera.span, screen.point(7, 1)
    drag(screen.port, screen.point(3, 1), drop, release=False)
    assert screen.camera.span == span
    QTest.mouseRelease(screen.port, Qt.LeftButton, pos=drop)
    assert span[1] < document.solver.current.finish.max() <= screen.camera.span[1]
