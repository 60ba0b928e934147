"""Each sync group tight beside the worst alone, and three calendars beside one."""

from dataclasses import replace
from functools import partial

import numpy as np

from tests.benchmarks.timing import medians
from tests.plans import long_record, on_three_calendars, with_people
from tropigui.plan.records.read import read_plan
from tropigui.schedule.solve import solve


def rows():
    for where, group_of in (
        ("neighbours", lambda k: k // 100),
        ("scattered tasks", lambda k: k % 100),
    ):
        record = long_record(10_000)
        for member in record["tasks"]:
            member["sync_group"] = f"group {group_of(int(member['id']))}"
        worst = read_plan(record)
        each = replace(worst, tighten="each")
        thetas = solve(each).optimum.thetas
        assert thetas.max() == solve(worst).optimum.theta and len(np.unique(thetas)) > 1
        ours, theirs = medians(partial(solve, each), partial(solve, worst), rounds=3)
        yield (
            f"solve, 100 groups of {where}, each tight, 10,000 tasks",
            ours,
            "the worst alone",
            theirs,
        )

    for objective in ("finish", "start-spread"):
        several, one, large = (
            read_plan(on_three_calendars(count, crews) | {"objective": objective})
            for count, crews in ((10_000, True), (10_000, False), (100_000, True))
        )
        assert solve(several).optimum.theta > 0 < solve(large).optimum.theta
        ours, theirs, tenfold = medians(
            *(partial(solve, x) for x in (several, one, large)), rounds=3
        )
        work = f"solve under `{objective}`, three calendars"
        yield f"{work}, 10,000 tasks", ours, "one calendar", theirs
        yield f"{work}, 100,000 tasks", tenfold, "ours at a tenth of the size", ours
        staffed = read_plan(with_people(on_three_calendars(10_000)) | {"objective": objective})
        away, plain = medians(partial(solve, staffed), partial(solve, several), rounds=3)
        yield f"{work}, 10,000 tasks, 300 people with days away", away, "no people", plain

    small, large = (read_plan(each_tight_on_clocks(count)) for count in (1_000, 10_000))
    tenth, whole = medians(partial(solve, small), partial(solve, large), rounds=1)
    work = "solve, a group to ten tasks, each tight, three calendars, 10,000 tasks"
    yield work, whole, "ours at a tenth of the size", tenth


def each_tight_on_clocks(count):
    record = on_three_calendars(count) | {"tighten": "each"}
    for member in record["tasks"]:
        number = int(member["id"])
        member["sync_group"] = f"group {number // 10}" if number % 10 in (0, 4, 8) else None
    return record
