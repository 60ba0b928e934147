from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, link, long_plan, make, task
from tests.ui.support import PATIENCE_MS, load, show, wait_solved
from tropigui.analysis.matrices.stars import Star
from tropigui.plan.model.plan_data import PlanData
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_field, slide
from tropigui.ui.document.rows.task_filter import TaskFilter
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.maths.view import MatricesView
from tropigui.ui.widgets.value_edit import ValueEdit
from tropigui.ui.widgets.view_commands import CellEditor

C, STAR, G, VECTORS, A, POWERS, LEMMA = range(7)


@pytest.fixture
def view(qtbot, document):
    load(qtbot, document, fair())
    return show(qtbot, MatricesView(document), 930, 290)


def turn_to(view, tab):
    QTest.mouseClick(view.tabs, Qt.LeftButton, pos=view.tabs.tabRect(tab).center())


def centre(view, row, column):
    return view.grid.visualRect(view.model.index(row, column)).center()


def click(view, row, column, modifier=Qt.NoModifier):
    QTest.mouseClick(view.grid.viewport(), Qt.LeftButton, modifier, centre(view, row, column))
    view.grid.setFocus()


def type_keys(text):
    for key in text:
        special = {"\t": Qt.Key_Tab, "\n": Qt.Key_Return, "\x1b": Qt.Key_Escape}
        QTest.keyClick(QApplication.focusWidget(), special.get(key, key))


def paste(view, text):
    QApplication.clipboard().setText(text)
    assert view.paste_cells()


def shown(qtbot, view):
    model = view.model

    def lines():
        cells = range(model.columnCount())
        return [" ".join(model.index(r, c).data() for c in cells) for r in range(model.rowCount())]

    qtbot.waitUntil(lambda: "…" not in "".join(lines()), timeout=PATIENCE_MS)
    return lines()


def test_every_sheet_of_a_small_plan(qtbot, view, qtmodeltester):
    assert isinstance(view, CellEditor)
    sheets = {
        C: ["· · · ·", "2 · · ·", "· 3 · 1", "· · · ·"],
        STAR: ["0 · · ·", "2 0 · ·", "5 3 0 1", "· · · 0"],
        G: ["0 −2 −5 −4", "2 0 −3 −2", "5 3 0 1", "0 −2 −5 0"],
        VECTORS: ["0 4 0 4 1 1", "0 ∞ 0 6 3 3", "6 ∞ 6 9 6 6", "0 ∞ 0 8 1 1"],
    }
    for tab, expected in sheets.items():
        turn_to(view, tab)
        assert shown(qtbot, view) == expected
        qtmodeltester.check(view.model)


def test_a_cell_says_what_it_means_and_highlights_its_path(qtbot, document, view):
    turn_to(view, STAR)
    shown(qtbot, view)
    click(view, 2, 0)
    assert "Open fair starts at least 5 days after Raise tent starts" in view.message.text()
    qtbot.waitUntil(lambda: document.highlight == Selection.of(document.plan, [0, 1, 2], [0, 1]))
    image = view.grid.viewport().grab().toImage()
    corner = view.grid.visualRect(view.model.index(0, 1)).topLeft()
    assert image.pixelColor(corner) == theme.colors().shade
    view.hide()
    assert document.highlight
    document.select(Selection.of(document.plan, 3))
    assert not document.highlight
    view.show()
    assert view.grid.currentIndex().row() == 3


def test_a_matrix_is_typed_from_nothing(qtbot, document, view):
    load(qtbot, document, PlanData())
    QTest.mouseClick(view.empty_page.create_button, Qt.LeftButton)
    type_keys("\t-4\t\t2\t\t\t.\t1.5\n")
    wait_solved(qtbot, document)
    assert shown(qtbot, view) == ["· −4 ·", "2 · ·", "· 1.5 ·"]
    assert document.solver.current.optimum.theta == 3.5 * DAY


def test_a_bad_entry_stays_and_says_why(qtbot, document, view):
    click(view, 1, 0)
    type_keys("soon\n")
    set_field(document, "links", 1, "lag", "4")
    wait_solved(qtbot, document)
    assert view.grid.findChild(ValueEdit).text() == "soon"
    assert "is not a length" in view.message.text()
    type_keys("\x1b")
    assert document.undo_stack.count() == 1
    assert "at least 2 days" in view.message.text()
    type_keys("x")
    with qtbot.waitSignal(document.noticed):
        click(view, 0, 0)


