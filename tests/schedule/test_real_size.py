"""Plans of hundreds of tasks, too large for an exact oracle: no schedule may break any rule."""

from datetime import datetime, timedelta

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


def worked_slots(calendar):
    """How many half-hours a calendar has worked before each half-hour."""
    works = np.zeros((DAYS, SLOTS_A_DAY), int)
    for name, periods in calendar.get("hours", OFFICE).items():
        for period in periods:
            begin, end = (2 * int(x[:2]) + int(x[3:]) // 30 for x in period.split("-"))
            works[sites.DAYS.index(name) :: 7, begin:end] = 1
    works[[slot(day) // SLOTS_A_DAY for day in calendar["exceptions"]]] = 0
    return np.r_[0, works.cumsum()]


class Rules:
    def __init__(self, record):
        self.record = record
        self.clocks = {name: worked_slots(x) for name, x in record["calendars"].items()}
        self.clocks[None] = worked_slots(record["calendar"])
        self.gaps, self.windows = full.gaps(record), full.windows(record)

    def counted(self, length, task):
        """A length in half-hours, and the clock that counts it for this task."""
        if not length:
            return 0, ALWAYS
        number, unit = int(length.rstrip("edh")), length.lstrip("-0123456789")
        clock = ALWAYS if unit[0] == "e" else self.clocks[task.get("calendar")]
        return number * {"h": 2, "eh": 2, "d": 16, "ed": 48}[unit], clock

    def work(self, task):
        return self.counted(task.get("remaining", task["duration"]), task)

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

    def check(self, answer):
        tasks = self.record["tasks"]
        ends = [self.ends(*pair) for pair in zip(tasks, answer["tasks"], strict=True)]
        for (row, end), point, at_most, _ in self.windows:
            assert not at_most and ends[row][end] >= slot(point or sites.day(0))
        for gap in self.gaps:
            later = tasks[gap.last[0]]
            length, clock = self.counted(gap.length, later if gap.link else {})
            clock = clock if length else self.work(later)[1]
            first, last = (clock[ends[row][end]] for row, end in (gap.first, gap.last))
            assert last - first <= length if gap.at_most else last - first >= length, gap
        for group in (x for x in answer["groups"] if x["theta"] is not None):
            members = [ends[row] for row in groups_of(self.record)[group["name"]]]
            first, last = (
                self.clocks[None][[each[end] for each in members]]
                for end in full.ENDS[self.record["objective"]]
            )
            assert last.max() - first.min() <= round(group["theta"] * 16)


@pytest.mark.parametrize("seed", range(12))
def test_every_schedule_keeps_every_rule(seed):
    record = sites.site(seed, (200, 300, 500)[seed % 3])
    record = sites.begun(record, seed) if seed % 8 > 3 else record
    solution, rules = tropigui.solve(tropigui.Plan(**record)), Rules(record)
    for at in (0, 0.41, 1):
        rules.check(solution.to_dict(at))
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
