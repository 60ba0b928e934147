"""Which of a workbook's sheets, and of a sheet's tables, is the schedule."""

from tests.formats.tables.support import HEADER, JOBS, day, dressed, opened, workbook_of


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
