"""Cells that hold both ends of a task: periods, times of day, and the marks of a chart."""

import pytest

from tests.formats.tables.support import notes_of, opened, read_text, schedule_of
from tropigui.plan.time.points import datetime_of


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("9:00-10:30", (9, 10.5)),
        ("11:30 AM – 1:00 PM", (11.5, 13)),
        ("1:00-2:30 pm", (13, 14.5)),
        ("11-1pm", (11, 13)),
        ("12:00 to 1:30", (12, 13.5)),
        ("14h-15h30", (14, 15.5)),
        ("23:00~01:00", (23, 25)),
    ],
)
def test_two_times_of_day_in_a_cell(cell, hours):
    assert opened(f"Time,Activity\n{cell},Rehearse\n") == {"Rehearse": hours}


def test_an_agenda_has_each_date_beside_its_first_item():
    text = "Date,Time,Topic\n2027-03-01,7:00-8:30,Rig\n,18:00-19:00,Play\n2027-03-02,9:00-9:15,Pack"
    begins, ends = (
        [f"{datetime_of(wall):%d %H:%M}" for wall in walls]
        for walls in schedule_of(read_text(text).plan).bars
    )
    assert begins == ["01 07:00", "01 18:00", "02 09:00"]
    assert ends == ["01 08:30", "01 19:00", "02 09:15"]


def test_an_agenda_of_several_days_without_dates():
    text = "Day,Time,Task\nFriday,9:00-10:00,Rig\nSaturday,9:00-11:00,Play\n"
    assert opened(text) == {"Rig": (9, 10), "Play": (33, 35)}


def test_times_of_day_in_two_columns():
    assert opened("Task,Start,End\nRig,11:00 AM,1:30 PM\n") == {"Rig": (11, 13.5)}


@pytest.mark.parametrize("title", ["Timeline", "Duration", "Timeframe"])
def test_ranges_that_follow_one_another_are_periods_and_others_are_lengths(title):
    periods = opened(f"Task,{title}\nDig,0–3 Weeks\nPour,3–4 Weeks\nTile,4–9 Weeks\n")
    assert periods == {"Dig": (0, 3), "Pour": (3, 4), "Tile": (4, 9)}
    lengths = opened(f"Task,{title}\nDig,2–3 days\nPour,1–2 days\nTile,3–4 days\n")
    assert lengths == {"Dig": (0, 3), "Pour": (0, 2), "Tile": (0, 4)}


def test_deadlines_by_the_week_place_the_tasks():
    text = "Task,Deadline,After\nDraft,Week 2,\nSend,End of week 5,Draft\n"
    assert opened(text) == {"Draft": (2, 2), "Send": (5, 5)}


def test_a_bar_with_a_gap_is_two_tasks():
    text = "Task,W1,W2,W3,W4,W5\nDig,x,x,,,x\nPour,,x,x,x,\n"
    assert opened(text) == {"Dig (1)": (0, 2), "Dig (2)": (4, 5), "Pour": (1, 4)}


def test_a_bar_that_links_name_stays_whole_with_a_note():
    text = "Task,Predecessors,W1,W2,W3,W4\nDig,,x,,x,\nPour,Dig,,,,x\n"
    assert opened(text) == {"Dig": (0, 3), "Pour": (3, 4)}
    assert 'gaps between its marks: "Dig"' in notes_of(read_text(text))


def test_a_weekend_is_no_gap_in_a_bar():
    text = "Task,2027-03-05,2027-03-06,2027-03-07,2027-03-08\nDig,x,,,x\nPour,,,,x\n"
    assert opened(text) == {"Dig": ("03-05", "03-08"), "Pour": ("03-08", "03-08")}


