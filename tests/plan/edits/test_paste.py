"""What pasted tasks use and work by stays what it was."""

from dataclasses import replace

import numpy as np

from tests.plans import link, make, task
from tropigui.plan.edits.cut_and_paste import Cut
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.edits.tasks import pick_tasks
from tropigui.plan.model.resources import uses_text

START = {"start": "2027-03-01"}
NIGHT, EARLY = ({"hours": {"mon": [x]}} for x in ("20:00-24:00", "04:00-08:00"))


def using(name, *resources):
    uses = {x["id"]: k for k, x in enumerate(resources, 1)}
    return make([task(name, 1, uses=uses)], resources=list(resources))


def shown(plan):
    return [uses_text(plan.resources, uses) for uses in plan.tasks.uses]


def test_a_resource_is_known_by_its_name_and_not_by_its_id():
    plan = using("A", {"id": "1", "name": "Painter"}, {"id": "2", "name": "Van", "capacity": 5})
    other = using("B", {"id": "1", "name": "van"}, {"id": "2", "name": "Crane"})
    merged = append_plan(append_plan(plan, other), other)
    assert shown(merged) == ["Painter, Van x2", "Van, Crane x2", "Van, Crane x2"]
    assert list(merged.resources.capacity) == [100, 500, 100]


def test_a_resource_that_goes_by_its_id_keeps_that_as_its_name():
    merged = append_plan(using("A", {"id": "Crane", "name": "Hoist"}), using("B", {"id": "Crane"}))
    assert list(merged.resources.labels()) == ["Hoist", "Crane"]
    assert merged.tasks.uses[0] != merged.tasks.uses[1]


def test_namesakes_in_one_plan_stay_apart():
    plan = using("A", {"id": "1", "name": "Ann"}, {"id": "2", "name": "Ann"})
    merged = append_plan(plan, plan)
    assert (merged.tasks.uses[1], merged.resources) == (plan.tasks.uses[0], plan.resources)


def test_a_levelling_link_follows_its_resource_and_unused_ones_stay_behind():
    resources = [{"id": "1", "name": "Crane"}, {"id": "2", "name": "Idle"}]
    other = make(
        [task("B", 1), task("C", 1)], [link("B", "C", 0, resource="1")], resources=resources
    )
    merged = append_plan(using("A", {"id": "1", "name": "Painter"}), other)
    assert list(merged.resources.labels()) == ["Painter", "Crane"]
    assert merged.links.resource[0] == merged.resources.id[1]


def test_a_calendar_with_a_taken_name_keeps_its_hours():
    plan = make([task("A", 1, calendar="Shift")], calendar=START, calendars={"Shift": NIGHT})
    other = make(
        [task("B", 1, calendar="Shift"), task("C", 1)],
        [link("B", "C", 1, calendar="Shift")],
        calendar={"start": "2027-06-07"},
        calendars={"Shift": EARLY, "Unused": EARLY},
    )
    merged = append_plan(append_plan(append_plan(plan, other), other), plan)
    assert list(merged.tasks.calendar) == ["Shift", "Shift (2)", "", "Shift (2)", "", "Shift"]
    assert list(merged.links.calendar) == ["Shift (2)"] * 2
    hours = {name: x.week[0] for name, x in merged.calendars.items()}
    assert hours == {"Shift": ((1200, 1440),), "Shift (2)": ((240, 480),)}


def test_a_pasted_resource_brings_its_calendar_under_a_free_name():
    plan = make([task("A", 1)], calendar=START, calendars={"Shift": EARLY})
    other = make(
        [task("B", 1, uses={"Ann": 1})],
        resources=[{"id": "Ann", "calendar": "Shift"}],
        calendar=START,
        calendars={"Shift": NIGHT},
    )
    merged = append_plan(plan, other)
    assert merged.calendars[merged.resources.calendar[0]] == other.calendars["Shift"]


RAIN = {"name": "Rain", "chance": 0.3, "tasks": ["A", "B"], "factor": 1.5}


def test_a_copy_joins_the_risks_of_its_original():
    plan = make([task("A"), task("B"), task("C")], risks=[RAIN, {"chance": 1, "tasks": ["C"]}])
    pasted = append_plan(plan, pick_tasks(plan, np.array([0])))
    assert [x.tasks for x in pasted.risks] == [("A", "B", pasted.tasks.id[3]), ("C",)]


def test_another_plan_gets_only_the_risks_of_the_pasted_tasks():
    plan = make([task("A"), task("B"), task("C")], risks=[RAIN, {"chance": 1, "tasks": ["C"]}])
    pasted = append_plan(make([task("B")]), pick_tasks(plan, np.array([1])))
    assert pasted.risks == (replace(plan.risks[0], tasks=(pasted.tasks.id[1],)),)


def test_cut_tasks_come_back_into_their_risks():
    plan = make([task("A"), task("B"), task("C")], risks=[RAIN])
    left = pick_tasks(plan, np.array([1, 2]))
    back, _ = Cut(plan, left).put_back(left, 2)
    assert left.risks[0].tasks == ("B",) and [x.tasks for x in back.risks] == [("B", "A")]
