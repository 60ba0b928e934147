"""Costs in the whole window, on the example whose sums can be checked by hand."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY
from tests.ui.support import PATIENCE_MS, load, press, type_over, wait_solved
from tropigui.plan.model.fields import MONEY
from tropigui.plan.records.read import read_plan
from tropigui.support.assets import resource
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_deadline, set_field, set_objective, slide
from tropigui.ui.views.cost.rates import COST, RATE


@pytest.fixture
def view(qtbot, window):
    record = json.loads(resource("examples", "bakery-refit.tropi").read_text(encoding="utf-8"))
    del record["format"], record["version"]
    load(qtbot, window.document, read_plan(record))
    window.workspace.go_to("cost")
    qtbot.waitUntil(lambda: window.views["cost"].panel is not None)
    return window.views["cost"]


def until(qtbot, condition):
    qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)


def finish_day(window):
    return window.document.solver.schedule.finish.max() / DAY


def test_rates_are_typed_and_pasted_and_the_totals_follow(qtbot, window, view):
    table, panel = view.panel.table, view.panel
    assert view.figure.isVisible() and view.figure.value.text() == "73,442 EUR"
    table.setFocus()
    table.go_to(0, RATE)
    table.begin_editing()
    type_over(table.delegate.editor, "-5")
    assert "negative" in panel.problem.text() and not window.document.undo_stack.count()
    type_over(table.delegate.editor, "EUR 1,000")
    assert table.model().index(0, COST).data() == "272,000"
    QApplication.clipboard().setText("€60\n50,5\n")
    press(qtbot, window, "Ctrl+V")
    assert (window.document.plan.resources.rate / MONEY).tolist() == [1000, 60, 50.5, 35]
    QLocale.setDefault(QLocale("de_DE"))
    type_over(panel.overhead_edit, "1.000,25")
    type_over(panel.currency_edit, "chf")
    assert "22\u00a0005,50 CHF is overhead" in panel.total.text()


def test_the_spending_lies_under_the_bars_and_follows_the_slider(qtbot, window, view):
    chart = view.chart

    def height_of_line(day):
        image, x = chart.grab().toImage(), int(chart.frame().x([day * DAY])[0])
        red = [
            abs(image.pixelColor(x, y).red() - theme.colors().accent.red())
            for y in range(image.height())
        ]
        return -red.index(min(red[2:]), 2)

    early = height_of_line(6)
    assert chart.text_at(3 * DAY).startswith("By day 3: 9,476 EUR\nFrom 5,724 EUR to 9,476 EUR")
    slide(window.document, Decimal(1))
    assert height_of_line(6) < early - 10
    assert chart.text_at(3 * DAY).startswith("By day 3: 5,724 EUR")
    QTest.keyClick(chart, Qt.Key_End)
    assert "73,442 EUR" in chart.accessibleDescription()
    canvas = window.workspace.gantt.canvas
    above = canvas.viewport().mapToGlobal(QPoint(int(canvas.frame().x([10 * DAY])[0]), 0))
    QTest.mouseMove(chart, QPoint(chart.mapFromGlobal(above).x(), 20))
    assert chart.pointer / DAY == pytest.approx(10, abs=0.1)


def test_pointing_at_a_finish_shows_its_cuts_and_a_click_makes_them(qtbot, window, view):
    page, document = view.panel.time_cost, window.document
    until(qtbot, lambda: page.plot.options)
    assert page.headline.text() == "The cheapest finish is day 19, at 72,792 EUR."
    at = page.plot.place_of(page.plot.options[-3]).toPoint()
    QTest.mouseMove(page.plot, at)
    until(qtbot, lambda: page.cuts.value)
    assert (
        page.detail.text()
        == "Cut Strip out by 1 day: 250 EUR\nCut Lay the drains by 1 day: 450 EUR\n"
        "The work is hurried, not dropped, so 1,680 EUR of wages for the time cut"
        " moves to Fixed cost."
    )
    assert document.highlight.task_rows(document.plan).tolist() == [0, 1]
    QTest.mouseClick(page.plot, Qt.LeftButton, pos=at)
    wait_solved(qtbot, document)
    assert (finish_day(window), view.figure.value.text()) == (20, "72,942 EUR")
    assert document.undo_stack.count() == 1 and not document.highlight
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert view.figure.value.text() == "73,442 EUR"
    set_deadline(document, "16")
    until(qtbot, lambda: page.headline.text().startswith("On time, the plan costs 73,792 EUR."))


@pytest.mark.parametrize("goal", ["finish", "start-spread"])
def test_the_keyboard_buys_the_soonest_finish_under_any_goal(qtbot, window, view, goal):
    page, document = view.panel.time_cost, window.document
    set_objective(document, goal)
    wait_solved(qtbot, document)
    until(qtbot, lambda: page.plot.options)
    for key in (Qt.Key_Home, Qt.Key_Return):
        QTest.keyClick(page.plot, key)
    until(qtbot, lambda: document.plan.tasks.duration[0] == 2 * DAY)
    wait_solved(qtbot, document)
    assert finish_day(window) == 15


def test_one_click_keeps_the_work_after_a_change_of_people(qtbot, window, view):
    line, document = view.keep_work, window.document
    set_field(document, "tasks", 1, "uses", "Builders x4")
    until(qtbot, line.isVisible)
    assert line.label.text().endswith("The same work would take 2 days.")
    QTest.mouseClick(line.keep_button, Qt.LeftButton)
    assert document.plan.tasks.duration[1] == 2 * DAY and not line.isVisible()
    document.undo_stack.undo()
    assert document.plan.tasks.duration[1] == 4 * DAY
    document.undo_stack.undo()
    assert not line.isVisible() and not line.worker.busy


def test_a_target_gets_ways_back_whose_prices_follow_the_plan(qtbot, window, view):
    window.workspace.explain("finish")
    topics = window.workspace.inspector.topics
    topics.sections["fixes"].heading.setChecked(True)
    fixes = topics.fixes

    def best():
        until(qtbot, lambda: not fixes.search.busy)
        return fixes.search.value[0]

    type_over(fixes.target_edit, "16 hours sooner")
    assert fixes.target_edit.text() == "day 20" and "costs 700 EUR more" in best().effect
    set_field(window.document, "tasks", 0, "rush_cost", "50")
    assert "costs 500 EUR more" in best().effect
    fixes.list.fix_chosen.emit(best())
    wait_solved(qtbot, window.document)
    until(qtbot, lambda: not fixes.search.busy)
    assert finish_day(window) == 20 and fixes.search.value == []
    type_over(fixes.target_edit, "soon")
    assert fixes.target_edit.problem


@pytest.mark.parametrize("name", ["cost", "risk"])
def test_a_laptop_shows_all_of_a_views_columns(qtbot, window, view, name):
    document, table = window.document, window.workspace.tasks
    document.edit("", replace(document.plan, uncertainty=(0.9, 1.3)))
    window.resize(window.fontMetrics().horizontalAdvance("0") * 200, 768)
    window.workspace.go_to(name)
    until(qtbot, lambda: table.shown_fields() == list(table.fields))
    assert len(table.fields) >= 7


def test_a_column_of_money_grows_with_its_greatest_sum(qtbot, window, view):
    table = window.workspace.tasks
    set_field(window.document, "tasks", 3, "fixed_cost", "123,456,789")
    needed = table.fontMetrics().horizontalAdvance("123,456,789.00")
    columns = [table.fields.index(field) for field in ("fixed_cost", "cost")]
    until(qtbot, lambda: min(map(table.columnWidth, columns)) > needed)


def test_the_overhead_may_be_typed_by_the_week_and_name_the_currency(qtbot, window, view):
    window.document.edit("", replace(window.document.plan, currency=""))
    type_over(view.panel.overhead_edit, "1000 GBP/week")
    assert (view.panel.overhead_edit.text(), view.panel.currency_edit.text()) == ("200", "GBP")
