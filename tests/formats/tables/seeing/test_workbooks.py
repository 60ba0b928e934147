"""Sheets that only their looks, merges and charts make plain."""

from datetime import date

import pytest

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    opened,
    phases_of,
    read_text,
    tasks_of,
    workbook_of,
)
from tropigui.support.errors import PlanError


def test_rows_that_are_set_off_head_the_tasks_or_close_the_table():
    rows = [
        HEADER,
        ["Roof"],
        ["Felt", day(1), day(2)],
        ["Tile", day(3), day(4)],
        ["Add rows above"],
    ]
    data = dressed(rows, bold=["A2"], grey=["A5:C5"])
    assert phases_of(data) == {"Felt": "Roof", "Tile": "Roof"}


def test_bold_rows_are_summaries_only_if_their_dates_cover_those_beneath():
    def table(last):
        rows = [["Roof", day(1), day(last)], ["Felt", day(2), day(3)], ["Tile", day(3), day(5)]]
        rows += [["Yard", day(8), day(7 + last)], ["Pave", day(9), day(12)]]
        return dressed([HEADER, *rows], bold=["A2", "A5"])

    assert phases_of(table(5)) == {"Felt": "Roof", "Tile": "Roof", "Pave": "Yard"}
    assert set(phases_of(table(1)).values()) == {None}


def test_a_merged_title_names_the_filled_column_and_a_hidden_caption_is_no_task():
    rows = [["Task", None, "Start", "End"], ["a", "b", "c1", "d1"], [None, "Felt", day(1), day(2)]]
    assert opened(dressed(rows, merged=["A1:B1"], hidden=[2])) == {"Felt": ("03-01", "03-02")}


def test_days_under_merged_months_date_the_bars_and_shading_is_no_bar():
    rows = [[None, "February 2027", None, None, "March 2027"], ["Task", 26, 27, 28, 1, 2, 3]]
    rows += [["Felt"], ["Tile"], ["Sweep"]]
    data = dressed(
        rows,
        merged=["B1:D1", "E1:G1"],
        grey=["C3:D5"],
        painted=["B3:B3", "E3:E3", "E4:F4", "G5:G5"],
    )
    assert opened(data) == {
        "Felt": ("02-26", "03-01"),
        "Tile": ("03-01", "03-02"),
        "Sweep": ("03-03", "03-03"),
    }


def test_a_chart_under_another_has_its_own_scale():
    rows = [["Task", day(1), day(2), day(3)], ["Felt", "x", "x"], []]
    rows += [["Task", day(8), day(9), day(10)], ["Tile", None, "x", "x"]]
    assert opened(dressed(rows)) == {"Felt": ("03-01", "03-02"), "Tile": ("03-09", "03-10")}


def test_bars_place_the_rows_that_have_no_dates():
    rows = [[*HEADER, *map(day, range(1, 6))], ["Felt", day(1), day(2)], ["Tile"]]
    assert opened(dressed(rows, painted=["F3:H3"]))["Tile"] == ("03-03", "03-05")


def test_blocks_with_like_headers_are_one_table():
    text = "Week A\nID,Task,Start,End\n1,Felt,2027-03-01,2027-03-02\n\n"
    text += "Week B\nID,Task,Start date,End date\n1,Tile,2027-03-08,2027-03-09\n"
    assert phases_of(text) == {"1": "Week A", "2": "Week B"}


def test_a_phase_in_another_letter_case_is_the_same():
    assert set(phases_of("Task,Days,Phase\nA,1,Roof\nB,1,ROOF\nC,1,Roof\n").values()) == {"Roof"}


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ([["A", day(1), day(2)], *([x] for x in "BCDEF")], "5 of the 6 tasks have no length"),
        ([*([x, day(1), day(2)] for x in "ABC"), ["D", day(9000), day(9001)]], "row 5 lie years"),
        ([["A", date(1900, 5, 1), date(1900, 5, 2)]], "year 1900"),
        ([[None, day(1), day(2)]], "no row under the header"),
    ],
)
def test_an_implausible_plan_is_stopped(rows, doubt):
    with pytest.raises(PlanError, match=doubt):
        read_text(dressed([HEADER, *rows]))


@pytest.mark.parametrize("times", [("9:00 SA", "3:00 CH"), ("오전 9:00", "오후 3:00")])
def test_local_words_for_the_halves_of_a_day(times):
    text = f"Task,Start,Finish\nDig,2027-03-01 {times[0]},2027-03-01 {times[1]}\n"
    assert tasks_of(read_text(text))["Dig"]["duration"] == 5 / 8


