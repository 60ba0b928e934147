"""Feasible plans with all that an export has to restate."""

import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from tropigui.plan.model.fields import OBJECTIVE_NAMES, Links, Tasks
from tropigui.plan.model.outline import with_paths
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.calendar import STANDARD_WEEK, WEEKDAYS, Calendar
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, Units

DAYS = [(), ((0, 1440),), ((360, 840),), ((480, 720), (750, 1020)), ((0, 120), (1320, 1440))]
TEXTS = ["", "Dig", " <b>&amp;]]> ", "two\r\nlines\t", "屋根 😀", "=1+1"]


def random_calendar(rng):
    week = [*rng.choices(DAYS, k=6), rng.choice(DAYS[1:])]
    start = date(2026, 3, 1) + timedelta(rng.randrange(7))
    days = {start + timedelta(rng.randrange(-5, 20)): rng.choice(DAYS) for _ in range(4)}
    return Calendar(start, rng.choice([STANDARD_WEEK, tuple(week)]), days)


def random_plan(seed, grain=4 * HOUR):
    """Every rule is drawn around one hidden schedule, which therefore meets them all."""
    rng = random.Random(seed)
    count = rng.randint(1, 8)
    start = np.array([rng.randint(-2 * (seed % 5 == 0), 12) * grain for _ in range(count)])
    duration = np.array([rng.choice([0, 1, 2, 5]) * grain for _ in range(count)])

    def near(values, sign, share=0.25):
        slack = (rng.choice([0, 0, 1, 4]) * grain * sign for _ in values)
        return [
            v + s if rng.random() < share else ABSENT for v, s in zip(values, slack, strict=True)
        ]

    tasks = Tasks.of(
        count,
        id=[f"T{k}{rng.choice(TEXTS)}" for k in range(count)],
        **{name: rng.choices(TEXTS, k=count) for name in ("name", "notes")},
        duration=duration,
        earliest_start=np.where(start < 0, start, near(start, -1)),
        latest_start=near(start, 1),
        earliest_finish=near(start + duration, -1),
        latest_finish=near(start + duration, 1),
    )
    size = rng.randint(0, 2 * count)
    source, target, kind = (np.array(rng.choices(range(n), k=size), int) for n in (count, count, 4))
    gap = (
        start[target]
        + duration[target] * (kind % 2)
        - start[source]
        - duration[source] * (kind // 2)
    )
    links = Links.of(
        size, source=source, target=target, type=kind, lag=near(gap, -1, 1), max_lag=near(gap, 1)
    )
    plan = PlanData(
        tasks, links, rng.choice(TEXTS), Units("day", rng.choice([8, 7.5]), rng.choice([5, 6]))
    )
    plan = replace(
        plan,
        objective=rng.choice(OBJECTIVE_NAMES[:4]),
        deadline=near([int((start + duration).max())], 1)[0],
        calendar=random_calendar(rng),
        at=Decimal(rng.choice(["0", "0.5", "1"])),
    )
    return with_paths(plan, slice(None), rng.choices(TEXTS, k=count))


def site_plan(seed, with_progress=True):
    """Phases with links, several calendars, elapsed lengths, resources, progress and a baseline."""
    rng = random.Random(seed)
    count = rng.randint(2, 9)
    parents = sorted(rng.choices(["", "P", "Q", "R"], k=count))
    six_days = {day: ["07:00-15:00"] for day in WEEKDAYS[:6]}
    has_clocks, has_begun = seed % 3 > 0, with_progress and seed % 2
    tasks = []
    for k, parent in enumerate(parents):
        task = {"id": f"T{k}", "duration": rng.choice([0, 1, 2, 3.5, *["2ed"] * has_clocks])}
        task |= {"parent": parent} if parent else {}
        task |= {"calendar": "Six"} if has_clocks and rng.random() < 0.4 else {}
        task |= {"uses": {"crew": rng.choice([1, 2.5])}} if rng.random() < 0.4 else {}
        task |= {"earliest_start": rng.randint(0, 8)} if rng.random() < 0.3 else {}
        if has_begun and task["duration"] and rng.random() < 0.5:
            task["actual_start"] = f"2026-03-0{rng.randint(2, 3)}T08:00"
            ended = {"actual_finish": f"2026-03-0{rng.randint(4, 7)}T14:00"}
            task |= rng.choice([ended, {"remaining": rng.choice([1, 4])}, {"remaining": 0.5}])
        tasks.append(task)
    links = [
        {"from": f"T{a}", "to": f"T{b}", "type": rng.choice(["FS", "FS", "SS", "FF", "SF"])}
        | {"lag": rng.choice([0, 0, 1, -1, *["1ed"] * has_clocks])}
        | ({"calendar": "Six"} if has_clocks and rng.random() < 0.1 else {})
        for b in range(count)
        for a in range(b)
        if rng.random() < 0.3
    ]
    phases = [{"id": "P"}, {"id": "Q"}, {"id": "R", "parent": "Q"}]
    if "P" in parents and parents[-1] > "P":
        links.append({"from": "P", "to": "Q", "type": "FS", "lag": rng.choice([0, 1])})
    saved = {task["id"]: ["2026-03-03T08:00", "2026-03-07T12:00"] for task in tasks[::2]}
    record = {
        "calendar": {"start": "2026-03-02", "exceptions": {"2026-03-11": []}},
        "calendars": {"Six": {"hours": six_days}},
        "objective": rng.choice(["finish", "start-spread"]),
        "resources": [{"id": "crew", "name": "Roofers", "capacity": 3}, {"id": "crane"}],
        "baselines": [{"name": "Agreed", "tasks": saved}],
        "phases": phases,
        "tasks": tasks,
        "links": links,
    }
    return read_plan(record | ({"status_date": "2026-03-09T08:00"} if seed % 4 == 1 else {}))
