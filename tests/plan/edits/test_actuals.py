import numpy as np
import pytest

from tests.plans import DAY, make, task
from tropigui.analysis.tracking.new_baseline import with_baseline_of
from tropigui.plan import completion
from tropigui.plan.edits import actuals, baselines
from tropigui.plan.text.field_text import reader, to_text
from tropigui.plan.time.units import HOUR, elapsed
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError

MARCH = {"start": "2027-03-01"}  # A Monday.


def typed(plan, field, text, planned=None):
    if field == "percent":
        return actuals.with_percent(plan, 0, completion.parse_percent(text), planned)
    return actuals.with_fact(plan, 0, field, reader(plan, field)[1](text), planned)


def facts(plan):
    return [to_text(plan, k, getattr(plan.tasks, k)[0]) for k in actuals.FACT_FIELDS]


@pytest.mark.parametrize(
    ("duration", "field", "text", "expected"),
    [
        (5, "actual_finish", "2027-03-09", ["2027-03-03", "2027-03-09", ""]),
        (5, "percent", "40%", ["2027-03-11", "", "3d"]),
        (5, "percent", "100", ["2027-03-08", "2027-03-12", ""]),
        (5, "percent", "0", ["", "", ""]),
        (5, "remaining", "7", ["2027-03-15", "", "7d"]),
        (5, "remaining", "0", ["2027-03-08", "2027-03-12", ""]),
        ("4ed", "percent", "50", ["2027-03-13", "", "2ed"]),
        (0, "actual_finish", "2027-03-09", ["2027-03-09 17:00", "2027-03-09", ""]),
        (0, "actual_start", "2027-03-09", ["2027-03-09", "2027-03-09 08:00", ""]),
    ],
)
def test_one_fact_on_an_unstarted_task_brings_the_others(duration, field, text, expected):
    plan = make([task("A", duration)], calendar=MARCH, status_date="2027-03-15")
    assert facts(typed(plan, field, text, solve(plan).bars)) == expected


def test_it_started_as_planned_if_that_was_sooner():
    plan = make([task("A", 5, earliest_start="2027-03-02")], calendar=MARCH)
    planned = solve(plan).bars
    late = typed(plan, "actual_finish", "2027-03-11", planned)
    assert facts(late) == ["2027-03-02", "2027-03-11", ""]
    assert facts(typed(plan, "percent", "100", planned)) == ["2027-03-02", "2027-03-08", ""]


def test_a_milestone_at_midnight_finishes_on_the_day_that_it_starts():
    tasks = [task("A", 0, earliest_start="2027-03-06T00:00"), task("B", "1ed")]
    plan = make(tasks, calendar=MARCH)
    done = typed(plan, "percent", "100", solve(plan).bars)
    assert facts(done) == ["2027-03-06", "2027-03-06 00:00", ""]


def test_facts_are_cleared_and_reopened():
    plan = make([task("A", 5, actual_start=1, actual_finish=7)], status_date=9)
    assert facts(typed(plan, "actual_start", "")) == ["", "", ""]
    assert facts(typed(plan, "percent", "80")) == ["1d", "", "1d"]
    assert facts(typed(plan, "percent", "100")) == ["1d", "7d", ""]
    assert facts(typed(typed(plan, "remaining", "2"), "actual_finish", "8")) == ["1d", "8d", ""]


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("actual_finish", "1", "before the actual start"),
        ("remaining", "-1", "cannot be negative"),
        ("percent", "101", "from 0 to 100"),
        ("percent", "half", "from 0 to 100"),
    ],
)
def test_bad_facts_are_refused(field, text, cause):
    with pytest.raises(PlanError, match=cause):
        typed(make([task("A", 5, actual_start=2)]), field, text)


@pytest.mark.parametrize("duration", [HOUR, DAY, 7 * DAY, 123 * DAY, elapsed(72 * HOUR)])
def test_every_per_cent_reads_back_as_typed(duration):
    every = np.arange(101)
    left = completion.remaining_at(np.full(101, duration), every) % 2**57
    assert completion.percents(1 - left / (duration % 2**57)).tolist() == every.tolist()


def test_a_phase_weighs_its_tasks_by_duration():
    plan = make(
        [
            task("A", 1, phase="P / Q", actual_start=0, actual_finish=2),
            task("B", 4, phase="P", actual_start=2, remaining=3),
            task("C", 0, phase="M", actual_start=0, actual_finish=0),
            task("D", 0, phase="M"),
        ]
    )
    shares = completion.phase_shares_done(timeline_of(plan))
    assert completion.percents(shares).tolist() == [40, 100, 50]


def test_baselines_are_named_chosen_and_removed():
    plan = make([task("A", 2)])
    for _ in range(2):
        plan = with_baseline_of(plan, solve(plan), baselines.fresh_name(plan))
    plan = baselines.compared_with(baselines.renamed(plan, 0, " Agreed "), 0)
    assert baselines.titles(plan) == ["Baseline 2", "Agreed"]
    with pytest.raises(PlanError, match="another baseline is called"):
        baselines.renamed(plan, 0, "Agreed")
    assert baselines.titles(baselines.without(plan, -1)) == ["Baseline 2"]


def lasts(plan):
    share = completion.percents(timeline_of(plan).share_done)[0]
    return to_text(plan, "duration", plan.tasks.duration[0]), share


@pytest.mark.parametrize("stated", [{}, {"remaining": 4}])
def test_a_slip_keeps_the_work_done(stated):
    plan = make([task("A", 8, actual_start=0, **stated)], unit="hour", status_date=4)
    assert lasts(typed(plan, "remaining", "10")) == ("14h", 29)
    assert lasts(typed(plan, "remaining", "2")) == ("8h", 75)
    assert lasts(typed(plan, "percent", "25")) == ("8h", 25)


@pytest.mark.parametrize(
    ("fields", "finish", "expected"),
    [
        ({}, "2027-03-03", "3d"),
        ({}, "2027-03-16", "12d"),
        ({"remaining": 3}, "2027-03-18", "6d"),
        ({"remaining": 3}, "2027-03-08", "6d"),
        ({"uses": {"Ann": 1}}, "2027-03-08", "4d"),
        ({"duration": "1ed"}, "2027-03-02", "2ed"),
        ({"actual_start": "2027-03-06"}, "2027-03-07", "5d"),
    ],
)
def test_a_finish_sets_the_duration_to_the_time_worked(fields, finish, expected):
    begun = task("A", 5, actual_start="2027-03-01") | fields
    people = [{"id": "Ann", "away": ["2027-03-03/2027-03-04"]}]
    plan = make([begun], calendar=MARCH, status_date="2027-03-15", resources=people)
    for planned in (None, solve(plan).bars):
        assert lasts(typed(plan, "actual_finish", finish, planned)) == (expected, 100)


def test_a_corrected_date_keeps_the_pause():
    plan = make([task("A", 5, actual_start=0, remaining=3)], status_date=10)
    plan = typed(typed(plan, "actual_finish", "13"), "actual_finish", "14")
    assert (lasts(plan)[0], lasts(typed(plan, "actual_start", "2"))[0]) == ("6d", "4d")
