"""Which rows of a workbook are tasks, which head them, and which lie outside the table."""

from datetime import date

import pytest

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    notes_of,
    opened,
    phases_of,
    read_text,
    workbook_of,
)
from tropigui.support.errors import PlanError

DATED = [[name, day(k), day(k + 1)] for k, name in enumerate(JOBS, 1)]
SCALE = list(map(day, range(1, 5)))


def test_a_header_that_comes_again_with_one_other_title_ends_no_table():
    rows = [["ID", *HEADER, "Owner"], [1, *DATED[0]], [], ["ID", *HEADER, "Crew"], [1, *DATED[1]]]
    assert list(opened(dressed(rows))) == JOBS[:2]


def test_rows_under_other_titles_go_on_if_they_have_their_dates_in_the_same_columns():
    rows = [HEADER, *DATED[:2], [], ["Later work", "Zqa", "Zqb"], *DATED[2:]]
    assert list(opened(dressed(rows))) == JOBS


def test_titles_with_no_name_beside_them_end_the_table():
    rows = [HEADER, *DATED, [None, "Spent", "Left", "Sum"], ["Hours", 40, 12, 52]]
    assert list(opened(dressed(rows))) == JOBS


def test_a_remark_below_the_tables_colours_is_no_task():
    assert list(opened(dressed([HEADER, *DATED, ["ends in May"]], grey=["A2:C5"]))) == JOBS


def test_the_first_heading_may_stand_in_the_row_of_the_scale():
    rows = [["Roof", *SCALE], ["Felt", "x"], ["Yard"], ["Pave", None, "x"]]
    assert list(phases_of(dressed(rows, bold=["A1", "A3"])).values()) == ["Roof", "Yard"]


def test_a_heading_left_of_the_names_may_have_a_bar():
    rows = [[None, "Task", *SCALE], ["Roof", None, "x", "x"], [None, "Felt", "x"]]
    rows += [[None, "Tile", None, "x"], ["Yard", None, None, "x"], [None, "Pave", None, "x"]]
    assert phases_of(dressed(rows)) == {"Felt": "Roof", "Tile": "Roof", "Pave": "Yard"}


def test_a_heading_over_no_task_is_named_as_left_out():
    rows = [HEADER, ["Roof"], DATED[0], ["Hall"], ["Yard"], DATED[3]]
    assert "no task: row 4" in notes_of(read_text(dressed(rows, bold=["A2", "A4", "A5"])))


def test_labels_that_are_written_once_are_phases_under_any_title():
    rows = [[x, *row] for x, row in zip(["Roof", None, "Yard", None], DATED, strict=True)]
    found = phases_of(dressed([["Zqa", *HEADER], *rows]))
    assert list(found.values()) == ["Roof", "Roof", "Yard", "Yard"]


def test_a_title_over_one_repeated_word_does_not_make_it_the_name():
    assert (
        list(opened(dressed([["Task", "Zqa", "Start", "End"], *(["job", *x] for x in DATED)])))
        == JOBS
    )


def test_bold_rows_that_head_nothing_are_tasks_beside_those_that_do():
    rows = [["Roof", day(1), day(3)], *DATED[:2], ["Yard", day(3), day(5)], *DATED[2:]]
    rows += [["Test", day(8), day(8)], ["Leave", day(9), day(9)]]
    found = phases_of(dressed([HEADER, *rows], bold=["A2", "A5", "A8", "A9"]))
    assert list(found.values()) == ["Roof", "Roof", "Yard", "Yard", None, None]


def test_rows_that_span_others_are_summaries_under_a_row_for_the_project():
    rows = [["Shed", day(1), day(5)], ["Roof", day(1), day(3)], *DATED[:2]]
    assert list(opened(dressed([HEADER, *rows, ["Yard", day(3), day(5)], *DATED[2:]]))) == JOBS


