"""Workbooks whose plan is in their colours and merged cells."""

from datetime import date

import pytest
from openpyxl.styles import PatternFill

from tests.formats.tables.support import notes_of, opened, read_text, workbook_of

WEEKS = ["Task", "W1", "W2", "W3", "W4", "W5"]
BARS = {"Dig": (0, 2), "Pour": (2, 3), "Tile": (3, 5)}


@pytest.mark.parametrize("paper", [None, "FFFFFF", "EEEEEE"])
def test_coloured_cells_are_bars(paper):
    def paint(book):
        areas = {"B2:F4": paper, "B2:C2": "3366CC", "D3:D3": "CC3333", "E4:F4": "3366CC"}
        for area, colour in areas.items():
            for cell in (x for row in book["Plan"][area] for x in row if colour):
                cell.fill = PatternFill("solid", fgColor=colour)

    data = workbook_of(paint, Plan=[WEEKS, *([name] for name in BARS)])
    assert opened(data) == BARS
    assert "columns B to F were read as week 1 to week 5" in notes_of(read_text(data))


def test_a_mark_in_merged_cells_covers_them_all():
    def merge(book):
        book["Plan"].merge_cells("B2:C2")
        book["Plan"].merge_cells("E4:F4")

    rows = [WEEKS, ["Dig", "x"], ["Pour", None, None, "x"], ["Tile", None, None, None, "x"]]
    assert opened(workbook_of(merge, Plan=rows)) == BARS


def test_a_date_merged_down_its_rows():
    rows = [["Task", "Start", "Days"], ["Dig", date(2027, 3, 1), 1]]
    rows += [["Pour", date(2027, 3, 3), 1], ["Wash", None, 2]]
    data = workbook_of(lambda book: book["Plan"].merge_cells("B3:B4"), Plan=rows)
    assert opened(data)["Wash"] == ("03-03", "03-04")


def test_a_list_of_revisions_is_not_the_plan():
    revisions = [["Date", "Description"], [date(2027, 1, 4), "First draft"]]
    data = workbook_of(History=revisions, Plan=[["Task", "Days"], ["Dig", 2]])
    assert opened(data) == {"Dig": (0, 2)}
