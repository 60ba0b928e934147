"""Several calendars and elapsed lengths, against trying every hour for every task."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest

import tropigui
from tests.oracle import random_record
from tests.plans import link, make, task
from tests.schedule import rules_in_full as full
from tests.schedule.rich_plans import CREWS, MONDAY, clocked_record, moment
from tests.seeds import seeds
from tests.sites import site, staffed
from tropigui.plan.edits.calendar import with_holds
from tropigui.plan.records.read import read_plan
from tropigui.schedule.explain.steps import explain_chain, explain_earliest, explain_latest
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.solve import solve
from tropigui.schedule.solver import theta_several_clocks
from tropigui.schedule.solver.clocked_kernel import relax_on_clocks
from tropigui.support.cancellation import Cancelled

HOURS = np.arange(24 * 40)
OFFICE = {day: ["08:00-12:00", "13:00-17:00"] for day in ("mon", "tue", "wed", "thu", "fri")}
DATED = {"calendar": {"start": "2026-03-02"}, "unit": "hour"}


def hour(point):
    return 8 if point == 0 else (datetime.fromisoformat(point) - MONDAY) // timedelta(hours=1)


def passed(calendar):
    """The working hours before each hour."""
    works = []
    for at in HOURS:
        when = MONDAY + timedelta(hours=int(at))
        usual = calendar.get("hours", OFFICE).get(
            ("mon", "tue", "wed", "thu", "fri", "sat", "sun")[when.weekday()], []
        )
        periods = calendar.get("exceptions", {}).get(f"{when:%Y-%m-%d}", usual)
        works.append(any(int(x[:2]) <= when.hour < int(x[6:8]) for x in periods))
    return np.r_[0, np.cumsum(works)][:-1]


CREW_CLOCKS = {name: passed(calendar) for name, calendar in CREWS.items()}


class EveryHour:
    """Each task has a list of placings, and a rule strikes out those that nothing supports."""

    def __init__(self, record):
        self.record, self.own = record, passed(record["calendar"])
        self.ends = [self._placings(each) for each in record["tasks"]]
        self.open = [np.ones(len(ends["start"]), bool) for ends in self.ends]
        for (row, end), point, at_most, _ in full.windows(record):
            times = self.ends[row][end]
            self.open[row] &= times <= hour(point) if at_most else times >= hour(point)
        self.rules = [self._rule(gap) for gap in full.gaps(record)]

    def clock(self, each, length):
        return HOURS if isinstance(length, str) else CREW_CLOCKS.get(each.get("calendar"), self.own)

    def _placings(self, each):
        if "actual_finish" in each:
            began, ended = (np.array([hour(each[f"actual_{x}"])]) for x in ("start", "finish"))
            return {"start": began, "resume": ended, "finish": ended}
        work = each.get("remaining", each["duration"])
        clock = self.clock(each, work or "0eh")
        resume = np.flatnonzero(np.diff(clock))
        finish = clock.searchsorted(clock[resume] + int(str(work).removesuffix("eh")))
        resume, finish = resume[finish < len(HOURS)], finish[finish < len(HOURS)]
        start = (
            np.full(len(resume), hour(each["actual_start"])) if "actual_start" in each else resume
        )
        return {"start": start, "resume": resume, "finish": finish}

    def _rule(self, gap, clock=None):
        each = self.record["tasks"][gap.last[0]]
        if clock is None and not gap.link:
            clock = self.own
        elif clock is None:
            clock = self.clock(each, gap.length or each.get("remaining", each["duration"]) or "0eh")
        first, last = (clock[self.ends[row][end]] for row, end in (gap.first, gap.last))
        first = first + int(str(gap.length).removesuffix("eh"))
        return (
            (gap.last[0], last, gap.first[0], first)
            if gap.at_most
            else (gap.first[0], first, gap.last[0], last)
        )

    def within(self, hours, clock):
        sets, objective = full.measured_sets(self.record), self.record["objective"]
        return [
            self._rule(gap, clock) for rows in sets for gap in full.within(rows, objective, hours)
        ]

    def narrowed(self, more=(), allowed=None):
        allowed, count = [x.copy() for x in allowed or self.open], -1
        while count != (count := sum(x.sum() for x in allowed)):
            for a, low, b, high in [*self.rules, *more]:
                if not (allowed[a].any() and allowed[b].any()):
                    return None
                if a == b:
                    allowed[a] &= low <= high
                else:
                    allowed[b] &= high >= low[allowed[a]].min()
                    allowed[a] &= low <= high[allowed[b]].max(initial=-(10**6))
        return allowed if all(x.any() for x in allowed) else None

    def optimum(self):
        """θ, and the rules and placings of the optimal schedules; or None."""
        if not (allowed := self.narrowed()):
            return None
        if self.record["objective"] == "finish":
            last = max(ends["finish"][x].min() for ends, x in zip(self.ends, allowed, strict=True))
            soon = [
                x & (ends["finish"] <= last) for ends, x in zip(self.ends, allowed, strict=True)
            ]
            return self.own[last], [], self.narrowed(allowed=soon)
        for hours, clock in [(0, HOURS), *((hours, self.own) for hours in range(300))]:
            if found := self.narrowed(rules := self.within(hours, clock), allowed):
                return hours, rules, found
        raise AssertionError("θ is past what the oracle tries")


@pytest.mark.parametrize("seed", [*seeds(70), 123])
def test_the_answer_is_that_of_trying_every_hour(seed):
    record = clocked_record(seed)
    if seed == 10:
        relax_on_clocks.compiled()  # The rest run compiled, and the first as plain Python.
    oracle, solution = EveryHour(record), tropigui.solve(tropigui.Plan(**record))
    found = oracle.optimum()
    assert isinstance(solution, tropigui.Solution) == bool(found)
    if not found:
        return
    theta, rules, allowed = found
    assert solution.theta == theta
    for at, pick in ((0, np.min), (1, np.max)):
        wanted = [
            [moment(pick(ends[k][x])) for k in ("start", "finish")]
            for ends, x in zip(oracle.ends, allowed, strict=True)
        ]
        assert [
            [x["start_date"], x["finish_date"]] for x in solution.to_dict(at)["tasks"]
        ] == wanted
    shown = solution.to_dict(0.45)["tasks"]
    only = [
        ends["finish"] == hour(x["finish_date"]) for ends, x in zip(oracle.ends, shown, strict=True)
    ]
    only = [mine & x for mine, x in zip(only, allowed, strict=True)]
    assert oracle.narrowed(rules, only)
    for row, each in enumerate(shown):
        alone = oracle.narrowed(rules, [*only[:row], allowed[row], *only[row + 1 :]])[row]
        assert each["free_float"] == np.flatnonzero(alone).max() - only[row].argmax()


@pytest.mark.parametrize("seed", seeds(80))
def test_the_explanations_add_up_with_their_waits(seed):
    found = solve(read_plan(clocked_record(seed)))
    if isinstance(found, RuleConflict):
        assert sum(step.amount for step in explain_chain(found)) == found.excess > 0
    if isinstance(found := allowing_late(found), RuleConflict):
        return
    optimum, timeline = found.optimum, found.timeline
    total = sum(step.amount for step in explain_chain(found))
    assert total == optimum.thetas[optimum.chain.hubs].sum()
    for explain, times in ((explain_earliest, optimum.earliest), (explain_latest, optimum.latest)):
        starts = timeline.ticks(timeline.work_spans(times).begin)
        for row in np.flatnonzero(~timeline.finished):
            assert sum(step.amount for step in explain(found, row)) == starts[row]
    assert (optimum.total_floats.min() < 0) == bool(optimum.missed)


@pytest.mark.parametrize("seed", seeds(30))
def test_a_hold_fits_just_where_some_optimal_schedule_has_it(seed):
    record = clocked_record(seed)
    oracle, schedule = EveryHour(record), solve(read_plan(record))
    if not (found := oracle.optimum()) or "actual_start" in record["tasks"][0]:
        return
    _, rules, allowed = found
    first = allowed[0].argmax()
    for k in np.linspace(first, np.flatnonzero(allowed[0]).max(), 5).astype(int):
        plan = with_holds(schedule.plan, 0, schedule.optimum.earliest[0] + (k - first) * 3_600_000)
        held = schedule.following(replace(plan, at=Decimal("0.5")))
        fits = oracle.narrowed(rules, [np.arange(len(allowed[0])) == k, *allowed[1:]])
        assert len(held.holds.active) == bool(fits)
        assert not fits or held.bars.begin[0] == np.datetime64(
            moment(oracle.ends[0]["start"][k]), "ms"
        ).astype(int)


@pytest.mark.parametrize("seed", seeds(80))
def test_copies_of_the_plans_calendar_change_no_theta(seed):
    record = random_record(seed) | {"calendar": {"start": "2026-03-02"}, "deadline": 40}
    for each in record["tasks"]:
        each |= {"duration": each["duration"] or 1, "sync_group": each.get("sync_group") and "g"}
    copied = [each | {"calendar": "copy"} for each in record["tasks"]]
    one = tropigui.solve(tropigui.Plan(**record))
    several = tropigui.solve(tropigui.Plan(**record | {"tasks": copied, "calendars": {"copy": {}}}))
    assert getattr(several, "theta", None) == getattr(one, "theta", None)


def test_rules_that_fit_in_no_week_end_in_a_conflict():
    tasks = [task("A", 1, calendar="early"), task("B", 1, calendar="late")]
    found = solve(make(tasks, [link("A", "B", 0, max_lag="2eh")], calendars=CREWS, **DATED))
    assert (found.in_no_week, found.least_late, list(found.chain.task_rows)) == (True, None, [0, 1])


def test_loops_that_each_fit_but_never_together_end_in_a_conflict():
    calendars = {day: {"hours": {day: ["08:00-17:00"]}} for day in ("mon", "thu")}
    tasks = [task("hub", "1eh"), task("A", 1, calendar="mon"), task("B", 1, calendar="thu")]
    links = [link("hub", other, 0, max_lag="5eh") for other in "AB"]
    found = solve(plan := make(tasks, links, calendars=calendars, **DATED))
    assert (found.in_no_week, sorted(set(found.chain.link_rows))) == (True, [0, 1])

    def cancel(fraction):
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(plan, cancel)


def test_each_group_is_tight_and_together_is_the_same_moment():
    tasks = [
        task("A", 2, sync_group="p"),
        task("B", 2, sync_group="p", calendar="early"),
        task("C", 3, sync_group="q"),
        task("D", 3, sync_group="q"),
    ]
    plan = tropigui.Plan(tasks, [link("C", "D", 5)], calendars=CREWS, tighten="each", **DATED)
    answer = tropigui.solve(plan).to_dict(at=1)
    assert [group["theta"] for group in answer["groups"]] == [0, 5]
    assert answer["tasks"][0]["start_date"] == answer["tasks"][1]["start_date"]


def test_a_bare_date_admits_every_step_of_its_day():
    only_friday = task("A", "2eh", earliest_start="2026-03-06", latest_start="2026-03-06")
    (each,) = tropigui.solve(tropigui.Plan([only_friday], **DATED)).to_dict()["tasks"]
    assert (each["earliest_date"], each["latest_date"]) == ("2026-03-06T00:00", "2026-03-06T23:00")


def test_a_cycle_that_gains_a_millisecond_a_lap_is_settled_in_few_laps():
    """Eight working hours must pass in a millisecond under a day, which takes a longer day."""
    links = [link("A", "B", 8), link("B", "A", "-23.9999997eh")]
    conflict = solve(make([task("A"), task("B")], links, **DATED))
    assert conflict.in_no_week
    longer = {"start": "2026-03-02", "exceptions": {"2026-03-18": ["08:00-12:00", "13:00-18:00"]}}
    schedule = solve(make([task("A"), task("B")], links, **DATED | {"calendar": longer}))
    start = tropigui.Solution(schedule).to_dict(at=0)["tasks"][0]["earliest_date"]
    assert start.startswith("2026-03-18T08:00")


@pytest.mark.parametrize("seed", seeds(4))
def test_stopping_at_the_latest_schedule_changes_no_group(seed, monkeypatch):
    record = site(seed, 120) if seed % 2 else staffed(site(seed, 120), seed)
    plan, found = read_plan(record | {"objective": "start-spread", "tighten": "each"}), []
    for failures in (1, 10**9):
        monkeypatch.setattr(theta_several_clocks, "_FAILURES_A_ROOF", failures)
        found.append(solve(plan).optimum.thetas.tolist())
    assert found[0] == found[1]
    assert len(set(found[0])) > 1
