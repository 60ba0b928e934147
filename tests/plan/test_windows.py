"""The project starts on Monday 2 March 2026, and works 08-12 and 13-17."""

import pytest

from tests.plans import link, make, task
from tropigui import Plan, PlanError, solve
from tropigui.plan.time.units import HOUR
from tropigui.plan.windows import resolve_bounds

MARCH = {"start": "2026-03-02"}


@pytest.mark.parametrize(
    ("field", "typed", "duration", "hours"),
    [
        ("earliest_start", "2026-03-06", 1, 32),
        ("earliest_start", "2026-03-07", 1, 40),
        ("earliest_start", "2026-03-06T12:30", 1, 36),
        ("earliest_start", "2026-02-10", 1, 0),
        ("earliest_start", -2, 1, -16),
        ("latest_start", "2026-03-06", 1, 32),
        ("latest_start", "2026-03-06", "2h", 38),
        ("latest_start", "2026-03-07", 1, 32),
        ("latest_start", "2026-03-06T17:00", 1, 32),
        ("latest_start", "2026-03-06T12:30", 1, 32),
        ("latest_start", "2026-03-06T13:00", 1, 36),
        ("latest_start", "2026-03-06", 0, 40),
        ("latest_start", "2026-02-28", 0, -8),
        ("earliest_finish", "2026-03-06", 1, 40),
        ("earliest_finish", "2026-03-06", "2h", 34),
        ("earliest_finish", "2026-03-06T08:00", "2h", 34),
        ("earliest_finish", "2026-03-06T17:00", 1, 40),
        ("earliest_finish", "2026-03-06", 0, 32),
        ("earliest_finish", "2026-02-10", 1, 0),
        ("latest_finish", "2026-03-06", 1, 40),
        ("latest_finish", "2026-03-08", 1, 40),
        ("latest_finish", "2026-03-06T10:00", 1, 34),
    ],
)
def test_what_a_date_admits(field, typed, duration, hours):
    plan = make([task("A", duration, **{field: typed})], calendar=MARCH)
    assert resolve_bounds(plan).ticks[field][0] == hours * HOUR


def dates(*tasks, links=()):
    found = solve(Plan(tasks, links, objective="finish", calendar=MARCH)).to_dict()
    return [(t["start_date"], t["finish_date"]) for t in found.get("tasks", [])]


def test_a_milestone_is_before_a_break_unless_zero_or_its_own_bound_puts_it_after():
    assert dates(
        task("week", 5),
        task("after work", 0),
        task("at zero", 0),
        task("on Monday", 0, earliest_start="2026-03-09"),
        task("on Friday", 0, earliest_start="2026-03-06T17:00"),
        links=[link("week", "after work", type="FS")],
    )[1:] == [
        (moment, moment)
        for moment in (
            "2026-03-06T17:00",
            "2026-03-02T08:00",
            "2026-03-09T08:00",
            "2026-03-06T17:00",
        )
    ]


def test_a_milestone_between_monday_and_the_friday_before_is_a_conflict():
    assert dates(task("M", 0, earliest_start="2026-03-09", latest_start="2026-03-06")) == []


def test_a_schedule_past_the_year_9999_is_refused():
    with pytest.raises(PlanError, match="9999"):
        solve(Plan([task("A", 30)], calendar={"start": "9999-12-20"}))
