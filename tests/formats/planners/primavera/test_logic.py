"""P6's calendars, progress, resources, baselines and projects."""

import json

import pytest

import tropigui
from tests.formats.planners.files import (
    Opened,
    activity,
    open_p6,
    p6_file,
    p6_project,
    relation,
    stored,
    week_data,
)
from tropigui.cli.main import main
from tropigui.formats.planners.primavera import xer
from tropigui.support.errors import PlanError

CALENDARS = [
    {"clndr_id": 1, "clndr_name": "Five", "clndr_data": week_data()},
    {"clndr_id": 2, "clndr_name": "Seven", "clndr_data": week_data(days=range(1, 8))},
]
UPDATED = [p6_project(last_recalc_date="2026-03-04 08:00")]
BEGUN = {"act_start_date": "2026-03-02 08:00", "target_drtn_hr_cnt": 24}


def options(**cells):
    return [{"proj_id": 1} | {f"sched_{name}": value for name, value in cells.items()}]


@pytest.mark.parametrize(
    ("basis", "start"),
    [
        ("", "09 08:00"),
        ("rcal_Predecessor", "09 08:00"),
        ("rcal_Successor", "11 08:00"),
        ("rcal_ProjDefault", "11 08:00"),
        ("rcal_24Hour", "05 08:00"),
    ],
)
def test_the_calendar_for_lags(basis, start):
    opened = open_p6(
        activity(1, clndr_id=2),
        activity(2),
        CALENDAR=CALENDARS,
        TASKPRED=[relation(1, 2, lag=48)],
        SCHEDOPTIONS=options(calendar_on_relationship_lag=basis),
    )
    assert opened.starts[1] == start


def test_work_on_another_calendar_may_begin_before_the_plans_first_working_day():
    weekend = activity(1, clndr_id=2, remain_drtn_hr_cnt=16, **stored("07 08:00", "08 16:00"))
    project = p6_project(plan_start_date="2026-03-07 00:00")
    opened = open_p6(weekend, activity(2), activity(3), CALENDAR=CALENDARS, PROJECT=[project])
    assert opened.starts == ["07 08:00", "09 08:00", "09 08:00"]


def test_a_start_milestone_holds_back_a_successor_that_works_weekends():
    opened = open_p6(
        activity(1, remain_drtn_hr_cnt=40, **stored("02 08:00", "06 16:00")),
        activity(2, task_type="TT_Mile", **stored("09 08:00", "09 08:00")),
        activity(3, clndr_id=2, **stored("09 08:00", "09 16:00")),
        CALENDAR=CALENDARS,
        TASKPRED=[relation(1, 2), relation(2, 3)],
    )
    assert opened.starts[2] == "09 08:00"


@pytest.mark.parametrize(
    ("override", "link", "finish"),
    [("N", "A1 FS 0d A2", "09 16:00"), ("Y", "(A1 FS 0d A2)", "04 16:00")],
)
def test_retained_logic_and_progress_override(override, link, finish):
    opened = open_p6(
        activity(1, remain_drtn_hr_cnt=24),
        activity(2, **BEGUN),
        PROJECT=UPDATED,
        TASKPRED=[relation(1, 2)],
        SCHEDOPTIONS=options(progress_override=override),
    )
    assert (opened.links, opened.dates["A2"]) == ([link], ("02 08:00", finish))


def test_retained_logic_passes_through_finished_tasks():
    done = {**BEGUN, "act_end_date": "2026-03-02 16:00"}
    opened = open_p6(
        activity(1, remain_drtn_hr_cnt=24),
        activity(2, **done),
        activity(3, **done),
        activity(4),
        PROJECT=UPDATED,
        TASKPRED=[relation(1, 2), relation(2, 3), relation(3, 4)],
    )
    assert (opened.links[-1], opened.starts[3]) == ("A1 FS 0d A4", "09 08:00")


@pytest.mark.parametrize(("kind", "start"), [("CS_MANDSTART", "03 08:00"), ("CS_MSO", "05 08:00")])
def test_only_a_mandatory_start_wins_over_a_link(kind, start):
    fixed = activity(2, cstr_type=kind, cstr_date="2026-03-03 08:00")
    opened = open_p6(activity(1, remain_drtn_hr_cnt=24), fixed, TASKPRED=[relation(1, 2)])
    assert opened.starts[1] == start


