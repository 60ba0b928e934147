import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSlider

from tests.plans import fair, link, long_plan, make, task
from tests.ui.graph.drawings import site, tangle
from tests.ui.graph.driving import card_ids, double_click, on_card, open_in, pixels, settle
from tests.ui.graph.measures import behind_cards
from tests.ui.support import drag, press, show, type_over, wait_solved
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.paint import cards as paint_cards
from tropigui.ui.graph.paint.frame import FIELDS_LEGIBLE
from tropigui.ui.graph.paint.text import Lettering
from tropigui.ui.graph.view import GraphView


@pytest.fixture
def view(qtbot, document):
    return show(qtbot, GraphView(document))


@pytest.fixture
def written(monkeypatch):
    """The texts that are painted on cards."""
    texts, line = [], Lettering.line
    monkeypatch.setattr(Lettering, "line", lambda *given: texts.append(given[3]) or line(*given))
    return texts


def chain(count):
    tasks = [task(f"T{k}", name=f"The work of day {k}") for k in range(count)]
    return make(tasks, [link(f"T{k}", f"T{k + 1}", type="FS") for k in range(count - 1)])


def behind_cards_in_view(view):
    frame = view.frame()
    assert len(frame.routes.arrows) and not len(frame.straight)
    return behind_cards(
        frame.routes.points, phase_boxes.card_rects(view.scene.corners[frame.cards])
    )


def test_a_long_plan_opens_readable_at_its_start_and_the_overview_leads_on(qtbot, view):
    open_in(qtbot, view, chain(40))
    assert view.camera.scale >= FIELDS_LEGIBLE and view.frame().cards[0] == 0
    assert pixels(view.overview, theme.LIGHT.theta) > 20
    QTest.mouseClick(view.overview, Qt.LeftButton, pos=QPoint(view.overview.width() - 5, 16))
    assert view.frame().cards[-1] == 39
    view.zoom_to_fit()
    assert len(view.frame().cards) == 40 and view.overview.isHidden()


def test_a_small_plan_opens_whole_with_no_overview(qtbot, view):
    open_in(qtbot, view, fair())
    assert len(view.frame().cards) == 4 and view.overview.isHidden()


@pytest.mark.parametrize(("scale", "text"), [(0.7, "The work"), (0.35, "The work"), (0.14, "T0")])
def test_zoomed_out_a_card_keeps_its_name_and_then_its_id(qtbot, view, written, scale, text):
    open_in(qtbot, view, chain(3))
    view.zoom_by(scale / view.camera.scale)
    written.clear()
    view.grab()
    assert any(each.startswith(text) for each in written[:2])


def test_the_dates_on_cards_follow_the_slider(qtbot, window, written):
    open_in(qtbot, window.workspace.graph, fair())
    qtbot.waitUntil(lambda: "day 1 – day 3" in written)
    assert "day 4 – day 6" not in written
    QTest.keyClick(window.findChild(QSlider), Qt.Key_End)
    qtbot.waitUntil(lambda: "day 4 – day 6" in written)


def test_cards_and_captions_that_were_kept_as_pixels_follow_every_edit(qtbot, view, document):
    def edits_show(part, row, **texts):
        for field, text in texts.items():
            set_field(document, part, row, field, text)
            wait_solved(qtbot, document)
            settle(qtbot, view)
            kept = view.grab().toImage()
            view.look(camera := view.camera)
            view.zoom_by(0.5)
            view.grab()
            view.look(camera)
            assert view.grab().toImage() == kept, field

    open_in(qtbot, view, fair())
    view.grab()
    edits_show("tasks", 3, name="", id="Z", duration="0", earliest_start="1", latest_start="9")
    edits_show("tasks", 3, sync_group="Crew")
    edits_show("links", 2, lag="2", max_lag="30", type="FF")


def test_links_keep_clear_of_a_card_while_it_is_dragged_and_where_it_is_dropped(qtbot, view):
    tasks = [
        task("A", position=[0, 0]),
        task("B", position=[700, 0]),
        task("X", position=[350, 200]),
    ]
    open_in(qtbot, view, make(tasks, [link("A", "B", type="FS"), link("A", "X")]))
    between = on_card(view, 2) - QPoint(0, 200)
    drag(view, on_card(view, 2), between, release=False)
    assert view.scene.corners[2].tolist() == [350, 0] and behind_cards_in_view(view) == 0
    QTest.mouseRelease(view, Qt.LeftButton, pos=on_card(view, 1) + QPoint(5, 20))
    assert view.scene.corners.tolist() == [[0, 0], [700, 0], [705, 108]]
    assert behind_cards_in_view(view) == 0


