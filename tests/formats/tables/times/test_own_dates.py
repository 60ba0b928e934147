"""A table with dates opens on them."""

import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.formats.tables.support import (
    links_of,
    notes_of,
    opened,
    read_text,
    schedule_of,
    tasks_of,
)
from tests.seeds import seeds
from tropigui.formats.tables.times.working_days import working_week
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import datetime_of
from tropigui.plan.time.units import HOUR
from tropigui.support.errors import PlanError


def table(header, *rows):
    """Dates are written as `m-d`, of 2027."""
    lines = (",".join(f"2027-{x}" if x[2:3] == "-" else x for x in row.split(",")) for row in rows)
    return "\n".join([header, *lines])


@pytest.mark.parametrize("seed", seeds(60))
def test_any_dates_and_links_open_on_those_dates(seed):
    rng, rows, wanted = random.Random(seed), [], {}
    lags = ["", "+2d", "-1d", *["+3ed"] * (seed % 2)]
    for k in range(rng.randrange(1, 12)):
        start = date(2027, 3, 1) + timedelta(rng.randrange(40))
        days = rng.choice([0, 0, 1, 4, 9])
        wanted[f"T{k}"] = first, last = f"{start:%m-%d}", f"{start + timedelta(days):%m-%d}"
        sources = rng.sample(range(k), min(k, rng.randrange(3)))
        after = ";".join(f"T{x} {rng.choice(LINK_TYPES)}{rng.choice(lags)}" for x in sources)
        stated = rng.choice(["", "", "", "0" if not days else "40"])
        share = rng.choice(["0", "0", "40", "100"]) if seed % 3 == 0 else ""
        rows.append(f"T{k},{first},{last},{stated},{after},{share}")
    assert opened(table("Task,Start,End,Duration,Predecessors,% done", *rows)) == wanted


def test_only_a_start_that_the_links_do_not_give_is_pinned():
    text = table("Task,Start,End,After", "A,03-01,03-02,", "B,03-03,03-03,A", "C,03-22,03-22,B")
    imported = read_text(text)
    pinned = {name for name, task in tasks_of(imported).items() if "earliest_start" in task}
    assert (pinned, imported.plan.objective) == ({"A", "C"}, "finish")
    assert 'earliest start: "C"' in notes_of(imported)


def test_an_overlap_becomes_a_lead_that_still_passes_a_delay_on():
    plan = read_text(table("Task,Start,End,After", "A,03-01,03-05,", "B,03-04,03-09,A")).plan
    longer = replace(plan, tasks=plan.tasks.with_values([0], duration=6 * 8 * HOUR))
    assert datetime_of(schedule_of(longer).bars.begin[1]).date() == date(2027, 3, 5)


def test_a_link_against_the_dates_is_kept_but_ignored():
    imported = read_text(table("Task,Start,End,After", "A,03-08,03-09,", "B,03-01,03-02,A"))
    assert imported.plan.links.ignored.tolist() == [True]
    assert 'ignored: "B"' in notes_of(imported)


def test_half_days_share_a_date_without_leads():
    rows = "A,0.5,03-01,03-01,", "B,1,03-01,03-02,A", "C,0,03-02,03-02,B"
    imported = read_text(table("Task,Days,Start,End,Predecessors", *rows))
    assert links_of(imported) == [("A", "B", "FS"), ("B", "C", "FS")]


def test_one_start_copied_down_the_rows_yields_to_the_links():
    text = table("Task,Days,Start,Predecessors", "A,2,03-01,", "B,1,03-01,A")
    assert opened(text)["B"] == ("03-03", "03-03")


