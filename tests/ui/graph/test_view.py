import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QTextDocument, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from tests.plans import DAY, fair, long_plan, make, task
from tests.ui.graph.driving import (
    double_click,
    draw_link,
    on_caption,
    on_card,
    open_in,
    pixels,
    set_field,
)
from tests.ui.support import drag, load, show, type_over, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.records.write import stated_rows
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import delete_selection
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model import card
from tropigui.ui.graph.view import GraphView

EMPTY_SPOT = QPoint(150, 540)


@pytest.fixture
def view(qtbot, document):
    view = show(qtbot, GraphView(document))
    load(qtbot, document, fair())
    return view


def selected(document):
    return "".join(document.plan.tasks.id[document.selection.task_rows_as_picked(document.plan)])


def test_a_double_click_adds_a_named_task_there_in_one_undo_step(view, document):
    before = view.scene.corners.copy()
    double_click(view, EMPTY_SPOT)
    type_over(view.editor, "Sweep up")
    assert (document.plan.tasks.name[4], document.plan.tasks.duration[4]) == ("Sweep up", DAY)
    assert (on_card(view, 4, card.FRAME.center()) - EMPTY_SPOT).manhattanLength() <= 2
    assert np.array_equal(view.scene.corners[:4], before)
    document.undo_stack.undo()
    assert document.plan == fair()


def test_tab_goes_through_a_cards_fields(view, document):
    double_click(view, on_card(view, 3))
    for text in ("Tickets", "4h", "2", "7"):
        type_over(view.editor, text, Qt.Key_Tab)
    tasks = document.plan.tasks
    assert (tasks.name[3], tasks.duration[3]) == ("Tickets", DAY / 2)
    assert (tasks.earliest_start[3], tasks.latest_start[3]) == (2 * DAY, 7 * DAY)
    assert view.editor.isHidden()


def test_a_bad_entry_keeps_its_text_until_escape(view, document):
    set_field(view, 0, "duration", "soon")
    assert (view.editor.isVisible(), view.editor.text()) == (True, "soon")
    assert "not a length" in view.editor.problem
    QTest.keyClick(view.editor, Qt.Key_Escape)
    assert (view.editor.isVisible(), document.undo_stack.count()) == (False, 0)


def test_dragging_from_the_handle_draws_a_link_of_the_chosen_type(view, document):
    document.new_link_type = 2
    draw_link(view, 0, 3, "-1..2d")
    drawn = {"from": "A", "to": "D", "type": "FS", "lag": -1, "max_lag": 2}
    assert list(stated_rows(document.plan, "links"))[3:] == [drawn]
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Add link")
    drag(view, on_card(view, 0, card.HANDLE), on_card(view, 0, card.HANDLE) + QPoint(15, 0))
    assert len(document.plan.links) == 4


def test_a_links_caption_selects_it_and_takes_a_new_type_and_lag(view, document):
    double_click(view, on_caption(view, 1))
    assert list(document.selection.link_rows(document.plan)) == [1]
    type_over(view.editor, "ff 1")
    assert list(stated_rows(document.plan, "links"))[1] == {
        "from": "B",
        "to": "C",
        "type": "FF",
        "lag": 1,
    }


def test_clicks_and_the_rubber_band_select(view, document):
    QTest.mouseClick(view, Qt.LeftButton, pos=on_card(view, 2))
    QTest.mouseClick(view, Qt.LeftButton, Qt.ControlModifier, on_card(view, 0))
    assert selected(document) == "CA"
    drag(view, QPoint(2, 2), QPoint(on_card(view, 1).x(), 590))
    assert selected(document) == "ABD"
    QTest.mouseClick(view, Qt.LeftButton, pos=EMPTY_SPOT)
    assert selected(document) == ""


def test_one_drag_moves_the_selection_in_one_step_without_solving(view, document):
    before = view.scene.corners.copy()
    document.select(Selection.of(document.plan, [0, 1]))
    drag(view, on_card(view, 0), on_card(view, 0) + QPoint(30, -80))
    moved = np.column_stack([document.plan.tasks.x, document.plan.tasks.y]) - before
    assert moved.tolist() == [[30, -80], [30, -80], [0, 0], [0, 0]]
    assert (document.undo_stack.count(), document.solver.solving) == (1, False)


def test_escape_cancels_a_drag_and_arrows_nudge(view, document):
    before = view.scene.corners.copy()
    drag(view, on_card(view, 0), EMPTY_SPOT, release=False)
    QTest.keyClick(view, Qt.Key_Escape)
    QTest.mouseRelease(view, Qt.LeftButton, pos=EMPTY_SPOT)
    assert np.array_equal(view.scene.corners, before)
    QTest.keyClick(view, Qt.Key_Right, Qt.ControlModifier)
    QTest.keyClick(view, Qt.Key_Right, Qt.ControlModifier)
    assert (document.plan.tasks.x[0], document.undo_stack.count()) == (before[0, 0] + 20, 1)