def test_an_arrow_key_takes_a_card_over_its_neighbour(qtbot, view, document):
    open_in(qtbot, view, make([task("A", position=[0, 0]), task("B", position=[0, 110])]))
    document.select(Selection.of(document.plan, 0))
    QTest.keyClick(view, Qt.Key_Down, Qt.ControlModifier)
    assert view.scene.corners.tolist() == [[0, 220], [0, 110]]


def test_a_large_plan_routes_what_is_in_view_wherever_it_is_panned(qtbot, view):
    open_in(qtbot, view, tangle(1500, 0, 1.2))
    for _ in range(3):
        view.shift(QPointF(-400, -150))
        settle(qtbot, view)
        frame = view.frame()
        assert frame.detailed and len(frame.routes.arrows)
        cards = phase_boxes.card_rects(view.scene.corners[frame.cards])
        assert behind_cards(frame.routes.points, cards) == 0


def test_a_large_plan_keeps_its_lines_through_an_edit_that_moves_nothing(qtbot, view):
    open_in(qtbot, view, long_plan(1500))
    before, links = view.frame().routes, view.document.plan.links
    row = np.flatnonzero(links.lag > 0)[0]
    set_field(view.document, "links", row, "lag", "0.5")
    assert view.document.plan.links is not links
    assert len(before.arrows) > 8 and not view.busy
    assert np.array_equal(view.frame().routes.points, before.points)


def test_focus_shows_a_tasks_neighbours_laid_out_afresh_and_escape_leaves_it(qtbot, window):
    graph, document = window.workspace.graph, window.document
    open_in(qtbot, graph, plan := long_plan(100))
    whole = graph.scene.corners.copy()
    document.select(Selection.of(plan, 7))
    press(qtbot, window, "Ctrl+J")
    settle(qtbot, graph)
    own = (plan.links.source == 7) | (plan.links.target == 7)
    assert set(graph.scene.diagram.ends) == {*plan.links.source[own], *plan.links.target[own]}
    assert graph.scene.topology.arrows == own.sum()
    assert np.ptp(graph.scene.corners[:, 0]) < np.ptp(whole[:, 0]) / 2
    assert graph.focus_button.isVisible() and behind_cards_in_view(graph) == 0
    QTest.keyClick(graph, Qt.Key_Escape)
    settle(qtbot, graph)
    assert np.array_equal(graph.scene.corners, whole) and document.plan is plan


def test_focus_shows_the_chain_being_explained_and_keeps_what_is_added(qtbot, window):
    graph, document = window.workspace.graph, window.document
    open_in(qtbot, graph, fair())
    press(qtbot, window, "Ctrl+Shift+J")
    assert card_ids(graph) == ["A", "B", "C"]
    document.set_highlight(Selection.of(document.plan, link_rows=2))
    press(qtbot, window, "Ctrl+Shift+J")
    before = graph.scene.corners.copy()
    double_click(graph, QPoint(60, graph.height() - 60))
    type_over(graph.editor, "New")
    assert card_ids(graph)[:2] == ["C", "D"] and document.plan.tasks.name[-1] == "New"
    assert np.array_equal(graph.scene.corners[:-1], before)
    QTest.mouseClick(graph.focus_button, Qt.LeftButton)
    assert len(card_ids(graph)) == 5


def test_a_phases_links_are_among_the_neighbours_of_its_tasks(qtbot, view, document):
    open_in(qtbot, view, site())
    for row, expected in ((4, ["truss", "tile", "party"]), (5, ["S", "party"])):
        document.select(Selection.of(document.plan, row))
        view.focus_on_selection()
        assert card_ids(view) == expected


def test_boxes_can_be_turned_off_but_a_linked_phase_keeps_its_own(qtbot, window):
    graph = window.workspace.graph
    open_in(qtbot, graph, site())
    window.named["graphBoxes"].trigger()
    assert list(graph.scene.diagram.ends[6:]) == [~1]


def test_thinning_the_blocks_of_a_far_view_changes_no_pixel(qtbot, view, monkeypatch):
    open_in(qtbot, view, plan := long_plan(5000))
    view.document.select(Selection.of(plan, np.arange(0, 5000, 7)), view)
    view.zoom_to_fit()
    view.zoom_by(0.2)
    assert len(view.frame().cards) > paint_cards._MANY_BLOCKS
    thinned = view.grab().toImage()
    monkeypatch.setattr(paint_cards, "_MANY_BLOCKS", 10**9)
    assert view.grab().toImage() == thinned
