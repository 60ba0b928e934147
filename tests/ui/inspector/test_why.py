from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.support import PATIENCE_MS, load, show, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule import sentences
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_field, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.why import FINISH, LATE, THETA, WhyPanel


@pytest.fixture
def panel(qtbot, document):
    return show(qtbot, WhyPanel(document), 340, 600)


def listed(panel):
    lines = panel.list.lines
    return [(lines.line(row).text, lines.line(row).amount) for row in range(lines.rowCount())]


def middle(panel, row):
    return panel.list.visualRect(panel.list.lines.index(row)).center()


def click(panel, point):
    QTest.mouseClick(panel.list.viewport(), Qt.LeftButton, pos=point)


def fix_rows(qtbot, panel):
    """By the text of each fix, once the search has ended."""
    qtbot.waitUntil(lambda: not panel.search.worker.busy, timeout=PATIENCE_MS)
    fixes = [panel.list.lines.line(row).fix for row in range(panel.list.lines.rowCount())]
    return {fix.text: row for row, fix in enumerate(fixes) if fix}


def two_conflicts():
    tasks = [task("A"), task("B", latest_start=1), task("C"), task("D", latest_start=1)]
    return make(tasks, [link("A", "B", 3), link("C", "D", 3)])


def test_the_chain_adds_up_to_theta(qtbot, document, panel, qtmodeltester):
    load(qtbot, document, fair())
    assert listed(panel)[2:] == [
        ("Wire lights starts at least 2 days after Raise tent starts", "+2 days"),
        ("Open fair starts at least 3 days after Wire lights starts", "+3 days"),
        ("Total: θ", "= 5 days"),
    ]
    qtmodeltester.check(panel.list.lines)


def test_lines_and_links_select_each_other(qtbot, document, panel):
    load(qtbot, document, fair())
    click(panel, middle(panel, 2))
    assert document.selection == Selection.of(document.plan, link_rows=0)
    image = panel.list.viewport().grab().toImage()
    assert image.pixelColor(1, middle(panel, 2).y()) == theme.colors().accent
    QTest.keyClick(panel.list, Qt.Key_Down)
    assert document.selection == Selection.of(document.plan, link_rows=1)
    document.select(Selection.of(document.plan, link_rows=0))
    assert panel.list.currentIndex().row() == 2


def test_picking_a_task_keeps_the_list_and_enter_goes_into_it(qtbot, document, panel):
    load(qtbot, document, make([task("A", latest_start=1), task("B", earliest_start=4)]))
    before = listed(panel)
    click(panel, middle(panel, 2))
    assert document.selection == Selection.of(document.plan, 0)
    assert listed(panel) == before
    QTest.keyClick(panel.list, Qt.Key_Return)
    assert listed(panel)[0][0] == "Why not before day 1?"


def test_a_task_has_both_ends_explained_and_its_delay_called_out(qtbot, document, panel):
    load(qtbot, document, fair())
    document.select(Selection.of(document.plan, 0))
    assert "from day 1 to day 4: a float of 3 days for “Start together”" in panel.summary.text()
    assert panel.delay.isVisible()
    assert "Raise tent is delayed to stay within θ (5 days) of Open fair" in panel.delay.text()
    before = listed(panel)
    assert ("Earliest optimal start", "= 1 day") in before
    assert before[-1] == ("Latest optimal start", "= 4 days")
    click(panel, middle(panel, 2))
    assert document.selection == Selection.of(document.plan, 2)
    assert listed(panel) == before
    document.select(Selection())
    document.select(Selection.of(document.plan, 2))
    assert not panel.delay.isVisible()


def test_the_slider_leaves_the_list_alone_but_a_new_name_shows(qtbot, document, panel):
    load(qtbot, document, fair())
    with qtbot.assertNotEmitted(panel.list.lines.modelReset):
        slide(document, Decimal("0.5"))
    set_field(document, "tasks", 0, "name", "<b>R&D</b>")
    assert "after <b>R&D</b> starts" in listed(panel)[2][0]


def test_one_fix_after_another_by_mouse_and_keyboard(qtbot, document, panel):
    load(qtbot, document, plan := two_conflicts())
    assert panel.tabs.currentIndex() == LATE
    assert listed(panel)[0][0] == "B misses “Start by” by 2 days"
    assert listed(panel)[-1] == ("Total: the excess", "= 2 days")
    row = fix_rows(qtbot, panel)["Move the “Start by” of B to day 3"]
    assert listed(panel)[row][0] == "Recovers 2 days; but D misses “Start by” by 2 days."
    click(panel, panel.list.fix_rect(row).center())
    wait_solved(qtbot, document)
    row = fix_rows(qtbot, panel)["Lower the lag between C and D from 3 days to 2 days"]
    assert listed(panel)[row][0].startswith("Recovers 1 of 2 days")
    for _ in range(row + 1):
        QTest.keyClick(panel.list, Qt.Key_Down)
    QTest.keyClick(panel.list, Qt.Key_Return)
    wait_solved(qtbot, document)
    assert document.solver.conflict.excess == DAY
    click(panel, panel.list.fix_rect(min(fix_rows(qtbot, panel).values())).center())
    wait_solved(qtbot, document)
    assert not document.solver.conflict
    assert panel.tabs.currentIndex() == THETA and not panel.tabs.isTabVisible(LATE)
    document.undo_stack.setIndex(0)
    assert document.plan is plan