def test_panning_follows_the_mouse_and_zooming_keeps_the_point_under_it(view):
    start = on_card(view, 1)
    drag(view, EMPTY_SPOT, EMPTY_SPOT + QPoint(40, -25), Qt.MiddleButton)
    point = on_card(view, 1)
    assert point == start + QPoint(40, -25)
    turn = (QPoint(), QPoint(0, 240), Qt.NoButton, Qt.ControlModifier, Qt.NoScrollPhase, False)
    QApplication.sendEvent(view, QWheelEvent(QPointF(point), QPointF(point), *turn))
    assert view.camera.scale == pytest.approx(1.25**2)
    assert (on_card(view, 1) - point).manhattanLength() <= 1


def test_a_right_click_selects_and_asks_for_the_menu(qtbot, view, document):
    with qtbot.waitSignal(view.context_requested):
        QTest.mouseClick(view, Qt.RightButton, pos=on_card(view, 3))
    assert selected(document) == "D"


def test_the_chain_and_then_a_conflict_are_painted(qtbot, view, document):
    assert pixels(view, theme.LIGHT.theta) > 300 and pixels(view, theme.LIGHT.critical) > 100
    assert pixels(view, theme.LIGHT.conflict) == 0
    set_field(view, 2, "latest_start", "4")
    wait_solved(qtbot, document)
    assert pixels(view, theme.LIGHT.conflict) > 200


def test_filtered_tasks_fade(view, document):
    before = pixels(view, theme.LIGHT.accent)
    document.set_filter(TaskFilter(text="no such task"))
    assert pixels(view, theme.LIGHT.accent) == 0 < before


def test_deleting_closes_the_editor_and_moves_no_other_card(view, document):
    before = view.scene.corners.copy()
    double_click(view, on_card(view, 0))
    delete_selection(document)
    assert view.editor.isHidden()
    assert np.array_equal(view.scene.corners, before[1:])


def test_a_tooltip_shows_markup_as_typed(qtbot, view, document):
    load(qtbot, document, make([task("A", name="<b>R&D</b>")]))
    point = on_card(view, 0)
    QApplication.sendEvent(view, QHelpEvent(QEvent.ToolTip, point, view.mapToGlobal(point)))
    shown = QTextDocument()
    shown.setHtml(QToolTip.text())
    QToolTip.hideText()
    assert shown.toPlainText().startswith("<b>R&D</b>")


def test_tasks_added_while_the_graph_is_hidden_are_all_in_view_afterwards(view, document):
    view.hide()
    for row in range(4, 8):
        document.edit("Add", edits.add_links(edits.add_tasks(document.plan), row - 1, row))
        document.select(Selection.of(document.plan, row))
    view.show()
    assert all(view.rect().contains(on_card(view, row)) for row in range(8))


def test_a_task_selected_while_the_graph_is_hidden_is_revealed_afterwards(view, document):
    view.look(view.camera.panned(QPointF(5000, 0)))
    view.hide()
    document.select(Selection.of(document.plan, 2))
    view.show()
    assert view.rect().contains(on_card(view, 2))


def test_a_plan_of_a_hundred_tasks_shows_every_link(qtbot, view, document):
    open_in(qtbot, view, long_plan(100))
    view.zoom_to_fit()
    frame = view.frame()
    assert (len(frame.routes.arrows), frame.hidden_links) == (300, 0)


def test_a_large_plan_caps_its_links_but_draws_the_chain_and_reveals_a_selection(
    qtbot, view, document
):
    open_in(qtbot, view, long_plan(3000))
    view.zoom_to_fit()
    frame = view.frame()
    assert (len(frame.cards), frame.detailed) == (3000, False)
    assert frame.hidden_links == 9000 - len(frame.straight) > 0
    assert set(document.solver.result.optimum.chain.link_rows) <= set(frame.straight)
    assert pixels(view, theme.LIGHT.quiet) > 3000
    document.select(Selection.of(document.plan, 1234))
    assert view.frame().detailed
    assert view.rect().contains(on_card(view, 1234))


@pytest.mark.parametrize("zoom", [0.7, 1, 1.6])
def test_a_cards_name_is_typed_clear_of_its_dates(view, zoom):
    view.zoom_by(zoom)
    view.editor.edit_task(1, "name")
    dates = view.camera.rect_to_screen(card.DATES.translated(view.scene.frame(1).topLeft()))
    assert view.editor.isVisible() and view.editor.geometry().bottom() <= dates.top() + 1
