import pytest
import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from tests.formats.planners.files import activity, p6_file, p6_project, relation, stored
from tests.ui.support import dialog, wait_files
from tropigui.ui.dialogs.planner_import.projects import ProjectChoiceDialog
from tropigui.ui.dialogs.planner_import.report import ImportReport

MONDAY = stored("02 08:00", "02 16:00")


@pytest.fixture
def opened(window, tmp_path):
    def load(*activities, **tables):
        (tmp_path / "site.xer").write_text(p6_file(*activities, **tables))
        window.files.load(tmp_path / "site.xer")

    return load


def selected(window):
    document = window.document
    return list(document.plan.tasks.id[document.selection.task_rows(document.plan)])


def test_the_report_selects_the_tasks_that_moved(qtbot, window, opened):
    activities = (activity(k, task_name=f"<b>{k}", **MONDAY) for k in (1, 2, 3))
    opened(*activities, TASKPRED=[relation(1, 2), relation(2, 3)])
    report = dialog(qtbot, window, ImportReport)
    assert report.headline.text().startswith("1 of 3 tasks are on their stored dates; the finish")
    table, model = report.table, report.table.model()
    assert [model.index(1, column).data() for column in range(4)] == [
        "<b>3",
        "2026-03-02 08:00 to 2026-03-02 16:00",
        "2026-03-04 08:00 to 2026-03-04 16:00",
        'It follows "<b>2", which moved',
    ]
    QTest.mouseClick(
        table.viewport(), Qt.LeftButton, pos=table.visualRect(model.index(1, 0)).center()
    )
    assert (selected(window), report.cause.text()[:10]) == (["A3"], "It follows")
    QTest.mouseClick(report.select_all, Qt.LeftButton)
    assert selected(window) == ["A2", "A3"]
    window.files.new()
    qtbot.waitUntil(lambda: not shiboken6.isValid(report))


def test_an_import_that_changed_nothing_says_so_without_a_dialog(qtbot, window, opened):
    with qtbot.waitSignal(window.document.noticed) as said:
        opened(activity(1, **MONDAY))
    assert said.args[0].startswith("1 of 1 task is on its stored dates; the finish is the same.")
    assert "Unseen data" in said.args[0] and not window.findChildren(ImportReport)


def test_unseen_data_is_dropped_by_one_command_that_can_be_undone(qtbot, window, opened):
    with qtbot.waitSignal(window.document.noticed):
        opened(activity(1, guid="hidden", **MONDAY))
    window.findChild(QAction, "dropUnseen").trigger()
    assert list(window.document.plan.tasks.carried) == ["TASK 1"]
    window.document.undo_stack.undo()
    assert "hidden" in window.document.plan.tasks.carried[0]


@pytest.mark.parametrize(("unticked", "ids"), [((), ["A1", "A2"]), ((0,), ["A2"])])
def test_projects_are_chosen_and_all_is_the_default(qtbot, window, opened, unticked, ids):
    opened(
        *(activity(k, proj_id=k, **MONDAY) for k in (1, 2)), PROJECT=[p6_project(), p6_project(2)]
    )
    choice = dialog(qtbot, window, ProjectChoiceDialog)
    for row in unticked:
        choice.list.setCurrentRow(row)
        QTest.keyClick(choice.list, Qt.Key_Space)
    QTest.mouseClick(choice.buttons.button(QDialogButtonBox.Open), Qt.LeftButton)
    wait_files(qtbot, window)
    assert list(window.document.plan.tasks.id) == ids


def test_no_project_cannot_be_opened_and_cancel_keeps_the_plan(qtbot, window, opened):
    before = window.document.plan
    opened(activity(1), PROJECT=[p6_project(), p6_project(2)])
    choice = dialog(qtbot, window, ProjectChoiceDialog)
    QTest.mouseClick(
        next(x for x in choice.buttons.buttons() if x.text() == "&None"), Qt.LeftButton
    )
    assert not choice.buttons.button(QDialogButtonBox.Open).isEnabled()
    QTest.keyClick(choice, Qt.Key_Escape)
    assert window.document.plan is before
