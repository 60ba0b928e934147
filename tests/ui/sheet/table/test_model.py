from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.plans import fair, long_plan, make, task, with_loop
from tests.ui.sheet.table.cells import (
    cell,
    click,
    click_title,
    cursor,
    press,
    texts,
    title,
    type_keys,
)
from tests.ui.support import load, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_objective, slide
from tropigui.ui.sheet.table.link_table import LinkTable
from tropigui.ui.sheet.table.task_table import TaskTable
from tropigui.ui.widgets.commands.view_commands import CellEditor


@pytest.mark.parametrize(("kind", "name"), [(TaskTable, "taskTable"), (LinkTable, "linkTable")])
def test_the_models_keep_qts_rules_through_every_change(qtbot, qtmodeltester, document, kind, name):
    table = kind(document)
    qtbot.addWidget(table)
    assert table.objectName() == name
    assert isinstance(table, CellEditor)
    qtmodeltester.check(table.model())
    load(qtbot, document, fair(calendar={"start": "2026-03-02"}))
    table.sortByColumn(1, Qt.DescendingOrder)
    document.edit("Add", edits.add_links(edits.add_tasks(document.plan, 2), [4, 0], [5, 4]))
    document.set_filter(TaskFilter(text="tent"))
    document.edit("Delete", edits.remove(document.plan, [1]))
    assert len(document.plan.tasks) == 5
    qtmodeltester.check(table.model())


def test_set_data_takes_text_even_while_hidden(qtbot, document):
    table = TaskTable(document)
    qtbot.addWidget(table)
    model = table.model()
    assert model.setData(cell(table, 0, "name"), "Dig")
    assert model.setData(cell(table, 0, "duration"), 3)
    with qtbot.waitSignal(document.noticed):
        assert not model.setData(cell(table, 0, "duration"), "never")
    assert not model.setData(cell(table, 0, "finish"), "1")
    assert (texts(table, "name"), texts(table, "duration")) == (["Dig"], ["3d"])


def test_results_follow_the_slider_and_the_objective(qtbot, tasks, document):
    assert texts(tasks, "start") == ["day 1", "day 3", "day 6", "day 1"]
    assert texts(tasks, "room") == ["3d", "3d", "3d", "7d"]

    slide(document, Decimal(1))
    assert texts(tasks, "finish") == ["day 6", "day 9", "day 10", "day 10"]
    set_objective(document, "finish")
    wait_solved(qtbot, document)
    assert texts(tasks, "on_critical_path") == ["", "", "Yes", ""]


def test_a_slider_step_repaints_the_results(qtbot, tasks, document):
    def on_screen():
        qtbot.wait(20)
        return tasks.screen().grabWindow(tasks.winId()).toImage()

    before = on_screen()
    slide(document, Decimal(1))
    qtbot.waitUntil(lambda: on_screen() != before)


def test_results_are_dates_with_a_calendar(qtbot, tasks, document):
    load(qtbot, document, fair(calendar={"start": "2026-03-02"}))
    assert texts(tasks, "start")[1] == "Thu 5 Mar 26"
    assert texts(tasks, "finish")[1] == "Mon 9 Mar 26"


def test_in_a_conflict_old_results_stay_with_their_tasks_and_are_marked(qtbot, tasks, document):
    document.edit("Break", with_loop(edits.add_tasks(edits.remove(document.plan, [1]))))
    wait_solved(qtbot, document)
    assert texts(tasks, "start") == ["day 1", "day 6", "day 1", ""]
    inks = [cell(tasks, row, "name").data(Qt.ForegroundRole) for row in range(3)]
    assert inks == [theme.colors().conflict] * 2 + [None]
    assert title(tasks, "start") == "Start\n(outdated)"
    assert cell(tasks, 0, "start").data(Qt.FontRole).italic()


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_results_look_read_only(qapp, tasks, mode):
    theme.choose_mode(mode)
    qapp.processEvents()
    inks = [cell(tasks, 0, field).data(Qt.ForegroundRole) for field in ("notes", "room")]
    assert inks == [None, theme.colors().quiet]
    assert not cell(tasks, 0, "room").flags() & Qt.ItemIsEditable


