import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from tests.oracle import Program, random_record
from tests.plans import DAY, fair, long_record, make, task
from tropigui.plan import edits
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.points import ABSENT
from tropigui.schedule import holds
from tropigui.schedule.explain.summary import suspension_notice, why_slider_is_stuck
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve

FEASIBLE = [
    s for s in range(90) if not isinstance(solve(read_plan(random_record(s))), RuleConflict)
]


def schedule(plan):
    return solve(plan)


def days(plan):
    return list(schedule(plan).start / DAY)


@pytest.mark.parametrize("seed", FEASIBLE)
def test_every_choice_is_optimal_and_holds_apply_in_order(seed):
    record, draw = random_record(seed), random.Random(seed)
    free = schedule(read_plan(record))
    ranges = list(zip(free.optimum.earliest / DAY, free.optimum.latest / DAY, strict=True))
    held = {k: draw.choice([*ends, ends[1] + 1]) for k, ends in enumerate(ranges) if k % 3}
    plan = edits.set_task_values(
        free.plan, list(held), held=[round(v * DAY) for v in held.values()]
    )
    chosen = free.following(replace(plan, at=Decimal(draw.randint(0, 100)) / 100))

    program, theta, kept = Program(record), free.optimum.theta / DAY, {}
    for row, start in held.items():
        if start <= ranges[row][1] and program.extreme(theta, 1, kept | {row: start}) is not None:
            kept[row] = start
    assert list(chosen.holds.active) == list(kept)
    assert chosen.start[list(kept)] / DAY == pytest.approx(list(kept.values()))
    assert program.theta(dict(enumerate(chosen.start / DAY))) == pytest.approx(theta, abs=1e-5)


@pytest.mark.parametrize("groups", [0, 7])
@pytest.mark.parametrize("objective", OBJECTIVE_NAMES)
@pytest.mark.parametrize("few", [1, 16, 512])
def test_many_clashing_holds_give_what_one_at_a_time_gives(few, objective, groups, monkeypatch):
    monkeypatch.setattr(holds, "_FEW_HOLDS", few)
    record, draw = long_record(120), np.random.default_rng(few)
    for row, entry in enumerate(record["tasks"]):
        entry |= {"latest_start": None, "sync_group": row % groups if groups else None}
    ends = draw.choice([str(entry["id"]) for entry in record["tasks"]], (200, 2)).tolist()
    record["measure"] = [{"from": j, "to": i, "weight": k % 5} for k, (j, i) in enumerate(ends)]
    schedules = solve(read_plan(record | {"objective": objective, "deadline": 60}))
    held = (
        draw.integers(schedules.optimum.earliest // DAY, schedules.optimum.latest // DAY + 1) * DAY
    )
    kept = np.full(len(held), ABSENT)
    for row, start in enumerate(held):
        so_far = holds.apply_holds(schedules.optimum, kept)
        if so_far.lower[row] <= start <= so_far.upper[row]:
            kept[row] = start
    found, expected = (
        holds.apply_holds(schedules.optimum, held),
        holds.apply_holds(schedules.optimum, kept),
    )
    assert list(found.active) == list(np.flatnonzero(kept != ABSENT))
    assert (list(found.lower), list(found.upper)) == (list(expected.lower), list(expected.upper))
    assert len(found.suspended) > 10


def test_the_slider_keeps_whole_days_and_takes_its_position_exactly():
    assert days(fair(choice={"at": 0.5})) == [2, 4, 7, 4]
    # In binary, 0.29 * 100 is just under 29.
    assert days(make([task("A", latest_start=100)], choice={"at": 0.29})) == [29]
    assert days(replace(fair(), at=Decimal("0." + "9" * 25))) == [3, 5, 8, 7]


def test_a_hold_moves_only_what_must_move():
    assert days(fair(choice={"held": {"D": 6}})) == [2, 4, 7, 6]
    assert days(fair(choice={"at": 1, "held": {"D": 2}})) == [2, 4, 7, 2]


def test_a_bar_can_be_dragged_as_far_as_the_other_holds_allow():
    held = schedule(fair(choice={"held": {"A": 2, "D": 6}}))
    assert held.range_for_dragging(3) == (2 * DAY, 6 * DAY)


def test_a_hold_without_room_is_suspended_by_name():
    chosen = schedule(fair(choice={"held": {"A": 1, "D": 8}}))
    assert list(chosen.start / DAY) == [1, 3, 6, 1]
    assert suspension_notice(chosen).endswith(": Print tickets")


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        (make([task("A", 3)]), "later than day 3"),
        (make([task("A", 3)], deadline=3), "later than day 3"),
        (make([task("A", 3, latest_start=0)], deadline=3), "No other schedule"),
        (make([task("A", 3)], deadline=3, objective="finish"), "No other schedule"),
        (make([task("A", 3)], deadline=9, choice={"held": {"A": 1}}), "held bars"),
    ],
)
def test_a_slider_that_cannot_move_says_why(plan, reason):
    assert reason in why_slider_is_stuck(schedule(plan))


def test_a_slider_with_room_has_no_excuse():
    assert why_slider_is_stuck(schedule(make([task("A", 3)], deadline=4))) == ""
