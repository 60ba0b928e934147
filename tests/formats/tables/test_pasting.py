"""Rows with a header mean the units, calendars and resources of the plan that they go into."""

from tests.formats.tables.support import notes_of, read_text
from tests.plans import make, task
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.time.units import HOUR, elapsed

SITE = {
    "calendar": {"start": "2027-03-01", "exceptions": {"2027-03-03": []}},
    "calendars": {"Night": {"hours": {"mon": ["20:00-24:00"]}}},
}


def pasted(text, **settings):
    plan = make([task("first", 1)], **settings)
    imported = read_text(text, into=plan)
    return append_plan(plan, imported.plan), notes_of(imported)


def test_lengths_are_in_the_plans_units():
    text = "Name\tDuration\tPredecessors\nA\t3\t\nB\t2d\tA FS+1\nC\t1w\t\nD\t10eh\tC FS+1ed\n"
    plan, _ = pasted(text, unit="hour", hours_per_day=10, days_per_week=6, **SITE)
    assert list(plan.tasks.duration[1:]) == [3 * HOUR, 20 * HOUR, 60 * HOUR, elapsed(10 * HOUR)]
    assert list(plan.links.lag) == [HOUR, elapsed(24 * HOUR)]


def test_a_title_names_the_unit_and_the_plan_says_how_long_it_is():
    plan, _ = pasted("Name\tDuration (days)\nA\t2\n", unit="hour", hours_per_day=10)
    assert plan.tasks.duration[1] == 20 * HOUR


def test_a_calendar_is_the_plans_of_that_name():
    plan, notes = pasted("Name\tDuration\tCalendar\nA\t1\tnight\nB\t1\tNight\nC\t1\tMoon\n", **SITE)
    assert list(plan.tasks.calendar[1:]) == ["Night", "Night", ""]
    assert (list(plan.calendars), "Moon" in notes) == (["Night"], True)


def test_dates_are_measured_on_the_plans_calendars():
    text = "Name,Start,Finish,Calendar\nA,2027-03-02,2027-03-05,\nB,2027-03-01,2027-03-08,Night\n"
    plan, _ = pasted(text, **SITE)
    assert (list(plan.tasks.duration[1:]), list(plan.calendars)) == (
        [24 * HOUR, 8 * HOUR],
        ["Night"],
    )


def test_a_duration_outlasts_dates_that_ignore_the_plans_holiday():
    plan, notes = pasted("Name\tStart\tFinish\tDuration\nA\t2027-03-02\t2027-03-05\t4\n", **SITE)
    assert (plan.tasks.duration[1], "The durations were kept" in notes) == (32 * HOUR, True)


def test_numbered_days_count_as_they_do_without_a_calendar():
    text = "Name\tStart day\tEnd day\nA\t1\t3\nB\t4\t5\n"
    dated, plain = pasted(text, **SITE)[0].tasks, pasted(text)[0].tasks
    assert list(dated.duration[1:]) == [24 * HOUR, 16 * HOUR]
    assert list(dated.earliest_start) == list(plain.earliest_start)


def test_resources_are_the_plans_by_name_or_id():
    resources = [{"id": "R1", "name": "R & D", "capacity": 3}]
    plan, _ = pasted("Name\tDays\tResources\nA\t1\tr & d[50%]\nB\t1\tR1\n", resources=resources)
    assert [dict(x) for x in plan.tasks.uses[1:]] == [{"R1": 50}, {"R1": 100}]
    assert list(plan.resources.capacity) == [300]
