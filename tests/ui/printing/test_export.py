import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPageRanges, QPdfWriter

from tests.plans import fair, make, task
from tests.ui.sheet.chart.screen import pixels_of
from tests.ui.support import load
from tropigui.plan.model.layouts import TaskFilter
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError
from tropigui.ui import theme
from tropigui.ui.graph.picture import GraphOnScreen
from tropigui.ui.printing import export
from tropigui.ui.printing.choices import OnScreen
from tropigui.ui.printing.export import picture_image, print_picture, write_picture
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.theme import DARK, LIGHT

VIEWS = pytest.mark.parametrize("view", ["gantt", "graph"])
TYPES = pytest.mark.parametrize("suffix", [".png", ".svg", ".PDF"])


def solved(plan):
    return solve(plan)


def many(count):
    tasks = (task(f"T{k}x", 5 + k % 20) for k in range(count))
    return solved(make(tasks, calendar={"start": "2027-03-01"}))


def svg_texts(path):
    return [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


@VIEWS
def test_a_png_is_light_in_the_dark_theme_and_is_the_copied_picture(tmp_path, view):
    theme.choose_mode("dark")
    path, schedule = tmp_path / "plan.png", solved(fair())
    assert write_picture(path, schedule, view) == []
    pixels = pixels_of(QImage(str(path)))
    assert pixels[0, 0] == pixels[-1, -1] == LIGHT.canvas.rgb()
    assert LIGHT.critical.rgb() in pixels and DARK.critical.rgb() not in pixels
    assert np.array_equal(pixels, pixels_of(picture_image(schedule, view)))


def test_the_picture_is_the_chosen_schedule():
    def bar_middle(at):
        pixels = pixels_of(picture_image(solved(fair(choice={"at": at})), "gantt"))
        return np.nonzero(pixels == LIGHT.accent.rgb())[1].mean() / pixels.shape[1]

    assert bar_middle(1) - bar_middle(0) > 0.2


@VIEWS
def test_names_stay_text_in_svg(tmp_path, view):
    names = ["<b>R&D</b>", "bell\x07\x00here", "Склад", "仓库", "]]><!--\uffff"]
    plan = make([task(str(k), name=name) for k, name in enumerate(names)], name="</title>\x01&")
    write_picture(tmp_path / "plan.svg", solved(plan), view)
    texts = svg_texts(tmp_path / "plan.svg")
    assert {"<b>R&D</b>", "Склад", "仓库"} <= set(texts)
    assert re.search("bell.*here", "".join(texts))


def test_a_picture_has_the_rows_on_screen(qtbot, document, tmp_path):
    load(qtbot, document, fair())
    document.order.choose(sorted_keys=document.plan.tasks.key[::-1])
    document.set_filter(TaskFilter(text="ts"))
    path, rows = tmp_path / "plan.svg", document.order.choice
    document.set_filter(TaskFilter())
    notes = write_picture(path, document.solver.schedule, "gantt", shown=OnScreen(rows=rows))
    names = [text for text in svg_texts(path) if text in document.plan.tasks.name]
    assert names == ["Print tickets", "Wire lights"] * 2  # In the table, and on the bars.
    assert "2 of 4 tasks" in svg_texts(path) and not notes


def test_a_graph_picture_has_the_positions_on_screen():
    column = np.array([[0, 400.0 * k] for k in range(4)])
    tall, wide = (
        picture_image(solved(fair()), "graph", shown=OnScreen(graph=GraphOnScreen(corners=p)))
        for p in (column, column[:, ::-1])
    )
    assert tall.height() > tall.width() and wide.width() > wide.height()


def test_printing_gives_the_pages_asked_for(tmp_path):
    def printed(ranges):
        device = QPdfWriter(str(tmp_path / "paper.pdf"))
        device.setPageRanges(QPageRanges.fromString(ranges))
        print_picture(device, many(200), "gantt")
        return page_count(tmp_path / "paper.pdf")

    assert (printed(""), printed("2-3")) == (3, 2)
    with pytest.raises(PlanError, match="the last is 3"):
        printed("9")


def test_a_huge_plan_is_bounded_with_a_note(tmp_path, monkeypatch):
    monkeypatch.setattr(export, "_MOST_PIXELS", 2_000_000)
    notes = write_picture(tmp_path / "plan.png", many(3000), "gantt")
    image = QImage(str(tmp_path / "plan.png"))
    assert image.width() * image.height() <= 2_000_000
    assert "The rows are too many to name" in notes[0]
    assert LIGHT.accent.rgb() in pixels_of(image)[-60]


@VIEWS
@TYPES
@pytest.mark.parametrize("plan", [make, fair])
def test_a_worker_can_write(qtbot, document, tmp_path, view, suffix, plan):
    path, results = tmp_path / f"plan{suffix}", []
    work = Worker(document)
    work.start(lambda progress: write_picture(path, solved(plan()), view, progress), results.append)
    qtbot.waitUntil(lambda: not work.busy)
    assert results == [[]]
    assert path.read_bytes()[:4] == {".png": b"\x89PNG", ".svg": b"<?xm", ".PDF": b"%PDF"}[suffix]


@TYPES
def test_cancelling_leaves_the_old_file(tmp_path, suffix):
    def cancel(fraction):
        if fraction > 0.3:
            raise Cancelled

    path = tmp_path / f"plan{suffix}"
    path.write_text("old")
    with pytest.raises(Cancelled):
        write_picture(path, many(100), "gantt", cancel)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "view", "cause"),
    [
        ("gone/plan.png", "gantt", "cannot be written"),
        ("plan.jpg", "gantt", "choose one of .png .svg .pdf"),
        ("plan.png", "table", "is no view"),
    ],
)
def test_errors_name_the_file_and_the_cause(tmp_path, name, view, cause):
    with pytest.raises(PlanError, match=f"{re.escape(str(tmp_path / name))}: .*{cause}"):
        write_picture(tmp_path / name, solved(fair()), view)
    assert not list(tmp_path.iterdir())
