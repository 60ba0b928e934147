from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.inspector.driving import click, click_line, lines, select
from tests.ui.support import PATIENCE_MS, load, type_over, wait_solved
from tropigui.ui.document.commands.edits import set_objective, slide
from tropigui.ui.document.selection import Selection


@pytest.fixture
def panel(inspector):
    return inspector.topics.groups


def two_groups(**settings):
    tasks = [
        task("A", sync_group="Crew"),
        task("B", sync_group="Crew"),
        task("C", sync_group="Press", latest_start=1),
        task("D", sync_group="Press", earliest_start=2),
    ]
    return make(tasks, [link("A", "B", 4)], **settings)


def table(qtbot, panel):
    qtbot.waitUntil(lambda: not panel.lines.worker.busy, timeout=PATIENCE_MS)
    return [(line.text, line.amount, line.detail) for line in panel.lines]


def click_row(panel, row):
    click_line(panel.list, row)


def test_selected_tasks_show_their_least_spread_and_become_a_group(qtbot, document, inspector):
    load(qtbot, document, fair())
    panel, together = inspector.topics.groups, inspector.tasks.together
    assert "None yet" in panel.note.text()
    select(document, [0, 1])
    qtbot.waitUntil(lambda: "could start within 2 days" in together.closeness.text())
    click(together.button)
    wait_solved(qtbot, document)
    assert together.details.name_edit.text() == "Group 1" and not together.button.isVisible()
    assert not inspector.tasks.editors["sync_group"].isVisible()
    select(document, [0])
    qtbot.waitUntil(inspector.tasks.editors["sync_group"].isVisible)
    inspector.show_topic("theta")
    assert table(qtbot, panel) == [
        ("Group 1", "θ 2 days", "2 tasks · now 2 days apart · at best 2 days")
    ]


@pytest.mark.parametrize("typed", [False, True])
def test_a_group_never_costs_the_soonest_finish(qtbot, document, inspector, typed):
    load(
        qtbot, document, make([task("Long", 9), task("Late", earliest_start=3)], objective="finish")
    )
    select(document, [0, 1])
    together = inspector.tasks.together
    qtbot.waitUntil(lambda: together.closeness.text().endswith("could start within 3 days."))
    with qtbot.waitSignal(document.noticed) as notice:
        if typed:
            type_over(inspector.tasks.editors["sync_group"], "Crew")
        else:
            click(together.button)
    assert notice.args[0].startswith("The goal is now “Finish soonest, then start together”")
    wait_solved(qtbot, document)
    schedule = document.solver.current
    assert (schedule.optimum.theta, schedule.finish.max()) == (3 * DAY, 9 * DAY)
    assert (document.plan.objective, document.undo_stack.count()) == ("finish-then-spread", 1)
    document.undo_stack.undo()
    assert document.plan.objective == "finish"


def test_each_group_has_its_spreads_and_the_worst_binds(qtbot, document, panel):
    load(qtbot, document, two_groups())
    assert table(qtbot, panel) == [
        ("Crew", "θ 4 days", "2 tasks · now 4 days apart · at best 4 days"),
        ("Press", "θ 4 days", "2 tasks · now 2 days apart · at best 1 day"),
    ]
    assert [line.is_bold for line in panel.lines] == [True, False]
    slide(document, Decimal(1))
    assert not panel.lines.worker.busy
    assert "now 4 days" in table(qtbot, panel)[1][2]
    set_objective(document, "finish")
    wait_solved(qtbot, document)
    assert [row[1] for row in table(qtbot, panel)] == ["", ""]
    assert panel.isVisible() and "only their limits" in panel.note.text()
    click_row(panel, 0)
    type_over(panel.details.name_edit, "Gang")
    assert document.plan.objective == "finish"


def test_a_group_is_selected_renamed_and_dissolved_even_in_a_conflict(qtbot, document, panel):
    load(qtbot, document, with_loop(two_groups()))
    click_row(panel, 1)
    assert document.selection == Selection.of(document.plan, [2, 3])
    type_over(panel.details.name_edit, "Crew")
    assert panel.details.problem.text() == 'Another group is called "Crew"'
    type_over(panel.details.name_edit, "Radio")
    assert document.plan.tasks.sync_group.tolist() == ["Crew", "Crew", "Radio", "Radio"]
    QTest.mouseClick(panel.details.dissolve_button, Qt.LeftButton)
    assert table(qtbot, panel) == [("Crew", "", "2 tasks")]
    assert document.undo_stack.count() == 2


def test_delete_on_a_group_dissolves_it_and_keeps_its_tasks(qtbot, document, panel, inspector):
    load(qtbot, document, two_groups())
    click_row(panel, 0)
    panel.list.setFocus()
    assert inspector.clear_cells()
    assert document.plan.tasks.sync_group.tolist() == ["", "", "Press", "Press"]


def test_a_thousand_groups(qtbot, document, panel):
    tasks = [task(f"{end}{k}", sync_group=f"g{k}") for k in range(1000) for end in "ab"]
    load(qtbot, document, make(tasks, [link(f"a{k}", f"b{k}", k) for k in range(1000)]))
    rows = table(qtbot, panel)
    assert [row[2].split()[-2] for row in rows] == [str(k) for k in range(1000)]
    assert list(filter(panel.lines.binds, range(1000))) == [999]


def test_an_older_plan_is_offered_tight_groups_and_each_says_why(qtbot, document, panel):
    load(qtbot, document, two_groups())
    click_row(panel, 1)
    reasons = panel.details.reasons
    assert reasons.lead.plain.startswith("Nothing presses this group")
    QTest.mouseClick(panel.each_box, Qt.LeftButton, pos=QPoint(8, panel.each_box.height() // 2))
    wait_solved(qtbot, document)
    assert [row[1] for row in table(qtbot, panel)] == ["θ 4 days", "θ 1 day"]
    assert reasons.lead.plain == "C must start by day 1, and D cannot start until 1 day later."
    click_line(reasons.list, 0)
    assert [line.amount for line in lines(reasons.list)[2:]] == ["−1 day", "+2 days", "= 1 day"]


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
