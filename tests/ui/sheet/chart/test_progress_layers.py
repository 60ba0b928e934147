from PySide6.QtGui import QColor

from tests.plans import DAY, make, task
from tests.ui.support import drag
from tropigui.ui.theme import LIGHT


def under_way():
    """A is finished. B has done 2 of 5 days, and resumes on day 8. C is not in the baseline."""
    tasks = [
        task("A", 3, phase="P", actual_start=0, actual_finish=3),
        task("B", 5, phase="P", actual_start=3, remaining=3),
        task("C", 6),
    ]
    agreed = {"name": "Agreed", "tasks": {"A": [0, 2], "B": [2, 7]}}
    return make(tasks, objective="finish", status_date=8, baselines=[agreed])


def test_bars_show_the_part_done_a_pause_and_the_rest(open_chart):
    screen = open_chart(under_way())
    finished, done, pause, rest = (
        screen.color(day, line) for day, line in ((1.5, 1), (4.5, 2), (6.5, 2), (9.5, 2))
    )
    assert rest == LIGHT.accent.rgb()
    assert finished == done
    assert QColor(done).lightness() < 0.6 * QColor(rest).lightness()
    assert QColor(pause).lightness() > 200
    assert "40% complete, with 3 days to go from day 8" in screen.hover(screen.name_point(2))


def test_a_phase_shows_its_share(open_chart):
    screen = open_chart(under_way())  # 5 of its 8 days, on a bar of 11.
    assert screen.color(6.5, 0, 2) == LIGHT.accent.rgb() != screen.color(7.2, 0, 2)


def test_thin_bars_show_the_baseline(open_chart):
    screen = open_chart(under_way())
    drop = int(screen.canvas.frame().bar_height / 2) + 2
    marked = [
        [screen.color(day, line, drop) == LIGHT.quiet.rgb() for day in (1.5, 2.5, 9.5)]
        for line in range(4)
    ]
    assert marked == [[1, 1, 0], [1, 0, 0], [0, 1, 0], [0, 0, 0]]
    assert "Finishes 4 days later than that" in screen.hover(screen.name_point(2))
    assert "Not in Agreed" in screen.hover(screen.name_point(3))


def test_the_status_date_is_a_line(open_chart):
    screen = open_chart(under_way())
    at = screen.point(8, 5)
    assert LIGHT.accent.rgb() in screen.pixels()[at.y() : at.y() + 12, at.x() - 1 : at.x() + 2]


def test_only_the_remaining_work_can_be_dragged(open_chart, document):
    screen = open_chart(under_way())
    drag(screen.port, screen.point(1.5, 1), screen.point(4.5, 1))
    assert document.undo_stack.count() == 0
    drag(screen.port, screen.point(9.5, 2), screen.point(11.5, 2))
    schedule = document.solver.schedule
    assert (schedule.start[1], schedule.finish[1]) == (3 * DAY, 13 * DAY)


def test_a_bar_has_a_gap_where_all_its_uses_do(open_chart):
    parts = [{"for": 2}, {"after": 6, "for": 4}]
    screen = open_chart(make([task("A", 10, uses={"Van": parts})], resources=[{"id": "Van"}]))
    first, gap, last = (screen.color(day, 0, 4) for day in (1.5, 4.5, 8.5))
    assert first == last != gap == LIGHT.canvas.rgb()
