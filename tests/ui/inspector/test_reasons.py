from decimal import Decimal

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair, link, make, task, with_loop
from tests.ui.inspector.driving import click, click_line, lines, listed, middle, select, unfold
from tests.ui.support import PATIENCE_MS, load, type_over, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule import sentences
from tropigui.ui.document.commands.edits import set_field, slide
from tropigui.ui.document.selection import Selection


def chain(inspector):
    view = inspector.topics.reasons.list
    click_line(view, 0)
    return view


def fix_rows(qtbot, fixes):
    """By the text of each fix, once the search has ended."""
    qtbot.waitUntil(lambda: not fixes.search.busy, timeout=PATIENCE_MS)
    QApplication.processEvents()
    return {line.fix.text: row for row, line in enumerate(lines(fixes.list)) if line.fix}


def click_fix(fixes, row):
    QTest.mouseClick(fixes.list.viewport(), Qt.LeftButton, pos=fixes.list.fix_rect(row).center())


def two_conflicts():
    tasks = [task("A"), task("B", latest_start=1), task("C"), task("D", latest_start=1)]
    return make(tasks, [link("A", "B", 3), link("C", "D", 3)])


def test_theta_has_one_sentence_and_the_sum_behind_it(qtbot, document, inspector, qtmodeltester):
    load(qtbot, document, fair())
    assert inspector.title.text() == "All tasks can start within 5 days of each other"
    assert inspector.topics.reasons.lead.plain == (
        "The links keep Open fair from starting until 5 days after Raise tent does."
    )
    assert listed(inspector.topics.reasons.list) == [("The whole chain, 3 tasks", "")]
    view = chain(inspector)
    assert listed(view)[2:] == [
        ("Wire lights starts at least 2 days after Raise tent starts", "+2 days"),
        ("Open fair starts at least 3 days after Wire lights starts", "+3 days"),
        ("Total: θ", "= 5 days"),
    ]
    qtmodeltester.check(view.lines)


def test_lines_and_links_select_each_other(qtbot, document, inspector):
    load(qtbot, document, fair())
    click_line(view := chain(inspector), 2)
    assert document.selection == Selection.of(document.plan, link_rows=0)
    image = view.viewport().grab().toImage()
    marked, plain = (image.pixelColor(view.width() - 1, middle(view, k).y()) for k in (2, 1))
    assert marked != plain
    QTest.keyClick(view, Qt.Key_Down)
    assert document.selection == Selection.of(document.plan, link_rows=1) and view.isVisible()
    select(document, links=0)
    assert inspector.links.isVisible() and not view.isVisible()
    inspector.show_topic("theta")
    assert view.isVisible() and view.currentIndex().row() == 2


def test_picking_a_task_keeps_the_list_and_enter_goes_into_it(qtbot, document, inspector):
    load(qtbot, document, make([task("A", latest_start=1), task("B", earliest_start=4)]))
    click_line(view := chain(inspector), 2)
    assert document.selection == Selection.of(document.plan, 0) and view.isVisible()
    QTest.keyClick(view, Qt.Key_Return)
    qtbot.waitUntil(lambda: inspector.title.text() == "A")


def test_a_task_has_both_ends_explained_and_its_delay_called_out(qtbot, document, inspector):
    load(qtbot, document, fair())
    select(document, 0)
    form = inspector.tasks
    assert form.reasons.lead.plain == "Raise tent is delayed to stay within 5 days of Open fair."
    assert form.range.text() == "In the best schedules it starts from day 1 to day 4."
    for row in (1, 0):
        click_line(form.reasons.list, row)
    totals = [line.amount for line in lines(form.reasons.list) if line.is_total]
    assert totals == ["= 1 day", "= 4 days"]
    select(document, 2)
    assert "spread" not in form.reasons.note.plain