def test_enter_in_the_grid_goes_back_to_a_refused_entry(view):
    click(view, 1, 0)
    type_keys("soon\n")
    view.copy_button.setFocus()
    QTest.keyClick(view.grid, Qt.Key_Return)
    assert view.grid.delegate.editor.hasFocus() and view.grid.delegate.editor.text() == "soon"


@pytest.mark.parametrize("gesture", ["\n", "7", "double click"])
def test_a_cell_of_other_links_opens_them(qtbot, document, view, gesture):
    load(qtbot, document, make(map(task, "AB"), [link("A", "B", 2), link("A", "B", type="FS")]))
    click(view, 1, 0)
    with qtbot.waitSignal(view.links_requested):
        if len(gesture) == 1:
            type_keys(gesture)
        else:
            QTest.mouseDClick(view.grid.viewport(), Qt.LeftButton, pos=centre(view, 1, 0))
    assert document.selection == Selection.of(document.plan, link_rows=[0, 1])
    assert not document.undo_stack.count()


def test_pasting_the_papers_data_into_an_empty_plan(qtbot, document, view):
    load(qtbot, document, PlanData())
    paste(view, r"\begin{pmatrix} \cdot & -5 \\ 2 & -\infty \end{pmatrix}")
    turn_to(view, VECTORS)
    paste(view, "[1, 7]")
    click(view, 1, 1)
    paste(view, "h = np.array([3, np.inf])")
    wait_solved(qtbot, document)
    assert shown(qtbot, view) == ["1 3 1 3 3 3", "7 ∞ 7 7 7 7"]
    assert document.undo_stack.count() == 3


def test_a_larger_matrix_adds_tasks_with_their_names_in_one_step(qtbot, document, view):
    plan = make([task("A")])
    load(qtbot, document, plan)
    paste(view, "C\tDig\tPour\nDig\t\t\nPour\t3\t\n")
    assert document.plan.tasks.labels().tolist() == ["A", "Pour"]
    assert shown(qtbot, view) == ["· ·", "3 ·"]
    document.undo_stack.undo()
    assert document.plan is plan


def test_a_long_paste_is_read_off_the_gui_thread(qtbot, document, view):
    paste(view, str(np.where(np.eye(80, k=-1), 1, -np.inf).tolist()))
    assert len(document.plan.tasks) == 4
    qtbot.waitUntil(lambda: len(document.plan.links) == 79)


def test_a_refused_paste_changes_nothing_and_says_why(document, view):
    paste(view, "1 2\n3 x")
    assert view.message.text().startswith("Row 2, column 2")
    turn_to(view, G)
    paste(view, "1 2\n3 4")
    assert "G is a result" in view.message.text()
    assert not document.undo_stack.count()


def test_copy_fill_and_clear_a_block(qtbot, view):
    click(view, 1, 0)
    click(view, 3, 0, Qt.ShiftModifier)
    assert view.copy_cells()
    assert QApplication.clipboard().text() == "2\n−∞\n−∞\n"
    assert view.fill_down()
    assert [line[0] for line in shown(qtbot, view)] == list("·222")
    assert view.clear_cells()
    assert [line[0] for line in shown(qtbot, view)] == list("····")


@pytest.mark.parametrize(
    ("action", "line"),
    [(0, "Open fair\t5\t3\t0\t1"), (1, "[5, 3, 0, 1],  # Open fair"), (2, "fair} & 5 & 3 & 0 & 1")],
)
def test_a_whole_matrix_copies_in_three_forms(qtbot, view, action, line):
    turn_to(view, G)
    view.copy_menu.actions()[action].trigger()
    qtbot.waitUntil(lambda: line in QApplication.clipboard().text())


def test_select_all_takes_the_cells_and_not_the_windows_shortcut(qtbot, view):
    action = QAction(view, shortcut=QKeySequence.SelectAll)
    view.addAction(action)
    click(view, 1, 0)
    with qtbot.assertNotEmitted(action.triggered):
        QTest.keyClick(view.grid, Qt.Key_A, Qt.ControlModifier)
    assert view.grid.selected_block() == (slice(0, 4), slice(0, 4))


def test_a_conflict_is_made_and_mended_in_c(qtbot, document, view):
    click(view, 0, 1)
    type_keys("1\n")
    wait_solved(qtbot, document)
    turn_to(view, STAR)
    qtbot.waitUntil(lambda: "positive cycle" in view.obstacle.text())
    turn_to(view, G)
    assert view.obstacle.isVisible()
    turn_to(view, C)
    click(view, 0, 1)
    type_keys("-2\n")
    wait_solved(qtbot, document)
    turn_to(view, STAR)
    assert shown(qtbot, view)[0] == "0 −2 · ·"


