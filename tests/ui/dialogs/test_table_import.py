import threading
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QWidget

from tests.formats.tables.support import workbook_of
from tests.ui.support import PATIENCE_MS
from tropigui.formats.options import ReadOptions
from tropigui.formats.tables.columns.headers import LINK_FIELDS, TASK_FIELDS
from tropigui.support.cancellation import Cancelled
from tropigui.ui import theme
from tropigui.ui.dialogs.table_import import dialog as table_import
from tropigui.ui.dialogs.table_import.bars import BAR_COLUMN
from tropigui.ui.dialogs.table_import.dialog import TableImportDialog

TABLE = "Shed\nID\tName\tDays\tCost\tPredecessors\n1\t<b>Dig</b>\t2\t7\t\n2\tFill\t3\t9\t1\n"


@pytest.fixture
def opened(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)

    def opened(data, wait=True, **options):
        data = data.encode() if isinstance(data, str) else data
        dialog = TableImportDialog(parent, data, ReadOptions(**options))
        dialog.open()
        if wait:
            settle(qtbot, dialog)
        return dialog

    return opened


def settle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=PATIENCE_MS)


def box_of(dialog, column):
    return dialog.preview.indexWidget(dialog.preview.model().index(0, column))


def fields(dialog):
    return [box_of(dialog, k).currentText() for k in range(dialog.preview.model().columnCount())]


def choose(qtbot, dialog, column, title):
    box = box_of(dialog, column)
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(title), 0))
    QTest.keyClick(box.view(), Qt.Key_Return)
    settle(qtbot, dialog)


def messages(dialog):
    model = dialog.messages.model()
    return [model.index(row).data() for row in range(model.rowCount())]


def click(qtbot, dialog, button):
    QTest.mouseClick(button, Qt.LeftButton)
    settle(qtbot, dialog)


def test_it_shows_how_the_table_is_read_and_imports_it(qtbot, opened):
    dialog = opened(TABLE)
    assert fields(dialog) == ["Task id", "Name", "Duration", "Fixed cost", "Predecessors"]
    assert dialog.settings.header_row.value() == 2
    assert messages(dialog) == []
    assert dialog.status.text() == "Tasks: 2. Links: 1."
    click(qtbot, dialog, dialog.import_button)
    assert dialog.result() == QDialog.Accepted
    assert dialog.imported.plan.tasks.name.tolist() == ["<b>Dig</b>", "Fill"]


def test_users_text_stays_plain(opened):
    cell = opened(TABLE).preview.model().index(3, 1)
    assert cell.data() == "<b>Dig</b>"
    assert "&lt;b&gt;Dig" in cell.data(Qt.ToolTipRole)


def test_a_field_moves_to_the_column_that_the_user_chooses(qtbot, opened):
    dialog = opened(TABLE)
    choose(qtbot, dialog, 3, "Duration")
    assert fields(dialog)[2:4] == ["Own column", "Duration"]
    plan = dialog.imported.plan
    assert (plan.tasks.duration / plan.units.ticks).tolist() == [7, 9]
    choose(qtbot, dialog, 2, "Duration")
    assert fields(dialog)[2:4] == ["Duration", "Leave out"]


def test_every_field_can_be_chosen(opened):
    box = box_of(opened(TABLE), 0)
    assert {box.itemData(k) for k in range(box.count())} == {
        "",
        "own",
        "link_details",
        "plan_details",
        *TASK_FIELDS,
        *LINK_FIELDS,
    }


def test_it_asks_about_a_table_without_a_known_header(qtbot, opened):
    dialog = opened("Verk\tLengd\nDig\t2\nFill\t3\n")
    assert '"Lengd"' in messages(dialog)[0]
    assert not dialog.import_button.isEnabled()
    choose(qtbot, dialog, 1, "Duration")
    assert dialog.imported.plan.tasks.name.tolist() == ["Dig", "Fill"]
    assert dialog.preview.model().index(1, 0).data(Qt.BackgroundRole) is not None
    QTest.keyClick(dialog.settings.header_row, Qt.Key_Down)
    settle(qtbot, dialog)
    assert messages(dialog)[0].startswith('Row 1, column B: "Lengd"')


def pick(qtbot, dialog, box, text):
    assert box.isVisible()
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text, Qt.MatchContains), 0))
    QTest.keyClick(box.view(), Qt.Key_Return)
    settle(qtbot, dialog)


