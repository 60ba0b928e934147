"""Workbooks with slips in their dates, names in several columns, and more than one schedule."""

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

SOUND = [HEADER, *([f"Job {k}", day(k), day(k + 1)] for k in (1, 2, 3, 4, 8))]


@pytest.mark.parametrize(
    "ends",
    [
        (day(9).replace(3027), day(11)),
        (day(9).replace(2028), day(11)),
        (day(9), day(11).replace(2026)),
    ],
)
def test_a_wrong_year_at_either_end_is_mended_with_a_note(ends):
    data = dressed([*SOUND, ["Slip", *ends]])
    assert opened(data)["Slip"] == ("03-09", "03-11")
    assert read_text(data).plan.calendar.start == day(1)
    assert 'likely year: "row 7"' in notes_of(read_text(data))


@pytest.mark.parametrize("typo", ["11-03-20227", "2/30"])
def test_one_mistyped_date_among_many_is_left_out_with_a_note(typo):
    data = dressed([*SOUND, ["Slip", day(9), typo]])
    assert opened(data)["Slip"][0] == "03-09"
    assert 'cannot be read was left out: "C7: ' in notes_of(read_text(data))


def test_many_mistyped_dates_are_an_error():
    with pytest.raises(PlanError, match="row 7"):
        read_text(dressed([*SOUND, *[["Slip", day(9), "11-03-20227"]] * 2]))


def test_a_task_without_parts_is_named_in_the_wider_column():
    rows = [["Zug", "Task", "Start", "End"], ["Survey", None], ["Permit", None]]
    rows[1:] = [[*x, day(1), day(2)] for x in (*rows[1:], *(["Roofing", job] for job in JOBS))]
    assert list(opened(dressed(rows))) == ["Survey", "Permit", *JOBS]


def test_dates_merged_beside_a_label_are_those_of_the_names_in_the_next_column():
    rows = [["Task", "Zug", "Start", "End"]]
    rows += [["Roof", "Felt", day(1), day(2)], [None, "Tile"]]
    rows += [["Yard", "Sweep", day(3), day(4)], [None, "Pave"]]
    data = dressed(rows, merged=[f"{x}{k}:{x}{k + 1}" for x in "ACD" for k in (2, 4)])
    assert opened(data)["Pave"] == ("03-03", "03-04")
    assert list(phases_of(data).values()) == ["Roof", "Roof", "Yard", "Yard"]


def test_a_name_merged_from_the_column_of_phases():
    rows = [["Phase", *HEADER], *(["Roof", job, day(1), day(2)] for job in JOBS)]
    data = dressed([*rows, ["Hand over", None, day(3), day(3)]], merged=["A6:B6"])
    assert list(opened(data)) == [*JOBS, "Hand over"]


def test_hidden_sample_rows_among_the_tasks():
    rows = [HEADER, *([x, day(1), day(2)] for x in ("Felt", "Activity 2", "Activity 3", "Tile"))]
    assert list(opened(dressed(rows, hidden=[3, 4]))) == ["Felt", "Tile"]


def test_a_hidden_row_of_keys_under_the_header():
    rows = [["Task", "Owner", "Start", "End", "W1", "W2", "W3"]]
    rows += [["task", None, "start", "finish", "#", "#", "#"]]
    rows += [[job, "Roofer", day(k), day(k), "x"] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed(rows, hidden=[2]))) == JOBS


@pytest.mark.parametrize(
    ("title", "lengths"), [("Duration", (1, 0.5, 2)), ("Duration (hours)", (4, 4, 9))]
)
def test_without_links_a_task_runs_through_its_finish(title, lengths):
    ends = ("Felt", day(1), day(2)), ("Tile", day(3), day(3)), ("Pave", day(8), day(12))
    data = dressed([[*HEADER, title], *([*x, k] for x, k in zip(ends, lengths, strict=True))])
    assert opened(data)["Felt"] == ("03-01", "03-02")


def test_a_weekend_of_no_working_days_is_no_milestone():
    rows = [[*HEADER, "Days"], ["Felt", day(1), day(5), 5], ["Tile", day(6), day(7), 0]]
    assert opened(dressed(rows))["Tile"] == ("03-06", "03-07")


