import random
import re
import subprocess
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QImage, QPageSize

from tests.plans import fair, link, make, task
from tests.seeds import seeds
from tests.ui.printing.paper import needs_poppler, page_texts, paper_points
from tests.ui.sheet.chart.screen import pixels_of
from tropigui.plan.time.date_text import date_words
from tropigui.plan.time.points import wall_of
from tropigui.schedule.result import allowing_late
from tropigui.schedule.solve import solve
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.export import Pages, write_picture
from tropigui.ui.printing.pagination import paginate
from tropigui.ui.sheet.chart.model.chart import Look
from tropigui.ui.theme import LIGHT

MARCH = {"start": "2027-03-01"}


def chain(count):
    """Job k takes the kth working day."""
    tasks = [task(str(k), name=f"Job{k}x") for k in range(count)]
    links = [link(str(k), str(k + 1), type="FS") for k in range(count - 1)]
    return make(tasks, links, calendar=MARCH, name="Site")


@pytest.fixture
def printed(tmp_path):
    def print_out(plan, shown=None, **setup):
        path, schedule = tmp_path / "plan.pdf", allowing_late(solve(plan))
        shown = replace(shown or OnScreen(), look=Look(label_by=""))  # Each name once.
        write_picture(path, schedule, "gantt", shown=shown, setup=PageSetup(**setup))
        return page_texts(path)

    return print_out


def jobs(pages):
    return [int(number) for number in re.findall(r"Job(\d+)x", " ".join(pages))]


@needs_poppler
def test_every_page_has_its_frame_and_every_row_its_dates(printed):
    pages = printed(chain(100))
    assert jobs(pages) == list(range(100))
    assert "7 Job7x 1d Wed 10 Mar 27 Wed 10 Mar 27 6 FS" in pages[0]
    for number, page in enumerate(pages, 1):
        assert page.startswith("Site All tasks can start within 99 working days")
        assert "Finishes Fri 16 Jul 2027" in page and "Critical path" in page and "θ" not in page
        assert page.endswith(f"Printed {date_words(date.today())} Page {number} of 3")


@needs_poppler
@pytest.mark.parametrize("others", [0, 70])
@pytest.mark.parametrize("name", ["Fit the frames", "Вставить", "安装窗框", "W" * 30])
@pytest.mark.parametrize("repeats", [6, 150])
def test_a_name_wraps_and_is_never_cut(printed, name, repeats, others):
    long = " ".join([name] * repeats)[:4000] + " end"
    plan = make([task("long", name=long), *(task(str(k), name="x") for k in range(others))])
    pages = printed(plan, OnScreen(columns=("name",)))
    bodies = [re.search("Name (.*?) ?(Spread|Days)", page)[1] for page in pages]
    if "安" not in name or "安" in bodies[0]:  # The machine may have no such font.
        assert "".join(bodies).replace(" ", "") == long.replace(" ", "") + "x" * others


@needs_poppler
def test_paper_and_fit(printed, tmp_path):
    assert len(printed(chain(60), paper=QPageSize.A3, landscape=False)) == 1
    assert paper_points(tmp_path / "plan.pdf") == (842, 1191)
    (page,) = printed(chain(100), one_page=True, title="For the wall")
    assert jobs([page]) == list(range(100)) and page.startswith("For the wall")
    left, right = printed(chain(30), pages_across=2)
    assert jobs([left]) == jobs([right]) == list(range(30))
    assert "Mar 2027" in left and "Duration" in left and "Duration" not in right
    assert "Apr 2027" in right.split("Name")[1] and "Apr 2027" not in left.split("Name")[1]


@needs_poppler
def test_a_date_range_has_the_tasks_that_touch_it(printed):
    dates = wall_of(date(2027, 3, 8)), wall_of(date(2027, 3, 11))
    (page,) = printed(chain(100), dates=dates)
    assert jobs([page]) == [5, 6, 7]
    assert "From Mon 8 Mar 2027 to Wed 10 Mar 2027 · Tasks outside these dates: 97" in page
    (page,) = printed(chain(3), dates=dates)
    assert jobs([page]) == []


@needs_poppler
def test_a_late_plan_says_so(printed):
    (page,) = printed(fair(deadline=5))
    assert "2 days late" in page and "The schedule shown is the least late" in page


@needs_poppler
def test_one_page_leaves_no_paint_on_the_next(printed, tmp_path):
    tasks = [task(str(k), k % 3, parent="P", latest_start=9) for k in range(60)]
    printed(make(tasks, [link("1", "2", 1)], phases=[{"id": "P"}], objective="finish"))
    subprocess.run(["pdftoppm", "-r", "40", "-png", "plan.pdf", "page"], cwd=tmp_path, check=True)
    for number in (1, 2):
        pixels = pixels_of(QImage(str(tmp_path / f"page-{number}.png")))
        assert (pixels == LIGHT.canvas.rgb()).mean() > 0.4


@pytest.mark.parametrize("count", [15, 50, 100])
def test_the_rows_fill_their_pages(count):
    setup = PageSetup()
    pages = Pages(solve(chain(count)), "gantt", OnScreen(), setup, setup.layout)
    for page in range(pages.count):
        pixels = pixels_of(pages.image(page, QSizeF(1600, 1600)))
        is_bar = np.isin(pixels[: len(pixels) * 89 // 100], [LIGHT.critical.rgb()])
        assert np.flatnonzero(is_bar.any(axis=1)).max() > 0.8 * len(pixels)


@pytest.mark.parametrize("seed", seeds(30))
def test_pages_hold_every_line_once_and_split_only_what_must_be(seed):
    draw = random.Random(seed)
    lines = draw.choices([1, 2, 3, 45], [30, 6, 3, seed % 2], k=draw.randint(1, 90))
    leads = [draw.random() < 0.2 and count == 1 for count in lines]
    pages, size = paginate(lines, leads, 20)
    pieces = [piece for page in pages for piece in page]
    found = [(x.item, k) for x in pieces for k in range(x.lines.start, x.lines.stop)]
    assert found == [(item, k) for item, count in enumerate(lines) for k in range(count)]
    assert all(x.top + x.lines.stop - x.lines.start <= size <= 20 for x in pieces)
    assert all(lines[x.item] > 20 for x in pieces if x.lines.start)


def test_a_phase_is_not_left_alone_at_the_foot_of_a_page():
    pages, _ = paginate([1] * 14, [item == 6 for item in range(14)], 10)
    assert [piece.item for piece in pages[0]][-1] != 6 and len(pages) == 2


@needs_poppler
def test_the_total_is_printed_only_with_the_cost_column(printed):
    plan = make([task("A", 2, fixed_cost=1200)], overhead=50, currency="EUR")
    (page,) = printed(plan, OnScreen(columns=("name", "work", "cost")))
    assert "1,200.00" in page and "The plan costs 1,300 EUR, of which 100 EUR is overhead" in page
    assert "1,300" not in printed(plan)[0]