@pytest.mark.parametrize(
    ("rows", "week"),
    [
        (["A,4,03-04,03-09"], (0, 1, 2, 3, 4)),
        (["A,5,03-04,03-09"], (0, 1, 2, 3, 4, 5)),
        (["A,6,03-04,03-09"], (0, 1, 2, 3, 4, 5, 6)),
        (["A,5,03-07,03-11", "B,2,03-11,03-14"], (0, 1, 2, 3, 6)),
        (["A,7,03-01,", "B,7,03-08,", "C,7,03-15,"], (0, 1, 2, 3, 4, 5, 6)),
    ],
)
def test_the_week_is_the_one_under_which_the_durations_hold(rows, week):
    imported = read_text(table("Task,Days,Start,Finish", *rows))
    assert working_week(imported.plan.calendar) == week
    assert [x["duration"] for x in tasks_of(imported).values()] == [int(x[2]) for x in rows]


def test_one_saturday_among_many_weekdays_is_an_exception():
    rows = [f"T{k},03-01,03-{10 + k % 3}" for k in range(20)]
    calendar = read_text(table("Task,Start,End", *rows, "Move,03-20,03-20")).plan.calendar
    assert (len(working_week(calendar)), list(calendar.exceptions)) == (5, [date(2027, 3, 20)])


def test_a_day_that_several_durations_skip_is_a_holiday():
    rows = "A,2,03-01,03-02", "B,2,03-09,03-11", "C,4,03-08,03-12", "D,1,03-15,03-15"
    imported = read_text(table("Task,Days,Start,Finish", *rows))
    assert imported.plan.calendar.exceptions == {date(2027, 3, 10): ()}
    assert "holidays on 2027-03-10" in notes_of(imported)


def test_a_finish_may_be_the_day_after_the_work():
    text = table("Task,Days,Start,End,After", "A,5,03-01,03-08,", "B,2,03-08,03-10,A")
    assert opened(text) == {"A": ("03-01", "03-05"), "B": ("03-08", "03-09")}
    assert links_of(read_text(text)) == [("A", "B", "FS")]


@pytest.mark.parametrize("title", ["End", "Due"])
def test_a_task_runs_through_its_finish_though_the_duration_does_not_count_it(title):
    text = table(f"Task,Days,Start,{title}", "A,7,03-01,03-08", "B,5,03-08,03-13")
    assert opened(text) == {"A": ("03-01", "03-08"), "B": ("03-08", "03-13")}


def test_times_outside_the_usual_hours_and_in_columns_of_their_own():
    text = table("Task,Date,Start time,End time", "Rig,03-01,06:30,12:30", "Show,03-01,19:00,22:00")
    bars = schedule_of(read_text(text).plan).bars
    times = [f"{datetime_of(wall):%H:%M}" for walls in bars for wall in walls]
    assert times == ["06:30", "19:00", "12:30", "22:00"]


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("2027-03-01 - 2027-03-05", ("03-01", "03-05")),
        ("1 March 2027 → 5 March 2027", ("03-01", "03-05")),
        ("Mar 1 - Apr 2 2027", ("03-01", "04-02")),
        ("1-5 March 2027", ("03-01", "03-05")),
    ],
)
def test_both_dates_in_one_cell(cell, days):
    for title in ("Timeline", "Due", "Date"):
        assert opened(f"Name,{title}\nA,{cell}\n") == {"A": days}


def test_dates_without_a_day_or_a_year():
    assert opened("Task,Start,End\nA,2027-02,Apr 2027\n") == {"A": ("02-01", "04-30")}
    imported = read_text("Task,Start,End\nA,20 Dec,8 Jan\n")
    assert 10 < tasks_of(imported)["A"]["duration"] <= 20
    assert "without a year" in notes_of(imported)


def test_the_order_of_day_and_month_by_what_the_dates_and_durations_allow():
    assert opened("Task,Start,End\nA,10/03/2027,02/04/2027\n") == {"A": ("03-10", "04-02")}
    assert opened("Task,Days,Start,End\nA,3,03/01/2027,03/03/2027\n") == {"A": ("03-01", "03-03")}
    with pytest.raises(PlanError, match="--day-first"):
        read_text("Task,Start,End\nA,03/01/2027,03/03/2027\n")


