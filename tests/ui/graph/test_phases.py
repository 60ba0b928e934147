import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from tests.plans import link, make, task
from tests.ui.graph.drawings import keys_of, site, tangle
from tests.ui.graph.driving import (
    card_ids,
    double_click,
    draw_link,
    node,
    on_caption,
    on_card,
    on_screen,
    open_in,
    pixels,
    settle,
)
from tests.ui.support import drag, show, type_over
from tropigui.plan.records.write import stated_rows
from tropigui.ui import theme
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model import captions, card
from tropigui.ui.graph.model.captions import CardDates
from tropigui.ui.graph.view import GraphView


@pytest.fixture
def view(qtbot, document):
    view = show(qtbot, GraphView(document), 1900, 700)
    open_in(qtbot, view, site())
    return view


def arrows(view):
    plan, diagram = view.document.plan, view.scene.diagram
    ends = diagram.ends[np.c_[diagram.topology.source, diagram.topology.target]]
    return {
        " ".join(map(plan.id_at, pair)): captions.arrow_caption(plan, diagram, arrow)
        for arrow, pair in enumerate(ends)
    }


def test_a_click_folds_a_box_in_place_and_gathers_its_links(view, document):
    mark = on_card(view, node(view, "G"), card.FOLD_MARK.center())
    QTest.mouseClick(view, Qt.LeftButton, pos=mark)
    assert document.folded == keys_of(document.plan, "G")
    assert on_card(view, node(view, "G"), card.FOLD_MARK.center()) == mark
    double_click(view, on_card(view, node(view, "S")))
    assert card_ids(view) == ["G", "S", "party"]
    assert arrows(view) == {"G S": "2 links", "S party": ""}
    assert document.undo_stack.count() == 0


def test_a_gathered_arrow_selects_all_its_links(view, document):
    document.set_folded(keys_of(document.plan, "G", "S"))
    QTest.mouseClick(view, Qt.LeftButton, pos=on_caption(view, list(arrows(view)).index("G S")))
    assert list(document.selection.link_rows(document.plan)) == [1, 2]


def test_a_folded_graph_is_laid_out_afresh_and_leaves_stored_positions_alone(view, document):
    drag(view, on_card(view, 5), on_card(view, 5) + QPoint(0, 90))
    stored, plan = view.scene.corners.copy(), document.plan
    document.set_folded(keys_of(plan, "S"))
    before = view.scene.corners.copy()
    drag(view, on_card(view, node(view, "S")), on_card(view, node(view, "S")) + QPoint(0, 120))
    assert (view.scene.corners != before).any(axis=1).tolist() == [False, False, True, False]
    assert document.plan is plan
    document.set_folded(frozenset())
    assert np.array_equal(view.scene.corners, stored)


def test_a_heading_or_a_folded_card_selects_its_phase(view, document):
    plain = pixels(view, theme.LIGHT.accent)
    QTest.mouseClick(view, Qt.LeftButton, pos=on_card(view, node(view, "R")))
    assert document.selection == Selection.of_ends(document.plan, ~2)
    assert pixels(view, theme.LIGHT.accent) > plain + 1000
    document.set_folded(keys_of(document.plan, "G", "S"))
    drag(view, QPoint(2, 2), QPoint(view.width() - 2, view.height() - 2))
    assert document.selection == Selection.of_ends(document.plan, [~0, ~1, 5])


@pytest.mark.parametrize("folded", ["", "R", "S"])
def test_f2_renames_a_phase(view, document, folded):
    document.set_folded(keys_of(document.plan, folded))
    document.select(Selection.of_ends(document.plan, ~2))
    QTest.keyClick(view, Qt.Key_F2)
    type_over(view.editor, "Top")
    assert document.plan.phase_paths[4] == "Shell / Top"


def test_dragging_a_heading_moves_the_whole_phase(view, document):
    before, heading = view.scene.corners.copy(), on_card(view, node(view, "G"))
    drag(view, heading, heading - QPoint(0, 150))
    assert list(np.flatnonzero((view.scene.corners != before).any(axis=1))) == [0, 1]


def test_a_box_over_another_phases_card_claims_none_of_it(view):
    assert not view.scene.mixed_boxes.any()
    drag(view, on_card(view, 1), on_card(view, 5) + QPoint(0, 200))
    assert list(view.scene.mixed_boxes) == [True, False, False]


@pytest.mark.parametrize("folded", ["", "G"])
def test_a_link_drawn_between_phases_runs_from_finish_to_start(view, document, folded):
    document.set_folded(keys_of(document.plan, folded))
    draw_link(view, node(view, "G"), node(view, "R"), "2")
    assert list(stated_rows(document.plan, "links"))[-1] == {
        "from": "G",
        "to": "R",
        "type": "FS",
        "lag": 2,
    }
    assert arrows(view)["G R"] == "≥ 2d"


