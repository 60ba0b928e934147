"""Seeded plans of a real site's size with every feature at once, as records of a project file."""

import random
from datetime import date, timedelta

import tropigui
from tests.plans import link, task

OPENING = date(2027, 1, 4)  # A Monday.
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WEEKS = {
    "Long week": {day: ["06:30-11:00", "11:30-16:00"] for day in DAYS[:6]},
    "Nights": {day: ["21:00-05:00"] for day in DAYS[1:5]},
    "Weekends": {day: ["09:00-19:00"] for day in DAYS[4:]},
}
LENGTHS = [0, "2h", "6h", "1d", "1d", "2d", "2d", "4d", "7d", "20eh", "2ed"]
LAGS = [0, 0, 0, 0, "3h", "1d", "-4h", "1ed"]
OBJECTIVES = ("start-spread", "finish-spread", "makespan", "finish")


def day(number):
    return (OPENING + timedelta(number)).isoformat()


def site(seed, count=300):
    """A plan that has not begun."""
    draw = random.Random(seed)

    def sometimes(chance, **fields):
        return fields if draw.random() < chance else {}

    def days_off():
        return {day(draw.randrange(2, 500)): [] for _ in range(12)}

    crews = [{"id": f"Crew {k}", "capacity": draw.randint(2, 5)} for k in range(2 + count // 50)]
    tasks = []
    for row in range(count):
        length = draw.choice(LENGTHS)
        tasks.append(
            task(f"t{row}", length, parent=f"part{row // 12}")
            | sometimes(0.4, calendar=draw.choice(list(WEEKS)))
            | sometimes(0.5 * bool(length), uses={draw.choice(crews)["id"]: draw.choice([1, 2])})
            | sometimes(0.1, earliest_start=day(draw.randrange(40)) + "T10:00")
        )
    parts = range((count + 11) // 12)
    phases = [{"id": f"block{k}"} for k in sorted({k // 3 for k in parts})]
    phases += [{"id": f"part{k}", "parent": f"block{k // 3}"} for k in parts]
    reach, links = draw.choice([5, 15, 50]), []
    for row in range(1, count):
        for before in sorted({draw.randrange(max(row - reach, 0), row) for _ in range(2)}):
            kind = draw.choice(["FS", "FS", "FS", "SS", "FF"])
            links.append(
                link(f"t{before}", f"t{row}", draw.choice(LAGS), type=kind)
                | sometimes(0.02, max_lag="400d")
            )
    links += [link(f"part{k}", f"part{k + 6}", type="FS") for k in parts[:-6:4]]
    for group in range(count // draw.choice([9, 20])):
        near = draw.randrange(count - 15)
        for row in draw.sample(range(near, near + 15), draw.randint(2, 4)):
            tasks[row]["sync_group"] = f"group{group}"
    groups = sorted({each["sync_group"] for each in tasks if "sync_group" in each})
    return {
        "objective": OBJECTIVES[seed % 4],
        "tighten": draw.choice(["each", "worst"]),
        "calendar": {"start": day(0), "exceptions": days_off()},
        "calendars": {k: {"hours": hours, "exceptions": days_off()} for k, hours in WEEKS.items()},
        "group_limits": {name: {"start-spread": "300d"} for name in groups[::5]},
        "resources": crews,
        "phases": phases,
        "tasks": tasks,
        "links": links,
    }


def staffed(record, seed):
    """The same plan with people, who have days away, and some a calendar, on half of its tasks."""
    draw = random.Random(seed)
    people = [{"id": f"Person {k}", "away": []} for k in range(len(record["tasks"]) // 10)]
    for person in people:
        for first in draw.sample(range(400), 8):
            person["away"].append(f"{day(first)}/{day(first + draw.randrange(9))}")
        person |= {"calendar": "Long week"} if draw.random() < 0.3 else {}
    tasks = []
    for each in record["tasks"]:
        able = [x for x in people if "calendar" not in x or each.get("calendar") != "Nights"]
        crew = {x["id"]: 1 for x in draw.sample(able, draw.choice([0, 0, 1, 2]))}
        tasks.append(each | {"uses": each.get("uses", {}) | crew})
        tasks[-1]["ignore_resource_calendars"] = draw.random() < 0.05
    return record | {"tasks": tasks, "resources": record["resources"] + people}


def begun(record, seed):
    """The same plan a quarter of the way through, with some of its work behind."""
    draw = random.Random(-seed)
    shown = tropigui.solve(tropigui.Plan(**record | {"objective": "finish"})).to_dict()["tasks"]
    now = sorted(each["start_date"] for each in shown)[len(shown) // 4][:10] + "T12:00"
    tasks = []
    for each, dates in zip(record["tasks"], shown, strict=True):
        facts = {}
        if dates["start_date"] < now and draw.random() < 0.9:
            facts["actual_start"] = dates["start_date"]
            if dates["finish_date"] < now and draw.random() < 0.8:
                facts["actual_finish"] = dates["finish_date"]
            else:
                facts["remaining"] = draw.choice(["3h", "2d", "1ed"])
        tasks.append(each | facts)
    return record | {"tasks": tasks, "status_date": now}
