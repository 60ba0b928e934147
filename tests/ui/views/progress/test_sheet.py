from PySide6.QtCore import Qt

from tests.ui.sheet.table import cells
from tests.ui.views.progress.driving import facts, keep_baseline, set_status_date, settle
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.captions import CardDates

TRACKING = {"percent_complete", "actual_start", "actual_finish", "remaining"}
VARIANCES = {"start_variance", "finish_variance"}


def shown(table):
    return {column.field for column in table.model().columns} & (TRACKING | VARIANCES)


def go_to(table, row, field):
    table.setFocus()
    table.scrollTo(cells.cell(table, row, field))
    cells.click(table, row, field)


def test_the_view_has_the_columns_of_progress_and_the_plan_view_does_not(window, document):
    table = window.workspace.tasks
    window.workspace.go_to("progress")
    assert shown(table) == VARIANCES | TRACKING
    window.workspace.go_to("plan")
    assert not shown(table)


def test_a_typed_finish_shows_as_per_cent_and_variance_on_the_phase_too(qtbot, window, document):
    table = window.workspace.tasks
    set_field(document, "tasks", [0, 1], "parent", "Ground")
    keep_baseline(qtbot, window, "Agreed")
    set_status_date(qtbot, window, "2027-03-08")
    go_to(table, 1, "actual_finish")
    cells.type_keys("2027-03-05\n")
    assert facts(document, 0) == ["2027-03-01", "2027-03-05", ""]
    go_to(table, 4, "percent_complete")
    cells.type_keys("50\n")
    settle(qtbot, window)
    assert cells.texts(table, "percent_complete") == ["56%", "100%", "", "", "50%"]
    assert cells.texts(table, "start_variance") == ["0d", "0d", "+2d", "+2d", "0d"]
    assert cells.texts(table, "finish_variance") == ["+2d", "+2d", "+2d", "+2d", "+4d"]
    go_to(table, 1, "actual_start")
    cells.press(Qt.Key_Delete)
    assert facts(document, 0) == ["", "", ""]


def test_a_block_of_facts_is_pasted_whole_and_a_bad_cell_is_named(qtbot, window, document):
    table = window.workspace.tasks
    set_status_date(qtbot, window, "2027-03-15")
    go_to(table, 0, "percent_complete")
    cells.paste(table, "100%\t2027-03-01\t2027-03-02\t\n0%\t2027-03-03\t\t9\n\t\t\t")
    cells.paste(table, "100%\t2027-03-04\t2027-03-05\t\n0%\t2027-03-08\t\t9\n\t\t\t")
    assert [facts(document, row) for row in range(3)] == [
        ["2027-03-04", "2027-03-05", ""],
        ["2027-03-08", "", "9d"],
        ["", "", ""],
    ]
    go_to(table, 1, "actual_finish")
    cells.type_keys("2027-03-01\n")
    assert "before the actual start" in cells.note(table)
    cells.type_keys("\x1b")


def test_a_duplicate_has_yet_to_be_done(qtbot, window, document):
    set_field(document, "tasks", 0, "percent_complete", "100")
    document.select(Selection.of(document.plan, 0))
    window.named["duplicate"].trigger()
    settle(qtbot, window)
    assert document.plan.tasks.rows_with("actual_start").tolist() == [0]
    dates = CardDates(document.solver.current)
    assert [dates.text(document.plan, row)[0] for row in (0, 4)] == ["✓", "1"]


def test_a_print_has_the_variances_even_if_they_are_out_of_view(qtbot, window, document):
    keep_baseline(qtbot, window, "Agreed")
    table = window.workspace.tasks
    assert "finish_variance" not in table.shown_fields()
    assert set(table.printed_fields()) >= VARIANCES