def test_a_name_in_the_reason_leads_to_its_task(qtbot, document, inspector):
    tasks = [task("A", name="<i>R&D</i> long enough"), task("B")]
    load(qtbot, document, make(tasks, [link("A", "B", type="FS")], objective="finish"))
    select(document, 1)
    lead = inspector.tasks.reasons.lead
    assert lead.plain == "It follows <i>R&D</i> long enough."
    QApplication.processEvents()
    x = lead.fontMetrics().horizontalAdvance("It follows <i>R&D")
    QTest.mouseClick(lead, Qt.LeftButton, pos=QPoint(x, lead.fontMetrics().height() // 2))
    qtbot.waitUntil(lambda: inspector.title.text() == "<i>R&D</i> long enough")


def test_the_slider_leaves_the_list_alone_but_a_new_name_shows(qtbot, document, inspector):
    load(qtbot, document, fair())
    view = chain(inspector)
    with qtbot.assertNotEmitted(view.lines.modelReset):
        slide(document, Decimal("0.5"))
    set_field(document, "tasks", 0, "name", "<b>R&D</b>")
    assert "after <b>R&D</b> starts" in listed(view)[2][0]


def test_one_fix_after_another_by_mouse_and_keyboard(qtbot, document, inspector):
    load(qtbot, document, plan := two_conflicts())
    page, fixes = inspector.topics, inspector.topics.cures
    assert inspector.title.text() == "The plan is 2 days late"
    assert page.reasons.lead.plain == "B misses “Start by” by 2 days: it cannot start before day 3."
    assert listed(page.missed) == [("D misses “Start by” by 2 days", "")]
    row = fix_rows(qtbot, fixes)["Move the “Start by” of B to day 3"]
    assert listed(fixes.list)[row][0] == "Recovers 2 days; but D misses “Start by” by 2 days."
    click_fix(fixes, row)
    wait_solved(qtbot, document)
    row = fix_rows(qtbot, fixes)["Lower the lag between C and D from 3 days to 2 days"]
    for key in (Qt.Key_Down,) * (row + 1) + (Qt.Key_Return,):
        QTest.keyClick(fixes.list, key)
    wait_solved(qtbot, document)
    assert inspector.title.text() == "The plan is 1 day late"
    click_fix(fixes, min(fix_rows(qtbot, fixes).values()))
    wait_solved(qtbot, document)
    assert page.topic == "theta" and not fixes.isVisible()
    document.undo_stack.setIndex(0)
    assert document.plan is plan


def test_a_stale_fix_is_never_applied(qtbot, document, inspector):
    load(qtbot, document, two_conflicts())
    fixes = inspector.topics.cures
    row = min(fix_rows(qtbot, fixes).values())
    point, fix = fixes.list.fix_rect(row).center(), lines(fixes.list)[row].fix
    document.edit("Delete", edits.remove(document.plan, task_rows=[0]))
    fixes.list.fix_chosen.emit(fix)
    QTest.mousePress(fixes.list.viewport(), Qt.LeftButton, pos=point)
    wait_solved(qtbot, document)
    fix_rows(qtbot, fixes)
    QTest.mouseRelease(fixes.list.viewport(), Qt.LeftButton, pos=point)
    assert document.undo_stack.count() == 1


def test_a_conflict_without_a_schedule_has_fixes_too(qtbot, document, inspector):
    load(qtbot, document, with_loop(fair()))
    assert "form a loop" in inspector.topics.reasons.lead.plain
    click_fix(fixes := inspector.topics.cures, min(fix_rows(qtbot, fixes).values()))
    wait_solved(qtbot, document)
    assert document.solver.current


def test_a_feasible_plan_tries_fixes_only_when_asked(qtbot, document, inspector):
    load(qtbot, document, fair())
    fixes = inspector.topics.fixes
    assert not fixes.search.busy and fixes.search.value is None
    unfold(inspector.topics, "fixes")
    row = min(fix_rows(qtbot, fixes).values())
    assert listed(fixes.list)[row][0].startswith("θ 5 → 4 days")
    inspector.show_topic("finish")
    assert listed(chain(inspector))[-1][1] == "= 7 days"
    row = fix_rows(qtbot, fixes)["Move the “Not before” of Open fair to day 5"]
    assert listed(fixes.list)[row][0].startswith("Finish 1 day sooner")


def test_a_cancelled_search_says_so(qtbot, document, inspector, monkeypatch):
    def endless(result, finish, progress, decimal_mark):
        while True:
            progress(0)

    monkeypatch.setattr("tropigui.ui.inspector.topics.fixes.ranked_fixes", endless)
    load(qtbot, document, fair(deadline=5))
    fixes = inspector.topics.cures
    assert listed(fixes.list) == [("Trying fixes…", "")]
    fixes.search.worker.interrupt()
    assert not fix_rows(qtbot, fixes)
    assert listed(fixes.list) == [("The search for fixes was cancelled.", "")]


def test_a_run_of_plain_links_opens_and_closes(qtbot, document, inspector):
    links = [link(f"T{k}", f"T{k + 1}", type="FS") for k in range(7)]
    load(qtbot, document, make([task(f"T{k}") for k in range(8)], links, objective="makespan"))
    folded = listed(view := chain(inspector))
    assert folded[3] == ("7 tasks in turn, from T1 to T7", "+7 days")
    click_line(view, 3)
    assert listed(view)[4] == ("T1 follows T0, and lasts 1 day", "+1 day")
    assert len(listed(view)) == len(folded) + 7
    QTest.keyClick(view, Qt.Key_Return)
    assert listed(view) == folded


def test_a_long_conflict_words_only_what_is_near_the_view(qtbot, document, inspector, monkeypatch):
    worded, word = [], sentences.link
    monkeypatch.setattr(sentences, "link", lambda *given: worded.append(1) or word(*given))
    ring = list(range(5_000))
    plan = edits.add_links(edits.add_tasks(PlanData(), len(ring)), ring, [*ring[1:], 0], lag=DAY)
    load(qtbot, document, plan)
    fix_rows(qtbot, inspector.topics.cures)
    view = chain(inspector)
    select(document, links=3_000)
    inspector.show_topic("problem")
    assert view.lines.line(view.currentIndex().row()).step.link == 3_000
    assert view.viewport().rect().contains(middle(view, view.currentIndex().row()))
    QTest.keyClick(view, Qt.Key_End, Qt.ControlModifier)
    last = view.lines.rowCount() - 1
    assert view.viewport().rect().contains(middle(view, last))
    assert view.lines.line(last).amount == "= 5000 days"
    assert len(worded) < 500


def test_a_hidden_inspector_catches_up(qtbot, document, inspector):
    lead = inspector.topics.reasons.lead
    assert "Add tasks" in lead.plain
    inspector.hide()
    load(qtbot, document, fair())
    assert "Add tasks" in lead.plain
    inspector.show()
    assert "5 days" in lead.plain


def test_under_finish_soonest_theta_is_never_named(qtbot, document, inspector):
    load(qtbot, document, fair(objective="finish"))
    inspector.show_topic("theta")
    unfold(inspector.topics, "fixes")
    assert fix_rows(qtbot, inspector.topics.fixes)
    chain(inspector)
    assert inspector.title.text() == "Finishes day 7" and "θ" not in inspector.text()


def test_a_late_start_is_said_and_the_other_goal_is_one_click(qtbot, document, inspector):
    load(qtbot, document, make([task("Kick-off"), task("Move", earliest_start=20)]))
    page = inspector.topics
    assert page.late_start.text() == "“Start together” starts the plan 20 days later than it could."
    click(page.goal_button)
    wait_solved(qtbot, document)
    assert document.solver.current.start[0] == 0 and not page.late_start.isVisible()


def test_a_wider_spread_is_accepted(qtbot, document, inspector):
    load(qtbot, document, fair())
    type_over(inspector.topics.tolerance_edit, "2")
    wait_solved(qtbot, document)
    assert document.plan.tolerance == 2 * DAY
    assert inspector.title.text().endswith("(2 days more accepted)")
