"""What stays in view, and which rows there are."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, make, task
from tests.ui.support import load, wait_solved
from tropigui.plan.edits.paste import append_plan
from tropigui.ui.document.commands.edits import insert_part, set_field
from tropigui.ui.document.commands.fold import show_levels
from tropigui.ui.document.selection import Selection
from tropigui.ui.theme import LIGHT
from tropigui.ui.widgets.commands.view_commands import Zoomable


def staircase(count=80):
    tasks = [task(str(k), phase=f"Phase {k // 20}") for k in range(count)]
    return make(tasks, [link(str(k), str(k + 1), 1) for k in range(count - 1)])


def in_view(screen, day, line):
    return screen.camera.plot.contains(screen.point(day, line))


def test_a_new_plan_shows_all_its_time_with_readable_rows(open_chart, qtbot, document):
    screen = open_chart(fair())
    assert isinstance(screen.view, Zoomable) and screen.view.objectName() == "ganttView"
    screen.view.zoom_by(5)
    load(qtbot, document, staircase())
    assert in_view(screen, 0, 0) and in_view(screen, 80, 0) and not in_view(screen, 80, 79)
    screen.view.zoom_to_fit()
    assert in_view(screen, 80, 79) and not screen.view.row_scroll.isVisible()
    screen.view.zoom_to_fit()
    assert not screen.camera.is_thin


def test_zooming_out_and_in_reaches_all_rows_and_comes_back(open_chart):
    screen = open_chart(staircase())
    for _ in range(10):
        screen.view.zoom_by(0.8)
    assert in_view(screen, 0, 0) and in_view(screen, 80, 79)
    for _ in range(10):
        screen.view.zoom_by(1.25)
    assert screen.camera.row_height >= screen.canvas.chart_style.least_named_row


def test_edits_keep_zoom_and_scroll(open_chart, qtbot, document):
    screen = open_chart(staircase())
    screen.view.zoom_by(3)
    QTest.keyClick(screen.view.row_scroll, Qt.Key_PageDown)
    span = screen.camera.span
    QTest.keyClick(screen.view.time_scroll, Qt.Key_PageDown)
    assert screen.camera.top_line > 5 and screen.camera.span[0] > span[0]
    before = screen.point(40, 30)
    set_field(document, "tasks", [79], "duration", "500")
    wait_solved(qtbot, document)
    assert document.solver.schedule.plan.tasks.duration[79] == 500 * DAY
    assert screen.point(40, 30) == before


def test_a_plan_drawn_from_nothing_stays_in_view(open_chart, qtbot, document):
    screen = open_chart(make())
    for line, days in enumerate((1, 5, 40, 3000)):
        document.edit("Add", append_plan(document.plan, make([task(str(line), days)])))
        wait_solved(qtbot, document)
        assert in_view(screen, 0, 0) and in_view(screen, days, line)
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert screen.camera.span[1] < 60 * DAY


def test_adding_a_calendar_keeps_the_bars_in_view(open_chart, qtbot, document):
    screen = open_chart(fair())
    screen.view.zoom_by(1.1)
    calendar = make(calendar={"start": "2027-03-01"}).calendar
    document.edit("Calendar", replace(document.plan, calendar=calendar))
    wait_solved(qtbot, document)
    assert screen.view.source.chart.plan.calendar is calendar
    assert screen.count(LIGHT.accent) > 500


def test_a_selection_made_elsewhere_comes_into_view(open_chart, qtbot, document):
    screen = open_chart(staircase())
    screen.view.zoom_by(6)
    show_levels(document, 1)
    document.select(Selection.of(document.plan, 70))
    assert in_view(screen, 70.5, screen.lines().index("70"))
    insert_part(document, "Paste", make([task("new", latest_start=0)]))
    wait_solved(qtbot, document)
    assert in_view(screen, 0.5, screen.lines().index("new"))


def test_a_hidden_view_does_nothing_and_catches_up(open_chart, qtbot, document):
    screen = open_chart(fair())
    screen.view.hide()
    load(qtbot, document, staircase())
    document.select(Selection.of(document.plan, 70))
    assert screen.view.source.chart is None
    screen.view.show()
    assert in_view(screen, 70.5, 70)
