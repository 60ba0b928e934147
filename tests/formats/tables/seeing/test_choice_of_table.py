"""Which of a workbook's sheets, and of a sheet's tables, is the schedule."""

import pytest

from tests.formats.tables.support import HEADER, JOBS, day, dressed, opened, workbook_of
from tropigui.support.errors import PlanError


def test_a_cover_with_the_projects_dates_loses_to_the_tasks():
    tasks = [HEADER, *([f"Wall {k}", day(k), day(k + 1)] for k in range(1, 13))]
    data = workbook_of(Cover=[HEADER, ["House", day(1), day(13)]], Work=tasks)
    assert len(opened(data)) == 12


def test_a_row_of_totals_under_titles_of_its_own_is_not_the_table():
    rows = [["Name", "Duration"], ["House", 9], [], ["Task", "Start", "End", "Duration"]]
    rows += [[job, day(k), day(k), 1] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows))) == JOBS


def test_a_merged_title_names_the_column_whose_words_differ():
    rows = [["Task", None, None, "Start", "End"]]
    rows += [[k, "todo", job, day(k), day(k)] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows, merged=["A1:C1"]))) == JOBS


def test_the_projects_own_dates_right_over_the_header():
    rows = [["Start date", "End date"], [day(1), day(9)], [*HEADER, "Duration"]]
    rows += [[job, day(k), day(k), 1] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows))) == JOBS


def test_a_list_of_deadlines_is_not_dwarfed_by_a_later_sheet():
    due = [["Task", "Due date"], *([job, day(k)] for k, job in enumerate(JOBS, 1))]
    later = [HEADER, *([f"Wall {k}", day(k), day(k)] for k in range(1, 4))]
    assert list(opened(workbook_of(Due=due, Other=later))) == JOBS


TIMETABLE = [
    [None, "Monday", "Tuesday", "Wednesday", "Thursday", "Friday"],
    *([f"{8 + k}:00 - {9 + k}:00", *[None] * k, "Lab", "Lab"] for k in range(4)),
]


def test_a_weekly_timetable_loses_to_a_list_of_dated_work():
    work = [["Task", "Date"], *([job, day(k)] for k, job in enumerate(JOBS, 1))]
    assert list(opened(workbook_of(Work=work, Week=TIMETABLE))) == JOBS


def test_a_weekly_timetable_alone_is_doubted():
    with pytest.raises(PlanError, match="may be a timetable"):
        opened(workbook_of(Week=TIMETABLE))


def test_a_styled_workbook_of_bare_names_is_doubted():
    with pytest.raises(PlanError, match="no length and no date"):
        opened(dressed([["Task"], *([job] for job in JOBS)], bold=["A1"]))


def test_a_last_row_of_three_dates_is_no_scale_under_bars():
    rows = [*([f"About the works, part {k}"] for k in range(7)), []]
    rows += [["Task", "State", "Due date", "Start", "End"]]
    rows += [
        [x, "Open", day(k + 1), *[day(k), day(k + 1)] * (k % 2)] for k, x in enumerate(JOBS, 1)
    ]
    found = opened(dressed([*rows, [None, None, day(1), day(2), day(5)]], grey=["C14:E14"]))
    assert (list(found), found["Sweep"]) == (JOBS, ("03-03", "03-04"))


def test_particulars_of_the_project_over_a_table_with_doubtful_titles():
    rows = [["Client", "Port"], ["Project start", day(1)], ["Project end", day(9)], ["Budget", 900]]
    rows += [
        ["Status", "Draft"],
        ["Updated", day(2)],
        [],
        ["Sprint", "Dates", "Aim", "Key results"],
    ]
    rows += [[f"Sprint {k}", f"{day(k)} - {day(k + 1)}", "Dry", x] for k, x in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows)).values())[-1] == ("03-04", "03-05")