@pytest.mark.parametrize(
    ("header", "bars"),
    [
        ("Task,Week 1-2,Week 3-4,Week 5-8", [(0, 4), (4, 8)]),
        ("Task,Q1,Q2,Q3", [(0, 24), (24, 36)]),
        ("Task,Jan 2027,Feb 2027,Mar 2027", [("01-01", "02-28"), ("03-01", "03-31")]),
        ("Task,1 Mar,8 Mar,15 Mar", [("03-01", "03-14"), ("03-15", "03-21")]),
        ("Task,Week,,\n,1,2,3", [(0, 2), (2, 3)]),
    ],
)
def test_the_axis_over_the_marks(header, bars):
    assert list(opened(f"{header}\nDig,x,x,\nPour,,,x\n").values()) == bars


def test_weeks_that_are_counted_anew_under_each_month():
    text = "Task,May,,,,June,,,\n,1,2,3,4,1,2,3,4\nDig,x,x,x,,,,,\nPour,,,,x,x,x,,\n"
    assert opened(text) == {"Dig": (0, 3), "Pour": (3, 6)}


def test_hours_under_the_weeks_mark_the_work():
    text = "Task,Week 1,Week 2,Week 3,Total\nDig,8,4,,12\nPour,0,0,6,6\n"
    assert opened(text) == {"Dig": (0, 2), "Pour": (2, 3)}


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Q1 2027", ("01-01", "03-31")),
        ("Q2-Q3 2027", ("04-01", "09-30")),
        ("Feb - Apr 2027", ("02-01", "04-30")),
        ("March-June", ("03-01", "06-30")),
        ("2027.3-2027.6", ("03-01", "06-30")),
        ("3月15日-19日", ("03-15", "03-19")),
        ("03.15 ~ 03.19", ("03-15", "03-19")),
        ("с 15.03.2027 по 19.03.2027", ("03-15", "03-19")),
        ("by 19 March 2027", ("03-19", "03-19")),
        ("15–17/Mar", ("03-15", "03-17")),
        ("15 a 19/03/2027", ("03-15", "03-19")),
    ],
)
def test_periods_that_leave_parts_of_their_dates_out(cell, days):
    assert opened(f"Task,Timeline\nDig,{cell}\n") == {"Dig": days}


def test_pairs_of_dates_come_before_the_numbers_of_weeks():
    text = "Week,Span,Task\n1,1-5 Mar 2027,Dig\n2,8-9 Mar 2027,Pour\n"
    assert opened(text) == {"Dig": ("03-01", "03-05"), "Pour": ("03-08", "03-09")}


def test_an_unknown_word_under_week_is_short_for_it():
    assert opened("Kegiatan,Minggu\nGali,Mg 1\nCor,Mg 2-3\n") == {"Gali": (0, 1), "Cor": (1, 3)}


@pytest.mark.parametrize(
    "cell",
    [
        "第2周-第3周",
        "2nd-3rd week",
        "Weeks 2 and 3",
        "2, 3",
        "Week 2-3 (8-19 March)",
        "Week 2-3: Base",
    ],
)
def test_other_ways_to_number_the_weeks(cell):
    assert opened(f"Task\tWeek\nDig\t1\nPour\t{cell}\n") == {"Dig": (0, 1), "Pour": (1, 3)}


def test_a_period_holds_beside_durations_and_links():
    text = "Name,Timeline,Duration,Dependent On\nDig,1-2 Mar 2027,2,\nPour,8-8 Mar 2027,1,Dig\n"
    assert opened(text) == {"Dig": ("03-01", "03-02"), "Pour": ("03-08", "03-08")}


def test_an_effort_leads_up_to_a_period_that_has_only_an_end():
    assert opened("Task,Period,Effort\nDig,by 5 March 2027,about 16 h\n") == {
        "Dig": ("03-04", "03-05")
    }


def test_an_axis_may_count_from_0():
    assert opened("Task,0,1,2,3\nDig,,x,x,\nPour,,,,x\n") == {"Dig": (1, 3), "Pour": (3, 4)}


def test_a_period_may_end_within_a_week():
    assert opened("Task,Week\nDig,1-1.5\nPour,2-3\n") == {"Dig": (0, 1.5), "Pour": (1, 3)}
