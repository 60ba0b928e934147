"""Where the chart writes the names of bars and of upright lines."""

import pytest

from tests.plans import make, task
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
