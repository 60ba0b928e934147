import pytest

from tests.oracle import random_record
from tests.plans import link, make, task
from tests.seeds import seeds
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.records.read import read_plan
from tropigui.schedule.explain import summary, topics
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve

MARCH = {"start": "2027-03-01"}  # A Monday.


def test_theta_first_says_what_holds_each_end():
    tasks = [task("Pipes", 8, sync_group="Trades"), task("Walls", 4)]
    tasks += [task("Drive", 1, sync_group="Trades")]
    links = [link("Walls", "Drive", type="FS")]
    found = solve(make(tasks, links, calendar=MARCH, deadline="2027-03-12"))
    assert summary.theta_words(found) == "Trades starts within 2 working days"
    assert topics.of_theta(found).lead == (
        "Pipes must start by Wed 3 Mar 2027 to meet the deadline,"
        " and Drive cannot start until 2 working days later."
    )


@pytest.mark.parametrize("resource", [{}, {"resource": "Crane"}])
def test_a_claim_about_a_levelled_plan_names_the_order(resource):
    tasks = [task("A", 9), task("B"), task("C", earliest_start=3)]
    links, crane = [link("B", "C", type="FS", **resource)], [{"id": "Crane"}]
    found, late = (solve(make(tasks, links, resources=crane, **x)) for x in ({}, {"deadline": 2}))
    claims = (summary.headline(found), topics.of_finish(found).note, topics.of_conflict(late).note)
    assert ["levelling order" in claim for claim in claims] == [bool(resource)] * 3


def test_a_late_plan_has_one_figure_for_its_lateness():
    tasks = [task("Weld", 10), task("Inspect", 2, calendar="Days"), task("Feed in", 20)]
    links = [link("Weld", "Inspect", type="FS"), link("Inspect", "Feed in", type="FS")]
    days = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
    found = solve(
        make(
            tasks,
            links,
            unit="hour",
            calendar=MARCH | {"hours": {day: ["00:00-24:00"] for day in days}},
            calendars={"Days": {"hours": {day: ["06:00-08:00"] for day in days}}},
            deadline="2027-03-02T05:00",
        )
    )
    topic = topics.of_conflict(found)
    assert summary.headline(found) == "The plan is 23 hours late"
    assert topic.lead.startswith("Feed in misses the deadline by 23 hours: it cannot finish before")
    assert "miss by" not in topic.sums[0].heading or "23 hours" in topic.sums[0].heading


@pytest.mark.parametrize("objective", OBJECTIVE_NAMES[:5])
@pytest.mark.parametrize("seed", seeds(30))
def test_every_topic_leads_with_a_sentence_and_names_theta_only_as_a_spread(seed, objective):
    result = solve(read_plan(random_record(seed) | {"objective": objective}))
    found = [topics.of_answer(result)]
    if isinstance(schedule := allowing_late(result), Schedule):
        found += [topics.of_finish(schedule)]
        found += [topics.of_task(schedule, row) for row in range(len(schedule.times))]
    texts = [summary.headline(result), *(x.lead + x.note for x in found)]
    texts += [step.text for topic in found for each in topic.sums for step in each.steps]
    assert all(topic.lead.endswith(".") for topic in found)
    assert has_spread(result.plan) or not any("θ" in text for text in texts)
