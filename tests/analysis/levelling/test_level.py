"""Levelling against trying every order, and the promise that no later change overloads anything."""

import itertools
import random
import threading
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tests.analysis.levelling.crews import (
    crewed_record,
    hard_plan,
    overloaded,
    shift_record,
    working_hours,
)
from tests.plans import DAY, link, make, task
from tests.seeds import seeds
from tropigui.analysis.levelling import swap_order
from tropigui.analysis.levelling.level import level
from tropigui.analysis.levelling.outcome import Watch
from tropigui.analysis.levelling.searches import search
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
    firm = [x for x in links if x.get("type") == "FS" and "-" not in str(x["lag"])]
    before = {(a, b) for x in firm for a in inside[x["from"]] for b in inside[x["to"]]}
    before = {(a, b) for a, b in before if "actual_finish" not in tasks[b]}
    for middle in tasks:
        before |= {(a, b) for a in tasks for b in tasks if {(a, middle), (middle, b)} <= before}
    working = [name for name, work in zip(tasks, schedule.timeline.work, strict=True) if work]
    works = dict(zip(tasks, working_hours(schedule), strict=True))
    for size in range(2, len(working) + 1):
        for crowd in itertools.combinations(working, size):
            pairs = list(itertools.permutations(crowd, 2))
            can_meet = before.isdisjoint(pairs) and np.all([works[x] for x in crowd], axis=0).any()
            for resource in record["resources"] if can_meet else ():
                amounts = [tasks[x]["uses"].get(resource["id"], 0) for x in crowd]
                if all(amounts) and sum(amounts) > resource["capacity"]:
                    for pair in pairs:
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
        else:
            assert outcome.status == "optimal", seed
            assert outcome.bound == outcome.after.optimum.theta, seed
            assert ranked(outcome.after.optimum) == min(map(ranked, on_time)), seed
            proved += 1
    assert proved > SEEDS // 3


def ranked(optimum):
    thetas = sorted(optimum.thetas.tolist(), reverse=True)
    finish = optimum.timeline.instants(optimum.earliest, slice(None), True).max()
    first = optimum.timeline.plan.objective == "finish-then-spread"
    return (finish, thetas) if first else (thetas, finish)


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


@pytest.mark.parametrize("seed", seeds(60))
def test_on_several_clocks_the_order_is_the_best_of_all_or_proved_not_to_exist(seed):
    record = shift_record(seed, 4)
    on_time = [x.optimum for x in every_order(record) if not x.optimum.missed]
    outcome = level(make(**record), 60)
    assert outcome.status == ("optimal" if on_time else "impossible")
    if on_time:
        assert ranked(outcome.after.optimum) == min(map(ranked, on_time))
        for at in map(Decimal, ("0", "0.5", "1")):
            assert not overloaded(outcome.after.following(replace(outcome.after.plan, at=at)))


def test_a_tolerance_does_not_spoil_the_order():
    for seed in seeds(18):
        record = shift_record(seed, 4)
        strict, eased = (level(make(**record, tolerance=x), 60).answer() for x in (0, 9))
        assert (eased["status"], eased["theta"]) == (strict["status"], strict["theta"]), seed


def test_a_day_task_and_a_night_task_share_a_loader_but_elapsed_work_waits_for_both():
    tasks = [
        task("Day", 16, uses={"crane": 1}),
        task("Night", 16, uses={"crane": 1}, calendar="Nights"),
    ]
    record = shift_record(0, 2) | {"objective": "finish", "links": [], "deadline": "2027-04-01"}
    assert added(level(make(**record | {"tasks": tasks}), 20)) == []
    tasks.append(task("Cure", "5eh", uses={"crane": 1}, earliest_start="2027-03-04T08:00"))
    links = added(level(make(**record | {"tasks": tasks}), 20))
    assert sorted(links) == [("Day", "Cure", "crane"), ("Night", "Cure", "crane")]


@pytest.mark.parametrize(("away", "count"), [([], 1), (["2027-03-20"], 0)])
def test_calendars_that_meet_on_one_odd_day_take_turns_unless_it_is_a_day_away(away, count):
    tasks = [task("Day", 40, uses={"crane": 1}), task("Other", 9, uses={"crane": 1, "crew": 1})]
    tasks[1]["calendar"] = "Weekend"
    record = shift_record(0, 2) | {"tasks": tasks, "links": [], "deadline": "2027-05-01"}
    record["calendar"] = {"start": "2027-03-03", "exceptions": {"2027-03-20": ["09:00-10:00"]}}
    record["resources"][1]["away"] = away
    assert level(make(**record), 20).link_count == count


def test_every_group_counts_under_each():
    """The wide group sets θ in any order, and the lone lift must not split the pair."""
    tasks = [task(x, 1, sync_group="wide") for x in "VW"]
    tasks += [task(x, 1, uses={"crane": 1}, sync_group="pair") for x in "AB"]
    tasks += [task("Lone", 4, uses={"crane": 1}, earliest_start=1), task("Tail", 30)]
    tasks[3]["earliest_start"] = 5
    links = [link("V", "W", 9), link("A", "Tail")]
    outcome = level(make(tasks, links, resources=CRANE, tighten="each"), 20)
    assert (outcome.status, outcome.after.optimum.thetas.tolist()) == ("optimal", [9 * DAY, DAY])