def test_estimates_give_the_lengths_where_few_rows_have_a_finish():
    rows = [[*HEADER, "Effort"], ["Felt", day(1), day(2), "2 days"]]
    rows += [[job, day(8), None, "3 days"] for job in JOBS[1:]]
    assert opened(dressed(rows))["Pave"] == ("03-08", "03-10")


def test_due_is_the_finish_where_the_durations_measure_it_either_way():
    rows = [["Task", "Start", "Due", "Duration"]]
    rows += [[job, day(1), day(4), days] for job, days in zip(JOBS, (3, 3, 4, 4), strict=True)]
    assert set(opened(dressed(rows)).values()) == {("03-01", "03-04")}


def test_a_column_that_counts_the_rows_is_no_part_of_the_outline_codes():
    rows = [[None, None, "Name", "Days"]]
    codes = ("1", "Roof", 3), ("1.1", "Felt", 1), ("1.2", "Tile", 2), ("1.3", "Sweep", 1)
    rows += [[k, *x] for k, x in enumerate(codes, 1)]
    assert set(phases_of(dressed(rows)).values()) == {"Roof"}


def test_a_note_names_the_other_sheets_that_hold_a_schedule():
    notes = notes_of(read_text(workbook_of(Old=SOUND, Crew=[["Roofer"]], New=SOUND)))
    assert 'open the schedule on "New" instead' in notes
    assert 'not read: "Crew".' in notes


def test_a_timesheet_in_front_is_not_the_schedule():
    hours = [["Date", "Task", "Duration"], [day(1), "Meet", 2], [day(2), "Phone", 1]]
    assert "Job 1" in opened(workbook_of(Hours=hours, Plan=SOUND))


def test_labels_further_left_of_the_names_are_phases():
    rows = [["Zug", "Owner", *HEADER]]
    labels = zip(("Roof", None, "Yard", None), JOBS, strict=True)
    rows += [[label, "Roofer", job, day(1), day(2)] for label, job in labels]
    assert list(phases_of(dressed(rows)).values()) == ["Roof", "Roof", "Yard", "Yard"]


def test_the_first_block_has_its_heading_a_row_apart_as_the_others_do():
    rows = []
    for heading, jobs in (("Roof", JOBS[:2]), ("Yard", JOBS[2:])):
        rows += [[heading], [], HEADER, *([job, day(1), day(2)] for job in jobs), []]
    assert list(phases_of(dressed(rows)).values()) == ["Roof", "Roof", "Yard", "Yard"]


def test_a_bold_name_merged_from_the_left_keeps_its_look_and_heads_the_table():
    rows = [[None, *HEADER], ["Whole job", None, day(1), day(4)]]
    rows += [[None, job, day(k), day(k)] for k, job in enumerate(JOBS, 1)]
    assert set(phases_of(dressed(rows, bold=["A2"], merged=["A2:B2"])).values()) == {"Whole job"}


def test_rough_weeks_beside_the_dates_do_not_shorten_the_working_week():
    spans = (0, 6, 1), (7, 19, 2), (22, 27, 1), (22, 27, 1), (29, 40, 2), (34, 40, 1)
    spans += (41, 47, 1), (41, 54, 2), (50, 54, 1), (57, 64, 1), (65, 72, 1), (73, 80, 1)
    rows = [[f"Job {k}", day(a + 7), day(b + 7), f"{x} weeks"] for k, (a, b, x) in enumerate(spans)]
    assert "Monday to Thursday" not in notes_of(read_text(dressed([[*HEADER, "Duration"], *rows])))


@pytest.mark.parametrize(
    "lines",
    [
        [["Approved by the head"], ["Signed on", day(-400)]],
        [["Prepared by:", day(20)]],
        [["Утверждаю"], ["Дата:", day(20)]],
    ],
)
def test_a_dated_signature_under_the_table_is_no_task(lines):
    rows = [HEADER, *([x, day(k), day(k + 1)] for k, x in enumerate(JOBS, 1)), [], *lines]
    assert list(opened(dressed(rows, bold=["A7"]))) == JOBS
    assert " 7" in notes_of(read_text(dressed(rows, bold=["A7"])))


def test_an_approval_with_a_date_of_its_own_is_a_task():
    rows = [HEADER, *([x, day(k), day(k + 1)] for k, x in enumerate(JOBS, 1))]
    rows += [[], ["Approved by the client", day(8), day(8)]]
    assert list(opened(dressed(rows, bold=["A7"])))[-1] == "Approved by the client"