def bars(dialog):
    model = dialog.bars.model()
    return [[model.index(row, k).data() for k in range(3)] for row in range(model.rowCount())]


def test_the_sheet_can_be_chosen(qtbot, opened):
    sheets = {name: [["Task", "Days"], [name, 1]] for name in ("Draft", "Final")}
    dialog = opened(workbook_of(**sheets))
    assert not dialog.settings.encoding.isVisible()
    pick(qtbot, dialog, dialog.settings.sheet, "Final")
    assert dialog.imported.plan.tasks.id.tolist() == ["Final"]


def test_the_encoding_can_be_chosen(qtbot, opened):
    dialog = opened("Task,Days\nKrov č. 1,1\n".encode("cp1250"))
    pick(qtbot, dialog, dialog.settings.encoding, "cp1251")
    assert dialog.imported.plan.tasks.id.tolist() == ["Krov и. 1"]
    pick(qtbot, dialog, dialog.settings.encoding, "cp1250")
    assert dialog.imported.plan.tasks.id.tolist() == ["Krov č. 1"]


def test_the_bars_follow_the_working_week(qtbot, opened):
    dialog = opened("Task,Start,Days\nDig,2027-03-05,2\n")
    assert "Mon 8" in bars(dialog)[0][2]
    pick(qtbot, dialog, dialog.settings.week, "Every day")
    assert "Sat 6" in bars(dialog)[0][2]


def test_the_bars_are_painted_where_the_tasks_lie(opened):
    view = opened(TABLE).bars
    image = view.viewport().grab().toImage()

    def is_bar(row, share):
        cell = view.visualRect(view.model().index(row, BAR_COLUMN))
        at = QPoint(cell.left() + int(share * cell.width()), cell.center().y())
        return image.pixelColor(at * image.devicePixelRatio()) == theme.colors().accent

    assert [[is_bar(row, x) for x in (0.3, 0.5)] for row in (0, 1)] == [
        [True, False],
        [False, True],
    ]


def test_it_asks_whether_empty_rows_count(qtbot, opened):
    dialog = opened("Name,Days,Predecessors\nA,1,\n,,\nB,1,\nC,1,\nD,1,\nE,1,3\n")
    assert not dialog.import_button.isEnabled()
    for button, source in zip(dialog.count_question.buttons, "BC", strict=True):
        click(qtbot, dialog, button)
        plan = dialog.imported.plan
        assert plan.tasks.name[plan.links.source].tolist() == [source]


def test_it_asks_whether_the_day_comes_first(qtbot, opened):
    table = "Task\tDays\tStart\nA\t1\t03/04/2026\n"
    dialog = opened(table)
    assert dialog.date_question.isVisible()
    assert not dialog.import_button.isEnabled()
    for button, start in zip(
        dialog.date_question.buttons, [date(2026, 4, 3), date(2026, 3, 4)], strict=True
    ):
        click(qtbot, dialog, button)
        assert dialog.imported.plan.calendar.start == start
    assert not opened(table, day_first=True).date_question.isVisible()


def test_it_asks_about_a_doubtful_comma(qtbot, opened):
    dialog = opened("Task\tTime (min)\nA\t1,500\n")
    for button, ticks in zip(dialog.mark_question.buttons, [90_000, 90_000_000], strict=True):
        click(qtbot, dialog, button)
        assert dialog.imported.plan.tasks.duration.tolist() == [ticks]


def test_every_bad_row_is_listed_and_nothing_can_be_imported(opened):
    dialog = opened(TABLE + "".join(f"{k}\tMore\tsoon\t\t\n" for k in range(3, 403)))
    assert [text.split(",")[0] for text in messages(dialog)] == [f"Row {k}" for k in range(5, 405)]
    QTest.keyClick(dialog, Qt.Key_Return)
    assert dialog.isVisible()
    assert not dialog.import_button.isEnabled()
    dialog.messages.setCurrentIndex(dialog.messages.model().index(1))
    cell = dialog.preview.currentIndex()
    assert (cell.siblingAtColumn(0).data(), cell.data()) == ("4", "soon")
    assert cell.data(Qt.BackgroundRole) is not None


def test_a_workbook_and_a_damaged_one(opened):
    data = workbook_of(Plan=[["Task", "Days"], ["A", 1]])
    assert opened(data).imported.plan.tasks.id.tolist() == ["A"]
    assert "damaged" in messages(opened(data[:99]))[0]


