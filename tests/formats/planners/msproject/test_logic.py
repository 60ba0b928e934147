"""MS Project's calendars, resources, progress and the dates that win over links."""

import pytest

from tests.formats.planners.files import (
    after,
    calendar,
    march,
    open_project,
    span,
    tags,
    task,
    times,
)

SATURDAY = tags(WeekDay=tags(DayType=7, DayWorking=1, WorkingTimes=times("08:00-16:00")))
CALENDARS = calendar(1, Name="Office") + calendar(2, Name="Site", WeekDays=SATURDAY)
WEEK = task(1, days=5, **span("02 08:00", "06 17:00"))


def staff(*uses, **resources):
    """Each use is a task's number, a resource's and the units."""
    listed = (
        tags(Resource=tags(UID=uid, Name=name, **fields))
        for uid, (name, fields) in enumerate(resources.items(), 1)
    )
    assigned = (tags(Assignment=tags(TaskUID=t, ResourceUID=r, Units=n)) for t, r, n in uses)
    return {"Resources": "".join(listed), "Assignments": "".join(assigned)}


def test_the_most_used_calendar_is_the_plans_and_lags_keep_theirs():
    opened = open_project(
        task(1, days=6, CalendarUID=2),
        task(2, after(1, Type=3, LinkLag=5 * 4800), CalendarUID=2),
        task(3, after(1, Type=3, LinkLag=5 * 4800)),
        Calendars=CALENDARS + calendar(3, WeekDays=tags(WeekDay=tags(DayType=99))),
    )
    assert list(opened.plan.tasks.calendar) == ["", "", "Office"]
    assert opened.starts == ["02 08:00", "07 08:00", "09 08:00"]


def test_an_elapsed_duration_stays_one():
    opened = open_project(task(1, Duration="PT168H0M0S", DurationFormat=10))
    assert (opened.durations, opened.dates["1"]) == (["7ed"], ("02 08:00", "09 08:00"))


def test_work_resources_and_materials_carry_over():
    uses = (1, 1, 0.5), (1, 2, 300), (1, -65535, 1), (2, 1, 2)
    opened = open_project(task(1), task(2), **staff(*uses, Crew={"MaxUnits": 3}, Sand={"Type": 0}))
    assert opened.uses == ["Crew x0.5, Sand[300 unit]", "Crew x2"]
    assert opened.plan.resources.capacity[0] == 300


def test_resources_that_share_a_calendar_pass_it_on():
    own = calendar(5, BaseCalendarUID=2) + calendar(6, BaseCalendarUID=2)
    people = staff((1, 1, 1), (1, 2, 1), Ann={"CalendarUID": 5}, Bo={"CalendarUID": 6})
    opened = open_project(task(1, days=6), task(2), Calendars=CALENDARS + own, **people)
    assert (list(opened.plan.resources.calendar), opened.dates["1"][1]) == (
        ["Site"] * 2,
        "07 16:00",
    )


def test_resources_on_several_calendars_give_the_stored_span():
    people = staff((1, 1, 1), (1, 2, 1), Ann={"CalendarUID": 1}, Bo={"CalendarUID": 2})
    rows = task(1, days=2, **span("06 08:00", "07 16:00")), task(2, after(1))
    opened = open_project(*rows, Calendars=CALENDARS, **people)
    assert opened.dates == {"1": ("06 08:00", "07 16:00"), "2": ("09 08:00", "09 17:00")}


def test_a_levelling_delay_and_a_split_bind_that_task_alone():
    opened = open_project(
        task(1, days=2, LevelingDelay=28800, **span("04 08:00", "06 17:00")),
        task(2, after(1), **span("09 08:00", "09 17:00")),
    )
    assert opened.bounds("earliest_start") == ["2026-03-04 08:00", ""]
    assert (opened.durations, opened.fidelity.is_whole) == (["3d", "1d"], True)
    assert ["levelling delay" in opened.notes, "split" in opened.notes] == [True, True]


@pytest.mark.parametrize(
    "fields",
    [
        {"Manual": 1},
        {"ConstraintType": 2, "ConstraintDate": march("04 08:00")},
        {"ConstraintType": 7, "ConstraintDate": march("04 17:00")},
        {"ActualStart": march("04 08:00")},
        {"PercentComplete": 50},
    ],
)
def test_a_link_that_a_task_overrides_is_ignored(fields):
    opened = open_project(WEEK, task(2, after(1), **span("04 08:00", "04 17:00"), **fields))
    assert (opened.dates["2"], opened.links) == (("04 08:00", "04 17:00"), ["(1 FS 0d 2)"])


def test_a_manual_task_keeps_its_dates_in_time_off():
    opened = open_project(task(1, Manual=1, days=2, **span("06 08:00", "08 17:00")))
    assert opened.dates["1"] == ("06 08:00", "08 17:00")


@pytest.mark.parametrize(
    ("manual", "links"), [(1, ["(1 FS 0d 2)"]), (0, ["(1 FS 0d 3)", "1 FS 0d 4"])]
)
def test_a_link_into_a_summary_that_a_task_does_not_meet(manual, links):
    opened = open_project(
        WEEK,
        task(2, after(1), Manual=manual, **span("04 08:00", "09 17:00")),
        task(3, OutlineLevel=2, Manual=1, **span("04 08:00", "04 17:00")),
        task(4, OutlineLevel=2, **span("09 08:00", "09 17:00")),
    )
    assert (opened.links, opened.starts) == (links, ["02 08:00", "04 08:00", "09 08:00"])


