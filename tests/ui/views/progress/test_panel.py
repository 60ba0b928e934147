import re
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.formats.planners import files
from tests.plans import DAY, fair, with_loop
from tests.ui.support import answer, choose_file, dialog, load, press, type_over
from tests.ui.views.progress.driving import (
    click,
    facts,
    keep_baseline,
    lines,
    set_status_date,
    settle,
)
from tropigui.formats.registry import write_plan
from tropigui.plan.edits import baselines
from tropigui.plan.time.points import point_text
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.progress.menu import BaselineNameDialog
from tropigui.ui.views.progress.update_page import UpdatePage


def test_the_view_invites_until_the_plan_is_tracked(qtbot, window, document):
    workspace = window.workspace
    workspace.go_to("progress")
    assert workspace.invitation.isVisible() and not workspace.side.isVisible()
    QTest.mouseClick(workspace.begin_button, Qt.LeftButton)
    assert window.focusWidget().objectName() == "statusDate"
    set_status_date(qtbot, window, "2027-03-08")
    for plan, is_tracked in ((fair(), False), (document.plan, True)):
        load(qtbot, document, plan)
        workspace.go_to("progress")
        assert workspace.side.isVisible() == is_tracked != workspace.invitation.isVisible()


def test_a_week_is_listed_marked_and_undone(qtbot, window, document):
    set_status_date(qtbot, window, "2027-03-04")
    assert set_status_date(qtbot, window, "2027-03-08")[2:] == [
        "Dig should have finished on Wed 3 Mar 2027",
        "Paint should have finished on Tue 2 Mar 2027",
        "Pour should have started on Thu 4 Mar 2027",
    ]
    listed = lines(qtbot, window)
    click(qtbot, window, "markAll")
    assert facts(document, 0) == ["2027-03-01", "2027-03-03", ""]
    assert lines(qtbot, window) == ["All that was due by the status date is recorded."]
    summary = window.views["progress"].panel.update_page.summary.text()
    assert summary == "50% done: 2 finished, 1 begun, 1 to come"
    press(qtbot, window, "Ctrl+Z")
    assert lines(qtbot, window) == listed


def test_an_unticked_task_is_not_marked_nor_what_it_holds_up(qtbot, window, document):
    set_status_date(qtbot, window, "2027-03-08")
    listed = window.views["progress"].panel.update_page.list
    area = listed.visualItemRect(listed.item(2))
    QTest.mouseClick(listed.viewport(), Qt.LeftButton, pos=QPoint(area.x() + 9, area.center().y()))
    assert lines(qtbot, window)[2::2] == ["Dig got no further", "Pour is held up by that"]
    QTest.mouseClick(listed.viewport(), Qt.LeftButton, pos=area.center())
    assert document.selection.task_rows(document.plan).tolist() == [0]
    click(qtbot, window, "markAll")
    assert document.plan.tasks.rows_with("actual_start").tolist() == [3]


def test_an_exception_is_typed_under_the_list_which_follows(qtbot, window, document):
    set_status_date(qtbot, window, "2027-03-08")
    page = window.views["progress"].panel.update_page
    QTest.mouseClick(
        page.list.viewport(),
        Qt.LeftButton,
        pos=page.list.visualItemRect(page.list.item(2)).center(),
    )
    type_over(page.facts.editors["actual_finish"], "2027-03-04")
    assert page.facts.editors["actual_start"].text() == "1 Mar 2027"
    assert lines(qtbot, window)[-1] == "Pour should have started on Fri 5 Mar 2027"
    assert not page.list.selectedItems()  # That line is now another task's.


def test_only_the_selection_is_marked_and_out_of_sequence_is_a_remark(qtbot, window, document):
    set_status_date(qtbot, window, "2027-03-08")
    document.select(Selection.of(document.plan, 1))
    press(qtbot, window, "Ctrl+Shift+M")
    assert "Out of sequence" not in lines(qtbot, window)  # Dig is merely not marked yet.
    assert document.plan.tasks.rows_with("actual_start").tolist() == [1]
    set_field(document, "tasks", 0, "remaining", "1")
    assert "Out of sequence" in lines(qtbot, window)
    assert not document.solver.conflict


