from datetime import date, datetime

import pytest

from tests.formats.planners.files import (
    Opened,
    activity,
    open_p6,
    p6_file,
    p6_project,
    relation,
    week_data,
)
from tropigui.formats.planners.primavera import xer
from tropigui.plan.time.points import ABSENT, dated
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError

MARCH_3 = (date(2026, 3, 3) - date(1899, 12, 30)).days


def test_activities_links_and_phases():
    nodes = [
        {"wbs_id": 3, "parent_wbs_id": 2, "wbs_name": "Ground"},
        {"wbs_id": 2, "parent_wbs_id": 1, "wbs_name": "Base"},
        {"wbs_id": 1, "proj_id": 1, "proj_node_flag": "Y", "wbs_name": "Shed"},
    ]
    opened = open_p6(
        activity(1, task_name='Lay 4"" pipe', wbs_id=3, remain_drtn_hr_cnt="12,5"),
        activity(2, wbs_id=1, remain_drtn_hr_cnt="", target_drtn_hr_cnt="0.333333"),
        activity(3, task_type="TT_FinMile"),
        activity(4, task_type="TT_LOE", task_name="Supervise"),
        PROJWBS=nodes,
        TASKPRED=[relation(1, 2, "PR_SS", 8), relation(1, 3, "PR_FF1", -4), relation(1, 4)],
    )
    assert opened.dates == {
        "A1": ("02 08:00", "03 12:30"),
        "A2": ("03 08:00", "03 08:20"),
        "A3": ("03 08:30", "03 08:30"),
    }
    assert (opened.plan.name, opened.plan.tasks.name[0]) == ("Shed", 'Lay 4" pipe')
    assert list(opened.plan.phase_paths) == ["Base / Ground", "", ""]
    assert "Supervise" in opened.notes


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("CS_MSOA", "earliest_start"),
        ("CS_MSOB", "latest_start"),
        ("CS_MEOA", "earliest_finish"),
        ("CS_MEOB", "latest_finish"),
        ("CS_MSO", "earliest_start latest_start"),
        ("CS_MANDSTART", "earliest_start latest_start"),
        ("CS_MEO", "earliest_finish latest_finish"),
        ("CS_MANDFIN", "earliest_finish latest_finish"),
        ("CS_ALAP", ""),
    ],
)
def test_both_constraints(kind, fields):
    when = "2026-03-04 10:00"
    opened = open_p6(
        activity(1, cstr_type=kind, cstr_date=when), activity(2, cstr_type2=kind, cstr_date2=when)
    )
    for name in ("earliest_start", "latest_start", "earliest_finish", "latest_finish"):
        assert opened.bounds(name) == [when if name in fields else ""] * 2


def test_work_goes_on_from_the_data_date():
    project = p6_project(last_recalc_date="2026-03-09 08:00", plan_end_date="2026-03-31 16:00")
    opened = open_p6(
        activity(1, act_start_date="2026-03-03 08:00", act_end_date="2026-03-04 16:00"),
        activity(2, act_start_date="2026-03-05 08:00", reend_date="2026-03-10 16:00"),
        activity(3, task_type="TT_FinMile", act_end_date="2026-03-04 16:00"),
        activity(4),
        PROJECT=[project],
    )
    assert list(opened.dates.values()) == [
        ("03 08:00", "04 16:00"),
        ("05 08:00", "10 16:00"),
        ("04 16:00", "04 16:00"),
        ("09 08:00", "09 16:00"),
    ]
    assert opened.plan.deadline == dated(datetime(2026, 3, 31, 16))


def test_stubs_and_baselines_are_no_tasks():
    projects = [p6_project(3, orig_proj_id=1), p6_project(2), p6_project(1, export_flag="Y")]
    activities = (activity(k, proj_id=k, task_code="A") for k in (1, 2, 3))
    opened = open_p6(*activities, PROJECT=projects, TASKPRED=[relation(2, 1)])
    assert (opened.ids, opened.links) == (["A"], [])
    assert 'outside links was dropped: "P2"' in opened.notes


