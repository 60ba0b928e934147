"""Levelling against trying every order, and the promise that no later change overloads anything."""

import itertools
import random
import threading
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tests.analysis.levelling.crews import crewed_record, hard_plan, overloaded
from tests.plans import DAY, link, make, task
from tropigui.analysis.levelling import search, swap_order
from tropigui.analysis.levelling.formulation import Formulation
from tropigui.analysis.levelling.level import level
from tropigui.analysis.levelling.outcome import Watch
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.sentences import outcome_sentences
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError

SEEDS = 12
CRANE = [{"id": "crane", "name": "Crane"}]
MIXES = [
    (),
    ("windows", "lags"),
    ("groups",),
    ("groups", "limits"),
    ("phases", "windows"),
    ("progress",),
    ("lags", "progress", "phases", "limits"),
]


def lifts(**settings):
    tasks = [
        task("A", 2, name="Lift beams", uses={"crane": 1}),
        task("B", 5, name="Lift plant", uses={"crane": 1}),
        task("C", 4, name="Bolt beams"),
    ]
    record = {"objective": "finish", "resources": CRANE, **settings}
    return make(tasks, [link("A", "C", type="FS")], **record)


def added(outcome):
    links, ids = outcome.after.plan.links, outcome.plain.tasks.id
    rows = range(len(outcome.plain.links), len(links))
    return [(ids[links.source[k]], ids[links.target[k]], links.resource[k]) for k in rows]


def every_order(record, orders=()):
    """The schedule of each way to put, in every set that would overload, one task after another."""
    links = [*record["links"], *(link(a, b, type="FS") for a, b in orders)]
    schedule = allowing_late(solve(make(**record | {"links": links})))
    if not isinstance(schedule, Schedule):
        return
    tasks = {x["id"]: x for x in record["tasks"]}
    inside = {k: [x for x in tasks if k in (x, tasks[x].get("parent"))] for k in [*tasks, "P", "Q"]}
    firm = [x for x in links if x.get("type") == "FS" and x["lag"] >= 0]
    before = {(a, b) for x in firm for a in inside[x["from"]] for b in inside[x["to"]]}
    before = {(a, b) for a, b in before if "actual_finish" not in tasks[b]}
    for middle in tasks:
        before |= {(a, b) for a in tasks for b in tasks if {(a, middle), (middle, b)} <= before}
    working = [name for name, work in zip(tasks, schedule.timeline.work, strict=True) if work]
    for size in range(2, len(working) + 1):
        for crowd in itertools.combinations(working, size):
            pairs = list(itertools.permutations(crowd, 2))
            for resource in record["resources"] if before.isdisjoint(pairs) else ():
                amounts = [tasks[x]["uses"].get(resource["id"], 0) for x in crowd]
                allowed = [pair for pair in pairs if "actual_start" not in tasks[pair[1]]]
                if all(amounts) and sum(amounts) > resource["capacity"] and allowed:
                    for pair in allowed:
                        yield from every_order(record, (*orders, pair))
                    return
    yield schedule


def lateness(schedule):
    return max((missed.by for missed in schedule.optimum.missed), default=0)


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_theta_and_then_the_finish_are_the_least_of_any_order(features):
    proved = 0
    for seed in range(SEEDS):
        record = crewed_record(seed, 4, features)
        on_time = [x.optimum for x in every_order(record) if not x.optimum.missed]
        outcome = level(make(**record), 20)
        if outcome.status == "impossible":
            assert not on_time, seed
        elif outcome.status == "optimal":
            found = outcome.after.optimum
            assert found.theta == outcome.bound == min(x.theta for x in on_time), seed
            if "groups" not in features:
                last = min(_finish(x) for x in on_time if x.theta == found.theta)
                assert _finish(found) == last, seed
        else:
            assert not Formulation(outcome.plain, tuple(Goal)).is_exact, seed
        proved += outcome.status == "optimal"
    assert proved > SEEDS // 3


def _finish(optimum):
    return (optimum.earliest + optimum.timeline.work).max()


