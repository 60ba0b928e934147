"""Phases that a workbook shows by its columns, its looks or its codes."""

from openpyxl.styles import Font

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    opened,
    phases_of,
    read_text,
    workbook_of,
)


def paths_of(data):
    plan = read_text(data).plan
    return dict(zip(plan.tasks.labels(), plan.phase_paths.tolist(), strict=True))


def test_every_level_of_merged_labels_is_a_phase():
    rows = [
        ["Stage", "Activity", "Item", "Start", "End"],
        ["House", "Roof", "Felt", day(1), day(2)],
        [None, None, "Tile", day(3), day(4)],
        [None, "Painting", None, day(5), day(5)],
        ["Garden", "Yard", "Sweep", day(8), day(9)],
        [None, None, "Pave", day(10), day(11)],
    ]
    data = dressed(rows, merged=["A2:A4", "A5:A6", "B2:B3", "B5:B6"])
    assert paths_of(data) == {
        "Felt": "House / Roof",
        "Tile": "House / Roof",
        "Painting": "House",
        "Sweep": "Garden / Yard",
        "Pave": "Garden / Yard",
    }


def test_parts_are_named_beyond_a_column_of_numbers():
    rows = [["Task", "Cost", "Work package", "Start", "End"], ["Roof", 5, None, day(1), day(4)]]
    rows += [[None, None, job, day(k), day(k)] for k, job in enumerate(JOBS, 1)]
    assert paths_of(dressed(rows)) == dict.fromkeys(JOBS, "Roof")


def test_headings_keep_the_summaries_beneath_them():
    rows = [HEADER, ["House"], ["Roof", day(1), day(4)], ["  Felt", day(1), day(2)]]
    rows += [["  Tile", day(3), day(4)], ["Garden"], ["Sweep", day(5), day(5)]]
    assert paths_of(dressed(rows, bold=["A2", "A6"])) == {
        "Felt": "House / Roof",
        "Tile": "House / Roof",
        "Sweep": "Garden",
    }


def test_a_summary_that_only_its_look_shows_joins_those_that_indents_show():
    rows = [HEADER, ["Roof", day(1), day(4)], ["  Felt", day(1), day(2)]]
    rows += [["  Tile", day(3), day(4)], ["Yard", day(5), day(9)]]
    rows += [["Sweep", day(5), day(5)], ["Pave", day(8), day(9)]]
    assert list(phases_of(dressed(rows, bold=["A2", "A5"])).values()) == ["Roof"] * 2 + ["Yard"] * 2


def test_a_code_that_two_summaries_share_means_the_nearest():
    rows = [["WBS", *HEADER], ["1", "Roof", day(1), day(4)], ["1.1", "Felt", day(1), day(2)]]
    rows += [["1.2", "Tile", day(3), day(4)], ["1", "Yard", day(5), day(9)]]
    rows += [["1.3", "Sweep", day(5), day(5)], ["1.4", "Pave", day(8), day(9)]]
    assert list(paths_of(dressed(rows)).values()) == ["Roof"] * 2 + ["Yard"] * 2


def test_a_week_left_of_the_names_is_for_the_rows_under_it_too():
    rows = [["Period", "Task", "Who"], ["Week 1", "Felt", "A"], [None, "Tile", "A"]]
    rows += [["Week 2", "Sweep", "B"], [None, "Pave", "B"]]
    assert list(opened(dressed(rows)).values()) == [(0, 1), (0, 1), (1, 2), (1, 2)]


def test_the_actual_row_under_each_task_is_no_task():
    rows = [["Task", None, "Start", "End"]]
    for k, job in enumerate(JOBS, 1):
        rows += [[job, "Plan", day(k), day(k)], [None, "Actual", day(k + 1), day(k + 7)]]
    assert opened(dressed(rows)) == {x: (f"03-0{k}",) * 2 for k, x in enumerate(JOBS, 1)}


def test_a_sum_that_is_merged_across_the_fields_is_no_task():
    rows = [[*HEADER, "Days", "Owner"], *([job, day(1), day(2), 2, "Roofer"] for job in JOBS)]
    assert list(opened(dressed([*rows, ["Outlay", 29000]], merged=["B6:E6"]))) == JOBS


