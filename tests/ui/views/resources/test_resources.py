"""Resources and levelling in the whole window."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from tests.analysis.levelling.crews import hard_plan, overloaded
from tests.plans import DAY, fair, link, make, task
from tests.ui.support import PATIENCE_MS, load, press, type_over, wait_solved
from tropigui.analysis.levelling.searches.serial_kernel import place
from tropigui.plan.edits.resources import rename_resource
from tropigui.schedule import sentences
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_deadline, set_field, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.fields.item_forms import TaskForm
from tropigui.ui.views.resources.panel import ResourcePanel


@pytest.fixture(scope="module", autouse=True)
def compiled():
    """Else the compiler's thread would outlive the first test."""
    place.compiled()


def lifts(**settings):
    tasks = [
        task("A", 2, name="Lift beams", uses={"crane": 1}),
        task("B", 5, name="Lift plant", uses={"crane": 1}),
        task("C", 6, name="Bolt beams"),
    ]
    record = {"objective": "finish", "resources": [{"id": "crane", "name": "Crane"}], **settings}
    return make(tasks, [link("A", "C", type="FS")], **record)


def click(button):
    assert button.isVisible()
    QTest.mouseClick(button, Qt.LeftButton)


def finish(qtbot, window):
    worker = window.views["resources"].leveller.worker
    qtbot.waitUntil(lambda: not worker.busy, timeout=PATIENCE_MS)
    wait_solved(qtbot, window.document)


def turns(plan):
    rows = plan.links.rows_with("resource")
    return [(plan.id_at(plan.links.source[k]), plan.id_at(plan.links.target[k])) for k in rows]


def under_the_bars(window, day, share):
    """The point of the load chart's first lane that lies under this day of the Gantt chart."""
    canvas, chart = window.workspace.gantt.canvas, window.views["resources"].load_chart
    on_screen = canvas.viewport().mapToGlobal(QPoint(int(canvas.frame().x([day * DAY])[0]), 0))
    return QPoint(chart.viewport().mapFromGlobal(on_screen).x(), int(chart.height() * share))


def is_red(window, day):
    image = window.views["resources"].load_chart.viewport().grab().toImage()
    return image.pixelColor(under_the_bars(window, day, 0).x(), 2) == theme.colors().conflict


def test_a_plan_without_resources_shows_nothing_of_them(qtbot, window):
    views = window.views["resources"]
    load(qtbot, window.document, lifts())
    press(qtbot, window, "Ctrl+2")
    parts = (views.overloads_button, views.load_chart, window.findChild(ResourcePanel))
    assert all(part.isVisible() for part in parts)
    load(qtbot, window.document, fair())
    press(qtbot, window, "Ctrl+2")
    assert not any(part.isVisible() for part in parts)
    click(window.workspace.begin_button)
    assert parts[-1].isVisible() and not window.workspace.invitation.isVisible()


def test_the_load_chart_lies_under_the_bars_and_follows_the_slider_and_the_zoom(qtbot, window):
    load(qtbot, window.document, lifts())
    views = window.views["resources"]
    assert views.overloads_button.text() == "1 overload"
    click(views.overloads_button)
    assert window.document.selection.task_rows(window.document.plan).tolist() == [0, 1]
    window.document.select(Selection())
    qtbot.wait(10)
    for zoom in (1, 1.2):
        window.workspace.gantt.zoom_by(zoom)
        assert [is_red(window, day) for day in (1, 1.9, 2.1)] == [True, True, False]
    point = under_the_bars(window, 1, 0.2)
    text = views.load_chart.text_at(QPointF(point))
    assert text == "Crane: 2 of 1 in use, by Lift beams and Lift plant"
    QTest.mouseClick(views.load_chart.viewport(), Qt.LeftButton, pos=point)
    assert window.document.selection.task_rows(window.document.plan).tolist() == [0, 1]
    slide(window.document, Decimal("0.4"))
    assert [is_red(window, day) for day in (0.9, 1.1)] == [False, True]
    slide(window.document, Decimal(1))
    assert not views.overloads_button.isVisible()


