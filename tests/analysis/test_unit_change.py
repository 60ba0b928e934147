"""Other units change how times read, and no date."""

import io
import random
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import pytest

from tests.plans import link, make, reopened, task
from tests.schedule.rich_plans import clocked_record, moment, rich_record
from tropigui.analysis.tracking.new_baseline import with_baseline_of
from tropigui.analysis.unit_change import in_other_units
from tropigui.formats import tropi
from tropigui.plan.edits.calendar import with_units
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.points import dated
from tropigui.plan.time.units import UNITS, Units
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.solve import solve

START = {"start": "2026-03-02"}


def dates(plan):
    result = solve(plan)
    schedule = result.least_late if isinstance(result, RuleConflict) else result
    return schedule and [ends.tolist() for ends in schedule.timeline.spans(schedule.times)]


def with_bare_dates(record, draw):
    for each in record["tasks"]:
        for field, days in (("earliest_finish", (1, 12)), ("latest_start", (10, 25))):
            if draw.random() < 0.4:
                each[field] = moment(24 * draw.randint(*days))[:10]
    return record


def random_plan(seed, kind):
    draw = random.Random(seed)
    record = clocked_record(seed) if kind == "clocks" else rich_record(seed)
    if kind != "numbers":
        record = with_bare_dates({"calendar": START} | record, draw)
    plan = replace(read_plan(record), at=Decimal(draw.choice(["0", "0", "0.37", "1"])))
    result = solve(plan)
    return plan if isinstance(result, RuleConflict) else with_baseline_of(plan, result, "Agreed")


@pytest.mark.parametrize("kind", ["numbers", "dates", "clocks"])
def test_no_date_and_no_length_changes(kind):
    compared = 0
    for seed in range(60):
        plan, draw = random_plan(seed, kind), random.Random(-seed)
        units = Units(draw.choice(UNITS), draw.choice([6, 7.5, 10, 24]), draw.choice([4, 5, 7]))
        change = in_other_units(plan, units)
        after = change.plan
        assert after.changed_settings(plan) == {"units"}
        assert (after.links, after.phases) == (plan.links, plan.phases)
        assert after.tasks.changed_since(plan.tasks) <= {"latest_start", "earliest_finish", "held"}
        if before := dates(plan):
            compared += 1
            assert dates(reopened(after)) == before, seed
        if kind != "clocks" and plan.at == 0:
            assert change.held == 0, seed
    assert compared > 20


@pytest.mark.parametrize(
    ("seed", "units"),
    [(135, Units("day", 7.25)), (231, Units("minute", 7.5)), (364, Units("minute", 6))],
)
def test_a_finer_unit_changes_no_theta_on_several_calendars(seed, units):
    plan = random_plan(seed, "clocks")
    assert dates(in_other_units(plan, units).plan) == dates(plan)


def test_only_a_window_that_would_shift_gets_a_time_of_day():
    windows = {"earliest_start": "2026-03-03", "earliest_finish": "2026-03-11"}
    plan = make([task("A", 2, latest_start="2026-03-13", **windows)], calendar=START)
    tasks = with_units(plan, Units("day", 10)).tasks
    assert tasks.earliest_finish[0] == dated(datetime(2026, 3, 11, 17))
    assert tasks.latest_start[0] == dated(datetime(2026, 3, 13, 8))
    assert tasks.earliest_start[0] == plan.tasks.earliest_start[0]
    assert with_units(plan, Units("week")).tasks == plan.tasks


def test_keeping_days_scales_every_working_time_and_no_other():
    def written(hours):
        tasks = [
            task("A", 4, actual_start=1, remaining=2, latest_finish=30, sync_group="g", parent="P"),
            task("B", "3ed", earliest_start=-1, earliest_finish="2026-03-11", sync_group="g"),
        ]
        return make(
            tasks,
            [link("A", "B", -1, max_lag=6), link("A", "B", "2eh")],
            phases=[{"id": "P", "latest_finish": 35}],
            group_limits={"g": {"makespan": 20}},
            calendar=START,
            hours_per_day=hours,
            tolerance=1,
            status_date=2,
            deadline=40,
        )

    assert to_text(with_units(written(8), Units("day", 10), keep_days=True)) == to_text(written(10))


def to_text(plan):
    tropi.write(stream := io.BytesIO(), plan)
    return stream.getvalue()