def test_a_plain_row_that_does_not_span_the_one_beneath_it_is_a_task():
    rows = [["WBS", *HEADER], ["1", "Roof"], ["1.1", "Felt", day(1), day(2)]]
    rows += [["1.1.1", "Tile", day(3), day(4)], ["1.2", "Sweep", day(5), day(5)]]
    assert paths_of(dressed(rows, bold=["B2"])) == dict.fromkeys(JOBS[:3], "Roof")


def dated(names, first=1):
    return [[name, day(k), day(k)] for k, name in enumerate(names, first)]


def test_an_indented_heading_lies_inside_one_of_the_same_look():
    rows = [HEADER, ["House"], ["  Roof"], *dated(JOBS[:2]), ["  Yard"], *dated(JOBS[2:], 3)]
    paths = paths_of(dressed(rows, bold=["A2", "A3", "A6"]))
    assert (paths["Tile"], paths["Pave"]) == ("House / Roof", "House / Yard")


def test_a_run_of_undated_rows_of_one_colour_are_tasks():
    rows = [HEADER, *dated(JOBS[:2]), ["Dig"], ["Pour"], ["Cure"], *dated(JOBS[2:], 3)]
    assert set(phases_of(dressed(rows, grey=["A4:A6"])).values()) == {None}


def test_a_titled_phase_column_whose_labels_come_again():
    rows = [["Phase", *HEADER], *([None, *x] for x in dated([*JOBS, "Dig", "Pour"]))]
    rows[1][0], rows[3][0], rows[5][0] = "Roof", "Yard", "Roof"
    assert paths_of(dressed(rows))["Pave"] == "Yard"


def test_a_row_that_starts_after_the_rows_under_it_is_no_summary_of_them():
    rows = [["ID", "Task", "Start", "Days"], [1, "Roof", day(10), 2]]
    rows += [["1.1", "Felt", day(1), 1], ["1.2", "Tile", day(2), 2], [2, "Pave", day(12), 1]]
    assert opened(dressed(rows))["Roof"] == ("03-10", "03-11")


def test_codes_count_for_more_than_careless_indents():
    rows = [["No", *HEADER], [1, "Roof"], ["1.1", "   Felt", day(1), day(1)]]
    rows += [["1.2", "   Tile", day(2), day(2)], [2, " Pave", day(3), day(3)]]
    assert paths_of(dressed(rows)) == {"Felt": "Roof", "Tile": "Roof", "Pave": ""}


def test_a_row_that_ends_in_a_colon_heads_those_under_it():
    rows = [HEADER, *dated(["Survey"]), ["Works:"], *dated(JOBS, 2)]
    assert paths_of(dressed(rows, bold=[f"A{k}" for k in range(1, 8)]))["Pave"] == "Works:"


def test_weekdays_left_of_the_names_are_no_phases():
    names = [*JOBS, None, *(f"Wall {k}" for k in range(12))]
    rows = [[f"{day(k):%A}", day(k), name] for k, name in enumerate(names, 1)]
    assert set(phases_of(dressed([["Day", "Date", "Task"], *rows])).values()) == {None}


def test_a_long_task_is_no_summary_of_those_under_the_next_heading():
    rows = [HEADER, ["Office"], ["Manage", day(1), day(9)], ["Roof"], *dated(JOBS[:2])]
    rows += [["Yard"], ["Watch", day(1), day(9)], ["Street"], *dated(JOBS[2:], 3)]
    data = dressed(rows, bold=["A2", "A4", "A7", "A9"], grey=["A3:A3", "A8:A8"])
    assert (paths_of(data)["Manage"], paths_of(data)["Tile"]) == ("Office", "Roof")


def test_a_text_that_is_indented_under_a_coded_task_is_no_task_and_no_phase():
    rows = [HEADER, ["1 Roof"], *dated([" 1.1 Felt"]), ["    In layers"], *dated([" 1.2 Tile"], 2)]
    assert paths_of(dressed(rows, bold=["A2"])) == {"1.1 Felt": "1 Roof", "1.2 Tile": "1 Roof"}


def test_a_bold_milestone_heads_none_of_the_tasks_that_start_on_its_day():
    rows = [HEADER, *dated(["Begun"]), *dated(JOBS[:2]), ["Dig", day(2), day(5)]]
    rows += [*dated(["Dry"], 8), *dated(JOBS[2:], 8), ["Pour", day(9), day(12)]]
    assert set(phases_of(dressed(rows, bold=["A2", "A6"])).values()) == {None}


