import tropigui
from tests.analysis.levelling.crews import crewed_record
from tests.plans import make, task
from tropigui.analysis.loads import loads_of
from tropigui.plan.model.resources import Assignments
from tropigui.schedule.solve import solve


def test_a_use_is_in_an_overload_if_a_count_at_some_moment_of_it_says_so():
    seen = set()
    for seed in range(20):
        record = crewed_record(seed, 7)
        record["tasks"][seed % 7]["duration"] = 0
        schedule = solve(plan := make(**record))
        demand = Assignments.of(plan)
        begin, end = schedule.start[demand.task], schedule.finish[demand.task]
        expected = begin < 0
        for moment, resource in zip(begin, demand.resource, strict=True):
            held = (demand.resource == resource) & (begin <= moment) & (moment < end)
            expected |= held & (demand.amount[held].sum() > plan.resources.capacity[resource])
        assert loads_of(schedule, demand).in_overload.tolist() == expected.tolist()
        seen.update(expected.tolist())
    assert seen == {True, False}


def overloads(tasks, **settings):
    plan = tropigui.Plan(tasks, resources=[{"id": "R"}], objective="finish", **settings)
    found = tropigui.solve(plan).to_dict()["overloads"]
    return [(x["start"], x["finish"], x["load"], x["tasks"]) for x in found]


def test_fixed_work_is_spread_with_no_rounding():
    thirds = [task(name, 3, uses={"R": "8h"}) for name in "ABC"]
    assert overloads(thirds) == []
    assert overloads([*thirds, task("D", 1, uses={"R": "1m"})]) == [(0, 1, 1.01, [*"ABCD"])]


def test_parts_load_only_their_own_time():
    parts = task("A", 5, uses={"R": [{"for": 1}, {"after": 3, "for": 9}]})
    assert overloads([parts, task("B", 2, earliest_start=1, uses={"R": 1})]) == []
    assert overloads([parts, task("B", 9, uses={"R": 1})]) == [
        (0, 1, 2, ["A", "B"]),
        (3, 5, 2, ["A", "B"]),
    ]
    begun = parts | {"actual_start": 0, "remaining": 3}
    assert overloads([begun, task("B", 9, uses={"R": 1})], status_date=10) == [
        (11, 13, 2, ["A", "B"])
    ]


def test_days_and_nights_share_a_resource_and_time_off_does_not_split_an_overload():
    nights = {"Nights": {"hours": {day: ["19:00-06:00"] for day in ("mon", "tue", "wed")}}}
    dated = {"calendar": {"start": "2027-03-01"}, "calendars": nights}
    tasks = [task("A", 7, uses={"R": 1}), task("N", 3, calendar="Nights", uses={"R": 1})]
    assert overloads(tasks, **dated) == []
    tasks[1]["uses"] = {}
    assert overloads([*tasks, task("B", 6, uses={"R": 1})], **dated) == [(0, 6, 2, ["A", "B"])]
