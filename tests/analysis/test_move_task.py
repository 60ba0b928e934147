"""A pushed task lands where it was put, or is stopped by what no bound of its own mends."""

import numpy as np
import pytest

from tests.oracle import Program, random_record
from tests.plans import DAY, fair, link, make, task
from tests.schedule.rich_plans import clocked_record, rich_record
from tests.seeds import seeds
from tropigui.analysis.move_task import TaskMover
from tropigui.plan.edits.calendar import with_holds
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


@pytest.mark.parametrize("seed", seeds(60))
@pytest.mark.parametrize("record", [rich_record, clocked_record])
def test_the_preview_is_the_schedule_of_the_edited_plan(record, seed):
    schedule = allowing_late(solve(read_plan(record(seed))))
    if not isinstance(schedule, Schedule):
        return
    row, step = seed % len(schedule.times), schedule.optimum.step
    mover = TaskMover(schedule, row)
    for time in (mover.range[0] - 2 * step, mover.range[1] + 2 * step):
        push = mover.to(time)
        assert np.array_equal(allowing_late(solve(push.schedule.plan)).times, push.schedule.times)
        if record is rich_record:
            assert push.schedule.times[row] == time or push.obstacle
        if push.obstacle and not schedule.timeline.finished[row]:
            assert time < push.schedule.times[row]


@pytest.mark.parametrize("seed", seeds(60))
def test_the_cost_is_the_least_theta_with_the_task_at_that_start(seed):
    record = random_record(seed)
    schedule = solve(read_plan(record))
    if isinstance(schedule, Schedule):
        day = int(schedule.optimum.latest[0]) // DAY + 2
        pushed = TaskMover(schedule, 0).to(day * DAY).schedule
        record["tasks"][0] |= {"earliest_start": day, "latest_start": day}
        least = (
            None if pushed.optimum.missed else pytest.approx(pushed.optimum.theta / DAY, abs=1e-6)
        )
        assert Program(record).theta() == least


def test_pushing_back_takes_the_bound_away_again():
    plan = make([task("A", latest_start=0), task("B")], [link("A", "B", 2)])
    later = TaskMover(solve(plan), 1).to(5 * DAY)
    assert later.words == "θ 2 → 5 days, finish 3 days later. Sets “Not before” day 5."
    back = TaskMover(later.schedule, 1).to(0)
    assert back.schedule.plan.tasks.earliest_start[1] == ABSENT
    assert back.schedule.times[1] == 2 * DAY
    assert back.obstacle == "No sooner: B starts at least 2 days after A starts"


def test_a_whole_day_is_stored_as_a_bare_date():
    plan = make([task("A", latest_start=0), task("B")], calendar={"start": "2026-03-02"})
    assert TaskMover(solve(plan), 1).to(5 * DAY).action == "Sets “Not before” Mon 9 Mar 2026"


def test_a_push_names_the_hold_that_it_suspends():
    schedule = solve(with_holds(fair(), 0, DAY))
    assert "suspends the hold of Raise tent" in TaskMover(schedule, 2).to(8 * DAY).cost


def test_facts_stay_and_the_rest_of_a_started_task_moves_by_its_finish():
    tasks = [task("A", actual_start=0, actual_finish=1), task("B", 5, actual_start=1)]
    schedule = solve(make(tasks, status_date=2, objective="finish"))
    assert TaskMover(schedule, 0).to(4 * DAY).words == "A is finished, and its dates are facts."
    assert TaskMover(schedule, 1).to(4 * DAY).action == "Sets “Finish from” day 8"
    assert "status date" in TaskMover(schedule, 1).to(0).obstacle