def test_sums_under_the_last_bar_are_no_task():
    rows = [["Task", *map(day, range(1, 6))], *([x] for x in JOBS), ["Hours a day", 8, 9, 4, 8, 6]]
    data = dressed(rows, painted=["B2:C2", "C3:D3", "E4:E4", "F5:F5"])
    assert list(opened(data)) == JOBS
    assert "row 6" in notes_of(read_text(data))


@pytest.mark.parametrize("text", ["Mon 16/03/27", "Thr 16/03/27", "until 16/03/27 at noon"])
def test_a_date_is_taken_from_a_cell_that_says_more(text):
    data = dressed([*SOUND, ["Slip", day(9), text]])
    assert opened(data)["Slip"] == ("03-09", "03-16")
    assert f'gave only its date: "C7: {text}' in notes_of(read_text(data))


def test_dates_place_a_task_whose_duration_or_predecessor_cannot_be_read():
    rows = [["ID", *HEADER, "Duration", "Predecessors"]]
    rows += [[k, f"Job {k}", day(k), day(k), 1, k - 1 or None] for k in range(1, 9)]
    rows[3][4], rows[4][5] = -40, "C1"
    imported = read_text(dressed(rows))
    assert opened(dressed(rows))["Job 3"] == ("03-03", "03-03")
    assert len(imported.plan.links) == 6
    assert '"E4: -40"' in notes_of(imported) and '"F5: C1"' in notes_of(imported)


def test_without_dates_an_unknown_predecessor_is_an_error():
    rows = [["ID", "Name", "Duration", "Predecessors"]]
    rows += [[k, f"Job {k}", 1, k - 1 or "C1"] for k in range(1, 9)]
    with pytest.raises(PlanError, match="row 2, Predecessors"):
        read_text(dressed(rows))


def test_days_done_and_days_left_make_the_duration():
    rows = [["Task", "Start", "Completed", "Remaining"]]
    rows += [["Felt", day(1), 2, 1], ["Tile", day(8), None, 2], ["Pave", day(15), 3, 0]]
    found = opened(dressed(rows))
    assert [x[1] for x in found.values()] == ["03-03", "03-09", "03-17"]


def test_date_started_is_the_start_where_there_is_no_other():
    rows = [["Task", "Date Started", "Date Finished"], *([x, day(1), day(2)] for x in JOBS)]
    assert opened(dressed(rows))["Tile"] == ("03-01", "03-02")


def test_the_dates_of_a_numbered_week_place_it():
    rows = [["Week", "Task"]]
    rows += [[f"{k + 1} (3/{13 + 7 * k}/27 - 3/{16 + 7 * k}/27)", JOBS[k]] for k in range(3)]
    assert opened(dressed(rows))["Tile"] == ("03-20", "03-23")


def test_each_length_may_have_its_unit_beside_it():
    rows = [["Task", "Duration", "Unit"], ["Felt", 4, "hours"], ["Tile", 2, "days"]]
    assert opened(dressed(rows)) == {"Felt": (0, 0.5), "Tile": (0, 2)}


def test_a_title_that_was_copied_over_the_start():
    rows = [["Task", "End date", "End date"], *([job, day(1), day(2)] for job in JOBS)]
    assert opened(dressed(rows))["Felt"] == ("03-01", "03-02")


def test_a_templates_last_rows_keep_their_stock_names_and_old_dates():
    stock = [["Task 1", day(9), day(10)], ["Task 2", day(-700), day(-699)]]
    rows = [HEADER, *([job, day(1), day(2)] for job in JOBS), *stock]
    assert list(opened(dressed(rows))) == JOBS


def test_one_repeated_id_that_no_link_names_stops_nothing():
    rows = [["ID", "Name", "Duration"], *([k, job, 1] for k, job in zip("1223", JOBS, strict=True))]
    assert list(opened(dressed(rows))) == JOBS


def test_a_lone_title_far_down_a_list_is_no_header():
    rows = [[f"Lay row {k} of the tiles"] for k in range(8)] + [["Tasks"], ["Sweep"], ["Pave"]]
    with pytest.raises(PlanError, match="no header"):
        read_text(dressed(rows))
