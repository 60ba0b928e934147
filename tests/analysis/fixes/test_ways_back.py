"""The ways back for a late plan, each with its true result and price."""

from itertools import pairwise

from tests.plans import DAY, link, make, task
from tropigui.analysis.fixes.ranking import ranked_fixes
from tropigui.analysis.fixes.target import fixes_for_target, sooner_by
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


def told(plan):
    fixes = ranked_fixes(solve(plan))
    for fix in fixes:
        assert isinstance(solve(fix.apply(plan)), Schedule) == fix.effect.startswith("On time")
    return {x.text: x.effect for x in fixes if x.leads}


def chain(*tasks, resource=None, **settings):
    ids = [x["id"] for x in tasks]
    links = [link(a, b, type="FS", resource=resource) for a, b in pairwise(ids)]
    return make(tasks, links, **{"objective": "finish"} | settings)


def test_the_cheapest_shortening_comes_first_and_the_deadline_last():
    plan = chain(
        task("Weld", 6, shortest=4, rush_cost=100),
        task("Paint", 4, shortest=1, rush_cost=300),
        task("Leak test", 8, shortest=8),
        deadline=15,
        currency="EUR",
        overhead=10,
    )
    found = told(plan)
    first, *_, last = found
    assert first == "Rush the cheapest work: Weld by 2 days, Paint by 1 day"
    assert found[first].endswith("costs 500 EUR more, and saves 30 EUR of overhead")
    assert last.startswith("Move")
    assert "Shorten Weld from 6 days to 4 days" in found
    assert not any("Shorten Leak test" in x.text for x in ranked_fixes(solve(plan)))


def test_levelling_again_and_more_people_are_offered_only_where_they_gain():
    tasks = [task(k, 2, uses={"Fitters": 1}) for k in "ABCD"]
    resources = [{"id": "Fitters", "capacity": 2}]
    found = told(chain(*tasks, resource="Fitters", resources=resources, deadline=2))
    assert found["Level again"].startswith("Recovers 4 of 6 days")
    assert found["Add 2 to Fitters, and level"].startswith("On time")
    assert "Add 1 to Fitters, and level" not in found


def test_a_day_off_can_be_worked():
    plan = chain(task("A", 8, shortest=8), calendar={"start": "2027-03-01"}, deadline="2027-03-09")
    text, effect = next(iter(told(plan).items()))
    assert text.startswith("Work on Sat 6 Mar") and effect.startswith("On time")


def test_a_cut_on_its_own_clock_is_no_more_and_no_less_than_needed():
    plan = chain(
        task("Cure", "6ed", shortest="1ed"), task("Open", 1),
        calendar={"start": "2027-03-03"}, deadline="2027-03-09T10:00",
    )  # fmt: skip
    assert "Shorten Cure from 6 days round the clock to 5" in " ".join(told(plan))


def test_a_target_is_met_without_touching_the_deadline():
    schedule = solve(chain(task("A", 6, shortest=3, rush_cost=5), deadline=9))
    (fix,) = fixes_for_target(schedule, sooner_by(schedule, 2 * DAY))
    after = fix.apply(schedule.plan)
    assert (after.tasks.duration[0], after.deadline) == (4 * DAY, 9 * DAY)
    assert fix.effect.endswith("costs 10 more")


def test_under_a_spread_a_target_may_need_only_a_deadline():
    schedule = solve(make([task("Long", 9), task("Late", 1, earliest_start=3)]))
    (fix,) = fixes_for_target(schedule, sooner_by(schedule, 2 * DAY))
    assert solve(fix.apply(schedule.plan)).finish.max() == 10 * DAY