def test_a_task_without_a_duration_runs_to_its_due_date():
    text = "Task,Start,Due,Duration\nA,2027-03-01,2027-03-02,2\nB,2027-03-03,2027-03-05,\n"
    assert opened(text)["B"] == ("03-03", "03-05")


def test_an_actual_duration_gives_the_finish_of_a_complete_task():
    text = "Task,Start,Duration,Actual start,Actual duration,% complete\n"
    text += "A,2027-03-01,2,2027-03-02,3,100%\n"
    assert opened(text) == {"A": ("03-02", "03-04")}


def test_the_sheet_of_assignments_gives_the_resources():
    assigned = [["Task Name", "Resource Name", "% Work Complete", "Work", "Units"]]
    data = workbook_of(
        Task_Table=[["ID", "Name", "Duration"], [1, "Tile", "2 days"]],
        Assignment_Table=[*assigned, ["Tile", "Ann", "0", "8h", "50%"]],
    )
    assert tasks_of(read_text(data))["1"]["uses"] == {"Ann": 0.5}


def test_weeks_that_are_counted_anew_in_a_further_chart_go_on():
    weeks = ["Week", 1, 2, 3, 4, 1, 2, 3, 4]
    rows = [["Task", "Month 1", None, None, None, "Month 2"], weeks, ["Felt", "x"]]
    rows += [["Task", "Month 3", None, None, None, "Month 4"], weeks, ["Tile", None, "x"]]
    assert opened(dressed(rows)) == {"Felt": (0, 1), "Tile": (9, 10)}


def test_predecessors_may_count_rows_beside_outline_codes():
    text = "No,Name,Days,Predecessors\n1,Roof,,\n1.1,Felt,1,\n1.2,Tile,2,2\n1.3,Sweep,1,3\n"
    assert opened(text) == {"Felt": (0, 1), "Tile": (1, 3), "Sweep": (3, 4)}


def test_codes_that_became_dates_leave_the_outline_to_the_looks():
    rows = [["WBS", *HEADER], [1, "Roof"]]
    rows += [[date(2018, k, 1), f"Job {k}", day(k), day(k)] for k in (1, 2)]
    assert set(phases_of(dressed(rows, bold=["B2"])).values()) == {"Roof"}


def test_a_chart_whose_bars_mostly_have_gaps_is_doubted():
    rows = [["Task", *map(day, range(1, 4))], *([f"Job {k}", "x", None, "x"] for k in range(6))]
    with pytest.raises(PlanError, match="bars have gaps"):
        read_text(dressed(rows))


def test_symbols_beside_coloured_bars_are_no_bars():
    rows = [["Task", *map(day, range(1, 6))], ["Felt"], ["Tile", "♦"], ["Sweep", None, "♦"]]
    data = dressed(rows, grey=["F2:F4"], painted=["B2:C2", "C3:D3", "E4:E4"])
    assert opened(data)["Tile"] == ("03-02", "03-03")


@pytest.mark.parametrize("painted", [["E2:F2", "G3:I3"], ["E2:G2", "G3:J3"]])
def test_a_task_runs_through_its_typed_finish_however_its_bar_is_drawn(painted):
    rows = [[*HEADER, "Days", *map(day, range(1, 9))]]
    rows += [["Felt", day(1), day(3), 2], ["Tile", day(3), day(6), 3]]
    assert opened(dressed(rows, painted=painted))["Felt"] == ("03-01", "03-03")


def test_tasks_may_be_named_on_their_bars():
    rows = [[*map(day, range(1, 6))], ["Felt"], [None, None, "Tile"], [None] * 4 + ["Sweep"]]
    data = dressed([*rows, [], [None, "Done"]], painted=["A2:B2", "C3:D3", "E4:E4", "A6:A6"])
    assert opened(data) == {
        "Felt": ("03-01", "03-02"),
        "Tile": ("03-03", "03-04"),
        "Sweep": ("03-05", "03-05"),
    }


def test_a_lane_of_named_bars_is_a_phase():
    rows = [[None, *map(day, range(1, 6))], ["Roof", "Felt", None, "Tile"]]
    rows += [["Yard", None, "Dig", None, "Pave"]]
    data = dressed(rows, merged=["B2:C2", "D2:F2", "C3:D3", "E3:F3"])
    assert list(phases_of(data).values()) == ["Roof", "Roof", "Yard", "Yard"]
    assert opened(data)["Tile"] == ("03-03", "03-05")


def test_people_who_are_named_on_the_bars_are_no_tasks():
    rows = [["Task", *map(day, range(1, 6))]]
    rows += [[name, "Ann", "Bob"] for name in ("Felt", "Tile")] + [["Sweep", None, "Ann", "Bob"]]
    assert list(opened(dressed(rows, painted=["B2:C3", "C4:D4"]))) == ["Felt", "Tile", "Sweep"]


