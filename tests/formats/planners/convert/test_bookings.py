"""Resources' times, work, costs and codes, as each format states them."""

from datetime import date

import pytest

from tests.formats.planners.files import (
    Opened,
    activity,
    after,
    bar,
    between,
    calendar,
    march,
    open_gantt,
    open_p6,
    open_project,
    schedule_of,
    span,
    stored,
    tags,
    task,
    times,
)
from tropigui.analysis.costs import costs_of
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.plan.model.fields import MONEY, FixedWork, Part
from tropigui.plan.time.units import HOUR


def costs(opened):
    return (costs_of(schedule_of(opened.plan).timeline).cost / MONEY).tolist()


def with_ann(*rows, uses=(), resource="", **fields):
    listed = (tags(Assignment=tags(TaskUID=1, ResourceUID=1, **x) + more) for x, more in uses)
    ann = tags(Resource=tags(UID=1, Name="Ann", StandardRate=50, CalendarUID=2) + resource)
    return open_project(*rows, Resources=ann, Assignments="".join(listed), **fields)


def phased(start, finish, hours):
    return tags(TimephasedData=tags(Type=1, **span(start, finish), Value=f"PT{hours}H0M0S"))


@pytest.mark.parametrize(
    ("fields", "more", "use"),
    [
        ({"Work": "PT24H0M0S"}, "", 100),
        ({"Work": "PT7H0M0S"}, "", FixedWork(7 * HOUR)),
        (
            {"Work": "PT8H0M0S", **span("03 08:00", "03 17:00")},
            "",
            (Part(8 * HOUR, 8 * HOUR, 100),),
        ),
        (
            {"Work": "PT12H0M0S"},
            phased("02 08:00", "02 17:00", 8)
            + phased("03 08:00", "03 17:00", 0)
            + phased("04 08:00", "04 17:00", 4),
            (Part(0, 8 * HOUR, 100), Part(16 * HOUR, 8 * HOUR, 50)),
        ),
    ],
)
def test_an_assignment_keeps_its_work_and_dates(fields, more, use):
    opened = with_ann(task(1, days=3, **span("02 08:00", "04 17:00")), uses=[(fields, more)])
    assert opened.plan.tasks.uses[0] == {("Ann", use)}


def test_a_task_costs_what_its_file_says():
    row = task(1, tags(Baseline=tags(**span("02 08:00", "02 17:00"), Cost=30000)), FixedCost=1250)
    opened = with_ann(row, uses=[({"Work": "PT8H0M0S", "Cost": 47500}, "")], CurrencyCode="EUR")
    assert (costs(opened), opened.plan.tasks.fixed_cost[0]) == ([487.5], 87.5 * MONEY)
    assert (opened.plan.baselines[0].dates.cost[0], opened.plan.currency) == (300 * MONEY, "EUR")


def test_one_person_s_leave_is_hers_alone():
    leave = tags(Exception=tags(TimePeriod=between("2026-03-03", "2026-03-04"), DayWorking=0))
    opened = with_ann(
        task(1, days=2, **span("02 08:00", "05 17:00")),
        uses=[({"Work": "PT16H0M0S"}, "")],
        Calendars=calendar() + calendar(2, BaseCalendarUID=1, Exceptions=leave),
    )
    assert opened.plan.resources.away[0] == {(date(2026, 3, 3), date(2026, 3, 4))}
    assert (opened.exceptions, opened.durations, opened.notes) == ({}, ["2d"], "")
    assert opened.dates == {"1": ("02 08:00", "05 17:00")}


def test_a_monthly_exception_beats_a_weekly_one_that_follows_it():
    period = between("2026-03-01", "2026-03-31")
    monthly = tags(
        TimePeriod=period, Type=4, MonthDay=6, DayWorking=1, WorkingTimes=times("08:00-10:00")
    )
    weekly = tags(TimePeriod=period, Type=6, DaysOfWeek=32, DayWorking=0)
    own = calendar(Exceptions=tags(Exception=monthly) + tags(Exception=weekly))
    days = open_project(task(1), Calendars=own).exceptions
    assert (days["2026-03-06"], days["2026-03-13"]) == (((480, 600),), ())


def test_links_pass_through_inactive_tasks():
    rows = task(1), task(2, after(1), Active=0), task(3, after(2), Active=0), task(4, after(3))
    assert open_project(*rows).links == ["1 FS 0d 4"]


def test_custom_fields_and_codes_are_columns():
    def value(field, **fields):
        return tags(ExtendedAttribute=tags(FieldID=field, **fields))

    entries = tags(Value=tags(ValueID=1, Value="UK")) + tags(
        Value=tags(ValueID=2, ParentValueID=1, Value="Leeds")
    )
    inner = (
        value(188743767, Value="2.5"),
        value(188743752, Value=1),
        value(188743945, Value=march("04 08:00")),
    )
    opened = open_project(
        task(1, *inner, tags(OutlineCode=tags(FieldID=188744096, ValueID=2)), WBS="CIV.010"),
        OutlineCodes=tags(OutlineCode=tags(FieldID=188744096, Alias="Site", Values=entries)),
        ExtendedAttributes=value(188743767, Alias="Area"),
    )
    assert dict(opened.plan.tasks.values[0]) == {
        "WBS": "CIV.010",
        "Site": "UK.Leeds",
        "Area": 2.5,
        "Flag1": True,
        "Date1": date(2026, 3, 4),
    }


