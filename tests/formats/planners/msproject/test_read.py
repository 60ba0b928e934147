from datetime import date, datetime

import pytest

from tests.formats.planners.files import (
    Opened,
    after,
    march,
    open_project,
    project,
    span,
    tags,
    task,
)
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.plan.time.points import ABSENT, dated
from tropigui.plan.time.units import Units
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError


def test_rows_become_tasks_under_the_numbers_that_users_see():
    opened = open_project(
        task(0, Name="Shed", OutlineLevel=0),
        task(9, ID=1, Name="Base", OutlineLevel=1),
        task(8, ID=2, IsNull=1),
        task(7, ID=3, Name="Dig &amp; level", Notes="Mind the pipe", OutlineLevel=2, days=2),
        task(3, after(9), ID=4, Duration="PT12H30M0S", Milestone=1, OutlineLevel=1),
        MinutesPerDay=450,
        MinutesPerWeek=2700,
    )
    plan = opened.plan
    assert opened.dates == {"3": ("02 08:00", "03 17:00"), "4": ("04 08:00", "05 13:30")}
    assert list(plan.tasks.labels()) == ["Dig & level", "4"]
    assert (list(plan.phase_paths), plan.tasks.notes[0]) == (["Base", ""], "Mind the pipe")
    assert (plan.name, plan.objective, plan.units) == ("Shed", "finish", Units("day", 7.5, 6))
    assert opened.notes == ""


@pytest.mark.parametrize(
    ("fields", "link"),
    [
        ({}, "FS 0d"),
        ({"Type": 0, "LinkLag": 4800}, "FF 1d"),
        ({"Type": 2, "LinkLag": -2400, "LagFormat": 39}, "SF -0.5d"),
        ({"Type": 3, "LinkLag": 50, "LagFormat": 19}, "SS 2.5d"),
        ({"LinkLag": -20, "LagFormat": 52}, "FS -1d"),
        ({"LinkLag": 3 * 14400, "LagFormat": 8}, "FS 3ed"),
        ({"Type": 3, "LinkLag": 3 * 14400, "LagFormat": 40}, "SS 3ed"),
    ],
)
def test_link_types_and_lags(fields, link):
    week = task(1, days=5, Start=march("02 08:00"), Finish=march("06 17:00"))
    assert open_project(week, task(2, after(1, **fields))).links == [f"1 {link} 2"]


@pytest.mark.parametrize(
    ("code", "fields"),
    list(enumerate(["", "", "es ls", "ef lf", "es", "ls", "ef", "lf"])),
)
def test_constraints(code, fields):
    opened = open_project(task(1, ConstraintType=code, ConstraintDate=march("04 10:00")))
    names = {
        "es": "earliest_start",
        "ls": "latest_start",
        "ef": "earliest_finish",
        "lf": "latest_finish",
    }
    for short, name in names.items():
        assert opened.bounds(name) == ["2026-03-04 10:00" if short in fields else ""]


def test_deadlines():
    both = task(1, ConstraintType=7, ConstraintDate=march("05 17:00"), Deadline=march("04 17:00"))
    opened = open_project(task(0, Deadline=march("20 17:00")), both, FinishDate=march("10 17:00"))
    assert opened.bounds("latest_finish") == ["2026-03-04 17:00"]
    assert opened.plan.deadline == dated(datetime(2026, 3, 20, 17))
    backward = open_project(both, ScheduleFromStart=0, FinishDate=march("10 17:00"))
    assert backward.plan.deadline == dated(datetime(2026, 3, 10, 17))


@pytest.mark.parametrize(
    "text",
    [
        "NA",
        "2000-01-01T00:00:00",
        "1984-01-01T00:00:00",
        "1970-01-01T01:00:00",
        "2049-12-31T23:59:00",
        "2149-12-31T08:00:00",
    ],
)
def test_placeholders_mean_absent(text):
    fields = dict.fromkeys(("ActualStart", "ActualFinish", "ConstraintDate", "Deadline"), text)
    opened = open_project(task(0, Deadline=text), task(1, ConstraintType=2, **fields))
    assert opened.plan == open_project(task(1)).plan


def test_a_manual_task_keeps_its_start():
    assert open_project(task(1, Manual=1, Start=march("05 08:00"))).starts == ["05 08:00"]


def test_inactive_and_external_rows_go_with_their_links_and_emptied_summaries():
    opened = open_project(
        task(1, Name="Maybe", OutlineLevel=1),
        task(2, Name="Pond", OutlineLevel=2, Active=0),
        task(3, Name="Theirs", OutlineLevel=1, ExternalTask=1),
        task(4, after(2), after(5, CrossProject=1), after(99), Name="Roof", OutlineLevel=1),
        task(5, Name="Finish", OutlineLevel=1, Active=0),
        task(6, OutlineLevel=2),
    )
    assert (opened.ids, opened.links) == (["4", "6"], [])
    for words in (
        '"Maybe", "Pond", "Theirs"',
        "other projects",
        'not in the plan was dropped: "Roof"',
    ):
        assert words in opened.notes


