"""Plans of hundreds of tasks, too large for an exact oracle: no schedule may break any rule."""

from datetime import datetime, timedelta
from functools import cache

import numpy as np
import pytest

import tropigui
from tests import sites
from tests.schedule import rules_in_full as full
from tests.schedule.rich_plans import groups_of

SLOT = timedelta(minutes=30)
SLOTS_A_DAY, DAYS = 48, 3000
OFFICE = {day: ["08:00-12:00", "13:00-17:00"] for day in sites.DAYS[:5]}
ALWAYS = np.arange(DAYS * SLOTS_A_DAY + 1)


def slot(moment):
    return (datetime.fromisoformat(moment) - datetime.fromisoformat(sites.day(0))) // SLOT


def worked_slots(calendar, away=()):
    """Whether a calendar works in each half-hour, without the shifts that begin on days away."""
    works = np.zeros((DAYS, 2 * SLOTS_A_DAY), int)
    for name, periods in calendar.get("hours", OFFICE).items():
        for period in periods:
            begin, end = (2 * int(x[:2]) + int(x[3:]) // 30 for x in period.split("-"))
            works[sites.DAYS.index(name) :: 7, begin : end + SLOTS_A_DAY * (end < begin)] = 1
    for days in (*calendar["exceptions"], *away):
        first, last = (slot(x) // SLOTS_A_DAY for x in (days[:10], days[-10:]))
        works[first : last + 1] = 0
    return (works[:, :SLOTS_A_DAY] + np.roll(works[:, SLOTS_A_DAY:], 1, axis=0)).ravel()


class Rules:
    def __init__(self, record):
        self.record = record
        self.calendars = record["calendars"] | {None: record["calendar"]}
        self.resources = {each["id"]: each for each in record["resources"]}
        self.clock = cache(self.clock)
        self.gaps, self.windows = full.gaps(record), full.windows(record)

    def clock(self, names=(None,), away=()):
        """How many half-hours all these calendars have worked before each half-hour."""
        works = np.prod([worked_slots(self.calendars[name], away) for name in names], axis=0)
        return np.r_[0, works.cumsum()].astype(np.int32)

    def counted(self, length, task):
        """A length in half-hours, and the clock that counts it for this task."""
        if not length:
            return 0, ALWAYS
        number, unit = int(length.rstrip("edh")), length.lstrip("-0123456789")
        clock = ALWAYS if unit[0] == "e" else self.clock((task.get("calendar"),))
        return number * {"h": 2, "eh": 2, "d": 16, "ed": 48}[unit], clock

    def work(self, task, less_days_away=True):
        work, clock = self.counted(task.get("remaining", task["duration"]), task)
        if clock is ALWAYS or task.get("ignore_resource_calendars"):
            return work, clock
        used = [self.resources[name] for name in task.get("uses", ())]
        names = tuple(x["calendar"] for x in (task, *used) if "calendar" in x) or (None,)
        away = tuple(days for x in used for days in x.get("away", ()) if less_days_away)
        return work, self.clock(names, away)

    def ends(self, task, shown):
        start, finish = slot(shown["start_date"]), slot(shown["finish_date"])
        if "actual_finish" in task:
            assert finish == slot(task["actual_finish"])
        if "actual_start" in task:
            assert start == slot(task["actual_start"])
        work, clock = self.work(task)
        resume = clock.searchsorted(clock[finish] - work, "right") - 1
        assert "actual_start" in task or start == resume
        return {"start": start, "resume": resume, "finish": finish}

    def check_overloads(self, answer):
        loads = {name: np.zeros(len(ALWAYS) - 1, int) for name in self.resources}
        for task, shown in zip(self.record["tasks"], answer["tasks"], strict=True):
            if "actual_finish" not in task:
                ends, clock = self.ends(task, shown), self.work(task)[1]
                works = np.diff(clock[ends["resume"] : ends["finish"] + 1])
                for name, amount in task.get("uses", {}).items():
                    loads[name][ends["resume"] : ends["finish"]] += amount * works
        for each in answer["overloads"]:
            load = loads[each["resource"]][slot(each["start_date"]) : slot(each["finish_date"])]
            assert load.max() == each["load"]
            assert load[load > 0].min() > self.resources[each["resource"]].get("capacity", 1)
            load[:] = 0
        assert all(loads[k].max() <= x.get("capacity", 1) for k, x in self.resources.items())

    def check(self, answer):
        tasks = self.record["tasks"]
        ends = [self.ends(*pair) for pair in zip(tasks, answer["tasks"], strict=True)]
        for (row, end), point, at_most, _ in self.windows:
            assert not at_most and ends[row][end] >= slot(point or sites.day(0))
        for gap in self.gaps:
            later = tasks[gap.last[0]]
            length, clock = self.counted(gap.length, later if gap.link else {})
            clock = clock if length else self.work(later, gap.last[1] != "finish")[1]
            first, last = (clock[ends[row][end]] for row, end in (gap.first, gap.last))
            assert last - first <= length if gap.at_most else last - first >= length, gap
        for group in (x for x in answer["groups"] if x["theta"] is not None):
            members = [ends[row] for row in groups_of(self.record)[group["name"]]]
            first, last = (
                self.clock()[[each[end] for each in members]]
                for end in full.ENDS[self.record["objective"]]
            )
            assert last.max() - first.min() <= round(group["theta"] * 16)


@pytest.mark.parametrize("seed", range(12))
def test_every_schedule_keeps_every_rule(seed):
    record = sites.site(seed, (200, 300, 500)[seed % 3])
    record = sites.staffed(record, seed) if seed % 3 < 2 else record
    record = sites.begun(record, seed) if seed % 8 > 3 else record
    solution, rules = tropigui.solve(tropigui.Plan(**record)), Rules(record)
    for at in (0, 0.41, 1):
        rules.check(solution.to_dict(at))
    rules.check_overloads(solution.to_dict())
    for row in range(0, len(record["tasks"]), 17):
        for latest, starts in ((False, solution.earliest), (True, solution.latest)):
            lines = solution.explain(f"t{row}", latest=latest)
            assert sum(line.amount for line in lines) == pytest.approx(starts[row])


@pytest.mark.parametrize(
    ("duration", "remaining", "finish"),
    [
        ("3d", "2ed", "2027-03-07T00:00"),
        ("7ed", "2d", "2027-03-08T17:00"),
        (0, "2d", "2027-03-08T17:00"),
    ],
)
def test_remaining_work_counts_on_its_own_clock(duration, remaining, finish):
    begun = {"id": "A", "duration": duration, "actual_start": "2027-03-03", "remaining": remaining}
    plan = tropigui.Plan(
        [begun, {"id": "Cure", "duration": "1ed"}],
        calendar={"start": "2027-03-01"},
        status_date="2027-03-05",
        objective="finish",
    )
    shown = tropigui.solve(plan).to_dict()["tasks"][0]
    assert shown["finish_date"] == finish
    assert shown["start_date"] == "2027-03-03T" + ("08:00" if duration == "3d" else "00:00")