def test_p6_gives_the_limit_in_force_expenses_and_the_order_of_the_wbs():
    measured = {"complete_pct_type": "CP_Phys", "phys_complete_pct": 60}
    opened = open_p6(
        activity(1, wbs_id=1, **stored("02 08:00", "02 16:00")),
        activity(2, wbs_id=2, **measured),
        PROJWBS=[{"wbs_id": k, "wbs_name": f"W{k}", "seq_num": 10 - k} for k in (1, 2)],
        RSRC=[{"rsrc_id": 7, "rsrc_short_name": "R"}],
        RSRCRATE=[
            {
                "rsrc_id": 7,
                "max_qty_per_hr": limit,
                "cost_per_qty": 10 * limit,
                "start_date": f"{year}-01-01",
            }
            for year, limit in ((2020, 1), (2025, 4), (2030, 0))
        ],
        TASKRSRC=[{"task_id": 1, "rsrc_id": 7, "remain_qty": 16, "remain_qty_per_hr": 2}],
        PROJCOST=[{"task_id": 2, "target_cost": 99.5}],
        TASKMEMO=[
            {"task_id": 2, "task_memo": "<HTML><BODY>Wet &amp; <B>cold</B><BR>today</BODY></HTML>"}
        ],
    )
    assert (opened.ids, costs(opened)) == (["A2", "A1"], [99.5, 640])
    assert (opened.plan.resources.capacity[0], opened.plan.tasks.notes[0]) == (
        400,
        "Wet & cold\ntoday",
    )
    assert (
        opened.plan.tasks.values[0] == {("Physical % complete", 60)} and "physical" in opened.notes
    )


@pytest.mark.parametrize(
    ("when", "side"), [("06 16:00", "finish"), ("09 08:00", "start"), ("09 10:00", "")]
)
def test_a_milestone_stays_on_its_side_of_a_break(when, side):
    opened = open_p6(activity(1, task_type="TT_Mile", **stored(when, when)))
    assert (opened.plan.tasks.milestone_at[0], opened.starts) == (side, [when])


def test_p6_xml_numbers_its_weekdays_and_writes_a_day_off_as_a_whole_day():
    def worked(first, last):
        return tags(WorkTime=tags(Start=f"{first}:00", Finish=f"{last}:00"))

    week = "".join(
        tags(StandardWorkHours=tags(DayOfWeek=k) + worked("08:00", "15:59")) for k in (2, 3, 5)
    )
    off = tags(HolidayOrException=tags(Date=march("03 00:00")) + worked("00:00", "23:59"))
    work = tags(Activity=tags(ObjectId=5, Id="A", CalendarObjectId=1, PlannedDuration=16))
    text = tags(
        Calendar=tags(ObjectId=1, StandardWorkWeek=week, HolidayOrExceptions=off),
        Project=tags(ObjectId=2, PlannedStartDate=march("02 08:00")) + work,
    )
    assert Opened(mspdi, tags(APIBusinessObjects=text)).dates == {"A": ("02 08:00", "05 16:00")}


def test_ganttproject_s_days_off_move_no_bar():
    rest = (
        '<resources><resource id="0" name="Ann"><rate value="80"/></resource></resources>'
        '<allocations><allocation task-id="0" resource-id="0"/><allocation task-id="1"'
        ' resource-id="0"/></allocations>'
        '<vacations><vacation start="2026-03-03" end="2026-03-05" resourceid="0"/></vacations>'
    )
    opened = open_gantt(bar(0, 2, duration=2), bar(1, 9, cost_manual_value=500), rest=rest)
    assert opened.plan.resources.away[0] == {(date(2026, 3, 3), date(2026, 3, 4))}
    assert opened.plan.tasks.ignore_resource_calendars.tolist() == [True, False]
    assert (opened.dates["0"], costs(opened)) == (("02 08:00", "03 17:00"), [160, 500])


def test_work_that_is_priced_below_the_rate_costs_what_the_file_says():
    opened = open_p6(
        activity(1),
        activity(2),
        RSRC=[{"rsrc_id": 5, "rsrc_short_name": "Crew"}],
        RSRCRATE=[{"rsrc_id": 5, "cost_per_qty": 50}],
        TASKRSRC=[
            {"task_id": k, "rsrc_id": 5, "remain_qty": 8, "remain_cost": cost}
            for k, cost in ((1, 240), (2, 320))
        ],
    )
    assert (costs_of(schedule_of(opened.plan).timeline).cost / MONEY).tolist() == [240, 320]
    assert "priced below its rate" in opened.notes
