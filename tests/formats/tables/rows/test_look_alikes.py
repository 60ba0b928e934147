"""Cells and rows of a workbook that look like something which they are not."""

import pytest

from tests.formats.tables.support import (
    HEADER,
    JOBS,
    day,
    dressed,
    links_of,
    notes_of,
    opened,
    phases_of,
    read_text,
)


def dated():
    return [[job, day(k), day(k + 1)] for k, job in enumerate(JOBS, 1)]


@pytest.mark.parametrize(
    ("ranges", "first"),
    [
        (["4.8-4.14", "4.15-4.16", "4.20-5.05"], ("04-08", "04-14")),
        (["4.11-4.14", "4.15-4.16", "4.17-4.19"], ("04-11", "04-14")),
        (["8.4-14.4", "15.4-16.4", "20.4-5.5"], ("04-08", "04-14")),
    ],
)
def test_ranges_of_dotted_days_are_dates(ranges, first):
    assert opened(dressed([["Task", "Time"], *zip(JOBS, ranges, strict=False)]))["Felt"] == first


@pytest.mark.parametrize(
    ("title", "ranges"),
    [("Time", ["1.5-2.5", "2.5-3.5"]), ("Duration (days)", ["1.2-2.5", "2.6-3.1"])],
)
def test_ranges_of_lengths_are_no_dates(title, ranges):
    assert opened(dressed([["Task", title], *zip(JOBS, ranges, strict=False)]))["Felt"] == (0, 2.5)


@pytest.mark.parametrize("title", ["Sections", "Pages", "Zqox"])
def test_ranges_of_sections_beside_durations_are_no_dates(title):
    rows = zip(JOBS, [2, 3, 1], ["1.1-1.3", "1.4-2.2", "2.3-2.14"], strict=False)
    assert opened(dressed([["Task", "Duration", title], *rows]))["Felt"] == (0, 2)


def test_two_tables_side_by_side_give_each_link_once():
    rows = [["Code", "Duration", "Predecessors", None, "Code", "Name", "Predecessors"]]
    for code, job, left, right in zip(
        "ABCD", JOBS, ["", "A", "A,B", "C"], ["", "A", "B, A", "B"], strict=True
    ):
        rows.append([code, 2, left, None, code, job, right])
    pairs = [link[:2] for link in links_of(read_text(dressed(rows)))]
    assert sorted(map("".join, pairs)) == ["AB", "AC", "BC", "BD", "CD"]


def test_a_type_in_brackets_may_stand_before_the_predecessor():
    rows = [["Id", "Duration", "Predecessors"], ["A", 3], ["B", 2, "(SS)A"], ["C", 1, "(FF) A, B"]]
    assert opened(dressed(rows)) == {"A": (0, 3), "B": (0, 2), "C": (2, 3)}


def test_a_heading_with_no_dates_ends_the_summary_above_it():
    felt, tile, sweep, pave = dated()
    rows = [HEADER, ["Roof", day(1), day(3)], felt, tile, ["Yard", day(3), day(5)], sweep, pave]
    rows += [
        ["Close"],
        ["Paint", day(4), day(4)],
        *([x, day(5), day(5)] for x in ("Wash", "Dry", "Lock", "Leave")),
    ]
    found = phases_of(dressed(rows, bold=["A2", "A5", "A8"]))
    assert list(found.values()) == ["Roof", "Roof", "Yard", "Yard", *["Close"] * 5]


def test_rows_with_only_a_number_under_deadlines_are_no_tasks():
    rows = [[k, job, 1, day(k + 7)] for k, job in enumerate(JOBS, 1)]
    assert list(opened(dressed([["No", "Task", "Duration", "Deadline"], *rows, [5], [6]]))) == JOBS


def test_a_milestone_that_ends_before_it_starts_gets_a_note():
    rows = [[*HEADER, "Days"], *([*row, 2] for row in dated()), ["Paint", day(3), day(2), 0]]
    assert "ends before it starts became a milestone: row 6" in notes_of(read_text(dressed(rows)))


def test_the_projects_own_dates_under_the_table_are_no_tasks():
    lines = [["Project start", day(1)], ["Project end (about)", day(5)]]
    data = dressed([HEADER, *dated(), [], *lines])
    assert list(opened(data)) == JOBS
    assert "Left out, as no task: rows 7, 8" in notes_of(read_text(data))
    assert len(opened(dressed([HEADER, *dated(), *lines]))) == 6


def test_the_title_of_names_may_stand_over_the_last_of_three_levels():
    felt, tile, sweep, pave = ([None, None, *row] for row in dated())
    rows = [["Zqox", "Xoqz", *HEADER], ["House", None, None, day(1), day(3)]]
    rows += [[None, "Roof", None, day(1), day(3)], felt, tile]
    rows += [["Garden", None, None, day(3), day(5)], [None, "Yard", None, day(3), day(5)]]
    data = dressed([*rows, sweep, pave])
    assert list(opened(data)) == JOBS
    assert list(read_text(data).plan.phases.labels()) == ["House", "Roof", "Garden", "Yard"]
