"""Time scales whose meaning only a caption or a second tier gives, and what lies under them."""

from tests.formats.tables.support import HEADER, JOBS, day, dressed, opened, read_text

STEPS = ["B{0}:C{0}", "C{0}:D{0}", "E{0}:E{0}", "F{0}:G{0}"]


def chart(*head, **looks):
    first = len(head) + 1
    painted = [x.format(first + k) for k, x in enumerate(STEPS)]
    return opened(dressed([*head, *([job] for job in JOBS)], painted=painted, **looks))


def unit_under(caption, labels):
    painted = [x.format(k) for k, x in enumerate(STEPS, 2)]
    data = dressed([[caption, *labels], *([job] for job in JOBS)], painted=painted)
    return read_text(data).plan.units.unit


def test_the_weeks_of_a_year_are_dated():
    found = chart(["Year", 2027], ["Calendar week", *range(10, 18)], merged=["B1:I1"])
    assert found["Felt"] == ("03-08", "03-21")


def test_columns_that_add_up_hours():
    assert chart(["Hours", *range(5, 45, 5)])["Tile"] == (5, 15)


def test_dates_under_week_ending_close_their_columns():
    found = chart(["Week ending", *(day(7 * k) for k in range(1, 8))])
    assert found["Felt"] == ("03-01", "03-14")


def test_a_misspelt_month_and_days_that_were_picked_out():
    months = [None, "Sepetember 2026", None, None, None, "June 2027"]
    found = chart(months, ["Task", 14, 16, 17, 21, 7, 8, 11], merged=["B1:E1", "F1:H1"])
    assert (found["Felt"], found["Pave"]) == (("09-14", "09-16"), ("06-07", "06-08"))


def test_a_row_that_captions_each_column_is_no_task():
    head = ["Task", *(f"Week {k}" for k in range(1, 7))]
    assert list(chart(head, ["Lead", *["Roofer", "Mason"] * 3])) == JOBS


def test_a_bar_in_the_second_row_of_a_tall_name():
    rows = [["Task", *(f"Week {k}" for k in range(1, 7))], ["Felt", "x"], [], ["Tile"]]
    rows += [[None, None, "x"], ["Sweep", None, None, "x"], [], ["Pave", None, None, None, "x"]]
    found = opened(dressed(rows, merged=["A2:A3", "A4:A5", "A6:A7", "A8:A9"]))
    assert found == {job: (k, k + 1) for k, job in enumerate(JOBS)}


def test_a_pale_span_behind_each_bar_is_no_work():
    rows = [["Task", *(f"Week {k}" for k in range(1, 9))], *([job] for job in JOBS)]
    painted = ["B2:B2", "C3:D3", "F4:F4", "G5:H5"]
    found = opened(dressed(rows, grey=["B2:D3", "F4:H5"], painted=painted))
    assert list(found.values()) == [(0, 1), (1, 3), (4, 5), (5, 7)]


def test_numbers_over_a_tables_titles_are_no_scale():
    rows = [list(range(1, 9)), [None, *HEADER, "Duration"]]
    rows += [[None, job, day(1), day(2), 2] for job in JOBS]
    assert opened(dressed(rows)) == dict.fromkeys(JOBS, ("03-01", "03-02"))


def test_a_scale_under_its_bars():
    rows = [*([job] for job in JOBS), [None, *(day(k) for k in range(1, 7))]]
    painted = [x.format(k) for k, x in enumerate(STEPS, 1)]
    assert opened(dressed(rows, painted=painted))["Pave"] == ("03-05", "03-06")


def test_bars_that_state_their_dates():
    rows = [["Task", "March", "April", "May"], ["Felt", "15-19 March"], ["Tile", "22-26March"]]
    rows += [["Sweep", None, "5 April - 9 April"], ["Pave", None, None, "3-7 May"]]
    found = opened(dressed(rows, painted=["B2:B3", "C4:C4", "D5:D5"]))
    assert (found["Tile"], found["Pave"]) == (("03-22", "03-26"), ("05-03", "05-07"))


