"""Building and changing an outline in the window."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

from tests.outlines import link_names, outline_of, random_outline
from tests.plans import DAY, link, make
from tests.seeds import seeds
from tests.ui.inspector.driving import click_line, lines
from tests.ui.sheet.table.cells import cell, click, click_title, note, texts, type_keys
from tests.ui.support import type_over
from tropigui.ui.inspector.inspector import Inspector


def test_an_outline_is_typed_without_the_mouse(open_sheet):
    sheet = open_sheet(make())
    sheet.press("Ctrl+8")
    type_keys("Ground\nDig\t2")
    sheet.press("Alt+Shift+Right")
    type_keys("\nPour\nRoof")
    QTest.keyClick(sheet.window.focusWidget(), Qt.Key_Return, Qt.ControlModifier)
    assert sheet.shape == "Ground(Dig Pour Roof)"
    sheet.press("Alt+Shift+Left")
    assert sheet.shape == "Ground(Dig Pour) Roof" and sheet.table.currentIndex().row() == 3
    sheet.click("Roof", "predecessors")
    type_keys("Ground\n")
    sheet.settle()
    assert texts(sheet.table, "start") == ["day 0", "day 0", "day 0", "day 2"]


def test_insert_puts_a_row_where_the_cursor_is(open_sheet):
    sheet = open_sheet(outline_of("P(a b) c"))
    sheet.click("b")
    sheet.press("Ins")
    type_keys("new\n")
    assert sheet.shape == "P(a new b) c"


def test_a_phase_moves_with_its_tasks_and_sorting_ends_first(open_sheet):
    sheet = open_sheet(outline_of("P(b a) c"))
    click_title(sheet.table, "name")
    sheet.click("P")
    sheet.press("Alt+Down")
    assert sheet.names() == ["c", "P", "b", "a"] and sheet.selected() == ["P"]
    assert sheet.table.horizontalHeader().sortIndicatorSection() == -1
    sheet.press("Ctrl+Z")
    assert sheet.shape == "P(b a) c"


def test_a_refused_edit_says_why(open_sheet):
    sheet = open_sheet(outline_of("P(a) b"))
    sheet.click("a")
    sheet.press("Alt+Shift+Right")
    assert "no row above" in sheet.notice
    sheet.click("P", "predecessors")
    type_keys("a\n")
    assert "inside it" in note(sheet.table) and not sheet.document.undo_stack.count()


def test_a_new_phase_is_named_at_once_and_can_be_dissolved(open_sheet):
    sheet = open_sheet(outline_of("a b c"))
    sheet.click("a")
    sheet.click("b", modifiers=Qt.ShiftModifier)
    sheet.press("Alt+Shift+P")
    type_keys("Early\n")
    assert sheet.shape == "Early(a b) c"
    sheet.click("Early")
    sheet.window.named["dissolvePhase"].trigger()
    assert sheet.shape == "a b c"


def test_typing_over_phases_and_tasks_reaches_what_has_the_field(open_sheet):
    sheet = open_sheet(outline_of("P(a) b"))
    for field, text in (("duration", "4"), ("earliest_start", "2")):
        sheet.click("P", field)
        sheet.click("b", field, Qt.ShiftModifier)
        type_keys(text + "\n")
    plan = sheet.document.plan
    assert (plan.tasks.duration // DAY).tolist() == [4, 4]
    assert plan.phases.earliest_start.tolist() == [2 * DAY]


def phased_with_links():
    links = [link("a", "Q", type="FS"), link("P", "z", type="FS")]
    return outline_of("P(a Q(b c)) y z", links, {"Q": {"notes": "Mind"}})


def test_a_copied_phase_is_pasted_whole_in_front_of_the_cursor(open_sheet):
    sheet = open_sheet(phased_with_links())
    sheet.pick_row("P")
    sheet.press("Ctrl+C")
    sheet.pick_row("z")
    sheet.press("Ctrl+V")
    plan = sheet.document.plan
    assert sheet.shape == "P(a Q(b c)) y P(a Q(b c)) z" and len(plan.links) == 3
    assert plan.phases.notes.tolist() == ["", "Mind", "", "Mind"]


def test_a_cut_phase_keeps_its_links_in_its_new_place(open_sheet):
    sheet = open_sheet(phased_with_links())
    sheet.pick_row("Q")
    sheet.press("Ctrl+X")
    assert sheet.shape == "P(a) y z"
    sheet.pick_row("z")
    sheet.press("Ctrl+V")
    assert sheet.shape == "P(a) y Q(b c) z" and link_names(sheet.document.plan) == ["a>Q", "P>z"]


def test_copied_tasks_join_the_phase_at_the_cursor_and_a_duplicate_follows_its_phase(open_sheet):
    sheet = open_sheet(phased_with_links())
    sheet.pick_row("y")
    sheet.press("Ctrl+C")
    sheet.pick_row("c")
    sheet.press("Ctrl+V")
    sheet.pick_row("Q")
    sheet.press("Ctrl+Shift+D")
    assert sheet.shape == "P(a Q(b y c) Q(b y c)) y z"


def test_phases_are_chained_by_their_finish_and_start(open_sheet):
    sheet = open_sheet(outline_of("P(a) Q(b) c"))
    sheet.click("P")
    for name in "Qc":
        sheet.click(name, modifiers=Qt.ControlModifier)
    sheet.press("Ctrl+L")
    assert texts(sheet.table, "predecessors") == ["", "", "P FS", "", "Q FS"]


def test_details_edit_a_phase_and_mark_the_driving_links(open_sheet):
    links = [link(*pair, type="FS") for pair in ("xa", "yP", "az", "xz")]
    sheet = open_sheet(outline_of("x y P(a) z", links, {"y": {"duration": 3}}, objective="finish"))
    sheet.press("F9")
    details = sheet.window.findChild(Inspector)

    sheet.click("a")
    relations = details.tasks.relations.list
    assert [(x.text, x.amount, x.detail) for x in lines(relations)] == [
        ("After x", "FS", ""),
        ("After y", "drives it · FS", "by way of P"),
        ("Before z", "driven · FS", ""),
    ]
    click_line(relations, 0)
    sheet.qtbot.waitUntil(lambda: sheet.selected() == ["x"])
    sheet.click("P")
    type_over(details.phases.editors["earliest_start"], "5")
    sheet.settle()
    assert details.subtitle.plain.startswith("day 5 to")
    assert [(x.text, x.amount) for x in lines(details.phases.relations.list)] == [("After y", "FS")]


@pytest.mark.parametrize("seed", seeds(3))
def test_random_use_keeps_table_and_chart_alike_and_undoes_to_the_start(open_sheet, seed):
    draw = random.Random(seed)
    sheet = open_sheet(plan := random_outline(draw, 8))
    names = "indent outdent moveUp moveDown insertRow makePhase dissolvePhase fold unfold level1"
    names += " allLevels cut copy paste duplicate deleteItems sortBy-start groupBy-uses undo"
    for name in draw.choices(names.split(), k=45):
        row = draw.randrange(sheet.table.model().rowCount())
        sheet.table.scrollTo(cell(sheet.table, row, "name"))
        click(sheet.table, row, "name")
        QTest.keyClick(sheet.table, Qt.Key_Space, Qt.ShiftModifier)
        sheet.window.named[name].trigger()
        type_keys("\x1b")
        if draw.random() < 0.6:
            sheet.settle()
        sheet.window.repaint()
        if (chart := sheet.canvas.source.chart) and not sheet.document.solver.solving:
            assert chart.rows.row_at.tolist() == sheet.table.model().rows.tolist()
    sheet.document.undo_stack.setIndex(0)
    assert sheet.document.plan is plan


def test_deleting_a_phase_tells_of_the_tasks_that_the_filter_hid(open_sheet):
    uses = {"a": {"uses": {"van": 1}}}
    sheet = open_sheet(outline_of("P(a b) c", (), uses, resources=[{"id": "van", "name": "Van"}]))
    menu = sheet.window.filter_bar.menu
    menu.aboutToShow.emit()
    next(action for action in menu.findChildren(QAction) if action.text() == "Van").trigger()
    assert sheet.names() == ["P", "a"]
    sheet.pick_row("P")
    sheet.press("Del")
    assert sheet.shape == "c" and "the filter hid: 1" in sheet.notice
