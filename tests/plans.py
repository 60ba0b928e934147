"""Plans for tests and benchmarks, as the records of a project file."""

import io

import numpy as np

from tropigui.formats import tropi
from tropigui.formats.options import ReadOptions
from tropigui.plan import edits
from tropigui.plan.records.read import read_plan

DAY = 8 * 3_600_000


def task(task_id, duration=1, **fields):
    return {"id": task_id, "duration": duration, **fields}


def link(source, target, lag=0, **fields):
    return {"from": source, "to": target, "lag": lag, **fields}


def make(tasks=(), links=(), **settings):
    return read_plan({"tasks": list(tasks), "links": list(links), **settings})


def fair(**settings):
    """θ is 5 days. The optimal starts are A 1-4, B 3-6, C 6-9 and D 1-8."""
    tasks = [
        task("A", 2, name="Raise tent", latest_start=4),
        task("B", 3, name="Wire lights"),
        task("C", 1, name="Open fair", earliest_start=6),
        task("D", 2, name="Print tickets"),
    ]
    links = [link("A", "B", 2), link("B", "C", 3), link("D", "C", 1)]
    return make(tasks, links, **settings)


def with_loop(plan, row=0):
    """The plan with a conflict that no date can mend: two tasks wait for each other."""
    return edits.add_links(edits.add_links(plan, row, row + 1, lag=DAY), row + 1, row)


def long_record(count, seed=0):
    """A long feasible plan in shuffled order, with 3 links a task and windows on a third.

    A hidden schedule comes first. Links join near neighbours in it, 15% of them backwards as
    maximum lags, with up to two days to spare.
    """
    random = np.random.default_rng(seed)
    hidden = np.sort(random.integers(count // 20 + 20, size=count))
    tasks = []
    for row in random.permutation(count).tolist():
        record = task(str(row), int(random.integers(1, 9)), name=f"Task {row}")
        sooner, later = random.integers(20, size=2).tolist()
        if random.random() < 0.2:
            record["earliest_start"] = max(int(hidden[row]) - sooner, 0)
        if random.random() < 0.2:
            record["latest_start"] = int(hidden[row]) + later
        tasks.append(record)
    links = []
    draws = random.integers([0, 1, 0, 0], [count - 1, 60, 3, 100], size=(3 * count, 4))
    for first, reach, spare, percent in draws.tolist():
        second = min(first + reach, count - 1)
        gap = int(hidden[second] - hidden[first])
        if percent < 15:
            links.append(link(str(second), str(first), min(-gap - spare, -1)))
        else:
            links.append(link(str(first), str(second), max(gap - spare, 0)))
    return {"tasks": tasks, "links": links}


def outlined(record):
    """The same tasks, ten to a phase, in phases of five that lie five deep."""
    count = (len(record["tasks"]) + 9) // 10
    phases = []
    for depth in range(5, 0, -1):
        for k in range(count):
            above = {"parent": f"P{depth - 1}.{k // 5}"} if depth > 1 else {}
            phases.append({"id": f"P{depth}.{k}", "name": f"Phase {k}", **above})
        count = (count + 4) // 5
    tasks = [{**each, "parent": f"P5.{k // 10}"} for k, each in enumerate(record["tasks"])]
    return {**record, "tasks": tasks, "phases": phases}


def long_plan(count, seed=0):
    return read_plan(long_record(count, seed))


def on_three_calendars(count, crews=True):
    """A long plan with dates, whose tasks take turns on three calendars if it has `crews`.

    Time off would break its upper bounds and its tight maximum lags, so they get room.
    """
    record, days = long_record(count), ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
    calendars = {
        "six days": {"hours": {day: ["07:00-15:00"] for day in days[:6]}},
        "late": {"hours": {day: ["12:00-20:00"] for day in days[1:6]}},
    }
    for number, member in enumerate(record["tasks"]):
        member.pop("latest_start", None)
        member["calendar"] = (None, *calendars)[number % 3] if crews else None
    for each in record["links"]:
        each["lag"] -= 10 * (each["lag"] < 0)
    holidays = {f"{year}-12-25": [] for year in range(2026, 2036)}
    own = {"start": "2026-03-02", "exceptions": holidays}
    return record | {"calendar": own, "calendars": calendars}


def with_people(record, count=300):
    """The same plan with one or two people on each task, who each have six absences."""
    random, first = np.random.default_rng(count), np.datetime64(record["calendar"]["start"])
    people = [
        {"id": f"p{k}", "away": [f"{x}/{x + k % 7}" for x in first + random.integers(900, size=6)]}
        for k in range(count)
    ]
    crews = random.integers(count, size=(len(record["tasks"]), 2)).tolist()
    tasks = [
        each | {"uses": {f"p{k}": 1 for k in crews[row][: 1 + (row % 4 == 0)]}}
        for row, each in enumerate(record["tasks"])
    ]
    return record | {"tasks": tasks, "resources": people}


def reopened(plan):
    tropi.write(stream := io.BytesIO(), plan)
    return tropi.read(stream.getvalue(), ReadOptions()).plan
