import tracemalloc
from datetime import date, datetime, timedelta

import pytest
from openpyxl.styles import Alignment
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.formats.tables.support import links_of, notes_of, tasks_of, with_part, workbook_of
from tropigui.formats.options import ReadOptions
from tropigui.formats.tables import reading
from tropigui.formats.tables.files import workbook_numbers
from tropigui.support import limits
from tropigui.support.errors import PlanError

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [["ID", "Name", "Duration"], [1, "Dig", 2]]


def read(data):
    return reading.read(data, ReadOptions())


def with_rows(xml):
    return with_part(
        workbook_of(Plan=ROWS),
        SHEET,
        lambda old: old.replace(b"</sheetData>", xml + b"</sheetData>"),
    )


def test_the_first_sheet_of_tasks_and_a_sheet_of_links():
    imported = read(
        workbook_of(
            Team=[["Name", "Phone"], ["Roofer", 5]],
            Links=[["From", "To", "Lag"], [1.0, "Fill", "50%"], [2, "X", -1.125]],
            Plan=[*ROWS, [2.0, "Fill", "1,5"]],
        )
    )
    assert links_of(imported) == [("1", "2", "SS", 1), ("2", "X", "SS", -1.125)]
    assert tasks_of(imported)["2"]["duration"] == 1.5
    assert '"Team"' in notes_of(imported)
    assert '"X"' in notes_of(imported)


@pytest.mark.parametrize("from_1904", [False, True])
def test_real_dates(from_1904):
    def change(book):
        book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch

    rows = [
        ["Task", "Days", "Release", "Due"],
        ["A", 1, datetime(2026, 3, 4, 9, 30), date(2026, 4, 3)],
    ]
    assert tasks_of(read(workbook_of(change, Plan=rows)))["A"] == {
        "duration": 1,
        "earliest_start": "2026-03-04T09:30",
        "latest_finish": "2026-04-03",
    }


def test_a_numbers_format_is_part_of_its_meaning():
    def change(book):
        for cell, code in {"A2": "000", "A3": "0.00", "B2": '0 "hrs"'}.items():
            book["Plan"][cell].number_format = code

    rows = [["Task", "Duration"], [7, 4], [1.1, timedelta(hours=12)], [3.0, 0.1 + 0.2]]
    tasks = tasks_of(read(workbook_of(change, Plan=rows)))
    assert tasks == {"007": {"duration": 0.5}, "1.10": {"duration": 1.5}, "3": {"duration": 0.3}}


def test_a_phase_merged_down_its_rows():
    rows = [["Phase", "Task", "Days"], ["Dig", "A", 1], [None, "B", 1], [None, "C", 1]]
    data = workbook_of(lambda book: book["Plan"].merge_cells("A2:A3"), Plan=rows)
    assert read(data).plan.phase_paths.tolist() == ["Dig", "Dig", ""]


def test_a_workbook_in_the_shape_that_primavera_saves():
    tasks = [
        ["task_code", "wbs_id", "task_name", "target_drtn_hr_cnt", "start_date"],
        ["Activity ID", "WBS Code", "Activity Name", "Original Duration(d)", "(*)Start"],
        ["A10", "P.1", "Dig", "5", None],
        ["A20", "P.1.1", "Pour", "2", None],
    ]
    links = [
        ["pred_task_id", "task_id", "pred_type", "lag_hr_cnt"],
        ["Predecessor", "Successor", "Relationship Type", "Lag(h)"],
        ["A10", "A20", "FS", "4"],
    ]
    imported = read(workbook_of(TASK=tasks, TASKPRED=links))
    assert imported.plan.phase_paths.tolist() == ["P.1", "P.1.1"]
    assert links_of(imported) == [("A10", "A20", "FS", 0.5)]


