"""What the chart shows, read from its pixels."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, link, long_plan, make, task, with_loop
from tests.ui.support import load, wait_solved
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.time.points import wall_of
from tropigui.ui import theme
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.links import link_layers, routes
from tropigui.ui.theme import DARK, LIGHT
from tropigui.ui.widgets import batches

MARCH = {"start": "2027-03-01", "exceptions": {"2027-03-03": []}}


def contrast(one, other):
    def luminance(color):
        parts = np.array(color.getRgbF()[:3])
        linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    return max(luminance(one) / luminance(other), luminance(other) / luminance(one))


def greenish(pixel):
    red, green = pixel >> 16 & 255, pixel >> 8 & 255
    return green - red > 8


@pytest.mark.parametrize(("mode", "colors"), [("light", LIGHT), ("dark", DARK)])
def test_bars_ranges_and_the_chain(open_chart, mode, colors):
    screen = open_chart(fair())
    theme.choose_mode(mode)
    QApplication.processEvents()
    assert screen.color(1.5, 0) == screen.color(2.7, 0) == colors.accent.rgb()
    assert screen.color(2, 0, down=-9) == colors.theta.rgb() != screen.color(2, 3, down=-9)
    pale = screen.canvas.chart_style.range.rgb()
    assert screen.color(5.7, 0, down=4) == screen.color(9.7, 3, down=4) == pale
    edge = screen.canvas.chart_style.range_edge
    assert screen.color(9, 3, down=-7) == edge.rgb() and contrast(edge, colors.canvas) >= 3
    assert screen.color(6.5, 0) == screen.color(0.7, 3) == colors.canvas.rgb()


def test_a_window_has_brackets_only_where_it_has_bounds(open_chart):
    screen = open_chart(
        make([task("A", earliest_start=2, latest_finish=9), task("B", 12, latest_start=5)])
    )
    pixels = screen.pixels()

    def bracket_near(day, line):
        at = screen.point(day, line)
        return (pixels[at.y() - 9, at.x() - 4 : at.x() + 5] == LIGHT.text.rgb()).any()

    assert bracket_near(2, 0) and bracket_near(9, 0) and bracket_near(5, 1)
    assert not bracket_near(2, 1) and not bracket_near(9, 1)


@pytest.mark.parametrize(
    ("objective", "first", "last"),
    [("start-spread", 2, 5), ("finish-spread", 5, 9), ("makespan", 2, 9)],
)
def test_the_band_follows_the_objective(open_chart, objective, first, last):
    tasks = [task("A", 3, earliest_start=2), task("B", 4)]
    screen = open_chart(make(tasks, [link("A", "B", type="FS")], objective=objective))
    days = (first - 0.1, first + 0.1, last - 0.1, last + 0.1)
    assert [greenish(screen.color(day, 3)) for day in days] == [False, True, True, False]


@pytest.mark.parametrize("objective", ["finish", "finish-then-spread"])
def test_nothing_is_teal_where_there_is_no_spread(open_chart, objective):
    screen = open_chart(fair(objective=objective))
    assert screen.count(LIGHT.critical) > 100 and not screen.count(LIGHT.theta)


def test_with_sync_groups_only_members_have_a_band(open_chart):
    tasks = [task("A", sync_group="G"), task("free", 6), task("B", sync_group="G")]
    screen = open_chart(make(tasks, [link("A", "B", 4)]))
    assert [greenish(screen.color(2.2, line, down=10)) for line in range(3)] == [True, False, True]
    assert not greenish(screen.color(4.2, 0, down=10))


def test_a_milestone_is_a_diamond(open_chart):
    tasks = [task("A", 8, latest_start=0), task("M", 0, earliest_start=4, latest_start=4)]
    screen = open_chart(make(tasks))
    at, pixels = screen.point(4, 1), screen.pixels() == LIGHT.critical.rgb()
    widths = [pixels[at.y() + down, at.x() - 8 : at.x() + 8].sum() for down in (-5, -2, 1, 4)]
    assert 0 < widths[0] < widths[1] and widths[2] > widths[3] > 0


@pytest.mark.parametrize("lag", [-3, 0, 5])
@pytest.mark.parametrize("kind", ["SS", "SF", "FS", "FF"])
def test_a_link_leaves_and_enters_the_right_ends_from_outside(open_chart, kind, lag):
    tasks = [task("A", 3, earliest_start=6, latest_start=6), task("B", 2)]
    screen = open_chart(make(tasks, [link("A", "B", lag, type=kind)]))
    chart = screen.view.source.chart
    x, y = (each[:, 0] for each in routes(chart, screen.canvas.frame(), np.array([0])))
    start = int(chart.schedule.start[1] // DAY)
    tail = screen.point(9 if kind[0] == "F" else 6, 0)
    tip = screen.point(start + 2 * (kind[1] == "F"), 1)
    if (kind, lag) == ("FS", 0):  # It drops on to the bar.
        assert x[0] == tail.x() < x[1] == x[-1] and tail.y() < y[-1] < tip.y()
        return
    assert np.allclose([x[0], y[0], x[-1], y[-1]], [*tail.toTuple(), *tip.toTuple()], atol=1)
    assert (x[1] > x[0], x[-2] > x[-1]) == (kind[0] == "F", kind[1] == "F")
    assert ((np.diff(x) == 0) | (np.diff(y) == 0)).all()
    beside = screen.pixels()[tip.y(), tip.x() + (4 if kind[1] == "F" else -4)]
    assert beside in [
        layer.color.rgb() for layer in link_layers(chart, screen.canvas.frame(), LIGHT)[0]
    ]


def test_dense_links_are_counted_and_a_selected_task_keeps_its_own(open_chart, document):
    names = [str(k) for k in range(13)]
    pairs = [link(a, b, -9) for a in names for b in names if a != b]
    screen = open_chart(make(map(task, names), pairs), height=450)

    def left_out():
        return link_layers(screen.view.source.chart, screen.canvas.frame(), LIGHT)[1]

    assert left_out() == 13 * 12
    document.select(Selection.of(document.plan, 4))
    assert left_out() == 13 * 12 - 24


def test_selection_and_highlight_are_marked(open_chart, document):
    screen = open_chart(fair())
    assert screen.count(LIGHT.highlight) == 0
    document.set_highlight(Selection.of(document.plan, [2, 3], [2]))
    assert screen.count(LIGHT.highlight) > 100
    before = screen.pixels()
    document.select(Selection.of(document.plan, 1))
    changed = (screen.pixels() != before)[:, 3]
    assert [changed[screen.name_point(line).y()] for line in range(4)] == [0, 1, 0, 0]


def test_time_off_is_shaded_by_days_and_then_by_hours(open_chart):
    screen = open_chart(make([task("A", 12)], calendar=MARCH))
    off = screen.canvas.chart_style.time_off.rgb()
    shaded = [day for day in range(2, 10) if screen.color(datetime(2027, 3, day, 12), 3) == off]
    assert shaded == [3, 6, 7]
    screen.camera.show_span(wall_of(date(2027, 3, 2)), wall_of(date(2027, 3, 3)))
    idle = [h for h in range(24) if screen.color(datetime(2027, 3, 2, h, 30), 3) == off]
    assert idle == [*range(8), 12, *range(17, 24)]


@pytest.mark.parametrize(("hour", "shown_at"), [(6, 0), (12.5, 12), (18, 24)])
def test_today_has_a_line_in_a_day_that_its_work_fills(open_chart, monkeypatch, hour, shown_at):
    today = datetime(2027, 3, 31)
    clock = SimpleNamespace(now=lambda: today + timedelta(hours=hour))
    monkeypatch.setattr("tropigui.ui.sheet.chart.canvas.datetime", clock)
    screen = open_chart(make([task("A", 60)], calendar=MARCH))
    at = screen.point(today + timedelta(hours=shown_at), 3)
    assert LIGHT.accent.rgb() in screen.pixels()[at.y(), at.x() - 1 : at.x() + 2]


def test_a_conflict_keeps_the_last_schedule_under_a_veil(open_chart, qtbot, document):
    screen = open_chart(fair())
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    veiled, ground = screen.color(1.5, 3), screen.color(0.7, 3)
    assert veiled not in (LIGHT.accent.rgb(), ground)
    assert screen.pixels()[int(screen.camera.plot.top()) + 10, -10] == LIGHT.text.rgb()  # A badge.
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert screen.color(1.5, 3) == LIGHT.accent.rgb()


def test_empty_states_say_why(open_chart, qtbot, document):
    screen = open_chart(make())
    assert "has a task" in screen.canvas.message()
    assert len(np.unique(screen.pixels())) > 1
    load(qtbot, document, with_loop(fair()))
    assert "conflict" in screen.canvas.message()
    load(qtbot, document, fair())
    assert not screen.canvas.message()
    document.set_filter(TaskFilter(text="nothing such"))
    assert "filter" in screen.canvas.message()
    assert screen.count(LIGHT.critical) == 0


def test_thin_rows_cost_pixels_not_tasks(open_chart, monkeypatch):
    screen = open_chart(make(task(str(k), 1 + k % 3) for k in range(5000)))
    screen.view.zoom_to_fit()
    drawn, draw = [], batches._draw

    def counted(method, kind, rows):
        drawn.append(len(rows))
        draw(method, kind, rows)

    monkeypatch.setattr(batches, "_draw", counted)
    assert screen.color(2.5, 2500) == LIGHT.critical.rgb()
    assert 0 < sum(drawn) < 4 * screen.camera.plot.height()


def test_merged_runs_cover_exactly_the_pixels_of_their_spans():
    random = np.random.default_rng(0)
    left, y = random.integers(-40, 300, 500), random.uniform(0, 30, 500)
    right = left + random.integers(0, 25, 500)
    wanted = {
        (int(h), x) for a, b, h in zip(left, right, y, strict=True) for x in range(a, max(b, a + 1))
    }
    runs = np.array(shapes.merged_runs(left.astype(float), right.astype(float), y), int).T
    covered = [(h, x) for a, h, width in runs.tolist() for x in range(a, a + width)]
    assert sorted(covered) == sorted(wanted)


def test_any_size_and_zoom_paints(open_chart):
    screen = open_chart(replace(long_plan(60), calendar=make(calendar=MARCH).calendar))
    for factor in (1e-9, 1e3, 1e9):
        screen.camera.zoom_time(factor)
        screen.view.resize(QSize(1, 1) if factor == 1e3 else screen.view.sizeHint())
        assert len(np.unique(screen.pixels())) > 10
