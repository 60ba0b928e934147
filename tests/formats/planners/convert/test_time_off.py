"""Tasks that are stored on days off open on those days."""

from tests.formats.planners.files import (
    activity,
    after,
    march,
    open_p6,
    open_project,
    relation,
    span,
    stored,
    task,
    week_data,
)


def test_a_task_that_spans_a_weekend_with_its_duration_works_it():
    opened = open_project(
        task(1, days=2, **span("06 08:00", "07 17:00")),
        task(2, after(1), **span("09 08:00", "09 17:00")),
    )
    assert opened.dates == {"1": ("06 08:00", "07 17:00"), "2": ("09 08:00", "09 17:00")}
    assert (opened.durations, opened.plan.tasks.calendar[1]) == (["2d", "1d"], "")
    assert "stored on a day off" in opened.notes


def test_a_task_that_works_a_holiday_still_rests_at_weekends():
    holiday = {"clndr_id": 1, "clndr_data": week_data(exceptions="(0||0(d|46083)())")}
    row = activity(1, remain_drtn_hr_cnt=48, **stored("02 08:00", "09 16:00"))
    opened = open_p6(row, CALENDAR=[holiday])
    assert (opened.dates["A1"], opened.durations) == (("02 08:00", "09 16:00"), ["6d"])
    assert opened.plan.tasks.calendar[0].endswith("without holidays")


def test_milestones_stay_on_a_weekend_even_as_the_project_starts():
    opened = open_project(
        task(1, days=0, **span("01 08:00", "01 08:00")),
        task(2, after(1), **span("02 08:00", "02 17:00")),
        task(3, after(2), days=0, **span("07 10:00", "07 10:00")),
        task(4, after(3), **span("09 08:00", "09 17:00")),
        StartDate=march("01 08:00"),
    )
    assert opened.starts == ["01 08:00", "02 08:00", "07 10:00", "09 08:00"]


def test_manual_work_under_way_on_a_sunday_ends_that_day():
    dates = span("08 09:00", "08 12:00") | {"ActualStart": march("08 09:00")}
    row = task(1, Duration="PT3H0M0S", Manual=1, PercentComplete=50, **dates)
    assert open_project(row).dates["1"] == ("08 09:00", "08 12:00")


def test_a_finish_as_a_day_begins_is_the_same_working_time():
    opened = open_p6(
        activity(1, **stored("04 08:00", "04 16:00")),
        activity(2, **stored("03 08:00", "04 08:00")),
        TASKPRED=[relation(1, 2, "PR_SF")],
    )
    assert opened.dates["A2"] == ("03 08:00", "03 16:00")
    assert "as a day's work begins" in opened.notes


def test_a_milestone_before_the_day_begins_stays_on_that_day():
    opened = open_p6(
        activity(1, **stored("02 08:00", "02 16:00")),
        activity(2, task_type="TT_Mile", **stored("03 07:00", "03 07:00")),
        TASKPRED=[relation(1, 2)],
    )
    assert opened.starts == ["02 08:00", "03 08:00"]