def test_formulas_give_their_saved_values_and_rich_text_its_letters():
    row = (
        b'<row><c t="str"><f>A2+1</f><v>2</v></c><c t="inlineStr"><is><r><t>Fi</t></r><r><t>ll</t>'
        b"</r><rPh><t>x</t></rPh></is></c><c><f>C2*2</f><v>4</v></c></row>"
    )
    assert tasks_of(read(with_rows(row)))["2"] == {"name": "Fill", "duration": 4}


@pytest.mark.parametrize(("cell", "cause"), [("=C2*2", "no saved value"), ("#REF!", "the error")])
def test_a_cell_without_a_value_is_an_error(cell, cause):
    with pytest.raises(PlanError, match=f'sheet "Plan", row 3, Duration: .*{cause}'):
        read(workbook_of(Plan=[*ROWS, [2, "Fill", cell]]))


def test_a_workbook_named_csv_is_read():
    assert list(tasks_of(reading.read(workbook_of(Plan=ROWS), ReadOptions()))) == ["1"]


def test_stated_dimensions_and_a_far_row_cost_nothing():
    data = with_rows(b'<row r="1048576"><c r="A1048576"><v>2</v></c></row>')
    data = with_part(data, SHEET, lambda old: old.replace(b"A1:C2", b"A1:XFD1048576"))
    assert list(tasks_of(read(data))) == ["1", "2"]


def test_entities_are_never_expanded():
    def declare(old):
        return b'<!DOCTYPE x [<!ENTITY a "7">]>' + old.replace(b"<v>2</v>", b"<v>&a;</v>")

    with pytest.raises(PlanError, match="DOCTYPE"):
        read(with_part(workbook_of(Plan=ROWS), SHEET, declare))


def test_the_size_limit_counts_the_unpacked_workbook(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(PlanError, match=r"unpacked.*1 MB"):
        read(with_rows(b" " * 2**21))


@pytest.mark.parametrize(
    "make_rows",
    [
        lambda: b'<row r="999999999"><c><v>1</v></c></row>',
        lambda: b"<row>" + b"<c><v>1</v></c>" * 500_000 + b"</row>",
        lambda: b'<row><c t="str"><v>' + b"x" * 2**26 + b"</v></c></row>",
        lambda: b'<row r="' + b"1" * 2**26 + b'"/>',
        lambda: b"<row>" * 500_000,
    ],
    ids=["far", "wide", "long cell", "long tag", "deep"],
)
def test_a_sheet_past_a_limit_is_refused_in_little_memory(make_rows):
    data = with_rows(make_rows())
    tracemalloc.start()
    try:
        with pytest.raises(PlanError, match="limit"):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("way", ["indent", "group"])
def test_an_outline_in_the_format_of_cells_or_rows(way):
    def change(book):
        for number in (3, 4):
            if way == "indent":
                book["Plan"].cell(number, 1).alignment = Alignment(indent=1)
            else:
                book["Plan"].row_dimensions[number].outlineLevel = 1

    rows = [["Name", "Days"], ["Base", 3], ["Dig", 1], ["Pour", 2], ["Tile", 1]]
    assert read(workbook_of(change, Plan=rows)).plan.phase_paths.tolist() == ["Base", "Base", ""]


def test_a_sheet_is_chosen_by_its_name():
    data = workbook_of(Draft=ROWS, Final=[*ROWS, [2, "Fill", 1]])
    assert list(tasks_of(reading.read(data, ReadOptions(sheet="final")))) == ["1", "2"]
    with pytest.raises(PlanError, match='"Plan"; the file has "Draft", "Final"'):
        reading.read(data, ReadOptions(sheet="Plan"))


@pytest.mark.parametrize("fault", [KeyError, ValueError, RuntimeError, OSError])
def test_a_fault_in_the_reader_is_not_blamed_on_the_workbook(fault, monkeypatch):
    def broken(*_):
        raise fault("a bug")

    monkeypatch.setattr(workbook_numbers, "shown_as", broken)
    with pytest.raises(fault, match="a bug") as raised:
        read(workbook_of(Plan=ROWS))
    assert raised.type is fault
