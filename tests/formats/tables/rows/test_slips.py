"""Tables that were written by hand, with their slips and short cuts."""

import pytest

from tests.formats.tables.support import notes_of, opened, read_text, tasks_of
from tropigui.support.errors import PlanError

SOUND = "Task,Start,End\n" + "".join(f"T{k},2027-03-0{k},2027-03-05\n" for k in range(1, 5))


@pytest.mark.parametrize("name", ["Dig, then level", "Dig,level"])
def test_a_name_with_a_comma_and_no_quotes(name):
    text = f"{SOUND}{name},2027-03-08,2027-03-09\n"
    assert opened(text)[name] == ("03-08", "03-09")
    assert "row 6" in notes_of(read_text(text))


def test_one_finish_before_its_start_is_left_out_with_a_note():
    text = SOUND + "Slip,2027-03-09,2027-03-02\n"
    assert opened(text)["T1"] == ("03-01", "03-05")
    assert "before its start was left out: row 6" in notes_of(read_text(text))


def test_many_finishes_before_their_starts_are_an_error():
    with pytest.raises(PlanError, match="row 6"):
        read_text(SOUND + "Slip,2027-03-09,2027-03-02\nSlop,2027-03-09,2027-03-03\n")


def test_words_among_dates_are_left_out_with_a_note():
    text = SOUND + "Tidy,2027-03-08,when the skip comes\n"
    assert opened(text)["Tidy"][0] == "03-08"
    assert '"when the skip comes"' in notes_of(read_text(text))


def test_further_pairs_of_dates_are_parts_of_the_work():
    text = (
        "Task,Start,End,Start,End\nDig,2027-03-01,2027-03-02,2027-03-08,2027-03-09\n"
        "Pour,2027-03-03,2027-03-04,,\n"
    )
    assert opened(text) == {
        "Dig (1)": ("03-01", "03-02"),
        "Dig (2)": ("03-08", "03-09"),
        "Pour": ("03-03", "03-04"),
    }


def test_labels_under_no_title_are_phases():
    text = ",Task,Days\nGround works,Dig,1\n,Pour,2\nRoof works,Felt,1\n,Tile,2\n"
    assert read_text(text).plan.phase_paths.tolist() == ["Ground works"] * 2 + ["Roof works"] * 2


def test_dates_beside_numbered_weeks_place_them():
    text = "Week,Date,Task\n1,2027-03-01,Dig\n2-3,2027-03-08,Pour\n4,2027-03-22,Tile\n"
    assert opened(text)["Pour"] == ("03-08", "03-19")


@pytest.mark.parametrize(
    "titles",
    [
        "dur_o,dur_m,dur_p",
        "dur_min,dur_likely,dur_max",
        "Optimistic duration,Most likely duration,Pessimistic duration",
        "Optimistic time,Most likely time,Pessimistic time",
    ],
)
def test_three_estimates_whose_titles_also_say_duration(titles):
    imported = read_text(f"Task,{titles}\nDig,1,2,9\n")
    assert (tasks_of(imported)["Dig"]["duration"], imported.plan.units.unit) == (3, "day")


def test_heads_that_their_own_rows_wait_for_are_tasks():
    text = "ID,Name,Days,Predecessors\n1,Dig,2,\n1.1,Pour,2,1\n2,Felt,1,1.1\n2.1,Tile,1,2\n"
    assert opened(text) == {"Dig": (0, 2), "Pour": (2, 4), "Felt": (4, 5), "Tile": (5, 6)}


@pytest.mark.parametrize("text", ["Task,Estimate\nDig,2\n", "Date,Task,Time\n2027-03-01,Dig,8\n"])
def test_numbers_that_may_be_hours_get_a_note(text):
    assert "names no unit" in notes_of(read_text(text))


def test_a_week_that_begins_on_tuesday():
    rows = (
        "Dig,2027-03-02,2027-03-12,8",
        "Pour,2027-03-11,2027-03-19,6",
        "Tile,2027-03-16,2027-04-02,12",
    )
    text = "\n".join(["Task,Start,Finish,Days", *rows])
    assert "works Tuesday to Friday" in notes_of(read_text(text))
    assert opened(text)["Tile"] == ("03-16", "04-02")
