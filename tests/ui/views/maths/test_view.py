from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import (
    QAction,
    QKeySequence,
    QPdfWriter,
    QRegion,
    QTextDocumentFragment,
    QWheelEvent,
)
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, link, long_plan, make, task
from tests.ui.support import PATIENCE_MS, load, show, wait_solved
from tropigui.analysis.maths.page import page_of
from tropigui.analysis.maths.stars import Star
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.model.plan_data import PlanData
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_field, set_objective, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.maths.handout import print_page
from tropigui.ui.views.maths.view import MathsView
from tropigui.ui.widgets.commands.view_commands import CellEditor, Zoomable
from tropigui.ui.widgets.value_edit import ValueEdit


@pytest.fixture
def view(qtbot, document):
    load(qtbot, document, fair())
    return show(qtbot, MathsView(document), 1200, 700)


def box(view, name, row, column=0):
    grid = view.page.grids[name]
    QApplication.processEvents()
    return grid.visualRect(grid.matrix.index(row, column))


def click(view, name, row, column=0, modifier=Qt.NoModifier):
    grid = view.page.grids[name]
    QTest.mouseClick(
        grid.viewport(), Qt.LeftButton, modifier, box(view, name, row, column).center()
    )
    grid.setFocus()


def type_keys(text):
    for key in text:
        special = {"\t": Qt.Key_Tab, "\n": Qt.Key_Return, "\x1b": Qt.Key_Escape}
        QTest.keyClick(QApplication.focusWidget(), special.get(key, key))


def paste(view, name, text):
    view.page.grids[name].setFocus()
    QApplication.clipboard().setText(text)
    assert view.paste_cells()


def shown(qtbot, view, name):
    """A matrix as lines, with a dot for −∞, or a vector as one line."""
    model = view.page.grids[name].matrix

    def lines():
        cells = range(model.columnCount())
        return [" ".join(model.index(r, c).data() for c in cells) for r in range(model.rowCount())]

    qtbot.waitUntil(lambda: "…" not in "".join(lines()), timeout=PATIENCE_MS)
    found = [line.replace("−∞", "·") for line in lines()]
    return " ".join(found) if model.cells.columns else found


def working(qtbot, view, label=None):
    qtbot.waitUntil(lambda: view.page.working.value is not None, timeout=PATIENCE_MS)
    text = QTextDocumentFragment.fromHtml((label or view.page.short).text()).toPlainText()
    return " ".join(text.replace("\N{WORD JOINER}", "").split())


def copied(qtbot, view, name, how):
    view.page.grids[name].setFocus()
    shown(qtbot, view, name)
    view.copy_menu.actions()[how].trigger()
    return QApplication.clipboard().text()


def test_the_whole_paper_is_on_one_page(qtbot, view, qtmodeltester):
    assert isinstance(view, CellEditor) and isinstance(view, Zoomable)
    for name, expected in {
        "C": ["· · · ·", "2 · · ·", "· 3 · 1", "· · · ·"],
        "g": "0 0 6 0",
        "h": "4 ∞ ∞ ∞",
        "A": ["0 0 0 0"] * 4,
        "C*": ["0 · · ·", "2 0 · ·", "5 3 0 1", "· · · 0"],
        "G": ["0 −2 −5 −4", "2 0 −3 −2", "5 3 0 1", "0 −2 −5 0"],
        "x": "1 3 6 1",
    }.items():
        assert shown(qtbot, view, name) == expected
        grid = view.page.grids[name]
        qtbot.waitUntil(lambda grid=grid: grid.viewport().visibleRegion() == QRegion(grid.rect()))
        assert grid.viewport().rect().contains(box(view, name, 3, grid.matrix.columnCount() - 1))
        qtmodeltester.check(grid.matrix)
    text = working(qtbot, view)
    assert "Tr(C) ⊕ h−C*g = −4 ≤ 0 So a schedule exists" in text
    assert "θ = ‖C*‖ ⊕ ‖h−C*‖ ‖C*g‖ = 5 The longest path decides" in text