@pytest.mark.parametrize("seed", seeds(12))
def test_levelling_again_with_no_time_never_makes_a_valid_order_worse(seed):
    record = shift_record(seed, 14) | {"deadline": "2027-06-01"}
    record["links"] = [{k: v for k, v in x.items() if k != "max_lag"} for x in record["links"]]
    first = level(make(**record), 0.3).after
    assert ranked(level(first.plan, 0).after.optimum) <= ranked(first.optimum)


def test_an_order_that_new_work_has_spoilt_is_mended():
    tasks = [task(x, 2, uses={"crane": 1}, earliest_start=5 * (x == "N")) for x in "ABCN"]
    links = [link(a, b, type="FS", resource="crane") for a, b in ("CB", "BA")]
    outcome = level(make(tasks, links, resources=CRANE, objective="finish"), 20)
    assert [x[:2] for x in added(outcome)] == [("C", "B"), ("B", "A"), ("A", "N")]


def test_on_several_clocks_the_search_goes_on_until_it_is_stopped():
    record = shift_record(1, 40) | {"deadline": "2028-01-01", "links": [], "objective": "makespan"}
    watch, reports = Watch(), []

    def stop_late(_):
        reports.append(watch.theta)
        watch.enough = len(reports) > 500 and watch.theta is not None

    outcome = level(make(**record), 1e6, progress=stop_late, watch=watch)
    assert watch.enough and outcome.status == "feasible" and not overloaded(outcome.after)


@pytest.mark.parametrize("use", ["16h", [{"amount": 1, "after": "0d", "for": "1d"}]])
def test_nothing_is_called_proved_where_only_the_peak_of_a_use_counts(use):
    tasks = [task("A", 3, uses={"crane": use}), task("B", 3, uses={"crane": 1})]
    record = {"resources": CRANE, "objective": "finish"}
    outcome = level(make(tasks, **record), 20)
    assert outcome.answer() == {"status": "feasible", "theta": 6, "bound": 3, "links": 1}
    tight = level(make(tasks, deadline=4, **record), 20)
    assert tight.status == "unknown"
    assert outcome_sentences(tight).endswith("Look at A and B, which compete for Crane.")


def test_sentences_leave_out_figures_that_say_nothing():
    outcome = level(lifts(objective="finish-then-spread"), 20)
    assert outcome_sentences(outcome) == (
        "Levelled with 1 link. The soonest finish is 1 day later. No order finishes sooner."
    )
    unproved = replace(level(lifts(), 20), status="feasible", bound=0)
    assert outcome_sentences(unproved).endswith("1 day later. Another order may finish sooner.")
    no_later = replace(unproved, before=unproved.after)
    assert outcome_sentences(no_later) == "Levelled with 1 link. No order finishes sooner."
    together = replace(level(lifts(objective="makespan"), 20), status="feasible", bound=0)
    assert "The spread goes from 6 days to 7 days. It is not proved least." in outcome_sentences(
        together
    )


@pytest.mark.parametrize("features", [*MIXES, ("calendars", "progress")], ids="+".join)
def test_no_later_duration_and_no_slider_position_overloads(features):
    checked = 0
    for seed in range(SEEDS // 3):
        dice, plan = random.Random(seed), make(**crewed_record(seed, 12, features))
        outcome = level(plan, 0.1, allow_late=True)
        if not outcome.after:
            continue
        levelled = outcome.after.plan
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
        "Levelled with 1 link. The soonest finish is 1 day later. No order finishes sooner."
    )


def test_no_link_is_added_that_finish_start_links_imply():
    tasks = [task(name, uses={"crane": 1}) for name in "ABC"] + [task("M", 0)]
    links = [link("A", "M", type="FS"), link("M", "B", 1, type="FS"), link("B", "C", 5)]
    assert added(level(make(tasks, links, resources=CRANE), 5)) == [("B", "C", "crane")]


def test_work_begun_out_of_sequence_blocks_nothing():
    tasks = [task(name, 3, uses={"crane": 1}) for name in "ABC"]
    tasks[1]["actual_start"] = 0
    plan = make(tasks, [link("A", "B", type="FS")], resources=CRANE, status_date=1)
    outcome = level(plan, 5)
    assert outcome.answer()["theta"] == 4 and not overloaded(outcome.after)


def test_started_work_waits_its_turn_only_if_that_gains_something():
    tasks = [task("A", 3, uses={"crane": 1}), task("B", 3, uses={"crane": 1}, actual_start=0)]
    record = {"resources": CRANE, "status_date": 1, "objective": "finish"}
    assert added(level(make(tasks, **record), 5)) == [("B", "A", "crane")]
    urgent = make([*tasks, task("C", 9)], [link("A", "C", type="FS")], **record)
    assert added(level(urgent, 5)) == [("A", "B", "crane")]


def test_started_work_that_has_more_than_there_is_has_it_alone():
    tasks = [task("A", 3, uses={"crane": 2}, actual_start=0), task("B", uses={"crane": 1})]
    assert added(level(make(tasks, resources=CRANE, objective="finish"), 5)) == [
        ("A", "B", "crane")
    ]


def test_on_several_clocks_a_failure_names_the_tasks_in_the_way():
    tasks = [task(x, 8, uses={"crane": 1}, calendar="Six") for x in "AB"] + [task("C", 1)]
    record = shift_record(0, 2) | {"tasks": tasks, "links": [], "deadline": "2027-03-04T10:00"}
    outcome = level(make(**record), 20)
    assert (outcome.status, outcome.may_be_late) == ("impossible", True)
    assert "A and B cannot take turns with crane" in outcome_sentences(outcome)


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
