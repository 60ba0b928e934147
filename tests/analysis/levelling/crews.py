"""Random plans with resources, and a count of their loads that shares no code with the product."""

import random

import numpy as np

from tests.plans import link, make, task

_SIX_DAYS = dict.fromkeys(("mon", "tue", "wed", "thu", "fri", "sat"), ("07:00-15:00",))


def crewed_record(seed, count, features=()):
    """`features` are among windows, lags, groups, limits, phases, progress and calendars."""
    dice = random.Random(seed)
    resources = [
        {"id": name, "capacity": dice.choice([1, 1, 2, 3.5])} for name in ("crane", "crew")
    ]
    tasks = [task(f"T{k}", dice.randint(1, 5), uses={}) for k in range(count)]
    for each in tasks:
        for resource in resources:
            if dice.random() < 0.6:
                each["uses"][resource["id"]] = dice.choice([0.5, 1, 1, resource["capacity"]])
    links = []
    for _ in range(dice.randint(0, count)):
        first, second = sorted(dice.sample(range(count), 2))
        kind = dice.choice(["FS", "FS", "SS", "FF"])
        links.append(link(f"T{first}", f"T{second}", dice.randint(-1, 2), type=kind))
    objective = dice.choice(["start-spread", "finish-spread", "makespan", "finish"])
    record = {"tasks": tasks, "links": links, "resources": resources, "objective": objective}
    for feature in features:
        _FEATURES[feature](record, dice)
    return record


def _windows(record, dice):
    tasks = record["tasks"]
    dice.choice(tasks)["earliest_start"] = dice.randint(1, 6)
    dice.choice(tasks)["latest_start"] = dice.randint(1, 2 * len(tasks))


def _lags(record, dice):
    for each in record["links"][:2]:
        each["max_lag"] = dice.randint(2, 6)


def _groups(record, dice):
    for each in record["tasks"]:
        each["sync_group"] = dice.choice(["x", "y", "y", "x", ""])


def _limits(record, dice):
    for each in dice.sample(record["tasks"], 2):
        each["sync_group"] = "z"
    record["group_limits"] = {"z": {dice.choice(["start-spread", "makespan"]): dice.randint(3, 8)}}


def _phases(record, dice):
    record["phases"] = [{"id": "P"}, {"id": "Q"}]
    tasks = record["tasks"]
    tasks[0]["parent"] = tasks[1]["parent"] = "P"
    tasks[-1]["parent"] = "Q"
    record["links"].append(link("P", "Q", dice.randint(0, 1), type="FS"))


def _progress(record, dice):
    record["status_date"] = 2
    for each in dice.sample(record["tasks"], 2):
        each["actual_start"] = dice.randint(0, 1)
        each |= dice.choice([{"actual_finish": 2}, {"remaining": dice.randint(1, 3)}, {}])


def _calendars(record, dice):
    record["calendar"] = {"start": "2027-03-03"}
    record["calendars"] = {"Six": {"hours": {day: list(x) for day, x in _SIX_DAYS.items()}}}
    dice.choice(record["tasks"])["calendar"] = "Six"
    dice.choice(record["tasks"])["duration"] = "2ed"


_FEATURES = {
    each.__name__[1:]: each
    for each in (_windows, _lags, _groups, _limits, _phases, _progress, _calendars)
}


SHIFTS = {
    "Six": {"hours": {day: list(x) for day, x in _SIX_DAYS.items()}},
    "Nights": {"hours": {day: ["00:00-04:00", "20:00-24:00"] for day in list(_SIX_DAYS)[:5]}},
    "Weekend": {"hours": {day: ["06:00-18:00"] for day in ("sat", "sun")}},
}


def shift_record(seed, count):
    """Whole hours on four calendars and in elapsed time. The crew may have days away."""
    dice, tasks, links = random.Random(seed), [], []
    for k in range(count):
        hours = dice.randint(1, 14)
        uses = {"crane": dice.choice([0, 1]), "crew": dice.choice([0, 1, 1, 2])}
        tasks.append(task(f"T{k}", hours, uses={x: n for x, n in uses.items() if n}))
        if calendar := dice.choice([*SHIFTS, *("", "", "elapsed") * bool(k)]):
            tasks[-1] |= (
                {"calendar": calendar} if calendar in SHIFTS else {"duration": f"{hours}eh"}
            )
        tasks[-1]["sync_group"] = dice.choice(["x", "y"]) if seed % 2 else ""
    for _ in range(dice.randint(1, count)):
        first, second = sorted(dice.sample(range(count), 2))
        lag, kind = dice.choice([0, 0, -3, 5, "7eh"]), dice.choice(["FS", "SS", "SS", "FF", "SF"])
        links.append(link(f"T{first}", f"T{second}", lag, type=kind))
        links[-1] |= {"max_lag": dice.choice([12, "60eh"])} if dice.random() < 0.2 else {}
    away = ["2027-03-05/2027-03-06", "2027-03-11"] * (seed % 3 == 0)
    objectives = ["start-spread", "finish-spread", "makespan", "finish", "finish-then-spread"]
    return {
        "tasks": tasks,
        "links": links,
        "resources": [{"id": "crane", "capacity": 1}, {"id": "crew", "capacity": 2, "away": away}],
        "unit": "hour",
        "objective": dice.choice(objectives),
        "tighten": "each",
        "deadline": f"2027-03-{dice.randint(9, 28):02}",
        "calendar": {"start": "2027-03-03", "exceptions": {"2027-03-08": []}},
        "calendars": SHIFTS,
    }


def working_hours(schedule):
    """For each task and each of the first 1,200 hours, whether its calendar works then."""
    timeline = schedule.timeline
    if not timeline.clocks:
        return np.ones((len(timeline.work), 1), bool)
    hours = timeline.clocks.midnight + np.arange(1201) * 3_600_000
    return np.array([np.diff(timeline.clocks.worked(k, hours)) > 0 for k in timeline.clock])


def crewed_plan(count, resources, uses, capacity, reach, seed=0, **settings):
    """Each task has about `uses` resources, and follows one or two of the `reach` before it."""
    random = np.random.default_rng(seed)
    tasks, links = [], []
    for row in range(count):
        chosen = np.flatnonzero(random.random(resources) < uses / resources)
        amounts = {f"R{k}": int(random.integers(1, 11)) for k in chosen}
        tasks.append(task(str(row), int(random.integers(1, 11)), uses=amounts))
        earlier = set(random.integers(row - reach, row, size=random.integers(1, 3)).tolist())
        links += [link(str(k), str(row), type="FS") for k in sorted(earlier) if k >= 0]
    crews = [{"id": f"R{k}", "capacity": capacity} for k in range(resources)]
    return make(tasks, links, resources=crews, objective="finish", **settings)


def hard_plan():
    """No search proves its optimum, so one runs until it is stopped."""
    return crewed_plan(120, 4, 3, 18, 40)


def overloaded(schedule):
    """Whether tasks that are under way at one moment, and can work together, overload anything."""
    plan, works = schedule.plan, np.unique(working_hours(schedule), axis=1)
    begin, end = schedule.timeline.work_spans(schedule.times)
    for name, capacity in zip(plan.resources.id, plan.resources.capacity, strict=True):
        amounts = np.array([dict(uses).get(name, 0) for uses in plan.tasks.uses])
        for moment in begin:
            if (amounts * ((begin <= moment) & (moment < end)) @ works > capacity).any():
                return True
    return False
