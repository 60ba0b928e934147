from itertools import combinations

import numpy as np
import pytest

from tests.plans import link, long_plan, make, task
from tests.ui.graph.drawings import scene_of, site, tangle
from tests.ui.graph.measures import behind_cards, crossings, on_top_of_each_other
from tropigui.ui.graph.layout import arrange
from tropigui.ui.graph.model import card, phase_boxes
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.routing import search
from tropigui.ui.graph.routing.routes import Routes

AROUND = [(320, 0), (-320, 0), (320, -150), (-320, 150), (0, 150), (0, -150), (236, 0), (0, 108)]


def pair(second_at, *links):
    return scene_of(make([task("A", position=[0, 0]), task("B", position=list(second_at))], links))


def shuffled(scene, share, seed):
    """With some cards dropped anywhere, on top of others too."""
    random, corners = np.random.default_rng(seed), scene.corners.copy()
    moved = np.flatnonzero(random.random(len(corners)) < share)
    corners[moved] = np.rint(random.random((len(moved), 2)) * corners.max(axis=0))
    return Scene(scene.diagram, arrange.parted(corners, moved))


def check_truthful(scene, within):
    lines, cards = Routes.of(scene).points, phase_boxes.card_rects(scene.corners)
    assert behind_cards(lines, cards) == 0
    assert on_top_of_each_other(lines, scene.topology, within) == 0
    ends = scene.ends(slice(None))
    for side in (0, -1):
        (x, y), (left, top, right, bottom) = lines[:, side].T, ends[:, side].T
        assert ((left <= x) & (x <= right) & (top <= y) & (y <= bottom)).all()


def test_the_measures_see_what_they_look_for():
    scene = scene_of(make(map(task, "ABCD"), [link("A", "B"), link("C", "D")]))
    lines = np.array([[[0, 0], [90, 0], [90, 90]], [[40, 0], [80, 0], [120, 40]]], float)
    assert behind_cards(lines, np.array([[95.0, 10, 130, 30], [0, 50, 9, 60]])) == 1
    assert (on_top_of_each_other(lines, scene.topology), crossings(lines)) == (1, 1)


@pytest.mark.parametrize(
    ("count", "links_a_task", "phases"),
    [(2, 3, 0), (5, 3, 0), (12, 3, 3), (30, 1, 5), (40, 3, 0), (66, 1.5, 9), (300, 3, 12)],
)
def test_no_link_passes_behind_a_card_or_along_another(count, links_a_task, phases):
    search.grow_tree.compiled()
    for seed in range(5 if count < 100 else 1):
        scene = scene_of(tangle(count, seed, links_a_task, phases))
        check_truthful(scene, within=1)
        check_truthful(shuffled(scene, 0.1, seed), within=0.1)
        if count < 100:
            check_truthful(shuffled(scene, 1, seed), within=0.01)


def test_three_hundred_tasks_with_long_start_start_links_are_drawn_truthfully():
    scene = scene_of(long_plan(300))
    check_truthful(scene, within=0.5)
    check_truthful(shuffled(scene, 0.3, 0), within=0.01)


def test_plain_python_finds_the_same_lines_as_the_compiled_search(monkeypatch):
    scene = scene_of(tangle(10, 0))
    search.grow_tree.compiled()
    compiled = Routes.of(scene).points
    monkeypatch.setattr(search.grow_tree, "runs_compiled", lambda _: False)
    assert np.array_equal(Routes.of(scene).points, compiled)


@pytest.mark.parametrize("second_at", AROUND)
@pytest.mark.parametrize("kind", ["SS", "FS", "FF", "SF"])
def test_an_arrow_leaves_by_the_handle_and_enters_the_near_side(kind, second_at):
    check_truthful(scene := pair(second_at, link("A", "B", type=kind)), within=1)
    line, left = Routes.of(scene).points[0], second_at[0]
    assert line[0, 0] == card.WIDTH
    assert line[-1, 0] == (left if left > card.WIDTH else left + card.WIDTH)


def test_a_chain_of_start_start_links_is_straight():
    scene = scene_of(make(map(task, "ABCDE"), [link(*e) for e in ("AB", "BC", "CD", "DE")]))
    assert Routes.of(scene).points.shape[1] == 2
    assert np.ptp(scene.corners[:, 1]) < card.HEIGHT


def test_a_dozen_arrows_from_one_card_have_a_line_each():
    names = list("BCDEFGHIJKLM")
    scene = scene_of(make(map(task, ["A", *names]), [link("A", name) for name in names]))
    check_truthful(scene, within=2)
    assert len(set(map(tuple, Routes.of(scene).points[:, 0].tolist()))) == 12


def test_a_plan_that_can_be_drawn_flat_has_no_crossing():
    pairs = ("AB", "AC", "BD", "CD", "DE", "AE", "EF", "EG", "FH", "GH", "XF")
    plan = make(map(task, "HGFEDCBAX"), [link(*ends, type="FS") for ends in pairs])
    assert crossings(Routes.of(scene_of(plan)).points) == 0
    assert crossings(Routes.of(scene_of(site())).points) == 0


@pytest.mark.parametrize("second_at", AROUND[:4])
def test_opposite_and_parallel_links_keep_their_captions_apart(second_at):
    links = [link("A", "B", 1), link("A", "B", 2), link("B", "A", -5), link("A", "B", 1, type="FS")]
    for first, second in combinations(Routes.of(pair(second_at, *links)).caption_at, 2):
        assert (np.abs(first - second) >= [46, 15]).any()
