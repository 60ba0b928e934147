"""What templates put around their owners' tasks."""

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    links_of,
    opened,
    phases_of,
    read_text,
)

PERIODS = ["Activity", "Plan start", "Plan duration", *range(1, 15)]
PLANNED = [[job, k, 2] for k, job in enumerate(JOBS, 1)]
DAYS = [day(k) for k in range(1, 15)]


def test_samples_that_are_still_named_after_their_places_are_left_out():
    samples = [[f"Activity {k:02}", k, 3] for k in (5, 6, 7)]
    assert list(opened(dressed([PERIODS, *PLANNED, *samples], bold=["A1"]))) == JOBS


def test_rows_of_zeros_do_not_make_the_periods_count_from_zero():
    assert opened(dressed([PERIODS, *PLANNED, ["Tidy", 0, 0]], bold=["A1"]))["Felt"] == (0, 2)


def test_numbered_columns_under_a_merged_title_of_predecessors():
    rows = [[None] * 3 + ["Predecessors", None, 2027], ["ID", "Task", "Days", 1, 2]]
    rows += [["A", "Felt", 1], ["B", "Tile", 2], ["C", "Sweep", 1, "A", "B"]]
    assert len(links_of(read_text(dressed(rows, merged=["D1:E1"])))) == 2


def test_a_deadline_beyond_the_chart_is_only_its_working():
    rows = [[*HEADER, *DAYS, "Deadline"]]
    rows += [[job, day(k), day(k + 1), *[None] * 14, day(1)] for k, job in enumerate(JOBS, 1)]
    assert opened(dressed(rows, bold=["A1"]))["Pave"] == ("03-04", "03-05")


def test_a_scrolled_chart_that_cuts_its_bars_still_counts_weekends():
    rows = [["Task", "Start", "Days", *DAYS[7:], *(day(k) for k in range(15, 22))]]
    rows += [[job, day(1), 7 + k, *["x"] * k] for k, job in enumerate(JOBS, 1)]
    assert opened(dressed(rows, bold=["A1"]))["Felt"] == ("03-01", "03-08")


def test_a_legend_of_planned_and_actual_in_the_corner_heads_nothing():
    rows = [["Planned", *DAYS], ["Actual"], *([job] for job in JOBS)]
    data = dressed(rows, grey=["A2:A2"], painted=["B3:C3", "D4:D4", "E5:E5", "F6:F6"])
    assert list(phases_of(data).values()) == [None] * 4


def test_the_header_again_with_another_title_over_the_names():
    rows = [["Week", "Autumn"], [50, "Felt"], [51, "Tile"], ["Week", "Spring"], [52, "Sweep"]]
    assert (
        list(
            opened(
                dressed([*rows, [2, "Pave"], *([k, f"Wall {k}"] for k in (3, 4, 5))], bold=["A1"])
            )
        )[:4]
        == JOBS
    )


def test_further_rows_with_bars_alone_are_no_missed_tasks_beside_typed_periods():
    rows, painted = [["Task", "Period", "Meeting", "State", *DAYS]], []
    for k, job in enumerate(JOBS, 1):
        rows += [[job, f"{day(k)} - {day(k + 1)}"], *[[None, None, "On site", "Held"]] * 3]
        painted += [f"{'EFGH'[k - 1]}{len(rows) - 3}:{'FGHI'[k - 1]}{len(rows)}"]
    assert list(opened(dressed(rows, painted=painted))) == JOBS


def test_names_that_were_typed_beside_the_templates_own():
    rows = [[f"Task {k}", f"Build wall {k}", day(k), day(k)] for k in range(1, 13)]
    assert "Build wall 1" in opened(dressed([["Task", "Assigned to", "Start", "End"], *rows]))


def test_a_bold_heading_that_keeps_the_templates_length_of_one_day():
    rows = [[*HEADER, "Days", *DAYS], ["Roof", None, None, 1]]
    rows += [[job, day(k), day(k + 1), 1] for k, job in enumerate(JOBS, 1)]
    assert phases_of(dressed(rows, bold=["A2"], painted=["E3:F3"])) == dict.fromkeys(JOBS, "Roof")


def test_a_numbered_heading_in_a_column_left_of_the_names():
    rows = [["No", "Status", *HEADER], [1, "Roof"]]
    rows += [[f"1.{k}", None, job, day(k), day(k)] for k, job in enumerate(JOBS, 1)]
    assert set(phases_of(dressed(rows, bold=["A2", "B2"])).values()) == {"Roof"}


def test_a_last_name_that_ends_in_a_raised_digit_is_a_task():
    assert opened("Task,Days\nDig,1\nTask ²,2\n") == {"Dig": (0, 1), "Task ²": (0, 2)}


def test_a_column_of_section_numbers_under_an_s_holds_no_seconds():
    rows = [["S", "Task", "Due date"], *([k, job, day(k + 1)] for k, job in enumerate(JOBS))]
    assert opened(dressed(rows))["Pave"] == ("03-04", "03-04")