def test_u_is_set_within_its_bounds_and_kept_as_holds(qtbot, document, view):
    turn_to(view, VECTORS)
    click(view, 0, 4)
    type_keys("5\n")
    assert view.message.text() == "The u of Raise tent must be from 0 to 4"
    type_keys("\x1b3\n")
    assert (document.solver.current.start // DAY).tolist() == [3, 5, 8, 3]
    assert [line[-3:] for line in shown(qtbot, view)] == ["3 3", "3 5", "6 8", "1 3"]
    assert document.undo_stack.count() == 1
    click(view, 0, 4)
    type_keys("0\n")
    assert [line[-3:] for line in shown(qtbot, view)] == ["0 1", "3 3", "6 6", "1 1"]
    document.undo_stack.setIndex(0)
    slide(document, Decimal(1))
    assert [line[-3:] for line in shown(qtbot, view)] == ["4 4", "6 6", "9 9", "8 8"]


def test_the_filter_and_the_selection_reach_the_grid(qtbot, document, view):
    document.set_filter(TaskFilter(text="i", neighbours_of=(document.plan.tasks.key[3],)))
    assert shown(qtbot, view) == ["· 1", "· ·"]
    document.select(Selection.of(document.plan, link_rows=2))
    view.grid.setFocus()
    type_keys("2\n")
    assert (document.plan.links.lag // DAY).tolist() == [2, 3, 2]


def test_stars_follow_theta_and_wait_while_hidden(qtbot, document, view):
    set_field(document, "links", 0, "lag", "1")
    assert not view.stars.whole_worker.busy
    wait_solved(qtbot, document)
    qtbot.waitUntil(lambda: view.stars.value("G", 2, 0) == 4 * DAY)
    view.hide()
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert not view.stars.whole_worker.busy
    assert not view.stars.wholes
    view.show()
    qtbot.waitUntil(lambda: view.stars.value("G", 2, 0) == 5 * DAY)


def test_a_middling_star_comes_on_request_and_can_be_cancelled(qtbot, document, view, monkeypatch):
    load(qtbot, document, long_plan(520))
    turn_to(view, G)
    qtbot.waitUntil(lambda: view.stars.value("G", 1, 2) is not None, timeout=PATIENCE_MS)
    on_demand = view.stars.value("G", 1, 2)
    assert view.stars.value("G", 400, 2) is None

    def endless(_, progress):
        while True:
            progress(0.5)

    with monkeypatch.context() as patch:
        patch.setattr(Star, "whole", endless)
        QTest.mouseClick(view.whole_button, Qt.LeftButton)
        qtbot.waitUntil(view.whole_progress.isVisible)
        QTest.mouseClick(view.whole_progress.cancel_button, Qt.LeftButton)
        qtbot.waitUntil(view.whole_button.isVisible)
    QTest.mouseClick(view.whole_button, Qt.LeftButton)
    qtbot.waitUntil(lambda: view.stars.value("G", 400, 2) is not None, timeout=PATIENCE_MS)
    assert view.stars.value("G", 1, 2) == on_demand
    assert not view.whole_button.isVisible()


def test_a_huge_star_has_only_the_rows_in_view(qtbot, document, view):
    load(qtbot, document, long_plan(5_001))
    turn_to(view, G)
    assert not view.whole_button.isVisible()
    view.grid.scrollToBottom()
    qtbot.waitUntil(lambda: view.model.index(5_000, 5_000).data() == "0", timeout=PATIENCE_MS)
    assert view.stars.value("G", 2_500, 0) is None
    view.copy_menu.actions()[0].trigger()
    assert "select a part" in view.message.text()


def lemma(qtbot, view):
    turn_to(view, LEMMA)
    qtbot.waitUntil(lambda: view.lemma.rowCount() > 0, timeout=PATIENCE_MS)
    view.copy_cells()
    lines = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    return {formula: rest for formula, *rest in lines}


@pytest.mark.parametrize("seventh", ["1/7", repr(1 / 7)])
def test_a_cycle_of_sevenths_holds_and_is_copied_as_fractions(qtbot, document, view, seventh):
    load(qtbot, document, make(map(task, "abc")))
    paste(view, f". . -2/7\n{seventh} . .\n. {seventh} .")
    turn_to(view, VECTORS)
    paste(view, f"g = [{seventh}, 0, 0]\nh = [inf, inf, 3/7]")
    wait_solved(qtbot, document)
    assert not document.solver.conflict

    def copied(tab, how):
        turn_to(view, tab)
        shown(qtbot, view)
        view.copy_menu.actions()[how].trigger()
        return QApplication.clipboard().text()

    assert r"\text{b} & \frac{1}{7} & -\infty" in copied(C, 2)
    assert r"\text{c} & \frac{2}{7} & \frac{1}{7} & 0" in copied(STAR, 2)
    assert "[-np.inf, -np.inf, -2/7]" in copied(C, 1)
    assert "h = np.array([np.inf, np.inf, 3/7])" in copied(VECTORS, 1)
    assert "b\t0.14285712\t" in copied(C, 0)
    steps = document.undo_stack.count()
    for tab in (C, VECTORS):
        for how in range(3):
            paste(view, copied(tab, how))
    assert document.undo_stack.count() == steps
    assert lemma(qtbot, view)["Tr(C)"][0] == "−0.00000007"


def test_lemma_2_has_the_plans_numbers_and_each_term_has_its_path(qtbot, document, view):
    lines = lemma(qtbot, view)
    assert {formula: value for formula, (value, _) in lines.items()} == {
        "Tr(C)": "−∞", "h⁻C*g": "−4", "Tr(C) ⊕ h⁻C*g ≤ 0": "−4",
        "‖C*‖": "5", "‖h⁻C*‖": "−4", "‖C*g‖": "6", "‖h⁻C*‖‖C*g‖": "2",
        "θ = ‖C*‖ ⊕ ‖h⁻C*‖‖C*g‖": "5", "‖C‖": "3", "‖C²‖": "5", "‖C³‖": "−∞",
    }  # fmt: skip
    assert lines["θ = ‖C*‖ ⊕ ‖h⁻C*‖‖C*g‖"][1] == "‖C*‖ decides"
    centre = view.lemma.visualItemRect(view.lemma.item(3, 0)).center()
    QTest.mouseClick(view.lemma.viewport(), Qt.LeftButton, pos=centre)
    assert view.message.text().startswith("‖C*‖: 5 days")
    assert document.highlight == Selection.of(document.plan, [0, 1, 2], [0, 1])
    before = document.plan
    view.clear_cells()
    assert document.plan is before


def test_a_and_the_powers_of_c(qtbot, document, view):
    load(qtbot, document, fair(objective="makespan"))
    turn_to(view, A)
    assert shown(qtbot, view) == ["2 3 1 2"] * 4
    turn_to(view, POWERS)
    assert shown(qtbot, view) == ["· · · ·", "· · · ·", "5 · · ·", "· · · ·"]
    assert view.caption.text().startswith("‖C²‖ = 5")
    click(view, 2, 0)
    qtbot.waitUntil(lambda: document.highlight == Selection.of(document.plan, [0, 1, 2], [0, 1]))
    QTest.keyClick(view.exponent_box, Qt.Key_Down)
    assert shown(qtbot, view)[2] == "· 3 · 1"


def test_a_late_plan_shows_its_least_late_version(qtbot, document, view):
    load(qtbot, document, fair(deadline=5))
    turn_to(view, VECTORS)
    assert shown(qtbot, view)[2] == "6 6 6 6 6 6"
    assert view.caption.text().startswith("The plan is late")
    value, verdict = lemma(qtbot, view)["Tr(C) ⊕ h⁻C*g ≤ 0"]
    assert value == "2" and "late" in verdict


def test_several_clocks_show_the_weights_at_the_schedule_on_screen(qtbot, document, view):
    tasks = [task("pour", 5), task("cure", "3ed"), task("strip")]
    links = [link("pour", "cure", type="FS"), link("cure", "strip", type="FS")]
    load(qtbot, document, make(tasks, links, calendar={"start": "2026-03-02"}))
    assert shown(qtbot, view) == ["· · ·", "5 · ·", "· 1 ·"]  # It cures over the weekend.
    assert "Several clocks" in view.caption.text()
    paste(view, "7")
    assert "need one clock" in view.message.text()
    turn_to(view, VECTORS)
    assert [line.split()[-1] for line in shown(qtbot, view)] == ["0", "5", "6"]
    for tab in (STAR, G, A, POWERS, LEMMA):
        turn_to(view, tab)
        assert view.obstacle.isVisible() and "need one clock" in view.obstacle.text()