def test_as_late_as_possible_is_a_hold():
    opened = open_project(WEEK, task(2, ConstraintType=1, **span("06 08:00", "06 17:00")))
    assert (opened.bounds("held")[1], opened.bounds("earliest_start")[1]) == (
        "2026-03-06 08:00",
        "",
    )
    assert opened.starts[1] == "06 08:00"


def test_a_hold_that_would_delay_the_finish_is_a_bound():
    opened = open_project(task(1, ConstraintType=1, **span("06 08:00", "06 17:00")))
    assert (opened.starts, opened.bounds("held")) == (["06 08:00"], [""])


def test_complete_with_no_actual_dates_means_the_stored_ones():
    opened = open_project(task(1, PercentComplete=100, **span("09 08:00", "10 17:00")))
    assert opened.bounds("actual_finish") == ["2026-03-10 17:00"]


@pytest.mark.parametrize(("waiting", "is_kept"), [("05", True), ("03", False)])
def test_the_status_date_is_kept_unless_it_would_move_work(waiting, is_kept):
    begun = {"ActualStart": march("02 08:00"), "RemainingDuration": "PT16H0M0S"}
    opened = open_project(
        task(1, days=5, **span("02 08:00", "06 17:00"), **begun),
        task(2, **span(f"{waiting} 08:00", f"{waiting} 17:00")),
        StatusDate=march("04 17:00"),
    )
    assert (opened.plan.status_date > 0, "status date" not in opened.notes) == (is_kept, is_kept)
    assert (opened.dates["1"], opened.starts[1]) == (("02 08:00", "06 17:00"), f"{waiting} 08:00")
    assert opened.bounds("earliest_finish") == ["", ""]


def test_baseline_0_is_the_current_one():
    saved = (
        tags(Baseline=tags(Number=k, **span("03 08:00", finish)))
        for k, finish in ((0, "04 17:00"), (2, "05 17:00"))
    )
    assert list(open_project(task(1, *saved), task(2)).baselines.items()) == [
        ("Baseline 2", {"1": ("03 08:00", "05 17:00")}),
        ("Baseline", {"1": ("03 08:00", "04 17:00")}),
    ]


def test_a_field_that_is_not_needed_refuses_nothing():
    wild = {"PercentComplete": "x", "RemainingDuration": "x", "ConstraintDate": "x"}
    opened = open_project(task(1, tags(Baseline=tags(Start="x")), **wild), StatusDate="x")
    assert opened.starts == ["02 08:00"]


def chain(count, early):
    """Tasks of one day in a row, on a calendar with no days off. One is stored two days early."""
    days = [k - 2 * (k >= early) for k in range(2, count + 2)]
    rows = (
        task(k, after(k - 1) if k > 1 else "", **span(f"{day:02} 08:00", f"{day:02} 17:00"))
        for k, day in enumerate(days, 1)
    )
    week = "".join(tags(WeekDay=tags(DayType=day, DayWorking=1)) for day in (1, 7))
    return open_project(*rows, Calendars=calendar(WeekDays=week))


def test_a_rare_missed_link_is_shortened_and_still_pushes():
    opened = chain(25, early=6)
    assert (opened.links[3], opened.fidelity.is_whole) == ("4 FS -2d 5", True)
    assert 'in a link into: "5"' in opened.notes


def test_a_file_that_was_not_scheduled_keeps_its_links_and_says_what_moved():
    opened = chain(6, early=6)
    assert opened.notes.startswith(
        "4 of 6 tasks are on their stored dates; the finish moved from 2026-03-05 17:00 to"
        ' 2026-03-07 17:00. "5" was stored as 2026-03-04 08:00 to 2026-03-04 17:00 and opens as'
        ' 2026-03-06 08:00 to 2026-03-06 17:00: its link from "4"'
    )
    assert opened.fidelity.causes[1] == 'it follows "5", which moved'


def test_dates_in_time_off_are_reported_though_no_working_time_differs():
    opened = open_project(task(1, **span("07 08:00", "09 17:00")))
    assert list(opened.fidelity.causes) == ["a stored date lies in time off on its calendar"]


@pytest.mark.parametrize(("bound", "start"), [("04 10:00", "04 08:00"), ("06 08:00", "06 08:00")])
def test_a_constraint_gives_way_only_if_it_is_just_missed(bound, start):
    fields = {"ConstraintType": 4, "ConstraintDate": march(bound), **span("04 08:00", "04 17:00")}
    opened = open_project(task(1, **fields))
    assert (opened.starts, "moved back" in opened.notes) == ([start], start == "04 08:00")


def test_a_faulty_calendar_of_a_task_refuses_nothing():
    faulty = calendar(3, WeekDays=tags(WeekDay=tags(DayType=99)))
    opened = open_project(task(1, CalendarUID=3), Calendars=CALENDARS + faulty)
    assert (opened.starts, "DayType" in opened.notes) == (["02 08:00"], True)


@pytest.mark.parametrize(
    ("actual", "finish"), [(None, "04 17:00"), (march("04 00:00"), "04 00:00")]
)
def test_a_finish_at_midnight_may_mean_its_day_unless_it_is_a_fact(actual, finish):
    opened = open_project(task(1, days=3, ActualFinish=actual, **span("02 00:00", "04 00:00")))
    assert opened.dates["1"][1] == finish
