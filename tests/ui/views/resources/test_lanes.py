"""The resources' lanes and fields, and what else the window does for each resource."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog

from tests.plans import link, make, task
from tests.seeds import seeds
from tests.ui.support import (
    answer,
    choose_file,
    dialog,
    drag,
    load,
    press,
    type_over,
    wait_files,
    wait_solved,
)
from tropigui.plan.time.points import DAY, wall_of
from tropigui.ui import theme
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.resources.lane_paint import stacked
from tropigui.ui.views.resources.panel import ResourcePanel


def office(links=(), **settings):
    tasks = [task("A", 15, uses={"Ann": 1, "Sand": 3}), task("B", 5, uses={"Bo": 1}), task("C", 1)]
    resources = [{"id": "Sand", "material": "t"}, {"id": "Ann"}, {"id": "Bo"}]
    usual = {"calendar": {"start": "2027-03-01"}, "calendars": {"Late": {}}}
    return make(tasks, list(links), resources=resources, objective="finish", **(settings or usual))


def march(day):
    return date(2027, 3, day)


@pytest.fixture
def chart(qtbot, window):
    load(qtbot, window.document, office())
    press(qtbot, window, "Ctrl+2")
    qtbot.wait(10)
    return window.views["resources"].load_chart


def at(chart, resource, day):
    x = int(chart.axis.frame().x([wall_of(march(day)) + DAY // 2])[0])
    x = chart.viewport().mapFromGlobal(chart.axis.viewport().mapToGlobal(QPoint(x, 0))).x()
    heights = [y for y in range(chart.height()) if chart.resource_at(QPointF(x, y)) == resource]
    return QPoint(x, heights[len(heights) // 2])


def away(window, resource=1):
    return sorted((a.day, b.day) for a, b in window.document.plan.resources.away[resource])


def test_a_material_has_no_lane_and_a_lane_shows_its_own_bookings(chart):
    assert chart.lanes.tolist() == [1, 2]
    image = chart.viewport().grab().toImage()
    is_free = [image.pixelColor(at(chart, k, 17)) == theme.colors().canvas for k in (1, 2)]
    assert is_free == [False, True]


def test_days_away_are_dragged_out_joined_cut_removed_and_undone(qtbot, window, chart):
    def sweep(first, last):
        drag(chart.viewport(), at(chart, 1, first), at(chart, 1, last))
        wait_solved(qtbot, window.document)

    before = window.document.solver.current.bars.end[0]
    sweep(10, 8)
    assert away(window) == [(8, 10)]
    assert window.document.solver.current.bars.end[0] == before + 5 * DAY
    assert "Ann is away 8 to 10 Mar" in chart.text_at(QPointF(at(chart, 1, 9)))
    sweep(12, 11)
    assert away(window) == [(8, 12)]
    sweep(9, 10)
    assert away(window) == [(8, 8), (11, 12)]
    window.document.select(Selection.of(window.document.plan, [0]))
    QTest.mouseClick(chart.viewport(), Qt.LeftButton, pos=at(chart, 1, 12))
    press(qtbot, window, "Del")
    assert (away(window), len(window.document.plan.tasks)) == ([(8, 8)], 3)
    for _ in range(4):
        press(qtbot, window, "Ctrl+Z")
    assert window.document.plan == office()


def test_escape_abandons_a_drag_and_keys_set_days_away(qtbot, window, chart):
    drag(chart.viewport(), at(chart, 1, 8), at(chart, 1, 10), release=False)
    press(qtbot, window, "Esc")
    QTest.mouseRelease(chart.viewport(), Qt.LeftButton, pos=at(chart, 1, 10))
    assert not window.document.undo_stack.count()
    press(qtbot, window, "Down")
    assert window.findChild(ResourcePanel).table.chosen_rows().tolist() == [2]
    for _ in range(9):
        press(qtbot, window, "Right")
        if chart.marked_days[0] == march(2):
            break
    for keys in ("Shift+Right", "Shift+Right", "Return"):
        press(qtbot, window, keys)
    assert away(window, 2) == [(2, 4)]
    press(qtbot, window, "Left")
    press(qtbot, window, "Del")
    assert away(window, 2) == [(2, 2), (4, 4)]


def test_every_field_of_a_resource_is_typed_and_undone(qtbot, window, chart):
    panel, document = window.findChild(ResourcePanel), window.document
    panel.table.go_to(2, 1)
    assert chart.current == 2
    QTest.keyClicks(panel.table, "5")
    type_over(panel.table.delegate.editor, "50%")
    panel.table.go_to(2, 0)
    typed = {"calendar": "la", "away": "17 to 21 Mar, 2 Mar", "rate": "55", "material": "m"}
    for name, text in typed.items():
        type_over(panel.form.editors[name], text)
    resources = document.plan.resources
    assert (resources.capacity[2], resources.calendar[2]) == (50, "Late")
    assert (away(window, 2), panel.form.editors["rate"].text()) == ([(2, 2), (17, 21)], "55")
    assert chart.lanes.tolist() == [1]
    for _ in range(5):
        press(qtbot, window, "Ctrl+Z")
    assert document.plan == office()
    assert not any(editor.text() for editor in panel.form.editors.values())


def test_a_predecessors_cell_neither_adopts_nor_drops_a_levelling_link(qtbot, window):
    document, table = window.document, window.workspace.tasks
    load(qtbot, document, office([link("A", "B", type="FS", resource="Ann")]))
    column = [each.field for each in table.model().columns].index("predecessors")
    table.setFocus()
    table.go_to(1, column)
    assert table.currentIndex().data() == "(waits for A)"

    def links():
        found = document.plan.links
        return sorted(zip(found.source, found.target, found.resource, strict=True))

    QTest.keyClick(table, Qt.Key_F2)
    type_over(table.delegate.editor, "C")
    assert links() == [(0, 1, "Ann"), (2, 1, "")]
    table.go_to(1, column)
    press(qtbot, window, "Ctrl+C")
    assert QApplication.clipboard().text().strip() == "C FS"
    press(qtbot, window, "Del")
    assert links() == [(0, 1, "Ann")]


def test_a_plans_events_keep_their_ids_once_it_is_saved_and_moved(qtbot, window, chart, tmp_path):
    def exported_ids(name):
        window.exports.export_table(".ics")
        choose_file(qtbot, window, tmp_path / name)
        wait_files(qtbot, window)
        return {x for x in (tmp_path / name).read_text().splitlines() if x.startswith("UID")}

    plan = replace(window.document.plan, name="Office")
    load(qtbot, window.document, plan)
    first = exported_ids("1.ics")
    window.files.save_to(tmp_path / "a.tropi")
    wait_files(qtbot, window)
    window.files.open((tmp_path / "a.tropi").rename(tmp_path / "b.tropi"))
    wait_files(qtbot, window)
    assert exported_ids("2.ics") == first
    load(qtbot, window.document, plan)
    assert not exported_ids("3.ics") & first


def test_a_calendar_file_is_exported_for_one_resource(qtbot, window, chart, tmp_path):
    window.named["exportIcs"].trigger()
    whose = dialog(qtbot, window, QInputDialog)
    whose.setTextValue("Bo")
    whose.accept()
    choose_file(qtbot, window, tmp_path / "bo.ics")
    wait_files(qtbot, window)
    lines = (tmp_path / "bo.ics").read_text().splitlines()
    assert [x for x in lines if x.startswith("SUMMARY")] == ["SUMMARY:B"]
    load(qtbot, window.document, office(name="No dates"))
    window.named["exportIcs"].trigger()
    assert "needs dates" in answer(qtbot, window, "OK")


@pytest.mark.parametrize("seed", seeds(20))
def test_stacked_bookings_fill_the_load_and_never_overlap(seed):
    random = np.random.default_rng(seed)
    left, amount = random.integers(0, 20, 8), random.integers(1, 4, 8)
    right = left + random.integers(0, 9, 8)
    covered = np.zeros((30, 30), int)
    for span, x0, x1, beneath in zip(*stacked(left, right, amount), strict=True):
        covered[x0:x1, beneath : beneath + amount[span]] += 1
    for x in range(30):
        total = amount[(left <= x) & (x < right)].sum()
        assert covered[x].tolist() == [1] * total + [0] * (30 - total)