def test_links_show_their_gap_and_whether_they_force_theta(links):
    assert texts(links, "gap") == ["2d", "3d", "5d"]
    assert texts(links, "critical") == ["θ chain", "θ chain", ""]


def test_a_name_is_shown_as_typed(qtbot, tasks, document):
    load(qtbot, document, make([task("A", name="<b>R&D</b> 研究")]))
    assert texts(tasks, "name") == ["<b>R&D</b> 研究"]
    assert "&lt;b&gt;R&amp;D" in cell(tasks, 0, "name").data(Qt.ToolTipRole)


def test_a_title_sorts_up_then_down_then_back_to_plan_order(qtbot, tasks, document):
    names = ["b", "", "A10", "a2", "Ärger"]
    load(qtbot, document, make(task(str(k), name=name) for k, name in enumerate(names)))
    click(tasks, 0, "duration")
    seen = []
    for _ in range(3):
        click_title(tasks, "name")
        seen.append((texts(tasks, "name"), cursor(tasks)))
    assert seen == [
        (["a2", "A10", "Ärger", "b", ""], (3, "duration")),
        (["b", "Ärger", "A10", "a2", ""], (0, "duration")),
        (names, (0, "duration")),
    ]
    assert document.undo_stack.count() == 0


def test_sorted_rows_stay_put_while_they_are_edited(tasks):
    click_title(tasks, "duration")
    click(tasks, 0, "duration")
    type_keys("9\n")
    click(tasks, 4, "name")
    type_keys("New\n")
    assert texts(tasks, "id") == ["C", "A", "D", "B", "5"]
    assert texts(tasks, "duration")[0] == "9d"


@pytest.mark.parametrize("kind", [TaskTable, LinkTable])
def test_every_column_sorts_into_a_permutation(qtbot, document, kind):
    table = kind(document)
    qtbot.addWidget(table)
    for plan in (make(), long_plan(30)):
        document.reset(plan)
        for solved in (False, True):
            if solved:
                wait_solved(qtbot, document)
            for column in range(table.model().columnCount()):
                table.sortByColumn(column, Qt.DescendingOrder)
                assert sorted(table.model().rows) == list(range(len(table.model().cells.keys)))


def test_a_long_table_is_sorted_in_the_background(qtbot, tasks, document):
    count = 6000
    document.reset(edits.add_tasks(make(), count))
    tasks.sortByColumn(0, Qt.DescendingOrder)
    assert cell(tasks, 0, "id").data() == "1"
    qtbot.waitUntil(lambda: np.array_equal(tasks.model().rows, np.arange(count)[::-1]))


def test_the_filter_hides_tasks_but_not_a_new_one(tasks, document):
    document.set_filter(TaskFilter(text="fair"))
    click(tasks, 1, "name")
    type_keys("Sweep\n")
    assert texts(tasks, "name") == ["Open fair", "Sweep"]
    document.set_filter(TaskFilter())
    assert len(texts(tasks, "name")) == 5


def test_the_filter_leaves_the_links_of_shown_tasks_and_a_new_one(links, document):
    document.set_filter(TaskFilter(text="tent"))
    click(links, 1, "source")
    type_keys("B\tD\n")
    assert texts(links, "target") == ["B · Wire lights", "D · Print tickets"]


def test_names_stay_in_view_while_the_rest_scrolls(tasks):
    tasks.resize(tasks.width_up_to("name") + tasks.header.width_of(20), 300)
    names = tasks.visualRect(cell(tasks, 0, "name"))
    tasks.scrollTo(cell(tasks, 0, "room"))
    assert tasks.visualRect(cell(tasks, 0, "name")) == names
    assert tasks.viewport().rect().contains(tasks.visualRect(cell(tasks, 0, "room")))
    assert tasks.shown_fields()[:2] == ["id", "name"] and "start" not in tasks.shown_fields()
    click(tasks, 0, "name")
    press(Qt.Key_Right)
    assert cursor(tasks) == (0, "duration") and "duration" in tasks.shown_fields()