def test_several_projects_make_one_plan():
    later = p6_project(2, plan_start_date="2026-03-09 00:00", plan_end_date="2026-03-20 16:00")
    twins = (activity(k, proj_id=min(k, 2), task_code="A") for k in (1, 2, 3))
    opened = open_p6(*twins, activity(4), PROJECT=[p6_project(), later])
    assert opened.ids == ["P1/A", "P2/A", "P2/A (2)", "A4"]
    assert opened.starts == ["02 08:00", "09 08:00", "09 08:00", "02 08:00"]
    assert (opened.plan.deadline, opened.bounds("latest_finish")[1]) == (ABSENT, "2026-03-20 16:00")


@pytest.mark.parametrize(
    ("period", "hours"),
    [
        ("f|17:00|s|07:00", (420, 1020)),
        ("s|12:30 AM|f|12:30 PM", (30, 750)),
        ("s|8:00|f|00:00", (480, 1440)),
    ],
)
def test_periods(period, hours):
    opened = open_p6(CALENDAR=[{"clndr_id": 1, "clndr_data": week_data(period)}])
    assert opened.plan.calendar.week == ((hours,),) * 5 + ((), ())


def test_the_most_used_calendar_adds_the_exceptions_of_its_base():
    off = f"(0||0(d|{MARCH_3})())(0||1(d|{MARCH_3 + 1})())"
    short = f"(0||0(d|{MARCH_3 + 1})((0||0(s|09:00|f|10:00)())))"
    calendars = [
        {"clndr_id": 5, "clndr_data": week_data(exceptions=off)},
        {
            "clndr_id": 6,
            "base_clndr_id": 5,
            "day_hr_cnt": 10,
            "clndr_data": week_data(exceptions=short),
        },
    ]
    opened = open_p6(activity(1, clndr_id=6), CALENDAR=calendars)
    assert opened.exceptions == {"2026-03-03": (), "2026-03-04": ((540, 600),)}
    assert opened.plan.units == Units("day", 10, 4)


def test_a_calendar_without_a_week_works_from_8_to_16():
    opened = open_p6(activity(1, remain_drtn_hr_cnt=48), CALENDAR=[{"clndr_id": 1}])
    assert opened.dates == {"A1": ("02 08:00", "09 16:00")}


@pytest.mark.parametrize(
    ("codec", "name"),
    [
        ("cp1251", "Крыша дома"),
        ("cp1252", "Bétonner à l’étage"),
        ("utf-8", "屋根"),
        ("utf-16", "屋根"),
    ],
)
def test_names_alone_choose_the_code_page(codec, name):
    text = p6_file(activity(1, task_name=name), CURRTYPE=[{"curr_symbol": "§"}] * 40)
    assert Opened(xer, text.encode(codec)).plan.tasks.name[0] == name


def test_rows_may_be_short_long_or_broken():
    plain = p6_file(activity(1, task_name="Dig deep"), activity(2))
    text = plain.replace("Dig deep", "Dig\r\ndeep").replace("8\t\r\n", "8\r\n\r\n")
    text = text.replace("P1\t1\t2026-03-02 00:00", "P1\t1\t2026-03-02 00:00\tmore")
    assert Opened(xer, text).plan == Opened(xer, plain).plan


def test_a_file_without_its_end_is_noted_or_refused():
    text = p6_file(activity(1, task_name="Dig")).removesuffix("%E\r\n")
    assert "cut short" in Opened(xer, text).notes
    with pytest.raises(PlanError, match="breaks off"):
        Opened(xer, text[:-9])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Task,Name\n", "ERMHDR"),
        ("ERMHDR\t19\n%E\n", "no project"),
        (p6_file(activity(1, remain_drtn_hr_cnt="x")), 'line 10, TASK: remain_drtn_hr_cnt: "x"'),
        (p6_file(activity(1), TASKPRED=[relation(1, 1, "PR_XX")]), "PR_XX"),
        (p6_file(activity(1), activity(2)).replace("%R\t2", "2"), "line 10: .* lacks its mark"),
    ],
    ids=range(5),
)
def test_errors_name_place_and_cause(text, message):
    with pytest.raises(PlanError, match=message):
        Opened(xer, text)
