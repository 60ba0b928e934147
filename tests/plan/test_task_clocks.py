"""A task works when its calendar and all its resources do. 1 March 2027 is a Monday."""

from datetime import date

import numpy as np
import pytest

import tropigui
from tests.plans import link, make, task
from tropigui import PlanError
from tropigui.plan.edits.resources import rename_resource
from tropigui.plan.edits.tasks import set_task_values, set_values
from tropigui.plan.pauses import pauses_of
from tropigui.plan.time.points import datetime_of
from tropigui.plan.time.units import HOUR
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.solve import solve

WORKDAYS = ("mon", "tue", "wed", "thu", "fri")
SETTINGS = {
    "objective": "finish",
    "calendar": {"start": "2027-03-01"},
    "calendars": {
        "Nights": {"hours": {day: ["22:00-06:00"] for day in WORKDAYS}},
        "Weekend": {"hours": {"sat": ["08:00-16:00"], "sun": ["08:00-16:00"]}},
    },
    "resources": [
        {"id": "Ann", "away": ["2027-03-02/2027-03-03"]},
        {"id": "Bob", "calendar": "Weekend"},
        {"id": "Cy", "calendar": "Nights", "away": ["2027-03-02"]},
        {"id": "Van"},
    ],
}


def solved(*tasks, links=(), **settings):
    return tropigui.solve(tropigui.Plan(list(tasks), list(links), **SETTINGS | settings))


def dates(*tasks, **settings):
    shown = solved(*tasks, **settings).to_dict()["tasks"][-1]
    return shown["start_date"][8:], shown["finish_date"][8:]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"uses": {"Ann": 1}}, ("01T08:00", "04T17:00")),
        ({"uses": {"Ann": 1}, "ignore_resource_calendars": True}, ("01T08:00", "02T17:00")),
        ({"uses": {"Ann": 1}, "duration": "2ed"}, ("01T08:00", "03T08:00")),
        ({"uses": {"Bob": 1}}, ("06T08:00", "07T16:00")),
        ({"uses": {"Cy": 1}}, ("01T22:00", "04T06:00")),
        ({"uses": {"Ann": 1, "Cy": 1}}, ("01T22:00", "05T06:00")),
        ({"uses": {"Ann": 1}, "calendar": "Nights"}, ("01T22:00", "05T06:00")),
    ],
)
def test_resources_move_the_work(fields, expected):
    assert dates(task("A", 2) | fields) == expected


def test_lags_have_no_regard_to_days_away():
    first, last = task("A", 2), task("B", "4h", uses={"Ann": 1})
    assert dates(first, last, links=[link("A", "B", type="FF")])[1] == "04T09:00"
    assert dates(first, last, links=[link("A", "B", 3, type="SS")])[0] == "04T08:00"


def test_a_task_that_can_never_work_is_named_with_its_resources():
    with pytest.raises(PlanError, match=r'"Pave" can never work: "Bob", "Cy" have no working'):
        make([task("Pave", uses={"Bob": 1, "Cy": 1, "Van": 1})], **SETTINGS)
    plan = make([task("Pave", uses={"Bob": 1})], **SETTINGS)
    with pytest.raises(PlanError, match=r'"Nights", and "Bob"'):
        set_task_values(plan, 0, calendar="Nights")


def test_an_edit_of_resources_is_another_problem_only_if_it_changes_when_a_task_works():
    plan = make([task("A", uses={"Ann": 1}), task("M", 0)], **SETTINGS)

    def using(row, *names):
        return set_task_values(plan, [row], uses=[frozenset((x, 50) for x in names)])

    def away(row):
        return set_values(plan, "resources", [row], away=[frozenset([(date(2027, 3, 1),) * 2])])

    same = [using(0, "Ann", "Van"), using(1, "Bob"), away(3), rename_resource(plan, 0, "Anne")]
    assert all(map(plan.same_problem, same))
    assert not any(map(plan.same_problem, [using(0, "Van"), using(0, "Ann", "Cy"), away(0)]))


def test_a_clock_reads_the_same_as_a_calendar():
    timeline = timeline_of(make([task("A", uses={"Ann": 1, "Cy": 1})], **SETTINGS))
    walls = timeline.clocks.midnight + HOUR * np.arange(-200, 400)
    worked = timeline.clocks.worked(timeline.clock[0], walls)
    assert timeline.calendar_of(0).ticks_at(walls).tolist() == worked.tolist()


def test_a_task_pauses_for_days_away_and_where_all_its_uses_do():
    parts = [{"for": "2h"}, {"after": "6h", "for": "2h"}]
    tasks = [task("A", 2, uses={"Ann": 1}), task("B", uses={"Van": parts})]
    schedule = solve(make([*tasks, task("C", uses={"Van": parts, "Ann": 1})], **SETTINGS))
    found = zip(*pauses_of(schedule.timeline, schedule.times, np.arange(3)), strict=True)
    assert sorted((k, *(f"{datetime_of(x):%d %H}" for x in ends)) for k, *ends in found) == [
        (0, "02 08", "03 17"),
        (1, "01 10", "01 15"),
    ]


def test_explanations_name_the_absence():
    tasks = task("A", 2, uses={"Ann": 1}), task("B")
    lines = solved(*tasks, links=[link("A", "B", type="FS")]).explain("B")
    assert "pauses while Ann is away, 2 to 3 Mar" in " ".join(x.text for x in lines)
    lines = solved(*tasks, links=[link("B", "A", type="FS")]).explain("A")
    assert "for Thu 4 Mar 2027 08:00, while Ann is away, 2 to 3 Mar" in lines[0].text


def test_the_project_starts_at_its_time_of_day_on_every_calendar():
    assert dates(task("A"), calendar={"start": "2027-03-01T10:00"}) == ("01T10:00", "02T10:00")
    night = task("A", calendar="Nights")
    assert dates(night, calendar={"start": "2027-03-01T23:00"}) == ("01T23:00", "02T23:00")