def test_weeks_that_are_named_by_their_month():
    found = chart(["Task", *(f"Week {k} {x}" for x in ("March", "April") for k in range(1, 5))])
    assert (found["Felt"], found["Pave"]) == (("03-01", "03-14"), ("04-01", "04-14"))


def test_a_caption_merged_down_the_chart_is_no_bar():
    rows = [["Task", *(f"Week {k}" for k in range(1, 8))], ["Dig", "x", *[None] * 5, "Holiday"]]
    rows += [[job, *[None] * k, "x"] for k, job in enumerate(JOBS, 1)]
    assert opened(dressed(rows, merged=["H2:H6"]))["Dig"] == (0, 1)


def test_bars_that_are_cut_out_of_one_colour():
    rows = [["Task", *(f"Week {k}" for k in range(1, 7))], *([job] for job in JOBS)]
    canvas = ["A2:A5", "C2:G2", "B3:B3", "D3:G3", "B4:C4", "E4:G4", "B5:E5", "G5:G5"]
    assert list(opened(dressed(rows, grey=canvas)).values()) == [(0, 1), (1, 2), (2, 3), (4, 5)]


def test_a_row_that_sums_the_hours_is_no_task():
    rows = [["Task", *(f"Week {k}" for k in range(1, 5))]]
    rows += [[job, *[None] * k, 8] for k, job in enumerate(JOBS)]
    data = dressed([*rows, ["Load", 8, 8, 8, 8]], painted=["B2:B2", "C3:C3", "D4:D4", "B6:E6"])
    assert list(opened(data)) == JOBS


def test_a_table_counts_for_more_than_a_rota_beside_it():
    rows = [["Task", "Duration"], *([job, "3d"] for job in JOBS), []]
    rows += [[None, None, "Rota", *(f"Day {k}" for k in range(1, 6))], [None, None, "Cook"]]
    assert opened(dressed(rows)) == dict.fromkeys(JOBS, (0, 3))


def test_numbers_past_a_months_days_count_weeks():
    assert unit_under("Task", range(36, 44)) == "week"


def test_a_year_in_the_caption_of_calendar_weeks():
    assert chart(["Week 2027", *range(10, 18)])["Felt"] == ("03-08", "03-21")


def test_a_year_over_a_months_number_over_its_days():
    found = chart([None, 2027], [None, 4], ["Task", *range(5, 13)])
    assert found["Felt"] == ("04-05", "04-06")


def test_a_caption_that_says_time_in_hours():
    assert unit_under("Time (hours)", range(1, 9)) == "hour"


def test_days_that_are_shaded_in_pairs_a_week_apart_break_no_bar():
    rows = [["Task", *range(1, 16)], *([job] for job in JOBS)]
    painted = ["B2:C2", "E3:F3", "I3:J3", "K4:L4", "M5:M5"]
    assert list(opened(dressed(rows, painted=painted, grey=["G1:H1", "N1:O1"]))) == JOBS


def test_a_bold_rows_bar_is_not_split_at_its_gaps():
    rows = [["Task", *(f"Week {k}" for k in range(1, 8))], ["Roof"], *([job] for job in JOBS)]
    painted = ["B2:C2", "F2:G2", "B3:B3", "C4:C4", "F5:F5", "G6:G6"]
    assert list(opened(dressed(rows, bold=["A2"], painted=painted))) == JOBS


def test_the_two_halves_of_each_week_are_no_days():
    weeks = [None, "W1", None, "W2", None, "W3", None, "W4"]
    found = chart(weeks, ["Task", *[1, 2] * 4], merged=["B1:C1", "D1:E1", "F1:G1", "H1:I1"])
    assert found["Felt"] == (0, 5)


def test_days_that_begin_again_each_week_are_not_those_of_the_month():
    months = [None, "March", *[None] * 27, "April"]
    found = chart(months, ["Task", *[*range(1, 8)] * 8], merged=["B1:AC1", "AD1:BE1"])
    assert found["Pave"] == (4, 6)


def test_marks_under_tasks_that_run_across_the_page():
    rows = [["Week", None, *JOBS]]
    rows += [[f"Week {k + 1}", None, *[None] * (k // 2), "X"] for k in range(8)]
    assert opened(dressed(rows))["Tile"] == (2, 4)
