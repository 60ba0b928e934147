"""Which of the rows under the last dated task are still tasks."""

import pytest

from tests.formats.tables.support import JOBS, day, dressed, opened, phases_of

ROWS = [
    ["No", "Task", "Owner", "Start", "End"],
    *([k, job, "Roofer", day(k), day(k)] for k, job in enumerate(JOBS, 1)),
]


def test_rows_that_have_only_their_numbers_yet_are_none():
    rows = [["No", "Task", "Days"], *([k, job, k] for k, job in enumerate(JOBS, 1)), [5], [6]]
    assert list(opened(dressed(rows, bold=["A1"]))) == JOBS


def test_an_undated_row_with_a_number_and_an_owner_is_one_after_a_gap():
    found = opened(dressed([*ROWS, [], [5, "Tidy", "Mason"]], bold=["A1"]))
    assert list(found) == [*JOBS, "Tidy"]


def test_a_named_row_with_an_owner_is_one_though_its_formula_is_broken():
    rows = [[*ROWS[0], "Days"], *([*x, 1] for x in ROWS[1:])]
    rows.insert(3, [9, "Tidy", "Mason", None, None, "#VALUE!"])
    assert "Tidy" in opened(dressed(rows, bold=["A1"]))


def test_a_further_owner_in_a_row_of_its_own_heads_nothing():
    rows = [x[1:] for x in ROWS]
    rows[1:1] = [[None, "Mason"]]
    rows[4:4] = [[None, "Joiner"]]
    assert set(phases_of(dressed(rows, bold=["A1"])).values()) == {None}


def test_a_last_numbered_phase_that_is_yet_to_be_planned_is_kept():
    rows = [x[1:2] + x[3:] for x in ROWS]
    rows[1:1] = [["1. Roof"]]
    data = dressed([*rows, [], ["2. Yard"], ["Fence"], ["Plant"]], bold=["A2", "A8"])
    assert list(phases_of(data).values()) == ["1. Roof"] * 4 + ["2. Yard"] * 2


def test_a_last_row_that_begins_with_total_is_none():
    rows = [x[1:] for x in ROWS]
    assert (
        list(opened(dressed([*rows, ["Total planned hours:", None, None, "Total spent"]]))) == JOBS
    )


@pytest.mark.parametrize("remark", [[[], [], [None, "May change"]], [[None, "Total"]]])
def test_a_remark_under_the_last_bar_of_a_ladder_does_not_take_its_place(remark):
    rows = [["Phase", "Task", *(f"Week {k}" for k in range(1, 7))], ["Roof"], [None, "Felt"]]
    rows += [[None, "Tile"], ["Yard"], [None, "Sweep"], ["Pave"], *remark]
    assert list(opened(dressed(rows, painted=["C3:C3", "D4:D4", "E6:E6", "F7:G7"]))) == JOBS