def test_pointing_at_an_entry_says_what_it_means_and_marks_its_path(qtbot, document, view):
    shown(qtbot, view, "G")
    QTest.mouseMove(view.page.grids["G"].viewport(), box(view, "G", 3, 0).center())
    qtbot.waitUntil(lambda: view.message.steps == (("C", 1, 0), ("C", 2, 1), ("A", 3, 2)))
    assert view.message.text().startswith("In every optimal schedule")
    assert document.highlight == Selection.of(document.plan, [0, 1, 2, 3], [0, 1])
    colors = theme.colors()
    tint = theme.blend(colors.highlight, colors.canvas, theme.SELECTED_SHARE)
    for name, cell, ground in (
        ("C", (2, 1), tint),
        ("A", (3, 2), tint),
        ("C", (2, 3), colors.shade),
    ):
        image = view.page.grids[name].viewport().grab().toImage()
        assert image.pixelColor(box(view, name, *cell).topLeft() + QPoint(5, 5)) == ground
    view.hide()
    assert document.highlight
    document.select(Selection.of(document.plan, 3))
    assert not document.highlight
    view.show()
    assert view.page.grids["C"].currentIndex().row() == 3


def test_a_matrix_is_typed_from_nothing(qtbot, document, view):
    load(qtbot, document, PlanData())
    QTest.mouseClick(view.empty_page.create_button, Qt.LeftButton)
    type_keys("\t-4\t\t2\t\t\t.\t1.5\n")
    wait_solved(qtbot, document)
    assert shown(qtbot, view, "C") == ["· −4 ·", "2 · ·", "· 1.5 ·"]
    assert document.solver.current.optimum.theta == 3.5 * DAY


def test_typing_into_a_makes_the_goal_custom_in_one_step(qtbot, document, view):
    before = document.plan
    click(view, "A", 0, 2)
    type_keys("0\n")
    assert document.plan is before
    click(view, "A", 0, 2)
    type_keys("2\n")
    wait_solved(qtbot, document)
    assert (document.plan.objective, document.solver.current.optimum.theta) == ("custom", 7 * DAY)
    assert shown(qtbot, view, "A") == ["0 0 2 0", *["0 0 0 0"] * 3]
    assert "θ = λ(A(C ⊕ gh−)*) = 7" in working(qtbot, view)
    click(view, "A", 0, 2)
    type_keys("-1\n")
    assert shown(qtbot, view, "A")[0] == "0 0 −1 0"
    document.undo_stack.setIndex(0)
    assert document.plan is before and shown(qtbot, view, "A")[0] == "0 0 0 0"


def test_a_kept_measure_is_not_typed_over_under_another_goal(qtbot, document, view):
    click(view, "A", 0, 2)
    type_keys("2\n")
    set_objective(document, "makespan")
    wait_solved(qtbot, document)
    before = document.plan
    click(view, "A", 1, 1)
    type_keys("9\n")
    assert "would replace the plan's custom measure" in QApplication.focusWidget().problem
    type_keys("\x1b")
    paste(view, "A", "1 2\n3 4")
    assert document.plan is before


def test_choosing_the_custom_goal_begins_from_the_present_a(qtbot, document, view):
    load(qtbot, document, fair(objective="makespan"))
    theta = document.solver.current.optimum.theta
    set_objective(document, "custom")
    wait_solved(qtbot, document)
    assert shown(qtbot, view, "A") == ["2 3 1 2"] * 4
    assert document.solver.current.optimum.theta == theta


def test_an_a_without_a_cycle_stays_and_says_what_it_lacks(qtbot, document, view):
    load(qtbot, document, make(map(task, "abc")))
    paste(view, "A", ". . .\n1 . .\n. 1 .")
    wait_solved(qtbot, document)
    assert "hold no cycle" in view.page.notes[1].text() and not view.page.grids["G"].isVisible()
    click(view, "A", 0, 2)
    type_keys("-3\n")
    wait_solved(qtbot, document)
    assert "= −1/3" in working(qtbot, view)
    assert shown(qtbot, view, "x") == "0 4/3 8/3"


def test_a_bad_entry_stays_and_says_why(qtbot, document, view):
    click(view, "C", 1, 0)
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
        click(view, "C", 0, 0)


def test_enter_in_the_grid_goes_back_to_a_refused_entry(view):
    click(view, "C", 1, 0)
    type_keys("soon\n")
    view.latex_button.setFocus()
    QTest.keyClick(view.grid, Qt.Key_Return)
    assert view.grid.delegate.editor.hasFocus() and view.grid.delegate.editor.text() == "soon"


@pytest.mark.parametrize("gesture", ["\n", "7", "double click"])
def test_a_cell_of_other_links_opens_them(qtbot, document, view, gesture):
    load(qtbot, document, make(map(task, "AB"), [link("A", "B", 2), link("A", "B", type="FS")]))
    click(view, "C", 1, 0)
    with qtbot.waitSignal(view.links_requested):
        if len(gesture) == 1:
            type_keys(gesture)
        else:
            QTest.mouseDClick(view.grid.viewport(), Qt.LeftButton, pos=box(view, "C", 1).center())
    assert document.selection == Selection.of(document.plan, link_rows=[0, 1])
    assert not document.undo_stack.count()


