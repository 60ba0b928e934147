import numpy as np
import pytest

from tests.plans import link, long_plan, make, task
from tests.ui.graph.drawings import scene_of, site, tangle
from tropigui.plan.model import outline
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.diagram import Diagram, Scope


def crowded(corners):
    close = (np.abs(corners[:, None] - corners) < card.SIZE + card.CLEARANCE).all(axis=2)
    return close.sum() > len(corners)


def test_columns_follow_the_links_and_ignore_maximum_lags():
    links = [link("C", "B", 1), link("B", "A"), link("A", "C", -9), link("C", "A")]
    x = scene_of(make(map(task, "ABC"), links)).corners[:, 0]
    assert x[2] < x[1] < x[0]


def test_columns_are_ordered_so_that_links_do_not_cross():
    y = scene_of(make(map(task, "ABCXYZ"), [link(*e) for e in ("AZ", "BY", "CX")])).corners[:, 1]
    assert list(np.argsort(y[:3])) == list(np.argsort(y[:2:-1]))


def test_a_long_chain_is_one_level_row():
    links = [link(str(k), str(k + 1), type="FS") for k in range(59)]
    x, y = scene_of(make([task(str(k)) for k in range(60)], links)).corners.T
    assert (np.diff(x) > card.WIDTH).all() and not y.any()


def test_a_task_that_nothing_precedes_stands_next_to_its_successor():
    links = [link(*ends, type="FS") for ends in ("AB", "BC", "CD", "XD")]
    x = scene_of(make(map(task, "ABCDX"), links)).corners[:, 0]
    assert x[4] == x[2]


def test_parts_that_nothing_links_stand_side_by_side():
    links = [link(str(k), str(k + 1), type="FS") for k in range(0, 32, 2)]
    width, height = np.ptp(scene_of(make([task(str(k)) for k in range(32)], links)).corners, axis=0)
    assert width > 2 * height


def test_what_follows_a_phase_stands_beyond_its_box():
    scene = scene_of(site())
    assert scene.corners[5, 0] > scene.boxes[1, 2]


PLANS = {
    "large": lambda: long_plan(500),
    "large with phases": lambda: tangle(600, 0, phases=12),
    "unlinked": lambda: make(task(str(k)) for k in range(90)),
    "cycle": lambda: make(map(task, "ABC"), [link(*ends) for ends in ("AB", "BC", "CA", "AA")]),
    **{f"phases {k}": lambda k=k: tangle(30 + 20 * k, k, k % 3 + 0.6, 3 + 2 * k) for k in range(6)},
}


@pytest.mark.parametrize("name", PLANS)
def test_cards_keep_clear_and_a_box_holds_its_own_alone(name):
    topology = Diagram(plan := PLANS[name](), Scope()).topology
    corners = arrange.laid_out(topology)
    assert not crowded(corners)
    rects = phase_boxes.box_rects(topology, corners)
    members = outline.Members(plan)
    holds = [np.isin(range(topology.cards), members[~box]) for box in range(topology.boxes)]
    for rect, own in zip(rects, holds, strict=True):
        assert np.array_equal(phase_boxes.meeting(phase_boxes.card_rects(corners), rect), own)
        assert list(phase_boxes.meeting(rects, rect)) == [(own & other).any() for other in holds]


def test_cards_stored_on_top_of_each_other_are_parted_and_the_others_stay():
    tasks = [task(str(k), position=[5 * k, 0]) for k in range(40)]
    corners = scene_of(make([*tasks, task("far", position=[9000, 7]), task("new")])).corners
    assert not crowded(corners)
    assert corners[[0, 40]].tolist() == [[0, 0], [9000, 7]]


def test_a_large_plan_with_phases_keeps_the_shape_of_a_screen():
    tasks = [task(str(k), phase=f"Block {k // 120} / Floor {k // 6}") for k in range(1200)]
    links = [link(str(k), str(k + 1)) for k in range(1199)]
    scene = scene_of(make(tasks, links))
    assert 1 < scene.whole.width() / scene.whole.height() < 4
    covered = phase_boxes.meeting(scene.boxes[:, None], phase_boxes.card_rects(scene.corners))
    assert set(covered.sum(axis=1).tolist()) == {6, 120}