def test_lateness_comes_first_where_it_is_allowed():
    late = 0
    for seed in range(SEEDS):
        record = crewed_record(seed, 4, ["windows"]) | {"deadline": 7}
        outcome = level(make(**record), 20, allow_late=True)
        assert lateness(outcome.after) == min(map(lateness, every_order(record))), seed
        late += lateness(outcome.after) > lateness(outcome.before)
    assert late > 2


def test_the_finish_comes_first_if_the_deadline_is_the_soonest():
    for seed in range(SEEDS):
        record = crewed_record(seed, 4, ["groups"]) | {"deadline": "soonest"}
        outcome = level(make(**record), 20)
        least = min((x.optimum.soonest, x.optimum.theta) for x in every_order(record))
        assert (outcome.after.optimum.soonest, outcome.after.optimum.theta) == least, seed
        assert outcome.status == "optimal"


def test_on_several_clocks_only_what_is_least_is_called_so():
    least_found = 0
    for seed in range(SEEDS // 2):
        record = crewed_record(seed, 3, ["calendars"]) | {"objective": "finish"}
        outcome, least = (
            level(make(**record), 20),
            min(x.optimum.theta for x in every_order(record)),
        )
        assert outcome.bound <= least <= outcome.after.optimum.theta, seed
        assert (outcome.status == "optimal") == (outcome.bound == outcome.after.optimum.theta)
        least_found += outcome.after.optimum.theta == least
    assert least_found >= SEEDS // 2 - 1


@pytest.mark.parametrize("features", [*MIXES, ("calendars", "progress")], ids="+".join)
def test_no_later_duration_and_no_slider_position_overloads(features):
    checked = 0
    for seed in range(SEEDS // 3):
        dice, plan = random.Random(seed), make(**crewed_record(seed, 12, features))
        outcome = level(plan, 0.1, allow_late=True)
        if not outcome.after:
            continue
        levelled = outcome.after.plan
        assert not outcome.after.timeline.started[levelled.links.target[len(plan.links) :]].any()
        for _ in range(4):
            durations = [dice.randint(1, 9) * DAY for _ in range(12)]
            tasks = levelled.tasks.with_values(slice(None), duration=durations)
            # Work that was over, and has come back to life, was never given a turn.
            over = np.flatnonzero(outcome.after.timeline.work == 0)
            tasks = tasks.with_values(over, duration=plan.tasks.duration[over])
            result = allowing_late(solve(replace(levelled, tasks=tasks, tolerance=20 * DAY)))
            for at in ("0", "0.3", "0.7", "1") if isinstance(result, Schedule) else ():
                assert not overloaded(result.following(replace(result.plan, at=Decimal(at)))), seed
                checked += 1
    assert checked >= 16


def test_levelling_replaces_its_own_links_and_says_what_it_cost():
    outcome = level(level(lifts(), 5).after.plan, 5)
    assert added(outcome) == [("A", "B", "crane")]
    assert outcome.answer() == {"status": "optimal", "theta": 7, "bound": 7, "links": 1}
    assert outcome_sentences(outcome) == (
        "Levelled with 1 link. θ goes from 6 days to 7 days, which is proved least."
        " The soonest finish is 1 day later."
    )


def test_no_link_is_added_that_finish_start_links_imply():
    tasks = [task(name, uses={"crane": 1}) for name in "ABC"] + [task("M", 0)]
    links = [link("A", "M", type="FS"), link("M", "B", 1, type="FS"), link("B", "C", 5)]
    assert added(level(make(tasks, links, resources=CRANE), 5)) == [("B", "C", "crane")]


def test_started_work_lends_the_crane_to_a_task_that_it_waits_for():
    tasks = [task(name, 3, uses={"crane": 1}) for name in "ABC"]
    tasks[1]["actual_start"] = 0
    plan = make(tasks, [link("A", "B", type="FS")], resources=CRANE, status_date=1)
    assert added(level(plan, 5)) == [("B", "C", "crane")]


def test_all_wait_for_an_overload_among_started_tasks_to_end():
    tasks = [task(name, 3, uses={"crane": 1}, actual_start=0) for name in "AB"]
    outcome = level(make([*tasks, task("C", uses={"crane": 1})], resources=CRANE), 5)
    assert sorted(added(outcome)) == [("A", "C", "crane"), ("B", "C", "crane")]


def test_a_failure_names_its_cause():
    late = level(lifts(deadline=6), 5)
    assert (late.status, late.may_be_late) == ("impossible", True)
    assert "Lift beams and Lift plant cannot take turns with Crane" in outcome_sentences(late)
    assert level(lifts(deadline=6), 5, allow_late=True).answer()["theta"] == 7

    tasks = [task(name, 3, uses={"crane": 1, "crew": 1}) for name in "ABCDE"]
    resources = [*CRANE, {"id": "crew", "capacity": 4}]
    tied = level(make(tasks, [link("B", "D", max_lag=1)], resources=resources, deadline=99), 5)
    assert (tied.status, tied.may_be_late) == ("impossible", False)
    assert "keep B and D from taking turns with Crane." in outcome_sentences(tied)

    greedy = level(make([task("A", uses={"crane": 1.5})], resources=CRANE), 5)
    assert outcome_sentences(greedy).startswith("A needs 1.5 of Crane, but the capacity is 1")
    assert level(lifts(deadline=3), 5).conflict


def test_the_genetic_search_serves_alone_on_a_plan_too_large_to_model(monkeypatch):
    monkeypatch.setattr(search, "LARGEST_MODEL", 0)
    outcome = level(make(**crewed_record(3, 80, ["phases"])), 0.5)
    assert outcome.before.optimum.theta < outcome.bound <= outcome.after.optimum.theta
    assert not overloaded(outcome.after)


@pytest.mark.parametrize("room", [4, 3])
def test_cycles_of_maximum_lags_are_ordered_or_blamed_one_by_one(room, monkeypatch):
    """In each cycle the longest lift must go last, which placing by priority does not find."""
    monkeypatch.setattr(search, "LARGEST_MODEL", 0)
    monkeypatch.setattr(search, "_SMALL", 0)
    tasks, links = [], []
    for k in range(10):
        names = [f"{letter}{k}" for letter in "ABC"]
        tasks += [
            task(x, days, uses={"crane": 1}) for x, days in zip(names, (9, 2, 2), strict=True)
        ]
        most = room if k == 7 else 4
        links += [link(a, b, -most, max_lag=most) for a, b in itertools.combinations(names, 2)]
    outcome = level(make(tasks, links, resources=CRANE, objective="finish"), 20)
    if room == 4:
        assert outcome.answer()["theta"] == 130
    else:
        assert "keep A7, B7 and C7 from" in outcome_sentences(outcome)


def test_stopping_keeps_the_best_and_cancelling_leaves_no_thread():
    plan, watch, threads = (
        hard_plan(),
        Watch(),
        threading.active_count(),
    )
    search.place.compiled()

    def stop(_):
        watch.enough = watch.theta is not None

    outcome = level(plan, 1e6, progress=stop, watch=watch)
    assert outcome.after.optimum.theta <= watch.theta

    def cancel(_):
        if watch.theta is not None:
            raise Cancelled

    with pytest.raises(Cancelled):
        level(plan, 1e6, progress=cancel, watch=(watch := Watch()))
    assert threading.active_count() == threads


def test_swapping_two_turns_keeps_the_plan_free_of_overloads():
    swaps = 0
    for seed in range(8):
        plan = level(make(**crewed_record(seed, 8)), 0.1).after.plan
        for row in plan.links.rows_with("resource")[:3].tolist():
            first, second = plan.links.source[row], plan.links.target[row]
            try:
                after = solve(replace(swap_order.swapped(plan, row), tolerance=9 * DAY))
            except PlanError as error:
                assert "from going before" in str(error)
                continue
            assert after.finish[second] <= after.start[first]
            for at in map(Decimal, ("0", "0.5", "1")):
                assert not overloaded(after.following(replace(after.plan, at=at)))
            swaps += 1
    assert swaps > 10