def test_pasting_the_papers_data_into_an_empty_plan(qtbot, document, view):
    load(qtbot, document, PlanData())
    paste(view, "C", r"\begin{pmatrix} \cdot & -5 \\ 2 & -\infty \end{pmatrix}")
    paste(view, "g", "[1, 7]")
    paste(view, "g", "h = np.array([3, np.inf])")
    wait_solved(qtbot, document)
    assert [shown(qtbot, view, name) for name in "ghx"] == ["1 7", "3 ∞", "3 7"]
    assert document.undo_stack.count() == 3
    paste(view, "h", "4 9")
    assert shown(qtbot, view, "h") == "4 9"


def test_a_larger_matrix_adds_tasks_with_their_names_in_one_step(qtbot, document, view):
    plan = make([task("A")])
    load(qtbot, document, plan)
    paste(view, "C", "C\tDig\tPour\nDig\t\t\nPour\t3\t\n")
    assert document.plan.tasks.labels().tolist() == ["A", "Pour"]
    assert shown(qtbot, view, "C") == ["· ·", "3 ·"]
    document.undo_stack.undo()
    assert document.plan is plan


def test_a_long_paste_is_read_off_the_gui_thread(qtbot, document, view):
    paste(view, "C", str(np.where(np.eye(80, k=-1), 1, -np.inf).tolist()))
    assert len(document.plan.tasks) == 4
    qtbot.waitUntil(lambda: len(document.plan.links) == 79)


def test_a_refused_paste_changes_nothing_and_says_why(document, view):
    for name, text, words in (
        ("C", "1 2\n3 x", "Row 2, column 2"),
        ("G", "1 2\n3 4", "G is a result"),
        ("A", "1 2\n3 inf", "A cannot hold +∞"),
    ):
        paste(view, name, text)
        assert words in view.message.text()
    assert not document.undo_stack.count()


def test_copy_fill_and_clear_a_block(qtbot, view):
    click(view, "C", 1, 0)
    click(view, "C", 3, 0, Qt.ShiftModifier)
    assert view.copy_cells()
    assert QApplication.clipboard().text() == "2\n−∞\n−∞\n"
    assert view.fill_down()
    assert [line[0] for line in shown(qtbot, view, "C")] == list("·222")
    view.page.sliders.sliders[0].setFocus()
    assert view.clear_cells() and shown(qtbot, view, "C")[1][0] == "2"
    view.grid.setFocus()
    assert view.clear_cells()
    assert [line[0] for line in shown(qtbot, view, "C")] == list("····")


@pytest.mark.parametrize(
    ("how", "line"),
    [(0, "Open fair\t5\t3\t0\t1"), (1, "[5, 3, 0, 1],  # Open fair"), (2, "fair} & 5 & 3 & 0 & 1")],
)
def test_a_whole_matrix_copies_in_three_forms(qtbot, view, how, line):
    assert line in copied(qtbot, view, "G", how)


def test_select_all_takes_the_cells_and_not_the_windows_shortcut(qtbot, view):
    action = QAction(view, shortcut=QKeySequence.SelectAll)
    view.addAction(action)
    click(view, "C", 1, 0)
    with qtbot.assertNotEmitted(action.triggered):
        QTest.keyClick(view.grid, Qt.Key_A, Qt.ControlModifier)
    assert view.grid.selected_block() == (slice(0, 4), slice(0, 4))


def test_a_conflict_is_made_and_mended_in_c(qtbot, document, view):
    click(view, "C", 0, 1)
    type_keys("1\n")
    wait_solved(qtbot, document)
    assert "> 0 So no schedule exists" in working(qtbot, view)
    qtbot.waitUntil(lambda: not view.page.grids["C*"].isVisible())
    assert "G needs θ" in view.page.notes[2].text() and not view.page.sliders.isVisible()
    click(view, "C", 0, 1)
    type_keys("-2\n")
    wait_solved(qtbot, document)
    assert shown(qtbot, view, "C*")[0] == "0 −2 · ·" and view.page.sliders.isVisible()


