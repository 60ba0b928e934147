"""Editing on the chart, and what its bars say."""

from datetime import date
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.outlines import link_names, outline_of
from tests.plans import DAY, link, make, task
from tests.ui.sheet.chart.screen import pixels_of
from tests.ui.sheet.table.cells import texts
from tests.ui.support import drag, load
from tropigui.plan.time.points import wall_of
from tropigui.ui.sheet.chart.model.chart import category_color
from tropigui.ui.theme import LIGHT


def staggered(links=()):
    fields = {"a": {"duration": 3}, "b": {"duration": 2}, "long": {"duration": 12}}
    return outline_of("a P(b) long", links, fields, objective="finish")


def test_a_bars_end_sets_its_duration_in_one_step(open_sheet):
    sheet = open_sheet(staggered())
    drag(sheet.port, sheet.point("a", 3), sheet.point("a", 6.2), release=False)
    assert "6 days" in sheet.canvas.hint and not sheet.document.undo_stack.count()
    QTest.mouseRelease(sheet.port, Qt.LeftButton, pos=sheet.point("a", 6.2))
    sheet.settle()
    drag(sheet.port, sheet.point("b", 2), sheet.point("b", -0.3))
    assert (sheet.document.plan.tasks.duration // DAY).tolist() == [6, 1, 12]
    assert sheet.document.undo_stack.count() == 2


@pytest.mark.parametrize(("duration", "longer"), [("2d", "6d"), ("2ed", "8ed")])
@pytest.mark.parametrize("miss", [-3, 0, 3])
def test_a_dragged_end_counts_the_tasks_own_time(open_sheet, duration, longer, miss):
    tasks = [task("a", duration, name="a"), task("b", 12, name="b")]
    sheet = open_sheet(make(tasks, calendar={"start": "2027-03-01"}))
    frame, y = sheet.canvas.frame(), sheet.point("a", 0).y()
    start = sheet.document.solver.current.bars.end[0]
    ends = frame.x([start, wall_of(date(2027, 3, 9))])
    drag(sheet.port, QPoint(int(ends[0]), y), QPoint(int(ends[1]) + miss, y))
    assert texts(sheet.table, "duration")[0] == longer


@pytest.mark.parametrize(
    ("links", "source", "target", "made"),
    [
        ([], "a", "b", "a SS"),
        ([link("a", "long", -3, type="FS")], "a", "b", "a FS"),
        ([], "P", "a", "P FS"),
        ([link("a", "long", type="FF")], "a", "P", "a FS"),
    ],
)
def test_a_drag_from_bar_to_bar_links_by_the_commonest_type(
    open_sheet, links, source, target, made
):
    sheet = open_sheet(staggered(links))
    drag(sheet.port, sheet.point(source, 1), sheet.point(target, 1.5))
    assert texts(sheet.table, "predecessors")[sheet.names().index(target)] == made
    assert sheet.document.undo_stack.count() == 1 and not sheet.document.plan.tasks.has("held")


def test_a_link_is_abandoned_or_refused_without_a_trace(open_sheet):
    sheet = open_sheet(staggered())
    drag(sheet.port, sheet.point("a", 1), sheet.point("b", 1), release=False)
    assert "b starts no sooner than a starts" in sheet.canvas.hint
    QTest.keyClick(sheet.canvas, Qt.Key_Escape)
    QTest.mouseRelease(sheet.port, Qt.LeftButton, pos=sheet.point("b", 1))
    drag(sheet.port, sheet.point("P", 1), sheet.point("b", 1))
    assert "inside it" in sheet.notice and not sheet.document.undo_stack.count()


def test_a_hand_that_strays_still_moves_the_bar(open_sheet):
    sheet = open_sheet(staggered())
    drag(sheet.port, sheet.point("a", 1), sheet.point("P", 8))
    assert not link_names(sheet.document.plan) and sheet.document.solver.current.start[0] == 7 * DAY


def test_new_links_take_the_commonest_type_until_one_is_chosen(open_sheet, qtbot):
    sheet = open_sheet(staggered([link("a", "b", type="FF")]))

    def ticked():
        (menu,) = sheet.window.named["linkSS"].associatedObjects()[:1]
        menu.aboutToShow.emit()
        return [action.objectName() for action in menu.actions() if action.isChecked()]

    assert ticked() == ["linkFF"]
    sheet.window.named["linkSF"].trigger()
    assert ticked() == ["linkSF"]
    load(qtbot, sheet.document, make())
    assert ticked() == ["linkSS"]


def color_at(sheet, name, day):
    return sheet.port.grab().toImage().pixelColor(sheet.point(name, day) + QPoint(0, 4))


def test_every_task_without_float_looks_critical(open_sheet):
    sheet = open_sheet(outline_of("a b c", (), {"c": {"duration": 0.5}}, objective="finish"))
    colors = [color_at(sheet, name, 0.25) for name in "abc"]
    assert colors == [LIGHT.critical, LIGHT.critical, LIGHT.accent]


def test_a_one_day_bar_fills_its_day(open_sheet):
    tasks = [task("a", 1, name="a"), task("b", 20, name="b")]
    sheet = open_sheet(make(tasks, calendar={"start": "2027-03-01"}, objective="finish"))
    line = pixels_of(sheet.port.grab().toImage())[sheet.point("a", 0).y() - 5]
    begin, end = sheet.canvas.camera.span
    day = 24 * 3_600_000 * len(line) / (end - begin)
    assert day - 3 <= (line == LIGHT.accent.rgb()).sum() <= day + 1


def test_bars_take_a_colour_and_a_label_from_the_menu(open_sheet):
    sheet = open_sheet(staggered())
    sheet.window.named["color_by-parent"].trigger()
    assert color_at(sheet, "b", 1) == category_color(LIGHT, ("P", ""), 0)
    assert color_at(sheet, "a", 1) == LIGHT.quiet
    sheet.window.named["label_by-"].trigger()
    before = pixels_of(sheet.port.grab().toImage())
    sheet.window.named["label_by-name"].trigger()
    changed = pixels_of(sheet.port.grab().toImage()) != before
    y = sheet.point("a", 3).y()
    assert changed[y].any() and not changed[y - 9].any()


def test_a_nudged_bar_crosses_the_gaps_in_its_range_both_ways(open_sheet):
    """B must start as A's cure ends, which rules out a finish of A on a Thursday or Friday."""
    tasks = [task("A", 1, name="A"), task("B", 1), task("long", 15)]
    links = [link("A", "B", "40eh", type="FS", max_lag="48eh")]
    sheet = open_sheet(make(tasks, links, calendar={"start": "2027-03-01"}, objective="finish"))
    sheet.click_chart("A", wall_of(date(2027, 3, 12)) / DAY)
    for key, sign in ((Qt.Key_Right, 1), (Qt.Key_Left, -1)):
        times = [sheet.document.solver.current.times[0]]
        for _ in range(22):
            QTest.keyClick(sheet.canvas, key, Qt.ShiftModifier)
            sheet.settle()
            times.append(sheet.document.solver.current.times[0])
        moves = [sign * (b - a) for a, b in pairwise(times)]
        assert min(moves) > 0 and max(moves) > DAY
        assert sheet.document.solver.current.holds.active.tolist() == [0]