def test_closing_cancels_the_reading_on_its_thread(qtbot, opened, monkeypatch):
    stopped_on = []

    def endless(data, choices, progress):
        try:
            while True:
                progress(0.5)
        except Cancelled:
            stopped_on.append(threading.current_thread())
            raise

    monkeypatch.setattr(table_import, "examine", endless)
    dialog = opened(TABLE, wait=False)
    assert not dialog.import_button.isEnabled()
    QTest.keyClick(dialog, Qt.Key_Escape)
    qtbot.waitUntil(lambda: bool(stopped_on))
    assert stopped_on != [threading.main_thread()]
    assert dialog.imported is None


def test_the_models_pass_the_model_tester(opened, qtmodeltester):
    dialog = opened(TABLE + "3\tPay\tsoon\t\t9\n")
    qtmodeltester.check(dialog.preview.model())
    qtmodeltester.check(dialog.messages.model())
    qtmodeltester.check(opened(TABLE).bars.model())


def test_it_asks_in_its_own_terms_and_lists_messages_only_if_there_are_any(qtbot, opened):
    dialog = opened("Task,Lengd,Predecessors\nA,2,\nB,3,A\n")
    (message,) = messages(dialog)
    assert "Lengd" in message
    assert "--column" not in message
    assert "How long" in dialog.guide.text()
    choose(qtbot, dialog, 1, "Duration")
    assert dialog.messages.isHidden()
    assert dialog.import_button.isEnabled()


def test_enter_imports_at_once(opened):
    dialog = opened(TABLE)
    QTest.keyClick(dialog.focusWidget(), Qt.Key_Return)
    assert dialog.result() == QDialog.Accepted


def click_row(qtbot, dialog, section):
    header = dialog.preview.verticalHeader()
    place = QPoint(5, header.sectionViewportPosition(section) + 5)
    QTest.mouseClick(header.viewport(), Qt.LeftButton, pos=place)
    settle(qtbot, dialog)
    return header.model().headerData(section, Qt.Vertical)


def test_a_click_on_a_row_makes_it_a_phase_then_leaves_it_out_then_takes_it(qtbot, opened):
    dialog = opened("Task,Days\nRoof,9\nFelt,1\nTile,2\n")
    assert click_row(qtbot, dialog, 2) == "2  Phase"
    assert dialog.imported.plan.phase_paths.tolist() == ["Roof", "Roof"]
    assert click_row(qtbot, dialog, 2) == "2"
    assert dialog.imported.plan.phase_paths.tolist() == ["", ""]
    assert click_row(qtbot, dialog, 2) == "2  Task"
    assert dialog.imported.plan.tasks.id.tolist() == ["Roof", "Felt", "Tile"]


def test_a_block_is_left_out_as_a_whole(qtbot, opened):
    dialog = opened("Task,Days\nFelt,1\n\nOld,2\nOlder,3\n")
    dialog.preview.setCurrentIndex(dialog.preview.model().index(3, 0))
    dialog.preview.actions()[-1].trigger()
    settle(qtbot, dialog)
    assert dialog.imported.plan.tasks.id.tolist() == ["Felt"]


def test_it_asks_before_it_takes_an_implausible_plan(qtbot, opened):
    days = ["2027-03-01", "2027-03-02", "2027-03-03", "2072-03-04"]
    dialog = opened("Task,Start,Days\n" + "".join(f"Job {x},{x},1\n" for x in days))
    assert not dialog.import_button.isEnabled()
    click(qtbot, dialog, dialog.plan_question.buttons[0])
    assert len(dialog.imported.plan.tasks) == 4


def test_a_chart_that_was_missed_is_pointed_out_in_one_choice(qtbot, opened):
    dialog = opened("Task,Soon,Later,Last\nDig,x,x,\nFill,,,x\n")
    assert dialog.imported is None
    choose(qtbot, dialog, 1, "Chart")
    plan = dialog.imported.plan
    assert (plan.tasks.duration / plan.units.ticks).tolist() == [2, 1]
    assert box_of(dialog, 2) is None


def test_an_implausible_plan_is_drawn_before_it_is_confirmed(opened):
    rows = "".join(f"Job {year}{k},{year}-03-01,1\n" for k, year in enumerate([2027] * 3 + [2072]))
    dialog = opened("Task,Start,Days\n" + rows)
    assert (dialog.imported, dialog.bars.model().rowCount()) == (None, 4)