def test_a_calendar_may_run_down_the_page():
    rows = [[None, "Roof", "Yard"], [day(1), "Felt"], [day(2), None, "Dig"], [day(3), "Tile"]]
    data = dressed([*rows, [day(4)], [day(5)]], merged=["B2:B3", "B4:B6", "C3:C5"])
    assert opened(data) == {
        "Felt": ("03-01", "03-02"),
        "Tile": ("03-03", "03-05"),
        "Dig": ("03-02", "03-04"),
    }


def test_bars_may_run_down_the_columns_of_their_tasks():
    rows = [[None, "Felt", "Tile", "Sweep"], *([f"Week {k}"] for k in range(1, 6))]
    data = dressed(rows, painted=["B2:B3", "C3:C5", "D6:D6"])
    assert opened(data) == {"Felt": (0, 2), "Tile": (1, 4), "Sweep": (4, 5)}


def test_a_title_beside_the_scale_and_a_legend_are_no_tasks():
    rows = [[None, *map(day, range(1, 5))], ["Tasks", None, "Review"], ["Felt"], ["Tile"]]
    data = dressed([*rows, ["Legend:", None, "Late"]], painted=["B3:C3", "D4:E4", "B5:B5"])
    assert list(opened(data)) == ["Felt", "Tile"]


def test_days_count_weekends_if_the_chart_does():
    rows = [["Task", "Start", "Days", *map(day, range(1, 15))], ["Felt", day(4), 4]]
    assert opened(dressed(rows)) == {"Felt": ("03-04", "03-07")}
    assert opened(dressed(rows, painted=["G2:H2", "K2:L2"])) == {"Felt": ("03-04", "03-09")}


def test_a_month_may_be_written_over_each_of_its_weeks():
    rows = [["Task", "Feb 2027", None, "Feb 2027", None, "Mar 2027"], [None, 25, 26, 27, 28, 1, 2]]
    assert opened(dressed([*rows, ["Felt", *[None] * 3, "x", "x"]])) == {"Felt": ("02-28", "03-01")}


def test_weeks_may_count_from_0():
    text = "Task,When\nFelt,Week 0\nTile,Week 1\nSweep,Week 1-2\n"
    assert opened(text) == {"Felt": (0, 1), "Tile": (1, 2), "Sweep": (1, 3)}


STAIRS = ["D2:D2", "E3:E3", "F4:F4", "G5:G5"]


@pytest.mark.parametrize(
    ("rows", "painted", "doubt"),
    [
        ([["Task", *map(day, range(1, 4))], *([x, "a", "b"] for x in JOBS)], [], "bars are alike"),
        ([["Task", "Days"], *([x, 2] for x in JOBS)], STAIRS, "no time scale"),
        (
            [
                [*HEADER, "W1", "W2", "W3", "W4"],
                *([x] for x in JOBS),
                *[["Rest", day(1), day(2)]] * 2,
            ],
            STAIRS,
            "have only bars",
        ),
        (
            [["Task", "When"], *([x, "Week 2"] for x in JOBS), ["Rest", day(1)]],
            [],
            "count periods",
        ),
    ],
)
def test_times_that_cannot_be_trusted_are_doubted(rows, painted, doubt):
    with pytest.raises(PlanError, match=doubt):
        read_text(dressed(rows, painted=painted))


def test_hours_of_effort_that_remain_do_not_lengthen_a_task():
    text = "Task,Start,Days,Remaining,% complete\nA,2027-03-01,2,30,50%\nB,2027-03-03,3,20,10%\n"
    assert opened(text) == {"A": ("03-01", "03-02"), "B": ("03-03", "03-05")}


@pytest.mark.parametrize(
    ("labels", "bar"),
    [
        (["第九周", "第十周", "第十一周"], (9, 10)),
        (["8.03-14.03", "15.03-21.03", "22.03-28.03"], ("03-15", "03-21")),
        (["1.3.", "2.3.", "3.3."], ("03-02", "03-02")),
    ],
)
def test_labels_of_a_scale(labels, bar):
    assert opened(dressed([["Plan for 2027"], ["Task", *labels], ["Felt", None, "x"]])) == {
        "Felt": bar
    }


def test_a_chart_may_begin_within_a_month():
    rows = [["Task", "Feb 2027", "Mar 2027", *[None] * 3, "Apr 2027"], ["Felt", "x"]]
    assert opened(dressed(rows, merged=["C1:F1", "G1:J1"])) == {"Felt": ("02-22", "02-28")}