@pytest.mark.parametrize(("amount", "lane"), [(1, 9), (2, 12)])
def test_the_load_chart_opens_at_an_overload_or_else_at_a_load(qtbot, window, amount, lane):
    resources = [{"id": f"r{k}"} for k in range(30)]
    tasks = [
        task("A", 2, uses={"r9": 1}),
        *(task(f"B{k}", 2, uses={"r12": 1}) for k in range(amount)),
    ]
    for _ in "ab":
        load(qtbot, window.document, make(tasks, [], resources=resources))
        window.workspace.go_to("resources")
        qtbot.wait(10)
        scroll = window.views["resources"].load_chart.lane_scroll
        assert scroll.value() == lane
        scroll.setValue(3)
        set_field(window.document, "tasks", 0, "duration", "3")
        wait_solved(qtbot, window.document)
        assert scroll.value() == 3


def test_levelling_is_one_undo_step_and_can_be_swapped_kept_and_cleared(qtbot, window):
    document, line = window.document, window.views["resources"].line
    load(qtbot, document, lifts())
    click(window.views["resources"].level_button)
    finish(qtbot, window)
    assert turns(document.plan) == [("A", "B")]
    assert "No order finishes sooner" in line.label.text()
    schedule = document.solver.current
    assert sentences.link_limits(document.plan, 1, (schedule.timeline, schedule.bars)) == [
        "Lift plant waits for Crane, which Lift beams has until day 2"
    ]
    assert document.undo_stack.count() == 1

    document.select(Selection.of(document.plan, [0, 1]))
    window.named["swapTurns"].trigger()
    finish(qtbot, window)
    assert turns(document.plan) == [("B", "A")]
    assert document.solver.current.optimum.theta == 13 * DAY
    window.named["keepLink"].trigger()
    assert (turns(document.plan), len(document.plan.links)) == ([], 2)
    press(qtbot, window, "Ctrl+Z")
    window.named["clearLevelling"].trigger()
    assert document.plan == lifts()


def test_a_late_plan_names_its_tasks_and_offers_the_least_late_order(qtbot, window):
    document, line = window.document, window.views["resources"].line
    plan = lifts()
    load(qtbot, document, plan)
    set_field(document, "tasks", 1, "latest_finish", "6")
    set_deadline(document, "8")
    press(qtbot, window, "Ctrl+Shift+T")
    finish(qtbot, window)
    assert "Lift beams and Lift plant cannot take turns with Crane" in line.label.text()
    assert document.selection.task_rows(document.plan).tolist() == [0, 1]
    click(line.late_button)
    finish(qtbot, window)
    assert turns(document.plan) == [("A", "B")]


def test_cancel_changes_nothing_and_stop_keeps_the_best_for_the_edited_plan(qtbot, window):
    document, views = window.document, window.views["resources"]
    load(qtbot, document, plan := hard_plan())

    def search_for_a_while():
        views.leveller.start(seconds=1e6)
        qtbot.waitUntil(lambda: "an order is found" in views.line.label.text(), timeout=PATIENCE_MS)

    search_for_a_while()
    click(views.line.cancel_button)
    assert document.plan is plan
    search_for_a_while()
    set_field(document, "tasks", slice(20), "uses", "R0 x9")
    qtbot.waitUntil(lambda: "an order is found" in views.line.label.text(), timeout=PATIENCE_MS)
    set_field(document, "tasks", 0, "name", "Renamed")
    click(views.line.stop_button)
    finish(qtbot, window)
    assert document.plan.tasks.name[0] == "Renamed"
    assert turns(document.plan)
    assert not overloaded(document.solver.current)