def test_coded_summaries_whose_typed_dates_are_a_day_short():
    rows = [["No", *HEADER], [1, "Roof", day(1), day(11)], ["1.1", "Felt", day(1), day(5)]]
    rows += [["1.2", "Tile", day(8), day(12)]]
    assert paths_of(dressed(rows)) == {"Felt": "Roof", "Tile": "Roof"}


def test_a_long_name_in_a_smaller_font_heads_nothing():
    rows = [HEADER, ["Watch", day(1), day(4)], *dated(JOBS[:2]), ["Guard", day(3), day(5)]]
    rows += dated([*JOBS[2:], "Dig"], 3)

    def shrink(book):
        book.active["A2"].font = book.active["A5"].font = Font(size=8)

    assert len(opened(workbook_of(shrink, Plan=rows))) == 7


def test_the_first_heading_may_stand_over_the_header():
    rows = [["Roof"], HEADER, *dated(JOBS[:2]), ["Yard"], *dated(JOBS[2:], 3)]
    assert paths_of(dressed(rows, bold=["A1", "A5"]))["Felt"] == "Roof"


def test_highlighted_rows_among_tasks_of_the_same_days_head_nothing():
    rows = [HEADER, *([f"Wall {k}", day(1), day(2)] for k in range(12))]
    assert len(opened(dressed(rows, grey=["A4:C4", "A9:C9"]))) == 12


def test_summaries_that_each_have_a_colour_of_their_own():
    rows = [HEADER, ["Roof", day(1), day(3)], *dated(JOBS[:3])]
    rows += [
        ["Yard", day(8), day(10)],
        *dated(["Dig", "Pour", "Pave"], 8),
        ["Tidy", day(11), day(11)],
    ]
    rows[5][2] = day(11)
    paths = paths_of(dressed(rows, grey=["A2:A2"], painted=["A6:A6"]))
    assert (paths["Felt"], paths["Dig"]) == ("Roof", "Yard")


def test_bullets_indent_subtasks():
    rows = [HEADER, ["Roof", day(1), day(2)], *dated(["> Felt", "> Tile"]), *dated(["Pave"], 3)]
    assert paths_of(dressed(rows)) == {"> Felt": "Roof", "> Tile": "Roof", "Pave": ""}


def test_a_coded_row_that_its_only_subtask_follows_is_a_task():
    rows = [["WBS", *HEADER], [1, "Roof"], ["1.1", "Felt", day(1), day(5)]]
    rows += [["1.1.1", "Tile", day(5), day(5)], ["1.2", "Sweep", day(8), day(8)]]
    assert paths_of(dressed(rows, bold=["B2"])) == dict.fromkeys(JOBS[:3], "Roof")


def test_bold_dated_rows_head_tasks_that_have_no_dates():
    rows = [HEADER, ["Roof", day(1), day(5)], *([x] for x in JOBS[:3])]
    rows += [["Yard", day(8), day(12)], ["Dig"], ["Pour"], *dated(["Pave"], 8)]
    assert opened(dressed(rows, bold=["A2", "A6"]))["Tile"] == ("03-01", "03-05")


def test_a_first_row_that_spans_all_the_phases_heads_them():
    rows = [["No", *HEADER], [0, "House", day(1), day(4)], [1, "Roof", day(1), day(2)]]
    rows += [["1.1", "Felt", day(1), day(2)], [2, "Yard", day(3), day(4)]]
    rows += [["2.1", "Pave", day(3), day(4)]]
    assert list(opened(dressed(rows, bold=["A1"]))) == ["Felt", "Pave"]


def test_short_milestone_codes_left_of_the_names_are_phases():
    rows = [["Milestone", *HEADER], *([f"M{1 + k // 2}", *x] for k, x in enumerate(dated(JOBS)))]
    assert paths_of(dressed(rows))["Pave"] == "M2"


def test_labels_left_of_summaries_head_them():
    rows = [["Phase", *HEADER], ["House", "1.1 Roof"], *([None, *x] for x in dated(["1.1.1 Felt"]))]
    rows += [[None, "1.1.2 Tile", day(2), day(2)], ["Garden", "2.1 Yard"]]
    rows += [[None, *x] for x in dated(["2.1.1 Sweep", "2.1.2 Pave"], 3)]
    assert paths_of(dressed(rows))["2.1.2 Pave"] == "Garden / 2.1 Yard"