def test_a_task_with_no_date_starts_with_its_phase():
    rows = [HEADER, ["Roof"], DATED[0], ["Yard"], DATED[3], ["Gate"]]
    assert opened(dressed(rows, bold=["A2", "A4"]))["Gate"][0] == "03-04"


def test_a_formula_of_an_empty_cell_gives_no_date():
    data = dressed([HEADER, *DATED, ["Gate", date(1900, 1, 1), date(1900, 1, 5)]])
    assert read_text(data).plan.calendar.start == day(1)


def test_a_finish_in_the_wrong_year_does_not_start_the_project():
    rows = [[*HEADER, "Days"], *([*x, 2] for x in DATED), ["Gate", day(8), date(2026, 3, 9), 2]]
    assert read_text(dressed(rows)).plan.calendar.start == day(1)


def test_a_difference_of_0_between_the_dates_is_a_day_of_work():
    rows = [
        ["Felt", day(6), day(13), 7],
        ["Tile", day(13), day(20), 7],
        ["Pave", day(6), day(6), 0],
    ]
    assert read_text(dressed([[*HEADER, "Days"], *rows])).plan.tasks.duration.all()


def test_dates_that_a_spreadsheet_has_swapped_are_turned_back():
    rows = [["Felt", "22/02/2027", date(2027, 5, 3)], ["Tile", date(2027, 8, 3), "19/03/2027"]]
    found = opened(dressed([HEADER, *rows]))
    assert found == {"Felt": ("02-22", "03-05"), "Tile": ("03-08", "03-19")}


def test_real_dates_among_texts_stay_if_they_are_in_order():
    rows = [["Felt", "22/02/2027", date(2027, 3, 5)], ["Tile", date(2027, 3, 8), "19/03/2027"]]
    assert opened(dressed([HEADER, *rows]))["Tile"] == ("03-08", "03-19")


def test_days_without_a_year_lie_beside_those_that_have_one():
    text = "Task,When\nFelt,16/12 - 23/12\nTile,29/12 - 2/1\nPave,2027-01-07\n"
    assert read_text(text).plan.calendar.start == date(2026, 12, 16)


def test_named_and_dated_rows_outside_the_table_are_doubted():
    rows = [*DATED, [], ["Task", "Days"], ["Foreman", 20], ["Roofer", 30]]
    with pytest.raises(PlanError, match="rows 1, 2, 3, 4 have names and dates too"):
        read_text(dressed(rows))


def test_a_sheet_that_says_when_counts_for_more_than_an_earlier_one_of_lengths():
    data = workbook_of(Estimate=[["Task", "Days"], ["All", 9]], Plan=[HEADER, *DATED])
    assert list(opened(data)) == JOBS


def test_a_task_runs_to_its_due_date_if_its_duration_is_the_working_days_between():
    rows = [["Felt", day(1), day(8), 5], ["Tile", day(8), day(22), 10]]
    assert opened(dressed([["Task", "Start", "Due", "Days"], *rows]))["Tile"] == ("03-08", "03-22")


def test_a_bold_first_task_without_a_finish_heads_no_others():
    rows = [["Task", "Start", "Days"], *([name, start, 2] for name, start, _ in DATED)]
    assert list(opened(dressed(rows, bold=["A2"]))) == JOBS


def test_uneven_stripes_make_no_summaries():
    rows = [HEADER, *([x, day(1), day(2)] for x in [*JOBS, "Gate"])]
    assert len(opened(dressed(rows, grey=["A2:C2", "A4:C4"]))) == 5


def test_an_empty_row_after_every_task_ends_no_table():
    rows = [HEADER, *(x for row in [*DATED, ["Gate"]] for x in (row, []))]
    assert list(opened(dressed(rows))) == [*JOBS, "Gate"]


def test_a_total_of_two_words_may_stand_where_an_id_would():
    assert list(opened("ID,Name,Days\n1,Dig,2\n2,Pour,1\nGrand total,3\n")) == ["Dig", "Pour"]
