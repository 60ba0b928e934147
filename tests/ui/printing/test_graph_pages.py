import subprocess

import numpy as np
import pytest
from PySide6.QtCore import QSizeF

from tests.plans import fair, link, make, task
from tests.ui.graph.drawings import keys_of, site, tangle
from tests.ui.printing.paper import needs_poppler
from tropigui.schedule.solve import solve
from tropigui.ui.graph.model.diagram import Scope
from tropigui.ui.graph.picture import GraphOnScreen, GraphPicture
from tropigui.ui.printing.choices import OnScreen
from tropigui.ui.printing.export import write_picture
from tropigui.ui.printing.graph_pages import tiles


def pages(tmp_path, plan, **shown):
    path = tmp_path / "graph.pdf"
    notes = write_picture(path, solve(plan), "graph", shown=OnScreen(graph=GraphOnScreen(**shown)))
    text = subprocess.check_output(["pdftotext", "-raw", path, "-"], text=True)
    return text.split("\f")[:-1], notes


@needs_poppler
def test_a_small_graph_takes_one_page_and_follows_the_folds(tmp_path):
    assert len(pages(tmp_path, fair())[0]) == 1
    plan = site()
    (page,), notes = pages(tmp_path, plan, scope=Scope(keys_of(plan, "S")))
    assert "3 tasks" in page and "truss" not in page and not notes


@needs_poppler
def test_a_long_chain_goes_on_in_strips_with_every_name_and_date(tmp_path):
    tasks = [task(str(k), name=f"Job{k}x") for k in range(80)]
    links = [link(str(k), str(k + 1), type="FS") for k in range(79)]
    found, notes = pages(tmp_path, make(tasks, links))
    assert 1 < len(found) < 4 and not notes
    assert all(f"Job{k}x" in "".join(found) for k in range(80))
    assert "day 79 – day 80" in found[-1] and "page 2" in found[0]


@pytest.mark.parametrize("scattered", [False, True])
def test_each_card_is_whole_on_some_tile(scattered):
    plan = tangle(120, 0, 0)
    corners = np.array(
        [[k % 12 * 310 + k // 12 * 31, k // 12 * 120 + k % 12 * 12] for k in range(120)]
    )
    shown = GraphOnScreen(corners=corners.astype(float) if scattered else None)
    picture, size = GraphPicture(solve(plan), shown), QSizeF(1000, 600)
    parts = [tile.part for tile in tiles(picture, size)]
    assert all(part.size().boundedTo(size) == part.size() for part in parts)
    assert all(any(part.contains(picture.scene.frame(k)) for part in parts) for k in range(120))


@needs_poppler
@pytest.mark.parametrize("repeats", [1, 3, 5])
def test_a_card_has_the_whole_of_a_long_name(tmp_path, repeats):
    name = "Fit the window frames and " * repeats + "seal"
    (page,), _ = pages(tmp_path, make([task("A", name=name)]))
    assert name in " ".join(page.split())