def test_work_before_the_project_start_moves_time_0_but_not_the_other_tasks():
    opened = open_project(
        task(1, ActualStart=march("02 08:00")),
        task(2, Start=march("04 08:00")),
        task(3, Start=march("09 08:00")),
        task(4),
        StartDate=march("09 08:00"),
    )
    assert opened.plan.calendar.start == date(2026, 3, 2)
    assert opened.starts == ["02 08:00", "04 08:00", "09 08:00", "09 08:00"]


def test_a_missed_bound_is_kept_and_the_plan_opens_late():
    late = {"Deadline": march("03 17:00"), **span("06 08:00", "06 17:00")}
    opened = open_project(
        task(0, Deadline=march("04 17:00")),
        task(1, Name="Dig", **late),
        task(2, after(1), days=2, Deadline=march("03 17:00")),
    )
    assert opened.bounds("latest_finish") == ["2026-03-03 17:00"] * 2
    assert opened.plan.deadline == dated(datetime(2026, 3, 4, 17))
    assert isinstance(solve(opened.plan), RuleConflict)
    assert (opened.starts, opened.fidelity.is_whole) == (["06 08:00", "09 08:00"], True)


@pytest.mark.parametrize(
    ("fields", "dates"),
    [
        ({"ConstraintType": 2, "ConstraintDate": march("07 10:00")}, ("09 08:00", "09 17:00")),
        ({"ConstraintType": 3, "ConstraintDate": march("09 08:00")}, ("06 08:00", "06 17:00")),
        ({"ActualStart": march("06 17:00")}, ("06 17:00", "09 17:00")),
        ({"ActualStart": march("06 17:00"), "days": 0}, ("06 17:00", "06 17:00")),
        ({"ActualStart": march("07 12:00"), "days": 0}, ("07 12:00", "07 12:00")),
        ({"Deadline": march("01 12:00"), "days": 0}, ("02 08:00", "02 08:00")),
    ],
)
def test_dates_in_time_off_are_no_conflict(fields, dates):
    assert open_project(task(1, **fields)).dates == {"1": dates}


def test_a_loop_of_links_opens_as_a_conflict():
    opened = open_project(task(1, after(2)), task(2, after(1)))
    assert isinstance(solve(opened.plan), RuleConflict)
    assert "loop" in opened.notes


def test_any_element_may_be_missing():
    rows = "<Task/>", task(1, Duration=None, Start=march("03 08:00"), Finish=march("04 17:00"))
    opened = open_project(*rows, StartDate=None, Calendars=None, CalendarUID=None)
    assert opened.dates == {"1": ("03 08:00", "03 08:00"), "1 (2)": ("03 08:00", "04 17:00")}
    assert open_project().plan.deadline == ABSENT


@pytest.mark.parametrize(
    ("values", "ids"),
    [("A B C", "A B C"), ("A _ C", "A 2 C"), ("A A C", "A 2 C"), ("2 _ C", "2 2_(2) C")],
)
def test_exported_ids_come_back_unless_blank_or_repeated(values, ids):
    alias = tags(ExtendedAttribute=tags(FieldID=7, Alias="TropiGUI id"))
    rows = (
        task(k, tags(ExtendedAttribute=tags(FieldID=7, Value=value.strip("_"))))
        for k, value in enumerate(values.split(), 1)
    )
    assert open_project(*rows, ExtendedAttributes=alias).ids == [
        x.replace("_", " ") for x in ids.split()
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (project(task(1, Duration="3 days")), 'line 5, Task: Duration: "3 days" is not a duration'),
        (project(task(1, Start="2026-02-30T08:00:00")), "Start: .* impossible date"),
        (project(task(1, after(1, Type=7))), 'Type: "7" is none of'),
        (project(task(1, days=200_000)), "100 years"),
        (project(task(1, days=9), StartDate="9999-12-30T08:00:00"), "9999"),
        ('<APIBusinessObjects xmlns="urn:p6"/>', "holds no project"),
        ('<Project xmlns="urn:other"><Tasks/></Project>', "not MS Project XML"),
        ("<project/>", r"\.gan"),
    ],
    ids=range(8),
)
def test_errors_name_place_and_cause(text, message):
    with pytest.raises(PlanError, match=message):
        Opened(mspdi, text)


def test_a_duration_in_days_counts_the_files_own_day():
    plan = open_project(task(1, Duration="P2DT1H"), MinutesPerDay=450).plan
    assert plan.tasks.duration[0] == 16 * 3_600_000
