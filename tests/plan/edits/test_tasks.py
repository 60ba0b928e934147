from datetime import date

import numpy as np
import pytest

from tests.plans import DAY, fair, link, make, task
from tropigui import PlanError
from tropigui.plan import edits
from tropigui.plan.edits.calendar import with_calendar, with_units
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.records.write import stated_rows
from tropigui.plan.time import points
from tropigui.plan.time.units import HOUR, Units
from tropigui.schedule.solve import solve


def pairs(plan):
    return [record["from"] + record["to"] for record in stated_rows(plan, "links")]


def test_an_edit_shares_what_it_does_not_touch():
    plan = fair()
    renamed = edits.set_task_values(plan, 1, name="Other")
    assert renamed.tasks.changed_since(plan.tasks) == {"name"}
    assert plan.tasks.name[1] == "Wire lights"
    assert renamed.same_problem(plan)
    assert not edits.set_task_values(plan, 1, duration=0).same_problem(plan)
    assert edits.set_task_values(plan, 1, name="Wire lights") is plan


def test_links_follow_their_tasks_when_rows_go_or_move():
    assert pairs(edits.remove(fair(), task_rows=[1])) == ["DC"]
    assert pairs(edits.remove(fair(), task_rows=[0], link_rows=[2])) == ["BC"]
    moved = edits.move_tasks(fair(), np.array([2, 3]), before=0)
    assert (list(moved.tasks.id), pairs(moved)) == (list("CDAB"), ["AB", "BC", "DC"])


def test_deleting_copies_only_the_columns_that_vary():
    plan = edits.set_task_values(fair(), 2, notes="Launch")
    left = edits.remove(plan, task_rows=[1]).tasks
    assert (list(left.notes), list(left.sync_group)) == (["", "Launch", ""], [""] * 3)
    assert left.sync_group.strides == (0,) and left.notes.strides != (0,)


def test_an_appended_copy_gets_fresh_ids_and_keeps_its_inner_links():
    plan = append_plan(fair(), edits.pick_tasks(fair(), np.array([0, 1])))
    assert list(plan.tasks.id[4:]) == ["7", "8"]
    assert pairs(plan)[3:] == ["78"]
    assert len(set(plan.tasks.key)) == 6


@pytest.mark.parametrize(
    "values",
    [
        {"id": "A"},
        {"id": " "},
        {"duration": -1},
        {"duration": 10**15},
        {"latest_start": points.dated(date(2026, 3, 2))},
    ],
)
def test_no_edit_makes_a_plan_that_a_file_could_not_hold(values):
    with pytest.raises(PlanError):
        edits.set_task_values(fair(), 1, **values)


def test_removing_the_calendar_keeps_the_schedules():
    tasks = [task("A", 2, latest_start="2026-03-07"), task("B", "3h", earliest_finish="2026-03-10")]
    dated = make(
        tasks, [link("A", "B", 1)], calendar={"start": "2026-03-02"}, deadline="2026-03-13"
    )
    before, after = solve(dated), solve(with_calendar(dated, None))
    assert after.plan.deadline == 10 * DAY
    assert (after.optimum.theta, *after.optimum.earliest, *after.optimum.latest) == (
        before.optimum.theta,
        *before.optimum.earliest,
        *before.optimum.latest,
    )


def test_a_shorter_day_keeps_either_the_hours_or_the_days():
    short = Units(hours_per_day=6)
    assert solve(with_units(fair(), short)).optimum.theta == 40 * HOUR
    assert solve(with_units(fair(), short, keep_days=True)).optimum.theta == 30 * HOUR
