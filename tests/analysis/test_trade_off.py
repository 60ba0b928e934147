"""θ against the deadline."""

from dataclasses import replace

import pytest

from tests.oracle import Program, random_record
from tests.plans import DAY, make, task, with_loop
from tests.schedule.rich_plans import clocked_record, rich_record
from tests.seeds import seeds
from tropigui.analysis.trade_off import more_tolerance_helps, trade_off
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


@pytest.mark.parametrize("seed", seeds(40))
def test_each_point_is_the_optimum_of_a_linear_program(seed):
    record = random_record(seed)
    record.pop("deadline", None)
    if (least := Program(record).theta()) is None:
        return
    found = trade_off(read_plan(record))
    for deadline, outcome in zip(found.deadlines, found.figures, strict=True):
        theta = Program(record | {"deadline": deadline / DAY}).theta()
        assert outcome.theta / DAY == pytest.approx(theta, abs=1e-6)
    assert found.figures[-1].theta / DAY == pytest.approx(least, abs=1e-6)
    assert Program(record | {"deadline": found.deadlines[0] / DAY - 0.01}).theta() is None


@pytest.mark.parametrize("seed", seeds(25))
@pytest.mark.parametrize("record", [rich_record, clocked_record])
def test_theta_never_rises_with_the_deadline(record, seed):
    plan = replace(read_plan(record(seed)), deadline=ABSENT)
    found = trade_off(plan)
    assert (found is not None) == isinstance(allowing_late(solve(plan)), Schedule)
    if found:
        thetas = [x.theta for x in found.figures]
        assert len(thetas) > 1 and thetas == sorted(thetas, reverse=True)


def test_a_dated_plan_is_tried_day_by_day():
    plan = make([task("Long", 4), task("Late", earliest_start=2)], calendar={"start": "2026-03-02"})
    found = trade_off(plan)
    assert [x.theta // DAY for x in found.figures] == [2, 1, 0, 0]
    assert found.words(plan) == (
        "The soonest finish is Thu 5 Mar 2026. Waiting until Mon 9 Mar 2026 narrows the spread"
        " from 2 to 0 working days."
    )
    assert trade_off(with_loop(plan)) is None


def test_a_tolerance_cannot_help_where_windows_fix_every_task():
    assert more_tolerance_helps(make([task("A", latest_start=0), task("B")]))
    assert not more_tolerance_helps(make([task("A", latest_start=0), task("B", latest_start=0)]))