def test_marking_asks_for_a_status_date_and_a_bad_one_is_refused(qtbot, window, document):
    window.named["markAll"].trigger()
    field = window.focusWidget()
    type_over(field, "2027-02-30")
    assert "impossible date" in field.problem
    assert document.undo_stack.count() == 0


def test_baselines_are_kept_chosen_renamed_and_removed(qtbot, window, document):
    figure = window.views["progress"].figure
    keep_baseline(qtbot, window, "Agreed")
    set_field(document, "tasks", 0, "duration", "6")
    settle(qtbot, window)
    assert figure.isVisible() and figure.value.text() == "3 working days later"
    keep_baseline(qtbot, window, "Agreed")
    refusing = dialog(qtbot, window, BaselineNameDialog)
    assert "Another baseline is called" in refusing.problem.text()
    type_over(refusing.name, "Revised")
    window.named["compare"].trigger()
    assert lines(qtbot, window)[-1] == "Every task has the same dates"
    QTest.keyClick(window.views["progress"].panel.compare_page.baseline, Qt.Key_Up)
    assert "3 days: Dig takes 6 days, not 3 days" in lines(qtbot, window)
    click(qtbot, window, "renameBaseline")
    type_over(dialog(qtbot, window, BaselineNameDialog).name, "Contract")
    assert baselines.titles(document.plan) == ["Revised", "Contract"]
    click(qtbot, window, "removeBaseline")
    assert "Since Revised" in figure.toolTip()


def test_no_baseline_is_kept_of_a_conflict(qtbot, window, document):
    load(qtbot, document, with_loop(document.plan))
    keep_baseline(qtbot, window, "Agreed")
    assert "resolve its conflict" in answer(qtbot, window, "OK")
    assert not document.plan.baselines


def test_another_file_is_compared_copied_and_printed(qtbot, window, document, tmp_path):
    write_plan(tmp_path / "last week.tropi", document.plan)
    set_field(document, "tasks", 0, "duration", "6")
    set_field(document, "tasks", 0, "name", "<b>R&D")
    window.named["compareFile"].trigger()
    choose_file(qtbot, window, tmp_path / "last week.tropi")
    assert lines(qtbot, window)[0] == "Compared with last week"
    click(qtbot, window, "copyComparison")
    copied = QApplication.clipboard().mimeData()
    assert "\n- 3 days: <b>R&D takes 6 days, not 3 days\n" in copied.text()
    assert "<li>3 days: &lt;b&gt;R&amp;D takes" in copied.html()
    click(qtbot, window, "printComparison")
    printing = dialog(qtbot, window, QPrintDialog)
    printing.printer().setOutputFileName(str(tmp_path / "out.pdf"))
    printing.done(1)
    assert re.search(rb"/Count 1\b", (tmp_path / "out.pdf").read_bytes())


def test_staying_close_holds_what_need_not_move(qtbot, window, document):
    document.edit("", replace(document.plan, at=1))
    keep_baseline(qtbot, window, "Agreed")
    set_field(document, "tasks", 0, "duration", "6")
    window.named["compare"].trigger()
    settle(qtbot, window)
    assert document.solver.current.start[3] == 13 * DAY
    click(qtbot, window, "stayClose")
    assert document.solver.current.start[3] == 10 * DAY
    assert "more than 3 days from Agreed" in window.statusBar().currentMessage()


def test_a_file_s_status_date_that_was_set_aside_is_offered(qtbot, window, document):
    rows = files.task(1, **files.span("02 08:00", "02 17:00"))
    opened = files.open_project(rows, StatusDate=files.march("04 08:00"))
    load(qtbot, document, opened.carrying)
    press(qtbot, window, "Ctrl+U")
    button = window.findChild(UpdatePage).take_stored
    assert "2026" in button.text() and not button.isHidden()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    assert point_text(document.plan.status_date, document.plan.units) == "2026-03-04 08:00"
    assert button.isHidden()
