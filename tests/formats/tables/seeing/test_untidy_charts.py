"""Charts with slips in their scales, and with colours or rows that are no work."""

import pytest
from openpyxl.styles import PatternFill

from tests.formats.tables.support import (
    JOBS,
    day,
    dressed,
    notes_of,
    opened,
    read_text,
    workbook_of,
)
from tropigui.support.errors import PlanError


def stairs(labels, corner="Task"):
    return [[corner, *labels], *([job, *[None] * k, "x"] for k, job in enumerate(JOBS))]


@pytest.mark.parametrize(
    ("days", "column"), [((1, 8, 15, 15), "E"), ((1, 8, 8, 22), "D"), ((1, 39, 15, 22, 29), "C")]
)
def test_a_label_that_is_out_of_step_is_dated_by_its_neighbours(days, column):
    data = dressed(stairs(map(day, days)))
    assert [start for start, _ in opened(data).values()] == ["03-01", "03-08", "03-15", "03-22"]
    assert f'by its neighbours: "{column}"' in notes_of(read_text(data))


def test_two_columns_for_one_day_are_no_slip():
    data = dressed(stairs(map(day, (1, 2, 2, 3, 4))))
    assert [start for start, _ in opened(data).values()] == ["03-01", "03-02", "03-02", "03-03"]


def test_a_scale_that_may_have_the_month_first_gets_a_note():
    data = dressed(stairs(f"{k}/3/2027" for k in range(1, 5)))
    assert "read as 2027-03-01 to 2027-03-04" in notes_of(read_text(data))


def test_weekdays_say_which_days_of_its_week_have_columns():
    weeks = [x for k in (1, 8, 15) for x in (day(k), None, None)]
    rows = [[None, *weeks], *stairs(["Mon", "Tue", "Fri"] * 3)]
    assert opened(dressed(rows))["Sweep"] == ("03-05", "03-05")


def test_a_first_month_that_lacks_a_few_of_its_days():
    rows = [["Task", "April 2027", *[None] * 25, "May 2027", *[None] * 30, "June 2027"]]
    rows += [["Felt", "x"], ["Tile", *[None] * 26, "x"]]
    assert opened(dressed(rows)) == {"Felt": ("04-05", "04-05"), "Tile": ("05-01", "05-01")}


def test_a_corner_that_titles_both_the_names_and_the_scale():
    assert read_text(dressed(stairs(range(1, 7), "Tasks / Weeks"))).plan.units.unit == "week"


def test_bare_starts_and_durations_count_the_weeks_of_their_chart():
    rows = [["Task", "Start", "Duration", "Weeks"], [None] * 3 + list(range(1, 9))]
    data = dressed([*rows, ["Felt", 1, 2], ["Tile", 3, 4]])
    assert (read_text(data).plan.units.unit, opened(data)["Tile"]) == ("week", (2, 6))


def test_patches_of_a_colour_in_every_row_are_no_bars():
    rows = [["Task", *(f"W{k}" for k in range(1, 11))], *([job] for job in JOBS)]
    patches = ["D2:D2", "G2:G2", "B3:B3", "H3:I3", "C4:C4", "K4:K4", "B5:B5", "J5:J5"]
    data = dressed(rows, grey=patches, painted=["B2:B2", "C3:D3", "E4:E4", "F5:G5"])
    assert list(opened(data).values()) == [(0, 1), (1, 3), (3, 4), (4, 6)]


def test_a_caption_spelt_down_a_band_is_no_bar():
    rows = [["Task", *(f"W{k}" for k in range(1, 7))]]
    rows += [[job, *[None] * 4, letter] for job, letter in zip(JOBS, "STOP", strict=True)]
    data = dressed(rows, grey=["F2:F5"], painted=["B2:B2", "C3:C3", "D4:D4"])
    assert opened(data)["Pave"] == (0, 0)


def test_a_legend_right_under_the_last_task():
    def paint(book):
        for cells, colour in (("B2 C3 B6", "00AA00"), ("D4 E5 B7", "AA0000")):
            for cell in cells.split():
                book.active[cell].fill = PatternFill("solid", fgColor=colour)

    rows = [["Task", "W1", "W2", "W3", "W4"], *([x] for x in (*JOBS, "Done", "To do"))]
    data = workbook_of(paint, Plan=rows)
    assert list(opened(data)) == JOBS
    assert "no task: rows 6, 7" in notes_of(read_text(data))


def test_a_grid_whose_rows_have_only_two_captions_is_doubted():
    rows = [[None, *map(day, range(1, 8))]]
    rows += [[("Morning", "Evening")[k % 2], *[None] * k, "x"] for k in range(6)]
    with pytest.raises(PlanError, match='no other names than "Evening", "Morning"'):
        read_text(dressed(rows))


def test_titles_in_an_unknown_language_lie_two_rows_under_the_scale():
    rows = [[None] * 3 + list(map(day, range(1, 9))), [None] * 3 + ["Qa"], ["Zug", "Ola", "Pim"]]
    rows += [[job, day(k), day(k + 1)] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows))) == JOBS
