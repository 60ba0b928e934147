"""Where the chart writes the names of bars and of upright lines."""

import pytest

from tests.plans import make, task
from tests.ui.support import wait_solved
from tropigui.plan import edits
from tropigui.ui.sheet.chart.input.tooltips import summary_details
from tropigui.ui.sheet.chart.model.style import Face
from tropigui.ui.theme import LIGHT


@pytest.fixture
def inks(monkeypatch):
    """The colour in which each text was last written."""
    written, draw = {}, Face.draw

    def noting(face, painter, color, x, middle, text, *room):
        written[text] = color
        draw(face, painter, color, x, middle, text, *room)

    monkeypatch.setattr(Face, "draw", noting)
    return written


def test_a_name_is_never_written_across_a_pause(open_chart, inks):
    def pausing(name, after):
        parts = [{"for": after}, {"after": after + 2, "for": 38 - after}]
        return task(f"T{after}", 40, name=name, uses={"Van": parts})

    tasks = [pausing("Pauses soon", 1), pausing("Pauses late", 30), task("Long", 60)]
    screen = open_chart(make(tasks, objective="finish", resources=[{"id": "Van", "capacity": 2}]))
    screen.pixels()
    assert inks["Pauses late"] == LIGHT.canvas != inks["Pauses soon"]


def test_theta_leaves_room_for_the_name_of_the_status_date(open_chart, inks):
    tasks = [task("A", 30, actual_start=0, actual_finish=30)]
    tasks += [task(x, 60, actual_start=30 + k, sync_group="G") for k, x in enumerate("BC")]
    open_chart(make(tasks, status_date=34)).pixels()
    assert {"θ = 1 day", "Status date"} <= inks.keys()


@pytest.mark.parametrize("deadline", ["2026-03-03", "2026-03-06", "2026-03-31", "2026-04-02"])
def test_the_deadlines_name_stands_clear_of_the_months(open_chart, monkeypatch, deadline):
    places = {}

    def noting(face, painter, color, x, middle, text, *room):
        places[text] = (x, x + face.width(text), face.width("m"))

    monkeypatch.setattr(Face, "draw", noting)
    tasks = [task("A", 1), task("B", 45)]
    open_chart(
        make(tasks, calendar={"start": "2026-03-02"}, deadline=deadline, objective="finish")
    ).pixels()
    left, right, gap = places["Deadline"]
    months = [place for text, place in places.items() if text.endswith(" 2026") and len(text) < 15]
    assert len(months) >= 2
    assert all(begin > right + gap or end < left - gap for begin, end, _ in months)


def test_a_group_of_tasks_that_are_not_yet_solved_is_painted_without_dates(qtbot, open_chart, inks):
    screen = open_chart(make([task("A", 2, sync_group="Old")], calendar={"start": "2026-03-02"}))
    source = screen.canvas.source
    document, solved = source.document, source.chart.schedule
    document.order.choose(group_by="sync_group")
    document.edit("", edits.add_tasks(document.plan, 1, sync_group="New"))
    wait_solved(qtbot, document)
    source.show_preview(solved)
    inks.clear()
    screen.pixels()
    assert [text for text in inks if "–" in text] == ["2 Mar – 3 Mar"]
    assert sorted(bool(summary_details(source.chart, k)) for k in range(2)) == [False, True]
