"""Dates that a spreadsheet has bent, and links that would move them."""

from datetime import date

import pytest

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    notes_of,
    opened,
    read_text,
    tasks_of,
)
from tropigui.support.errors import PlanError

LINKED = "ID,Task,Start,End,Predecessors\n1,Dig,2027-03-01,2027-03-02,\n"


def test_a_task_that_follows_itself_keeps_its_dates():
    text = LINKED + "2,Pour,2027-03-10,2027-03-11,2\n"
    assert opened(text)["Pour"] == ("03-10", "03-11")
    assert "to itself is ignored" in notes_of(read_text(text))


def test_tasks_that_only_wait_for_each_other_keep_their_dates():
    text = LINKED + "2,Pour,2027-03-10,2027-03-11,3SS\n3,Cure,2027-03-10,2027-03-12,2SS\n"
    assert opened(text)["Cure"] == ("03-10", "03-12")


def test_dates_whose_month_a_spreadsheet_took_for_the_year():
    rows = [
        HEADER,
        ["Felt", "9/28/15", date(2010, 2, 15)],
        ["Tile", date(2010, 5, 15), "10/16/15"],
    ]
    assert opened(dressed(rows)) == {"Felt": ("09-28", "10-02"), "Tile": ("10-05", "10-16")}


def test_whole_months_from_a_start_end_with_the_calendar_month():
    text = "Task,Start,Duration (months)\nFelt,2027-07-01,3\nTile,2027-02-01,1\n"
    assert opened(text) == {"Felt": ("07-01", "09-30"), "Tile": ("02-01", "02-28")}


def test_two_wrong_years_among_five_rows_are_mended():
    rows = [HEADER, *([job, day(k), day(k + 1)] for k, job in enumerate(JOBS[:3], 1))]
    rows += [["Dig", day(8), date(2026, 3, 9)], ["Pour", day(10), date(2026, 3, 11)]]
    assert opened(dressed(rows))["Pour"] == ("03-10", "03-11")


def test_a_broken_reference_in_a_third_of_the_finishes_stops_nothing():
    rows = [HEADER, *([job, day(k), day(k + 1)] for k, job in enumerate(JOBS, 1))]
    data = dressed([*rows, ["Dig", day(8), "#REF!"], ["Pour", day(9), "#REF!"]])
    assert opened(data)["Pour"][0] == "03-09"
    assert "C7: #REF!" in notes_of(read_text(data))


def test_periods_with_ordinals():
    text = "Task,Period\nFelt,1st - 3rd March 2027\nTile,4th - 5th March 2027\n"
    assert opened(text) == {"Felt": ("03-01", "03-03"), "Tile": ("03-04", "03-05")}


def test_the_dates_in_a_weeks_brackets_under_an_unknown_title():
    text = "Task,Lap\nFelt,Week 1 (15/3/2027 - 19/3/2027)\nTile,Week 2 (22/3/2027 - 26/3/2027)\n"
    assert opened(text)["Tile"] == ("03-22", "03-26")


def test_days_of_work_within_one_numbered_week_are_no_milestone():
    text = "Task,Start,Finish,Duration\nFelt,Week 3,Week 3,2 days\nTile,Week 3,Week 4,7 days\n"
    assert opened(text) == {"Felt": (2, 3), "Tile": (2, 4)}


def test_calendar_weeks_go_on_into_the_next_year():
    text = "Task,Start,End\nFelt,Week 49,Week 50\nTile,Week 51,Week 2\nPave,Week 3,Week 4\n"
    assert opened(text) == {"Felt": (48, 50), "Tile": (50, 54), "Pave": (54, 56)}
    assert "next year" in notes_of(read_text(text))


def test_weeks_that_are_merely_out_of_order_stay():
    text = "Task,Start,End\nFelt,Week 40,Week 42\nTile,Week 1,Week 2\n"
    assert opened(text) == {"Felt": (39, 42), "Tile": (0, 2)}
    text = "Task,Start,End\nFelt,Week 49,Week 50\nWatch,Week 1,Week 50\n"
    assert opened(text) == {"Felt": (48, 50), "Watch": (0, 50)}


def test_two_dates_under_one_merged_duration():
    rows = [["Task", "수행 기간"], *([job, day(k), day(k + 1)] for k, job in enumerate(JOBS, 1))]
    assert opened(dressed(rows, merged=["B1:C1"]))["Tile"] == ("03-02", "03-03")


def test_a_worded_length_in_a_workbook_without_links_is_a_slip():
    rows = [["Task", "Days"], *([f"Wall {k}", k] for k in range(1, 7)), ["Watch", "all along"]]
    assert "B8: all along" in notes_of(read_text(dressed(rows, bold=["A1"])))


def test_a_worded_length_that_would_move_other_tasks_is_an_error():
    rows = [["Task", "Days", "Predecessors"], ["Watch", "all along"]]
    rows += [[f"Wall {k}", k, "Watch"] for k in range(1, 7)]
    with pytest.raises(PlanError, match="row 2"):
        read_text(dressed(rows, bold=["A1"]))


def test_a_row_with_only_a_due_date_among_dated_ones_lies_there():
    rows = [[*HEADER, "Due date"], *([job, day(k), day(k)] for k, job in enumerate(JOBS, 1))]
    assert opened(dressed([*rows, ["Hand over", None, None, day(12)]]))["Hand over"][1] == "03-12"


def test_a_milestone_that_was_reached_late_takes_no_time():
    rows = [[*HEADER, "Actual finish"], ["Felt", day(1), day(2)], ["Dry", None, day(3), day(10)]]
    assert opened(dressed(rows))["Dry"] == ("03-10", "03-10")


def test_bare_starts_and_ends_count_in_the_unit_of_their_difference():
    imported = read_text("Task,Start,End,Hours\nFelt,0,2,2\nTile,2,7.5,5.5\n")
    assert imported.plan.units.unit == "hour"


def test_due_dates_that_the_durations_reach_with_both_ends_are_finishes():
    rows = [["ID", "Task", "Start", "Due date", "Duration", "Predecessors"]]
    rows += [[k, x, day(7 * k - 6), day(7 * k), 7, k - 1 or None] for k, x in enumerate(JOBS, 1)]
    assert "latest_finish" not in tasks_of(read_text(dressed(rows)))["2"]


def test_a_week_column_of_dates_over_further_remarks():
    rows = [["Week", "Task"], *([day(7 * k - 6), f"Wall {k}"] for k in range(1, 8))]
    rows += [[], [], *([f"Goal {k} of the year", "Grow"] for k in range(3))]
    assert opened(dressed(rows, bold=["A1"]))["Wall 2"][0] == "03-08"


@pytest.mark.parametrize("finish", [-1, day(4)])
def test_a_summary_with_only_a_finish_is_not_called_a_milestone(finish):
    rows = [["WBS", *HEADER], [1, "Roof", None, finish]]
    rows += [[f"1.{k}", job, day(k), day(k)] for k, job in enumerate(JOBS, 1)]
    imported = read_text(dressed(rows, bold=["B2"]))
    assert "milestone" not in notes_of(imported)
    assert imported.plan.phase_paths.tolist() == ["Roof"] * 4
