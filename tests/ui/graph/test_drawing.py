"""The shortest way to a plan: drawing it, typing its windows, and doing so by keyboard."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, make, task
from tests.ui.graph.driving import on_card, on_screen, open_in, pixels, settle
from tests.ui.sheet.table.cells import press, type_keys
from tests.ui.support import drag, show
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import read_file
from tropigui.support.assets import resource
from tropigui.ui import theme
from tropigui.ui.graph.model import captions, card, phase_boxes
from tropigui.ui.graph.model.diagram import Diagram, Scope
from tropigui.ui.graph.view import GraphView


@pytest.fixture
def view(qtbot, document):
    return show(qtbot, GraphView(document), 1290, 320)


def is_all_in_view(view):
    lines = view.route_updater.routes(view.scene).points.reshape(-1, 2)
    corners = phase_boxes.card_rects(view.scene.corners).reshape(-1, 2)
    seen = view.camera.to_screen(np.vstack([lines, corners]))
    return ((seen >= 0) & (seen <= [view.width(), view.height()])).all()


def test_a_drag_to_an_empty_place_adds_the_next_task_and_all_stays_in_view(qtbot, view, document):
    open_in(qtbot, view, make([task("A")]))
    drag(view, on_screen(view, view.scene.handle(0)), QPoint(1280, 310))
    assert document.undo_stack.count() == 1
    type_keys("Paint\t3\tday 2\t5\t1\n")
    settle(qtbot, view)
    tasks, links = document.plan.tasks, document.plan.links
    assert (tasks.name[1], links.source.tolist(), links.target.tolist()) == ("Paint", [0], [1])
    assert [getattr(tasks, name)[1] / DAY for name in list(card.FIELDS)[1:]] == [
        3,
        2,
        5,
    ] and links.lag[0] == DAY
    assert is_all_in_view(view)
    view.resize(900, 200)
    qtbot.waitUntil(lambda: bool(is_all_in_view(view)))


def test_one_click_types_a_window_and_tab_goes_on_to_the_next_card(qtbot, view, document):
    open_in(qtbot, view, make([task("A"), task("B")]))
    well = on_card(view, 0, card.FIELDS["latest_start"].center())
    QTest.mouseClick(view, Qt.LeftButton, pos=well)
    type_keys("4\t1\n")
    tasks = document.plan.tasks
    assert (tasks.latest_start[0], tasks.earliest_start[1]) == (4 * DAY, DAY)


def test_fit_includes_an_arrow_that_runs_round_the_cards(qtbot, view):
    tasks = [task(name, position=[300 * k, 0]) for k, name in enumerate("ABCDEF")]
    open_in(qtbot, view, make(tasks, [link("F", name, -9) for name in "AABBCC"]))
    view.zoom_to_fit()
    assert is_all_in_view(view)


def test_the_keys_reach_every_card_and_arrow_and_a_screen_reader_hears_them(qtbot, view, document):
    open_in(qtbot, view, fair())
    view.setFocus()
    heard = []
    for _ in range(7):
        press(Qt.Key_PageDown)
        heard.append(view.accessibleDescription())
    assert len(set(heard)) == 7 and sum("Duration" in each for each in heard) == 4
    while not len(document.selection.links):
        press(Qt.Key_PageDown)
    row = document.selection.link_rows(document.plan)[0]
    type_keys("\n1.5\n")
    assert document.plan.links.lag[row] == 1.5 * DAY
    press(Qt.Key_Right)
    assert document.selection.task_rows(document.plan) == [document.plan.links.target[row]]
    press(Qt.Key_Left, Qt.ShiftModifier)
    assert len(document.selection.tasks) == 2


def test_the_usual_type_has_no_label_and_each_caption_can_be_typed_back():
    links = [link("A", "B", 2), link("A", "B", -1, max_lag=5), link("A", "B", 1, type="FF")]
    plan = make(map(task, "AB"), links)
    shown = [captions.arrow_caption(plan, Diagram(plan, Scope()), k) for k in range(3)]
    assert shown == ["≥ 2d", "−1d … 5d", "FF ≥ 1d"]
    for row, text in enumerate(shown):
        values = captions.link_values(plan, text)
        assert values == {name: getattr(plan.links, name)[row] for name in values}


def test_under_finish_soonest_the_critical_path_is_orange_and_nothing_is_teal(qtbot, view):
    open_in(qtbot, view, make(map(task, "AB"), [link("A", "B", type="FS")], objective="finish"))
    assert pixels(view, theme.LIGHT.critical) > 100 and not pixels(view, theme.LIGHT.theta)


@pytest.mark.parametrize("path", sorted(resource("examples").glob("*.tropi")), ids=lambda x: x.stem)
def test_every_example_opens_whole_with_legible_fields(qtbot, view, path):
    open_in(qtbot, view, read_file(path, ReadOptions()).plan)
    assert view.camera.scale >= 0.72 and is_all_in_view(view)
