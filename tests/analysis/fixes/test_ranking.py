"""Every fix does what it says, on plans of every kind."""

import re
from itertools import count

import numpy as np
import pytest

from tests.oracle import Program, random_record
from tests.plans import DAY, link, make, task
from tests.schedule.rich_plans import clocked_record, rich_record
from tests.seeds import seeds
from tropigui.analysis.fixes.ranking import ranked_fixes
from tropigui.plan.records.read import read_plan
from tropigui.plan.records.write import stated_rows, stated_settings
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


def told(plan, **options):
    return [(x.text, x.effect) for x in ranked_fixes(solve(plan), **options) if x.leads]


def shell(**settings):
    """The roof decides, but the bricks are only a day behind."""
    tasks = [task("Frame", 1), task("Roof", 10), task("Brick", 9), task("Cure", 1), task("End", 0)]
    pairs = ["Frame Roof", "Frame Brick", "Roof Cure", "Brick Cure", "Cure End"]
    links = [link(*pair.split(), type="FS") for pair in pairs]
    return make(tasks, links, objective="finish", **settings)


def test_a_fix_states_what_it_really_recovers_and_asks_for_no_more():
    assert told(shell(deadline=9)) == [
        (
            "Shorten Roof from 10 days to 9 days",
            "Recovers 1 of 3 days; then Brick decides",
        ),
        ("Move the deadline to day 12", "On time: recovers 3 days"),
    ]
    assert not any("to 0 days" in x.text for x in ranked_fixes(solve(shell(deadline=9))))


def test_finishing_sooner_may_cost_theta():
    plan = make([task("Long", 9), task("Late", 1, earliest_start=3)])
    assert ("Finish as soon as possible", "θ 0 → 3 days, finish 3 days sooner") in told(
        plan, finish=True
    )


def test_a_started_task_gives_up_only_remaining_work():
    plan = make([task("A", 9, actual_start=0)], status_date=3, deadline=7)
    fix = next(x for x in ranked_fixes(solve(plan)) if "remaining" in x.text)
    fixed = fix.apply(plan)
    assert (fixed.tasks.remaining[0], fixed.tasks.duration[0]) == (4 * DAY, 9 * DAY)


@pytest.mark.parametrize("duration", [1, "2h", 0])
@pytest.mark.parametrize("upper", ["latest_start", "latest_finish"])
@pytest.mark.parametrize("lower", ["earliest_start", "earliest_finish"])
def test_a_dated_bound_is_fixed_with_a_date(lower, upper, duration):
    tasks = [
        task("A", duration, **{lower: "2026-03-11"}),
        task("B", duration, **{upper: "2026-03-07"}),
    ]
    plan = make(tasks, [link("A", "B", 1)], calendar={"start": "2026-03-02"})
    moves = [x for x in ranked_fixes(solve(plan)) if x.text.startswith("Move")]
    assert len(moves) == 2
    for fix in moves:
        assert "Mar 2026" in fix.text
        assert isinstance(solve(fix.apply(plan)), Schedule)


@pytest.mark.parametrize("seed", seeds(40))
def test_the_stated_theta_is_that_of_a_linear_program(seed):
    plans = (read_plan(random_record(k)) for k in count(100 * seed))
    plan = next(each for each in plans if ranked_fixes(solve(each)))
    found = solve(plan)
    for fix in ranked_fixes(found)[:3]:
        fixed = fix.apply(plan)
        links = [x for x in stated_rows(fixed, "links") if not x.get("ignored")]
        record = {"objective": plan.objective, **stated_settings(fixed), "links": links}
        record["tasks"] = [{"duration": 0} | x for x in stated_rows(fixed, "tasks")]
        theta = Program(record).theta()
        if isinstance(found, Schedule) and plan.objective == "finish":
            stated = re.match(r"Finish ([\d.]+) (day|hour|minute)", fix.effect)
            days = float(stated[1]) / {"day": 1, "hour": 8, "minute": 480}[stated[2]]
            assert found.optimum.theta / DAY - days == pytest.approx(theta, abs=1e-3)
        elif isinstance(found, Schedule):
            stated = re.match(r"θ .*?→ ([\d.]+) (day|hour|minute)", fix.effect)
            days = float(stated[1]) / {"day": 1, "hour": 8, "minute": 480}[stated[2]]
            assert days == pytest.approx(theta, abs=1e-3) and theta < found.optimum.theta / DAY
        else:
            mends = (
                fix.effect.startswith(("On time", "Ends the conflict")) and "but" not in fix.effect
            )
            assert mends == (theta is not None)


@pytest.mark.parametrize("seed", [*seeds(60), 131, 188])
@pytest.mark.parametrize("record", [rich_record, clocked_record])
def test_every_failing_plan_has_a_way_out_that_leaves_the_past_alone(record, seed):
    plan = read_plan(record(seed))
    found = solve(plan)
    fixes = ranked_fixes(found, finish=seed % 2)
    if isinstance(found, RuleConflict):
        assert fixes and fixes[0].leads
    if isinstance(found, RuleConflict) and found.least_late:
        assert any(
            x.effect.startswith(("On time", "Recovers")) and " of " not in x.effect.split(";")[0]
            for x in fixes
        )
    done = plan.tasks.actual_finish != ABSENT
    for fix in fixes:
        fixed = fix.apply(plan)
        assert not fixed.tasks.changed_since(plan.tasks) & {"actual_start", "actual_finish"}
        assert fixed.status_date == plan.status_date
        assert np.array_equal(fixed.tasks.duration[done], plan.tasks.duration[done])
        if isinstance(allowing_late(found), Schedule):
            assert isinstance(allowing_late(solve(fixed)), Schedule)