def test_a_link_from_a_phase_into_itself_is_refused_with_the_reason(qtbot, view, document):
    handle = on_screen(view, view.scene.handle(node(view, "G")))
    with qtbot.waitSignal(document.noticed) as notice:
        drag(view, handle, on_card(view, 0))
    assert "inside" in notice.args[0] and document.undo_stack.count() == 0


def test_a_task_added_inside_a_box_joins_that_phase(view, document):
    corner = view.scene.frame(node(view, "R")).bottomLeft()
    double_click(view, on_screen(view, corner + QPointF(8, -8)))
    type_over(view.editor, "Felt")
    assert (document.plan.tasks.name[-1], document.plan.phase_paths[-1]) == ("Felt", "Shell / Roof")


def test_editing_a_task_that_is_folded_away_unfolds_it(view, document):
    document.set_folded(keys_of(document.plan, "G", "S", "R"))
    document.select(Selection.of(document.plan, 4))
    QTest.keyClick(view, Qt.Key_F2)
    type_over(view.editor, "Slate")
    assert (document.plan.tasks.name[4], document.folded) == ("Slate", keys_of(document.plan, "G"))


def test_a_large_plan_opens_folded_and_a_phase_of_it_opens(qtbot, view, document):
    phases = [{"id": "all"}, *({"id": f"P{k}", "parent": "all"} for k in range(5))]
    tasks = [task(str(k), parent=f"P{k // 500}") for k in range(2500)]
    open_in(qtbot, view, make(tasks, [link("P0", "P1", type="FS")], phases=phases))
    assert card_ids(view) == [f"P{k}" for k in range(5)]
    double_click(view, on_card(view, 1))
    settle(qtbot, view)
    assert len(card_ids(view)) == 504 and view.frame().detailed


def test_every_link_is_drawn_or_inside_one_folded_card_whatever_is_folded(qtbot, view, document):
    open_in(qtbot, view, plan := tangle(24, 1, 1.5, 6))
    random = np.random.default_rng(0)
    for _ in range(12):
        document.set_folded(frozenset(plan.phases.key[random.random(6) < 0.4].tolist()))
        settle(qtbot, view)

        def stand_in(end):
            table, row = plan.table_at(end)
            above = table.parent[row]
            while above >= 0:
                end = ~above if plan.phases.key[above] in document.folded else end
                above = plan.phases.parent[above]
            return end

        ends = zip(plan.links.source, plan.links.target, strict=True)
        pairs = [(stand_in(first), stand_in(last)) for first, last in ends]
        expected = {f"{plan.id_at(a)} {plan.id_at(b)}" for a, b in pairs if a != b or a >= 0}
        assert set(arrows(view)) == expected


def test_cards_and_boxes_say_when_they_are_scheduled(qtbot, view, document):
    def said(*ends):
        return [CardDates(document.solver.schedule).text(document.plan, end) for end in ends]

    assert said(1, ~1, 5) == ["day 2 – day 5", "day 5 – day 12", "day 12"]
    open_in(qtbot, view, site(calendar={"start": "2027-03-01"}))
    assert said(1, ~1, 3) == ["3–5 Mar 2027", "8–16 Mar 2027", "12 Mar 2027"]
    open_in(qtbot, view, site(calendar={"start": "2027-02-24"}))
    assert said(1) == ["26 Feb – 2 Mar 2027"]
    open_in(qtbot, view, site(calendar={"start": "2026-12-28"}))
    assert said(1) == ["30 Dec 2026 – 1 Jan 2027"]


def test_ignored_links_are_faint_and_levelling_links_apart(qtbot, view, document):
    def opened(**fields):
        tasks = [task("A", position=[0, 0]), task("B", position=[900, 0])]
        links, resources = [link("A", "B", type="FS", **fields)], [{"id": "crane"}]
        open_in(qtbot, view, make(tasks, links, resources=resources, objective="finish"))
        view.marks.arrows[:] = 1
        at, image = on_card(view, 0, card.HANDLE), view.grab().toImage()
        seen = [
            any(image.pixelColor(at.x() + x, at.y() + y).lightness() < 200 for y in (-1, 0))
            for x in range(20, 160)
        ]
        return sum(seen) / len(seen)

    assert opened() == 1
    assert opened(ignored=True) < 0.4 < opened(resource="crane") < 0.8
    assert arrows(view) == {"A B": "crane"}
    document.show_levelling(False)
    assert arrows(view) == {}