def test_a_finish_or_a_deadline_without_a_start():
    assert opened(table("Task,Days,End", "A,3,03-09", "B,,03-12")) == {
        "A": ("03-05", "03-09"),
        "B": ("03-12", "03-12"),
    }
    assert opened(table("Task,Days,Due", "A,3,03-09")) == {"A": ("03-05", "03-09")}
    deadlines = table("Task,Due", "A,03-07", "B,03-12")
    assert opened(deadlines) == {"A": ("03-07", "03-07"), "B": ("03-12", "03-12")}


@pytest.mark.parametrize("shares", ["100% 25% 0%", "100 25 0", "1 0.25 0"])
def test_per_cent_complete_becomes_facts(shares):
    rows = ["A,03-01,03-02,", "B,03-08,03-11,", "C,03-15,03-15,"]
    rows = [row + share for row, share in zip(rows, shares.split(), strict=True)]
    done, begun, waiting = tasks_of(read_text(table("Task,Start,End,Progress", *rows))).values()
    assert (done["actual_start"], done["actual_finish"]) == ("2027-03-01", "2027-03-02")
    assert (begun["actual_start"], begun["remaining"]) == ("2027-03-08", 3)
    assert "actual_start" not in waiting


def test_actual_dates_move_what_follows():
    header = "Task,Start,End,Predecessors,Actual start,Actual finish"
    text = table(header, "A,03-01,03-02,,03-02,03-04", "B,03-03,03-03,A,,")
    assert opened(text) == {"A": ("03-02", "03-04"), "B": ("03-05", "03-05")}
    with pytest.raises(PlanError, match="row 2, Actual finish: it is before"):
        read_text(table(header, "A,03-01,03-02,,03-04,03-02"))


def test_each_named_calendar_takes_the_week_of_its_own_rows():
    rows = "A,4,03-04,03-09,Site", "B,4,03-11,03-16,Site", "C,6,03-04,03-09,Cure"
    plan = read_text(table("Task,Days,Start,End,Calendar", *rows)).plan
    assert plan.tasks.calendar.tolist() == ["", "", "Cure"]
    assert [len(working_week(x)) for x in (plan.calendar, plan.calendars["Cure"])] == [5, 7]


def test_an_elapsed_length_runs_round_the_clock_in_a_dated_table():
    text = table("Task,Duration,Start,Predecessors", "A,1d,03-05,", "B,2 edays,,A", "C,1d,,B")
    assert opened(text)["C"] == ("03-08", "03-08")


def test_prose_among_the_predecessors_is_left_out_only_where_the_dates_hold_the_task():
    rows = "Dig,2,03-01,", "Pour,1,03-03,Dig;Dry weather"
    imported = read_text(table("Task,Days,Start,Depends on", *rows))
    assert links_of(imported) == [("Dig", "Pour", "FS")]
    assert 'left out: "Dry weather"' in notes_of(imported)
    with pytest.raises(PlanError, match="Dry weather"):
        read_text("Task,Days,Depends on\nDig,2,\nPour,1,Dig;Dry weather\n")


def test_a_table_pasted_into_an_empty_plan_keeps_its_dates():
    pasted = read_text(table("Task,Start,End", "A,03-01,03-02", "B,03-08,03-09")).plan
    begins = schedule_of(append_plan(PlanData(), pasted)).bars.begin
    assert [datetime_of(wall).day for wall in begins] == [1, 8]


def test_days_of_work_dated_from_monday_to_sunday_keep_the_usual_week():
    text = table("Task,Duration,Start,End", "Dig,10d,03-01,03-14", "Pour,5d,03-15,03-21")
    assert opened(text) == {"Dig": ("03-01", "03-12"), "Pour": ("03-15", "03-19")}


@pytest.mark.parametrize("title", ["Duration (weeks)", "Weeks"])
def test_weeks_that_begin_or_end_at_weekends_have_seven_days(title):
    text = table(f"Task,{title},Start,End,After", "A,2,03-06,03-19,", "B,1,03-27,04-02,A+1w")
    assert opened(text) == {"A": ("03-06", "03-19"), "B": ("03-27", "04-02")}
    assert [x["duration"] for x in tasks_of(read_text(text)).values()] == [2, 1]
    assert "earliest_start" not in tasks_of(read_text(text))["B"]