def test_resources_are_typed_assigned_renamed_and_removed_in_their_table(qtbot, window):
    document = window.document
    load(qtbot, document, fair())
    window.named["resourceTable"].trigger()
    panel = window.findChild(ResourcePanel)

    def type_in(text, key=Qt.Key_Tab):
        QTest.keyClicks(panel.table, text[0])
        QTest.keyClicks(panel.table.delegate.editor, text[1:])
        QTest.keyClick(panel.table.delegate.editor, key)

    for text in ("Riggers", "2.5", "Van"):
        type_in(text)
    type_in("many")
    assert "not an amount" in panel.problem.text()
    QTest.keyClick(panel.table.delegate.editor, Qt.Key_Escape)
    assert document.plan.resources.id.tolist() == ["Riggers", "Van"]
    assert document.plan.resources.capacity.tolist() == [250, 100]

    document.select(Selection.of(document.plan, [0, 3]))
    panel.table.go_to(1, 0)
    click(panel.assign_button)
    click(window.views["resources"].level_button)
    finish(qtbot, window)
    type_in("Lorry", Qt.Key_Return)
    assert dict(document.plan.tasks.uses[3]) == {"Lorry": 100}
    assert document.plan.links.resource[-1] == "Lorry"
    panel.table.go_to(1, 0)
    click(panel.only_button)
    assert document.shown.tolist() == [True, False, False, True]
    click(panel.only_button)
    assert document.shown is None
    click(panel.remove_button)
    assert (document.plan.tasks, document.plan.links) == (fair().tasks, fair().links)


def test_uses_are_completed_in_the_table_and_in_details(qtbot, window):
    document, table = window.document, window.workspace.tasks
    load(qtbot, document, fair(resources=[{"id": "c", "name": "Crane"}, {"id": "Fitters"}]))
    column = [each.field for each in table.model().columns].index("uses")
    table.setFocus()
    table.go_to(0, column)
    QTest.keyClicks(table, "C")
    assert table.delegate.editor.text() == "Crane"
    QTest.keyClick(table.delegate.editor, Qt.Key_End)
    QTest.keyClicks(table.delegate.editor, ", Van x2, f")
    QTest.keyClick(table.delegate.editor, Qt.Key_Return)
    assert dict(document.plan.tasks.uses[0]) == {"c": 100, "Van": 200, "Fitters": 100}

    window.workspace.show_inspector(True)
    editor = window.findChild(TaskForm).editors["uses"]
    assert editor.isVisible()
    document.edit("Rename", rename_resource(document.plan, 0, "Hoist"))
    assert table.model().index(0, column).data() == "Hoist, Fitters, Van x2"
    type_over(editor, "ho")
    assert dict(document.plan.tasks.uses[1]) == {"c": 100}
    document.edit("Rename", rename_resource(document.plan, 0, "Winch"))
    assert editor.text() == "Winch"


def test_the_chart_marks_overloaded_bars_and_draws_levelling_links_apart(qtbot, window):
    load(qtbot, window.document, lifts())
    canvas, colors = window.workspace.gantt.canvas, theme.colors()

    def count(color, day, line):
        """How many pixels have this colour, around a day and from one line to the next."""
        image, frame = canvas.viewport().grab().toImage(), canvas.frame()
        x, (top, bottom) = int(frame.x([day * DAY])[0]), map(int, frame.y([line, line + 1]))
        pixels = ((x + right, y) for right in range(-9, 10) for y in range(top, bottom))
        return sum(image.pixelColor(*pixel) == color for pixel in pixels)

    assert [count(colors.conflict, day, line) > 0 for day, line in ((1, 0), (4, 1), (4, 2))] == [
        True,
        True,
        False,
    ]
    press(qtbot, window, "Ctrl+Shift+T")
    finish(qtbot, window)
    assert not count(colors.conflict, 1, 0)
    with_link = count(colors.outline, 2, 0)
    window.named["levellingLinks"].trigger()
    assert count(colors.outline, 2, 0) < with_link


@pytest.mark.parametrize(("length", "use", "new"), [(0, 1, "3"), (4, "2d", "1")])
def test_a_duration_that_overloads_a_levelled_plan_shows_at_once(qtbot, window, length, use, new):
    tasks = [task(x, 2, uses={"crane": 0.5}) for x in "AB"]
    tasks.append(task("C", length, uses={"crane": use}))
    load(qtbot, window.document, make(tasks, resources=[{"id": "crane"}], objective="finish"))
    view = window.views["resources"]
    view.leveller.start()
    finish(qtbot, window)
    assert not view.level_button.isVisible()
    set_field(window.document, "tasks", 2, "duration", new)
    wait_solved(qtbot, window.document)
    assert view.level_button.isVisible()
    assert any(
        "overload" in x.text() for x in window.strip.findChildren(QAbstractButton) if x.isVisible()
    )
