import csv
import random
from decimal import Decimal

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QSlider

from tests.plans import DAY, fair
from tests.ui.graph.driving import double_click, draw_link, set_field
from tests.ui.support import choose_file, drag, load, press, type_over, wait_files, wait_solved
from tropigui.formats.registry import write_plan
from tropigui.plan.edits.calendar import with_calendar
from tropigui.plan.records.values import read_calendar
from tropigui.ui.document.commands import edits as commands
from tropigui.ui.document.selection import Selection


def test_draw_solve_slide_save_reopen_and_export(qtbot, window, tmp_path):
    graph = window.workspace.graph
    for x, name in ((130, "Dig"), (430, "Lay pipe"), (730, "=Fill")):
        double_click(graph, QPoint(x, 120))
        type_over(graph.editor, name)
    draw_link(graph, 0, 1, "2")
    draw_link(graph, 1, 2, "3")
    draw_link(graph, 2, 0, "-6")
    set_field(graph, 1, "duration", "4")
    set_field(graph, 0, "latest_start", "4")
    set_field(graph, 2, "earliest_start", "7")
    wait_solved(qtbot, window.document)
    theta = window.findChild(QLabel, "thetaLabel")
    assert theta.text() == "θ = 5 days"

    slider = window.findChild(QSlider, "scheduleSlider")
    middle = slider.height() // 2
    drag(slider, QPoint(6, middle), QPoint(slider.width() * 6 // 10, middle))
    press(qtbot, window, "Ctrl+S")
    choose_file(qtbot, window, tmp_path / "drain")
    wait_files(qtbot, window)
    assert not window.isWindowModified()

    press(qtbot, window, "Ctrl+N")
    assert len(window.document.plan.tasks) == 0
    press(qtbot, window, "Ctrl+O")
    choose_file(qtbot, window, tmp_path / "drain.tropi")
    wait_files(qtbot, window)
    press(qtbot, window, "Ctrl+E")
    choose_file(qtbot, window, tmp_path / "drain.csv")
    wait_files(qtbot, window)

    # The lags force a spread of 2 + 3, so the three move as one. Dig can start from 7 - 5 to 4,
    # and six tenths of the way is day 3.2, which is day 3.
    with (tmp_path / "drain.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert [row[1:9] for row in list(csv.reader(stream))[1:]] == [
            ["Dig", "3", "4", "1", "2", "4", "2", "3 SS-6d"],
            ["Lay pipe", "5", "9", "4", "4", "6", "2", "1 SS+2d"],
            ["'=Fill", "8", "9", "1", "7", "9", "2", "2 SS+3d"],
        ]


def test_a_random_walk_undoes_and_redoes_to_the_same_bytes(qtbot, window, tmp_path):
    document, workspace, draw = window.document, window.workspace, random.Random(5)
    load(qtbot, document, fair())

    def saved():
        write_plan(tmp_path / "walk.tropi", document.plan)
        return (tmp_path / "walk.tropi").read_bytes()

    def rows():
        return document.selection.task_rows(document.plan)

    def toggle_calendar():
        calendar = None if document.plan.calendar else read_calendar({"start": "2026-03-02"})
        document.edit("Calendar", with_calendar(document.plan, calendar))

    def set_field():
        field = draw.choice(["name", "duration", "earliest_start", "latest_finish", "parent"])
        commands.set_field(document, "tasks", rows(), field, str(draw.randint(0, 30)))

    actions = "addTask duplicate deleteItems chain together moveUp moveDown layOut hold release"
    steps = [
        *(window.named[name].trigger for name in [*actions.split(), "copy", "paste", "linkFF"]),
        *[set_field] * 4,
        toggle_calendar,
        lambda: commands.slide(document, Decimal(draw.randint(0, 10)) / 10),
        lambda: commands.hold(document, rows(), draw.randint(0, 9) * DAY),
        lambda: commands.set_objective(document, draw.choice(["finish", "makespan"])),
        lambda: QTest.keyClick(workspace.graph, Qt.Key_Down, Qt.ControlModifier),
    ]
    first = saved()
    for _ in range(250):
        count = len(document.plan.tasks)
        document.select(Selection.of(document.plan, draw.sample(range(count), min(count, 2))))
        draw.choice(steps)()
        shows = ["view-plan", "view-maths", "view-resources", "linkList", "sidePanel"]
        window.named[draw.choice([*shows, "explain-theta", "explain-problem"])].trigger()
        qtbot.wait(draw.choice([0, 5]))
    last, stack = saved(), document.undo_stack
    assert stack.count() > 100
    assert first != last

    stack.setIndex(0)
    assert (saved(), window.isWindowModified()) == (first, False)
    stack.setIndex(stack.count())
    assert (saved(), window.isWindowModified()) == (last, True)