def test_a_later_data_date_becomes_bounds():
    later = p6_project(2, last_recalc_date="2026-03-10 08:00")
    going = activity(3, proj_id=2, **BEGUN, **stored("10 08:00", "10 16:00"))
    opened = open_p6(activity(1), activity(2, proj_id=2), going, PROJECT=[*UPDATED, later])
    assert opened.bounds("earliest_start") == ["", "2026-03-10 08:00", ""]
    assert opened.bounds("earliest_finish") == ["", "", "2026-03-10 16:00"]
    assert opened.starts[0] == "04 08:00"


def test_resources_and_their_calendars():
    opened = open_p6(
        activity(1, remain_drtn_hr_cnt=48),
        activity(2, remain_drtn_hr_cnt=48, task_type="TT_Rsrc"),
        CALENDAR=CALENDARS,
        RSRC=[{"rsrc_id": 7, "rsrc_short_name": "R", "rsrc_name": "Riggers", "clndr_id": 2}],
        RSRCRATE=[
            {"rsrc_id": 7, "max_qty_per_hr": k, "start_date": f"202{k}-01-01"} for k in (4, 2)
        ],
        TASKRSRC=[{"task_id": k, "rsrc_id": 7, "target_qty_per_hr": 1.5} for k in (1, 2)],
    )
    assert (opened.uses, opened.plan.resources.capacity[0]) == (["Riggers x1.5"] * 2, 400)
    assert [finish for _, finish in opened.dates.values()] == ["09 16:00", "07 16:00"]


def test_a_baseline_project_is_matched_by_code():
    then = activity(9, proj_id=3, task_code="A1", **stored("05 08:00", "06 16:00"))
    opened = open_p6(activity(1), then, PROJECT=[p6_project(), p6_project(3, orig_proj_id=1)])
    assert opened.baselines == {"P3": {"A1": ("05 08:00", "06 16:00")}}


def test_wbs_nodes_of_one_name_stay_apart():
    nodes = [{"wbs_id": k, "wbs_name": "Fit / out"} for k in (5, 6)]
    plan = open_p6(activity(1, wbs_id=5), activity(2, wbs_id=6), PROJWBS=nodes).plan
    assert (list(plan.phases.name), list(plan.tasks.parent)) == (["Fit / out"] * 2, [0, 1])


def test_what_is_not_needed_refuses_nothing():
    opened = open_p6(
        activity(1, target_drtn_hr_cnt=5469776, cstr_date="x", **stored("04 08.00", "04 16.00")),
        activity(2, task_type="TT_LOE", remain_drtn_hr_cnt="x"),
        CALENDAR=[CALENDARS[0], {"clndr_id": 2, "clndr_data": week_data("s|99:00|f|x")}],
    )
    assert opened.dates == {"A1": ("04 08:00", "04 16:00")}


def test_a_named_encoding_replaces_the_guess():
    data = p6_file(activity(1, task_name="Крыша дома")).encode("cp1251")
    assert "cp1251" in Opened(xer, data).notes
    named = Opened(xer, data, encoding="cp1252")
    assert (named.plan.tasks.name[0], named.notes) == ("Êðûøà äîìà", "")


def test_projects_are_chosen_by_name(tmp_path, capsys):
    path = tmp_path / "three.xer"
    activities = (activity(k, proj_id=k, task_code="A") for k in (1, 2, 3))
    path.write_text(p6_file(*activities, PROJECT=list(map(p6_project, (1, 2, 3)))))
    assert [task.phase for task in tropigui.load(path).tasks] == ["P1", "P2", "P3"]
    assert [task.id for task in tropigui.load(path, projects="P2").tasks] == ["A"]
    assert main(["solve", str(path), "--json", "--project", "P1", "--project", "P3"]) == 0
    assert [x["id"] for x in json.loads(capsys.readouterr().out)["tasks"]] == ["P1/A", "P3/A"]
    with pytest.raises(PlanError, match='no project is called "P4"; the file has "P1", "P2"'):
        tropigui.load(path, projects=["P4"])


def test_a_remaining_start_after_the_early_one_is_a_levelling_delay():
    levelled = {"restart_date": "2026-03-04 08:00", "reend_date": "2026-03-04 16:00"}
    opened = open_p6(activity(1, **stored("02 08:00", "02 16:00"), **levelled))
    assert (opened.starts, "levelling delay" in opened.notes) == (["04 08:00"], True)