def test_a_weekend_date_holds_where_its_duration_fits_only_by_chance():
    rows = ["A,3,03-06,03-10", *(f"T{k},1,03-15,03-1{7 + k % 3}" for k in range(12))]
    assert opened(table("Task,Days,Start,End", *rows))["A"] == ("03-06", "03-10")


def test_fractions_of_days_with_finishes_on_the_day_after():
    rows = "A,1.5,03-01,03-03,", "B,2.5,03-08,03-11,A", "C,1,03-11,03-12,B"
    assert "the day after" in notes_of(read_text(table("Task,Days,Start,End,After", *rows)))


def test_a_task_that_a_fraction_leaves_short_of_its_finish_is_named():
    rows = "A,0.5,03-01,03-01", "B,1.5,03-02,03-04", "C,2,03-08,03-09"
    notes = notes_of(read_text(table("Task,Days,Start,End", *rows)))
    assert 'ends before the day of its Finish: "B".' in notes


@pytest.mark.parametrize(
    "cells",
    [
        "1803859200,1804204800",
        "2027-W09,2027-W09",
        "2027-03-01 (agreed),2027-03-05 (perhaps)",
        "Mon Mar 01 2027 00:00:00 GMT+0100 (CET),Fri Mar 05 2027 00:00:00 GMT+0100 (CET)",
    ],
)
def test_dates_in_rarer_forms(cells):
    assert opened(f"Task,Start,End\nDig,{cells}\n") == {"Dig": ("03-01", "03-05")}


def test_bare_years_are_whole_years():
    plan = read_text("Task,Start,End\nDig,2027,2027\n").plan
    assert (plan.calendar.start, plan.tasks.duration[0]) == (date(2027, 1, 1), 261 * 8 * HOUR)


def test_many_days_of_one_month_tell_the_order_unless_they_could_be_firsts():
    text = "Task,Start,End\nA,02/03/2027,05/03/2027\nB,08/03/2027,10/03/2027\n"
    assert opened(text) == {"A": ("03-02", "03-05"), "B": ("03-08", "03-10")}
    assert "only with the day first" in notes_of(read_text(text))
    with pytest.raises(PlanError, match="--day-first"):
        read_text(text.replace("/03/", "/01/"))


def test_a_worked_example_that_counts_from_day_1_has_no_conflict():
    header = "Task,Days,After,Earliest start,Earliest finish,Latest start,Latest finish"
    assert opened(table(header, "A,2,,1,2,1,2", "B,3,A,3,5,3,5")) == {"A": (0, 2), "B": (2, 5)}


def test_a_short_year_may_come_first():
    text = "Task,Start,End\nA,27/03/02,27/03/04\nB,27/03/05,27/04/20\n"
    assert opened(text) == {"A": ("03-02", "03-04"), "B": ("03-05", "04-20")}
    assert read_text(text).plan.calendar.start.year == 2027


def test_whole_days_may_begin_at_midday_after_a_short_day():
    rows = "1,Roof,2.5,03-01,03-03,", "1.1,Felt,1,03-01,03-02,", "1.2,Tile,1,03-02,03-03,1.1"
    tasks = tasks_of(read_text(table("WBS,Task,Days,Start,End,After", *rows)))
    assert [task["duration"] for task in tasks.values()] == [1, 1]
    assert opened(table("WBS,Task,Days,Start,End,After", *rows))["Tile"] == ("03-02", "03-03")


@pytest.mark.parametrize(("order", "first"), [("dd/mm/yy", "03-01"), ("mm/dd/yy", "01-03")])
def test_a_title_may_state_the_order_of_its_dates(order, first):
    text = f"Task,Start ({order}),Days\nDig,01/03/27,1\nPour,02/03/27,1\n"
    assert opened(text)["Dig"] == (first, first)
