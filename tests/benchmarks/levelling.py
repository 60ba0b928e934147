"""Levelling beside a plain CP-SAT model: `python -m tests.benchmarks.levelling [FOLDER]`.

Without a folder it makes hard plans of 120 tasks. A folder holds `.sm` and `.sch` files, and may
have an `optimum.csv` of lines such as `j1201_1.sm,104..105`, whose last number is the best known.
With `--calendars` the plans are put on three calendars, beside the order that is found for one.
"""

import argparse
import re
import statistics
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.analysis.levelling.crews import SHIFTS, crewed_plan
from tests.benchmarks.timing import seconds
from tests.plans import make, task
from tropigui.analysis.levelling.level import level
from tropigui.analysis.levelling.searches.serial_kernel import place
from tropigui.analysis.loads import overloads_of
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import read_file
from tropigui.plan.model.resources import Assignments
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


def large_plan(**settings):
    return crewed_plan(10_000, 50, 2, 20, 400, **settings)


def on_three_calendars(plan):
    """The plan with a fifth of its tasks on six days a week, and a fifth on nights."""
    dated = make([task("A")], calendar={"start": "2027-03-01"}, calendars=SHIFTS)
    names = np.resize(np.array(["", "Six", "", "Nights", ""], object), len(plan.tasks))
    tasks = plan.tasks.with_values(slice(None), calendar=names)
    return replace(plan, tasks=tasks, calendar=dated.calendar, calendars=dated.calendars)


def order_of_one_calendar(plan, limit):
    """θ in days on three calendars, under the order that is found for one."""
    after = level(plan, limit).after
    result = after and solve(on_three_calendars(after.plan))
    return plan.units.number(result.optimum.theta) if isinstance(result, Schedule) else None


def plain_cp_sat(plan, limit, workers):
    """The textbook model, for a plan of finish-start and start-start links. Gives θ in days."""
    from ortools.sat.python import cp_model

    unit, links, demand = plan.units.ticks, plan.links, Assignments.of(plan)
    duration, model = plan.tasks.duration // unit, cp_model.CpModel()
    lag = links.lag // unit + duration[links.source] * links.from_finish
    horizon = int(duration.sum() + lag.clip(0).sum())
    start = [model.new_int_var(0, horizon, "") for _ in duration]
    spells = list(
        map(model.new_fixed_size_interval_var, start, duration.tolist(), [""] * len(start))
    )
    for source, target, least in zip(links.source, links.target, lag.tolist(), strict=True):
        model.add(start[target] >= start[source] + least)
    for resource, capacity in enumerate(plan.resources.capacity.tolist()):
        own = demand.resource == resource
        amounts = (demand.amount[own] // 100).tolist()
        model.add_cumulative([spells[k] for k in demand.task[own]], amounts, capacity // 100)
    theta = model.new_int_var(0, horizon, "")
    for each, days in zip(start, duration.tolist(), strict=True):
        model.add(theta >= each + days * (plan.objective == "finish"))
    model.minimize(theta)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None


def first_order(plan):
    outcomes = []
    level(plan, 0)
    taken = seconds(lambda: outcomes.append(level(plan, 0)))
    assert overloads_of(outcomes[0].before, Assignments.of(plan))
    assert not overloads_of(outcomes[0].after, Assignments.of(plan))
    return taken


def rows():
    plan = large_plan()
    place.compiled()
    taken = first_order(plan)
    yield "a first order free of overloads, 10,000 tasks, 50 resources", taken, None, None
    yield (
        "the same on three calendars",
        first_order(on_three_calendars(plan)),
        "one calendar",
        taken,
    )


def cases(folder):
    if not folder:
        for seed, (uses, capacity) in enumerate([(2, 15), (3, 18), (3, 28), (4, 24), (4, 36)]):
            yield f"made, seed {seed}", crewed_plan(120, 4, uses, capacity, 40, seed), None
        return
    listing = folder / "optimum.csv"
    text = listing.read_text().casefold() if listing.exists() else ""
    known = dict(re.findall(r"^(.+?),(?:\d*\.\.)?(\d+)\s*$", text, re.MULTILINE))
    for path in sorted(x for x in folder.iterdir() if x.suffix.casefold() in (".sm", ".sch")):
        best = known.get(path.name.casefold())
        yield path.name, read_file(path, ReadOptions()).plan, best and int(best)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=0, help="the baseline's; 0 is one a core")
    parser.add_argument("--calendars", action="store_true", help="level on three calendars")
    options = parser.parse_args()
    place.compiled()
    other = "one calendar's order" if options.calendars else "plain CP-SAT"
    print(f"| plan | best known | ours | status | seconds | {other} |\n" + "|---" * 6 + "|")
    excesses = []
    for name, plan, known in cases(options.folder):
        began = time.perf_counter()
        answer = level(
            on_three_calendars(plan) if options.calendars else plan, options.seconds
        ).answer()
        taken = time.perf_counter() - began
        if options.calendars:
            known, thetas = None, (answer["theta"], order_of_one_calendar(plan, options.seconds))
        else:
            thetas = answer["theta"], plain_cp_sat(plan, options.seconds, options.workers)
        cells = name, known, thetas[0], answer["status"], f"{taken:.1f}", thetas[1]
        print("| " + " | ".join("" if x is None else str(x) for x in cells) + " |", flush=True)
        if None not in thetas:
            excesses.append([theta / (known or min(thetas)) - 1 for theta in thetas])
    if excesses:
        ours, theirs = map(statistics.mean, zip(*excesses, strict=True))
        print(f"\nMean excess over the best known, or else found: {ours:.2%}; {other} {theirs:.2%}")


if __name__ == "__main__":
    main()