def test_a_stale_fix_is_never_applied(qtbot, document, panel):
    load(qtbot, document, two_conflicts())
    row = min(fix_rows(qtbot, panel).values())
    point = panel.list.fix_rect(row).center()
    document.edit("Delete", edits.remove(document.plan, task_rows=[0]))
    panel.list.triggered.emit(row)
    QTest.mousePress(panel.list.viewport(), Qt.LeftButton, pos=point)
    wait_solved(qtbot, document)
    fix_rows(qtbot, panel)
    QTest.mouseRelease(panel.list.viewport(), Qt.LeftButton, pos=point)
    assert document.undo_stack.count() == 1


def test_a_conflict_without_a_schedule_has_fixes_too(qtbot, document, panel):
    load(qtbot, document, with_loop(fair()))
    assert not panel.tabs.isVisible()
    click(panel, panel.list.fix_rect(min(fix_rows(qtbot, panel).values())).center())
    wait_solved(qtbot, document)
    assert document.solver.current


def test_a_feasible_plan_tries_fixes_only_when_asked(qtbot, document, panel):
    load(qtbot, document, fair())
    assert listed(panel)[0][0] == "What would lower θ?" and not panel.search.worker.busy
    click(panel, middle(panel, 0))
    row = min(fix_rows(qtbot, panel).values())
    assert listed(panel)[row][0].startswith("θ 5 → 4 days")
    QTest.mouseClick(panel.tabs, Qt.LeftButton, pos=panel.tabs.tabRect(FINISH).center())
    assert listed(panel)[-1] == ("Soonest finish", "= 7 days")
    click(panel, middle(panel, 0))
    row = fix_rows(qtbot, panel)["Move the “Not before” of Open fair to day 5"]
    assert listed(panel)[row][0].startswith("Finish 1 day sooner")


def test_a_cancelled_search_says_so(qtbot, document, panel, monkeypatch):
    def endless(result, finish, progress):
        while True:
            progress(0)

    monkeypatch.setattr("tropigui.ui.inspector.fix_search.ranked_fixes", endless)
    load(qtbot, document, fair(deadline=5))
    assert ("Trying fixes…", "") in listed(panel)
    panel.search.worker.interrupt()
    assert not fix_rows(qtbot, panel)
    assert ("The search for fixes was cancelled.", "") in listed(panel)


def test_a_run_of_plain_links_opens_and_closes(qtbot, document, panel):
    links = [link(f"T{k}", f"T{k + 1}", type="FS") for k in range(7)]
    load(qtbot, document, make([task(f"T{k}") for k in range(8)], links, objective="makespan"))
    folded = listed(panel)
    assert folded[3] == ("7 tasks in turn, from T1 to T7", "+7 days")
    document.select(Selection.of(document.plan, link_rows=4))
    assert panel.list.currentIndex().row() == 3
    click(panel, middle(panel, 3))
    assert listed(panel)[4] == ("T1 follows T0, and lasts 1 day", "+1 day")
    assert len(listed(panel)) == len(folded) + 7
    QTest.keyClick(panel.list, Qt.Key_Return)
    assert listed(panel) == folded


def test_a_long_conflict_words_only_what_is_near_the_view(qtbot, document, panel, monkeypatch):
    worded, word = [], sentences.link
    monkeypatch.setattr(sentences, "link", lambda *given: worded.append(1) or word(*given))
    count = 5_000
    ring = list(range(count))
    plan = edits.add_links(edits.add_tasks(PlanData(), count), ring, [*ring[1:], 0], lag=DAY)
    load(qtbot, document, plan)
    qtbot.waitUntil(lambda: not panel.search.worker.busy, timeout=PATIENCE_MS)
    document.select(Selection.of(plan, link_rows=3_000))
    assert panel.list.lines.line(panel.list.currentIndex().row()).step.link == 3_000
    assert panel.list.viewport().rect().contains(middle(panel, panel.list.currentIndex().row()))
    QTest.keyClick(panel.list, Qt.Key_End, Qt.ControlModifier)
    last = panel.list.lines.rowCount() - 1
    assert panel.list.viewport().rect().contains(middle(panel, last))
    assert panel.list.lines.line(last).amount == "= 5000 days"
    assert len(worded) < 500


def test_a_hidden_panel_catches_up(qtbot, document, panel):
    assert "Add tasks" in panel.summary.text()
    panel.hide()
    load(qtbot, document, fair())
    assert not listed(panel)
    panel.show()
    assert listed(panel)[-1][1] == "= 5 days"


def test_a_long_name_leaves_the_other_tab_its_room(qtbot, document, panel):
    load(qtbot, document, make([task("A", name="A very long name " * 9)]))
    before = panel.tabs.tabRect(THETA).width()
    document.select(Selection.of(document.plan, 0))
    qtbot.wait(10)
    assert panel.tabs.tabRect(THETA).width() == before
