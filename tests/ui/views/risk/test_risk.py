"""The Risk view, driven in the whole window."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, link, make, task
from tests.ui.support import PATIENCE_MS, load, type_over
from tropigui.analysis.risk.outlook import simulate
from tropigui.analysis.risk.sentences import answer
from tropigui.plan.model.risks import Risk
from tropigui.plan.time.points import point_text
from tropigui.ui.document.commands.edits import set_field, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.export import picture_image
from tropigui.ui.printing.gantt_pages import GanttDrawing
from tropigui.ui.theme import LIGHT

RAIN = {"name": "Rain", "chance": 0.4, "tasks": ["A"], "delay": 4}


def two_steps(**settings):
    """It ends on day 5 or, if it rains, on day 9."""
    tasks = [task("A", 3, name="Dig"), task("B", 2, name="Pour"), task("C", 1, name="Order, pay")]
    return make(tasks, [link("A", "B", type="FS")], **{"objective": "finish", **settings})


def settle(qtbot, view):
    qtbot.waitUntil(lambda: view.forecaster.is_final, timeout=4 * PATIENCE_MS)


@pytest.fixture
def opened(qtbot, window):
    def open_plan(plan):
        load(qtbot, window.document, plan)
        window.workspace.go_to("risk")
        QApplication.processEvents()
        if (view := window.views["risk"]).forecaster.is_in_use:
            settle(qtbot, view)
        return view

    return open_plan


def x_of(view, position):
    return QPoint(int(view.drawer.frame().x([position])[0]), view.drawer.height() - 10)


def test_one_click_begins_and_undo_ends(qtbot, window, opened):
    view = opened(two_steps())
    assert view.line.isHidden()
    QTest.mouseClick(window.workspace.begin_button, Qt.LeftButton)
    settle(qtbot, view)
    assert window.document.plan.uncertainty == (0.9, 1.3)
    assert (view.panel.under.text(), view.panel.over.text()) == ("10%", "30%")
    window.workspace.go_to("plan")
    assert view.line.isVisible()
    assert view.line.answer.text() == answer(simulate(window.document.solver.current))
    assert window.workspace.gantt.source.chart.whiskers is None
    window.document.undo_stack.undo()
    assert view.line.isHidden() and window.document.outlook is None


def test_the_spread_is_typed_and_a_bad_one_is_refused_in_place(window, opened):
    panel = opened(two_steps(uncertainty=[0.9, 1.3])).panel
    type_over(panel.over, "50")
    assert (window.document.plan.uncertainty, panel.over.text()) == ((0.9, 1.5), "50%")
    type_over(panel.under, "120%")
    assert "from 0 to 100" in panel.problem.text()
    type_over(panel.under, "0")
    type_over(panel.over, "0")
    assert window.document.plan.uncertainty is None and panel.problem.isHidden()


def test_a_risk_is_added_typed_and_removed(window, opened):
    editor, document = opened(two_steps(uncertainty=[1, 1.1])).panel.risks, window.document
    document.select(Selection.of(document.plan, 1))
    QTest.mouseClick(editor.add_button, Qt.LeftButton)
    assert document.plan.risks[0].tasks == ("B",)
    typed = {"name": "Frost", "chance": "0.25", "tasks": "Dig; Order, pay", "delay": "2d"}
    for part, text in (typed | {"factor": "x2"}).items():
        type_over(editor.edits[part], text)
    assert document.plan.risks == (Risk("Frost", 0.25, ("A", "C"), 2, 2 * DAY),)
    assert (editor.edits["chance"].text(), editor.edits["tasks"].text()) == ("25%", "A; C")
    QTest.mouseClick(editor.pick_button, Qt.LeftButton)
    assert document.plan.risks[0].tasks == ("B",)
    QTest.mouseClick(editor.remove_button, Qt.LeftButton)
    assert not document.plan.risks and len(document.plan.tasks) == 3
    document.undo_stack.undo()
    assert editor.list.item(0).text().startswith("Frost: 25% chance")


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("chance", "140%", "0 to 100"),
        ("tasks", "Roof", "Roof"),
        ("tasks", "A SS+2d", "no link type"),
        ("factor", "soon", "not a factor"),
        ("factor", "900", "not a factor"),
        ("delay", "-2", "negative"),
    ],
)
def test_a_bad_part_of_a_risk_is_refused_at_its_field(window, opened, part, text, cause):
    editor, before = opened(two_steps(risks=[RAIN])).panel.risks, window.document.plan
    editor.list.setCurrentRow(0)
    type_over(editor.edits[part], text)
    assert cause in editor.problems[part].text() and editor.edits[part].text() == text
    assert window.document.plan is before


def test_an_old_answer_is_never_shown_as_fresh(qtbot, window, opened):
    view = opened(two_steps(risks=[RAIN]))
    assert "day 9" in view.line.answer.text() and view.line.answer.ink == "text"
    set_field(window.document, "tasks", 1, "duration", "4")
    assert view.line.answer.ink == "quiet" and "Out of date" in view.line.state.text()
    assert view.drawer.text_at(6 * DAY) == ""
    settle(qtbot, view)
    assert "day 11" in view.line.answer.text() and view.line.state.text() == ""


def test_it_follows_the_slider_and_can_be_cancelled_and_resumed(qtbot, window, opened):
    view = opened(fair(uncertainty=[0.9, 1.3]))
    first = view.line.answer.text()
    slide(window.document, Decimal(1), gesture=window)
    view.forecaster.job.worker.cancel()
    assert "cancelled" in view.line.state.text() and window.document.outlook is None
    QTest.mouseClick(view.line.resume_button, Qt.LeftButton)
    settle(qtbot, view)
    assert first != view.line.answer.text() == answer(simulate(window.document.solver.current))


def test_the_drawer_gives_a_days_chance_and_a_click_makes_it_the_deadline(qtbot, window, opened):
    view = opened(two_steps(risks=[RAIN], calendar={"start": "2027-03-01"}))
    timeline = window.document.solver.current.timeline
    friday, thursday = (int(timeline.position(int(k * DAY))) for k in (4.5, 8.5))
    assert view.drawer.frame().plot.contains(x_of(view, thursday))
    assert view.drawer.grab().toImage().pixelColor(x_of(view, thursday)) == LIGHT.accent
    chance = view.drawer.distribution.chance_at
    assert (chance(friday), chance(thursday)) == (pytest.approx(0.6, abs=0.02), 1)
    QTest.mouseClick(view.drawer, Qt.LeftButton, pos=x_of(view, friday))
    assert point_text(window.document.plan.deadline, timeline.plan.units) == "2027-03-05"
    settle(qtbot, view)
    assert view.forecaster.fresh.on_time == chance(friday)
    assert view.drawer.grab().toImage().pixelColor(x_of(view, thursday)) == LIGHT.conflict
    for key in (Qt.Key_End, Qt.Key_Return):
        QTest.keyClick(view.drawer, key)
    settle(qtbot, view)
    assert "100% chance of meeting the deadline" in view.line.answer.text()


def test_the_sheet_the_bars_and_the_inspector_show_each_tasks_part(window, opened):
    view, document = opened(two_steps(risks=[RAIN])), window.document
    model, canvas = window.workspace.tasks.model(), window.workspace.gantt.canvas
    column = {x: model.column_of(x) for x in ("criticality", "p80")}
    assert [model.index(k, column["criticality"]).data() for k in (1, 2)] == ["100%", "0%"]
    assert model.index(1, column["p80"]).data() == "9d"

    def color(day, line):
        frame = canvas.frame()
        at = QPoint(int(frame.x([int(day * DAY)])[0]), int(frame.y([line])[0]))
        return canvas.viewport().grab().toImage().pixelColor(at)

    assert color(8.3, 1) == LIGHT.text
    QTest.mouseClick(
        view.panel.color_box, Qt.LeftButton, pos=QPoint(5, view.panel.color_box.height() // 2)
    )
    assert canvas.source.chart.colors.of_task.tolist() == [2, 2, 0]
    document.select(Selection.of(document.plan, 0))
    window.workspace.show_inspector(True)
    assert "Rain: 40% chance of 4 days more" in window.workspace.inspector.text()


def test_findings_select_what_they_name(qtbot, window, opened):
    tasks = [task("A", 3, name="Dig"), task("B", 2, name="Pour"), task("C", 1, name="Mix")]
    links = [link("A", "B", type="FS"), link("C", "A"), link("C", "B", max_lag=3)]
    links.append(link("A", "C"))
    view, document = opened(make(tasks, links, objective="finish", risks=[RAIN])), window.document
    qtbot.waitUntil(lambda: view.forecaster.drivers is not None, timeout=PATIENCE_MS)
    assert view.panel.drivers.lines[0].plain == "Without “Rain”, 4 days sooner"
    view.panel.drivers.lines[0].linkActivated.emit("0")
    assert document.selection == Selection.of(document.plan, 0)
    assert "from Mix to Pour breaks in" in view.panel.breaks.lines[1].plain
    view.panel.breaks.lines[1].linkActivated.emit("0")
    assert document.selection == Selection.of(document.plan, link_rows=2)


def test_a_print_has_the_runs_unless_another_view_is_shown(window, opened):
    opened(two_steps(risks=[RAIN]))
    schedule = window.document.solver.current
    in_view = window.exports._on_screen(False)
    window.workspace.go_to("plan")
    for shown, has_runs in (
        (OnScreen(), True),
        (in_view, True),
        (window.exports._on_screen(False), False),
    ):
        said = " ".join(GanttDrawing(schedule, shown, PageSetup(), lambda _: None).risk_lines)
        assert ("80% sure by day 9" in said and "Without “Rain”" in said) == has_runs
    image = picture_image(schedule, "gantt")
    band = image.height() - 120
    assert LIGHT.accent in [image.pixelColor(x, band) for x in range(image.width())]


def test_an_edit_of_a_large_plan_starts_no_simulation_at_once(qtbot, window):
    load(qtbot, window.document, make([task(str(k)) for k in range(2001)], uncertainty=[1, 2]))
    forecaster, begun = window.views["risk"].forecaster, []
    window.document.solved.connect(lambda: begun.append(forecaster.job.busy))
    set_field(window.document, "tasks", 0, "duration", "4")
    qtbot.waitUntil(lambda: forecaster.fresh is not None, timeout=4 * PATIENCE_MS)
    assert len(begun) > 1 and not any(begun)
