import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QGuiApplication

from tests.plans import make, task
from tests.ui.sheet.table.cells import click, click_title, message, paste, select_block, texts
from tests.ui.support import load
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.table.pasting import PLAN_MIME_TYPE, block_cells, block_text


def copied(table):
    assert table.copy_cells()
    return QGuiApplication.clipboard().text()


@given(st.lists(st.lists(st.text("a =+'\"\t\n;"), min_size=1), min_size=1))
def test_any_block_comes_back_from_its_text(rows):
    assert block_cells(block_text(rows)) == rows


def test_cells_are_copied_in_the_order_shown(tasks):
    click_title(tasks, "name")
    select_block(tasks, (0, "name"), (1, "predecessors"))
    assert copied(tasks) == "Open fair\t1d\t6d\t7d\tB SS+3d; D SS+1d\nPrint tickets\t2d\t1d\t3d\t\n"


def test_copied_text_is_no_formula_and_pastes_back(qtbot, tasks, document):
    load(qtbot, document, make([task("A", name="=1+1"), task("B")]))
    click(tasks, 0, "name")
    assert copied(tasks) == "'=1+1\n"
    click(tasks, 1, "name")
    assert tasks.paste_cells()
    assert texts(tasks, "name") == ["=1+1", "=1+1"]


def test_a_paste_adds_rows_and_may_refer_forward(tasks, document):
    click(tasks, 3, "id")
    assert paste(tasks, 'D\tPrint\t1\tSweep SS\r\n\t"Big" tent\t\t5\r\n\r\n5\tSweep\t4h\r\n')
    assert texts(tasks, "id")[3:] == ["D", "6", "5"]
    assert texts(tasks, "name")[3:] == ["Print", '"Big" tent', "Sweep"]
    assert texts(tasks, "duration")[3:] == ["1d", "1d", "0.5d"]
    assert texts(tasks, "predecessors")[3:] == ["5 SS", "5 FS", ""]
    assert document.selection.task_rows(document.plan).tolist() == [3, 4, 5]
    assert document.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("X\tOne\t1\nY\tTwo\tlong\n", 'row 2, Duration: "long"'),
        ("X\tOne\nX\tTwo\n", "row 2, ID"),
        ("X\tOne\t1\tY\nZ\tTwo\n", "row 1, Predecessors"),
        ("X\nY" + "\t1" * 20, "row 2 has 21 cells"),
    ],
)
def test_a_bad_paste_changes_nothing_and_names_the_cell(tasks, document, text, place):
    click(tasks, 3, "id")
    assert paste(tasks, text)
    assert place in message(tasks)
    assert document.undo_stack.count() == 0


def test_pasted_ids_may_change_places(tasks):
    click(tasks, 0, "id")
    paste(tasks, "B\nA")
    assert texts(tasks, "id") == list("BACD")


def test_one_pasted_value_fills_the_selection(tasks):
    select_block(tasks, (1, "sync_group"), (2, "parent"))
    paste(tasks, "Crew")
    assert texts(tasks, "sync_group") == texts(tasks, "parent") == ["", "", "Crew", "Crew", ""]


def test_a_paste_passes_over_hidden_rows(tasks, document):
    document.set_filter(TaskFilter(text="t t"))
    click(tasks, 0, "notes")
    paste(tasks, "first\nsecond")
    assert document.plan.tasks.notes.tolist() == ["", "", "", "first", "second"]


@pytest.mark.parametrize(
    "text", ["Task\tDays\nDig\t2", "Plan\n\nID,Name\n1,Dig\n", "Name\nDig", "From\tTo\nA\tB", ""]
)
def test_a_table_with_a_header_is_left_to_the_import(tasks, document, text):
    assert not paste(tasks, text)
    assert document.undo_stack.count() == 0


@pytest.mark.parametrize("text", ["Code\nTest\n", "Design\t2\nCode\t3\nTest\t1", "Name"])
def test_a_task_called_like_a_title_is_no_header(tasks, text):
    click(tasks, 4, "name")
    assert paste(tasks, text)
    assert texts(tasks, "name")[4:] == [line.split("\t")[0] for line in text.splitlines()]


def test_whole_rows_and_copied_tasks_are_left_to_the_window(tasks, document):
    document.select(Selection.of(document.plan, [1, 2]))
    content = QMimeData()
    content.setText("A")
    content.setData(PLAN_MIME_TYPE, b"{}")
    QGuiApplication.clipboard().setMimeData(content)
    assert (tasks.copy_cells(), tasks.clear_cells(), tasks.paste_cells()) == (False,) * 3


def test_clearing_empties_what_can_be_empty(tasks, document):
    select_block(tasks, (1, "id"), (4, "earliest_start"))
    assert tasks.clear_cells()
    assert texts(tasks, "id") == list("ABCD")
    assert texts(tasks, "name") == ["Raise tent", "", "", ""]
    assert texts(tasks, "earliest_start") == [""] * 4
    assert (len(document.plan.links), document.undo_stack.count()) == (0, 1)


def test_fill_down_copies_the_top_cells_or_the_one_above(tasks, document):
    select_block(tasks, (1, "duration"), (2, "predecessors"))
    assert tasks.fill_down()
    assert texts(tasks, "predecessors") == ["", "A SS+2d", "A SS+2d", ""]
    click(tasks, 3, "duration")
    assert tasks.fill_down()
    assert texts(tasks, "duration") == ["2d", "3d", "3d", "3d"]
    assert document.undo_stack.count() == 2


def test_scattered_cells_are_cleared_one_by_one(tasks):
    click(tasks, 0, "name")
    click(tasks, 2, "duration", Qt.ControlModifier)
    tasks.clear_cells()
    assert texts(tasks, "name") == ["", "Wire lights", "Open fair", "Print tickets"]
    assert texts(tasks, "duration") == ["2d", "3d", "0d", "2d"]


def test_links_are_pasted_by_id_or_name(links):
    click(links, 3, "source")
    paste(links, "A\tOpen fair\tff\t'-1d\nB\tD\t\t2\n")
    assert texts(links, "target")[3:] == ["C · Open fair", "D · Print tickets"]
    assert (texts(links, "type")[3:], texts(links, "lag")[3:]) == (["FF", "SS"], ["-1d", "2d"])


def test_a_pasted_link_needs_both_ends(links):
    click(links, 3, "source")
    paste(links, "A\tB\nC\n")
    assert "row 2, To" in message(links)


def test_a_long_paste_is_read_in_the_background(qtbot, tasks, document):
    click(tasks, 4, "name")
    assert paste(tasks, "Step\t1\tA\n" * 1000)
    assert len(document.plan.tasks) == 4
    qtbot.waitUntil(lambda: len(document.plan.links) == 1003)


def test_a_long_paste_never_undoes_an_edit_made_meanwhile(qtbot, tasks, document):
    paste(tasks, "Step\t1\tA\n" * 1000)
    document.edit("Add", edits.add_tasks(document.plan))
    qtbot.waitUntil(lambda: "changed meanwhile" in message(tasks))
    assert len(document.plan.tasks) == 5