def test_striped_rows_are_no_summaries():
    rows = [HEADER, *([x, day(1), day(2)] for x in JOBS)]
    assert list(opened(dressed(rows, grey=["A2:C2", "A4:C4"]))) == JOBS


def test_bars_beyond_the_scale_are_doubted():
    rows = [["Task", "W1", "W2", "W3", "W4", "Later"], *([x] for x in [*JOBS, "Rest"])]
    with pytest.raises(PlanError, match="rows 5, 6 have bars beyond"):
        read_text(dressed(rows, painted=["B2:B2", "C3:C3", "D4:E4", "F5:F5", "G6:G6"]))


def test_the_unused_rows_of_a_template_are_no_tasks():
    rows = [HEADER, ["Roof"], ["Task 1", day(1), day(2)], ["Task 2"]]
    rows += [["Phase 2"], *([f"Task {k}"] for k in range(1, 6))]
    assert phases_of(dressed(rows, bold=["A2", "A5"])) == {"Task 1": "Roof"}


def test_months_of_a_few_columns_each_keep_their_lengths():
    rows = [["Task", "March", None, "April", None, "May"], ["Felt", None, "x", "x", "x"]]
    data = dressed(rows, merged=["B1:C1", "D1:E1", "F1:G1"])
    assert opened(data)["Felt"] == ("03-16", "04-30")


def test_weeks_may_be_labelled_by_their_first_days():
    rows = [["Task", "March 2027", *[None] * 4, "April 2027"], [None, 1, 8, 15, 22, 29, 5, 12]]
    assert opened(dressed([*rows, ["Felt", *[None] * 4, "x", "x"]])) == {"Felt": ("03-29", "04-11")}


def test_an_actual_start_of_0_is_none_where_periods_count_from_1():
    text = "Task,Start,Duration,Actual start,Actual duration\nA,1,2,1,2\nB,3,2,0,0\n"
    assert opened("Task,Start week" + text[10:].replace("Duration", "Weeks"))["B"] == (2, 4)


def test_rows_may_repeat_in_further_charts():
    rows = []
    for first in (1, 8, 15):
        rows += [["Task", *map(day, range(first, first + 3))], ["Review", "x"], []]
    assert len(read_text(dressed(rows)).plan.tasks) == 3


def test_an_overview_of_the_phases_is_not_read_twice():
    rows = [[1, "Roof"], [2, "Yard"], [1, "Roof"], ["1.1", "Tile"], [2, "Yard"], ["2.1", "Pave"]]
    data = dressed([["ID", *HEADER], *([*x, day(1), day(2)] for x in rows)])
    assert phases_of(data) == {"1.1": "Roof", "2.1": "Yard"}


def test_a_heading_with_a_bar_is_a_heading_like_the_others():
    rows = [["Task", *map(day, range(1, 5))]]
    for name in ("Roof", "Yard", "Hall"):
        rows += [[name, "x" * (name == "Yard")], ["Lay", None, "x"], ["Fix", None, None, "x"]]
    data = dressed(rows, bold=["A2", "A5", "A8"])
    assert list(phases_of(data).values()) == [x for x in ("Roof", "Yard", "Hall") for _ in "ab"]


def test_a_name_may_be_merged_across_the_column_of_names():
    rows = [[None, *HEADER], *([None, x, day(1), day(2)] for x in JOBS)]
    data = dressed([*rows, ["Rest", None, day(3), day(4)]], merged=["A6:B6"])
    assert opened(data)["Rest"] == ("03-03", "03-04")


def test_samples_that_kept_their_dates_are_no_tasks_and_other_hidden_rows_are_noted():
    names = ["Felt", "[Task]", "[Task]", "Tile", "Job 7", "Job 8"]
    data = dressed([HEADER, *([x, day(1), day(2)] for x in names)], hidden=[5, 6, 7])
    assert list(opened(data)) == ["Felt", "Tile"]
    assert "Hidden rows were read too: row 5." in read_text(data).notes


def test_periods_that_were_not_read_are_doubted():
    text = "Task,Days,Window\nFelt,1,1-5 Mar 2027\nTile,1,8-12 Mar 2027\nSweep,1,any\nPave,1,any\n"
    with pytest.raises(PlanError, match='"Window" holds periods'):
        read_text(text)


def test_bars_with_a_cell_for_each_day_of_their_durations_count_weekends():
    rows = [["Task", "Start", "Days", *map(day, range(4, 12))]]
    rows += [["Felt", day(4), 4], ["Tile", day(5), 4], ["Pave", day(9), 2]]
    found = opened(dressed(rows, painted=["D2:G2", "E3:H3", "I4:J4"]))
    assert found["Tile"] == ("03-05", "03-08")