def test_each_slider_runs_from_g_and_leaves_no_hold(qtbot, document, view):
    before, sliders = document.plan, view.page.sliders.sliders[:4]
    assert [(x.low // DAY, x.high // DAY) for x in sliders] == [(0, 4), (0, 6), (6, 9), (0, 8)]
    picture = view.page.chart.grab().toImage()
    QTest.keyClick(sliders[1], Qt.Key_Home)
    assert (shown(qtbot, view, "u"), shown(qtbot, view, "x")) == ("1 0 6 1", "1 3 6 1")
    QTest.keyClick(sliders[0], Qt.Key_End)
    assert (shown(qtbot, view, "u"), shown(qtbot, view, "x")) == ("4 0 6 1", "4 6 9 4")
    assert view.page.chart.grab().toImage() != picture
    assert document.plan is before and not document.undo_stack.count()
    slide(document, Decimal(1))
    assert shown(qtbot, view, "u") == shown(qtbot, view, "x") == "4 6 9 8"


def test_a_typed_u_is_checked_and_its_schedule_can_be_kept(qtbot, document, view):
    assert not view.page.keep_button.isEnabled()
    click(view, "u", 0)
    type_keys("5\n")
    assert view.message.text() == "The u of Raise tent must be from 0 to 4"
    type_keys("\x1b3\n")
    assert shown(qtbot, view, "x") == "3 5 8 3" and not document.undo_stack.count()
    QTest.mouseClick(view.page.keep_button, Qt.LeftButton)
    assert (document.solver.current.start // DAY).tolist() == [3, 5, 8, 3]
    assert document.plan.tasks.rows_with("held").tolist() == [0]


def test_the_papers_terms_unfold_with_those_that_attain_theta_marked(qtbot, document, view):
    page = view.page
    working(qtbot, view)
    assert not page.long.isVisible()
    QTest.mouseClick(page.fold_button, Qt.LeftButton)
    text = working(qtbot, view, page.long)
    assert page.long.isVisible() and "(‖C0‖ ‖C2‖)1/2 = 2.5" in text
    terms = [x for line in page.long.lines for x in line.statements]
    (marked,) = [k for k, x in enumerate(terms) if x.tone]
    assert terms[marked].formula == r"\|C^{2}\|" and page.long.text().count("bold") == 1
    page.long.linkHovered.emit(str(marked))
    assert document.highlight == Selection.of(document.plan, [0, 1, 2], [0, 1])
    assert shown(qtbot, view, "Cᵏ") == ["· · · ·", "· · · ·", "5 · · ·", "· · · ·"]
    QTest.keyClick(page.exponent_box, Qt.Key_Down)
    assert shown(qtbot, view, "Cᵏ")[2] == "· 3 · 1"


def test_the_page_zooms_by_the_wheel_and_to_fit(qtbot, view):
    working(qtbot, view)
    grid, point = view.page.grids["C"], QPointF(5, 5)
    height, turn = grid.height(), (QPoint(), QPoint(0, 480), Qt.NoButton, Qt.ControlModifier)
    event = QWheelEvent(point, point, *turn, Qt.NoScrollPhase, False)
    QApplication.sendEvent(view.area.viewport(), event)
    assert grid.height() > 2 * height
    qtbot.waitUntil(lambda: view.area.verticalScrollBar().maximum() > 0)
    view.zoom_to_fit()
    qtbot.waitUntil(lambda: view.area.verticalScrollBar().maximum() == 0)
    assert view.page.zoom > 1


def test_the_page_is_copied_as_latex_with_the_u_that_is_tried(qtbot, document, view):
    QTest.keyClick(view.page.sliders.sliders[0], Qt.Key_End)
    with qtbot.waitSignal(document.noticed):
        QTest.mouseClick(view.latex_button, Qt.LeftButton)
    text = QApplication.clipboard().text().replace(" \\\\[2pt]\n ", ";")
    assert text.startswith(r"\documentclass") and "4; 6; 9; 4" in text


def test_print_means_this_page(qtbot, document, view, tmp_path):
    click(view, "C", 0, 0)
    QTest.keyClick(view.grid, Qt.Key_P, Qt.ControlModifier)
    qtbot.waitUntil(lambda: view.findChild(QPrintDialog) is not None)
    view.findChild(QPrintDialog).reject()
    page = page_of(document.solver.current, np.arange(4), None)
    print_page(QPdfWriter(str(tmp_path / "page.pdf")), page, view.page.chart.bars)
    content = (tmp_path / "page.pdf").read_bytes()
    assert b"/Image" in content and b"/Font" in content


def test_the_filter_and_the_selection_reach_the_grid(qtbot, document, view):
    document.set_filter(TaskFilter(text="i", neighbours_of=(document.plan.tasks.key[3],)))
    assert shown(qtbot, view, "C") == ["· 1", "· ·"] and "2 of 4" in view.subtitle.text()
    document.select(Selection.of(document.plan, link_rows=2))
    view.grid.setFocus()
    type_keys("2\n")
    assert (document.plan.links.lag // DAY).tolist() == [2, 3, 2]


def test_stars_follow_theta_and_wait_while_hidden(qtbot, document, view):
    stars = view.page.stars
    set_field(document, "links", 0, "lag", "1")
    assert not stars.whole_worker.busy
    wait_solved(qtbot, document)
    qtbot.waitUntil(lambda: stars.value("G", 2, 0) == 4 * DAY)
    view.hide()
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert not stars.whole_worker.busy and not stars.wholes
    view.show()
    qtbot.waitUntil(lambda: stars.value("G", 2, 0) == 5 * DAY)


def test_a_middling_star_comes_on_request_and_can_be_cancelled(qtbot, document, view, monkeypatch):
    load(qtbot, document, long_plan(520))
    stars = view.page.stars
    qtbot.waitUntil(lambda: stars.value("G", 1, 2) is not None, timeout=PATIENCE_MS)
    on_demand = stars.value("G", 1, 2)
    assert stars.value("G", 400, 2) is None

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
    qtbot.waitUntil(lambda: stars.value("G", 400, 2) is not None, timeout=PATIENCE_MS)
    assert stars.value("G", 1, 2) == on_demand
    assert not view.whole_button.isVisible()


def test_a_huge_plan_scrolls_as_one_and_has_only_the_rows_in_view(qtbot, document, view):
    load(qtbot, document, long_plan(5_001))
    grids = view.page.grids
    assert not view.whole_button.isVisible()
    grids["C"].scrollToBottom()
    for name in ("C*", "G"):
        last = grids[name].matrix.index(5_000, 5_000)
        qtbot.waitUntil(lambda last=last: last.data() == "0", timeout=PATIENCE_MS)
    assert view.page.chart.bars.rows[-1] == view.page.sliders.sliders[7].row == 5_000
    assert view.page.stars.value("G", 2_500, 0) is None
    view.copy_menu.actions()[0].trigger()
    assert "select a part" in view.message.text()
    QTest.mouseClick(view.latex_button, Qt.LeftButton)
    qtbot.waitUntil(lambda: "filter the plan" in view.message.text())


@pytest.mark.parametrize("seventh", ["1/7", repr(1 / 7)])
def test_a_cycle_of_sevenths_holds_and_is_copied_as_fractions(qtbot, document, view, seventh):
    load(qtbot, document, make(map(task, "abc")))
    paste(view, "C", f". . -2/7\n{seventh} . .\n. {seventh} .")
    paste(view, "g", f"g = [{seventh}, 0, 0]\nh = [inf, inf, 3/7]")
    wait_solved(qtbot, document)
    assert not document.solver.conflict and shown(qtbot, view, "C")[0] == "· · −2/7"
    assert r"\text{b} & \frac{1}{7} & -\infty" in copied(qtbot, view, "C", 2)
    assert r"\text{c} & \frac{2}{7} & \frac{1}{7} & 0" in copied(qtbot, view, "C*", 2)
    assert "[-np.inf, -np.inf, -2/7]" in copied(qtbot, view, "C", 1)
    assert "h = np.array([np.inf, np.inf, 3/7])" in copied(qtbot, view, "h", 1)
    assert "b\t0.14285712\t" in copied(qtbot, view, "C", 0)
    steps = document.undo_stack.count()
    for name in "CghA":
        for how in range(3):
            paste(view, name, copied(qtbot, view, name, how))
    assert document.undo_stack.count() == steps


def test_a_late_plan_shows_its_least_late_version(qtbot, document, view):
    load(qtbot, document, fair(deadline=5))
    assert [shown(qtbot, view, name).split()[2] for name in "ghx"] == ["6"] * 3
    assert view.page.notes[2].text().startswith("The plan is late")
    assert "= 2 > 0 So the plan is late" in working(qtbot, view)


def test_several_clocks_show_the_weights_at_the_schedule_on_screen(qtbot, document, view):
    tasks = [task("pour", 5), task("cure", "3ed"), task("strip")]
    links = [link("pour", "cure", type="FS"), link("cure", "strip", type="FS")]
    load(qtbot, document, make(tasks, links, calendar={"start": "2026-03-02"}))
    assert shown(qtbot, view, "C") == ["· · ·", "5 · ·", "· 1 ·"]  # It cures over the weekend.
    assert "Several clocks" in view.page.notes[0].text()
    paste(view, "C", "7")
    assert "need one clock" in view.message.text()
    assert shown(qtbot, view, "x") == "0 5 6"
    assert [k for k, grid in view.page.grids.items() if grid.isVisible()] == list("Cghx")
    assert "need one clock" in view.page.notes[1].text()
