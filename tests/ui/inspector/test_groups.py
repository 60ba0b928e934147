from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.support import PATIENCE_MS, load, show, type_over, wait_solved
from tropigui.ui.document.commands.edits import set_objective, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.groups import GroupsPanel


@pytest.fixture
def panel(qtbot, document):
    return show(qtbot, GroupsPanel(document), 340, 600)


def two_groups(**settings):
    tasks = [
        task("A", sync_group="Crew"),
        task("B", sync_group="Crew"),
        task("C", sync_group="Press", latest_start=1),
        task("D", sync_group="Press", earliest_start=2),
    ]
    return make(tasks, [link("A", "B", 4)], **settings)


def table(qtbot, panel):
    model = panel.groups
    qtbot.waitUntil(lambda: not model.worker.busy, timeout=PATIENCE_MS)
    return [[model.index(r, c).data() for c in range(5)] for r in range(model.rowCount())]


def click_row(panel, row):
    point = panel.table.visualRect(panel.groups.index(row, 0)).center()
    QTest.mouseClick(panel.table.viewport(), Qt.LeftButton, pos=point)


def test_selected_tasks_show_their_least_spread_and_become_a_group(qtbot, document, panel):
    load(qtbot, document, fair())
    assert "None yet" in panel.note.text()
    assert not panel.together_button.isEnabled()
    document.select(Selection.of(document.plan, [0, 1]))
    qtbot.waitUntil(lambda: "could start within 2 days" in panel.closeness.text())
    QTest.mouseClick(panel.together_button, Qt.LeftButton)
    wait_solved(qtbot, document)
    assert table(qtbot, panel) == [["Group 1", "2", "2", "2", "2"]]
    assert not panel.together_button.isEnabled()


def test_each_group_has_its_spreads_and_the_worst_binds(qtbot, document, panel, qtmodeltester):
    load(qtbot, document, two_groups())
    assert table(qtbot, panel) == [["Crew", "2", "4", "4", "4"], ["Press", "2", "2", "1", "4"]]
    assert [panel.groups.binds(row) for row in (0, 1)] == [True, False]
    qtmodeltester.check(panel.groups)
    slide(document, Decimal(1))
    assert not panel.groups.worker.busy
    assert table(qtbot, panel)[1][2] == "4"
    set_objective(document, "finish")
    wait_solved(qtbot, document)
    assert [row[4] for row in table(qtbot, panel)] == ["–", "–"]
    assert "ignores groups" in panel.note.text()


def test_a_group_is_selected_renamed_and_dissolved_even_in_a_conflict(qtbot, document, panel):
    load(qtbot, document, with_loop(two_groups()))
    click_row(panel, 1)
    assert document.selection == Selection.of(document.plan, [2, 3])
    type_over(panel.details.name_edit, "Crew")
    assert panel.details.problem.text() == 'Another group is called "Crew"'
    type_over(panel.details.name_edit, "Radio")
    assert document.plan.tasks.sync_group.tolist() == ["Crew", "Crew", "Radio", "Radio"]
    QTest.mouseClick(panel.details.dissolve_button, Qt.LeftButton)
    assert table(qtbot, panel) == [["Crew", "2", "–", "–", "–"]]
    assert document.undo_stack.count() == 2


def test_delete_on_a_group_dissolves_it_and_keeps_its_tasks(qtbot, document, panel):
    load(qtbot, document, two_groups())
    click_row(panel, 0)
    assert panel.clear_cells()
    assert document.plan.tasks.sync_group.tolist() == ["", "", "Press", "Press"]


def test_a_thousand_groups(qtbot, document, panel):
    tasks = [task(f"{end}{k}", sync_group=f"g{k}") for k in range(1000) for end in "ab"]
    load(qtbot, document, make(tasks, [link(f"a{k}", f"b{k}", k) for k in range(1000)]))
    rows = table(qtbot, panel)
    assert [row[3] for row in rows] == [str(k) for k in range(1000)]
    assert list(filter(panel.groups.binds, range(1000))) == [999]


def test_an_older_plan_is_offered_tight_groups_and_each_says_why(qtbot, document, panel):
    load(qtbot, document, two_groups())
    click_row(panel, 1)
    reasons = panel.details.reasons.lines
    assert reasons.line(0).text.startswith("Nothing presses this group")
    QTest.mouseClick(panel.each_box, Qt.LeftButton, pos=QPoint(8, panel.each_box.height() // 2))
    wait_solved(qtbot, document)
    assert [row[4] for row in table(qtbot, panel)] == ["4", "1"]
    assert [reasons.line(row).amount for row in (1, 2, 3)] == ["−1 day", "+2 days", "= 1 day"]


def test_a_limit_is_typed_refused_and_cleared(qtbot, document, panel):
    load(qtbot, document, two_groups())
    click_row(panel, 0)
    edit = panel.details.limits["start-spread"]
    type_over(edit, "3d")
    wait_solved(qtbot, document)
    assert document.plan.group_limits == {"Crew": {"start-spread": 3 * DAY}}
    assert document.solver.conflict.excess == DAY
    type_over(edit, "-1")
    assert panel.details.problem.isVisible() and document.undo_stack.count() == 1
    type_over(edit, "")
    assert document.plan.group_limits == {}
